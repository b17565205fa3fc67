"""The library's name and logo."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fastapi import APIRouter, HTTPException, Request, Response

from frbr.errors import CatalogError
from frbr.store.ledger import meta
from frbr.store.sources import Site, site

if TYPE_CHECKING:
    from frbr.store.stored import StoredCatalog


def router(catalog: StoredCatalog) -> APIRouter:
    routes = APIRouter(include_in_schema=False)

    @routes.get("/logo")
    def logo() -> Response:
        with catalog.view() as view:
            media_type, image = site(view.db).logo_type, meta(view.db, "logo")
        if not media_type:
            raise HTTPException(404)
        # Pages put its version in the address.
        return Response(image, media_type=media_type, headers={"Cache-Control": "max-age=86400"})

    return routes


def site_of(request: Request) -> Site:
    """The page that says that the catalog cannot be read needs one too."""
    try:
        with request.app.state.catalog.view() as view:
            return site(view.db)
    except CatalogError:
        return Site()
