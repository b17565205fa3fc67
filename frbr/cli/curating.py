"""The command that opens the cataloguer's desk."""

from __future__ import annotations

import re
from ipaddress import ip_address
from typing import TYPE_CHECKING, Annotated
from urllib.parse import unquote, urlsplit

import typer

from frbr.cli import options as o
from frbr.cli.deciding import By, signer
from frbr.cli.serving import listen, run
from frbr.errors import FrbrError

if TYPE_CHECKING:
    from frbr.server.desk.guard import Proxy


def curate(
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0: any free one.")] = 8001,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the link.")] = False,
    by: By = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Where to listen. Beyond loopback it needs --proxy.")
    ] = "127.0.0.1",
    proxy: Annotated[
        list[str] | None,
        typer.Option(metavar="ADDRESS", help="For a team: the IP address of the sign-in proxy. Repeatable."),
    ] = None,
    user_header: Annotated[
        str | None, typer.Option(metavar="NAME", help="The header in which the proxy names the user.")
    ] = None,
    url: Annotated[
        str | None, typer.Option("--url", metavar="URL", help="The address at which the proxy shows it.")
    ] = None,
) -> None:
    """Serve the catalog with a desk for correcting it, and open that in a browser."""
    from frbr.server.desk.guard import Token
    from frbr.store.ledger import LEDGER, is_writable

    team = _team(proxy or [], user_header or "", url or "") if proxy or user_header or url else None
    if not team and not _is_loopback(host):
        raise FrbrError(
            f"the desk changes the catalog, so it does not listen on {host} unless a sign-in proxy stands"
            " before it; give --proxy, --user-header and --url"
        )
    access = team or Token(signer(by) or "cataloguer")
    prefix = unquote(urlsplit(team.url).path) if team else ""
    with listen(host, port) as listener, o.open_catalog(catalog) as opened:
        if (catalog / LEDGER).exists() and not is_writable(catalog):
            raise FrbrError(f"{catalog} is read-only, so it cannot be corrected; `frbr serve` can show it")
        run(opened, listener, prefix, None, access, browser=not (no_browser or team))


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _team(addresses: list[str], header: str, url: str) -> Proxy:
    from frbr.server.desk.guard import Proxy

    if not (addresses and header and url):
        raise FrbrError("--proxy, --user-header and --url must be given together")
    if not re.fullmatch(r"[A-Za-z0-9_-]+", header):
        raise FrbrError(f"--user-header: {header!r} is not the name of a header, such as X-Remote-User")
    if not re.fullmatch(r"https?://([A-Za-z0-9.-]+|\[[0-9A-Fa-f:]+\])(:\d{1,5})?(/[^?#\s]*)?", url):
        raise FrbrError(f"--url: {url!r} is not an address such as https://staff.library.example/works/")
    try:
        trusted = frozenset(map(ip_address, addresses))
    except ValueError as error:
        raise FrbrError(f"--proxy takes an IP address, not a name or a network: {error}") from None
    if any(each.is_unspecified for each in trusted):
        raise FrbrError("--proxy takes the address from which the proxy connects, such as 127.0.0.1")
    return Proxy(trusted, header, url)
