"""Commands for catalogs that outgrow one machine."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, closing, redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from frbr.cli import options as o
from frbr.cli import settings as s
from frbr.cli.summaries import counted
from frbr.errors import FrbrError

if TYPE_CHECKING:
    from frbr.distributed.output import Manifest


def convert(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE...", help="MARC files, folders or archives; - for standard input."),
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new or empty folder, or an earlier output.")],
    scheduler: Annotated[
        str | None,
        typer.Option(
            metavar="ADDRESS",
            help="A Dask scheduler. Its workers must see the files and --out at the same paths, on a shared"
            " file system. Default: a cluster on this machine.",
        ),
    ] = None,
    source: o.Source = "local",
    as_json: o.AsJson = False,
    strict: Annotated[bool, typer.Option("--strict", help="Exit 1 if a record was rejected.")] = False,
    encoding: o.Encoding = None,
    base_uri: o.BaseUri = None,
    language: o.Language = None,
    item_fields: o.ItemFields = None,
    mapping: o.Mapping = None,
    system: s.System = None,
    workers: o.Workers = None,
    shard_records: Annotated[
        int, typer.Option(min=1, metavar="N", help="About how many records a task holds at most.")
    ] = 20_000,
) -> None:
    """Convert records to N-Triples on a Dask cluster."""
    from frbr.distributed import converting
    from frbr.store.settings import Settings

    if scheduler is not None and workers:
        raise FrbrError("--workers is for a cluster on this machine; a --scheduler has its own")
    tags = o.tags(item_fields)
    settings = Settings().changed(base_uri, language, None if tags is None else tuple(tags), mapping)
    settings = settings.with_system(source, system)
    conversion = converting.Conversion(files, out, write_table, source, encoding, settings, shard_records)
    with o.progress_bar() as progress:
        manifest = converting.convert(conversion, scheduler, o.worker_count(workers), progress)
    _say_problems(manifest, out)
    if as_json:
        print(json.dumps(asdict(manifest), ensure_ascii=False))
    else:
        made = f"{counted(manifest.triples, 'triple')} in {counted(len(manifest.shards), 'shard')}"
        print(o.plain(f"Read {counted(manifest.read, 'record')}. Wrote {made} and clusters.tsv to {out}."))
    if strict and manifest.rejected:
        raise typer.Exit(1)


def write_table(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """In the TSV of `frbr clusters`."""
    with path.open("w", encoding="utf-8", errors="replace") as file, redirect_stdout(file):
        for row in rows:
            o.print_row(row)


def _say_problems(manifest: Manifest, out: Path) -> None:
    for kind in manifest.warning_kinds:
        o.say(f"Warning, {counted(kind.count, 'time')}: {kind.kind}. First: {kind.example[:300]}")
    if manifest.rejected:
        o.say(
            f"Rejected {counted(manifest.rejected, 'record')}; {out / 'problems.tsv'} lists them."
            f" First: {manifest.first_rejection[:300]}"
        )
    for sentence in manifest.advice:
        o.say(f"Note: {sentence}")


def publish(
    context: typer.Context,
    url: Annotated[str, typer.Argument(metavar="URL", help="The store's Graph Store Protocol address.")],
    graph: Annotated[
        str | None, typer.Option(metavar="IRI", help="The graph to replace. Default: the base URI.")
    ] = None,
    folder: Annotated[
        Path | None,
        typer.Option("--from", metavar="DIR", help="An output of `frbr convert`, instead of a catalog."),
    ] = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    update_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="The store's SPARQL Update address, if it is not the usual one."),
    ] = None,
    query_url: Annotated[
        str | None, typer.Option(metavar="URL", help="Its address for queries, if that is another.")
    ] = None,
    batch: Annotated[int, typer.Option(min=1, metavar="N", help="Triples in each request.")] = 10_000,
) -> None:
    """Send the graph to an external triple store.

    Credentials come from FRBR_STORE_USER and FRBR_STORE_PASSWORD, or FRBR_STORE_TOKEN.
    """
    from frbr.publish import replacing
    from frbr.publish.triple_store import Credentials, Endpoints, Store, shown

    if folder and getattr(context.get_parameter_source("catalog"), "name", "") == "COMMANDLINE":
        raise FrbrError("give --from or --catalog, but not both")
    endpoints, credentials = Endpoints.of(url, query_url, update_url), Credentials.of(os.environ)
    with ExitStack() as stack:
        source = (
            replacing.from_folder(folder)
            if folder
            else replacing.from_catalog(stack.enter_context(o.viewing(catalog)))
        )
        store = stack.enter_context(closing(Store(endpoints, credentials, o.say)))
        done = replacing.publish(source, store, graph, batch, stack.enter_context(o.progress_bar()))
    check = "The store counts as many." if done.counted else "The store's own count was not checked."
    print(
        f"Published {counted(done.triples, 'triple')} as <{done.graph}> at {shown(endpoints.graphs)}. {check}"
    )
