"""A short key for each record's work, by which a discovery system can gather the editions."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import StrEnum
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from frbr.errors import FrbrError
from frbr.ids import spell
from frbr.store.ledger import column
from frbr.store.view import View

KEY = re.compile(r"[0-7][0-9a-f]{15}(-[a-z]{3})?")
_UNDETERMINED = "und"
_SPECIAL_IN_PROPERTIES = re.compile(r"[ =:#!\\]|([^ -~])")


class KeyBy(StrEnum):
    WORK = "work"
    WORK_LANGUAGE = "work-language"

    @classmethod
    def named(cls, text: str) -> KeyBy:
        if text not in tuple(cls):
            raise FrbrError(f"there are no keys by {text!r}; choose from {', '.join(cls)}")
        return cls(text)


class RecordKey(NamedTuple):
    number: str  # in the record's own system; "" if it has none
    key: str
    source: str


class Keys:
    def __init__(self, view: View, by: KeyBy) -> None:
        self._view, self._by = view, by
        self._languages = lru_cache(maxsize=4096)(self._languages_of)

    def of(self, work: int, expression: int) -> str:
        """The end of the work's IRI, so it lasts as long as that does."""
        if self._by is KeyBy.WORK:
            return spell(work)
        return f"{spell(work)}-{self._languages(work).get(expression, _UNDETERMINED)}"

    def _languages_of(self, work: int) -> dict[int, str]:
        """The first language of each expression."""
        plan, found = self._view.plan(work), {}
        for each in plan.expressions if plan else ():
            if each.languages and each.titles:
                placement = self._view.placement(each.titles[0].manifestations[0][0])
                found[placement.expression if placement else 0] = each.languages[0]
        return found

    def of_records(self, source: str | None, *, distinct: bool) -> Iterator[RecordKey]:
        """By source and 001. With `distinct`, two sources must not have one number."""
        db = self._view.db
        sources = column(db, "SELECT DISTINCT source FROM record WHERE kind = 'bibliographic' ORDER BY 1")
        if source is not None and source not in sources:
            raise FrbrError(f"there is no source {source!r}; the catalog has {', '.join(sources) or 'none'}")
        if distinct and source is None and len(sources) > 1:
            self._refuse_shared_numbers()
        rows = db.execute(
            "SELECT source, kind, number, own, root, expression FROM record"
            " CROSS JOIN membership ON member = id"
            " WHERE manifestation != 0 AND NOT suppressed AND (?1 IS NULL OR source = ?1)"
            " ORDER BY source, number, id",
            (source,),
        )
        return (RecordKey(self._view.own_number(*row[:4]), self.of(*row[4:]), row[0]) for row in rows)

    def _refuse_shared_numbers(self) -> None:
        self._view.db.create_function("own_number", 4, self._view.own_number)
        rows = self._view.db.execute(
            "SELECT DISTINCT own_number(source, kind, number, own), source FROM record"
            " WHERE kind = 'bibliographic' AND NOT suppressed ORDER BY 1, 2"
        )
        for number, same in groupby(rows, key=lambda row: row[0]):
            if number and len(sources := [row[1] for row in same]) > 1:
                raise FrbrError(
                    f"the sources {sources[0]} and {sources[1]} both have a record {number}, and a"
                    " translation map has one key for a number; name one of them with --source"
                )


def as_property(row: RecordKey) -> str:
    """A line of a Java properties file. It is ASCII, so the reader's encoding does not matter."""
    return f"{_SPECIAL_IN_PROPERTIES.sub(_escaped, row.number)} = {row.key}"


def _escaped(found: re.Match[str]) -> str:
    if not found[1]:
        return "\\" + found[0]
    units = found[1].encode("utf-16-be", "surrogatepass").hex()
    return "".join([f"\\u{units[start : start + 4]}" for start in range(0, len(units), 4)])
