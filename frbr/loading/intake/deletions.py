"""Which stored records a deletion means. One that could mean two removes neither."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass

from frbr.describe.description import RecordKind
from frbr.describe.tables.systems import Systems
from frbr.ids import spell
from frbr.loading.intake.identity import number_in_oai_identifier, stored_text
from frbr.loading.intake.numbering import identifier_key
from frbr.marc import Reading
from frbr.store.ledger import column, scalar

NOTHING_TO_DELETE = "a deletion names no record in the catalog"
AMBIGUOUS_DELETION = "a deletion could mean more than one record, so none was removed"


@dataclass(frozen=True)
class Meant:
    """The records to remove, or else a warning."""

    records: tuple[int, ...] = ()
    warning: str = ""
    detail: str = ""


def meant_by_header(db: sqlite3.Connection, systems: Systems, identifier: str, source: str) -> Meant:
    """By an OAI-PMH deletion. Records that came from a file have no identifier, but it ends in a number."""
    rows = db.execute("SELECT id, kind FROM record WHERE oai = ? AND source = ?", (identifier, source))
    if kinds := dict(rows.fetchall()):
        is_clear = len(set(kinds.values())) == 1
        return Meant(tuple(kinds)) if is_clear else _several(identifier, "have that identifier", [*kinds])
    if not (number := number_in_oai_identifier(identifier)):
        return Meant((), NOTHING_TO_DELETE, identifier)
    bibliographic = "source = ? AND kind = 'bibliographic'"
    by_own = column(db, f"SELECT id FROM record WHERE own = ? AND {bibliographic}", number, source)
    if source in systems.by_source:
        return Meant(tuple(by_own)) if by_own else Meant((), NOTHING_TO_DELETE, identifier)
    if scalar(
        db, "SELECT 1 FROM former_record WHERE key = ?", identifier_key(source, "bibliographic", identifier)
    ):
        return Meant((), NOTHING_TO_DELETE, identifier)  # it has been carried out before
    sql = f"SELECT id FROM record WHERE number = ? AND {bibliographic} AND oai IS NULL"
    by_001 = column(db, sql, number, source)
    if len(by_001) > 1:
        return _several(identifier, f"have the 001 {number}", by_001)
    others = [each for each in by_own if each not in by_001]
    for other in others:
        if system := systems.apparent(stored_text(db, other)):
            where = f"{number} is the {system.spot} of record/{spell(other)}"
            hint = f"`--system {system.name}` would remove that one"
            if not by_001:
                return Meant((), NOTHING_TO_DELETE, f"{identifier}: {where}, and {hint}")
            both = f"{where} and the 001 of record/{spell(by_001[0])}"
            return Meant((), AMBIGUOUS_DELETION, f"{identifier}: {both}; give `--system {system.name}`")
    if not by_001:
        return Meant((), NOTHING_TO_DELETE, identifier)
    system = systems.apparent(text := stored_text(db, by_001[0]))
    if system and system.could_number(number) and (own := system.number(text)) not in (None, number):
        why = f"{number} is the 001 of record/{spell(by_001[0])}, but its {system.spot} is {own}"
        return Meant((), AMBIGUOUS_DELETION, f"{identifier}: {why}; give `--system {system.name}`")
    return Meant(tuple(by_001))


def meant_by_stub(db: sqlite3.Connection, reading: Reading, source: str) -> Meant:
    """By a record marked as deleted that matches none. It often lacks the 003."""
    named = f"001 {reading.control_number}"
    found = []
    if reading.control_number and not reading.agency:
        sql = "SELECT id FROM record WHERE number = ? AND source = ? AND kind = ?"
        found = column(db, sql, reading.control_number, source, RecordKind.of(reading.packed).value)
    if len(found) > 1:
        return with_one_number(reading, found)
    return Meant(tuple(found)) if found else Meant((), NOTHING_TO_DELETE, named)


def with_one_number(reading: Reading, records: list[int]) -> Meant:
    return _several(f"001 {reading.control_number}", "have that 001", records)


def _several(named: str, what: str, records: list[int]) -> Meant:
    addresses = ", ".join(f"record/{spell(each)}" for each in sorted(records)[:5])
    return Meant((), AMBIGUOUS_DELETION, f"{named}: {addresses} {what}; `frbr remove` takes the right one")
