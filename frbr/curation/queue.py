"""The cases that await an answer, limited by kind, creator or source."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import product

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
    db, answers = view.db, _Answers(view.db)
    by_creator = _claims_by(db, limits.creator) if limits.creator.strip() else None
    if limits.source and not scalar(db, "SELECT 1 FROM record WHERE source = ?", limits.source):
        raise DecisionError(f"there are no records from the source {limits.source!r}")

    def wanted(stake: Stake) -> bool:
        two = (stake.one, stake.other)
        return (
            limits.kind in ("", stake.kind)
            and about in (0, stake.one)
            and (by_creator is None or not by_creator.isdisjoint(two))
            and (not limits.source or any(_source(db, member) == limits.source for member in two))
            and answers.is_put_aside(*two) == limits.unsure
            and (stake.other != 0 or stake.one not in answers.none_of_these)
        )

    return review.cases(view, answers.is_settled, wanted)


class _Answers:
    """An answer about two works holds for every case between them, whichever records that case names."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._work = cache(partial(entity_of, db, "root"))
        self._settled: set[frozenset[int]] = set()
        self._unsure: set[frozenset[int]] = set()
        self._unplaced: set[int] = set()
        self.none_of_these: set[int] = set()  # the translations that were told from all their candidates
        for each in stored(db, Action.MERGE, Action.SPLIT, Action.UNSURE):
            one, right = members(each.left)[0], members(each.right)
            if each.action is Action.UNSURE:
                self._unsure.add(self._question(one, right[0]))
                self._unplaced.add(one)
            elif each.action is Action.MERGE:
                self._settled.add(frozenset((one, right[0])))
            elif each.level == "work":
                sql = f"SELECT DISTINCT root FROM membership WHERE member IN {EACH}"
                ours, theirs = (column(db, sql, listed(side)) for side in (members(each.left), right))
                self._settled.update(map(frozenset, product(ours, theirs)))
                self.none_of_these.update([one] if len(theirs) > 1 else [])

    def _question(self, one: int, other: int) -> frozenset[int]:
        works = frozenset((self._work(one), self._work(other)))
        return works if len(works) > 1 else frozenset((one, other))

    def is_settled(self, one: int, other: int) -> bool:
        return self._question(one, other) in self._settled

    def is_put_aside(self, one: int, other: int) -> bool:
        """Whoever cannot place a translation should not be asked about each candidate in turn."""
        if not other:
            return one in self._unplaced
        return bool(self._unsure) and self._question(one, other) in self._unsure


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
