"""Obeying cataloguers' rulings with the least disturbance to what the rules decide.

The rules look at the groups as they grow, so a ruling that comes first changes what they do elsewhere.
One that only confirms them must change nothing, and a merge must make just its two works one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from typing import TypeVar

from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Join, Rule, Ruling

P = TypeVar("P", bound=Partition)
_ATTEMPTS = 6


def obeying(
    rulings: Sequence[Ruling],
    members: Container[int],
    group: Callable[[Sequence[Ruling], Sequence[Ruling]], P],
) -> P:
    """`group` makes a new partition. It takes the `rulings` and the `then` of `Partition.decide`."""
    present = [each for each in rulings if any(member in members for member in each.left)]
    first: list[Ruling] = []
    for _ in range(_ATTEMPTS):
        later = [each for each in present if each not in first]
        # What is moved to another work must be there before the rules can find it a third.
        moved = {member for each in first if not each.merge for member in each.left}
        partition = group(
            first, [e for e in later if e.merge and not moved.isdisjoint(e.left[:1] + e.right[:1])]
        )
        broken = [each for each in later if not each.merge and not _holds(partition, each)]
        if not (broken := broken or _add(partition, later)):
            return partition
        first += broken
    return group(present, ())


def _holds(partition: Partition, split: Ruling) -> bool:
    left, right = ({partition.root(m) for m in side if m in partition} for side in (split.left, split.right))
    return len(left) == 1 and left.isdisjoint(right)


def _add(partition: Partition, rulings: Sequence[Ruling]) -> list[Ruling]:
    """Returns the merges of groups that the rules have put on the two sides of a split."""
    vetoed = []
    for ruling in sorted(rulings, key=lambda ruling: (ruling.merge, ruling.number)):
        left, right = ([m for m in side if m in partition] for side in (ruling.left, ruling.right))
        if not right:
            continue
        if not ruling.merge:
            partition.part(left, right, ruling)
        elif partition.root(left[0]) == partition.root(right[0]):
            _confirm(partition.joins, Join(left[0], right[0], Rule.DECISION, ruling.together))
        elif not partition.join(left[0], right[0], Rule.DECISION, ruling.together):
            vetoed.append(ruling)
    return vetoed


def _confirm(joins: list[Join], decided: Join) -> None:
    """It takes the place of the most doubtful join on the way from the one to the other."""
    touching: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for position, join in enumerate(joins):
        touching[join.one].append((join.other, position))
        touching[join.other].append((join.one, position))
    came_by, waiting = {decided.one: (0, 0)}, [decided.one]
    for member in waiting:
        for neighbour, position in touching[member]:
            if neighbour not in came_by:
                came_by[neighbour] = (member, position)
                waiting.append(neighbour)
    way, member = [], decided.other
    while member != decided.one:
        member, position = came_by[member]
        if joins[position].rule is not Rule.DECISION:
            way.append(position)
    if way:
        joins[max(way, key=lambda position: joins[position].doubt)] = decided
