"""The pure stages of a load, each on one batch. All goes in and out encoded, as the ledger stores it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from msgspec import msgpack

from frbr.dates import TypedDate
from frbr.describe.description import Described, Description, Doubt, Received, describe_or_outline
from frbr.describe.headings import Heading
from frbr.describe.levels import Level
from frbr.describe.rules import Rules
from frbr.graph.heading_trees import first_identifier, heading_tree, known
from frbr.graph.tree import Tree
from frbr.graph.triples import triples
from frbr.graph.work_trees import Surroundings, records_needed, work_tree
from frbr.graph.works.amendments import Amendment
from frbr.grouping.agents import Agent, HeadingGroup, group_headings
from frbr.grouping.doubts import weigh_doubts
from frbr.grouping.neighbourhoods import claim_keys, heading_keys
from frbr.grouping.plan import Placement, first_placements
from frbr.grouping.publications.matching import twins
from frbr.grouping.reasons import Ruling
from frbr.grouping.works import group_works
from frbr.index.documents import documents
from frbr.marc.record import Record
from frbr.store.rows import (
    DescriptionRow,
    Layer,
    MemberRow,
    content_digest,
    decode_claim,
    decode_description,
    decode_heading,
    decode_heading_group,
    decode_known,
    decode_plan,
    decode_tree,
    encode,
    pack_ids,
)

T = TypeVar("T")
# Taking each step for this many values before the next keeps code and values in the processor's caches.
_FEW, _FEW_TREES = 32, 8


@dataclass(frozen=True)
class DescribedBatch:
    descriptions: list[DescriptionRow] = field(default_factory=list)
    members: dict[int, MemberRow] = field(default_factory=dict)
    doubts: list[tuple[int, Doubt, str]] = field(default_factory=list)

    def __reduce__(self) -> tuple[object, ...]:
        """Named tuples pickle slowly."""
        return _decode_described, (encode(self),)


def _decode_described(body: bytes) -> DescribedBatch:
    return msgpack.decode(body, type=DescribedBatch)


def describe_batch(rules: Rules, records: Sequence[tuple[int, int, str, str]]) -> DescribedBatch:
    """Each record is its id, digest, source and packed text."""
    batch = DescribedBatch()
    for few in _few_at_a_time(records):
        received = [Received(Record.unpack(packed), record, source) for record, _, source, packed in few]
        found = describe_or_outline(received, rules)
        _add_members(batch.members, found)
        for (record, digest, _, _), described in zip(few, found, strict=True):
            cites = [heading.id for heading in described.headings]
            cites += [claim.member for claim in described.claims]
            batch.descriptions.append(
                DescriptionRow(record, digest, pack_ids(cites), encode(described.description))
            )
            for doubt, detail in described.doubts:
                batch.doubts.append((record, doubt, detail))
    return batch


def _few_at_a_time(values: Sequence[T]) -> Iterator[Sequence[T]]:
    return (values[start : start + _FEW] for start in range(0, len(values), _FEW))


def _heading_row(heading: Heading) -> MemberRow:
    keys, label = pack_ids(heading_keys(heading)), f"{heading.kind.segment}:{heading.label}"
    return MemberRow(heading.id, 0, 0, 0, label, keys, 0, encode(heading))


def _add_members(members: dict[int, MemberRow], found: list[Described]) -> None:
    for described in found:
        for heading in described.headings:
            if heading.id not in members:
                members[heading.id] = _heading_row(heading)
    for described in found:
        for claim in described.claims:
            if claim.member not in members:
                is_own = claim.member == described.description.record
                label = "" if is_own else f"{claim.role}:{claim.creator_label} {claim.title.text}"
                keys, body = pack_ids(claim_keys(claim)), encode(claim)
                digest = content_digest(body) if claim.record else 0
                members[claim.member] = MemberRow(
                    claim.member, 1, claim.record, claim.creator_heading, label, keys, digest, body
                )


def twins_batch(
    rules: Rules, blocks: list[list[int]], bodies: dict[int, bytes]
) -> list[list[tuple[int, int]]]:
    """The twins under each publication key. Claims are named as in `bodies`."""
    claims = {name: decode_claim(body) for name, body in bodies.items()}
    names = {claim.member: name for name, claim in claims.items()}
    return [
        [(names[one], names[other]) for one, other in twins([claims[each] for each in block], rules)]
        for block in blocks
    ]


@dataclass(frozen=True)
class Neighbourhoods:
    members: list[list[bytes]]
    creators: dict[int, bytes]  # what is known of the claims' creator headings
    rulings: tuple[Ruling, ...] = ()


@dataclass(frozen=True)
class GroupedBatch:
    """With the identifiers that the entities get if they have none yet."""

    plans: list[tuple[int, int, bytes]] = field(default_factory=list)  # root, doubt, plan
    placements: list[tuple[int, int, int, int, int]] = field(default_factory=list)  # member, then each level
    known: list[tuple[int, str | None, bytes]] = field(default_factory=list)  # see `known_rows`


def known_rows(group: HeadingGroup, root: int) -> list[tuple[int, str | None, bytes]]:
    """Each form, its agent's block where that is not its own, and what is known of its agent or term."""
    found = known(group, root)
    body = encode(found)
    return [
        (form.id, None if found.block in ("", form.name.block) else found.block, body) for form in group.forms
    ]


def group_batch(rules: Rules, layer: Layer, batch: Neighbourhoods) -> GroupedBatch:
    return _group_headings(batch) if layer is Layer.HEADINGS else _group_claims(rules, batch)


