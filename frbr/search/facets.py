"""Counts of works: by facet, and over time."""

from __future__ import annotations

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

from tantivy import Query

from frbr.ids import spell
from frbr.index.terms import (
    DATED_CONTENTS,
    EDITION_FACETS,
    HEADING_FACETS,
    SEVERAL,
    YEAR_FIELDS,
    DateOf,
    Facet,
    combinations_of,
    span_of_number,
)
from frbr.search.boolean import all_of, mark
from frbr.search.dates import overlaps
from frbr.search.query import DateRange, FacetValue
from frbr.search.selection import Selection

MOST_VALUES = 12
_EVERY_VALUE = 60_000
# Each segment of the index reports this many of its commonest headings, to be added up.
_PER_SEGMENT = 1500
_MOST_BARS = 12
_BAR_WIDTHS = (1, 2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000)


@dataclass(frozen=True)
class Bar:
    """The first may have no start and the last no end, so that a few strays do not squeeze the rest."""

    start: int | None
    end: int | None
    works: int


def _buckets(answer: dict[str, Any], name: str) -> list[tuple[Any, int]]:
    return [(each["key"], each["doc_count"]) for each in answer[name]["buckets"]]


def facets(selection: Selection) -> dict[Facet, tuple[FacetValue, ...]]:
    asked = {
        facet.value: {"terms": {"field": facet.value, "size": MOST_VALUES, "segment_size": _PER_SEGMENT}}
        for facet in HEADING_FACETS
    }
    asked["edition"] = {"terms": {"field": "edition", "size": _EVERY_VALUE}}
    aggregate, matching, subject = selection.searcher.aggregate, selection.matching(), Facet.SUBJECT.value
    # Subjects take as long as all the rest, and Tantivy gives up the interpreter's lock.
    with ThreadPoolExecutor(1) as other:
        subjects = other.submit(aggregate, matching, {subject: asked.pop(subject)})
        answer = aggregate(matching, asked) | subjects.result()
    combinations: Counter[str] = Counter()
    for key, works in _buckets(answer, "edition"):
        for each in combinations_of(key):
            combinations[each] += works
    found = _of_editions(selection, combinations.most_common())
    headings = {facet: _buckets(answer, facet) for facet in HEADING_FACETS}
    labels = selection.view.labels(key for buckets in headings.values() for key, _ in buckets)
    for facet, buckets in headings.items():
        found[facet] = [FacetValue(spell(key), labels[key], works) for key, works in buckets if key in labels]
    return {facet: _commonest(values) for facet, values in found.items() if values}


def _commonest(values: list[FacetValue]) -> tuple[FacetValue, ...]:
    return tuple(sorted(values, key=lambda each: (-each.works, each.label))[:MOST_VALUES])


def _of_editions(selection: Selection, buckets: list[tuple[str, int]]) -> dict[Facet, list[FacetValue]]:
    """A value's count is that of the combination which has it and the present limits, and nothing else."""
    wanted, dates = selection.query._edition, selection.query.dates
    # The combinations know nothing of dates, so a work with several editions may have been counted wrongly.
    recount = (
        dates.restricts
        and dates.of != DateOf.WORK
        and selection.count(all_of([selection.matching(), mark(SEVERAL)]))
    )
    found: dict[Facet, list[FacetValue]] = {}
    for position, facet in enumerate(EDITION_FACETS):
        before, after = "|".join((*wanted[:position], "")), "|".join(("", *wanted[position + 1 :]))
        values = found[facet] = []
        for key, works in buckets:
            value = key[len(before) : len(key) - len(after)]
            if key.startswith(before) and key.endswith(after) and value and wanted[position] in ("", value):
                counted = selection.count(selection.matching(key.split("|"))) if recount else works
                values += [FacetValue(value, value.replace("-", " "), counted)] if counted else []
                if len(values) == MOST_VALUES:
                    break
    return found


def histogram(selection: Selection) -> list[Bar]:
    """Each bar counts the works that a limit to its years would find."""
    dates = selection.query.dates
    # A work has one preferred date, so one pass over the matches serves all the bars.
    spans = _work_spans(selection) if dates.of == DateOf.WORK and dates.nature is None else None
    if spans is None:
        years = sorted(_tally(selection, selection.matching(), YEAR_FIELDS[dates.of]))
    else:
        years = sorted((span[0], works) for span, works in spans if overlaps(span, dates))
    if not years:
        return []
    first = _usual_start(years) if dates.start is None else dates.start
    last = years[-1][0] if dates.end is None else dates.end
    first, last = (min(first, last), last) if dates.start is None else (first, max(first, last))
    width = next((each for each in _BAR_WIDTHS if last // each - first // each < _MOST_BARS), None)
    if width is None:
        return []
    starts = range(first // width * width, last + 1, width)
    has_strays = dates.nature is not None or years[0][0] < starts[0]
    ranges = [DateRange(start, start + width - 1, dates.of, dates.nature) for start in starts]
    if dates.start is not None or has_strays:
        ranges[0] = replace(ranges[0], start=dates.start)
    if width > 1 or dates.nature is not None:
        ranges[-1] = replace(ranges[-1], end=dates.end)

    # The few works whose contents have dates of their own count wherever either date falls.
    contents = mark(DATED_CONTENTS)
    has_any = (
        spans
        and selection.searcher.doc_freq("mark", DATED_CONTENTS)
        and selection.count(all_of([selection.matching(dates=DateRange()), contents]))
    )
    anthologies = Counter(dict(_work_spans(selection, contents) if has_any else ()))
    plain = [(span, works - anthologies[span]) for span, works in spans or ()]

    def works_in(bar: DateRange) -> int:
        if spans is None or not bar.restricts:
            return selection.count(selection.matching(dates=bar))
        by_contents = selection.count(all_of([selection.matching(dates=bar), contents])) if has_any else 0
        return by_contents + sum([works for span, works in plain if overlaps(span, bar)])

    return [Bar(each.start, each.end, works_in(each)) for each in ranges]


def _tally(selection: Selection, query: Query, field: str) -> list[tuple[int, int]]:
    asked = {field: {"terms": {"field": field, "size": _EVERY_VALUE}}}
    return _buckets(selection.searcher.aggregate(query, asked), field)


def _work_spans(selection: Selection, *conditions: Query) -> list[tuple[tuple[int, int], int]]:
    """Whatever the limit by date."""
    found = _tally(selection, all_of([selection.matching(dates=DateRange()), *conditions]), "work_span")
    return [(span_of_number(key), works) for key, works in found]


def _usual_start(years: list[tuple[int, int]]) -> int:
    """The year before which no more than one date in twenty-five falls."""
    remaining = sum(works for _, works in years) // 25
    for year, works in years:
        remaining -= works
        if remaining < 0:
            return year
    return years[0][0]
