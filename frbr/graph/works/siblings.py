"""No two siblings in a tree share a label: what tells them apart qualifies it (Yee 2.1)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from msgspec.structs import replace

from frbr.describe.levels import Level
from frbr.describe.titles.brackets import shortened
from frbr.graph.tree import Node

Qualifier = Callable[[Node], str]


def _own(node: Node) -> Iterator[Node]:
    return (each for each in node.walk() if not each.host)


def _stated(*terms: str, label: str = "") -> Qualifier:
    """The first value at or under the node."""
    return lambda node: next(
        (f"{label}{s.text}" for each in _own(node) for s in each.statements if s.term in terms), ""
    )


def _version(node: Node) -> str:
    return "; ".join(each for each in node.distinctions if each not in node.label)


def _content(node: Node) -> str:
    return "" if (content := _stated("cat:contentType")(node)) == "text" else content.replace("-", " ")


def _host(node: Node) -> str:
    titles = (
        s.text for each in node.children if each.host for s in each.statements if s.term == "cat:titleProper"
    )
    return next((f"in {each}" for each in titles), "")


def _year(node: Node) -> str:
    dates = (each.dates[0].date.edtf for each in _own(node) if each.dates)
    return next((str(edtf.earliest) for edtf in dates if edtf and edtf.earliest), "")


def _record(node: Node) -> str:
    return next((f"record {ref.number}" for each in node.walk() for ref in each.records if ref.number), "")


_PUBLISHER = _stated("cat:publisherName")
_EDITION = _stated("cat:editionStatement", "cat:carrierEditionStatement")
_OF_A_TITLE = (
    _year,
    _PUBLISHER,
    _stated("cat:otherTitleInformation"),
    _stated("cat:seriesStatement"),
    _record,
)
_QUALIFIERS: dict[str, tuple[Qualifier, ...]] = {
    Level.EXPRESSION: (
        _version,
        _content,
        _stated("dcterms:language"),
        _stated("cat:natureOfModification"),
        _PUBLISHER,
        _stated("cat:titleProper"),
        _host,
        _record,
    ),
    Level.TITLE_MANIFESTATION: _OF_A_TITLE,
    Level.SERIAL_TITLE: _OF_A_TITLE,
    Level.MANIFESTATION: (
        _stated("cat:carrierFormat"),
        _EDITION,
        _stated("dcterms:extent"),
        _stated("cat:isbn", label="ISBN "),
        _record,
    ),
    Level.ITEM: (_stated("cat:barcode", label="barcode "), _stated("cat:holdingsStatement")),
}


def told_apart(siblings: Sequence[Node]) -> tuple[Node, ...]:
    if len(siblings) < 2:
        return tuple(siblings)
    added: list[list[str]] = [[] for _ in siblings]
    alike: dict[tuple[str, str], list[int]] = defaultdict(list)
    for position, node in enumerate(siblings):
        if not node.host:
            alike[node.kind, node.label].append(position)
    for (kind, _), positions in alike.items():
        _qualify(siblings, positions, _QUALIFIERS[kind], added)
    return tuple([_with(node, " : ".join(words)) for node, words in zip(siblings, added, strict=True)])


def _qualify(
    siblings: Sequence[Node], positions: list[int], qualifiers: Sequence[Qualifier], added: list[list[str]]
) -> None:
    if len(positions) < 2:
        return
    if not qualifiers:
        for number, position in enumerate(positions, 1):
            added[position].append(f"{number} of {len(positions)}")
        return
    by_value: dict[str, list[int]] = defaultdict(list)
    for position in positions:
        by_value[shortened(qualifiers[0](siblings[position]))].append(position)
    for value, sharing in by_value.items():
        for position in sharing if value and len(by_value) > 1 else ():
            added[position].append(value)
        _qualify(siblings, sharing, qualifiers[1:], added)


def _with(node: Node, qualifier: str) -> Node:
    if not qualifier:
        return node
    return replace(node, label=f"{node.label} ({qualifier})", qualifier=qualifier)
