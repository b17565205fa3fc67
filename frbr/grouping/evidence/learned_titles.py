"""Joining works under different titles, where records bear one title and name another (Yee 1.1.4)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from frbr.describe.claims import Aspect, Basis, Claim, Role, Trait
from frbr.describe.titles.comparing import Title, significant
from frbr.grouping.conflicts import is_personal
from frbr.grouping.evidence.same_title import MOST_COHORTS, Context, Shelves, works_on
from frbr.grouping.evidence.testimony import Source, Testimony, Witness, fits, testimony_of, typical_of
from frbr.grouping.gate import voice, witnesses_needed
from frbr.grouping.reasons import Rule
from frbr.grouping.standing import is_translated, language_of

# A work with this many times the records of another keeps a title that several others bear too.
_OUTWEIGHING = 4


class Verdict(NamedTuple):
    moving: Claim  # of the work that joins the other
    staying: Claim
    rule: Rule
    because: str
    witnesses: Sequence[Claim] = ()


def join_learned_titles(records: Sequence[Claim], shelves: Shelves, context: Context) -> None:
    """Every verdict is reached before any join is made, so that one cannot sway the next."""
    testimony = testimony_of(records, shelves, context)
    gate = context.partition
    sizes = Counter(gate.root(claim.member) for claim in records)
    verdicts = [
        *_taught(testimony, shelves, sizes, context),
        *_outvoted(testimony, shelves, sizes, context),
        *_sharing_titles(testimony, shelves, sizes, context),
        *_shortened(testimony, shelves),
    ]
    # A work moves once: it must not become a bridge between two others.
    moves: dict[int, dict[int, list[Verdict]]] = defaultdict(lambda: defaultdict(list))
    for verdict in verdicts:
        moves[gate.root(verdict.moving.member)][gate.root(verdict.staying.member)].append(verdict)
    for destinations in moves.values():
        for moving, staying, rule, because, witnesses in next(iter(destinations.values())):
            gate.join(staying.member, moving.member, rule, because, witnesses=witnesses)


def _by_work(witnesses: Sequence[Witness], context: Context) -> dict[int, list[Witness]]:
    found: dict[int, list[Witness]] = defaultdict(list)
    for witness in witnesses:
        found[context.partition.root(witness.claim.member)].append(witness)
    return found


def _taught(
    testimony: Testimony, shelves: Shelves, sizes: Counter[int], context: Context
) -> Iterator[Verdict]:
    """Records that have only a title proper follow the records that bear it and also name the work."""
    for shelf, witnesses in testimony.items():
        if shelf not in shelves:
            continue
        pupils, teachers = works_on(shelves[shelf], context), _by_work(witnesses, context)
        if len(pupils) * len(teachers) > MOST_COHORTS:
            continue
        for root, claims in pupils.items():
            pupil = typical_of(claims)
            votes = [
                [w for w in own if fits(w, pupil, context)]
                for other, own in teachers.items()
                if other != root
            ]
            votes = sorted(filter(None, votes), key=lambda own: -_strength(own))
            if not votes or (len(pupils) > 1 and all(claim.subtitle for claim in claims)):
                continue
            witness = min(votes[0], key=lambda each: list(Source).index(each.source))
            because = f"“{witness.title.text}” is a {witness.source.value} of “{witness.claim.title.text}”"
            if objection := _objection(claims, votes, witness, sizes, context):
                context.partition.miss(
                    witness.claim.member, pupil.member, Rule.LEARNED_TITLE, f"{because}, but {objection}", 50
                )
            else:
                rule = Rule.VARIANT_TITLE if witness.source is Source.VARIANT else Rule.LEARNED_TITLE
                yield Verdict(pupil, witness.claim, rule, because, _attesting(votes[0], claims))


def _attesting(witnesses: Sequence[Witness], bearers: Sequence[Claim] = ()) -> list[Claim]:
    """A title that is another with its subtitle run in is attested by everyone who bears it."""
    is_run_on = any(each.source is Source.RUN_TOGETHER for each in witnesses)
    return [*(each.claim for each in witnesses), *(bearers if is_run_on else ())]


def _strength(witnesses: list[Witness]) -> int:
    return sum(1 if witness.source is Source.VARIANT else 3 for witness in witnesses)


def _objection(
    claims: list[Claim], votes: list[list[Witness]], witness: Witness, sizes: Counter[int], context: Context
) -> str:
    """The gate guards what is established. These objections hold for any work."""
    teacher = witness.claim
    records = [claim for claim in claims if claim.role is Role.MAIN] or claims
    # A translation whose uniform title only repeats its title proper does not name the original.
    naming = sum(
        c.basis is not Basis.TITLE_PROPER and not (c.role is Role.MAIN and is_translated(c) and not c.proper)
        for c in records
    )
    size, teachers = (sizes[context.partition.root(claim.member)] for claim in (claims[0], teacher))
    published = {voice(each.claim) for each in votes[0] if each.source is Source.TITLE_PROPER}
    is_retitled = len(published) >= witnesses_needed(teachers)
    if naming >= len(votes[0]) and not is_retitled and teacher.basis is not Basis.CONTENTS:
        return "as many records name it as a work of its own"
    if len(votes) > 1 and _strength(votes[0]) < 2 * _strength(votes[1]):
        return f"it is also a title of “{votes[1][0].claim.title.text}”"
    languages = set(map(language_of, claims))
    if witness.source is Source.TITLE_PROPER:
        is_alike = "" in languages or any(language_of(each.claim) in languages for each in votes[0])
        return "the languages differ" if is_translated(teacher) and not is_alike else ""
    if witness.source is Source.PARALLEL:
        is_sure = language_of(teacher) not in languages or teacher.title.key in witness.title.key
        return "" if is_sure else "a subtitle or parallel title is too little to go by"
    if witness.source is Source.VARIANT and size > 1:
        is_likely = _overlap(teacher.title_proper, witness.title, context) and size <= 2 * len(votes[0]) + 1
        return "" if is_likely else "one variant title is too little to go by"
    return ""


def _overlap(one: Title, other: Title, context: Context) -> bool:
    ours, theirs = (set(significant(title.words, context.words)) for title in (one, other))
    return 2 * len(ours & theirs) > min(len(ours), len(theirs))


def _outvoted(
    testimony: Testimony, shelves: Shelves, sizes: Counter[int], context: Context
) -> Iterator[Verdict]:
    """A small work, most of whose records also bear the title of one larger work, is that work."""
    named: dict[int, dict[int, list[tuple[Witness, Claim]]]] = defaultdict(lambda: defaultdict(list))
    for shelf, witnesses in testimony.items():
        if shelf not in shelves:
            continue
        root, claims = max(works_on(shelves[shelf], context).items(), key=lambda work: len(work[1]))
        if 2 * len(claims) <= len(shelves[shelf]):
            continue
        typical = typical_of(claims)
        # A title that several works bear is no bridge between them, unless its own work is far larger.
        is_contested = len(_by_work(witnesses, context).keys() - {root}) > 1
        for witness in witnesses:
            own = context.partition.root(witness.claim.member)
            if is_contested and sizes[root] < _OUTWEIGHING * sizes[own]:
                continue
            is_sure = witness.source is not Source.VARIANT or _overlap(
                witness.claim.title_proper, witness.title, context
            )
            if (
                own != root
                and is_sure
                and witness.claim.basis is not Basis.CONTENTS
                and fits(witness, typical, context)
            ):
                named[own][root].append((witness, typical))
    for own, larger in named.items():
        bearers = {root: len({each.claim.member for each, _ in pairs}) for root, pairs in larger.items()}
        root, *rivals = sorted(bearers, key=lambda root: -bearers[root])
        if 2 * bearers[root] <= sizes[own] or (rivals and 2 * bearers[rivals[0]] > bearers[root]):
            continue
        witness, claim = larger[root][0]
        if witness.source is Source.RUN_TOGETHER or (sizes[root] >= sizes[own] and is_personal(claim)):
            because = (
                f"most records of “{witness.claim.title.text}” also bear the title “{witness.title.text}”"
            )
            attesting = _attesting([each for each, _ in larger[root]])
            yield Verdict(witness.claim, claim, Rule.SHARED_TITLES, because, attesting)


def _sharing_titles(
    testimony: Testimony, shelves: Shelves, sizes: Counter[int], context: Context
) -> Iterator[Verdict]:
    """Works that meet in a third title, which need not be any record's own."""
    for shelf, witnesses in testimony.items():
        if len(witnesses) < 2:
            continue
        works = _by_work([each for each in witnesses if each.source is Source.TITLE_PROPER], context)
        if len(works) == 2:
            few, many = sorted(
                works.values(), key=lambda own: sizes[context.partition.root(own[0].claim.member)]
            )
            yield from _published_alike(few, many, sizes, context)
        elif not works and shelf not in shelves:
            yield from _translated_alike(witnesses, context)


