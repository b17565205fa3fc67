"""Coded dates of works and expressions (046, 045, 033, 548), and named periods (388)."""

from __future__ import annotations

import re
from collections.abc import Callable

from frbr.dates import Edtf, Nature, TypedDate
from frbr.dates.coded import NO_YEAR, read_008, read_033, read_045, read_046, read_time_period
from frbr.dates.edtf import span
from frbr.dates.scanning import before_christ
from frbr.dates.statements import read_prose
from frbr.describe.dates.found import RECORDED, Found, Period, PeriodKind
from frbr.describe.dates.imprint import place_coded
from frbr.marc.record import Field

_PAIRS_IN_046 = (
    ("kl", Nature.CREATION),
    ("op", Nature.AGGREGATED_CONTENT),
    ("mn", Nature.VALIDITY),
    ("j", Nature.MODIFICATION),
)
_EVENTS_IN_033 = {"0": Nature.RECORDING, "1": Nature.BROADCAST, "2": Nature.FINDING}
_GND_RELATIONS = {
    **dict.fromkeys(("dats", "dateOfProduction"), Nature.CREATION),
    **dict.fromkeys(("datj", "dateOfPublication"), Nature.ORIGINAL_RELEASE),
}
_GND_YEARS = re.compile(r"(ca\. *)?(v?[0-9]{1,4})(?: *- *(v?[0-9]{1,4}))?")
_PERIOD_KINDS = {"1": PeriodKind.CREATION, "2": PeriodKind.AGGREGATION}


def read_special_dates(found: Found, fields: list[Field]) -> None:
    """With no indicator, creation is the work's (ALCTS), and validity or modification the manifestation's."""
    by_indicator = {"1": found.work, "2": found.expression, "3": found.manifestation}
    for field in fields:
        stated = by_indicator.get(field.indicators[:1])
        for date in paired_dates(found, field):
            is_creation = date.nature in (Nature.CREATION, Nature.AGGREGATED_CONTENT)
            usual = found.work if is_creation else found.manifestation
            (usual if stated is None else stated).append(date)
        for date in _typed_years(found, field):
            if stated is None:
                place_coded(found, date, field.first("a").strip())
            else:
                stated.append(date)


def paired_dates(found: Found, field: Field) -> list[TypedDate]:
    dates = []
    note = field.first("3") or field.first("z")
    for codes, nature in _PAIRS_IN_046:
        for start, end in _pairs(field, codes):
            value = read_046(start, end)
            if value is None or value.text != NO_YEAR:
                text = " - ".join(filter(None, (start, end)))
                dates.append(found.date(value, nature, text, f"046 ${codes[0 if start else 1]}", note))
    return dates


def _pairs(field: Field, codes: str) -> list[tuple[str, str]]:
    """Records repeat these subfields, though MARC forbids it: an ending goes with the start before it."""
    pairs: list[tuple[str, str]] = []
    for code, value in field.subfields:
        if code == codes[0]:
            pairs.append((value.strip(), ""))
        elif code == codes[1:]:
            start = pairs.pop()[0] if pairs and not pairs[-1][1] else ""
            pairs.append((start, value.strip()))
    return [pair for pair in pairs if any(pair)]


def _typed_years(found: Found, field: Field) -> list[TypedDate]:
    """$a to $e do the work of 008/06-14 for dates B.C. and for incorrect ones."""
    if not field.text("bcde"):
        return []
    text, kind = field.text("abcde"), field.first("a").strip() or "s"
    first, second = _year(field.first("b"), field.first("c")), _year(field.first("d"), field.first("e"))
    if len(kind) > 1:
        return [found.date(None, Nature.PUBLICATION, text, "046 $a")]
    dates = read_008(kind, first, second)
    return [found.date(value, nature, text, "046 $a", field.first("3")) for value, nature in dates]


def _year(ancient: str, common: str) -> str:
    ancient, common = ancient.strip(), common.strip()
    if ancient:
        return before_christ(int(ancient)) if ancient.isdecimal() and len(ancient) < 5 else f"B.C. {ancient}"
    return common and common.zfill(4)


