"""What a work's tree is made from, besides its plan."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from frbr.dates import TypedDate
from frbr.describe.description import Description
from frbr.graph.heading_trees import Known
from frbr.grouping.plan import Placement, WorkPlan


@dataclass(frozen=True, slots=True)
class Surroundings:
    """What a tree needs besides its plan. Each mapping may hold more than one work needs."""

    descriptions: Mapping[int, Description]  # of its records, its authority records and those that contain it
    holdings: Mapping[int, Sequence[Description]]  # by bibliographic record
    headings: Mapping[int, Known]
    placements: Mapping[int, Placement]  # of its members, and of every claim that its records cite
    decided: Mapping[int, Sequence[TypedDate]]  # cataloguers' dates, by entity


def records_needed(plan: WorkPlan) -> list[int]:
    """The records whose descriptions the work's tree is made from."""
    hosts = [record for expression in plan.expressions for _, record in expression.contained]
    return [
        *(record for expression in plan.expressions for record in expression.records),
        *hosts,
        *plan.authorities,
    ]
