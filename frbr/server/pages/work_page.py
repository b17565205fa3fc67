"""A work's page: its description, its picture, its tree and its lists of other works."""

from __future__ import annotations

from collections.abc import Sequence
from urllib.parse import urlencode

from fastapi import Request, Response

from frbr.describe.levels import Level
from frbr.errors import QueryError
from frbr.export.streams import schema_org
from frbr.graph.tree import Node, Tree
from frbr.ids import unspell
from frbr.search.marking import matched
from frbr.search.query import SearchQuery
from frbr.server.pages import pictures
from frbr.server.pages.facts import Fact, dates_of, facts
from frbr.server.pages.origins import origins
from frbr.server.pages.reader import Reader
from frbr.server.pages.related import SECTIONS, WorkList, related_works
from frbr.server.pages.templating import render
from frbr.server.pages.tree.branches import Branches, Opening
from frbr.server.pages.tree.order import SORT_LABELS, Sort, gathered, latest_first
from frbr.server.pages.wording import texts, texts_below
from frbr.server.search_parameters import SearchParameters
from frbr.store.view import View
from frbr.text import fold

_FIRST_FACTS = {
    "dcterms:creator", "cat:originalTitle", "cat:originalLanguage", "dcterms:subject", "cat:genre",
    "cat:mediumOfPerformance", "cat:musicalKey",
}  # fmt: skip
_EARLIER_SERIALS = {
    "cat:continuesInPart", "cat:supersedes", "cat:supersedesInPart", "cat:formedByUnionOf", "cat:absorbed",
    "cat:absorbedInPart", "cat:separatedFrom",
}  # fmt: skip
_LATER_SERIALS = {
    "cat:continuedInPartBy", "cat:supersededBy", "cat:supersededInPartBy", "cat:absorbedBy",
    "cat:absorbedInPartBy", "cat:splitInto", "cat:mergedToForm",
}  # fmt: skip
# The relationships that leave a serial going on as it was: the one that states it, and the one that is named.
_STATER_GOES_ON = {
    "cat:absorbed",
    "cat:absorbedInPart",
    "cat:absorbedInPartBy",
    "cat:continuedInPartBy",
    "cat:supersededInPartBy",
}
_NAMED_GOES_ON = {
    "cat:absorbedBy",
    "cat:absorbedInPartBy",
    "cat:absorbedInPart",
    "cat:continuesInPart",
    "cat:supersedesInPart",
    "cat:separatedFrom",
}


def work_page(request: Request, view: View, tree: Tree, node: Node) -> Response:
    asked, reader = request.query_params, Reader(request, view)
    search = SearchParameters.of(request)
    if at := unspell(asked.get("at", "")):
        node = next((each for each in tree.root.walk() if each.id == at), node)
    opening = _opening(request, view, tree, node, search)
    branches = Branches(tree, reader, opening)
    if "part" in asked:
        return _part(request, branches, node)
    related = related_works(reader, tree)
    described = _description(tree, reader)
    return render(
        request,
        "work.html",
        work=reader.work(tree),
        label=tree.root.label,
        subtitle=_subtitle(tree),
        node=node,
        roles=_creator_roles(tree, view),
        summaries=[value for each in described if each.term == "dcterms:abstract" for value in each.values],
        first_facts=dates_of(tree.root)
        + origins(tree.root)
        + [each for each in described if _comes_first(each)],
        more_facts=[each for each in described if not _comes_first(each) and each.term != "dcterms:abstract"],
        authorities=tree.root.records,
        picture=_picture(view, tree.root, related),
        tree=branches.top(),
        opening=opening,
        sorts=SORT_LABELS,
        carriers=sorted(texts_below(tree.root, "cat:carrier", "cat:carrierFormat")),
        search=search,
        kept=urlencode(opening.kept),
        sections={name: found for name in SECTIONS if (found := [e for e in related if e.section == name])},
        canonical=view.base + node.path,
        schema_org=schema_org(view, tree),
    )


def _opening(request: Request, view: View, tree: Tree, node: Node, search: SearchParameters) -> Opening:
    asked = request.query_params
    if (name := asked.get("sort") or Sort.LANGUAGE) not in tuple(Sort):
        raise QueryError(f"Expressions can be sorted by {', '.join(Sort)}.")
    sort, query = Sort(name), search.query()
    is_dated = sort in (Sort.EARLIEST, Sort.LATEST)
    return Opening(
        node.id,
        asked.get("group", ""),
        {"all": True, "none": False}.get(asked.get("open", "")),
        frozenset(matched(tree, query, view.rules) if query != SearchQuery() else ()),
        sort,
        sort is Sort.LATEST if is_dated else latest_first(view, tree),
        (*search.pairs(), *([] if sort is Sort.LANGUAGE else [("sort", sort.value)])),
    )


def _part(request: Request, branches: Branches, node: Node) -> Response:
    """What the page's script fetches: the inside of one branch, or more of a long list."""
    if request.query_params["part"] == "siblings":
        return render(request, "_part.html", siblings=branches.from_node(node))
    group = branches.opening.group
    return render(
        request,
        "_part.html",
        branch=branches.group(group) if group in branches.groups else branches.only(node),
    )


def _subtitle(tree: Tree) -> str:
    """Only one that every edition has."""
    versions = tree.root.children
    found = texts(versions[0], "cat:otherTitleInformation") if len(versions) == 1 else []
    return found[0] if len(found) == 1 and fold(found[0]) not in fold(tree.root.label) else ""


def _comes_first(fact: Fact) -> bool:
    return fact.term in _FIRST_FACTS or fact.term.startswith("relator:")


def _description(tree: Tree, reader: Reader) -> list[Fact]:
    """Without the creator, who heads the page, and other works, which have their own lists."""
    assert tree.identifier
    creator = tree.identifier.creator_path
    found = []
    for fact in facts(tree.root, reader, {"dcterms:title", *reader.view.rules.relations.by_term}):
        is_role = fact.term.startswith(("relator:", "dcterms:creator"))
        if values := tuple(
            each for each in fact.values if not (is_role and creator and each.path == creator)
        ):
            found.append(Fact(fact.term, fact.label, values))
    return found


def _creator_roles(tree: Tree, view: View) -> list[str]:
    assert tree.identifier
    codes = [
        each.term.removeprefix("relator:")
        for each in tree.root.statements
        if each.term.startswith("relator:") and each.target == tree.identifier.creator_path
    ]
    return [view.rules.relators.by_code[code].label for code in dict.fromkeys(codes)]


def _picture(view: View, work: Node, related: Sequence[WorkList]) -> pictures.Picture | None:
    if not any(each.kind == Level.SERIAL_TITLE for each in work.walk()):
        return pictures.timeline(work, gathered(work, Sort.LANGUAGE, view.rules.words, latest=False))
    neighbours = {}
    for each in related:
        if each.term in _EARLIER_SERIALS | _LATER_SERIALS:
            is_earlier = (each.term in _EARLIER_SERIALS) != each.inverse
            at_an_end = each.term not in (_NAMED_GOES_ON if each.inverse else _STATER_GOES_ON)
            for other in filter(None, map(view.tree, each.ids)):
                title = other.identifier.qualified_title if other.identifier else other.root.label
                neighbours[other.root.id] = pictures.Neighbour(
                    each.label, title, other.root, is_earlier, at_an_end
                )
    return pictures.title_history(work, list(neighbours.values()))
