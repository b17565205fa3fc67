"""Keeping text from records as text in a spreadsheet."""

import re
import unicodedata

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")


def as_text(cell: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    start = unicodedata.normalize("NFKC", cell.lstrip()[:1]).lstrip()[:1]
    is_formula = start in ("=", "+", "-", "@") or cell[:1] in ("\t", "\r", "\n")
    return f"'{cell}" if is_formula and not _NUMBER.fullmatch(cell) else cell
