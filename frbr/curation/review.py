"""Which groupings a cataloguer should look at, the most harmful first: doubt times the records at stake."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

from frbr.curation.explanations import claim_of, handle, placement_of
from frbr.curation.originals import Originals
from frbr.grouping.doubts import held_members, side_of
from frbr.grouping.plan import CaseKind, Stake, WorkPlan
from frbr.store.rows import decode_plan
from frbr.store.view import View

_LIKELIEST = 3
_MERGED = (CaseKind.DOUBTFUL_MERGE, CaseKind.ONE_LINK)


@dataclass(frozen=True)
class Doubtful:
    """A merge that may be wrong, or a near miss that may be one work."""

    doubt: int  # 1 to 100; it only orders the list
    merged: bool
    one: str  # as `frbr merge` and `frbr split` take them
    other: str
    one_title: str
    other_title: str
    reason: str
    kind: str = ""
    records: int = 1  # at stake: those that the other answer would move
    likeliest: tuple[str, ...] = ()  # for a translation, a record of each work that may be its original


@dataclass(frozen=True)
class Case:
    """Are these two one work? `one` and `other` are the members that the evidence is about."""

    kind: CaseKind
    one: int
    other: int
    reason: str
    doubt: int
    records: int
    likeliest: tuple[int, ...]  # of a translation; `other` is the first
    _plan: WorkPlan = field(repr=False, compare=False)
    _view: View = field(repr=False, compare=False)

    @property
    def merged(self) -> bool:
        return self.kind in _MERGED

    @property
    def harm(self) -> int:
        return self.doubt * self.records

    @cached_property
    def sides(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The records and contained works on the side of `one`, and of `other`. It needs the open view."""
        if self.merged:
            side, held = side_of(self._plan, self.one, self.other), held_members(self._plan)
            return tuple(m for m in held if m in side), tuple(m for m in held if m not in side)
        return self._work_of(self.one), self._work_of(self.other)

    def _work_of(self, member: int) -> tuple[int, ...]:
        plan = self._view.plan(placement_of(self._view, member).work)
        return tuple(held_members(plan)) if plan else ()


def cases(
    view: View,
    answered: Callable[[int, int], bool] = lambda one, other: False,
    wanted: Callable[[Stake], bool] = lambda stake: True,
) -> Iterator[Case]:
    """Each is found only when it is asked for. `answered` names the pairs of members to pass over."""
    originals = Originals(view)
    for work, plan, stake in _stakes(view):
        if not wanted(stake):
            continue
        other, reason = stake.other, stake.because
        likeliest: tuple[int, ...] = ()
        if stake.kind is CaseKind.NO_ORIGINAL:
            found = originals.likeliest(claim_of(view, stake.one), work)[:_LIKELIEST]
            likeliest = tuple(member for member in found if not answered(stake.one, member))
            if not likeliest:
                continue
            titles = "; ".join(f"“{claim_of(view, member).title.text}”" for member in likeliest)
            other, reason = likeliest[0], f"{reason}; its author's likeliest works are {titles}"
        elif answered(stake.one, other):
            continue
        yield Case(stake.kind, stake.one, other, reason, stake.doubt, stake.records, likeliest, plan, view)


def _stakes(view: View) -> Iterator[tuple[int, WorkPlan, Stake]]:
    """A plan is stored with the priority of its first stake, so none is read before its turn."""
    waiting: list[tuple[int, int, int, WorkPlan, Stake]] = []
    order = count()
    rows = view.db.execute("SELECT id, doubt, body FROM plan WHERE doubt > 0 ORDER BY doubt DESC, id")
    for work, priority, body in rows:
        while waiting and -waiting[0][0] >= priority:
            yield heapq.heappop(waiting)[2:]
        plan = decode_plan(body)
        for stake in plan.stakes:
            heapq.heappush(waiting, (-stake.priority, next(order), work, plan, stake))
    while waiting:
        yield heapq.heappop(waiting)[2:]


def as_doubtful(view: View, case: Case) -> Doubtful:
    one, other = claim_of(view, case.one), claim_of(view, case.other)
    return Doubtful(
        case.doubt,
        case.merged,
        handle(view, one),
        handle(view, other),
        one.title_proper.text,
        other.title_proper.text,
        case.reason,
        case.kind.value,
        case.records,
        tuple(handle(view, claim_of(view, member)) for member in case.likeliest),
    )
