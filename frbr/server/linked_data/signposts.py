"""What other systems read to find their way: the vocabulary, VoID, the sitemap and robots.txt."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING
from xml.sax.saxutils import escape

from fastapi import APIRouter, Request, Response

from frbr.catalog.works import held_works
from frbr.graph.vocabulary import PREFIXES
from frbr.ids import spell
from frbr.server.linked_data import namespace
from frbr.server.linked_data.descriptions import void
from frbr.server.negotiation import (
    HTML,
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
from frbr.server.sparql.query_page import shown
from frbr.sparql.worker import Cell

if TYPE_CHECKING:
    from frbr.store.stored import StoredCatalog

WORKS_IN_A_SITEMAP = 20_000  # the protocol allows 50,000


def router(catalog: StoredCatalog) -> APIRouter:
    routes = APIRouter(tags=["Linked data"], default_response_class=Response)

    def serve(path: str, endpoint: Callable[..., Response]) -> None:
        routes.get(path)(endpoint)
        routes.head(path, include_in_schema=False)(endpoint)

    def vocabulary(request: Request) -> Response:
        return _vocabulary(request, catalog, accepted(request, (HTML, *RDF)))

    def vocabulary_file(request: Request, suffix: str) -> Response:
        format = by_suffix(suffix, RDF)
        return _vocabulary(request, catalog, format) if format else _no_such_suffix()

    def dataset(request: Request) -> Response:
        return _void(request, catalog, accepted(request, RDF) or RDF[0])

    def dataset_file(request: Request, suffix: str) -> Response:
        format = by_suffix(suffix, RDF)
        return _void(request, catalog, format) if format else _no_such_suffix()

    def sitemap_index(request: Request) -> Response:
        with catalog.view() as view:
            addresses = [f"{view.base}sitemap-{number}.xml" for number in _sitemaps(view.stats().works)]
        return _sitemap(request, "sitemapindex", "sitemap", addresses)

    def sitemap(request: Request, number: str) -> Response:
        with catalog.view() as view:
            if number not in map(str, _sitemaps(view.stats().works)):
                return plain_error(404, "There is no sitemap of that number.")
            works = held_works(view, WORKS_IN_A_SITEMAP, WORKS_IN_A_SITEMAP * (int(number) - 1))
            return _sitemap(request, "urlset", "url", (f"{view.base}work/{spell(work)}" for work in works))

    def robots(request: Request) -> Response:
        root = root_of(request)
        closed = "".join(f"Disallow: {root}/{path}\n" for path in ("sparql", "search", "api/"))
        with catalog.view() as view:
            text = f"User-agent: *\n{closed}\nSitemap: {view.base}sitemap.xml\n"
        return Response(text, media_type="text/plain")

    serve("/ns", vocabulary)
    serve("/ns.{suffix}", vocabulary_file)
    serve("/void", dataset)
    serve("/void.{suffix}", dataset_file)
    serve("/.well-known/void", dataset)
    serve("/sitemap.xml", sitemap_index)
    serve("/sitemap-{number}.xml", sitemap)
    serve("/robots.txt", robots)
    return routes


def _no_such_suffix() -> Response:
    return plain_error(404, f"The suffixes are {', '.join('.' + each.suffix for each in RDF)}.")


def _vocabulary(request: Request, catalog: StoredCatalog, format: Format | None) -> Response:
    if format is None:
        return not_acceptable((HTML, *RDF))
    root = root_of(request)
    if format is HTML:
        with catalog.view() as view:
            base = view.base
        response = entities.render(
            request,
            "ns.html",
            sections=namespace.sections(),
            prefixes=PREFIXES,
            link_to=lambda iri: shown(Cell(iri, is_iri=True), base, root),
        )
    else:
        response = Response(namespace.vocabulary(format.name), media_type=format.media_type)
    return conditional(request, response, alternates(f"{root}/ns", RDF))


def _void(request: Request, catalog: StoredCatalog, format: Format) -> Response:
    with catalog.view() as view:
        response = Response(void(view, format.name), media_type=format.media_type)
    return conditional(request, response, alternates(f"{root_of(request)}/void", RDF))


def _sitemaps(works: int) -> Sequence[int]:
    return range(1, max(works - 1, 0) // WORKS_IN_A_SITEMAP + 2)


def _sitemap(request: Request, outer: str, inner: str, addresses: Iterable[str]) -> Response:
    entries = "".join(f"<{inner}><loc>{escape(address)}</loc></{inner}>\n" for address in addresses)
    text = (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<{outer} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n{entries}</{outer}>\n'
    )
    return conditional(request, Response(text, media_type="application/xml"))
