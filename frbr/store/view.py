"""Reading a catalog: one consistent state of the ledger, with its snapshot."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import cache, cached_property

from frbr.describe.claims import Claim
from frbr.describe.rules import Rules
from frbr.graph.tree import Tree
from frbr.grouping.plan import Placement, WorkPlan
from frbr.marc.record import Record
from frbr.store import ledger, opac
from frbr.store.ledger import EACH, listed, scalar
from frbr.store.members import stored_claims
from frbr.store.reports import Problem, Stats
from frbr.store.rows import decode_plan, decode_tree, record_text, tree_label
from frbr.store.snapshots import Snapshot
from frbr.store.sources import Source, sources


class Fate(Enum):
    LIVE = "live"
    MOVED = "moved"  # merged into another
    GONE = "gone"  # deleted
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Located:
    fate: Fate
    id: int = 0  # of the entity that stands for it now
    root: int = 0  # of the tree that has that entity


@dataclass(frozen=True)
class StoredRecord:
    id: int
    kind: str
    source: str
    agency: str
    number: str
    record: Record
    own_number: str = ""  # in its source's system, or else the 001; "" if it has none
    suppressed: bool = False


@dataclass(frozen=True)
class Cluster:
    """A bibliographic record with the IRIs of its levels. `title_level` is "" where that level is skipped."""

    record_id: str
    source: str
    work: str
    expression: str
    title_level: str
    manifestation: str


class View:
    def __init__(self, db: sqlite3.Connection, snapshot: Snapshot) -> None:
        self.db = db
        self.snapshot = snapshot
        self.settings = snapshot.settings
        self.base = snapshot.settings.base_uri

    @property
    def rules(self) -> Rules:
        return self.snapshot.rules

    def tree(self, root: int) -> Tree | None:
        body = scalar(self.db, "SELECT body FROM tree WHERE id = ?", root)
        return decode_tree(body) if body else None

    def trees(self) -> Iterator[Tree]:
        """Works, agents and terms, in the order of their identifiers."""
        return (decode_tree(body) for (body,) in self.db.execute("SELECT body FROM tree ORDER BY id"))

    def labels(self, roots: Iterable[int]) -> dict[int, str]:
        return labels_of(self.db, roots)

    def plan(self, work: int) -> WorkPlan | None:
        body = scalar(self.db, "SELECT body FROM plan WHERE id = ? AND layer = 1", work)
        return decode_plan(body) if body else None

    def claim(self, member: int) -> Claim | None:
        return next(iter(stored_claims(self.db, [member])), None)

    def placement(self, member: int) -> Placement | None:
        row = self.db.execute(
            "SELECT root, expression, title, manifestation FROM membership WHERE member = ?", (member,)
        ).fetchone()
        return Placement(*row) if row else None

    def locate(self, entity: int) -> Located:
        return locate(self.db, entity)

    def record(self, record: int, *, whole: bool = False) -> StoredRecord | None:
        """As the public may see it: None if suppressed, and without private and local fields.

        `whole` is for staff. Trees, plans, the graph and the index never have what is suppressed or private.
        """
        return next(self._records("id", record, whole), None)

    def records(self, *, whole: bool = False) -> Iterator[StoredRecord]:
        """Each as `record` gives it. By source and 001, however they arrived."""
        order = ledger.column(
            self.db, "SELECT rowid FROM record ORDER BY source, kind != 'bibliographic', kind, number, id"
        )
        for row in order:
            yield from self._records("rowid", row, whole)

    def _records(self, key: str, value: int, whole: bool) -> Iterator[StoredRecord]:
        for record_id, kind, source, agency, number, packed, own, suppressed in self.db.execute(
            "SELECT id, kind, source, agency, number, marc, own, suppressed FROM record"
            f" WHERE {key} = ? AND (? OR NOT suppressed)",
            (value, whole),
        ):
            record = Record.unpack(record_text(packed))
            if not whole:
                record = self.rules.privacy.public(record, self.rules.systems.by_source.get(source))
            own = self.own_number(source, kind, number, own)
            yield StoredRecord(record_id, kind, source, agency, number, record, own, bool(suppressed))

    def own_number(self, source: str, kind: str, number: str, own: str | None) -> str:
        """From the columns of a record. In a system, only authorities and holdings fall back on the 001."""
        if source not in self.settings.systems:
            return number
        return own or ("" if kind == "bibliographic" else number)

    def opac_link(self, record: int) -> str:
        """The record's page in the library's own catalog, or ""."""
        sql = "SELECT source, kind, number, own FROM record WHERE id = ? AND NOT suppressed"
        row = self._sources and self.db.execute(sql, (record,)).fetchone()
        if not row or row[0] not in self._sources or row[1] != "bibliographic":
            return ""
        system = self.rules.systems.by_source.get(row[0])
        return opac.link(self._sources[row[0]].opac, system, self.own_number(*row), row[2])

    @cached_property
    def _sources(self) -> dict[str, Source]:
        return sources(self.db)

    def successor(self, record: int) -> int:
        """The public record that has taken the place of one that was an earlier version of it, or 0."""
        sql = "SELECT record.id FROM retired CROSS JOIN record ON record.id = successor"
        return int(scalar(self.db, f"{sql} WHERE retired.id = ? AND NOT suppressed", record) or 0)

    def clusters(self) -> Iterator[Cluster]:
        @cache
        def is_serial(work: int) -> bool:
            return decode_plan(scalar(self.db, "SELECT body FROM plan WHERE id = ?", work)).serial

        rows = self.db.execute(
            "SELECT number, source, root, expression, title, manifestation"
            " FROM record CROSS JOIN membership ON member = id WHERE manifestation != 0"
            " ORDER BY source, number, id"
        )
        for number, source, *levels in rows:
            placed = Placement(*levels)
            yield cluster(
                self.base, number, source, placed, serial=bool(placed.title) and is_serial(placed.work)
            )

    def problems(self, *, warnings: bool = False) -> Iterator[Problem]:
        sql = (
            "SELECT rowid, rejected, file, position, offset, cause, received, first_seen FROM problem"
            " WHERE rejected OR ?"
        )
        for number, rejected, file, position, offset, cause, received, seen in self.db.execute(
            sql, (warnings,)
        ):
            yield Problem(number, bool(rejected), file, position, offset, cause, received or b"", seen)

    def stats(self) -> Stats:
        tally = dict(self.db.execute("SELECT name, count FROM tally"))
        names = (
            "bibliographic record", "authority record", "holdings record", "work", "not held", "expression",
            "title-manifestation", "serial-title", "manifestation", "item", "person+family+body+meeting",
            "subject", "genre", "triples",
        )  # fmt: skip
        return Stats(*(sum(tally.get(part, 0) for part in name.split("+")) for name in names))


def cluster(base: str, number: str, source: str, placement: Placement, *, serial: bool) -> Cluster:
    title = (
        f"{base}{'serial-title' if serial else 'title-manifestation'}/{placement.title:016x}"
        if placement.title
        else ""
    )
    work, expression = f"{base}work/{placement.work:016x}", f"{base}expression/{placement.expression:016x}"
    return Cluster(
        number, source, work, expression, title, f"{base}manifestation/{placement.manifestation:016x}"
    )


def labels_of(db: sqlite3.Connection, roots: Iterable[int]) -> dict[int, str]:
    rows = db.execute(f"SELECT id, body FROM tree WHERE id IN {EACH}", (listed(roots),))
    return {root: tree_label(body) for root, body in rows}


def locate(db: sqlite3.Connection, entity: int) -> Located:
    """Where an entity of any level is, following the merges that it has been through."""
    passed: set[int] = set()
    while entity and entity not in passed:
        root = scalar(
            db,
            "SELECT root FROM membership WHERE root = ?1"
            " UNION ALL SELECT root FROM membership WHERE expression = ?1 AND expression != 0"
            " UNION ALL SELECT root FROM membership WHERE title = ?1 AND title != 0"
            " UNION ALL SELECT root FROM membership WHERE manifestation = ?1 AND manifestation != 0"
            " UNION ALL SELECT root FROM item WHERE id = ?1 LIMIT 1",
            entity,
        )
        if root:
            return Located(Fate.MOVED if passed else Fate.LIVE, entity, root)
        successor = scalar(db, "SELECT successor FROM retired WHERE id = ?", entity)
        if successor is None:
            break
        passed.add(entity)
        entity = successor
    return Located(Fate.GONE if passed else Fate.UNKNOWN)
