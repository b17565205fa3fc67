"""The works that a search selects, in order."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import tantivy
from tantivy import Query

from frbr.ids import unspell
from frbr.index.spelling import words_of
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
from frbr.search.boolean import (
    all_of,
    any_of,
    any_work,
    best,
    count,
    mark,
    numbers,
    one_of,
    phrase,
    scored,
    term,
)
from frbr.search.clauses import LONGEST_TEXT, clauses
from frbr.search.dates import within
from frbr.search.lexicon import Lexicon
from frbr.search.ordering import by_number, filed_page
from frbr.search.query import DateRange, Limit, Order, SearchQuery
from frbr.search.ranking import Ranking

if TYPE_CHECKING:
    from frbr.store.view import View

_MANY_WORDS, _FEW_WORKS = 5, 300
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


class Selection:
    def __init__(self, view: View, query: SearchQuery, lexicon: Lexicon | None = None) -> None:
        self.view, self.query = view, _in_current_terms(query, view)
        self.lexicon = lexicon or Lexicon(view.snapshot.index.searcher())
        self.searcher = self.lexicon.searcher
        self._sought = clauses(query.text, view.rules.finding)
        self.has_words = bool(self._sought)

    def for_text(self, text: str) -> Selection:
        """With the same limits."""
        return Selection(self.view, replace(self.query, text=text), self.lexicon)

    @cached_property
    def with_the_words(self) -> Query:
        """The works that have every word, or the whole text as a number."""
        as_number = self.lexicon.as_a_number(self.query.text)
        query = any_of([self.lexicon.every(self._sought), *as_number.values()])
        if len(self._sought) < _MANY_WORDS:
            return query
        # Many words are slow to match and find little, so they are not matched again for each count.
        works = best(self.searcher, scored(query), _FEW_WORKS + 1)
        return query if len(works) > _FEW_WORKS else all_of([one_of("root", works), any_work()])

    @cached_property
    def _conditions(self) -> list[Query]:
        query, found = self.query, []
        if self.has_words:
            found.append(self.with_the_words)
        elif query.text.strip():
            found.append(Query.empty_query())  # punctuation alone is not a request for everything
        if name := words_of(query.title_page[:LONGEST_TEXT]):
            found.append(scored(phrase("responsibility", name)))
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
        return one_of("edition", [combination.encode(errors="replace").decode(), *plain])

    @cached_property
    def _plain_editions(self) -> list[str]:
        return [each for each, _ in self.searcher.terms_with_prefix("edition", ONLY)]

    def count(self, query: Query | None = None) -> int:
        return count(self.searcher, query) if query else self._total

    @cached_property
    def _total(self) -> int:
        return count(self.searcher, self.matching())

    def page(self, offset: int, size: int | None) -> Found:
        """Works that are held come first, in every order. No size means all the rest."""
        matching = self.matching()
        held, not_held = (all_of([matching, scored(mark(each))]) for each in (HELD, NOT_HELD))
        total = self.count()
        total_held = total - self.count(not_held)
        parts: list[list[int]] = []
        for query, number, before in ((held, total_held, 0), (not_held, total - total_held, total_held)):
            skipped = max(offset - before, 0)
            room = number if size is None else size - sum(map(len, parts))
            wanted = min(room, number - skipped)
            parts.append(self._ordered(query, skipped, wanted, number) if wanted > 0 else [])
        return Found(total, total_held, *parts)

    def _ordered(self, query: Query, offset: int, size: int, total: int) -> list[int]:
        order, first = self.query.order, []
        if order == Order.RELEVANCE and self.has_words:
            ranking = Ranking(self.lexicon, self._sought, self.view.rules)
            return best(self.searcher, ranking.of(query, self.query.text, total), size, offset)
        if order in (Order.RELEVANCE, Order.NUMBER) and self.query.series:
            members, query = by_number(self.searcher, query, self.query.series)
            first = members[offset : offset + size]
            offset, size, total = max(offset - len(members), 0), size - len(first), total - len(members)
        field, direction = _SORTS.get(order, _SORTS[Order.CREATOR])
        if not size:
            return first
        if field.endswith("sort"):
            return first + filed_page(
                self.view.snapshot.index, self.searcher, query, field, offset, size, total
            )
        return numbers(
            self.searcher, "root", self.searcher.search(query, size, False, field, offset, direction).hits
        )


def _in_current_terms(query: SearchQuery, view: View) -> SearchQuery:
    """An address may name a language as the code list does, with its dates."""
    plain = view.rules.languages.plain
    limits = [
        Limit(each.facet, plain(each.value)) if each.facet == Facet.LANGUAGE else each
        for each in query.limits
    ]
    return replace(query, limits=tuple(limits))


def _linked(value: str) -> Query:
    """A joint author is among an agent's own works, not those that it contributed to."""
    entity, _, role = value.encode(errors="replace").decode().partition("-")
    own = [term(Facet.CREATOR, known)] if role == CONTRIBUTOR and (known := unspell(entity)) else []
    return all_of([mark(f"{entity}-{role}"), any_work()], without=own)
