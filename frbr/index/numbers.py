"""Standard numbers and call numbers, spelled alike in a record and in a search. Pure."""

from __future__ import annotations

import re

from frbr.describe.editions.numbers import isbn13, lccn
from frbr.text import fold

CANCELLED, SHELVED = "?", "@"  # what the terms for those kinds of number begin with
LABEL = re.compile(
    r"""(?:\b(?:urn:)?(?:[ep]-?)?(?:isbn|issn|ismn|oclc|lccn|doi)(?:-?1[03]\b|-l\b)?
        (?:\ ?(?:number|no\.?))?\ ?[:\#]?\ ?
    |\((?:ocolc|dlc)\)\ ?
    |\b(?:https?://)?(?:[a-z]+\.)?(?:doi\.org|lccn\.loc\.gov|worldcat\.org/(?:oclc|title))/
    )(?=[a-z]{0,3}\ ?[0-9])""",
    re.IGNORECASE | re.VERBOSE,
)
_OCLC = re.compile(r"(?:ocm|ocn|ocl7|on)?0*([1-9][0-9]*)")
_PIECES = re.compile(r"[0-9]+|[^0-9 ]+")
LONGEST = 100  # characters
_MOST_PREFIXES = 3


def compact(number: str) -> str:
    return fold(number).replace(" ", "").replace("#", "")


def spellings(number: str) -> set[str]:
    """What it may be as an ISBN, an OCLC number, an LCCN or a DOI. Nothing if it has no digit."""
    number = number.strip()
    if label := LABEL.match(number):
        number = number[label.end() :]
    plain = compact(number)
    if not any(map(str.isdigit, plain)):
        return set()
    oclc = _OCLC.fullmatch(plain) if label or plain[0] == "o" or len(plain) == 8 else None
    is_isbn = len(compact(number.partition("(")[0])) in (10, 13)
    is_lccn = "/" not in number.partition("//")[0].partition(" /")[0]
    others = (oclc and oclc[1], is_isbn and isbn13(number), is_lccn and lccn(number).removeprefix("lccn:"))
    return {plain, *(each for each in others if each)}


def stated(number: str) -> set[str]:
    """Of a number in a record, where a qualifier such as "(pbk.)" may follow."""
    return spellings(number.partition(" (")[0])


def pieces(call_number: str) -> list[str]:
    return _PIECES.findall(fold(call_number).replace("#", " "))


def shelved(call_number: str) -> list[str]:
    """Its terms: the whole, and what is left without each word that may be a prefix, such as Oversize."""
    found = pieces(call_number)
    prefixes, most = 0, len(found) - 2
    while prefixes < most and prefixes < _MOST_PREFIXES and (found[prefixes] + found[prefixes + 1]).isalpha():
        prefixes += 1
    if prefixes <= most and len(found[prefixes]) > 3 and found[prefixes].isalpha():
        prefixes += 1  # too long for the letters of a class
    terms = [SHELVED + ".".join(found)] if found else []
    for start in range(1, prefixes + 1):
        terms.append(SHELVED + ".".join(found[start:]))
    return terms


def shelf_patterns(text: str) -> tuple[str, str]:
    """For the terms that are this call number, and for those that begin with it ("" if it is too little)."""
    found = pieces(fold(text)[:LONGEST])
    whole = SHELVED + r"\.?".join(map(_literal, "".join(found)))
    if len(found) < 2 or not any(map(str.isdigit, found)):
        return whole, ""
    # QA76 is not the start of QA761, but 823.9 is that of 823.914.
    return whole, whole + (r"\..+" if len(found) == 2 and not found[0].isdigit() else ".+")


def _literal(character: str) -> str:
    return f"\\x{{{ord(character):x}}}"
