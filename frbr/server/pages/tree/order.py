"""Gathering and sorting a work's expressions (Yee 14, and examples 1, 5 and 6)."""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import StrEnum

from frbr.dates import Content
from frbr.describe.levels import Level
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import filing_form
from frbr.graph.tree import Node, Tree
from frbr.server.pages.templating import sentence
from frbr.server.pages.wording import texts, texts_below, years
from frbr.store.view import View


class Sort(StrEnum):
    LANGUAGE = "language"
    EARLIEST = "earliest"
    LATEST = "latest"
    VERSION = "version"
    CONTRIBUTOR = "contributor"
    PUBLISHER = "publisher"
    SERIES = "series"
    EDITION = "edition"


SORT_LABELS = {
    Sort.LANGUAGE: "Language or kind",
    Sort.EARLIEST: "Date, earliest first",
    Sort.LATEST: "Date, latest first",
    Sort.VERSION: "Version or edition number",
    Sort.CONTRIBUTOR: "Editor, translator, performer",
    Sort.PUBLISHER: "Publisher",
    Sort.SERIES: "Series",
    Sort.EDITION: "Edition statement",
}
_SORT_TERMS = {
    Sort.VERSION: ("cat:versionName", "cat:editionStatement", "cat:natureOfModification"),
    Sort.PUBLISHER: ("cat:publisherName",),
    Sort.SERIES: ("cat:seriesStatement", "cat:inSeries"),
    Sort.EDITION: ("cat:editionStatement", "cat:carrierEditionStatement"),
}
_MUSIC = {Content.NOTATED_MUSIC.value: "Scores", Content.PERFORMED_MUSIC.value: "Performances"}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_NUMBER = re.compile(rf"[0-9]{{1,6}}|\b(?:{'|'.join(_ORDINALS)})\b")
_LITERARY_GENRE = re.compile(r"\b(fiction|novels?|stories|poe(try|ms)|drama|plays|essays)\b", re.IGNORECASE)
_LITERARY_CLASS = re.compile(r"P[NQRSTZ]|8[0-9][1-4]")
_LITERARY_FORMS = frozenset("1defhjmp")  # 008/33
_RECORDS_ASKED = 5
_UNDATED = 10**6


def latest_first(view: View, tree: Tree) -> bool:
    """Her default: the earliest first for literature, music and art; the latest first for non-fiction."""
    root = tree.root
    contents = {text for each in root.children for text in texts(each, "cat:contentType")}
    if not contents & {Content.TEXT, Content.CARTOGRAPHIC, Content.COMPUTER}:
        return False
    if any(map(_LITERARY_GENRE.search, texts_below(root, "cat:genre", "cat:formSubdivision"))):
        return False
    if any(map(_LITERARY_CLASS.match, texts_below(root, "cat:classNumber"))):
        return False
    ids = [ref.id for each in root.walk() if each is not root and not each.host for ref in each.records]
    records = [stored.record for each in ids[:_RECORDS_ASKED] if (stored := view.record(each, whole=True))]
    books = [each for each in records if each.leader[6:8] in ("am", "tm")]
    return bool(records) and not any(each.control("008")[33:34] in _LITERARY_FORMS for each in books)


def by_date(nodes: Sequence[Node], *, latest: bool) -> list[Node]:
    """What has no date comes last either way."""

    def key(node: Node) -> int:
        first = min((span[0] for each in (node, *node.children) if (span := years(each))), default=None)
        own = years(node)
        year = own[0] if own else first
        return _UNDATED if year is None else -year if latest else year

    return sorted(nodes, key=key)


def children_of(node: Node, *, latest: bool) -> list[Node]:
    """A serial's latest title comes first (example 6). Items keep their order."""
    if node.kind == Level.MANIFESTATION:
        return list(node.children)
    is_serial = any(each.kind == Level.SERIAL_TITLE for each in node.children)
    return by_date(node.children[::-1] if is_serial else node.children, latest=latest or is_serial)


def sort_value(expression: Node, sort: Sort) -> str:
    """What the expression is sorted by; empty if it has no such thing."""
    if sort is Sort.CONTRIBUTOR:
        roles = ("relator:", "dcterms:contributor")
        return next((each.text for each in expression.statements if each.term.startswith(roles)), "")
    return next((text for term in _SORT_TERMS.get(sort, ()) for text in texts_below(expression, term)), "")


def _naturally(text: str, words: Words) -> str:
    """Without an article. The 2nd edition comes before the 10th, and the "second" beside it."""
    filed = filing_form(text, words)
    return _NUMBER.sub(lambda n: f"{n[0] if n[0].isdigit() else _ORDINALS.index(n[0]) + 1:0>6}", filed)


def group_name(expression: Node) -> str:
    content = "".join(texts(expression, "cat:contentType")[:1])
    if content in _MUSIC:
        return _MUSIC[content]
    languages = texts(expression, "dcterms:language")
    name = "Several languages" if len(languages) > 2 else " and ".join(languages)
    if name and content == Content.SPOKEN_WORD:
        return f"{name}, spoken"
    return name or ("Language not given" if content == Content.TEXT else sentence(content.replace("-", " ")))


def gathered(work: Node, sort: Sort, words: Words, *, latest: bool) -> dict[str, list[Node]]:
    """The expressions by group: the original language or the scores first. Other sorts make one group."""
    ordered = by_date(work.children, latest=latest)
    if sort is not Sort.LANGUAGE:
        values = {each.id: sort_value(each, sort) for each in ordered}
        return {
            "": sorted(ordered, key=lambda each: (not values[each.id], _naturally(values[each.id], words)))
        }
    groups: dict[str, list[Node]] = {}
    for each in ordered:
        groups.setdefault(group_name(each), []).append(each)
    first = (*_MUSIC.values(), *texts(work, "cat:originalLanguage"))
    names = sorted(groups, key=lambda name: (first.index(name) if name in first else len(first), name))
    return {name: groups[name] for name in names}
