"""The order of best match.

Every point is for something that a work has, never for how long its text is, so that a work does not sink
as it gains editions.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tantivy import Query

from frbr.describe.rules import Rules
from frbr.ids import spell
from frbr.index import terms as terms
from frbr.index import titles as titles
from frbr.index.engine import SCHEMA
from frbr.search.boolean import all_of, any_of, best, best_of, mark, numbers, one_of, phrase, scored, term
from frbr.search.clauses import Clause, required
from frbr.search.lexicon import IDENTIFIER, AsNumber, Lexicon

_NUMBER = {AsNumber.VALID: 3000.0, AsNumber.CANCELLED: 2000.0, AsNumber.START: 500.0}
_SHORT_NUMBER = 5  # characters: 1984 is more likely a title
WORDS = 400.0  # shared among them
# Of a word's worth. Any work of many editions has some citation's place and publisher.
_IN_NOTES, _IN_NOTES_IF_CITED = 0.25, 0.05
_NAMED = 300.0  # creator and title have every word, and it is not a work about what they name
_AS_TYPED = 45.0
_WHOLE_TITLE, _BUT_FOR_LITTLE_WORDS, _OF_AN_EDITION = 32.0, 27.0, 20.0
_ORIGINAL, _PUBLISHED_ALONE = 10.0, 8.0
_ALL_IN = {"name": 16.0, "topic": 12.0}  # failing a whole title: a creator's works, then a subject's
_IN_ORDER = 3.0
_DOUBLING = 4.0  # of the number of editions
_TIE = 0.01
_BESIDE_A_TITLE = 5  # the most clauses that are taken for a name, without punctuation to part them
_NAMES = ("name", "contributor", "responsibility")
_ORIGINALS = 8
_MANY = 2000  # works; among more, an original is sought only by its whole title
_ENDINGS = '.,:;?!)"”»/–—-'
_YEAR = re.compile(r"\W*(?:1[5-9]|20)[0-9]{2}[a-z]?\W*")


def standing() -> Query:
    step = _DOUBLING / terms.STANDING_STEPS
    return any_of(scored(mark(terms.standing_bit(bit)), step * 2**bit) for bit in range(terms.STANDING_BITS))


class Ranking:
    def __init__(self, lexicon: Lexicon, sought: Sequence[Clause], rules: Rules) -> None:
        self.lexicon, self.rules = lexicon, rules
        # Where punctuation parts the text, as that of a citation does.
        self.breaks = {0, len(sought)} | {
            n + 1 for n, each in enumerate(sought) if each.typed[-1] in _ENDINGS
        }
        self.breaks |= {n for n, each in enumerate(sought) if not each.typed[0].isalnum()}
        is_citation = len(self.breaks) > 3
        self._in_notes = _IN_NOTES_IF_CITED if is_citation else _IN_NOTES
        # A citation's year is that of some edition, if it is right at all.
        self.sought = [
            replace(each, optional=True)
            if is_citation and {n, n + 1} <= self.breaks and _YEAR.fullmatch(each.typed)
            else each
            for n, each in enumerate(sought)
        ]
        self.sought = self.sought if required(self.sought) else list(sought)
        weights = list(map(lexicon.weight, self.sought))
        self.shares = [each / sum(weights) for each in weights]

    def of(self, matching: Query, text: str, total: int) -> Query:
        points = self.words()
        share = 1.0 if len(text.strip()) >= _SHORT_NUMBER else 0.15
        as_number = self.lexicon.as_a_number(text)
        points.append(best_of([scored(query, _NUMBER[kind] * share) for kind, query in as_number.items()]))
        return all_of([scored(matching)], [*points, *self.bonuses(matching, among_many=total > _MANY)])

    def words(self) -> list[Query]:
        """The points for each."""
        shared = zip(self.sought, self.shares, strict=True)
        return [self.lexicon.worth(each, WORDS * share, in_notes=self._in_notes) for each, share in shared]

    def bonuses(self, matching: Query, *, among_many: bool = False) -> list[Query]:
        """All but the points for each word."""
        lexicon, needed = self.lexicon, required(self.sought)
        about_it = all_of(term("about", word) for each in needed for word in each.words)
        named = all_of([lexicon.every(needed, IDENTIFIER)], without=[about_it])
        whole = best_of(list(self._whole_titles()))
        found = [
            scored(named, _NAMED),
            scored(all_of(lexicon.as_typed(each, IDENTIFIER) for each in needed), _AS_TYPED),
            best_of(
                [
                    whole,
                    *(scored(lexicon.every(needed, (field,)), points) for field, points in _ALL_IN.items()),
                ]
            ),
            scored(mark(terms.PUBLISHED_ALONE), _PUBLISHED_ALONE),
            *self._ties(),
        ]
        conditions = [scored(matching), scored(named), scored(mark(terms.HELD))]
        closest = all_of([*conditions, whole]) if among_many else all_of(conditions, [whole])
        return found + self._originals_first(closest)

    def _whole_titles(self) -> Iterator[Query]:
        """A run of the words is all of a title. It counts in full if the others are the creator's name, and
        more if punctuation sets it off, as in a citation."""
        lexicon, sought, size = self.lexicon, self.sought, len(self.sought)
        breaks = self.breaks
        for start in sorted(breaks | set(range(min(_BESIDE_A_TITLE + 1, size)))):
            for end in sorted(breaks | set(range(max(size - _BESIDE_A_TITLE, 0), size))):
                rest = required([*sought[:start], *sought[end:]])
                for title, points in self._titled(sought[start:end]):
                    yield scored(title, points * sum(self.shares[start:end]) if rest else points)
                    if rest:
                        yield scored(all_of([title, lexicon.every(rest, _NAMES)]), points)
                    if rest and start in breaks and end in breaks:
                        named = any_of(lexicon.meets(each, _NAMES) for each in rest)
                        yield scored(all_of([title, named]), points + _WHOLE_TITLE)

    def _titled(self, run: Sequence[Clause]) -> Iterator[tuple[Query, float]]:
        if not run:
            return
        whole, loose = titles.title_keys([word for each in run for word in each.words], self.rules.words)
        marks = {
            titles.OF_AN_EDITION + loose: _OF_AN_EDITION,
            titles.LOOSE + loose: _BUT_FOR_LITTLE_WORDS,
            titles.OWN + loose: _BUT_FOR_LITTLE_WORDS,
        } | {titles.OWN + whole: _WHOLE_TITLE}
        yield from (
            (mark(each), points) for each, points in marks.items() if self.lexicon.frequency("mark", each)
        )

    def _ties(self) -> Iterator[Query]:
        """The words in the order typed; then the shorter title, and one that needed no folding."""
        words = [word for each in self.sought for word in each.words]
        if len(words) > 1:
            fields = [each for each in (*IDENTIFIER, "topic") if self.lexicon.has(each, words)]
            yield scored(any_of(phrase(each, words) for each in fields), _IN_ORDER)
        rarest = max(self.sought, key=self.lexicon.weight)
        yield Query.boost_query(Query.term_query(SCHEMA, "title", rarest.words[0], "freq"), _TIE)
        if not any(each.exact_forms for each in self.sought):
            yield scored(mark(terms.ACCENTED), -_TIE * 10)

    def _originals_first(self, closest: Query) -> list[Query]:
        """Editions cannot lift a work above its original, where that matches as well as any."""
        searcher = self.lexicon.searcher
        hits = searcher.search(
            all_of([closest], [Query.boost_query(standing(), _TIE)]), _ORIGINALS, False
        ).hits
        alike = [each for each in hits if each[0] >= hits[0][0] - (_WHOLE_TITLE - _BUT_FOR_LITTLE_WORDS) - 1]
        works = numbers(searcher, "root", alike)
        alone = best(searcher, all_of([one_of("root", works), mark(terms.PUBLISHED_ALONE)]), _ORIGINALS)
        relations = [name for name, each in self.rules.relations.by_term.items() if each.derivative]
        links = [terms.link(spell(work), name) for work in works for name in (*relations, "cat:about")]
        links += [terms.link(spell(work), "frbr:part") for work in alone]
        made_from_them = one_of("mark", links)
        return [
            all_of([standing()], without=[made_from_them]),
            Query.boost_query(all_of([standing(), scored(made_from_them)]), 0.1),
            scored(any_of([made_from_them, mark(terms.DERIVED)]), -_ORIGINAL),
        ]
