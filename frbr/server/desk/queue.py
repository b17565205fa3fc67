"""The queue: the cases of `frbr review`, each with its answers ready to send."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import JSONResponse

from frbr.curation import history, waiting
from frbr.curation.explanations import placement_of
from frbr.curation.proposals import Intent, Proposal, member_named
from frbr.curation.queue import Limits, case_key, open_cases
from frbr.curation.review import Case
from frbr.errors import DecisionError
from frbr.grouping.plan import CaseKind
from frbr.ids import spell
from frbr.server.desk import comparing
from frbr.server.desk.comparing import Row, Side
from frbr.server.desk.session import Desk, Offer
from frbr.server.pages.templating import render
from frbr.store.ledger import column
from frbr.store.lookup import members_of
from frbr.store.view import View

KINDS = {
    CaseKind.DOUBTFUL_MERGE: "Doubtful merge",
    CaseKind.ONE_LINK: "Held by one link",
    CaseKind.REFUSED: "Refused merge",
    CaseKind.NEAR_MISS: "Near miss",
    CaseKind.NO_ORIGINAL: "Translation with no original",
}
_AHEAD = 5  # cases that the browser keeps ready
_MOST_COUNTED = 500
_RECENT = 200


@dataclass(frozen=True)
class Shown:
    key: str
    case: Case
    sides: Sequence[Side]
    rows: Sequence[Row]
    answers: dict[str, Offer]  # same, different and unsure; and "a" or "b", to move that edition alone
    candidates: Sequence[tuple[str, str, bool]]  # member, title, and whether it is the one compared
    again: bool  # an answer to it was not applied


def router(desk: Desk) -> APIRouter:
    routes = APIRouter()

    def answered(skip: str) -> set[str]:
        """Read before the view opens, so that an answer is always in one of the two."""
        cases: set[str] = set()
        for each in waiting.proposals(desk.catalog.directory):
            (cases.discard if each.intent is Intent.UNDO else cases.add)(each.case)
        return cases | set(skip.split())

    def ahead(request: Request, limits: Limits, skip: str) -> list[Shown]:
        passed_over = answered(skip)
        with desk.catalog.view() as view:
            return list(islice(_shown(desk, request, view, _open(view, limits, passed_over)), _AHEAD))

    @routes.get("/desk")
    def queue(request: Request, limits: Annotated[Limits, Depends()]) -> Response:
        with desk.catalog.view() as view:
            sources = _sources(view)
        try:
            shown, trouble = ahead(request, limits, ""), ""
        except DecisionError as error:
            shown, trouble = [], str(error)
        context = {"kinds": KINDS, "sources": sources, "limits": limits, "trouble": trouble}
        return render(request, "desk/queue.html", cases=shown, **context)

    @routes.get("/desk/cases")
    def cases(request: Request, limits: Annotated[Limits, Depends()], skip: str = "") -> Response:
        return render(request, "desk/_cases.html", cases=ahead(request, limits, skip), kinds=KINDS)

    @routes.get("/desk/count")
    def count(limits: Annotated[Limits, Depends()]) -> Response:
        passed_over = answered("")
        with desk.catalog.view() as view:
            found = sum(1 for _ in islice(_open(view, limits, passed_over), _MOST_COUNTED + 1))
        return JSONResponse({"count": min(found, _MOST_COUNTED), "more": found > _MOST_COUNTED})

    @routes.get("/desk/translation")
    def translation(request: Request, one: str, other: str, unsure: bool = False) -> Response:
        """A translation's case, with another candidate for its original."""
        with desk.catalog.view() as view:
            member, original = member_named(view.db, one), member_named(view.db, other)
            limits = Limits(CaseKind.NO_ORIGINAL, unsure=unsure)
            case = next(open_cases(view, limits, about=member), None)
            if case is None or placement_of(view, member).work == placement_of(view, original).work:
                raise DecisionError("this translation has been placed meanwhile")
            shown = _show(desk, request, view, replace(case, other=original), ())
            return render(request, "desk/_cases.html", cases=[shown], kinds=KINDS)

    return routes


def _sources(view: View) -> list[str]:
    return column(view.db, "SELECT DISTINCT source FROM record ORDER BY 1")


def _key(case: Case) -> str:
    """A translation is one case, whichever original it is compared with."""
    return spell(case.one) if case.likeliest else case_key(case.one, case.other)


def _open(view: View, limits: Limits, passed_over: Collection[str]) -> Iterator[Case]:
    return (case for case in open_cases(view, limits) if _key(case) not in passed_over)


def _shown(desk: Desk, request: Request, view: View, cases: Iterator[Case]) -> Iterator[Shown]:
    latest = {each.case: each for each in reversed(list(islice(history.entries(view.db), _RECENT)))}
    refused = {key for key, entry in latest.items() if entry.refused}
    return (_show(desk, request, view, case, refused) for case in cases)


def _show(desk: Desk, request: Request, view: View, case: Case, refused: Collection[str]) -> Shown:
    key, two = _key(case), (case.one, case.other)
    answers = {}
    called = (
        {} if case.merged else {placement_of(view, m).work: name for m, name in zip(two, "AB", strict=True)}
    )
    for name, proposal in _answers(view, case):
        with suppress(DecisionError):  # that answer is not offered
            answers[name] = desk.offer(request, view, replace(proposal, case=key), called)
    candidates = [
        (spell(each), comparing.work_title(view, each), each == case.other)
        for each in dict.fromkeys([*case.likeliest, case.other] if case.likeliest else ())
    ]
    sides = [
        comparing.side(view, member, together, is_whole_work=not case.merged)
        for member, together in zip(two, case.sides, strict=True)
    ]
    return Shown(key, case, sides, list(comparing.rows(view, *two)), answers, candidates, key in refused)


def _answers(view: View, case: Case) -> Iterator[tuple[str, Proposal]]:
    one, other = spell(case.one), spell(case.other)
    yield "same", Proposal(Intent.MERGE, one, other)
    yield "unsure", Proposal(Intent.UNSURE, one, other)
    if case.merged:
        yield "different", _parting(one, *case.sides)
    else:
        also = tuple(spell(each) for each in case.likeliest if each != case.other)
        is_first = bool(case.likeliest) or len(case.sides[0]) <= len(case.sides[1])
        yield "different", Proposal(Intent.APART, *((one, other) if is_first else (other, one)), also=also)
    # Often the two are different works, and the record that links them is on the wrong side.
    ends = [("a", case.one, other, case.sides), ("b", case.other, one, case.sides[::-1])]
    for name, member, to, (ours, theirs) in ends[: 1 if case.likeliest else 2]:
        edition = members_of(view.db, "manifestation", placement_of(view, member).manifestation) or (member,)
        rest = [each for each in ours if each not in edition]
        if rest and member in ours and case.merged:
            yield name, _parting(one, rest, list(dict.fromkeys([*edition, *theirs])))
        elif rest and member in ours:
            yield name, Proposal(Intent.MOVE, spell(member), to, moving=tuple(map(spell, edition)))


def _parting(work: str, ours: Sequence[int], theirs: Sequence[int]) -> Proposal:
    lesser = ours if len(ours) < len(theirs) else theirs
    return Proposal(Intent.MOVE, work, moving=tuple(map(spell, lesser)))
