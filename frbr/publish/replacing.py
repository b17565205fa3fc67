"""`frbr publish`: replacing a graph in an external store, so that a failure leaves the earlier one."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from hashlib import blake2b
from itertools import islice
from pathlib import Path
from uuid import uuid4

from frbr.distributed.output import read_manifest, shard_name
from frbr.errors import FrbrError
from frbr.graph.triples import triples
from frbr.publish.triple_store import Store, StoreError, shown
from frbr.store.reports import Progress, no_progress
from frbr.store.view import View

STAGING = "urn:frbr:staging:"
BATCH = 10_000
_IRI = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:[^<>"{}|^`\\ ]+')
_IN_DOUBT = "may be the earlier one, the new one or, in a store without transactions, incomplete"
_NO_SUCH_SERVICE = (404, 405, 501)


@dataclass(frozen=True)
class Source:
    """`lines` gives the N-Triples, each with its line end, as often as it is called."""

    base: str
    size: int  # about how many lines
    lines: Callable[[], Iterator[bytes]]


@dataclass(frozen=True)
class Published:
    graph: str
    triples: int
    counted: bool  # by the store


def from_catalog(view: View) -> Source:
    def lines() -> Iterator[bytes]:
        for tree in view.trees():
            yield from (f"{line}\n".encode() for line in dict.fromkeys(triples(tree, view.base)))

    return Source(view.base, view.stats().triples, lines)


def from_folder(out: Path) -> Source:
    manifest = read_manifest(out)

    def lines() -> Iterator[bytes]:
        try:
            for part in range(len(manifest.shards)):
                with (out / shard_name(part)).open("rb") as file:
                    yield from file
        except OSError as error:
            raise FrbrError(f"{error.filename}: cannot be read: {error.strerror}") from None
        if read_manifest(out, check=False) != manifest:
            raise FrbrError(f"{out} was converted again while it was being published")

    return Source(manifest.base_uri, manifest.triples, lines)


@dataclass(frozen=True)
class _Batches:
    source: Source
    size: int
    progress: Progress = no_progress

    def __iter__(self) -> Iterator[bytes]:
        lines, done = self.source.lines(), 0
        while batch := list(islice(lines, self.size)):
            yield b"".join(batch)
            done += len(batch)
            self.progress("Sending triples", done, self.source.size)


def publish(
    source: Source,
    store: Store,
    graph: str | None = None,
    batch: int = BATCH,
    progress: Progress = no_progress,
) -> Published:
    """Every error's message ends by saying what state the store is in."""
    graph = source.base if graph is None else graph
    if not _IRI.fullmatch(graph) or not graph.isprintable():
        raise FrbrError(f"{graph!r} cannot name a graph: give an IRI like https://example.org/catalog/")
    if not source.size:
        raise FrbrError("there are no triples to publish. Nothing was sent.")
    staging, batches = f"{STAGING}{uuid4().hex}", _Batches(source, batch, progress)
    if not _can_stage(store, staging):
        return _put_whole(store, graph, batches)
    count = _stage(store, graph, staging, batches)
    _swap(store, graph, staging, count)
    if left := _remove(store, staging, retry=True):
        store.say(left.strip())
    return Published(graph, count, counted=True)


def _can_stage(store: Store, staging: str) -> bool:
    """Tried with requests that change nothing, before any triple is sent."""
    if not store.endpoints.update:
        return False
    try:
        store.count(staging)
        store.update(f"DROP SILENT GRAPH <{staging}>")
    except StoreError as error:
        if store.endpoints.guessed and error.status in _NO_SUCH_SERVICE:
            return False
        raise FrbrError(f"{error}. Nothing was sent, and the store is as it was.") from None
    return True


def _stage(store: Store, graph: str, staging: str, batches: _Batches) -> int:
    store.say(f"Loading the staging graph <{staging}>")
    try:
        sent = 0
        for lines in batches:
            store.add(staging, lines)
            sent += lines.count(b"\n")
        held = store.count(staging)
        if held != sent and held != _distinct(batches.source):
            raise FrbrError(f"{sent:,} triples were sent, but the store counts {held:,}")
    except (FrbrError, KeyboardInterrupt) as error:
        cause = str(error) or "interrupted"
        raise FrbrError(f"{cause}. The graph <{graph}> is as it was.{_remove(store, staging)}") from None
    return held


def _distinct(source: Source) -> int:
    """A store holds a repeated triple once. They are counted on disk, as there may be billions."""
    with closing(sqlite3.connect("")) as db:
        db.execute("CREATE TABLE line (digest BLOB PRIMARY KEY) WITHOUT ROWID")
        digests = ((blake2b(line, digest_size=12).digest(),) for line in source.lines())
        return db.executemany("INSERT OR IGNORE INTO line VALUES (?)", digests).rowcount


def _swap(store: Store, graph: str, staging: str, count: int) -> None:
    # Not MOVE: if its answer were lost, a second one would replace the graph with nothing.
    copy = f"COPY <{staging}> TO <{graph}>"
    try:
        store.update(copy)
    except StoreError as error:
        if error.refused:
            raise FrbrError(f"{error}. The graph <{graph}> is as it was.{_remove(store, staging)}") from None
        cause = str(error)
    except KeyboardInterrupt:
        cause = "interrupted"
    else:
        cause = _miscount(store, graph, count)
    if cause:
        raise FrbrError(
            f"{cause}. The graph <{graph}> {_IN_DOUBT}. All {count:,} new triples are in <{staging}>."
            f" To finish, run this update in the store: {store.prologue}{copy} ;"
            f" DROP SILENT GRAPH <{staging}>"
        )


def _miscount(store: Store, graph: str, expected: int) -> str:
    try:
        held = store.count(graph)
    except (StoreError, KeyboardInterrupt) as error:
        return f"the copy could not be checked: {str(error) or 'interrupted'}"
    return "" if held == expected else f"the store accepted the copy, but counts {held:,} triples in it"


def _remove(store: Store, staging: str, *, retry: bool = False) -> str:
    """Returns what the user must be told."""
    try:
        store.delete(staging, retry=retry)
    except StoreError:
        return f" The staging graph may remain; remove it with: DROP SILENT GRAPH <{staging}>"
    return ""


def _put_whole(store: Store, graph: str, batches: _Batches) -> Published:
    """The Graph Store Protocol alone cannot rename a graph, so only one request can be all or nothing."""
    address = shown(store.endpoints.graphs)
    store.say(
        f"No SPARQL Update service is known for {address} (see --update-url), so all goes in one request."
    )
    count = size = 0
    for line in batches.source.lines():
        count, size = count + 1, size + len(line)
    try:
        store.replace(graph, batches, size)
    except (FrbrError, KeyboardInterrupt) as error:
        state = "is as it was" if isinstance(error, StoreError) and error.refused else _IN_DOUBT
        raise FrbrError(f"{str(error) or 'interrupted'}. The graph <{graph}> {state}.") from None
    return Published(graph, count, counted=False)
