"""Saying what a proposal will do, before it is done."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from frbr.curation import proposals
from frbr.curation.decisions import COLUMNS, GROUPING, Decision, members
from frbr.curation.merging import group_of, held
from frbr.curation.overruling import Overruled, overruled_by
from frbr.curation.proposals import Intent, Proposal
from frbr.dates import Nature, spoken
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule
from frbr.ids import digest
from frbr.store.ledger import EACH, listed, scalar
from frbr.store.lookup import entity_of
from frbr.store.view import View

_RECORD, _CONTAINED = 1_000_000, 1_000


@dataclass(frozen=True)
class Preview:
    proposal: Proposal  # with what was seen, and what the history will say
    effects: tuple[str, ...]


def preview(view: View, proposal: Proposal, called: Mapping[int, str]) -> Preview:
    """Raises DecisionError if it cannot be done. `called` has the page's own names for some works."""
    made = proposals.decisions_for(view.db, view.rules, proposal)
    overruled = overruled_by(view.db, made)
    said = next(_Wording(view, proposal, made, None).lines())
    effects = [text[0].upper() + text[1:] for text in _Wording(view, proposal, made, called).lines()][1:]
    effects += [_overruling(each) for each in overruled if each.before.action in GROUPING]
    seen = proposals.look(view.db, proposal, overruled)
    return Preview(replace(proposal, said=said, seen=seen), tuple(effects))


def _overruling(overruled: Overruled) -> str:
    earlier = overruled.before
    fate = "will no longer apply to these" if overruled.after else "will be withdrawn"
    signed = ", ".join(filter(None, [earlier.by, earlier.made[:10], earlier.note and f"“{earlier.note}”"]))
    return f"An earlier {earlier.action} ({signed}) says otherwise, and {fate}."


def editions(db: sqlite3.Connection, among: Sequence[int]) -> int:
    """Manifestations, and appearances within other works."""
    sql = (
        "SELECT count(DISTINCT iif(manifestation, manifestation, member)) FROM membership"
        f" WHERE member IN {EACH} AND (expression != 0 OR layer = 0)"
    )
    return int(scalar(db, sql, listed(among)))


