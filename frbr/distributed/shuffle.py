"""Passing rows between the tasks of a job, through files that every worker can reach.

A task reads only what earlier steps have finished, and its files appear whole or not at all. So it can be
run again, or twice at once, and a lost worker takes nothing with it.
"""

from __future__ import annotations

import os
import shutil
import struct
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path
from types import GenericAlias
from typing import IO, Any, Generic, Protocol, TypeVar
from uuid import uuid4

import msgspec
from msgspec import msgpack

T = TypeVar("T")
R = TypeVar("R")
_OFFSET = struct.Struct("<Q")
_SPAN = struct.Struct("<QQ")


class Row(msgspec.Struct, frozen=True, array_like=True, gc=False):
    """The base of what travels."""


class Runner(Protocol):
    def __call__(self, stage: str, task: Callable[..., R], count: int, *arguments: Any) -> list[R]:
        """`task(number, *arguments)` for each number below `count`. Returns when all have finished."""


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    partial = path.with_name(f"{path.name}.{uuid4().hex}.partial")
    try:
        with partial.open("wb") as file:
            yield file
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


@dataclass(frozen=True)
class Channel(Generic[T]):
    """One file for each writing task: a table of offsets, then a section for each part."""

    folder: Path
    row: type[T]
    writers: int
    parts: int

    def write(self, writer: int, rows: Iterable[tuple[int, T]]) -> int:
        """Each row comes after the number that it is dealt by. Returns how many there were."""
        dealt: dict[int, list[T]] = defaultdict(list)
        for number, row in rows:
            dealt[number % self.parts].append(row)
        sections = [msgpack.encode(dealt[part]) if part in dealt else b"" for part in range(self.parts)]
        offsets = accumulate(map(len, sections), initial=_OFFSET.size * (self.parts + 1))
        with whole_file(self.folder / str(writer)) as file:
            file.writelines([*map(_OFFSET.pack, offsets), *sections])
        return sum(map(len, dealt.values()))

    def read(self, part: int) -> Iterator[T]:
        """In the order of the writers. They are counted, not listed, so a missing file cannot go unseen."""
        decode = msgpack.Decoder(GenericAlias(list, self.row)).decode
        for writer in range(self.writers):
            with (self.folder / str(writer)).open("rb", buffering=0) as file:
                file.seek(_OFFSET.size * part)
                start, end = _SPAN.unpack(file.read(_SPAN.size))
                file.seek(start)
                section = file.read(end - start)
            if end > start:
                yield from decode(section)


@dataclass(frozen=True)
class Job:
    """Lives in the process that directs the work, which sees only counts."""

    folder: Path
    parts: int
    runner: Runner

    def channel(self, row: type[T], writers: int | None = None) -> Channel[T]:
        folder = self.folder / f"{row.__name__.lower()}-{uuid4().hex}"
        folder.mkdir()
        return Channel(folder, row, self.parts if writers is None else writers, self.parts)

    def step(self, stage: str, task: Callable[..., R], *arguments: Any) -> list[R]:
        return self.runner(stage, task, self.parts, *arguments)

    def discard(self, *channels: Channel[Any]) -> None:
        for channel in channels:
            shutil.rmtree(channel.folder, ignore_errors=True)


class Entry(Row, frozen=True):
    """A row of a table, dealt by its id."""

    id: int
    body: bytes


class Request(Row, frozen=True):
    id: int
    asker: int


def ask(requests: Channel[Request], part: int, ids: Iterable[int]) -> None:
    """Each part asks once for an id, so a much-cited one is no burden on the part that has it."""
    requests.write(part, ((each, Request(each, part)) for each in set(ids)))


def look_up(
    job: Job, stage: str, requests: Channel[Request], *tables: Channel[Entry]
) -> list[Channel[Entry]]:
    """A join. Each part gets, from each table, the entries that it asked for and that exist."""
    answers = [job.channel(Entry) for _ in tables]
    job.step(stage, _answer, requests, tables, answers)
    job.discard(requests)
    return answers


def _answer(
    part: int, requests: Channel[Request], tables: Sequence[Channel[Entry]], answers: Sequence[Channel[Entry]]
) -> None:
    asked = list(requests.read(part))
    for table, answer in zip(tables, answers, strict=True):
        found = {entry.id: entry for entry in table.read(part)}
        answer.write(part, ((each.asker, found[each.id]) for each in asked if each.id in found))


def bodies(entries: Channel[Entry], part: int) -> dict[int, bytes]:
    return {entry.id: entry.body for entry in entries.read(part)}


def make_durable(file: IO[Any]) -> None:
    file.flush()
    os.fsync(file.fileno())
