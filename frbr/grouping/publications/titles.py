"""Comparing two transcriptions of a title page, wherever each cataloguer ended the title proper."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import OSA

from frbr.describe.tables.words import Words
from frbr.grouping.publications.facts import Facts
from frbr.grouping.publications.findings import Finding

_LONG_TITLE = 5


class Leftover(NamedTuple):
    """The words of one title that the other record has nowhere."""

    within: list[str]  # before the last word that both have
    after: list[str]
    in_proper: bool
    respelt: list[str]  # those that the other has with one letter for another: Walker, Waller

    @property
    def words(self) -> list[str]:
        return self.within + self.after

    @property
    def numbers(self) -> list[str]:
        """With the letters that stand for numbers, as in "Appendix B"."""
        return [
            word for word in self.words if (len(word) == 1 and word.isascii()) or any(map(str.isdigit, word))
        ]


def is_slip(one: str, other: str, words: Words) -> bool:
    """A typing slip or another spelling; but Iran is not Iraq, "macro" not "micro", and 1921 not 1912."""
    length = max(len(one), len(other))
    allowed = 0 if length < 4 or (length == 4 and len(one) == len(other)) else 1 if length < 10 else 2
    if OSA.distance(one, other, score_cutoff=allowed) > allowed:
        return False
    if one[0] != other[0] or not (one + other).isalpha():
        return False
    stems = [
        {word, *(word.removeprefix(each) for each in words.contrasting_prefixes)} for word in (one, other)
    ]
    return stems[0].isdisjoint(stems[1])


def leftovers(one: Facts, other: Facts, words: Words) -> tuple[Leftover, Leftover]:
    """A title may run on into a name or an imprint, but that is no excuse where both have words to spare."""
    sides = _leftover(one, other, other.statement, words), _leftover(other, one, one.statement, words)
    if bool(sides[0].words) == bool(sides[1].words):
        return sides
    return _leftover(one, other, other.context, words), _leftover(other, one, one.context, words)


def _leftover(one: Facts, other: Facts, elsewhere: list[str], words: Words) -> Leftover:
    title, theirs = one.title, set(other.title)
    if theirs.issuperset(title):
        return Leftover([], [], False, [])
    found = [word in theirs for word in title]
    spare = theirs.difference(title)
    run_together = {a + b for a, b in pairwise(other.title) if not (a + b).isdigit()}
    respelt = []
    for n, word in enumerate(title):
        if found[n]:
            continue
        if n + 1 < len(title) and word + title[n + 1] in spare and not word.isdigit():
            found[n] = found[n + 1] = True
        elif n and title[n - 1] + word in spare and not word.isdigit():
            found[n - 1] = found[n] = True
        elif word in run_together or any(
            (word in one.abbreviations and each.startswith(word))
            or (each in other.abbreviations and word.startswith(each))
            for each in spare
        ):
            found[n] = True
        elif slips := [each for each in spare if is_slip(word, each, words)]:
            found[n] = True
            if all(len(each) == len(word) and sorted(each) != sorted(word) for each in slips):
                respelt.append(word)
    end = max((n for n, each in enumerate(found) if each), default=0)
    lacking = [(n, word) for n, word in enumerate(title) if not found[n] and word not in elsewhere]
    return Leftover(
        [word for n, word in lacking if n < end],
        [word for n, word in lacking if n >= end],
        any(word in one.proper for _, word in lacking),
        respelt,
    )


def title_findings(one: Facts, other: Facts, sides: Sequence[Leftover]) -> list[Finding]:
    found = [Finding.TITLE_PROPER_SAME] * (one.claim.title_proper.key == other.claim.title_proper.key)
    shorter = min(
        zip((one, other), sides, strict=True), key=lambda each: (len(each[0].title), len(each[1].words))
    )
    shared = len(shorter[0].title) - len(shorter[1].words)
    found += [Finding.TITLE_LONG] * (shared >= _LONG_TITLE)
    if all(
        not each.capitalized.isdisjoint(side.respelt) for each, side in zip((one, other), sides, strict=True)
    ):
        found.append(Finding.TITLE_NAME_RESPELT)
    if all(side.words for side in sides):
        found.append(Finding.TITLE_DIFFERS if all(s.in_proper for s in sides) else Finding.SUBTITLE_DIFFERS)
        return found + [Finding.TITLE_UNLIKE] * (len(shorter[1].words) * 3 > len(shorter[0].title))
    within = sum(len(side.within) for side in sides)
    if within:
        found.append(Finding.TITLE_WORD_ADDED if within == 1 else Finding.TITLE_WORDS_ADDED)
    if any(side.words for side in sides):
        found += [Finding.TITLE_NUMBER_ADDED] * any(side.numbers for side in sides)
        return [*found, Finding.TITLE_SHORTENED]
    if one.title == other.title:
        return [Finding.TITLE_SAME, *found]
    return [*found, Finding.TITLE_RESPELT]
