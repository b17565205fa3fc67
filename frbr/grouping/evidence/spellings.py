"""Joining one author's titles that are spelled a little differently."""

from __future__ import annotations

from collections import defaultdict

from frbr.describe.claims import Claim
from frbr.describe.titles.comparing import Title, skeleton
from frbr.grouping.conflicts import is_personal, is_respelt, subtitles_conflict
from frbr.grouping.evidence.same_title import Context, Shelf, Shelves
from frbr.grouping.reasons import Rule


def join_spellings(shelves: Shelves, context: Context) -> None:
    """One author's titles that differ in the spelling of one long word."""
    alike: dict[Shelf, list[Claim]] = defaultdict(list)
    for (bond, key, kind), claims in shelves.items():
        claim = max(
            claims, key=lambda claim: (not claim.subtitle, len(context.partition.members(claim.member)))
        )
        if is_personal(claim) and "," in bond.partition("|")[0]:
            alike[bond, skeleton(key), kind].append(claim)
    for (bond, _, kind), claims in alike.items():
        commonest, *others = sorted(
            claims, key=lambda claim: (-len(context.partition.members(claim.member)), claim.member)
        )
        for claim in others:
            objection = context.conflict(commonest, claim) or subtitles_conflict(
                commonest, claim, context.words, well_known=False, same_year=False
            )
            if not objection and is_respelling(commonest.title, claim.title, context):
                because = f"“{claim.title.text}” and “{commonest.title.text}” differ only in spelling"
                bearers = shelves[bond, claim.title.key, kind]
                context.partition.join(commonest.member, claim.member, Rule.SPELLING, because, None, bearers)


def is_respelling(one: Title, other: Title, context: Context) -> bool:
    ours, theirs = one.words.split(), other.words.split()
    changed = [(a, b) for a, b in zip(ours, theirs, strict=False) if a != b]
    if len(ours) != len(theirs) or len(ours) < 2 or len(changed) != 1:
        return False
    a, b = changed[0]
    return min(len(a), len(b)) >= 5 and is_respelt(a, b, context.words)
