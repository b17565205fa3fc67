"""Finding the record or entity that a person names on the command line."""

from __future__ import annotations

import re
import sqlite3
from dataclasses import dataclass

from frbr.errors import DecisionError
from frbr.ids import spell, unspell
from frbr.store.ledger import column, meta, scalar
from frbr.store.settings import Settings
from frbr.store.view import Fate, locate

_PATH = re.compile(r"(?:^|/)([a-z-]+)/([0-9a-f]{16})(?:[.#?].*)?$")
_COLUMNS = {
    "work": "root",
    "agent": "root",
    "expression": "expression",
    "title-manifestation": "title",
    "serial-title": "title",
    "manifestation": "manifestation",
}


@dataclass(frozen=True)
class Named:
    segment: str  # "record", or the first segment of an entity's path
    id: int
    members: tuple[int, ...]  # its claims or headings


def find_records(db: sqlite3.Connection, text: str, source: str | None = None) -> list[int]:
    """By 001 or else own number, with or without SOURCE: before it, or by the record's IRI."""
    if (found := _PATH.search(text)) and found[1] == "record":
        return column(db, "SELECT id FROM record WHERE id = ?", unspell(found[2]))
    sql = (
        "SELECT id FROM record WHERE number = ?1 AND number != '' AND source = coalesce(?2, source)"
        " ORDER BY id"
    )
    prefix, _, number = text.partition(":")
    # Removing by a number that the records merely look to have would be a guess.
    stored = meta(db, "settings")
    numbered = Settings.decode(stored).systems if stored else {}
    by_own = "SELECT id, source FROM record WHERE own = ?1 AND source = coalesce(?2, source) ORDER BY id"
    for named in ((text.strip(), source), (number, prefix)):
        if records := column(db, sql, *named):
            return records
        if records := [record for record, its in db.execute(by_own, named) if its in numbered]:
            return records
    return []


def ambiguous(db: sqlite3.Connection, text: str, records: list[int]) -> DecisionError:
    rows = [
        db.execute("SELECT source, kind FROM record WHERE id = ?", (each,)).fetchone() for each in records[:5]
    ]
    choices = ", ".join(
        f"record/{spell(each)} ({kind}, source {source})"
        for each, (source, kind) in zip(records, rows, strict=False)
    )
    return DecisionError(
        f"{text} names {len(records)} records; name one as SOURCE:{text} or by its address: {choices}"
    )


def find(db: sqlite3.Connection, text: str) -> Named:
    text = text.encode(errors="replace").decode()
    if (found := _PATH.search(text)) and found[1] != "record":
        return _entity(db, text, found[1], unspell(found[2]) or 0)
    records = find_records(db, text)
    described = [
        each for each in records if scalar(db, "SELECT manifestation FROM membership WHERE member = ?", each)
    ]
    if len(described) > 1:
        raise ambiguous(db, text, described)
    if not described and any(
        scalar(db, "SELECT suppressed FROM record WHERE id = ?", each) for each in records
    ):
        raise DecisionError(f"{text} is suppressed in its system, so it belongs to no work")
    if not described:
        what = (
            "is not a bibliographic record"
            if records
            else "is neither the 001 of a record nor an IRI in this catalog"
        )
        raise DecisionError(f"{text} {what}")
    return Named("record", described[0], (described[0],))


def _entity(db: sqlite3.Connection, text: str, segment: str, entity: int) -> Named:
    located = locate(db, entity)
    if located.fate is Fate.GONE:
        raise DecisionError(f"{text} has been deleted")
    if located.fate is Fate.UNKNOWN:
        raise DecisionError(f"{text} is not in this catalog")
    if segment not in _COLUMNS:
        raise DecisionError(
            f"{text} is neither a record, an agent, nor a work or one of its levels down to the manifestation"
        )
    members = members_of(db, _COLUMNS[segment], located.id)
    is_heading = members and not scalar(db, "SELECT layer FROM membership WHERE member = ?", members[0])
    if not members or bool(is_heading) != (segment == "agent"):
        raise DecisionError(f"{text} is not in this catalog as a {segment}")
    return Named(segment, located.id, members)


def members_of(db: sqlite3.Connection, level: str, entity: int) -> tuple[int, ...]:
    """Records first, then contained works, then references."""
    order = "manifestation = 0, expression = 0, member"
    return tuple(
        column(
            db, f"SELECT member FROM membership WHERE {level} = ? AND {level} != 0 ORDER BY {order}", entity
        )
    )


def entity_of(db: sqlite3.Connection, level: str, member: int) -> int:
    return int(scalar(db, f"SELECT {level} FROM membership WHERE member = ?", member) or 0)
