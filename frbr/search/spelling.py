"""A near spelling for text that finds nothing."""

from __future__ import annotations

from dataclasses import replace
from difflib import get_close_matches

from tantivy import Query

from frbr.graph.tree import Tree
from frbr.index.documents import field_of
from frbr.index.engine import SCHEMA, WORD_FIELDS
from frbr.index.terms import searchable
from frbr.search import words as words
from frbr.search.selection import Selection, numbers

_FIELDS = ("title", "name", "contributor", "topic")
_MOST_WORDS, _WITNESSES = 8, 5


def near_spelling(selection: Selection) -> str | None:
    """The index finds works with similar words; their trees say what those words are."""
    sought = [
        word for each in words.clauses(selection.query.text) if not each.optional for word in each.words
    ]
    if not 0 < len(sought) <= _MOST_WORDS:
        return None
    searcher = selection.searcher
    query = words.all_of([_like(word) for word in sought], words.standing())
    for work in numbers(searcher, "root", searcher.search(query, _WITNESSES, count=False).hits):
        tree = selection.view.tree(work)
        known = _words_of(tree) if tree else []
        nearest = {word: (get_close_matches(word, known, 1) or [word])[0] for word in sought}
        text = " ".join(nearest.get(word, word) for word in words.words(selection.query.text))
        if Selection(selection.view, replace(selection.query, text=text)).count():
            return text
    return None


def _like(word: str) -> Query:
    """A word as it stands counts for more than one with a slip, and that for more than one with two."""
    slips = 0 if len(word) < 4 or not word.isalpha() else 1 if len(word) < 6 else 2
    found = [words.scored(words.any_of(words.term(field, word) for field in WORD_FIELDS), 100)]
    for distance in range(1, slips + 1):
        near = [Query.fuzzy_term_query(SCHEMA, field, word, distance) for field in _FIELDS]
        found.append(words.scored(words.any_of(near), 50))
    return words.any_of(found)


def _words_of(tree: Tree) -> list[str]:
    texts = {each.text for node in tree.root.walk() for each in node.statements if field_of(each.term)}
    texts.update([tree.root.label, *(tree.identifier.creator_variants if tree.identifier else ())])
    return sorted(set(searchable(" ".join(texts)).split()))
