"""A node's statements and dates as labelled rows, in the order of mapping/elements.toml."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from frbr.dates import Nature
from frbr.describe.rules import Rules
from frbr.describe.statements import Statement
from frbr.graph.tree import Node
from frbr.server.pages.reader import Reader
from frbr.server.pages.templating import sentence
from frbr.server.pages.wording import say

_CLICKABLE = re.compile(r"(https?|ftp)://", re.IGNORECASE)
_BRACKETED = re.compile(r"\([^()]*\)")
_PATH = re.compile(r"[a-z-]+/[0-9a-f]{16}")
_NOT_LINKED = ("dcterms:language", "Language")  # endings of the terms whose targets are only codes
_SUBDIVISION = re.compile("--(?!-)")
_SUBDIVIDED = ("dcterms:subject", "cat:genre")
_OTHER_LABELS = {
    "cat:vocabulary": "Vocabulary",
    "skos:exactMatch": "Elsewhere",
    "cat:predecessor": "Earlier name",
    "cat:successor": "Later name",
    "cat:relatedAgent": "See also",
    "skos:broader": "Broader",
    "skos:narrower": "Narrower",
    "skos:related": "Related",
}


@dataclass(frozen=True)
class Shown:
    text: str
    path: str = ""  # in this catalog
    address: str = ""  # elsewhere
    language: str = ""
    note: str = ""
    under: Shown | None = None  # the person or body whose name the heading subdivides


@dataclass(frozen=True)
class Fact:
    term: str
    label: str
    values: tuple[Shown, ...]


def label_of(term: str, rules: Rules) -> str:
    """Empty for what is not displayed."""
    if element := rules.elements.by_term.get(term):
        return element.label if element.shown else ""
    if relation := rules.relations.by_term.get(term):
        return relation.label
    if term.startswith("relator:") and (relator := rules.relators.by_code.get(term.removeprefix("relator:"))):
        return sentence(relator.label)
    return _OTHER_LABELS.get(term, "")


def shown(statement: Statement, reader: Reader) -> Shown:
    text, target, note = statement.text, statement.target, statement.note
    note = note[1:-1] if _BRACKETED.fullmatch(note) else note  # the page adds its own brackets
    if _PATH.fullmatch(target):
        label = reader.label(int(target[-16:], 16), text)
        return Shown(label, path=target, language=statement.language, note=note)
    if _CLICKABLE.match(target) and not statement.term.endswith(_NOT_LINKED):
        return Shown(text, address=target, note=note)
    text = text.replace("-", " ") if statement.term == "cat:contentType" else text
    return Shown(text, language=statement.language, note=note)


def facts(node: Node, reader: Reader, without: Collection[str] = ()) -> list[Fact]:
    rules = reader.view.rules
    by_term: dict[str, dict[Shown, Shown]] = {}
    for each in node.statements:
        if each.term not in without:
            value = shown(each, reader)
            # Two languages may have one title.
            by_term.setdefault(each.term, {}).setdefault(replace(value, language=""), value)
    order = list(rules.elements.by_term)

    def position(term: str) -> float:
        if term in rules.elements.by_term:
            return order.index(term)
        return order.index("dcterms:creator") + 0.5 if term.startswith("relator:") else len(order)

    labelled = ((term, label_of(term, rules)) for term in sorted(by_term, key=position))
    return [
        Fact(term, label, (_fullest if term in _SUBDIVIDED else tuple)(by_term[term].values()))
        for term, label in labelled
        if label
    ]


def _fullest(headings: Collection[Shown]) -> tuple[Shown, ...]:
    """A heading is not shown beside itself with subdivisions: a novel about Lincoln is no study of him."""
    by_text = {each.text: each for each in headings}
    subdivided = {each.text[: cut.start()] for each in headings for cut in _SUBDIVISION.finditer(each.text)}
    found = []
    for each in (each for each in headings if each.text not in subdivided):
        name, rest, *_ = *_SUBDIVISION.split(each.text, maxsplit=1), ""
        is_of_agent = rest and name in by_text and by_text[name].path.startswith("agent/")
        found.append(replace(each, text=rest, under=replace(by_text[name], note="")) if is_of_agent else each)
    return tuple(found)


def dates_of(node: Node) -> list[Fact]:
    """One row, with the preferred date first and each with its nature."""
    values: dict[Shown, None] = {}
    for each in node.dates:
        date = each.date
        notes = [date.nature.label.lower(), date.note, "the records disagree" if each.disputed else ""]
        # It is the work that existed "by" the year of its earliest publication.
        as_bound = each.preferred or date.nature is not Nature.EARLIEST_PUBLICATION
        values[Shown(say(date, as_bound=as_bound), note="; ".join(filter(None, notes)))] = None
    return [Fact("date", "Date" if len(values) == 1 else "Dates", tuple(values))] if values else []
