"""The word lists of mapping/finding.toml, for searching and filing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from frbr.describe.tables.words import Words
from frbr.errors import MappingError
from frbr.tables import Table, Tables
from frbr.text import fold

_SHORTEST_SINGULAR = 3  # "its" is not the plural of "it"


class PluralsTable(Table, frozen=True):
    endings: dict[str, list[str]]
    irregular: list[str]
    singular: list[str]


class FindingTable(Table, frozen=True):
    little_words: list[str]
    conjunctions: list[str]
    citation_words: list[str]
    captions: list[str]
    plurals: PluralsTable
    articles: dict[str, list[str]]


def _folded(words: Iterable[str]) -> frozenset[str]:
    return frozenset(map(fold, words))


def _pairs(listed: Iterable[str]) -> Iterator[tuple[str, str]]:
    for each in listed:
        singular, slash, plural = each.partition("/")
        if not slash:
            raise MappingError(f'finding.toml: key plurals: {each!r} is not a pair such as "y/ies"')
        yield fold(singular), fold(plural)


class Finding:
    def __init__(self, tables: Tables, words: Words) -> None:
        table = tables.read("finding.toml", FindingTable)
        self.little_words = _folded(table.little_words)
        self.conjunctions = _folded(table.conjunctions)
        self.citation_words = _folded(table.citation_words)
        self.captions = _folded(table.captions) | words.part_words
        self.articles = {language: _folded(listed) for language, listed in table.articles.items()}
        self._singular = _folded(table.plurals.singular)
        self._endings = [
            ("" if language == "any" else language, *pair)
            for language, listed in table.plurals.endings.items()
            for pair in _pairs(listed)
        ]
        pairs = list(_pairs(table.plurals.irregular))
        self._irregular = dict(pairs) | {plural: singular for singular, plural in pairs}
        self.inflected = frozenset(language for language, _, _ in self._endings if language)

    def other_numbers(self, word: str) -> Iterator[tuple[str, str]]:
        """What may be the word's plural or singular, each with the language in which it is, or "" for any."""
        if word in self._irregular:
            yield self._irregular[word], ""
        for language, one, many in self._endings if word.isalpha() else ():
            if word.endswith(one) and self._are_a_pair(word, other := word.removesuffix(one) + many):
                yield other, language
            if word.endswith(many) and self._are_a_pair(other := word.removesuffix(many) + one, word):
                yield other, language

    def _are_a_pair(self, singular: str, plural: str) -> bool:
        return len(singular) >= _SHORTEST_SINGULAR and plural not in self._singular and plural[-2:] != "ss"
