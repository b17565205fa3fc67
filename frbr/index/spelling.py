"""Words as people type them. Indexing and searching both spell them here. Pure.

A text is indexed as its `searchable` words, in order. Other ways of writing them are added behind OTHER,
and in titles and names the accented or variant forms behind EXACT, so that ranking can tell them apart.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise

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
_JOINTS = [(each, re.compile(f"{each}(?<=[A-Za-z].)[A-Za-z]")) for each in "-'"]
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
    text = plain_signs(text)
    if "'" in text:
        text = _PARTING_APOSTROPHE.sub(" ", text)
    folded = fold(text)
    if folded.isascii():
        kinds = folded.encode().translate(_KINDS_OF_ASCII)
        if b"a0" not in kinds and b"0a" not in kinds:  # which is far quicker to tell than by the pattern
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


@lru_cache(maxsize=16384)
def exact_forms(text: str) -> tuple[str, ...]:
    """The words, or in unspaced scripts the characters, that folding changes in more than their case."""
    if text.isascii():
        return ()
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
    text = plain_signs(text)
    found: list[str] = []
    for sign, pattern in _JOINTS:
        for joint in pattern.finditer(text) if sign in text else ():
            end = text.find(" ", joint.end())
            found += _other_spellings(text[text.rfind(" ", 0, joint.start()) + 1 : end if end > 0 else None])
    for initials in _INITIALS.finditer(text) if "." in text else ():
        found += _closed_initials(text[initials.start() - 1 : initials.end()])
    for chunk in () if text.isascii() else [each for each in text.split() if not each.isascii()]:
        found += _other_spellings(chunk)
        if with_exact_forms:
            found += exact_forms(chunk)
    return found


@lru_cache(maxsize=4096)
def _closed_initials(initials: str) -> tuple[str, ...]:
    return tuple({OTHER + word for each in (initials, *initials.split()) if len(word := closed(each)) > 1})
