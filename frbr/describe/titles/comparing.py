"""Titles as they are compared: across articles, ampersands, numerals, abbreviations and corrections."""

from __future__ import annotations

import re
from functools import lru_cache

from frbr.describe.headings import Name
from frbr.describe.statements import Value
from frbr.describe.tables.words import Words
from frbr.text import fold, tidy, unify

_SIC = re.compile(r"\s*[\[(](sic|!)[\])]", re.IGNORECASE)
_HAS_SIC = re.compile(r"[\[(](?i:sic|!)")
_CORRECTION = re.compile(r"\S+\s*\[i\. ?e\.,?\s*([^\]]+)\]")
_ELISION = re.compile(r"\b([lLdD])['’ʼ]\s?(?=[^\W\d])")
_THOUSANDS = re.compile(r"[,.](?<=\d.)(?=\d{3}\b)")
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th|d|e|er|re|a|o)")
# "D. 2" is "del 2" and "B. 2" "bind 2". Elsewhere these are letters, and with more digits a catalog's number.
_SCANDINAVIAN_PART = re.compile(r"^[DB]\. ?(?=\d\d?\b)")
_ROMAN = {
    "x" * tens + units: tens * 10 + value
    for tens in range(4)
    for value, units in enumerate(["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"])
    if tens or value
}
_SPACE_UNLESS_BETWEEN_DIGITS = re.compile(r" (?!(?<=\d )\d)")
_ADJACENT_NUMBERS = re.compile(r" (?<=\d )\d")
_SPELLED_OUT = re.compile(r"e(?<=[aou]e)e*")
_UNSPELLED = str.maketrans("cqv", "kkb", "aeiouyh&sz")
_DOUBLED = re.compile(r"([a-z])(?=\1)")


class Title(Value, frozen=True):
    text: str  # as displayed
    words: str  # normalized, with spaces
    key: str  # without them, so that "case-book" is "casebook"; see `key_of`


@lru_cache(maxsize=1024)
def title_of(text: str, words: Words, parts: str = "") -> Title:
    normalized = normalize(text, words)
    if parts:
        normalized = f"{normalized} {normalize_parts(parts, words)}".strip()
        text = f"{text}{'' if text.endswith(('.', '?', '!')) else '.'} {parts}"
    return Title(text, normalized, key_of(normalized, words))


def key_of(normalized: str, words: Words) -> str:
    """Blind also to the wording of a part's number, and to the ways of writing a letter."""
    if not words.designations.keys().isdisjoint(tokens := normalized.split()):
        normalized = " ".join(_numbered_alike(tokens, words))
    return plain_letters(squeeze(normalized))


def run_together(title: Title, more: Title) -> Title:
    """As if a cataloguer had written no mark between them."""
    key = plain_letters(squeeze(f"{title.key} {more.key}"))
    return Title(f"{title.text} {more.text}", f"{title.words} {more.words}", key)


def plain_letters(folded: str) -> str:
    """ "Ueber" is "Über", "Paa" is "På", and 臺灣 is 台湾."""
    return _SPELLED_OUT.sub("", unify(folded)).replace("aa", "a")


def _numbered_alike(tokens: list[str], words: Words) -> list[str]:
    """ "Band 1" and "erster Teil" are "1"; "the complete first season" is "season 1"."""
    while len(tokens) > 2 and tokens[-1] in words.whole_season and _ends_in_a_season(tokens[:-1], words):
        tokens = tokens[:-1]
    if (
        len(tokens) > 3
        and tokens[-3] == "&"
        and tokens[-2] in words.last
        and words.designations.get(tokens[-1])
    ):
        tokens = [*tokens[:-3], tokens[-1]]
    found: list[str] = []
    for token, after in zip(tokens, [*tokens[1:], ""], strict=True):
        kind = words.designations.get(token)
        is_numbered = after.isdigit() or after in words.ordinals
        if kind is None:
            found.append(words.ordinals.get(token, _unpadded(token)))
        elif is_numbered or (not after and found and found[-1].isdigit()):
            number = [] if is_numbered else [found.pop()]
            while kind and found and found[-1] in words.whole_season:
                found.pop()
            found += [kind, *number] if kind else number
        else:
            found.append(token)
    return found


def _unpadded(token: str) -> str:
    return token.removeprefix("0") if len(token) == 2 and token.isdigit() else token


def _ends_in_a_season(tokens: list[str], words: Words) -> bool:
    """Before the "completa" of "tercera temporada completa"."""
    return any(words.designations.get(token) for token in tokens[-3:])


def is_designation(normalized: str, words: Words) -> bool:
    """Whether these words only number a part."""
    tokens = [token for token in normalized.split() if token not in words.whole_season]
    numbers = [token for token in tokens if (token.isdigit() and len(token) < 4) or token in words.ordinals]
    return len(tokens) == 2 and len(numbers) == 1 and not words.designations.keys().isdisjoint(tokens)


