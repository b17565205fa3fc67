"""What a record says is believed only as far as the other records bear it out."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from operator import attrgetter

from msgspec.structs import replace

from frbr.describe.claims import Aspect, Basis, Claim, Family, Form, Role, Trait
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import Title, is_generic, run_together, significant, skeleton
from frbr.grouping.chapters import is_chapter
from frbr.grouping.conflicts import is_personal
from frbr.grouping.gate import voice
from frbr.grouping.standing import is_translated, language_of

# One work seldom has this many wholly different titles in one language.
_UNRELATED = 3
# This many independent records show that a title is a book's own.
_WELL_KNOWN = 4
_HELD = (Role.MAIN, Role.ANALYTIC)
_BASIS = attrgetter("basis")


def borne_out(claims: Sequence[Claim], words: Words) -> dict[int, Claim]:
    """The claims by member, without what the others discredit."""
    believed = {claim.member: claim for claim in claims}
    if len(claims) > 1:
        for doubt in (_filing_headings, _second_titles, _identifiers_of_no_work, _literary_forms):
            for claim in doubt([*believed.values()], words):
                believed[claim.member] = claim
    return believed


def _by_title(claims: Iterable[Claim]) -> Iterable[list[Claim]]:
    found = defaultdict(list)
    for claim in claims:
        found[claim.creator.block if claim.creator else "", claim.title.key].append(claim)
    return (alike for alike in found.values() if len(alike) > 1)


def _stems(title: Title, words: Words) -> set[str]:
    return {word[:5] for word in significant(title.words, words)}


def _are_unrelated(records: Iterable[Claim], words: Words, several: int = _UNRELATED) -> bool:
    """Whether books that are no translations have several titles in one language, with no word in common."""
    seen: dict[str, list[set[str]]] = defaultdict(list)
    for claim in records:
        if not is_translated(claim):
            others, stems = seen[language_of(claim)], _stems(claim.title_proper, words)
            if all(map(stems.isdisjoint, others)):
                others.append(stems)
                if len(others) == several:
                    return True
    return False


def _filing_headings(claims: list[Claim], words: Words) -> Iterable[Claim]:
    """A uniform title that stands over many unrelated books only files them together, like "Single works"."""
    if [*map(_BASIS, claims)].count(Basis.UNIFORM_TITLE) < 2:
        return
    for alike in _by_title(claim for claim in claims if claim.role in _HELD):
        records = [claim for claim in alike if claim.role is Role.MAIN and _is_titled_by_its_maker(claim)]
        filed = [claim for claim in records if claim.basis is Basis.UNIFORM_TITLE]
        if len(filed) < 2:
            continue
        stems = _stems(filed[0].title, words)
        strangers = [claim for claim in filed if stems.isdisjoint(_stems(claim.title_proper, words))]
        untranslated = sum(not is_translated(claim) for claim in records)
        strays = [claim for claim in strangers if not is_translated(claim)]
        # Two books are enough where nothing at all bears the title out.
        is_unattested = len(strays) == len(alike) and len({*map(language_of, strays)}) == 1
        if 2 * len(strays) > untranslated and _are_unrelated(
            strays, words, 2 if is_unattested else _UNRELATED
        ):
            yield from (_under_its_own_title(claim, words) for claim in filed)
            yield from (replace(claim, bonds=()) for claim in alike if claim.role is Role.ANALYTIC)


def _is_titled_by_its_maker(claim: Claim) -> bool:
    """Serials change their titles, and a piece of music has any number."""
    return bool(claim.kind and not claim.kind.serial and claim.kind.family is not Family.MUSIC)


def _under_its_own_title(claim: Claim, words: Words) -> Claim:
    is_generic_title = is_generic(claim.title_proper.words, words)
    return replace(
        claim,
        title=claim.title_proper,
        proper=None,
        basis=Basis.TITLE_PROPER,
        subtitle=None,
        qualifier="",
        identifiers=(),
        bonds=() if is_generic_title else tuple(bond for bond in claim.bonds if bond != "uniform title"),
    )


def _second_titles(claims: list[Claim], words: Words) -> Iterable[Claim]:
    """A subtitle that is the title of another of the author's books makes an omnibus or a series volume."""
    subtitled = [c for c in claims if c.subtitle and c.basis is Basis.TITLE_PROPER and is_personal(c)]
    if not subtitled or len(claims) < 2 * _WELL_KNOWN:
        return
    bearers: dict[tuple[str, str, str], set[Hashable]] = defaultdict(set)
    for claim in claims:
        if claim.creator and claim.role is not Role.REFERENCE and not is_chapter(claim):
            bearers[claim.creator.block, language_of(claim), claim.title_proper.key].add(voice(claim))
    retitled = {
        (c.creator.block, *sorted((c.title.key, c.proper.key))) for c in claims if c.proper and c.creator
    }
    for claim in subtitled:
        assert claim.creator and claim.subtitle
        place = (claim.creator.block, language_of(claim))
        own, second = (len(bearers[(*place, title.key)]) for title in (claim.title, claim.subtitle))
        if (
            min(own, second) >= _WELL_KNOWN
            and claim.title.key != claim.subtitle.key
            and (place[0], *sorted((claim.title.key, claim.subtitle.key))) not in retitled
            and not is_generic(claim.subtitle.words, words)
        ):
            title = replace(
                run_together(claim.title, claim.subtitle), text=f"{claim.title.text} : {claim.subtitle.text}"
            )
            yield replace(claim, title=title, proper=None, subtitle=None, variants=(), translated_titles=())


