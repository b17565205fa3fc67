"""A chapter belongs to its host: it is one work with its namesake only in another edition of that host."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from frbr.describe.claims import Claim, Role
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule


def is_chapter(claim: Claim) -> bool:
    return bool(claim.host) and claim.role is Role.ANALYTIC


def join_chapters(claims: Iterable[Claim], partition: Partition) -> None:
    """After the hosts have been placed. No other rule sees a chapter."""
    alike: dict[tuple[int, str, str], list[int]] = defaultdict(list)
    for claim in filter(is_chapter, claims):
        author = claim.creator.block if claim.creator else ""
        alike[partition.root(claim.host), claim.title.key, author].append(claim.member)
    for members in alike.values():
        partition.join_all(members, Rule.SAME_TITLE, "both are the same part of one work")
