"""A reader's text as the words and phrases to seek, each with the forms that it may have. Pure.

No text is query syntax.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from frbr.describe.tables.finding import Finding
from frbr.index import numbers as numbers
from frbr.index.spelling import (
    ELIDED,
    OTHER,
    UNSPACED,
    exact_forms,
    plain_signs,
    respellings,
    words_of,
)

MOST_WORDS, LONGEST_TEXT = 40, 1000
_QUOTES = '"“”„«»'
_AFTER = rf"[^\w\s{_QUOTES}]*"  # the punctuation that follows
_MODE = r"(?:min|maj)(?:or)?\b"
_CLAUSE = re.compile(
    rf"""[{_QUOTES}](?P<phrase>[^{_QUOTES}]*)[{_QUOTES}]{_AFTER}
    |(?P<note>[a-g])(?P<accidental>(?:\ +|-)(?:flat|sharp)\b|\#(?!\w)|[b\#](?=[ -]?{_MODE})){_AFTER}
    |(?:(?<=\b[a-g][ -])|(?<=\b[a-g][b\#][ -])|(?<=\b[a-g][b\#])
    |(?<=flat\ )|(?<=sharp\ ))(?P<mode>{_MODE}){_AFTER}
    |(?P<initials>[a-zà-я](?:(?:\.[ -]?|\ )[a-zà-я](?![\w'+\#-]))+){_AFTER}(?!\S)
    |[^\s{_QUOTES}]+""",
    re.IGNORECASE | re.VERBOSE,
)
_PARTS = re.compile(rf"[{UNSPACED}]+|(?:(?![{UNSPACED}])[^\s!\"$%(-*,-/:-@\\^_{{-~–—、。，：・،])+")
# Four digits in a row are more often a year, and eight a standard number.
_THOUSANDS = re.compile(r"[1-9](?:[0-9]{0,2}(?:[,.][0-9]{3}){1,2}|[0-9]{4,6})")
_ATTACHED_ARTICLES = frozenset({"al", "el", "ha"})  # as they are romanized


class Form(NamedTuple):
    """A term of the index, or several in a row."""

    words: tuple[str, ...]
    language: str = ""  # that a work's title must be in


@dataclass(frozen=True, eq=False)
class Clause:
    """A word or a phrase. A work meets it by its words in order, another form, all its parts or a number."""

    typed: str
    words: tuple[str, ...]
    other_forms: tuple[Form, ...] = ()
    parts: tuple[Clause, ...] = ()
    numbers: frozenset[str] = frozenset()
    optional: bool = False

    @property
    def forms(self) -> tuple[Form, ...]:
        return (Form(self.words), *self.other_forms)

    @property
    def exact_forms(self) -> tuple[str, ...]:
        return exact_forms(self.typed)

    def is_in(self, padded: str) -> bool:
        """Of indexed words with a space around each."""
        return any(f" {' '.join(form.words)} " in padded for form in self.forms) or (
            bool(self.parts) and all(each.is_in(padded) for each in self.parts)
        )


def required(sought: Iterable[Clause]) -> list[Clause]:
    return [each for each in sought if not each.optional]


def clauses(text: str, lists: Finding) -> tuple[Clause, ...]:
    found: list[Clause] = []
    for each in _read(text, lists)[:MOST_WORDS]:
        if found and found[-1].words == each.words and len(each.words) == 1:  # Duran Duran
            found[-1] = Clause(f"{found[-1].typed} {each.typed}", each.words * 2, parts=(each,))
        else:
            found.append(each)
    return tuple(found if required(found) else [replace(each, optional=False) for each in found])


def is_cut(text: str, lists: Finding) -> bool:
    return len(text) > LONGEST_TEXT or len(_read(text, lists)) > MOST_WORDS


def without_quotes(text: str) -> str:
    return re.sub(f"[{_QUOTES}]", " ", plain_signs(text[:LONGEST_TEXT]))


@lru_cache(maxsize=256)
def _read(text: str, lists: Finding) -> list[Clause]:
    text = plain_signs(text[:LONGEST_TEXT])
    text = numbers.LABEL.sub(lambda label: label[0].replace(" ", ""), " ".join(text.split()))
    found: list[Clause] = []
    for match in _CLAUSE.finditer(text):
        if (clause := _clause(match, lists)).words:
            found.append(clause)
        elif found:  # a dash or a slash, which parts a title from a name
            found[-1] = replace(found[-1], typed=f"{found[-1].typed} {match[0]}")
    return found


def _clause(match: re.Match[str], lists: Finding) -> Clause:
    typed = match[0]
    if match["phrase"] is not None:
        words = words_of(match["phrase"])
        others = map(Form, _rephrased(words, lists))
        return Clause(typed, words, tuple(others), numbers=frozenset(numbers.spellings(match["phrase"])))
    if match["note"]:
        return _key(typed, match["note"].lower(), match["accidental"].lower())
    if match["mode"]:
        short = match["mode"].lower()[:3]
        return Clause(typed, words_of(typed), (Form((short,)), Form((f"{short}or",))))
    if match["initials"]:
        letters = words_of(typed)
        parts = [Clause(each, (each,)) for each in dict.fromkeys(letters)]
        return Clause(typed, letters, _spellings(["".join(letters)]), tuple(parts))
    return _word(typed, lists)


def _key(typed: str, note: str, accidental: str) -> Clause:
    """B♭, Bb minor and b flat are one. C# is a key and a language."""
    name, sign = ("flat", "b") if accidental == "b" or "flat" in accidental else ("sharp", "#")
    return Clause(typed, words_of(typed), (Form((note, name)), Form((note + sign,))))


def _rephrased(words: tuple[str, ...], lists: Finding) -> Iterator[tuple[str, ...]]:
    """A phrase keeps its words, but for & and apostrophes."""
    if "&" in words:
        yield from (
            tuple(word if each == "&" else each for each in words) for word in sorted(lists.conjunctions)
        )
    for position, word in enumerate(words[:MOST_WORDS]):
        if word in lists.conjunctions:
            yield tuple("&" if each == word else each for each in words)
        elif word.endswith("s") and len(word) > 2:
            yield (*words[:position], word[:-1], "s", *words[position + 1 :])


@lru_cache(maxsize=1024)
def _word(typed: str, lists: Finding) -> Clause:
    """Whatever stands between two spaces."""
    words, as_number = words_of(typed), frozenset(numbers.spellings(typed.strip(".,;:[]")))
    if as_number and (label := numbers.LABEL.match(typed)):
        return Clause(typed, words_of(typed[label.end() :]), numbers=as_number)
    joined = "".join(words)
    forms = list(map(Form, _rephrased(words, lists))) if "&" in words and len(words) > 1 else []
    if joined.isalpha() or (len(words) == 1 and not as_number):
        forms += _spellings([joined, *respellings(typed), *["&"] * (joined in lists.conjunctions)])
        for other, language in lists.other_numbers(joined):
            forms += _spellings([other], language)
        for other in respellings(typed):
            forms += [Form((each,), language) for each, language in lists.other_numbers(other)]
    forms += _regrouped(typed, words)
    forms = [each for each in dict.fromkeys(forms) if each != Form(words)]
    parts = _parts(typed, lists) if len(words) > 1 else ()
    return Clause(typed, words, tuple(forms), parts, as_number, joined in lists.little_words and not parts)


def _regrouped(typed: str, words: tuple[str, ...]) -> list[Form]:
    """20,000 as 20000, and the reverse."""
    if not _THOUSANDS.fullmatch(typed):
        return []
    digits = "".join(words)
    return [Form((digits,)), Form(words_of(f"{int(digits):,}"))]


def _spellings(words: Iterable[str], language: str = "") -> tuple[Form, ...]:
    return tuple(Form((mark + word,), language) for word in words for mark in ("", OTHER))


def _parts(typed: str, lists: Finding) -> tuple[Clause, ...]:
    """The words of a compound, or a word without its possessive s or elided article. A number has none."""
    found = [each for each in _PARTS.findall(typed) if words_of(each)]
    if len(found) == 1:
        first, _, rest = found[0].partition("'")
        is_elided = first.lower() in ELIDED and 0 < found[0].count("'") < 4
        found = [rest] if is_elided else [re.sub(r"(?i)(?:'s)+$", "", found[0])]
        if words_of(found[0]) in (words_of(typed), ()):
            return ()
    elif found and "".join(words_of(found[0])) in _ATTACHED_ARTICLES:
        del found[0]
    is_number = any(map(str.isdigit, typed)) and not any(len(each) > 3 and each.isalpha() for each in found)
    return () if is_number else tuple(required(_word(each, lists) for each in found[:MOST_WORDS]))
