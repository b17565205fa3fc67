"""Writing the next snapshot from rendered batches."""

from __future__ import annotations

import io
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pyoxigraph as ox
import zstandard

from frbr.index.engine import IndexWriter
from frbr.loading.batches import RenderedBatch
from frbr.loading.tuning import most_open_files
from frbr.store.checksums import write_checksums
from frbr.store.reports import Progress
from frbr.store.snapshots import GRAPH, INDEX, clone

# Small chunks load fastest, and the store needs seven times a chunk's size in memory. But each makes files
# that must all be open when they are merged, so a large catalog has larger chunks.
_SMALLEST_CHUNK, _LARGEST_CHUNK = 4_000_000, 96_000_000
_MOST_CHUNKS, _OPEN_FILES_PER_CHUNK = 400, 4
# The store merges its files for as long as it is being loaded, and so most data many times. All triples
# therefore wait until the end, and are then loaded by enough threads to leave the merging few turns.
_LOADERS, _LOADING_BYTES = 8, 200_000_000
# Below this, a transaction is quicker than writing new files, and leaves the store tidier.
_BULK_BYTES = 8_000_000
# Above this, the new files are worth merging at once.
_MERGED_BYTES = 64_000_000


def compressed_triples(lines: bytes) -> bytes:
    """As `SnapshotWriter.apply` takes the added ones."""
    return zstandard.ZstdCompressor(level=-1).compress(lines)


def _chunk_bytes(total: int) -> int:
    most = min(_MOST_CHUNKS, most_open_files() // _OPEN_FILES_PER_CHUNK)
    return min(max(total // most, _SMALLEST_CHUNK), _LARGEST_CHUNK)


class SnapshotWriter:
    """Builds a snapshot, from nothing or from a copy of `previous`."""

    def __init__(self, path: Path, previous: Path | None) -> None:
        self._path, self._is_update, self._is_finished = path, previous is not None, False
        self._added_bytes = 0
        if previous:
            clone(previous, path)
        else:
            path.mkdir(parents=True)
        self._store: ox.Store | None = ox.Store(path / GRAPH)
        self._index = IndexWriter(path / INDEX)
        # A triple may move from one tree to another, so every removal must come before any addition.
        self._additions = (path / "additions.nt.zst").open("w+b")
        self._documents = (path / "documents.jsonl").open("w+b")
        self._withdrawn: list[int] = []

    def apply(self, batch: RenderedBatch) -> None:
        assert self._store is not None
        self._withdrawn += batch.withdrawn
        self._documents.write(batch.documents)
        self._additions.write(batch.added)
        self._added_bytes += zstandard.frame_content_size(batch.added)
        for quad in ox.parse(batch.removed, ox.RdfFormat.N_TRIPLES, lenient=True):
            self._store.remove(quad)

    def finish(self, progress: Progress, meanwhile: Callable[[], None] | None = None) -> None:
        """Merging the store's files takes one core, so the index and `meanwhile` are left for the other."""
        self._load(progress)
        progress("Finishing", 0, None)
        with ThreadPoolExecutor(1) as background:
            merging = background.submit(self._merge)
            self._documents.seek(0)
            self._index.change(self._withdrawn, map(bytes.decode, self._documents))
            self._index.finish()
            if meanwhile:
                meanwhile()
            merging.result()
        self._is_finished = True

    def _load(self, progress: Progress) -> None:
        """In threads, since the store releases the interpreter's lock."""
        assert self._store is not None
        chunk_bytes = _chunk_bytes(self._added_bytes)
        threads = min(_LOADERS, _LOADING_BYTES // chunk_bytes)
        is_small = self._is_update and self._added_bytes < _BULK_BYTES
        load = self._store.load if is_small else self._store.bulk_load
        loading: deque[Future[None]] = deque()
        size = self._additions.tell()
        self._additions.seek(0)
        expanding = zstandard.ZstdDecompressor().stream_reader(
            self._additions, read_across_frames=True, closefd=False
        )
        with io.BufferedReader(expanding) as lines, ThreadPoolExecutor(threads) as loaders:
            while chunk := lines.read(chunk_bytes) + lines.readline():
                if len(loading) == threads:
                    loading.popleft().result()
                loading.append(loaders.submit(load, chunk, ox.RdfFormat.N_TRIPLES, lenient=True))
                progress("Loading the graph", self._additions.tell(), size)
            for each in loading:
                each.result()

    def _merge(self) -> None:
        assert self._store is not None
        self._store.flush()
        if self._added_bytes > _MERGED_BYTES:
            self._store.optimize()

    def close(self) -> None:
        self._index.close()
        self._store = None  # the store closes when nothing refers to it
        for file in (self._additions, self._documents):
            with suppress(OSError):  # on a full disk, closing fails as writing did
                file.close()
            Path(file.name).unlink()
        if self._is_finished:
            write_checksums(self._path)
