"""The code tables of mapping/: languages, relators, relationships, carriers, vocabularies and item fields."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Literal

from frbr.dates import Content
from frbr.describe.tables.elements import TERM
from frbr.describe.tables.words import Function, Phrases
from frbr.errors import MappingError
from frbr.tables import Table, Tables
from frbr.text import fold

_DATES = re.compile(r" \([^()]*\d[^()]*\)")
_PERIOD = re.compile(r"(\w+), ((?:Old|Middle|Ancient|Modern|Ottoman)(?: High)?)")


class Language(Table, frozen=True):
    name: str
    tag: str


class Languages(Table, frozen=True, dict=True):
    languages: dict[str, Language]
    obsolete: dict[str, str]

    def current(self, code: str) -> str:
        """The code in use today, or "" for an unknown, undetermined or absent language."""
        code = self.obsolete.get(code, code)
        return code if code in self.languages and code not in ("und", "zxx") else ""

    def tag(self, code: str) -> str:
        return self.languages[code].tag if code in self.languages else ""

    def named(self, name: str) -> tuple[str, ...]:
        """The code of the language that a uniform title's $l names."""
        code = self._codes.get(name) or self._codes.get(name.removesuffix(")").rpartition("(")[2])
        return (code,) if code and name != "Greek" else ()  # that may be ancient or modern

    @cached_property
    def _codes(self) -> dict[str, str]:
        return {
            name: code
            for code, row in reversed(self.languages.items())
            for name in (row.name, self.name(code))
        }

    @cached_property
    def _names(self) -> dict[str, str]:
        return {code: self.plain(row.name) for code, row in self.languages.items()}

    def name(self, code: str) -> str:
        return self._names.get(code, code)

    @staticmethod
    def plain(name: str) -> str:
        """A name of the code list, without dates and in direct order (Bulletin 99): "Old French", "Greek"."""
        if "," not in name and "(" not in name:
            return name
        name = _DATES.sub("", name)
        inverted = _PERIOD.fullmatch(name)
        return "Greek" if name == "Greek, Modern" else f"{inverted[2]} {inverted[1]}" if inverted else name


class Countries(Table, frozen=True):
    countries: dict[str, str]


class Relator(Table, frozen=True):
    label: str
    level: Literal["work", "expression", "manifestation", "item"]
    function: Function | None = None
    terms: tuple[str, ...] = ()


class RelatorsTable(Table, frozen=True):
    relators: dict[str, Relator]


class Relators:
    def __init__(self, tables: Tables) -> None:
        self.by_code = tables.read("relators.toml", RelatorsTable).relators
        for code in self.by_code:
            if not TERM.fullmatch(f"relator:{code}"):
                raise MappingError(f"relators.toml: key relators.{code}: a code has only letters and digits")
        self.code_of_term = {
            fold(term): code for code, row in self.by_code.items() for term in (*row.terms, row.label)
        }


class Relation(Table, frozen=True):
    label: str
    inverse: str
    designators: tuple[str, ...] = ()
    links: tuple[str, ...] = ()
    derivative: bool = False


class SameWork(Table, frozen=True):
    designators: tuple[str, ...]


class RelationsTable(Table, frozen=True):
    relations: dict[str, Relation]
    same_work: SameWork


class Relations:
    def __init__(self, tables: Tables) -> None:
        table = tables.read("relations.toml", RelationsTable)
        for term in table.relations:
            if not TERM.fullmatch(term):
                raise MappingError(f"relations.toml: key relations.{term}: not a term with a known prefix")
        self.by_term = table.relations
        self.by_link = {link: term for term, row in table.relations.items() for link in row.links}
        self.same_work = Phrases(table.same_work.designators)
        self._by_phrase = {fold(d): term for term, row in table.relations.items() for d in row.designators}
        self._phrases = Phrases(self._by_phrase)

    def designated(self, folded: str) -> str:
        """The term that a $i names, or ""."""
        phrase = self._phrases.find(folded)
        if " in part " in folded and "in part" not in phrase:
            phrase = self._phrases.find(folded.replace(" in part ", " "))  # which is not "part of"
        return self._by_phrase.get(phrase, "")


class Carrier(Table, frozen=True):
    name: str
    media: str
    physical: tuple[str, ...] = ()
    form: str = ""
    words: tuple[str, ...] = ()


class Format(Table, frozen=True, dict=True):
    carriers: tuple[str, ...]
    physical: tuple[str, ...] = ()
    words: tuple[str, ...] = ()

    @cached_property
    def folded(self) -> list[str]:
        return [*map(fold, self.words)]


class CarriersTable(Table, frozen=True):
    content_by_type: dict[str, Content]
    content_by_term: dict[str, Content]
    carriers: dict[str, Carrier]
    carrier_by_content: dict[Content, str]
    formats: dict[str, Format]


class Carriers:
    def __init__(self, tables: Tables) -> None:
        table = tables.read("carriers.toml", CarriersTable)
        for content, code in table.carrier_by_content.items():
            if code not in table.carriers:
                raise MappingError(f"carriers.toml: key carrier_by_content.{content}: no carrier {code!r}")
        self.content_by_type = table.content_by_type
        self.content_by_term = table.content_by_term
        self.by_code = table.carriers
        self.formats: dict[str, dict[str, Format]] = {}  # by the name of a carrier, then by their own
        for name, each in table.formats.items():
            for carrier in each.carriers:
                self.formats.setdefault(carrier, {})[name] = each
        self.by_content = {
            content: table.carriers[code] for content, code in table.carrier_by_content.items()
        }
        self.by_physical = {code: row for row in table.carriers.values() for code in row.physical}
        self.by_form = {code: row for row in table.carriers.values() for code in row.form}
        self._by_word = {fold(word): row for row in table.carriers.values() for word in row.words}
        self._words = Phrases(self._by_word)

    def named_in(self, text: str) -> Carrier | None:
        return self._by_word.get(self._words.find(fold(text)))


class GenreSources(Table, frozen=True):
    indicators: frozenset[str]
    vocabularies: frozenset[str]
    of_an_edition: frozenset[str]


class Terms(Table, frozen=True, eq=False):  # hashed by identity, for caches
    subject_tags: tuple[str, ...]
    genre: GenreSources
    class_schemes: dict[str, str]
    identifier_links: dict[str, str]
    lccn_links: dict[str, str]


class ItemField(Table, frozen=True):
    location: str = ""
    call_number: str = ""
    barcode: str = ""
    copy: str = ""
    piece: str = ""
    note: str = ""


class ItemFields(Table, frozen=True):
    fields: dict[str, ItemField]


class LinksTable(Table, frozen=True):
    whole: tuple[str, ...]
    partial: tuple[str, ...]
    access: tuple[str, ...] = ()
    endings: tuple[str, ...] = ()


class LinkLabels:
    def __init__(self, tables: Tables) -> None:
        table = tables.read("links.toml", LinksTable)
        self.whole, self.access = Phrases(table.whole), Phrases(table.access)
        self.partial = Phrases(
            f"{first}{ending} {rest}"
            for first, _, rest in (each.partition(" ") for each in table.partial)
            for ending in ("", *table.endings)
        )
