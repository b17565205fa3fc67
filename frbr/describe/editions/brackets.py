"""An imprint's punctuation: abbreviations, and brackets that span subfields, as in "[S.l. : s.n., 1967]"."""

from __future__ import annotations

import re

from msgspec.structs import replace

from frbr.marc.record import Field
from frbr.text import trim

_STOP_BEFORE_A_MARK = re.compile(r"\.(?<=[^\W\d]\.) ?[:;,] *$")


def in_imprint(text: str) -> str:
    """Trimmed. A full stop before the mark that leads to the next element is an abbreviation's: "Lond. :"."""
    trimmed = trim(text)
    return f"{trimmed}." if trimmed[-1:] != "." and _STOP_BEFORE_A_MARK.search(text) else trimmed


def with_own_brackets(field: Field) -> Field:
    """The field with a whole pair in each subfield that the brackets reach, as RDA would have it."""
    if all(value.count("[") == value.count("]") for _, value in field.subfields):
        return field
    subfields, is_open = [], False
    for code, value in field.subfields:
        text = value.strip()
        if code.isalpha():
            opening, closing = text.find("["), text.find("]")
            if (is_open and opening != 0) or (closing >= 0 and not 0 <= opening < closing):
                text = f"[{text}"
            if is_open := text.rfind("[") > text.rfind("]"):
                text = f"{in_imprint(text)}]"
        subfields.append((code, text))
    return replace(field, subfields=tuple(subfields))
