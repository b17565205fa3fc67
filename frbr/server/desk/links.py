"""The picture of how a work's records are linked: a dot for those of one title, a line for each link."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from math import log

from frbr.curation.decisions import with_notes
from frbr.curation.explanations import claim_of
from frbr.describe.claims import Claim
from frbr.grouping.doubts import held_members
from frbr.grouping.partition import Partition
from frbr.grouping.plan import WorkPlan
from frbr.grouping.reasons import Join, Rule
from frbr.ids import spell
from frbr.store.view import View

_MOST_BRANCHES, _DEEPEST = 8, 5


@dataclass
class Dot:
    title: str
    own: list[int]  # records and contained works
    link: Join | None = None  # to the dot above
    because: str = ""
    branches: list[Dot] = field(default_factory=list)
    folded: list[Dot] = field(default_factory=list)  # the lesser branches, which are only counted
    weakest: bool = False

    def walk(self) -> Iterator[Dot]:
        waiting = [self]
        while waiting:
            yield (dot := waiting.pop())
            waiting += dot.branches + dot.folded

    @property
    def members(self) -> list[str]:
        """Those that hang on its link."""
        return [spell(member) for dot in self.walk() for member in dot.own]

    @property
    def radius(self) -> float:
        return round(min(9 + 2 * log(len(self.own) or 1), 17), 1)

    @property
    def is_alone(self) -> bool:
        """Only one record makes the link."""
        return bool(self.link and self.link.witnesses == 1 and self.link.rule is not Rule.DECISION)


def picture(view: View, plan: WorkPlan) -> Dot | None:
    held = set(held_members(plan))
    ends = {member for join in plan.joins for member in (join.one, join.other)}
    claims = {member: claim_of(view, member) for member in held | ends}
    alike, links = Partition(claims), []
    for join in plan.joins:
        is_sure = not (join.doubt or join.witnesses == 1 or join.rule is Rule.DECISION)
        if is_sure and claims[join.one].title.key == claims[join.other].title.key:
            alike.join(join.one, join.other, join.rule, "")
        else:
            links.append(join)
    dots = {alike.root(group[0]): _dot(group, claims, held) for group in alike.groups()}
    if len(held) < 2:
        return None
    touching: dict[int, list[tuple[int, Join]]] = defaultdict(list)
    for join in links:
        one, other = alike.root(join.one), alike.root(join.other)
        touching[one].append((other, join))
        touching[other].append((one, join))
    top = max(dots, key=lambda root: len(dots[root].own))
    reached, order = {top}, [top]
    for above in order:
        for root, join in touching[above]:
            if root not in reached:
                reached.add(root)
                order.append(root)
                dots[root].link = join
                dots[above].branches.append(dots[root])
    return _arranged(view, dots[top], len(held))


def _dot(group: list[int], claims: dict[int, Claim], held: set[int]) -> Dot:
    title = Counter(claims[member].title.text for member in group).most_common(1)[0][0]
    return Dot(title, [member for member in group if member in held])


def _arranged(view: View, top: Dot, total: int) -> Dot:
    """The weakest link is the doubtful one on which most hangs. It is always among those drawn."""
    below: dict[int, int] = {}
    weakness: dict[int, int] = {}
    own_weakness: dict[int, int] = {}
    dots = list(top.walk())
    for dot in reversed(dots):
        dot.branches = [each for each in dot.branches if below[id(each)]]
        below[id(dot)] = len(dot.own) + sum(below[id(each)] for each in dot.branches)
        is_doubtful = dot.is_alone or bool(dot.link and dot.link.doubt)
        own_weakness[id(dot)] = is_doubtful * min(below[id(dot)], total - below[id(dot)])
        weakness[id(dot)] = max([own_weakness[id(dot)], *(weakness[id(each)] for each in dot.branches)])
        dot.branches.sort(key=lambda each: (-weakness[id(each)], -below[id(each)], each.title))
    weakest = max(dots, key=lambda dot: own_weakness[id(dot)])
    weakest.weakest = own_weakness[id(weakest)] > 0
    drawn = [(top, 0)]
    for dot, depth in drawn:
        most = _MOST_BRANCHES if depth < _DEEPEST else 0
        dot.branches, dot.folded = dot.branches[:most], dot.branches[most:]
        drawn += [(each, depth + 1) for each in dot.branches]
    reasons = with_notes(view.db, [dot.link.because if dot.link else "" for dot, _ in drawn])
    for (dot, _), because in zip(drawn, reasons, strict=True):
        dot.because = because
    return top
