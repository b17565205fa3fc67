"""What two records agree and differ in, field by field. What either does not state counts for nothing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from frbr.describe.tables.words import Words
from frbr.grouping.publications.facts import Facts
from frbr.grouping.publications.findings import Finding
from frbr.grouping.publications.titles import Leftover, is_slip, title_findings

_ALIKE = 85  # percent
_MANY_PAGES = 50


def findings(one: Facts, other: Facts, sides: Sequence[Leftover], words: Words) -> list[Finding]:
    return [
        *title_findings(one, other, sides),
        *_of_names(one, other),
        *_of_imprints(one, other, words),
        *_of_years(one, other),
        *_of_extents(one, other),
        *_of_editions_and_numbers(one, other),
    ]


def _of_names(one: Facts, other: Facts) -> Iterator[Finding]:
    ours, theirs = one.claim.creator, other.claim.creator
    if ours and theirs and fuzz.ratio(ours.block, theirs.block) >= _ALIKE:
        yield Finding.MAIN_ENTRY_SAME
    elif _names_one_of(one, other) or _names_one_of(other, one):
        yield Finding.NAME_SHARED
    elif one.names and other.names:
        yield Finding.NAMES_DIFFER
    if one.statement and other.statement:
        alike = fuzz.token_set_ratio(" ".join(one.statement), " ".join(other.statement)) >= _ALIKE
        yield Finding.STATEMENT_SAME if alike else Finding.STATEMENT_DIFFERS


def _names_one_of(one: Facts, other: Facts) -> bool:
    text = " ".join((*other.names, *other.context, *other.title))
    return any(fuzz.partial_ratio(f" {name} ", f" {text} ") >= _ALIKE for name in one.names)


def _in_common(ours: list[str], theirs: list[str], words: Words) -> int:
    return sum(
        word in theirs or any(each.startswith(word) or is_slip(word, each, words) for each in theirs)
        for word in ours
    )


def _is_initials(short: list[str], long: list[str]) -> bool:
    initials = "".join(word[0] for word in long)
    return any(word in initials for word in short)


def _is_mistyped(ours: list[str], theirs: list[str]) -> bool:
    return any(a[0] == b[0] and fuzz.ratio(a, b) >= _ALIKE - 10 for a in ours for b in theirs)


def _of_imprints(one: Facts, other: Facts, words: Words) -> Iterator[Finding]:
    if one.publisher and other.publisher:
        pairs = ((one, other), (other, one))
        share = max(_in_common(a.publisher, b.publisher, words) / len(a.publisher) for a, b in pairs)
        if share == 1:
            yield Finding.PUBLISHER_SAME
        # Older rules shorten a publisher that is also the author to "The Society".
        elif (
            share
            or _is_mistyped(one.publisher, other.publisher)
            or any(
                _is_initials(a.publisher, b.publisher) or not set(b.context).isdisjoint(a.publisher)
                for a, b in pairs
            )
        ):
            yield Finding.PUBLISHER_ALIKE
        else:
            yield Finding.PUBLISHER_DIFFERS
    if one.place and other.place:
        shared = _in_common(one.place, other.place, words) or _in_common(other.place, one.place, words)
        yield Finding.PLACE_SAME if shared else Finding.PLACE_DIFFERS


def _of_years(one: Facts, other: Facts) -> Iterator[Finding]:
    if one.publication.year == other.publication.year != 0:
        yield Finding.YEAR_SAME
    elif one.years and other.years:
        yield Finding.YEAR_NEAR if one.years.isdisjoint(other.years) else Finding.YEAR_SHARED


def _of_extents(one: Facts, other: Facts) -> Iterator[Finding]:
    if one.volumes > 1 and one.volumes == other.volumes:
        yield Finding.VOLUMES_SAME
    elif max(one.volumes, other.volumes) > 1 and all(f.volumes > 0 or f.pages for f in (one, other)):
        yield Finding.VOLUMES_DIFFER
    if one.pages > 1 and other.pages > 1:
        if one.pages == other.pages:
            yield Finding.PAGES_SAME
            yield from [Finding.PAGES_MANY] * (one.pages >= _MANY_PAGES)
        else:
            yield from _of_other_pages(one, other)
    if one.preliminaries and other.preliminaries:
        differ = one.preliminaries.isdisjoint(other.preliminaries)
        yield Finding.PRELIMINARIES_DIFFER if differ else Finding.PRELIMINARIES_SAME
    # Binding takes off a centimetre or more.
    if one.height and other.height and not 2 <= (gap := abs(one.height - other.height)) <= 4:
        yield Finding.HEIGHT_SAME if gap < 2 else Finding.HEIGHT_DIFFERS


def _of_other_pages(one: Facts, other: Facts) -> Iterator[Finding]:
    """One cataloguer counts unnumbered leaves, or an appendix with its own numbers, and another does not."""
    fewer, more = sorted((one.pages, other.pages))
    slack = min(fewer // 10, 2 + fewer // 100)
    if any(
        abs(a.pages - each) <= slack
        for a, b in ((one, other), (other, one))
        for each in b.lengths
        if each > slack or each == b.pages
    ):
        yield Finding.PAGES_NEAR
    elif fewer >= _MANY_PAGES and OSA.distance(str(fewer), str(more)) == 1:
        yield Finding.PAGES_MISTYPED
    else:
        yield Finding.PAGES_DIFFER


def numbers_agree(one: str, other: str) -> bool:
    """One record may add numbers, such as the year or the number in a subseries."""
    if one == other:
        return True
    ours, theirs = one.split(), other.split()
    short, long = (ours, theirs) if len(ours) <= len(theirs) else (theirs, ours)
    remaining = iter([number.lstrip("0") for number in long])
    return all(number.lstrip("0") in remaining for number in short)


def _of_editions_and_numbers(one: Facts, other: Facts) -> Iterator[Finding]:
    ours, theirs = one.publication, other.publication
    if ours.edition and ours.edition == theirs.edition:
        yield Finding.EDITION_SAME
    elif not (ours.edition and theirs.edition) and (ours.edition or theirs.edition)[:2] not in (
        "",
        "1",
        "1 ",
    ):
        yield Finding.EDITION_IN_ONE
    if any(numbers_agree(a, b) for _, a in one.wording.numbering for _, b in other.wording.numbering):
        yield Finding.SERIES_NUMBER_SAME
    elif ours.series and theirs.series and fuzz.partial_ratio(ours.series, theirs.series) < _ALIKE - 15:
        yield Finding.SERIES_DIFFERS
    if not set(ours.isbns).isdisjoint(theirs.isbns):
        yield Finding.ISBN_SAME
    if any(one.marks.get(tag, set()) & other.marks.get(tag, set()) for tag in ("086", "028")):
        yield Finding.NUMBER_SAME
    kinds = [{number[:4] for number in each.shared_records} for each in (one, other)]
    if kinds[0] & kinds[1]:
        differ = one.shared_records.isdisjoint(other.shared_records)
        yield Finding.CONTROL_NUMBERS_DIFFER if differ else Finding.CONTROL_NUMBER_SAME
