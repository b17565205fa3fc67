"""`frbr export`, `frbr keys` and `frbr validate`."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Annotated

import typer

from frbr.cli.options import (
    DEFAULT_CATALOG,
    CatalogOption,
    Workers,
    print_row,
    progress_bar,
    say,
    viewing,
    worker_count,
)
from frbr.errors import FrbrError

if TYPE_CHECKING:
    from frbr.store.view import View

_FORMAT_OF_SUFFIX = {
    ".ttl": "turtle",
    ".nt": "ntriples",
    ".jsonld": "jsonld",
    ".rdf": "rdfxml",
    ".owl": "rdfxml",
    ".jsonl": "marcjson",
    ".ndjson": "marcjson",
    ".marcxml": "marcxml",
    ".mrc": "marc",
    ".marc": "marc",
    ".tar": "instances",
}
_ARCHIVES = (".tar", ".tar.gz")
By = Annotated[
    str,
    typer.Option(
        metavar="WHAT", help="One key for each work, or with work-language for each of its languages."
    ),
]
_RDF_OR_MARC = {".xml": ("rdfxml", "marcxml"), ".json": ("jsonld", "marcjson")}


def export(
    format: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="turtle, ntriples, jsonld or rdfxml for the graph; marcjson, marcxml or marc for the"
            " records; instances for a BIBFRAME file of each edition, in a tar archive or a"
            " folder. Default: by the file's name, else turtle.",
        ),
    ] = None,
    profile: Annotated[
        str,
        typer.Option(metavar="NAME", help="The graph's vocabulary: native, bibframe, lrm, rda or schema."),
    ] = "native",
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write here, gzipped if the name ends in .gz."),
    ] = None,
    work: Annotated[
        list[str] | None, typer.Option(metavar="IRI", help="Only this work. May be repeated.")
    ] = None,
    enrich: Annotated[
        bool, typer.Option("--enrich", help="Add to each record its work (758) and dates of creation (046).")
    ] = False,
    key_field: Annotated[
        str | None,
        typer.Option(
            metavar="TAG", help="With --enrich: a local field, such as 979 or 979w, for the work's key."
        ),
    ] = None,
    by: By = "work",
    catalog: CatalogOption = DEFAULT_CATALOG,
) -> None:
    """Write the graph as RDF, or the records as MARC."""
    from frbr.export import instances, streams
    from frbr.export.enriched_marc import KeyField
    from frbr.export.keys import KeyBy

    output = None if output == Path("-") else output
    format = format or _format_of(output, profile, enrich)
    streams.check_choices(format, profile, enrich)
    if key_field is not None and not enrich:
        raise FrbrError("--key-field adds to the records, so it needs --enrich")
    local = None if key_field is None else KeyField.named(key_field, KeyBy.named(by))
    with viewing(catalog) as view:
        works = [_work(view, each) for each in work] if work else None
        if format == streams.INSTANCES and output and not output.name.lower().endswith(_ARCHIVES):
            _write_folder(instances.documents(view, works), output)
            return
        chunks = streams.export(view, format, profile, works, enrich, whole=True, key_field=local)
        with _destination(output) as stream:
            left_out = _write(chunks, stream)
    for cause in left_out:
        say(f"frbr: {cause}")
    if left_out:
        raise FrbrError(f"records left out: {len(left_out):,}; all the others were written")


def keys(
    format: Annotated[
        str, typer.Option(metavar="NAME", help="tsv, or properties for a SolrMarc translation map.")
    ] = "tsv",
    by: By = "work",
    source: Annotated[str | None, typer.Option(metavar="NAME", help="Only this source's records.")] = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
) -> None:
    """List each record's own number with its work's key, for a discovery system."""
    from frbr.export.keys import KeyBy, Keys, as_property

    if format not in ("tsv", "properties"):
        raise FrbrError(f"there is no format {format!r}; choose from tsv, properties")
    unnumbered = 0
    with viewing(catalog) as view:
        rows = Keys(view, KeyBy.named(by)).of_records(source, distinct=format == "properties")
        if format == "tsv":
            print_row(("record_id", "key", "source"))
        for row in rows:
            if not row.number:
                unnumbered += 1
            elif format == "tsv":
                print_row(row)
            else:
                print(as_property(row))
    if unnumbered:
        say(f"frbr: records left out because they have no number: {unnumbered:,}")


def validate(
    sample: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Check only N resources, spread over the graph.")
    ] = None,
    workers: Workers = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
) -> None:
    """Check the graph against the SHACL shapes. Exit 1 on a violation."""
    from frbr.export import validation

    with viewing(catalog) as view, progress_bar() as progress:
        report = validation.validate(view, sample, progress, workers=worker_count(workers))
    for violation in report.violations:
        print_row((violation.node, violation.path, violation.message))
    checked = f"{report.resources:,} resources and {report.triples:,} triples checked"
    if report.conforms:
        print(f"The {'sample' if report.sampled else 'graph'} conforms: {checked}.")
        return
    listed = f", the first {len(report.violations):,} listed" if report.count > len(report.violations) else ""
    raise FrbrError(f"violations: {report.count:,}{listed}; {checked}. `frbr rebuild` makes the graph again")


def _format_of(output: Path | None, profile: str, enrich: bool) -> str:
    name = Path(output.name.lower().removesuffix(".gz")) if output else Path()
    if name.suffix in _RDF_OR_MARC:
        rdf, marc = _RDF_OR_MARC[name.suffix]
        if not enrich and profile == "native":
            raise FrbrError(f"{output} could be the graph or the records: give --format {rdf} or {marc}")
        return marc if enrich else rdf
    return _FORMAT_OF_SUFFIX.get(name.suffix, "turtle")


def _work(view: View, text: str) -> int:
    """A work that has been merged stands for its successor."""
    from frbr.ids import unspell

    *path, last = text.strip().strip("<>").split("/")
    located = view.locate(unspell(last) or 0)
    tree = view.tree(located.root) if path[-1:] in ([], ["work"]) and located.id == located.root else None
    if not tree or not tree.identifier:
        raise FrbrError(f"{text} is not the IRI of a work in this catalog; `frbr clusters` lists them")
    return located.root


def _write(chunks: Iterable[bytes], stream: IO[bytes]) -> tuple[str, ...]:
    """Returns why each record that was left out did not fit."""
    from frbr.export.streams import RecordsLeftOutError

    try:
        for chunk in chunks:
            stream.write(chunk)
    except RecordsLeftOutError as error:
        return error.causes
    finally:
        stream.flush()
    return ()


def _write_folder(documents: Iterable[tuple[str, bytes]], folder: Path) -> None:
    try:
        if folder.is_dir() and any(folder.iterdir()):
            raise FrbrError(f"{folder} is not empty; name a new folder, or a file that ends in .tar")
        folder.mkdir(exist_ok=True)
        for name, body in documents:
            (folder / name).write_bytes(body)
    except OSError as error:
        raise FrbrError(f"cannot write {folder}: {error.strerror or error}") from None


@contextmanager
def _destination(path: Path | None) -> Iterator[IO[bytes]]:
    import gzip

    try:
        if path is None:
            yield sys.stdout.buffer
        elif path.suffix.lower() != ".gz":
            with _replacing(path) as file:
                yield file
        else:
            # With no name and no time in the header, the same catalog gives the same bytes.
            with _replacing(path) as file, gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                yield packed  # type: ignore[misc]
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FrbrError(f"cannot write {path or 'the output'}: {error.strerror or error}") from None


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file is replaced only by a whole one. A pipe or a device is written directly."""
    if path.exists() and not path.is_file():
        with path.open("wb") as file:
            yield file
        return
    path = path.resolve()
    partial = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with partial.open("wb") as file:
            if path.exists():
                partial.chmod(path.stat().st_mode)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
