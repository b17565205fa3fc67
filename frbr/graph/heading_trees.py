"""The tree of an agent or a term."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from operator import attrgetter

from frbr.dates import Edtf
from frbr.describe.agents.names import script_tag
from frbr.describe.dates.authorship import death_of
from frbr.describe.headings import AGENT_KINDS, SeeAlso, Tracing
from frbr.describe.statements import Statement, Value
from frbr.graph.tree import Node, Tree
from frbr.grouping.agents import HeadingGroup
from frbr.ids import digest, spell
from frbr.text import fold

_ID = attrgetter("id")
_TERM_TRACINGS = {Tracing.BROADER: "skos:broader", Tracing.NARROWER: "skos:narrower"}
_AGENT_TRACINGS = {
    Tracing.EARLIER_NAME: "cat:predecessor",
    Tracing.PREDECESSOR: "cat:predecessor",
    Tracing.LATER_NAME: "cat:successor",
    Tracing.SUCCESSOR: "cat:successor",
}


class Known(Value, frozen=True):
    """What others need to know of the agent or term that a heading belongs to."""

    id: int
    segment: str
    label: str = ""  # this and the rest only for an agent
    variants: tuple[str, ...] = ()
    block: str = ""
    ruled_apart: bool = False
    died: Edtf | None = None

    @property
    def path(self) -> str:
        return f"{self.segment}/{spell(self.id)}"


def first_identifier(group: HeadingGroup) -> int:
    return digest("heading", str(min(map(_ID, group.forms))))


def _other_labels(group: HeadingGroup) -> list[str]:
    if len(group.forms) == 1 and not group.forms[0].variants:
        return []
    labels = [
        label
        for form in group.forms
        for label in (form.label, *(each.label for each in form.variants if not each.hidden))
    ]
    distinct: dict[str, str] = {}
    for label in labels:
        distinct.setdefault(fold(label), label)
    return list(distinct.values())[1:]


def known(group: HeadingGroup, entity: int) -> Known:
    preferred = group.forms[0]
    if preferred.kind not in AGENT_KINDS:
        return Known(entity, preferred.kind.segment)
    labels, died = tuple(_other_labels(group)), death_of(preferred.label, preferred.name)
    return Known(entity, "agent", preferred.label, labels, preferred.name.block, group.ruled_apart, died)


def identifier_statements(identifiers: Iterable[str], link: str) -> list[Statement]:
    return [
        Statement("dcterms:identifier", each) if each.startswith("(") else Statement(link, each, target=each)
        for each in identifiers
    ]


def heading_tree(group: HeadingGroup, entity: int, headings: Mapping[int, Known]) -> Tree:
    preferred, forms = group.forms[0], group.forms
    is_agent = preferred.kind in AGENT_KINDS
    statements, vocabularies = [], set()
    identifiers: list[str] = []
    references: list[SeeAlso] = []
    for label in _other_labels(group):
        statements.append(Statement("skos:altLabel", label, language=script_tag(label)))
    for form in forms:
        if form.vocabulary:
            vocabularies.add(form.vocabulary)
        identifiers += form.identifiers
        references += form.see_also
    for each in sorted(vocabularies):
        statements.append(Statement("cat:vocabulary", each))
    if identifiers:
        link = "rdfs:seeAlso" if is_agent else "skos:exactMatch"
        statements += identifier_statements(sorted(set(identifiers)), link)
    related = {}
    for see in references:
        other = headings[see.heading]
        if other.id != entity:
            both_agents = is_agent and other.segment == "agent"
            term = _AGENT_TRACINGS.get(see.tracing, "cat:relatedAgent") if both_agents else "dcterms:relation"
            if not is_agent and other.segment != "agent":
                term = _TERM_TRACINGS.get(see.tracing, "skos:related")
            related[term, other.id] = Statement(term, see.label, target=other.path)
    root = Node(str(preferred.kind), entity, preferred.label, (*statements, *related.values()))
    return Tree(root)
