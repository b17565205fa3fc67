"""Library systems (mapping/systems.toml): a record's own number, its suppression and its items."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from frbr.describe.tables.codes import ItemField
from frbr.errors import MappingError
from frbr.marc.record import FIELD_END, SUBFIELD_START, Field
from frbr.tables import Table, Tables

_SPOT = re.compile(r"([0-9A-Za-z]{3})(?:\|([\w*#]{2})\|)?([!-~]?)")


class SystemRow(Table, frozen=True):
    number: str = "001"
    number_form: str = ".+"
    looks_like: str = ""
    suppressed: dict[str, tuple[str, ...]] = {}  # noqa: RUF012 - a struct copies its defaults
    suppressed_fields: dict[str, tuple[str, ...]] = {}  # noqa: RUF012
    item_fields: tuple[str, ...] = ()
    items: dict[str, ItemField] = {}  # noqa: RUF012
    opac: str = ""
    opac_needs: tuple[str, ...] = ()
    oai: str = ""
    prefixes: tuple[str, ...] = ()
    patience: int = 120
    repeatable_tokens: bool = True
    caution: str = ""
    harvest_caution: str = ""


class _SystemsTable(Table, frozen=True):
    systems: dict[str, SystemRow]


@dataclass(frozen=True, slots=True)
class Spot:
    """A place in a record: a field, or one of its subfields."""

    tag: str
    indicators: str  # "" for any
    code: str

    @classmethod
    def parse(cls, notation: str, where: str) -> Spot:
        if not (found := _SPOT.fullmatch(notation)):
            raise MappingError(f"{where}: {notation!r} is not like 001, 999c or 999|ff|i")
        tag, indicators, code = found.groups("")
        return cls(tag, indicators.replace("#", " "), code)

    def __str__(self) -> str:
        return f"{self.tag} ${self.code}" if self.code else self.tag

    def accepts(self, indicators: str) -> bool:
        return all(wanted in ("*", given) for wanted, given in zip(self.indicators, indicators, strict=False))

    def values_in(self, packed: str) -> Iterator[str]:
        """From packed text, since intake does not unpack a record."""
        for content in _contents(packed, self.tag):
            head, *subfields = content.split(SUBFIELD_START)
            if not self.code:
                yield head.strip()
            elif self.accepts(head):
                yield from (each[1:].strip() for each in subfields if each[0] == self.code)


def _contents(packed: str, tag: str) -> Iterator[str]:
    opening, at = FIELD_END + tag, 0
    while (at := packed.find(opening, at) + 1) > 0:
        end = packed.find(FIELD_END, at)
        yield packed[at + 3 : end if end > 0 else None]


class System:
    def __init__(self, name: str, row: SystemRow, known_items: Mapping[str, ItemField]) -> None:
        self.name, self.row = name, row
        where = f"systems.toml: key systems.{name}"
        self.spot = Spot.parse(row.number, f"{where}.number")
        self._form = _pattern(row.number_form, f"{where}.number_form")
        self._sign = _pattern(row.looks_like, f"{where}.looks_like")
        self._record_marks = _marks(row.suppressed, f"{where}.suppressed")
        self._field_marks = _marks(row.suppressed_fields, f"{where}.suppressed_fields")
        self.marked_tags = frozenset(spot.tag for spot in self._field_marks)
        if missing := [tag for tag in row.item_fields if tag not in known_items]:
            raise MappingError(f"{where}.item_fields: items.toml has no fields.{missing[0]}")
        self.items = {tag: known_items[tag] for tag in row.item_fields} | row.items

    def number(self, packed: str) -> str | None:
        return next(filter(self.could_number, self.spot.values_in(packed)), None)

    def could_number(self, text: str) -> bool:
        return bool(text and self._form.fullmatch(text))

    def short(self, number: str) -> str:
        """As in a link: Sierra's has neither its full stop nor its check digit."""
        found = self._form.fullmatch(number)
        return (found[1] or number) if found and self._form.groups else number

    def recognises(self, packed: str) -> bool:
        tag = self.row.looks_like[:3]
        if FIELD_END + tag not in packed or not tag:
            return False
        texts = (each[max(each.find(SUBFIELD_START), 0) :] for each in _contents(packed, tag))
        return any(self._sign.fullmatch(f"{tag} {text.replace(SUBFIELD_START, '$')}") for text in texts)

    def suppresses(self, packed: str) -> bool:
        marks = self._record_marks.items()
        return any(value.casefold() in values for spot, values in marks for value in spot.values_in(packed))

    def suppresses_field(self, field: Field) -> bool:
        return any(
            value.strip().casefold() in values
            for spot, values in self._field_marks.items()
            if spot.tag == field.tag and spot.accepts(field.indicators)
            for value in field.values(spot.code)
        )


def _pattern(text: str, where: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise MappingError(f"{where}: not a regular expression: {error}") from None


def _marks(given: Mapping[str, tuple[str, ...]], where: str) -> dict[Spot, frozenset[str]]:
    return {Spot.parse(key, where): frozenset(map(str.casefold, values)) for key, values in given.items()}


class Systems:
    """`given` has the name of each source's system."""

    def __init__(
        self, tables: Tables, given: Mapping[str, str], known_items: Mapping[str, ItemField]
    ) -> None:
        rows = tables.read("systems.toml", _SystemsTable).systems
        self.by_name = {name: System(name, row, known_items) for name, row in rows.items()}
        for name in given.values():
            if name not in rows:
                raise MappingError(f"there is no system {name!r}; choose from {', '.join(rows)}")
        self.by_source = {source: self.by_name[name] for source, name in given.items()}

    def apparent(self, packed: str) -> System | None:
        """The system that a record looks to be from. The table's order decides between several."""
        for system in self.by_name.values():
            if system.recognises(packed):
                return system
        return None