class _Wording:
    """The first line is for the history, and the rest are the effects."""

    def __init__(
        self, view: View, proposal: Proposal, made: Sequence[Decision], called: Mapping[int, str] | None
    ) -> None:
        self.called = called
        self.view, self.db, self.proposal, self.made = view, view.db, proposal, made
        self.level = made[0].level
        self.one, *others = proposals.anchors(view.db, proposal)
        self.other = others[0] if proposal.other else 0

    def lines(self) -> Iterator[str]:
        one, other, decision = self._name(self.one), self._name(self.other), self.made[0]
        match self.proposal.intent:
            case Intent.MERGE if self.other in group_of(self.db, self.level, self.one):
                yield f"Confirmed as one {self.level}: {self.made[0].about}"
                yield "They stay together, whatever a later load brings."
            case Intent.MERGE:
                yield from self._merge(one, other)
            case Intent.APART:
                others = ", ".join([other, *map(self._name, members(self.proposal.also))])
                yield f"Confirmed that {one} is not {others}"
                yield "They stay apart, whatever a later load brings."
            case Intent.MOVE:
                yield from self._move(members(self.proposal.moving), other)
            case Intent.UNSURE:
                yield f"Put aside: {self.made[0].about}"
                yield "Nothing changes. The case is put aside."
            case Intent.DATE:
                yield from self._date(decision)
            case Intent.TITLE:
                yield f"Retitled {one} as “{decision.text}”"
                yield f"The work will be called “{decision.text}”, in its expressions’ names too."
                yield "Its present title will still find it, and its address stays."
            case Intent.SUMMARY:
                yield f"Chose the summary of {one}"
                yield f"The page will open with: “{decision.text}”"
            case _:
                yield f"Related {one} to {other}: {self.proposal.text}"
                yield f"This page will list {other} under “{self.proposal.text}”, which will link back."

    def _name(self, member: int) -> str:
        """The history shows each work's whole name beside what was done, so there the title is enough."""
        root, entity = (entity_of(self.db, column, member) for column in ("root", COLUMNS[self.level]))
        if self.called and entity in self.called:
            return self.called[entity]
        if not (tree := self.view.tree(root)):
            return ""
        label = next((each.label for each in tree.root.walk() if each.id == entity), "")
        if tree.identifier and (self.called is None or entity != root):
            label = tree.identifier.qualified_title + label.removeprefix(tree.root.label.rstrip("."))
        return f"“{label}”"

    def _counted(self, among: Sequence[int], verb: str = "") -> str:
        count = editions(self.db, among)
        noun = "form{} of the name" if self.level == "agent" else "edition{}"
        return (
            f"{count:,} {noun.format('s' * (count != 1))} {verb}{'s' * (count == 1 and bool(verb))}".strip()
        )

    def _merge(self, one: str, other: str) -> Iterator[str]:
        ours, theirs = (group_of(self.db, self.level, member) for member in (self.one, self.other))
        yield f"Merged {one} and {other}"
        if self.level == "agent":
            yield f"The two become one agent, with {self._counted(ours + theirs)} and the works of both."
            yield "One of the two addresses will redirect to the other."
            return
        kept = _addresses(self.db, self.level, [ours + theirs])[0]
        if kept == entity_of(self.db, COLUMNS[self.level], self.one):
            ours, theirs, one, other = theirs, ours, other, one
        total = self._counted(ours + theirs)
        if editions(self.db, ours):
            yield f"{self._counted(ours, 'move')} from {one} to {other}, which will have {total}."
        yield f"The address of {one} will redirect."

    def _move(self, moving: Sequence[int], other: str) -> Iterator[str]:
        level, one = self.level, self._name(moving[0])
        staying = [member for member in group_of(self.db, level, moving[0]) if member not in set(moving)]
        if self.other and not editions(self.db, staying):
            self.one = moving[0]
            yield from self._merge(one, other)
            return
        target = group_of(self.db, level, self.other) if self.other else ()
        whither = f"to {other}" if target else f"to a new {level}"
        yield f"Moved {self._counted(moving)} from {one} {whither}"
        yield f"{self._counted(moving, 'move')} {whither}; {self._counted(staying, 'stay')}."
        if level == "work":
            if _comes_apart(self.view, staying):
                yield "Those that stay are linked through what moves, so they may come apart too."
            going = _addresses(self.db, level, [[*moving, *target], staying])[0]
            if going == entity_of(self.db, "root", moving[0]):
                yield "The present address goes with those that move. Those that stay get another."
            if target and going != entity_of(self.db, "root", self.other):
                yield f"The address of {other} will redirect."

    def _date(self, decision: Decision) -> Iterator[str]:
        one = self._name(members(decision.left)[0])
        date = (
            f"{spoken(decision.date, decision.terminus_ante_quem)} ({Nature(decision.nature).label.lower()})"
        )
        yield f"Dated {one}: {date}"
        yield f"This reads as {date}, and is stored as {decision.date}."
        if decision.preferred:
            yield f"It becomes the preferred date of {one}."
        else:
            yield f"It is added to {one}, and is preferred only if no date of a better nature is known."


def _comes_apart(view: View, staying: Sequence[int]) -> bool:
    """The plan has only the joins that were needed. Records of one title will have others."""
    plan, linked = view.plan(entity_of(view.db, "root", staying[0])), Partition(staying)
    for join in plan.joins if plan else ():
        if join.one in linked and join.other in linked:
            linked.join(join.one, join.other, join.rule, "")
    first_with: dict[str, int] = {}
    for claim in filter(None, map(view.claim, staying if len(linked.groups()) > 1 else ())):
        linked.join(first_with.setdefault(claim.title.key, claim.member), claim.member, Rule.SAME_TITLE, "")
    return len(set(map(linked.root, held(view.db, staying)))) > 1


def _addresses(db: sqlite3.Connection, level: str, groups: Sequence[Sequence[int]]) -> list[int]:
    """The present identifier that minting will give to each new group, or 0. It follows the most records."""
    column, overlaps = COLUMNS[level], []
    for position, group in enumerate(groups):
        among = f"FROM membership WHERE member IN {EACH}"
        fresh = digest(
            level, str(scalar(db, f"SELECT min(member) {among} AND expression != 0", listed(group)))
        )
        weight = f"sum(iif(manifestation, {_RECORD}, iif(expression, {_CONTAINED}, 1)))"
        returns = _returns(db, column, group)
        for old, overlap in db.execute(f"SELECT {column}, {weight} {among} GROUP BY 1", (listed(group),)):
            overlaps.append((returns, -overlap, fresh != old, old, fresh, position))
    found = [0] * len(groups)
    for *_, old, _, position in sorted(overlaps):
        if not found[position] and old not in found:
            found[position] = old
    return found


def _returns(db: sqlite3.Connection, column: str, group: Sequence[int]) -> bool:
    """Whether it is mostly the members of a retired entity, to whose address it can go back."""
    sql = (
        "SELECT count(*) FROM former_membership CROSS JOIN retired USING (id)"
        f" WHERE member IN {EACH} AND level = ? GROUP BY id ORDER BY 1 DESC"
    )
    return 2 * int(scalar(db, sql, listed(group), column) or 0) > len(group)
