"""Which parts of a work a search matched, so that its page can open them (Yee 0.5, 14). Pure."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from frbr.describe.rules import Rules
from frbr.graph.tree import Node, Tree
from frbr.index import numbers as numbers
from frbr.index.documents import field_of, number_terms
from frbr.index.spelling import BETWEEN, added_words, searchable, words_of
from frbr.index.terms import DateOf, Values, counts_by_default, editions, span
from frbr.search.clauses import LONGEST_TEXT, Clause, clauses, required
from frbr.search.dates import overlaps
from frbr.search.query import DateRange, SearchQuery

Line = tuple[Node, ...]


def matched(tree: Tree, query: SearchQuery, rules: Rules) -> set[int]:
    """The manifestations that answer the search. None are singled out where it is the work that does."""
    lines = list(editions(tree.root))
    found = [line for line, values in lines if _meets_limits(line, values, query)]
    if name := words_of(query.title_page[:LONGEST_TEXT]):
        found = [line for line in found if Clause("", name).is_in(_text(line, "responsibility"))]
    found = _with_the_words(tree, found, query.text[:LONGEST_TEXT], rules)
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
        if (each.date.nature == dates.nature if dates.nature else counts_by_default(each))
    )


def _text(nodes: Iterable[Node], field: str = "") -> str:
    texts = [
        each.text
        for node in nodes
        for each in node.statements
        if (field_of(each.term) == field if field else field_of(each.term) not in ("", "address"))
    ]
    return _padded(BETWEEN.join(texts))


def _padded(text: str) -> str:
    """As it is indexed, with a space around every word."""
    return f" {' '.join([*searchable(text).split(), '#', *added_words(text)])} "


def _numbers(node: Node) -> set[str]:
    texts: dict[str, list[str]] = defaultdict(list, number=[record.number for record in node.records])
    for each in (statement for below in node.walk() for statement in below.statements):
        texts[field_of(each.term)].append(each.text)
    return set(number_terms(texts))


def _has_number(terms: set[str], text: str) -> bool:
    spelled = numbers.spellings(text)
    shelf = numbers.SHELVED + ".".join([*numbers.pieces(text), ""])
    return bool(spelled) and any(
        each.removeprefix(numbers.CANCELLED) in spelled or f"{each}.".startswith(shelf) for each in terms
    )


def _with_the_words(tree: Tree, lines: list[Line], text: str, rules: Rules) -> list[Line]:
    """Those with most of the words that the work's own identifier lacks."""
    if numbers.spellings(text) and (
        numbered := [each for each in lines if _has_number(_numbers(each[-1]), text)]
    ):
        return numbered
    identifier = _padded(
        BETWEEN.join([tree.root.label, *(tree.identifier.creator_variants if tree.identifier else ())])
    )
    sought = [each for each in required(clauses(text, rules.finding)) if not each.is_in(identifier)]
    if not sought or not lines:
        return lines
    met: dict[int, set[Clause]] = {}

    def met_by(node: Node) -> set[Clause]:
        if node.id not in met:
            is_leaf = node.kind == "manifestation"
            own = _text(node.walk() if is_leaf else [node])
            known = _numbers(node) if is_leaf and any(each.numbers for each in sought) else set()
            known.update(str(years[0]) for each in node.dates if is_leaf and (years := span(each.date)))
            met[node.id] = {each for each in sought if each.is_in(own) or not known.isdisjoint(each.numbers)}
        return met[node.id]

    scores = [len(set().union(*map(met_by, line[1:]))) for line in lines]
    best = max(scores)
    return [line for line, score in zip(lines, scores, strict=True) if score == best]
