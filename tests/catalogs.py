"""Helpers for tests that group records, in memory or in a catalog on disk."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from frbr.catalog.api import view_of
from frbr.describe.description import describe
from frbr.describe.rules import Rules
from frbr.graph.heading_trees import first_identifier, known
from frbr.graph.triples import triples
from frbr.grouping.agents import Agent, group_headings
from frbr.grouping.neighbourhoods import claim_keys, heading_keys, neighbourhoods
from frbr.grouping.plan import first_placements
from frbr.grouping.publications.matching import twins
from frbr.grouping.works import group_works
from frbr.ids import digest
from frbr.marc.write import as_mrk
from tests.support import record


@cache
def rules():
    return Rules()


def described(*lines, **fixed):
    return describe(record(*lines, **fixed), 1, "local", rules())


def main_claim(*lines, **fixed):
    return next(claim for claim in described(*lines, **fixed).claims if claim.member == 1)


def stated(term, *lines, **fixed):
    """The texts that a record states with this term."""
    slots = described(*lines, **fixed).description.statements
    return [each.text for slot in slots for each in slot if each.term == term]


def _neighbourhoods(items, keys):
    sharing = defaultdict(list)
    for member, item in items.items():
        for key in keys(item):
            sharing[key].append(member)
    shared = [members for key, members in sharing.items() if key >= 0]
    for members in (members for key, members in sharing.items() if key < 0):
        shared += twins([items[member] for member in members], rules())
    return [[items[member] for member in each] for each in neighbourhoods(shared, items)]


@dataclass
class Grouped:
    records: list  # the placement of each record, in the order given
    plans: dict
    agents: list

    def partition(self, level="work"):
        """Such as "ab|c", for records lettered in the order given."""
        groups = defaultdict(str)
        for letter, placement in zip("abcdefghijklmnopqrstuvwxyz", self.records, strict=False):
            if placement and placement.manifestation:
                groups[getattr(placement, level)] += letter
        return "|".join(sorted(groups.values()))

    def plan(self, position):
        return self.plans[self.records[position].work]


def group(*records, whole=False):
    """With `whole`, all is decided at once rather than by neighbourhood."""
    headings, claims = {}, {}
    ids = [digest(each.pack(), str(position)) for position, each in enumerate(records)]
    for record_id, each in zip(ids, records, strict=True):
        found = describe(each, record_id, "local", rules())
        headings.update((heading.id, heading) for heading in found.headings)
        claims.update((claim.member, claim) for claim in found.claims)
    groups = [each for near in _neighbourhoods(headings, heading_keys) for each in group_headings(near)]
    agents = {
        form.id: Agent(first_identifier(each), known(each, 0).block) for each in groups for form in each.forms
    }

    def keys(claim):
        return (
            {0}
            if whole
            else claim_keys(claim, agents[claim.creator_heading].block if claim.creator_heading else "")
        )

    placements, plans = {}, {}
    for near in _neighbourhoods(claims, keys):
        for plan in group_works(near, agents, (), rules()):
            for member, placement in first_placements(plan):
                placements[member], plans[placement.work] = placement, plan
    people = [
        sorted({form.label for form in each.forms})
        for each in groups
        if each.forms[0].kind.segment == "agent"
    ]
    return Grouped([placements.get(each) for each in ids], plans, sorted(people))


def book(name, title, *lines, **fixed):
    """`name` is the subfields of a 100, or "" for none; `title` those of the 245 after $a."""
    return record(*([f"100 1# $a{name}"] if name else []), f"245 10 $a{title}", *lines, **fixed)


def write(path, *records):
    path.write_text("\n".join(map(as_mrk, records)), encoding="utf-8")
    return path


def works(catalog):
    """Each record's work IRI, by 001."""
    return {row.record_id: row.work for row in catalog.clusters()}


def tree_of(catalog, number):
    with view_of(catalog) as view:
        return view.tree(int(works(catalog)[number][-16:], 16))


def texts(node, term):
    return [each.text for each in node.statements if each.term == term]


def stored_triples(catalog):
    """What the snapshot's store holds, which must be what the trees say."""
    import pyoxigraph as ox

    with view_of(catalog) as view:
        stored = {str(quad.triple) for quad in view.snapshot.store}
        lines = [line for tree in view.trees() for line in triples(tree, view.base)]
        assert len(lines) == len(set(lines)) == view.stats().triples
        assert stored == {str(quad.triple) for quad in ox.parse("\n".join(lines), ox.RdfFormat.N_TRIPLES)}
    return stored
