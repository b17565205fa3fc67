"""The decisions that describe a work: its title, its summary and its relationships."""

from __future__ import annotations

import sqlite3
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from frbr.curation.dating import decided_dates
from frbr.curation.decisions import (
    Action,
    Decision,
    described_entity,
    holder,
    level_meant,
    new_decision,
    one_line,
    stored,
)
from frbr.curation.merging import STAND_INS, group_of, held
from frbr.dates import TypedDate
from frbr.describe.rules import Rules
from frbr.describe.statements import Statement
from frbr.errors import DecisionError
from frbr.graph.tree import Identifier, Tree
from frbr.graph.works.amendments import SUMMARY, Amendment
from frbr.grouping.plan import YEAR
from frbr.ids import spell
from frbr.marc.record import Record
from frbr.store.ledger import scalar
from frbr.store.lookup import entity_of, find
from frbr.store.rows import decode_known, decode_plan, record_text
from frbr.store.view import labels_of, locate
from frbr.text import fold

_LONGEST = {Action.TITLE: 500, Action.SUMMARY: 10_000}
_OPENING = 80  # characters


def work_named(db: sqlite3.Connection, text: str) -> tuple[int, tuple[int, ...]]:
    """The work, and members by which a decision can name it."""
    named = find(db, text)
    level_meant([named], "work", ["work"])
    group = group_of(db, "work", named.members[0])
    return entity_of(db, "root", group[0]), tuple(held(db, group) or group)[:STAND_INS]


def worded(db: sqlite3.Connection, action: Action, text: str, wording: str) -> Decision:
    """A title or a summary."""
    work, members = work_named(db, text)
    wording = one_line(wording)
    if not any(each.isalnum() for each in wording) or len(wording) > _LONGEST[action]:
        raise DecisionError(f"a {action} needs words, and has at most {_LONGEST[action]:,} characters")
    quoted = _giving_summary(db, work, wording) if action is Action.SUMMARY else ()
    return replace(new_decision(db, action, "work", members), entity=spell(work), text=wording, quoted=quoted)


def _giving_summary(db: sqlite3.Connection, work: int, summary: str) -> tuple[str, ...]:
    """The work's records that have a summary which opens like this one."""
    opening = fold(summary)[:_OPENING]
    sql = "SELECT id, marc FROM membership CROSS JOIN record ON id = member WHERE root = ? ORDER BY id"
    return tuple(
        spell(record)
        for record, marc in db.execute(sql, (work,))
        if any(
            fold(field.text("ab"))[:_OPENING] == opening
            for field in Record.unpack(record_text(marc)).all("520", "880")
        )
    )


def summaries(tree: Tree) -> list[str]:
    """Those of the work and of its editions, the leading one first."""
    return list(dict.fromkeys(s.text for n in tree.root.walk() for s in n.statements if s.term == SUMMARY))


def relationships(rules: Rules) -> dict[str, tuple[str, bool]]:
    """By label: the term, and whether the label reads it from the other work."""
    rows = {term: row for term, row in rules.relations.by_term.items() if term != "cat:inSeries"}
    inverses = {row.inverse: (term, True) for term, row in reversed(rows.items())}
    return dict(sorted((inverses | {row.label: (term, False) for term, row in rows.items()}).items()))


def relate(db: sqlite3.Connection, one: str, relationship: str, other: str, rules: Rules) -> Decision:
    """`relationship` is a label such as "Adaptation of", or a term."""
    offered = relationships(rules)
    known = {label.casefold(): way for label, way in offered.items()}
    known |= {term.casefold(): (term, False) for term, _ in offered.values()}
    if (way := known.get(relationship.replace("-", " ").strip().casefold())) is None:
        raise DecisionError(f"{relationship!r} is not a relationship; choose from {'; '.join(offered)}")
    term, is_inverse = way
    (work, left), (target, right) = (
        work_named(db, text) for text in (one, other)[:: -1 if is_inverse else 1]
    )
    if work == target:
        raise DecisionError("a work cannot be related to itself")
    return replace(
        new_decision(db, Action.RELATE, "work", left, right),
        entity=spell(work),
        text=labels_of(db, [target])[target],
        relationship=term,
    )


def check_relationships(decisions: Iterable[Decision], rules: Rules) -> None:
    for each in decisions:
        if each.action is Action.RELATE and each.relationship not in rules.relations.by_term:
            raise DecisionError(f"{each.relationship!r} is not a relationship of this catalog")


@dataclass(frozen=True)
class Decided:
    """What the decisions add to the trees, as the records are grouped now."""

    dates: dict[int, list[TypedDate]]  # by entity
    amendments: dict[int, Amendment]  # by work

    @classmethod
    def of(cls, db: sqlite3.Connection) -> Decided:
        return cls(decided_dates(db), _amendments(db))

    def works_changed_since(self, db: sqlite3.Connection, before: Decided) -> set[int]:
        """A regrouping can carry a decision to another work, or change the work that it points to."""
        changed = {e for e in self.dates | before.dates if self.dates.get(e) != before.dates.get(e)}
        ours, theirs = self.amendments, before.amendments
        changed |= {work for work in ours | theirs if ours.get(work) != theirs.get(work)}
        return {locate(db, entity).root for entity in changed} - {0}


def _amendments(db: sqlite3.Connection) -> dict[int, Amendment]:
    """The latest title and summary stand. A relationship rests while its works are one, or one is absent.

    A summary rests with the records that it was chosen from, which may have been suppressed.
    """
    found: dict[int, Amendment] = defaultdict(Amendment)
    for each in stored(db, Action.TITLE, Action.SUMMARY):
        work = described_entity(db, each)
        so_far = found[work]
        if each.action is Action.TITLE:
            found[work] = replace(so_far, title=each.text)
        elif not each.quoted or holder(db, "work", each.quoted)[0]:
            found[work] = replace(so_far, summary=each.text)
    for each in stored(db, Action.RELATE):
        work, target = described_entity(db, each), holder(db, "work", each.right)[0]
        if target not in (0, work):
            label = _present_label(db, target, found[target].title if target in found else "")
            link = Statement(each.relationship, label, target=f"work/{spell(target)}")
            found[work] = replace(found[work], related=(*found[work].related, link))
    found.pop(0, None)
    return dict(found)


def _present_label(db: sqlite3.Connection, work: int, title: str) -> str:
    """The label in the decision may be that of a record which has since been suppressed."""
    if not (plan := scalar(db, "SELECT body FROM plan WHERE id = ?", work)):
        return ""
    naming = decode_plan(plan).naming
    known = scalar(db, "SELECT body FROM known WHERE member = ?", naming.creator_heading)
    creator = decode_known(known).label if known else naming.creator_label
    qualifier = " : ".join(each for each in naming.qualifiers if each != YEAR)
    return str(Identifier(title or naming.title, qualifier=qualifier, creator=creator))
