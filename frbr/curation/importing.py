"""Carrying decisions from one catalog to another that has the same records."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from frbr.curation.decisions import Decision, absent_sides, members, stored
from frbr.ids import spell
from frbr.store.ledger import EACH, column, listed


def exported(db: sqlite3.Connection) -> list[Decision]:
    """Those that rest are marked, so that an import does not take them for another catalog's."""
    return [replace(each, resting=bool(absent_sides(db, each))) for each in stored(db)]


def fitted(
    db: sqlite3.Connection,
    given: Sequence[Decision],
    known_otherwise: Callable[[sqlite3.Connection, Collection[int]], Mapping[int, int]],
) -> list[Decision]:
    """With this catalog's ids, since a record's id depends on whether its system was known when it came."""
    named = {member for each in given for member in members(each.left, each.right, each.quoted)}
    for table, key in (("membership", "member"), ("record", "id")):
        named -= set(column(db, f"SELECT {key} FROM {table} WHERE {key} IN {EACH}", listed(named)))
    ours = {spell(old): spell(new) for old, new in known_otherwise(db, named).items()} if named else {}

    def here(side: Sequence[str]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(ours.get(member, member) for member in side))

    return [
        replace(each, left=here(each.left), right=here(each.right), quoted=here(each.quoted))
        for each in given
    ]
