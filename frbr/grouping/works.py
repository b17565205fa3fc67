"""Deciding one neighbourhood: each rule proposes joins, and the gate admits or refuses them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from frbr.describe.claims import Claim, Role
from frbr.describe.rules import Rules
from frbr.grouping.agents import Agent
from frbr.grouping.chapters import join_set_aside, set_aside
from frbr.grouping.evidence.authorities import join_authorities
from frbr.grouping.evidence.citations import join_references
from frbr.grouping.evidence.credence import borne_out
from frbr.grouping.evidence.identifiers import join_identifiers
from frbr.grouping.evidence.learned_titles import join_learned_titles
from frbr.grouping.evidence.linked import join_duplicates, join_linked, resolve_links
from frbr.grouping.evidence.same_title import Context, join_anonymous_classics, join_same_titles, shelve
from frbr.grouping.evidence.spellings import join_spellings
from frbr.grouping.expressions import group_expressions, version_of
from frbr.grouping.links import Directory, Resolved
from frbr.grouping.naming.qualifiers import qualify
from frbr.grouping.naming.titles import name_work
from frbr.grouping.naming.versions import name_version
from frbr.grouping.obeying import obeying
from frbr.grouping.partition import Partition
from frbr.grouping.plan import ExpressionPlan, WorkPlan
from frbr.grouping.publications.matching import same_publications
from frbr.grouping.reasons import Join, Ruling, Scope
from frbr.grouping.standing import WorkGate
from frbr.grouping.title_levels import serial_titles, title_manifestations

_MOST_NEAR_MISSES = 20


def group_works(
    claims: Sequence[Claim], agents: Mapping[int, Agent], rulings: Sequence[Ruling], rules: Rules
) -> list[WorkPlan]:
    """`agents` maps the claims' creator headings to their agents."""
    if len(claims) == 1 and claims[0].role is not Role.ANALYTIC:
        return [_alone(claims[0], agents, rules)]
    by_id = borne_out(sorted(claims, key=lambda claim: claim.member), rules.words)
    links: list[Resolved] = []
    matches = same_publications([claim for claim in by_id.values() if claim.role is Role.MAIN], rules)

    def attempt(first: Sequence[Ruling], then: Sequence[Ruling]) -> WorkGate:
        context = Context(partition := WorkGate(by_id, agents, rules.words), agents, rules.words)

        def apply_rules(left_out: frozenset[int]) -> None:
            present = [claim for claim in by_id.values() if claim.member not in left_out]
            matched = [join for join in matches.works if left_out.isdisjoint((join.one, join.other))]
            aside = set_aside(present)
            links[:] = _apply_rules(
                [claim for claim in present if claim.member not in aside], matched, context
            )
            join_set_aside(aside, partition)

        partition.decide(first, apply_rules, then)
        return partition

    # Records that are to be one expression must be one work.
    binding = [r for r in rulings if r.scope is Scope.WORK or (r.scope is Scope.EXPRESSION and r.merge)]
    partition = obeying(binding, by_id, attempt) if binding else attempt((), ())
    if binding:  # the chapters of works that have been merged
        join_set_aside(set_aside(list(by_id.values())), partition)
    partition.settle()
    joins, misses, links_of = defaultdict(list), defaultdict(list), defaultdict(list)
    for join in partition.joins:
        joins[partition.root(join.one)].append(join)
    for miss in dict.fromkeys(partition.near_misses):
        if partition.root(miss.one) != partition.root(miss.other):
            misses[partition.root(miss.other)].append(miss)
    for link in links:
        links_of[partition.root(link.source.member)].append(link)
    copies = defaultdict(list)
    for join in matches.manifestations:
        if partition.root(join.one) == partition.root(join.other):
            copies[partition.root(join.one)].append(join)
    groups = [[by_id[member] for member in members] for members in partition.groups()]
    plans = []
    for group in groups:
        root = partition.root(group[0].member)
        nearest = sorted(misses[root], key=lambda miss: -miss.doubt)[:_MOST_NEAR_MISSES]
        plans.append(
            _plan(group, links_of[root], copies[root], rulings, tuple(joins[root]), tuple(nearest), rules)
        )
    namings = qualify(
        [(plan.naming, group) for plan, group in zip(plans, groups, strict=True)], agents, rules
    )
    return [replace(plan, naming=naming) for plan, naming in zip(plans, namings, strict=True)]


def _alone(claim: Claim, agents: Mapping[int, Agent], rules: Rules) -> WorkPlan:
    """Most claims share no key with another, and then there is nothing to weigh."""
    plan = _plan([claim], [Resolved(claim, link, None) for link in claim.links], [], (), (), (), rules)
    return replace(plan, naming=qualify([(plan.naming, [claim])], agents, rules)[0])


