"""Answering a SPARQL query from a store, and the limits under which a stranger's query runs."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from enum import Enum
from typing import IO, TypeAlias

import pyoxigraph as ox

from frbr.errors import CatalogError, FrbrError, QueryError
from frbr.graph.vocabulary import PREFIXES
from frbr.sparql.guard import refuse_service, syntax_error

Answer: TypeAlias = ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples

RESULT_FORMATS = {
    "json": ox.QueryResultsFormat.JSON,
    "xml": ox.QueryResultsFormat.XML,
    "csv": ox.QueryResultsFormat.CSV,
    "tsv": ox.QueryResultsFormat.TSV,
}
GRAPH_FORMATS = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "jsonld": ox.RdfFormat.JSON_LD,
    "rdfxml": ox.RdfFormat.RDF_XML,
}


@dataclass(frozen=True)
class QueryLimits:
    seconds: float = 30  # for one query
    memory_mb: int = 1024  # of one worker process
    query_kb: int = 100
    result_mb: int = 64
    workers: int = 2  # queries that run at once
    waiting: int = 16  # queries that may wait for a worker

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            value = getattr(self, name)
            if not math.isfinite(value) or value < 0 or (value == 0 and name != "waiting"):
                raise FrbrError(f"the query limit `{name}` cannot be {value}")


class Refusal(Enum):
    """Why a query has no answer, other than a mistake in it."""

    TOO_LONG = "too long"
    BUSY = "busy"
    TIME = "time"
    MEMORY = "memory"
    RESULT_SIZE = "result size"
    FORMAT = "format"


class QueryRefusedError(QueryError):
    def __init__(self, message: str, refusal: Refusal) -> None:
        super().__init__(message, refusal)
        self.refusal = refusal

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True)
class Query:
    """Graphs named here replace the query's own FROM and FROM NAMED, as the protocol says."""

    text: str
    default_graphs: tuple[str, ...] = ()
    named_graphs: tuple[str, ...] = ()


def evaluate(store: ox.Store, base: str, query: Query) -> Answer:
    """The only place where a query reaches the store. Rows are computed as they are read."""
    text = query.text.removeprefix("\ufeff")
    dataset = bool(query.default_graphs or query.named_graphs)
    try:
        text.encode()
        refuse_service(text, base)
        return store.query(
            text,
            base_iri=base,
            prefixes=PREFIXES,
            default_graph=[*_graphs(query.default_graphs)] if dataset else None,
            named_graphs=[*_graphs(query.named_graphs)] if dataset else None,
        )
    except UnicodeError:
        raise QueryError("the query is not valid Unicode text") from None
    except SyntaxError as error:
        raise syntax_error(text, error) from None
    except RuntimeError as error:
        raise failure(error) from None


def is_damage(error: Exception) -> bool:
    return str(error).startswith(("Corruption", "IO error", "Not able to find the string"))


def failure(error: Exception) -> FrbrError:
    if is_damage(error):
        return CatalogError(f"the catalog's graph is damaged ({error}); `frbr rebuild` makes it again")
    return QueryError(f"the query cannot be evaluated: {error}")


def _graphs(names: tuple[str, ...]) -> list[ox.NamedNode]:
    try:
        return [ox.NamedNode(name) for name in names]
    except ValueError as error:
        raise QueryError(f"a graph of the dataset is not named by an IRI: {error}") from None


def write_answer(answer: Answer, output: IO[bytes], format: str | None) -> None:
    try:
        if isinstance(answer, ox.QueryTriples):
            if format not in GRAPH_FORMATS:
                raise _unsuited("CONSTRUCT or DESCRIBE", list(GRAPH_FORMATS))
            ox.serialize(answer, output, GRAPH_FORMATS[format], prefixes=PREFIXES)
        else:
            if format not in RESULT_FORMATS:
                raise _unsuited("SELECT or ASK", list(RESULT_FORMATS))
            answer.serialize(output, RESULT_FORMATS[format])
    except RuntimeError as error:
        raise failure(error) from None


def _unsuited(form: str, formats: list[str]) -> QueryRefusedError:
    choices = f"{', '.join(formats[:-1])} or {formats[-1]}"
    return QueryRefusedError(f"the result of a {form} query can be written as {choices}", Refusal.FORMAT)
