"""Finding the neighbourhoods that a change touches. Members are named by their positions."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator

from frbr.grouping.neighbourhoods import neighbourhoods
from frbr.loading.batches import twins_batch
from frbr.loading.bodies import Bodies
from frbr.loading.workers import Workers
from frbr.store.ledger import EACH, column, insert, listed
from frbr.store.rows import Layer, unpack_ids

_BATCH = 2_000


def in_batches(groups: Iterable[list[int]]) -> Iterator[list[list[int]]]:
    batch: list[list[int]] = []
    size = 0
    for group in groups:
        batch.append(group)
        size += len(group)
        if size >= _BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _sharing(db: sqlite3.Connection, which: str, *parameters: object) -> Iterator[tuple[int, list[int]]]:
    """Each of those keys that several members have, with them."""
    sql = f"SELECT key, group_concat(position) FROM candidate WHERE {which} GROUP BY key HAVING count(*) > 1"
    return ((key, [*map(int, text.split(","))]) for key, text in db.execute(sql, parameters))


def find_twins(db: sqlite3.Connection, bodies: Bodies, workers: Workers, *, everything: bool) -> None:
    """Compare the records under each publication key that has gained or lost one, and note what changes."""
    which = "key < 0" if everything else "key IN (SELECT key FROM unsettled)"
    # In the order of arrival, in which they are stored.
    blocks = sorted((positions, key) for key, positions in _sharing(db, which))
    blocks = [(positions, key) for positions, key in blocks if not _are_neighbours(db, positions)]
    groups = [positions for positions, _ in blocks]
    batches = ((batch, bodies.of(batch)) for batch in in_batches(groups))
    pairs = [
        each for batch in workers.map(twins_batch, batches, sum(map(len, groups)) // 8) for each in batch
    ]
    found = {(*pair, key) for (_, key), its in zip(blocks, pairs, strict=True) for pair in its}
    found |= {(other, one, key) for one, other, key in found}
    before = set(db.execute(f"SELECT one, other, key FROM twin WHERE {which}"))
    db.executemany("DELETE FROM twin WHERE (one, other, key) = (?, ?, ?)", before - found)
    insert(db, "INTO twin", sorted(found - before))
    db.execute(
        f"INSERT OR IGNORE INTO seed SELECT position, layer FROM member WHERE position IN {EACH}",
        (listed({one for one, _, _ in before ^ found}),),
    )


def _are_neighbours(db: sqlite3.Connection, positions: list[int]) -> bool:
    """Whether all have one key that connects them anyway."""
    first, *others = column(db, f"SELECT keys FROM member WHERE position IN {EACH}", listed(positions))
    return max(set(unpack_ids(first)).intersection(*map(unpack_ids, others)), default=0) > 0


def every_neighbourhood(db: sqlite3.Connection, layer: Layer) -> list[list[int]]:
    """They and their members come in the order of arrival."""
    members = column(db, "SELECT position FROM member WHERE layer = ? ORDER BY position", layer)
    shared = [positions for _, positions in _sharing(db, "key > 0")]
    return neighbourhoods([*shared, *db.execute("SELECT one, other FROM twin")], members)


def neighbourhoods_of_seeds(db: sqlite3.Connection, layer: Layer) -> list[list[int]]:
    reached: set[int] = set()
    shared: list[list[int]] = []
    tried: set[int] = set()
    frontier = set(column(db, "SELECT position FROM seed WHERE layer = ?", layer))
    while frontier:
        rows = dict(
            db.execute(f"SELECT position, keys FROM member WHERE position IN {EACH}", (listed(frontier),))
        )
        reached.update(rows)
        keys = {key for packed in rows.values() for key in unpack_ids(packed) if key > 0} - tried
        tried |= keys
        found = [positions for _, positions in _sharing(db, f"key IN {EACH}", listed(keys))]
        found += map(list, db.execute(f"SELECT one, other FROM twin WHERE one IN {EACH}", (listed(rows),)))
        shared += found
        frontier = {member for members in found for member in members} - reached
    return neighbourhoods(shared, sorted(reached))
