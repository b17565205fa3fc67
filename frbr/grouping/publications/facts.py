"""A record's wording taken apart, so that it can be compared across cataloguers' habits."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import filterfalse
from typing import Generic, TypeVar

from frbr.dates import Content
from frbr.describe.claims import Claim, Contributor
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import is_generic, normalize
from frbr.text import fold

_YEAR = re.compile(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)")
_COPYRIGHT = re.compile(r"\W*(c|©|cop\.|copyright) ?\d")
_ABBREVIATED = re.compile(r"(\w{2,6})\.[ ,]")
_NO_PUBLISHER = re.compile(
    r"\b(print|impr|druck|stamp|tip|typ|tryk|sale|distrib|diffus|auth?or|auteur|g p o)"
)
_RANGE = re.compile(r"(\d{1,5})\]?-\[?(\d{1,5})")
_SPACED_INITIALS = re.compile(r"\.(?<=\b[A-Z]\.) (?=[A-Z]\.)")
_DIGITS = re.compile(r"\d+")
_ROMAN = re.compile(r"\b(?!l\b|[cv]\.)(?=[clxvi])c{0,3}(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})\b")
_VOLUMES = re.compile(
    r"\W*(\d*) ?(?:v\b|vols?\b|volumes?\b|bd|b[aä]nde?\b|t\b|tom|pts?\b|parts\b|deel|delen)"
)
_UNSPACED = re.compile(r"[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\u0e00-\u0e7f]")
_AND_SO_ON = {"etc", "&c", "usw", "ecc", "enz", "osv"}
_SHARED_RECORDS = ("oclc:", "lccn:")


T = TypeVar("T")


class _Fact(Generic[T]):
    """Like `functools.cached_property`, without the lock that makes that slow before Python 3.12."""

    def __init__(self, work_out: Callable[[Facts], T]) -> None:
        self._work_out, self._name = work_out, work_out.__name__

    def __get__(self, facts: Facts, owner: type) -> T:
        found = facts.__dict__[self._name] = self._work_out(facts)
        return found


class Facts:
    """Each is worked out when it is first needed, since most pairs are told apart by the first few."""

    def __init__(self, claim: Claim, words: Words) -> None:
        assert claim.publication and claim.version and claim.kind
        self.claim, self.publication, self.version = claim, claim.publication, claim.version
        self.wording = claim.publication.wording
        self.is_book = claim.version.content is Content.TEXT and not claim.kind.serial
        self._words = words

    def _significant(self, text: str) -> list[str]:
        """Where a script has no spaces, each character counts as a word."""
        normalized = normalize(_SPACED_INITIALS.sub(".", text), self._words)
        if not normalized.isascii():
            normalized = _UNSPACED.sub(r" \g<0> ", normalized)
        found, words = [*filterfalse(_AND_SO_ON.__contains__, normalized.split())], self._words
        # In "Part A" and "Vitamin D", the letter is no article.
        return [
            word
            for n, word in enumerate(found)
            if word not in words.function_words
            or (len(word) == 1 and word != "&" and (n == len(found) - 1 or found[n - 1] in words.part_words))
        ]

    @_Fact
    def title(self) -> list[str]:
        """The title proper and all that follows it."""
        return self._significant(self.wording.title)

    @_Fact
    def proper(self) -> list[str]:
        return self._significant(self.claim.title_proper.text)

    @_Fact
    def part(self) -> list[str]:
        text = next((text for tag, text in self.wording.marks if tag == "245"), "")
        return (
            [word for word in self._significant(f"part {text}") if word not in self._words.part_words]
            if text
            else []
        )

    @_Fact
    def abbreviations(self) -> set[str]:
        return {fold(word) for word in _ABBREVIATED.findall(self.wording.title)}

    @_Fact
    def capitalized(self) -> set[str]:
        """The words that may be names. In a script without capitals, that is all of them."""
        words = [word for word in self.wording.title.split() if not word.lstrip('[("')[:1].islower()]
        return set(self._significant(" ".join(words)))

    @_Fact
    def statement(self) -> list[str]:
        return self._significant(self.wording.statement)

    @_Fact
    def context(self) -> list[str]:
        """Where another cataloguer may have put words that this one has in the title."""
        wording = self.wording
        others = (self.claim.creator_label, *wording.names, wording.publisher, wording.place, wording.date)
        return self.statement + self._significant(" ".join((*others, self.version.edition_text)))

    def mentions(self, person: Contributor) -> bool:
        """By surname, unless the forename is another."""
        surname = person.surname or person.words[-1]
        namesakes = [each.words for each in self.version.contributors if surname in each.words]
        if not namesakes:
            return surname in self.context
        return any(
            1 in (len(words), len(person.words))
            or not {w[0] for w in words if w != surname}.isdisjoint(
                w[0] for w in person.words if w != surname
            )
            for words in namesakes
        )

    @_Fact
    def names(self) -> list[str]:
        """Surnames, and the names of bodies."""
        return [name for text in self.wording.names if (name := fold(text.partition(",")[0]))]

    @_Fact
    def publisher(self) -> list[str]:
        words = fold(self.wording.publisher).split()
        return [word for word in words if len(word) > 1 and word not in self._words.publisher_words]

    @_Fact
    def place(self) -> list[str]:
        words = fold(self.wording.place).split()
        unknown = ("place", "publication", "not", "identified", "new")
        return [word for word in words if len(word) > 2 and word not in unknown]

    @_Fact
    def years(self) -> set[int]:
        """Those of publication, printing and copyright, but not that of a reprint's original."""
        coded = self.wording.coded_dates
        stated = f"{self.wording.date} {coded[1:5]} {coded[5:] if coded[:1] in 'tmq' else ''}"
        return ({int(year) for year in _YEAR.findall(stated)} | {self.publication.year}) - {0}

    @_Fact
    def is_year_of_copyright(self) -> bool:
        return bool(_COPYRIGHT.match(self.wording.date))

    @_Fact
    def is_year_supplied(self) -> bool:
        date = self.wording.date
        first = _YEAR.search(date)
        is_bracketed = not first or "[" in date[: first.start()] or "]" in date.partition("[")[0]
        return bool(date) and not self.is_year_of_copyright and (is_bracketed or "?" in date)

    @_Fact
    def coded_year(self) -> int:
        found = _YEAR.fullmatch(self.wording.coded_dates, 1, 5)
        return int(found[0]) if found else 0

    @_Fact
    def stated_year(self) -> int:
        found = _YEAR.search(self.wording.date)
        return int(found[0]) if found else 0

    @property
    def names_a_printer(self) -> bool:
        """Or a distributor or the author, where another cataloguer may have named the publisher."""
        return bool(_NO_PUBLISHER.search(fold(self.wording.publisher)))

    @_Fact
    def has_generic_title(self) -> bool:
        return is_generic(" ".join(word for word in self.title if not word.isdigit()), self._words)

    @_Fact
    def volumes(self) -> int:
        """The number of them, where the extent counts no pages; -1 for a set that is not complete."""
        found = _VOLUMES.match(self.wording.extent.lower())
        return int(found[1][:4] or -1) if found else 0

    @_Fact
    def sequences(self) -> list[int]:
        """The last number of each sequence of pages."""
        text = self.wording.extent.partition("(")[2] if self.volumes else self.wording.extent
        return [int(number[:6]) for number in _DIGITS.findall(text)]

    @_Fact
    def pages(self) -> int:
        return max(self.sequences, default=0)

    @property
    def lengths(self) -> set[int]:
        """The other ways in which the pages might be counted."""
        ranges = {int(last) - int(first) + 1 for first, last in _RANGE.findall(self.wording.extent)}
        return {*self.sequences, sum(self.sequences), *ranges}

    @_Fact
    def preliminaries(self) -> set[str]:
        return set(_ROMAN.findall(self.wording.extent.lower())) - {""}

    @_Fact
    def height(self) -> int:
        found = re.search(r"(\d{1,3})[^a-z]*(?:x[^a-z]*)?cm", self.wording.size)
        return int(found[1]) if found else 0

    @_Fact
    def shared_records(self) -> set[str]:
        """The numbers of the records that this one was copied from."""
        return {number for number in self.claim.numbers if number.startswith(_SHARED_RECORDS)}

    @_Fact
    def marks(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for tag, text in self.wording.marks:
            if mark := fold(text).replace(" ", ""):
                found.setdefault(tag, set()).add(mark)
        return found
