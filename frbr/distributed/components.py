"""Connected components by label propagation, with no process seeing more than its part of the keys."""

from __future__ import annotations

from collections import defaultdict

from frbr.distributed.shuffle import Channel, Job, Row


class Key(Row, frozen=True):
    """Dealt by `key`."""

    key: int
    member: int


class Vertex(Row, frozen=True):
    """Dealt by `member`. In the end `label` is the least member of its component."""

    member: int
    label: int
    listeners: list[int]


class Offer(Row, frozen=True):
    """Dealt by `member`. A `listener` wants to hear whenever that member's label falls."""

    member: int
    label: int
    listener: int | None = None


def components(job: Job, stage: str, *keys: Channel[Key]) -> Channel[Vertex]:
    """Labels the members that share a key with another. The rest are left out: each is its own component."""
    vertices, offers = job.channel(Vertex, writers=0), job.channel(Offer)
    pending = sum(job.step(stage, _introduce, keys, offers))
    job.discard(*keys)
    while pending:
        before = vertices, offers
        vertices, offers = job.channel(Vertex), job.channel(Offer)
        pending = sum(job.step(stage, _propagate, *before, vertices, offers))
        job.discard(*before)
    job.discard(offers)
    return vertices


def labels(vertices: Channel[Vertex], part: int) -> dict[int, int]:
    return {vertex.member: vertex.label for vertex in vertices.read(part)}


def _introduce(part: int, keys: tuple[Channel[Key], ...], offers: Channel[Offer]) -> int:
    """Links each key's members to the least of them. A key that only one member has ends here."""
    sharing = defaultdict(set)
    for row in (row for channel in keys for row in channel.read(part)):
        sharing[row.key].add(row.member)
    links = set()
    for members in sharing.values():
        least, *others = sorted(members)
        links.update([(least, other) for other in others])
    made = [Offer(one, other, other) for link in links for one, other in (link, link[::-1])]
    return offers.write(part, ((offer.member, offer) for offer in made))


def _propagate(
    part: int, old: Channel[Vertex], received: Channel[Offer], new: Channel[Vertex], sent: Channel[Offer]
) -> int:
    vertices = {vertex.member: vertex for vertex in old.read(part)}
    offers = defaultdict(list)
    for offer in received.read(part):
        offers[offer.member].append(offer)
    replies: list[Offer] = []
    for member, heard in offers.items():
        vertices[member], said = _hear(vertices.get(member) or Vertex(member, member, []), heard)
        replies += said
    new.write(part, vertices.items())
    return sent.write(part, ((offer.member, offer) for offer in replies))


def _hear(vertex: Vertex, offers: list[Offer]) -> tuple[Vertex, list[Offer]]:
    member, label = vertex.member, min(vertex.label, *(offer.label for offer in offers))
    listeners = sorted({*vertex.listeners, *(o.listener for o in offers if o.listener is not None)})
    if label == vertex.label:
        replies = [Offer(o.listener, label) for o in offers if o.listener is not None and o.label > label]
    else:
        # Telling the old label and listening to the new are short cuts. With them a long chain, such as a
        # serial's changes of title, takes rounds in proportion to the logarithm of its length.
        replies = [Offer(each, label) for each in {*listeners, vertex.label} - {member, label}]
        replies.append(Offer(label, label, member))
    return Vertex(member, label, listeners), replies
