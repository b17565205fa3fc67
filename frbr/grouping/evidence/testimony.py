"""The other titles that records bear, gathered by title as evidence of which work each title means."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum

from frbr.describe.claims import Claim
from frbr.describe.statements import Value
from frbr.describe.titles.comparing import Title, is_generic, run_together, skeleton
from frbr.grouping.conflicts import is_personal, subtitles_conflict
from frbr.grouping.evidence.same_title import MOST_COHORTS, Context, Shelf, Shelves
from frbr.grouping.evidence.spellings import is_respelling

_BOOK_PAGES = 100


class Source(Enum):
    """Where a record gives a title other than that of its work. The surest comes first."""

    TITLE_PROPER = "title proper"
    RUN_TOGETHER = "run-on form"
    PART = "volume's own title"
    PARALLEL = "parallel or translated title"
    VARIANT = "variant title"


class Witness(Value, frozen=True):
    claim: Claim
    title: Title
    source: Source


Testimony = dict[Shelf, list[Witness]]


def testimony_of(records: Sequence[Claim], shelves: Shelves, context: Context) -> Testimony:
    testimony: Testimony = defaultdict(list)
    for claim in records:
        bonds = context.bonds(claim)
        for witness in _witnesses(claim) if bonds else ():
            if not is_generic(witness.title.words, context.words):
                for bond in bonds:
                    testimony[bond, witness.title.key, claim.kind].append(witness)
    _hear_respelled(testimony, shelves, context)
    return testimony


def _hear_respelled(testimony: Testimony, shelves: Shelves, context: Context) -> None:
    """What is known of an author's title proper holds for another spelling of it."""
    known = {
        (bond, skeleton(key), kind): witnesses
        for (bond, key, kind), witnesses in testimony.items()
        if "," in bond and witnesses[0].source is Source.TITLE_PROPER
    }
    for (bond, key, kind), claims in shelves.items() if known else ():
        witnesses = known.get((bond, skeleton(key), kind), [])[:MOST_COHORTS]
        if (
            witnesses
            and (bond, key, kind) not in testimony
            and is_personal(claims[0])
            and is_respelling(witnesses[0].title, claims[0].title, context)
        ):
            testimony[bond, key, kind] = witnesses


def _witnesses(claim: Claim) -> Iterator[Witness]:
    if claim.proper and claim.proper.key != claim.title.key:
        yield Witness(claim, claim.proper, Source.TITLE_PROPER)
    if claim.part_title and is_personal(claim) and claim.part_title.key != claim.title.key:
        yield Witness(claim, claim.part_title, Source.PART)
    for title in claim.translated_titles:
        yield Witness(claim, title, Source.PARALLEL)
    for title in claim.variants:
        yield Witness(claim, title, Source.VARIANT)
    if claim.subtitle:
        yield Witness(claim, run_together(claim.title, claim.subtitle), Source.RUN_TOGETHER)
        if is_personal(claim):
            yield Witness(claim, claim.subtitle, Source.PARALLEL)
            yield Witness(claim, run_together(claim.subtitle, claim.title), Source.RUN_TOGETHER)


def fits(witness: Witness, claim: Claim, context: Context) -> bool:
    teacher = witness.claim
    if context.conflict(teacher, claim):
        return False
    proper = teacher.title_proper
    if proper.words.startswith(f"{witness.title.words} &") or (
        proper.words.startswith(f"{witness.title.words} ") and context.words.and_others.search(proper.text)
    ):
        return _of_a_length(teacher, claim)  # "X and other stories" may be the book X, but is not the story X
    if is_personal(teacher) and is_personal(claim):
        return True
    if witness.source is Source.VARIANT and (teacher.years[0] != claim.years[0] or claim.subtitle):
        return False
    return (
        witness.source is not Source.TITLE_PROPER
        or not claim.subtitle
        or teacher.years[0] == claim.years[0]
        or not subtitles_conflict(teacher, claim, context.words, well_known=False, same_year=False)
    )


def _pages(claim: Claim) -> int:
    extent = claim.publication.extent if claim.publication else ""
    return int(extent) if 0 < len(extent) < 5 else 0


def _of_a_length(one: Claim, other: Claim) -> bool:
    shorter, longer = sorted((_pages(one), _pages(other)))
    return shorter >= _BOOK_PAGES and longer < 2 * shorter


def typical_of(claims: Sequence[Claim]) -> Claim:
    """The record of middling length stands for its work."""
    measured = sorted(filter(_pages, claims), key=_pages) or claims
    return measured[len(measured) // 2]