def _apply_rules(claims: list[Claim], matched: list[Join], context: Context) -> list[Resolved]:
    if len(claims) == 1:
        return [Resolved(claims[0], link, None) for link in claims[0].links]
    known = [claim for claim in claims if claim.role is not Role.REFERENCE]
    held = [claim for claim in known if claim.role is not Role.AUTHORITY]
    records = [claim for claim in held if claim.role is Role.MAIN]
    directory = Directory(records, context.words)
    links = resolve_links(records, directory, context.partition)
    # Titles come first, so that the gate knows what each group is when one record's word is weighed.
    shelves = shelve(held, context)
    join_same_titles(shelves, context)
    join_duplicates(directory, context.partition)
    for join in matched:
        context.partition.join(join.one, join.other, join.rule, join.because, join.doubt)
    join_authorities([claim for claim in known if claim.role is Role.AUTHORITY], shelves, context)
    join_identifiers(known, context)
    links = join_linked(links, context.partition, context.words)
    if len({shelf[1:] for shelf in shelves}) > 1:
        join_spellings(shelves, context)
        join_learned_titles(held, shelves, context)
    join_anonymous_classics(held, shelves, context)
    context.partition.reconsider()
    if len(known) < len(claims):
        join_references([claim for claim in claims if claim.role is Role.REFERENCE], known, context)
    return links


def _plan(
    claims: list[Claim],
    links: list[Resolved],
    copies: list[Join],
    rulings: Sequence[Ruling],
    joins: tuple[Join, ...],
    near_misses: tuple[Join, ...],
    rules: Rules,
) -> WorkPlan:
    held = {claim.member: claim for claim in claims if claim.version}
    records = [claim for claim in held.values() if claim.role is Role.MAIN]
    serial = any(claim.kind and claim.kind.serial for claim in records)
    links_of = defaultdict(list)
    for link in links:
        links_of[link.source.member].append(link)
    publications = Partition(held)
    for join in copies:
        publications.join(join.one, join.other, join.rule, join.because)
    versions = Partition(held)
    if len(held) > 1:
        within = [link for link in links if link.target and link.target.member in held]
        versions = group_expressions(list(held.values()), publications.joins, within, rulings)
    copies = [join for join in copies if versions.root(join.one) == versions.root(join.other)]
    expressions = []
    for members in versions.groups():
        own = [held[member] for member in members]
        manifestations = defaultdict(list)
        for claim in own:
            if claim.role is Role.MAIN:
                manifestations[publications.root(claim.member)].append(claim)
        own_links = [link for member in members for link in links_of[member]]
        expressions.append(_expression(own, list(manifestations.values()), own_links, serial, rules))
    latest = _latest_title(expressions, held, rules.language) if serial else 0
    return WorkPlan(
        name_work(claims, latest, rules),
        serial,
        tuple(expressions),
        tuple(claim.member for claim in claims if claim.role is Role.AUTHORITY),
        tuple(claim.member for claim in claims if claim.role is Role.REFERENCE),
        joins,
        (*copies, *(j for j in versions.joins if publications.root(j.one) != publications.root(j.other))),
        near_misses + tuple(versions.near_misses[:_MOST_NEAR_MISSES]),
    )


def _latest_title(expressions: list[ExpressionPlan], held: dict[int, Claim], language: str) -> int:
    """A record of the last title in the catalog's language (Yee 1.1.5)."""
    last = [
        held[record]
        for each in expressions
        for title in each.titles[-1:]
        for m in title.manifestations
        for record in m
    ]
    return max(
        last, key=lambda c: (language in version_of(c).languages[:1], c.years[1] == 9999, c.years, -c.member)
    ).member


def _expression(
    claims: list[Claim], manifestations: list[list[Claim]], links: list[Resolved], serial: bool, rules: Rules
) -> ExpressionPlan:
    fullest = max(
        claims,
        key=lambda c: (
            c.role is Role.MAIN,
            bool(version_of(c).languages),
            bool(version_of(c).edition),
            len(version_of(c).contributors),
        ),
    )
    version = version_of(fullest)
    modifications = tuple(sorted({each for claim in claims for each in version_of(claim).modifications}))
    named = name_version(claims, fullest, modifications, rules)
    return ExpressionPlan(
        version.content,
        version.languages,
        serial_titles(manifestations, links, rules.words) if serial else title_manifestations(manifestations),
        tuple((claim.member, claim.record) for claim in claims if claim.role is Role.ANALYTIC),
        modifications,
        named.distinctions,
        named.appended,
        named.leader_heading,
    )
