"""Why records are together or apart."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Sequence

from frbr.describe.claims import Basis, Claim, Role
from frbr.errors import DecisionError
from frbr.grouping.conflicts import creators_conflict, kinds_conflict, subtitles_conflict, traits_conflict
from frbr.grouping.expressions import difference
from frbr.grouping.plan import Placement, WorkPlan
from frbr.grouping.publications.matching import why_two_publications
from frbr.grouping.reasons import Join, Rule
from frbr.ids import spell
from frbr.store.ledger import scalar
from frbr.store.lookup import find
from frbr.store.view import View

_MOST_STEPS = 6
_BASES = {Basis.UNIFORM_TITLE: "uniform title", Basis.ORIGINAL_TITLE: "original title"}


def handle(view: View, claim: Claim) -> str:
    """The shortest text that names the claim's record, or else its work."""
    if claim.role is not Role.MAIN:
        return f"work/{spell(placement_of(view, claim.member).work)}"
    number = scalar(view.db, "SELECT number FROM record WHERE id = ?", claim.record)
    unique = (
        number
        and scalar(view.db, "SELECT count(*) FROM record WHERE number = ? AND kind = 'bibliographic'", number)
        == 1
    )
    return str(number) if unique else f"record/{spell(claim.record)}"


def _called(view: View, member: int) -> str:
    claim = claim_of(view, member)
    if claim.role is Role.MAIN:
        basis = _BASES.get(claim.basis) if claim.title.key != claim.title_proper.key else None
        named = f", {basis} “{claim.title.text}”" if basis else ""
        return f"“{claim.title_proper.text}” [{handle(view, claim)}{named}]"
    how = {
        Role.ANALYTIC: "as contained in another record",
        Role.AUTHORITY: "authority record",
        Role.REFERENCE: "as cited",
    }
    return f"“{claim.title.text}” ({how[claim.role]})"


def claim_of(view: View, member: int) -> Claim:
    claim = view.claim(member)
    if claim is None:
        raise DecisionError("only records, works and their levels can be explained")
    return claim


def placement_of(view: View, member: int) -> Placement:
    placement = view.placement(member)
    assert placement
    return placement


def _plan(view: View, member: int) -> WorkPlan:
    plan = view.plan(placement_of(view, member).work)
    assert plan
    return plan


def _direct(joins: Sequence[Join], member: int) -> list[Join]:
    return [join for join in joins if member in (join.one, join.other)]


def why_here(view: View, record: int) -> list[str]:
    """Sentences on why a record is in its work, expression and manifestation."""
    plan, lines = _plan(view, record), []
    for what, joins, alone in (
        ("Same work as", plan.joins, "No other record names this work or links to this record."),
        (
            "Same expression as",
            plan.lower_joins,
            "No other record of the work has the same language, content, contributors and edition.",
        ),
    ):
        own = _direct(joins, record)
        for join in own[:3]:
            is_copy = join.rule is Rule.SAME_PUBLICATION and joins is plan.lower_joins
            opening = "Same manifestation as" if is_copy else what
            lines.append(
                f"{opening} {_called(view, join.other if join.one == record else join.one)}: {join.because}."
            )
        if len(own) > 3:
            lines.append(f"{what} {len(own) - 3} more.")
        if not own and (joins is plan.joins or len(plan.expressions) > 1):
            lines.append(alone)
    lines += [
        f"Kept apart from {_called(view, miss.one)}: {miss.because}."
        for miss in plan.near_misses
        if miss.other == record
    ][:3]
    return lines


