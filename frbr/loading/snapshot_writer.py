"""Writing the next snapshot from rendered batches."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pyoxigraph as ox

from frbr.index.engine import IndexWriter
from frbr.loading.batches import RenderedBatch
from frbr.store.checksums import write_checksums
from frbr.store.snapshots import GRAPH, INDEX, clone

# Small chunks load fastest, and the store needs seven times a chunk's size in memory. But each makes files
# that must all be open when they are merged, so a large catalog has larger chunks.
_SMALLEST_CHUNK, _LARGEST_CHUNK = 16_000_000, 96_000_000
_CHUNK_BYTES_PER_TREE = 40
_LOADERS = 2
_FEW_CHUNKS = 4
# Below this, a transaction is quicker than writing new files, and leaves the store tidier.
_BULK_BYTES = 8_000_000


class SnapshotWriter:
    """Builds a snapshot, from nothing or from a copy of `previous`."""

    def __init__(self, path: Path, previous: Path | None, tree_count: int) -> None:
        self._path, self._is_finished = path, False
        self._chunk_bytes = min(max(tree_count * _CHUNK_BYTES_PER_TREE, _SMALLEST_CHUNK), _LARGEST_CHUNK)
        if previous:
            clone(previous, path)
        else:
            path.mkdir(parents=True)
        self._store: ox.Store | None = ox.Store(path / GRAPH)
        self._index = IndexWriter(path / INDEX)
        # A triple may move from one tree to another, so every removal must come before any addition.
        self._waiting = (path / "additions.nt").open("w+b") if previous else None
        self._documents = (path / "documents.jsonl").open("w+b")
        self._withdrawn: list[int] = []
        self._chunk: list[bytes] = []
        self._chunks_loaded = 0
        self._loaders = ThreadPoolExecutor(_LOADERS)
        self._loading: deque[Future[None]] = deque()

    def apply(self, batch: RenderedBatch) -> None:
        assert self._store is not None
        self._withdrawn += batch.withdrawn
        self._documents.write(batch.documents)
        for quad in ox.parse(batch.removed, ox.RdfFormat.N_TRIPLES, lenient=True):
            self._store.remove(quad)
        if self._waiting:
            self._waiting.write(batch.added)
        else:
            self._add(batch.added)

    def _add(self, lines: bytes) -> None:
        self._chunk.append(lines)
        if sum(map(len, self._chunk)) >= self._chunk_bytes:
            self._load()

    def _load(self) -> None:
        """In the background, since the store releases the interpreter's lock."""
        assert self._store is not None
        if len(self._loading) == _LOADERS:
            self._loading.popleft().result()
        chunk, self._chunk = b"".join(self._chunk), []
        load = self._store.load if self._waiting and len(chunk) < _BULK_BYTES else self._store.bulk_load
        self._loading.append(self._loaders.submit(load, chunk, ox.RdfFormat.N_TRIPLES, lenient=True))
        self._chunks_loaded += 1

    def finish(self, meanwhile: Callable[[], None] | None = None) -> None:
        """Merging the store's files takes one core, so the index and `meanwhile` are left for the other."""
        if self._waiting:
            self._waiting.seek(0)
            while lines := self._waiting.read(self._chunk_bytes) + self._waiting.readline():
                self._add(lines)
        self._load()
        merging = self._loaders.submit(self._merge)
        self._documents.seek(0)
        self._index.change(self._withdrawn, map(bytes.decode, self._documents))
        self._index.finish()
        if meanwhile:
            meanwhile()
        merging.result()
        self._is_finished = True

    def _merge(self) -> None:
        assert self._store is not None
        for loading in self._loading:
            loading.result()
        self._store.flush()
        if self._chunks_loaded > _FEW_CHUNKS:
            self._store.optimize()

    def close(self) -> None:
        self._loaders.shutdown()
        self._index.close()
        self._loading.clear()
        self._store = None  # the store closes when nothing refers to it
        for file in filter(None, (self._waiting, self._documents)):
            with suppress(OSError):  # on a full disk, closing fails as writing did
                file.close()
            Path(file.name).unlink()
        if self._is_finished:
            write_checksums(self._path)
