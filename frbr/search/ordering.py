"""Pages of a list that is in filing order, or in that of a series' numbers."""

from __future__ import annotations

from tantivy import FieldType, Index, Order, Query, Searcher

from frbr.index.engine import SCHEMA
from frbr.index.terms import numbered
from frbr.search.boolean import all_of, count, mark, numbers

_SHALLOW = 300  # hits that can be skipped one by one
_SAMPLE = 60  # keys, on average, before the page
_EVERY_ID = 2**63 - 1


def filed_page(
    index: Index, searcher: Searcher, query: Query, field: str, offset: int, size: int, total: int
) -> list[int]:
    """Skipping filing keys is slow, so a late page is counted from a key shortly before it.

    Ids are digests, which makes the works with the lowest ones an even sample to take that key from.
    """
    rest, skipped = query, 0
    while offset - skipped > _SHALLOW:
        highest = _EVERY_ID * min(_SAMPLE, offset - skipped) // (offset - skipped)
        sample = all_of([rest, Query.range_query(SCHEMA, "root", FieldType.Integer, 0, highest)])
        hits = searcher.search(sample, _SAMPLE * 5 // 6 + 1, False, field, 0, Order.Asc).hits
        for key, _ in hits[:: -max(_SAMPLE // 8, 1)]:
            onwards = all_of([query, index.parse_query(f"{field}:[{key} TO *]")])
            if skipped < (before := total - count(searcher, onwards)) <= offset:
                rest, skipped = onwards, before
                break
        else:
            break
    return numbers(
        searcher, "root", searcher.search(rest, size, False, field, offset - skipped, Order.Asc).hits
    )


def by_number(searcher: Searcher, query: Query, series: str) -> tuple[list[int], Query]:
    """The numbered members that meet the query, and a query for the others."""
    marks = searcher.terms_with_prefix("mark", numbered(series), query)
    members = [each.rpartition("!")[2] for each, works in sorted(marks) if works and "!" in each]
    return [int(each, 16) for each in dict.fromkeys(members)], all_of(
        [query], without=[mark(numbered(series))]
    )
