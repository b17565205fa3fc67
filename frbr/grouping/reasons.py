"""Why two things are together or apart, and what a cataloguer has ruled."""

from __future__ import annotations

from enum import StrEnum

from frbr.describe.statements import Value


class Rule(StrEnum):
    DECISION = "decision"
    WORK_IDENTIFIER = "work identifier"
    SAME_RECORD = "same record"
    LINK = "link"
    LINK_BY_TITLE = "link by title"
    MISSING_LINK = "missing link"
    SAME_TITLE = "same title"
    AUTHORITY = "authority"
    LEARNED_TITLE = "learned title"
    VARIANT_TITLE = "variant title"
    SHARED_TITLES = "shared titles"
    SPELLING = "spelling"
    CITATION = "citation"
    SAME_PUBLICATION = "same publication"
    SAME_VERSION = "same version"
    SAME_NAME = "same name"


# How likely each rule is to be wrong, in percent. The figures only order the list for review.
DOUBT = {
    Rule.SPELLING: 40,
    Rule.SHARED_TITLES: 45,
    Rule.VARIANT_TITLE: 50,
    Rule.LEARNED_TITLE: 20,
    Rule.LINK_BY_TITLE: 25,
    Rule.MISSING_LINK: 15,
}


class Join(Value, frozen=True):
    """`because` is a clause in plain words. Among near misses it says what kept the two apart."""

    one: int
    other: int
    rule: Rule
    because: str
    doubt: int = 0
    refused: bool = False  # by the gate, as a join of two established groups
    witnesses: int = 0  # the independent records that tie two different titles; 0 for one title


class Scope(StrEnum):
    WORK = "work"
    EXPRESSION = "expression"
    AGENT = "agent"


class Ruling(Value, frozen=True):
    """A merge joins the first member of each side that is present. A split moves all of `left` out."""

    number: int
    scope: Scope
    merge: bool
    left: tuple[int, ...]
    right: tuple[int, ...]
    note: str = ""

    @property
    def cited(self) -> str:
        return f"decision {self.number}" + (f": {self.note}" if self.note else "")

    @property
    def together(self) -> str:
        return f"a cataloguer put them together ({self.cited})"
