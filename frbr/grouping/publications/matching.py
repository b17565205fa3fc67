"""Two records of the same publication are one manifestation, one expression and one work."""

from __future__ import annotations

from collections.abc import Sequence

from frbr.describe.claims import Claim
from frbr.describe.rules import Rules
from frbr.describe.statements import Value
from frbr.describe.tables.words import Words
from frbr.grouping.links import spoken_number
from frbr.grouping.partition import Partition
from frbr.grouping.publications.candidates import candidate_pairs, pairs_under_one_key
from frbr.grouping.publications.comparing import findings
from frbr.grouping.publications.facts import Facts
from frbr.grouping.publications.findings import Finding, Weights, in_words
from frbr.grouping.publications.guards import (
    TITLES_DIFFER,
    other_carrier,
    other_content,
    other_maker_or_length,
    other_publication,
    other_publisher,
    other_title,
    too_little,
)
from frbr.grouping.publications.titles import leftovers
from frbr.grouping.reasons import Join, Rule

# When two groups of records meet, this many of each are checked against the other's.
_MOST_CHECKED = 4
_COPIED = 100.0
# A match with less to spare than this is put to review, if nothing else would make the two one work.
_NARROW = 2.0
_NARROW_DOUBT = 25


class Verdict(Value, frozen=True):
    found: Sequence[Finding] = ()
    margin: float = 0
    obstacle: str = ""  # what makes them two publications, whatever else agrees
    carrier: str = ""  # what makes them at most the same text, on another carrier or from another publisher
    copied: str = ""  # the number of the record that both were copied from

    @property
    def agrees(self) -> bool:
        return (
            not self.obstacle
            and self.margin >= 0
            and (not self.carrier or TITLES_DIFFER.isdisjoint(self.found))
        )


class Matches(Value, frozen=True):
    manifestations: Sequence[Join]
    works: Sequence[Join]  # those of them that make a work by themselves, and those of the same text


_NONE = Matches((), ())


class Matcher:
    def __init__(self, rules: Rules) -> None:
        self._words, self._weights = rules.words, rules.tables.rules(Weights)
        self._facts: dict[int, Facts] = {}

    def facts(self, claim: Claim) -> Facts:
        if claim.member not in self._facts:
            self._facts[claim.member] = Facts(claim, self._words)
        return self._facts[claim.member]

    def judge(self, one: Claim, other: Claim, *, in_full: bool = False) -> Verdict:
        """Without `in_full`, the comparing stops at the first obstacle."""
        ours, theirs = self.facts(one), self.facts(other)
        if number := _copied_from(ours, theirs, self._words):
            return Verdict(margin=_COPIED, copied=number)
        obstacle = other_publication(ours, theirs, self._words)
        if obstacle and not in_full:
            return Verdict(obstacle=obstacle)
        sides = leftovers(ours, theirs, self._words)
        obstacle = obstacle or other_title(ours, theirs, sides, self._words)
        if obstacle and not in_full:
            return Verdict(obstacle=obstacle)
        found = findings(ours, theirs, sides, self._words)
        margin = self._weights.margin(found)
        obstacle = obstacle or other_maker_or_length(ours, theirs, found)
        carrier = other_carrier(ours, theirs) or other_publisher(ours, theirs, found)
        return Verdict(found, min(margin, -0.1) if too_little(ours, found) else margin, obstacle, carrier)

    def match(self, records: Sequence[Claim]) -> Matches:
        """The surest first, and a vague record that fits two publications does not make them one."""
        judged = [(self.judge(one, other), one, other) for one, other in candidate_pairs(records)]
        agreeing = [each for each in judged if each[0].agrees]
        if not agreeing:
            return _NONE
        by_id = {claim.member: claim for claim in records}
        publications, texts = Partition(by_id), Partition(by_id)
        works = []
        for verdict, one, other in sorted(
            agreeing,
            key=lambda each: (bool(each[0].carrier), -each[0].margin, each[1].member, each[2].member),
        ):
            partition = texts if verdict.carrier else publications
            ours, theirs = (
                [by_id[m] for m in partition.members(c.member)[:_MOST_CHECKED]] for c in (one, other)
            )
            if ours[0] is theirs[0] or not self._fit(ours, theirs, verdict):
                continue
            join = _join(verdict, one, other)
            for each in (partition, texts):
                each.join(join.one, join.other, join.rule, join.because)
            if self.facts(one).is_book:
                works.append(join)
        return Matches(publications.joins, works)

    def _fit(self, ours: list[Claim], theirs: list[Claim], verdict: Verdict) -> bool:
        if verdict.copied or len(ours) == len(theirs) == 1:
            return True
        verdicts = (self.judge(one, other) for one in ours for other in theirs)
        return not any(
            each.obstacle
            or (each.carrier and not verdict.carrier)
            or (each.margin < 0 and not TITLES_DIFFER.isdisjoint(each.found))
            for each in verdicts
        )


def _copied_from(one: Facts, other: Facts, words: Words) -> str:
    """Of two copies of one shared record, one may be a later state, in which anything has been corrected."""
    if one.shared_records.isdisjoint(other.shared_records):
        return ""
    number = min((n for n in one.shared_records & other.shared_records if n.startswith("oclc:")), default="")
    if (
        not number
        or one.claim.title_proper.key != other.claim.title_proper.key
        or other_content(one, other, words)
    ):
        return ""
    ours, theirs = one.publication, other.publication
    return number if (ours.carrier, ours.reproduction) == (theirs.carrier, theirs.reproduction) else ""


def _join(verdict: Verdict, one: Claim, other: Claim) -> Join:
    if verdict.copied:
        because = f"both have {spoken_number(verdict.copied)}, the same title and the same carrier"
    elif verdict.carrier:
        because = f"they have the same text: {in_words(verdict.found)}"
    else:
        because = f"they describe one publication: {in_words(verdict.found)}"
    doubt = _NARROW_DOUBT if verdict.margin < _NARROW else 0
    return Join(one.member, other.member, Rule.SAME_PUBLICATION, because, doubt)


def same_publications(records: Sequence[Claim], rules: Rules) -> Matches:
    return Matcher(rules).match(records) if len(records) > 1 else _NONE


def twins(records: Sequence[Claim], rules: Rules) -> list[tuple[int, int]]:
    """Of the records under one publication key, the pairs that agree, and so must be grouped together."""
    judge = Matcher(rules).judge
    return [
        (one.member, other.member) for one, other in pairs_under_one_key(records) if judge(one, other).agrees
    ]


def why_two_publications(one: Claim, other: Claim, rules: Rules) -> tuple[str, str]:
    """What agrees and what does not, and then what decides."""
    verdict = Matcher(rules).judge(one, other, in_full=True)
    if decisive := verdict.obstacle or verdict.carrier:
        return in_words(verdict.found), f"they differ in {decisive}"
    if verdict.agrees:
        return in_words(verdict.found), "a third record is more like one of them, and unlike the other"
    return in_words(verdict.found), "too little shows that they are one publication"
