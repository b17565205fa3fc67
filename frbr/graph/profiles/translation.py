"""A tree as triples in another vocabulary, by the rows of a profile."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol

from frbr.dates import Content, TypedDate
from frbr.describe.headings import AGENT_KINDS
from frbr.describe.levels import Level
from frbr.describe.statements import Statement
from frbr.graph.profiles.resource import Resource
from frbr.graph.profiles.tables import (
    LABEL,
    LEVELS,
    LINK_UPWARD,
    PREFERRED_DATE,
    SERIAL,
    SERIAL_TITLE,
    Profile,
    Row,
)
from frbr.graph.serializing import Triple
from frbr.graph.tree import Node

_TITLE_LEVELS = (Level.TITLE_MANIFESTATION, Level.SERIAL_TITLE)


class _Falling(NamedTuple):
    """A statement on its way down to a level at which its row can say it."""

    row: Row
    statement: Statement


class Additions(Protocol):
    """What a vocabulary's consumers expect beyond what rows can say."""

    replaced: frozenset[str]  # the properties that the rows must leave to it

    def manifestation(
        self, node: Node, above: Sequence[Node], own: Resource, expression: Resource
    ) -> None: ...

    def heading(self, node: Node, own: Resource) -> None: ...


class _Above(NamedTuple):
    nodes: tuple[Node, ...] = ()
    resource: Resource | None = None  # of the last of them


class Translation:
    """`is_person` is asked about an agent's path."""

    def __init__(
        self,
        profile: Profile,
        base: str,
        is_person: Callable[[str], bool],
        additions: Additions | None = None,
    ) -> None:
        self._profile, self._base, self._is_person, self._additions = profile, base, is_person, additions
        self._replaced = additions.replaced if additions else frozenset()
        self._triples: list[Triple] = []

    def of(self, root: Node, content: str = "") -> list[Triple]:
        """`content` is that of the whole work, where `root` is only a part of its tree."""
        self._triples = []
        self._node(root, _Above(), [], content or content_of(root))
        return self._triples

    def _node(self, node: Node, above: _Above, falling: list[_Falling], content: str) -> None:
        if node.host:
            return
        if node.kind in _TITLE_LEVELS:  # no other vocabulary has this level
            falling = falling + self._matched(node.statements, LEVELS[2:], content)
            if node.kind == Level.SERIAL_TITLE and above.resource:
                self._serial_title(node, above.resource, content)
        else:
            content = content_of(node) if node.kind == Level.EXPRESSION else content
            resource = Resource(self._profile, self._base, node.path, self._triples)
            falling = self._entity(node, resource, above.nodes, falling, content)
            if self._additions and node.kind == Level.MANIFESTATION and above.resource:
                self._additions.manifestation(node, above.nodes, resource, above.resource)
            elif self._additions and node.kind not in LEVELS:
                self._additions.heading(node, resource)
            above = _Above((*above.nodes, node), resource)
        for child in node.children:
            self._node(child, above, falling, content)

    def _serial_title(self, node: Node, expression: Resource, content: str) -> None:
        date = node.dates[0].date if node.dates else None
        for row in self._rows(SERIAL_TITLE, "", (Level.EXPRESSION,), content):
            expression.serial_title(row, Level.EXPRESSION, node.plain_label, date)

    def _entity(
        self, node: Node, resource: Resource, above: Sequence[Node], falling: list[_Falling], content: str
    ) -> list[_Falling]:
        """Writes the node, and returns what is left to say below it."""
        level = node.kind if node.kind in LEVELS else "agent" if node.kind in AGENT_KINDS else "term"
        levels = LEVELS[LEVELS.index(level) :] if level in LEVELS else (level,)
        resource.classify(resource.subject, *self._profile.table.classes.get(node.kind, ()))
        if name := self._content_class(content, level):
            resource.classify(resource.subject, name)
        own = [Statement(LABEL, node.label)]
        if above:
            own.append(Statement(LINK_UPWARD[level], above[-1].label, target=above[-1].path))
        for row, statement in self._matched(own, (level,), content):
            resource.state(row, level, statement)
        left = []
        for each in falling + self._matched(node.statements, levels, content):
            said = self._applies(each.row, level, content)
            if said and each.row.at(level) not in self._replaced:
                resource.state(each.row, level, each.statement, _roles(each, (*above, node)))
            if not said or (each.row.repeat and level == Level.WORK):
                left.append(each)
        for dated in node.dates:
            for row in self._date_rows(dated.date, dated.preferred, level, content):
                resource.date(row, level, dated.date)
        return left

    def _matched(
        self, statements: Iterable[Statement], levels: Sequence[str], content: str
    ) -> list[_Falling]:
        return [
            _Falling(row, statement)
            for statement in statements
            for row in self._rows(statement.term, statement.target, levels, content)
        ]

    def _rows(self, term: str, target: str, levels: Sequence[str], content: str) -> list[Row]:
        for rows in self._profile.rows(term):
            if found := [
                row
                for row in rows
                if any(self._applies(row, level, content) for level in levels)
                and (not row.persons or self._is_person(target))
            ]:
                return found
        return []

    def _date_rows(self, date: TypedDate, preferred: bool, level: str, content: str) -> list[Row]:
        rows = self._rows(PREFERRED_DATE, "", (level,), content) if preferred else []
        return rows or self._rows(f"nature:{date.nature}", "", (level,), content)

    def _applies(self, row: Row, level: str, content: str) -> bool:
        return bool(row.at(level)) and (not row.only or row.only == self._content_class(content, level))

    def _content_class(self, content: str, level: str) -> str:
        classes = self._profile.table.contents.get(content)
        return classes.at(level) if classes else ""


def _roles(falling: _Falling, nodes: Sequence[Node]) -> Sequence[str]:
    """A creator has those that the work gives the same agent, or else just that of creator."""
    row, statement = falling
    if not row.role:
        return ()
    if statement.term != "dcterms:creator":
        return [statement.term] if statement.term.startswith("relator:") else ()
    same = [each.term for each in nodes[0].statements if each.target == statement.target]
    return [term for term in same if term.startswith("relator:")] or ["relator:cre"]


def content_of(node: Node) -> str:
    """That of an expression, or the first in the usual order among a work's; "" where it is unknown."""
    if node.kind == Level.WORK:
        found = set()
        for expression in node.children:
            found.add(content := content_of(expression))
            if content in (SERIAL, Content.TEXT):
                return content
        return next((each.value for each in Content if each in found), "")
    if node.children and node.children[0].kind == Level.SERIAL_TITLE:
        return SERIAL
    return next((each.text for each in node.statements if each.term == "cat:contentType"), "")
