"""Joining the claims that have a work's identifier in common."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from frbr.describe.claims import Claim, Family, Kind
from frbr.grouping.conflicts import kinds_conflict
from frbr.grouping.evidence.same_title import Context, works_on
from frbr.grouping.reasons import Rule


def join_identifiers(claims: Sequence[Claim], context: Context) -> None:
    """An identifier on a record of another kind is that of the work that it was made from."""
    holders: dict[str, dict[Kind | None, list[Claim]]] = defaultdict(lambda: defaultdict(list))
    for claim in claims:
        for identifier in claim.identifiers:
            holders[identifier][claim.kind].append(claim)
    for identifier, by_kind in sorted(holders.items()):
        because = f"both have the work identifier {identifier}"
        kinds = sorted(
            filter(None, by_kind), key=lambda k: (bool(k.adaptation), k.selections, k.family is Family.FILM)
        )
        if kinds:
            by_kind[kinds[0]] += by_kind.pop(None, [])
        for alike in by_kind.values():
            most, *others = sorted(works_on(alike, context).values(), key=len, reverse=True)
            for fewer in others:
                context.partition.join(
                    most[0].member, fewer[0].member, Rule.WORK_IDENTIFIER, because, witnesses=fewer
                )
        for kind in kinds[1:]:
            objection = f"{because}, but {kinds_conflict(kinds[0], kind)}"
            context.partition.miss(
                by_kind[kinds[0]][0].member, by_kind[kind][0].member, Rule.WORK_IDENTIFIER, objection, 50
            )
