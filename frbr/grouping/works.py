"""Deciding one neighbourhood: each rule proposes joins, and the gate admits or refuses them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from operator import attrgetter

from msgspec.structs import replace

from frbr.describe.claims import Claim, Modification, Role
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
from frbr.grouping.plan import ExpressionPlan, Naming, WorkPlan
from frbr.grouping.publications.matching import same_publications
from frbr.grouping.reasons import Join, Ruling, Scope
from frbr.grouping.standing import WorkGate
from frbr.grouping.title_levels import serial_titles, title_manifestations

_MOST_NEAR_MISSES = 20
# Looking up a member of an enum is slow before Python 3.12.
_MAIN, _ANALYTIC, _AUTHORITY, _REFERENCE = Role.MAIN, Role.ANALYTIC, Role.AUTHORITY, Role.REFERENCE
_MEMBER, _DOUBT = attrgetter("member"), attrgetter("doubt")


def group_works(
    claims: Sequence[Claim], agents: Mapping[int, Agent], rulings: Sequence[Ruling], rules: Rules
) -> list[WorkPlan]:
    """`agents` maps the claims' creator headings to their agents."""
    if len(claims) == 1:
        return [_alone(claims[0], agents, rules)]
    by_id = borne_out(sorted(claims, key=_MEMBER), rules.words)
    links: list[Resolved] = []
    matches = same_publications([claim for claim in by_id.values() if claim.role is _MAIN], rules)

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
    plans, works = [], []
    for members in partition.groups():
        group, root = [*map(by_id.__getitem__, members)], partition.root(members[0])
        nearest = sorted(misses[root], key=_DOUBT, reverse=True)[:_MOST_NEAR_MISSES] if root in misses else ()
        plan = _plan(group, links_of[root], copies[root], rulings, tuple(joins[root]), tuple(nearest), rules)
        plans.append(plan)
        works.append((plan.naming, group))
    return [*map(_named, plans, qualify(works, agents, rules))]


def _alone(claim: Claim, agents: Mapping[int, Agent], rules: Rules) -> WorkPlan:
    """Most claims share no key with another, and then there is nothing to weigh."""
    plan = _plan([claim], _unresolved(claim), [], (), (), (), rules)
    return _named(plan, qualify([(plan.naming, [claim])], agents, rules)[0])


def _unresolved(claim: Claim) -> list[Resolved]:
    return [Resolved(claim, link, None) for link in claim.links] if claim.links else []


def _named(plan: WorkPlan, naming: Naming) -> WorkPlan:
    return plan if naming is plan.naming else replace(plan, naming=naming)


def _apply_rules(claims: list[Claim], matched: list[Join], context: Context) -> list[Resolved]:
    if len(claims) == 1:
        return _unresolved(claims[0])
    known = [claim for claim in claims if claim.role is not _REFERENCE]
    held = [claim for claim in known if claim.role is not _AUTHORITY]
    records = [claim for claim in held if claim.role is _MAIN]
    directory = Directory(records, context.words)
    links = resolve_links(records, directory, context.partition)
    # Titles come first, so that the gate knows what each group is when one record's word is weighed.
    shelves = shelve(held, context)
    join_same_titles(shelves, context)
    join_duplicates(directory, context.partition)
    for join in matched:
        context.partition.join(join.one, join.other, join.rule, join.because, join.doubt)
    if len(held) < len(known):
        join_authorities([claim for claim in known if claim.role is _AUTHORITY], shelves, context)
    join_identifiers(known, context)
    links = join_linked(links, context.partition, context.words)
    if len({shelf[1:] for shelf in shelves}) > 1:
        join_spellings(shelves, context)
        join_learned_titles(held, shelves, context)
    join_anonymous_classics(held, shelves, context)
    context.partition.reconsider()
    if len(known) < len(claims):
        join_references([claim for claim in claims if claim.role is _REFERENCE], known, context)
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
    held, authorities, references, serial = {}, [], [], False
    for claim in claims:
        if claim.version:
            held[claim.member] = claim
            if claim.role is _MAIN and claim.kind and claim.kind.serial:
                serial = True
        if claim.role is _AUTHORITY:
            authorities.append(claim.member)
        elif claim.role is _REFERENCE:
            references.append(claim.member)
    expressions: list[ExpressionPlan] = []
    lower_joins: tuple[Join, ...] = ()
    if len(held) > 1:
        expressions, lower_joins, missed = _versions(held, links, copies, rulings, serial, rules)
        near_misses += tuple(missed[:_MOST_NEAR_MISSES])
    elif held:
        own = [*held.values()]
        expressions.append(_expression(own, [own] if own[0].role is _MAIN else [], links, serial, rules))
    latest = _latest_title(expressions, held, rules.language) if serial else 0
    return WorkPlan(
        name_work(claims, latest, rules),
        serial,
        tuple(expressions),
        tuple(authorities),
        tuple(references),
        joins,
        lower_joins,
        near_misses,
    )


def _versions(
    held: dict[int, Claim],
    links: list[Resolved],
    copies: list[Join],
    rulings: Sequence[Ruling],
    serial: bool,
    rules: Rules,
) -> tuple[list[ExpressionPlan], tuple[Join, ...], list[Join]]:
    """The expressions of a work, the joins that made them and their manifestations, and the near misses."""
    links_of = defaultdict(list)
    for link in links:
        links_of[link.source.member].append(link)
    publications = Partition(held)
    for join in copies:
        publications.join(join.one, join.other, join.rule, join.because)
    within = [link for link in links if link.target and link.target.member in held]
    versions = group_expressions(list(held.values()), publications.joins, within, rulings)
    expressions = []
    for members in versions.groups():
        own, own_links, manifestations = [], [], defaultdict(list)
        for member in members:
            own.append(claim := held[member])
            own_links += links_of[member]
            if claim.role is _MAIN:
                manifestations[publications.root(member)].append(claim)
        expressions.append(_expression(own, list(manifestations.values()), own_links, serial, rules))
    joins = [join for join in copies if versions.root(join.one) == versions.root(join.other)]
    joins += [join for join in versions.joins if publications.root(join.one) != publications.root(join.other)]
    return expressions, tuple(joins), versions.near_misses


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
    fullest = max(claims, key=_fullness) if len(claims) > 1 else claims[0]
    version = version_of(fullest)
    modified: set[Modification] = set()
    contained = []
    for claim in claims:
        modified.update(version_of(claim).modifications)
        if claim.role is _ANALYTIC:
            contained.append((claim.member, claim.record))
    modifications = tuple(sorted(modified))
    named = name_version(claims, fullest, modifications, rules)
    return ExpressionPlan(
        version.content,
        version.languages,
        serial_titles(manifestations, links, rules.words) if serial else title_manifestations(manifestations),
        tuple(contained),
        modifications,
        named.distinctions,
        named.appended,
        named.leader_heading,
    )


def _fullness(claim: Claim) -> tuple[int, ...]:
    version = version_of(claim)
    return claim.role is _MAIN, bool(version.languages), bool(version.edition), len(version.contributors)
