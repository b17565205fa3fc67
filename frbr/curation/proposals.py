"""A change as a cataloguer asks for it at the desk. It becomes decisions when its turn comes."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass, field, replace
from enum import StrEnum

from frbr.curation import dating, describing, history, merging
from frbr.curation.decisions import GROUPING, Action, Decision, Signature, members, new_decision
from frbr.curation.history import Entry
from frbr.curation.overruling import Overruled, overruled_by
from frbr.describe.rules import Rules
from frbr.errors import DecisionError
from frbr.ids import digest, spell, unspell
from frbr.store import ledger
from frbr.store.lookup import entity_of, find


class Intent(StrEnum):
    MERGE = "merge"  # or confirm that the two are one
    APART = "apart"  # confirm that the two differ
    MOVE = "move"
    UNSURE = "unsure"
    DATE = "date"
    TITLE = "title"
    SUMMARY = "summary"
    RELATE = "relate"
    UNDO = "undo"


REGROUPING = frozenset({Intent.MERGE, Intent.APART, Intent.MOVE})


class ChangedError(DecisionError):
    def __init__(self) -> None:
        super().__init__("the records, or the decisions about them, have changed since you looked")


@dataclass(frozen=True)
class Seen:
    """How things stood when the cataloguer looked."""

    epoch: str = ""  # ends with a load, or with another person's decision
    contents: str = ""  # a digest of the works concerned
    together: bool = False
    overrules: tuple[int, ...] = ()


@dataclass(frozen=True)
class Proposal:
    """`one` and `other` are addresses, or the ids of members. To undo, `one` is the key of the entry."""

    intent: Intent
    one: str
    other: str = ""
    level: str = "work"
    moving: tuple[str, ...] = ()  # members of `one`; they go to `other` if there is one
    text: str = ""  # a title, a summary, a date as it was typed, or a relationship
    nature: str = ""
    preferred: bool = False
    also: tuple[str, ...] = ()  # more members that `one` is confirmed to differ from
    case: str = ""
    seen: Seen = field(default_factory=Seen)
    said: str = ""
    signature: Signature = field(default_factory=Signature)
    key: str = ""


def member_named(db: sqlite3.Connection, text: str) -> int:
    if not (member := unspell(text)):
        return find(db, text).members[0]
    if not entity_of(db, "root", member):
        raise ChangedError
    return member


def anchors(db: sqlite3.Connection, proposal: Proposal) -> list[int]:
    """A member of each work or agent concerned."""
    if proposal.intent is Intent.UNDO:
        entry = history.find(db, proposal.one)
        return list(members(entry.members)) if entry else []
    named = (proposal.one, proposal.other, *proposal.moving[:1], *proposal.also)
    return [member_named(db, text) for text in named if text]


def decisions_for(db: sqlite3.Connection, rules: Rules, proposal: Proposal) -> list[Decision]:
    """Unsigned, and not yet stored."""
    level, intent = proposal.level, proposal.intent
    match intent:
        case Intent.DATE:
            edtf, is_bound = dating.read_typed(proposal.text, proposal.nature, rules.dates)
            given = Decision(Action.DATE, "", (), date=edtf, nature=proposal.nature)
            given = replace(given, preferred=proposal.preferred, terminus_ante_quem=is_bound)
            return [dating.date(db, proposal.one, None, rules.dates, given)]
        case Intent.TITLE | Intent.SUMMARY:
            return [describing.worded(db, Action(intent.value), proposal.one, proposal.text)]
        case Intent.RELATE:
            return [describing.relate(db, proposal.one, proposal.text, proposal.other, rules)]
        case Intent.MERGE if not unspell(proposal.one):
            return [merging.merge(db, proposal.one, proposal.other, level)]
    one = member_named(db, proposal.one)
    if intent is Intent.MOVE:
        moving = [member_named(db, each) for each in proposal.moving]
        if {entity_of(db, "root", each) for each in moving} - {entity_of(db, "root", one)}:
            raise ChangedError
        to = member_named(db, proposal.other) if proposal.other else 0
        return merging.move_members(db, level, moving, to)
    other = member_named(db, proposal.other)
    if intent is Intent.MERGE:
        return [merging.merge_members(db, level, one, other)]
    if intent is Intent.UNSURE:
        return [new_decision(db, Action.UNSURE, level, [one], [other])]
    others = [other, *(member_named(db, each) for each in proposal.also)]
    if entity_of(db, "root", one) in {entity_of(db, "root", each) for each in others}:
        raise ChangedError
    return [new_decision(db, Action.SPLIT, level, [one], others)]


def epoch(db: sqlite3.Connection, by: str) -> str:
    return f"{ledger.meta(db, 'last load')}/{history.last_by_another(db, by)}"


def look(db: sqlite3.Connection, proposal: Proposal, overruled: list[Overruled]) -> Seen:
    roots = [entity_of(db, "root", member) for member in anchors(db, proposal)]
    rows: list[object] = [*roots]
    for root in dict.fromkeys(roots) if proposal.intent in REGROUPING else ():
        rows += db.execute(
            "SELECT member, expression, (SELECT digest FROM record WHERE id = (SELECT record FROM member"
            " WHERE id = membership.member)) FROM membership WHERE root = ?"
            " AND (expression != 0 OR layer = 0) ORDER BY member",
            (root,),
        )
    numbers = tuple(each.before.number for each in overruled if each.before.action in GROUPING)
    return Seen(epoch(db, proposal.signature.by), spell(digest(str(rows))), len(set(roots)) == 1, numbers)


def check_unchanged(db: sqlite3.Connection, proposal: Proposal, overruled: list[Overruled]) -> Seen:
    """A cataloguer's own answers may have changed the works since. Nothing else may."""
    seen, now = proposal.seen, look(db, proposal, overruled)
    is_moot = proposal.intent is Intent.MERGE and now.together
    if (
        (now.epoch != seen.epoch and now.contents != seen.contents)
        or (now.together != seen.together and not is_moot)
        or not set(now.overrules) <= set(seen.overrules)
    ):
        raise ChangedError
    return now


def carry_out(db: sqlite3.Connection, rules: Rules, proposal: Proposal) -> list[Decision]:
    """Within a change. Returns every decision that it has made, altered or withdrawn."""
    if proposal.intent is Intent.UNDO:
        entry = history.find(db, proposal.one)
        if entry is None or not history.stands(db, entry):
            return []
        numbers = [each.number for each in entry.decisions]
        return history.undo(db, numbers, proposal.signature, proposal.key)
    check_unchanged(db, proposal, [])
    made = [proposal.signature.on(each) for each in decisions_for(db, rules, proposal)]
    overruled = overruled_by(db, made)
    check_unchanged(db, proposal, overruled)
    history.overrule(db, overruled)
    new = history.add_new(db, made)[1]
    about = tuple(map(spell, anchors(db, proposal)))
    history.record(db, replace(entry_of(proposal), decisions=new, overruled=tuple(overruled), members=about))
    return [*new, *(each.before for each in overruled)]


def entry_of(proposal: Proposal) -> Entry:
    said = f"Undo: {proposal.said}" if proposal.intent is Intent.UNDO else proposal.said
    return Entry(said, proposal.signature, proposal.key, case=proposal.case)
