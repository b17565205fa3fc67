"""The catalog's application, with the desk added and the guard before it."""

from __future__ import annotations

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import APIRouter, FastAPI
from starlette.concurrency import run_in_threadpool

from frbr.catalog.api import Catalog, stored
from frbr.server.app import create_app
from frbr.server.desk import deciding, queue, tools
from frbr.server.desk.clerk import Clerk
from frbr.server.desk.guard import Access, Guard
from frbr.server.desk.session import Desk


def create_desk(catalog: Catalog, access: Access, *, root_path: str = "") -> FastAPI:
    """The server must not take the client's address from X-Forwarded-For."""
    desk = Desk(stored(catalog), Clerk(catalog.directory))

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        desk.clerk.start()
        try:
            yield
        finally:
            await run_in_threadpool(desk.clerk.stop)

    routes = APIRouter(lifespan=lifespan)
    for part in (queue, deciding, tools):
        routes.include_router(part.router(desk))
    app = create_app(catalog, root_path=root_path)
    app.include_router(routes, include_in_schema=False)
    app.add_middleware(Guard, access=access)
    return app
