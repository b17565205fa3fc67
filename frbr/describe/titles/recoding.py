"""Uniform titles whose language or "Selections" was left in the wrong subfield."""

from __future__ import annotations

import re
from functools import lru_cache

from msgspec.structs import replace

from frbr.describe.rules import Rules
from frbr.marc.record import Field
from frbr.text import fold, trim

_NOTE = re.compile(r"(?<=\S)\s*\[([^\[\]]*)\]?\W*$")
_LAST_PHRASE = re.compile(r"(?<=\S)\s*(?:[.,;]\s+|[(<\[])([^.,;()<>\[\]]+)[\W]*$")
_YEAR = re.compile(r"\. +(\d{4})\W*$")
_LANGUAGES = re.compile(r" ?& ?| and |-")
_LONGEST_ABBREVIATION = 8


@lru_cache(maxsize=512)
def recoded(field: Field, rules: Rules) -> Field:
    """ "$a Thistledown. German. [from old catalog]" is "$a Thistledown $l German"."""
    title_code = "t" if field.tag[1:] in ("00", "10", "11") else "a"
    subfields: list[tuple[str, str]] = []
    for code, value in field.subfields:
        if code in (title_code, "p"):
            subfields += _title_and_additions(code, value, rules)
        elif code == "g" and subfields and _is_language(value, rules, set_off=True):
            subfields.append(("l", value))
        else:
            subfields.append((code, value))
    return field if tuple(subfields) == field.subfields else replace(field, subfields=tuple(subfields))


def _title_and_additions(code: str, text: str, rules: Rules) -> list[tuple[str, str]]:
    additions: list[tuple[str, str]] = []
    if "[" in text and (note := _NOTE.search(text)) and rules.words.conversion_notes.find(fold(note[1])):
        text = text[: note.start()]
        title, _, last = trim(text).rpartition(" ")
        if title and not title.endswith((".", ",", "&")) and rules.languages.named(last):
            text, additions = title, [("l", last)]
    if (year := _YEAR.search(text)) and len(
        more := _title_and_additions(code, text[: year.start()], rules)
    ) > 1:
        return [*more, ("f", year[1]), *additions]
    while found := _LAST_PHRASE.search(text):
        if _is_language(found[1], rules, set_off="<" in found[0]) and ("," not in found[0] or not additions):
            additions.insert(0, ("l", found[1].strip()))
        elif fold(found[1]) in rules.words.selections.all:
            additions.insert(0, ("k", found[1].strip()))
        else:
            break
        text = text[: found.start()]
    return [(code, text), *additions]


def _is_language(text: str, rules: Rules, *, set_off: bool) -> bool:
    """In $g or angle brackets German practice has an abbreviation in lower case, such as "schwed."."""
    text = text.strip(" .<>")
    if set_off and text.isalpha() and text.islower() and len(text) <= _LONGEST_ABBREVIATION:
        return True
    return all(
        rules.languages.named(name) or fold(name) in rules.words.language_names
        for name in _LANGUAGES.split(text)
    )
