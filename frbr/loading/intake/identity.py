"""Which stored record an incoming one is."""

from __future__ import annotations

import sqlite3

from frbr.describe.description import RecordKind
from frbr.describe.editions.items import held_record
from frbr.describe.editions.numbers import isbn13, own_numbers
from frbr.ids import digest
from frbr.marc import Reading
from frbr.marc.record import Record
from frbr.marc.write import as_mrk
from frbr.store.ledger import scalar
from frbr.store.rows import record_text
from frbr.text import fold

_HEADINGS = ("100", "110", "111", "130", "147", "148", "150", "151", "155", "162")


def record_id(reading: Reading, source: str) -> int:
    """Systems number their bibliographic, authority and holdings records separately, so the kind counts."""
    if not reading.control_number:
        return content_key(source, reading.packed)
    return control_number_key(source, RecordKind.of(reading.packed), reading.agency, reading.control_number)


def control_number_key(source: str, kind: str, agency: str, number: str) -> int:
    return digest("record", source, kind, agency, number)


def content_key(source: str, packed: str) -> int:
    return digest("record", source, _without_status(packed))


def unused_id(db: sqlite3.Connection, wanted: int) -> int:
    while scalar(db, "SELECT 1 FROM record WHERE id = ?", wanted):
        wanted = digest("again", str(wanted))
    return wanted


def stored_text(db: sqlite3.Connection, record: int) -> str:
    return record_text(scalar(db, "SELECT marc FROM record WHERE id = ?", record))


def as_kept(packed: str) -> bytes:
    """For `frbr problems --show`, when a record gives way to another."""
    return as_mrk(Record.unpack(packed)).encode()


def number_in_oai_identifier(identifier: str) -> str:
    """A first load from a file leaves no OAI identifiers, but they usually end in the 001."""
    return identifier.rpartition(":")[2].rpartition("/")[2]


def _without_status(packed: str) -> str:
    return packed[:5] + packed[6:]


def twin_id(first: int, packed: str) -> int:
    """For a record whose 001 another has in the same file."""
    record = Record.unpack(packed)
    return digest("twin", str(first), " ".join(sorted(_name(record) | _creator(record))))


def _creator(record: Record) -> set[str]:
    fields = record.all("100", "110", "111") if record.leader[6] != "z" else []
    return {word[:4] for field in fields for word in fold(field.first("a").partition(",")[0]).split()}


def _imprint(record: Record) -> list[str]:
    return [fold(field.text("abc")) for field in record.all("260", "264", "300")]


def _name(record: Record) -> set[str]:
    if RecordKind.of(record.leader) is RecordKind.HOLDINGS:
        return {held_record(record), *(field.text("abc") for field in record.all("852"))}
    fields = record.all(*_HEADINGS) if record.leader[6] == "z" else record.all("245")[:1]
    words = {word for field in fields for word in fold(field.text("abnptxz")).split()}
    return {word for word in words if len(word) > 3} or words


def _numbers(record: Record) -> set[str]:
    """Shared numbers, other than those that only repeat the 001."""
    own = record.control("001").strip().lstrip("0")
    found = {
        each
        for each in own_numbers(record, "")
        if each.startswith(("oclc:", "lccn:", "issn:")) and not each.endswith(own)
    }
    return found | {isbn13(field.first("a")) for field in record.all("020")} - {""}


def plainly_different(one: str, other: str) -> bool:
    """Whether two packed records with one 001 describe different things, rather than being versions."""
    old, new = Record.unpack(one), Record.unpack(other)
    if RecordKind.of(one) is RecordKind.HOLDINGS:
        # Where holdings have their record's 001, only the location tells one library's from another's.
        shares_number = held_record(new) == new.control("001").strip()
        return held_record(old) != held_record(new) or (shares_number and _name(old) != _name(new))
    ours, theirs = _name(old), _name(new)
    if not ours or not theirs or _numbers(old) & _numbers(new):
        return False
    creators = _creator(old), _creator(new)
    if all(creators) and creators[0].isdisjoint(creators[1]):
        return not _imprint(old) or _imprint(old) != _imprint(new)
    shared = sum(any(word[:4] == each[:4] for each in theirs) for word in ours)
    if 2 * shared > min(len(ours), len(theirs)):
        return False
    if old.leader[6] == "z":
        references = {
            word for field in new.fields if field.tag[0] in "45" for word in fold(field.text("abtxz")).split()
        }
        return not ours <= references
    # A title can be corrected out of all recognition, but then the rest stays.
    return len(_imprint(old)) + bool(creators[0]) < 2 or _imprint(old) != _imprint(new)
