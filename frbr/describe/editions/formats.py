"""The formats that readers ask for within a carrier: CD, LP, DVD, Blu-ray, the gauge of a film (Yee 14)."""

from __future__ import annotations

import re

from frbr.describe.tables.codes import Format
from frbr.marc.record import Record
from frbr.text import fold

_CLAUSE_END = re.compile(r"[;:,(]|\.\s")


def formats_of(record: Record, possible: dict[str, Format]) -> list[str]:
    """A set may have several. Notes count last and only in their opening: they mention other formats."""
    codes = {
        f"{f.data[:2]}/{place:02}={code}" for f in record.all("007") for place, code in enumerate(f.data)
    }
    physical = [field.text("abc") for field in record.all("300", "340", "344", "345", "346", "347")]
    notes = [_CLAUSE_END.split(field.first("a"))[0] for field in record.all("538", "250", "500")]
    if coded := [name for name, each in possible.items() if not codes.isdisjoint(each.physical)]:
        return coded
    for texts in (physical, [each for each in notes if len(each.split()) <= 4]):
        padded = f" {' | '.join(map(fold, texts))} "
        if named := [name for name, each in possible.items() if any(f" {w} " in padded for w in each.folded)]:
            return named
    return []
