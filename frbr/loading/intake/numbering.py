"""Knowing a record by its own number in its system, or by its OAI identifier, rather than by its 001."""

from __future__ import annotations

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field

from frbr.describe.description import RecordKind
from frbr.describe.tables.systems import Systems
from frbr.ids import digest
from frbr.loading.intake.identity import (
    content_key,
    control_number_key,
    number_in_oai_identifier,
    plainly_different,
    record_id,
    stored_text,
    unused_id,
)
from frbr.loading.problems import Problems
from frbr.marc import Reading
from frbr.store.ledger import column, scalar

SAME_OWN_NUMBER = "a different record has its number in the system, so both are kept"
NO_OWN_NUMBER = "a record lacks its number in the system, and is known by its 001 or its content"


def number_key(source: str, kind: str, own: str) -> int:
    """Also the id of a record that first arrives with its system known."""
    return digest("record", source, kind, "own number", own)


def identifier_key(source: str, kind: str, identifier: str) -> int:
    return digest("record", source, kind, "OAI identifier", identifier)


def known_otherwise(db: sqlite3.Connection, ids: Collection[int]) -> dict[int, int]:
    """For each id, the one record that would have it if it had first come with, or without, its system."""
    found = defaultdict(list)
    for record, source, kind, agency, number, own in db.execute(
        "SELECT id, source, kind, agency, number, own FROM record WHERE own IS NOT NULL"
    ):
        if number:
            without = control_number_key(source, kind, agency, number)
        else:
            without = content_key(source, stored_text(db, record))
        for key in (without, number_key(source, kind, own)):
            if key in ids:
                found[key].append(record)
    return {key: records[0] for key, records in found.items() if len(records) == 1}


def own_number(systems: Systems, source: str, packed: str) -> str | None:
    """In the source's system, or else in the one that the record looks to be from."""
    system = systems.by_source.get(source) or systems.apparent(packed)
    return system.number(packed) if system else None


def are_two(number: str, packed: str, other_number: str, other: str) -> bool:
    """Whether records with one number in the system are two all the same, as when it is not their system."""
    return bool(number and other_number) and number != other_number and plainly_different(packed, other)


@dataclass
class Looks:
    """How many records of a source that has no system look to be from each, and suppressed there."""

    bibliographic: int = 0
    like: Counter[str] = field(default_factory=Counter)
    suppressed: Counter[str] = field(default_factory=Counter)

    def __add__(self, other: Looks) -> Looks:
        total = self.bibliographic + other.bibliographic
        return Looks(total, self.like + other.like, self.suppressed + other.suppressed)

    def advice(self, source: str) -> list[str]:
        found = []
        for name, count in sorted(self.like.items()):
            exposed = self.suppressed[name]
            if 2 * count > self.bibliographic or exposed:
                found.append(
                    f"Records of the source {source} look like {name.capitalize()}'s. With `--system {name}`"
                    " they are known by their own numbers, and their items and suppression are read."
                    + (
                        f" Until then, those marked as suppressed ({exposed:,}) are public."
                        if exposed
                        else ""
                    )
                )
        return found


class Numbering:
    """Of one source, through one change."""

    def __init__(self, db: sqlite3.Connection, problems: Problems, systems: Systems, source: str) -> None:
        self._db, self._problems, self._systems, self._source = db, problems, systems, source
        self.system = systems.by_source.get(source)
        self.looks = Looks()

    def own(self, reading: Reading, kind: RecordKind) -> str | None:
        packed, is_bibliographic = reading.packed, kind is RecordKind.BIBLIOGRAPHIC
        self.looks.bibliographic += is_bibliographic
        if self.system:
            own = self.system.number(packed)
            if not own and is_bibliographic and packed[5] != "d":
                self._problems.warn(
                    reading.place, NO_OWN_NUMBER, f"{self.system.name} has {self.system.spot}"
                )
            return own
        if not (apparent := self._systems.apparent(packed)):
            return None
        self.looks.like[apparent.name] += is_bibliographic
        self.looks.suppressed[apparent.name] += apparent.suppresses(packed)
        return apparent.number(packed)

    def by_number(self, reading: Reading, kind: RecordKind, own: str, seen: set[int]) -> int | None:
        """The id that the record has or gets. None if another in the same file has its number."""
        sql = "SELECT id, number, oai FROM record WHERE own = ? AND source = ? AND kind = ?"
        if not (row := self._db.execute(sql, (own, self._source, kind.value)).fetchone()):
            key = number_key(self._source, kind, own)
            earlier = self._version(reading, "own IS NULL") if reading.control_number else None
            return earlier or unused_id(self._db, self._former(key) or key)
        found, number, identifier = row
        if reading.control_number not in ("", number) and self._version(reading, "own IS NULL"):
            self._problems.warn(reading.place, SAME_OWN_NUMBER, own)  # and they have been told apart before
            return None
        if (
            found in seen
            and not (identifier and identifier == reading.oai_identifier)
            and are_two(number, stored_text(self._db, found), reading.control_number, reading.packed)
        ):
            self._problems.warn(reading.place, SAME_OWN_NUMBER, own)
            return None
        return int(found)

    def by_identifier(self, reading: Reading, kind: RecordKind) -> int:
        """For a harvest, which may follow a load of the same records from a file."""
        db, identifier = self._db, reading.oai_identifier
        sql = "SELECT id FROM record WHERE oai = ? AND source = ? AND kind = ?"
        if found := scalar(db, sql, identifier, self._source, kind.value):
            return int(found)
        first = record_id(reading, self._source)
        if reading.control_number:
            # A repository may be renamed, and its identifiers then differ in all but their ends.
            ending = number_in_oai_identifier(identifier)
            earlier = self._version(reading, "(oai IS NULL OR substr(oai, -?) IN (?, ?))", ending)
        else:
            earlier = scalar(db, "SELECT id FROM record WHERE id = ? AND oai IS NULL", first)
        return earlier or unused_id(db, self._former(identifier_key(self._source, kind, identifier)) or first)

    def _version(self, reading: Reading, condition: str, ending: str | None = None) -> int | None:
        """Among the stored records with its 001."""
        endings = () if ending is None else (len(ending) + 1, f":{ending}", f"/{ending}")
        found: list[int] = column(
            self._db,
            "SELECT id FROM record INDEXED BY record_number WHERE number = ? AND source = ? AND kind = ?"
            f" AND agency = ? AND {condition} LIMIT 50",
            reading.control_number,
            self._source,
            RecordKind.of(reading.packed).value,
            reading.agency,
            *endings,
        )
        if len(found) == 1 and ending == reading.control_number:
            return found[0]
        texts = {each: stored_text(self._db, each) for each in found}
        versions = [each for each, text in texts.items() if not plainly_different(text, reading.packed)]
        return min(versions, key=lambda each: (texts[each] != reading.packed, each), default=None)

    def _former(self, key: int) -> int | None:
        return int(scalar(self._db, "SELECT id FROM former_record WHERE key = ?", key) or 0) or None
