"""The style sheets, scripts and pictures in web/static."""

from __future__ import annotations

from importlib.resources import files
from pathlib import PurePath

from fastapi import Response
from fastapi.staticfiles import StaticFiles
from starlette.types import Scope

# Python asks Windows' registry, where .js is often text/plain, and a browser then refuses the script.
MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
    ".png": "image/png",
}


class OurFiles(StaticFiles):
    def __init__(self) -> None:
        super().__init__(directory=str(files("frbr.web").joinpath("static")))

    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        if "Content-Type" in response.headers:
            response.headers["Content-Type"] = MEDIA_TYPES.get(
                PurePath(path).suffix, "application/octet-stream"
            )
        return response
