"""Class numbers (Yee 1.3.4), and the shelf marks that stand in their fields."""

from __future__ import annotations

import re

from frbr.describe.draft import Draft
from frbr.describe.headings import HeadingKind, Name, heading
from frbr.describe.statements import Slot

_LETTERS_AND_NUMBER = r"[ /']?\d{1,4}(?!\d|/\d{2,}\b)"
_SHAPES = {
    "LCC": re.compile(rf"[A-HJ-NP-WZ][A-Z]{{0,2}}{_LETTERS_AND_NUMBER}", re.IGNORECASE),
    "NLM": re.compile(rf"[A-Z]{{1,3}}{_LETTERS_AND_NUMBER}", re.IGNORECASE),
    "DDC": re.compile(r"\[?[A-Za-z]? ?\d{3}(?!\d)"),
}
_OF_A_PRINTING = re.compile(r"\D\d+[ /](\d{4}\w?$|v\.)")
_SEPARATORS = re.compile(r"(?<=[A-Z])[ /](?=\d)|[ /]+(?=\.)|(?<=\d)[ /]+(?=[A-Z]\d)")


def describe_class_numbers(draft: Draft) -> None:
    schemes = draft.rules.terms.class_schemes
    for field in draft.record.all(*schemes):
        scheme = schemes[field.tag] or field.first("2").strip().upper()
        number = field.first("a").strip(" .")
        if scheme == "DDC":
            number = number.replace("/", "").replace("'", "")
        if not any(map(str.isdigit, number)):  # "IN PROCESS", "[Fic]"
            continue
        if scheme in _SHAPES and not _SHAPES[scheme].match(number):  # "Microfilm 82/1"
            draft.state("cat:shelfMark", field.text("ab").strip(" ."))
            continue
        key = f"{_compact(number.upper()) if scheme == 'LCC' else number.upper()} {scheme}"
        found = heading(HeadingKind.CLASS, number, Name(key, key), scheme)
        # With a volume or the year of a printing, it is that printing's call number.
        is_call_number = scheme == "LCC" and _OF_A_PRINTING.search(number)
        draft.cite("cat:classNumber", found, Slot.MANIFESTATION if is_call_number else None)


def _compact(number: str) -> str:
    """PR 4034 .P7 and PR4034 P7 are PR4034.P7."""
    return _SEPARATORS.sub(lambda gap: "." if re.match(r"[A-Z]\d", number[gap.end() :]) else "", number)
