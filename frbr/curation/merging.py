"""The decisions that regroup: merging, splitting and moving."""

from __future__ import annotations

import sqlite3
from collections.abc import Collection, Iterable, Sequence

from frbr.curation.decisions import (
    COLUMNS,
    Action,
    Decision,
    contradiction,
    level_meant,
    members,
    new_decision,
    stored,
)
from frbr.errors import DecisionError
from frbr.grouping.reasons import Scope
from frbr.store.ledger import EACH, column, listed
from frbr.store.lookup import Named, entity_of, find, find_records, members_of

STAND_INS = 50


def group_of(db: sqlite3.Connection, level: str, member: int) -> tuple[int, ...]:
    """All that are one work, expression or agent with this member."""
    return members_of(db, COLUMNS[level], entity_of(db, COLUMNS[level], member))


def held(db: sqlite3.Connection, among: Iterable[int]) -> list[int]:
    """Without the references and authority records, which the rules can place by themselves."""
    among = list(among)
    sql = f"SELECT member FROM membership WHERE member IN {EACH} AND (expression != 0 OR layer = 0)"
    found = set(column(db, sql, listed(among)))
    return [member for member in among if member in found]


def merge(db: sqlite3.Connection, one: str, other: str, level: str | None) -> Decision:
    named = [find(db, one), find(db, other)]
    level = level_meant(named, level, list(Scope))
    if named[0].members == named[1].members:
        raise DecisionError(f"{one} and {other} are the same")
    if level == "expression" and len({entity_of(db, "root", each.members[0]) for each in named}) > 1:
        raise DecisionError(f"{one} and {other} are expressions of different works; merge the works first")
    return merge_members(db, level, named[0].members[0], named[1].members[0])


def merge_members(db: sqlite3.Connection, level: str, one: int, other: int) -> Decision:
    """Only the two are bound, so that a later split can move the others. Those stand in if one goes."""
    ours, theirs = (group_of(db, level, member) for member in (one, other))
    if other in ours:  # a confirmation, in which nothing shows who could stand in for whom
        ours = theirs = ()
    return _merge(db, level, [one, *ours], [other, *theirs])


def _merge(db: sqlite3.Connection, level: str, *sides: Sequence[int]) -> Decision:
    left, right = (list(dict.fromkeys(side))[:STAND_INS] for side in sides)
    return new_decision(db, Action.MERGE, level, left, right)


def check_not_split(db: sqlite3.Connection, merging: Decision) -> None:
    """Whichever records name the two sides."""
    ours, theirs = (set(group_of(db, merging.level, members(s)[0])) for s in (merging.left, merging.right))
    for each in stored(db, Action.SPLIT) if ours != theirs else ():
        left, right = members(each.left), members(each.right)
        if each.level == merging.level and any(
            not a.isdisjoint(left) and not b.isdisjoint(right) for a, b in ((ours, theirs), (theirs, ours))
        ):
            raise contradiction(Action.MERGE, [each.number])


def split(db: sqlite3.Connection, one: str, other: str | None, level: str | None) -> Decision:
    if other is None and (heading := _heading_form(db, one)):
        moving, level = heading, "agent"
    else:
        moving = find(db, one)
        named = [moving] if other is None else [moving, find(db, other)]
        # Alone, an expression is split from its work.
        level = level_meant(
            named, level or ("work" if other is None and moving.segment != "agent" else None), list(Scope)
        )
    left = _with_duplicates(db, moving.members)
    if other is None:
        rest = [each for each in group_of(db, level, left[0]) if each not in left]
        if not rest:
            hint = "; name one form of its name, as in `frbr split 'Smith, John'`" if level == "agent" else ""
            raise DecisionError(f"{one} is the whole {level}, so there is nothing to split it from{hint}")
    else:
        rest = list(find(db, other).members)
        left = left if set(left).isdisjoint(rest) else moving.members
    if not (rest := [each for each in rest if each not in left]):
        raise DecisionError(f"{one} includes {other}, so they cannot be split")
    return new_decision(db, Action.SPLIT, level, left, rest if other is None else rest[:1])


