"""Taking records into the ledger: adding, replacing and deleting, and noting which were touched."""

from __future__ import annotations

import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from itertools import islice

from frbr.describe.description import RecordKind
from frbr.describe.editions.items import held_record
from frbr.loading.head_start import Pending
from frbr.loading.problems import Problems
from frbr.loading.record_identity import number_in_oai_identifier, plainly_different, record_id, twin_id
from frbr.marc import Deletion, Event, Notice, Place, Reading, Rejection
from frbr.marc.record import Record
from frbr.marc.write import as_mrk
from frbr.store.ledger import column, scalar

SAME_NUMBER = "a different record in the same file has its 001, so both are kept"
OTHER_NUMBERING = (
    "replaced a plainly different record; if these are another library's, load them with --source NAME"
)
NOTHING_TO_DELETE = "a deletion names no record in the catalog"
_OF_ONE_NUMBER = "FROM record WHERE number = ? AND source = ? AND kind = ? AND agency = ? LIMIT 50"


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


class Intake:
    """An event bears only on records with its 001 or OAI identifier. `frbr convert` relies on that."""

    def __init__(
        self, db: sqlite3.Connection, problems: Problems, on_stored: Callable[[Pending], None] | None = None
    ) -> None:
        self._db, self._problems, self._on_stored = db, problems, on_stored
        self.read = 0
        self._displaced: dict[int, int] = {}
        self._tally: Counter[str] = Counter()
        # `before` is the digest that the record had, so that a change that is undone later counts as none.
        db.execute(
            "CREATE TEMP TABLE touched (id INTEGER NOT NULL UNIQUE, before INTEGER, file TEXT,"
            " position INTEGER)"
        )
        # The records whose holdings have changed.
        db.execute("CREATE TEMP TABLE unshelved (source TEXT, number TEXT)")

    def take(self, events: Iterable[Event], source: str) -> None:
        """The events of one file."""
        seen: set[int] = set()
        for event in events:
            match event:
                case Reading():
                    self.read += 1
                    for fault in event.faults:
                        self._problems.warn(event.place, fault.kind, fault.detail)
                    self._take_record(event, source, seen)
                case Deletion():
                    self.read += 1
                    self._take_deletion(event, source)
                case Rejection():
                    self._problems.reject(event)
                case Notice():
                    self._problems.warn(event.place, event.fault.kind, event.fault.detail)

    def _take_record(self, reading: Reading, source: str, seen: set[int]) -> None:
        db, packed = self._db, reading.packed
        kind, own = RecordKind.of(packed), record_id(reading, source)
        digest = int.from_bytes(blake2b(packed.encode(), digest_size=7).digest())
        digests = self._digests(reading, own, source)
        if digests and digests.get(own) != digest and reading.control_number:
            own = self._which(reading, own, self._with_its_number(reading, source), repeated=own in seen)
            before = scalar(db, "SELECT digest FROM record WHERE id = ?", own)
        else:
            before = digests.get(own)
        seen.add(own)
        if packed[5] == "d" or (kind is RecordKind.AUTHORITY and packed[5] in "sx"):
            self._delete_as_told(reading, own if before is not None else None, source)
            return
        if before == digest:
            return
        db.execute(
            "INSERT OR IGNORE INTO touched VALUES (?, ?, ?, ?)",
            (own, before, _text(reading.place.file), reading.place.number),
        )
        if before is not None:
            self.remove(own)
        parent = held_record(Record.unpack(packed)) if kind is RecordKind.HOLDINGS else None
        row = (
            own,
            kind.value,
            source,
            reading.agency,
            reading.control_number,
            digest,
            parent,
            reading.oai_identifier or None,
        )
        db.execute(
            "INSERT INTO record VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, 0)",
            (*row, packed, reading.received),
        )
        self._tally[kind.value] += 1
        if self._on_stored:
            self._on_stored((own, digest, source, packed))

    def _digests(self, reading: Reading, own: int, source: str) -> dict[int, int]:
        """Of the stored records with its number, or else with its content."""
        if not reading.control_number:
            return dict(self._db.execute("SELECT id, digest FROM record WHERE id = ?", (own,)))
        return dict(self._db.execute(f"SELECT id, digest {_OF_ONE_NUMBER}", _number(reading, source)))

    def _with_its_number(self, reading: Reading, source: str) -> dict[int, str]:
        return dict(self._db.execute(f"SELECT id, marc {_OF_ONE_NUMBER}", _number(reading, source)))

    def _which(self, reading: Reading, own: int, stored: dict[int, str], *, repeated: bool) -> int:
        """The stored record that a changed one is a version of, or a new id if it must stand beside them."""
        packed, number = reading.packed, f"001 {reading.control_number}"
        if versions := [each for each, other in stored.items() if not plainly_different(other, packed)]:
            return min(versions, key=lambda each: (stored[each] != packed, each != own, each))
        if packed[5] == "d" or own not in stored:
            return own
        if not repeated:
            self._displaced[own] = twin_id(own, stored[own])
            self._problems.warn(
                reading.place, OTHER_NUMBERING, number, as_mrk(Record.unpack(stored[own])).encode()
            )
            return own
        self._problems.warn(reading.place, SAME_NUMBER, number)
        if self._displaced.pop(own, None) != twin_id(own, packed):
            return twin_id(own, packed)
        # This is the record that had the id before the load, so the newcomer makes way.
        newcomer = twin_id(own, stored[own])
        self.remove(newcomer)
        self._db.execute("INSERT OR IGNORE INTO touched VALUES (?, NULL, NULL, NULL)", (newcomer,))
        self._db.execute("UPDATE record SET id = ? WHERE id = ?", (newcomer, own))
        return own

    def _delete_as_told(self, reading: Reading, found: int | None, source: str) -> None:
        """A deletion is often a stub without the 003."""
        if found is None and reading.control_number and not reading.agency:
            sql = "SELECT id FROM record WHERE number = ? AND source = ? AND kind = ?"
            matches = column(
                self._db, sql, reading.control_number, source, RecordKind.of(reading.packed).value
            )
            found = matches[0] if len(matches) == 1 else None
        if found is None:
            self._problems.warn(reading.place, NOTHING_TO_DELETE, f"001 {reading.control_number}")
        else:
            self.remove(found)

    def _take_deletion(self, deletion: Deletion, source: str) -> None:
        found = column(
            self._db, "SELECT id FROM record WHERE oai = ? AND source = ?", deletion.identifier, source
        )
        if not found:
            number = number_in_oai_identifier(deletion.identifier)
            sql = (
                "SELECT id FROM record WHERE number = ? AND source = ? AND kind = 'bibliographic'"
                " AND oai IS NULL"
            )
            found = found if len(found := column(self._db, sql, number, source)) == 1 and number else []
        for each in found:
            self.remove(each)
        if not found:
            self._problems.warn(deletion.place, NOTHING_TO_DELETE, deletion.identifier)

    def remove(self, record: int) -> None:
        db = self._db
        db.execute(
            "INSERT OR IGNORE INTO touched SELECT id, digest, NULL, NULL FROM record WHERE id = ?", (record,)
        )
        db.execute(
            "INSERT INTO unshelved SELECT source, parent FROM record WHERE id = ? AND parent IS NOT NULL",
            (record,),
        )
        self._tally.subtract(column(db, "SELECT kind FROM record WHERE id = ?", record))
        db.execute("DELETE FROM record WHERE id = ?", (record,))

    def finish(self) -> None:
        db = self._db
        db.execute(
            "INSERT OR REPLACE INTO retired SELECT id, 0 FROM touched WHERE before"
            " AND id NOT IN (SELECT id FROM record)"
        )
        db.execute("DELETE FROM retired WHERE id IN (SELECT id FROM touched CROSS JOIN record USING (id))")
        counts = [(f"{kind} record", count) for kind, count in self._tally.items() if count]
        db.executemany(
            "INSERT INTO tally VALUES (?1, ?2) ON CONFLICT (name) DO UPDATE SET count = count + ?2", counts
        )

    def place_of(self, record: int) -> Place:
        sql = "SELECT file, position, number, source FROM record LEFT JOIN touched USING (id) WHERE id = ?"
        file, position, number, source = self._db.execute(sql, (record,)).fetchone()
        return Place(file, position, None) if file else Place(f"record {number} of source {source}", 0, None)

    def taken(self) -> Iterator[Taken]:
        """The records that were added or replaced and still stand, in the order of their arrival."""
        for record, kind, number, parent, digest, packed, file, position in self._db.execute(
            "SELECT id, kind, number, parent, digest, marc, file, position"
            " FROM touched CROSS JOIN record USING (id) ORDER BY touched.rowid"
        ):
            yield Taken(record, RecordKind(kind), number, parent, digest, packed, Place(file, position, None))

    def changes(self) -> Changes:
        added, changed, deleted = self._db.execute(
            "SELECT total(before IS NULL AND digest IS NOT NULL), total(before != digest),"
            " total(before IS NOT NULL AND digest IS NULL) FROM touched LEFT JOIN record USING (id)"
        ).fetchone()
        return Changes(
            int(added), int(changed), max(self.read - int(added + changed + deleted), 0), int(deleted)
        )


def _number(reading: Reading, source: str) -> tuple[str, ...]:
    return reading.control_number, source, str(RecordKind.of(reading.packed)), reading.agency


def read_ahead(events: Iterable[Event]) -> Iterator[Event]:
    """Reading a few and then storing them is quicker than changing tasks at every record."""
    events = iter(events)
    while few := [*islice(events, 25)]:
        yield from few


def _text(name: str) -> str:
    """A file name may hold bytes that are no text."""
    return name.encode(errors="replace").decode()
