"""Making way for a new merge or split, by narrowing or withdrawing the earlier ones that it contradicts."""

from __future__ import annotations

import sqlite3
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from frbr.curation.decisions import Action, Decision, binds_at, bound, members, stored
from frbr.curation.merging import group_of, held
from frbr.ids import spell


@dataclass(frozen=True)
class Overruled:
    before: Decision
    after: Decision | None  # None if nothing is left of it


def overruled_by(db: sqlite3.Connection, new: Sequence[Decision]) -> list[Overruled]:
    """`new` is one change: a split, a merge, or a split and then a merge of what it moves. Stores nothing."""
    found = []
    moved = next((set(members(each.left)) for each in new if each.action is Action.SPLIT), None)
    merges = [
        (each.level, moved or _group(db, each, each.left), _group(db, each, each.right))
        for each in new
        if each.action is Action.MERGE
    ]
    parting = [each for each in new if each.action is Action.SPLIT and _parts(db, each)]
    for before in stored(db, Action.MERGE, Action.SPLIT, Action.UNSURE):
        after = before
        for each in parting:
            after = _released(db, after, each)
        for level, ours, theirs in merges:
            after = _no_longer_between(after, level, ours, theirs)
        is_answered = before.action is Action.UNSURE and any(_answers(each, before) for each in new)
        if is_answered or not (after.left and after.right):
            found.append(Overruled(before, None))
        elif after != before:
            found.append(Overruled(before, after))
    return found


def _group(db: sqlite3.Connection, decision: Decision, side: Sequence[str]) -> set[int]:
    return set(group_of(db, decision.level, members(side)[0]))


def _parts(db: sqlite3.Connection, split: Decision) -> bool:
    """One that only confirms that two groups differ takes nothing out of either."""
    return not _group(db, split, split.left).isdisjoint(members(split.right))


def _released(db: sqlite3.Connection, earlier: Decision, split: Decision) -> Decision:
    """It no longer ties what the split moves to what stays."""
    leaving, tied = set(members(split.left)), set(bound(earlier))
    if not binds_at(earlier, split.level) or tied <= leaving or tied.isdisjoint(leaving):
        return earlier
    if earlier.action is Action.SPLIT:
        return replace(earlier, left=_without(earlier.left, leaving))
    left, right = (
        tuple(map(spell, held(db, members(_without(side, leaving))))) if members(side)[0] in leaving else side
        for side in (earlier.left, earlier.right)
    )
    return replace(earlier, left=left, right=right)


def _no_longer_between(earlier: Decision, level: str, ours: set[int], theirs: set[int]) -> Decision:
    if earlier.action is Action.SPLIT and earlier.level == level and ours != theirs:
        for one, other in ((ours, theirs), (theirs, ours)):
            if not one.isdisjoint(members(earlier.left)):
                earlier = replace(earlier, right=_without(earlier.right, other))
    return earlier


def _answers(new: Decision, unsure: Decision) -> bool:
    is_about_it = {*unsure.left, *unsure.right} <= {*new.left, *new.right}
    return new.action in (Action.MERGE, Action.SPLIT) and is_about_it


def _without(side: Sequence[str], gone: Collection[int]) -> tuple[str, ...]:
    return tuple(spell(member) for member in members(side) if member not in gone)
