"""What one record says about dates, and the list in which that is gathered."""

from __future__ import annotations

from enum import StrEnum

import msgspec

from frbr.dates import Content, DateRules, Edtf, Nature, TypedDate
from frbr.marc.record import Record

RECORDED = frozenset({Content.MOVING_IMAGE, Content.PERFORMED_MUSIC, Content.SPOKEN_WORD})


class PeriodKind(StrEnum):
    """The first indicator of 388."""

    UNSPECIFIED = "unspecified"
    CREATION = "creation"  # of the work, or of a compilation's contents
    AGGREGATION = "aggregation"  # of the compilation itself


class Period(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """A named time of creation, such as Renaissance."""

    term: str
    source: str
    uris: tuple[str, ...]
    kind: PeriodKind
    materials: str


class RecordDates(msgspec.Struct, frozen=True, array_like=True, gc=False):
    work: tuple[TypedDate, ...] = ()
    expression: tuple[TypedDate, ...] = ()
    serial_title: tuple[TypedDate, ...] = ()
    manifestation: tuple[TypedDate, ...] = ()
    periods: tuple[Period, ...] = ()
    unreadable: tuple[str, ...] = ()


class Found:
    """The dates found so far in one record, by level."""

    def __init__(self, record: Record, key: str, content: Content, rules: DateRules) -> None:
        self.record, self.key, self.content, self.rules = record, key, content, rules
        self.work: list[TypedDate] = []
        self.expression: list[TypedDate] = []
        self.serial_title: list[TypedDate] = []
        self.manifestation: list[TypedDate] = []
        self.periods: list[Period] = []
        self.unreadable: list[str] = []

    def date(self, value: Edtf | None, nature: Nature, text: str, source: str, part: str = "") -> TypedDate:
        """`source` is a tag and subfield, such as "260 $c". A value of None is reported as unreadable."""
        if value is None:
            self.unreadable.append(f"{source}: {text!r}")
        is_bound = nature is Nature.EARLIEST_PUBLICATION
        return TypedDate(value, nature, text, source[:3], self.key, is_bound, part and part.strip(" :;,"))

    def result(self) -> RecordDates:
        return RecordDates(
            tuple(self.work),
            tuple(self.expression),
            tuple(self.serial_title),
            tuple(self.manifestation),
            tuple(self.periods),
            tuple(self.unreadable),
        )
