"""Who may use the desk. Every request passes through here first."""

from __future__ import annotations

import hmac
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import ClassVar
from urllib.parse import quote, urlencode, urlsplit

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from frbr.server.middleware import SECURITY_HEADERS

_READING = ("GET", "HEAD")
_DEFAULT_PORTS = {"http": 80, "https": 443}
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Token:
    """One person, on this computer, who has the link."""

    user: str
    secret: str = field(default_factory=lambda: secrets.token_urlsafe(32), repr=False)
    public_pages: bool = False  # as in the demonstration, where only the desk needs the token

    def link(self, address: str) -> str:
        return f"{address}/desk?token={self.secret}"


@dataclass(frozen=True)
class Proxy:
    """A team, whom the library's own proxy signs in."""

    addresses: frozenset[IPv4Address | IPv6Address]
    header: str
    url: str  # at which they see the catalog
    public_pages: ClassVar[bool] = False

    def link(self, address: str) -> str:
        return f"{self.url.rstrip('/')}/desk"


Access = Token | Proxy


class _RefusedError(Exception):
    pass


class Guard:
    """Puts the cataloguer's name in the scope, as "cataloguer"."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self.app, self.access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await (self.app(scope, receive, send) if scope["type"] == "lifespan" else send(_CLOSE))
            return
        request, path = Request(scope), scope["path"]
        answer: ASGIApp = self.app
        try:
            self._check_host(request)
            if isinstance(self.access, Proxy):
                user = _signed_in(request, self.access)
            elif request.method in _READING and _is(
                request.query_params.get("token", ""), self.access.secret
            ):
                user, answer = self.access.user, _with_cookie(request, self.access)
            else:
                user = _by_cookie(request, self.access)
            if request.method not in _READING:
                self._check_origin(request)
            scope["cataloguer"] = user
        except _RefusedError as refusal:
            if self.access.public_pages and "/desk" not in path:
                await self.app(scope, receive, send)
                return
            answer = PlainTextResponse(f"{refusal}\n", 403, SECURITY_HEADERS)

        async def send_privately(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                del headers["Access-Control-Allow-Origin"]
                headers["Cross-Origin-Resource-Policy"] = "same-origin"
                headers["Cache-Control"] = "private, no-cache" if "/static/" in path else "no-store"
            await send(message)

        await answer(scope, receive, send_privately)

    def _check_host(self, request: Request) -> None:
        """In DNS rebinding a stranger's name leads here. An address in figures cannot be rebound."""
        hosts = request.headers.getlist("Host")
        name = _origin(f"http://{hosts[0]}")[1] if len(hosts) == 1 else ""
        address = _address(name)
        if isinstance(self.access, Proxy):
            is_ours = bool(address) or name in ("localhost", _origin(self.access.url)[1])
        else:
            is_ours = name == "localhost" or bool(address and address.is_loopback)
        if not is_ours:
            raise _RefusedError("The desk does not answer under this host name.")

    def _check_origin(self, request: Request) -> None:
        """A cookie is sent from other ports of the same host too, so it does not show who is asking."""
        own = self.access.url if isinstance(self.access, Proxy) else f"http://{request.headers['Host']}"
        site = request.headers.get("Sec-Fetch-Site", "same-origin")
        if _origin(request.headers.get("Origin", "")) != _origin(own) or site != "same-origin":
            raise _RefusedError("A change must come from the desk's own pages.")


_CLOSE = {"type": "websocket.close"}


def _origin(url: str) -> tuple[str, str, int]:
    try:
        parts = urlsplit(url)
        name = "" if "@" in parts.netloc else parts.hostname or ""
        return parts.scheme, name, parts.port or _DEFAULT_PORTS.get(parts.scheme, 0)
    except ValueError:
        return "", "", 0


def _address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text)
    except ValueError:
        return None
    return (isinstance(address, IPv6Address) and address.ipv4_mapped) or address


def _is(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())


def _cookie_name(request: Request) -> str:
    """Browsers do not keep cookies apart by port, and there may be two desks."""
    return f"frbr-desk-{_origin('http://' + request.headers['Host'])[2]}"


def _with_cookie(request: Request, access: Token) -> Response:
    """The token leaves the address bar, and so the browser's history."""
    query = urlencode([pair for pair in request.query_params.multi_items() if pair[0] != "token"])
    path = quote("/" + request.scope["path"].lstrip("/"))
    response = RedirectResponse(f"{path}{'?' if query else ''}{query}", 303, SECURITY_HEADERS)
    response.set_cookie(_cookie_name(request), access.secret, httponly=True, samesite="lax")
    return response


def _by_cookie(request: Request, access: Token) -> str:
    if not _is(request.cookies.get(_cookie_name(request), ""), access.secret):
        raise _RefusedError("This is a cataloguer's desk. Open the link that frbr printed when it started.")
    return access.user


def _signed_in(request: Request, access: Proxy) -> str:
    peer = _address(request.client.host) if request.client else None
    if peer not in access.addresses:
        raise _RefusedError("The desk answers only through the library's sign-in proxy.")
    # A proxy that adds its header beside the browser's own would let anyone choose a name.
    names = request.headers.getlist(access.header)
    name = names[0].strip() if len(names) == 1 else ""
    with suppress(UnicodeError):
        name = name.encode("latin-1").decode()
    if not name or not name.isprintable() or len(name) > _LONGEST_NAME:
        raise _RefusedError(f"The proxy did not give one user's name in the header {access.header}.")
    return name
