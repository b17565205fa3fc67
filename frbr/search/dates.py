"""Limits by date, as patterns over the terms of the `dated` field."""

from __future__ import annotations

from collections.abc import Sequence

from tantivy import Query

from frbr.index.engine import SCHEMA
from frbr.index.terms import DateOf, code, year_code
from frbr.search.query import DateRange

_CODES = "[0-9a-f,]*"


def within(dates: DateRange, edition: Sequence[str]) -> Query:
    """Works with such a date; and unless it is the work's own, on an edition with these values."""
    begins = _digits("9999" if dates.end is None else year_code(dates.end), at_most=True)
    ends = _digits("0000" if dates.start is None else year_code(dates.start), at_most=False)
    kind = f"{dates.nature}/[yn]" if dates.nature else "[a-z-]+/y"
    values = "/".join(f"([0-9a-f]+,)*{code(each)}{_CODES}" if each else _CODES for each in edition)
    pattern = f"{dates.of[0]}/{kind}{begins}{ends}/{'' if dates.of == DateOf.WORK else values}"
    return Query.regex_query(SCHEMA, "dated", pattern)


def _digits(bound: str, *, at_most: bool) -> str:
    """The numbers with as many digits as `bound` that are at most, or else at least, that."""
    choices = [bound]
    for position, digit in enumerate(map(int, bound)):
        low, high = (0, digit - 1) if at_most else (digit + 1, 9)
        if low <= high:
            choices.append(f"{bound[:position]}[{low}-{high}]{'[0-9]' * (len(bound) - position - 1)}")
    return f"({'|'.join(choices)})"


def overlaps(span: tuple[int, int], dates: DateRange) -> bool:
    return (dates.end is None or span[0] <= dates.end) and (dates.start is None or span[1] >= dates.start)
