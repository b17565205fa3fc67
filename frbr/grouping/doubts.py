"""What a cataloguer should look at in each work, weighed by the number of records at stake."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from msgspec.structs import replace

from frbr.describe.claims import Basis, Claim, Modification, Role
from frbr.grouping.plan import CaseKind, Stake, WorkPlan
from frbr.grouping.reasons import Join, Rule

# How likely it is, in percent, that a translation with no known original is a work that the catalog has.
_NO_ORIGINAL_DOUBT = 30
_ONE_LINK_DOUBT = 10
_SPEAKS_FOR = 4


def weigh_doubts(plans: list[WorkPlan], claims: Sequence[Claim]) -> list[WorkPlan]:
    """The plans of one neighbourhood, each with its stakes, the most harmful first."""
    if len(claims) == 1 and not _is_unplaced_translation(claims[0]):
        return plans
    misses = [(miss, n) for n, plan in enumerate(plans) for miss in plan.near_misses if miss.doubt]
    is_translated = any(map(_is_unplaced_translation, claims))
    if not (misses or is_translated or any(map(_has_doubtful_joins, plans))):
        return plans
    by_id = {claim.member: claim for claim in claims}
    held = [held_members(plan) for plan in plans]
    work_of = {member: n for n, plan in enumerate(plans) for member in (*held[n], *plan.authorities)}
    stakes: list[list[Stake]] = [[] for _ in plans]
    for plan, members, own in zip(plans, held, stakes, strict=True):
        if _has_doubtful_joins(plan):
            own += _of_joins(plan, set(members))
        if is_translated:
            own += _of_translation(members, plan, by_id)
    asked: set[frozenset[int]] = set()
    for miss, n in sorted(misses, key=lambda each: (-each[0].doubt, each[0].one, each[0].other)):
        works = frozenset((n, work_of.get(miss.one, n)))
        sizes = sorted(len(held[each]) for each in works)
        if len(works) > 1 and works not in asked and sizes[0]:
            asked.add(works)
            stakes[n].append(
                _stake(CaseKind.REFUSED if miss.refused else CaseKind.NEAR_MISS, miss, sizes[0], sum(sizes))
            )
    return [
        replace(plan, stakes=tuple(sorted(own, key=lambda s: (-s.priority, s.one, s.other)))) if own else plan
        for plan, own in zip(plans, stakes, strict=True)
    ]


def held_members(plan: WorkPlan) -> list[int]:
    """The records of a work, then its appearances within other works."""
    records, contained = [], []
    for expression in plan.expressions:
        records += expression.records
        for member, _ in expression.contained:
            contained.append(member)
    return records + contained


def _stake(kind: CaseKind, join: Join, records: int, among: int) -> Stake:
    return Stake(kind, join.one, join.other, join.because, join.doubt, records, among)


def _has_doubtful_joins(plan: WorkPlan) -> bool:
    return bool(plan.joins) and any(join.doubt or join.witnesses == 1 for join in plan.joins)


def _of_joins(plan: WorkPlan, held: set[int]) -> Iterator[Stake]:
    """Each join parts the work in two, and the records of the lesser side are at stake."""
    below = {member: int(member in held) for join in plan.joins for member in (join.one, join.other)}
    for member, parent, join in reversed(list(_descend(plan.joins, plan.joins[0].one))):
        below[parent] += below[member]
        records = min(below[member], len(held) - below[member])
        # A record that names its own work is as it should be. It is a link once others follow it.
        if join.witnesses == 1 and records > 1 and join.rule is not Rule.DECISION:
            because = f"{join.because}, and only that one record ties {records} to the rest"
            link = replace(join, because=because, doubt=max(join.doubt, _ONE_LINK_DOUBT))
            yield _stake(CaseKind.ONE_LINK, link, records, len(held))
        elif join.doubt and records:
            yield _stake(CaseKind.DOUBTFUL_MERGE, join, records, len(held))


def _descend(joins: Iterable[Join], start: int) -> Iterator[tuple[int, int, Join]]:
    """Each member that the joins lead to, after the one that it is reached from."""
    touching: dict[int, list[tuple[int, Join]]] = defaultdict(list)
    for join in joins:
        touching[join.one].append((join.other, join))
        touching[join.other].append((join.one, join))
    reached, waiting = {start}, [start]
    while waiting:
        for member, join in touching[parent := waiting.pop()]:
            if member not in reached:
                reached.add(member)
                waiting.append(member)
                yield member, parent, join


def side_of(plan: WorkPlan, member: int, without: int) -> set[int]:
    """The members that stay with one end of a join if that join is cut."""
    others = [join for join in plan.joins if {join.one, join.other} != {member, without}]
    return {member, *(each for each, _, _ in _descend(others, member))}


def _is_unplaced_translation(claim: Claim) -> bool:
    return bool(
        claim.version
        and claim.version.modifications
        and Modification.TRANSLATION in claim.version.modifications
        and claim.basis is Basis.TITLE_PROPER
        and claim.creator
        and claim.creator.surname
        and f"name {claim.creator.block}" in claim.bonds  # "Selected works" has no original
    )


def _of_translation(held: list[int], plan: WorkPlan, claims: Mapping[int, Claim]) -> Iterator[Stake]:
    """Records often fail to say that they are translations, so one that does speaks for a few others."""
    records = [claims[member] for member in held if claims[member].role is Role.MAIN]
    translations = [*filter(_is_unplaced_translation, records)]
    if not translations or len(translations) * _SPEAKS_FOR < len(records) or plan.authorities:
        return
    if any(claim.basis is not Basis.TITLE_PROPER for claim in records):
        return
    if len({claim.version.languages[:1] for claim in records if claim.version} - {()}) < 2:
        because = "it is a translation, and no record names its original"
        yield Stake(
            CaseKind.NO_ORIGINAL,
            translations[0].member,
            0,
            because,
            _NO_ORIGINAL_DOUBT,
            len(records),
            len(records),
        )
