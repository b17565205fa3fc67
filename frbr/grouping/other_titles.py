"""Joining works under different titles: authority references, learned titles and spellings (Yee 1.1.4)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

from msgspec.structs import replace

from frbr.describe.claims import Aspect, Basis, Claim, Family, Kind, Trait
from frbr.describe.titles.comparing import Title, is_generic, significant, skeleton, squeeze
from frbr.grouping.conflicts import is_personal, is_respelt, subtitles_conflict
from frbr.grouping.reasons import Rule
from frbr.grouping.same_title import MOST_COHORTS, Context, Shelf

Shelves = dict[Shelf, list[Claim]]
# It takes this many records to show that one uniform title is really a translated title.
_OUTWEIGHING = 4
_BOOK_PAGES = 100
_LIKELY_KINDS = [
    Kind(),
    Kind(Family.MUSIC),
    Kind(serial=True),
    Kind(Family.IMAGE),
    Kind(Family.MAP),
    Kind(Family.FILM),
]


class Source(Enum):
    """Where a record gives a title other than that of its work."""

    TITLE_PROPER = "title proper"
    PARALLEL = "parallel or translated title"
    VARIANT = "variant title"


@dataclass(frozen=True, slots=True)
class Witness:
    claim: Claim
    title: Title
    source: Source


def works_on(shelf: Sequence[Claim], context: Context) -> dict[int, list[Claim]]:
    found: dict[int, list[Claim]] = defaultdict(list)
    for claim in shelf:
        found[context.partition.root(claim.member)].append(claim)
    return found


def join_authorities(authorities: Sequence[Claim], shelves: Shelves, context: Context) -> None:
    """An authority record gathers the records under its heading and under its references."""
    headings: dict[tuple[str, str], set[tuple[str, object]]] = defaultdict(set)
    for authority in authorities:
        for bond in context.bonds(authority):
            for title in (authority.title, *authority.translated_titles):
                headings[bond, title.key].add((authority.title.key, authority.traits))
    first: dict[object, Claim] = {}
    for authority in authorities:
        twin = first.setdefault(
            (authority.creator, authority.title.key, authority.traits, authority.kind), authority
        )
        context.partition.join(
            twin.member, authority.member, Rule.AUTHORITY, "both authority records name the same work"
        )
        for bond in context.bonds(authority):
            for title in (authority.title, *authority.translated_titles):
                if title is authority.title or len(headings[bond, title.key]) == 1:
                    _gather(authority, bond, title, shelves, context)


def _gather(authority: Claim, bond: str, title: Title, shelves: Shelves, context: Context) -> None:
    for kind in [authority.kind] if authority.kind else _LIKELY_KINDS:
        shelf = shelves.get((bond, title.key, kind), [])
        fitting = [claim for claim in shelf[: MOST_COHORTS * 10] if not context.conflict(authority, claim)]
        if works := works_on(fitting, context):
            best = max(works.values(), key=lambda claims: (not claims[0].subtitle, len(claims)))
            because = f"the authority record for “{authority.title.text}” covers the title “{title.text}”"
            context.partition.join(authority.member, best[0].member, Rule.AUTHORITY, because)
            return


def _witnesses(claim: Claim) -> Iterator[Witness]:
    if claim.proper and claim.proper.key != claim.title.key:
        yield Witness(claim, claim.proper, Source.TITLE_PROPER)
    for title in claim.translated_titles:
        yield Witness(claim, title, Source.PARALLEL)
    for title in claim.variants:
        yield Witness(claim, title, Source.VARIANT)
    if claim.subtitle:
        run_on = f"{claim.title.words} {claim.subtitle.words}"
        yield Witness(
            claim,
            Title(f"{claim.title.text} {claim.subtitle.text}", run_on, squeeze(run_on)),
            Source.PARALLEL,
        )
        if is_personal(claim):
            yield Witness(claim, claim.subtitle, Source.PARALLEL)
            turned = f"{claim.subtitle.words} {claim.title.words}"
            yield Witness(
                claim,
                Title(f"{claim.subtitle.text} {claim.title.text}", turned, squeeze(turned)),
                Source.PARALLEL,
            )


def join_learned_titles(records: Sequence[Claim], shelves: Shelves, context: Context) -> None:
    """Every verdict is reached before any join is made, so that one cannot sway the next."""
    testimony: dict[Shelf, list[Witness]] = defaultdict(list)
    for claim in records:
        for witness in _witnesses(claim):
            if not is_generic(witness.title.words, context.words):
                for bond in context.bonds(claim):
                    testimony[bond, witness.title.key, claim.kind].append(witness)
    sizes = Counter(context.partition.root(claim.member) for claim in records)
    verdicts = [*_taught(testimony, shelves, sizes, context), *_outvoted(testimony, shelves, sizes, context)]
    verdicts += _sharing_titles(testimony, sizes, context)
    verdicts += _shortened(testimony, shelves, context)
    placed: set[int] = set()
    for moving, one, other, rule, because in verdicts:
        # A work moves once: it must not become a bridge between two others.
        if moving not in placed:
            placed.add(moving)
            context.partition.join(one.member, other.member, rule, because)


Verdict = tuple[int, Claim, Claim, Rule, str]
"""The work that moves, a claim from each side, and the reason."""


def _fits(witness: Witness, claim: Claim, context: Context) -> bool:
    teacher = witness.claim
    if context.conflict(teacher, claim):
        return False
    if teacher.title_proper.words.startswith(f"{witness.title.words} &"):
        return _of_a_length(teacher, claim)  # "X and other stories" may be the book X, but is not the story X
    if is_personal(teacher) and is_personal(claim):
        return True
    if witness.source is Source.VARIANT and (teacher.years[0] != claim.years[0] or claim.subtitle):
        return False
    return (
        witness.source is not Source.TITLE_PROPER
        or not claim.subtitle
        or teacher.years[0] == claim.years[0]
        or not subtitles_conflict(teacher, claim, context.words, well_known=False, same_year=False)
    )


def _pages(claim: Claim) -> int:
    extent = claim.publication.extent if claim.publication else ""
    return int(extent) if 0 < len(extent) < 5 else 0


def _of_a_length(one: Claim, other: Claim) -> bool:
    shorter, longer = sorted((_pages(one), _pages(other)))
    return shorter >= _BOOK_PAGES and longer < 2 * shorter


def _typical(claims: Sequence[Claim]) -> Claim:
    """The record of middling length stands for its work."""
    measured = sorted(filter(_pages, claims), key=_pages) or claims
    return measured[len(measured) // 2]


def _languages(claim: Claim) -> tuple[str, ...]:
    return claim.version.languages if claim.version else ()


def _by_work(witnesses: Sequence[Witness], context: Context) -> dict[int, list[Witness]]:
    found: dict[int, list[Witness]] = defaultdict(list)
    for witness in witnesses:
        found[context.partition.root(witness.claim.member)].append(witness)
    return found


def _taught(
    testimony: dict[Shelf, list[Witness]], shelves: Shelves, sizes: Counter[int], context: Context
) -> Iterator[Verdict]:
    """Records that have only a title proper follow the records that bear it and also name the work."""
    for shelf, witnesses in testimony.items():
        pupils, teachers = works_on(shelves.get(shelf, []), context), _by_work(witnesses, context)
        if len(pupils) * len(teachers) > MOST_COHORTS:
            continue
        for root, claims in pupils.items():
            pupil = _typical(claims)
            votes = [
                [w for w in own if _fits(w, pupil, context)]
                for other, own in teachers.items()
                if other != root
            ]
            votes = sorted(filter(None, votes), key=lambda own: -_strength(own))
            if not votes or (len(pupils) > 1 and all(claim.subtitle for claim in claims)):
                continue
            witness = min(votes[0], key=lambda each: list(Source).index(each.source))
            because = f"“{witness.title.text}” is a {witness.source.value} of “{witness.claim.title.text}”"
            objection = _objection(claims, votes, witness, sizes[root], context)
            if objection:
                context.partition.miss(
                    witness.claim.member, pupil.member, Rule.LEARNED_TITLE, f"{because}, but {objection}", 50
                )
            else:
                rule = Rule.VARIANT_TITLE if witness.source is Source.VARIANT else Rule.LEARNED_TITLE
                yield root, witness.claim, pupil, rule, because


def _strength(witnesses: list[Witness]) -> int:
    return sum(1 if witness.source is Source.VARIANT else 3 for witness in witnesses)


def _objection(
    claims: list[Claim], votes: list[list[Witness]], witness: Witness, size: int, context: Context
) -> str:
    establishing = sum(claim.basis is not Basis.TITLE_PROPER for claim in claims)
    if establishing * _OUTWEIGHING > len(votes[0]) and witness.claim.basis is not Basis.CONTENTS:
        return "it is also established as a work of its own"
    if len(votes) > 1 and _strength(votes[0]) < 2 * _strength(votes[1]):
        return f"it is also a title of “{votes[1][0].claim.title.text}”"
    teacher, version = witness.claim, witness.claim.version
    languages = {_languages(claim) for claim in claims}
    if witness.source is Source.TITLE_PROPER:
        translated = bool(version and "translation" in version.modifications)
        if (
            translated
            and not any(_languages(each.claim) in languages for each in votes[0])
            and () not in languages
        ):
            return "the languages differ"
        sure = translated or teacher.basis is not Basis.UNIFORM_TITLE or len(votes[0]) > 1
    elif witness.source is Source.PARALLEL:
        sure = _languages(teacher) not in languages or teacher.title.words in witness.title.words
        if not sure:
            return "a subtitle or parallel title is too little to go by"
    else:
        if not _overlap(teacher.title_proper, witness.title, context) and size > 1:
            return "one variant title is too little to go by"
        sure = False
    return "" if sure or size <= 2 * len(votes[0]) + 1 else "many records treat it as a work of its own"


def _overlap(one: Title, other: Title, context: Context) -> bool:
    ours, theirs = (set(significant(title.words, context.words)) for title in (one, other))
    return 2 * len(ours & theirs) > min(len(ours), len(theirs))


def _outvoted(
    testimony: dict[Shelf, list[Witness]], shelves: Shelves, sizes: Counter[int], context: Context
) -> Iterator[Verdict]:
    """A small work, most of whose records also bear the title of one larger work, is that work."""
    named: dict[int, dict[int, list[tuple[Witness, Claim]]]] = defaultdict(lambda: defaultdict(list))
    for shelf, witnesses in testimony.items():
        works = works_on(shelves.get(shelf, []), context)
        if not works or len(works) > 3:
            continue
        root, claims = max(works.items(), key=lambda work: len(work[1]))
        typical = _typical(claims)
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
                and _fits(witness, typical, context)
            ):
                named[own][root].append((witness, typical))
    for own, larger in named.items():
        if len(larger) == 1:
            ((root, pairs),) = larger.items()
            witness, claim = pairs[0]
            if (
                2 * len({w.claim.member for w, _ in pairs}) > sizes[own]
                and sizes[root] >= sizes[own]
                and is_personal(claim)
            ):
                because = (
                    f"most records of “{witness.claim.title.text}” also bear the title “{witness.title.text}”"
                )
                yield own, witness.claim, claim, Rule.SHARED_TITLES, because


def _sharing_titles(
    testimony: dict[Shelf, list[Witness]], sizes: Counter[int], context: Context
) -> Iterator[Verdict]:
    """Two uniform titles, one within the other, that stand for the same title proper."""
    for witnesses in testimony.values():
        works = _by_work([each for each in witnesses if each.source is Source.TITLE_PROPER], context)
        if len(works) != 2:
            continue
        (small, few), (_, many) = sorted(
            works.items(), key=lambda work: (sizes[work[0]], work[1][0].claim.member)
        )
        one, other = few[0].claim, many[0].claim
        ours, theirs = (set(significant(claim.title.words, context.words)) for claim in (one, other))
        if (
            (ours <= theirs or theirs <= ours)
            and 2 * len(few) > sizes[small]
            and is_personal(one)
            and not context.conflict(one, other)
        ):
            because = (
                f"“{one.title.text}” and “{other.title.text}” are both published as “{few[0].title.text}”"
            )
            yield small, one, other, Rule.SHARED_TITLES, because


def _shortened(
    testimony: dict[Shelf, list[Witness]], shelves: Shelves, context: Context
) -> Iterator[Verdict]:
    """Selections from one work, published under that work's title, are an abridged edition (Yee 2.1)."""
    for (bond, key, kind), claims in shelves.items():
        if kind and kind.selections:
            shelf = (bond, key, replace(kind, selections=False))
            bearers = [*shelves.get(shelf, []), *(each.claim for each in testimony.get(shelf, []))]
            wholes = {Trait(Aspect.SELECTED_FROM, claim.title.words): claim for claim in bearers}
            for claim in claims:
                if whole := next((wholes[trait] for trait in claim.traits if trait in wholes), None):
                    because = f"one is a shortened “{whole.title.text}”, published under a title of the whole"
                    yield context.partition.root(claim.member), claim, whole, Rule.SHARED_TITLES, because