def _identifiers_of_no_work(claims: list[Claim], words: Words) -> Iterable[Claim]:
    bearers: dict[str, list[Claim]] = defaultdict(list)
    for claim in claims:
        for identifier in claim.identifiers:
            bearers[identifier].append(claim)
    if not bearers:
        return
    false: dict[int, set[str]] = defaultdict(set)
    for identifier, alike in bearers.items():
        for claim in _falsely_identified(alike, words) if len(alike) > 1 else ():
            false[claim.member].add(identifier)
    for claim in claims:
        if claim.member in false:
            yield replace(claim, identifiers=tuple(sorted({*claim.identifiers} - false[claim.member])))


def _falsely_identified(bearers: list[Claim], words: Words) -> list[Claim]:
    """An identifier that stands with several titles is a name's or a series', or was copied by mistake.

    Two titles of one work are believed if an authority record gives both, or independent records give each.
    """
    authorities = [claim for claim in bearers if claim.role is Role.AUTHORITY]
    attested = {title.key for each in authorities for title in (each.title, *each.translated_titles)}
    titled: dict[str, list[Claim]] = defaultdict(list)
    untitled = []
    for claim in bearers:
        if claim.role is Role.MAIN and claim.basis is Basis.TITLE_PROPER:
            untitled.append(claim)
        elif claim.role is not Role.AUTHORITY:
            titled["" if claim.title.key in attested else skeleton(claim.title.key)].append(claim)
    if _are_unrelated(untitled, words):
        return [claim for claim in bearers if claim.role is not Role.AUTHORITY]
    if len(titled) < 2:
        return []
    ranked = sorted(titled.values(), key=lambda own: -len({*map(voice, own)}))
    named = [claim for own in ranked for claim in own]
    if authorities:
        return [claim for claim in named if claim.title.key not in attested]
    if len(ranked) > 2:
        return named + untitled
    ours, theirs = (_stems(own[0].title, words) for own in ranked)
    more, fewer = (len({*map(voice, own)}) for own in ranked)
    if ours <= theirs or theirs <= ours or (fewer > 1 and all(claim.role is Role.MAIN for claim in named)):
        return []
    return ranked[1] if more > 1 and fewer == 1 else named


def _literary_forms(claims: list[Claim], words: Words) -> Iterable[Claim]:
    """An author's play and novel of one title are two works, but one code in 008 does not show two."""
    if Form.DRAMA not in [trait.value for claim in claims for trait in claim.traits]:
        return
    for alike in _by_title(claim for claim in claims if claim.role is Role.MAIN):
        forms = Counter(_form(claim) for claim in alike)
        if not forms[Form.DRAMA] or not (forms[Form.FICTION] or forms[Form.LITERATURE]):
            continue
        coded = sum(_form(claim) == Form.LITERATURE and not is_translated(claim) for claim in alike)
        is_stated = forms[Form.FICTION] and forms[Form.DRAMA] < 3 * (forms[Form.FICTION] + coded)
        are_two = is_stated or coded > 2 * forms[Form.DRAMA]
        for claim in alike:
            if are_two and _form(claim) in ("", Form.LITERATURE):
                yield _with_form(claim, Form.FICTION)
            elif not are_two and _form(claim) == Form.FICTION:
                yield _with_form(claim, Form.LITERATURE)


def _form(claim: Claim) -> str:
    return next((trait.value for trait in claim.traits if trait.aspect is Aspect.FORM), "")


def _with_form(claim: Claim, form: Form) -> Claim:
    if not claim.kind or claim.kind.family is not Family.WORDS:
        return claim
    others = [trait for trait in claim.traits if trait.aspect is not Aspect.FORM]
    return replace(claim, traits=tuple(sorted([*others, Trait(Aspect.FORM, form.value)])))
