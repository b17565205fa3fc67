"""The query page: a form, the worked questions, and a result as a table with links."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING
from urllib.parse import urlencode

from fastapi import Request, Response

from frbr.graph.vocabulary import PREFIXES
from frbr.server.negotiation import root_of
from frbr.server.pages import entities
from frbr.server.sparql.protocol import Asked
from frbr.server.sparql.questions import worked_questions
from frbr.sparql.queries import Query, QueryLimits
from frbr.sparql.worker import Cell, Table

if TYPE_CHECKING:
    from frbr.store.stored import StoredCatalog

ROWS = 1000
_OPENING_QUERY = """SELECT ?work ?label WHERE {
  ?work a frbr:Work ; rdfs:label ?label .
}
LIMIT 20
"""
_GRAPH_DOWNLOADS = {"turtle": "Turtle", "ntriples": "N-Triples", "jsonld": "JSON-LD", "rdfxml": "RDF/XML"}
_TABLE_DOWNLOADS = {"csv": "CSV", "json": "JSON", "xml": "XML"}


@dataclass(frozen=True)
class Shown:
    text: str
    href: str = ""
    language: str = ""


def page(
    request: Request,
    catalog: StoredCatalog,
    limits: QueryLimits,
    asked: Asked,
    table: Table | None,
    error: str,
) -> Response:
    root = root_of(request)
    with catalog.view() as view:
        base = view.base
    query = asked.query or Query(_OPENING_QUERY)
    address = _address(root, query)
    downloads = _GRAPH_DOWNLOADS if table and table.is_graph else _TABLE_DOWNLOADS
    response: Response = entities.render(
        request,
        "sparql.html",
        query_text=query.text,
        error=error and error[0].upper() + error[1:],
        table=table,
        rows=[[shown(cell, base, root) for cell in row] for row in (table.rows if table else ())],
        address=address,
        downloads=[Shown(label, f"{address}&download={name}") for name, label in downloads.items()],
        questions=[Shown(each.title, _address(root, Query(each.text))) for each in worked_questions()],
        prefixes=PREFIXES,
        limits=limits,
    )
    return response


def _address(root: str, query: Query) -> str:
    parameters = {
        "query": query.text,
        "default-graph-uri": query.default_graphs,
        "named-graph-uri": query.named_graphs,
    }
    return f"{root}/sparql?{urlencode(parameters, doseq=True)}"


def shown(cell: Cell, base: str, root: str) -> Shown:
    """A query can make any IRI, so only a web address becomes a link."""
    if not cell.is_iri:
        return Shown(cell.text, language=cell.language)
    iri = cell.text
    if iri.startswith(base) and (path := iri.removeprefix(base))[:1].isalpha():
        return Shown(path, f"{root}/{path}")
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            name = iri.removeprefix(namespace)
            # Our own namespaces are not registered, so their terms lead to /ns.
            anchor = {"cat": name, "nature": f"nature-{name}"}.get(prefix)
            return Shown(f"{prefix}:{name}", iri if anchor is None else f"{root}/ns#{anchor}")
    return Shown(iri, iri if iri.startswith(("http://", "https://")) else "")