def join_spellings(shelves: Shelves, context: Context) -> None:
    """One author's titles that differ in the spelling of one long word."""
    alike: dict[Shelf, list[Claim]] = defaultdict(list)
    for (bond, key, kind), claims in shelves.items():
        claim = max(
            claims, key=lambda claim: (not claim.subtitle, len(context.partition.members(claim.member)))
        )
        if is_personal(claim) and "," in bond.partition("|")[0]:
            alike[bond, skeleton(key), kind].append(claim)
    for claims in alike.values():
        commonest, *others = sorted(
            claims, key=lambda claim: (-len(context.partition.members(claim.member)), claim.member)
        )
        for claim in others:
            objection = context.conflict(commonest, claim) or subtitles_conflict(
                commonest, claim, context.words, well_known=False, same_year=False
            )
            if not objection and _is_respelling(commonest.title, claim.title, context):
                because = f"“{claim.title.text}” and “{commonest.title.text}” differ only in spelling"
                context.partition.join(commonest.member, claim.member, Rule.SPELLING, because)


def _is_respelling(one: Title, other: Title, context: Context) -> bool:
    ours, theirs = one.words.split(), other.words.split()
    changed = [(a, b) for a, b in zip(ours, theirs, strict=False) if a != b]
    if len(ours) != len(theirs) or len(ours) < 2 or len(changed) != 1:
        return False
    a, b = changed[0]
    return min(len(a), len(b)) >= 5 and is_respelt(a, b, context.words)
