"""A work with its levels, or an agent or term. Triples, search documents and pages are all made from it."""

from __future__ import annotations

from collections.abc import Iterator

from frbr.dates import TypedDate
from frbr.describe.headings import AGENT_KINDS
from frbr.describe.statements import Statement, Value
from frbr.ids import spell


class Dated(Value, frozen=True):
    date: TypedDate
    preferred: bool = False
    disputed: bool = False  # another record says otherwise


class RecordRef(Value, frozen=True):
    id: int
    number: str  # the 001
    source: str


class Node(Value, frozen=True):
    kind: str  # the value of a Level or of a HeadingKind
    id: int
    label: str
    statements: tuple[Statement, ...] = ()  # links have their `target`; nothing here is repeated below
    dates: tuple[Dated, ...] = ()  # the preferred one first
    children: tuple[Node, ...] = ()
    records: tuple[RecordRef, ...] = ()  # of a manifestation; of a work, its authority records
    distinctions: tuple[str, ...] = ()  # of an expression, such as "translated by Fagles"
    host: int = 0  # a manifestation that contains this work is only summarized here, and belongs to that one
    qualifier: str = ""  # the end of the label, in parentheses, which only tells it from a sibling

    @property
    def plain_label(self) -> str:
        return self.label.removesuffix(f" ({self.qualifier})")

    @property
    def path(self) -> str:
        return f"{'agent' if self.kind in AGENT_KINDS else self.kind}/{spell(self.id)}"

    def walk(self) -> Iterator[Node]:
        """Each node before those below it."""
        yield self
        for child in self.children:
            if child.children:
                yield from child.walk()
            else:
                yield child


class Identifier(Value, frozen=True):
    """A work's identifier in its parts, so that it sorts by name first and qualifier second (Yee 0.6)."""

    title: str
    language: str = ""  # of the title, BCP 47
    qualifier: str = ""
    creator: str = ""
    creator_path: str = ""
    creator_variants: tuple[str, ...] = ()

    @property
    def qualified_title(self) -> str:
        return f"{self.title} ({self.qualifier})" if self.qualifier else self.title

    def __str__(self) -> str:
        if not self.creator:
            return self.qualified_title
        return f"{self.creator}{'' if self.creator.endswith(('.', '-')) else '.'} {self.qualified_title}"


class Tree(Value, frozen=True):
    root: Node
    identifier: Identifier | None = None  # None for an agent or term
    sort_name: str = ""  # of a work
    held: bool = True
