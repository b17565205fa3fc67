"""Running a stage over batches: here, or in other processes when there is enough work to pay for them."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any, TypeVar

from frbr.loading.tuning import tune_memory_for_loading
from frbr.store.settings import Settings, rules_for

T = TypeVar("T")
# Starting a process costs about as much as describing a thousand records.
WORTH_A_POOL = 2_500
_MOST_ON_WINDOWS = 61  # a ProcessPoolExecutor refuses more there


def every_core() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    def __init__(self, settings: Settings, count: int) -> None:
        self.settings = settings
        self.count = min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, stage: Callable[..., T], *batch: Any) -> Future[T]:
        """`stage(rules, *batch)` in another process."""
        # Spawned on every platform: forking beside the store's threads is not safe.
        if self._pool is None:
            self._pool = ProcessPoolExecutor(self.count, multiprocessing.get_context("spawn"), _start)
        return self._pool.submit(_run, self.settings.encode(), stage, batch)

    def map(self, stage: Callable[..., T], batches: Iterable[tuple[Any, ...]], size: int) -> Iterator[T]:
        """`stage(rules, *batch)` for each batch, in order. `size` is about how many records they hold."""
        if self._pool is None and (self.count == 1 or size < WORTH_A_POOL):
            yield from (_run(self.settings.encode(), stage, batch) for batch in batches)
            return
        running: deque[Future[T]] = deque()
        for batch in batches:
            running.append(self.submit(stage, *batch))
            if len(running) > 3 * self.count:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


def _run(settings: bytes, stage: Callable[..., T], batch: tuple[Any, ...]) -> T:
    return stage(rules_for(settings), *batch)


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    tune_memory_for_loading()
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
