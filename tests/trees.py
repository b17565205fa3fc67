"""Works' trees made in memory, for tests of what stands where."""

from frbr.describe.description import describe
from frbr.graph.heading_trees import first_identifier, known
from frbr.graph.work_trees import Surroundings, work_tree
from frbr.grouping.agents import Agent, group_headings
from frbr.grouping.plan import first_placements
from frbr.grouping.works import group_works
from tests.catalogs import rules


def trees(*records):
    """Those of the records' own works in their order, and then the others."""
    found = [describe(each, number, "local", rules()) for number, each in enumerate(records, 1)]
    by_kind = {}
    for heading in (heading for each in found for heading in each.headings):
        by_kind.setdefault(heading.kind, {})[heading.id] = heading
    groups = [group for each in by_kind.values() for group in group_headings([*each.values()])]
    headings = {form.id: known(each, first_identifier(each)) for each in groups for form in each.forms}
    agents = {form: Agent(each.id, each.block) for form, each in headings.items()}
    claims = {claim.member: claim for each in found for claim in each.claims}
    plans = group_works([*claims.values()], agents, (), rules())
    members = [dict(first_placements(plan)) for plan in plans]
    placements = {member: placement for each in members for member, placement in each.items()}
    descriptions = {each.description.record: each.description for each in found}
    around = Surroundings(descriptions, {}, headings, placements, {})
    ordered = sorted(zip(members, plans, strict=True), key=lambda pair: min(pair[0]))
    return [work_tree(plan, placements[min(own)].work, around, rules()) for own, plan in ordered]


def levels(tree, text):
    """The kinds of the nodes on which a value with this text stands."""
    return [node.kind for node in tree.root.walk() if any(each.text == text for each in node.statements)]
