"""Writing the ledger's table of records, and noting which were touched."""

from __future__ import annotations

import sqlite3
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from frbr.describe.description import RecordKind
from frbr.describe.editions.items import held_record
from frbr.ids import spell
from frbr.loading.intake.numbering import identifier_key, number_key
from frbr.marc import Place, Reading
from frbr.marc.record import Record
from frbr.store.compression import Compressor
from frbr.store.ledger import column, scalar
from frbr.store.rows import record_text

_WITH_ITS_RECORD = 2  # how holdings are suppressed


@dataclass(frozen=True)
class Changes:
    added: int
    changed: int
    unchanged: int
    deleted: int


@dataclass(frozen=True)
class Taken:
    id: int
    kind: RecordKind
    number: str
    parent: str | None  # what a holdings record's 004 names
    digest: int
    packed: str
    place: Place  # of its first version
    suppressed: bool


class RecordTable:
    """The tally counts only the records that are public."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._tally: Counter[str] = Counter()
        self._rejudged: list[int] = []
        self.unasked = 0  # removals that no event asked for
        # `before` is the digest that the record had, so that a change that is undone later counts as none.
        db.execute(
            "CREATE TEMP TABLE touched (id INTEGER NOT NULL UNIQUE, before INTEGER, file TEXT,"
            " position INTEGER)"
        )
        self._compress = Compressor(db, "record")
        # The records whose holdings have changed.
        db.execute("CREATE TEMP TABLE unshelved (source TEXT, number TEXT)")
        # A record, and an earlier version of it that had been kept as another.
        db.execute("CREATE TEMP TABLE superseded (record INTEGER, of INTEGER)")

    def put(
        self,
        record: int,
        reading: Reading,
        source: str,
        digests: tuple[int | None, int],
        own: str | None,
        suppressed: bool,
    ) -> None:
        """`digests` are that of the version that it replaces, if any, and its own."""
        db, packed, (before, digest) = self._db, reading.packed, digests
        kind = RecordKind.of(packed)
        file = reading.place.file.encode(errors="replace").decode()  # a name may hold bytes that are no text
        db.execute(
            "INSERT OR IGNORE INTO touched VALUES (?, ?, ?, ?)", (record, before, file, reading.place.number)
        )
        if before is not None:
            self._take_out(record)
        parent = held_record(Record.unpack(packed)) if kind is RecordKind.HOLDINGS else None
        names = (record, kind.value, source, reading.agency, reading.control_number)
        db.execute(
            "INSERT INTO record VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                *names,
                digest,
                parent,
                reading.oai_identifier or None,
                self._compress(packed.encode()),
                reading.received,
                own,
                suppressed,
            ),
        )
        self._tally[kind.value] += not suppressed

    def remove(self, record: int) -> None:
        """If it comes back, it gets its id again, and with that its addresses and decisions."""
        sql = "SELECT source, kind, own, oai FROM record WHERE id = ?"
        for source, kind, own, identifier in self._db.execute(sql, (record,)).fetchall():
            keys = (
                own and number_key(source, kind, own),
                identifier and identifier_key(source, kind, identifier),
            )
            self._db.executemany(
                "INSERT OR REPLACE INTO former_record VALUES (?, ?)", [(key, record) for key in keys if key]
            )
        self._take_out(record)

    def _take_out(self, record: int) -> None:
        db = self._db
        db.execute(
            "INSERT OR IGNORE INTO touched SELECT id, digest, NULL, NULL FROM record WHERE id = ?", (record,)
        )
        db.execute(
            "INSERT INTO unshelved SELECT source, parent FROM record WHERE id = ? AND parent IS NOT NULL",
            (record,),
        )
        self._tally.subtract(column(db, "SELECT kind FROM record WHERE id = ? AND NOT suppressed", record))
        db.execute("DELETE FROM record WHERE id = ?", (record,))

    def renumber(self, record: int, new: int) -> None:
        self._take_out(new)
        self._db.execute("INSERT OR IGNORE INTO touched VALUES (?, NULL, NULL, NULL)", (new,))
        self._db.execute("UPDATE record SET id = ? WHERE id = ?", (new, record))

    def supersede(self, earlier: int, record: int) -> None:
        self._take_out(earlier)
        self.unasked += 1
        self._db.execute("INSERT INTO superseded VALUES (?, ?)", (record, earlier))

    def suppress(self, record: int, suppressed: int) -> None:
        """Withhold or release a record whose text has not changed."""
        kind, was = self._db.execute("SELECT kind, suppressed FROM record WHERE id = ?", (record,)).fetchone()
        self._db.execute("UPDATE record SET suppressed = ? WHERE id = ?", (suppressed, record))
        self._tally[kind] += bool(was) - bool(suppressed)
        self._rejudged.append(record)

    def finish(self) -> None:
        db = self._db
        if self._rejudged or scalar(db, "SELECT 1 FROM touched"):
            self._let_holdings_follow()
        # No record has this digest, so these count as changed.
        for record in self._rejudged:
            db.execute(
                "INSERT INTO touched VALUES (?, -1, NULL, NULL) ON CONFLICT (id) DO UPDATE SET before = -1",
                (record,),
            )
        db.execute(
            "INSERT OR REPLACE INTO retired SELECT id, 0 FROM touched WHERE before"
            " AND id NOT IN (SELECT id FROM record)"
        )
        db.execute("INSERT OR REPLACE INTO retired SELECT of, record FROM superseded")
        db.execute("DELETE FROM retired WHERE id IN (SELECT id FROM touched CROSS JOIN record USING (id))")
        counts = [(f"{kind} record", count) for kind, count in self._tally.items() if count]
        db.executemany(
            "INSERT INTO tally VALUES (?1, ?2) ON CONFLICT (name) DO UPDATE SET count = count + ?2", counts
        )

    def _let_holdings_follow(self) -> None:
        withheld = "FROM record b INDEXED BY record_suppressed"
        wanted = set(
            column(
                self._db,
                f"SELECT h.id {withheld} CROSS JOIN record h ON h.parent = b.number AND h.source = b.source"
                " WHERE b.suppressed != 0 AND b.kind = 'bibliographic' AND b.number != ''"
                " AND h.suppressed != 1",
            )
        )
        now = column(
            self._db, f"SELECT id {withheld} WHERE suppressed != 0 AND suppressed = ?", _WITH_ITS_RECORD
        )
        for record in wanted.symmetric_difference(now):
            self.suppress(record, _WITH_ITS_RECORD if record in wanted else 0)

    def place_of(self, record: int) -> Place:
        sql = "SELECT file, position, number, source FROM record LEFT JOIN touched USING (id) WHERE id = ?"
        file, position, number, source = self._db.execute(sql, (record,)).fetchone()
        named = f"record {number}" if number else f"record/{spell(record)}"
        return Place(file, position, None) if file else Place(f"{named} of source {source}", 0, None)

    def taken(self) -> Iterator[Taken]:
        """The records that were added or replaced and still stand, in the order of their arrival."""
        for record, kind, number, parent, digest, packed, file, position, suppressed in self._db.execute(
            "SELECT id, kind, number, parent, digest, marc, file, position, suppressed"
            " FROM touched CROSS JOIN record USING (id) ORDER BY touched.rowid"
        ):
            place = Place(file, position, None)
            yield Taken(
                record, RecordKind(kind), number, parent, digest, record_text(packed), place, bool(suppressed)
            )

    def changes(self, read: int) -> Changes:
        """`read` counts the events, of which those that changed nothing are reported as unchanged."""
        added, changed, deleted = map(
            int,
            self._db.execute(
                "SELECT total(before IS NULL AND digest IS NOT NULL), total(before != digest),"
                " total(before IS NOT NULL AND digest IS NULL) FROM touched LEFT JOIN record USING (id)"
            ).fetchone(),
        )
        return Changes(added, changed, max(read - added - changed - deleted + self.unasked, 0), deleted)
