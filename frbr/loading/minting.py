"""Identifiers are minted once. After regrouping, each goes to the entity with most of its members."""

from __future__ import annotations

import sqlite3

from frbr.ids import digest
from frbr.store.ledger import column, scalar

LEVELS = ("root", "expression", "title", "manifestation")
# A record outweighs any number of references to its work.
_WEIGHT = (
    "CASE WHEN previous.manifestation != 0 THEN 1000000 WHEN previous.expression != 0 THEN 1000 ELSE 1 END"
)


def mint(db: sqlite3.Connection) -> None:
    """Rewrite the tables `proposal` and `proposed_plan` with lasting identifiers, and retire the rest.

    The table `previous` has the former memberships. Those of proposed members are still in `membership`.
    """
    db.execute("CREATE TEMP TABLE renamed (fresh INTEGER PRIMARY KEY, final INTEGER NOT NULL)")
    if scalar(
        db, "SELECT EXISTS (SELECT 1 FROM previous) OR EXISTS (SELECT 1 FROM retired)"
    ) or _has_outsiders(db):
        for level in LEVELS:
            _mint_level(db, level)
    db.execute("DROP TABLE renamed")


def _has_outsiders(db: sqlite3.Connection) -> bool:
    return bool(scalar(db, "SELECT EXISTS (SELECT 1 FROM membership WHERE layer = 1)"))


def _mint_level(db: sqlite3.Connection, level: str) -> None:
    returning = _returning(db, level)
    final: dict[int, int] = {}
    kept: set[int] = set()
    successors: dict[int, int] = {}
    overlaps = db.execute(
        f"SELECT proposal.{level}, previous.{level} FROM previous CROSS JOIN proposal USING (member)"
        f" WHERE proposal.{level} != 0 AND previous.{level} != 0"
        f" GROUP BY 1, 2 ORDER BY sum({_WEIGHT}) DESC, proposal.{level} != previous.{level}, 2, 1"
    )
    # A group that has an old address to go back to leaves the present one to the others.
    for fresh, old in sorted(overlaps, key=lambda pair: pair[0] in returning):
        if fresh not in final and old not in kept:
            final[fresh] = old
            kept.add(old)
        elif old not in kept:
            successors.setdefault(old, fresh)
    for fresh in column(db, f"SELECT DISTINCT {level} FROM proposal WHERE {level} != 0"):
        if fresh not in final:
            final[fresh] = _unused(db, level, returning.get(fresh, fresh), kept)
            kept.add(final[fresh])
    _rename(db, level, final)
    for old in column(db, f"SELECT DISTINCT {level} FROM previous WHERE {level} != 0"):
        if old not in kept:
            instead = _instead_of_title(db, old) if level == "title" and old not in successors else 0
            successor = final[successors[old]] if old in successors else instead
            db.execute("INSERT OR REPLACE INTO retired VALUES (?, ?)", (old, successor))
    revived = f"SELECT id FROM retired WHERE id IN (SELECT {level} FROM proposal)"
    if scalar(db, revived):
        # Or a member that later leaves it could claim its address, should it be retired once more.
        proposed = "member IN (SELECT member FROM proposal)"
        db.execute(f"DELETE FROM former_membership WHERE {proposed} AND id IN ({revived})")
        db.execute(f"DELETE FROM retired WHERE id IN ({revived})")
    _lead_on(db, level)
    db.execute(
        f"INSERT OR IGNORE INTO former_membership SELECT member, ?, {level} FROM previous"
        f" WHERE EXISTS (SELECT 1 FROM retired WHERE id = {level})",
        (level,),
    )


def _lead_on(db: sqlite3.Connection, level: str) -> None:
    """A deleted address leads to the entity that one of its members has come back into."""
    rows = db.execute(
        f"SELECT min({level}), id FROM proposal CROSS JOIN former_membership USING (member)"
        f" CROSS JOIN retired USING (id) WHERE level = ? AND {level} != 0 AND successor = 0 GROUP BY id",
        (level,),
    )
    db.executemany("UPDATE retired SET successor = ? WHERE id = ?", rows.fetchall())


def _returning(db: sqlite3.Connection, level: str) -> dict[int, int]:
    """The groups that are mostly the members of a retired entity, as when a merge is undone."""
    rows = db.execute(
        f"SELECT {level}, id, count(*) FROM proposal CROSS JOIN former_membership USING (member)"
        f" CROSS JOIN retired USING (id) WHERE level = ? AND {level} != 0 GROUP BY 1, 2 ORDER BY 3, 2",
        (level,),
    ).fetchall()
    sizes = dict(db.execute(f"SELECT {level}, count(*) FROM proposal GROUP BY 1")) if rows else {}
    return {fresh: retired for fresh, retired, count in rows if 2 * count > sizes[fresh]}


def _rename(db: sqlite3.Connection, level: str, final: dict[int, int]) -> None:
    db.execute("DELETE FROM renamed")
    db.executemany(
        "INSERT INTO renamed VALUES (?, ?)", [pair for pair in final.items() if pair[0] != pair[1]]
    )
    for table, name in [("proposal", level), *([("proposed_plan", "id")] if level == "root" else [])]:
        db.execute(
            f"UPDATE {table} SET {name} = (SELECT final FROM renamed WHERE fresh = {name})"
            f" WHERE {name} IN (SELECT fresh FROM renamed)"
        )


def _unused(db: sqlite3.Connection, level: str, fresh: int, kept: set[int]) -> int:
    """A first identifier is taken if the member that it derives from has left an entity that lives on."""
    nonzero = "" if level == "root" else f" AND {level} != 0"  # so that the partial index is used
    sql = (
        f"SELECT 1 FROM membership WHERE {level} = ?{nonzero} AND member NOT IN (SELECT member FROM proposal)"
    )
    while fresh in kept or scalar(db, sql, fresh):
        fresh = digest("again", str(fresh))
    return fresh


def _instead_of_title(db: sqlite3.Connection, title: int) -> int:
    """A title level that is no longer needed leads to its expression."""
    sql = (
        "SELECT proposal.expression FROM previous CROSS JOIN proposal USING (member)"
        " WHERE previous.title = ? AND previous.title != 0"
    )
    return int(scalar(db, sql, title) or 0)
