"""Cataloguers' decisions. They name records and headings, not entities, so they outlast any regrouping."""

from __future__ import annotations

import re
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from enum import StrEnum

import msgspec

from frbr.dates import Nature, parse_edtf
from frbr.errors import DecisionError
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule, Ruling, Scope
from frbr.ids import spell, unspell
from frbr.store.ledger import EACH, listed, scalar
from frbr.store.lookup import Named, members_of
from frbr.store.members import stored_claims
from frbr.store.view import locate

COLUMNS = {
    "work": "root",
    "agent": "root",
    "expression": "expression",
    "serial-title": "title",
    "manifestation": "manifestation",
}
DATED_LEVELS = ("work", "expression", "serial-title", "manifestation")
_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


class Action(StrEnum):
    MERGE = "merge"
    SPLIT = "split"
    DATE = "date"
    TITLE = "title"
    SUMMARY = "summary"
    RELATE = "relate"
    UNSURE = "unsure"  # changes nothing, but the case leaves the review queue


GROUPING = frozenset({Action.MERGE, Action.SPLIT})
_OF_ONE_ENTITY = frozenset({Action.DATE, Action.TITLE, Action.SUMMARY})
_LEVELS: dict[Action, Sequence[str]] = {
    Action.DATE: DATED_LEVELS,
    **dict.fromkeys((Action.TITLE, Action.SUMMARY, Action.RELATE), ("work",)),
    **dict.fromkeys((Action.MERGE, Action.SPLIT, Action.UNSURE), tuple(Scope)),
}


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
    entity: str = ""  # that is described, for when none of its records is left
    public: bool = False  # readers may see the note
    by: str = ""  # never public
    text: str = ""  # a title or summary; of a relationship, the other work's identifier
    relationship: str = ""  # a term of relations.toml, from `left` to `right`
    quoted: tuple[str, ...] = ()  # the records from which a summary was chosen
    resting: bool = field(default=False, compare=False)  # when it was listed, its records were absent

    @property
    def public_note(self) -> str:
        return self.note if self.public else ""

    def __str__(self) -> str:
        detail = self.relationship or (self.text and f"“{self.text[:80]}{'…' * (len(self.text) > 80)}”")
        if self.date:
            detail = f"{self.date}, {self.nature}{', preferred' if self.preferred else ''}"
        return f"{self.action} ({self.level}) {detail}{': ' if detail else ''}{self.about}"


_decode = msgspec.json.Decoder(Decision).decode


@dataclass(frozen=True)
class Signature:
    """Who decides, why and when."""

    by: str = ""
    note: str = ""
    public: bool = False
    made: str = ""

    def on(self, decision: Decision) -> Decision:
        by, note = one_line(self.by), one_line(self.note)
        return replace(decision, by=by, note=note, public=self.public, made=self.made or now())


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def one_line(text: str) -> str:
    """Without what XML or a terminal cannot carry."""
    return " ".join(_UNWRITABLE.sub(" ", text.encode(errors="replace").decode()).split())


def members(*sides: Iterable[str]) -> tuple[int, ...]:
    return tuple(unspell(text) or 0 for side in sides for text in side)


def stored(db: sqlite3.Connection, *actions: Action) -> list[Decision]:
    """Those with these actions, or all."""
    sql = "SELECT number, body FROM decision"
    if actions:
        sql += f" WHERE json_extract(body, '$.action') IN ({', '.join('?' * len(actions))})"
    rows = db.execute(f"{sql} ORDER BY number", actions)
    return [replace(_decode(body), number=number) for number, body in rows]


def put(db: sqlite3.Connection, decision: Decision) -> Decision:
    """Under its own number, or under the next if it has none."""
    body = msgspec.json.encode(replace(decision, number=0, resting=False)).decode()
    row = db.execute("INSERT OR REPLACE INTO decision VALUES (?, ?)", (decision.number or None, body))
    return replace(decision, number=row.lastrowid or 0)


def withdraw(db: sqlite3.Connection, decision: Decision) -> None:
    db.execute("DELETE FROM decision WHERE number = ?", (decision.number,))


def rulings(db: sqlite3.Connection) -> list[Ruling]:
    return [_ruling(each) for each in stored(db, *GROUPING)]


def _ruling(decision: Decision) -> Ruling:
    left, right, is_merge = members(decision.left), members(decision.right), decision.action is Action.MERGE
    return Ruling(decision.number, Scope(decision.level), is_merge, left, right, decision.public_note)


def with_notes(db: sqlite3.Connection, lines: Iterable[str]) -> list[str]:
    """For staff. A reason that cites a decision has its note only if that is public."""
    notes = {f"(decision {each.number})": each.note for each in stored(db, *GROUPING) if each.note}

    def noted(cited: re.Match[str]) -> str:
        return f"{cited[0][:-1]}: {notes[cited[0]]})" if cited[0] in notes else cited[0]

    return [re.sub(r"\(decision \d+\)", noted, line) for line in lines]


def holder(db: sqlite3.Connection, level: str, side: Sequence[str]) -> tuple[int, int]:
    """The entity that now has most of these members, and the first of them that it has; or zeros."""
    column = COLUMNS[level]
    sql = f"SELECT member, {column} FROM membership WHERE member IN {EACH} AND {column} != 0"
    placed = dict(db.execute(sql, (listed(members(side)),)))
    present = [member for member in members(side) if member in placed]
    counts = Counter(placed.values())
    first = max(present, key=lambda member: counts[placed[member]], default=0)
    return placed.get(first, 0), first


def described_entity(db: sqlite3.Connection, decision: Decision) -> int:
    return holder(db, decision.level, decision.left)[0] or _former_entity(db, decision)


