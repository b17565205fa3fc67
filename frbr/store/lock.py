"""One writer at a time."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from frbr.errors import CatalogBusyError

LOCK = "writer.lock"
WAITING = "waiting"  # the folder of decisions that wait their turn
_BRIEF_SECONDS = 120


@contextmanager
def writer_lock(directory: Path) -> Iterator[None]:
    lock = FileLock(directory / LOCK)
    try:
        with briefly(directory):
            lock.acquire(blocking=False)
    except Timeout:
        raise _busy(directory) from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def briefly(directory: Path) -> Iterator[None]:
    """Other writers wait for this one rather than fail, so that the desk cannot stop a nightly load."""
    if not (directory / WAITING).is_dir():
        yield
        return
    try:
        held = FileLock(directory / WAITING / "turn.lock", is_singleton=True).acquire(_BRIEF_SECONDS)
    except Timeout:
        raise _busy(directory) from None
    with held:
        yield


def _busy(directory: Path) -> CatalogBusyError:
    return CatalogBusyError(
        f"another frbr is writing to {directory}; wait until it has finished, then try again"
    )
