"""A short schema.org description, as JSON-LD for a page's script element."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from msgspec.structs import replace

from frbr.describe.statements import Statement
from frbr.graph.serializing import JsonLd, Triple, by_subject
from frbr.graph.tree import Node

LARGEST = 32_000  # characters
_LONGEST_TEXT = 1_500
_SCRIPT_ESCAPES = str.maketrans({each: f"\\u{ord(each):04x}" for each in "<>&\u2028\u2029"})


class _Room(NamedTuple):
    expressions: int
    manifestations: int  # of each expression
    values: int  # of each element


_ROOMS = (_Room(4, 2, 10), _Room(2, 1, 3), _Room(0, 0, 1), _Room(0, 0, 0))


class _Embedded(JsonLd):
    """The context is inline, so a reader fetches nothing, and schema.org's terms have no prefix."""

    def start(self) -> str:
        context = {"@vocab": self.prefixes["schema"], "xsd": self.prefixes["xsd"]}
        return f'{{"@context":{json.dumps(context)},"@graph":['

    def _name(self, iri: str) -> str:
        name = self.prefixed(iri)
        return name.removeprefix("schema:") if name.startswith(("schema:", "xsd:")) else iri[1:-1]


def embedded(root: Node, prefixes: dict[str, str], triples: Callable[[Node], Iterable[Triple]]) -> str:
    """As much of the tree as fits. `triples` describes a shortened tree."""
    syntax = _Embedded(prefixes)
    for room in _ROOMS:
        subjects = by_subject(triples(_shortened(root, room)))
        nodes = ",".join([syntax.subject(subject, said).strip() for subject, said in subjects.items()])
        text = f"{syntax.start()}{nodes}]}}".translate(_SCRIPT_ESCAPES)
        if len(text) <= LARGEST:
            break
    return text


def _shortened(node: Node, room: _Room) -> Node:
    counts = {"work": room.expressions, "expression": room.manifestations, "manifestation": 0}
    children = islice((each for each in node.children if not each.host), counts.get(node.kind, 1))
    return replace(
        node,
        label=node.label[:_LONGEST_TEXT],
        statements=tuple(_first_of_each_term(node.statements, room.values)),
        dates=node.dates[: 2 * room.values],
        children=tuple([_shortened(each, room) for each in children]),
    )


def _first_of_each_term(statements: Iterable[Statement], most: int) -> Iterator[Statement]:
    # Naming a contained expression would mean reading its whole work.
    counts = {"frbr:embodimentOf": most}
    for each in statements:
        if counts.get(each.term, 0) < most and len(each.text) <= _LONGEST_TEXT:
            counts[each.term] = counts.get(each.term, 0) + 1
            yield each
