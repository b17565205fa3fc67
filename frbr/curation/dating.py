"""A cataloguer's dates: which natures suit an entity, and the decision that adds one."""

from __future__ import annotations

import sqlite3
from dataclasses import dataclass, replace

from frbr.curation.decisions import COLUMNS, DATED_LEVELS, Action, Decision, level_meant, new_decision
from frbr.dates import Content, DateRules, Nature
from frbr.errors import DecisionError
from frbr.graph.tree import Dated
from frbr.ids import spell
from frbr.store.ledger import EACH, column, listed
from frbr.store.lookup import entity_of, find, members_of
from frbr.store.rows import decode_claim
from frbr.store.view import View


@dataclass(frozen=True)
class _Datable:
    level: str
    entity: int
    members: tuple[int, ...]
    natures: tuple[Nature, ...]


def _datable(db: sqlite3.Connection, text: str, level: str | None, rules: DateRules) -> _Datable:
    named = find(db, text)
    level = level_meant([named], level, DATED_LEVELS)
    entity = entity_of(db, COLUMNS[level], named.members[0])
    members = members_of(db, COLUMNS[level], entity)
    claims = [
        decode_claim(body)
        for body in column(db, f"SELECT body FROM member WHERE id IN {EACH}", listed(members))
    ]
    if not entity or (
        level == "serial-title" and not any(claim.kind and claim.kind.serial for claim in claims)
    ):
        raise DecisionError(f"{text} has no {level}")
    contents = {claim.version.content for claim in claims if claim.version} or set(Content)
    offered = [
        nature for content in Content if content in contents for nature in rules.offered(level, content)
    ]
    return _Datable(level, entity, members, tuple(dict.fromkeys(offered)))


def dates_and_natures(
    view: View, text: str, level: str | None
) -> tuple[str, tuple[Dated, ...], tuple[Nature, ...]]:
    """The entity's label, its dates, and the natures that suit its content."""
    found = _datable(view.db, text, level, view.rules.dates)
    tree = view.tree(entity_of(view.db, "root", found.members[0]))
    assert tree
    node = next(each for each in tree.root.walk() if each.id == found.entity)
    return node.label, node.dates, found.natures


def date(db: sqlite3.Connection, text: str, level: str | None, rules: DateRules, given: Decision) -> Decision:
    found = _datable(db, text, level, rules)
    # Any date that an entity has may be chosen as the preferred one.
    if given.nature not in found.natures and not (given.preferred and given.nature in list(Nature)):
        raise DecisionError(
            f"{given.nature!r} is not a nature of date for this {found.level};"
            f" choose from {', '.join(found.natures)}"
        )
    made = new_decision(db, Action.DATE, found.level, found.members, (), given.note)
    return replace(
        made,
        entity=spell(found.entity),
        date=given.date,
        nature=given.nature,
        preferred=given.preferred,
        terminus_ante_quem=given.terminus_ante_quem,
    )
