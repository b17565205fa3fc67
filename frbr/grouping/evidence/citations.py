"""Finding the work that a reference cites. A reference joins one work at most, so it is never a bridge."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from frbr.describe.claims import Aspect, Claim, Family, Role
from frbr.describe.titles.comparing import is_generic
from frbr.grouping.conflicts import creators_conflict, subtitles_conflict
from frbr.grouping.evidence.same_title import MOST_COHORTS, Context
from frbr.grouping.links import Directory, share_a_word, spoken_number, titles_of
from frbr.grouping.reasons import Rule

_FAR_MORE = 5


def join_references(references: Sequence[Claim], known: Sequence[Claim], context: Context) -> None:
    partition = context.partition
    directory = Directory([claim for claim in known if claim.role is Role.MAIN], context.words)
    by_identifier = {identifier: claim for claim in known for identifier in claim.identifiers}
    by_title: dict[tuple[str, str], dict[object, Claim]] = defaultdict(dict)
    for claim in known:
        for key in {title.key for title in (claim.title, claim.title_proper, *claim.translated_titles)}:
            for block in _blocks(claim, context):
                by_title[block, key].setdefault(
                    (partition.root(claim.member), claim.traits, claim.title.key == key), claim
                )
    unheld: list[Claim] = []
    for reference in references:
        holders, number = directory.holders(reference.numbers)
        holders = [
            each
            for each in holders
            if not reference.title.key or share_a_word([reference.title], titles_of(each), context.words)
        ]
        identified = [by_identifier[each] for each in reference.identifiers if each in by_identifier]
        candidates = [by_title.get((block, reference.title.key), {}) for block in _blocks(reference, context)]
        if identified:
            partition.join(
                identified[0].member, reference.member, Rule.CITATION, "it is cited by its work identifier"
            )
        elif holders:
            partition.join(
                holders[0].member, reference.member, Rule.CITATION, f"it is cited by {spoken_number(number)}"
            )
        elif best := _best(
            [c for found in candidates if len(found) <= MOST_COHORTS for c in found.values()],
            reference,
            context,
        ):
            partition.join(best.member, reference.member, Rule.CITATION, "it is cited by its title")
        else:
            unheld.append(reference)
    _join_unheld(unheld, context)


def _blocks(claim: Claim, context: Context) -> list[str]:
    agent = context.agents.get(claim.creator_heading)
    return sorted({claim.creator.block if claim.creator else "", *([agent.block] if agent else [])})


def _best(candidates: list[Claim], reference: Claim, context: Context) -> Claim | None:
    """The original before an adaptation, and the work of that title before one that once bore it."""
    if not reference.creator and not reference.traits and is_generic(reference.title.words, context.words):
        return None
    fitting = [each for each in candidates if _fits(each, reference, context)]

    def rank(claim: Claim) -> tuple[bool, ...]:
        kind = claim.kind
        is_original = not kind or not (kind.adaptation or kind.selections or kind.family is Family.FILM)
        is_drama = any(trait.value == "drama" for trait in claim.traits)
        return (
            claim.title.key == reference.title.key,
            is_original,
            bool(set(claim.traits) & set(reference.traits)),
            not claim.subtitle,
            not is_drama,
        )

    top = max(map(rank, fitting), default=None)
    best = {context.partition.root(claim.member): claim for claim in fitting if rank(claim) == top}
    # Where the title fits several works, a citation means the one that far more records are of.
    sizes = sorted(((len(context.partition.members(root)), root) for root in best), reverse=True)
    is_clear = len(sizes) == 1 or (len(sizes) > 1 and sizes[0][0] >= _FAR_MORE * sizes[1][0])
    return best[sizes[0][1]] if is_clear else None


def _fits(claim: Claim, reference: Claim, context: Context) -> bool:
    if (
        reference.kind
        and claim.kind
        and (claim.kind.family is not reference.kind.family or claim.kind.adaptation or claim.kind.selections)
    ):
        return False
    if context.conflict(reference, claim):
        return False
    # A qualifier says that the plain title belongs to another work, unless the record bears it out.
    for trait in reference.traits:
        if (
            trait.aspect is Aspect.QUALIFIER
            and trait not in claim.traits
            and claim.body.casefold() != reference.qualifier.casefold()
        ):
            return False
    if (
        reference.kind is None
        and claim.kind
        and claim.kind.family is Family.FILM
        and (reference.creator or (claim.qualifier and not reference.numbers))
    ):
        return False
    return (
        not reference.subtitle
        or not claim.subtitle
        or not subtitles_conflict(reference, claim, context.words, well_known=False, same_year=False)
    )


def _join_unheld(references: list[Claim], context: Context) -> None:
    first: dict[object, Claim] = {}
    for reference in references:
        subtitle = reference.subtitle.key if reference.subtitle else ""
        is_nameless = not reference.title.key or (
            not reference.creator
            and not reference.traits
            and is_generic(reference.title.words, context.words)
        )
        marks: list[object] = [
            *((each, reference.title.key[:4]) for each in reference.identifiers),
            *(n for n in reference.numbers if not n.startswith("issn:")),
        ]
        if not is_nameless or not marks:
            marks += [
                (block, reference.title.key, reference.traits, subtitle)
                for block in _blocks(reference, context)
            ]
        for mark in marks:
            other = first.setdefault(mark, reference)
            if not creators_conflict(other, reference, context.agents):
                context.partition.join(
                    other.member, reference.member, Rule.CITATION, "both cite the same work"
                )
