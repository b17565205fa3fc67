"""What a catalog keeps about each source and about its site. Nothing is derived from these."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass, field

import msgspec

from frbr.store.ledger import meta, scalar, set_meta


@dataclass(frozen=True)
class Repository:
    """Where a source is harvested from. The address may hold an API key."""

    address: str = field(repr=False)
    set: str = ""
    prefix: str = ""
    harvested: str = ""  # the server's time when the last harvest that was loaded began


@dataclass(frozen=True)
class Source:
    opac: str = ""  # a template, or a base address for the system's template
    repository: Repository | None = None


@dataclass(frozen=True)
class Site:
    name: str = "Catalog of works"
    logo_type: str = ""  # the media type, if there is a logo
    logo_version: str = ""


def sources(db: sqlite3.Connection) -> dict[str, Source]:
    rows = db.execute("SELECT name, body FROM source ORDER BY name")
    return {name: msgspec.json.decode(body, type=Source) for name, body in rows}


def source(db: sqlite3.Connection, name: str) -> Source:
    return msgspec.json.decode(
        scalar(db, "SELECT body FROM source WHERE name = ?", name) or "{}", type=Source
    )


def set_source(db: sqlite3.Connection, name: str, value: Source) -> None:
    db.execute("INSERT OR REPLACE INTO source VALUES (?, ?)", (name, msgspec.json.encode(value).decode()))


def site(db: sqlite3.Connection) -> Site:
    return msgspec.json.decode(meta(db, "site") or "{}", type=Site)


def set_site(db: sqlite3.Connection, value: Site) -> None:
    set_meta(db, "site", msgspec.json.encode(value).decode())
