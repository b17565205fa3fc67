"""A reader's text as words and phrases, and those as Tantivy queries. No text is query syntax."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from tantivy import Occur, Query

from frbr.describe.editions.numbers import isbn13
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import filing_form
from frbr.index import terms as terms
from frbr.index.engine import SCHEMA
from frbr.index.terms import UNSPACED, compact, searchable
from frbr.text import fold

EVERYWHERE = {"title": 3.0, "name": 3.0, "contributor": 1.2, "responsibility": 1.0, "topic": 1.2, "text": 0.4}
IDENTIFIER = {"title": 1.0, "name": 1.0}
HEADING = {"heading": 1.0}
_LONGEST_TEXT, _MOST_WORDS = 1000, 40
_QUOTED = re.compile(r'["“”„«»]([^"“”„«»]*)["“”„«»]|([^\s"“”„«»]+)')
_RUNS = re.compile(f"(?:{UNSPACED.pattern[1:-1]})+|(?:(?!{UNSPACED.pattern[1:-1]})\\S)+")
_NUMBER_LABEL = re.compile(r"^\s*(?:isbn|issn|oclc|lccn)\b(?:-1[03]\b)?:?\s*(?=[0-9])", re.IGNORECASE)
# Readers add these to titles that lack them.
_LITTLE_WORDS = frozenset({"the", "a", "an", "and", "&", "by", "of"})
_NAMED_BONUS, _TITLE_BONUS, _SIZE_BONUS = 60.0, 20.0, 5.0


@dataclass(frozen=True)
class Clause:
    """A word, or a phrase."""

    words: tuple[str, ...]
    number: str = ""  # what it would be as an ISBN or the like
    optional: bool = False


def clauses(text: str) -> list[Clause]:
    found = []
    for quoted, chunk in _QUOTED.findall(text[:_LONGEST_TEXT]):
        if quoted or (any(map(str.isdigit, chunk)) and chunk.isascii()):
            found.append(Clause(words(quoted or chunk), as_number(quoted or chunk)))
        else:
            found += [Clause(words(run), optional=run in _LITTLE_WORDS) for run in _RUNS.findall(fold(chunk))]
    found = [each for each in dict.fromkeys(found) if each.words][:_MOST_WORDS]
    return [Clause(each.words) for each in found] if all(each.optional for each in found) else found


def words(text: str) -> tuple[str, ...]:
    return tuple(word for word in searchable(text[:_LONGEST_TEXT]).split() if word != "#")


def as_number(text: str) -> str:
    number = compact(_NUMBER_LABEL.sub("", text[:_LONGEST_TEXT]))
    if not any(map(str.isdigit, number)):
        return ""
    return (isbn13(number) if len(number) == 10 else "") or number


def term(field: str, value: str | int) -> Query:
    return Query.term_query(SCHEMA, field, value, "basic")


def mark(value: str) -> Query:
    return term("mark", value)


def scored(query: Query, score: float = 0.0) -> Query:
    return Query.const_score_query(query, score)


def all_of(must: Iterable[Query], should: Iterable[Query] = (), without: Iterable[Query] = ()) -> Query:
    groups = ((Occur.Must, must), (Occur.Should, should), (Occur.MustNot, without))
    return Query.boolean_query([(occur, each) for occur, queries in groups for each in queries])


def any_of(queries: Iterable[Query]) -> Query:
    return all_of((), queries)


def phrase(field: str, sought: Sequence[str]) -> Query:
    if len(sought) == 1:
        return Query.term_query(SCHEMA, field, sought[0], "freq")
    return Query.phrase_query(SCHEMA, field, list(sought))


def _in_any(clause: Clause, fields: Mapping[str, float]) -> Query:
    found = [Query.boost_query(phrase(field, clause.words), boost) for field, boost in fields.items()]
    if clause.number and fields is EVERYWHERE:
        found.append(scored(term("number", clause.number), 5.0))
    return any_of(found)


def every(sought: Sequence[Clause], fields: Mapping[str, float]) -> Query:
    return all_of(_in_any(each, fields) for each in sought if not each.optional)


def beginning(sought: Sequence[Clause], fields: Mapping[str, float]) -> Query:
    """For text that is still being typed: its last word may be unfinished."""
    *before, last = sought
    endings = [_in_any(last, fields)]
    if len(last.words) == 1 and len(last.words[0]) > 1:
        endings += [Query.fuzzy_term_query(SCHEMA, field, last.words[0], 0, prefix=True) for field in fields]
    return all_of([*(_in_any(each, fields) for each in before if not each.optional), any_of(endings)])


def matching(text: str) -> Query:
    """The works that have every word, or the whole text as a number."""
    query = every(clauses(text), EVERYWHERE)
    number = as_number(text)
    return any_of([query, scored(term("number", number), _NAMED_BONUS * 2)]) if number else query


def standing() -> list[Query]:
    return [scored(mark(f"size {each}"), _SIZE_BONUS) for each in terms.SIZES]


def bonuses(text: str, vocabulary: Words) -> list[Query]:
    """The work that the words name ranks above works about it, whatever those are called."""
    sought = clauses(text)
    about_it = all_of(term("about", word) for each in sought if not each.optional for word in each.words)
    title = mark(terms.titled(terms.filed(filing_form(text[:_LONGEST_TEXT], vocabulary))))
    found = [
        scored(all_of([every(sought, IDENTIFIER)], without=[about_it]), _NAMED_BONUS),
        scored(title, _TITLE_BONUS),
        *standing(),
    ]
    if len(sought) > 1:
        found.append(scored(phrase("title", words(text)[:_MOST_WORDS]), _SIZE_BONUS))
    return found
