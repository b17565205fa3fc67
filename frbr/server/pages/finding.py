"""The pages on which a reader finds things: the home page, search results and the indexes."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import TYPE_CHECKING
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Request, Response

from frbr.ids import unspell
from frbr.index.terms import CONTRIBUTOR, HEADING_FACETS, DateOf, Facet, HeadingIndex
from frbr.search import browse
from frbr.search.clauses import MOST_WORDS, is_cut
from frbr.search.nearest import nearest
from frbr.search.query import FacetValue, Limit, Order, SearchQuery
from frbr.search.selection import Selection
from frbr.server.downloads import FORMATS
from frbr.server.pages.facts import label_of
from frbr.server.pages.overviews import natures, overview, remembered
from frbr.server.pages.reader import Reader
from frbr.server.pages.templating import render, sentence
from frbr.server.pages.wording import years_name
from frbr.server.search_parameters import Paging, SearchParameters
from frbr.store.view import View

if TYPE_CHECKING:
    from frbr.store.stored import StoredCatalog

_ENTRIES, _HEADINGS_OFFERED, _WORKS_OFFERED = 50, 4, 6
_FACET_LABELS = {
    Facet.ONLINE: "Availability",
    Facet.LANGUAGE: "Language",
    Facet.CONTENT: "Content",
    Facet.CARRIER: "Carrier",
    Facet.CREATOR: "Creator",
    Facet.SUBJECT: "Subject",
    Facet.GENRE: "Genre or form",
    Facet.AUDIENCE: "Audience",
    Facet.CHARACTERISTIC: "Creators are",
    Facet.MEDIUM: "Medium of performance",
    Facet.PLACE: "Place of origin",
    Facet.PERIOD: "Period of creation",
}
_ORDER_LABELS = {
    Order.RELEVANCE: "Best match",
    Order.CREATOR: "Creator and title",
    Order.TITLE: "Title",
    Order.EARLIEST: "Earliest first",
    Order.LATEST: "Latest first",
    Order.EDITIONS: "Most editions",
    Order.NUMBER: "Number",
}
_DATE_LABELS = {
    DateOf.WORK: "Date of the work",
    DateOf.EXPRESSION: "Date of a version",
    DateOf.PUBLICATION: "Date of publication",
}


def router(catalog: StoredCatalog) -> APIRouter:
    routes = APIRouter(include_in_schema=False)

    @routes.api_route("/", methods=["GET", "HEAD"])
    def home(request: Request) -> Response:
        with catalog.view() as view:
            return _home(request, view)

    @routes.api_route("/search", methods=["GET", "HEAD"])
    def results(request: Request) -> Response:
        with catalog.view() as view:
            return _results(request, view, SearchParameters.of(request))

    @routes.api_route("/browse/{name}", methods=["GET", "HEAD"])
    def index(request: Request, name: str) -> Response:
        if name not in tuple(HeadingIndex):
            raise HTTPException(404, f"There is no such index. There are {', '.join(HeadingIndex)}.")
        with catalog.view() as view:
            return _index(request, view, HeadingIndex(name))

    return routes


def _home(request: Request, view: View) -> Response:
    reader, counts = Reader(request, view), overview(Selection(view, SearchQuery()))
    most_editions = Selection(view, SearchQuery(order=Order.EDITIONS))
    return render(
        request,
        "home.html",
        stats=view.stats(),
        works=reader.works(remembered(view, "home", lambda: most_editions.page(0, _WORKS_OFFERED).held)),
        facets=_in_readers_words(reader, counts.facets),
        bars=counts.bars,
        years_name=years_name,
        search=SearchParameters(),
    )


def _in_readers_words(
    reader: Reader, facets: dict[Facet, tuple[FacetValue, ...]]
) -> dict[Facet, list[FacetValue]]:
    return {
        facet: [
            replace(each, label=_value_label(reader, facet, each.value, each.label)) for each in facets[facet]
        ]
        for facet in _FACET_LABELS
        if facet in facets
    }


def _value_label(reader: Reader, facet: Facet, value: str, label: str) -> str:
    if facet in HEADING_FACETS:
        return reader.label(int(value, 16), label)
    return "Online" if facet is Facet.ONLINE else sentence(label)


def _results(request: Request, view: View, search: SearchParameters) -> Response:
    query, reader = search.query(), Reader(request, view)
    selection, typed = Selection(view, query), search.q
    near = nearest(selection) if selection.has_words and not selection.count() else None
    if near:  # the list, its counts and its links are those of the nearest search
        selection, search = near.selection, search.model_copy(update={"q": near.text})
    query = selection.query
    # Tantivy gives up the interpreter's lock, so another core can rank while this one counts.
    with ThreadPoolExecutor(1) as other:
        ranking = other.submit(selection.page, query.offset, query.size)
        counts = overview(selection)
    found = ranking.result()
    applied = _applied(reader, search, query)
    is_fresh = search.page == 1 and not applied
    headings = browse.headings_like(view, query.text, _HEADINGS_OFFERED) if is_fresh else []
    return render(
        request,
        "search.html",
        search=search,
        typed=typed,
        near=near,
        most_words=MOST_WORDS if is_cut(typed, view.rules.finding) else 0,
        works=reader.works(found.works, query.series),
        paging=Paging(search.page, query.size, found.total),
        headings=[reader.entry(each) for each in headings],
        applied=applied,
        not_held=found.total - found.total_held,
        facets=_in_readers_words(reader, counts.facets),
        bars=counts.bars,
        years_name=years_name,
        natures=natures(view),
        facet_labels=_FACET_LABELS,
        date_labels=_DATE_LABELS,
        orders=_orders(query),
        formats=FORMATS,
    )


def _orders(query: SearchQuery) -> dict[Order, str]:
    """Those that mean something for this search, its default first."""
    offered = {Order.RELEVANCE: bool(query.text), Order.NUMBER: bool(query.series)}
    orders = [each for each in _ORDER_LABELS if offered.get(each, True)]
    return {each: _ORDER_LABELS[each] for each in sorted(orders, key=lambda each: each not in offered)}


def _applied(reader: Reader, search: SearchParameters, query: SearchQuery) -> list[tuple[str, str, str]]:
    """The limits in force, each with the query string that takes it away."""
    found = [(*_named(reader, each), search.toggled(each.facet, each.value)) for each in query.limits]
    if search.title_page:
        found.append(("On the title page", search.title_page, search.changed(title_page=None)))
    if (dates := query.dates).restricts:
        label = _DATE_LABELS[dates.of] + (f" ({dates.nature.label.lower()})" if dates.nature else "")
        found.append(
            (label, years_name(dates.start, dates.end), search.changed(start=None, end=None, nature=None))
        )
    return found


def _named(reader: Reader, limit: Limit) -> tuple[str, str]:
    facet, value, rules = limit.facet, limit.value, reader.view.rules
    if facet not in (*HEADING_FACETS, Facet.LINKED):
        return _FACET_LABELS[facet], _value_label(reader, facet, value, value.replace("-", " "))
    spelled, _, role = value.partition("-")
    entity = unspell(spelled) or 0
    label = reader.label(entity, reader.view.labels([entity]).get(entity, "not in this catalog"))
    if facet is not Facet.LINKED:
        return _FACET_LABELS[facet], label
    return "Contributor" if role == CONTRIBUTOR else label_of(role, rules) or "Linked to", label


def _index(request: Request, view: View, index: HeadingIndex) -> Response:
    asked, reader = request.query_params, Reader(request, view)
    text, by_keyword = asked.get("q", "").strip(), asked.get("match") != "start"
    other_order = asked.get("by") in ("forename", "title")
    kept = {"by": asked["by"]} if other_order else {}
    paging = stretch = None
    if text and by_keyword:
        paging = Paging(SearchParameters.of(request).page, _ENTRIES, 0)
        total, entries = browse.keyword(view, index, text, paging.offset, _ENTRIES, other_order=other_order)
        paging = replace(paging, total=total)
    else:
        key = (
            asked.get("before")
            or asked.get("from")
            or browse.key_for(view, index, text, other_order=other_order)
        )
        backwards = bool(asked.get("before"))
        stretch = browse.browse(view, index, key, _ENTRIES, other_order=other_order, backwards=backwards)
        entries = stretch.entries
    return render(
        request,
        "browse.html",
        index=index,
        text=text,
        by_keyword=by_keyword,
        other_order=other_order,
        kept=urlencode(kept),
        entries=[reader.entry(each, by_forename=other_order, as_filed=paging is None) for each in entries],
        paging=paging,
        stretch=stretch,
    )