def _heading_form(db: sqlite3.Connection, text: str) -> Named | None:
    """One form of an agent's name, as the records give it."""
    if "://" in text or ("," not in text and " " not in text):
        return None
    found = column(
        db,
        "SELECT id FROM member WHERE layer = 0 AND label IN (?1, rtrim(?1, '.')) ORDER BY id",
        f"agent:{text.strip()}",
    )
    if not found and "," in text and not find_records(db, text):
        raise DecisionError(
            f"no record gives a name as {text}; write it as the agent's page has it, with its dates"
        )
    return Named("agent", found[0], tuple(found)) if found else None


def _with_duplicates(db: sqlite3.Connection, moving: Sequence[int]) -> tuple[int, ...]:
    sql = (
        "SELECT member FROM membership WHERE manifestation != 0"
        f" AND manifestation IN (SELECT manifestation FROM membership WHERE member IN {EACH})"
    )
    return tuple(dict.fromkeys([*moving, *column(db, sql, listed(moving))]))


def move(db: sqlite3.Connection, editions: Sequence[str], to: str | None) -> list[Decision]:
    moving = [member for text in editions for member in find(db, text).members]
    level = level_meant([find(db, to)], None, ("work", "expression")) if to else "work"
    return move_members(db, level, _with_duplicates(db, moving), find(db, to).members[0] if to else 0)


def move_members(db: sqlite3.Connection, level: str, moving: Sequence[int], to: int) -> list[Decision]:
    """Out of their group together, and into that of `to` unless it is 0."""
    if not moving:
        raise DecisionError("name at least one edition to move")
    group, leaving = group_of(db, level, moving[0]), set(moving)
    if level == "expression":  # these may be gathered from several
        if len({entity_of(db, "root", member) for member in (*moving, to or moving[0])}) > 1:
            raise DecisionError("that is an expression of another work; move them to that work first")
        entities = {entity_of(db, "expression", member) for member in moving}
        group = tuple(member for each in sorted(entities) for member in members_of(db, "expression", each))
    if not leaving <= set(group) or (level != "agent" and not entity_of(db, "expression", moving[0])):
        raise DecisionError(f"what is moved together must be editions of one {level}")
    if to in group:
        raise DecisionError(f"they are in that {level} already")
    target = group_of(db, level, to) if to else ()
    rest = held(db, (member for member in group if member not in leaving))
    if not rest and not to:
        raise DecisionError(f"that is the whole {level}, so there is nothing to move it out of")
    found = []
    if rest:
        rest += _kept_from(db, level, leaving, {*group, *target})
        found.append(new_decision(db, Action.SPLIT, level, moving, rest))
    if to and not rest and level == "expression":
        firsts = {entity_of(db, "expression", member): member for member in moving}
        return [merge_members(db, level, member, to) for member in firsts.values()]
    return [*found, _merge(db, level, moving, [to, *target])] if to else found


def _kept_from(db: sqlite3.Connection, level: str, leaving: set[int], besides: Collection[int]) -> list[int]:
    """What was moved out of a third group stays out of it when it moves on."""
    earlier = [
        each
        for each in stored(db, Action.SPLIT)
        if each.level == level and not leaving.isdisjoint(members(each.left))
    ]
    return sorted({member for each in earlier for member in members(each.right) if member not in besides})


def unsure(db: sqlite3.Connection, one: str, other: str) -> Decision:
    named = [find(db, one), find(db, other)]
    if named[0].members == named[1].members:
        raise DecisionError(f"{one} and {other} are the same")
    level = level_meant(named, None, list(Scope))
    return new_decision(db, Action.UNSURE, level, named[0].members[:1], named[1].members[:1])
