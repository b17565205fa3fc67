"""Cataloguers' decisions. They name records and headings, not entities, so they outlast any regrouping."""

from __future__ import annotations

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from enum import StrEnum

import msgspec

from frbr.dates import Nature, TypedDate, parse_edtf
from frbr.errors import DecisionError
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule, Ruling, Scope
from frbr.ids import spell, unspell
from frbr.store.ledger import EACH, column, listed, scalar
from frbr.store.lookup import Named, entity_of, find, members_of
from frbr.store.rows import decode_claim
from frbr.store.view import locate

COLUMNS = {
    "work": "root",
    "agent": "root",
    "expression": "expression",
    "serial-title": "title",
    "manifestation": "manifestation",
}
_STAND_INS = 50
DATED_LEVELS = ("work", "expression", "serial-title", "manifestation")


class Action(StrEnum):
    MERGE = "merge"
    SPLIT = "split"
    DATE = "date"


@dataclass(frozen=True)
class Decision:
    """`left` and `right` are records, contained works or headings. A split moves `left` away from `right`."""

    action: Action
    level: str
    left: tuple[str, ...]
    right: tuple[str, ...] = ()
    about: str = ""  # in words, as things stood when it was made
    note: str = ""
    date: str = ""  # EDTF
    nature: str = ""
    preferred: bool = False
    terminus_ante_quem: bool = False
    made: str = ""
    number: int = 0
    entity: str = ""  # of a date, for when none of its records is left


def members(*sides: Iterable[str]) -> tuple[int, ...]:
    return tuple(unspell(text) or 0 for side in sides for text in side)


def stored(db: sqlite3.Connection) -> list[Decision]:
    rows = db.execute("SELECT number, body FROM decision ORDER BY number")
    return [replace(msgspec.json.decode(body, type=Decision), number=number) for number, body in rows]


def rulings(db: sqlite3.Connection) -> list[Ruling]:
    return [_ruling(each) for each in stored(db) if each.action is not Action.DATE]


def _ruling(decision: Decision) -> Ruling:
    left, right = members(decision.left), members(decision.right)
    return Ruling(
        decision.number, Scope(decision.level), decision.action is Action.MERGE, left, right, decision.note
    )


def decided_dates(db: sqlite3.Connection) -> dict[int, list[TypedDate]]:
    """By entity: the one that now has the first of the decision's records. The latest choice stands."""
    found: dict[int, list[TypedDate]] = defaultdict(list)
    for each in stored(db):
        if each.action is Action.DATE:
            entities = ((member, entity_of(db, COLUMNS[each.level], member)) for member in members(each.left))
            record, entity = next((pair for pair in entities if pair[1]), None) or (
                0,
                _dated_entity(db, each),
            )
            if each.preferred:
                found[entity] = [msgspec.structs.replace(date, chosen=False) for date in found[entity]]
            date = TypedDate(
                parse_edtf(each.date),
                Nature(each.nature),
                "",
                "",
                spell(record),
                each.terminus_ante_quem,
                each.note,
                each.preferred,
            )
            found[entity].append(date)
    found.pop(0, None)
    return dict(found)


def _dated_entity(db: sqlite3.Connection, decision: Decision) -> int:
    return locate(db, unspell(decision.entity) or 0).id


def concerned(db: sqlite3.Connection, decision: Decision) -> set[int]:
    """The members whose trees making or undoing the decision can change."""
    now = members_of(db, COLUMNS[decision.level], _dated_entity(db, decision))
    return {*members(decision.left, decision.right), *now[:1]}


def pass_to_heirs(db: sqlite3.Connection) -> set[int]:
    """A decision about a heading holds for its corrected form. Returns the members concerned."""
    heirs = {spell(old): spell(heir) for heir, old in db.execute("SELECT member, of FROM heir")}
    changed: set[int] = set()
    for each in stored(db) if heirs else ():
        left, right = (
            tuple(dict.fromkeys(heirs.get(member, member) for member in side))
            for side in (each.left, each.right)
        )
        if (left, right) != (each.left, each.right) and set(left).isdisjoint(right):
            body = msgspec.json.encode(replace(each, left=left, right=right, number=0)).decode()
            db.execute("UPDATE decision SET body = ? WHERE number = ?", (body, each.number))
            changed.update(members(left, right))
    return changed


