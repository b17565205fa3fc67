"""What a reader asks for, and what comes back."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from frbr.dates import Nature
from frbr.errors import QueryError
from frbr.ids import unspell
from frbr.index.terms import EDITION_FACETS, HEADING_FACETS, NUMBERED_IN, DateOf, Facet

MOST_HITS = 1000
_MOST_LIMITS = 30


class Order(StrEnum):
    RELEVANCE = "relevance"
    CREATOR = "creator"
    TITLE = "title"
    EARLIEST = "earliest"
    LATEST = "latest"
    EDITIONS = "editions"
    NUMBER = "number"  # in the series or whole that a limit links to


@dataclass(frozen=True)
class Limit:
    """`value` is that of a FacetValue: a name such as "French", or the id that ends a heading's IRI."""

    facet: Facet
    value: str

    def __post_init__(self) -> None:
        if self.facet not in tuple(Facet):
            raise QueryError(f"There is no facet {self.facet!r}; there are {', '.join(Facet)}.")
        if self.facet in HEADING_FACETS and unspell(self.value) is None:
            raise QueryError(f"A limit by {self.facet} takes the 16 characters that end a heading's address.")


@dataclass(frozen=True)
class DateRange:
    """Years, both included. Without a nature it is the preferred date that must overlap them."""

    start: int | None = None
    end: int | None = None
    of: DateOf = DateOf.WORK
    nature: Nature | None = None

    def __post_init__(self) -> None:
        if self.of not in tuple(DateOf) or self.nature not in (None, *Nature):
            raise QueryError(f"A date is of one of {', '.join(DateOf)}, and has a nature such as creation.")
        if self.start is not None and self.end is not None and self.start > self.end:
            raise QueryError(f"The years run backwards, from {self.start} to {self.end}.")

    @property
    def restricts(self) -> bool:
        return (self.start, self.end, self.nature) != (None, None, None)


@dataclass(frozen=True)
class SearchQuery:
    """Every word must occur, in any order; quotation marks make a phrase. No text finds every work."""

    text: str = ""
    title_page: str = ""  # a name as a statement of responsibility gives it
    limits: tuple[Limit, ...] = ()
    dates: DateRange = DateRange()
    order: Order = Order.RELEVANCE
    offset: int = 0
    size: int = 20

    def __post_init__(self) -> None:
        if self.order not in tuple(Order):
            raise QueryError(f"There is no order {self.order!r}; there are {', '.join(Order)}.")
        if self.offset < 0 or not 0 <= self.size <= MOST_HITS:
            raise QueryError(f"The offset cannot be negative, and the size is from 0 to {MOST_HITS}.")
        if len(self.limits) > _MOST_LIMITS:
            raise QueryError(f"A search takes at most {_MOST_LIMITS} limits.")
        for facet in EDITION_FACETS:
            if len({each.value for each in self.limits if each.facet == facet}) > 1:
                raise QueryError(f"A search takes one {facet} at a time.")

    @property
    def series(self) -> str:
        """The id of the series or whole whose members are sought, or ""."""
        links = [each.value.partition("-") for each in self.limits if each.facet == Facet.LINKED]
        return next((entity for entity, _, role in links if role in NUMBERED_IN and unspell(entity)), "")

    @property
    def _edition(self) -> tuple[str, ...]:
        """The value wanted for each of EDITION_FACETS, or "" for any."""
        wanted = {each.facet: each.value for each in self.limits}
        return tuple(wanted.get(facet, "") for facet in EDITION_FACETS)


@dataclass(frozen=True)
class Hit:
    iri: str
    label: str
    held: bool


@dataclass(frozen=True)
class FacetValue:
    value: str
    label: str
    works: int


@dataclass(frozen=True)
class Slip:
    typed: str
    used: str


@dataclass(frozen=True)
class SearchResults:
    total: int
    hits: tuple[Hit, ...]
    facets: dict[Facet, tuple[FacetValue, ...]]  # the commonest values of each
    suggestion: str | None  # a near spelling that finds something, when nothing was found
    nearest: tuple[Hit, ...] = ()  # when no work has every word, the hits for the words as changed below
    corrected: tuple[Slip, ...] = ()
    left_out: tuple[str, ...] = ()
    cut: bool = False  # the text was too long, and only its beginning was used
