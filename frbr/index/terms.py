"""How headings, links, editions and dates are spelled in the index. Indexing and searching share it. Pure."""

from __future__ import annotations

import re
from enum import StrEnum
from functools import lru_cache
from itertools import product
from math import log2
from zlib import crc32

from frbr.dates import Nature, TypedDate
from frbr.dates.edtf import OPEN, ends_of
from frbr.graph.filing import by_value, shelf_key
from frbr.graph.tree import Dated, Node
from frbr.text import fold


class Facet(StrEnum):
    """What a search can be limited by."""

    LANGUAGE = "language"
    CONTENT = "content"
    CARRIER = "carrier"
    ONLINE = "online"
    MEDIUM = "medium"
    CREATOR = "creator"
    SUBJECT = "subject"
    GENRE = "genre"
    AUDIENCE = "audience"
    CHARACTERISTIC = "characteristic"
    PLACE = "place"
    PERIOD = "period"
    LINKED = "linked"  # the works that have one relationship to an entity; it is not counted


class DateOf(StrEnum):
    WORK = "work"
    EXPRESSION = "expression"
    PUBLICATION = "publication"


class HeadingIndex(StrEnum):
    """No two begin with the same two letters, which lead their filing keys."""

    WORKS = "works"
    CREATORS = "creators"
    SUBJECTS = "subjects"
    GENRES = "genres"
    CLASSES = "classes"


EDITION_FACETS = (Facet.LANGUAGE, Facet.CONTENT, Facet.CARRIER, Facet.ONLINE, Facet.MEDIUM)
HEADING_FACETS = tuple(each for each in Facet if each not in (*EDITION_FACETS, Facet.LINKED))
YEAR_FIELDS = {level: f"{level}_year" for level in DateOf}
YES = "yes"
ONLY = "\x01"  # no value begins with it
HELD, NOT_HELD, SEVERAL = "held", "not held", "several editions"
# Marks for ranking: an adaptation or study; a work with an edition to itself; one whose title has accents.
DERIVED, PUBLISHED_ALONE, ACCENTED = "derived", "published alone", "accented"
DATED_CONTENTS = "dated contents"
SUBDIVISION = "subdivision"  # the role in which a heading links to its main term
STANDING_BITS, STANDING_STEPS = 8, 16  # steps for each doubling of a work's editions
NUMBERED_IN = ("cat:inSeries", "frbr:partOf")
CONTRIBUTOR = "contributor"
EARLIEST_YEAR, LATEST_YEAR = -5000, 4999

_QUALIFIER = re.compile(r"\s+\(")
_FILED_LENGTH = 160
_EDITION_TERMS = {
    "dcterms:language": 0,
    "cat:soundTrackLanguage": 0,
    "cat:sungLanguage": 0,
    "cat:contentType": 1,
    "cat:carrier": 2,
    "cat:carrierFormat": 2,
    "cat:onlineAccess": 3,
    "cat:mediumOfPerformance": 4,
}

Values = tuple[tuple[str, ...], ...]
"""What one edition has for each of EDITION_FACETS."""
NO_VALUES: Values = ((),) * len(EDITION_FACETS)
Edition = tuple[tuple[Node, ...], Values]


def filing(text: str) -> str:
    """Word by word; a name files before the same name with a qualifier, and that before a longer name."""
    if "--" in text:  # a heading's subdivisions follow it directly
        return ",".join(map(common_filing, filter(None, text.split("--"))))[:_FILED_LENGTH]
    if "(" in text:
        return "..".join(map(filed, map(fold, _QUALIFIER.split(text))))[:_FILED_LENGTH]
    return filed(fold(text))


common_filing = lru_cache(maxsize=2048)(filing)  # for what recurs: subdivisions, creators, qualifiers


def filed(folded: str) -> str:
    """Without spaces, which a range query cannot have. 9 files before 10."""
    return by_value(folded[:_FILED_LENGTH]).replace(" ", ".")


def class_filing(number: str) -> str:
    return shelf_key(number[:_FILED_LENGTH])


def forename_first(name: str) -> str:
    """Tobias Smollett, 1721-1771."""
    surname, *others = name.split(", ", 2)
    if not others or not others[0][:1].isalpha():
        return name
    forenames, bracket, fuller = others[0].partition(" (")
    return ", ".join([f"{forenames} {surname}{bracket}{fuller}", *others[1:]])


