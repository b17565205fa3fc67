"""The page of a creator, subject, genre, class number or other term."""

from __future__ import annotations

from fastapi import Request, Response

from frbr.describe.headings import AGENT_KINDS
from frbr.export.streams import schema_org
from frbr.graph.tree import Node, Tree
from frbr.ids import spell
from frbr.index.documents import FACET_OF_TERM, INDEX_OF_KIND
from frbr.index.terms import CONTRIBUTOR, Facet, link
from frbr.search import browse
from frbr.search.query import Limit
from frbr.server.pages.facts import Fact, Shown, facts, label_of
from frbr.server.pages.reader import Reader
from frbr.server.pages.related import WorkList, found_by, on_works_of
from frbr.server.pages.templating import render
from frbr.server.search_parameters import Paging, SearchParameters
from frbr.store.view import View

_WORKS_SHOWN, _HEADINGS_SHOWN = 25, 100
_KINDS = {"body": "Corporate body", "genre": "Genre or form", "class": "Class number"}
_INVERSES = {
    "skos:broader": "skos:narrower",
    "skos:narrower": "skos:broader",
    "cat:predecessor": "cat:successor",
    "cat:successor": "cat:predecessor",
    "skos:related": "skos:related",
    "cat:relatedAgent": "cat:relatedAgent",
    "dcterms:relation": "dcterms:relation",
}
_ROLE_LABELS = {
    "cat:formSubdivision": "Works with this form in a subject heading",
    "cat:otherGenre": "Works with this term from another vocabulary",
    "cat:classNumber": "Works in this class",
}


def heading_page(request: Request, view: View, tree: Tree) -> Response:
    reader, root = Reader(request, view), tree.root
    roles = browse.roles(view, root.id)
    references, paging = _references(reader, root, roles, SearchParameters.of(request).page)
    return render(
        request,
        "heading.html",
        heading=reader.heading(tree),
        node=root,
        id=spell(root.id),
        kind=_KINDS.get(root.kind, root.kind),
        is_agent=root.kind in AGENT_KINDS,
        index=INDEX_OF_KIND.get(root.kind),
        facts=facts(root, reader, _INVERSES),
        references=references,
        paging=paging,
        work_lists=[each for each in _lists(reader, root, roles) if each.total],
        canonical=view.base + root.path,
        schema_org=schema_org(view, tree),
    )


def _lists(reader: Reader, root: Node, roles: list[str]) -> list[WorkList]:
    own = spell(root.id)
    if root.kind in AGENT_KINDS:
        limits = {
            "Works by": Limit(Facet.CREATOR, own),
            "Contributed to": Limit(Facet.LINKED, link(own, CONTRIBUTOR)),
            "Works about": Limit(Facet.SUBJECT, own),
        }
    else:
        limits = {
            "Works on this subject": Limit(Facet.SUBJECT, own),
            "Works in this genre or form": Limit(Facet.GENRE, own),
        }
        for term in (each for each in roles if each not in _INVERSES):
            label = _ROLE_LABELS.get(term) or f"Works, by “{label_of(term, reader.view.rules)}”"
            facet = FACET_OF_TERM.get(term)
            limits[label] = Limit(Facet(facet), own) if facet else Limit(Facet.LINKED, link(own, term))
    lists = [found_by(reader, label, limit, _WORKS_SHOWN) for label, limit in limits.items()]
    return lists + on_works_of(reader, root.id) if root.kind in AGENT_KINDS else lists


def _references(reader: Reader, root: Node, roles: list[str], page: int) -> tuple[list[Fact], Paging]:
    """Broader, narrower and related headings, whichever of the two states the reference."""
    stated = {each.term: each.values for each in facts(root, reader) if each.term in _INVERSES}
    by_term = {term: {each.path: each for each in stated.get(term, ())} for term in _INVERSES}
    longest = 0
    for role in (each for each in roles if each in _INVERSES):
        offset = (page - 1) * _HEADINGS_SHOWN
        total, entries = browse.citing_headings(reader.view, root.id, role, offset, _HEADINGS_SHOWN)
        longest = max(longest, total)
        for each in entries:
            path, note = each.tree.root.path, f"{each.works:,}" if each.works else ""
            by_term[_INVERSES[role]][path] = Shown(reader.heading(each.tree).text, path, note=note)
    found = [
        Fact(
            term,
            "See also" if term == "dcterms:relation" else label_of(term, reader.view.rules),
            tuple(values.values()),
        )
        for term, values in by_term.items()
        if values
    ]
    return found, Paging(page, _HEADINGS_SHOWN, longest)