def _group_headings(batch: Neighbourhoods) -> GroupedBatch:
    grouped = GroupedBatch()
    for bodies in batch.members:
        for group in group_headings([*map(decode_heading, bodies)], batch.rulings):
            root = first_identifier(group)
            grouped.plans.append((root, 0, encode(group)))
            grouped.known.extend(known_rows(group, root))
            grouped.placements.extend([(form.id, root, 0, 0, 0) for form in group.forms])
    return grouped


def _group_claims(rules: Rules, batch: Neighbourhoods) -> GroupedBatch:
    grouped = GroupedBatch()
    agents = {
        heading: Agent((k := decode_known(body)).id, k.block, k.ruled_apart)
        for heading, body in batch.creators.items()
    }
    for few in _few_at_a_time(batch.members):
        claims = [[*map(decode_claim, bodies)] for bodies in few]
        decided = [weigh_doubts(group_works(each, agents, batch.rulings, rules), each) for each in claims]
        for plan in [plan for each in decided for plan in each]:
            placed = [(m, p.work, p.expression, p.title, p.manifestation) for m, p in first_placements(plan)]
            doubt = plan.stakes[0].priority if plan.stakes else 0
            grouped.plans.append((placed[0][1], doubt, encode(plan)))
            grouped.placements.extend(placed)
    return grouped


def needs(layer: int, plan: bytes) -> tuple[list[int], list[int]]:
    """The records whose descriptions a tree is made from, and the members that its plan names besides."""
    if layer == Layer.HEADINGS:
        return [], [see.heading for form in decode_heading_group(plan).forms for see in form.see_also]
    work = decode_plan(plan)
    return records_needed(work), [work.naming.creator_heading]


@dataclass(frozen=True)
class Rendering:
    """Plans, with all that their trees need."""

    base: str
    plans: list[tuple[int, int, bytes | None]]  # root, layer, plan; None for an entity that is no more
    descriptions: dict[int, bytes]
    holdings: dict[int, list[bytes]]
    headings: dict[int, bytes]
    placements: dict[int, tuple[int, int, int, int]]
    decided: dict[int, list[TypedDate]] = field(default_factory=dict)
    previous: dict[int, bytes] = field(default_factory=dict)  # the trees that the snapshot has now
    amendments: dict[int, Amendment] = field(default_factory=dict)  # by work


@dataclass(frozen=True)
class RenderedBatch:
    """Only what differs from the previous trees."""

    trees: list[tuple[int, str, bytes]]  # root, kind, tree
    items: list[tuple[int, int]]  # item, root
    withdrawn: list[int]  # the roots whose previous trees no longer stand
    added: bytes  # N-Triples
    removed: bytes
    documents: bytes  # JSON lines
    tally: Counter[str]


class _Descriptions(dict[int, Description]):
    """Decoded when they are first needed, so that they are still in the processor's caches."""

    def __init__(self, bodies: dict[int, bytes]) -> None:
        self._bodies = bodies

    def __missing__(self, record: int) -> Description:
        found = self[record] = decode_description(self._bodies[record])
        return found


def trees_of(rules: Rules, batch: Rendering) -> Iterable[tuple[int, Tree | None]]:
    descriptions = _Descriptions(batch.descriptions)
    around = Surroundings(
        descriptions,
        {record: [decode_description(body) for body in bodies] for record, bodies in batch.holdings.items()},
        {heading: decode_known(body) for heading, body in batch.headings.items()},
        {member: Placement(*levels) for member, levels in batch.placements.items()},
        batch.decided,
    )
    for root, layer, plan in batch.plans:
        if plan is None:
            yield root, None
        elif layer == Layer.HEADINGS:
            yield root, heading_tree(decode_heading_group(plan), root, around.headings)
        else:
            work, amendment = decode_plan(plan), batch.amendments.get(root)
            tree = work_tree(amendment.retitled(work) if amendment else work, root, around, rules)
            yield root, amendment.applied(tree) if amendment else tree
            if len(descriptions) > _FEW_TREES:
                descriptions.clear()


def render_batch(rules: Rules, batch: Rendering) -> RenderedBatch:
    rows, items, withdrawn, added, removed, found = [], [], [], [], [], []
    tally: Counter[str] = Counter()
    trees = iter(trees_of(rules, batch))
    while few := [*islice(trees, _FEW_TREES)]:
        encoded = [(root, tree, encode(tree) if tree else None) for root, tree in few]
        changed = [(root, tree, body) for root, tree, body in encoded if body != batch.previous.get(root)]
        found += [documents(tree, rules) for _, tree, _ in changed if tree]
        for root, tree, body in changed:
            lines = triples(tree, batch.base) if tree else []
            if tree and body:
                rows.append((root, tree.root.kind, body))
                items += [(item, root) for item in _count(tree, len(lines), tally, 1)]
            if previous := batch.previous.get(root):
                old = decode_tree(previous)
                old_lines, new_lines = triples(old, batch.base), set(lines)
                _count(old, len(old_lines), tally, -1)
                withdrawn.append(root)
                removed.append(_text([line for line in old_lines if line not in new_lines]))
                lines = list(new_lines.difference(old_lines))
            added.append(_text(lines))
    return RenderedBatch(rows, items, withdrawn, b"".join(added), b"".join(removed), b"".join(found), tally)


def _text(lines: list[str]) -> bytes:
    return "\n".join([*lines, ""]).encode() if lines else b""


def _count(tree: Tree, triple_count: int, tally: Counter[str], sign: int) -> list[int]:
    """Adds the tree to the catalog's totals, or takes it out. Returns its items."""
    tally["triples"] += sign * triple_count
    if not tree.held:
        tally["not held"] += sign
        return []
    items = []
    for node in tree.root.walk():
        tally[node.kind] += 0 if node.host else sign
        if node.kind == Level.ITEM:
            items.append(node.id)
    return items
