"""Words as people type them. Indexing and searching both spell them here. Pure.

A text is indexed as its `searchable` words, in order. Other ways of writing them are added behind OTHER,
and in titles and names the accented or variant forms behind EXACT, so that ranking can tell them apart.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from itertools import filterfalse, pairwise

from frbr.text import fold, unify

OTHER, EXACT = "~", "="
BETWEEN = " # "  # joins values that are spelled in one go
# Thai, Lao, Burmese, Khmer, kana, Han and Hangul: a word cannot be found by its spaces.
UNSPACED = (
    "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005-\u30ff\u3400-\u9fff\uac00-\ud7af\U00020000-\U0003ffff"
)
_UNSPACED = re.compile(f"([{UNSPACED}])")
_SIGNS = (
    ("’", "'"),
    ("♭", " flat "),
    ("♯", " sharp "),
    ("׳", ""),
    ("״", '"'),
    ("”", '"'),
    ("‐", "-"),
    ("‑", "-"),
    ("־", "-"),
)
_HALF_SPACE = re.compile("\u200c(?<=[\u0620-\u06ff].)")  # Persian's hyphen
ELIDED = (*"cdjlmnost", "qu", "un", "all", "dall", "dell", "nell", "sull", "sant", "quell", "jusqu", "lorsqu")
_AFTER_ELIDED = "|".join(rf"(?<=\b{each}')" for each in ELIDED)
# Each of these patterns opens with the character that it seeks, which makes the search for it quick.
_PARTING_APOSTROPHE = re.compile(rf"'(?:(?<=\S')(?=s\b)|(?=\w)(?:{_AFTER_ELIDED}))", re.IGNORECASE)
# Typed for the romanized hard sign, and in Hebrew abbreviations.
_QUOTE_IN_A_WORD = re.compile(rf'"(?<=[^\W\d{UNSPACED}]")(?=[^\W\d{UNSPACED}])')
_NUMBER_BESIDE_LETTERS = re.compile(r"[0-9](?:(?<=[^ 0-9].)[0-9]*|(?=[^ 0-9]))")
_HYPHEN, _APOSTROPHE = (re.compile(f"{each}(?<=[A-Za-z].)[A-Za-z]") for each in "-'")
_KINDS_OF_ASCII = bytes(ord("0" if chr(c).isdigit() else " " if c == 32 else "a") for c in range(128)) * 2
_INITIALS = re.compile(r"\.(?<=\b[^\W\d].)(?:(?:[ -]?[^\W\d]\.)+(?:[^\W\d]\b)?|[^\W\d]\b)")
_COMPOUND = re.compile(r"[^\s!-&(-,./:-@]+")
_PIECE = re.compile(r"[^\s!-@\[-`«»“”„‘’\ud800-\udfff]+")
_TWO_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
# With enough left to be a word: the first letter of a short Hebrew word is more often part of its root.
_ATTACHED = re.compile(
    "(?:[وفبك]?ال|و?لل)(?=..)|[وبل](?=....)|[ומש]ה(?=...)|ו[בל](?=...)|[הובל](?=...)|מ(?=.....)"
)


def plain_signs(text: str) -> str:
    """With one apostrophe and one hyphen, flats and sharps in words, and no quotation mark in a word."""
    if not text.isascii():
        for sign, plain in _SIGNS:
            if sign in text:
                text = text.replace(sign, plain)
        text = _HALF_SPACE.sub("-", text)
    return _QUOTE_IN_A_WORD.sub("", text) if '"' in text else text


def searchable(text: str) -> str:
    """Folded words, with at least one space between. An elided word, a possessive s, a number and each
    character of an unspaced script is a word of its own."""
    return _searchable(plain_signs(text))


def _searchable(text: str) -> str:
    if "'" in text:
        text = _PARTING_APOSTROPHE.sub(" ", text)
    folded = fold(text)
    if folded.isascii():
        kinds = folded.encode().translate(_KINDS_OF_ASCII).decode()  # far quicker to search than by pattern
        if "0" not in kinds or ("a0" not in kinds and "0a" not in kinds):
            return folded.replace("&", " & ")
    else:
        folded = _UNSPACED.sub(r" \1 ", unify(folded))
    return _NUMBER_BESIDE_LETTERS.sub(_set_apart, folded).replace("&", " & ")


def _set_apart(number: re.Match[str]) -> str:
    """A match is a whole number that follows a letter, or the last digit of one that only precedes one."""
    follows = number.start() and number.string[number.start() - 1] not in " 0123456789"
    return f" {number[0]} " if follows else f"{number[0]} "


def words_of(text: str) -> tuple[str, ...]:
    words = searchable(text).split()
    return tuple([word for word in words if word != "#"] if "#" in words else words)


def closed(compound: str) -> str:
    """Post-glacial as postglacial, O'Quill as oquill and R.K.T. as rkt."""
    return "".join(words_of(compound))


