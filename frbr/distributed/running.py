"""Running the steps of a job on Dask. No other module knows of it."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar
from uuid import uuid4

from frbr.errors import FrbrError
from frbr.loading.tuning import collect_garbage_seldom
from frbr.store.reports import Progress
from frbr.store.settings import Settings

R = TypeVar("R")
_SECONDS_TO_CONNECT = 15
_SECONDS_FOR_A_WORKER = 300
_LOOPBACK = "127.0.0.1"


def distributed() -> Any:
    try:
        import distributed
    except ImportError:
        raise FrbrError("`frbr convert` needs Dask: in frbr's checkout, pip install '.[dask]'") from None
    return distributed


@dataclass(frozen=True)
class DaskRunner:
    client: Any
    folder: Path
    progress: Progress

    def threads(self) -> int:
        return int(sum(self.client.nthreads().values()))

    def __call__(self, stage: str, task: Callable[..., R], count: int, *arguments: Any) -> list[R]:
        dask = distributed()
        step = _Step(task, arguments, self.folder, Settings().fingerprint())
        keys = [f"frbr{task.__name__}-{uuid4().hex}" for _ in range(count)]
        waiting = {key: number for number, key in enumerate(keys)}
        results: dict[int, R] = {}
        try:
            for future in dask.as_completed(
                self.client.map(step, range(count), key=keys), loop=self.client.loop
            ):
                outcome = future.result()
                if isinstance(outcome, FrbrError):
                    raise outcome
                results[waiting[future.key]] = outcome
                future.release()  # or Dask would run it again when its worker is lost
                self.progress(stage, len(results), count)
        except dask.KilledWorker:
            raise FrbrError(
                f"{stage}: one task ended every worker that ran it, perhaps for lack of memory;"
                " give the workers more, or lower --shard-records"
            ) from None
        except Exception as error:
            if self.client.status == "running" and not isinstance(error, OSError | dask.CancelledError):
                raise
            raise FrbrError(f"{stage}: the scheduler was lost, or it cancelled the work") from None
        return [results[number] for number in range(count)]


@dataclass(frozen=True)
class _Step:
    task: Callable[..., Any]
    arguments: tuple[Any, ...]
    folder: Path
    code: str

    def __call__(self, number: int) -> Any:
        """An expected error is returned, since Dask logs a traceback for one that is raised."""
        try:
            if self.code != Settings().fingerprint():
                return FrbrError("a worker has another version of frbr; install the same one everywhere")
            if not self.folder.is_dir():
                return FrbrError(
                    f"a worker cannot find {self.folder.parent}; put --out on a shared file system"
                )
            return self.task(number, *self.arguments)
        except FrbrError as error:
            return error
        except OSError as error:
            return FrbrError(f"a worker could not read or write in {self.folder.parent}: {error}")


@contextmanager
def connected(scheduler: str | None, workers: int) -> Iterator[Any]:
    """A client of that scheduler, or of a local cluster that lasts as long as the block."""
    dask = distributed()
    with ExitStack() as stack:
        # It logs tracebacks for the failures that are reported here in a line.
        logger = logging.getLogger("distributed.client")
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)
        cluster = stack.enter_context(_local_cluster(workers)) if scheduler is None else scheduler
        try:
            client = stack.enter_context(
                dask.Client(cluster, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
            )
        except (OSError, ValueError) as error:
            raise FrbrError(f"no Dask scheduler answers at {scheduler}: {error}") from None
        try:
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        except TimeoutError:
            raise FrbrError(f"the scheduler at {scheduler} has no workers") from None
        _check_workers(client)
        if scheduler is None:
            client.run(collect_garbage_seldom)
        yield client


def _check_workers(client: Any) -> None:
    from importlib.util import find_spec

    # A function of ours could not even be sent to a worker that lacks the package.
    found = client.run(lambda: find_spec("frbr") is not None, on_error="ignore")
    if lacking := [address for address, has_it in found.items() if not has_it]:
        raise FrbrError(f"frbr is not installed for the worker at {lacking[0]}")


@contextmanager
def _local_cluster(workers: int) -> Iterator[Any]:
    """On loopback, on free ports. Dask always opens an HTTP port, so it is left with nothing to serve."""
    import dask

    quiet: dict[str, Any] = {"distributed.scheduler.http.routes": [], "distributed.worker.http.routes": []}
    with (
        TemporaryDirectory(prefix="frbr-dask-", ignore_cleanup_errors=True) as scratch,
        dask.config.set(
            {**quiet, "temporary-directory": scratch, "distributed.worker.profile.enabled": False}
        ),
        distributed().LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=_LOOPBACK,
            scheduler_port=0,
            dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as cluster,
    ):
        yield cluster
