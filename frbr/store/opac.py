"""Links from an edition to its record in the library's own catalog."""

from __future__ import annotations

import re
from urllib.parse import quote, urlsplit

from frbr.describe.tables.systems import System
from frbr.errors import CatalogError
from frbr.text import iri

_PLACEHOLDER = re.compile(r"\{(number|short|001)\}")
_EXAMPLE = "https://opac.example.org/record/{number}"


def check(opac: str, system: System | None) -> None:
    plain = _PLACEHOLDER.sub("1", opac)
    if "{" in plain or "}" in plain:
        raise CatalogError(f"--opac may have {{number}}, {{short}} and {{001}}, as in {_EXAMPLE}")
    if not re.match(r"https?://[^/?#@]+(?:[/?#]|$)", plain) or iri(plain) != plain:
        raise CatalogError(f"--opac must be an address without a password, such as {_EXAMPLE}")
    if not template(opac, system):
        raise CatalogError(f"--opac needs the source's --system, or else a template such as {_EXAMPLE}")


def template(opac: str, system: System | None) -> str:
    """A base address may be that of any page of the catalog, and its query is kept."""
    if not opac or _PLACEHOLDER.search(opac):
        return opac
    if not system or not (page := system.row.opac):
        return ""
    base = urlsplit(opac)
    root = f"{base.path}/".partition(f"/{page.lstrip('/').partition('/')[0]}/")[0].rstrip("/")
    own = {each.partition("=")[0] for each in page.partition("?")[2].split("&")}
    more = "&".join(each for each in base.query.split("&") if each and each.partition("=")[0] not in own)
    return f"{base.scheme}://{base.netloc}{root}{page}{more and ('&' if '?' in page else '?')}{more}"


def link(opac: str, system: System | None, own: str, control_number: str) -> str:
    """Empty if the record lacks a number that the link needs."""
    values = {"number": own, "short": system.short(own) if system else own, "001": control_number}
    address = template(opac, system)
    if not all(values[name] for name in _PLACEHOLDER.findall(address)):
        return ""
    return _PLACEHOLDER.sub(lambda found: quote(values[found[1]], safe=""), address)
