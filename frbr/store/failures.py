"""Telling why a catalog could not be read or written, so that the message blames the right file."""

from __future__ import annotations

import errno
import os
import shutil
import sqlite3
import tempfile
from contextlib import suppress
from pathlib import Path

from frbr.errors import CatalogError

_NO_ROOM = ("No space left", "disk is full", "quota exceeded", "not enough space")
_HARDLY_ANY_ROOM = 2**20


def snapshot_damaged(damage: str) -> CatalogError:
    return CatalogError(f"{damage}. No record is lost: `frbr rebuild` makes the graph and the index again")


def ledger_unreadable(path: Path, error: BaseException) -> CatalogError:
    if is_lack_of_room(path.parent, error):
        return CatalogError(f"{path.parent} cannot be read: {_which_is_full(path.parent)}")
    return CatalogError(f"{path} cannot be read: {error}. `frbr check` says what to do")


def unwritten(directory: Path, error: BaseException) -> CatalogError:
    cause = _which_is_full(directory) if is_lack_of_room(directory, error) else error
    return CatalogError(f"{directory} could not be written, and is as it was: {cause}")


def is_lack_of_room(directory: Path, error: BaseException) -> bool:
    if getattr(error, "errno", None) == errno.ENOSPC or any(words in str(error) for words in _NO_ROOM):
        return True
    is_vague = getattr(error, "sqlite_errorname", "").startswith(("SQLITE_IOERR", "SQLITE_CANTOPEN"))
    return is_vague and _room(directory) < _HARDLY_ANY_ROOM


def is_corruption(error: BaseException) -> bool:
    return isinstance(error, sqlite3.DatabaseError) and getattr(error, "sqlite_errorname", "").startswith(
        ("SQLITE_CORRUPT", "SQLITE_NOTADB")
    )


def may_be_damage(error: BaseException) -> bool:
    """How Oxigraph and Tantivy fail on a damaged file. A panic is not an Exception."""
    if isinstance(error, OSError):
        return error.errno is None
    return isinstance(error, ValueError | RuntimeError) or type(error).__name__ == "PanicException"


def _which_is_full(directory: Path) -> str:
    """SQLite does not say whether it was the ledger or a temporary file."""
    temporary = _temporary_directory()
    if _room(directory) >= _HARDLY_ANY_ROOM and _device(temporary) != _device(directory):
        return (
            f"its disk, or that of the temporary directory {temporary} (SQLITE_TMPDIR), is full;"
            " make room and try again"
        )
    return "its disk is full; make room and try again"


def _temporary_directory() -> Path:
    named = (
        [os.environ.get("SQLITE_TMPDIR"), os.environ.get("TMPDIR"), "/var/tmp"] if os.name == "posix" else []
    )
    return Path(next((each for each in named if each and os.access(each, os.W_OK)), tempfile.gettempdir()))


def _nearest(directory: Path) -> Path:
    return next(path for path in (directory.absolute(), *directory.absolute().parents) if path.exists())


def _device(directory: Path) -> int:
    return _nearest(directory).stat().st_dev


def _room(directory: Path) -> float:
    with suppress(OSError):
        return shutil.disk_usage(_nearest(directory)).free
    return float("inf")
