"""The process that answers queries for a server, one at a time."""

from __future__ import annotations

import csv
import faulthandler
import io
import multiprocessing
import os
import re
import signal
import threading
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING

import pyoxigraph as ox

from frbr.errors import CatalogError, FrbrError, QueryError
from frbr.sparql.queries import (
    Answer,
    Query,
    QueryLimits,
    QueryRefusedError,
    Refusal,
    evaluate,
    failure,
    is_damage,
    write_answer,
)
from frbr.spreadsheets import as_text

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_GRACE_SECONDS = 5
# The store writes these without complaint, and no XML parser reads them.
_NOT_XML = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]|<oxprefix: ")


@dataclass(frozen=True)
class AsDocument:
    """Which of the two formats applies is known only when the query has been parsed."""

    results: str | None
    graph: str | None
    for_spreadsheet: bool = False


@dataclass(frozen=True)
class AsTable:
    rows: int


@dataclass(frozen=True)
class Job:
    graph_path: str
    base: str
    query: Query
    wanted: AsDocument | AsTable
    stamp: tuple[int, ...] = ()


@dataclass(frozen=True)
class Document:
    format: str
    body: bytes


@dataclass(frozen=True)
class Cell:
    text: str = ""
    is_iri: bool = False
    language: str = ""


@dataclass(frozen=True)
class Table:
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    complete: bool = True
    is_graph: bool = False


def work(connection: Connection, limits: QueryLimits) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server answers Ctrl-C
    threading.Thread(target=_end_with_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)  # pages come first
    with suppress(EOFError, OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
        connection.send(None)
        while True:
            job = connection.recv()
            # This timer needs neither the server nor the interpreter's lock, which the store may be holding.
            faulthandler.dump_traceback_later(limits.seconds + _GRACE_SECONDS, exit=True, file=nowhere)
            outcome = _outcome(job, limits)
            faulthandler.cancel_dump_traceback_later()
            connection.send(outcome)
            del outcome


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)


@lru_cache(maxsize=1)
def _store(path: str, stamp: tuple[int, ...]) -> ox.Store:
    try:
        return ox.Store.read_only(path)
    except (OSError, RuntimeError):
        raise CatalogError("the catalog's graph cannot be opened; `frbr rebuild` makes it again") from None


def _outcome(job: Job, limits: QueryLimits) -> Document | Table | FrbrError:
    try:
        answer = evaluate(_store(job.graph_path, job.stamp), job.base, job.query)
        if isinstance(job.wanted, AsTable):
            return _table(answer, job.wanted.rows, limits)
        return _document(answer, job.wanted, limits)
    except FrbrError as error:
        return error.with_traceback(None)
    except RuntimeError as error:
        return failure(error)
    except (OSError, ValueError) as error:
        if is_damage(error):
            return failure(error)
        return QueryError(f"the result cannot be written: {error}")


def _too_large(limits: QueryLimits) -> QueryRefusedError:
    return QueryRefusedError(
        f"the result is larger than the limit of {limits.result_mb} MB, so none of it is sent;"
        " ask for it in parts, with ORDER BY, LIMIT and OFFSET",
        Refusal.RESULT_SIZE,
    )


class _Capped(io.BytesIO):
    def __init__(self, limits: QueryLimits) -> None:
        super().__init__()
        self.room = limits.result_mb * 2**20

    def write(self, data: bytes) -> int:  # type: ignore[override]
        self.room -= len(data)
        if self.room < 0:
            raise OSError("full")
        return super().write(data)


def _document(answer: Answer, wanted: AsDocument, limits: QueryLimits) -> Document:
    format = wanted.graph if isinstance(answer, ox.QueryTriples) else wanted.results
    output = _Capped(limits)
    try:
        write_answer(answer, output, format)
    except OSError:
        if output.room >= 0:
            raise
    if output.room < 0:
        raise _too_large(limits)
    assert format
    body = output.getvalue()
    if format in ("xml", "rdfxml") and _NOT_XML.search(body):
        cause = "XML cannot hold a character or a property's name in this result; ask for another format"
        raise QueryRefusedError(cause, Refusal.FORMAT)
    return Document(format, _without_formulas(body) if wanted.for_spreadsheet and format == "csv" else body)


def _without_formulas(body: bytes) -> bytes:
    """A spreadsheet shows a cell that begins with an apostrophe as text. Its mark of UTF-8 comes first."""
    csv.field_size_limit(min(len(body) + 1, 2**31 - 1))
    output = io.StringIO(newline="")
    rows = csv.reader(io.StringIO(body.decode(), newline=""))
    csv.writer(output).writerows([*map(as_text, row)] for row in rows)
    return output.getvalue().encode("utf-8-sig")


def _table(answer: Answer, count: int, limits: QueryLimits) -> Table:
    if isinstance(answer, ox.QueryBoolean):
        return Table(("answer",), ((Cell("true" if answer else "false"),),))
    is_graph = isinstance(answer, ox.QueryTriples)
    columns = (
        tuple(variable.value for variable in answer.variables)
        if isinstance(answer, ox.QuerySolutions)
        else ("subject", "predicate", "object")
    )
    rows = [tuple(_cell(term) for term in row) for row in islice(answer, count + 1)]
    if sum(len(cell.text) + len("<td></td>") for row in rows for cell in row) > limits.result_mb * 2**20:
        raise _too_large(limits)
    return Table(columns, tuple(rows[:count]), len(rows) <= count, is_graph)


def _cell(term: object) -> Cell:
    if isinstance(term, ox.NamedNode):
        return Cell(term.value, is_iri=True)
    if isinstance(term, ox.Literal):
        return Cell(term.value, language=term.language or "")
    return Cell("" if term is None else str(term))
