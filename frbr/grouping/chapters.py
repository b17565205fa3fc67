"""Contained works that the rules must not see, since their titles would mislead them.

A chapter belongs to its host: it is one work with its namesake only in another edition of that host.
The story that a collection is named after is not that collection.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from frbr.describe.claims import Basis, Claim, Role
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule


def is_chapter(claim: Claim) -> bool:
    return bool(claim.host) and claim.role is Role.ANALYTIC


def set_aside(claims: Sequence[Claim]) -> dict[int, Claim]:
    pieces = {(claim.bonds, claim.title.key) for claim in claims if claim.title_piece}
    return {
        claim.member: claim
        for claim in claims
        if claim.role is Role.ANALYTIC
        and (claim.host or (claim.basis is Basis.TITLE_PROPER and (claim.bonds, claim.title.key) in pieces))
    }


def join_set_aside(claims: Mapping[int, Claim], partition: Partition) -> None:
    """After their hosts have been placed."""
    alike: dict[Hashable, list[Claim]] = defaultdict(list)
    for claim in claims.values():
        author = claim.creator.block if claim.creator else ""
        alike[partition.root(claim.host) if claim.host else claim.bonds, claim.title.key, author].append(
            claim
        )
    for same in alike.values():
        because = (
            "both are the same part of one work"
            if same[0].host
            else "both are the title piece of one collection"
        )
        partition.join_all([claim.member for claim in same], Rule.SAME_TITLE, because)
