"""A work and its levels as plain values, for the Python and JSON APIs."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from frbr.describe.levels import Level
from frbr.errors import FrbrError
from frbr.ids import spell, unspell
from frbr.store.ledger import column
from frbr.store.view import Fate, View

if TYPE_CHECKING:
    from frbr.graph.tree import Dated, Node, Tree


@dataclass(frozen=True)
class Value:
    """A text, or a link with the label of what it leads to."""

    text: str
    iri: str | None
    language: str | None  # BCP 47
    note: str | None  # the part to which it applies, or a number within a series


@dataclass(frozen=True)
class Date:
    """A year is None where that end is open; `edtf` is None where `transcribed` could not be read."""

    edtf: str | None
    nature: str
    earliest_year: int | None
    latest_year: int | None
    preferred: bool
    terminus_ante_quem: bool
    transcribed: str


@dataclass(frozen=True)
class SourceRecord:
    iri: str
    number: str  # the 001
    source: str
    opac: str | None = None  # its page in the library's own catalog


@dataclass(frozen=True)
class _Entity:
    iri: str
    label: str
    values: dict[str, tuple[Value, ...]]  # by term, such as "dcterms:language"

    def __hash__(self) -> int:
        return hash(self.iri)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.label!r}>"


@dataclass(frozen=True, repr=False)
class Item(_Entity):
    """One copy."""

    __hash__ = _Entity.__hash__


@dataclass(frozen=True, repr=False)
class Manifestation(_Entity):
    """One publication. If it merely contains the work, it is described in full under the work `host`."""

    dates: tuple[Date, ...]
    records: tuple[SourceRecord, ...]
    title_level: str | None  # its IRI, or None where that level is skipped
    host: str | None
    items: tuple[Item, ...]

    __hash__ = _Entity.__hash__


@dataclass(frozen=True, repr=False)
class TitleLevel(_Entity):
    """A title-manifestation or a serial title."""

    is_serial_title: bool
    dates: tuple[Date, ...]

    __hash__ = _Entity.__hash__


@dataclass(frozen=True, repr=False)
class Expression(_Entity):
    """One text, translation or performance. `manifestations` has them all, under a title level or not."""

    dates: tuple[Date, ...]
    distinctions: tuple[str, ...]  # such as "translated by Fagles"
    title_levels: tuple[TitleLevel, ...]
    manifestations: tuple[Manifestation, ...]

    __hash__ = _Entity.__hash__


@dataclass(frozen=True, repr=False)
class Work(_Entity):
    """A work that is only cited, not held, has no expressions."""

    title: str
    creator: Value | None
    held: bool
    dates: tuple[Date, ...]  # the preferred one first
    records: tuple[SourceRecord, ...]  # its authority records
    expressions: tuple[Expression, ...]

    __hash__ = _Entity.__hash__


class UnknownWorkError(FrbrError, LookupError):
    """No work has that IRI, or it has been deleted."""


def find_work(view: View, iri: str) -> Tree:
    """Only the identifier at the end counts, so an IRI from before a change of base URI still serves."""
    located = view.locate(unspell(iri.rpartition("/")[2]) or 0)
    if located.fate is Fate.GONE:
        raise UnknownWorkError(f"{iri} has been deleted")
    tree = view.tree(located.root)
    if not tree or not tree.identifier:
        raise UnknownWorkError(f"{iri} is not the IRI of a work in this catalog, or of one of its levels")
    return tree


def held_works(view: View, limit: int = -1, offset: int = 0) -> list[int]:
    """In the order of their identifiers."""
    sql = "SELECT DISTINCT root FROM membership WHERE expression != 0 ORDER BY root LIMIT ? OFFSET ?"
    return column(view.db, sql, limit, offset)


def work_of(view: View, tree: Tree) -> Work:
    base, root, identifier = view.base, tree.root, tree.identifier
    assert identifier, "the tree of an agent or term is not a work"
    creator_iri = base + identifier.creator_path if identifier.creator_path else None
    return Work(
        *_common(base, root),
        title=identifier.title,
        creator=Value(identifier.creator, creator_iri, None, None) if identifier.creator else None,
        held=tree.held,
        dates=_dates(root.dates),
        records=_records(view, root),
        expressions=tuple(_expression(view, each) for each in root.children),
    )


def _expression(view: View, node: Node) -> Expression:
    base = view.base
    titles, manifestations = [], []
    for child in node.children:
        if child.kind == Level.MANIFESTATION:
            manifestations.append(_manifestation(view, child, None))
        else:
            title = TitleLevel(*_common(base, child), child.kind == Level.SERIAL_TITLE, _dates(child.dates))
            titles.append(title)
            manifestations += [_manifestation(view, each, title.iri) for each in child.children]
    return Expression(
        *_common(base, node), _dates(node.dates), node.distinctions, tuple(titles), tuple(manifestations)
    )


def _manifestation(view: View, node: Node, title_level: str | None) -> Manifestation:
    base = view.base
    return Manifestation(
        *_common(base, node),
        dates=_dates(node.dates),
        records=_records(view, node),
        title_level=title_level,
        host=f"{base}work/{spell(node.host)}" if node.host else None,
        items=tuple(Item(*_common(base, each)) for each in node.children),
    )


def _common(base: str, node: Node) -> tuple[str, str, dict[str, tuple[Value, ...]]]:
    values: dict[str, list[Value]] = {}
    for each in node.statements:
        iri = (each.target if "://" in each.target else base + each.target) if each.target else None
        values.setdefault(each.term, []).append(
            Value(each.text, iri, each.language or None, each.note or None)
        )
    return base + node.path, node.label, {term: tuple(found) for term, found in values.items()}


def _dates(dates: Iterable[Dated]) -> tuple[Date, ...]:
    return tuple(_date(each) for each in dates)


def _date(dated: Dated) -> Date:
    date, edtf = dated.date, dated.date.edtf
    return Date(
        edtf=edtf.text if edtf else None,
        nature=date.nature.value,
        earliest_year=edtf.earliest if edtf else None,
        latest_year=edtf.latest if edtf else None,
        preferred=dated.preferred,
        terminus_ante_quem=date.terminus_ante_quem,
        transcribed=date.transcribed,
    )


def _records(view: View, node: Node) -> tuple[SourceRecord, ...]:
    return tuple(
        SourceRecord(
            f"{view.base}record/{spell(each.id)}", each.number, each.source, view.opac_link(each.id) or None
        )
        for each in node.records
    )
