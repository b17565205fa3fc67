"""Measure frbr on any MARC files: python -m benchmarks.run [--times N] [--crowded] [--stages] FILE..."""

from __future__ import annotations

import argparse
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from multiprocessing import Pool
from pathlib import Path

import psutil

from benchmarks import synthetic
from benchmarks.loading import changed_records, is_iso2709, load, pymarc_seconds, run
from benchmarks.serving import (
    addresses,
    deep_page_seconds,
    near_misses,
    p95_ms,
    question_seconds,
    readers_under_stress,
    serving,
)
from frbr import Catalog
from frbr.sample import sample_files

_CROWD = 20_000


def say(what: str, figure: str) -> None:
    print(f"{what:52}{figure}", flush=True)


def measure(files: Sequence[Path], scratch: Path, originals: Sequence[Path], times: int = 1) -> None:
    """The yardstick is read before and after the load, because a shared machine's speed drifts."""
    catalog = scratch / "catalog"
    before = pymarc_seconds(originals)
    first, count = load(files, catalog)
    after = pymarc_seconds(originals)
    say("Reading the original files with pymarc", f"{before:.1f} s before, {after:.1f} s after")
    yardstick = (before + after) / 2 * times
    disk = sum(path.stat().st_size for path in catalog.rglob("*"))
    multiple = f", {first.seconds / yardstick:.2f} times the pymarc read"
    say(
        f"First load of {count:,} records",
        f"{first.seconds:.1f} s, {first.seconds / count * 1e6:.0f} µs a record{multiple}",
    )
    say("  peak memory of all processes; disk", f"{first.peak_bytes / 1e9:.2f} GB; {disk / 1e9:.2f} GB")
    parts = {"ledger": "ledger*", "graph": "snapshots/*/graph/*", "index": "snapshots/*/index/*"}
    sizes = {
        name: sum(path.stat().st_size for path in catalog.glob(pattern)) for name, pattern in parts.items()
    }
    say("  of the disk", ", ".join(f"{name} {size / 1e6:,.0f} MB" for name, size in sizes.items()))
    with Catalog(catalog) as opened:
        stats = opened.stats()
    say(
        "  it holds",
        f"{stats.bibliographic_records:,} records, {stats.works:,} works, {stats.triples:,} triples",
    )
    say("frbr check", f"{run('check', '--catalog', catalog).seconds:.1f} s")
    if times == 1:
        again, _ = load(files, catalog)
        say(
            "Loading the same files again",
            f"{again.seconds:.1f} s, {again.seconds / yardstick:.2f} times the pymarc read",
        )
    update = statistics.median(
        load([changed_records(catalog, scratch / "update.mrc.gz", seed)], catalog)[0].seconds
        for seed in range(3)
    )
    say(
        "Updating 100 records (median of 3)",
        f"{update:.2f} s, {update / first.seconds:.1%} of the first load",
    )
    searches, pages = addresses(catalog)
    with serving("serve", "--catalog", catalog) as (client, _):
        say("Search with facets, p95", f"{p95_ms(client, searches):.0f} ms")
        say("Search that falls back to the nearest, p95", f"{p95_ms(client, near_misses(catalog)):.0f} ms")
        say("Work page, p95", f"{p95_ms(client, pages):.0f} ms")
        page, seconds = deep_page_seconds(client, stats.works)
        say(f"Page {page} of a title-sorted list (median of 5)", f"{seconds:.2f} s")
        questions = question_seconds(client)
        for name, (seconds, outcome) in questions.items():
            say(f"  question {name}", f"{seconds:.2f} s, {outcome}")
        say("The slowest worked SPARQL question", f"{max(questions.values())[0]:.2f} s")
        changes = changed_records(catalog, scratch / "update.mrc.gz", 3)
        requests, errors = readers_under_stress(client, searches + pages, lambda: load([changes], catalog))
        say("16 readers during a load and a runaway query", f"{errors} errors in {requests:,} requests")
    shutil.rmtree(catalog)


def measure_crowds(scratch: Path) -> None:
    """Twice the records should take about twice the time."""
    crowds = {
        "under one corporate author": lambda count: synthetic.crowded(count, one_title=False),
        "under one title": lambda count: synthetic.crowded(count, one_title=True),
        "of one work": synthetic.one_work,
    }
    for name, crowd in crowds.items():
        times = []
        for count in (_CROWD // 2, _CROWD):
            times.append(
                load([synthetic.write(scratch / "crowd.mrc.gz", crowd(count))], scratch / "crowd")[0].seconds
            )
            shutil.rmtree(scratch / "crowd")
        say(f"{_CROWD:,} synthetic records {name}", f"{times[1]:.1f} s; half as many, {times[0]:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="*", type=Path, help="default: the sample, which is too small to show much"
    )
    parser.add_argument(
        "--times", type=int, default=1, help="also measure a synthetic catalog this many times as large"
    )
    parser.add_argument("--crowded", action="store_true", help="also measure crowded neighbourhoods")
    parser.add_argument("--stages", action="store_true", help="also load once more, to time each stage")
    options = parser.parse_args()
    files = options.files or sample_files()
    print(
        f"{psutil.cpu_count()} cores, {psutil.virtual_memory().total / 2**30:.0f} GiB,"
        f" {platform.machine()}, Python {platform.python_version()}"
    )
    say("frbr --help (median of 5)", f"{statistics.median(run('--help').seconds for _ in range(5)):.2f} s")
    with serving("demo") as (_, seconds):
        say("frbr demo to its first page", f"{seconds:.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        if not all(map(is_iso2709, files)):
            files = [synthetic.write(scratch / "records.mrc.gz", synthetic.records_of(files))]
        measure(files, scratch, files)
        if options.stages:
            print("The stages of a first load:", flush=True)
            subprocess.run([sys.executable, "-m", "benchmarks.stages", *files], check=True)
        if options.crowded:
            measure_crowds(scratch)
        if options.times > 1:
            print(
                f"With {options.times - 1} synthetic copies, whose names, titles and numbers are varied:",
                flush=True,
            )
            with Pool() as pool:
                copies = pool.starmap(
                    synthetic.write_copy,
                    [(files, scratch / f"copy-{n}.mrc.gz", n) for n in range(1, options.times)],
                )
            measure([*files, *copies], scratch, files, options.times)


if __name__ == "__main__":
    main()
