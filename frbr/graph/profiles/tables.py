"""The tables of mapping/profiles/, which say how our graph reads in other vocabularies."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal

import msgspec

from frbr.dates import Content, Nature
from frbr.describe.tables.codes import Languages, Relations, Relators
from frbr.describe.tables.elements import Elements
from frbr.errors import MappingError
from frbr.graph.vocabulary import CLASSES, PREFIXES
from frbr.tables import Table, Tables
from frbr.text import iri

NATIVE = "native"
PROFILES = (NATIVE, "bibframe", "lrm", "rda", "schema")
LEVELS = ("work", "expression", "manifestation", "item")
SERIAL = "serial"
ANY_ELEMENT, ANY_ROLE, ANY_RELATION, ANY_DATE = "element:*", "relator:*", "relation:*", "nature:*"
LABEL, PREFERRED_DATE = "rdfs:label", "cat:preferredDate"
SERIAL_TITLE = "cat:SerialTitle"
LINK_UPWARD = {
    "expression": "frbr:realizationOf",
    "manifestation": "frbr:embodimentOf",
    "item": "frbr:exemplarOf",
}
_OF_HEADINGS = (
    "cat:vocabulary", "cat:predecessor", "cat:successor", "cat:relatedAgent",
    "skos:exactMatch", "skos:broader", "skos:narrower", "skos:related",
)  # fmt: skip
_TERM = re.compile(r"([a-z][a-z0-9]*):[A-Za-z][A-Za-z0-9_-]*")


class ByLevel(Table, frozen=True):
    work: str = ""
    expression: str = ""
    manifestation: str = ""
    item: str = ""

    def at(self, level: str) -> str:
        return str(getattr(self, level, ""))


class Row(ByLevel, frozen=True):
    """docs/export.md explains the keys."""

    sources: tuple[str, ...] = msgspec.field(default=(), name="from")
    agent: str = ""
    term: str = ""
    repeat: bool = False
    only: str = ""
    persons: bool = False
    form: Literal["value", "text", "labelled", "language-tag", "iso-date", "year"] = "value"
    node: str = ""
    shared: bool = False
    value: str = ""
    inner: str = ""
    label: str = ""
    role: str = ""
    note: str = ""
    earliest: str = ""
    latest: str = ""
    codes: str = ""

    @property
    def node_properties(self) -> tuple[str, ...]:
        return (self.value, self.label, self.role, self.note, self.earliest, self.latest)

    @property
    def terms(self) -> list[str]:
        properties = [self.at(level) for level in (*LEVELS, "agent", "term")]
        return [
            each for each in (*properties, self.only, self.node, self.inner, *self.node_properties) if each
        ]


class CodeList(Table, frozen=True):
    """Each code with its label, and then any other words that we have for it."""

    namespace: str
    terms: dict[str, tuple[str, ...]]


class ProfileTable(Table, frozen=True):
    prefixes: dict[str, str]
    classes: dict[str, tuple[str, ...]]
    rows: dict[str, Row]
    contents: dict[str, ByLevel] = msgspec.field(default_factory=dict)
    codes: dict[str, CodeList] = msgspec.field(default_factory=dict)


class Profile:
    """One table, checked, with its rows arranged by the term that they translate."""

    def __init__(self, name: str, tables: Tables) -> None:
        self._file = f"profiles/{name}.toml"
        self.table = table = tables.read(self._file, ProfileTable)
        self.prefixes = {**table.prefixes, **{each: PREFIXES[each] for each in ("rdf", "rdfs", "xsd")}}
        self.labels, self._wildcards = tables.rules(_our_terms)
        self.languages = tables.rules(_languages)
        self._check()
        self.iris = {term: self._expanded(term) for _, term in self.terms()}
        self._coded = {
            (name, word): (f"<{codes.namespace}{code}>", words[0])
            for name, codes in table.codes.items()
            for code, words in codes.terms.items()
            for word in words
        }
        self._rows: dict[str, list[Row]] = {}
        for row in table.rows.values():
            for source in row.sources:
                self._rows.setdefault(source, []).append(row)

    def rows(self, term: str) -> tuple[list[Row], list[Row]]:
        """The rows that name the term, and those to fall back on when none of them applies."""
        return self._rows.get(term, []), self._rows.get(self._wildcards.get(term, ""), [])

    def iri(self, term: str) -> str:
        return self.iris.get(term) or self._expanded(term)

    def coded(self, codes: str, word: str) -> tuple[str, str] | None:
        """The IRI and label that a code list has for one of our words."""
        return self._coded.get((codes, word.lower()))

    def terms(self) -> Iterator[tuple[str, str]]:
        """Each term of the other vocabulary, after the key that names it."""
        table = self.table
        yield from ((f"classes.{kind}", term) for kind, terms in table.classes.items() for term in terms)
        for content, classes in table.contents.items():
            yield from ((f"contents.{content}", term) for term in filter(None, map(classes.at, LEVELS)))
        yield from ((f"rows.{name}", term) for name, row in table.rows.items() for term in row.terms)

    def _expanded(self, term: str) -> str:
        prefix, _, name = term.partition(":")
        return f"<{self.prefixes[prefix]}{name}>"

    def _check(self) -> None:
        for key, cause in self._mistakes():
            raise MappingError(f"{self._file}: key {key}: {cause}")

    def _mistakes(self) -> Iterator[tuple[str, str]]:
        table = self.table
        for prefix, namespace in table.prefixes.items():
            if not _TERM.fullmatch(f"{prefix}:a") or prefix.startswith(("xml", "http")):
                yield f"prefixes.{prefix}", "a prefix has only small letters and digits, and is not reserved"
            if iri(namespace) != namespace or not namespace.endswith(("/", "#")):
                yield f"prefixes.{prefix}", f"{namespace!r} is not an IRI that ends in / or #"
        for kind in table.classes:
            if kind not in CLASSES or "title" in kind:
                yield f"classes.{kind}", "not a level, or a kind of agent or term, that a profile has"
        for content in table.contents:
            if content not in (*Content, SERIAL):
                yield f"contents.{content}", f"not one of {', '.join((*Content, SERIAL))}"
        for key, term in self.terms():
            if not (found := _TERM.fullmatch(term)) or found[1] not in self.prefixes:
                yield key, f"{term!r} is not a term with one of the profile's prefixes"
        for name, codes in table.codes.items():
            for address in (codes.namespace + code for code in codes.terms):
                if iri(address) != address:
                    yield f"codes.{name}", f"{address!r} is not an IRI"
        known = {*self.labels, *self._wildcards.values(), LABEL, PREFERRED_DATE, *LINK_UPWARD.values()}
        for name, row in table.rows.items():
            for source in row.sources:
                if source not in known:
                    yield f"rows.{name}.from", f"{source!r} is not a term of the catalog's graph"
            if row.codes and (row.codes not in table.codes or not row.node):
                yield f"rows.{name}.codes", "it needs a list of that name under [codes], and a `node`"
            if bool(row.node) != any(row.node_properties) or (row.inner and not row.value):
                yield (
                    f"rows.{name}",
                    "`node` and the properties of that node, such as `value`, need each other",
                )


def _our_terms(tables: Tables) -> tuple[dict[str, str], dict[str, str]]:
    """The label of each term that a tree may have, and the wildcard that covers it."""
    elements, relations = Elements(tables).by_term, Relations(tables).by_term
    groups = {
        ANY_ELEMENT: {term: row.label for term, row in elements.items() if row.shown},
        ANY_RELATION: {term: row.label for term, row in relations.items()},
        ANY_ROLE: {f"relator:{code}": row.label for code, row in Relators(tables).by_code.items()},
        ANY_DATE: {f"nature:{nature}": nature.label for nature in Nature},
    }
    labels = dict.fromkeys(_OF_HEADINGS, "") | {term: row.label for term, row in elements.items()}
    labels[SERIAL_TITLE] = "Serial title"
    for group in groups.values():
        labels |= group
    return labels, {term: wildcard for wildcard, group in groups.items() for term in group}


def _languages(tables: Tables) -> Languages:
    return tables.read("languages.toml", Languages)


def profiles(tables: Tables) -> dict[str, Profile]:
    """For `Tables.rules`. The native profile is the graph itself, so it has no table of its own."""
    return {name: Profile(name, tables) for name in PROFILES if name != NATIVE}


def check_profiles(tables: Tables) -> None:
    """Raises MappingError, naming the file and key, for a mistake in a library's override of a profile."""
    if any(name.startswith("profiles/") for name in tables.overrides):
        tables.rules(profiles)
