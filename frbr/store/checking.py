"""Reading all of a catalog's files for damage, and saying what to do about it."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec

from frbr.errors import CatalogError, FrbrError
from frbr.store import ledger, rows
from frbr.store.checksums import first_damage
from frbr.store.compression import damaged_dictionaries, register_dictionaries
from frbr.store.failures import (
    is_corruption,
    is_lack_of_room,
    ledger_unreadable,
    may_be_damage,
    snapshot_damaged,
    unwritten,
)
from frbr.store.ledger import column
from frbr.store.settings import Settings
from frbr.store.snapshots import SNAPSHOTS

_RESTORE = (
    "Restore the last backup, and load what has changed since. Without one, save what can be read with"
    " `frbr export --format marcxml` and `frbr decisions --export`, and load it into a new catalog"
)
_REBUILD = "No record is lost: run `frbr rebuild`"


@dataclass(frozen=True)
class Damage:
    what: str
    remedy: str

    def __str__(self) -> str:
        return f"{self.what}. {self.remedy}."


def check(directory: Path, upgrade: Callable[[Path], None] | None = None) -> list[Damage]:
    """The worst first. It does not hinder readers or a load."""
    path = directory / ledger.LEDGER
    try:
        if upgrade:
            upgrade(directory)
        db = ledger.connect(directory)
    except ledger.UnreadableLedgerError as error:
        return [Damage(f"{path} is damaged ({error.__cause__})", _RESTORE)]
    with closing(db):
        try:
            db.execute("BEGIN")
            register_dictionaries(db)
            return _damage(db, path)
        except (sqlite3.DatabaseError, msgspec.DecodeError, UnicodeError) as error:
            return [Damage(f"{path} is damaged ({error})", _RESTORE)]


def _damage(db: sqlite3.Connection, path: Path) -> list[Damage]:
    # First, since a load that ends meanwhile removes older snapshots.
    in_snapshot = first_damage(_snapshot(db, path.parent), thorough=True)
    if fault := _in_structure(db) or _in_source_of_truth(db):
        return [Damage(f"{path} is damaged ({fault})", _RESTORE)]
    found = [f"{path} has damage in its derived table {table}" for table in rows.undecodable_tables(db)]
    return [Damage(what, _REBUILD) for what in (*found, in_snapshot) if what]


def _in_structure(db: sqlite3.Connection) -> str:
    (verdict,) = column(db, "PRAGMA integrity_check(1)")
    return "" if verdict == "ok" else str(verdict).splitlines()[-1]


def _in_source_of_truth(db: sqlite3.Connection) -> str:
    """SQLite does not notice a page of zeros at the end of a long value."""
    Settings.decode(ledger.meta(db, "settings") or b"")
    for body in column(db, "SELECT body FROM decision"):
        msgspec.json.decode(body)
    if damaged_dictionaries(db):
        return "a dictionary of its compression is not as it was stored"
    for number, source, digest, marc in db.execute("SELECT number, source, digest, marc FROM record"):
        with suppress(msgspec.DecodeError, UnicodeError):
            if rows.content_digest(rows.record_text(marc)) == digest:
                continue
        return f"record {number} of source {source} is not as it was stored"
    return ""


def why_unchanged(directory: Path, error: BaseException) -> CatalogError | None:
    """The cause of a failed change, if it lies with the catalog's files or their disk."""
    if isinstance(error, FrbrError):
        return None
    if is_lack_of_room(directory, error):
        return unwritten(directory, error)
    if is_corruption(error) or isinstance(error, msgspec.DecodeError):
        return ledger_unreadable(directory / ledger.LEDGER, error)
    if may_be_damage(error):
        with suppress(CatalogError, sqlite3.Error), closing(ledger.connect(directory)) as db:
            if damage := first_damage(_snapshot(db, directory), thorough=True):
                return snapshot_damaged(f"nothing was changed, because {damage}")
    # Tantivy reports the system's errors as text.
    if isinstance(error, OSError | sqlite3.OperationalError) or re.search(r"os error|Os \{", str(error)):
        return unwritten(directory, error)
    return None


def _snapshot(db: sqlite3.Connection, directory: Path) -> Path:
    return directory / SNAPSHOTS / str(ledger.meta(db, "snapshot"))
