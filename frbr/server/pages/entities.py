"""The pages of entities, records and errors."""

from __future__ import annotations

from fastapi import Request, Response

from frbr.curation.explanations import why_here
from frbr.graph.tree import Node, Tree
from frbr.ids import spell
from frbr.server.pages.heading_page import heading_page
from frbr.server.pages.templating import error_page, render
from frbr.server.pages.work_page import work_page
from frbr.store.view import StoredRecord, View

__all__ = ["entity_page", "error_page", "record_page", "render"]


def entity_page(request: Request, view: View, tree: Tree, node: Node) -> Response:
    """The page of a work, opened at the node; or that of an agent or term."""
    return work_page(request, view, tree, node) if tree.identifier else heading_page(request, view, tree)


def record_page(request: Request, view: View, stored: StoredRecord) -> Response:
    placement = view.placement(stored.id)
    is_placed = placement is not None and placement.manifestation != 0
    place = None
    if placement and (label := view.labels([placement.work]).get(placement.work)):
        path = (
            f"manifestation/{spell(placement.manifestation)}"
            if is_placed
            else f"work/{spell(placement.work)}"
        )
        place = (label, path)
    return render(
        request,
        "_record.html" if "part" in request.query_params else "record.html",
        stored=stored,
        path=f"record/{spell(stored.id)}",
        place=place,
        opac=view.opac_link(stored.id),
        reasons=why_here(view, stored.id) if is_placed else [],
    )
