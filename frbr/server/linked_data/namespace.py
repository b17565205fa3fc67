"""The vocabulary of shapes/, as /ns publishes it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import pyoxigraph as ox

from frbr.graph.vocabulary import PREFIXES, expand
from frbr.sparql.queries import GRAPH_FORMATS

_FACTS = {
    "rdfs:subClassOf": "A kind of",
    "rdfs:subPropertyOf": "Refines",
    "rdfs:domain": "Said of",
    "rdfs:range": "Value",
    "skos:broader": "Broader",
}


@dataclass(frozen=True)
class Term:
    name: str  # prefixed
    anchor: str
    label: str
    definition: str
    facts: tuple[tuple[str, str], ...]  # a heading and an IRI


@cache
def _triples() -> list[ox.Triple]:
    found = []
    for name in ("ontology.ttl", "natures.ttl"):
        text = files("frbr.shapes").joinpath(name).read_bytes()
        found += [quad.triple for quad in ox.parse(text, ox.RdfFormat.TURTLE, rename_blank_nodes=True)]
    return list(dict.fromkeys(found))


@cache
def vocabulary(format: str) -> bytes:
    return ox.serialize(_triples(), format=GRAPH_FORMATS[format], prefixes=PREFIXES) or b""


@cache
def sections() -> dict[str, list[Term]]:
    """The terms of our own namespaces, by the heading under which the page lists them."""
    said: dict[str, dict[str, list[str]]] = {}
    for subject, predicate, value in _triples():
        if isinstance(subject, ox.NamedNode) and isinstance(value, ox.NamedNode | ox.Literal):
            said.setdefault(subject.value, {}).setdefault(predicate.value, []).append(value.value)
    found: dict[str, list[Term]] = {"Classes": [], "Properties": [], "Natures of date": []}
    for iri, values in sorted(said.items()):
        if name := iri.partition(PREFIXES["cat"])[2]:
            found["Classes" if name[0].isupper() else "Properties"].append(_term(f"cat:{name}", name, values))
        elif name := iri.partition(PREFIXES["nature"])[2]:
            found["Natures of date"].append(_term(f"nature:{name}", f"nature-{name}", values))
    return found


def _term(name: str, anchor: str, values: dict[str, list[str]]) -> Term:
    def first(*terms: str) -> str:
        return next((text for term in terms for text in values.get(expand(term), ())), "")

    return Term(
        name,
        anchor,
        first("rdfs:label", "skos:prefLabel", "dcterms:title"),
        first("rdfs:comment", "skos:definition", "dcterms:description"),
        tuple((heading, iri) for term, heading in _FACTS.items() for iri in values.get(expand(term), ())),
    )
