"""What of a record stays out of public view (mapping/privacy.toml)."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

from msgspec.structs import replace

from frbr.describe.tables.systems import Spot, System
from frbr.errors import MappingError
from frbr.marc.record import Field, Record
from frbr.tables import Table, Tables

_TAGS = tuple(f"{number:03}" for number in range(1000))


class _PrivacyTable(Table, frozen=True):
    private_fields: tuple[str, ...]
    private_subfields: tuple[str, ...]
    private_openings: dict[str, tuple[str, ...]]
    local_fields: tuple[str, ...]
    local_subfields: str
    lettered_tags_are_local: bool
    public_fields: tuple[str, ...]


class Privacy:
    def __init__(self, tables: Tables) -> None:
        self._table = table = tables.read("privacy.toml", _PrivacyTable)
        self._fields = _by_tag(table.private_fields, "private_fields", with_code=False)
        # A subfield that is always private begins with "".
        self._subfields: dict[str, list[tuple[Spot, tuple[str, ...]]]] = {}
        for key, given in (
            ("private_subfields", dict.fromkeys(table.private_subfields, ("",))),
            ("private_openings", table.private_openings),
        ):
            for notation, openings in given.items():
                for tag, spots in _by_tag([notation], key, with_code=True).items():
                    self._subfields.setdefault(tag, []).append((spots[0], openings))
        self._watched = frozenset({*self._fields, *self._subfields, "880"})
        self._local = _by_tag(table.local_fields, "local_fields", with_code=False)
        self._public = _by_tag(table.public_fields, "public_fields", with_code=False)

    def without_private(self, record: Record, system: System | None) -> Record:
        """What may be described. Most records are returned as they are."""
        watched = self._watched | system.marked_tags if system else self._watched
        changed = {}
        for field in record.all(*watched.intersection(record.by_tag)):
            if (cleared := self._cleared(field, system)) is not field:
                changed[field] = cleared
        if not changed:
            return record
        # An 880 need not repeat the indicator that makes its field private.
        gone = {_link(field) for field, cleared in changed.items() if cleared is None} - {""}
        fields = [field for field in record.fields if _link(field) not in gone] if gone else record.fields
        return Record(record.leader, filter(None, map(changed.get, fields, fields)))

    def public(self, record: Record, system: System | None, also: Collection[str] = ()) -> Record:
        """What may be shown or handed out as MARC. `also` are local tags that the mapping publishes."""
        fields = self.without_private(record, system).fields
        kept = (field if field.tag in also else self._without_local(field) for field in fields)
        return Record(record.leader, filter(None, kept))

    def _cleared(self, field: Field, system: System | None) -> Field | None:
        tag = _tag(field)
        if (tag in self._fields and _is_among(field, self._fields)) or (
            system and system.suppresses_field(field)
        ):
            return None
        for spot, openings in self._subfields.get(tag, ()):
            if field.values(spot.code) and spot.accepts(field.indicators):
                kept = [
                    (code, value)
                    for code, value in field.subfields
                    if code != spot.code or not value.lstrip().startswith(openings)
                ]
                if not (rest := _with_only(field, kept)):
                    return None
                field = rest
        return field

    def _without_local(self, field: Field) -> Field | None:
        is_lettered = self._table.lettered_tags_are_local and not _tag(field).isdigit()
        if (is_lettered or _is_among(field, self._local)) and not _is_among(field, self._public):
            return None
        local = self._table.local_subfields
        return _with_only(field, [each for each in field.subfields if each[0] not in local])


def _tag(field: Field) -> str:
    linked = field.first("6").strip()[:3] if field.tag == "880" else ""
    return linked if len(linked) == 3 and linked.isdigit() else field.tag


def _link(field: Field) -> str:
    """The same for a field and its 880, and "" for one that has no partner."""
    occurrence = field.first("6").strip()[4:6]
    return _tag(field) + occurrence if occurrence.strip("0") else ""


def _is_among(field: Field, spots: dict[str, list[Spot]]) -> bool:
    return any(spot.accepts(field.indicators) for spot in spots.get(_tag(field), ()))


def _with_only(field: Field, subfields: list[tuple[str, str]]) -> Field | None:
    if len(subfields) == len(field.subfields):
        return field
    return replace(field, subfields=tuple(subfields)) if subfields else None


def _by_tag(notations: Iterable[str], key: str, *, with_code: bool) -> dict[str, list[Spot]]:
    found: dict[str, list[Spot]] = {}
    for notation in notations:
        spot = Spot.parse(notation, f"privacy.toml: key {key}")
        if bool(spot.code) != with_code:
            example = "a subfield, such as 852x" if with_code else "a field, such as 9XX or 541|0*|"
            raise MappingError(f"privacy.toml: key {key}: {notation!r} is not {example}")
        is_range = re.fullmatch(r"[\dXx]{3}", spot.tag) and not spot.tag.isdigit()
        matches = re.compile(re.sub("[Xx]", ".", spot.tag)).fullmatch
        for tag in filter(matches, _TAGS) if is_range else [spot.tag]:
            found.setdefault(tag, []).append(spot)
    return found
