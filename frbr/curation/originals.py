"""Which of its author's works a translation is likeliest to be."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from math import log

from rapidfuzz import fuzz

from frbr.describe.claims import Basis, Claim, Modification, Role
from frbr.store.citations import citing
from frbr.store.ledger import EACH, column, listed
from frbr.store.members import stored_claims
from frbr.store.view import View

# Shorter words are alike across languages by chance. Longer ones are names and cognates.
_TELLING_LENGTH = 4
_ALIKE = 70


@dataclass
class _Work:
    member: int
    family: str
    records: int = 0
    first_year: int = 9999
    words: set[str] = field(default_factory=set)
    originals: set[str] = field(default_factory=set)  # languages
    translations: set[str] = field(default_factory=set)
    is_named: bool = False  # by a uniform or original title
    pages: set[int] = field(default_factory=set)


class Originals:
    """Remembers each author's works, since an author's translations come up together."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._works: dict[int, dict[int, _Work]] = {}

    def likeliest(self, translation: Claim, own_work: int) -> list[int]:
        """A record of each of the author's other works that could be the original, the likeliest first."""
        placed = self._view.placement(translation.creator_heading)
        if not placed or not translation.kind or not translation.version:
            return []
        if placed.work not in self._works:
            self._works[placed.work] = self._works_of(placed.work)
        works = self._works[placed.work]
        bearing = Counter(word for root, work in works.items() if root != own_work for word in work.words)
        languages = {"", *translation.version.languages[:1]}
        scored = [
            (-_likelihood(translation, work, bearing), work.member)
            for root, work in works.items()
            if root != own_work
            and work.family == translation.kind.family
            and (work.is_named or not work.originals <= languages)
        ]
        return [member for _, member in sorted(scored)]

    def _works_of(self, agent: int) -> dict[int, _Work]:
        db = self._view.db
        headings = column(db, "SELECT member FROM membership WHERE root = ?", agent)
        sql = (
            "SELECT id, root FROM member CROSS JOIN membership ON membership.member = id"
            f" WHERE id IN {EACH} AND creator IN {EACH}"
        )
        roots = dict(db.execute(sql, (listed(citing(db, headings)), listed(headings))))
        works: dict[int, _Work] = {}
        for claim in stored_claims(db, roots):
            if claim.role is Role.MAIN and claim.kind and claim.version and claim.basis is not Basis.CONTENTS:
                _add(works.setdefault(roots[claim.member], _Work(claim.member, claim.kind.family)), claim)
        return works


def _add(work: _Work, claim: Claim) -> None:
    assert claim.version
    work.records += 1
    work.first_year = min(work.first_year, claim.years[0] or 9999)
    work.words |= _words(claim)
    work.is_named |= claim.basis is not Basis.TITLE_PROPER
    if pages := _pages(claim):
        work.pages.add(pages)
    if Modification.TRANSLATION in claim.version.modifications:
        work.translations.update(claim.version.languages[:1])
        work.originals.update([claim.version.original_language] * work.is_named)
    else:
        if not work.originals or claim.title == claim.title_proper:
            work.member = claim.member  # a record of the original shows the work best
        work.originals.update(claim.version.languages[:1])


def _words(claim: Claim) -> set[str]:
    own = set(claim.creator.key.replace(",", "").split()) if claim.creator else set()
    titles = (claim.title, claim.title_proper, claim.subtitle, *claim.variants, *claim.translated_titles)
    words = {word for title in titles if title for word in title.words.split()}
    return {word for word in words - own if len(word) >= _TELLING_LENGTH or word.isdigit()}


def _pages(claim: Claim) -> int:
    return int(claim.publication.extent[:6] or 0) if claim.publication else 0


def _likelihood(translation: Claim, work: _Work, bearing: Counter[str]) -> float:
    """Words that few of the author's works have count most, then how often a work has been published."""
    assert translation.version
    score = 0.6 * log(work.records)
    for word in _words(translation):
        # A word that is only nearly the same may be so by chance.
        alike = [
            (fuzz.ratio(word, each, score_cutoff=_ALIKE) / 100) ** 4 / bearing[each] for each in work.words
        ]
        score += 10 * max(alike, default=0)
    if not work.translations.isdisjoint(translation.version.languages[:1]):
        score -= 1.5  # it is known in that language already, under another title
    if (language := translation.version.original_language) and language not in work.originals:
        score -= 3
    if translation.years[0] and work.first_year < 9999:
        wait = translation.years[0] - work.first_year
        score += 1.5 if 0 <= wait <= 5 else -1.5 if wait < 0 else 0
    if (pages := _pages(translation)) > 1 and work.pages:
        score -= 2 * min(1.5, *(abs(log(pages / each)) for each in work.pages))
    return score
