"""The pages of a harvest that is not loaded yet, and how far it has come."""

from __future__ import annotations

import gzip
import shutil
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import msgspec

from frbr.errors import HarvestError
from frbr.harvest.answers import events_of
from frbr.ids import digest, spell
from frbr.loading.configuring import Setup
from frbr.marc import Event
from frbr.store.sources import Repository

_STATE = "state.json"


@dataclass(frozen=True)
class Pending:
    source: str
    repository: Repository  # with the date that the ledger had
    setup: Setup  # a first harvest has no ledger yet to keep it in
    everything: bool
    began: str = ""  # by the server's clock
    pages: int = 0
    records: int = 0
    list_size: int | None = None
    token: str = ""
    token_is_unused: bool = False  # if not, the server may have answered it already
    failures: int = 0  # harvests that have stopped at this token
    is_complete: bool = False
    doubt: str = ""  # why records may be missing

    def afresh(self) -> Pending:
        return Pending(self.source, self.repository, self.setup, self.everything)


class Spool:
    def __init__(self, harvests: Path, source: str) -> None:
        self.folder = harvests / spell(digest(source))

    def save(self, state: Pending) -> Pending:
        self.folder.mkdir(mode=0o700, exist_ok=True)
        unfinished = self.folder / f"{_STATE}.new"
        unfinished.write_bytes(msgspec.json.encode(state))
        unfinished.replace(self.folder / _STATE)
        return state

    def with_page(self, state: Pending, page: bytes, records: int) -> Pending:
        """It counts once the state is saved."""
        if not page:
            return state
        self.folder.mkdir(mode=0o700, exist_ok=True)
        self._page(state.pages + 1).write_bytes(gzip.compress(page, 1))
        return replace(state, pages=state.pages + 1, records=state.records + records)

    def events(self, state: Pending, advance: Callable[[], None]) -> Iterator[Event]:
        for number in range(1, state.pages + 1):
            try:
                page = gzip.decompress(self._page(number).read_bytes())
            except (OSError, EOFError, zlib.error):
                page = b""
            if not page:
                self.discard()
                raise HarvestError(f"{self._page(number)} is damaged; nothing was changed, so harvest again")
            yield from events_of(page, f"page {number} of the harvest of {state.source}")
            advance()

    def discard(self) -> None:
        (self.folder / _STATE).unlink(missing_ok=True)
        shutil.rmtree(self.folder, ignore_errors=True)

    def _page(self, number: int) -> Path:
        return self.folder / f"{number:07}.xml.gz"


def pending_in(harvests: Path) -> dict[str, Pending]:
    """By source. One whose state cannot be read starts again."""
    found = {}
    for path in sorted(harvests.glob(f"*/{_STATE}")):
        try:
            state = msgspec.json.decode(path.read_bytes(), type=Pending)
        except msgspec.DecodeError:
            continue
        found[state.source] = state
    return found
