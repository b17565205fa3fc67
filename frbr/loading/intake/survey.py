"""Reading the stored records again when a source is given a system, or the table of systems changes."""

from __future__ import annotations

import sqlite3

import msgspec

from frbr.describe.tables.systems import Systems
from frbr.ids import digest, spell
from frbr.loading.intake.identity import as_kept, stored_text
from frbr.loading.intake.numbering import SAME_OWN_NUMBER, are_two, own_number
from frbr.loading.intake.table import RecordTable
from frbr.loading.problems import Problems
from frbr.store.ledger import column, meta, scalar, set_meta

SUPERSEDED = "an earlier version of a record had been kept beside it, and now gives way to it"


def survey(db: sqlite3.Connection, table: RecordTable, problems: Problems, systems: Systems) -> None:
    """Every record keeps its id. Only its own number and its suppression are found afresh."""
    given = {source: system.name for source, system in systems.by_source.items()}
    rows = {name: system.row for name, system in systems.by_name.items()}
    state = spell(digest(msgspec.json.encode([given, rows], order="sorted").decode()))
    if meta(db, "surveyed") == state:
        return
    for record in column(db, "SELECT id FROM record ORDER BY rowid"):
        sql = "SELECT source, own, suppressed FROM record WHERE id = ?"
        source, had, was = db.execute(sql, (record,)).fetchone()
        packed, system = stored_text(db, record), systems.by_source.get(source)
        if (own := own_number(systems, source, packed)) != had:
            db.execute("UPDATE record SET own = ? WHERE id = ?", (own, record))
        if (suppressed := bool(system and system.suppresses(packed))) != (was == 1):
            table.suppress(record, suppressed)
    for source in given:
        _keep_one_of_each(db, table, problems, source)
    set_meta(db, "surveyed", state)


def _keep_one_of_each(db: sqlite3.Connection, table: RecordTable, problems: Problems, source: str) -> None:
    """Without its system, a record that had no 001, or whose 001 changed, was kept again at each edit."""
    repeated = db.execute(
        "SELECT own, kind FROM record WHERE own IS NOT NULL AND source = ? GROUP BY own, kind"
        " HAVING count(*) > 1",
        (source,),
    )
    for own, kind in repeated.fetchall():
        sql = "SELECT id FROM record WHERE own = ? AND source = ? AND kind = ? ORDER BY rowid DESC"
        latest, *earlier = column(db, sql, own, source, kind)
        for record in earlier:
            place = table.place_of(record)
            if are_two(*_known_by(db, latest), *_known_by(db, record)):
                db.execute("UPDATE record SET own = NULL WHERE id = ?", (record,))
                problems.warn(place, SAME_OWN_NUMBER, own)
            else:
                problems.warn(place, SUPERSEDED, own, as_kept(stored_text(db, record)))
                table.supersede(record, latest)


def _known_by(db: sqlite3.Connection, record: int) -> tuple[str, str]:
    return scalar(db, "SELECT number FROM record WHERE id = ?", record), stored_text(db, record)
