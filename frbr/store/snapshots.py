"""Snapshots: an Oxigraph store and a Tantivy index that never change once the ledger names them."""

from __future__ import annotations

import os
import shutil
import sqlite3
import tempfile
import time
import weakref
from collections.abc import Collection
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from frbr.describe.rules import Rules
from frbr.errors import CatalogError
from frbr.store import ledger
from frbr.store.checksums import CHECKSUMS, IMMUTABLE, first_damage
from frbr.store.failures import snapshot_damaged
from frbr.store.settings import Settings

if TYPE_CHECKING:
    import pyoxigraph as ox
    import tantivy


SNAPSHOTS = "snapshots"
GRAPH, INDEX = "graph", "index"
_SECONDS_BETWEEN_INQUIRIES = 30
Stamp = tuple[int, ...]


def stamp(path: Path) -> Stamp:
    """Changes when the file is written or replaced."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def clone(source: Path, target: Path, *, share: bool = True) -> None:
    def copy(old: str, new: str) -> None:
        if share and old.endswith(IMMUTABLE):
            try:
                os.link(old, new)
                return
            except OSError:
                pass  # this file system has no hard links
        shutil.copyfile(old, new)

    shutil.copytree(source, target, copy_function=copy, ignore=shutil.ignore_patterns("LOG*", "*.lock"))


def remove_all_but(directory: Path, keep: Collection[str]) -> None:
    folder = directory / SNAPSHOTS
    for path in folder.iterdir() if folder.is_dir() else ():
        if path.name not in keep:
            # Windows refuses while a reader has it open. The next writer tries again.
            shutil.rmtree(path, ignore_errors=True)


class Snapshot:
    """Opened on first use, and shared by the views that see it."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self.path = path
        self.name = path.name
        self.settings = settings
        self.graph_path = path / GRAPH
        self.stamp = stamp(path / CHECKSUMS)  # a restored catalog may have another snapshot of this name
        self._damage, self._inquired = "", float("-inf")

    @cached_property
    def rules(self) -> Rules:
        return self.settings.rules

    @cached_property
    def store(self) -> ox.Store:
        import pyoxigraph as ox

        try:
            return ox.Store.read_only(str(self.graph_path))
        except (OSError, RuntimeError) as error:
            raise self._damaged(error) from None

    @cached_property
    def index(self) -> tantivy.Index:
        from frbr.index.engine import open_index

        try:
            return open_index(self._lockable(self.path / INDEX))
        except (OSError, ValueError) as error:
            raise self._damaged(error) from None

    def _lockable(self, index: Path) -> Path:
        """Tantivy writes a lock file even to read, so a read-only index is opened through links."""
        if not index.is_dir() or all(os.access(each, os.W_OK) for each in (index, *index.glob("*.lock"))):
            return index
        links = Path(tempfile.mkdtemp(prefix="frbr-index-"))
        weakref.finalize(self, shutil.rmtree, links, ignore_errors=True)
        for file in index.iterdir():
            if file.suffix != ".lock":
                try:
                    (links / file.name).symlink_to(file.resolve())
                except OSError:  # Windows allows links to few users
                    shutil.copyfile(file, links / file.name)
        return links

    def _damaged(self, error: Exception) -> CatalogError:
        return snapshot_damaged(self.inquire() or f"{self.path} cannot be opened ({error})")

    def inquire(self) -> str:
        """The damage that may have caused a failure. It reads every file, and so not for every failure."""
        if time.monotonic() - self._inquired > _SECONDS_BETWEEN_INQUIRIES:
            self._inquired = time.monotonic()
            self._damage = first_damage(self.path, thorough=True)
        return self._damage

    def confirm(self) -> None:
        """Raises if a file is missing or cut short, or damage has been met before."""
        if damage := first_damage(self.path, thorough=False) or (self._damage and self.inquire()):
            raise snapshot_damaged(damage)


def snapshot_of(db: sqlite3.Connection, directory: Path, last: Snapshot | None) -> Snapshot:
    name = ledger.meta(db, "snapshot")
    if last and last.name == name and last.stamp == stamp(last.path / CHECKSUMS):
        return last
    return Snapshot(directory / SNAPSHOTS / name, Settings.decode(ledger.meta(db, "settings")))
