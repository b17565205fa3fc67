"""One writer at a time."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from frbr.errors import CatalogBusyError

LOCK = "writer.lock"


@contextmanager
def writer_lock(directory: Path) -> Iterator[None]:
    lock = FileLock(directory / LOCK)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise CatalogBusyError(
            f"another frbr is writing to {directory}; wait until it has finished, then try again"
        ) from None
    try:
        yield
    finally:
        lock.release()
