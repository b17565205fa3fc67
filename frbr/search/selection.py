"""The works that a search selects, in order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import tantivy
from tantivy import Query

from frbr.ids import unspell
from frbr.index.engine import SCHEMA
from frbr.index.terms import (
    CONTRIBUTOR,
    HEADING_FACETS,
    HELD,
    NOT_HELD,
    ONLY,
    YEAR_FIELDS,
    DateOf,
    Facet,
    combinations_of,
)
from frbr.search import words as words
from frbr.search.dates import within
from frbr.search.query import DateRange, Order, SearchQuery
from frbr.search.words import all_of, any_of, mark, scored, term

if TYPE_CHECKING:
    from frbr.store.view import View

_ASCENDING, _DESCENDING = tantivy.Order.Asc, tantivy.Order.Desc
_SORTS = {
    Order.CREATOR: ("sort", _ASCENDING),
    Order.TITLE: ("other_sort", _ASCENDING),
    Order.EARLIEST: (YEAR_FIELDS[DateOf.WORK], _ASCENDING),
    Order.LATEST: (YEAR_FIELDS[DateOf.WORK], _DESCENDING),
    Order.EDITIONS: ("size", _DESCENDING),
}


@dataclass(frozen=True)
class Found:
    total: int
    total_held: int
    held: list[int]
    not_held: list[int]

    @property
    def works(self) -> list[int]:
        return self.held + self.not_held


def count(searcher: tantivy.Searcher, query: Query) -> int:
    """A search would also score or order what it counts."""
    return int(searcher.aggregate(query, {"all": {"value_count": {"field": "root"}}})["all"]["value"])


def numbers(
    searcher: tantivy.Searcher, field: str, hits: Sequence[tuple[Any, tantivy.DocAddress]]
) -> list[int]:
    return [int(each or 0) for each in searcher.fast_field_values(field, [address for _, address in hits])]


def any_work() -> Query:
    return any_of([mark(HELD), mark(NOT_HELD)])


class Selection:
    def __init__(self, view: View, query: SearchQuery) -> None:
        self.view, self.query = view, query
        self.searcher = view.snapshot.index.searcher()
        self.has_words = bool(words.clauses(query.text))
        self._conditions = self._of_the_work()

    def _of_the_work(self) -> list[Query]:
        query, found = self.query, []
        if self.has_words:
            found.append(words.matching(query.text))
        elif query.text.strip():
            found.append(Query.empty_query())  # punctuation alone is not a request for everything
        if name := words.words(query.title_page):
            found.append(scored(words.phrase("responsibility", name)))
        for each in query.limits:
            if each.facet in HEADING_FACETS:
                found.append(scored(term(each.facet, int(each.value, 16))))
            elif each.facet == Facet.LINKED:
                found.append(scored(_linked(each.value)))
        return found

    def matching(self, edition: Sequence[str] | None = None, dates: DateRange | None = None) -> Query:
        """The query, or what it would be with other limits on the edition or the dates."""
        edition, dates = edition or self.query._edition, dates or self.query.dates
        found = list(self._conditions)
        if any(edition):
            found.append(scored(self._with_edition("|".join(edition))))
        if dates.restricts:
            found.append(scored(within(dates, edition)))
        return all_of(found) if found else any_work()

    def _with_edition(self, combination: str) -> Query:
        plain = [each for each in self._plain_editions if combination in combinations_of(each)]
        return Query.term_set_query(
            SCHEMA, "edition", [combination.encode(errors="replace").decode(), *plain]
        )

    @cached_property
    def _plain_editions(self) -> list[str]:
        return [each for each, _ in self.searcher.terms_with_prefix("edition", ONLY)]

    def count(self, query: Query | None = None) -> int:
        return count(self.searcher, query or self.matching())

    def page(self, offset: int, size: int | None) -> Found:
        """Works that are held come first, in every order. No size means all the rest."""
        matching = self.matching()
        held, not_held = (all_of([matching, scored(mark(each))]) for each in (HELD, NOT_HELD))
        total = self.count(matching)
        total_held = total - self.count(not_held)
        parts: list[list[int]] = []
        for query, number, before in ((held, total_held, 0), (not_held, total - total_held, total_held)):
            skipped = max(offset - before, 0)
            room = number if size is None else size - sum(map(len, parts))
            wanted = min(room, number - skipped)
            parts.append(self._ordered(query, skipped, wanted, number) if wanted > 0 else [])
        return Found(total, total_held, *parts)

    def _ordered(self, query: Query, offset: int, size: int, total: int) -> list[int]:
        if self.query.order == Order.RELEVANCE and self.has_words:
            ranked = all_of([query], words.bonuses(self.query.text, self.view.rules.words))
            result = self.searcher.search(ranked, size, count=False, offset=offset)
        else:
            field, direction = _SORTS.get(self.query.order, _SORTS[Order.CREATOR])
            # Skipping filing keys is slow. They are unique, so a late page can be counted from the end.
            if field.endswith("sort") and offset > total // 2:
                result = self.searcher.search(query, size, False, field, total - offset - size, _DESCENDING)
                return numbers(self.searcher, "root", result.hits)[::-1]
            result = self.searcher.search(query, size, False, field, offset, direction)
        return numbers(self.searcher, "root", result.hits)


def _linked(value: str) -> Query:
    """A joint author is among an agent's own works, not those that it contributed to."""
    entity, _, role = value.encode(errors="replace").decode().partition("-")
    own = [term(Facet.CREATOR, known)] if role == CONTRIBUTOR and (known := unspell(entity)) else []
    return all_of([mark(f"{entity}-{role}"), any_work()], without=own)