def level_meant(named: Sequence[Named], level: str | None, allowed: Sequence[str]) -> str:
    segments = {each.segment for each in named}
    level = level or (next(iter(segments)) if len(segments) == 1 and segments <= set(allowed) else "work")
    if level not in allowed:
        raise DecisionError(f"the level must be one of {', '.join(allowed)}, not {level!r}")
    if any((segment == "agent") != (level == "agent") for segment in segments):
        raise DecisionError("agents are named by their IRIs, and cannot be mixed with works or records")
    if "work" in segments and level != "work":
        raise DecisionError(
            f"a work does not name one {level}; give the IRI of the {level}, or the 001 of one of its records"
        )
    return level


def _in_words(db: sqlite3.Connection, member: int) -> str:
    label, number = db.execute(
        "SELECT label, (SELECT number FROM record WHERE id = ?1) FROM member WHERE id = ?1", (member,)
    ).fetchone()
    if label:
        return str(label.partition(":")[2].strip())
    title = decode_claim(scalar(db, "SELECT body FROM member WHERE id = ?", member)).title_proper.text
    return f"{title} [{number}]"


def new_decision(
    db: sqlite3.Connection, action: Action, level: str, left: Sequence[int], right: Sequence[int], note: str
) -> Decision:
    about = " / ".join(_in_words(db, side[0]) for side in (left, right) if side)
    made = datetime.now(UTC).isoformat(timespec="seconds")
    note = " ".join(note.encode(errors="replace").decode().split())
    return Decision(action, level, tuple(map(spell, left)), tuple(map(spell, right)), about, note, made=made)


def merge(db: sqlite3.Connection, one: str, other: str, level: str | None, note: str) -> Decision:
    named = [find(db, one), find(db, other)]
    level = level_meant(named, level, list(Scope))
    if named[0].members == named[1].members:
        raise DecisionError(f"{one} and {other} are the same")
    if level == "expression" and len({entity_of(db, "root", each.members[0]) for each in named}) > 1:
        raise DecisionError(f"{one} and {other} are expressions of different works; merge the works first")
    _check_not_split(db, level, [each.members[0] for each in named])
    # Only each side's first is bound, so that a later split can move the others. They stand in if it goes.
    firsts = [each.members[0] for each in named]
    left, right = (
        list(dict.fromkeys([first, *members_of(db, COLUMNS[level], entity_of(db, COLUMNS[level], first))]))[
            :_STAND_INS
        ]
        for first in firsts
    )
    return new_decision(db, Action.MERGE, level, left, right, note)


def _check_not_split(db: sqlite3.Connection, level: str, merging: Sequence[int]) -> None:
    ours, theirs = (entity_of(db, COLUMNS[level], member) for member in merging)
    for each in stored(db):
        if each.action is Action.SPLIT and each.level == level and ours != theirs:
            left, right = (
                {entity_of(db, COLUMNS[level], m) for m in members(side)} for side in (each.left, each.right)
            )
            if (ours in left and theirs in right) or (ours in right and theirs in left):
                raise _contradiction(Action.MERGE, [each.number])


def _contradiction(action: Action, numbers: Iterable[int]) -> DecisionError:
    cited = " and ".join(map(str, sorted(numbers)))
    return DecisionError(f"this {action} contradicts decision {cited}; `frbr undo` takes a decision back")


def split(db: sqlite3.Connection, one: str, other: str | None, level: str | None, note: str) -> Decision:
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
        rest = [
            each
            for each in members_of(db, COLUMNS[level], entity_of(db, COLUMNS[level], left[0]))
            if each not in left
        ]
        if not rest:
            hint = "; name one form of its name, as in `frbr split 'Smith, John'`" if level == "agent" else ""
            raise DecisionError(f"{one} is the whole {level}, so there is nothing to split it from{hint}")
    else:
        rest = list(find(db, other).members)
        left = left if set(left).isdisjoint(rest) else moving.members
    if not (rest := [each for each in rest if each not in left]):
        raise DecisionError(f"{one} includes {other}, so they cannot be split")
    return new_decision(db, Action.SPLIT, level, left, rest if other is None else rest[:1], note)


