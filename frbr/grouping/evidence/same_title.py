"""Joining claims that have the same title and something else in common (Yee 1.1.1, 1.1.2)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from frbr.describe.claims import Basis, Claim, Family, Kind, Role
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import is_generic
from frbr.grouping.agents import Agent
from frbr.grouping.conflicts import (
    creators_conflict,
    english_spelling,
    spellings_conflict,
    subtitles_conflict,
    traits_conflict,
)
from frbr.grouping.reasons import Rule
from frbr.grouping.standing import WorkGate

# Beyond this many different cohorts under one title, pairs are not compared. It keeps the work linear.
MOST_COHORTS = 40
# A reading with this many times the records of its rival takes the claims that fit both.
_DOMINANCE = 3
# A title with more subtitles than this may be a series' or a hero's, unless far more records have it bare.
_FEW_SUBTITLES = 5
_TEXT = Kind(Family.WORDS)

Shelf = tuple[str, str, Kind | None]
"""A bond, a title key and a kind."""
Shelves = dict[Shelf, list[Claim]]


@dataclass(frozen=True, slots=True)
class Context:
    partition: WorkGate
    agents: Mapping[int, Agent]
    words: Words

    def bonds(self, claim: Claim) -> tuple[str, ...]:
        """A creator's other names count as the preferred one."""
        agent = self.agents.get(claim.creator_heading)
        if not agent or not claim.creator or agent.block == claim.creator.block:
            return claim.bonds
        own = f"name {claim.creator.block}"
        aliases = [
            f"name {agent.block}{bond.removeprefix(own)}"
            for bond in claim.bonds
            if bond.partition("|")[0] == own
        ]
        return (*claim.bonds, *aliases)

    def conflict(self, one: Claim, other: Claim) -> str:
        return (
            creators_conflict(one, other, self.agents)
            or traits_conflict(one, other, self.words)
            or spellings_conflict(one, other)
        )


def shelve(claims: Sequence[Claim], context: Context) -> Shelves:
    shelves: Shelves = defaultdict(list)
    for claim in claims:
        for bond in context.bonds(claim):
            shelves[bond, claim.title.key, claim.kind].append(claim)
    return shelves


def works_on(shelf: Sequence[Claim], context: Context) -> dict[int, list[Claim]]:
    found: dict[int, list[Claim]] = defaultdict(list)
    for claim in shelf:
        found[context.partition.root(claim.member)].append(claim)
    return found


def join_same_titles(shelves: Shelves, context: Context) -> None:
    for (bond, _, _), claims in shelves.items():
        if len(claims) < 2:
            continue
        because = _because(bond, claims[0])
        cohorts = _cohorts(claims, context)
        for cohort in cohorts:
            if len(cohort) > 1:
                context.partition.join_all([claim.member for claim in cohort], Rule.SAME_TITLE, because)
        if len(cohorts) <= MOST_COHORTS:
            _reconcile(cohorts, because, context)
            continue
        by_subtitle: dict[str, list[list[Claim]]] = defaultdict(list)
        for cohort in cohorts:
            by_subtitle[cohort[0].subtitle.key if cohort[0].subtitle else ""].append(cohort)
        for alike in by_subtitle.values():
            if len(alike) <= MOST_COHORTS:
                _reconcile(alike, because, context)


def join_anonymous_classics(claims: Sequence[Claim], shelves: Shelves, context: Context) -> None:
    """An edition with no author and no uniform title is the one work whose uniform title it bears."""
    classics: dict[tuple[str, Kind | None], list[list[Claim]]] = {}
    for claim in claims:
        if not _could_be_a_classic(claim, context.words):
            continue
        if (place := (claim.title.key, claim.kind)) not in classics:
            classics[place] = [*works_on(shelves.get(("uniform title", *place), []), context).values()]
        classic = classics[place][0][0] if len(classics[place]) == 1 else None
        if (
            classic
            and not classic.qualifier
            and not classic.official
            and not context.conflict(classic, claim)
        ):
            because = f"“{claim.title.text}” is the uniform title of a work without an author"
            context.partition.join(claim.member, classic.member, Rule.LEARNED_TITLE, because)


