"""Copying a catalog while it is being read, and checking the copy."""

from __future__ import annotations

import os
import re
import shutil
import sqlite3
from contextlib import closing, nullcontext, suppress
from pathlib import Path

from frbr.errors import CatalogBusyError, CatalogError
from frbr.store import ledger
from frbr.store.checking import check
from frbr.store.checksums import first_damage
from frbr.store.failures import is_lack_of_room, snapshot_damaged
from frbr.store.lock import LOCK, WAITING, writer_lock
from frbr.store.snapshots import SNAPSHOTS, clone
from frbr.store.stored import StoredCatalog

_PARTIAL = re.compile(r".+\.partial-[0-9]+")


def back_up(stored: StoredCatalog, target: Path) -> None:
    with stored.view():
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise CatalogError(f"{target} exists already; name a new directory for the backup")
    whole = target.resolve()
    partial = whole.with_name(f"{whole.name}.partial-{os.getpid()}")
    try:
        _remove_remains(whole.parent)
        partial.mkdir(parents=True)
        with writer_lock(partial):  # which shows that it is not the remains of a backup that was killed
            _copy(stored, partial)
            if check(partial):
                cause = next(
                    iter(check(stored.directory)), "the copy differs from the catalog; check its disk"
                )
                raise CatalogError(f"no backup was made: {cause}")
        if whole.exists():
            whole.rmdir()
        partial.rename(whole)
    except (OSError, _CopyError) as error:
        reason = "its disk is full" if is_lack_of_room(whole, error) else error
        raise CatalogError(f"the backup to {target} failed: {reason}") from error
    finally:
        shutil.rmtree(partial, ignore_errors=True)


class _CopyError(Exception):
    """Not an error of SQLite's, for which a view would blame the catalog's own ledger."""


def _copy(stored: StoredCatalog, partial: Path) -> None:
    lock = writer_lock(stored.directory) if ledger.is_writable(stored.directory) else nullcontext()
    with lock, stored.view() as view:
        if damage := first_damage(view.snapshot.path, thorough=False):
            raise snapshot_damaged(f"no backup was made: {damage}")
        clone(view.snapshot.path, partial / SNAPSHOTS / view.snapshot.name, share=False)
        for waiting in (stored.directory / WAITING).glob("*.json"):
            (partial / WAITING).mkdir(exist_ok=True)
            with suppress(FileNotFoundError):
                shutil.copyfile(waiting, partial / WAITING / waiting.name)
        try:
            with closing(sqlite3.connect(partial / ledger.LEDGER)) as copy:
                view.db.backup(copy)
        except sqlite3.OperationalError as error:
            raise _CopyError(error) from error


def _remove_remains(folder: Path) -> None:
    """Of any killed backup here, since each night's has another name."""
    for path in folder.glob("*.partial-*"):
        with suppress(CatalogBusyError, OSError):
            names = [each.name for each in path.iterdir()]
            is_ours = all(
                name in (SNAPSHOTS, LOCK, WAITING) or name.startswith(ledger.LEDGER) for name in names
            )
            if is_ours and _PARTIAL.fullmatch(path.name) and not path.is_symlink():
                with writer_lock(path):
                    pass
                shutil.rmtree(path)
