"""/sparql: the SPARQL 1.1 Protocol for queries, and for a browser the query page."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import TYPE_CHECKING

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool

from frbr.errors import QueryError
from frbr.server.linked_data.descriptions import service_description
from frbr.server.negotiation import (
    HTML,
    OPEN_TO_ALL,
    RDF,
    RESULTS,
    Format,
    accepted,
    not_acceptable,
    plain_error,
)
from frbr.server.sparql import query_page
from frbr.server.sparql.protocol import OPENAPI_GET, OPENAPI_POST, Asked, ProtocolError, read_request
from frbr.sparql.pool import QueryPool
from frbr.sparql.queries import Query, QueryLimits, QueryRefusedError, Refusal
from frbr.sparql.worker import AsDocument, AsTable, Document, Table

if TYPE_CHECKING:
    from frbr.store.stored import StoredCatalog

_FORMATS = (*RESULTS, *RDF)
_STATUS = {
    Refusal.FORMAT: 406,
    Refusal.TOO_LONG: 413,
    Refusal.MEMORY: 422,
    Refusal.RESULT_SIZE: 422,
    Refusal.TIME: 503,
    Refusal.BUSY: 503,
}
_METHODS = "GET, HEAD, POST, OPTIONS"


def router(catalog: StoredCatalog, limits: QueryLimits | None = None) -> APIRouter:
    endpoint = _Endpoint(catalog, limits or QueryLimits())

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        try:
            yield
        finally:
            endpoint.pool.close()

    routes = APIRouter(lifespan=lifespan, tags=["SPARQL"])
    routes.get("/sparql", summary="Query", operation_id="query", openapi_extra=OPENAPI_GET)(endpoint.answer)
    routes.post("/sparql", summary="Query", operation_id="post_query", openapi_extra=OPENAPI_POST)(
        endpoint.answer
    )
    routes.head("/sparql", include_in_schema=False)(endpoint.answer)
    routes.options("/sparql", include_in_schema=False)(_preflight)
    return routes


def _preflight() -> Response:
    allowed = {
        "Allow": _METHODS,
        "Access-Control-Allow-Methods": _METHODS,
        "Access-Control-Allow-Headers": "*",
        "Access-Control-Max-Age": "86400",
    }
    return Response(status_code=204, headers={**OPEN_TO_ALL, **allowed})


class _Endpoint:
    def __init__(self, catalog: StoredCatalog, limits: QueryLimits) -> None:
        self.catalog, self.limits = catalog, limits
        self.pool = QueryPool(catalog.dataset, limits)

    async def answer(self, request: Request) -> Response:
        asked = Asked()
        for_browser = accepted(request, (*_FORMATS, HTML)) is HTML
        try:
            asked = await read_request(request, self.limits)
            for_browser = for_browser and not (asked.query and asked.format)
            if for_browser:
                table = (
                    await self._run(request, asked.query, AsTable(query_page.ROWS)) if asked.query else None
                )
                assert not isinstance(table, Document)
                return await self._page(request, asked, table)
            if asked.query is None:
                return await run_in_threadpool(self._describe, request)
            return await self._document(request, asked, asked.query)
        except asyncio.CancelledError:
            return plain_error(503, "the server is stopping, and the query was stopped with it")
        except QueryError as error:
            status = _status(error)
            response = (
                await self._page(request, asked, None, str(error), status)
                if for_browser
                else plain_error(status, str(error))
            )
            if isinstance(error, QueryRefusedError) and error.refusal is Refusal.BUSY:
                response.headers["Retry-After"] = "5"
            return response

    async def _page(
        self, request: Request, asked: Asked, table: Table | None, error: str = "", status: int = 200
    ) -> Response:
        response = await run_in_threadpool(
            query_page.page, request, self.catalog, self.limits, asked, table, error
        )
        response.status_code = status
        response.headers.update({**OPEN_TO_ALL, "Vary": "Accept"})
        return response

    def _describe(self, request: Request) -> Response:
        if request.method == "POST" or not (format := accepted(request, RDF)):
            return plain_error(400, "the parameter `query` is missing")
        with self.catalog.view() as view:
            body = service_description(view, self.limits, format.name)
        return Response(body, 200, {**OPEN_TO_ALL, "Vary": "Accept"}, format.media_type)

    async def _document(self, request: Request, asked: Asked, query: Query) -> Response:
        results, graph = _choose(request, asked, RESULTS), _choose(request, asked, RDF)
        if not results and not graph:
            return not_acceptable(_FORMATS)
        document = await self._run(request, query, AsDocument(results, graph, asked.download))
        assert isinstance(document, Document)
        format = next(each for each in _FORMATS if each.name == document.format)
        headers = {**OPEN_TO_ALL, "Vary": "Accept"}
        if asked.download:
            headers["Content-Disposition"] = f'attachment; filename="results.{format.suffix}"'
        return Response(document.body, 200, headers, format.media_type)

    async def _run(self, request: Request, query: Query, wanted: AsDocument | AsTable) -> Document | Table:
        """Waiting takes no thread from the pages, and a query whose client has left is stopped."""
        abandoned = threading.Event()
        running = asyncio.wrap_future(self.pool.submit(query, wanted, abandoned))
        running.add_done_callback(asyncio.Future.exception)  # or one that nobody awaits would be logged
        try:
            while not (await asyncio.wait([running], timeout=0.2))[0]:
                if await request.is_disconnected():
                    abandoned.set()
            return running.result()
        finally:
            abandoned.set()


def _choose(request: Request, asked: Asked, offered: tuple[Format, ...]) -> str | None:
    """Some clients send `format=xml` whatever the query's form, so it counts only where it suits."""
    if any(asked.format == each.name for each in offered):
        return asked.format
    format = accepted(request, offered)
    return format.name if format else None


def _status(error: QueryError) -> int:
    if isinstance(error, QueryRefusedError):
        return _STATUS[error.refusal]
    return error.status if isinstance(error, ProtocolError) else 400
