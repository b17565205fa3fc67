"""How the server, the commands and the Catalog class read a catalog."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

from frbr.errors import CatalogError
from frbr.store import ledger
from frbr.store.snapshots import Snapshot, snapshot_of
from frbr.store.view import View

if TYPE_CHECKING:
    from frbr.sparql.pool import Dataset


class StoredCatalog:
    """A catalog's directory, opened for reading. Threads may share one."""

    def __init__(self, directory: Path, upgrade: Callable[[Path], None] | None = None) -> None:
        """`upgrade` is called if the catalog turns out to be of an older format."""
        self.directory = directory
        self._upgrade = upgrade
        self._idle: SimpleQueue[sqlite3.Connection] = SimpleQueue()
        self._snapshot: Snapshot | None = None

    @contextmanager
    def view(self) -> Iterator[View]:
        """The catalog as it is now. A load that finishes meanwhile does not show."""
        try:
            db = self._idle.get_nowait()
        except Empty:
            db = self._connect()
        try:
            db.execute("BEGIN")
            self._snapshot = snapshot = snapshot_of(db, self.directory, self._snapshot)
            yield View(db, snapshot)
        except sqlite3.DatabaseError as error:
            raise CatalogError(f"{self.directory / ledger.LEDGER} cannot be read: {error}") from error
        finally:
            db.rollback()
            self._idle.put(db)

    def _connect(self) -> sqlite3.Connection:
        try:
            return ledger.connect(self.directory)
        except ledger.OutdatedError:
            if not self._upgrade:
                raise
        self._upgrade(self.directory)
        return ledger.connect(self.directory)

    def dataset(self) -> Dataset:
        from frbr.sparql.pool import Dataset

        with self.view() as view:
            return Dataset(view.snapshot.graph_path, view.base)

    def close(self) -> None:
        """Release the files. The catalog opens them again if it is used."""
        self._snapshot = None
        while not self._idle.empty():
            self._idle.get().close()
