"""The counts that go with a list of results, remembered for as long as their snapshot is served."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

from frbr.dates import Nature
from frbr.index.terms import DateOf, Facet
from frbr.search.browse import has_nature
from frbr.search.facets import Bar, facets, histogram
from frbr.search.query import FacetValue, Order
from frbr.search.selection import Selection
from frbr.store.snapshots import Snapshot
from frbr.store.view import View

T = TypeVar("T")
_MOST_REMEMBERED = 500
_REMEMBERED: WeakKeyDictionary[Snapshot, dict[Hashable, Any]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Overview:
    facets: dict[Facet, tuple[FacetValue, ...]]
    bars: list[Bar]


def remembered(view: View, key: Hashable, make: Callable[[], T]) -> T:
    known = _REMEMBERED.setdefault(view.snapshot, {})
    found = known.pop(key, None) or make()
    known[key] = found  # the most recently used is last
    for stale in list(known)[:-_MOST_REMEMBERED]:
        known.pop(stale, None)
    return cast("T", found)


def overview(selection: Selection) -> Overview:
    """The same for every page and order of one search."""
    key = replace(selection.query, offset=0, order=Order.RELEVANCE)
    return remembered(selection.view, key, lambda: Overview(facets(selection), histogram(selection)))


def natures(view: View) -> list[Nature]:
    """Those that some date in the catalog has."""
    return remembered(
        view, "natures", lambda: [n for n in Nature if any(has_nature(view, of, n) for of in DateOf)]
    )
