"""Termini ante quem: the dates by which a work or expression must have existed (EURIG 6.4, 6.10)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import inf

from msgspec.structs import replace

from frbr.dates.edtf import ends_of, parse_edtf, span
from frbr.dates.nature import Nature
from frbr.dates.typed import TypedDate

# What dates a manifestation that was never published.
MAKING = frozenset({Nature.PRODUCTION, Nature.CREATION, Nature.INCLUSIVE_DATES})


def limit(date: TypedDate) -> float:
    """The year by which it was all there; of something unfinished, that by which it had begun."""
    value = date.edtf
    if value and value.latest is None and "/" in value.text:
        value = parse_edtf(ends_of(value.text)[0])
    return inf if value is None or value.latest is None else value.latest


def as_bound(date: TypedDate, nature: Nature | None = None) -> TypedDate:
    return TypedDate(date.edtf, nature or date.nature, date.transcribed, date.tag, date.record, True)


def of_sessions(dates: Sequence[TypedDate]) -> list[TypedDate]:
    """For each nature, one bound over all of a record's sessions: the whole is as late as the last."""
    by_nature = defaultdict(list)
    for date in dates:
        if date.edtf and date.edtf.latest is not None:
            by_nature[date.nature].append(date)
    bounds = []
    for same in by_nature.values():
        if len(parts := {date.note for date in same}) == 1 and parts != {""}:
            continue  # nothing is known of the other parts
        first, last = min(same, key=_start), max(same, key=limit)
        assert first.edtf and last.edtf
        whole = span(first.edtf.text, last.edtf.text) if _start(first) < _start(last) else None
        bounds.append(replace(as_bound(last), edtf=whole or last.edtf))
    return bounds


def _start(date: TypedDate) -> float:
    return inf if date.edtf is None or date.edtf.earliest is None else date.edtf.earliest


def borne_out(noted: Sequence[TypedDate], held: TypedDate | None, death: float) -> Sequence[TypedDate]:
    """Dates of earlier publication, less any that one record gives against a year on which others agree.

    Agreement takes two notes, or a note and `held`, the earliest edition in the catalog. If the year is
    after that edition, or after `death`, it is only that of some reprint.
    """
    witnesses: dict[float, set[str]] = defaultdict(set)
    for date in noted:
        if date.tag.startswith("5"):
            witnesses[limit(date)].add(date.record)
    if held:
        witnesses[limit(held)].add(held.record)
    last = min(limit(held) if held else inf, death)
    agreed = min((year for year in witnesses if year <= last and len(witnesses[year]) > 1), default=-inf)
    return [date for date in noted if limit(date) >= agreed or date.record in witnesses.get(agreed, ())]


def earliest_limit(dates: Iterable[TypedDate]) -> float:
    return min(map(limit, dates), default=inf)
