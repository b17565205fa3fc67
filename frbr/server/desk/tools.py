"""The tools on a work's or an agent's page. Each is a part that the page's script fetches."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from fastapi import APIRouter, HTTPException, Request, Response

from frbr.curation.dating import dates_and_natures
from frbr.curation.decisions import DATED_LEVELS, with_notes
from frbr.curation.describing import relationships, summaries
from frbr.curation.explanations import claim_of, why_here
from frbr.errors import DecisionError
from frbr.graph.tree import Node, Tree
from frbr.ids import spell, unspell
from frbr.index.terms import HeadingIndex
from frbr.search.browse import keyword, works_like
from frbr.search.results import SearchQuery, search
from frbr.server.desk import links
from frbr.server.desk.deciding import lines
from frbr.server.desk.session import Desk
from frbr.server.pages.reader import Reader
from frbr.server.pages.templating import render
from frbr.server.pages.wording import say, texts_below
from frbr.store.lookup import entity_of, find
from frbr.store.view import View

_FOUND, _HISTORY = 8, 50


@dataclass(frozen=True)
class Edition:
    members: str  # their ids, with spaces between
    title: str
    details: Sequence[str]
    records: Sequence[tuple[str, str]] = ()  # id and 001


def router(desk: Desk) -> APIRouter:
    routes = APIRouter()

    @routes.get("/desk/find")
    def found(request: Request, q: str = "", of: str = "", agents: bool = False) -> Response:
        """Works or agents other than `of`."""
        with desk.catalog.view() as view:
            own = entity_of(view.db, "root", unspell(of) or find(view.db, of).members[0]) if of else 0
            if agents:
                entries = keyword(view, HeadingIndex.CREATORS, q, 0, 2 * _FOUND)[1] if q.strip() else []
                others = [each for each in entries if each.tree.root.id != own]
                return render(request, "desk/_found.html", agents=others, q=q)
            works = [each for each in dict.fromkeys(_works(view, q, own)) if each != own]
            return render(request, "desk/_found.html", works=Reader(request, view).works(works[:_FOUND]), q=q)

    @routes.get("/desk/record/{id}")
    def record(request: Request, id: str) -> Response:
        """Whole, with what readers do not see."""
        with desk.catalog.view() as view:
            if not (stored := view.record(unspell(id) or 0, whole=True)):
                raise HTTPException(404, "The catalog has no such record.")
            placed = view.placement(stored.id)
            reasons = (
                with_notes(view.db, why_here(view, stored.id)) if placed and placed.manifestation else []
            )
            return render(request, "_record.html", stored=stored, path=f"record/{id}", reasons=reasons)

    @routes.get("/desk/{segment}/{id}/{tool}")
    def tool(request: Request, segment: str, id: str, tool: str, of: str = "") -> Response:
        with desk.catalog.view() as view:
            tree = view.tree(view.locate(unspell(id) or 0).root)
            context = _context(view, tree, tool, of) if tree and tree.root.path.startswith(segment) else None
            if not tree or context is None:
                raise HTTPException(404, "This is no longer in the catalog as it was. Reload the page.")
            return render(request, "desk/_tool.html", tool=tool, tree=tree, path=tree.root.path, **context)

    return routes


def _works(view: View, text: str, own: int) -> Iterator[int]:
    """By words, by a pasted address or by a record's 001. With no words, those that came near to it."""
    if not text.strip():
        plan = view.plan(own)
        misses = sorted(plan.near_misses, key=lambda miss: -miss.doubt) if plan else []
        yield from (entity_of(view.db, "root", miss.one) for miss in misses)
        yield from works_like(view, plan.naming.title, _FOUND + 1) if plan else ()
        return
    try:
        named = find(view.db, text.strip())
        yield from [entity_of(view.db, "root", named.members[0])] if named.segment != "agent" else ()
    except DecisionError:
        yield from works_like(view, text, _FOUND + 1)
    results = search(view, SearchQuery(text, size=_FOUND + 1))
    yield from (unspell(hit.iri[-16:]) or 0 for hit in results.hits or results.nearest)


def _context(view: View, tree: Tree, tool: str, of: str) -> dict[str, object] | None:
    match tool, tree.identifier is not None:
        case "history", _:
            return {"lines": list(islice(lines(view, (), tree.root.id), _HISTORY))}
        case "merge", _:
            return {}
        case "forms", False:
            sql = (
                "SELECT id, substr(label, 7) FROM membership CROSS JOIN member ON id = member WHERE root = ?"
            )
            forms = view.db.execute(f"{sql} ORDER BY 2", (tree.root.id,))
            return {"forms": [(spell(member), label) for member, label in forms]}
        case "editions", True:
            plan = view.plan(tree.root.id)
            return {"expressions": list(_editions(view, tree)), "picture": plan and links.picture(view, plan)}
        case "dates", True:
            levels = [each for each in tree.root.walk() if each.kind in DATED_LEVELS and not each.host]
            node = next((each for each in levels if each.path == of), tree.root)
            _, dates, natures = dates_and_natures(view, node.path, None)
            return {"levels": levels, "node": node, "dates": dates, "natures": natures, "say": say}
        case "title", True:
            terms = ("dcterms:title", "cat:originalTitle", "cat:titleProper", "skos:altLabel")
            return {"titles": texts_below(tree.root, *terms)}
        case "summary", True:
            return {"summaries": summaries(tree)}
        case "relate", True:
            return {"relationships": relationships(view.rules)}
    return None


def _editions(view: View, tree: Tree) -> Iterator[tuple[Node, list[Edition]]]:
    contained: dict[int, list[int]] = defaultdict(list)
    sql = "SELECT expression, member FROM membership WHERE root = ? AND expression != 0 AND manifestation = 0"
    for expression, member in view.db.execute(sql, (tree.root.id,)):
        contained[expression].append(member)
    for node in tree.root.children:
        own = [_edition(view, each) for each in node.walk() if each.records and not each.host]
        for member in contained[node.id]:
            claim = claim_of(view, member)
            host = claim_of(view, claim.record)
            details = [f"contained in “{host.title_proper.text}”", str(host.years[0] or "")]
            own.append(Edition(spell(member), claim.title.text, details, [(spell(claim.record), "")]))
        yield node, own


def _edition(view: View, node: Node) -> Edition:
    claim = claim_of(view, node.records[0].id)
    named = f"names “{claim.title.text}”" if claim.title.key != claim.title_proper.key else ""
    return Edition(
        " ".join(spell(each.id) for each in node.records),
        claim.title_proper.text,
        [node.label, *texts_below(node, "dcterms:extent")[:1], named],
        [(spell(each.id), each.number) for each in node.records],
    )
