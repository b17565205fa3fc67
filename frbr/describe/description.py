"""One record to one typed Description."""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from itertools import compress
from typing import NamedTuple

from msgspec.structs import replace

from frbr.dates import Content
from frbr.describe.authority import describe_authority
from frbr.describe.bibliographic import describe_bibliographic
from frbr.describe.claims import Claim
from frbr.describe.copied_elements import copy_elements
from frbr.describe.dates.authorship import is_of_one_hand
from frbr.describe.dates.of_record import RecordDates, authority_dates, dates_of
from frbr.describe.draft import Draft
from frbr.describe.editions.items import Item, held_record, items_of
from frbr.describe.editions.links import describe_links
from frbr.describe.headings import Heading
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Slotted, Value
from frbr.describe.tables.codes import ItemField
from frbr.ids import spell
from frbr.marc.record import Field, Record


class RecordKind(StrEnum):
    BIBLIOGRAPHIC = "bibliographic"
    AUTHORITY = "authority"
    HOLDINGS = "holdings"

    @classmethod
    def of(cls, leader: str) -> RecordKind:
        return (
            cls.AUTHORITY if leader[6] == "z" else cls.HOLDINGS if leader[6] in "uvxy" else cls.BIBLIOGRAPHIC
        )


class Doubt(StrEnum):
    """What describing can warn of."""

    UNREADABLE_DATE = "a date could not be read and is kept as text"
    ONLY_OUTLINED = "a fault in frbr left only the title described; please report it with the record"
    NO_TITLE = "no title (245 $a)"
    UNUSED_AUTHORITY = "an authority record is stored, but has no heading of a kind that is used"
    UNLINKED_HOLDINGS = "a holdings record is stored, but has no 004 to name its bibliographic record"


class Description(Value, frozen=True):
    """What the graph will say for one record."""

    record: int
    number: str  # the 001
    source: str
    content: Content
    statements: Slotted
    dates: RecordDates
    items: tuple[Item, ...]
    cataloguing_language: str = ""  # 040 $b, of a record with a summary
    of_one_hand: bool = False  # the work is as its sole creator left it


class Described(Value, frozen=True):
    description: Description
    claims: tuple[Claim, ...]
    headings: tuple[Heading, ...]
    doubts: tuple[tuple[Doubt, str], ...]


class Received(NamedTuple):
    record: Record
    id: int
    source: str


def describe_or_outline(records: Sequence[Received], rules: Rules) -> list[Described]:
    """One record that trips a rule must not stop a night's load. It is stored whole, and warned of."""
    try:
        return describe_together(records, rules)
    except Exception as error:
        if len(records) > 1:
            return [each for one in records for each in describe_or_outline([one], rules)]
        record, record_id, source = records[0]
        title = [Field("245", "00", (("a", field.first("a")),)) for field in record.all("245")[:1]]
        outline = describe(
            Record(record.leader, [*record.all("001", "004"), *title]), record_id, source, rules
        )
        return [replace(outline, doubts=((Doubt.ONLY_OUTLINED, repr(error)),))]


def describe(record: Record, record_id: int, source: str, rules: Rules) -> Described:
    return describe_together([Received(record, record_id, source)], rules)[0]


def describe_together(records: Sequence[Received], rules: Rules) -> list[Described]:
    """No record bears on another. A few dozen together are merely quicker than one at a time."""
    systems, without_private = rules.systems.by_source, rules.privacy.without_private
    drafts = [
        Draft(without_private(record, systems.get(source)), record_id, source, rules)
        for record, record_id, source in records
    ]
    kinds = [RecordKind.of(each.record.leader) for each in records]
    dates = [*map(_dates, drafts, kinds)]
    bibliographic = [kind is RecordKind.BIBLIOGRAPHIC for kind in kinds]
    describe_bibliographic([*compress(drafts, bibliographic)], [*compress(dates, bibliographic)])
    return [*map(_finish, drafts, kinds, dates)]


def _dates(draft: Draft, kind: RecordKind) -> RecordDates:
    if kind is RecordKind.BIBLIOGRAPHIC:
        return dates_of(draft.record, spell(draft.record_id), draft.content, draft.rules.dates)
    if kind is RecordKind.AUTHORITY:
        return authority_dates(draft.record, spell(draft.record_id), draft.rules.dates)
    return RecordDates()


def _item_fields(draft: Draft, kind: RecordKind) -> dict[str, ItemField]:
    system = draft.rules.systems.by_source.get(draft.source)
    if system and kind is RecordKind.BIBLIOGRAPHIC:
        return draft.rules.item_fields | system.items
    return draft.rules.item_fields


def _finish(draft: Draft, kind: RecordKind, dates: RecordDates) -> Described:
    record, record_id = draft.record, draft.record_id
    doubts = []
    if kind is RecordKind.BIBLIOGRAPHIC:
        if not draft.claims[record_id].title_proper.key:
            doubts.append((Doubt.NO_TITLE, ""))
    elif kind is RecordKind.AUTHORITY:
        if cause := describe_authority(draft, dates):
            doubts.append((Doubt.UNUSED_AUTHORITY, cause))
    else:
        copy_elements(draft, record.all("541", "561", "562", "563", "583", "585"))
        describe_links(draft)
        if not held_record(record):
            doubts.append((Doubt.UNLINKED_HOLDINGS, ""))
    for text in dates.unreadable:
        doubts.append((Doubt.UNREADABLE_DATE, text))
    statements = draft.statements()
    is_authority = kind is RecordKind.AUTHORITY
    items = (
        () if is_authority else items_of(record, record_id, _item_fields(draft, kind), statements[Slot.ITEM])
    )
    agency = record.first("040") if "520" in record.by_tag else None
    language = draft.rules.languages.current(agency.first("b").strip().lower()) if agency else ""
    description = Description(
        record_id,
        record.control("001").strip(),
        draft.source,
        draft.content,
        statements,
        dates,
        items,
        language,
        kind is RecordKind.BIBLIOGRAPHIC and is_of_one_hand(draft, dates),
    )
    return Described(description, tuple(draft.claims.values()), tuple(draft.headings.values()), tuple(doubts))
