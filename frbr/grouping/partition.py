"""Groups that grow by joins, remember why, and respect what must stay apart."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from frbr.grouping.reasons import DOUBT, Join, Rule, Ruling


class Partition:
    def __init__(self, members: Iterable[int]) -> None:
        self._root: dict[int, int] = {}
        self._members: dict[int, list[int]] = {}
        for member in members:
            self._root[member], self._members[member] = member, [member]
        self._sides: dict[int, set[tuple[str, bool]]] = {}
        self._placing: set[int] = set()  # while there are any, each join must be of one of these
        self.joins: list[Join] = []
        self.near_misses: list[Join] = []

    def __contains__(self, member: int) -> bool:
        return member in self._root

    def root(self, member: int) -> int:
        return self._root[member]

    def members(self, member: int) -> list[int]:
        return self._members[self._root[member]]

    def groups(self) -> list[list[int]]:
        return sorted(map(sorted, self._members.values()))

    def keep_apart(self, left: Iterable[int], right: Iterable[int], because: str) -> None:
        for side, members in ((True, left), (False, right)):
            for member in members:
                self._sides.setdefault(self._root[member], set()).add((because, side))

    def veto(self, one: int, other: int) -> str:
        ours, theirs = self._sides.get(self._root[one]), self._sides.get(self._root[other])
        if not ours or not theirs:
            return ""
        return min((because for because, side in ours if (because, not side) in theirs), default="")

    def join(self, one: int, other: int, rule: Rule, because: str, doubt: int | None = None) -> bool:
        kept, gone = self._root[one], self._root[other]
        if kept == gone:
            return True
        if self._placing and self._placing.isdisjoint((one, other)):
            return False
        if self._sides and (veto := self.veto(one, other)):
            self.miss(one, other, rule, f"{because}, but {veto}", 0)
            return False
        if len(self._members[kept]) < len(self._members[gone]):
            kept, gone = gone, kept
        self._merge(kept, gone)
        self.joins.append(Join(one, other, rule, because, DOUBT.get(rule, 0) if doubt is None else doubt))
        return True

    def _merge(self, kept: int, gone: int) -> None:
        for member in self._members[gone]:
            self._root[member] = kept
        self._members[kept] += self._members.pop(gone)
        if gone in self._sides:
            self._sides.setdefault(kept, set()).update(self._sides.pop(gone))

    def join_all(self, members: Sequence[int], rule: Rule, because: str) -> None:
        for member in members[1:]:
            self.join(members[0], member, rule, because)

    def miss(self, one: int, other: int, rule: Rule, because: str, doubt: int) -> None:
        self.near_misses.append(Join(one, other, rule, because, doubt))

    def part(self, left: Sequence[int], right: Sequence[int], ruling: Ruling) -> None:
        because = f"a cataloguer has split them ({ruling.cited})"
        self.keep_apart(left, right, because)
        self.miss(left[0], right[0], Rule.DECISION, because, 0)

    def decide(
        self,
        rulings: Sequence[Ruling],
        apply_rules: Callable[[frozenset[int]], None],
        then: Iterable[Ruling] = (),
    ) -> None:
        """Obey the rulings, then the rules, which are told which members to leave out.

        What a split moves out is placed last, so that it cannot carry the rest of its old group with it.
        The merges in `then` come just before that.
        """
        moved = self._obey(rulings) if rulings else set()
        if moved:
            apply_rules(frozenset(moved))
            self._obey(then)
            self._placing = moved
        apply_rules(frozenset())
        self._placing = set()

    def _obey(self, rulings: Iterable[Ruling]) -> set[int]:
        moved: set[int] = set()
        for ruling in sorted(rulings, key=lambda ruling: (not ruling.merge, ruling.number)):
            left, right = ([m for m in side if m in self._root] for side in (ruling.left, ruling.right))
            for one, other in pairwise(left[:1] + right[:1] if ruling.merge else left):
                self.join(one, other, Rule.DECISION, ruling.together)
            if not ruling.merge and left and right:
                self.part(left, right, ruling)
                moved.update(left)
        return moved
