"""The nearest search that finds something, for text that finds nothing.

The index finds the work that comes closest. Its tree says what the misspelt words should be, and the words
that it lacks are left out.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from rapidfuzz.distance import OSA
from rapidfuzz.process import extractOne
from tantivy import Query

from frbr.graph.tree import Tree
from frbr.index.documents import field_of
from frbr.index.engine import SCHEMA
from frbr.index.numbers import LABEL
from frbr.index.spelling import UNSPACED, words_of
from frbr.index.terms import HELD
from frbr.search.boolean import all_of, any_of, best, best_of, count, mark, scored, term
from frbr.search.clauses import Clause, clauses, required, without_quotes
from frbr.search.lexicon import IDENTIFIER
from frbr.search.query import Slip
from frbr.search.ranking import WORDS, Ranking
from frbr.search.selection import Selection

_SHORT = 6  # words; in a longer text, which is mostly pasted, only a word that the catalog lacks is a slip
_MOST_SLIPS = 6
_WITH_A_SLIP = 0.75  # of a word's worth, for each
_BEYOND_THE_IDENTIFIER = {"contributor": 0.6, "topic": 0.6}
_IF_HELD = 20.0
_COMMON, _ENOUGH_RARE_WORDS = 3000, 4  # works that have a word; words
_PAGES = re.compile(r"[0-9]{1,3}(?:[-–][0-9]+)?\W*")
_PAIR = re.compile(f"[{UNSPACED}]{{2}}(?=[{UNSPACED}]{{2}})")
_PUNCTUATION = re.compile(r"^[^\w&]+|[^\w+#&\u0300-\u0e7f]+$")


@dataclass(frozen=True)
class Nearest:
    selection: Selection
    corrected: tuple[Slip, ...] = ()
    left_out: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return self.selection.query.text


def nearest(selection: Selection) -> Nearest | None:
    """None if it is only the limits that exclude every work, or if no work has any of the words."""
    text = selection.query.text
    if not selection.has_words or _is_a_number(text) or count(selection.searcher, selection.with_the_words):
        return None
    loosened = " ".join(without_quotes(text).split())
    sought = clauses(loosened, selection.view.rules.finding)
    for corrected in _respaced(selection, sought) if len(sought) <= _SHORT else ():
        if found := _if_any(selection, sought, corrected):
            return found
    return _Approach(selection, _PAIR.sub(r"\g<0> ", loosened)).nearest()


def _is_a_number(text: str) -> bool:
    """A nearly right ISBN is another book's."""
    return not re.search(r"[^\W\d_xX]", LABEL.sub("", text))


def _bare(typed: str) -> str:
    return _PUNCTUATION.sub("", typed) or typed


def _respaced(selection: Selection, sought: Sequence[Clause]) -> Iterator[dict[int, str]]:
    """No change but for the quotation marks; then two words as one, and one as two."""
    lexicon, lists = selection.lexicon, selection.view.rules.finding
    yield {}
    for position, each in enumerate(sought):
        if len(each.words) == 2 and each.words[0].isalpha() and each.words[1].isdigit():  # HR435
            yield {position: " ".join(each.words)}
    words = [each.words[0] if len(each.words) == 1 and each.words[0].isalpha() else "" for each in sought]
    for position, (word, following) in enumerate(zip(words, [*words[1:], ""], strict=False)):
        if word and following and lexicon.is_known(clauses(word + following, lists)[0]):
            yield {position: word + following, position + 1: ""}
        for cut in range(2, len(word) - 1) if word and not lexicon.is_known(sought[position]) else ():
            pair = (word[:cut], word[cut:])
            if count(selection.searcher, lexicon.meets(Clause(word, pair), IDENTIFIER)):
                yield {position: " ".join(pair)}


def _if_any(selection: Selection, sought: Sequence[Clause], corrected: dict[int, str]) -> Nearest | None:
    text = " ".join(filter(None, [corrected.get(n, each.typed) for n, each in enumerate(sought)]))
    other = selection.for_text(text)
    typed = " ".join(_bare(sought[position].typed) for position in corrected)
    corrections = (Slip(typed, " ".join(corrected.values()).strip()),) if corrected else ()
    return Nearest(other, corrections) if other.count() else None


