"""Fetching what each part's trees need, and writing the part's shard and its rows of the clusters table."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import astuple, dataclass
from hashlib import sha256
from pathlib import Path

from frbr.distributed.describing import Stated, decode_holdings, decode_stated
from frbr.distributed.grouping import Grouped, decode_filed, decode_levels
from frbr.distributed.output import Shard, shard_name
from frbr.distributed.shuffle import (
    Channel,
    Entry,
    Job,
    Request,
    ask,
    bodies,
    look_up,
    make_durable,
    whole_file,
)
from frbr.graph.triples import triples
from frbr.grouping.plan import Placement
from frbr.loading.batches import Rendering, needs, trees_of
from frbr.store.rows import Layer, decode_plan, unpack_ids
from frbr.store.settings import Settings
from frbr.store.view import Cluster, cluster

_FETCHING, _WRITING = "Gathering each work's records", "Writing the graph"
_BATCH_PLANS = 500
Plan = tuple[int, Layer, bytes]


@dataclass(frozen=True)
class _Plans:
    of_headings: Channel[Entry]
    of_works: Channel[Entry]

    def read(self, part: int) -> list[Plan]:
        layers = {Layer.HEADINGS: self.of_headings, Layer.CLAIMS: self.of_works}
        return sorted((each.id, layer, each.body) for layer in layers for each in layers[layer].read(part))


@dataclass(frozen=True)
class _Answers:
    records: Channel[Entry]
    holdings: Channel[Entry]
    headings: Channel[Entry]
    placements: Channel[Entry]


class _Fetched:
    """The answers to one part's requests."""

    def __init__(self, part: int, answers: _Answers) -> None:
        self.records = _stated(answers.records, part)
        self.holdings = bodies(answers.holdings, part)
        self.headings = bodies(answers.headings, part)
        self.levels = {
            member: decode_levels(body) for member, body in bodies(answers.placements, part).items()
        }

    def surround(self, plans: list[Plan], base: str) -> Rendering:
        own, members = _needed(plans, self.records)
        return Rendering(
            base=base,
            plans=list(plans),
            descriptions={record: self.records[record].body for record in own},
            holdings={each: decode_holdings(self.holdings[each]) for each in own if each in self.holdings},
            headings={
                each: decode_filed(self.headings[each]).known for each in members if each in self.headings
            },
            placements={each: self.levels[each] for each in members if each in self.levels},
        )

    def clusters(self, plans: list[Plan], base: str, source: str) -> Iterator[Cluster]:
        for plan in (decode_plan(body) for _, layer, body in plans if layer is Layer.CLAIMS):
            for record in (record for expression in plan.expressions for record in expression.records):
                placement = Placement(*self.levels[record])
                yield cluster(base, self.records[record].number, source, placement, serial=plan.serial)


def render(
    job: Job,
    records: Channel[Entry],
    holdings: Channel[Entry],
    grouped: tuple[Grouped, Grouped],
    settings: Settings,
    source: str,
    folder: Path,
) -> tuple[list[Shard], Channel[Cluster]]:
    """`grouped` is the headings, then the claims. The shards are written to `folder`."""
    headings, claims = grouped
    plans = _Plans(headings.plans, claims.plans)
    for_records, for_members, clusters = job.channel(Request), job.channel(Request), job.channel(Cluster)
    job.step(_FETCHING, _ask_for_records, plans, for_records)
    stated, shelved = look_up(job, _FETCHING, for_records, records, holdings)
    job.discard(records, holdings)
    job.step(_FETCHING, _ask_for_members, plans, stated, for_members)
    answers = _Answers(
        stated, shelved, *look_up(job, _FETCHING, for_members, headings.members, claims.members)
    )
    return job.step(_WRITING, _write, plans, answers, settings, source, folder, clusters), clusters


def _stated(records: Channel[Entry], part: int) -> dict[int, Stated]:
    return {entry.id: decode_stated(entry.body) for entry in records.read(part)}


def _needed(plans: list[Plan], records: dict[int, Stated]) -> tuple[set[int], set[int]]:
    """The records that the trees are made from, and the members that they or the plans name."""
    own: set[int] = set()
    members: set[int] = set()
    for _, layer, body in plans:
        its_records, named = needs(layer, body)
        own.update(its_records)
        members.update(named)
    return own, members.union(*(unpack_ids(records[record].cites) for record in own))


def _ask_for_records(part: int, plans: _Plans, requests: Channel[Request]) -> None:
    works = plans.of_works.read(part)
    ask(requests, part, (record for plan in works for record in needs(Layer.CLAIMS, plan.body)[0]))


def _ask_for_members(part: int, plans: _Plans, records: Channel[Entry], requests: Channel[Request]) -> None:
    ask(requests, part, _needed(plans.read(part), _stated(records, part))[1])


def _write(
    part: int,
    plans: _Plans,
    answers: _Answers,
    settings: Settings,
    source: str,
    folder: Path,
    clusters: Channel[Cluster],
) -> Shard:
    own, fetched, base = plans.read(part), _Fetched(part, answers), settings.base_uri
    rules, checksum, count = settings.rules, sha256(), 0
    with whole_file(folder / shard_name(part)) as file:
        for start in range(0, len(own), _BATCH_PLANS):
            trees = trees_of(rules, fetched.surround(own[start : start + _BATCH_PLANS], base))
            # Sorted, so that a task that is run again writes the same bytes.
            lines = [line for _, tree in trees if tree for line in sorted(set(triples(tree, base)))]
            text = "\n".join([*lines, ""]).encode()
            file.write(text)
            checksum.update(text)
            count += len(lines)
        make_durable(file)
    clusters.write(part, ((part, row) for row in sorted(fetched.clusters(own, base, source), key=astuple)))
    return Shard(shard_name(part), count, checksum.hexdigest())
