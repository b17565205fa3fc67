"""Which parts of a work a search matched, so that its page can open them (Yee 0.5, 14). Pure."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from frbr.graph.tree import Node, Tree
from frbr.index.documents import field_of
from frbr.index.terms import DateOf, Values, compact, editions, searchable, span
from frbr.search import words
from frbr.search.dates import overlaps
from frbr.search.query import DateRange, SearchQuery
from frbr.search.words import Clause

Line = tuple[Node, ...]


def matched(tree: Tree, query: SearchQuery) -> set[int]:
    """The manifestations that answer the search. None are singled out where it is the work that does."""
    lines = list(editions(tree.root))
    found = [line for line, values in lines if _meets_limits(line, values, query)]
    if name := words.words(query.title_page):
        found = [line for line in found if _is_in(name, _text(line, "responsibility"))]
    found = _with_the_words(tree, found, query.text)
    return {line[-1].id for line in found} if len(found) < len(lines) else set()


def _meets_limits(line: Line, values: Values, query: SearchQuery) -> bool:
    if any(wanted and wanted not in has for wanted, has in zip(query._edition, values, strict=True)):
        return False
    dates = query.dates
    if not dates.restricts or dates.of == DateOf.WORK:
        return True
    return _is_dated(line[1] if dates.of == DateOf.EXPRESSION else line[-1], dates)


def _is_dated(node: Node, dates: DateRange) -> bool:
    return any(
        (years := span(each.date)) and overlaps(years, dates)
        for each in node.dates
        if (each.date.nature == dates.nature if dates.nature else each.preferred)
    )


def _text(nodes: Iterable[Node], field: str = "") -> str:
    texts = [
        each.text
        for node in nodes
        for each in node.statements
        if (field_of(each.term) == field if field else field_of(each.term))
    ]
    return _padded(" # ".join(texts))


def _padded(text: str) -> str:
    """With a space around every word, and with elided words both ways."""
    apart = text.replace("'", " ").replace("’", " ")
    return f" {' '.join(searchable(text if apart == text else f'{text} # {apart}').split())} "


def _is_in(words: Sequence[str], text: str) -> bool:
    return f" {' '.join(words)} " in text


def _numbers(node: Node) -> set[str]:
    stated = [s.text for each in node.walk() for s in each.statements if field_of(s.term) == "number"]
    return {compact(each) for each in (*stated, *(record.number for record in node.records))}


def _with_the_words(tree: Tree, lines: list[Line], text: str) -> list[Line]:
    """Those with most of the words that the work's own identifier lacks."""
    if (number := words.as_number(text)) and (
        numbered := [line for line in lines if number in _numbers(line[-1])]
    ):
        return numbered
    identifier = _padded(
        " # ".join([tree.root.label, *(tree.identifier.creator_variants if tree.identifier else ())])
    )
    sought = [
        each for each in words.clauses(text) if not each.optional and not _is_in(each.words, identifier)
    ]
    if not sought or not lines:
        return lines
    met: dict[int, set[Clause]] = {}

    def met_by(node: Node) -> set[Clause]:
        if node.id not in met:
            is_leaf = node.kind == "manifestation"
            own = _text(node.walk() if is_leaf else [node])
            numbers = _numbers(node) if is_leaf and any(each.number for each in sought) else set()
            numbers.update(str(years[0]) for each in node.dates if is_leaf and (years := span(each.date)))
            met[node.id] = {c for c in sought if _is_in(c.words, own) or (c.number and c.number in numbers)}
        return met[node.id]

    scores = [len(set().union(*map(met_by, line[1:]))) for line in lines]
    best = max(scores)
    return [line for line, score in zip(lines, scores, strict=True) if score == best]
