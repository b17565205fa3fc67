"""mapping/dates.toml, checked and arranged for quick look-up."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Literal, TypeVar, get_args

import msgspec

from frbr.dates.content import Content
from frbr.dates.nature import Nature
from frbr.dates.notes import NotePhrases, NotesTable
from frbr.dates.vocabulary import Vocabulary, Word, any_of
from frbr.errors import MappingError
from frbr.tables import Table, Tables

T = TypeVar("T")
DatedLevel = Literal["work", "expression", "serial-title", "manifestation"]
_MonthNumber = Annotated[str, msgspec.Meta(pattern="^(0[1-9]|1[0-2]|2[1-4])$")]
_NaturesByContent = dict[str, tuple[Nature, ...]]


class Era(Table, frozen=True):
    """A count of years that can be mistaken for ours."""

    ahead: tuple[int, int]  # by how many years, at least and at most
    languages: frozenset[str]


class _DeathTable(Table, frozen=True):
    posthumous_years: int
    compilation: tuple[str, ...]


class _DatesTable(Table, frozen=True):
    single: frozenset[Nature]
    before_publication: frozenset[Nature]
    dating_a_manifestation: tuple[Nature, ...]
    fields: tuple[str, ...]
    creation_in_045: frozenset[str]
    preference: dict[DatedLevel, _NaturesByContent]
    also_offered: dict[DatedLevel, _NaturesByContent]
    words: dict[Word, tuple[str, ...]]
    labels: dict[Nature, tuple[str, ...]]
    labels_after: dict[Nature, tuple[str, ...]]
    months: dict[_MonthNumber, tuple[str, ...]]
    notes: NotesTable
    death: _DeathTable
    eras: dict[str, Era]


@dataclass(frozen=True, eq=False)
class DateRules:
    """Each mapping to int gives a rank, and 0 is best."""

    preference: Mapping[tuple[str, Content], Mapping[Nature, int]]
    also_offered: Mapping[tuple[str, Content], Mapping[Nature, int]]
    single: frozenset[Nature]
    before_publication: frozenset[Nature]
    dating_a_manifestation: Mapping[Nature, int]
    fields: Mapping[str, int]
    creation_in_045: frozenset[str]
    vocabulary: Vocabulary
    note_phrases: Mapping[Content, NotePhrases]
    posthumous_years: int
    compilation: re.Pattern[str]
    eras: tuple[Era, ...]

    def offered(self, level: str, content: Content) -> tuple[Nature, ...]:
        """The natures that suit this level and content, in order of preference."""
        key = (level, content)
        return tuple({**self.preference.get(key, {}), **self.also_offered.get(key, {})})


def date_rules(tables: Tables) -> DateRules:
    table = tables.read("dates.toml", _DatesTable)
    return DateRules(
        preference=_by_level_and_content("preference", table.preference),
        also_offered=_by_level_and_content("also_offered", table.also_offered),
        single=table.single,
        before_publication=table.before_publication,
        dating_a_manifestation=_ranks(table.dating_a_manifestation),
        fields=_ranks(("", *table.fields)),
        creation_in_045=table.creation_in_045,
        vocabulary=Vocabulary(table.words, table.labels, table.labels_after, table.months),
        note_phrases={content: NotePhrases(table.notes, content) for content in Content},
        posthumous_years=table.death.posthumous_years,
        compilation=re.compile(any_of(table.death.compilation)),
        eras=tuple(table.eras.values()),
    )


def _by_level_and_content(
    name: str, table: dict[DatedLevel, _NaturesByContent]
) -> dict[tuple[str, Content], dict[Nature, int]]:
    for level, lists in table.items():
        for key in sorted(lists.keys() - {"any", *Content}):
            raise MappingError(f"dates.toml: key {name}.{level}.{key}: use any, {', '.join(Content)}")
    return {
        (level, content): _ranks(table[level].get(content, table[level]["any"]))
        for level in get_args(DatedLevel)
        for content in Content
    }


def _ranks(ordered: Iterable[T]) -> dict[T, int]:
    return {item: rank for rank, item in enumerate(dict.fromkeys(ordered))}
