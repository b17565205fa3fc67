"""The word lists of mapping/words.toml, ready for matching against folded text."""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import StrEnum

from frbr.tables import Table, Tables
from frbr.text import fold


class Function(StrEnum):
    """What an agent did, as far as grouping cares."""

    CREATOR = "creator"
    ISSUER = "issuer"
    DIRECTOR = "director"
    ADAPTER = "adapter"
    TRANSLATOR = "translator"
    EDITOR = "editor"
    ILLUSTRATOR = "illustrator"
    NARRATOR = "narrator"
    PERFORMER = "performer"
    ARRANGER = "arranger"
    ABRIDGER = "abridger"


class Phrases:
    """Words and phrases to find in folded text, at word boundaries."""

    def __init__(self, phrases: Iterable[str]) -> None:
        self.all = sorted({fold(phrase) for phrase in phrases} - {""}, key=_longest_first)
        self._by_first_word: dict[str, list[str]] = {}
        for phrase in self.all:
            self._by_first_word.setdefault(phrase.partition(" ")[0], []).append(phrase)
        self._first_words = frozenset(self._by_first_word)

    def find(self, folded: str) -> str:
        """The longest phrase in the text, or ""."""
        if not folded or self._first_words.isdisjoint(words := folded.split()):
            return ""
        return self._longest(self._first_words.intersection(words), f" {folded} ")

    def _longest(self, openings: frozenset[str], padded: str) -> str:
        found = [
            phrase for word in openings for phrase in self._by_first_word[word] if f" {phrase} " in padded
        ]
        return min(found, key=_longest_first, default="")


def _longest_first(phrase: str) -> tuple[int, str]:
    return -len(phrase), phrase


class WordsTable(Table, frozen=True):
    articles: list[str]
    conjunctions: list[str]
    alternatives: list[str]
    function_words: list[str]
    empty_subtitle: list[str]
    drama_subtitle: list[str]
    fiction_subtitle: list[str]
    collective_titles: list[str]
    generic_title_words: list[str]
    music_forms: list[str]
    and_others: list[str]
    selections: list[str]
    testaments: dict[str, list[str]]
    part_words: list[str]
    carrier_qualifiers: list[str]
    film_qualifiers: list[str]
    resource_types: list[str]
    numbering_links: list[str]
    publisher_words: list[str]
    honorifics: list[str]
    particles: list[str]
    edition_words: list[str]
    companions: list[str]
    contrasting_prefixes: list[str]
    original_title: list[str]
    adaptation: list[str]
    comics: list[str]
    abridged: list[str]
    revised: list[str]
    enlarged: list[str]
    annotated: list[str]
    versions: list[str]
    carrier_editions: list[str]
    printing_languages: list[str]
    functions: dict[Function, list[str]]
    abbreviations: dict[str, str]
    numbers: dict[int, list[str]]
    ordinals: dict[int, list[str]]
    designations: dict[str, list[str]]
    whole_season: list[str]
    genitives: list[str]
    by: list[str]
    et_cetera: list[str]
    indefinite_articles: list[str]
    form_words: list[str]
    formats: list[str]
    statement_openings: list[str]
    followed_by: list[str]
    counted_works: list[str]
    printing_words: list[str]
    last: list[str]
    discs: list[str]
    conversion_notes: list[str]
    language_names: list[str]
    sequences: list[str]
    exhibitions: list[str]
    attributions: list[str]
    fiction_genres: list[str]
    drama_genres: list[str]


def _folded(words: Iterable[str]) -> frozenset[str]:
    return frozenset(map(fold, words))


def _opening(phrases: list[str]) -> str:
    """A look-ahead for their first two characters, which spares most words a trial of every phrase."""
    first, second = (re.escape("".join(sorted({f"{each}  "[at] for each in phrases}))) for at in (0, 1))
    return f"(?=[{first}][{second}])"


