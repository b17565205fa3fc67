"""Timing the `frbr` command against the yardstick of merely reading the same files with pymarc."""

from __future__ import annotations

import gzip
import itertools
import json
import random
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import pymarc

from benchmarks import synthetic
from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.marc.record import Field, Record
from frbr.store.rows import record_text

FRBR = (sys.executable, "-m", "frbr")


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int  # of all its processes together
    output: str


def run(*arguments: object) -> Run:
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [*FRBR, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    for interval in itertools.chain([0.02] * 100, itertools.repeat(0.25)):
        with suppress(psutil.Error):
            peak = max(
                peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
            )
        with suppress(subprocess.TimeoutExpired):
            output = process.communicate(timeout=interval)[0]
            break
    if process.returncode:
        raise SystemExit(f"frbr {arguments[0]} exited {process.returncode}")
    return Run(time.perf_counter() - started, peak, output)


def load(files: Sequence[Path], catalog: Path) -> tuple[Run, int]:
    """The run, and how many records it read."""
    done = run("load", *files, "--catalog", catalog, "--json")
    return done, json.loads(done.output)["read"]


def pymarc_seconds(files: Sequence[Path]) -> float:
    started = time.perf_counter()
    for path in files:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as file:
            for _ in pymarc.MARCReader(file, hide_utf8_warnings=True, utf8_handling="replace"):
                pass
    return time.perf_counter() - started


def is_iso2709(path: Path) -> bool:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as file:
        return file.read(5).isdigit()


def changed_records(catalog: Path, path: Path, seed: int, count: int = 100) -> Path:
    """Random records of the catalog, each with a new note, and every fifth with another title."""
    with Catalog(catalog) as opened, view_of(opened) as view:
        last = view.db.execute("SELECT max(rowid) FROM record").fetchone()[0]
        rows = random.Random(seed).sample(range(1, last + 1), min(last, 2 * count))
        stored = [
            view.db.execute("SELECT marc FROM record WHERE rowid = ? AND number != ''", (row,)).fetchone()
            for row in rows
        ]
    records = [Record.unpack(record_text(each[0])) for each in stored if each][:count]
    return synthetic.write(
        path, (_changed(record, seed, retitled=n % 5 == 0) for n, record in enumerate(records))
    )


def _changed(record: Record, seed: int, *, retitled: bool) -> Record:
    fields = [
        Field(
            "245", field.indicators, tuple((c, f"Revised {v}" if c == "a" else v) for c, v in field.subfields)
        )
        if retitled and field.tag == "245"
        else field
        for field in record.fields
    ]
    return Record(
        record.leader, [*fields, Field("500", "  ", (("a", f"Changed for measuring, round {seed}."),))]
    )
