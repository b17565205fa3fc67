"""What several commands share: options, opening the catalog, and writing to the terminal."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from frbr.spreadsheets import as_text

if TYPE_CHECKING:
    from frbr.catalog.api import Catalog
    from frbr.store.reports import Progress
    from frbr.store.view import View

DEFAULT_CATALOG = Path("catalog")
CatalogOption = Annotated[
    Path, typer.Option("--catalog", envvar="FRBR_CATALOG", metavar="DIR", help="The catalog's directory.")
]
Source = Annotated[
    str, typer.Option(metavar="NAME", help="Whose numbering the 001s follow. Give each library its own.")
]
Encoding = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="The files' encoding, such as cp1251, when it is neither UTF-8 nor MARC-8."
    ),
]
BaseUri = Annotated[str | None, typer.Option(metavar="URI", help="Setting: where the entities' IRIs begin.")]
Language = Annotated[
    str | None,
    typer.Option(
        metavar="CODE", help="Setting: the MARC code of the catalog's language, in which works are named."
    ),
]
ItemFields = Annotated[
    str | None,
    typer.Option(metavar="TAGS", help="Setting: local item fields to read, such as 952 or 949,999."),
]
Mapping = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Setting: a folder of tables that override the built-in mapping."),
]
Workers = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Processes to use. Default: one for each core.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def open_catalog(directory: Path) -> Catalog:
    from frbr.catalog.api import Catalog
    from frbr.store.ledger import is_outdated

    if is_outdated(directory):
        _upgrade(directory)
    return Catalog(directory)


def _upgrade(directory: Path) -> None:
    """On every core, which the Catalog class cannot presume to use."""
    from frbr.loading.change import upgrade

    with progress_bar() as progress:
        upgrade(directory, worker_count(None), progress)


@contextmanager
def viewing(directory: Path) -> Iterator[View]:
    from frbr.store.stored import StoredCatalog

    with closing(StoredCatalog(directory, _upgrade)) as stored, stored.view() as view:
        yield view


def plain(text: object) -> str:
    """Text from records must not move the cursor or break a line."""
    return _CONTROLS.sub(" ", str(text))


def say(text: str) -> None:
    print(plain(text), file=sys.stderr)


def print_row(cells: Iterable[object]) -> None:
    """One line of TSV. A cell that begins with a quotation mark is quoted, as TSV readers expect."""
    texts = [as_text(plain(cell)) for cell in cells]
    print("\t".join('"' + text.replace('"', '""') + '"' if text.startswith('"') else text for text in texts))


def tags(text: str | None) -> list[str] | None:
    return None if text is None else text.replace(",", " ").split()


def worker_count(given: int | None) -> int:
    from frbr.loading.workers import every_core

    return given or every_core()


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """On a terminal only."""
    from frbr.store.reports import no_progress

    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich import progress as rich
    from rich.console import Console

    columns = (
        rich.TextColumn("{task.description:32}"),
        rich.BarColumn(),
        rich.TaskProgressColumn(),
        rich.TimeElapsedColumn(),
    )
    with rich.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        tasks: dict[str, rich.TaskID] = {}

        def show(stage: str, done: int, total: int | None) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage, total=total)
            bars.update(tasks[stage], completed=done)

        yield show
