"""Which work a bibliographic record describes: its main claim (Yee 1.1)."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from frbr.dates import Content
from frbr.describe.agents.contributors import Responsibility
from frbr.describe.claims import Aspect, Basis, Family, Kind, Trait
from frbr.describe.draft import Draft
from frbr.describe.editions.versions import is_official, is_translation
from frbr.describe.tables.words import Function
from frbr.describe.titles.comparing import (
    Title,
    Transcription,
    normalize,
    normalize_parts,
    split_subtitle,
    title_of,
    without_creator,
)
from frbr.describe.titles.of_works import WorkTitle, original_titles, work_title
from frbr.describe.works.contents import contained_works
from frbr.describe.works.references import Citation, cited_in, is_analytic, refer
from frbr.text import fold, trim

_FAMILIES = {
    Content.TEXT: Family.WORDS,
    Content.SPOKEN_WORD: Family.WORDS,
    Content.NOTATED_MUSIC: Family.MUSIC,
    Content.PERFORMED_MUSIC: Family.MUSIC,
    Content.MOVING_IMAGE: Family.FILM,
    Content.STILL_IMAGE: Family.IMAGE,
    Content.CARTOGRAPHIC: Family.MAP,
}
# More contained works than this make a collection, which may well be named after one of them.
_OMNIBUS_SIZE = 4
_SEQUEL = re.compile(r"(?:A )?[Ss]equel to(?: the author's)?:? +[\"“]?([A-Z][^\"”/]+)")
_SEASON = re.compile(r"(?i)\w+ (?:season|series)\W*$|(?:season|series|volume) \w+")


@dataclass(frozen=True, slots=True)
class Identity:
    work: WorkTitle
    basis: Basis
    proper: Title
    kind: Kind
    contained: tuple[Citation, ...]


def identify(draft: Draft, people: Responsibility, found: Transcription) -> Identity:
    words, creator = draft.rules.words, people.creator
    proper = title_of(without_creator(found.main, creator.name if creator else None), words, found.parts)
    field = draft.record.first("130", "240", "243")
    uniform = work_title(field, words) if field else None
    related, same_work = _related_entries(draft)
    contained = contained_works(draft, people, uniform)
    originals = original_titles(draft.record, words) or same_work
    adaptation = _adaptation(draft, people, found, related)
    family = _FAMILIES.get(draft.content, Family.OTHER)
    if family is Family.FILM and uniform and uniform.music:
        family = Family.MUSIC  # a filmed concert is a performance (Yee 1.1.7)
    selections = bool(uniform and uniform.selections and not uniform.collective)
    kind = Kind(family, draft.serial, adaptation, selections)

    if not uniform and not found.others and (sole := _named_by_analytics(contained, people)):
        uniform, contained = sole, []
    if uniform and uniform.title.key and not uniform.collective and not selections:
        work, basis = _with_transcribed_part(uniform, found, proper, draft), Basis.UNIFORM_TITLE
    elif len(originals) == 1 and not selections and not found.others:
        main, subtitle = split_subtitle(originals[0])
        work, basis = WorkTitle(title_of(main, words, found.parts), subtitle=subtitle), Basis.ORIGINAL_TITLE
    else:
        source = (Trait(Aspect.SELECTED_FROM, uniform.title.words),) if uniform and selections else ()
        # Even a collective title tells works apart by its medium, key or qualifier.
        work, basis = WorkTitle(proper, source or (uniform.traits if uniform else ())), Basis.TITLE_PROPER

    if members := _omnibus(draft, people, work, basis, found, contained, originals):
        text = " ; ".join([found.main, *found.others]) if found.others else proper.text
        proper = title_of(text, words, found.parts)
        keys = sorted({each.work.title.key + "".join(t.value for t in each.work.traits) for each in members})
        work, basis = WorkTitle(Title(proper.text, proper.words, "+".join(keys))), Basis.CONTENTS
        contained = members
    else:
        contained = [
            each
            for each in contained
            if each.work.title.key not in (work.title.key, proper.key) or each.work.traits != work.traits
        ]
    _relate(draft, people, work, kind, related, uniform)
    return Identity(work, basis, proper, kind, tuple(contained))


def _named_by_analytics(contained: list[Citation], people: Responsibility) -> WorkTitle | None:
    """RDA names a translation, or a text with its translation, by analytic entries alone."""
    if len({each.work.title.key for each in contained}) != 1 or not people.creator:
        return None
    first = contained[0]
    is_own = all(each.name and each.name.block == people.creator.name.block for each in contained)
    return (
        first.work
        if is_own and first.language and not (first.work.collective or first.work.selections)
        else None
    )


def _with_transcribed_part(
    uniform: WorkTitle, found: Transcription, proper: Title, draft: Draft
) -> WorkTitle:
    """One volume of a work is a part, even when the uniform title does not say so."""
    if uniform.music or draft.serial:
        return uniform
    if (
        is_official(draft)
        and (proper.key != uniform.title.key or found.subtitle)
        and not is_translation(draft)
    ):
        # A census or a law gives its uniform title to many different reports.
        part = f"{proper.words} {normalize(found.subtitle, draft.rules.words)}".strip()
        return replace(uniform, traits=(*uniform.traits, Trait(Aspect.PART, part)))
    is_film = draft.content is Content.MOVING_IMAGE
    season = _SEASON.search(found.subtitle) if is_film else None
    parts = found.parts or (season[0] if season else "")
    part = normalize_parts(parts, draft.rules.words)
    # A book's named part may only be the translation of a name in the uniform title.
    if (
        uniform.whole
        or f" {part} " in f" {uniform.title.words} "
        or not (part and (is_film or re.search(r"\d", part)))
    ):
        return uniform
    title = title_of(uniform.title.text, draft.rules.words, parts)
    return replace(uniform, title=title, whole=uniform.title.text)


def _omnibus(
    draft: Draft,
    people: Responsibility,
    work: WorkTitle,
    basis: Basis,
    found: Transcription,
    contained: list[Citation],
    originals: list[str],
) -> list[Citation]:
    """The works of a volume that is entered under the first of them, or [] if this is no such volume."""
    if draft.serial or not (contained or found.others):
        return []
    words, creator = draft.rules.words, people.creator

    def cite(title: WorkTitle, controlled: bool) -> Citation:
        return Citation.by(creator, title, controlled=controlled)

    keys = {each.work.title.key for each in contained}
    controlled = bool(contained) and contained[0].controlled
    first = cite(work, basis is not Basis.TITLE_PROPER)
    if len(originals) > 1 and not controlled and (found.others or contained):
        return [cite(WorkTitle(title_of(split_subtitle(text)[0], words)), True) for text in originals]
    if found.others and not controlled:
        # A semicolon before a subtitle is older punctuation, and then no capital or added entry follows.
        titles = [title_of(text, words) for text in found.others]
        entered = {title_of(field.text("a"), words).key for field in draft.record.all("740")} | keys
        is_isbd = any(
            re.search(r"\s;|^;", f.text("abh")) or " / " in f.first("c") for f in draft.record.all("245")
        )
        if any(title.key in entered for title in titles) or (
            is_isbd and all(t.text[:1].isupper() for t in titles)
        ):
            return [first, *(cite(WorkTitle(title), False) for title in titles if title.key)]
    if not controlled or (len(contained) > _OMNIBUS_SIZE and not found.others):
        return []
    listed = any(
        each.work.title.key == work.title.key and each.work.traits == work.traits for each in contained
    )
    if listed:
        return (
            contained if len(contained) > 1 and len(keys) + any(c.work.traits for c in contained) > 1 else []
        )
    if (
        basis is Basis.UNIFORM_TITLE
        and (found.others or len(contained) == 1)
        and _is_peer(contained[0], people)
    ):
        return [first, *contained]
    if found.others:
        return contained if len(contained) > len(found.others) else [first, *contained]
    return []


def _is_peer(citation: Citation, people: Responsibility) -> bool:
    """A second work by the same creator, or a second piece on a disc, is no mere appendage."""
    same_creator = people.creator and citation.name and citation.name.block == people.creator.name.block
    return bool(same_creator or citation.work.music)


def _related_entries(draft: Draft) -> tuple[list[tuple[str, Citation]], list[str]]:
    """Added entries for other works, each with its relationship if stated; and titles of this same work."""
    relations = draft.rules.relations
    related, same_work = [], []
    for field in draft.record.all("700", "710", "711", "730"):
        if (field.tag == "730" or field.first("t")) and not is_analytic(field, draft.rules):
            citation = cited_in(field, draft.paired(field), draft.rules)
            designator = fold(field.first("i"))
            if citation and relations.same_work.find(designator):
                same_work.append(citation.work.title.text)
            elif citation:
                related.append((relations.designated(designator), citation))
    return related, list(dict.fromkeys(same_work))


def _adaptation(
    draft: Draft, people: Responsibility, found: Transcription, related: list[tuple[str, Citation]]
) -> str:
    """What marks a retelling that is still entered under the original's author (Yee 1.1.7)."""
    words, creator = draft.rules.words, people.creator
    if creator is None or draft.content is Content.MOVING_IMAGE or not creator.name.surname:
        return ""
    adapters = [each for each in people.contributors if each.function is Function.ADAPTER]
    if others := [each for each in adapters if each.surname != creator.name.surname.partition(" ")[0]]:
        return min(each.surname or each.words[-1] for each in others)
    surname = creator.name.surname.partition(" ")[0]
    clauses = [clause for clause in people.clauses if Function.ADAPTER in clause.functions]
    after = [clause.folded.partition(words.adaptation.find(clause.folded))[2].split() for clause in clauses]
    if adapters or any(
        surname in rest and not {"from", "of"} & set(rest[: rest.index(surname)]) for rest in after
    ):
        return ""  # entered under the adapter
    own_sources = [
        term for term, each in related if term and each.name and each.name.block == creator.name.block
    ]
    editions = [fold(field.text("a")) for field in draft.record.all("250")]
    if clauses or any(draft.rules.relations.by_term[term].derivative for term in own_sources):
        return "adaptation"
    if words.declares(words.adaptation, fold(found.subtitle)) or any(map(words.adaptation.find, editions)):
        return "adaptation"
    genres = fold(
        " ".join(field.text("a" if field.tag == "655" else "v") for field in draft.record.all("650", "655"))
    )
    return "comic" if (people.contributors or people.added) and words.comics.find(genres) else ""