def _heading_form(db: sqlite3.Connection, text: str) -> Named | None:
    """One form of an agent's name, as the records give it."""
    if "," not in text and " " not in text:
        return None
    found = column(
        db,
        "SELECT id FROM member WHERE layer = 0 AND label IN (?1, rtrim(?1, '.')) ORDER BY id",
        f"agent:{text.strip()}",
    )
    return Named("agent", found[0], tuple(found)) if found else None


def _with_duplicates(db: sqlite3.Connection, moving: Sequence[int]) -> tuple[int, ...]:
    sql = (
        "SELECT member FROM membership WHERE manifestation != 0"
        f" AND manifestation IN (SELECT manifestation FROM membership WHERE member IN {EACH})"
    )
    return tuple(dict.fromkeys([*moving, *column(db, sql, listed(moving))]))


def add(db: sqlite3.Connection, decision: Decision) -> Decision:
    """Store the decision, unless it is malformed or contradicts another. One already made is not repeated."""
    decision = replace(decision, number=0)
    _check_form(db, decision)
    others = stored(db)
    for other in others:
        if _substance(other) == _substance(decision):
            return other
    if decision.action is not Action.DATE:
        _check_consistent([each for each in others if each.action is not Action.DATE], decision)
    body = msgspec.json.encode(decision).decode()
    return replace(
        decision, number=db.execute("INSERT INTO decision (body) VALUES (?)", (body,)).lastrowid or 0
    )


def _substance(decision: Decision) -> Decision:
    return replace(
        decision, left=decision.left[:1], right=decision.right[:1], number=0, made="", about="", entity=""
    )


def _check_form(db: sqlite3.Connection, decision: Decision) -> None:
    is_date = decision.action is Action.DATE
    if decision.level not in (DATED_LEVELS if is_date else list(Scope)):
        raise DecisionError(f"a {decision.action} cannot have the level {decision.level!r}")
    if is_date and parse_edtf(decision.date) is None:
        raise DecisionError(
            f"{decision.date!r} is not an EDTF date, such as 1855, 1848-10/1849-08, 1603~ or 18XX"
        )
    if is_date and decision.nature not in list(Nature):
        raise DecisionError(f"{decision.nature!r} is not a nature of date")
    for side in (decision.left,) if is_date else (decision.left, decision.right):
        sql = f"SELECT 1 FROM membership WHERE member IN {EACH} AND layer = ?"
        if not scalar(db, sql, listed(members(side)), decision.level != "agent") and not _dated_entity(
            db, decision
        ):
            raise DecisionError(
                f"the {decision.action} of {decision.about or 'this decision'} names nothing that is in"
                " this catalog"
            )


def _check_consistent(others: Sequence[Decision], new: Decision) -> None:
    decisions = [*others, new]
    for level in Scope:
        own = [
            each
            for each in decisions
            if each.level == level
            or (level is Scope.WORK and each.level == "expression" and each.action is Action.MERGE)
        ]
        together = Partition(members(*(each.left + each.right for each in own)))
        for each in own:
            bound = (
                members(each.left[:1], each.right[:1]) if each.action is Action.MERGE else members(each.left)
            )
            together.join_all(bound, Rule.DECISION, str(each.number))
        for each in own:
            roots = [{together.root(member) for member in members(side)} for side in (each.left, each.right)]
            if each.action is Action.SPLIT and (clash := roots[0] & roots[1]):
                numbers = {join.because for join in together.joins if together.root(join.one) in clash} | {
                    str(each.number)
                }
                raise _contradiction(new.action, set(map(int, numbers)) - {new.number})


def undo(db: sqlite3.Connection, number: int) -> Decision:
    found = next((each for each in stored(db) if each.number == number), None)
    if found is None:
        raise DecisionError(f"there is no decision {number}; `frbr decisions` lists them")
    db.execute("DELETE FROM decision WHERE number = ?", (number,))
    return found
