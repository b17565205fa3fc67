"""Copying a catalog while it is being read."""

from __future__ import annotations

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from frbr.errors import CatalogError
from frbr.store import ledger
from frbr.store.lock import writer_lock
from frbr.store.snapshots import SNAPSHOTS, clone
from frbr.store.stored import StoredCatalog


def back_up(stored: StoredCatalog, target: Path) -> None:
    with stored.view():
        if target.exists() and (not target.is_dir() or any(target.iterdir())):
            raise CatalogError(f"{target} exists already; name a new directory for the backup")
    partial = target.with_name(f"{target.resolve().name}.partial-{os.getpid()}")
    try:
        with writer_lock(stored.directory), stored.view() as view:
            clone(view.snapshot.path, partial / SNAPSHOTS / view.snapshot.name, share=False)
            with closing(sqlite3.connect(partial / ledger.LEDGER)) as copy:
                view.db.backup(copy)
        if target.exists():
            target.rmdir()
        partial.rename(target)
    except OSError as error:
        raise CatalogError(f"the backup to {target} failed: {error}") from error
    finally:
        shutil.rmtree(partial, ignore_errors=True)
