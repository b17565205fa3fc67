"""Yee's indexes of headings (section 13): by keyword, and from left to right."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import tantivy
from tantivy import Query

from frbr.graph.filing import title_filing
from frbr.graph.tree import Tree
from frbr.ids import spell
from frbr.index import terms as terms
from frbr.index.engine import SCHEMA
from frbr.index.terms import Facet, HeadingIndex
from frbr.index.titles import references
from frbr.search.boolean import Hits, all_of, any_of, any_work, best, count, mark, numbers, scored, term
from frbr.search.clauses import LONGEST_TEXT, clauses
from frbr.search.lexicon import HEADING, IDENTIFIER, Lexicon
from frbr.search.ranking import standing
from frbr.text import fold

if TYPE_CHECKING:
    from frbr.store.view import View

_NOT_IN_A_KEY = re.compile(r"[\s\x00-\x1f\"'`()\[\]{}^:\\*<>=\ud800-\udfff]")
_NAMED_INDEXES = (HeadingIndex.CREATORS, HeadingIndex.SUBJECTS, HeadingIndex.GENRES)
_CANDIDATES = 30
_LAST = "\U0010ffff"
_JOINTS = (".", ",", "..", "%")  # between words; before a subdivision, a qualifier, a title


@dataclass(frozen=True)
class Entry:
    tree: Tree
    see_from: str  # the variant under which it files here, or "" for the heading itself
    works: int  # that cite it; 0 for a work


@dataclass(frozen=True)
class Stretch:
    """Part of an index, with the keys at which the pages on either side end and begin."""

    entries: list[Entry]
    earlier: str
    later: str


def key_for(view: View, index: HeadingIndex, text: str, *, other_order: bool = False) -> str:
    """Where typed text would file. A reader leaves out the dashes and brackets that part a heading."""
    if index is HeadingIndex.CLASSES:
        return terms.class_filing(text)
    searcher, field = view.snapshot.index.searcher(), _sort_field(index, other_order)

    def begins_a_key(start: str) -> bool:
        bound = _bound(index, start)
        return bool(count(searcher, view.snapshot.index.parse_query(f"{field}:[{bound} TO {bound}{_LAST}]")))

    def place(folded: str) -> str:
        key, *rest = terms.filed(folded).split(".")
        for word in rest:
            choices = [f"{key}{joint}{word}" for joint in _JOINTS]
            key = next(filter(begins_a_key, choices), choices[0])
        return key

    text = text[:LONGEST_TEXT]
    if index is not HeadingIndex.WORKS:
        return place(fold(text))
    # A first word that looks like an article may be none, and one that does not may be.
    usual = title_filing(text, view.rules)
    whole = title_filing(text, view.rules, [text])
    first, _, rest = whole.partition(" ")
    places = [
        place(each) for each in dict.fromkeys([whole, usual, *([rest] if rest and len(first) < 5 else [])])
    ]
    return next(filter(begins_a_key, places), None) or place(usual)


def browse(
    view: View,
    index: HeadingIndex,
    key: str,
    size: int,
    *,
    other_order: bool = False,
    backwards: bool = False,
) -> Stretch:
    """From the key onwards, or up to it. The other order is by forename, or for works by title."""
    searcher, field = view.snapshot.index.searcher(), _sort_field(index, other_order)
    lead, bound = index[:2], _bound(index, key)

    def side(is_before: bool, limit: int) -> list[tuple[Any, tantivy.DocAddress]]:
        between = f"[{lead} TO {bound}}}" if is_before else f"[{bound} TO {lead[0]}{chr(ord(lead[1]) + 1)}}}"
        order = tantivy.Order.Desc if is_before else tantivy.Order.Asc
        query = view.snapshot.index.parse_query(f"{field}:{between}")
        return searcher.search(query, limit, False, field, 0, order).hits

    before, after = side(True, size + 1 if backwards else 1), side(False, 1 if backwards else size + 1)
    if backwards or not after:
        before = before if backwards else side(True, size + 1)
        hits, has_earlier, following = before[:size][::-1], len(before) > size, after[:1]
    else:
        hits, has_earlier, following = after[:size], bool(before), after[size:]
    earlier = hits[0][0][2:] if hits and has_earlier else ""
    return Stretch(_entries(view, searcher, hits), earlier, following[0][0][2:] if following else "")


def _bound(index: HeadingIndex, key: str) -> str:
    """As an end of a range query, without anything that is query syntax."""
    return index[:2] + _NOT_IN_A_KEY.sub("", key)


def _sort_field(index: HeadingIndex, other_order: bool) -> str:
    return "other_sort" if other_order and index in (HeadingIndex.WORKS, HeadingIndex.CREATORS) else "sort"


def keyword(
    view: View, index: HeadingIndex, text: str, offset: int, size: int, *, other_order: bool = False
) -> tuple[int, list[Entry]]:
    """How many headings have every word, and a page of them in filing order.

    Readers take a genre for a subject, so the matching genres come before the subjects.
    """
    searcher, sought = view.snapshot.index.searcher(), clauses(text, view.rules.finding)
    if index is HeadingIndex.WORKS:
        query = Lexicon(searcher).every(sought, IDENTIFIER)
    else:
        indexes = (index, HeadingIndex.GENRES) if index is HeadingIndex.SUBJECTS else (index,)
        query = all_of([Lexicon(searcher).every(sought, HEADING), any_of(map(mark, indexes))])
    total = count(searcher, query)
    if offset >= total:
        return total, []
    field = _sort_field(index, other_order)
    hits = searcher.search(query, size, False, field, offset, tantivy.Order.Asc).hits
    return total, _without_needless_references(_entries(view, searcher, hits))


def _without_needless_references(entries: list[Entry]) -> list[Entry]:
    direct = {each.tree.root.id for each in entries if not each.see_from}
    return [each for each in entries if not each.see_from or each.tree.root.id not in direct]


def _entries(view: View, searcher: tantivy.Searcher, hits: Hits) -> list[Entry]:
    found = []
    for root, variant in zip(
        numbers(searcher, "root", hits), numbers(searcher, "variant", hits), strict=True
    ):
        if tree := view.tree(root):
            see_from = references(tree.root)[variant - 1].text if variant else ""
            found.append(Entry(tree, see_from, 0 if tree.identifier else _works_citing(searcher, root)))
    return found


def _works_citing(searcher: tantivy.Searcher, entity: int) -> int:
    ways = [term(facet, entity) for facet in (Facet.CREATOR, Facet.SUBJECT, Facet.GENRE)]
    ways += [mark(each) for each, _ in searcher.terms_with_prefix("mark", f"{spell(entity)}-")]
    return count(searcher, all_of([any_of(ways), any_work()]))


def headings_like(view: View, text: str, size: int, *, unfinished: bool = False) -> list[Entry]:
    """The creators, subjects and genres that the words could mean, those with most works first."""
    searcher, sought = view.snapshot.index.searcher(), clauses(text, view.rules.finding)
    if not sought:
        return []
    lexicon = Lexicon(searcher)
    query = lexicon.beginning(sought, HEADING) if unfinished else lexicon.every(sought, HEADING)
    query = all_of([query, scored(any_of(map(mark, _NAMED_INDEXES)))])
    entries = _entries(view, searcher, searcher.search(query, _CANDIDATES, count=False).hits)
    distinct = {each.tree.root.id: each for each in reversed(_without_needless_references(entries))}
    cited = [each for each in distinct.values() if each.works]
    return sorted(cited, key=lambda each: (-each.works, fold(each.tree.root.label)))[:size]


def works_like(view: View, text: str, size: int) -> list[int]:
    """Held works whose creator and title have the words, of which the last may be unfinished."""
    searcher, sought = view.snapshot.index.searcher(), clauses(text, view.rules.finding)
    if not sought:
        return []
    begun = Query.boost_query(Lexicon(searcher).beginning(sought, IDENTIFIER), 0.1)
    return best(searcher, all_of([begun, scored(mark(terms.HELD))], [standing()]), size)


def roles(view: View, entity: int) -> list[str]:
    """The relationships in which others cite the entity. One whose last use was deleted may linger."""
    prefix = f"{spell(entity)}-"
    found = view.snapshot.index.searcher().terms_with_prefix("mark", prefix)
    return sorted(each.removeprefix(prefix) for each, _ in found)


def citing_headings(view: View, entity: int, role: str, offset: int, size: int) -> tuple[int, list[Entry]]:
    """Such as the subjects that name this one as broader."""
    searcher = view.snapshot.index.searcher()
    query = all_of([mark(terms.link(spell(entity), role))], without=[any_work()])
    total = count(searcher, query)
    if offset >= total:
        return total, []
    hits = searcher.search(query, size, False, "sort", offset, tantivy.Order.Asc).hits
    return total, _entries(view, searcher, hits)


def heading_languages(view: View) -> list[str]:
    """The BCP 47 tags in which some heading has a form."""
    searcher = view.snapshot.index.searcher()
    # A term outlives the documents that had it, as of a record that has been suppressed.
    found = [
        each for each, _ in searcher.terms_with_prefix("mark", "language ") if count(searcher, mark(each))
    ]
    return sorted(each.removeprefix("language ") for each in found)


def has_nature(view: View, level: terms.DateOf, nature: str) -> bool:
    query = Query.regex_query(SCHEMA, "dated", f"{level[0]}/{nature}/[0-9a-z,/]+")
    return bool(count(view.snapshot.index.searcher(), query))
