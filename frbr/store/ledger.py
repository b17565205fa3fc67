"""The ledger: one SQLite file of records, identifiers and decisions, and tables derived from them."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterable, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import Any

import msgspec

from frbr.errors import CatalogError
from frbr.store.failures import is_corruption, is_lack_of_room, ledger_unreadable

FORMAT = 3
OLDEST_SQLITE = (3, 34)
LEDGER = "ledger.sqlite"
_APPLICATION_ID = 0x46524252  # "FRBR"
_ROWS_AT_ONCE = 50

# A migration keeps these tables. A column that is added to one must allow NULL or have a default.
SOURCE_OF_TRUTH = """
CREATE TABLE meta (key TEXT PRIMARY KEY, value) WITHOUT ROWID;
-- `marc` is packed text, compressed, `received` the bytes if they were repaired,
-- `parent` a holdings record's 004.
-- `own` is its number in its source's system, or in the one that it looks to be from.
-- `suppressed` is 1 if its system withholds it, and 2 for the holdings of such a record.
CREATE TABLE record (
    id INTEGER NOT NULL UNIQUE, kind TEXT NOT NULL, source TEXT NOT NULL, agency TEXT NOT NULL,
    number TEXT NOT NULL, digest INTEGER NOT NULL, parent TEXT, oai TEXT, marc BLOB NOT NULL, received BLOB,
    own TEXT, suppressed INTEGER NOT NULL DEFAULT 0);
CREATE INDEX record_number ON record (number, source, kind);
CREATE INDEX record_parent ON record (parent, source) WHERE parent IS NOT NULL;
CREATE INDEX record_oai ON record (oai) WHERE oai IS NOT NULL;
CREATE INDEX record_own ON record (own, source) WHERE own IS NOT NULL;
CREATE INDEX record_suppressed ON record (suppressed) WHERE suppressed != 0;
-- The id that a deleted record had, by a digest of its own number or OAI identifier, for when it returns.
CREATE TABLE former_record (key INTEGER PRIMARY KEY, id INTEGER NOT NULL);
CREATE TABLE source (name TEXT PRIMARY KEY, body TEXT NOT NULL) WITHOUT ROWID;
-- The minted identifiers. A member is a claim or a heading; its root is its work, agent or term.
CREATE TABLE membership (
    member INTEGER PRIMARY KEY, layer INTEGER NOT NULL, root INTEGER NOT NULL,
    expression INTEGER NOT NULL, title INTEGER NOT NULL, manifestation INTEGER NOT NULL);
CREATE INDEX membership_root ON membership (root);
CREATE INDEX membership_expression ON membership (expression) WHERE expression != 0;
CREATE INDEX membership_title ON membership (title) WHERE title != 0;
CREATE INDEX membership_manifestation ON membership (manifestation) WHERE manifestation != 0;
CREATE TABLE item (id INTEGER PRIMARY KEY, root INTEGER NOT NULL);
CREATE INDEX item_root ON item (root);
CREATE TABLE retired (id INTEGER PRIMARY KEY, successor INTEGER NOT NULL);  -- 0: deleted
CREATE TABLE former_membership (
    member INTEGER, level TEXT, id INTEGER, PRIMARY KEY (member, level, id)) WITHOUT ROWID;  -- of retired ids
CREATE TABLE decision (number INTEGER PRIMARY KEY AUTOINCREMENT, body TEXT NOT NULL);
CREATE TABLE history (
    position INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, who TEXT NOT NULL, body TEXT NOT NULL);
CREATE TABLE dictionary (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, learned_from INTEGER NOT NULL, checksum INTEGER NOT NULL,
    body BLOB NOT NULL);
CREATE INDEX dictionary_kind ON dictionary (kind, learned_from);
CREATE TABLE problem (
    digest INTEGER NOT NULL UNIQUE, rejected INTEGER NOT NULL, file TEXT NOT NULL, position INTEGER NOT NULL,
    offset INTEGER, cause TEXT NOT NULL, received BLOB, first_seen TEXT NOT NULL);
"""
DERIVED = """
-- `body` is kept only for holdings and the records of large works.
CREATE TABLE description (
    id INTEGER NOT NULL UNIQUE, digest INTEGER NOT NULL, cites BLOB NOT NULL, body BLOB);
-- `position` is the order of arrival. A record's own claim has no `body` here, but may have a kept one.
-- `digest` is that of the body, if only one record has this member.
CREATE TABLE member (
    position INTEGER PRIMARY KEY, id INTEGER NOT NULL UNIQUE, layer INTEGER NOT NULL, record INTEGER NOT NULL,
    creator INTEGER NOT NULL, label TEXT NOT NULL, keys BLOB NOT NULL, digest INTEGER NOT NULL, body BLOB);
CREATE TABLE kept_claim (position INTEGER PRIMARY KEY, body BLOB NOT NULL);
CREATE TABLE citation (member INTEGER PRIMARY KEY, records BLOB NOT NULL);
CREATE TABLE candidate (key INTEGER, position INTEGER, PRIMARY KEY (key, position)) WITHOUT ROWID;
-- The positions of two claims that agree, both ways round, and the publication key that they share.
CREATE TABLE twin (one INTEGER, other INTEGER, key INTEGER, PRIMARY KEY (one, other, key)) WITHOUT ROWID;
CREATE INDEX twin_key ON twin (key);
-- `alias` is set where the agent's preferred name files apart from this heading.
CREATE TABLE known (member INTEGER PRIMARY KEY, alias TEXT, body BLOB NOT NULL);
-- Of an agent or term, `body` is only an Outline.
CREATE TABLE plan (
    id INTEGER NOT NULL UNIQUE, layer INTEGER NOT NULL, doubt INTEGER NOT NULL, body BLOB NOT NULL);
