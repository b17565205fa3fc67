"""What a comparison of two records can find, and how much each finding weighs."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum

from frbr.errors import MappingError
from frbr.tables import Table, Tables


class Finding(Enum):
    """Whether it speaks for one publication, and its words in an explanation."""

    TITLE_SAME = True, "title"
    TITLE_RESPELT = True, "title (but for spelling or arrangement)"
    TITLE_SHORTENED = True, "title (as far as both give it)"
    TITLE_LONG = True, "many words of the title"
    TITLE_PROPER_SAME = True, "title proper"
    TITLE_WORD_ADDED = False, "a word within the title"
    TITLE_WORDS_ADDED = False, "several words within the title"
    TITLE_NUMBER_ADDED = False, "a number in the title"
    TITLE_NAME_RESPELT = False, "the spelling of a name in the title"
    SUBTITLE_DIFFERS = False, "words of the subtitle"
    TITLE_DIFFERS = False, "words of the title proper"
    TITLE_UNLIKE = False, "much of the title"
    MAIN_ENTRY_SAME = True, "main entry"
    NAME_SHARED = True, "a name"
    NAMES_DIFFER = False, "names"
    STATEMENT_SAME = True, "statement of responsibility"
    STATEMENT_DIFFERS = False, "statement of responsibility"
    PUBLISHER_SAME = True, "publisher"
    PUBLISHER_ALIKE = True, "part of the publisher's name"
    PUBLISHER_DIFFERS = False, "publisher"
    PLACE_SAME = True, "place"
    PLACE_DIFFERS = False, "place"
    YEAR_SAME = True, "year"
    YEAR_SHARED = True, "one of the years"
    YEAR_NEAR = False, "year"
    PAGES_SAME = True, "pages"
    PAGES_MANY = True, "a long sequence of pages"
    PAGES_NEAR = True, "pages (nearly)"
    PAGES_MISTYPED = False, "one digit of the pages"
    PAGES_DIFFER = False, "pages"
    VOLUMES_SAME = True, "volumes"
    VOLUMES_DIFFER = False, "volumes"
    PRELIMINARIES_SAME = True, "preliminary pages"
    PRELIMINARIES_DIFFER = False, "preliminary pages"
    HEIGHT_SAME = True, "height"
    HEIGHT_DIFFERS = False, "height"
    EDITION_SAME = True, "edition statement"
    EDITION_IN_ONE = False, "whether there is an edition statement"
    SERIES_NUMBER_SAME = True, "number in the series"
    SERIES_DIFFERS = False, "series"
    ISBN_SAME = True, "ISBN"
    NUMBER_SAME = True, "document or publisher's number"
    CONTROL_NUMBER_SAME = True, "OCLC number or LCCN"
    CONTROL_NUMBERS_DIFFER = False, "control numbers"

    __hash__ = object.__hash__  # several times as fast as Enum's

    def __init__(self, agrees: bool, words: str) -> None:
        self.agrees, self.words = agrees, words

    @property
    def key(self) -> str:
        return self.name.lower()


class WeightsTable(Table, frozen=True):
    needed: float
    weights: dict[str, float]


class Weights:
    """mapping/weights.toml"""

    def __init__(self, tables: Tables) -> None:
        table = tables.read("weights.toml", WeightsTable)
        for key in sorted(table.weights.keys() - {finding.key for finding in Finding}):
            raise MappingError(f"weights.toml: key weights.{key}: no comparison has that name")
        self.needed = table.needed
        self._of = {finding: table.weights.get(finding.key, 0) for finding in Finding}

    def margin(self, findings: Iterable[Finding]) -> float:
        """By how much the findings are more than enough, or else less."""
        return round(sum([self._of[finding] for finding in findings]) - self.needed, 3)


def in_words(findings: Iterable[Finding]) -> str:
    """Such as "they agree in title, year and pages, and differ in height"."""
    found = [each for each in findings if each not in (Finding.TITLE_LONG, Finding.PAGES_MANY)]
    if Finding.TITLE_SAME in found or Finding.TITLE_RESPELT in found:
        found = [each for each in found if each is not Finding.TITLE_PROPER_SAME]
    clauses = []
    for verb, agrees in (("agree", True), ("differ", False)):
        if listed := [each.words for each in found if each.agrees is agrees]:
            clauses.append(f"{verb} in {' and '.join(filter(None, (', '.join(listed[:-1]), listed[-1])))}")
    return "they " + ", and ".join(clauses)
