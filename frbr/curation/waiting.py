"""Proposals that wait their turn: a file each, since a load may hold the ledger for a long time."""

from __future__ import annotations

import logging
import os
import time
from contextlib import suppress
from pathlib import Path

import msgspec

from frbr.curation.proposals import Proposal
from frbr.errors import CatalogError
from frbr.store.lock import WAITING

_log = logging.getLogger("frbr")


def add(directory: Path, proposal: Proposal) -> None:
    """It is on the disk when this returns."""
    folder = directory / WAITING
    try:
        folder.mkdir(exist_ok=True)
        # After every other, even if the clock has been set back.
        place = max([time.time_ns(), *(_place(path) + 1 for path in _files(directory))])
        partial = folder / f"{place:020}-{proposal.key}.partial"
        with partial.open("wb") as file:
            file.write(msgspec.json.encode(proposal))
            file.flush()
            os.fsync(file.fileno())
        partial.replace(partial.with_suffix(".json"))
        for each in (folder, directory) if os.name == "posix" else ():
            _sync(each)
    except OSError as error:
        raise CatalogError(f"the decision could not be stored in {folder}: {error}") from error


def _sync(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _place(path: Path) -> int:
    return int(path.name[:20])


def _files(directory: Path, key: str = "*") -> list[Path]:
    return sorted((directory / WAITING).glob(f"{'[0-9]' * 20}-{key}.json"))


def proposals(directory: Path) -> list[Proposal]:
    """In the order in which they were given."""
    found = []
    for path in _files(directory):
        try:
            found.append(msgspec.json.decode(path.read_bytes(), type=Proposal))
        except FileNotFoundError:
            continue  # it has just had its turn
        except msgspec.DecodeError as error:
            _log.error("%s is damaged, and is set aside as .damaged: %s", path, error)
            with suppress(OSError):
                path.replace(path.with_suffix(".damaged"))
    return found


def remove(directory: Path, proposal: Proposal) -> None:
    for path in _files(directory, proposal.key):
        # Windows refuses while it is being read. The history keeps it from being carried out twice.
        with suppress(OSError):
            path.unlink()
