"""Every entity's IRI: a page for a reader, RDF for a program, and for a record also MARC."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote, urlencode

import pyoxigraph as ox
from fastapi import APIRouter, Path, Query, Request, Response

from frbr.describe.headings import HeadingKind
from frbr.describe.levels import Level
from frbr.errors import CatalogError, FrbrError
from frbr.export import instances, streams
from frbr.graph.vocabulary import PREFIXES, expand
from frbr.ids import spell, unspell
from frbr.marc.write import MARCXML_END, MARCXML_START, as_iso2709, as_marcjson, as_marcxml
from frbr.server.negotiation import (
    HTML,
    MARC,
    OPEN_TO_ALL,
    RDF,
    Format,
    accepted,
    alternates,
    by_suffix,
    conditional,
    not_acceptable,
    plain_error,
    root_of,
)
from frbr.server.pages import entities
from frbr.sparql.queries import GRAPH_FORMATS
from frbr.store.view import Fate, StoredRecord, View

if TYPE_CHECKING:
    from frbr.store.stored import StoredCatalog

_RECORD = "record"
_SEGMENTS = (*(level.value for level in Level), *dict.fromkeys(kind.segment for kind in HeadingKind), _RECORD)
_NATIVE = "native"
_INSTANCE = Format("instance", "bibframe.rdf", "application/rdf+xml")
_RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {"content": {each.media_type: {} for each in (HTML, *RDF)}},
    301: {"description": "Merged into another entity"},
    304: {"description": "Not changed"},
    400: {"description": "There is no such profile"},
    404: {"description": "Not in this catalog"},
    406: {"description": "No acceptable format"},
    410: {"description": "Deleted"},
}


@dataclass(frozen=True)
class _Asked:
    request: Request
    path: str  # without the suffix
    suffix: str  # with its full stop
    format: Format
    profile: str

    @property
    def query(self) -> str:
        return "" if self.profile == _NATIVE else f"?{urlencode({'profile': self.profile})}"


def router(catalog: StoredCatalog) -> APIRouter:
    routes = APIRouter(tags=["Linked data"], default_response_class=Response)
    for segment in _SEGMENTS:
        path, endpoint = f"/{segment}/{{id}}", _endpoint(catalog, segment)
        routes.get(path, name=segment, responses=_RESPONSES)(endpoint)
        routes.head(path, include_in_schema=False)(endpoint)
        routes.options(path, include_in_schema=False)(_preflight)
    return routes


def _preflight() -> Response:
    headers = {**OPEN_TO_ALL, "Allow": "GET, HEAD, OPTIONS", "Access-Control-Allow-Headers": "*"}
    return Response(status_code=204, headers=headers)


def _endpoint(catalog: StoredCatalog, segment: str) -> Callable[..., Response]:
    offered = (HTML, *RDF, *(MARC if segment == _RECORD else ()))
    # Only by its suffix, since it has the media type of the plain RDF/XML.
    named = (*offered, *([_INSTANCE] if segment == Level.MANIFESTATION else []))

    def entity(
        request: Request,
        id: Annotated[str, Path(description="With a suffix such as .ttl, the format is not negotiated")],
        profile: Annotated[str, Query(description="native, bibframe, lrm, rda or schema")] = _NATIVE,
    ) -> Response:
        spelled, stop, suffix = id.partition(".")
        identifier = unspell(spelled)
        format = by_suffix(suffix, named) if stop else accepted(request, offered)
        if not identifier or (stop and not format):
            return _error(request, accepted(request, offered), 404, "There is nothing at this address.")
        if not format:
            return not_acceptable(offered)
        asked = _Asked(request, f"{segment}/{spelled}", stop + suffix, format, profile)
        try:
            with catalog.view() as view:
                response = (_record if segment == _RECORD else _entity)(asked, view, identifier)
                links = [
                    f'<{quote(view.base + asked.path, safe="%/:@[]!$&()*+=~")}>; rel="canonical"',
                    *alternates(f"{root_of(request)}/{asked.path}", named[1:], asked.query),
                ]
        except CatalogError:
            raise
        except FrbrError as error:
            return _error(request, format, 406 if format in MARC else 400, str(error))
        return conditional(request, response, links)

    return entity


def _error(request: Request, format: Format | None, status: int, message: str) -> Response:
    if format is not HTML:
        return plain_error(status, message)
    response: Response = entities.error_page(request, status, message)
    response.headers.update({**OPEN_TO_ALL, "Vary": "Accept"})
    return response


def _entity(asked: _Asked, view: View, identifier: int) -> Response:
    located = view.locate(identifier)
    tree = view.tree(located.root)
    node = tree and next((each for each in tree.root.walk() if each.id == located.id and not each.host), None)
    if not tree or not node:
        return _absent(asked, located.fate)
    if node.path != asked.path:
        return _moved(asked, node.path)
    if asked.format is HTML:
        page: Response = entities.entity_page(asked.request, view, tree, node)
        return page
    if asked.format is _INSTANCE:
        body = instances.document(view, tree, node.id)
    else:
        body = streams.describe(view, tree, node, asked.format.name, asked.profile)
    return Response(body, media_type=asked.format.media_type)


def _absent(asked: _Asked, fate: Fate) -> Response:
    if fate is Fate.GONE:
        return _error(asked.request, asked.format, 410, "This has been deleted from the catalog.")
    return _error(asked.request, asked.format, 404, "The catalog has nothing with this identifier.")


def _moved(asked: _Asked, path: str) -> Response:
    query = urlencode(asked.request.query_params.multi_items())
    location = f"{root_of(asked.request)}/{path}{asked.suffix}{'?' if query else ''}{query}"
    # A merge can be undone, so a browser must not remember the move.
    return Response(None, 301, {**OPEN_TO_ALL, "Location": location, "Cache-Control": "no-cache"})


def _record(asked: _Asked, view: View, identifier: int) -> Response:
    stored = view.record(identifier)
    if stored is None and (successor := view.successor(identifier)):
        return _moved(asked, f"{_RECORD}/{spell(successor)}")
    if stored is None:
        return _absent(asked, view.locate(identifier).fate)
    if asked.format is HTML:
        page: Response = entities.record_page(asked.request, view, stored)
        return page
    return Response(_record_as(view, stored, asked.format), media_type=asked.format.media_type)


def _record_as(view: View, stored: StoredRecord, format: Format) -> bytes:
    match format.name:
        case "marc":
            return as_iso2709(stored.record)
        case "marcxml":
            return (MARCXML_START + as_marcxml(stored.record) + MARCXML_END).encode()
        case "marcjson":
            return as_marcjson(stored.record).encode()
    return ox.serialize(_triples(view, stored), format=GRAPH_FORMATS[format.name], prefixes=PREFIXES) or b""


def _triples(view: View, stored: StoredRecord) -> list[ox.Triple]:
    """Holdings and authority records that no entity cites are not in the graph, but have addresses too."""
    record = ox.NamedNode(f"{view.base}record/{spell(stored.id)}")
    said: dict[str, ox.NamedNode | ox.Literal] = {
        "rdf:type": ox.NamedNode(expand("cat:Record")),
        "cat:source": ox.Literal(stored.source),
    }
    if stored.number:
        said["cat:controlNumber"] = ox.Literal(stored.number)
    citing = view.snapshot.store.quads_for_pattern(None, ox.NamedNode(expand("cat:sourceRecord")), record)
    return [
        *(ox.Triple(record, ox.NamedNode(expand(term)), value) for term, value in said.items()),
        *sorted((quad.triple for quad in citing), key=str),
    ]
