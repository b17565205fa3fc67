"""Reads cataloguers' date statements, such as "[197-?]", "1961 [i.e. 1962]" and "1984, c1961"."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache

from frbr.dates.edtf import OPEN, UNKNOWN, Edtf, ends_of, parse_edtf, span
from frbr.dates.nature import Nature
from frbr.dates.scanning import NUMBER, OTHER_WORD, Marks, Point, scan
from frbr.dates.vocabulary import Vocabulary, Word, fold

# Hijri, Persian and Bengali years all run at least this far behind ours.
CALENDAR_GAP = 550
_ASIDES = {"[", "(", Word.CIRCA, Word.PROBABLY, Word.BETWEEN, Nature.COPYRIGHT, Nature.PHONOGRAM}
_LIMITS = (Word.BEFORE, Word.AFTER, Word.NOT_BEFORE, Word.NOT_AFTER)
_EXCLUSIVE_LIMITS: dict[str | None, int] = {Word.AFTER: 1, Word.BEFORE: -1}
_RANGE_LINKS = (("-",), (Word.TO,), ("-", NUMBER))  # the last as in "1.1988-52.1996"


@dataclass(frozen=True)
class Phrase:
    """One date or range, and the marks on either side of it. `value` is None if it runs backwards."""

    value: Edtf | None
    before: Marks
    after: Marks
    label: Nature | None = None


@dataclass(frozen=True)
class Imprint:
    """Each date has the nature that the statement gives it, if any. No dates at all is [s.d.]."""

    dates: tuple[tuple[Edtf, Nature | None], ...] = ()
    readable: bool = True


@lru_cache(maxsize=16384)
def read_imprint(text: str, vocabulary: Vocabulary) -> Imprint:
    """The dates of a 260 or 264 $c."""
    points = _gregorian(scan(text, vocabulary, imprint=True))
    if not points:
        return Imprint(readable=_says_no_date(fold(text), vocabulary))
    dates: dict[Nature | None, list[Edtf]] = {}
    for phrase in _amended(_ranges(_terms(points), open_ended=True)):
        if phrase.value is None or Word.CORRECTION in _link(phrase.after)[:2]:
            return Imprint(readable=False)
        dates.setdefault(phrase.label, []).append(phrase.value)
    # ISBD puts the date of publication first. What a second bare year means, only the cataloguer knew.
    dates[None] = dates.get(None, [])[:1]
    return Imprint(tuple(dict.fromkeys((value, label) for label in dates for value in dates[label])))


def read_prose(text: str, vocabulary: Vocabulary) -> list[Phrase]:
    """The dates in running text, in order."""
    points = _gregorian(scan(text, vocabulary, imprint=False))
    return _amended(_ranges(_terms(points), open_ended=False))


def _says_no_date(text: str, vocabulary: Vocabulary) -> bool:
    if any(letter.isdigit() for letter in text):
        return False
    return not text.strip("[]<>()?.,;:-ux©℗ ") or bool(vocabulary.finder[Word.NO_DATE].search(text))


def _gregorian(points: list[Point]) -> list[Point]:
    """A year of another calendar becomes a mere number, which leaves its gloss to be read."""
    kept: list[Point] = []
    passed: Marks = ()
    for index, point in enumerate(points):
        if _is_foreign(point, points[index + 1 : index + 4]):
            passed = (*passed, *point.before, NUMBER)
        else:
            kept.append(replace(point, before=passed + point.before) if passed else point)
            passed = ()
    return kept


def _is_foreign(point: Point, following: list[Point]) -> bool:
    is_named_before = Word.OTHER_CALENDAR in point.before[-1:]
    if is_named_before or Word.OTHER_CALENDAR in point.after[:1]:
        return True
    year = point.text[:4].replace("X", "0")
    return year.isdigit() and any(
        later.text[:3].isdigit()
        and int(later.text[:3]) * 10 - int(year) >= CALENDAR_GAP
        and not {"[", "(", ",", "=", Word.CORRECTION}.isdisjoint(later.before)
        for later in following
    )


def _link(marks: Marks) -> Marks:
    """What joins two dates, without the marks that belong to the second."""
    if marks[-2:] == (NUMBER, "["):  # the glossed year of another calendar
        marks = marks[:-2]
    return tuple(mark for mark in marks if mark not in _ASIDES)


def _terms(points: list[Point]) -> list[Phrase]:
    """Joins the points that name one date together: "1982 or 1983", "between 1973 and 1984", "1907/1908"."""
    groups: list[list[Point]] = []
    for point in points:
        if groups and _continues(groups[-1], _link(point.before)):
            groups[-1].append(point)
        else:
            groups.append([point])
    return [Phrase(_term(group), group[0].before, group[-1].after, group[-1].label) for group in groups]


def _continues(group: list[Point], link: Marks) -> bool:
    if link in ((Word.OR,), (",", Word.OR), ("/",)):
        return True
    if len(group) > 1:
        return False
    if _limit(group[0]) in (Word.AFTER, Word.NOT_BEFORE):
        return len(link) <= 2 and link[-1:] in ((Word.BEFORE,), (Word.NOT_AFTER,))
    return Word.BETWEEN in group[0].before[-3:] and link in ((Word.AND,), (OTHER_WORD,), *_RANGE_LINKS)


def _limit(point: Point) -> str | None:
    return next((mark for mark in _link(point.before)[-1:] if mark in _LIMITS), None)


def _term(group: list[Point]) -> Edtf | None:
    first, last = group[0], group[-1]
    if first is last:
        limit = _limit(first)
        if limit is None:
            return parse_edtf(_qualified(first))
        is_lower = limit in (Word.AFTER, Word.NOT_BEFORE)
        return parse_edtf(f"[{_bound(first, 0)}..]" if is_lower else f"[..{_bound(first, 1)}]")
    if "/" in last.before:
        return span(_qualified(first), _qualified(last))
    if Word.OR in last.before:
        return parse_edtf(f"[{','.join(point.text for point in group)}]")
    return parse_edtf(f"[{_bound(first, 0)}..{_bound(last, 1)}]")


def _bound(point: Point, side: int) -> str:
    """The first (side 0) or last date that a point allows: "before 1750" allows 1749."""
    text = ends_of(point.text)[side] if parse_edtf(point.text) else point.text
    if text.isdigit():
        return f"{int(text) + _EXCLUSIVE_LIMITS.get(_limit(point), 0):04}"
    return text.replace("X", "09"[side ^ text.startswith("-")])


def _qualified(point: Point) -> str:
    near = point.before[-2:]
    doubtful = point.doubtful or Word.PROBABLY in near
    mark = ("%" if doubtful else "~") if Word.CIRCA in near else "?" if doubtful else ""
    return point.text if point.text[0] == "{" else point.text.replace("/", mark + "/") + mark


def _ranges(terms: list[Phrase], open_ended: bool) -> list[Phrase]:
    ranges: list[Phrase] = []
    for term in terms:
        if ranges and _link(term.before) in _RANGE_LINKS:
            start = ranges.pop()
            value = span(start.value.text, term.value.text) if start.value and term.value else None
            ranges.append(Phrase(value, start.before, term.after, term.label))
        else:
            ranges.append(term)
    return [_with_loose_ends(phrase) for phrase in ranges] if open_ended else ranges


def _with_loose_ends(phrase: Phrase) -> Phrase:
    """A dash with no date beside it: "1990-" goes on, while "1990-?" and "-1948" have an unknown end."""
    if phrase.value is None:
        return phrase
    lead, tail, text = _link(phrase.before), _link(phrase.after), phrase.value.text
    if tail[:1] == ("-",):
        end = UNKNOWN if tail[1:2] in (("?",), (NUMBER,)) and "[" not in phrase.after else OPEN
        return replace(phrase, value=span(text, end))
    is_after_illegible_start = lead[:1] == (NUMBER,) and lead[-1] == "-" and "[" not in phrase.before
    if lead in (("-",), ("?", "-")) or is_after_illegible_start:
        return replace(phrase, value=span(UNKNOWN, text))
    return phrase


def _amended(phrases: list[Phrase]) -> list[Phrase]:
    """Gives each date its label, and lets "i.e. 1962" or a supplied "[1962]" overrule what was printed."""
    kept: list[Phrase] = []
    for phrase in phrases:
        previous = kept[-1] if kept else None
        label = phrase.label or _label(phrase.before)
        if previous and _overrules(phrase, label, previous):
            value = _corrected(previous.value, phrase.value)
            kept[-1] = Phrase(value, previous.before, phrase.after, previous.label)
        elif previous and not label and phrase.before == (",",):
            kept.append(replace(phrase, label=previous.label))
        else:
            kept.append(replace(phrase, label=label))
            if phrase.before[-2:] == (Nature.COPYRIGHT, Nature.PHONOGRAM):
                kept.append(replace(phrase, label=Nature.COPYRIGHT))
    return kept


def _label(before: Marks) -> Nature | None:
    """The label next to the date, or one word off, as in "distributed in 1945" and "©CEDA 2016"."""
    near = [mark for mark in before if mark not in ("[", Word.CIRCA)][-2:]
    if near and near[-1] == OTHER_WORD:
        near.pop()
    return near[-1] if near and isinstance(near[-1], Nature) else None


def _overrules(phrase: Phrase, label: Nature | None, previous: Phrase) -> bool:
    if Word.CORRECTION in phrase.before:
        return True
    is_supplied = phrase.before in (("[",), (",", "["), ("=",)) and "[" not in previous.before
    return previous.label is None and (is_supplied or label is Nature.PUBLICATION)


def _corrected(printed: Edtf | None, correction: Edtf | None) -> Edtf | None:
    """A single date after a range corrects only its end."""
    if printed and correction and "/" in printed.text and "/" not in correction.text:
        start, end = ends_of(printed.text)
        if end not in (OPEN, UNKNOWN):
            return span(start, correction.text) or correction
    return correction
