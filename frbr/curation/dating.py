"""A cataloguer's dates: which natures suit an entity, how one is typed, and the decision that adds one."""

from __future__ import annotations

import re
import sqlite3
from collections import defaultdict
from dataclasses import dataclass, replace

import msgspec

from frbr.curation.decisions import (
    COLUMNS,
    DATED_LEVELS,
    Action,
    Decision,
    described_entity,
    holder,
    level_meant,
    new_decision,
    stored,
)
from frbr.dates import Content, DateRules, Nature, TypedDate, parse_edtf
from frbr.dates.statements import read_imprint
from frbr.errors import DecisionError
from frbr.graph.tree import Dated
from frbr.ids import spell
from frbr.store.lookup import entity_of, find, members_of
from frbr.store.members import stored_claims
from frbr.store.view import View

_BY = re.compile(r"(?i)\[?\s*by\s+")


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
    claims = stored_claims(db, members)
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
    made = new_decision(db, Action.DATE, found.level, found.members)
    return replace(
        made,
        entity=spell(found.entity),
        date=given.date,
        nature=given.nature,
        preferred=given.preferred,
        terminus_ante_quem=given.terminus_ante_quem,
    )


def read_typed(text: str, nature: str, rules: DateRules) -> tuple[str, bool]:
    """EDTF, or a date as a cataloguer writes it. Returns the EDTF, and whether it is only a bound."""
    by = _BY.match(text.strip())
    rest = text.strip()[by.end() if by else 0 :]
    if edtf := parse_edtf(rest):
        return edtf.text, bool(by)
    dates = read_imprint(rest, rules.vocabulary).dates
    if len(dates) != 1 or not _says_all(rest, dates[0][0].text):
        raise DecisionError(
            f"{text!r} cannot be read as one date; write it like 1855, 30 April 1855, ca. 1603, 1848-1849,"
            " 1950s or by 1817, or in EDTF"
        )
    edtf, label = dates[0]
    if label and nature and label != nature:
        raise DecisionError(f"{text!r} reads as a date of {label}; for “about”, write ca. {edtf.text}")
    return edtf.text, bool(by)


def _says_all(typed: str, edtf: str) -> bool:
    """An imprint's reader passes over a second year or a false day, which here would be a misreading."""
    return len(re.findall(r"\d+", typed)) <= len(re.findall(r"[\dX]+", edtf))


def decided_dates(db: sqlite3.Connection) -> dict[int, list[TypedDate]]:
    """By entity. The latest choice stands."""
    found: dict[int, list[TypedDate]] = defaultdict(list)
    for each in stored(db, Action.DATE):
        entity, record = holder(db, each.level, each.left)
        entity = entity or described_entity(db, each)
        if each.preferred:
            found[entity] = [msgspec.structs.replace(date, chosen=False) for date in found[entity]]
        found[entity].append(
            TypedDate(
                parse_edtf(each.date),
                Nature(each.nature),
                "",
                "",
                spell(record),
                each.terminus_ante_quem,
                each.public_note,
                each.preferred,
            )
        )
    found.pop(0, None)
    return dict(found)