@lru_cache(maxsize=256)
def standing(editions: float) -> tuple[str, ...]:
    """The marks that spell, in binary, how far so many editions lift a work in the ranking."""
    steps = min(round(STANDING_STEPS * log2(editions + 1)) - STANDING_STEPS, 2**STANDING_BITS - 1)
    return tuple(standing_bit(bit) for bit in range(STANDING_BITS) if steps > 0 and steps >> bit & 1)


def standing_bit(bit: int) -> str:
    return f"standing {bit}"


def in_some_forms(word: str) -> str:
    """The mark of a heading with a word that only some of its forms have, and so its works may lack."""
    return f"some {word}"


def titled_in(language: str) -> str:
    return f"titled in {language}"


def numbered(series: str, number: str = "", member: int = 0) -> str:
    """The mark of any numbered member of a series; or of one, such that the marks file in its order."""
    return f"{series[-16:]}#{number}!{member:x}" if member else f"{series[-16:]}#"


def link(target: str, role: str) -> str:
    """The mark of a tree that cites the entity with this path or spelled id."""
    return f"{target[-16:]}-{role}"


def editions(work: Node) -> list[Edition]:
    """Each manifestation, as its line of descent from the work and the values that hold for it."""
    found: list[Edition] = []
    _descend((work,), NO_VALUES, found)
    return found


def _descend(line: tuple[Node, ...], values: Values, found: list[Edition]) -> None:
    node = line[-1]
    for each in node.statements:
        if each.term in _EDITION_TERMS:
            values = _with(values, each.term, YES if each.term == "cat:onlineAccess" else each.text)
    if node.kind == "manifestation" or (len(line) > 1 and not node.children):
        found.append((line, values))
    else:
        for child in node.children:
            _descend((*line, child), values, found)


@lru_cache(maxsize=2048)
def _with(values: Values, term: str, text: str) -> Values:
    position, value = _EDITION_TERMS[term], text.replace("|", "/")
    if value in values[position]:
        return values
    return (*values[:position], (*values[position], value), *values[position + 1 :])


@lru_cache(maxsize=8192)
def combinations(values: Values) -> tuple[str, ...]:
    """Every set of limits that an edition meets, such as "French|||yes|". So limits hold for one edition."""
    return tuple(map("|".join, product(*[("", *each) for each in values])))[1:]


@lru_cache(maxsize=1024)
def edition_terms(kinds: frozenset[Values]) -> tuple[str, ...]:
    """Most works have one plain edition. Its one term stands for all its combinations."""
    if len(kinds) == 1 and all(len(each) <= 1 for values in kinds for each in values):
        return (ONLY + "|".join(["".join(each) for values in kinds for each in values]),)
    return tuple(sorted({each for values in kinds for each in combinations(values)}))


def combinations_of(term: str) -> tuple[str, ...]:
    """Those that a term of the `edition` field stands for."""
    if not term.startswith(ONLY):
        return (term,)
    return combinations(tuple((each,) if each else () for each in term.removeprefix(ONLY).split("|")))


def code(value: str) -> str:
    return f"{crc32(value.encode(errors='replace')):08x}"


@lru_cache(maxsize=2048)
def coded(values: Values) -> str:
    """An edition's values, for the end of a term of the `dated` field."""
    return "/".join([",".join(map(code, each)) for each in values])


def span(date: TypedDate) -> tuple[int, int] | None:
    """The years in which a date counts. Only what is still going on reaches past what is known."""
    edtf = date.edtf
    if edtf is None:
        return None
    first, last = edtf.earliest, edtf.latest
    if first is None:
        return None if last is None else (last, last)
    if last is None:
        return first, LATEST_YEAR if ends_of(edtf.text)[1] == OPEN else first
    return first, last


def counts_by_default(date: Dated) -> bool:
    """In a limit that names no nature. An anthology is sought by the dates of its contents too."""
    return date.preferred or date.date.nature == Nature.AGGREGATED_CONTENT


@lru_cache(maxsize=2048)
def span_number(years: tuple[int, int]) -> int:
    return int(year_code(years[0]) + year_code(years[1]))


def span_of_number(number: int) -> tuple[int, int]:
    first, last = divmod(number, 10_000)
    return first + EARLIEST_YEAR, last + EARLIEST_YEAR


def year_code(year: int) -> str:
    """Four digits that sort as the years do."""
    return f"{min(max(year, EARLIEST_YEAR), LATEST_YEAR) - EARLIEST_YEAR:04}"
