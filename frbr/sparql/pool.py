"""Running strangers' queries in processes that can be ended. The store itself cannot be interrupted."""

from __future__ import annotations

import multiprocessing
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from queue import Empty, LifoQueue
from typing import TYPE_CHECKING

import psutil

from frbr.errors import CatalogError, FrbrError, QueryError
from frbr.sparql.queries import Query, QueryLimits, QueryRefusedError, Refusal
from frbr.sparql.worker import AsDocument, AsTable, Document, Job, Table, work

if TYPE_CHECKING:
    from collections.abc import Callable

_WATCH_SECONDS = 0.02


@dataclass(frozen=True)
class Dataset:
    """An Oxigraph store that will not change, and the base of its IRIs."""

    path: Path
    base: str
    stamp: tuple[int, ...] = ()  # tells it from another that has had the same path


class _Worker:
    def __init__(self, limits: QueryLimits) -> None:
        self._limits = limits
        context = multiprocessing.get_context("spawn")  # forking beside the store's threads is not safe
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=work, args=(theirs, limits), daemon=True, name="frbr-query")
        try:
            self._process.start()
            theirs.close()
            self._connection.recv()  # it is ready: starting does not count against a query's time
            self._usage = psutil.Process(self._process.pid)
        except (EOFError, OSError, psutil.Error):
            raise CatalogError("a process to answer queries could not be started") from None

    def run(self, job: Job, abandoned: threading.Event) -> Document | Table | FrbrError:
        """Returns an error after which the worker is still fit, and raises one after which it is not."""
        deadline = time.monotonic() + self._limits.seconds
        try:
            self._connection.send(job)
            while not self._connection.poll(_WATCH_SECONDS):
                self._check(deadline, abandoned)
            outcome: Document | Table | FrbrError = self._connection.recv()
        except (EOFError, OSError, psutil.Error):
            raise QueryRefusedError(
                "the query is too deeply nested or needs too much memory: its process ended", Refusal.MEMORY
            ) from None
        return outcome

    def _check(self, deadline: float, abandoned: threading.Event) -> None:
        if abandoned.is_set():
            raise QueryRefusedError("the query was stopped before it finished", Refusal.BUSY)
        if time.monotonic() > deadline:
            raise QueryRefusedError(
                f"the query was stopped at the time limit of {self._limits.seconds:g} s", Refusal.TIME
            )
        if self._memory_used() > 1:
            raise QueryRefusedError(
                f"the query was stopped at the memory limit of {self._limits.memory_mb} MB", Refusal.MEMORY
            )

    def _memory_used(self) -> float:
        """As a share of the limit."""
        return self._usage.memory_info().rss / (self._limits.memory_mb * 2**20)

    def is_fit(self) -> bool:
        """Memory that an earlier query left behind must not count against the next."""
        try:
            return self._process.is_alive() and self._memory_used() < 0.5
        except psutil.Error:
            return False

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()


class QueryPool:
    """Processes start when they are first needed. Each query reads the dataset that is `current` then."""

    def __init__(self, current: Callable[[], Dataset], limits: QueryLimits) -> None:
        self._current = current
        self._limits = limits
        self._idle: LifoQueue[_Worker] = LifoQueue()
        self._lock = threading.Lock()
        self._admitted: set[threading.Event] = set()
        self._watchers: ThreadPoolExecutor | None = None

    def submit(
        self, query: Query, wanted: AsDocument | AsTable, abandoned: threading.Event
    ) -> Future[Document | Table]:
        """Setting `abandoned` stops the query."""
        limits = self._limits
        if len(query.text.encode(errors="replace")) > limits.query_kb * 1024:
            raise too_long(limits)
        with self._lock:
            if len(self._admitted) >= limits.workers + limits.waiting:
                raise _busy()
            self._admitted.add(abandoned)
            self._watchers = self._watchers or ThreadPoolExecutor(limits.workers, "frbr-query")
            return self._watchers.submit(self._run, query, wanted, abandoned, time.monotonic())

    def _run(
        self, query: Query, wanted: AsDocument | AsTable, abandoned: threading.Event, arrived: float
    ) -> Document | Table:
        try:
            if abandoned.is_set() or time.monotonic() - arrived > 2 * self._limits.seconds:
                raise _busy()
            dataset = self._current()
            job = Job(str(dataset.path.resolve()), dataset.base, query, wanted, dataset.stamp)
            outcome = self._run_in_a_worker(job, abandoned)
        finally:
            with self._lock:
                self._admitted.discard(abandoned)
        if isinstance(outcome, FrbrError):
            raise outcome
        return outcome

    def _run_in_a_worker(self, job: Job, abandoned: threading.Event) -> Document | Table | FrbrError:
        worker = self._worker()
        try:
            outcome = worker.run(job, abandoned)
        except BaseException:
            worker.end()
            raise
        self._idle.put(worker)
        return outcome

    def _worker(self) -> _Worker:
        while True:
            try:
                worker = self._idle.get_nowait()
            except Empty:
                return _Worker(self._limits)
            if worker.is_fit():
                return worker
            worker.end()

    def close(self) -> None:
        """Stops every query and process. The pool starts again if it is used."""
        with self._lock:
            watchers, self._watchers = self._watchers, None
            for abandoned in self._admitted:
                abandoned.set()
        if watchers:
            watchers.shutdown()
        while not self._idle.empty():
            self._idle.get().end()


def too_long(limits: QueryLimits) -> QueryError:
    return QueryRefusedError(f"the query is longer than the limit of {limits.query_kb} kB", Refusal.TOO_LONG)


def _busy() -> QueryError:
    return QueryRefusedError("too many queries are waiting; try again shortly", Refusal.BUSY)
