"""Cutting files into chunks, and dealing them out so that all that bears on one record comes to one part."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from msgspec import msgpack

from frbr.describe.tables.systems import Systems
from frbr.distributed.components import Key, Vertex, components, labels
from frbr.distributed.shuffle import Channel, Job, Row, Runner, whole_file
from frbr.errors import InputError
from frbr.ids import digest
from frbr.loading.intake.identity import number_in_oai_identifier, record_id
from frbr.loading.intake.numbering import own_number
from frbr.marc import Deletion, Event, Input, Notice, Reading, Rejection, read, refusal_events
from frbr.store.settings import Settings

_STAGE = "Dealing out records"
_CHUNK_BYTES = 64_000_000
_EVENTS_IN_A_FILE = 2**40


class Arrival(Row, frozen=True):
    """An event, numbered through all the files. It is dealt by `lot`, and has one of the other fields."""

    order: int
    lot: int
    reading: Reading | None = None
    deletion: Deletion | None = None
    rejection: Rejection | None = None
    notice: Notice | None = None

    @property
    def file(self) -> int:
        return self.order // _EVENTS_IN_A_FILE

    @property
    def event(self) -> Event:
        event = self.reading or self.deletion or self.rejection or self.notice
        assert event
        return event


class Mention(Row, frozen=True):
    """Of an OAI identifier or an own number. Dealt by `identifier`. If one `joins`, their lots become one."""

    identifier: int
    lot: int
    joins: bool


_decode_chunk = msgpack.Decoder(list[Arrival]).decode


@dataclass(frozen=True)
class Spooled:
    """One file, as chunks."""

    file: Input
    order: int  # of its first event
    chunks: int = 0
    events: int = 0
    refusal: str = ""


@dataclass(frozen=True)
class Spool:
    folder: Path
    source: str
    encoding: str | None
    chunk_events: int
    settings: Settings

    def chunk(self, order: int, number: int) -> Path:
        return self.folder / f"chunk-{order // _EVENTS_IN_A_FILE}-{number}"


def cut_up(runner: Runner, spool: Spool, given: Sequence[Sequence[Input]]) -> list[Spooled]:
    """`given` has the files of each argument. A folder may hold other files, but not only those."""
    files = [file for each in given for file in each]
    on_disk = [(position, file) for position, file in enumerate(files) if file.size is not None]
    # A pipe can be read only once, and only here.
    spooled = [_cut_up(position, file, spool) for position, file in enumerate(files) if file.size is None]
    for start in range(0, len(on_disk), 500):  # every task is sent the whole list
        some = on_disk[start : start + 500]
        spooled += runner("Reading", _cut_up_one_of, len(some), some, spool)
    spooled.sort(key=lambda each: each.order)
    outcomes = iter(spooled)
    for argument in given:
        refused = [each for _ in argument if (each := next(outcomes)).refusal]
        if len(refused) == len(argument):
            raise InputError(refused[0].refusal)
    return spooled


def _cut_up_one_of(number: int, files: Sequence[tuple[int, Input]], spool: Spool) -> Spooled:
    position, file = files[number]
    if file.path and not file.path.is_file():
        raise InputError(
            f"{file.name}: a worker cannot find it at {file.path}; put it on a shared file system"
        )
    return _cut_up(position, file, spool)


def _cut_up(position: int, file: Input, spool: Spool) -> Spooled:
    first, chunks, events = position * _EVENTS_IN_A_FILE, 0, 0
    try:
        for chunk in _chunks(first, file, spool):
            with whole_file(spool.chunk(first, chunks)) as out:
                out.write(msgpack.encode(chunk))
            chunks, events = chunks + 1, events + len(chunk)
    except InputError as error:
        reported = enumerate(refusal_events(file, error), first)
        with whole_file(spool.chunk(first, 0)) as out:
            out.write(msgpack.encode([_arrival(order, event, spool.source) for order, event in reported]))
        return Spooled(file, first, chunks=1, refusal=str(error))
    return Spooled(file, first, chunks, events)


def _chunks(first: int, file: Input, spool: Spool) -> Iterator[list[Arrival]]:
    chunk, size = [], 0
    for order, event in enumerate(read(file, encoding=spool.encoding), first):
        chunk.append(_arrival(order, event, spool.source))
        size += len(getattr(event, "packed", "")) + len(getattr(event, "received", None) or b"")
        if len(chunk) >= spool.chunk_events or size >= _CHUNK_BYTES:
            yield chunk
            chunk, size = [], 0
    if chunk:
        yield chunk


def lot_of(number: str) -> int:
    return digest("number", number)


def _arrival(order: int, event: Event, source: str) -> Arrival:
    match event:
        case Reading():
            lot = lot_of(event.control_number) if event.control_number else record_id(event, source)
            return Arrival(order, lot, reading=event)
        case Deletion():
            return Arrival(order, lot_of(number_in_oai_identifier(event.identifier)), deletion=event)
        case Rejection():
            return Arrival(order, order, rejection=event)
        case Notice():
            return Arrival(order, order, notice=event)


def deal(job: Job, spool: Spool, spooled: Sequence[Spooled]) -> Channel[Arrival]:
    chunks = [(each.order, number) for each in spooled for number in range(each.chunks)]
    hands = [chunks[part :: job.parts] for part in range(job.parts)]
    arrivals, mentions = job.channel(Arrival), job.channel(Mention)
    joining = sum(job.step(_STAGE, _deal, spool, hands, arrivals, mentions))
    for chunk in chunks:
        spool.chunk(*chunk).unlink()
    if joining:
        arrivals = _joined(job, arrivals, mentions)
    job.discard(mentions)
    return arrivals


def _deal(
    part: int,
    spool: Spool,
    hands: Sequence[Sequence[tuple[int, int]]],
    arrivals: Channel[Arrival],
    mentions: Channel[Mention],
) -> int:
    hand = [each for chunk in hands[part] for each in _decode_chunk(spool.chunk(*chunk).read_bytes())]
    arrivals.write(part, ((each.lot, each) for each in hand))
    systems = spool.settings.rules.systems
    made = [mention for each in hand for mention in _mentions(each, systems, spool.source)]
    mentions.write(part, ((each.identifier, each) for each in made))
    return sum(each.joins for each in made)


def _mentions(arrival: Arrival, systems: Systems, source: str) -> Iterator[Mention]:
    if deletion := arrival.deletion:
        yield Mention(digest(deletion.identifier), arrival.lot, True)
        yield Mention(digest("own", number_in_oai_identifier(deletion.identifier)), arrival.lot, True)
    elif reading := arrival.reading:
        if reading.oai_identifier:
            yield Mention(digest(reading.oai_identifier), arrival.lot, False)
        if own := own_number(systems, source, reading.packed):
            yield Mention(digest("own", own), arrival.lot, source in systems.by_source)


def _joined(job: Job, arrivals: Channel[Arrival], mentions: Channel[Mention]) -> Channel[Arrival]:
    """Records with different 001s may be versions of one, or be meant by one deletion."""
    keys, redealt = job.channel(Key), job.channel(Arrival)
    job.step(_STAGE, _joining_identifiers, mentions, keys)
    joined = components(job, _STAGE, keys)
    job.step(_STAGE, _redeal, arrivals, joined, redealt)
    job.discard(arrivals, joined)
    return redealt


def _joining_identifiers(part: int, mentions: Channel[Mention], keys: Channel[Key]) -> None:
    found = defaultdict(list)
    for mention in mentions.read(part):
        found[mention.identifier].append(mention)
    shared = (same for same in found.values() if len({each.lot for each in same}) > 1)
    joining = (each for same in shared if any(m.joins for m in same) for each in same)
    keys.write(part, ((each.identifier, Key(each.identifier, each.lot)) for each in joining))


def _redeal(
    part: int, arrivals: Channel[Arrival], joined: Channel[Vertex], redealt: Channel[Arrival]
) -> None:
    lots = labels(joined, part)
    redealt.write(part, ((lots.get(each.lot, each.lot), each) for each in arrivals.read(part)))