def explain(view: View, one: str, other: str | None) -> list[str]:
    first = find(view.db, one).members[0]
    if other is None:
        work = placement_of(view, claim_of(view, first).member).work
        return [
            f"{_called(view, first)} is in the work {view.labels([work])[work]}"
            f" <{view.base}work/{spell(work)}>.",
            *why_here(view, first),
        ]
    second = find(view.db, other).members[0]
    ours, theirs = claim_of(view, first), claim_of(view, second)
    here, there = placement_of(view, first), placement_of(view, second)
    both = f"{_called(view, first)} and {_called(view, second)}"
    if first == second:
        return [f"{one} and {other} are the same."]
    if here.work != there.work:
        return [f"{both} are different works: {_why_apart(view, ours, theirs)}."]
    plan = _plan(view, first)
    lines = [
        f"{both} are the same work, {view.labels([here.work])[here.work]}:",
        *_chain(view, plan.joins, first, second),
    ]
    if not (ours.version and theirs.version):
        return lines
    if here.expression != there.expression:
        ruled = [
            miss.because
            for miss in plan.near_misses
            if {placement_of(view, m).expression for m in (miss.one, miss.other)}
            == {here.expression, there.expression}
        ]
        return [*lines, f"They are different expressions: {ruled[0] if ruled else difference(ours, theirs)}."]
    if here.manifestation == there.manifestation != 0:
        copies = [join for join in plan.lower_joins if join.rule is Rule.SAME_PUBLICATION]
        return [*lines, "They are the same manifestation:", *_chain(view, copies, first, second)]
    lines += ["They are the same expression:", *_chain(view, plan.lower_joins, first, second)]
    if here.title != there.title and here.title and there.title:
        lines.append(
            "They are different serial titles: the title had a major change (Yee 4.1.1)."
            if plan.serial
            else "They are different title-manifestations: their title pages or series differ (Yee 3)."
        )
    if not (ours.publication and theirs.publication):
        return [*lines, "They are different manifestations: one is contained in a larger publication."]
    compared, decisive = why_two_publications(ours, theirs, view.rules)
    return [*lines, f"As publications, {compared}.", f"They are different manifestations: {decisive}."]


def _chain(view: View, joins: Sequence[Join], start: int, end: int) -> list[str]:
    touching: dict[int, list[tuple[int, Join]]] = defaultdict(list)
    for join in joins:
        touching[join.one].append((join.other, join))
        touching[join.other].append((join.one, join))
    came_by: dict[int, tuple[int, Join] | None] = {end: None}
    waiting = deque([end])
    while waiting and start not in came_by:
        member = waiting.popleft()
        for neighbour, join in touching[member]:
            if neighbour not in came_by:
                came_by[neighbour] = (member, join)
                waiting.append(neighbour)
    steps: list[tuple[int, int, str]] = []
    while step := came_by.get(start):
        # Records that a third one joins for one and the same reason agree with each other too.
        is_same_reason = (
            steps and steps[-1][2] == step[1].because and step[1].because.startswith(("both", "their"))
        )
        steps.append((steps.pop()[0] if is_same_reason else start, step[0], step[1].because))
        start = step[0]
    if len(steps) == 1:
        return [f"  {steps[0][2]}."]
    lines = [
        f"  {_called(view, a)} and {_called(view, b)}: {because}." for a, b, because in steps[:_MOST_STEPS]
    ]
    return lines + ([f"  And {len(steps) - _MOST_STEPS} more steps."] if len(steps) > _MOST_STEPS else [])


def _why_apart(view: View, one: Claim, other: Claim) -> str:
    works = {placement_of(view, claim.member).work for claim in (one, other)}
    misses = [miss for claim in (one, other) for miss in _plan(view, claim.member).near_misses]
    for miss in sorted(misses, key=lambda miss: miss.rule != "decision"):
        if {placement_of(view, miss.one).work, placement_of(view, miss.other).work} == works:
            return miss.because
    words = view.rules.words
    if one.kind and other.kind and (conflict := kinds_conflict(one.kind, other.kind)):
        return conflict
    if one.creator and other.creator and one.creator.block != other.creator.block:
        return f"their creators differ ({one.creator_label}; {other.creator_label}), and no link joins them"
    if one.title.key != other.title.key:
        return (
            f"their titles differ (“{one.title.text}”; “{other.title.text}”), and no uniform title,"
            " note or link joins them"
        )
    conflict = (
        creators_conflict(one, other, {})
        or traits_conflict(one, other, words)
        or subtitles_conflict(one, other, words, well_known=False, same_year=False)
    )
    return conflict or "they have nothing in common but a title, or a title too generic to name one work"
