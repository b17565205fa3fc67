"""What an expression adds to its work's identifier, and what tells it from the others (Yee 2.1)."""

from __future__ import annotations

from collections.abc import Sequence

from frbr.describe.claims import Claim, Modification, Role
from frbr.describe.rules import Rules
from frbr.describe.statements import Value
from frbr.describe.tables.words import Function
from frbr.grouping.expressions import SUBSIDIARY, credits, subsidiaries, version_of

_PERFORMED_BY = SUBSIDIARY[Function.PERFORMER]
_MOST_NAMED = 3


class VersionName(Value, frozen=True):
    distinctions: tuple[str, ...]
    appended: tuple[str, ...]
    leader_heading: int


def name_version(
    claims: Sequence[Claim], fullest: Claim, modifications: Sequence[Modification], rules: Rules
) -> VersionName:
    version = version_of(fullest)
    appended = [version.name]
    if modifications:
        if len(version.languages) == 1 and Modification.TRANSLATION in modifications:
            appended.insert(0, rules.languages.name(version.languages[0]))
        if Modification.ARRANGEMENT in modifications:
            appended.append("arr.")
    credited, performers, led = credits(claims), [], None
    if credited:
        performers = [each.label for each in subsidiaries(fullest) if each.function is Function.PERFORMER]
    for claim in (fullest, *claims):
        if claim.particulars and claim.particulars.leader_label:
            led = claim
            break
    if led and led.particulars:
        leader = led.particulars.leader_label
        # Who else plays on an album need not play in each piece.
        others = performers if fullest.role is Role.MAIN else []
        named = ", ".join([*dict.fromkeys([leader, *others])][:_MOST_NAMED])
        credited = [
            *(each for each in credited if not each.startswith(_PERFORMED_BY)),
            f"{_PERFORMED_BY} {named}",
        ]
        is_own_album = led.role is Role.MAIN and led.creator_heading == led.particulars.leader_heading
        appended.append("" if is_own_album else leader)
    elif fullest.role is Role.MAIN or len(performers) == 1:
        appended += performers[:1]
    else:
        credited = [each for each in credited if not each.startswith(_PERFORMED_BY)]
    return VersionName(
        tuple(filter(None, [version.name, version.edition_text, *credited])),
        tuple(filter(None, appended)),
        led.particulars.leader_heading if led and led.particulars else 0,
    )
