"""Bringing an older ledger's tables to this format. The caller then derives everything again."""

from __future__ import annotations

import json
import sqlite3
from contextlib import closing

from frbr.store import ledger
from frbr.store.compression import Compressor
from frbr.store.ledger import column, scalar
from frbr.store.rows import pack_ids

# All that is read from the old derived tables. With it, the address of a heading or reference that the new
# rules spell differently, and the decisions about it, pass to its new form.
_CARRIED_OVER = {
    "description": "id, digest, packed_ids(cites) AS cites",
    "member": "id, layer, record, creator, label, x'' AS keys, 0 AS digest",
}


def migrate(db: sqlite3.Connection) -> None:
    """Within the caller's transaction. A new table or column of the source of truth needs no step here."""
    db.create_function("packed_ids", 1, _packed_ids)
    for name in column(db, "SELECT name FROM sqlite_master WHERE type = 'index' AND sql IS NOT NULL"):
        db.execute(f"DROP INDEX {name}")
    stored, truth = _statements(db, "table"), _wanted(ledger.SOURCE_OF_TRUTH, "table")
    for name in stored.keys() - truth.keys() - _CARRIED_OVER.keys():
        db.execute(f"DROP TABLE {name}")
    for name, creation in (truth | _wanted(ledger.DERIVED, "table")).items():
        if name in _CARRIED_OVER:
            _reshape(db, name, creation, _CARRIED_OVER[name])
        elif name not in stored or name not in truth:
            db.execute(creation)
        elif creation != stored[name]:
            _reshape(db, name, creation, "*")
    for creation in _wanted(ledger.SOURCE_OF_TRUTH + ledger.DERIVED, "index").values():
        db.execute(creation)
    _fill_in(db)
    db.execute(f"PRAGMA user_version = {ledger.FORMAT}")


def _packed_ids(ids: str | bytes) -> bytes:
    """Format 1 had them as JSON."""
    return pack_ids(json.loads(ids)) if isinstance(ids, str) else ids


def _fill_in(db: sqlite3.Connection) -> None:
    """What a column's default cannot give."""
    compress = Compressor(db, "record")
    for row in column(db, "SELECT rowid FROM record WHERE typeof(marc) = 'text'"):
        text = scalar(db, "SELECT marc FROM record WHERE rowid = ?", row)
        db.execute("UPDATE record SET marc = ? WHERE rowid = ?", (compress(text.encode()), row))
    db.execute(
        "INSERT INTO tally SELECT kind || ' record', count(*) FROM record WHERE NOT suppressed GROUP BY kind"
    )
    db.execute("DELETE FROM meta WHERE key = 'fingerprint'")


def _statements(db: sqlite3.Connection, kind: str) -> dict[str, str]:
    return dict(
        db.execute("SELECT name, sql FROM sqlite_master WHERE type = ? AND name NOT LIKE 'sqlite%'", (kind,))
    )


def _wanted(schema: str, kind: str) -> dict[str, str]:
    with closing(sqlite3.connect(":memory:")) as model:
        model.executescript(schema)
        return _statements(model, kind)


def _reshape(db: sqlite3.Connection, table: str, creation: str, selection: str) -> None:
    """The rows keep their order and their numbers, and a number that was given out is not given again."""
    last_number = scalar(db, "SELECT seq FROM sqlite_sequence WHERE name = ?", table)
    db.execute(f"ALTER TABLE {table} RENAME TO outgoing")
    db.execute(creation)
    numbered = [] if "WITHOUT ROWID" in creation else ["rowid"]
    old = f"SELECT {', '.join([*(f'{name} AS {name}' for name in numbered), selection])} FROM outgoing"
    shared = ", ".join(
        name for name in numbered + _columns(db, f"SELECT * FROM {table}") if name in _columns(db, old)
    )
    db.execute(f"INSERT INTO {table} ({shared}) SELECT {shared} FROM ({old})")
    db.execute("DROP TABLE outgoing")
    if last_number:
        db.execute("DELETE FROM sqlite_sequence WHERE name = ?", (table,))
        db.execute("INSERT INTO sqlite_sequence VALUES (?, ?)", (table, last_number))


def _columns(db: sqlite3.Connection, query: str) -> list[str]:
    return [each[0] for each in db.execute(f"{query} LIMIT 0").description]
