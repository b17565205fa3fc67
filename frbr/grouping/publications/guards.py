"""What keeps two records apart however much else agrees. Each check names the difference, or gives ""."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from frbr.describe.tables.words import Function, Words
from frbr.grouping.conflicts import traits_conflict
from frbr.grouping.publications.comparing import numbers_agree
from frbr.grouping.publications.facts import Facts
from frbr.grouping.publications.findings import Finding
from frbr.grouping.publications.titles import Leftover

_ALIKE = 80  # percent
_TOO_MUCH = 5  # one word in so many
_FEW_WORDS = 3
_DIGITS = re.compile(r"\d+")
TITLES_DIFFER = {Finding.TITLE_DIFFERS, Finding.SUBTITLE_DIFFERS}
_NUMBERS = {Finding.ISBN_SAME, Finding.NUMBER_SAME, Finding.CONTROL_NUMBER_SAME}
_PUBLISHERS = {Finding.PUBLISHER_SAME, Finding.PUBLISHER_ALIKE}
_IMPRINTS = {*_PUBLISHERS, Finding.PLACE_SAME}
_EXTENTS = {Finding.PAGES_SAME, Finding.PAGES_NEAR, Finding.PAGES_MISTYPED, Finding.VOLUMES_SAME}
_YEARS = {Finding.YEAR_SAME, Finding.YEAR_SHARED}
# Leaflets of one body are so alike that these tell them apart.
_BEYOND_LEAFLETS = {*TITLES_DIFFER, Finding.HEIGHT_DIFFERS, Finding.TITLE_NAME_RESPELT}
# What serials, maps, music and films may not differ in.
_BEYOND_BOOKS = {
    Finding.SUBTITLE_DIFFERS,
    Finding.TITLE_NUMBER_ADDED,
    Finding.NAMES_DIFFER,
    Finding.STATEMENT_DIFFERS,
    Finding.PUBLISHER_DIFFERS,
    Finding.PAGES_NEAR,
    Finding.PAGES_MISTYPED,
    Finding.PAGES_DIFFER,
    Finding.EDITION_IN_ONE,
}


def other_carrier(one: Facts, other: Facts) -> str:
    if one.publication.carrier != other.publication.carrier:
        return f"carrier ({one.publication.carrier}; {other.publication.carrier})"
    if one.publication.reproduction != other.publication.reproduction:
        return "reproduction note"
    addresses = one.marks.get("856"), other.marks.get("856")
    if all(addresses) and addresses[0] != addresses[1]:
        return "online address"
    return ""


def other_content(one: Facts, other: Facts, words: Words) -> str:
    assert one.claim.kind and other.claim.kind
    if one.version.content is not other.version.content or one.claim.kind.serial != other.claim.kind.serial:
        return "kind of content"
    if not one.is_book and traits_conflict(one.claim, other.claim, words):
        return "what identifies the work, such as the area mapped or an opus number"
    return ""


def other_publication(one: Facts, other: Facts, words: Words) -> str:
    """By what needs no comparing of titles."""
    return (
        other_content(one, other, words)
        or _other_date(one, other)
        or _other_version(one, other, words)
        or _other_number(one, other)
    )


def _other_date(one: Facts, other: Facts) -> str:
    """A later printing is another manifestation (Yee 5), but a year that was guessed may be out by one."""
    ours, theirs = one.publication.year, other.publication.year
    if not (ours and theirs) or ours == theirs or one.stated_year == other.stated_year != 0:
        return ""
    if one.coded_year == other.coded_year != 0 and OSA.distance(str(ours), str(theirs)) == 1:
        return ""  # a slip in the imprint
    earlier, later = (one, other) if ours < theirs else (other, one)
    if earlier.is_year_supplied and later.publication.year <= earlier.claim.years[1] < 9999:
        return ""  # "[19--?]"
    is_guess = one.is_year_supplied or other.is_year_supplied
    is_guess |= earlier.is_year_of_copyright and not later.is_year_of_copyright
    return "" if is_guess and abs(ours - theirs) == 1 else "date"


def _other_version(one: Facts, other: Facts, words: Words) -> str:
    ours, theirs = one.version, other.version
    if ours.languages != theirs.languages:
        languages = set(ours.languages), set(theirs.languages)
        if not (languages[0] <= languages[1] or languages[1] <= languages[0]):
            return "language"
    if not _could_be_one_edition(one, other, words):
        return "edition"
    return ""


def _could_be_one_edition(one: Facts, other: Facts, words: Words) -> bool:
    """A cataloguer may shorten the statement or leave it out, but hardly "large print" or "teacher's"."""
    stated = one.publication.edition, other.publication.edition
    if stated[0] == stated[1]:
        return True
    if not all(stated) and not set(one.publication.isbns).isdisjoint(other.publication.isbns):
        return True
    kinds = (words.carrier_editions, words.versions, words.abridged)
    if any(bool(kind.find(stated[0])) != bool(kind.find(stated[1])) for kind in kinds):
        return False
    if not all(stated):
        return True
    ours, theirs = ({*_DIGITS.findall(text)} for text in stated)
    if ours and theirs:
        return ours <= theirs or theirs <= ours
    return fuzz.token_set_ratio(*stated) >= _ALIKE or fuzz.partial_ratio(*stated) == 100


def _other_number(one: Facts, other: Facts) -> str:
    ours, theirs = one.publication.isbns, other.publication.isbns
    if ours and theirs and set(ours).isdisjoint(theirs):
        return "ISBN"
    if one.wording.numbering and other.wording.numbering and _are_numbered_apart(one, other):
        return "number in the series"
    for tag, name in (("086", "government document number"), ("028", "publisher's number")):
        if (a := one.marks.get(tag)) and (b := other.marks.get(tag)) and a - b and b - a:
            return name
    return ""


def _are_numbered_apart(one: Facts, other: Facts) -> bool:
    """No numbers agree, or none of a series that both are in."""
    shared, agreeing = set(), set()
    for series, number in one.wording.numbering:
        for other_series, other_number in other.wording.numbering:
            if series == other_series:
                shared.add(series)
            if numbers_agree(number, other_number):
                agreeing.add(series)
    return not agreeing or not shared <= agreeing


def other_title(one: Facts, other: Facts, sides: Sequence[Leftover], words: Words) -> str:
    if not (one.claim.title_proper.key and other.claim.title_proper.key):
        return "title, or have none"
    both = (one, sides[0]), (other, sides[1])
    if any(word in facts.part for facts, side in both for word in side.words):
        return "part"
    added = sides[0].words + sides[1].words
    if len(added) <= _FEW_WORDS and (companion := words.companions.find(" ".join(added))):
        return f"the title's “{companion}”"
    if all(side.numbers for side in sides) or not _is_numbered_alike(one, other):
        return "a number in the title"
    if all(not facts.capitalized.isdisjoint(side.words) for facts, side in both):
        return "a name in the title"  # one survey for each county
    if len(one.title) == len(other.title) and all(side.after and not side.within for side in sides):
        return "the end of the title"  # where a set tells its volumes apart, in any language
    return "title" if all(len(side.words) * _TOO_MUCH >= len(f.title) > 0 for f, side in both) else ""


def _is_numbered_alike(one: Facts, other: Facts) -> bool:
    """A number may recur, as in "No. 31, to 31 August", so their order counts too."""
    ours, theirs = ([word for word in facts.part if word.isdigit()] for facts in (one, other))
    if ours and theirs and ours != theirs:
        return False
    ours, theirs = (
        [word for word in a.title if word.isdigit() and (word in b.title or word not in b.context)]
        for a, b in ((one, other), (other, one))
    )
    return numbers_agree(" ".join(ours), " ".join(theirs))


def other_maker_or_length(one: Facts, other: Facts, found: Sequence[Finding]) -> str:
    """A series gives every poet the same publisher, year and number of pages."""
    if Finding.PAGES_DIFFER in found:
        return "extent"
    if Finding.EDITION_IN_ONE in found and Finding.YEAR_NEAR in found:
        return "date and edition"
    if not _NUMBERS.isdisjoint(found):
        return ""
    creators = one.claim.creator, other.claim.creator
    if creators[0] and creators[1] and creators[0].block != creators[1].block:
        is_personal = creators[0].surname and creators[1].surname
        if (one.has_generic_title or other.has_generic_title) and not (
            is_personal and Finding.MAIN_ENTRY_SAME in found
        ):
            return "main entry, under a title that could be anyone's"
        is_another = Finding.NAMES_DIFFER in found and Finding.TITLE_LONG not in found
        if (
            is_personal
            and Finding.MAIN_ENTRY_SAME not in found
            and (is_another or Finding.STATEMENT_DIFFERS in found)
        ):
            return "author"
    if Finding.STATEMENT_DIFFERS in found and Finding.NAMES_DIFFER in found:
        return "author"
    for function in (Function.TRANSLATOR, Function.EDITOR, Function.NARRATOR, Function.PERFORMER):
        ours, theirs = (
            [each for each in facts.version.contributors if each.function is function]
            for facts in (one, other)
        )
        if ours and theirs and not any(map(other.mentions, ours)) and not any(map(one.mentions, theirs)):
            return function.value
    return ""


def other_publisher(one: Facts, other: Facts, found: Sequence[Finding]) -> str:
    """Two publishers may issue the same sheets. But in one place, one record may name only the printer."""
    if Finding.PUBLISHER_DIFFERS not in found or not _NUMBERS.isdisjoint(found):
        return ""
    is_explained = Finding.SERIES_NUMBER_SAME in found or one.names_a_printer or other.names_a_printer
    return "" if is_explained and Finding.PLACE_DIFFERS not in found else "publisher"


def too_little(facts: Facts, found: Sequence[Finding]) -> bool:
    """A title and a name make a work. A publication needs more, and the weights were fitted on books."""
    numbered, published, measured = (not kind.isdisjoint(found) for kind in (_NUMBERS, _IMPRINTS, _EXTENTS))
    dated = not _YEARS.isdisjoint(found)
    if facts.is_book:
        is_substantial = numbered or Finding.PAGES_MANY in found or Finding.VOLUMES_SAME in found
        if not is_substantial and not _BEYOND_LEAFLETS.isdisjoint(found):
            return True
        if (
            not (numbered or measured)
            and Finding.TITLE_SHORTENED in found
            and Finding.TITLE_PROPER_SAME not in found
        ):
            return True
        return numbered + published + measured + dated + (Finding.SERIES_NUMBER_SAME in found) < 2
    if Finding.TITLE_PROPER_SAME not in found or not _BEYOND_BOOKS.isdisjoint(found):
        return True
    is_described_alike = not _PUBLISHERS.isdisjoint(found) and Finding.PAGES_SAME in found
    return Finding.CONTROL_NUMBER_SAME not in found and not (
        Finding.YEAR_SAME in found and (numbered or is_described_alike)
    )
