"""A tree as triples in another vocabulary, by the rows of a profile."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from frbr.dates import Content, TypedDate
from frbr.describe.headings import AGENT_KINDS
from frbr.describe.levels import Level
from frbr.describe.statements import Statement
from frbr.graph.profiles.tables import LABEL, LEVELS, LINK_UPWARD, PREFERRED_DATE, SERIAL, Profile, Row
from frbr.graph.serializing import TYPE, Literal, Triple
from frbr.graph.tree import Node
from frbr.graph.vocabulary import EDTF, expand

_RDFS_LABEL = f"<{expand(LABEL)}>"
_ISO_DATE = re.compile(r"\d{4}(-(0[1-9]|1[0-2])(-\d\d)?)?")
_PLAIN_DATE = re.compile(r"-?\d{4}(-\d\d){0,2}")
_TITLE_LEVELS = (Level.TITLE_MANIFESTATION, Level.SERIAL_TITLE)


class _Falling(NamedTuple):
    """A statement on its way down to a level at which its row can say it."""

    row: Row
    statement: Statement


class Translation:
    """`is_person` is asked about an agent's path."""

    def __init__(self, profile: Profile, base: str, is_person: Callable[[str], bool]) -> None:
        self._profile, self._base, self._is_person = profile, base, is_person
        self._triples: list[Triple] = []

    def of(self, root: Node, content: str = "") -> list[Triple]:
        """`content` is that of the whole work, where `root` is only a part of its tree."""
        self._triples = []
        self._node(root, None, [], content or content_of(root))
        return self._triples

    def _node(self, node: Node, parent: Node | None, falling: list[_Falling], content: str) -> None:
        if node.host:
            return
        if node.kind in _TITLE_LEVELS:  # no other vocabulary has this level
            falling = falling + self._matched(node.statements, LEVELS[2:], content)
        else:
            content = content_of(node) if node.kind == Level.EXPRESSION else content
            falling, parent = self._entity(node, parent, falling, content), node
        for child in node.children:
            self._node(child, parent, falling, content)

    def _entity(
        self, node: Node, parent: Node | None, falling: list[_Falling], content: str
    ) -> list[_Falling]:
        """Writes the node, and returns what is left to say below it."""
        level = node.kind if node.kind in LEVELS else "agent" if node.kind in AGENT_KINDS else "term"
        levels = LEVELS[LEVELS.index(level) :] if level in LEVELS else (level,)
        resource = _Resource(self._profile, self._base, node.path, self._triples)
        for name in self._profile.table.classes.get(node.kind, ()):
            resource.classify(name)
        if name := self._content_class(content, level):
            resource.classify(name)
        own = [Statement(LABEL, node.label)]
        if parent:
            own.append(Statement(LINK_UPWARD[level], parent.label, target=parent.path))
        for row, statement in self._matched(own, (level,), content):
            resource.state(row, level, statement)
        left = []
        for each in falling + self._matched(node.statements, levels, content):
            said = self._applies(each.row, level, content)
            if said:
                resource.state(each.row, level, each.statement)
            if each.row.repeat or not said:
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


class _Resource:
    """One entity, with the nodes that a vocabulary puts between it and its values."""

    def __init__(self, profile: Profile, base: str, path: str, triples: list[Triple]) -> None:
        self._profile, self._base, self._triples = profile, base, triples
        self._subject = f"<{base}{path}>"
        self._nodes: dict[object, str] = {}
        self._counts: Counter[str] = Counter()

    def classify(self, name: str) -> None:
        self._triples.append((self._subject, TYPE, self._profile.iris[name]))

    def state(self, row: Row, level: str, statement: Statement) -> None:
        label, target = self._profile.labels.get(statement.term, ""), statement.target
        if row.form == "value" and target:
            value = f"<{target}>" if "://" in target else f"<{self._base}{target}>"
        elif row.form == "language-tag":
            value = Literal(
                self._profile.languages.tag(target.rpartition("/")[2]) or statement.text
            ).spelled()
        elif row.form == "labelled":
            note = statement.note and f" ({statement.note})"
            value = Literal(f"{label}: {statement.text}{note}").spelled()
        else:
            value = Literal(statement.text, statement.language).spelled()
        details = {row.label: _text(label), row.note: _text(statement.note)}
        if row.role and statement.term.startswith("relator:"):
            details[row.role] = f"<{expand(statement.term)}>"
        self._write(row, level, value, details, statement.language)

    def date(self, row: Row, level: str, date: TypedDate) -> None:
        if value := _date_value(date, row.form):
            edtf, bound = date.edtf, date.terminus_ante_quem
            details = {
                row.label: _text(date.nature.label),
                row.note: _text(date.note),
                row.earliest: _year(edtf.earliest if edtf and not bound else None),
                row.latest: _year(edtf.latest if edtf else None),
            }
            self._write(row, level, value, details, "")

    def _write(self, row: Row, level: str, value: str, details: dict[str, str], language: str) -> None:
        link = row.at(level)
        if not row.node:
            self._add(self._subject, link, value)
            return
        details = {name: each for name, each in details.items() if name and each}
        # A title and its subtitle share a node, but each script has its own.
        node = self._node(row.node, (link, language) if row.shared else (link, value, *details.values()))
        self._add(self._subject, link, node)
        if row.inner:
            inner = self._node(row.inner, value)
            self._triples.append((inner, _RDFS_LABEL, value))
            value = inner
        for name, each in ((row.value, value), *details.items()):
            if name:
                self._add(node, name, each)

    def _node(self, name: str, key: object) -> str:
        if (name, key) not in self._nodes:
            fragment = name.partition(":")[2]
            self._counts[fragment] += 1
            self._nodes[name, key] = node = f"{self._subject[:-1]}#{fragment}-{self._counts[fragment]}>"
            self._triples.append((node, TYPE, self._profile.iris[name]))
        return self._nodes[name, key]

    def _add(self, subject: str, name: str, value: str) -> None:
        self._triples.append((subject, self._profile.iris[name], value))


def _text(text: str) -> str:
    return text and Literal(text).spelled()


def _year(year: int | None) -> str:
    return "" if year is None else Literal(str(year), "", expand("xsd:integer")).spelled()


def _date_value(date: TypedDate, form: str) -> str:
    """The literal, or "" where this form would say more than is known."""
    edtf, bound = date.edtf, date.terminus_ante_quem
    if form in ("iso-date", "year"):
        if bound or not edtf or not _ISO_DATE.fullmatch(edtf.text):
            return ""
        return _year(edtf.earliest) if form == "year" else _text(edtf.text)
    if form != "value":
        text = ("not after " if bound else "") + (edtf.text if edtf else date.transcribed)
        return _text(f"{date.nature.label}: {text}" if form == "labelled" else text)
    if not edtf:
        return "" if bound else _text(date.transcribed)
    if not bound:
        return Literal(edtf.text, "", EDTF).spelled()
    if _PLAIN_DATE.fullmatch(edtf.text):
        return Literal(f"[..{edtf.text}]", "", EDTF).spelled()
    year = edtf.latest
    return "" if year is None else Literal(f"[..{year:0{5 if year < 0 else 4}}]", "", EDTF).spelled()
