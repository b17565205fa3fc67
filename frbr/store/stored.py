"""How the server, the commands and the Catalog class read a catalog."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

from msgspec import DecodeError

from frbr.errors import CatalogError
from frbr.store import ledger
from frbr.store.compression import register_dictionaries
from frbr.store.failures import ledger_unreadable, may_be_damage, snapshot_damaged
from frbr.store.snapshots import Snapshot, Stamp, snapshot_of, stamp
from frbr.store.view import View

if TYPE_CHECKING:
    from frbr.sparql.pool import Dataset


class StoredCatalog:
    """A catalog's directory, opened for reading. Threads may share one."""

    def __init__(self, directory: Path, upgrade: Callable[[Path], None] | None = None) -> None:
        """`upgrade` is called if the catalog turns out to be of an older format."""
        self.directory = directory
        self._upgrade = upgrade
        self._idle: SimpleQueue[tuple[sqlite3.Connection, Stamp]] = SimpleQueue()
        self._snapshot: Snapshot | None = None
        self._stamp: Stamp = ()

    @contextmanager
    def view(self) -> Iterator[View]:
        """The catalog as it is now. A load that finishes meanwhile does not show."""
        path = self.directory / ledger.LEDGER
        db, opened = self._connection(stamp(path))
        snapshot, is_reusable = None, False
        try:
            db.execute("BEGIN")
            register_dictionaries(db)
            self._snapshot = snapshot = snapshot_of(db, self.directory, self._snapshot)
            yield View(db, snapshot)
            if isinstance(db, ledger.FrozenConnection) and stamp(path) != opened:
                raise CatalogError(
                    f"{self.directory} was changed while it was read without a lock; try again"
                )
            is_reusable = opened == self._stamp
        except (sqlite3.DatabaseError, DecodeError) as error:
            raise ledger_unreadable(path, error) from error
        except BaseException as error:
            if snapshot and may_be_damage(error) and (damage := snapshot.inquire()):
                raise snapshot_damaged(damage) from error
            raise
        finally:
            # A cursor that was left half read would keep its hold on the write-ahead log.
            db.rollback()
            if is_reusable:
                self._idle.put((db, opened))
            else:
                db.close()

    def _connection(self, now: Stamp) -> tuple[sqlite3.Connection, Stamp]:
        """One that was opened before the file last changed may be reading a ledger that has been replaced."""
        self._stamp = now
        with suppress(Empty):
            while (idle := self._idle.get_nowait())[1] != now:
                idle[0].close()
            return idle
        return self._connect(), now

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
            return Dataset(view.snapshot.graph_path, view.base, view.snapshot.stamp)

    def close(self) -> None:
        """Release the files. The catalog opens them again if it is used."""
        self._snapshot = None
        while not self._idle.empty():
            self._idle.get()[0].close()
