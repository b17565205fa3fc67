"""Bringing each neighbourhood together in one part, and grouping it: first headings, then claims."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from msgspec import msgpack
from msgspec.structs import replace

from frbr.distributed.components import Key, Vertex, components, labels
from frbr.distributed.describing import Member
from frbr.distributed.shuffle import Channel, Entry, Job, Request, Row, ask, bodies, look_up
from frbr.grouping.neighbourhoods import claim_keys
from frbr.ids import digest
from frbr.loading.batches import GroupedBatch, Neighbourhoods, group_batch, twins_batch
from frbr.store.rows import Layer, decode_claim, encode, pack_ids, unpack_ids
from frbr.store.settings import Settings

_STAGES = {Layer.HEADINGS: "Grouping names and terms", Layer.CLAIMS: "Grouping works"}


class Neighbour(Row, frozen=True):
    """Dealt by `neighbourhood`."""

    neighbourhood: int
    member: Member


class Nominee(Row, frozen=True):
    """A claim, dealt by one of its publication keys."""

    key: int
    member: int
    body: bytes


class Filed(Row, frozen=True):
    """`alias` is set where the agent's preferred name files apart from this heading."""

    alias: str
    known: bytes


decode_filed = msgpack.Decoder(Filed).decode
decode_levels = msgpack.Decoder(tuple[int, int, int, int]).decode


@dataclass(frozen=True)
class Grouped:
    plans: Channel[Entry]  # by root
    members: Channel[Entry]  # for a heading, its Filed; for a claim, its levels


def group_headings(job: Job, headings: Channel[Member], settings: Settings) -> Grouped:
    distinct, keys = job.channel(Member), job.channel(Key)
    job.step(_STAGES[Layer.HEADINGS], _key_headings, headings, distinct, keys)
    job.discard(headings)
    return _group(job, Layer.HEADINGS, distinct, settings, keys)


def group_claims(job: Job, claims: Channel[Member], headings: Grouped, settings: Settings) -> Grouped:
    stage = _STAGES[Layer.CLAIMS]
    requests, distinct, keys = job.channel(Request), job.channel(Member), job.channel(Key)
    job.step(stage, _ask_for_creators, claims, requests)
    (creators,) = look_up(job, stage, requests, headings.members)
    nominees, twins = job.channel(Nominee), job.channel(Key)
    job.step(stage, _key_claims, claims, creators, distinct, keys, nominees)
    job.step(stage, _key_twins, nominees, settings, twins)
    job.discard(claims, creators, nominees)
    return _group(job, Layer.CLAIMS, distinct, settings, keys, twins)


def _group(
    job: Job, layer: Layer, members: Channel[Member], settings: Settings, *keys: Channel[Key]
) -> Grouped:
    stage, neighbours = _STAGES[layer], job.channel(Neighbour)
    vertices = components(job, stage, *keys)
    job.step(stage, _gather, members, vertices, neighbours)
    job.discard(members, vertices)
    grouped = Grouped(job.channel(Entry), job.channel(Entry))
    job.step(stage, _group_part, layer, neighbours, settings, grouped)
    job.discard(neighbours)
    return grouped


def _distinct(members: Iterable[Member]) -> list[Member]:
    """Records share members. As in a load, the first to arrive stands."""
    first: dict[int, Member] = {}
    for member in members:
        if member.id not in first or member.order < first[member.id].order:
            first[member.id] = member
    return list(first.values())


def _send(part: int, members: list[Member], distinct: Channel[Member], keys: Channel[Key]) -> None:
    distinct.write(part, ((member.id, replace(member, keys=b"")) for member in members))
    keys.write(
        part, ((key, Key(key, member.id)) for member in members for key in unpack_ids(member.keys) if key > 0)
    )


def _key_headings(
    part: int, headings: Channel[Member], distinct: Channel[Member], keys: Channel[Key]
) -> None:
    _send(part, _distinct(headings.read(part)), distinct, keys)


def _ask_for_creators(part: int, claims: Channel[Member], requests: Channel[Request]) -> None:
    ask(requests, part, (claim.creator for claim in claims.read(part)))


def _key_claims(
    part: int,
    claims: Channel[Member],
    creators: Channel[Entry],
    distinct: Channel[Member],
    keys: Channel[Key],
    nominees: Channel[Nominee],
) -> None:
    filed = {heading: decode_filed(body) for heading, body in bodies(creators, part).items()}
    keyed = [_with_creator(claim, filed.get(claim.creator)) for claim in _distinct(claims.read(part))]
    _send(part, keyed, distinct, keys)
    found = (Nominee(key, each.id, each.body) for each in keyed for key in unpack_ids(each.keys) if key < 0)
    nominees.write(part, ((each.key, each) for each in found))


def _key_twins(part: int, nominees: Channel[Nominee], settings: Settings, keys: Channel[Key]) -> None:
    """Each pair of twins gets a key of its own."""
    sharing, claims = defaultdict(list), {}
    for each in nominees.read(part):
        sharing[each.key].append(each.member)
        claims[each.member] = each.body
    blocks = [block for block in sharing.values() if len(block) > 1]
    found = twins_batch(settings.rules, blocks, {each: claims[each] for block in blocks for each in block})
    rows = (Key(digest("twins", str(pair)), member) for pairs in found for pair in pairs for member in pair)
    keys.write(part, ((row.key, row) for row in rows))


def _with_creator(claim: Member, creator: Filed | None) -> Member:
    if not creator:
        return claim
    keys = pack_ids(claim_keys(decode_claim(claim.body), creator.alias)) if creator.alias else claim.keys
    return replace(claim, keys=keys, known=creator.known)


def _gather(part: int, members: Channel[Member], vertices: Channel[Vertex], out: Channel[Neighbour]) -> None:
    found = labels(vertices, part)
    neighbours = (Neighbour(found.get(member.id, member.id), member) for member in members.read(part))
    out.write(part, ((each.neighbourhood, each) for each in neighbours))


def _group_part(
    part: int, layer: Layer, neighbours: Channel[Neighbour], settings: Settings, out: Grouped
) -> None:
    found, creators = defaultdict(list), {}
    for each in sorted(neighbours.read(part), key=lambda each: each.member.order):
        found[each.neighbourhood].append(each.member.body)
        if each.member.known:
            creators[each.member.creator] = each.member.known
    grouped = group_batch(settings.rules, layer, Neighbourhoods(list(found.values()), creators))
    out.plans.write(part, ((root, Entry(root, plan)) for root, _, plan in grouped.plans))
    entries = _filed(grouped) if layer is Layer.HEADINGS else _placed(grouped)
    out.members.write(part, ((entry.id, entry) for entry in entries))


def _filed(grouped: GroupedBatch) -> Iterator[Entry]:
    return (Entry(heading, encode(Filed(alias or "", body))) for heading, alias, body in grouped.known)


def _placed(grouped: GroupedBatch) -> Iterator[Entry]:
    return (Entry(member, encode(levels)) for member, *levels in grouped.placements)
