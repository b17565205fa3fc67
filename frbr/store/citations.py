"""Which records cite each heading and claim."""

from __future__ import annotations

import sqlite3
from collections.abc import Collection, Iterable, Mapping

from frbr.store.ledger import EACH, column, insert, listed
from frbr.store.rows import pack_ids, unpack_ids

Citing = Mapping[int, Collection[int]]  # records, by member


def citing(db: sqlite3.Connection, members: Iterable[int]) -> list[int]:
    """In the order of the members' identifiers, and then of their own. A record comes once."""
    found = column(
        db, f"SELECT records FROM citation WHERE member IN {EACH} ORDER BY member", listed(members)
    )
    return list(dict.fromkeys([record for records in found for record in unpack_ids(records)]))


def amend_citations(db: sqlite3.Connection, gained: Citing, lost: Citing) -> None:
    """A member that no record cites any more has no row."""
    members = sorted({*gained, *lost})
    among = f"FROM citation WHERE member IN {EACH}"
    stored = dict(db.execute(f"SELECT member, records {among}", (listed(members),)))
    db.execute(f"DELETE {among}", (listed(stored),))
    rows = []
    for member in members:
        records = gained.get(member, ())
        if member in stored:
            records = {*unpack_ids(stored[member]), *records}.difference(lost.get(member, ()))
        if records:
            rows.append((member, pack_ids(sorted(records))))
    insert(db, "INTO citation", rows)
