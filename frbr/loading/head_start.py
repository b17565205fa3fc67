"""Describing records while their files are still being read, which would otherwise leave cores idle."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Future

from frbr.loading.batches import DescribedBatch, describe_batch
from frbr.loading.workers import WORTH_A_POOL, Workers
from frbr.store.rows import unpack_ids

BATCH = 500
# The results wait in memory until the reading ends.
_MOST_BATCHES = 110
Pending = tuple[int, int, str, str]  # id, digest, source, packed text


class HeadStart:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._waiting: list[Pending] = []
        self._running: list[Future[DescribedBatch]] = []

    def offer(self, record: Pending) -> None:
        if self._workers.count == 1 or len(self._running) >= _MOST_BATCHES:
            return
        self._waiting.append(record)
        if len(self._waiting) >= (BATCH if self._running else WORTH_A_POOL):
            for start in range(0, len(self._waiting), BATCH):
                self._running.append(
                    self._workers.submit(describe_batch, self._waiting[start : start + BATCH])
                )
            self._waiting = []

    def results(self, awaited: Callable[[list[int]], dict[int, int]]) -> Iterator[DescribedBatch]:
        """Without the records that were replaced or deleted later in the same load."""
        while self._running:
            batch = self._running.pop(0).result()
            digests = awaited([row.id for row in batch.descriptions])
            rows = {row.id: row for row in batch.descriptions if digests.get(row.id) == row.digest}
            if len(rows) == len(batch.descriptions):
                yield batch
            elif len({row.id for row in batch.descriptions}) == len(batch.descriptions):
                # With two versions of a record in one batch, there is no telling whose claim it has.
                cited = {member for row in rows.values() for member in unpack_ids(row.cites)}
                members = {member: row for member, row in batch.members.items() if member in cited}
                yield DescribedBatch(
                    list(rows.values()), members, [each for each in batch.doubts if each[0] in rows]
                )
