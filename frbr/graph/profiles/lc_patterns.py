"""What the Library of Congress's BIBFRAME tools expect and a tree no longer has, read from the records."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from frbr.describe.agents.names import script_tag
from frbr.describe.editions.brackets import with_own_brackets
from frbr.describe.headings import AGENT_KINDS, HeadingKind
from frbr.graph.profiles.lc_headings import (
    SUBJECT_TAGS,
    VOCABULARY,
    add_key,
    add_source,
    beginning,
    class_of,
    heading_of,
    label_of,
    subject_node,
)
from frbr.graph.profiles.resource import Resource, text
from frbr.graph.tree import Node
from frbr.graph.vocabulary import expand
from frbr.marc.record import Field, Record
from frbr.text import fold, trim

_NAME_TAGS = ("100", "110", "111", "700", "710", "711")
_SERIES_TAGS = ("800", "810", "811", "830")
_PROVISIONS = {"0": "bf:Production", "1": "bf:Publication", "2": "bf:Distribution", "3": "bf:Manufacture"}
_TRANSCRIBED = {"a": "bflc:simplePlace", "b": "bflc:simpleAgent", "c": "bflc:simpleDate"}
_CLASSIFICATIONS = {
    "050": "bf:ClassificationLcc", "090": "bf:ClassificationLcc", "060": "bf:ClassificationNlm",
    "080": "bf:ClassificationUdc", "082": "bf:ClassificationDdc", "092": "bf:ClassificationDdc",
}  # fmt: skip
LOCAL_CALL_NUMBERS = ("090", "092")
_COUNTRY = re.compile("[a-z]{2,3}")
_DEWEY_EDITIONS = {"0": "full", "1": "abridged"}


class Source(NamedTuple):
    number: str  # in the library's system
    record: Record


class LcPatterns:
    """For the whole graph, in which a bf:Work has many instances and a heading is described once."""

    replaced = frozenset({"bf:responsibilityStatement"})

    def __init__(self, source: Callable[[int], Source | None], citing: Callable[[int], Iterable[Record]]):
        """`citing` gives a few of the records that have an agent's or term's heading."""
        self._source, self._citing = source, citing

    def manifestation(self, node: Node, above: Sequence[Node], own: Resource, expression: Resource) -> None:
        sources = [found for each in node.records if (found := self._source(each.id))]
        for source in sources:
            _add_metadata(own, source.number)
            _add_classifications(expression, source.record)
            _add_series(expression, source.record)
        if sources:
            _add_provisions(own, _fullest(sources, "260", "264"))
            _add_responsibility(own, max((each.record for each in sources), key=_responsibility))
        if sources and all(
            each.term != "cat:mediaType" for each in node.statements
        ):  # a tree leaves out this one
            own.add(own.subject, "bf:media", unmediated := f"<{VOCABULARY}mediaTypes/n>")
            own.classify(unmediated, "bf:Media")
            own.add(unmediated, "rdfs:label", text("unmediated"))
        self._add_headings([each.record for each in sources], (*above, node), expression)

    def _add_headings(self, records: Sequence[Record], nodes: Sequence[Node], work: Resource) -> None:
        """Here the rows link to them, and `heading` describes them."""

    def heading(self, node: Node, own: Resource) -> None:
        is_agent, is_genre = node.kind in AGENT_KINDS, node.kind == HeadingKind.GENRE
        if not (is_agent or is_genre or node.kind == HeadingKind.SUBJECT):
            return
        for each in node.statements:
            if each.term == "cat:vocabulary" and not is_agent:
                add_source(own, own.subject, each.text, of_genre=is_genre)
        tags = (*_NAME_TAGS, "600", "610", "611") if is_agent else ("655",) if is_genre else SUBJECT_TAGS
        fields = (field for record in self._citing(node.id) for field in record.all(*tags))
        if found := beginning(node.label, fields):
            add_key(own, own.subject, found)
            if found.tag in ("647", "648", "651"):
                own.classify(own.subject, class_of(found))


class LcPatternsOfOneInstance(LcPatterns):
    """Its bf:Work has the headings of this instance's records, so that they convert back as they were."""

    replaced = LcPatterns.replaced.union(
        ("bf:contribution", "bf:subject", "bf:genreForm", "bf:classification"),
        ("bf:hasSeries", "bf:seriesStatement"),
    )

    def _add_headings(self, records: Sequence[Record], nodes: Sequence[Node], work: Resource) -> None:
        links = _Links(nodes, work)
        for field in _distinct(records, *SUBJECT_TAGS, "655"):
            node = subject_node(work, field, links.address(field))
            work.add(work.subject, "bf:genreForm" if field.tag == "655" else "bf:subject", node)
        entered = next((each for each in records if each.first(*_NAME_TAGS[:3])), None)
        main = entered.first(*_NAME_TAGS[:3]) if entered else None
        if main:
            _add_contribution(work, main, links)
        for field in _distinct(records, *_NAME_TAGS[3:], "730"):
            if class_of(field) == "bf:Hub":
                kind = "part" if field.indicators[1] == "2" else "relatedwork"
                _add_relation(work, kind, _hub(work, heading_of(field)))
            else:
                _add_contribution(work, field, links)
        if uniform := next(filter(None, map(_uniform_title, records)), None):
            add_key(work, work.address(nodes[0].path), uniform)

    def heading(self, node: Node, own: Resource) -> None:
        """Each has been described from its field."""


