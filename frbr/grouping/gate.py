"""The one gate that every join passes: one record's word never joins two established groups."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from math import isqrt
from typing import Generic, Protocol, TypeVar

from msgspec.structs import replace

from frbr.describe.claims import Claim
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import DOUBT, Join, Rule

_REFUSAL_DOUBT = 65
# A cataloguer and an authority record are believed outright. A reference only ever joins one work.
_UNGATED = (Rule.DECISION, Rule.AUTHORITY, Rule.CITATION)
# That two records are alike does not say which of them is in the wrong group, so it attests nothing.
_LIKENESS = (Rule.SAME_RECORD, Rule.SAME_PUBLICATION, Rule.MISSING_LINK)

_Attested = tuple[Join, frozenset[Hashable]]


def voice(claim: Claim) -> Hashable:
    """Records of one publication are often copied from each other, so they count as one witness."""
    publication = claim.publication
    if publication and publication.publisher and publication.year:
        return publication.publisher[0], publication.year, claim.title_proper.key
    return next((number for number in claim.numbers if number.startswith("oclc:")), claim.record)


def witnesses_needed(support: int) -> int:
    """Two, and more where many records stand behind even the lesser group: slips come with numbers."""
    return max(2, isqrt(support))


class Standing(Protocol):
    """What the records of a group say that it is."""

    def add(self, claim: Claim) -> None: ...


S = TypeVar("S", bound=Standing)


class Gate(Partition, Generic[S]):
    """A partition of claims. A join that it refuses waits for others that corroborate it."""

    def __init__(self, claims: Mapping[int, Claim]) -> None:
        super().__init__(claims)
        self.claims = claims
        self.decided: set[int] = set()  # the members that a cataloguer has joined
        self._standings: dict[int, S] = {}
        self._waiting: list[_Attested] = []
        self._heard: dict[frozenset[str], set[Hashable]] = {}

    def new_standing(self) -> S:
        raise NotImplementedError

    def difference(self, one: S, other: S) -> tuple[str, int]:
        """How two groups are established as different, or ""; and the lesser one's number of witnesses."""
        raise NotImplementedError

    def could_be_established(self, member: int) -> bool:
        return len(self._members[self._root[member]]) > 1

    def is_typical(self, member: int) -> bool:
        """Whether others in its group say what this member says of itself."""
        return True

    def standing(self, member: int) -> S:
        """Made when first asked for, and kept up from then on, so that most groups never need one."""
        root = self.root(member)
        if root not in self._standings:
            found = self._standings[root] = self.new_standing()
            for each in self.members(root):
                found.add(self.claims[each])
        return self._standings[root]

    def join(
        self,
        one: int,
        other: int,
        rule: Rule,
        because: str,
        doubt: int | None = None,
        witnesses: Iterable[Claim] = (),
    ) -> bool:
        """`witnesses` are the records that state the evidence. By default that is the record `one`."""
        if rule in _UNGATED:
            if rule is Rule.DECISION:
                self.decided.update((one, other))
            return super().join(one, other, rule, because, doubt)
        is_retitled = self.claims[one].title.key != self.claims[other].title.key
        is_disputed = not (self._sides and self.veto(one, other)) and self._difference(one, other)[0]
        if is_retitled or is_disputed:
            voices = frozenset(map(voice, witnesses)) or frozenset([voice(self.claims[one])])
            if is_retitled:
                self._heard.setdefault(self._titles(one, other), set()).update(voices)
            if is_disputed:
                # However many records point at a stray member, only its own word ties it to its group.
                strays = [self.claims[each] for each in (one, other) if not self.is_typical(each)]
                voices = frozenset() if rule in _LIKENESS else frozenset(map(voice, strays[:1])) or voices
                join = Join(one, other, rule, because, DOUBT.get(rule, 0) if doubt is None else doubt)
                self._waiting.append((join, voices))
                return self._admit([(join, voices)])
        return super().join(one, other, rule, because, doubt)

    def _titles(self, one: int, other: int) -> frozenset[str]:
        return frozenset((self.claims[one].title.key, self.claims[other].title.key))

    def _difference(self, one: int, other: int) -> tuple[str, int]:
        are_two = self._root[one] != self._root[other]
        if are_two and self.could_be_established(other) and self.could_be_established(one):
            return self.difference(self.standing(one), self.standing(other))
        return "", 0

    def _admit(self, dispute: list[_Attested]) -> bool:
        join, count = dispute[0][0], _count(dispute)
        difference, support = self._difference(join.one, join.other)
        if difference and count < witnesses_needed(support):
            return False
        because = f"{join.because}, as {count} independent records attest" if difference else join.because
        return super().join(join.one, join.other, join.rule, because, join.doubt)

    def _merge(self, kept: int, gone: int) -> None:
        self._standings.pop(gone, None)
        if kept in self._standings:
            for member in self.members(gone):
                self._standings[kept].add(self.claims[member])
        super()._merge(kept, gone)

    def _disputes(self) -> list[list[_Attested]]:
        found = defaultdict(list)
        for join, voices in self._waiting:
            if len(roots := frozenset((self.root(join.one), self.root(join.other)))) > 1:
                found[roots].append((join, voices))
        return list(found.values())

    def reconsider(self) -> None:
        """Admit the waiting joins that corroborate each other, whichever rules they came by."""
        for dispute in self._disputes():
            self._admit(dispute)

    def settle(self) -> None:
        """The last step. What still waits becomes a refusal, and each join learns how well it is attested."""
        for dispute in self._disputes():
            join, count = dispute[0][0], _count(dispute)
            if difference := self._difference(join.one, join.other)[0]:
                who = "only one record says so" if count == 1 else f"only {count} records say so"
                because = f"{join.because}, but {who}, and {difference}"
                self.near_misses.append(
                    replace(join, because=because, doubt=_REFUSAL_DOUBT, refused=True, witnesses=count)
                )
        if self._heard:
            self.joins = [
                replace(join, witnesses=len(self._heard.get(self._titles(join.one, join.other), ())))
                for join in self.joins
            ]


def _count(dispute: list[_Attested]) -> int:
    return len({each for _, voices in dispute for each in voices}) or 1
