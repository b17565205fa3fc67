"""Commands that describe or copy a catalog."""

from __future__ import annotations

import json
import sys
from dataclasses import asdict, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from urllib.parse import urlsplit

import typer

from frbr.cli import options as o
from frbr.errors import FrbrError

if TYPE_CHECKING:
    from frbr.store.view import View


def clusters(catalog: o.CatalogOption = o.DEFAULT_CATALOG) -> None:
    """List each record's work and levels, as TSV."""
    from frbr.store.view import Cluster

    with o.viewing(catalog) as view:
        o.print_row(field.name for field in fields(Cluster))
        for row in view.clusters():
            o.print_row(vars(row).values())


def stats(catalog: o.CatalogOption = o.DEFAULT_CATALOG, as_json: o.AsJson = False) -> None:
    """Describe a catalog."""
    from frbr.store.ledger import FORMAT
    from frbr.store.sources import site

    with o.viewing(catalog) as view:
        counts, settings = asdict(view.stats()), view.settings
        sources = dict(view.db.execute("SELECT source, count(*) FROM record GROUP BY source").fetchall())
        of_sources, site_name = _of_sources(view), site(view.db).name
        for name, sql in {
            "suppressed_records": "record WHERE suppressed != 0",
            "rejected_records": "problem WHERE rejected",
            "decisions": "decision",
        }.items():
            counts[name] = view.db.execute(f"SELECT count(*) FROM {sql}").fetchone()[0]
    facts = {
        "format": FORMAT,
        "base_uri": settings.base_uri,
        "language": settings.language,
        "item_fields": list(settings.item_fields),
        "mapping": list(settings.mapping),
        "site_name": site_name,
    }
    if as_json:
        print(
            json.dumps(
                {**counts, "sources": sources, **facts, "source_settings": of_sources}, ensure_ascii=False
            )
        )
        return
    for name, count in counts.items():
        print(f"{name.replace('_', ' ').capitalize():24}{count:>12,}")
    for name, count in sources.items():
        print(f"{'From ' + o.plain(name):24}{count:>12,}")
        for setting, text in of_sources.get(name, {}).items():
            print(f"  {setting.replace('_', ' '):22}{o.plain(text)}")
    for name, value in facts.items():
        shown = ", ".join(value) or "none" if isinstance(value, list) else value
        print(
            f"{name.replace('_uri', ' URI').replace('_', ' '):24}{shown}".replace(name[0], name[0].upper(), 1)
        )


def _of_sources(view: View) -> dict[str, dict[str, str]]:
    """Of an address only the host, since the rest may be a key."""
    from frbr.store.sources import sources

    found = {source: {"system": system} for source, system in view.settings.systems.items()}
    for source, stored in sources(view.db).items():
        settings = {"opac": stored.opac}
        if repository := stored.repository:
            host = urlsplit(repository.address).netloc.rpartition("@")[2]
            settings |= {"harvested_from": host, "set": repository.set, "prefix": repository.prefix}
            settings["last_harvest"] = repository.harvested
        found[source] = found.get(source, {}) | {name: text for name, text in settings.items() if text}
    return found


def problems(
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    warnings: Annotated[bool, typer.Option("--warnings", help="List the warnings too.")] = False,
    show: Annotated[
        int | None, typer.Option(metavar="NUMBER", help="Write the bytes kept for this problem.")
    ] = None,
) -> None:
    """List the rejected records, as TSV."""
    with o.viewing(catalog) as view:
        if show is not None:
            found = next(
                (each for each in view.problems(warnings=True) if each.number == show and each.received), None
            )
            if found is None:
                raise FrbrError(f"no bytes are kept for a problem {show}")
            sys.stdout.buffer.write(found.received)
            return
        o.print_row(["number", "outcome", "file", "record", "offset", "cause", "bytes_kept", "first_seen"])
        for each in view.problems(warnings=warnings):
            offset = "" if each.offset is None else each.offset
            outcome = "rejected" if each.rejected else "warning"
            o.print_row(
                [
                    each.number,
                    outcome,
                    each.file,
                    each.position or "",
                    offset,
                    each.cause,
                    len(each.received),
                    each.first_seen,
                ]
            )


def check(catalog: o.CatalogOption = o.DEFAULT_CATALOG) -> None:
    """Read the ledger and the snapshot for damage. Exit 1 if there is any, and say what to do."""
    from frbr.catalog.api import Catalog

    found = Catalog(catalog).check()
    for each in found:
        print(o.plain(each))
    if found:
        raise typer.Exit(1)
    print(f"{catalog} is sound.")


def backup(
    destination: Annotated[Path, typer.Argument(metavar="DIR", help="A new directory.")],
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Copy the catalog, also while it is being served, and check the copy."""
    o.open_catalog(catalog).backup(destination)
    print(f"{destination} is now a checked copy of the catalog. To restore it, use it with --catalog.")
