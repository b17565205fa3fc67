"""Searching a catalog for works."""

from __future__ import annotations

from typing import TYPE_CHECKING

from frbr.ids import spell
from frbr.index.terms import DateOf, Facet
from frbr.search.facets import facets
from frbr.search.query import DateRange, FacetValue, Hit, Limit, Order, SearchQuery, SearchResults
from frbr.search.selection import Selection
from frbr.search.spelling import near_spelling

if TYPE_CHECKING:
    from frbr.store.view import View

__all__ = [
    "DateOf",
    "DateRange",
    "Facet",
    "FacetValue",
    "Hit",
    "Limit",
    "Order",
    "SearchQuery",
    "SearchResults",
    "search",
]


def search(view: View, query: SearchQuery) -> SearchResults:
    selection = Selection(view, query)
    found = selection.page(query.offset, query.size)
    if not found.total:
        return SearchResults(0, (), {}, near_spelling(selection))
    labels, held = view.labels(found.works), set(found.held)
    hits = tuple(Hit(f"{view.base}work/{spell(work)}", labels[work], work in held) for work in found.works)
    return SearchResults(found.total, hits, facets(selection), None)
