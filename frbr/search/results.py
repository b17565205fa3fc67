"""Searching a catalog for works."""

from __future__ import annotations

from typing import TYPE_CHECKING

from frbr.ids import spell
from frbr.index.terms import DateOf, Facet
from frbr.search.clauses import is_cut
from frbr.search.facets import facets
from frbr.search.nearest import nearest
from frbr.search.query import DateRange, FacetValue, Hit, Limit, Order, SearchQuery, SearchResults
from frbr.search.selection import Found, Selection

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
    cut = is_cut(query.text, view.rules.finding)
    if found.total:
        return SearchResults(found.total, _hits(view, found), facets(selection), None, cut=cut)
    near = nearest(selection)
    if near is None:
        return SearchResults(0, (), {}, None, cut=cut)
    hits = _hits(view, near.selection.page(query.offset, query.size))
    suggestion = near.text if near.corrected and not near.left_out else None
    return SearchResults(0, (), {}, suggestion, hits, near.corrected, near.left_out, cut)


def _hits(view: View, found: Found) -> tuple[Hit, ...]:
    labels, held = view.labels(found.works), set(found.held)
    return tuple(Hit(f"{view.base}work/{spell(work)}", labels[work], work in held) for work in found.works)
