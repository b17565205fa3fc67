"""The table of elements (mapping/elements.toml) and its notation for choosing fields."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from frbr.describe.headings import HeadingKind
from frbr.describe.statements import Slot
from frbr.errors import MappingError
from frbr.tables import Table, Tables

TERM = re.compile(r"(cat|frbr|dcterms|skos|rdfs|owl|relator):[A-Za-z][A-Za-z0-9]*")
_SELECTOR = re.compile(r"(\d{3})(?:\|([\d*#])([\d*#])\|)?([a-z0-9]+)")
_DEGRESSIVE = {
    "work": Slot.DOWN_FROM_WORK,
    "expression": Slot.DOWN_FROM_EXPRESSION,
    "title": Slot.DOWN_FROM_TITLE,
}


class Element(Table, frozen=True):
    label: str
    yee: str
    level: Literal["work", "expression", "title", "manifestation", "item"]
    degressive: bool = False
    marc: tuple[str, ...] = ()
    each: bool = False
    heading: Literal["subject", "genre", "class", "term"] | None = None
    derived: str = ""
    shown: bool = True

    @property
    def slot(self) -> Slot:
        gathered = Slot[self.level.upper()]
        return _DEGRESSIVE.get(self.level, gathered) if self.degressive else gathered


class ElementsTable(Table, frozen=True):
    elements: dict[str, Element]
    absent: dict[str, str]


@dataclass(frozen=True, slots=True)
class Selector:
    term: str
    indicators: str  # "" for any
    codes: frozenset[str]
    each: bool
    heading: HeadingKind | None

    def accepts(self, indicators: str) -> bool:
        return self.indicators[0] in ("*", indicators[:1]) and self.indicators[1] in ("*", indicators[1:])


class Elements:
    def __init__(self, tables: Tables) -> None:
        table = tables.read("elements.toml", ElementsTable)
        self.by_term = table.elements
        self.absent = table.absent
        self.slots = {term: element.slot for term, element in table.elements.items()}
        self.selectors: dict[str, list[Selector]] = {}
        for term, element in table.elements.items():
            if not TERM.fullmatch(term):
                raise MappingError(f"elements.toml: key elements.{term}: not a term with a known prefix")
            for notation in element.marc:
                self._add(term, element, notation)

    def _add(self, term: str, element: Element, notation: str) -> None:
        found = _SELECTOR.fullmatch(notation)
        if not found:
            raise MappingError(
                f"elements.toml: key elements.{term}.marc: {notation!r} is not like 245abnp or 264|*1|a"
            )
        tag, first, second, codes = found.groups("")
        heading = HeadingKind(element.heading) if element.heading else None
        selector = Selector(term, (first + second).replace("#", " "), frozenset(codes), element.each, heading)
        self.selectors.setdefault(tag, []).append(selector)