def _could_be_a_classic(claim: Claim, words: Words) -> bool:
    if claim.creator or claim.official or claim.basis is Basis.UNIFORM_TITLE or claim.role is not Role.MAIN:
        return False
    if claim.kind != _TEXT or is_generic(claim.title.words, words):
        return False
    # "A verse translation" is the classic, but "the critical heritage" is about it.
    subtitle = claim.subtitle.words if claim.subtitle else ""
    return not subtitle or bool(
        words.any_function.find(subtitle) or words.edition_words & {*subtitle.split()}
    )


def _because(bond: str, claim: Claim) -> str:
    what = "contain the same works" if claim.basis is Basis.CONTENTS else f"are the work “{claim.title.text}”"
    word = bond.partition(" ")[0]
    if word == "uniform":
        return f"both have the uniform title “{claim.title.text}”"
    if word == "name" and claim.creator_label:
        return f"both {what} by {claim.creator_label}"
    shared = {
        "name": "a name",
        "names": "their authors",
        "year": "their original year",
        "series": "a number in a series",
        "within": "the title that contains them",
        "isbn": "an ISBN",
        "life": "their author's years of birth and death",
        "performer": "their performer",
        "credited": "the name that they are credited to",
        "director": "their director",
    }
    return f"both {what} and share {shared.get(word, 'their publisher')}"


def _cohorts(claims: list[Claim], context: Context) -> list[list[Claim]]:
    """Claims that no rule could tell apart."""
    found: dict[object, list[Claim]] = defaultdict(list)
    for claim in claims:
        agent = context.agents.get(claim.creator_heading)
        subtitle = claim.subtitle.key if claim.subtitle else ""
        found[
            agent and agent.id,
            claim.creator,
            claim.traits,
            english_spelling(claim),
            subtitle,
            claim.basis is Basis.UNIFORM_TITLE,
            claim.official,
        ].append(claim)
    return list(found.values())


def _reconcile(cohorts: list[list[Claim]], because: str, context: Context) -> None:
    """Join the cohorts that do not conflict, but leave alone one that fits two rivals equally."""
    if len(cohorts) < 2:
        return
    bare = sum(len(cohort) for cohort in cohorts if not cohort[0].subtitle)
    subtitles = len({cohort[0].subtitle.key for cohort in cohorts if cohort[0].subtitle})
    well_known = bare > (subtitles if subtitles <= _FEW_SUBTITLES else _DOMINANCE * subtitles)
    years = [{claim.years[0] for claim in cohort} - {0} for cohort in cohorts]
    conflicts: dict[tuple[int, int], tuple[str, int]] = {}
    rivals: list[set[int]] = [set() for _ in cohorts]
    for a, b in combinations(range(len(cohorts)), 2):
        one, other = cohorts[a][0], cohorts[b][0]
        same_year = not years[a].isdisjoint(years[b])
        # A number or a date that differs leaves less doubt than a subtitle.
        if conflict := context.conflict(one, other):
            conflicts[a, b] = conflict, 5
        elif subtitles_differ := subtitles_conflict(
            one, other, context.words, well_known=well_known, same_year=same_year
        ):
            conflicts[a, b] = subtitles_differ, 20
        # A subtitle that one lacks is too little to join them, but does not make them two works.
        if conflict or ((a, b) in conflicts and one.subtitle and other.subtitle):
            rivals[a].add(b)
            rivals[b].add(a)

    def weight(index: int, against: int) -> int:
        return sum(
            len(cohorts[each]) for each in rivals[against] if each == index or each not in rivals[index]
        )

    def contested(chosen: int, torn: int) -> bool:
        return any(
            weight(chosen, rival) < _DOMINANCE * weight(rival, chosen)
            for rival in rivals[chosen] - rivals[torn]
        )

    missed: set[int] = set()
    for a, b in combinations(range(len(cohorts)), 2):
        one, other = cohorts[a][0], cohorts[b][0]
        objection, doubt = conflicts.get((a, b), ("", 0))
        if not objection and conflicts and (contested(a, b) or contested(b, a)):
            objection, doubt = "other works fit the same description", 55
        if not objection:
            differing = one.subtitle and other.subtitle and one.subtitle.key != other.subtitle.key
            fewer = min(cohorts[a], cohorts[b], key=len)
            context.partition.join(
                one.member, other.member, Rule.SAME_TITLE, because, 35 if differing else 0, fewer
            )
        elif b not in missed:
            missed.add(b)
            context.partition.miss(
                one.member, other.member, Rule.SAME_TITLE, f"they have the same title, but {objection}", doubt
            )