def respellings(word: str) -> list[str]:
    """Krüger as krueger, and an Arabic or Hebrew word without the article that is written onto it."""
    if word.isascii():
        return []
    word = unicodedata.normalize("NFC", word.lower())
    if (expanded := word.translate(_TWO_LETTERS)) != word:
        return [closed(expanded)]
    folded, found = closed(word), []
    if attached := _ATTACHED.match(folded):
        found.append(folded[attached.end() :])
        if attached.end() == 2 and folded[0] in "ומש":  # the second letter may begin the root
            found.append(folded[1:])
    return found


def exact_forms(text: str) -> tuple[str, ...]:
    """The words, or in unspaced scripts the characters, that folding changes in more than their case."""
    return () if text.isascii() else _exact_forms(text)


@lru_cache(maxsize=16384)
def _exact_forms(text: str) -> tuple[str, ...]:
    pieces = _PIECE.findall(_UNSPACED.sub(r" \1 ", unicodedata.normalize("NFC", text.lower())))
    return tuple([EXACT + each for each in pieces if not each.isascii() and closed(each) not in (each, "")])


@lru_cache(maxsize=16384)
def _other_spellings(chunk: str) -> tuple[str, ...]:
    found = []
    for compound in _COMPOUND.findall(chunk):
        parts = [each for each in compound.split("-") if each] if "--" not in compound else []
        joined = [each for each in parts if "'" in each[1:-1]]
        if len(parts) > 1:
            joined += {*map("".join, pairwise(parts)), compound}
        found += [word for each in joined if (word := closed(each)).isalpha() and not _UNSPACED.search(word)]
        for word in () if compound.isascii() else (*_PIECE.findall(compound), *joined):
            found += respellings(word)
    return tuple(sorted({OTHER + each for each in found}))


def added_words(text: str, *, with_exact_forms: bool = False) -> list[str]:
    """What is indexed beside the text's searchable words."""
    return _added_words(plain_signs(text), with_exact_forms)


def indexed(text: str, *, with_exact_forms: bool = False) -> list[str]:
    """The values of a field: each that BETWEEN joins, so that no phrase runs on, and then the added words."""
    text = plain_signs(text.replace("\n", " "))
    values = _searchable(text).split(BETWEEN)
    if added := _added_words(text, with_exact_forms):
        values.append(" ".join(dict.fromkeys(added)))
    return values


def _added_words(text: str, with_exact_forms: bool) -> list[str]:
    found: list[str] = []
    if "-" in text:
        found += _joined_by(_HYPHEN, text)
    if "'" in text:
        found += _joined_by(_APOSTROPHE, text)
    position = text.find(".")
    while position >= 0 and (initials := _INITIALS.search(text, position)):
        position = initials.end()
        found += _closed_initials(text[initials.start() - 1 : position])
    for chunk in () if text.isascii() else filterfalse(str.isascii, text.split()):
        found += _other_spellings(chunk)
        if with_exact_forms:
            found += _exact_forms(chunk)
    return found


def _joined_by(sign: re.Pattern[str], text: str) -> list[str]:
    found: list[str] = []
    position = 0
    while joint := sign.search(text, position):
        position = joint.end()
        end = text.find(" ", position)
        found += _other_spellings(text[text.rfind(" ", 0, joint.start()) + 1 : end if end > 0 else None])
    return found


@lru_cache(maxsize=4096)
def _closed_initials(initials: str) -> tuple[str, ...]:
    return tuple({OTHER + word for each in (initials, *initials.split()) if len(word := closed(each)) > 1})
