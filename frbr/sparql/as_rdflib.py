"""The store's terms and answers as rdflib's, which the Python API returns."""

from __future__ import annotations

from collections.abc import Iterable

import pyoxigraph as ox
import rdflib
from rdflib.query import Result
from rdflib.term import Identifier

from frbr.errors import QueryError
from frbr.graph.vocabulary import PREFIXES, expand
from frbr.sparql.queries import Answer, failure

_STRING = expand("xsd:string")


def as_result(answer: Answer) -> Result:
    try:
        if isinstance(answer, ox.QueryBoolean):
            result = Result("ASK")
            result.askAnswer = bool(answer)
        elif isinstance(answer, ox.QueryTriples):
            result = Result("CONSTRUCT")
            result.graph = as_graph(answer)
        else:
            result = Result("SELECT")
            result.vars = names = [rdflib.Variable(each.value) for each in answer.variables]
            result.bindings = [
                {name: _term(term) for name, term in zip(names, row, strict=True) if term is not None}
                for row in answer
            ]
    except RuntimeError as error:
        raise failure(error) from None
    return result


def parsed_graph(ntriples: Iterable[bytes]) -> rdflib.Graph:
    return as_graph(ox.parse(b"".join(ntriples), ox.RdfFormat.N_TRIPLES, lenient=True))


def as_graph(triples: Iterable[ox.Triple | ox.Quad]) -> rdflib.Graph:
    graph = rdflib.Graph()
    for prefix, namespace in PREFIXES.items():
        graph.bind(prefix, namespace)
    graph.addN((_term(each.subject), _term(each.predicate), _term(each.object), graph) for each in triples)
    return graph


def _term(term: object) -> Identifier:
    if isinstance(term, ox.NamedNode):
        return rdflib.URIRef(term.value)
    if isinstance(term, ox.BlankNode):
        return rdflib.BNode(term.value)
    if not isinstance(term, ox.Literal):
        raise QueryError("the result has a triple as a value, which rdflib cannot hold")
    if term.language or term.datatype.value == _STRING:
        return rdflib.Literal(term.value, lang=term.language)
    return rdflib.Literal(term.value, datatype=term.datatype.value)