def _former_entity(db: sqlite3.Connection, decision: Decision) -> int:
    return locate(db, unspell(decision.entity) or 0).id


def concerned(db: sqlite3.Connection, decision: Decision) -> set[int]:
    """The members whose trees making or undoing the decision can change."""
    if decision.action is Action.UNSURE:
        return set()
    now = members_of(db, COLUMNS[decision.level], _former_entity(db, decision))
    found = {*members(decision.left, decision.right), *now[:1]}
    if decision.action is Action.TITLE:  # a decided relationship names its target by that title
        work = described_entity(db, decision)
        for each in stored(db, Action.RELATE):
            if holder(db, "work", each.right)[0] == work:
                found |= concerned(db, each)
    return found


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
            put(db, replace(each, left=left, right=right))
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
    return f"{stored_claims(db, [member])[0].title_proper.text} [{number}]"


def new_decision(
    db: sqlite3.Connection, action: Action, level: str, left: Sequence[int], right: Sequence[int] = ()
) -> Decision:
    about = " / ".join(_in_words(db, side[0]) for side in (left, right) if side)
    return Decision(action, level, tuple(map(spell, left)), tuple(map(spell, right)), about)


def add(db: sqlite3.Connection, given: Iterable[Decision], *, imported: bool = False) -> list[Decision]:
    """Store them, unless one is malformed or contradicts another. One already made is not repeated."""
    others, added = stored(db), []
    # A choice that a later one has replaced can be made again. In an import, both are repeated.
    repeatable: dict[Decision, list[Decision]] = {}
    for each in others if imported else _not_replaced(others):
        repeatable.setdefault(_substance(each), []).append(each)
    for decision in given:
        decision = replace(decision, number=0)
        _check_form(db, decision)
        if same := repeatable.get(_substance(decision)):
            made = same.pop(0)
            added.append(made if imported else put(db, replace(made, public=decision.public)))
            continue
        if decision.action in GROUPING:
            check_consistent(others, decision)
        added.append(put(db, decision))
        others.append(added[-1])
    return added


def _not_replaced(decisions: Sequence[Decision]) -> Iterator[Decision]:
    chosen: set[tuple[Action, str, str]] = set()
    for each in reversed(decisions):
        is_choice = each.preferred or each.action in (Action.TITLE, Action.SUMMARY)
        about = {(each.action, each.level, member) for member in each.left} if is_choice else set()
        if chosen.isdisjoint(about):
            yield each
        chosen |= about


def _substance(decision: Decision) -> Decision:
    kept = None if decision.action is Action.SPLIT else 1
    left, right = (tuple(sorted(side[:kept])) for side in (decision.left, decision.right))
    unsigned = replace(decision, number=0, made="", by="", public=False)
    return replace(unsigned, left=left, right=right, about="", entity="", quoted=())


def _check_form(db: sqlite3.Connection, decision: Decision) -> None:
    action = decision.action
    if decision.level not in _LEVELS[action]:
        raise DecisionError(f"a {action} cannot have the level {decision.level!r}")
    if action is Action.DATE and parse_edtf(decision.date) is None:
        raise DecisionError(
            f"{decision.date!r} is not an EDTF date, such as 1855, 1848-10/1849-08, 1603~ or 18XX"
        )
    if action is Action.DATE and decision.nature not in list(Nature):
        raise DecisionError(f"{decision.nature!r} is not a nature of date")
    if action in (Action.TITLE, Action.SUMMARY) and not (decision.text == one_line(decision.text) != ""):
        raise DecisionError(f"a {action} must be one line of text, and not empty")
    withheld = f"SELECT 1 FROM record WHERE id IN {EACH} AND suppressed"
    for side in absent_sides(db, decision):
        if not (side and (decision.resting or scalar(db, withheld, listed(members(side))))):
            raise DecisionError(
                f"the {action} of {decision.about or 'this decision'} names nothing that is in this catalog"
            )


def absent_sides(db: sqlite3.Connection, decision: Decision) -> list[tuple[str, ...]]:
    sql = f"SELECT 1 FROM membership WHERE member IN {EACH} AND layer = ?"
    sides = [] if _former_entity(db, decision) else [decision.left]
    sides += [] if decision.action in _OF_ONE_ENTITY else [decision.right]
    return [side for side in sides if not scalar(db, sql, listed(members(side)), decision.level != "agent")]


def bound(decision: Decision) -> tuple[int, ...]:
    """The members that a merge or split holds together."""
    is_merge = decision.action is Action.MERGE
    return members(decision.left[:1], decision.right[:1]) if is_merge else members(decision.left)


def binds_at(decision: Decision, level: str) -> bool:
    """Records that are to be one expression must be one work."""
    is_implied = (level, decision.level, decision.action) == ("work", "expression", Action.MERGE)
    return decision.action in GROUPING and (decision.level == level or is_implied)


def contradiction(action: Action, numbers: Iterable[int]) -> DecisionError:
    cited = " and ".join(map(str, sorted(numbers)))
    return DecisionError(f"this {action} contradicts decision {cited}; `frbr undo` takes a decision back")


def check_consistent(others: Sequence[Decision], new: Decision) -> None:
    for level in (each for each in Scope if binds_at(new, each)):
        own = [(each, bound(each)) for each in (*others, new) if binds_at(each, level)]
        together = Partition(member for _, held in own for member in held)
        for each, held in own:
            together.join_all(held, Rule.DECISION, str(each.number))
        for each, held in own:
            root = together.root(held[0])
            if each.action is Action.SPLIT and not set(each.right).isdisjoint(
                map(spell, together.members(root))
            ):
                numbers = {int(join.because) for join in together.joins if together.root(join.one) == root}
                raise contradiction(new.action, (numbers | {each.number}) - {new.number})
