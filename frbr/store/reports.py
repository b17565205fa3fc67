"""What a change to a catalog, or a look at it, reports."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

Progress = Callable[[str, int, int | None], None]
"""Called with the name of a stage, how much of it is done, and its total if that is known."""


def no_progress(stage: str, done: int, total: int | None) -> None:
    """For callers who show none."""


@dataclass(frozen=True)
class Stats:
    """`works` counts those that are held."""

    bibliographic_records: int
    authority_records: int
    holdings_records: int
    works: int
    works_not_held: int
    expressions: int
    title_manifestations: int
    serial_titles: int
    manifestations: int
    items: int
    agents: int
    subjects: int
    genres: int
    triples: int


@dataclass(frozen=True)
class WarningKind:
    kind: str
    count: int
    example: str  # the first, with its file and record


@dataclass(frozen=True)
class LoadReport:
    read: int  # records of any kind that were understood
    added: int
    changed: int
    unchanged: int
    deleted: int
    rejected: int
    warnings: int
    warning_kinds: tuple[WarningKind, ...]
    first_rejection: str
    stats: Stats  # of the whole catalog, afterwards
    suppressed: int = 0  # records that the whole catalog keeps but withholds, which `stats` leaves out
    advice: tuple[str, ...] = ()  # sentences on settings that would suit these records


@dataclass(frozen=True)
class Problem:
    number: int
    rejected: bool  # otherwise a warning
    file: str
    position: int  # of the record in the file, from 1
    offset: int | None
    cause: str
    received: bytes
    first_seen: str
