"""Tantivy's queries and answers, in short."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from tantivy import DocAddress, Occur, Query, Searcher

from frbr.index.engine import SCHEMA
from frbr.index.terms import HELD, NOT_HELD

Hits = Sequence[tuple[Any, DocAddress]]


def term(field: str, value: str | int) -> Query:
    return Query.term_query(SCHEMA, field, value, "basic")


def mark(value: str) -> Query:
    return term("mark", value)


def one_of(field: str, values: Sequence[str] | Sequence[int]) -> Query:
    return Query.term_set_query(SCHEMA, field, values)


def phrase(field: str, words: Sequence[str]) -> Query:
    return term(field, words[0]) if len(words) == 1 else Query.phrase_query(SCHEMA, field, list(words))


def scored(query: Query, score: float = 0.0) -> Query:
    return Query.const_score_query(query, score)


def all_of(must: Iterable[Query], should: Iterable[Query] = (), without: Iterable[Query] = ()) -> Query:
    groups = ((Occur.Must, must), (Occur.Should, should), (Occur.MustNot, without))
    return Query.boolean_query([(occur, each) for occur, queries in groups for each in queries])


def any_of(queries: Iterable[Query]) -> Query:
    return all_of((), queries)


def best_of(queries: Sequence[Query]) -> Query:
    """Any of them, scoring as the highest."""
    return Query.disjunction_max_query(queries) if len(queries) > 1 else any_of(queries)


def any_work() -> Query:
    return any_of([mark(HELD), mark(NOT_HELD)])


def count(searcher: Searcher, query: Query) -> int:
    """A search would also score or order what it counts."""
    return int(searcher.aggregate(query, {"all": {"value_count": {"field": "root"}}})["all"]["value"])


def numbers(searcher: Searcher, field: str, hits: Hits) -> list[int]:
    return [int(each or 0) for each in searcher.fast_field_values(field, [address for _, address in hits])]


def best(searcher: Searcher, query: Query, size: int, offset: int = 0) -> list[int]:
    """The ids of the trees that score highest."""
    return numbers(searcher, "root", searcher.search(query, size, count=False, offset=offset).hits)