def _relate(
    draft: Draft,
    people: Responsibility,
    work: WorkTitle,
    kind: Kind,
    related: list[tuple[str, Citation]],
    uniform: WorkTitle | None,
) -> None:
    creator, words = people.creator, draft.rules.words
    retold = any(Function.ADAPTER in clause.functions for clause in people.clauses)
    for term, citation in related:
        if citation.work.collective:
            continue
        is_namesake = citation.work.title.key == work.title.key
        if not term and kind.family is Family.FILM and citation.name:
            term = "cat:movingImageAdaptationOf"
        elif not term and (retold or is_namesake):
            term = "frbr:adaptionOf"
        refer(draft, term or "dcterms:relation", citation)
    if kind.adaptation and kind.adaptation != "comic" and not related:
        refer(draft, "frbr:adaptionOf", Citation.by(creator, work), kind=Kind(kind.family))
    if uniform and kind.selections:
        refer(
            draft,
            "frbr:partOf",
            Citation.by(creator, replace(uniform, selections=False)),
            kind=Kind(kind.family),
        )
    elif work.whole and not draft.serial:
        whole = WorkTitle(title_of(work.whole, words), film=work.film)
        refer(draft, "frbr:partOf", Citation.by(creator, whole))
    for field in draft.record.all("500"):
        if sequel := _SEQUEL.match(field.first("a")):
            refer(
                draft,
                "cat:sequelTo",
                Citation.by(creator, WorkTitle(title_of(trim(sequel[1]), words)), controlled=False),
            )
