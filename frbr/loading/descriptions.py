"""Keeping descriptions, headings and claims in step with the records, and noting what must be regrouped."""

from __future__ import annotations

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher

from frbr.grouping.neighbourhoods import claim_keys, heading_keys, ruling_key
from frbr.grouping.reasons import Ruling
from frbr.loading.batches import DescribedBatch
from frbr.loading.bodies import Bodies
from frbr.store.citations import amend_citations, citing
from frbr.store.compression import Compressor
from frbr.store.ledger import EACH, column, insert, listed, scalar
from frbr.store.members import public_records
from frbr.store.rows import Layer, decode_claim, decode_heading, pack_ids, unpack_ids

_WORKING_TABLES = (
    "stale (id INTEGER NOT NULL UNIQUE)",  # records to describe again, or that are gone
    "described (id INTEGER NOT NULL UNIQUE, body BLOB)",  # their descriptions, until their trees are made
    "restated (record INTEGER PRIMARY KEY)",  # records whose trees must be made again
    "seed (position INTEGER PRIMARY KEY, layer INTEGER)",  # members whose neighbourhoods must be regrouped
    "unsettled (key INTEGER PRIMARY KEY)",  # publication keys that have gained or lost a record
    "gone (member INTEGER PRIMARY KEY, layer INTEGER, label TEXT)",
    "once_cited (record INTEGER, member INTEGER, PRIMARY KEY (record, member)) WITHOUT ROWID",
    "heir (member INTEGER, of INTEGER)",  # a corrected heading, and the one that it replaces
)
_ALIKE = 0.75
_CITING_AT_ONCE = 150_000  # records


