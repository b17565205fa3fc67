"""Joining the records that a name-title authority record covers (Yee 1.1.4)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from frbr.describe.claims import Claim, Family, Kind
from frbr.describe.titles.comparing import Title
from frbr.grouping.evidence.same_title import MOST_COHORTS, Context, Shelves, works_on
from frbr.grouping.reasons import Rule

_LIKELY_KINDS = [
    Kind(),
    Kind(Family.MUSIC),
    Kind(serial=True),
    Kind(Family.IMAGE),
    Kind(Family.MAP),
    Kind(Family.FILM),
]


def join_authorities(authorities: Sequence[Claim], shelves: Shelves, context: Context) -> None:
    """An authority record gathers the records under its heading and under its references."""
    headings: dict[tuple[str, str], set[tuple[str, object]]] = defaultdict(set)
    for authority in authorities:
        for bond in context.bonds(authority):
            for title in (authority.title, *authority.translated_titles):
                headings[bond, title.key].add((authority.title.key, authority.traits))
    first: dict[object, Claim] = {}
    for authority in authorities:
        twin = first.setdefault(
            (authority.creator, authority.title.key, authority.traits, authority.kind), authority
        )
        context.partition.join(
            twin.member, authority.member, Rule.AUTHORITY, "both authority records name the same work"
        )
        for bond in context.bonds(authority):
            for title in (authority.title, *authority.translated_titles):
                if title is authority.title or len(headings[bond, title.key]) == 1:
                    _gather(authority, bond, title, shelves, context)


def _gather(authority: Claim, bond: str, title: Title, shelves: Shelves, context: Context) -> None:
    for kind in [authority.kind] if authority.kind else _LIKELY_KINDS:
        shelf = shelves.get((bond, title.key, kind), [])
        fitting = [claim for claim in shelf[: MOST_COHORTS * 10] if not context.conflict(authority, claim)]
        if works := works_on(fitting, context):
            best = max(works.values(), key=lambda claims: (not claims[0].subtitle, len(claims)))
            because = f"the authority record for “{authority.title.text}” covers the title “{title.text}”"
            context.partition.join(authority.member, best[0].member, Rule.AUTHORITY, because)
            return
