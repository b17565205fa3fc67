"""Titles as they are compared: across articles, ampersands, numerals, abbreviations and corrections."""

from __future__ import annotations

import re
from functools import lru_cache

from frbr.describe.headings import Name
from frbr.describe.statements import Value
from frbr.describe.tables.words import Words
from frbr.marc.record import Field
from frbr.text import fold, tidy, trim

_SIC = re.compile(r"\s*[\[(](sic|!)[\])]", re.IGNORECASE)
_CORRECTION = re.compile(r"\S+\s*\[i\. ?e\.,?\s*([^\]]+)\]")
_ELISION = re.compile(r"\b([lLdD])['’ʼ]\s?(?=[^\W\d])")
_THOUSANDS = re.compile(r"[,.](?<=\d.)(?=\d{3}\b)")
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th|d|e|er|re|a|o)")
_ROMAN = {
    "x" * tens + units: tens * 10 + value
    for tens in range(4)
    for value, units in enumerate(["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"])
    if tens or value
}
_SPACE_UNLESS_BETWEEN_DIGITS = re.compile(r"(?<!\d) | (?!\d)")
_ADJACENT_NUMBERS = re.compile(r" (?<=\d )\d")
_ALTERNATIVE = re.compile(r"[,;:]\s+([^\W\d]{1,6}),?\s|\s([^\W\d]{1,6}),\s")
_QUALIFIER = re.compile(r"\s*\(((?:[^()]|\([^()]*\))*)\)\W*$")
_AND = re.compile(r"^(&|and|y|et|und|og|och),? ")
_SUBTITLE = re.compile(r"(?<!\d) ?: | : ")
_TITLE_AFTER_STATEMENT = re.compile(r"\w\w\. +([A-Z][^./;]+) / ")
_MARK = re.compile(r"\s[:=;]\s")
_MARKED = re.compile(r"([:=;])\s(.*?)(?=\s[:=;]\s|$)")
_NEXT_TITLE = re.compile(r"\s;\s")
_UNSPELLED = str.maketrans("cqv", "kkb", "aeiouyh&sz")
_DOUBLED = re.compile(r"([a-z])\1+")


class Title(Value, frozen=True):
    text: str  # as displayed
    words: str  # normalized, with spaces
    key: str  # without them, so that "case-book" is "casebook"


class Transcription(Value, frozen=True):
    """A 245 taken apart."""

    main: str
    parts: str
    subtitle: str
    alternative: str
    parallel: tuple[str, ...]
    others: tuple[str, ...]  # the further titles of an item without a collective title


@lru_cache(maxsize=4096)
def title_of(text: str, words: Words, parts: str = "") -> Title:
    normalized = normalize(text, words)
    if parts:
        normalized = f"{normalized} {normalize_parts(parts, words)}".strip()
        text = f"{text}{'' if text.endswith(('.', '?', '!')) else '.'} {parts}"
    return Title(text, normalized, squeeze(normalized))


def squeeze(normalized: str) -> str:
    if _ADJACENT_NUMBERS.search(normalized):
        return _SPACE_UNLESS_BETWEEN_DIGITS.sub("", normalized)
    return normalized.replace(" ", "")


def skeleton(key: str) -> str:
    """What is left of a key when likely differences of spelling are taken out."""
    return _DOUBLED.sub(_first_group, key.translate(_UNSPELLED)) or key


def _first_group(found: re.Match[str]) -> str:
    return found[1]


@lru_cache(maxsize=1024)
def normalize(text: str, words: Words) -> str:
    """The non-filing indicator is not used: it is often wrong, and other titles have none to agree with."""
    text = tidy(text)
    if "[" in text or "(" in text:
        text = _CORRECTION.sub(r"\1", _SIC.sub("", text))
    if "'" in text or not text.isascii():
        text = _ELISION.sub(r"\1 ", text)
    if "," in text or "." in text:
        text = _THOUSANDS.sub("", text)
    tokens = fold(text.replace("&", " & ").replace("U.S.", "US ")).split()
    if len(tokens) > 1 and tokens[0] in words.articles:
        del tokens[0]
    return " ".join(_standardize(tokens, words))


def normalize_parts(text: str, words: Words) -> str:
    """ "Vol. II" is "2". No article is dropped, since part A is not part E."""
    tokens = fold(text).split()
    if len(tokens) > 1:
        tokens = [token for token in tokens[:-1] if token not in words.part_words] + tokens[-1:]
    return " ".join(_standardize([str(_ROMAN.get(token, token)) for token in tokens], words))