def _published_alike(
    few: list[Witness], many: list[Witness], sizes: Counter[int], context: Context
) -> Iterator[Verdict]:
    """Two uniform titles, one within the other, that stand for the same title proper."""
    one, other = few[0].claim, many[0].claim
    ours, theirs = (set(significant(claim.title.words, context.words)) for claim in (one, other))
    is_most = 2 * len(few) > sizes[context.partition.root(one.member)]
    if (
        (ours <= theirs or theirs <= ours)
        and is_most
        and is_personal(one)
        and not context.conflict(one, other)
    ):
        because = f"“{one.title.text}” and “{other.title.text}” are both published as “{few[0].title.text}”"
        yield Verdict(one, other, Rule.SHARED_TITLES, because, _attesting(few))


def _translated_alike(witnesses: list[Witness], context: Context) -> Iterator[Verdict]:
    """Translations into different languages that give the same other title, which is then the original's.

    If two different books in one language give it, it is a series or a phrase.
    """
    titles = {(language_of(each.claim), each.claim.title.key) for each in witnesses}
    if len(titles) > len(dict(titles)) or len(titles) < 2:
        return
    first, *others = [
        each for each in witnesses if not each.claim.subtitle or each.title != each.claim.subtitle
    ] or witnesses[:1]
    for each in others:
        pair = (first.claim, each.claim)
        if all(is_translated(claim) and is_personal(claim) for claim in pair) and not context.conflict(*pair):
            because = f"both are translations that give the title “{first.title.text}”"
            yield Verdict(each.claim, first.claim, Rule.VARIANT_TITLE, because, [each.claim])


def _shortened(testimony: Testimony, shelves: Shelves) -> Iterator[Verdict]:
    """Selections from one work, published under that work's title, are an abridged edition (Yee 2.1)."""
    for (bond, key, kind), claims in shelves.items():
        if kind and kind.selections:
            shelf = (bond, key, replace(kind, selections=False))
            bearers = [*shelves.get(shelf, []), *(each.claim for each in testimony.get(shelf, []))]
            wholes = {Trait(Aspect.SELECTED_FROM, claim.title.words): claim for claim in bearers}
            for claim in claims:
                if whole := next((wholes[trait] for trait in claim.traits if trait in wholes), None):
                    because = f"one is a shortened “{whole.title.text}”, published under a title of the whole"
                    yield Verdict(claim, whole, Rule.SHARED_TITLES, because)
