"""Previewing a change, making it, undoing it, and the history of all that."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Annotated

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.responses import JSONResponse

from frbr.curation import decisions, history, proposals, waiting
from frbr.curation.corrections import as_csv, corrections
from frbr.curation.decisions import Signature, members, one_line
from frbr.curation.history import Entry
from frbr.curation.proposals import Intent, Proposal
from frbr.errors import CatalogError, DecisionError
from frbr.grouping.reasons import Scope
from frbr.ids import spell
from frbr.server.desk.session import Desk, Form, cataloguer
from frbr.server.pages.templating import render
from frbr.store.lookup import entity_of
from frbr.store.view import View

_PAGE = 50
_LONGEST_NOTE = 2_000
_PREVIEWED = frozenset(Intent) - {Intent.APART, Intent.UNSURE, Intent.UNDO}


@dataclass(frozen=True)
class Line:
    """Of the history."""

    entry: Entry
    state: str  # waiting, standing, withdrawn, undoing, refused or repeated
    links: Sequence[tuple[str, str]] = ()  # path and label


def router(desk: Desk) -> APIRouter:
    routes, directory = APIRouter(), desk.catalog.directory

    @routes.post("/desk/preview")
    def preview(request: Request, form: Form) -> Response:
        intent, level = form.get("intent", ""), form.get("level", "work")
        moving = tuple(dict.fromkeys(" ".join(form.getlist("moving")).split()))
        if (
            intent not in _PREVIEWED
            or level not in tuple(Scope)
            or not form.get("one")
            or 0 in members(moving)
        ):
            raise HTTPException(400, "That is not a change that the desk can make.")
        if "other" not in form and (intent in (Intent.MERGE, Intent.RELATE) or form.get("needs") == "other"):
            raise DecisionError(f"choose the other {level} first")
        if intent == Intent.MOVE and not moving:
            raise DecisionError("tick what is to move first")
        proposal = Proposal(
            Intent(intent),
            form["one"],
            form.get("other", ""),
            level,
            moving,
            form.get("text") or form.get("own", ""),
            form.get("nature", ""),
            "preferred" in form,
        )
        with desk.catalog.view() as view:
            here = entity_of(view.db, "root", proposals.member_named(view.db, proposal.one))
            offer = desk.offer(
                request, view, proposal, {here: f"this {'agent' if level == 'agent' else 'work'}"}
            )
        has_place = proposal.intent in (Intent.MERGE, Intent.MOVE, Intent.DATE)
        return render(request, "desk/_preview.html", offer=offer, may_be_public=has_place)

    def accept(request: Request, form: Form, proposal: Proposal) -> Response:
        """The browser chooses the key, so that it can safely send a decision twice."""
        key, note = form.get("key", ""), one_line(form.get("note", ""))
        if not re.fullmatch("[0-9a-f]{16}", key) or len(note) > _LONGEST_NOTE:
            raise HTTPException(
                400, f"A decision needs a key, and its note has {_LONGEST_NOTE:,} characters."
            )
        signature = Signature(cataloguer(request), note, "public" in form, decisions.now())
        try:
            waiting.add(directory, replace(proposal, key=key, signature=signature))
        except CatalogError as error:
            raise HTTPException(503, str(error)) from None  # staff may know which file, and why
        desk.clerk.call()
        return JSONResponse({"key": key, "said": proposal.said}, 202)

    @routes.post("/desk/decide")
    def decide(request: Request, form: Form) -> Response:
        return accept(request, form, desk.unsealed(request, form.get("proposal", "")))

    @routes.post("/desk/undo")
    def undo(request: Request, form: Form) -> Response:
        key = form.get("entry", "")
        queued = [proposals.entry_of(each) for each in waiting.proposals(directory) if each.key == key]
        with desk.catalog.view() as view:
            entry = history.find(view.db, key) or next(iter(queued), None)
        if entry is None:
            raise HTTPException(404, "The history has no such entry.")
        return accept(request, form, Proposal(Intent.UNDO, key, case=entry.case, said=entry.said))

    @routes.get("/desk/status")
    def status(keys: str = "") -> Response:
        """`keys` are those of the decisions that a page is following."""
        queued = {each.key for each in waiting.proposals(directory)}
        over = [key for key in keys.split() if key not in queued]
        with desk.catalog.view() as view:
            refused = {key: entry.refused for key in over if (entry := history.find(view.db, key))}
        hindrance = desk.clerk.hindrance if queued else ""
        over_and_why = {key: refused.get(key, "") for key in over}
        return JSONResponse({"waiting": len(queued), "hindrance": hindrance, "over": over_and_why})

    @routes.get("/desk/history")
    def whole_history(request: Request, page: Annotated[int, Query(ge=1, le=10**6)] = 1) -> Response:
        queued = waiting.proposals(directory)
        with desk.catalog.view() as view:
            found = list(islice(lines(view, queued), (page - 1) * _PAGE, page * _PAGE + 1))
        return render(request, "desk/history.html", lines=found[:_PAGE], page=page, more=len(found) > _PAGE)

    @routes.get("/desk/corrections")
    def corrections_page(request: Request) -> Response:
        with desk.catalog.view() as view:
            return render(request, "desk/corrections.html", found=corrections(view))

    @routes.get("/desk/corrections.csv")
    def corrections_file() -> Response:
        with desk.catalog.view() as view:
            text = as_csv(corrections(view))
        # Without the byte order mark, Excel misreads UTF-8.
        headers = {"Content-Disposition": 'attachment; filename="corrections.csv"'}
        return Response(text.encode("utf-8-sig"), media_type="text/csv; charset=utf-8", headers=headers)

    return routes


def lines(view: View, queued: Sequence[Proposal], about: int = 0) -> Iterator[Line]:
    """The latest first; with `about`, only those that concern this work or agent."""
    db = view.db
    for each in reversed(queued if not about else ()):
        if not history.find(db, each.key):
            state = "waiting to undo" if each.intent is Intent.UNDO else "waiting"
            yield Line(proposals.entry_of(each), state)
    for entry in history.entries(db):
        roots = dict.fromkeys(entity_of(db, "root", member) for member in members(entry.members))
        if about and about not in roots:
            continue
        is_agent = any(each.level == "agent" for each in entry.decisions + entry.undone)
        labels = view.labels(roots).items()
        links = [(f"{'agent' if is_agent else 'work'}/{spell(root)}", label) for root, label in labels]
        yield Line(entry, _state(view, entry), links)


def _state(view: View, entry: Entry) -> str:
    if entry.refused or entry.undone:
        return "refused" if entry.refused else "undoing"
    if not entry.decisions:
        return "repeated"
    return "standing" if history.stands(view.db, entry) else "withdrawn"
