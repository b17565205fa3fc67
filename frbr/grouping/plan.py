"""The outcome of grouping: one work with its levels, as lists of claims."""

from __future__ import annotations

from collections.abc import Iterator
from enum import StrEnum

from frbr.dates import Content
from frbr.describe.claims import Modification
from frbr.describe.statements import Value
from frbr.grouping.reasons import Join
from frbr.ids import digest

Members = tuple[int, ...]
_TIES = 10_000


class TitlePlan(Value, frozen=True):
    """A title-manifestation or a serial title. One without a `title` stands for the skipped level."""

    manifestations: tuple[Members, ...]
    title: str = ""
    continues: Members = ()  # a record of each earlier serial title
    earlier: tuple[str, ...] = ()  # titles that are not held
    later: tuple[str, ...] = ()


class ExpressionPlan(Value, frozen=True):
    content: Content
    languages: tuple[str, ...]
    titles: tuple[TitlePlan, ...]
    contained: tuple[tuple[int, int], ...] = ()  # analytic claims, each with the record that contains it
    modifications: tuple[Modification, ...] = ()
    distinctions: tuple[str, ...] = ()  # such as "translated by Fagles"
    appended: tuple[str, ...] = ()  # to the work's identifier (Yee 2.1)
    leader_heading: int = 0  # of a performance

    @property
    def records(self) -> list[int]:
        found: list[int] = []
        for title in self.titles:
            for members in title.manifestations:
                found += members
        return found

    @property
    def hosts(self) -> list[int]:
        """The record of each contained claim."""
        return [record for _, record in self.contained] if self.contained else []


class OtherTitle(Value, frozen=True):
    text: str
    language: str  # BCP 47


class Naming(Value, frozen=True):
    """The parts of a work's identifier (Yee 1.1)."""

    title: str
    language: str = ""
    creator_heading: int = 0
    creator_label: str = ""
    qualifiers: tuple[str, ...] = ()  # YEAR stands for the preferred year
    original_title: str = ""
    original_language: str = ""
    other_titles: tuple[OtherTitle, ...] = ()
    identifiers: tuple[str, ...] = ()
    compiled: bool = False  # the creator is the editor of a compilation


YEAR = "\x00"


class CaseKind(StrEnum):
    DOUBTFUL_MERGE = "doubtful-merge"  # joined on weak evidence
    ONE_LINK = "one-link"  # two groups of records that are joined on the word of one
    REFUSED = "refused"  # evidence for joining two established works, too little to open the gate
    NEAR_MISS = "near-miss"  # alike, and kept apart by a conflict
    NO_ORIGINAL = "no-original"  # a translation whose original is not known


class Stake(Value, frozen=True):
    """A question for a cataloguer, and how much hangs on it."""

    kind: CaseKind
    one: int
    other: int  # 0 where it must be looked for
    because: str
    doubt: int
    records: int  # those that the other answer would move
    among: int  # those of both sides

    @property
    def priority(self) -> int:
        """Of equal harms, that to the larger work is seen by more readers."""
        return self.doubt * self.records * _TIES + min(self.among, _TIES - 1)


class WorkPlan(Value, frozen=True):
    naming: Naming
    serial: bool
    expressions: tuple[ExpressionPlan, ...]
    authorities: Members = ()
    references: Members = ()
    joins: tuple[Join, ...] = ()  # those that made the work
    lower_joins: tuple[Join, ...] = ()  # those that made its expressions and manifestations
    near_misses: tuple[Join, ...] = ()
    stakes: tuple[Stake, ...] = ()  # for review, the most harmful first


class Placement(Value, frozen=True):
    """The entities that a claim belongs to; 0 where it has none."""

    work: int
    expression: int = 0
    title: int = 0
    manifestation: int = 0


def first_placements(plan: WorkPlan) -> Iterator[tuple[int, Placement]]:
    """Each member with the identifiers that its entities get if they have none yet."""
    firsts = [*map(_first_member, plan.expressions)]
    work = digest("work", str(min(firsts or plan.authorities or plan.references)))
    for expression_plan, first in zip(plan.expressions, firsts, strict=True):
        expression = digest("expression", str(first))
        for title_plan in expression_plan.titles:
            title = digest("title", str(min(map(min, title_plan.manifestations)))) if title_plan.title else 0
            for records in title_plan.manifestations:
                placement = Placement(work, expression, title, digest("manifestation", str(min(records))))
                for record in records:
                    yield record, placement
        for member, _ in expression_plan.contained:
            yield member, Placement(work, expression)
    for member in plan.authorities + plan.references:
        yield member, Placement(work)


def _first_member(plan: ExpressionPlan) -> int:
    members = plan.records
    for member, _ in plan.contained:
        members.append(member)
    return min(members)
