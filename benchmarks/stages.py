"""Where a first load's time goes: python -m benchmarks.stages FILE..."""

from __future__ import annotations

import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

import psutil

from frbr import Catalog
from frbr.loading.tuning import tune_memory_for_loading
from frbr.loading.workers import every_core


def clocks() -> tuple[float, float]:
    """The time of day, and the processor time of this process and its workers."""
    own = psutil.Process()
    return time.perf_counter(), sum(own.cpu_times()[:4]) + sum(
        sum(each.cpu_times()[:2]) for each in own.children()
    )


def main() -> None:
    began: dict[str, tuple[float, float]] = {}

    def progress(stage: str, done: int, total: int | None) -> None:
        if stage not in began:
            began[stage] = clocks()

    tune_memory_for_loading()
    with tempfile.TemporaryDirectory() as folder:
        Catalog(Path(folder, "catalog")).load(*sys.argv[1:], workers=every_core(), progress=progress)
        marks = [*began.values(), clocks()]
    whole = marks[-1][1] - marks[0][1]
    for stage, (start, end) in zip(began, pairwise(marks), strict=True):
        print(f"  {stage:50}{end[0] - start[0]:.1f} s; {(end[1] - start[1]) / whole:.0%} of processor time")


if __name__ == "__main__":
    main()
