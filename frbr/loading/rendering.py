"""Making the outdated trees again, and carrying the differences into a new snapshot."""

from __future__ import annotations

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from frbr.curation.describing import Decided
from frbr.describe.levels import Level
from frbr.describe.rules import Rules
from frbr.loading.batches import RenderedBatch, Rendering, describe_batch, needs, render_batch
from frbr.loading.head_start import Pending
from frbr.loading.snapshot_writer import SnapshotWriter, compressed_triples
from frbr.loading.workers import Workers
from frbr.store.compression import Compressor, expanded
from frbr.store.ledger import EACH, column, insert, listed, scalar
from frbr.store.members import public_records, with_forms
from frbr.store.reports import Progress
from frbr.store.rows import Layer, unpack_ids

_BATCH_RECORDS = 400
_HEADINGS_PER_RECORD = 10
Plan = tuple[int, int, bytes | None]
# Most descriptions are not kept, since making one again is quick. Those of holdings and large works are.
_LARGE_WORK = 10
_DESCRIPTION = "coalesce(body, (SELECT body FROM described WHERE described.id = description.id))"


def _render(rules: Rules, batch: Rendering, undescribed: list[Pending]) -> RenderedBatch:
    """The new triples are compressed here, where they are at hand, to wait on disk for the store."""
    again = {row.id: row.body for row in describe_batch(rules, undescribed).descriptions}
    rendered = render_batch(rules, replace(batch, descriptions=batch.descriptions | again))
    return replace(rendered, added=compressed_triples(rendered.added))


class Renderer:
    def __init__(self, db: sqlite3.Connection, base: str, decided: Decided, *, everything: bool) -> None:
        self._db, self._base, self._decided, self._everything = db, base, decided, everything
        self._sent: list[int] = []
        self._of_large_works: list[int] = []
        self._compress = {
            is_work: Compressor(db, "work tree" if is_work else "heading tree") for is_work in (True, False)
        }

    def run(self, snapshot: SnapshotWriter, workers: Workers, progress: Progress) -> None:
        db = self._db
        db.execute("CREATE TEMP TABLE former_item (id INTEGER PRIMARY KEY)")
        db.execute("CREATE TEMP TABLE new_item (id INTEGER, root INTEGER)")
        if scalar(db, "SELECT 1 FROM record WHERE parent IS NOT NULL"):
            sql = "SELECT id FROM described CROSS JOIN record USING (id) WHERE parent IS NOT NULL"
            self._keep_descriptions(column(db, sql))
        if self._everything:
            db.execute("INSERT INTO former_item SELECT id FROM item")
            db.execute("DELETE FROM tree")
            db.execute("DELETE FROM tally WHERE name NOT LIKE '% record'")
        total, done = scalar(db, f"SELECT count(*) FROM {'plan' if self._everything else 'outdated'}"), 0
        tally: Counter[str] = Counter()
        for position, batch in enumerate(workers.map(_render, self._batches(), total // 3)):
            self._store(batch)
            snapshot.apply(batch)
            tally.update(batch.tally)
            done += self._sent[position]
            progress("Writing the graph and the index", done, total)
        db.executemany(
            "INSERT INTO tally VALUES (?1, ?2) ON CONFLICT (name) DO UPDATE SET count = count + ?2",
            tally.items(),
        )
        self._settle_items()
        self._keep_descriptions(self._of_large_works)

    def _keep_descriptions(self, records: list[int]) -> None:
        sql = f"UPDATE description SET body = {_DESCRIPTION} WHERE body IS NULL AND id IN {EACH}"
        self._db.execute(sql, (listed(records),))

    def _batches(self) -> Iterator[tuple[Rendering, list[Pending]]]:
        outdated = "SELECT id, coalesce(layer, 0), body FROM outdated LEFT JOIN plan USING (id)"
        plans: list[Plan] = []
        records: set[int] = set()
        members: set[int] = set()
        weight = 0.0
        for root, layer, body in self._db.execute(
            "SELECT id, layer, body FROM plan" if self._everything else outdated
        ):
            plan = body and (with_forms(self._db, body) if layer == Layer.HEADINGS else expanded(body))
            own, named = needs(layer, plan) if plan else ([], [])
            plans.append((root, layer, plan))
            if len(own) >= _LARGE_WORK:
                self._of_large_works += own
            records.update(own)
            members.update(named)
            weight += len(own) or 1 / _HEADINGS_PER_RECORD
            if weight >= _BATCH_RECORDS:
                yield self._surround(plans, records, members)
                plans, records, members, weight = [], set(), set(), 0
        if plans:
            yield self._surround(plans, records, members)

    def _surround(
        self, plans: list[Plan], records: set[int], members: set[int]
    ) -> tuple[Rendering, list[Pending]]:
        db, descriptions = self._db, {}
        for record, cites, body in db.execute(
            f"SELECT id, cites, {_DESCRIPTION} FROM description WHERE id IN {EACH}", (listed(records),)
        ):
            if body:
                descriptions[record] = expanded(body)
            members.update(unpack_ids(cites))
        holdings = defaultdict(list)
        if scalar(db, "SELECT 1 FROM record WHERE parent IS NOT NULL"):
            for record, body in db.execute(
                "SELECT b.id, description.body FROM record b CROSS JOIN record h ON h.parent = b.number"
                " AND h.source = b.source"
                f" CROSS JOIN description ON description.id = h.id WHERE b.id IN {EACH}"
                " AND b.kind = 'bibliographic'"
                " AND b.number != '' AND b.id = (SELECT min(id) FROM record o WHERE (o.number, o.source,"
                " o.kind) = (b.number, b.source, b.kind))"
                " ORDER BY h.number, h.id",
                (listed(records),),
            ):
                holdings[record].append(expanded(body))
        headings = dict(
            db.execute(f"SELECT member, body FROM known WHERE member IN {EACH}", (listed(members),))
        )
        sql = (
            "SELECT member, root, expression, title, manifestation FROM membership"
            f" WHERE member IN {EACH} AND layer = {Layer.CLAIMS:d}"
        )
        placements = {row[0]: row[1:] for row in db.execute(sql, (listed(members - headings.keys()),))}
        roots = listed([] if self._everything else [plan[0] for plan in plans])
        previous = dict(db.execute(f"SELECT id, expanded(body) FROM tree WHERE id IN {EACH}", (roots,)))
        self._sent.append(len(plans))
        dates, amendments = self._decided.dates, self._decided.amendments
        batch = Rendering(
            self._base, plans, descriptions, dict(holdings), headings, placements, dates, previous, amendments
        )
        return batch, public_records(db, records - descriptions.keys())

    def _store(self, batch: RenderedBatch) -> None:
        db, withdrawn = self._db, (listed(batch.withdrawn),)
        db.execute(f"DELETE FROM tree WHERE id IN {EACH}", withdrawn)
        db.execute(f"INSERT INTO former_item SELECT id FROM item WHERE root IN {EACH}", withdrawn)
        insert(
            db,
            "INTO tree",
            [(root, kind, self._compress[kind == Level.WORK](body)) for root, kind, body in batch.trees],
        )
        db.executemany("INSERT INTO new_item VALUES (?, ?)", batch.items)

    def _settle_items(self) -> None:
        db = self._db
        db.execute("DELETE FROM item WHERE id IN (SELECT id FROM former_item)")
        db.execute("INSERT OR REPLACE INTO item SELECT * FROM new_item")
        db.execute("INSERT OR REPLACE INTO retired SELECT id, 0 FROM former_item")
        db.execute("DELETE FROM retired WHERE id IN (SELECT id FROM new_item)")
