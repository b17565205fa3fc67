"""What the catalog says about itself in RDF: its dataset (VoID) and its SPARQL service."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import pyoxigraph as ox

from frbr.catalog.works import held_works
from frbr.graph.vocabulary import PREFIXES
from frbr.ids import spell
from frbr.sparql.queries import GRAPH_FORMATS, QueryLimits
from frbr.store.sources import Site, site
from frbr.store.view import View

_PREFIXES = {
    **PREFIXES,
    "void": "http://rdfs.org/ns/void#",
    "sd": "http://www.w3.org/ns/sparql-service-description#",
    "formats": "http://www.w3.org/ns/formats/",
}
_GRAPH_FORMATS = ("Turtle", "N-Triples", "JSON-LD", "RDF_XML")
_RESULT_FORMATS = tuple(f"SPARQL_Results_{name}" for name in ("JSON", "XML", "CSV", "TSV"))
_VOCABULARIES = ("cat", "frbr", "dcterms", "relator", "skos")
_Said = tuple[str, str, str | ox.Literal]  # IRIs and prefixed names


def void(view: View, format: str) -> bytes:
    return _written(_dataset(view), format)


def service_description(view: View, limits: QueryLimits, format: str) -> bytes:
    return _written(_service(view, limits), format)


def _dataset(view: View) -> Iterator[_Said]:
    base, stats = view.base, view.stats()
    document, dataset = f"{base}void", f"{base}void#catalog"
    yield document, "rdf:type", "void:DatasetDescription"
    yield document, "http://xmlns.com/foaf/0.1/primaryTopic", dataset
    yield dataset, "rdf:type", "void:Dataset"
    name = site(view.db).name
    yield dataset, "dcterms:title", ox.Literal(name, language="en" if name == Site.name else None)
    yield dataset, "http://xmlns.com/foaf/0.1/homepage", base
    yield dataset, "void:sparqlEndpoint", f"{base}sparql"
    yield dataset, "void:uriSpace", ox.Literal(base)
    yield dataset, "void:triples", ox.Literal(stats.triples)
    yield from ((dataset, "void:vocabulary", PREFIXES[each].removesuffix("#")) for each in _VOCABULARIES)
    yield from ((dataset, "void:feature", f"formats:{name}") for name in _GRAPH_FORMATS)
    for work in held_works(view, 1):
        yield dataset, "void:exampleResource", f"{base}work/{spell(work)}"
    counts = {
        "frbr:Work": stats.works + stats.works_not_held,
        "frbr:Expression": stats.expressions,
        "cat:TitleManifestation": stats.title_manifestations,
        "cat:SerialTitle": stats.serial_titles,
        "frbr:Manifestation": stats.manifestations,
        "frbr:Item": stats.items,
    }
    for term, count in counts.items():
        partition = f"{document}#{term.partition(':')[2]}"
        yield dataset, "void:classPartition", partition
        yield partition, "void:class", term
        yield partition, "void:entities", ox.Literal(count)


def _service(view: View, limits: QueryLimits) -> Iterator[_Said]:
    endpoint, graph = f"{view.base}sparql", f"{view.base}void#catalog"
    service, dataset = f"{endpoint}#service", f"{endpoint}#dataset"
    terms = (
        f"Read-only, without SERVICE. A query may be {limits.query_kb} kB long,"
        f" take {limits.seconds:g} s and {limits.memory_mb} MB, and return {limits.result_mb} MB."
    )
    yield service, "rdf:type", "sd:Service"
    yield service, "rdfs:comment", ox.Literal(terms, language="en")
    yield service, "sd:endpoint", endpoint
    yield service, "sd:supportedLanguage", "sd:SPARQL11Query"
    yield from ((service, "sd:resultFormat", f"formats:{name}") for name in _RESULT_FORMATS + _GRAPH_FORMATS)
    yield service, "sd:defaultDataset", dataset
    yield dataset, "rdf:type", "sd:Dataset"
    yield dataset, "sd:defaultGraph", graph
    yield graph, "rdf:type", "sd:Graph"
    yield graph, "void:triples", ox.Literal(view.stats().triples)


def _node(name: str) -> ox.NamedNode:
    prefix, _, rest = name.partition(":")
    return ox.NamedNode(_PREFIXES[prefix] + rest if prefix in _PREFIXES else name)


def _written(said: Iterable[_Said], format: str) -> bytes:
    triples = [
        ox.Triple(_node(subject), _node(term), _node(value) if isinstance(value, str) else value)
        for subject, term, value in said
    ]
    return ox.serialize(triples, format=GRAPH_FORMATS[format], prefixes=_PREFIXES) or b""
