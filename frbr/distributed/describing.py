"""Settling which records stand, and describing them.

Each part runs a load's own intake on a ledger in memory, so versions, twins and deletions follow one rule.
"""

from __future__ import annotations

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from msgspec import msgpack

from frbr.describe.description import RecordKind
from frbr.distributed.output import Finding
from frbr.distributed.reading import Arrival, lot_of
from frbr.distributed.shuffle import Channel, Entry, Job, Row
from frbr.loading.batches import DescribedBatch, describe_batch
from frbr.loading.intake import Intake
from frbr.loading.intake.numbering import Looks
from frbr.loading.intake.table import Taken
from frbr.loading.problems import Problems
from frbr.marc import Event, Place, Rejection
from frbr.store import ledger
from frbr.store.rows import Layer, encode, unpack_ids
from frbr.store.settings import Settings

_STAGE = "Describing records"


class Member(Row, frozen=True):
    """A heading or a claim. `order` is where it was first cited: which record, and where in that."""

    id: int
    order: tuple[int, int]
    creator: int
    keys: bytes
    body: bytes
    known: bytes = b""  # of a claim's creator


class Stated(Row, frozen=True):
    """What a tree needs of a record."""

    number: str
    cites: bytes
    body: bytes


class Shelved(Row, frozen=True):
    """A bibliographic record, or a holdings record that names one. Dealt by that one's 001."""

    parent: str
    number: str
    id: int
    holdings: bytes | None
    suppressed: bool = False


decode_stated = msgpack.Decoder(Stated).decode
decode_holdings = msgpack.Decoder(list[bytes]).decode


@dataclass(frozen=True)
class Described:
    records: Channel[Entry]  # of Stated
    headings: Channel[Member]
    claims: Channel[Member]
    shelves: Channel[Shelved]
    findings: Channel[Finding]  # each part's own


@dataclass(frozen=True)
class Counts:
    read: int
    kept: int
    looks: Looks


class _Findings(Problems):
    """Collects problems, each with the order of the event that it is about."""

    def __init__(self, db: sqlite3.Connection) -> None:
        super().__init__(db)
        self.found: list[Finding] = []
        self.order = 0

    def reject(self, rejection: Rejection) -> None:
        self.found.append(Finding(self.order, rejection.place, True, rejection.cause, "", rejection.received))

    def warn(self, place: Place, kind: str, detail: str = "", received: bytes | None = None) -> None:
        self.found.append(Finding(self.order, place, False, str(kind), detail, received or b""))

    def following(self, arrivals: Iterable[Arrival]) -> Iterator[Event]:
        for arrival in arrivals:
            self.order = arrival.order
            yield arrival.event


def describe(
    job: Job, arrivals: Channel[Arrival], settings: Settings, source: str
) -> tuple[Described, Counts]:
    out = Described(
        job.channel(Entry),
        job.channel(Member),
        job.channel(Member),
        job.channel(Shelved),
        job.channel(Finding),
    )
    counts = job.step(_STAGE, _describe, arrivals, settings, source, out)
    job.discard(arrivals)
    looks = sum((each.looks for each in counts), Looks())
    return out, Counts(sum(each.read for each in counts), sum(each.kept for each in counts), looks)


def _describe(
    part: int, arrivals: Channel[Arrival], settings: Settings, source: str, out: Described
) -> Counts:
    own = sorted(arrivals.read(part), key=lambda each: each.order)
    with closing(ledger.create(Path(":memory:"))) as db:
        findings = _Findings(db)
        intake = Intake(db, findings, lambda: settings.rules.systems)
        for _, of_one_file in groupby(own, lambda each: each.file):
            intake.take(findings.following(of_one_file), source)
        taken = {record.id: record for record in intake.records.taken()}
    # Reversed, since a file may be named twice, and a load goes by the first arrival.
    arrived = {
        (each.event.place.file, each.event.place.number): each.order for each in own[::-1] if each.reading
    }
    orders = {record.id: arrived[record.place.file, record.place.number] for record in taken.values()}
    batch = describe_batch(
        settings.rules, [(r.id, r.digest, source, r.packed) for r in taken.values() if not r.suppressed]
    )
    for record, doubt, detail in batch.doubts:
        findings.order = orders[record]
        findings.warn(taken[record].place, doubt, detail)
    out.findings.write(part, ((part, each) for each in findings.found))
    stated = ((row.id, Stated(taken[row.id].number, row.cites, row.body)) for row in batch.descriptions)
    out.records.write(part, ((record, Entry(record, encode(each))) for record, each in stated))
    out.headings.write(part, _members(batch, orders, Layer.HEADINGS))
    out.claims.write(part, _members(batch, orders, Layer.CLAIMS))
    out.shelves.write(part, ((lot_of(each.parent), each) for each in _shelved(batch, taken)))
    return Counts(intake.read, len(taken), intake.looks().get(source, Looks()))


def _members(batch: DescribedBatch, orders: dict[int, int], layer: Layer) -> Iterator[tuple[int, Member]]:
    waiting = {member: row for member, row in batch.members.items() if row.layer == layer}
    for description in batch.descriptions:
        for position, member in enumerate(unpack_ids(description.cites)):
            if row := waiting.pop(member, None):
                yield (
                    member,
                    Member(member, (orders[description.id], position), row.creator, row.keys, row.body),
                )


def _shelved(batch: DescribedBatch, taken: dict[int, Taken]) -> Iterator[Shelved]:
    for row in batch.descriptions:
        record = taken[row.id]
        if record.parent:
            yield Shelved(record.parent, record.number, record.id, row.body)
        elif record.kind is RecordKind.BIBLIOGRAPHIC and record.number:
            yield Shelved(record.number, record.number, record.id, None)
    for record in taken.values():
        if record.suppressed and record.kind is RecordKind.BIBLIOGRAPHIC and record.number:
            yield Shelved(record.number, record.number, record.id, None, suppressed=True)


def shelve(job: Job, shelves: Channel[Shelved]) -> Channel[Entry]:
    """The descriptions of the holdings, by bibliographic record."""
    holdings = job.channel(Entry)
    job.step(_STAGE, _shelve, shelves, holdings)
    job.discard(shelves)
    return holdings


def _shelve(part: int, shelves: Channel[Shelved], holdings: Channel[Entry]) -> None:
    by_parent = defaultdict(list)
    for each in shelves.read(part):
        by_parent[each.parent].append(each)
    entries = filter(None, map(_shelf, by_parent.values()))
    holdings.write(part, ((entry.id, entry) for entry in entries))


def _shelf(same_number: Sequence[Shelved]) -> Entry | None:
    """Where records share a 001, its holdings go to the one with the least id. None if one is suppressed."""
    if any(each.suppressed for each in same_number):
        return None
    parents = [each.id for each in same_number if each.holdings is None]
    held = sorted((each.number, each.id, each.holdings) for each in same_number if each.holdings is not None)
    return Entry(min(parents), encode([body for _, _, body in held])) if parents and held else None