class _Links:
    """Finds the entity that a field's heading became, and the roles that it has."""

    def __init__(self, nodes: Sequence[Node], work: Resource) -> None:
        self._work = work
        self._linked = [each for node in nodes for each in node.statements if each.target]
        self._by_words = {
            (each.target.partition("/")[0], fold(each.text)): each.target for each in self._linked
        }

    def _target(self, field: Field) -> str:
        heading = heading_of(field)
        is_agent = field.tag[1:] in ("00", "10", "11") and not heading.values("tvxyz")
        segment = "agent" if is_agent else "genre" if field.tag == "655" else "subject"
        return self._by_words.get((segment, fold(label_of(heading))), "")

    def address(self, field: Field) -> str:
        return (target := self._target(field)) and self._work.address(target)

    def roles(self, field: Field) -> list[str]:
        target = self._target(field)
        return [
            each.term for each in self._linked if each.target == target and each.term.startswith("relator:")
        ]


def _distinct(records: Sequence[Record], *tags: str) -> Iterator[Field]:
    seen = set()
    for field in (field for record in records for field in record.all(*tags)):
        key = (field.tag, field.indicators[1], field.first("2"), fold(label_of(heading_of(field))))
        if key[-1] and key not in seen:
            seen.add(key)
            yield field


def _fullest(sources: Sequence[Source], *tags: str) -> Record:
    return max((each.record for each in sources), key=lambda record: len(record.all(*tags)))


def _add_metadata(instance: Resource, number: str) -> None:
    if number:
        metadata, local = instance.node("bf:AdminMetadata", number), instance.node("bf:Local", number)
        instance.add(instance.subject, "bf:adminMetadata", metadata)
        instance.add(metadata, "bf:identifiedBy", local)
        instance.add(local, "rdf:value", text(number))


def _responsibility(record: Record) -> int:
    return len(title.text("c")) if (title := record.first("245")) else 0


def _add_responsibility(instance: Resource, record: Record) -> None:
    for field in record.all("245")[:1] + _other_scripts(record, "245"):
        statement = trim(field.text("c"))
        language = script_tag(statement) if field.tag == "880" else ""
        instance.add(instance.subject, "bf:responsibilityStatement", text(statement, language))


def _other_scripts(record: Record, tag: str) -> list[Field]:
    return [field for field in record.all("880") if field.first("6").startswith(tag)]


def _add_provisions(instance: Resource, record: Record) -> None:
    """The first statement of each kind goes on the node that has its coded date."""
    link, begun = "bf:provisionActivity", set()
    for field in record.all("264", "260"):
        name = "bf:Publication" if field.tag == "260" else _PROVISIONS.get(field.indicators[1])
        if name and field.text(_TRANSCRIBED):
            node = instance.node(name, field) if name in begun else instance.shared_node(link, name)
            begun.add(name)
            instance.add(instance.subject, link, node)
            for code, value in with_own_brackets(field).subfields:
                if code in _TRANSCRIBED:
                    instance.add(node, _TRANSCRIBED[code], text(trim(value.strip())))
    if (country := record.control("008")[15:18].strip()) != "xx" and _COUNTRY.fullmatch(country):
        node = instance.shared_node(
            link, "bf:Publication" if "bf:Publication" in begun else min(begun, default="bf:Publication")
        )
        instance.add(instance.subject, link, node)
        instance.add(node, "bf:place", f"<{VOCABULARY}countries/{country}>")


