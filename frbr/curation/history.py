"""Who decided what, when and why. An entry is one change, which may be several decisions, or an undoing."""

from __future__ import annotations

import secrets
import sqlite3
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

import msgspec

from frbr.curation import decisions
from frbr.curation.decisions import GROUPING, Decision, Signature
from frbr.curation.overruling import Overruled
from frbr.errors import DecisionError
from frbr.store.ledger import EACH, listed, scalar

_UNRECORDED = "decision-"


def new_key() -> str:
    return secrets.token_hex(8)


@dataclass(frozen=True)
class Entry:
    said: str  # what was done, in words
    signature: Signature
    key: str = field(default_factory=new_key)
    decisions: tuple[Decision, ...] = ()
    overruled: tuple[Overruled, ...] = ()
    undone: tuple[Decision, ...] = ()
    refused: str = ""  # why it was not done, when its turn came
    case: str = ""  # of the review queue, which it answers
    members: tuple[str, ...] = ()  # one of each work or agent that it is about


_decode = msgspec.json.Decoder(Entry).decode


def record(db: sqlite3.Connection, entry: Entry) -> None:
    signature = replace(entry.signature, made=entry.signature.made or decisions.now())
    body = msgspec.json.encode(replace(entry, signature=signature)).decode()
    db.execute("INSERT INTO history (key, who, body) VALUES (?, ?, ?)", (entry.key, signature.by, body))


def entries(db: sqlite3.Connection) -> Iterator[Entry]:
    """The latest first. Last come the decisions from before there was a history."""
    told: set[int] = set()
    for (body,) in db.execute("SELECT body FROM history ORDER BY position DESC"):
        entry = _decode(body)
        told.update(each.number for each in entry.decisions)
        yield entry
    for each in reversed(decisions.stored(db)):
        if each.number not in told:
            yield entry_for([each], f"{_UNRECORDED}{each.number}")


def entry_for(made: Sequence[Decision], key: str = "") -> Entry:
    first = made[0]
    return Entry(
        "; ".join(map(str, made)),
        Signature(first.by, first.note, first.public, first.made),
        key or new_key(),
        tuple(made),
        members=tuple(dict.fromkeys(m for each in made for m in each.left[:1] + each.right[:1])),
    )


def find(db: sqlite3.Connection, key: str) -> Entry | None:
    if key.startswith(_UNRECORDED):
        return next((each for each in entries(db) if each.key == key), None)
    body = scalar(db, "SELECT body FROM history WHERE key = ?", key)
    return _decode(body) if body else None


def last_by_another(db: sqlite3.Connection, by: str) -> int:
    sql = "SELECT position FROM history WHERE who != ? ORDER BY position DESC LIMIT 1"
    return int(scalar(db, sql, by) or 0)


def decide(db: sqlite3.Connection, made: Sequence[Decision], *, imported: bool = False) -> list[Decision]:
    """Store the decisions, and enter those that are new."""
    added, new = add_new(db, made, imported=imported)
    for together in [(each,) for each in new] if imported else filter(None, [new]):
        record(db, entry_for(together))
    return added


def add_new(
    db: sqlite3.Connection, made: Sequence[Decision], *, imported: bool = False
) -> tuple[list[Decision], tuple[Decision, ...]]:
    """All of them as they are stored, and those that had not been made before."""
    last = scalar(db, "SELECT coalesce(max(number), 0) FROM decision")
    added = decisions.add(db, made, imported=imported)
    return added, tuple(each for each in added if each.number > last)


def stands(db: sqlite3.Connection, entry: Entry) -> bool:
    numbers = listed(each.number for each in entry.decisions)
    return bool(scalar(db, f"SELECT 1 FROM decision WHERE number IN {EACH}", numbers))


def overrule(db: sqlite3.Connection, overruled: Sequence[Overruled]) -> None:
    for each in overruled:
        if each.after:
            decisions.put(db, each.after)
        else:
            decisions.withdraw(db, each.before)


def undo(db: sqlite3.Connection, numbers: Collection[int], signature: Signature, key: str) -> list[Decision]:
    """Returns those undone, then those that they had overruled and that stand again."""
    standing = {each.number: each for each in decisions.stored(db)}
    undone = [standing.pop(number) for number in sorted(numbers) if number in standing]
    if not undone:
        cited = " or ".join(map(str, sorted(numbers)))
        raise DecisionError(f"there is no decision {cited}; `frbr decisions` lists them")
    for each in undone:
        decisions.withdraw(db, each)
    entry = next((e for e in entries(db) if any(d.number in numbers for d in e.decisions)), None)
    entry = entry or entry_for(undone)
    is_whole = not any(each.number in standing for each in entry.decisions)
    restored = [
        each.before for each in entry.overruled if is_whole and standing.get(each.before.number) == each.after
    ]
    for each in restored:
        standing.pop(each.number, None)
    for each in restored:
        if each.action in GROUPING:
            _check_restorable(list(standing.values()), each)
        standing[each.number] = decisions.put(db, each)
    said = entry.said if is_whole else entry_for(undone).said
    record(db, Entry(said, signature, key, undone=tuple(undone), members=entry.members))
    return undone + restored


def _check_restorable(standing: Sequence[Decision], overruled: Decision) -> None:
    try:
        decisions.check_consistent(standing, overruled)
    except DecisionError as error:
        raise DecisionError(f"undoing it would restore decision {overruled.number}, but {error}") from None