class _Approach:
    def __init__(self, selection: Selection, text: str) -> None:
        self.selection, self.lexicon, self.rules = selection, selection.lexicon, selection.view.rules
        self.typed = clauses(text, self.rules.finding)
        self.sought = dict(enumerate(self.typed))  # by position, as corrected
        for position in self._citation_words():
            self.sought.pop(position, None)
        self.is_short = len(required(self.sought.values())) <= _SHORT

    def _citation_words(self) -> Iterator[int]:
        """Such as "et al." and page numbers, which some work would have by chance."""
        listed = self.rules.finding.citation_words
        words = [" ".join(each.words) for each in self.typed]
        for position, each in enumerate(self.typed):
            if " ".join(words[position : position + 2]) in listed and position + 1 < len(words):
                yield from (position, position + 1)
            elif (words[position] in listed and "." in each.typed and not each.typed.isupper()) or (
                position and words[position - 1] in ("p", "pp") and _PAGES.fullmatch(each.typed)
            ):
                yield position

    def nearest(self) -> Nearest | None:
        slips = self._possible_slips()
        work = self._closest(slips)
        corrected = self._corrections(work, slips) if work and slips else {}
        for position, word in corrected.items():
            typed = self.sought[position].typed
            self.sought[position] = clauses(typed.replace(_bare(typed), word), self.rules.finding)[0]
        work = self._closest({}) if corrected else work
        kept = {
            n: each for n, each in self.sought.items() if work and (each.optional or self._has(work, each))
        }
        if not any(map(self._tells_something, kept.values())):
            return None
        return Nearest(
            self.selection.for_text(self._text(kept)),
            tuple(Slip(_bare(self.typed[n].typed), word) for n, word in corrected.items() if n in kept),
            self._left_out(kept),
        )

    def _left_out(self, kept: Collection[int]) -> tuple[str, ...]:
        found: list[str] = []
        for is_of_a_citation, run in groupby(enumerate(self.typed), lambda each: each[0] not in self.sought):
            typed = [each.typed for position, each in run if position not in kept]
            found += (
                [re.sub(r"\)\W*|\(", "", " ".join(typed)).strip(",;:")]
                if is_of_a_citation
                else map(_bare, typed)
            )
        return tuple(dict.fromkeys(found))

    def _tells_something(self, clause: Clause) -> bool:
        word = "".join(clause.words)
        return not clause.optional and word not in self.rules.words.function_words and len(word.encode()) > 1

    def _text(self, kept: dict[int, Clause]) -> str:
        """The stop after a word that is left out still parts a title from a name."""
        text = ""
        for position, each in enumerate(self.typed):
            if position in kept:
                text += f" {kept[position].typed}"
            elif each.typed[-1] in ".,:;)" and text[-1:].isalnum():
                text += "."
        return text.strip(" ,;:")

    def _possible_slips(self) -> dict[int, int]:
        """How many letters of each word may be wrong."""
        found = {}
        for position, each in self.sought.items():
            word = self._doubtful(each)
            if len(word) > 3 and word.isalpha() and not re.search(f"[{UNSPACED}]", word):
                if not self.lexicon.is_known(each):
                    found[position] = 1 if len(word) < 6 else 2
                elif self.is_short:
                    found[position] = 1
        return dict(list(found.items())[:_MOST_SLIPS])

    def _doubtful(self, clause: Clause) -> str:
        """Of a compound, the word in which a slip is likeliest."""
        return max(
            clause.words, key=lambda word: (not self.lexicon.is_known(Clause(word, (word,))), len(word))
        )

    def _fields(self, clause: Clause) -> dict[str, float]:
        """Where a slip is sought, and its worth there."""
        is_wide = self.is_short and not self.lexicon.is_known(clause)
        return dict.fromkeys(IDENTIFIER, 1.0) | (_BEYOND_THE_IDENTIFIER if is_wide else {})

    def _closest(self, slips: dict[int, int]) -> int:
        """The work with most of what tells most, or 0."""
        sought = {n: each for n, each in self.sought.items() if n in slips or self.lexicon.is_known(each)}
        if not required(sought.values()):
            return 0
        ranking = Ranking(self.lexicon, list(sought.values()), self.rules)
        rare: list[Query] = []
        common: list[Query] = []
        for (position, each), share, as_it_is in zip(
            sought.items(), ranking.shares, ranking.words(), strict=True
        ):
            ways = [as_it_is]
            for distance in range(1, slips.get(position, 0) + 1):
                for field, worth in self._fields(each).items():
                    near = Query.fuzzy_term_query(SCHEMA, field, self._doubtful(each), distance)
                    ways.append(scored(near, WORDS * share * worth * _WITH_A_SLIP**distance))
            if not each.optional:
                (rare if self.lexicon.spread(each) < _COMMON else common).append(best_of(ways))
        # It would take long to score every work that has only common words.
        needed, others = (rare, common) if len(rare) >= _ENOUGH_RARE_WORDS else (rare + common, [])
        within = self.selection.for_text("").matching()
        points = [*others, *ranking.bonuses(within), scored(mark(HELD), _IF_HELD)]
        found = best(self.lexicon.searcher, all_of([any_of(needed), scored(within)], points), 1)
        return found[0] if found else 0

    def _has(self, work: int, clause: Clause) -> bool:
        return bool(count(self.lexicon.searcher, all_of([term("root", work), self.lexicon.meets(clause)])))

    def _corrections(self, work: int, slips: dict[int, int]) -> dict[int, str]:
        tree, found = self.selection.view.tree(work), {}
        for position, most in slips.items():
            clause = self.sought[position]
            if tree and not self._has(work, clause):
                little = self.rules.finding.little_words
                known = [each for each in _words_in(tree, self._fields(clause)) if each not in little]
                if near := extractOne(self._doubtful(clause), known, scorer=OSA.distance, score_cutoff=most):
                    wrong = self._doubtful(clause)
                    pieces = re.split("([-'’])", _bare(clause.typed))
                    found[position] = "".join(
                        near[0] if words_of(each) == (wrong,) else each for each in pieces
                    )
        return found


def _words_in(tree: Tree, fields: Collection[str]) -> list[str]:
    texts = {
        each.text for node in tree.root.walk() for each in node.statements if field_of(each.term) in fields
    }
    texts.update([tree.root.label, *(tree.identifier.creator_variants if tree.identifier else ())])
    return sorted(set(words_of(" ".join(texts))))
