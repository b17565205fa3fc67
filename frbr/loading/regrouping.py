"""Regrouping the neighbourhoods that a change touches, and noting which trees it affects."""

from __future__ import annotations

import sqlite3
from collections.abc import Sequence

from frbr.grouping.reasons import Ruling
from frbr.loading.batches import Neighbourhoods, group_batch, known_rows
from frbr.loading.descriptions import Members
from frbr.loading.minting import mint
from frbr.loading.neighbours import every_neighbourhood, find_twins, in_batches, neighbourhoods_of_seeds
from frbr.loading.workers import Workers
from frbr.store.citations import citing
from frbr.store.compression import Compressor
from frbr.store.ledger import EACH, column, insert, listed, scalar
from frbr.store.members import with_forms
from frbr.store.reports import Progress
from frbr.store.rows import Layer, decode_heading_group, decode_known, decode_outline, encode, unpack_ids

_STAGES = {Layer.HEADINGS: "Grouping names and terms", Layer.CLAIMS: "Grouping works"}
_LEVELS = "root INTEGER, expression INTEGER, title INTEGER, manifestation INTEGER"


def _outline(group: bytes) -> bytes:
    return encode(decode_outline(group))


class Regrouping:
    def __init__(
        self,
        db: sqlite3.Connection,
        members: Members,
        rulings: Sequence[Ruling],
        workers: Workers,
        progress: Progress,
        *,
        everything: bool,
    ) -> None:
        self._db, self._members, self._rulings = db, members, tuple(rulings)
        self._workers, self._progress, self._everything = workers, progress, everything
        db.execute("CREATE TEMP TABLE outdated (id INTEGER NOT NULL UNIQUE)")  # roots whose trees may change

    def run(self) -> None:
        db = self._db
        # An heir that existed already must be regrouped too, for the old address to lead to it.
        db.execute(
            "INSERT OR IGNORE INTO seed SELECT position, layer FROM heir CROSS JOIN member ON id = member"
        )
        db.execute("CREATE TEMP TABLE proposed_known (member INTEGER PRIMARY KEY, alias TEXT, body BLOB)")
        for layer in Layer:
            db.execute(f"CREATE TEMP TABLE previous (member INTEGER, {_LEVELS})")
            db.execute("CREATE INDEX temp.previous_title ON previous (title) WHERE title != 0")
            db.execute(f"CREATE TEMP TABLE proposal (member INTEGER PRIMARY KEY, {_LEVELS})")
            db.execute(
                "CREATE TEMP TABLE proposed_plan (id INTEGER, first INTEGER, doubt INTEGER, body BLOB)"
            )
            self._propose(layer)
            self._adopt(layer)
            if layer is Layer.HEADINGS:
                self._tell_of_headings()
            for table in ("previous", "proposal", "proposed_plan"):
                db.execute(f"DROP TABLE {table}")
        self._members.bodies.keep()
        if not self._everything:
            for (cites,) in db.execute(
                "SELECT cites FROM restated CROSS JOIN description ON id = record"
            ).fetchall():
                db.execute(
                    f"INSERT OR IGNORE INTO outdated SELECT root FROM membership WHERE member IN {EACH}",
                    (listed(unpack_ids(cites)),),
                )

    def _affected(self, layer: Layer) -> list[list[int]]:
        if layer is Layer.CLAIMS:
            find_twins(self._db, self._members.bodies, self._workers, everything=self._everything)
        return (every_neighbourhood if self._everything else neighbourhoods_of_seeds)(self._db, layer)

    def _fetch(self, batch: list[list[int]]) -> Neighbourhoods:
        db, bodies = self._db, self._members.bodies.of(batch)
        members = dict(
            db.execute(f"SELECT id, creator FROM member WHERE position IN {EACH}", (listed(bodies),))
        )
        creators = dict(
            db.execute(
                f"SELECT member, body FROM known WHERE member IN {EACH}", (listed({*members.values()}),)
            )
        )
        rulings = tuple(
            ruling for ruling in self._rulings if not members.keys().isdisjoint(ruling.left + ruling.right)
        )
        return Neighbourhoods([[bodies[row] for row in each] for each in batch], creators, rulings)

    def _propose(self, layer: Layer) -> None:
        found = self._affected(layer)
        total, done = sum(map(len, found)), 0
        as_stored = Compressor(self._db, f"plan {layer:d}") if layer is Layer.CLAIMS else _outline
        batches = ((layer, self._fetch(batch)) for batch in in_batches(found))
        for grouped in self._workers.map(group_batch, batches, total // 4):
            insert(
                self._db,
                "INTO proposed_plan",
                [(root, root, doubt, as_stored(plan)) for root, doubt, plan in grouped.plans],
            )
            insert(self._db, "INTO proposed_known", grouped.known)
            insert(self._db, "INTO proposal", grouped.placements)
            done += len(grouped.placements)
            self._progress(_STAGES[layer], done, total)

    def _adopt(self, layer: Layer) -> None:
        db = self._db
        levels = "root, expression, title, manifestation"
        regrouped = (
            "member IN (SELECT member FROM proposal UNION ALL SELECT member FROM gone"
            f" WHERE layer = {layer:d})"
        )
        db.execute(f"INSERT INTO previous SELECT member, {levels} FROM membership WHERE {regrouped}")
        db.execute(
            f"DELETE FROM membership WHERE member IN (SELECT member FROM gone WHERE layer = {layer:d})"
        )
        self._let_heirs_inherit()
        mint(db)
        # Most of a regrouped neighbourhood stays as it was, and is not written again.
        new = "(excluded.root, excluded.expression, excluded.title, excluded.manifestation)"
        db.execute(
            f"INSERT INTO membership SELECT member, ?, {levels} FROM proposal WHERE true"
            f" ON CONFLICT (member) DO UPDATE SET ({levels}) = {new} WHERE ({levels}) != {new}",
            (layer,),
        )
        changed = "true" if self._everything else "EXISTS (SELECT 1 FROM outdated o WHERE o.id = p.id)"
        if not self._everything:
            moved = (
                "SELECT member FROM previous p CROSS JOIN proposal q USING (member) WHERE (p.root,"
                " p.expression, p.manifestation) != (q.root, q.expression, q.manifestation)"
            )
            self._members.restate_citing(column(db, moved))
            db.execute(
                "INSERT OR IGNORE INTO outdated SELECT p.root FROM previous p"
                " LEFT JOIN proposal q USING (member) WHERE q.title IS NOT p.title"
            )
            db.execute(
                "INSERT OR IGNORE INTO outdated SELECT id FROM proposed_plan new"
                " LEFT JOIN plan USING (id) WHERE new.body IS NOT plan.body"
                " AND expanded(new.body) IS NOT expanded(plan.body)"
            )
            db.execute(
                "INSERT OR IGNORE INTO outdated SELECT root FROM previous WHERE root NOT IN (SELECT id"
                " FROM proposed_plan)"
            )
            db.execute("DELETE FROM plan WHERE id IN (SELECT root FROM previous JOIN outdated ON id = root)")
        db.execute(
            f"INSERT INTO plan SELECT id, ?, doubt, body FROM proposed_plan p WHERE {changed}", (layer,)
        )

    def _let_heirs_inherit(self) -> None:
        self._db.execute(
            "INSERT INTO previous SELECT heir.member, root, expression, title, manifestation"
            " FROM previous JOIN heir ON heir.of = previous.member"
        )

    def _tell_of_headings(self) -> None:
        """Store what is known of each regrouped heading, and pass changes on to the records that cite it."""
        db = self._db
        for root, plan in db.execute("SELECT id, body FROM proposed_plan WHERE id != first").fetchall():
            db.executemany(
                "INSERT OR REPLACE INTO proposed_known VALUES (?, ?, ?)",
                known_rows(decode_heading_group(with_forms(db, plan)), root),
            )
        changed: list[int] = []
        refiled: set[int] = set()
        sql = (
            "SELECT member, known.body, new.body FROM proposed_known new CROSS JOIN known USING (member)"
            " WHERE known.body != new.body"
        )
        for heading, *bodies in db.execute(sql):
            changed.append(heading)
            if len({(each.id, each.block, each.ruled_apart) for each in map(decode_known, bodies)}) > 1:
                refiled.add(heading)
        db.execute("INSERT OR REPLACE INTO known SELECT * FROM proposed_known")
        self._members.restate_citing(changed)
        self._members.rekey({*self._members.added_under_an_alias(), *self._claims_by(refiled)})

    def _claims_by(self, creators: set[int]) -> list[int]:
        sql, records = f"SELECT cites FROM description WHERE id IN {EACH}", citing(self._db, creators)
        cited = {member for cites in column(self._db, sql, listed(records)) for member in unpack_ids(cites)}
        return column(
            self._db,
            f"SELECT id FROM member WHERE id IN {EACH} AND creator IN {EACH}",
            listed(cited),
            listed(creators),
        )

    def outdated_count(self) -> int:
        return int(scalar(self._db, "SELECT count(*) FROM outdated"))

    def plan_count(self) -> int:
        return int(scalar(self._db, "SELECT count(*) FROM plan"))
