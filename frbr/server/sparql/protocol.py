"""Reading a request of the SPARQL 1.1 Protocol (section 2.1)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qs

from fastapi import Request
from starlette.requests import ClientDisconnect

from frbr.errors import QueryError
from frbr.server.negotiation import RDF, RESULTS
from frbr.sparql.guard import READ_ONLY
from frbr.sparql.pool import too_long
from frbr.sparql.queries import Query, QueryLimits

_FORM, _DIRECT, _UPDATE = (
    "application/x-www-form-urlencoded",
    "application/sparql-query",
    "application/sparql-update",
)
_NAMES = {key: each.name for each in (*RESULTS, *RDF) for key in (each.name, each.media_type)}
Parameters = dict[str, list[str]]


class ProtocolError(QueryError):
    def __init__(self, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Asked:
    query: Query | None = None
    format: str = ""
    download: bool = False


async def read_request(request: Request, limits: QueryLimits) -> Asked:
    try:
        parameters = _parameters(request.scope["query_string"])
        if request.method == "POST":
            for name, values in (await _posted(request, limits)).items():
                parameters.setdefault(name, []).extend(values)
    except UnicodeError:
        raise ProtocolError("the request is not in UTF-8") from None
    if "update" in parameters:
        raise ProtocolError(READ_ONLY)
    texts = parameters.get("query", [])
    if len(texts) > 1:
        raise ProtocolError("a request has one query, and this has several")
    default, named = (
        tuple(filter(None, parameters.get(name, ()))) for name in ("default-graph-uri", "named-graph-uri")
    )
    download = _NAMES.get(parameters.get("download", [""])[0], "")
    return Asked(
        Query(texts[0], default, named) if texts else None,
        download or _NAMES.get(parameters.get("format", [""])[0], ""),
        bool(download),
    )


def _parameters(encoded: bytes) -> Parameters:
    return parse_qs(encoded.decode(), keep_blank_values=True, errors="strict")


async def _posted(request: Request, limits: QueryLimits) -> Parameters:
    media_type, *options = (
        part.strip() for part in request.headers.get("content-type", "").lower().split(";")
    )
    if media_type == _UPDATE:
        raise ProtocolError(READ_ONLY)
    if media_type not in (_FORM, _DIRECT):
        raise ProtocolError(f"a query is posted as {_FORM} or {_DIRECT}", 415)
    body = await _body(request, limits)
    charsets = {each.removeprefix("charset=").strip('"') for each in options if each.startswith("charset=")}
    if charsets - {"utf-8", "utf8"} and not body.isascii():
        raise ProtocolError("a query is posted in UTF-8", 415)
    return _parameters(body) if media_type == _FORM else {"query": [body.decode()]}


async def _body(request: Request, limits: QueryLimits) -> bytes:
    # A form spells a byte in up to three, and has other parameters.
    most = 4 * 1024 * limits.query_kb
    body = bytearray()
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > most:
                raise too_long(limits)
    except ClientDisconnect:
        raise ProtocolError("the request ended early") from None
    return bytes(body)


_TEXT = {"type": "string", "examples": ["SELECT ?work WHERE { ?work a frbr:Work } LIMIT 10"]}
_GRAPHS = {"type": "array", "items": {"type": "string"}}
_FORMAT = {"type": "string", "enum": [each.name for each in (*RESULTS, *RDF)]}
_OPTIONS = [
    {"name": name, "in": "query", "schema": schema}
    for name, schema in (
        ("default-graph-uri", _GRAPHS),
        ("named-graph-uri", _GRAPHS),
        ("format", _FORMAT),
        ("download", _FORMAT),
    )
]
_RESPONSES = {
    "200": {"description": "The whole result", "content": {each.media_type: {} for each in (*RESULTS, *RDF)}},
    "400": {"description": "The query is malformed, is an update, or has SERVICE"},
    "406": {"description": "No acceptable format suits the result"},
    "413": {"description": "The query is too long"},
    "415": {"description": "The body is neither a form nor a query in UTF-8"},
    "422": {"description": "The query passed the limit on memory or on the size of its result"},
    "503": {"description": "The query passed the time limit, or too many are waiting"},
}
OPENAPI_GET: dict[str, Any] = {
    "parameters": [{"name": "query", "in": "query", "schema": _TEXT}, *_OPTIONS],
    "responses": _RESPONSES,
}
OPENAPI_POST: dict[str, Any] = {
    "parameters": _OPTIONS,
    "requestBody": {
        "required": True,
        "content": {
            _FORM: {"schema": {"type": "object", "properties": {"query": _TEXT}, "required": ["query"]}},
            _DIRECT: {"schema": {"type": "string"}},
        },
    },
    "responses": _RESPONSES,
}