def squeeze(normalized: str) -> str:
    if _ADJACENT_NUMBERS.search(normalized):
        return _SPACE_UNLESS_BETWEEN_DIGITS.sub("", normalized)
    return normalized.replace(" ", "")


def skeleton(key: str) -> str:
    """What is left of a key when likely differences of spelling are taken out."""
    return _DOUBLED.sub("", key.translate(_UNSPELLED)) or key


@lru_cache(maxsize=256)
def normalize(text: str, words: Words) -> str:
    """The non-filing indicator is not used: it is often wrong, and other titles have none to agree with."""
    text = tidy(text)
    if ("[" in text or "(" in text) and _HAS_SIC.search(text):
        text = _SIC.sub("", text)
    if "[i." in text:
        text = _CORRECTION.sub(r"\1", text)
    if "'" in text or "’" in text or "ʼ" in text:
        text = _ELISION.sub(r"\1 ", text)
    if "," in text or "." in text:
        text = _THOUSANDS.sub("", text)
    tokens = fold(text.replace("&", " & ").replace("U.S.", "US ")).split()
    if len(tokens) > 1 and tokens[0] in words.articles:
        del tokens[0]
    return " ".join(_standardize(tokens, words))


def normalize_parts(text: str, words: Words) -> str:
    """ "Vol. II" is "2". No article is dropped, since part A is not part E."""
    tokens = fold(_SCANDINAVIAN_PART.sub("", text)).split()
    if len(tokens) > 1:
        tokens = [token for token in tokens[:-1] if token not in words.part_words] + tokens[-1:]
    return " ".join(_standardize([str(_ROMAN.get(token, _unpadded(token))) for token in tokens], words))


def _standardize(tokens: list[str], words: Words) -> list[str]:
    found: list[str] = []
    last, respelled = len(tokens) - 1, _respelled(words)
    for position, token in enumerate(tokens):
        if token not in respelled and token >= "a":
            found.append(token)
        elif token in words.numbers:
            continues = position > 0 and tokens[position - 1] in words.numbers
            _add_number(found, words.numbers[token], continues)
        elif token in words.conjunctions:
            found.append("&" if 0 < position < last else token)
        elif token in _ROMAN and (len(token) > 1 or 0 < position == last):
            found.append(str(_ROMAN[token]))
        elif (
            token[0] <= "9"
            and (ordinal := _ORDINAL.fullmatch(token))
            and (token[-2:] in ("nd", "rd") or token[-1] not in "ade")
        ):
            found.append(ordinal[1])
        elif token != "the" or not last:
            found.append(words.abbreviations.get(token, token))
    return found


@lru_cache(maxsize=4)
def _respelled(words: Words) -> frozenset[str]:
    """Every word that `_standardize` may change, but for ordinals in figures."""
    return frozenset({*words.numbers, *words.conjunctions, *_ROMAN, "the", *words.abbreviations})


def _add_number(found: list[str], number: int, continues: bool) -> None:
    before = int(found[-1]) if continues else 0
    if before and ((number in (100, 1000) and before < number) or (before, number) == (4, 20)):
        found[-1] = str(before * number)
    elif 12 < before < 20 and 10 <= number < 100:
        found[-1] = str(before * 100 + number)  # a year
    elif before >= 20 and before % 10 == 0 and number < (10 if before % 100 else 100):
        found[-1] = str(before + number)
    else:
        found.append(str(number))


def without_creator(text: str, creator: Name | None) -> str:
    """ "Ray Bradbury's Fahrenheit 451" is "Fahrenheit 451"."""
    found = re.match(r"((?:\S+ ){0,3}?\S+?)['’]s? (.+)", text) if "'" in text or "’" in text else None
    if not (found and creator and creator.surname):
        return text
    owner = fold(found[1])
    if not owner.endswith(creator.surname):
        return text
    initials = {word[0] for word in creator.forenames.split()}
    others = [word for word in owner.removesuffix(creator.surname).split() if word not in ("sir", "mr")]
    return found[2] if all(word[0] in initials for word in others) else text


def significant(normalized: str, words: Words) -> list[str]:
    return [word for word in normalized.split() if word not in words.function_words]


def is_generic(normalized: str, words: Words) -> bool:
    """A count changes nothing: "Four plays" is as generic as "Plays"."""
    first, _, rest = normalized.partition(" ")
    uncounted = rest if rest and len(first) < 3 and first.isdigit() else normalized
    return words.generic_title_words.issuperset(uncounted.split())


def filing_form(text: str, words: Words) -> str:
    """For sorting: folded, without an initial article."""
    elided = _ELISION.match(text)
    first, _, rest = fold(f"{elided[1]} {text[elided.end() :]}" if elided else text).partition(" ")
    # These are more often ordinary words at the start of an English title.
    is_article = first in words.articles and first not in ("i", "to", "he", "as", "o", "de", "en")
    return rest if rest and is_article else f"{first} {rest}".strip()
