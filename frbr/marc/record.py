"""A decoded MARC record, and the packed text in which it is stored and passed between processes.

Packed text is the leader, then each field as its tag and content, all joined by field terminators.
It has no directory, so it has no length limit and unpacks with two splits.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from sys import intern

import msgspec

FIELD_END = "\x1e"
SUBFIELD_START = "\x1f"
_SUBFIELD = re.compile("\x1f([^\x1f])([^\x1f]*)")
_MOST_REMEMBERED = 16384
# Fields that are not worth remembering: a record's own numbers, titles and addresses.
SELDOM_REPEATED = frozenset(
    {"001", "005", "008", "010", "020", "035", "086", "245", "505", "520", "776", "856"}
)


class Field(msgspec.Struct, frozen=True, gc=False, cache_hash=True):
    """A control field has `data`; any other has two `indicators` and (code, value) `subfields`."""

    tag: str
    indicators: str = ""
    subfields: tuple[tuple[str, str], ...] = ()
    data: str = ""

    @property
    def is_control(self) -> bool:
        return not self.indicators

    def first(self, code: str) -> str:
        for found, value in self.subfields:
            if found == code:
                return value
        return ""

    def values(self, codes: Container[str]) -> list[str]:
        found = []
        for code, value in self.subfields:  # for so few, quicker than a comprehension
            if code in codes:
                found.append(value)
        return found

    def text(self, codes: Container[str]) -> str:
        text = ""
        for code, value in self.subfields:
            if code in codes:
                text = f"{text} {value.strip()}" if text else value.strip()
        return text.strip()

    def pack(self) -> str:
        if self.is_control:
            return self.tag + self.data
        return self.tag + self.indicators + "".join([SUBFIELD_START + c + v for c, v in self.subfields])


class Record:
    """The leader has 24 characters, every tag three and every subfield code one."""

    __slots__ = ("by_tag", "fields", "leader")

    def __init__(self, leader: str, fields: Iterable[Field]) -> None:
        self.leader = leader
        self.fields = tuple(fields)
        by_tag: dict[str, list[Field]] = {}
        for field in self.fields:
            if (tag := field.tag) in by_tag:
                by_tag[tag].append(field)
            else:
                by_tag[tag] = [field]
        self.by_tag = by_tag

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and (self.leader, self.fields) == (other.leader, other.fields)

    def __repr__(self) -> str:
        return f"Record.unpack({self.pack()!r})"

    def all(self, *tags: str) -> list[Field]:
        """The fields with these tags, tag by tag."""
        by_tag = self.by_tag
        found: list[Field] = []
        for tag in tags:
            if tag in by_tag:
                found += by_tag[tag]
        return found

    def first(self, *tags: str) -> Field | None:
        for tag in tags:
            if tag in self.by_tag:
                return self.by_tag[tag][0]
        return None

    def control(self, tag: str) -> str:
        return self.by_tag[tag][0].data if tag in self.by_tag else ""

    def pack(self) -> str:
        return FIELD_END.join([self.leader, *[field.pack() for field in self.fields]])

    @classmethod
    def unpack(cls, packed: str) -> Record:
        leader, *texts = packed.split(FIELD_END)
        return cls(leader, map(_unpack_field, texts))


class _UnpackedFields(dict[str, Field]):
    """By their packed text, because more than half of a library's fields repeat in record after record."""

    def __missing__(self, text: str) -> Field:
        tag, start = intern(text[:3]), text.find(SUBFIELD_START)
        if start < 0:
            field = Field(tag, "", (), text[3:])
        else:
            field = Field(tag, text[3:start], tuple(_SUBFIELD.findall(text, start)))
        if tag not in SELDOM_REPEATED:
            if len(self) >= _MOST_REMEMBERED:
                self.clear()
            self[text] = field
        return field


_unpack_field = _UnpackedFields().__getitem__