class Members:
    def __init__(self, db: sqlite3.Connection, rulings: Sequence[Ruling]) -> None:
        self._db = db
        self.rule(rulings)
        self._last_kept = self._last = 0  # positions
        self._is_afresh = False
        self._compress_description = Compressor(db, "description")
        self.bodies = Bodies(db)
        self._dropped: set[int] = set()
        for table in _WORKING_TABLES:
            db.execute(f"CREATE TEMP TABLE {table}")

    def rule(self, rulings: Sequence[Ruling]) -> None:
        self._ruling_keys: dict[int, set[int]] = defaultdict(set)
        for ruling in rulings:
            for member in ruling.left + ruling.right:
                self._ruling_keys[member].add(ruling_key(ruling))

    def withdraw_touched(self) -> int:
        """Forget what the touched records said, where they have changed. Returns how many have."""
        db = self._db
        db.execute(
            "INSERT INTO stale SELECT id FROM touched LEFT JOIN record USING (id)"
            " WHERE before IS NOT digest ORDER BY touched.rowid"
        )
        self._note_citations("WHERE id IN (SELECT id FROM stale)")
        db.execute("DELETE FROM description WHERE id IN (SELECT id FROM stale)")
        db.execute("INSERT INTO restated SELECT id FROM stale")
        db.execute(
            "INSERT INTO unshelved SELECT source, parent FROM stale CROSS JOIN record USING (id)"
            " WHERE parent IS NOT NULL"
        )
        db.execute(
            "INSERT OR IGNORE INTO restated SELECT id FROM unshelved CROSS JOIN record USING (source, number)"
        )
        return int(scalar(db, "SELECT count(*) FROM stale"))

    def withdraw_all(self) -> int:
        db, self._is_afresh = self._db, True
        db.execute("INSERT INTO stale SELECT id FROM record ORDER BY rowid")
        self._note_citations("")
        db.execute(
            "INSERT INTO gone SELECT member, membership.layer, coalesce(label, '') FROM membership"
            " LEFT JOIN member ON id = member"
        )
        for table in (
            "description",
            "member",
            "kept_claim",
            "citation",
            "candidate",
            "twin",
            "known",
            "plan",
        ):
            db.execute(f"DELETE FROM {table}")
        return int(scalar(db, "SELECT count(*) FROM stale"))

    def _note_citations(self, which: str) -> None:
        rows = self._db.execute(f"SELECT id, cites FROM description {which}")
        pairs = ((record, member) for record, cites in rows for member in unpack_ids(cites))
        self._db.executemany("INSERT INTO once_cited VALUES (?, ?)", pairs)

    def start_adding(self) -> None:
        self._last_kept = self._last = scalar(self._db, "SELECT coalesce(max(position), 0) FROM member")

    def awaited(self, records: list[int]) -> dict[int, int]:
        """The digests of those that are stored, are public and have no description."""
        sql = (
            f"SELECT id, digest FROM record WHERE id IN {EACH} AND NOT suppressed"
            " AND NOT EXISTS (SELECT 1 FROM description WHERE description.id = record.id)"
        )
        return dict(self._db.execute(sql, (listed(records),)))

    def undescribed(self, size: int) -> Iterator[list[tuple[int, int, str, str]]]:
        waiting = column(
            self._db, "SELECT id FROM stale WHERE id NOT IN (SELECT id FROM description) ORDER BY rowid"
        )
        for start in range(0, len(waiting), size):
            yield public_records(self._db, waiting[start : start + size])

    def add(self, batch: DescribedBatch) -> None:
        db = self._db
        insert(db, "INTO description", [(*row[:-1], None) for row in batch.descriptions])
        insert(
            db,
            "INTO described",
            [(row.id, self._compress_description(row.body)) for row in batch.descriptions],
        )
        stored = dict(
            db.execute(f"SELECT id, digest FROM member WHERE id IN {EACH}", (listed(batch.members),))
        )
        # Most changes to a record leave its claims as they were, and then nothing is regrouped.
        new = [row for row in batch.members.values() if stored.get(row.id) != row.digest]
        self._remove([row.id for row in new if row.id in stored])
        self.bodies.store(enumerate(new, self._last + 1))
        self._last += len(new)

    def index_citations(self) -> None:
        """After `withdraw_all` nothing needs them until the next change, so they can wait."""
        db, stale = self._db, column(self._db, "SELECT id FROM stale ORDER BY rowid")
        for start in range(0, len(stale), _CITING_AT_ONCE):
            records = (listed(stale[start : start + _CITING_AT_ONCE]),)
            once = f"SELECT member, record FROM once_cited WHERE record IN {EACH}"
            before = set(() if self._is_afresh else db.execute(once, records))
            gained, lost = defaultdict(list), defaultdict(list)
            for record, cites in db.execute(f"SELECT id, cites FROM description WHERE id IN {EACH}", records):
                for member in unpack_ids(cites):
                    if before and (member, record) in before:
                        before.remove((member, record))
                    else:
                        gained[member].append(record)
            for member, record in before:
                lost[member].append(record)
            amend_citations(db, gained, lost)

    def restate_citing(self, members: Iterable[int]) -> None:
        self._db.execute(
            "INSERT OR IGNORE INTO restated SELECT value FROM json_each(?)",
            (listed(citing(self._db, members)),),
        )

    def drop_uncited(self) -> None:
        """The headings and claims that no record cites any more."""
        sql = (
            "SELECT DISTINCT member FROM once_cited o WHERE NOT EXISTS (SELECT 1 FROM citation"
            " WHERE member = o.member)"
        )
        self._remove(column(self._db, sql))

    def settle(self, *, everything: bool) -> None:
        """Index what was added, and note what is gone. Regrouping everything needs no seeds."""
        db = self._db
        self._seed_former_neighbours()
        # Sorted first, since inserting in the order of the index is several times as fast.
        db.execute(
            "INSERT INTO candidate SELECT value, position FROM member, json_each(listed(keys))"
            " WHERE position > ? ORDER BY 1, 2",
            (self._last_kept,),
        )
        if not everything:
            for each in (
                "seed SELECT position, layer FROM member WHERE",
                "unsettled SELECT value FROM member, json_each(listed(keys)) WHERE value < 0 AND",
            ):
                db.execute(f"INSERT OR IGNORE INTO {each} position > ?", (self._last_kept,))
        db.execute("DELETE FROM gone WHERE EXISTS (SELECT 1 FROM member WHERE id = gone.member)")
        db.execute("DELETE FROM known WHERE member IN (SELECT member FROM gone)")
        self._find_heirs()
        ruled = f"SELECT id FROM member WHERE id IN {EACH} AND +position > ?"
        self.rekey(column(db, ruled, listed(self._ruling_keys), self._last_kept))

    def added_under_an_alias(self) -> list[int]:
        """The new claims whose creator's preferred name files apart from the heading that they give."""
        sql = (
            "SELECT id FROM member CROSS JOIN known ON known.member = creator"
            " WHERE position > ? AND creator != 0 AND alias IS NOT NULL"
        )
        return column(self._db, sql, self._last_kept)

    def _remove(self, members: list[int]) -> None:
        db = self._db
        for position, member, layer, label, keys in db.execute(
            f"SELECT position, id, layer, label, keys FROM member WHERE id IN {EACH}", (listed(members),)
        ).fetchall():
            db.execute("INSERT OR REPLACE INTO gone VALUES (?, ?, ?)", (member, layer, label))
            self._drop_keys(position, keys)
            for table in ("member", "kept_claim"):
                db.execute(f"DELETE FROM {table} WHERE position = ?", (position,))

    def _drop_keys(self, position: int, keys: bytes) -> None:
        sql = f"DELETE FROM candidate WHERE position = ? AND key IN {EACH}"
        self._db.execute(sql, (position, listed(unpack_ids(keys))))
        self._dropped.update(unpack_ids(keys))

    def _seed_former_neighbours(self) -> None:
        for each in (
            "seed SELECT position, layer FROM candidate CROSS JOIN member USING (position)"
            " WHERE key IN (SELECT value FROM json_each(?) WHERE value > 0)",
            "unsettled SELECT value FROM json_each(?) WHERE value < 0",
        ):
            self._db.execute(f"INSERT OR IGNORE INTO {each}", (listed(self._dropped),))
        self._dropped.clear()

    def rekey(self, members: Iterable[int]) -> None:
        """After a change to their creator's preferred name, or to the decisions about them."""
        db = self._db
        sql = (
            "SELECT position, id, layer, keys, alias FROM member"
            f" LEFT JOIN known ON known.member = creator WHERE id IN {EACH}"
        )
        rows = db.execute(sql, (listed(members),)).fetchall()
        bodies = self.bodies.of([[row[0]] for row in rows])
        for position, member, layer, old, alias in rows:
            keys = (
                heading_keys(decode_heading(bodies[position]))
                if layer == Layer.HEADINGS
                else claim_keys(decode_claim(bodies[position]), alias or "")
            )
            keys |= self._ruling_keys.get(member, set())
            self._drop_keys(position, old)
            db.executemany("INSERT INTO candidate VALUES (?, ?)", [(key, position) for key in keys])
            db.execute("UPDATE member SET keys = ? WHERE position = ?", (pack_ids(keys), position))
            db.execute("INSERT OR IGNORE INTO seed VALUES (?, ?)", (position, layer))
        self._seed_former_neighbours()

    def _find_heirs(self) -> None:
        """A heading or reference that vanishes from a record as a similar one appears has been corrected."""
        db = self._db
        best: dict[int, tuple[float, int]] = {}
        lost = db.execute(
            "SELECT record, member, label FROM once_cited CROSS JOIN gone USING (member) WHERE label != ''"
        )
        for record, member, label in lost.fetchall():
            cites = scalar(db, "SELECT cites FROM description WHERE id = ?", record)
            sql = (
                f"SELECT id, label FROM member WHERE id IN {EACH} AND id NOT IN (SELECT member"
                " FROM once_cited WHERE record = ?)"
            )
            for heir, new in db.execute(sql, (listed(unpack_ids(cites or b"")), record)):
                best[member] = max(best.get(member, (0, 0)), (_likeness(label, new), heir))
        db.executemany(
            "INSERT INTO heir VALUES (?, ?)",
            [(heir, old) for old, (score, heir) in best.items() if score >= _ALIKE],
        )
        db.execute("INSERT INTO heir SELECT record, of FROM superseded")


def _likeness(old: str, new: str) -> float:
    """Labels begin with their kind and a colon."""
    (kind, old), (other_kind, new) = (
        label.casefold().split(":", 1) if label else ("", "") for label in (old, new)
    )
    if kind != other_kind:
        return 0
    is_extended = kind == "agent" and "," in old and (new.startswith(old) or old.startswith(new))
    return max(SequenceMatcher(None, old, new).ratio(), _ALIKE * is_extended)
