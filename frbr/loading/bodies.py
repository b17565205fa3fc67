"""The encoded headings and claims that a change groups."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Sequence

from frbr.store.compression import Compressor, expanded
from frbr.store.ledger import EACH, insert, listed
from frbr.store.members import stored_claims
from frbr.store.rows import Layer, MemberRow, encode

# Reading a record's own claim from it again is quick, so it is kept only where so many are needed at once.
_MANY = 20


class Bodies:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._compress = [Compressor(db, f"member {layer:d}") for layer in Layer]
        self._worth_keeping: set[int] = set()
        db.execute("CREATE TEMP TABLE own_claim (position INTEGER PRIMARY KEY, body BLOB)")

    def store(self, rows: Iterable[tuple[int, MemberRow]]) -> None:
        """Each new member comes after its position."""
        members, own = [], []
        for position, row in rows:
            body = self._compress[row.layer](row.body)
            if is_own := row.id == row.record:
                own.append((position, body))
            members.append((position, *row[:-1], None if is_own else body))
        insert(self._db, "INTO member", members)
        insert(self._db, "INTO own_claim", own)

    def of(self, groups: Sequence[Sequence[int]]) -> dict[int, bytes]:
        """Of members that are needed together, by position."""
        sql = (
            "SELECT position, id, coalesce(member.body, own_claim.body, kept_claim.body) FROM member"
            " LEFT JOIN own_claim USING (position) LEFT JOIN kept_claim USING (position)"
            f" WHERE position IN {EACH}"
        )
        rows = self._db.execute(sql, (listed([each for group in groups for each in group]),)).fetchall()
        found = {position: expanded(body) for position, _, body in rows if body}
        if missing := {member: position for position, member, body in rows if not body}:
            again = {missing[claim.member]: encode(claim) for claim in stored_claims(self._db, missing)}
            compress = self._compress[Layer.CLAIMS]
            insert(self._db, "INTO own_claim", [(each, compress(body)) for each, body in again.items()])
            found |= again
        self._worth_keeping.update(*[group for group in groups if len(group) >= _MANY])
        return found

    def keep(self) -> None:
        sql = f"INSERT OR IGNORE INTO kept_claim SELECT * FROM own_claim WHERE position IN {EACH}"
        self._db.execute(sql, (listed(self._worth_keeping),))
