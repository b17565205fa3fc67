"""The words of date statements, and the patterns made from them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from enum import StrEnum
from functools import cached_property

from frbr.dates.nature import Nature


class Word(StrEnum):
    """What a word does in a statement: the keys of [words] in mapping/dates.toml."""

    CIRCA = "circa"
    PROBABLY = "probably"
    BETWEEN = "between"
    AND = "and"
    OR = "or"
    TO = "to"
    BEFORE = "before"
    AFTER = "after"
    NOT_BEFORE = "not-before"
    NOT_AFTER = "not-after"
    CORRECTION = "correction"
    IN_TITLE = "in-title"
    OTHER_CALENDAR = "other-calendar"
    NO_DATE = "no-date"
    NUMBERING = "numbering"
    BEFORE_CHRIST = "before-christ"
    CENTURY = "century"
    BEGAN = "began"
    CEASED = "ceased"


YEAR = r"(?:1[0-9]|20)[0-9]{2}(?![0-9])"
_DAY = r"[0-3]?[0-9](?![0-9])(?:st|nd|rd|th|er)?"
_PUNCTUATION = {**dict.fromkeys("‐‑‒–—−", "-"), "{": "[", "}": "]", "’": "'", "Ⓒ": "©", "Ⓟ": "℗", "ⓟ": "℗"}
_PLAIN_PUNCTUATION = str.maketrans(_PUNCTUATION)


def fold(text: str) -> str:
    """Lower case, without accents or direction marks, with single spaces and ASCII digits."""
    if not text.isascii() or "{" in text or "}" in text:
        text = text.translate(_PLAIN_PUNCTUATION)
    if not text.isascii():
        text = "".join(
            str(unicodedata.decimal(letter, letter))
            for letter in unicodedata.normalize("NFKD", text)
            if unicodedata.category(letter) not in ("Mn", "Cf")
        )
    return " ".join(text.lower().split())


def any_of(words: Iterable[str]) -> str:
    """A pattern for whole words in folded text, the longest first."""
    endings: dict[str, list[str]] = {}  # by first letter, so that a long list is as quick as a short one
    for word in sorted({fold(word) for word in words} - {""}, key=lambda word: (-len(word), word)):
        endings.setdefault(word[0], []).append(
            re.escape(word[1:]) + ("(?![a-z])" if word[-1].isalpha() else "")
        )
    patterns = [f"{re.escape(first)}(?:{'|'.join(rest)})" for first, rest in endings.items()]
    return f"(?<![a-z])(?:{'|'.join(patterns)})" if patterns else "(?!)"


class Vocabulary:
    def __init__(
        self,
        words: Mapping[Word, tuple[str, ...]],
        labels: Mapping[Nature, tuple[str, ...]],
        labels_after: Mapping[Nature, tuple[str, ...]],
        months: Mapping[str, tuple[str, ...]],
    ) -> None:
        self.meanings: dict[str, Word | Nature] = {
            **{fold(word): role for role, listed in words.items() for word in listed},
            **{fold(word): nature for nature, listed in labels.items() for word in listed},
        }
        self.labels_after = {fold(word): nature for nature, listed in labels_after.items() for word in listed}
        self.months = {fold(name): number for number, names in months.items() for name in names}
        self.finder = {role: re.compile(any_of(words[role])) for role in Word}
        said = {role: finder.pattern for role, finder in self.finder.items()}
        self.marks = re.compile(rf"{any_of(self.meanings)}|[©℗]|[0-9]+|[^\W\d_]+|[-/?,=:;(\[]")
        self.label_after = re.compile(rf" *({any_of(self.labels_after)})")
        self.numbering = re.compile(rf"(?:{said[Word.NUMBERING]}\.?|#) ?[0-9]+(?:[-/][0-9]+(?![0-9]|\.))?")
        self.ancient_year = re.compile(rf"([0-9]{{1,4}})(?: *- *([0-9]{{1,4}}))? *{said[Word.BEFORE_CHRIST]}")
        self.century = re.compile(
            rf"([12]?[0-9])(?:st|nd|rd|th)[ -]{said[Word.CENTURY]}\.?( *{said[Word.BEFORE_CHRIST]})?"
        )
        link = rf"-|/| ?{said[Word.OR]} ?| ?\[?{said[Word.CORRECTION]}[., ]*"
        self.short_year = re.compile(
            rf"(?<![0-9])({YEAR})(\]?\??(?:{link})[<\[]?)([0-9]{{1,2}})(?![0-9a-z]|--|\?\?|\.[0-9])"
        )
        self.date_start = re.compile(rf"(?<![0-9])[0-9]|{any_of(self.months)}|{self.numbering.pattern}")

    @cached_property
    def calendar_dates(self) -> list[re.Pattern[str]]:
        """These are slow to compile, and a command that reads no records never needs them."""
        return _calendar_dates(any_of(self.months), self.finder[Word.AND].pattern)


def _calendar_dates(month_name: str, conjunction: str) -> list[re.Pattern[str]]:
    """The ways of writing a date with a month, fullest first. Several days or months may share a year."""
    year, gap, dash = rf"(?P<year>{YEAR})", r"[., ]*", r"\.? *[-/] *"
    month, month2 = rf"(?P<month>{month_name})", rf"(?P<month2>{month_name})"
    days = rf"(?P<days>{_DAY}(?:(?: *- *|,? *{conjunction} *|, *){_DAY}){{0,30}})"
    day, day2 = rf"(?P<days>{_DAY})", rf"(?P<day2>{_DAY})"
    forms = [
        rf"{year}([-./])(?P<month>[01]?[0-9])\2(?P<days>[0-3]?[0-9])(?![0-9])",
        r"(?P<year>(?:1[5-9]|20)[0-9]{2})(?P<month>0[1-9]|1[0-2])(?P<days>[0-3][0-9])(?![0-9])",
        rf"{year}[-.](?P<month>0?[1-9]|1[0-2])(?![0-9]|\.[0-9]| *[a-z])",
        rf"(?P<days>[0-3]?[0-9])\.(?P<month>[01]?[0-9])\.{year}",
        rf"{year},? *{month}{gap}{day}{dash}{month2}{gap}{day2}(?!{gap}{YEAR})",
        rf"{year},? *{month}{gap}{days}(?!{gap}{YEAR})",
        rf"{year},? *{month}(?:{dash}{month2})?(?!{gap}(?:{_DAY}{gap})?{YEAR})",
        rf"{month}{gap}{day}{dash}{month2}{gap}{day2}{gap}{year}",
        rf"{month}{gap}(?:the )?{days}{gap}{year}",
        rf"{month}(?:{dash}{month2})?{gap}(?:of |de )?{year}",
        rf"{day}{gap}{month}{dash}{day2}{gap}{month2}{gap}{year}",
        rf"{days}\.? *(?:of |de )?{month}{gap}(?:de )?{year}",
    ]
    return [re.compile(form) for form in forms]
