"""The table of what may stand on a work (mapping/consensus.toml)."""

from __future__ import annotations

from frbr.describe.tables.words import Phrases
from frbr.tables import Table, Tables
from frbr.text import fold


class EditionTerms(Table, frozen=True):
    carriers: tuple[str, ...]
    recorded_carriers: tuple[str, ...]
    recordings: tuple[str, ...]
    languages: tuple[str, ...]
    schooling: tuple[str, ...]
    criticism: tuple[str, ...]


class Vocabularies(Table, frozen=True):
    of_a_carrier: frozenset[str]
    of_a_copy: frozenset[str]


class ConsensusTable(Table, frozen=True):
    contested: int
    many: int
    share: float
    by_majority: frozenset[str]
    of_some_editions: frozenset[str]
    as_subjects: frozenset[str]
    summaries: int
    terms: EditionTerms
    vocabularies: Vocabularies
    common_words: dict[str, str]


class Consensus:
    def __init__(self, tables: Tables) -> None:
        self.table = table = tables.read("consensus.toml", ConsensusTable)
        terms = table.terms
        self.carriers = frozenset(map(fold, terms.carriers))
        self.recorded_carriers = Phrases(terms.recorded_carriers)
        self.recordings = Phrases(terms.recordings)
        # "Book" alone is a carrier, but "Book reviews" are not.
        self.any_carrier = Phrases((*(self.carriers - {"book"}), *terms.recorded_carriers))
        self.carrier_endings = tuple(f" {each}" for each in self.carriers - {"book"})
        self.any_version = Phrases((*terms.recordings, *terms.languages))
        self.languages = Phrases(terms.languages)
        self.schooling = Phrases(terms.schooling)
        self.any_sign = Phrases(
            (*terms.recorded_carriers, *terms.recordings, *terms.languages, *terms.schooling)
        )
        self.criticism = frozenset(map(fold, terms.criticism))
        self.common_words = {code: frozenset(words.split()) for code, words in table.common_words.items()}
