"""The lists of works beside a work or a heading: its parts, related works, works about it, works by it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from urllib.parse import urlencode

from frbr.graph.tree import Tree
from frbr.index.terms import Facet, link
from frbr.search.browse import roles
from frbr.search.citing import citing_works_of
from frbr.search.query import Limit, Order, SearchQuery
from frbr.search.selection import Selection
from frbr.server.pages.reader import Reader, WorkLine

SHOWN = 10
_PARTS = {("frbr:part", False), ("frbr:partOf", True), ("cat:inSeries", True)}
_ABOUT = {("cat:about", True), ("cat:depicts", True)}
_OF_EDITIONS = ("frbr:part", "cat:issuedWith")
_MOST_CITING = 500
SECTIONS = ("Parts", "Related works", "Works about this work")


@dataclass
class WorkList:
    label: str
    ids: list[int] = field(default_factory=list)
    total: int = 0
    query: str = ""  # of the search that lists them all
    term: str = ""
    inverse: bool = False
    works: list[WorkLine] = field(default_factory=list)
    rest: list[tuple[str, str]] = field(default_factory=list)  # path and label, of more that the work cites

    @property
    def section(self) -> str:
        way = (self.term, self.inverse)
        return SECTIONS[0 if way in _PARTS else 2 if way in _ABOUT else 1]


def found_by(reader: Reader, label: str, limit: Limit, size: int) -> WorkList:
    series = SearchQuery(limits=(limit,)).series
    order = Order.NUMBER if series else Order.TITLE if limit.facet is Facet.CREATOR else Order.CREATOR
    found = Selection(reader.view, SearchQuery(limits=(limit,), order=order)).page(0, size)
    query = urlencode({limit.facet: limit.value, "order": order})
    return WorkList(label, found.works, found.total, query, works=reader.works(found.works, series))


def related_works(reader: Reader, tree: Tree) -> list[WorkList]:
    """Each relationship is stored on one of its two works, or on both; here it shows once."""
    relations, work = reader.view.rules.relations.by_term, tree.root
    stated: dict[str, WorkList] = {}
    for node in work.walk():
        for each in node.statements:
            # An edition's series and other relationships show in the tree.
            is_listed = each.term != "cat:inSeries" if node is work else each.term in _OF_EDITIONS
            if is_listed and each.term in relations and each.target.startswith("work/"):
                label = relations[each.term].label
                label += ", in some editions" if node is not work and each.term == "frbr:part" else ""
                stated.setdefault(label, WorkList(label, term=each.term)).ids.append(
                    int(each.target[-16:], 16)
                )
    lists = list(stated.values())
    for term in (each for each in roles(reader.view, work.id) if each in relations):
        label = relations[term].inverse
        citing = found_by(reader, label, Limit(Facet.LINKED, link(work.path, term)), SHOWN)
        citing.term, citing.inverse = term, True
        if label in stated and citing.total <= SHOWN:
            stated[label].ids += citing.ids
        elif citing.total:
            lists.append(citing)
    for own in stated.values():
        _fill(reader, own)
        if own.term == "frbr:part":  # the page that lists them is that of their host
            own.works = [
                replace(each, qualifier="") if each.qualifier.startswith("in ") else each
                for each in own.works
            ]
    for listed in lists:
        if (listed.term, True) in _ABOUT:
            listed.works = [
                replace(each, aspect=_aspect(reader, tree, listed, each)) for each in listed.works
            ]
    return lists


def _aspect(reader: Reader, tree: Tree, listed: WorkList, other: WorkLine) -> str:
    """A play about a work is no study of it (Yee 1.3.3)."""
    citing = reader.view.tree(int(other.path[-16:], 16)) if listed.inverse else tree
    subject = tree.root.path if listed.inverse else other.path
    links = (each for node in citing.root.walk() for each in node.statements) if citing else ()
    notes = (each.note for each in links if (each.term, each.target) == (listed.term, subject))
    return "; ".join(filter(None, dict.fromkeys(notes)))


def on_works_of(reader: Reader, creator: int) -> list[WorkList]:
    """For a creator's page: the works about their works, and those made from them."""
    relations = reader.view.rules.relations.by_term
    lists = []
    for label, terms in (
        ("Works about their works", [term for term, _ in _ABOUT]),
        ("Adapted from their works", [term for term, each in relations.items() if each.derivative]),
    ):
        total, ids = citing_works_of(reader.view, creator, terms, _MOST_CITING)
        lists.append(found := WorkList(label, ids))
        _fill(reader, found)
        found.total = total
    return lists


def _fill(reader: Reader, own: WorkList) -> None:
    ids = list(dict.fromkeys(own.ids))
    own.ids, own.total, own.works = ids[:SHOWN], len(ids), reader.works(ids[:SHOWN])
    labels = reader.view.labels(ids[SHOWN:])
    own.rest = sorted(
        ((f"work/{each:016x}", label) for each, label in labels.items()), key=lambda pair: pair[1]
    )
