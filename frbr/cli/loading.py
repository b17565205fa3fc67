"""Commands that change which records a catalog has."""

from __future__ import annotations

import json
import shlex
import sys
import time
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from frbr.cli import options as o
from frbr.cli import settings as s
from frbr.cli.summaries import catalog_line, change_line, counted, holdings_line, say_problems
from frbr.errors import FrbrError, HarvestError

if TYPE_CHECKING:
    from frbr.store.reports import LoadReport, Progress

_LOG_SECONDS = 30


def load(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="MARC files, folders or archives; - for standard input."),
    ],
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    source: o.Source = "local",
    as_json: o.AsJson = False,
    strict: s.Strict = False,
    full: s.Full = False,
    most_removed: s.MostRemoved = 10,
    encoding: o.Encoding = None,
    base_uri: o.BaseUri = None,
    language: o.Language = None,
    item_fields: o.ItemFields = None,
    mapping: o.Mapping = None,
    system: s.System = None,
    opac: s.Opac = None,
    site_name: s.SiteName = None,
    logo: s.Logo = None,
    workers: o.Workers = None,
) -> None:
    """Add or update records."""
    from frbr.loading.tuning import tune_memory_for_loading

    tune_memory_for_loading()
    with o.progress_bar() as progress:
        report = o.open_catalog(catalog).load(
            *files,
            source=source,
            encoding=encoding,
            base_uri=base_uri,
            language=language,
            item_fields=o.tags(item_fields),
            mapping=mapping,
            workers=o.worker_count(workers),
            progress=progress,
            system=system,
            opac=opac,
            site_name=site_name,
            logo=logo,
            full=full,
            most_removed=most_removed,
        )
    _tell(report, catalog, as_json=as_json)
    if strict and report.rejected:
        raise typer.Exit(1)


def harvest(
    url: Annotated[
        str | None,
        typer.Argument(metavar="[URL]", help="An OAI-PMH address. It is stored, so it is needed only once."),
    ] = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    source: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Default: local with a URL, else every source that has an address."
        ),
    ] = None,
    oai_set: Annotated[str | None, typer.Option("--set", metavar="SPEC", help="Only this set.")] = None,
    prefix: Annotated[
        str | None, typer.Option(metavar="NAME", help="The metadata prefix. Default: the server's MARC 21.")
    ] = None,
    timeout: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="How long one answer may take. Default: 120, or the system's."),
    ] = None,
    as_json: o.AsJson = False,
    strict: s.Strict = False,
    full: s.Full = False,
    most_removed: s.MostRemoved = 10,
    system: s.System = None,
    opac: s.Opac = None,
    site_name: s.SiteName = None,
    logo: s.Logo = None,
    base_uri: o.BaseUri = None,
    language: o.Language = None,
    item_fields: o.ItemFields = None,
    mapping: o.Mapping = None,
    workers: o.Workers = None,
) -> None:
    """Fetch records from a library's system by OAI-PMH.

    The first harvest takes everything, and later ones the changes. An interrupted one goes on where it was.
    """
    from frbr.loading.tuning import tune_memory_for_loading

    tune_memory_for_loading()
    try:
        with o.progress_bar() as progress:
            report = o.open_catalog(catalog).harvest(
                url,
                source=source,
                set=oai_set,
                prefix=prefix,
                timeout=timeout,
                full=full,
                most_removed=most_removed,
                system=system,
                opac=opac,
                site_name=site_name,
                logo=logo,
                base_uri=base_uri,
                language=language,
                item_fields=o.tags(item_fields),
                mapping=mapping,
                workers=o.worker_count(workers),
                progress=progress if sys.stderr.isatty() else _logged(),
            )
    except HarvestError as error:
        if error.report:
            _tell(error.report, catalog, as_json=as_json)
        raise
    _tell(report, catalog, as_json=as_json)
    if strict and report.rejected:
        raise typer.Exit(1)


def _logged() -> Progress:
    """A line now and then, since a harvest may run for hours under a scheduler. A quiet night has none."""
    due = 0.0

    def log(stage: str, done: int, total: int | None) -> None:
        nonlocal due
        if done and done != total and stage.startswith("Harvesting") and time.monotonic() >= due:
            o.say(f"{stage}: {done:,}{f' of {total:,}' if total else ''} records")
            due = time.monotonic() + _LOG_SECONDS

    return log


def _tell(report: LoadReport, catalog: Path, *, as_json: bool) -> None:
    say_problems(report)
    if as_json:
        print(json.dumps(asdict(report), ensure_ascii=False))
    else:
        where = "" if catalog == o.DEFAULT_CATALOG else f" --catalog {shlex.quote(str(catalog))}"
        print(change_line(report))
        print(catalog_line(report))
        print(f"Next: `frbr serve{where}` to browse it, or `frbr export{where} -o catalog.ttl` for the RDF.")


def remove(
    records: Annotated[
        list[str] | None, typer.Argument(metavar="[RECORD]...", help="001s, or the records' IRIs.")
    ] = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    source: Annotated[
        str | None, typer.Option(metavar="NAME", help="The source that the records are from.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Remove every record of the --source.")] = False,
) -> None:
    """Delete records."""
    if bool(records) == everything or (everything and source is None):
        raise FrbrError("name the records to remove, or give --source NAME --all")
    opened = o.open_catalog(catalog)
    count = opened.remove(*records or (), source=source)
    print(f"Removed {counted(count, 'record')}. The catalog has {holdings_line(opened.stats())}")


def rebuild(
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    base_uri: o.BaseUri = None,
    language: o.Language = None,
    item_fields: o.ItemFields = None,
    mapping: o.Mapping = None,
    source: s.WhichSource = None,
    system: s.System = None,
    opac: s.Opac = None,
    site_name: s.SiteName = None,
    logo: s.Logo = None,
    workers: o.Workers = None,
) -> None:
    """Derive everything again from the stored records."""
    from frbr.catalog.api import Catalog
    from frbr.loading.tuning import tune_memory_for_loading

    tune_memory_for_loading()
    with o.progress_bar() as progress:
        stats = Catalog(catalog).rebuild(
            base_uri=base_uri,
            language=language,
            item_fields=o.tags(item_fields),
            mapping=mapping,
            workers=o.worker_count(workers),
            progress=progress,
            source=source,
            system=system,
            opac=opac,
            site_name=site_name,
            logo=logo,
        )
    print(f"Rebuilt {holdings_line(stats)}")


def configure(
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    source: s.WhichSource = None,
    system: s.System = None,
    opac: s.Opac = None,
    site_name: s.SiteName = None,
    logo: s.Logo = None,
    base_uri: o.BaseUri = None,
    language: o.Language = None,
    item_fields: o.ItemFields = None,
    mapping: o.Mapping = None,
    workers: o.Workers = None,
) -> None:
    """Change settings.

    The links, the name and the logo change at once. Any other setting derives the catalog again.
    """
    with o.progress_bar() as progress:
        report = o.open_catalog(catalog).configure(
            source=source,
            system=system,
            opac=opac,
            site_name=site_name,
            logo=logo,
            base_uri=base_uri,
            language=language,
            item_fields=o.tags(item_fields),
            mapping=mapping,
            workers=o.worker_count(workers),
            progress=progress,
        )
    say_problems(report)
    print(catalog_line(report))