def _add_classifications(work: Resource, record: Record) -> None:
    for field in record.all(*_CLASSIFICATIONS):
        name = _CLASSIFICATIONS[field.tag]
        for position, number in enumerate(filter(None, map(str.strip, field.values("a")))):
            item = "" if position else field.first("b").strip()
            edition = _DEWEY_EDITIONS.get(field.indicators[0], "") if field.tag == "082" else ""
            node = work.node(name, (number, item))
            work.add(work.subject, "bf:classification", node)
            work.add(node, "bf:classificationPortion", text(number))
            work.add(node, "bf:itemPortion", text(item))
            work.add(node, "bf:edition", text(edition))
            if name == "bf:ClassificationDdc" and (version := field.first("2").strip()):
                work.add(node, "bf:source", source := work.node("bf:Source", version))
                work.add(source, "rdfs:label", text(version))


def _add_series(work: Resource, record: Record) -> None:
    for field in record.all("490", "440"):
        if title := trim(field.text("anp")):
            series = work.node("bf:Series", (title, issn := trim(field.first("x").strip())))
            work.add(series, "bf:status", f"<{VOCABULARY}mstatus/t>")  # transcribed
            _add_title(work, series, title)
            if issn:
                work.add(series, "bf:identifiedBy", number := work.node("bf:Issn", issn))
                work.add(number, "rdf:value", text(issn))
            _add_relation(work, "series", series, trim(field.text("v")))
    for field in record.all(*_SERIES_TAGS):
        if (heading := heading_of(field)).subfields:
            _add_relation(work, "series", _hub(work, heading), trim(field.text("v")))


def _hub(work: Resource, heading: Field) -> str:
    hub = work.node("bf:Hub", heading)
    work.add(hub, "rdfs:label", text(label := label_of(heading)))
    _add_title(work, hub, trim(heading.text("tnp")) if heading.first("t") else label)
    add_key(work, hub, heading)
    return hub


def _add_title(work: Resource, node: str, title: str) -> None:
    work.add(node, "bf:title", titled := work.node("bf:Title", node))
    work.add(titled, "bf:mainTitle", text(title))


def _add_relation(work: Resource, kind: str, other: str, numbering: str = "") -> None:
    relation = work.node("bf:Relation", (kind, other, numbering))
    work.add(work.subject, "bf:relation", relation)
    work.add(relation, "bf:relationship", f"<{VOCABULARY}relationship/{kind}>")
    work.add(relation, "bf:associatedResource", other)
    work.add(relation, "bf:seriesEnumeration", text(numbering))


def _add_contribution(work: Resource, field: Field, links: _Links) -> None:
    heading, is_main = heading_of(field), field.tag[0] == "1"
    agent = links.address(field) or work.node("bf:Agent", heading)
    work.classify(agent, "bf:Agent", class_of(Field(field.tag, field.indicators)))
    work.add(agent, "rdfs:label", text(label_of(heading)))
    add_key(work, agent, heading)
    node = work.node("bf:Contribution", heading)
    work.classify(node, *(["bf:PrimaryContribution"] if is_main else []))
    work.add(work.subject, "bf:contribution", node)
    work.add(node, "bf:agent", agent)
    for role in links.roles(field) or ["relator:cre" if is_main else "relator:ctb"]:
        work.add(node, "bf:role", address := f"<{expand(role)}>")
        work.classify(address, "bf:Role")
        work.add(address, "rdfs:label", text(work.label(role).lower()))
        work.add(address, "bf:code", text(role.removeprefix("relator:")))


def _uniform_title(record: Record) -> Field | None:
    """A 240 is keyed as a name and title."""
    if field := record.first("130"):
        return heading_of(field)
    name, title = record.first(*_NAME_TAGS[:3]), record.first("240")
    if not name or not title:
        return None
    titles = tuple(("t" if code == "a" else code, value) for code, value in heading_of(title).subfields)
    return Field(name.tag, name.indicators, heading_of(name).subfields + titles)
