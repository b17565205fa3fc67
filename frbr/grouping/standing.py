"""Which work a group of records is established as."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Hashable, Mapping
from dataclasses import dataclass, field

from frbr.describe.claims import Basis, Claim, Modification, Role
from frbr.describe.tables.words import Words
from frbr.grouping.agents import Agent
from frbr.grouping.conflicts import creators_conflict, kinds_conflict, subtitles_conflict, traits_conflict
from frbr.grouping.gate import Gate, voice

# A record that names its work counts 2, and one that only bears the title 1.
_ESTABLISHED = 3
# No number of records outweighs two authority records.
_BEYOND_DISPUTE = 10**12
NAMING_BASES = (Basis.UNIFORM_TITLE, Basis.ORIGINAL_TITLE)
_AUTHORITY, _REFERENCE, _TRANSLATION = Role.AUTHORITY, Role.REFERENCE, Modification.TRANSLATION


def names_its_work(claim: Claim) -> bool:
    return claim.basis in NAMING_BASES or bool(claim.identifiers)


def is_translated(claim: Claim) -> bool:
    return bool(claim.version and _TRANSLATION in claim.version.modifications)


def language_of(claim: Claim) -> str:
    return claim.version.languages[0] if claim.version and claim.version.languages else ""


@dataclass(slots=True)
class _Title:
    """The independent records behind one title."""

    naming: set[Hashable] = field(default_factory=set)
    bearing: dict[str, set[Hashable]] = field(default_factory=lambda: defaultdict(set))  # by language
    count: int = 0
    weight: int = 0


class WorkStanding:
    def __init__(self, decided: Container[int]) -> None:
        self._decided = decided
        self.ruled_in: set[str] = set()  # the titles that a cataloguer has put into the group
        self.authority = False
        self.translated = False
        self.leader: Claim | None = None  # a record of the commonest description under the weightiest title
        self._titles: dict[str, _Title] = defaultdict(_Title)
        self._descriptions: dict[Hashable, int] = {}
        self._rank: tuple[int, ...] = ()
        self._originals: dict[str, int] = defaultdict(int)

    def add(self, claim: Claim) -> None:
        key = claim.title.key
        if claim.member in self._decided:
            self.ruled_in.add(key)
        if claim.role is _REFERENCE:
            return
        is_naming, is_translation = names_its_work(claim), is_translated(claim)
        self.authority |= claim.role is _AUTHORITY
        self.translated |= is_translation
        title = self._titles[key]
        title.count += 1
        title.weight += 1 + is_naming
        if claim.kind and claim.kind.serial:
            pass  # a serial changes its title, so that no title establishes it
        elif is_naming:
            title.naming.add(voice(claim))
        elif not is_translation:
            title.bearing[language_of(claim)].add(voice(claim))
        if claim.version and claim.version.original_language:
            self._originals[claim.version.original_language] += 2
        elif not is_translation and key == claim.title_proper.key:
            self._originals[language_of(claim)] += 1
        description = (key, claim.creator, claim.traits, claim.subtitle and claim.subtitle.key)
        alike = self._descriptions[description] = self._descriptions.get(description, 0) + 1
        if self.leader and self.leader.title.key == key:
            self._rank = (title.weight, *self._rank[1:])
        rank = (title.weight, alike, len(claim.traits), bool(claim.subtitle))
        if rank > self._rank:
            self.leader, self._rank = claim, rank

    def bearers(self, key: str) -> int:
        return self._titles[key].count

    @property
    def language(self) -> str:
        """That of the original, as far as the records show it."""
        return max(self._originals, key=lambda code: (bool(code), self._originals[code]), default="")

    def support(self, rival: WorkStanding) -> int:
        """How many independent records establish the work; 0 if they are too few.

        A title in another language than the rival's original may be that work in translation.
        """
        if not self.leader:
            return 0
        title = self._titles[self.leader.title.key]
        language = rival.language
        alike = [
            voices
            for code, voices in title.bearing.items()
            if (code in (language, "") if language else not rival.translated)
        ]
        naming, bearing = len(title.naming), sum(map(len, alike))
        return naming + bearing if self.authority or 2 * naming + bearing >= _ESTABLISHED else 0


class WorkGate(Gate[WorkStanding]):
    def __init__(self, claims: Mapping[int, Claim], agents: Mapping[int, Agent], words: Words) -> None:
        super().__init__(claims)
        self._agents, self._words = agents, words

    def new_standing(self) -> WorkStanding:
        return WorkStanding(self.decided)

    def could_be_established(self, member: int) -> bool:
        return self.claims[member].role is _AUTHORITY or super().could_be_established(member)

    def is_typical(self, member: int) -> bool:
        return self.standing(member).bearers(self.claims[member].title.key) > 1

    def difference(self, one: WorkStanding, other: WorkStanding) -> tuple[str, int]:
        support = min(one.support(other), other.support(one))
        if not (support and one.leader and other.leader):
            return "", 0
        if one.leader.title.key in other.ruled_in or other.leader.title.key in one.ruled_in:
            return "", 0
        if not (how := self._how_they_differ(one.leader, other.leader)):
            return "", 0
        support = _BEYOND_DISPUTE if one.authority and other.authority else support
        return f"they are established as different works: {how}", support

    def _how_they_differ(self, one: Claim, other: Claim) -> str:
        if one.title.key != other.title.key:
            return f"“{one.title.text}” and “{other.title.text}”"
        if one.creator and other.creator and self._block(one) != self._block(other):
            return f"one by {one.creator_label} and one by {other.creator_label}"
        return (
            (one.kind and other.kind and kinds_conflict(one.kind, other.kind))
            or creators_conflict(one, other, self._agents)
            or traits_conflict(one, other, self._words)
            or subtitles_conflict(one, other, self._words, well_known=True, same_year=True)
        )

    def _block(self, claim: Claim) -> str:
        agent = self._agents.get(claim.creator_heading)
        return agent.block if agent else claim.creator.block if claim.creator else ""