def _standardize(tokens: list[str], words: Words) -> list[str]:
    found: list[str] = []
    spelled = False  # whether the last word was a number in words, which the next may continue
    last = len(tokens) - 1
    numbers, abbreviations, conjunctions = words.numbers, words.abbreviations, words.conjunctions
    for position, token in enumerate(tokens):
        if token in numbers:
            _add_number(found, numbers[token], spelled)
            spelled = True
            continue
        spelled = False
        if token in conjunctions:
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
            found.append(abbreviations.get(token, token))
    return found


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


def transcription(field: Field, words: Words) -> Transcription:
    main, rest = _title_and_remainder(field)
    parts = " ".join(value.strip() for code, value in field.subfields if code in "np")
    subtitle, parallel, others = "", [], []
    for mark, text in _MARKED.findall(rest):
        if mark == "=":
            parallel.append(trim(text))
        elif mark == ";" and not subtitle and not parallel and _opens_title(text, words):
            others.append(trim(_AND.sub("", text)))
        elif not parallel and not others:
            subtitle = f"{subtitle} : {text}" if subtitle else text
    if " / " in (statement := field.first("c")):
        others += _TITLE_AFTER_STATEMENT.findall(statement)
    main, alternative = split_alternative(main, words)
    if _opens_alternative(subtitle, words):
        subtitle, alternative = "", subtitle.partition(" ")[2]
    return Transcription(
        trim(main),
        trim(parts),
        trim(subtitle),
        trim(alternative),
        tuple(parallel),
        tuple(filter(None, others)),
    )


def _title_and_remainder(field: Field) -> tuple[str, str]:
    """The remainder begins with its ISBD mark, wherever the cataloguer put that."""
    main, remainder, before = "", "", ""
    for code, value in field.subfields:
        value = tidy(value)
        if code == "c":
            break
        if code in "akfgs" and not remainder:
            main = f"{main} {value}" if main else value
        elif code == "b" and value:
            mark = before[-1] if before.endswith((";", "=")) else ":"
            remainder += f" {value}" if value[:2] in ("; ", "= ", ": ") else f" {mark} {value}"
        before = value
    main = main.partition(" / ")[0].rstrip(" /:;=")
    if cut := _MARK.search(main):
        main, remainder = main[: cut.start()], main[cut.start() :] + remainder
    if not remainder and ": " in main and (parts := split_subtitle(main))[1]:
        main, remainder = parts[0], f" : {parts[1]}"  # vendors' records have no ISBD spacing
    return main, remainder.partition(" / ")[0].rstrip(" /:;=")


def _opens_title(text: str, words: Words) -> bool:
    """After a semicolon, another work's title has a capital. Older records put a subtitle there."""
    return not _AND.sub("", text)[:1].islower() and not _opens_alternative(text, words)


def split_subtitle(text: str) -> tuple[str, str]:
    if ":" not in text:
        return text, ""
    main, *subtitle = _SUBTITLE.split(text, maxsplit=1)
    return main, "".join(subtitle)


def _opens_alternative(text: str, words: Words) -> bool:
    first = text.partition(" ")[0]
    return first.lower() == "or" or (first.endswith(",") and fold(first) in words.alternatives)


def split_alternative(text: str, words: Words) -> tuple[str, str]:
    if (
        words.alternatives.isdisjoint(text.lower().replace(",", " ").replace(" of ", " ").split())
        and ", of," not in text
    ):
        return text, ""
    for found in _ALTERNATIVE.finditer(text):
        word = (found[1] or found[2]).lower()
        # ", of " is ordinary English, and ", o " ordinary Portuguese.
        ambiguous = word in ("of", "o") and not (found[1] and found[0].rstrip().endswith(","))
        if word in words.alternatives and not ambiguous:
            return text[: found.start()], text[found.end() :]
    return text, ""


def split_qualifier(text: str) -> tuple[str, list[str]]:
    """ "Cinema (Paris : 2001)" is "Cinema" with the qualifiers "Paris" and "2001"."""
    found = _QUALIFIER.search(text) if ")" in text else None
    if not found or not found.start():
        return trim(text), []
    return trim(text[: found.start()]), [part.strip() for part in found[1].split(":") if part.strip()]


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


def has_several_titles(text: str) -> bool:
    return bool(_NEXT_TITLE.search(text))
