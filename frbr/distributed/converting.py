"""`frbr convert`: the stages of a first load, as steps on a cluster."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, fields, replace
from itertools import chain
from math import ceil
from pathlib import Path
from typing import TypeVar

from frbr.distributed import output
from frbr.distributed.describing import describe, shelve
from frbr.distributed.grouping import group_claims, group_headings
from frbr.distributed.output import Manifest, ProblemLog, TableWriter
from frbr.distributed.reading import Spool, cut_up, deal
from frbr.distributed.rendering import render
from frbr.distributed.running import DaskRunner, connected, distributed
from frbr.distributed.shuffle import Channel, Job, Runner
from frbr.errors import FrbrError
from frbr.loading.configuring import check_source
from frbr.marc import Input, inputs
from frbr.store.reports import Progress, no_progress
from frbr.store.settings import Settings
from frbr.store.view import Cluster

T = TypeVar("T")
SHARD_RECORDS = 20_000
# Every thread gets a share of the work, unless that would be less than this.
_WORTH_A_TASK = 250


@dataclass(frozen=True)
class Conversion:
    files: Sequence[str]
    out: Path
    write_table: TableWriter
    source: str = "local"
    encoding: str | None = None
    settings: Settings = field(default_factory=Settings)
    shard_records: int = SHARD_RECORDS


def convert(
    conversion: Conversion, scheduler: str | None, workers: int, progress: Progress = no_progress
) -> Manifest:
    """Without a scheduler's address, `workers` processes are started here."""
    distributed()
    with _prepared(conversion) as (given, folder), connected(scheduler, workers) as client:
        runner = DaskRunner(client, folder, progress)
        return _convert(conversion, given, folder, runner, runner.threads())


def convert_with(conversion: Conversion, runner: Runner) -> Manifest:
    """With any way of running tasks."""
    with _prepared(conversion) as (given, folder):
        return _convert(conversion, given, folder, runner, 1)


@contextmanager
def _prepared(conversion: Conversion) -> Iterator[tuple[list[list[Input]], Path]]:
    check_source(conversion.source)
    given = [[_absolute(file) for file in inputs([each])] for each in conversion.files]
    try:
        with output.workspace(conversion.out) as folder:
            yield given, folder
    except OSError as error:
        raise FrbrError(f"{conversion.out} could not be written: {error}") from error


def _absolute(file: Input) -> Input:
    """The workers have their own working directories."""
    return replace(file, path=file.path.resolve()) if file.path and file.size is not None else file


def _convert(
    conversion: Conversion, given: list[list[Input]], folder: Path, runner: Runner, threads: int
) -> Manifest:
    settings, source = conversion.settings, conversion.source
    # Chunks are small beside a shard, so that the parts get about equal numbers of them.
    spool = Spool(folder, source, conversion.encoding, max(conversion.shard_records // 10, 1), settings)
    spooled = cut_up(runner, spool, given)
    events = sum(each.events for each in spooled)
    parts = max(ceil(events / conversion.shard_records), min(2 * threads, events // _WORTH_A_TASK), 1)
    job = Job(folder, parts, runner)

    described, counts = describe(job, deal(job, spool, spooled), settings, source)
    holdings = shelve(job, described.shelves)
    headings = group_headings(job, described.headings, settings)
    claims = group_claims(job, described.claims, headings, settings)
    shards, clusters = render(job, described.records, holdings, (headings, claims), settings, source, folder)

    log = ProblemLog(folder)
    findings = _all(described.findings)
    conversion.write_table(folder / output.PROBLEMS, log.rows(findings))
    conversion.write_table(folder / output.CLUSTERS, _cluster_rows(_all(clusters)))
    manifest = Manifest(
        format=output.FORMAT,
        base_uri=settings.base_uri,
        source=source,
        read=counts.read,
        records=counts.kept,
        rejected=log.rejected,
        first_rejection=log.first_rejection,
        warnings=sum(kind.count for kind in log.kinds()),
        warning_kinds=log.kinds(),
        triples=sum(shard.triples for shard in shards),
        shards=tuple(shards),
        advice=tuple(counts.looks.advice(source)),
    )
    output.finish(folder, manifest)
    return manifest


def _all(channel: Channel[T]) -> Iterator[T]:
    """One part at a time."""
    return chain.from_iterable(map(channel.read, range(channel.parts)))


def _cluster_rows(clusters: Iterable[Cluster]) -> Iterator[Sequence[object]]:
    yield [each.name for each in fields(Cluster)]
    yield from (list(vars(row).values()) for row in clusters)
