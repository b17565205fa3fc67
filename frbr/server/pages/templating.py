"""Rendering a template of web/templates as a response."""

from __future__ import annotations

from http import HTTPStatus

from fastapi import Request, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader

from frbr.server.middleware import SECURITY_HEADERS
from frbr.server.negotiation import root_of
from frbr.server.pages.site import site_of

_ERROR_HEADINGS = {400: "That cannot be done", 404: "Not found", 410: "No longer in the catalog"}


def dashed(heading: str) -> str:
    """An open date keeps its own hyphen before a subdivision."""
    return heading.replace("---", "- – ").replace("--", " – ")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


_TEMPLATES = Environment(
    loader=PackageLoader("frbr.web"), autoescape=True, trim_blocks=True, lstrip_blocks=True, auto_reload=False
)
_TEMPLATES.filters.update(counted=counted, dashed=dashed, sentence=sentence, thousands="{:,}".format)


def render(request: Request, template: str, **context: object) -> Response:
    root = root_of(request)
    here = request.scope["path"].removeprefix(root)
    context.update(site=site_of(request), cataloguer=request.scope.get("cataloguer"))
    page = _TEMPLATES.get_template(template).render(root=root, here=here, **context)
    return HTMLResponse(page.encode(errors="replace"))


def error_page(request: Request, status: int, message: str) -> Response:
    heading = _ERROR_HEADINGS.get(status, HTTPStatus(status).phrase)
    response = render(request, "error.html", heading=heading, message=message)
    response.status_code = status
    response.headers.update(SECURITY_HEADERS)  # the answer to a crash does not pass through the middleware
    return response