class Words:
    def __init__(self, tables: Tables) -> None:
        table = tables.read("words.toml", WordsTable)
        self.articles = _folded(table.articles)
        self.conjunctions = _folded(table.conjunctions)
        self.alternatives = _folded(table.alternatives)
        self.function_words = _folded(table.function_words)
        self.indefinite_articles = _folded(table.indefinite_articles)
        self.form_words = _folded(table.form_words)
        self.empty_subtitle = (
            _folded(table.empty_subtitle) | self.form_words | self.function_words | self.articles
        )
        self.drama_subtitle = Phrases(table.drama_subtitle)
        self.fiction_subtitle = Phrases(table.fiction_subtitle)
        self.collective_titles = _folded(table.collective_titles)
        self.generic_title_words = (
            _folded(table.generic_title_words) | self.function_words | self.collective_titles
        )
        self.music_forms = _folded(table.music_forms)
        # A count may stand between the two words: "and nine other stories".
        counted = "|".join(re.escape(each).replace(r"\ ", r" (?:[\w-]+ )?") for each in table.and_others)
        # Or it may stand for the second: "y nueve cuentos más".
        conjunctions = ["&", *table.conjunctions]
        conjunction, form = "|".join(map(re.escape, conjunctions)), "|".join(table.collective_titles)
        count = "|".join(word for number, words in table.numbers.items() if number > 1 for word in words)
        more = rf"(?:{conjunction}) (?:{count}|\d\d?)(?= (?:{form})\b)"
        self.and_others = re.compile(
            f"(?i) {_opening([*table.and_others, *conjunctions])}(?:{counted}|{more}) "
        )
        followed_by = "|".join(map(re.escape, table.followed_by))
        self.followed_by = re.compile(rf"(?i)[\[(]?(?:{followed_by})[\])]?[,:]? +")
        self.counted_works = _folded(table.counted_works)
        self.printing_words = _folded(table.printing_words)
        self.last = _folded(table.last)
        self.discs = _folded(table.discs)
        self.selections = Phrases(table.selections)
        self.testaments = {
            fold(form): name for name, forms in table.testaments.items() for form in (name, *forms)
        }
        self.part_words = _folded(table.part_words)
        self.designations = {
            fold(word): "" if kind == "part" else kind
            for kind, words in table.designations.items()
            for word in words
        } | dict.fromkeys(self.part_words, "")
        self.ordinals = {
            fold(word): str(number) for number, words in table.ordinals.items() for word in words
        }
        self.whole_season = _folded(table.whole_season)
        self.by = _folded(table.by)
        self.et_cetera = _folded(table.et_cetera)
        self.genitives = _folded(table.genitives)
        self.sequences = _folded(table.sequences)
        self.formats = Phrases([*table.formats, *table.carrier_editions])
        self.statement_openings = _folded(table.statement_openings)
        self.conversion_notes = Phrases(table.conversion_notes)
        self.language_names = _folded(table.language_names)
        self.exhibitions = _folded(table.exhibitions) | self.function_words | self.conjunctions
        self.attributions = Phrases(table.attributions)
        self.fiction_genres = Phrases(table.fiction_genres)
        self.drama_genres = Phrases(table.drama_genres)
        self.carrier_qualifiers = _folded(table.carrier_qualifiers)
        self.film_qualifiers = _folded(table.film_qualifiers)
        self.resource_types = _folded(table.resource_types)
        self.numbering_links = _folded(table.numbering_links)
        self.publisher_words = _folded(table.publisher_words) | self.function_words | self.conjunctions
        self.honorifics = _folded(table.honorifics)
        self.particles = _folded(table.particles)
        self.edition_words = _folded(table.edition_words)
        self.companions = Phrases(table.companions)
        self.contrasting_prefixes = _folded(table.contrasting_prefixes)
        self.original_title = Phrases(table.original_title)
        self.adaptation = Phrases(table.adaptation)
        self.comics = Phrases(table.comics)
        self.abridged = Phrases(table.abridged)
        self.revised = Phrases(table.revised)
        self.enlarged = Phrases(table.enlarged)
        self.annotated = Phrases(table.annotated)
        self.versions = Phrases(table.versions)
        self.carrier_editions = Phrases(table.carrier_editions)
        self.printing_languages = frozenset(table.printing_languages)
        self.functions = {function: Phrases(phrases) for function, phrases in table.functions.items()}
        every_function = [*self.functions.values(), self.adaptation, self.abridged]
        self.any_function = Phrases(phrase for phrases in every_function for phrase in phrases.all)
        self.function_vocabulary = frozenset(" ".join(self.any_function.all).split())
        self.abbreviations = {fold(short): fold(full) for short, full in table.abbreviations.items()}
        self.numbers = {fold(word): number for number, words in table.numbers.items() for word in words}

    def declares(self, phrases: Phrases, subtitle: str) -> bool:
        """Whether a subtitle says this of the book: "retold for children", not "adaptation and policy"."""
        if not (phrase := phrases.find(subtitle)):
            return False
        before, _, after = f" {subtitle} ".partition(f" {phrase} ")
        following = after.split()
        if not following:
            return len(before.split()) <= 3
        is_bare = all(word in self.empty_subtitle or self.versions.find(word) for word in following)
        return is_bare or following[0] in ("by", "for", "from", "por", "para", "par", "pour", "von", "fur")
