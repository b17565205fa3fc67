"""The works that are about a creator's works, or are made from them (Yee 13.2)."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from tantivy import Order

from frbr.ids import spell
from frbr.index.terms import Facet, link
from frbr.search.boolean import all_of, any_work, count, numbers, one_of, term

if TYPE_CHECKING:
    from frbr.store.view import View

_MOST_WORKS = 2000  # of one creator; those with most editions


def citing_works_of(view: View, creator: int, relations: Collection[str], size: int) -> tuple[int, list[int]]:
    """How many works are so related to a work of the creator, and the first in filing order."""
    searcher, own = view.snapshot.index.searcher(), term(Facet.CREATOR, creator)
    works = numbers(searcher, "root", searcher.search(own, _MOST_WORKS, False, "size").hits)
    marks = [link(spell(work), relation) for work in works for relation in relations]
    if not marks:
        return 0, []
    citing = all_of([one_of("mark", marks), any_work()])
    hits = searcher.search(citing, size, False, "sort", 0, Order.Asc).hits
    return count(searcher, citing), numbers(searcher, "root", hits)
