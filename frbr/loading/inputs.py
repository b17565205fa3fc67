"""Taking files and pymarc records into a change."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from frbr.errors import InputError
from frbr.loading.change import Change
from frbr.loading.intake import read_ahead
from frbr.marc import Event, Input, Place, read, refusal_events
from frbr.marc.write import from_pymarc
from frbr.store.reports import Progress

if TYPE_CHECKING:
    import pymarc


def reading_progress(files: Sequence[Input], progress: Progress) -> Callable[[int], None]:
    sizes = [file.size for file in files]
    total, done = None if None in sizes else sum(size or 0 for size in sizes), 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        progress("Reading", done, total)

    return advance


def take_files(
    change: Change, files: Sequence[Input], source: str, encoding: str | None, advance: Callable[[int], None]
) -> None:
    """A folder may hold other files besides MARC, but not only those."""
    refusals = []
    for file in files:
        try:
            change.intake.take(read_ahead(read(file, encoding=encoding, advance=advance)), source)
        except InputError as error:
            refusals.append(error)
            if not file.in_folder or len(refusals) == len(files):
                raise refusals[0] from None
            change.intake.take(refusal_events(file, error), source)


def pymarc_events(records: Iterable[pymarc.Record]) -> Iterator[Event]:
    for number, record in enumerate(records, 1):
        if not hasattr(record, "fields"):
            raise InputError(
                f"record {number} of those given is {type(record).__name__}, not a pymarc Record;"
                " nothing was loaded"
            )
        yield from_pymarc(record, Place("records given in Python", number, None))
