"""Telling a bare dollar sign in a .mrk field, as in "$25.00", from the start of a subfield."""

import re

from frbr.marc.events import Fault, FaultKind

_SIGN = re.compile(r"\$(?![A-Za-z$])")
_AMOUNT = re.compile(r"\$(?:[0-9]+(?:,[0-9]{3})*(?:\.[0-9]{2})?(?:k|m|bn)?(?![0-9A-Za-z\\])|\.[0-9]| ?$| )")
_EXACT_AMOUNT = re.compile(r"\$[0-9]{1,3}(?:(?:,[0-9]{3})+(?:\.[0-9]{2})?|\.[0-9]{2})(?![0-9\\]|\.[0-9])")
# A space, an opening mark, a country's letters, or a subfield that would otherwise be empty.
_BEFORE_A_PRICE = re.compile(r"(?:[ (\[\"“]|\b(?:US|CAN?|C|NZ|AU?|HK)|\$[a-z])$")
_PRICED = ("020", "024", "037")
# Titles and notes. In these no $0, $1, $2, $4 or $5 begins with a number.
_PROSE = re.compile("2[0-5][0-9]|490|5[0-9][0-9]|7[34]0")


def escaped(tag: str, content: str, faults: list[Fault]) -> str:
    """The content, with {dollar} for each sign that is part of the text."""
    if "{dollar}" in content:  # its writer knows the rule
        return content
    first = content.find("$")
    is_spaced = content[first + 2 : first + 3] == " "  # as in "$a Title $5 DLC"

    def escape(sign: re.Match[str]) -> str:
        at = sign.start()
        if at == first or not _is_text(tag, content[max(at - 4, 0) : at], content[at : at + 40], is_spaced):
            return "$"
        if not faults or faults[-1].kind is not FaultKind.DOLLAR:
            faults.append(Fault(FaultKind.DOLLAR, f"field {tag}: {content[at : at + 20]!r}"))
        return "{dollar}"

    return _SIGN.sub(escape, content)


def _is_text(tag: str, before: str, rest: str, is_spaced: bool) -> bool:
    stands_as_a_price = _BEFORE_A_PRICE.search(before) is not None
    if tag in _PRICED and stands_as_a_price and not is_spaced:
        return _AMOUNT.match(rest) is not None
    if not _PROSE.match(tag):
        return stands_as_a_price and _EXACT_AMOUNT.match(rest) is not None and rest[1] != "8"
    if not _AMOUNT.match(rest) or (is_spaced and re.match(r"\$[0-9] ", rest)):
        return False
    return (
        stands_as_a_price or rest[1:2] in "245" or (_EXACT_AMOUNT.match(rest) is not None and rest[1] != "8")
    )
