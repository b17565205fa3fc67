"""A whole list of results as RDF, MARC or CSV (Yee 0.9.2)."""

from __future__ import annotations

import csv
import io
from collections.abc import Generator, Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING

import anyio
from fastapi import APIRouter, Request, Response

from frbr.errors import QueryError
from frbr.export import streams
from frbr.graph.tree import Tree
from frbr.search.query import SearchQuery
from frbr.search.selection import Selection
from frbr.server.negotiation import MARC, OPEN_TO_ALL, RDF, Format
from frbr.server.pages.wording import said, texts_below
from frbr.server.search_parameters import SearchParameters
from frbr.server.transfers import WILL_BE_LONG, Download
from frbr.spreadsheets import as_text
from frbr.store.view import View

if TYPE_CHECKING:
    from frbr.store.stored import StoredCatalog

_CHUNK_BYTES = 65_536
_MANY_WORKS = 2_000
FORMATS = {
    "csv": "CSV, for a spreadsheet",
    "marc": "MARC 21",
    "marcxml": "MARCXML",
    "marcjson": "MARC-in-JSON",
    "turtle": "Turtle",
    "ntriples": "N-Triples",
    "jsonld": "JSON-LD",
    "rdfxml": "RDF/XML",
}
_BY_NAME = {each.name: each for each in (Format("csv", "csv", "text/csv"), *MARC, *RDF)}
_COLUMNS = (
    "work",
    "creator",
    "title",
    "date",
    "held",
    "languages",
    "carriers",
    "subjects",
    "isbns",
    "records",
)


def router(catalog: StoredCatalog) -> APIRouter:
    routes = APIRouter(include_in_schema=False)
    turns = anyio.Semaphore(1)

    @routes.get("/search/download")
    def download(request: Request, format: str = "csv", profile: str = "native") -> Response:
        if format not in _BY_NAME:
            raise QueryError(f"A list can be downloaded as {', '.join(_BY_NAME)}.")
        chunks = _chunks(catalog, SearchParameters.of(request).query(), format, profile)
        chosen = _BY_NAME[format]
        headers = {**OPEN_TO_ALL, "Content-Disposition": f'attachment; filename="works.{chosen.suffix}"'}
        return Download(chunks, turns, headers, chosen.media_type)

    return routes


def _chunks(catalog: StoredCatalog, query: SearchQuery, format: str, profile: str) -> Generator[bytes]:
    with catalog.view() as view:
        selection = Selection(view, query)
        if format != "csv":
            streams.check_choices(format, profile)
        if selection.count() > _MANY_WORKS:
            yield WILL_BE_LONG  # before the costly sorting, which a refusal then spares
        works = selection.page(0, None).works
        chunk = bytearray()
        for part in _as_csv(view, works) if format == "csv" else streams.export(view, format, profile, works):
            chunk += part
            if len(chunk) >= _CHUNK_BYTES:
                yield bytes(chunk)
                chunk.clear()
        if chunk:
            yield bytes(chunk)


def _as_csv(view: View, works: Iterable[int]) -> Iterator[bytes]:
    yield "\ufeff".encode()  # without it Excel does not read UTF-8
    for row in chain([_COLUMNS], (_row(view, tree) for tree in map(view.tree, works) if tree)):
        line = io.StringIO()
        csv.writer(line, quoting=csv.QUOTE_ALL).writerow(map(as_text, row))
        yield line.getvalue().encode(errors="replace")


def _row(view: View, tree: Tree) -> tuple[str, ...]:
    root, identifier = tree.root, tree.identifier
    assert identifier
    listed = [
        texts_below(root, each) for each in ("dcterms:language", "cat:carrier", "dcterms:subject", "cat:isbn")
    ]
    listed.append([ref.number for child in root.children for each in child.walk() for ref in each.records])
    named = (view.base + root.path, identifier.creator, identifier.qualified_title, said(root))
    return (*named, "yes" if tree.held else "no", *map(" | ".join, listed))