CREATE INDEX plan_doubt ON plan (doubt) WHERE doubt > 0;
CREATE TABLE tree (id INTEGER NOT NULL UNIQUE, kind TEXT NOT NULL, body BLOB NOT NULL);
CREATE TABLE tally (name TEXT PRIMARY KEY, count INTEGER NOT NULL) WITHOUT ROWID;
"""

EACH = "(SELECT value FROM json_each(?))"
"""For `IN`, with `listed` as its parameter. It has no limit on the number of values."""


class OutdatedError(CatalogError):
    """The ledger is of an older format, and must be upgraded before it is read."""


class UnreadableLedgerError(CatalogError):
    """Not even its header can be read."""


class FrozenConnection(sqlite3.Connection):
    """It takes no locks, so what it reads is right only while nobody changes the file."""


def listed(values: Iterable[int]) -> str:
    return msgspec.json.encode(list(values)).decode()


def create(path: Path) -> sqlite3.Connection:
    """A first ledger is built under another name, without a journal: until renamed, it is nothing."""
    check_sqlite()
    db = sqlite3.connect(path, isolation_level=None)
    db.executescript(
        "PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
        f"PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
        f"{SOURCE_OF_TRUTH}{DERIVED}"
    )
    return db


def check_sqlite() -> None:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise CatalogError(
            f"frbr needs SQLite {'.'.join(map(str, OLDEST_SQLITE))} or later, and this Python has SQLite"
            f" {sqlite3.sqlite_version}; install a newer Python or SQLite"
        )


def connect(directory: Path) -> sqlite3.Connection:
    db = connect_to_any_format(directory)
    if (version := format_of(db)) < FORMAT:
        db.close()
        raise OutdatedError(f"{directory} is a catalog of format {version}; `frbr rebuild` upgrades it")
    return db


def connect_to_any_format(directory: Path) -> sqlite3.Connection:
    check_sqlite()
    path = directory / LEDGER
    if not path.is_file():
        what = "is not a catalog" if directory.exists() else "does not exist"
        raise CatalogError(
            f"{directory} {what}; make one with `frbr load FILE`, or name another with --catalog"
        )
    log = directory / f"{LEDGER}-wal"
    try:
        try:
            return _opened(path, frozen=not is_writable(directory) and not log.exists())
        except sqlite3.OperationalError as error:
            # A reader needs the log's index. Where none can be made, an empty log can be done without.
            is_hindered = is_lack_of_room(directory, error) or not is_writable(directory)
            if not is_hindered or (log.exists() and log.stat().st_size):
                raise
            return _opened(path, frozen=True)
    except sqlite3.Error as error:
        kind = UnreadableLedgerError if is_corruption(error) else CatalogError
        raise kind(str(ledger_unreadable(path, error))) from error


def _opened(path: Path, *, frozen: bool) -> sqlite3.Connection:
    db = sqlite3.connect(
        f"{path.resolve().as_uri()}?{'immutable=1' if frozen else 'mode=rw'}",
        uri=True,
        isolation_level=None,
        check_same_thread=False,
        timeout=30,
        factory=FrozenConnection if frozen else sqlite3.Connection,
    )
    try:
        _check_format(db, path.parent)
    except BaseException:
        db.close()
        raise
    return db


def is_writable(directory: Path) -> bool:
    return os.access(directory, os.W_OK) and os.access(directory / LEDGER, os.W_OK)


def _check_format(db: sqlite3.Connection, directory: Path) -> None:
    application, version = scalar(db, "PRAGMA application_id"), format_of(db)
    if application != _APPLICATION_ID:
        raise CatalogError(f"{directory} is not a catalog: its {LEDGER} was not written by frbr")
    if version > FORMAT:
        raise CatalogError(
            f"{directory} is a catalog of format {version}, and this frbr reads formats up to {FORMAT};"
            " upgrade frbr"
        )


def format_of(db: sqlite3.Connection) -> int:
    return int(scalar(db, "PRAGMA user_version"))


def is_outdated(directory: Path) -> bool:
    if not (directory / LEDGER).is_file():
        return False
    with closing(connect_to_any_format(directory)) as db:
        return format_of(db) < FORMAT


def scalar(db: sqlite3.Connection, sql: str, *parameters: object) -> Any:
    row = db.execute(sql, parameters).fetchone()
    return row[0] if row else None


def column(db: sqlite3.Connection, sql: str, *parameters: object) -> list[Any]:
    return [row[0] for row in db.execute(sql, parameters)]


def insert(db: sqlite3.Connection, where: str, rows: Sequence[tuple[object, ...]]) -> None:
    """`where` is such as "INTO tree". `executemany` would give up the interpreter's lock for every row."""
    if not rows:
        return
    one = f"({', '.join('?' * len(rows[0]))})"
    whole = len(rows) - len(rows) % _ROWS_AT_ONCE
    db.executemany(
        f"INSERT {where} VALUES {', '.join([one] * _ROWS_AT_ONCE)}",
        ([*chain(*rows[start : start + _ROWS_AT_ONCE])] for start in range(0, whole, _ROWS_AT_ONCE)),
    )
    db.executemany(f"INSERT {where} VALUES {one}", rows[whole:])


def meta(db: sqlite3.Connection, key: str) -> Any:
    return scalar(db, "SELECT value FROM meta WHERE key = ?", key)


def set_meta(db: sqlite3.Connection, key: str, value: str | bytes) -> None:
    db.execute("INSERT OR REPLACE INTO meta VALUES (?, ?)", (key, value))
