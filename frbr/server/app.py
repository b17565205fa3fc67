"""The web application: its routes, its headers and its answers to errors."""

from __future__ import annotations

import logging
from http import HTTPStatus
from importlib.metadata import version
from typing import TYPE_CHECKING

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from frbr.catalog.api import Catalog, stored
from frbr.errors import CatalogError, FrbrError
from frbr.server import downloads
from frbr.server.api import routes
from frbr.server.linked_data import addresses, signposts
from frbr.server.middleware import Headers, Prefix
from frbr.server.negotiation import OPEN_TO_ALL, root_of
from frbr.server.pages import entities, finding, preferences, site
from frbr.server.sparql import endpoint
from frbr.server.static import OurFiles
from frbr.server.transfers import Transfers

if TYPE_CHECKING:
    from frbr.sparql.queries import QueryLimits

_log = logging.getLogger("frbr")


def create_app(catalog: Catalog, *, root_path: str = "", limits: QueryLimits | None = None) -> FastAPI:
    """`root_path` is the path prefix under which readers see the catalog."""
    app = FastAPI(
        title="frbr",
        summary="A catalog of works",
        version=version("frbr"),
        docs_url=None,  # these two pages load their scripts from another host
        redoc_url=None,
        redirect_slashes=False,  # behind a proxy we do not know the address to redirect to
    )
    app.state.catalog = opened = stored(catalog)
    app.mount("/static", OurFiles())
    for part in (finding, downloads, preferences, site, routes):
        app.include_router(part.router(opened))
    app.include_router(endpoint.router(opened, limits))
    app.include_router(signposts.router(opened))
    app.include_router(addresses.router(opened))
    for kind in (HTTPException, RequestValidationError, FrbrError, Exception):
        app.add_exception_handler(kind, _answer_error)
    app.add_middleware(Transfers)
    app.add_middleware(Headers)
    app.add_middleware(Prefix, prefix=root_path)
    return app


def _answer_error(request: Request, error: Exception) -> Response:
    status, message = _explained(error)
    path = request.scope["path"].removeprefix(root_of(request))
    response = (
        JSONResponse({"detail": message}, status, OPEN_TO_ALL)
        if path.startswith(("/api/", "/health"))
        else entities.error_page(request, status, message)
    )
    if isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    return response


def _explained(error: Exception) -> tuple[int, str]:
    match error:
        case HTTPException(status_code=404) if error.detail == HTTPStatus.NOT_FOUND.phrase:
            return 404, "There is nothing at this address."
        case HTTPException():
            return error.status_code, error.detail
        case RequestValidationError():
            return 400, " ".join(f"{each['loc'][-1]}: {each['msg']}." for each in error.errors())
        case CatalogError():
            # Its message names files, which are the operator's business.
            _log.error("%s", error)
            return 503, "The catalog cannot be read just now."
        case FrbrError():
            return 400, str(error)
    return 500, "Something went wrong in the catalog. It has been logged."
