"""The cases that await an answer, limited by kind, creator or source."""

from __future__ import annotations

import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from frbr.curation import review
from frbr.curation.decisions import Action, members, stored
from frbr.curation.review import Case
from frbr.errors import DecisionError
from frbr.grouping.plan import CaseKind, Stake
from frbr.ids import spell
from frbr.store.ledger import EACH, column, listed, scalar
from frbr.store.lookup import entity_of, find
from frbr.store.view import View
from frbr.text import fold


@dataclass(frozen=True)
class Limits:
    kind: str = ""
    creator: str = ""  # words of a name, or an agent's IRI
    source: str = ""
    unsure: bool = False  # the cases that were put aside, in place of the others

    def __post_init__(self) -> None:
        if self.kind not in ("", *CaseKind):
            raise DecisionError(f"{self.kind!r} is not a kind of case; there are {', '.join(CaseKind)}")


def case_key(one: int, other: int) -> str:
    return "-".join(map(spell, sorted((one, other))))


def open_cases(view: View, limits: Limits, about: int = 0) -> Iterator[Case]:
    """The most harmful first. With `about`, only those that begin from this member."""
    db = view.db
    is_settled, unplaceable = _settled(db)
    unsure = {
        case_key(members(each.left)[0], members(each.right)[0]): each for each in stored(db, Action.UNSURE)
    }
    put_aside = {member for each in unsure.values() for member in members(each.left, each.right)}
    unplaceable |= put_aside
    by_creator = _claims_by(db, limits.creator) if limits.creator.strip() else None
    if limits.source and not scalar(db, "SELECT 1 FROM record WHERE source = ?", limits.source):
        raise DecisionError(f"there are no records from the source {limits.source!r}")

    def wanted(stake: Stake) -> bool:
        two = (stake.one, stake.other)
        return (
            limits.kind in ("", stake.kind)
            and about in (0, stake.one)
            and (stake.one in put_aside or not limits.unsure)
            # Whoever cannot place a translation should not be asked about each candidate in turn.
            and (limits.unsure or stake.other != 0 or stake.one not in unplaceable)
            and (by_creator is None or not by_creator.isdisjoint(two))
            and (not limits.source or any(_source(db, member) == limits.source for member in two))
        )

    def answered(one: int, other: int) -> bool:
        return (case_key(one, other) in unsure) != limits.unsure or is_settled(one, other)

    return review.cases(view, answered, wanted)


def _settled(db: sqlite3.Connection) -> tuple[Callable[[int, int], bool], set[int]]:
    """A split answers every case between its two works, whichever records that case names.

    Also returns the members that one decision has told from several works: “none of these”.
    """
    merged = {frozenset(members(each.left[:1], each.right[:1])) for each in stored(db, Action.MERGE)}
    splits = [each for each in stored(db, Action.SPLIT) if each.level == "work"]
    sql = f"SELECT member, root FROM membership WHERE member IN {EACH}"
    work_of = dict(db.execute(sql, (listed({m for each in splits for m in members(each.left, each.right)}),)))
    apart: dict[int | None, set[int | None]] = defaultdict(set)
    for each in splits:
        for work in {work_of.get(member) for member in members(each.left)}:
            apart[work].update(map(work_of.get, members(each.right)))

    @cache
    def root(member: int) -> int:
        return entity_of(db, "root", member)

    def is_settled(one: int, other: int) -> bool:
        ours, theirs = root(one), root(other)
        return frozenset((one, other)) in merged or theirs in apart[ours] or ours in apart[theirs]

    several = [each for each in splits if len({work_of.get(m) for m in members(each.right)} - {None}) > 1]
    return is_settled, {member for each in several for member in members(each.left)}


def _source(db: sqlite3.Connection, member: int) -> str | None:
    sql = "SELECT source FROM record WHERE id = (SELECT record FROM member WHERE id = ?)"
    found: str | None = scalar(db, sql, member)
    return found


def _claims_by(db: sqlite3.Connection, creator: str) -> set[int]:
    """Under any form of the name of any agent that has these words in one."""
    if "agent/" in creator:
        named = list(find(db, creator).members)
    else:
        words = set(fold(creator).split())
        rows = db.execute("SELECT id, substr(label, 7) FROM member WHERE layer = 0 AND label LIKE 'agent:%'")
        named = [heading for heading, name in rows if words <= set(fold(name).split())]
    if not named:
        raise DecisionError(f"no creator's name has the words {creator!r}")
    forms = (
        f"SELECT member FROM membership WHERE root IN (SELECT root FROM membership WHERE member IN {EACH})"
    )
    headings = listed(column(db, forms, listed(named)))
    return set(column(db, f"SELECT id FROM member WHERE creator IN {EACH}", headings))
