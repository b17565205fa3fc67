"""Regrouping the neighbourhoods that a change touches, and noting which trees it affects."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator, Sequence

from frbr.grouping.neighbourhoods import neighbourhoods
from frbr.grouping.reasons import Ruling
from frbr.loading.batches import Neighbourhoods, group_batch, known_rows
from frbr.loading.descriptions import Members
from frbr.loading.minting import mint
from frbr.loading.workers import Workers
from frbr.store.compression import Compressor, expanded
from frbr.store.ledger import EACH, column, insert, listed, scalar
from frbr.store.reports import Progress
from frbr.store.rows import Layer, decode_heading_group, decode_known, unpack_ids

_BATCH = 2_000
_STAGES = {Layer.HEADINGS: "Grouping names and terms", Layer.CLAIMS: "Grouping works"}
_LEVELS = "root INTEGER, expression INTEGER, title INTEGER, manifestation INTEGER"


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
        db.execute("INSERT OR IGNORE INTO seed SELECT id, layer FROM heir CROSS JOIN member ON id = member")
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
        if not self._everything:
            for (cites,) in db.execute(
                "SELECT cites FROM restated CROSS JOIN description ON id = record"
            ).fetchall():
                db.execute(
                    f"INSERT OR IGNORE INTO outdated SELECT root FROM membership WHERE member IN {EACH}",
                    (listed(unpack_ids(cites)),),
                )

    def _every_neighbourhood(self, layer: Layer) -> list[list[int]]:
        rows = dict(self._db.execute("SELECT id, rowid FROM member WHERE layer = ?", (layer,)))
        sharing = self._db.execute(
            "SELECT group_concat(member) FROM candidate GROUP BY key HAVING count(*) > 1"
        )
        shared = ([int(each) for each in text.split(",")] for (text,) in sharing)
        return neighbourhoods(
            ([rows[m] for m in members] for members in shared if members[0] in rows), sorted(rows.values())
        )

    def _affected(self, layer: Layer) -> list[list[int]]:
        """The neighbourhoods of the seeds, as lists of the members' row numbers, in the order of arrival."""
        db = self._db
        if self._everything:
            return self._every_neighbourhood(layer)
        reached: dict[int, int] = {}
        shared: list[list[int]] = []
        tried: set[int] = set()
        frontier = set(column(db, "SELECT member FROM seed WHERE layer = ?", layer))
        while frontier:
            keys: set[int] = set()
            for member, row, packed in db.execute(
                f"SELECT id, rowid, keys FROM member WHERE id IN {EACH}", (listed(frontier),)
            ):
                reached[member] = row
                keys.update(unpack_ids(packed))
            sharing = db.execute(
                f"SELECT group_concat(member) FROM candidate WHERE key IN {EACH}"
                " GROUP BY key HAVING count(*) > 1",
                (listed(keys - tried),),
            )
            found = [[int(each) for each in text.split(",")] for (text,) in sharing]
            tried |= keys
            shared += found
            frontier = {member for members in found for member in members} - reached.keys()
        return neighbourhoods(
            ([reached[member] for member in members] for members in shared), sorted(reached.values())
        )

    def _batches(self, layer: Layer, found: list[list[int]]) -> Iterator[tuple[Layer, Neighbourhoods]]:
        batch: list[list[int]] = []
        size = 0
        for position, rows in enumerate(found, 1):
            batch.append(rows)
            size += len(rows)
            if size >= _BATCH or position == len(found):
                yield layer, self._fetch(batch)
                batch, size = [], 0

    def _fetch(self, batch: list[list[int]]) -> Neighbourhoods:
        wanted = listed(row for rows in batch for row in rows)
        rows = self._db.execute(
            f"SELECT rowid, id, creator, body FROM member WHERE rowid IN {EACH}", (wanted,)
        ).fetchall()
        bodies, members = {row[0]: expanded(row[3]) for row in rows}, {row[1] for row in rows}
        creators = dict(
            self._db.execute(
                f"SELECT member, body FROM known WHERE member IN {EACH}", (listed({row[2] for row in rows}),)
            )
        )
        rulings = tuple(
            ruling for ruling in self._rulings if not members.isdisjoint(ruling.left + ruling.right)
        )
        return Neighbourhoods([[bodies[row] for row in each] for each in batch], creators, rulings)

    def _propose(self, layer: Layer) -> None:
        found = self._affected(layer)
        total, done = sum(map(len, found)), 0
        compress = Compressor(self._db, f"plan {layer:d}")
        for grouped in self._workers.map(group_batch, self._batches(layer, found), total // 4):
            insert(
                self._db,
                "INTO proposed_plan",
                [(root, root, doubt, compress(plan)) for root, doubt, plan in grouped.plans],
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
            db.execute(
                f"INSERT OR IGNORE INTO restated SELECT record FROM citation WHERE member IN ({moved})"
            )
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
                known_rows(decode_heading_group(plan), root),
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
        db.execute(
            f"INSERT OR IGNORE INTO restated SELECT record FROM citation WHERE member IN {EACH}",
            (listed(changed),),
        )
        self._members.rekey({*self._members.added_under_an_alias(), *self._claims_by(refiled)})

    def _claims_by(self, creators: set[int]) -> list[int]:
        sql = (
            f"SELECT cites FROM description WHERE id IN (SELECT record FROM citation WHERE member IN {EACH})"
        )
        cited = {member for cites in column(self._db, sql, listed(creators)) for member in unpack_ids(cites)}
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
