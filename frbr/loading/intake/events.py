"""What each event of a file or a harvest does to the stored records."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from frbr.describe.description import RecordKind
from frbr.describe.tables.systems import Systems
from frbr.loading.head_start import Pending
from frbr.loading.intake.deletions import (
    NOTHING_TO_DELETE,
    Meant,
    meant_by_header,
    meant_by_stub,
    with_one_number,
)
from frbr.loading.intake.identity import (
    as_kept,
    plainly_different,
    record_id,
    stored_text,
    twin_id,
    unused_id,
)
from frbr.loading.intake.numbering import Looks, Numbering
from frbr.loading.intake.survey import survey
from frbr.loading.intake.table import Changes, RecordTable
from frbr.loading.problems import Problems
from frbr.marc import Deletion, Event, Notice, Place, Reading, Rejection
from frbr.store.ledger import scalar
from frbr.store.rows import content_digest

SAME_NUMBER = "a different record in the same file has its 001, so both are kept"
OTHER_NUMBERING = (
    "replaced a plainly different record; if these are another library's, load them with --source NAME"
)


class Intake:
    """An event bears only on records with its 001, own number or OAI identifier. `convert` relies on that."""

    def __init__(
        self,
        db: sqlite3.Connection,
        problems: Problems,
        systems: Callable[[], Systems],
        on_stored: Callable[[Pending], None] | None = None,
    ) -> None:
        """`systems` is not called until it is needed, since a change may begin by altering the settings."""
        self._db, self._problems, self._systems, self._on_stored = db, problems, systems, on_stored
        self.records = RecordTable(db)
        self.read = 0
        self._displaced: dict[int, int] = {}
        self._numberings: dict[str, Numbering] = {}

    def note_what_is_seen(self) -> None:
        """For a full load, in the table `seen`."""
        self._db.execute("CREATE TEMP TABLE seen (id INTEGER PRIMARY KEY)")

    def take(self, events: Iterable[Event], source: str, *, harvested: bool = False) -> None:
        """The events of one file. In a harvest, an OAI identifier says which record is which."""
        systems = self._systems()
        if source not in self._numberings:
            survey(self._db, self.records, self._problems, systems)
            self._numberings[source] = Numbering(self._db, self._problems, systems, source)
        seen: set[int] = set()
        for event in events:
            match event:
                case Reading():
                    self.read += 1
                    for fault in event.faults:
                        self._problems.warn(event.place, fault.kind, fault.detail)
                    self._take_record(event, source, seen, harvested)
                case Deletion():
                    self.read += 1
                    meant = meant_by_header(self._db, systems, event.identifier, source)
                    # A repository tells of every record that it has ever deleted, and dates overlap.
                    if not (harvested and meant == Meant((), NOTHING_TO_DELETE, event.identifier)):
                        self._delete(meant, event.place)
                case Rejection():
                    self._problems.reject(event)
                case Notice():
                    self._problems.warn(event.place, event.fault.kind, event.fault.detail)
        if scalar(self._db, "SELECT 1 FROM sqlite_temp_master WHERE name = 'seen'"):
            self._db.executemany("INSERT OR IGNORE INTO seen VALUES (?)", zip(seen))

    def _take_record(self, reading: Reading, source: str, seen: set[int], harvested: bool) -> None:
        packed, numbering = reading.packed, self._numberings[source]
        kind, system = RecordKind.of(packed), numbering.system
        digest = content_digest(packed)
        withdraws = packed[5] == "d" or (kind is RecordKind.AUTHORITY and packed[5] in "sx")
        own, record = numbering.own(reading, kind), None
        if system and own and not (record := numbering.by_number(reading, kind, own, seen)):
            own = None
        if not record and harvested and reading.oai_identifier:
            record = numbering.by_identifier(reading, kind)
        is_by_001 = not record
        if not record:
            digests = self._digests(reading, source)
            if withdraws and len(rivals := self._rivals(reading, digests, digest)) > 1:
                self._delete(with_one_number(reading, rivals), reading.place)
                return
            record = self._by_001(reading, source, digests, digest, seen)
        seen.add(record)
        stored = self._db.execute("SELECT digest, oai, own FROM record WHERE id = ?", (record,)).fetchone()
        before, *names = stored or (None,)
        if withdraws:
            unknown = Meant((), NOTHING_TO_DELETE, own or reading.oai_identifier)
            otherwise = meant_by_stub(self._db, reading, source) if is_by_001 else unknown
            self._delete(Meant((record,)) if stored else otherwise, reading.place)
        elif before != digest:
            suppressed = bool(system and system.suppresses(packed))
            self.records.put(record, reading, source, (before, digest), own, suppressed)
            if self._on_stored and not suppressed:
                self._on_stored((record, digest, source, packed))
        elif names != (now := [reading.oai_identifier or names[0], own]):
            self._db.execute("UPDATE record SET oai = ?, own = ? WHERE id = ?", (*now, record))

    def _digests(self, reading: Reading, source: str) -> dict[int, int]:
        """Of the stored records with its 001."""
        sql = "SELECT id, digest FROM record WHERE (number, source, kind, agency) = (?, ?, ?, ?) LIMIT 50"
        names = reading.control_number, source, RecordKind.of(reading.packed).value, reading.agency
        return dict(self._db.execute(sql, names)) if reading.control_number else {}

    def _rivals(self, reading: Reading, digests: dict[int, int], digest: int) -> list[int]:
        """The records that a deletion could equally mean."""
        if len(digests) < 2 or digest in digests.values():
            return []
        return [
            each for each in digests if not plainly_different(stored_text(self._db, each), reading.packed)
        ]

    def _by_001(
        self, reading: Reading, source: str, digests: dict[int, int], digest: int, seen: set[int]
    ) -> int:
        """The stored record that this is a version of, or a new id if it must stand beside them."""
        first, packed = record_id(reading, source), reading.packed
        if not reading.control_number or digests.get(first) == digest:
            return first
        stored = {each: stored_text(self._db, each) for each in digests}
        if versions := [each for each, other in stored.items() if not plainly_different(other, packed)]:
            return min(versions, key=lambda each: (stored[each] != packed, each != first, each))
        if first not in stored:
            return unused_id(self._db, first)  # a record keeps its id when its 001 changes
        if packed[5] == "d":
            return first
        number = f"001 {reading.control_number}"
        is_numbered = self._numberings[source].system and scalar(
            self._db, "SELECT own FROM record WHERE id = ?", first
        )
        if first not in seen and not is_numbered:
            self._displaced[first] = twin_id(first, stored[first])
            self._problems.warn(reading.place, OTHER_NUMBERING, number, as_kept(stored[first]))
            return first
        self._problems.warn(reading.place, SAME_NUMBER, number)
        if self._displaced.pop(first, None) != twin_id(first, packed):
            return twin_id(first, packed)
        # This is the record that had the id before the load, so the newcomer makes way.
        self.records.renumber(first, newcomer := twin_id(first, stored[first]))
        seen.add(newcomer)
        return first

    def _delete(self, meant: Meant, place: Place) -> None:
        for record in meant.records:
            self.records.remove(record)
        if meant.warning:
            self._problems.warn(place, meant.warning, meant.detail)

    def looks(self) -> dict[str, Looks]:
        return {source: each.looks for source, each in self._numberings.items()}

    def changes(self) -> Changes:
        return self.records.changes(self.read)

    def finish(self) -> None:
        survey(self._db, self.records, self._problems, self._systems())
        self.records.finish()


def read_ahead(events: Iterable[Event]) -> Iterator[Event]:
    """Reading a few and then storing them is quicker than changing tasks at every record."""
    events = iter(events)
    while few := [*islice(events, 25)]:
        yield from few
