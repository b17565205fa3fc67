"""Joining claims that have the same title and something else in common (Yee 1.1.1, 1.1.2)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from frbr.describe.claims import Basis, Claim, Kind
from frbr.describe.tables.words import Words
from frbr.grouping.agents import Agent
from frbr.grouping.conflicts import creators_conflict, subtitles_conflict, traits_conflict
from frbr.grouping.reasons import Rule
from frbr.grouping.standing import WorkGate

# Beyond this many different cohorts under one title, pairs are not compared. It keeps the work linear.
MOST_COHORTS = 40
# A reading with this many times the records of its rival takes the claims that fit both.
_DOMINANCE = 3

Shelf = tuple[str, str, Kind | None]
"""A bond, a title key and a kind."""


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
        return creators_conflict(one, other, self.agents) or traits_conflict(one, other, self.words)


def shelve(claims: Sequence[Claim], context: Context) -> dict[Shelf, list[Claim]]:
    shelves: dict[Shelf, list[Claim]] = defaultdict(list)
    for claim in claims:
        for bond in context.bonds(claim):
            shelves[bond, claim.title.key, claim.kind].append(claim)
    return shelves


def join_same_titles(shelves: dict[Shelf, list[Claim]], context: Context) -> None:
    for (bond, _, _), claims in shelves.items():
        if len(claims) < 2:
            continue
        because = _because(bond, claims[0])
        cohorts = _cohorts(claims, context)
        for cohort in cohorts:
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
    well_known = bare > len({cohort[0].subtitle.key for cohort in cohorts if cohort[0].subtitle})
    years = [{claim.years[0] for claim in cohort} - {0} for cohort in cohorts]
    conflicts: dict[tuple[int, int], str] = {}
    rivals: list[set[int]] = [set() for _ in cohorts]
    for a, b in combinations(range(len(cohorts)), 2):
        one, other = cohorts[a][0], cohorts[b][0]
        same_year = not years[a].isdisjoint(years[b])
        conflict = context.conflict(one, other) or subtitles_conflict(
            one, other, context.words, well_known=well_known, same_year=same_year
        )
        if conflict:
            conflicts[a, b] = conflict
            # A subtitle that one lacks is too little to join them, but does not make them two works.
            if context.conflict(one, other) or (one.subtitle and other.subtitle):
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
        # A number or a date that differs leaves less doubt than a subtitle.
        objection, doubt = conflicts.get((a, b), ""), 5 if context.conflict(one, other) else 20
        if not objection and (contested(a, b) or contested(b, a)):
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
