"""Records as received, with their work in field 758 and its ascertained dates in field 046."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from frbr.dates import Edtf, as_046
from frbr.dates.coded import read_046
from frbr.errors import FrbrError
from frbr.export.keys import KEY, KeyBy, Keys
from frbr.graph.tree import Dated
from frbr.marc.record import Field, Record
from frbr.store.view import Fate, StoredRecord, View

_WORK_MANIFESTED = "http://rdaregistry.info/Elements/m/P30135"
_WORK_IRI = re.compile(r"(.*/)work/([0-7][0-9a-f]{15})")
_LOCAL_FIELD = re.compile(r"(9[0-9]{2}|(?!490)[0-8]9[0-9]) ?\$?([a-z])?")
_ENDING_CODE = {"k": "l", "o": "p"}


@dataclass(frozen=True)
class _Date:
    field: Field
    by_cataloguer: bool

    @property
    def code(self) -> str:
        return self.field.subfields[0][0]


@dataclass(frozen=True)
class _Additions:
    work: Field
    dates: dict[int, tuple[_Date, ...]]  # by expression, with those of the work


@dataclass(frozen=True)
class KeyField:
    """A local field for the key that `frbr keys` gives."""

    tag: str
    code: str
    by: KeyBy

    @classmethod
    def named(cls, text: str, by: KeyBy) -> KeyField:
        if not (found := _LOCAL_FIELD.fullmatch(text.strip())):
            raise FrbrError(
                f"{text!r} is not a local field for the key: give a 9XX or X9X tag, such as 979 or 979w"
            )
        return cls(found[1], found[2] or "a", by)

    def is_earlier(self, field: Field) -> bool:
        """The library's other fields with this tag stay."""
        is_ours = field.tag == self.tag and len(field.subfields) == 1
        return is_ours and bool(KEY.fullmatch(field.first(self.code).strip()))


class Enricher:
    def __init__(self, view: View, key_field: KeyField | None = None) -> None:
        for system in view.rules.systems.by_source.values():
            if key_field and key_field.tag in (system.spot.tag, *system.items):
                raise FrbrError(
                    f"{system.name} keeps its record numbers or items in {key_field.tag};"
                    " name another field for the key"
                )
        self._view, self._key_field = view, key_field
        self._keys = Keys(view, key_field.by if key_field else KeyBy.WORK)
        self._additions = lru_cache(maxsize=4096)(self._for_work)

    def enriched(self, stored: StoredRecord) -> Record:
        record, placement = stored.record, self._view.placement(stored.id)
        if not placement or not placement.manifestation:  # an authority or holdings record
            return record
        additions = self._additions(placement.work)
        fields = [each for each in record.fields if each == additions.work or not self._is_our_link(each)]
        new = [date.field for date in additions.dates[placement.expression] if _is_news(date, record)]
        for field in new if additions.work in fields else (*new, additions.work):
            _insert(field, fields)
        if local := self._key_field:
            fields = [each for each in fields if not local.is_earlier(each)]
            key = self._keys.of(placement.work, placement.expression)
            _insert(Field(local.tag, "  ", ((local.code, key),)), fields)
        return Record(record.leader, fields)

    def _for_work(self, work: int) -> _Additions:
        tree = self._view.tree(work)
        assert tree
        root = tree.root
        subfields = (
            ("4", _WORK_MANIFESTED),
            ("i", "Has work manifested:"),
            ("a", root.label),
            ("1", self._view.base + root.path),
        )
        of_work = tuple(_ascertained(root.dates, "work"))
        dates = {
            each.id: (*of_work, *_ascertained([d for d in each.dates if d not in root.dates], "expression"))
            for each in root.children
        }
        return _Additions(Field("758", "  ", subfields), dates)

    def _is_our_link(self, field: Field) -> bool:
        """Under this base URI, or under an earlier one. Another catalog's link to another work stays."""
        links = (
            [_WORK_IRI.fullmatch(each.strip()) for each in field.values("01")] if field.tag == "758" else []
        )
        return any(
            found[1] == self._view.base or self._view.locate(int(found[2], 16)).fate is not Fate.UNKNOWN
            for found in filter(None, links)
        )


def _ascertained(dates: Iterable[Dated], level: str) -> Iterator[_Date]:
    """The best date of each nature. One in dispute, or about a part of some record, is not passed on."""
    natures = set()
    for dated in dates:
        date = dated.date
        is_doubtful = (dated.disputed and not date.chosen) or (date.tag and date.note)
        if not is_doubtful and date.nature not in natures and (field := as_046(date, level)):
            natures.add(date.nature)
            yield _Date(field, by_cataloguer=date.chosen or not date.tag)


def _is_news(date: _Date, record: Record) -> bool:
    """A record that codes this kind of date keeps to its own, unless a cataloguer knows better."""
    entity = date.field.indicators[0]
    stated = [
        _value(field, date.code)
        for field in record.all("046")
        if field.indicators[0].replace(" ", "1") == entity
        and field.values(date.code + _ENDING_CODE[date.code])
    ]
    return _value(date.field, date.code) not in stated if date.by_cataloguer else not stated


def _value(field: Field, code: str) -> Edtf | None:
    return read_046(field.first(code).strip(), field.first(_ENDING_CODE[code]).strip())


def _insert(field: Field, fields: list[Field]) -> None:
    """After the last field with no higher tag, since local fields and 880s often stand out of order."""
    tags = [each.tag for each in fields]
    before = max((tag for tag in tags if tag <= field.tag), default="")
    fields.insert(len(tags) - tags[::-1].index(before) if before else 0, field)
