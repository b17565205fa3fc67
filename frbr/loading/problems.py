"""Rejections and warnings: kept in the ledger, and counted by kind for the summary."""

from __future__ import annotations

import sqlite3
from collections import Counter
from datetime import UTC, datetime

from frbr.ids import digest
from frbr.marc import Place, Rejection
from frbr.store.reports import WarningKind


def _where(place: Place) -> str:
    return f"{place.file}, record {place.number}" if place.number else place.file


class Problems:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._now = datetime.now(UTC).isoformat(timespec="seconds")
        self._counts: Counter[str] = Counter()
        self._examples: dict[str, str] = {}
        self.rejected = 0
        self.first_rejection = ""

    def reject(self, rejection: Rejection) -> None:
        self.rejected += 1
        self.first_rejection = self.first_rejection or f"{_where(rejection.place)}: {rejection.cause}"
        self._keep(rejection.place, rejection.cause, rejection.received, rejected=True)

    def warn(self, place: Place, kind: str, detail: str = "", received: bytes | None = None) -> None:
        self._counts[kind] += 1
        self._examples.setdefault(kind, f"{_where(place)}: {detail}" if detail else _where(place))
        self._keep(place, f"{kind}: {detail}" if detail else kind, received, rejected=False)

    def _keep(self, place: Place, cause: str, received: bytes | None, *, rejected: bool) -> None:
        """The same problem in the same place, night after night, is kept once."""
        key = digest(place.file, str(place.number), cause, (received or b"").decode("latin-1"))
        file, cause = (text.encode(errors="replace").decode() for text in (place.file, cause))
        row = (key, rejected, file, place.number, place.offset, cause, received, self._now)
        self._db.execute("INSERT OR IGNORE INTO problem VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)

    def kinds(self) -> tuple[WarningKind, ...]:
        return tuple(
            WarningKind(kind, count, self._examples[kind]) for kind, count in self._counts.most_common()
        )
