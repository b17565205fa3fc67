"""Clauses as queries, made only of the terms that an index has."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, auto
from functools import cache, wraps
from math import log
from typing import Any, TypeVar, cast

from tantivy import Query, Searcher

from frbr.ids import spell
from frbr.index import numbers as numbers
from frbr.index.engine import SCHEMA, WORD_FIELDS
from frbr.index.terms import CONTRIBUTOR, SUBDIVISION, Facet, in_some_forms, link, titled_in
from frbr.search.boolean import all_of, any_of, best, best_of, mark, one_of, phrase, scored, term
from frbr.search.clauses import LONGEST_TEXT, Clause, required

Method = TypeVar("Method", bound=Callable[..., Any])
IDENTIFIER = ("title", "name")
HEADING = ("heading",)
# What a word is worth in each field, in a heading's see reference, and in a form other than the one typed.
_WORTH = {"title": 1.0, "name": 1.0, "contributor": 0.6, "responsibility": 0.6, "topic": 0.6}
_IN_A_REFERENCE, _IN_ANOTHER_FORM = 0.5, 0.9
_MOST_HEADINGS, _MOST_SUBDIVISIONS = 200, 5000
_LEAST_WEIGHT, _MOST_WEIGHT = 1.0, 7.0


class AsNumber(Enum):
    VALID = auto()
    CANCELLED = auto()  # or of another format
    START = auto()  # of a call number


def _remembered(method: Method) -> Method:
    """Unlike functools.cache, it lets the searcher go with its lexicon."""

    @wraps(method)
    def recall(lexicon: Lexicon, *arguments: object) -> object:
        if (key := (method, *arguments)) not in lexicon.memory:
            lexicon.memory[key] = method(lexicon, *arguments)
        return lexicon.memory[key]

    return cast("Method", recall)


class Lexicon:
    """For one search: it remembers what it has looked up."""

    def __init__(self, searcher: Searcher) -> None:
        self.searcher = searcher
        self.frequency = cache(searcher.doc_freq)
        self.memory: dict[tuple[object, ...], Any] = {}

    def has(self, field: str, words: Iterable[str]) -> bool:
        return all(self.frequency(field, word) for word in words)

    @_remembered
    def _forms(self, clause: Clause, field: str) -> tuple[list[Query], list[Query]]:
        """For the form that was typed, and for the others."""
        frequency, others = self.frequency, []
        for words, language in clause.other_forms:
            if language and not frequency("mark", titled_in(language)):
                continue
            if frequency(field, words[0]) and self.has(field, words):
                found = phrase(field, words)
                others.append(all_of([found, mark(titled_in(language))]) if language else found)
        return [phrase(field, clause.words)] if self.has(field, clause.words) else [], others

    @_remembered
    def _ways(self, clause: Clause, fields: tuple[str, ...]) -> list[Query]:
        found = [each for field in fields for forms in self._forms(clause, field) for each in forms]
        if clause.parts and all(parts := [self._ways(each, fields) for each in clause.parts]):
            found.append(all_of(map(any_of, parts)))
        return found + self._numbers(clause) + self._references(clause) if fields == WORD_FIELDS else found

    def meets(self, clause: Clause, fields: tuple[str, ...] = WORD_FIELDS) -> Query:
        return any_of(self._ways(clause, fields))

    def every(self, sought: Iterable[Clause], fields: tuple[str, ...] = WORD_FIELDS) -> Query:
        return all_of(self.meets(each, fields) for each in dict.fromkeys(required(sought)))

    def is_known(self, clause: Clause) -> bool:
        return bool(self._ways(clause, WORD_FIELDS))

    def as_typed(self, clause: Clause, fields: tuple[str, ...]) -> Query:
        """With its own spacing, number and accents."""
        exact = clause.exact_forms
        return any_of(
            all_of([phrase(field, clause.words), *(term(field, each) for each in exact)])
            for field in fields
            if self.has(field, (*clause.words, *exact))
        )

    def beginning(self, sought: Sequence[Clause], fields: tuple[str, ...]) -> Query:
        """For text that is still being typed: its last word may be unfinished."""
        *before, last = sought
        endings = list(self._ways(last, fields))
        if len(last.words[-1]) > 1:
            for field in fields:
                ending = Query.fuzzy_term_query(SCHEMA, field, last.words[-1], 0, prefix=True)
                endings.append(all_of([*(term(field, each) for each in last.words[:-1]), ending]))
        return all_of([*(self.meets(each, fields) for each in required(before)), any_of(endings)])

    def worth(self, clause: Clause, most: float, *, in_notes: float) -> Query:
        """Scores by the best place in which a work has it, however long the work's text and however often."""
        found = [scored(each, most) for each in self._numbers(clause)]
        found += [scored(each, most * _IN_A_REFERENCE) for each in self._references(clause)]
        for field, worth in (*_WORTH.items(), ("text", in_notes)):
            for forms, share in zip(self._forms(clause, field), (1.0, _IN_ANOTHER_FORM), strict=True):
                found += [scored(each, most * worth * share) for each in forms]
        if clause.parts:
            each_part = most * _IN_ANOTHER_FORM / len(clause.parts)
            found.append(all_of(self.worth(each, each_part, in_notes=in_notes) for each in clause.parts))
        return best_of(found)

    @_remembered
    def spread(self, clause: Clause) -> int:
        """Roughly how many works have it."""
        works = max(
            sum([min([self.frequency(field, word) for word in words]) for field in WORD_FIELDS])
            for words, language in clause.forms
            if not language
        )
        return works or min(map(self.spread, clause.parts), default=0)

    def weight(self, clause: Clause) -> float:
        """The rarer, the more it tells."""
        if clause.optional:
            return _LEAST_WEIGHT / 100
        rarity = log(1 + self.searcher.num_docs / (self.spread(clause) + 1))
        return min(max(rarity, _LEAST_WEIGHT), _MOST_WEIGHT)

    @_remembered
    def _numbers(self, clause: Clause) -> list[Query]:
        found = [
            term("number", spelled)
            for each in sorted(clause.numbers)
            for spelled in (each, numbers.CANCELLED + each)
            if self.frequency("number", spelled)
        ]
        is_call_number = clause.numbers and len(clause.words) > 1
        return [*found, _shelved(numbers.shelf_patterns(clause.typed)[0])] if is_call_number else found

    def as_a_number(self, text: str) -> Mapping[AsNumber, Query]:
        """The works that have the whole text as a number."""
        text = text[:LONGEST_TEXT]
        spelled = sorted(numbers.spellings(text))
        if not spelled or len(spelled[0]) > numbers.LONGEST:
            return {}
        whole, start = numbers.shelf_patterns(text)
        return {
            AsNumber.VALID: any_of([*(term("number", each) for each in spelled), _shelved(whole)]),
            AsNumber.CANCELLED: any_of(term("number", numbers.CANCELLED + each) for each in spelled),
            AsNumber.START: _shelved(start) if start else any_of(()),
        }

    @_remembered
    def _references(self, clause: Clause) -> list[Query]:
        """The works under a heading that has the word in another of its forms, such as an authority's."""
        marks = {in_some_forms(word) for words, _ in clause.forms for word in words}
        telling = [mark(each) for each in sorted(marks) if self.frequency("mark", each)]
        if clause.optional or not telling:
            return []
        found = best(self.searcher, all_of([self.meets(clause, HEADING), any_of(telling)]), _MOST_HEADINGS)
        return [self._under(found)] if found else []

    def _under(self, headings: list[int]) -> Query:
        marks = [link(spell(each), CONTRIBUTOR) for each in headings]
        subdivided = one_of("mark", [link(spell(each), SUBDIVISION) for each in headings])
        return any_of(
            [
                one_of(Facet.SUBJECT, headings + best(self.searcher, subdivided, _MOST_SUBDIVISIONS)),
                one_of(Facet.CREATOR, headings),
                one_of(Facet.GENRE, headings),
                one_of("mark", marks),
            ]
        )


def _shelved(pattern: str) -> Query:
    return Query.regex_query(SCHEMA, "number", pattern)