def related_times(found: Found, field: Field) -> list[TypedDate]:
    """The GND's 548, whose $4 says what the date is. Without that it is a reference to a period."""
    codes = [code.strip().rpartition("#")[2] for code in field.values("4")]
    nature = next(filter(None, map(_GND_RELATIONS.get, codes)), None)
    if not nature or not (text := field.first("a").strip()):
        return []
    return [found.date(_gnd_date(text, found), nature, text, "548 $a")]


def _gnd_date(text: str, found: Found) -> Edtf | None:
    """A year has no leading zeros, and a v before it means B.C."""
    if years := _GND_YEARS.fullmatch(text):
        ends = [
            (before_christ(int(year[1:])) if year[0] == "v" else year.zfill(4)) + ("~" if years[1] else "")
            for year in (years[2], years[3] or years[2])
        ]
        return span(*ends)
    phrases = read_prose(text, found.rules.vocabulary)
    return phrases[0].value if len(phrases) == 1 else None


def read_time_of_creation(found: Found, fields: list[Field]) -> None:
    """045 is the time depicted, except in music, archives and objects. Several dates mean several works."""
    if found.record.leader[6] not in found.rules.creation_in_045:
        return
    for field in fields:
        exact = _listed(field, "b", read_045)
        dates = exact or [(read_time_period(code), code) for code in field.values("a")]
        is_compilation = len(dates) > 1 or any(map(_names_a_part, found.record.all("700", "710", "730")))
        nature = Nature.AGGREGATED_CONTENT if is_compilation or _is_long(dates) else Nature.CREATION
        found.work += [
            found.date(value, nature, text, "045 $b" if exact else "045 $a") for value, text in dates
        ]


def _names_a_part(field: Field) -> bool:
    return field.indicators[1:] == "2"


def _is_long(dates: list[tuple[Edtf | None, str]]) -> bool:
    """ALCTS reads the 045 1802-1888 as the dates of an anthology's contents: no one piece takes so long."""
    return any(
        value and value.earliest and value.latest and "/" in value.text and value.latest - value.earliest > 30
        for value, _ in dates
    )


def read_events(found: Found, fields: list[Field]) -> None:
    for field in fields:
        usual = Nature.RECORDING if found.content in RECORDED else Nature.EVENT
        nature = _EVENTS_IN_033.get(field.indicators[1:], usual)
        level = found.work if nature is Nature.FINDING else found.expression
        dates = _listed(field, "a", read_033)
        level += [found.date(value, nature, text, "033 $a", field.first("3")) for value, text in dates]


def _listed(field: Field, code: str, read: Callable[[str], Edtf | None]) -> list[tuple[Edtf | None, str]]:
    """The dates of a 033 or 045, in which first indicator 2 makes each pair a range."""
    dates = [(read(text), text.strip()) for text in field.values(code)]
    if field.indicators[:1] != "2" or len(dates) % 2:
        return dates
    return [
        (start and end and span(start.text, end.text), f"{first} - {last}")
        for (start, first), (end, last) in zip(dates[::2], dates[1::2], strict=True)
    ]


def read_periods(found: Found, fields: list[Field]) -> None:
    for field in fields:
        kind = _PERIOD_KINDS.get(field.indicators[:1], PeriodKind.UNSPECIFIED)
        source, materials = field.first("2").strip(" ."), field.first("3").strip(" :")
        found.periods += [Period(term, source, uris, kind, materials) for term, uris in _terms(field)]


def _terms(field: Field) -> list[tuple[str, tuple[str, ...]]]:
    """Each term with the URIs that follow it. URIs that come only after several terms fit none for sure."""
    terms: list[tuple[str, list[str]]] = []
    for code, value in field.subfields:
        value = value.strip().removeprefix("(uri)").strip()
        if code == "a" and value:
            terms.append((value, []))
        elif code in "01" and terms and value.startswith(("http://", "https://")):
            terms[-1][1].append(value)
    is_clear = len(terms) == 1 or any(uris for _, uris in terms[:-1])
    return [(term, tuple(uris) if is_clear else ()) for term, uris in terms]
