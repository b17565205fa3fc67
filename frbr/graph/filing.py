"""Keys that file titles, volumes and call numbers as a catalog and a shelf do. Pure.

A key has no spaces or quotation marks, so that it can bound a range in the search index.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from frbr.describe.rules import Rules
from frbr.describe.titles.comparing import filing_form
from frbr.graph.tree import Node
from frbr.text import fold, unify

_DIGITS = re.compile(r"[0-9][0-9]*")  # a pattern that opens with one character is sought faster
_THOUSANDS = re.compile(r",(?<=[0-9],)(?=[0-9]{3}\b)")
_PART_ENDS = r"(?=$|[.,:;]| \()"
_ROMAN_PART = re.compile(rf"(?:^|(?<=[.,:;] ))((?:\w+\.? )?)([IVXL]+){_PART_ENDS}")
_END_OF_ROMAN_PART = re.compile(f"[IVXL]{_PART_ENDS}")
_NUMBER = re.compile(r"[0-9]+(?:[a-z]\b)?")
_ROMAN = re.compile(r"(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_VALUES = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}
_HAN_NUMBER = re.compile("(?<=[第巻卷])[〇一二三四五六七八九十百]+")
_CLASS = re.compile(r"([a-z]{1,3})[ ./]?([0-9]{1,5})(?![0-9])(\.[0-9]+)?|()([0-9]+)(\.[0-9]+)?")
_SHELF_PIECE = re.compile(r"(?<![a-z])[a-z][0-9]+|[0-9]+|[^\W0-9_]+")


def by_value(folded: str) -> str:
    """Each number behind its length, so that 9 files before 10."""
    return _DIGITS.sub(_with_length, folded)


def _with_length(found: re.Match[str]) -> str:
    digits = found[0].lstrip("0") or "0"
    return f"{len(digits) if len(digits) < 9 else 9}{digits}"


def _roman(numeral: str) -> int:
    """0 if it is none."""
    values = [_ROMAN_VALUES[each] for each in numeral] if _ROMAN.fullmatch(numeral) else []
    return sum(-value if value < max(values[n:]) else value for n, value in enumerate(values))


def _han_number(found: re.Match[str]) -> str:
    total = digits = 0
    for character in found[0]:
        if character in "十百":
            total, digits = total + (digits or 1) * (10 if character == "十" else 100), 0
        else:
            digits = digits * 10 + "〇一二三四五六七八九".index(character)
    return str(total + digits)


def _in_digits(text: str) -> str:
    """The numeral of a part, as in "Tome IX", and numbers such as 1,000."""
    if not text.isascii():
        text = _HAN_NUMBER.sub(_han_number, text)
    if ("I" in text or "V" in text or "X" in text) and _END_OF_ROMAN_PART.search(text):
        text = _ROMAN_PART.sub(lambda found: f"{found[1]}{_roman(found[2].lower()) or found[2]}", text)
    return _THOUSANDS.sub("", text) if "," in text else text


def _without_captions(folded: str, rules: Rules) -> str:
    """Volume 2, vol. III and book four belong in one sequence."""
    words, captions = folded.split(), rules.finding.captions
    if captions.isdisjoint(words[1:-1]):
        return folded
    for position in range(len(words) - 2, 0, -1):
        if words[position] in captions:
            after = words[position + 1]
            if number := after if after.isdigit() else rules.words.numbers.get(after) or _roman(after):
                words[position : position + 2] = [str(number)]
    return " ".join(words)


def title_words(title: str, rules: Rules, stated: Iterable[str] = ()) -> str:
    """Folded, from the word that it files under. `stated` are the records' own filing titles."""
    if stated:
        words = fold(title.replace("'", " ").replace("’", " ")).split()
        for each in stated:
            opening = fold(each.replace("'", " ").replace("’", " ")).split()[:2]
            if words[: len(opening)] == opening:
                return fold(title)
            if words[1 : len(opening) + 1] == opening:
                return fold(re.sub(r"^\W*[^\s'’-]+[\s'’-]", "", title))
    return filing_form(title, rules.words)


def title_filing(title: str, rules: Rules, stated: Iterable[str] = ()) -> str:
    """Its words as they file: without an article or captions, and with its numbers in digits."""
    return _without_captions(title_words(_in_digits(title), rules, stated), rules)


def filing_titles(work: Node) -> list[str]:
    found = set()
    for node in work.walk():
        for each in node.statements if node.records else ():
            if each.term == "cat:filingTitle":
                found.add(each.text)
    return sorted(found)


def numbering_key(numbering: str) -> str:
    """Of a volume, a copy or a member of a series. Captions do not count, but the b of 12b does."""
    folded = unify(fold(_in_digits(numbering)))
    pieces = _NUMBER.findall(folded)
    pieces = pieces or [str(value) for each in folded.split()[-1:] if (value := _roman(each))]
    return by_value(".".join(pieces or folded.split()))


def shelf_key(number: str) -> str:
    """QZ76.A1 stands before QZ76.73, and PR400 before PR3694. Cutters are decimals; volumes and years not."""
    text = number.lower().strip(" [")
    found = _CLASS.match(text)
    if not found:
        return by_value(fold(text).replace(" ", ","))
    start = f"{found[1]}{found[2]:0>5}{found[3] or ''}" if found[1] else found[5] + (found[6] or "")
    pieces = _SHELF_PIECE.findall(text, found.end())
    return ",".join([start, *(by_value(each) if each.isdigit() else each for each in pieces)])


def shelf_order(item: Node) -> tuple[object, ...]:
    """By place, then call number, volume and copy. What is said of the set as a whole comes first."""
    texts = {each.term: each.text for each in item.statements}
    return (
        "cat:holdingsStatement" not in texts,
        texts.get("cat:location", ""),
        shelf_key(texts.get("cat:callNumber", "")),
        numbering_key(texts.get("cat:piece", "")),
        numbering_key(texts.get("cat:copyNumber", "")),
    )
