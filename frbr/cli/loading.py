"""Commands that change which records a catalog has."""

from __future__ import annotations

import json
import shlex
from dataclasses import asdict
from typing import Annotated

import typer

from frbr.cli import options as o
from frbr.cli.summaries import change_line, counted, holdings_line, say_problems
from frbr.errors import FrbrError


def load(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="MARC files, folders or archives; - for standard input."),
    ],
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    source: o.Source = "local",
    as_json: o.AsJson = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit 1 if a record was rejected. The others are still loaded.")
    ] = False,
    encoding: o.Encoding = None,
    base_uri: o.BaseUri = None,
    language: o.Language = None,
    item_fields: o.ItemFields = None,
    mapping: o.Mapping = None,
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
        )
    say_problems(report)
    if as_json:
        print(json.dumps(asdict(report), ensure_ascii=False))
    else:
        where = "" if catalog == o.DEFAULT_CATALOG else f" --catalog {shlex.quote(str(catalog))}"
        print(change_line(report))
        print(f"The catalog has {holdings_line(report.stats)}")
        print(f"Next: `frbr serve{where}` to browse it, or `frbr export{where} -o catalog.ttl` for the RDF.")
    if strict and report.rejected:
        raise typer.Exit(1)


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
        )
    print(f"Rebuilt {holdings_line(stats)}")
