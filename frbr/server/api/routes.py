"""The JSON API: search, suggestions and a work's tree; and /health."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Request, Response
from pydantic import Field

from frbr.catalog.works import Work, work_of
from frbr.ids import unspell
from frbr.search import browse
from frbr.search.query import MOST_HITS
from frbr.search.results import SearchResults, search
from frbr.server.negotiation import OPEN_TO_ALL
from frbr.server.pages.reader import Reader
from frbr.server.search_parameters import SearchParameters
from frbr.store.stored import StoredCatalog
from frbr.store.view import Fate

_WORKS_SUGGESTED, _HEADINGS_SUGGESTED = 5, 4


class ApiParameters(SearchParameters):
    size: int = Field(default=20, ge=0, le=MOST_HITS, description="Hits on a page")


@dataclass(frozen=True)
class Suggestion:
    kind: str  # work, person, subject and so on
    label: str
    path: str  # under the catalog's root


@dataclass(frozen=True)
class Health:
    status: str
    snapshot: str  # changes with every load
    records: int
    works: int


@dataclass(frozen=True)
class Refusal:
    detail: str


def _refusals(**described: str) -> dict[int | str, dict[str, Any]]:
    return {status.strip("_"): {"model": Refusal, "description": text} for status, text in described.items()}


def _open_to_all(response: Response) -> None:
    response.headers.update(OPEN_TO_ALL)


def router(catalog: StoredCatalog) -> APIRouter:
    refusals = _refusals(_4XX="A parameter is wrong", _503="The catalog cannot be read")
    routes = APIRouter(tags=["JSON"], dependencies=[Depends(_open_to_all)], responses=refusals)

    @routes.get("/api/search", operation_id="search")
    def search_works(asked: Annotated[ApiParameters, Query()]) -> SearchResults:
        """Works, with counts of them by facet."""
        with catalog.view() as view:
            return search(view, asked.query(asked.size))

    @routes.get("/api/suggest", operation_id="suggest")
    def suggest(request: Request, q: str = "") -> list[Suggestion]:
        """Works and headings for text whose last word may be unfinished."""
        with catalog.view() as view:
            reader = Reader(request, view)
            works = reader.works(browse.works_like(view, q, _WORKS_SUGGESTED))
            headings = browse.headings_like(view, q, _HEADINGS_SUGGESTED, unfinished=True)
            return [
                *(Suggestion("work", each.label, each.path) for each in works),
                *(
                    Suggestion(each.kind, each.heading.text, each.path)
                    for each in map(reader.entry, headings)
                ),
            ]

    @routes.get("/api/work/{id}", operation_id="tree", responses=_refusals(_404="Unknown", _410="Deleted"))
    def work_tree(
        id: Annotated[str, Path(description="The end of the IRI of a work, or of a level of it")],
    ) -> Work:
        """A work with all its levels. After a merge, the work that it is now part of."""
        with catalog.view() as view:
            located = view.locate(unspell(id) or 0)
            tree = view.tree(located.root)
            if tree and tree.identifier:
                return work_of(view, tree)
        if located.fate is Fate.GONE:
            raise HTTPException(410, "This has been deleted from the catalog.")
        raise HTTPException(404, "The catalog has no work with this identifier.")

    @routes.head("/health", include_in_schema=False)
    @routes.get("/health", operation_id="health")
    def health(response: Response) -> Health:
        """Whether the ledger, the search index and the graph can all be read."""
        response.headers["Cache-Control"] = "no-store"
        with catalog.view() as view:
            view.snapshot.confirm()
            view.snapshot.index.searcher()
            view.snapshot.store.query("ASK {}")
            stats = view.stats()
            records = stats.bibliographic_records + stats.authority_records + stats.holdings_records
            return Health("ok", view.snapshot.name, records, stats.works)

    return routes
