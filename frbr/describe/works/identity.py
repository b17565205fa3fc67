"""Which work a bibliographic record describes: its main claim (Yee 1.1)."""

from __future__ import annotations

import re

from msgspec.structs import replace

from frbr.dates import Content
from frbr.describe.agents.contributors import Responsibility
from frbr.describe.claims import Aspect, Basis, Family, Kind, Trait
from frbr.describe.draft import Draft
from frbr.describe.editions.versions import is_translation
from frbr.describe.statements import Value
from frbr.describe.tables.words import Function, Words
from frbr.describe.titles.comparing import (
    Title,
    normalize,
    significant,
    title_of,
    without_creator,
)
from frbr.describe.titles.of_works import WorkTitle, work_title
from frbr.describe.titles.originals import original_titles
from frbr.describe.titles.recoding import recoded
from frbr.describe.titles.run_on import split_subtitle
from frbr.describe.titles.transcribing import Transcription
from frbr.describe.works.contents import Part, contained_works
from frbr.describe.works.identifiers import identified_contents
from frbr.describe.works.omnibus import omnibus
from frbr.describe.works.references import Citation, cited_in, designates_same_work, is_analytic, refer
from frbr.describe.works.volumes import with_part, with_transcribed_part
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
_SEQUEL = re.compile(r"(?:A )?[Ss]equel to(?: the author's)?:? +[\"“]?([A-Z][^\"”/]+)")


class Identity(Value, frozen=True):
    work: WorkTitle
    basis: Basis
    proper: Title
    kind: Kind
    contained: tuple[Citation, ...]
    doubtful_titles: tuple[str, ...] = ()  # of the original


def identify(draft: Draft, people: Responsibility, found: Transcription) -> Identity:
    words, creator = draft.rules.words, people.creator
    proper = _title_proper(found, people, words)
    field = draft.record.first("130", "240", "243")
    uniform = work_title(recoded(field, draft.rules), words) if field else None
    related, same_work = _related_entries(draft)
    contained = contained_works(draft, people, uniform) or identified_contents(draft, creator)
    originals, doubtful = original_titles(draft, personal=bool(creator and creator.name.surname))
    originals = originals or same_work
    if (
        related
        and not contained
        and (contained := _named_in_the_title(related, found, uniform, draft, people))
    ):
        related = [each for each in related if each[1] not in contained]
    adaptation = _adaptation(draft, people, found, related)
    family = _FAMILIES.get(draft.content, Family.OTHER)
    if family is Family.FILM and uniform and uniform.music:
        family = Family.MUSIC  # a filmed concert is a performance (Yee 1.1.7)
    selections = bool(uniform and uniform.selections and not uniform.collective)
    kind = Kind(family, draft.serial, adaptation, selections)

    if (contained or related) and not uniform and not found.others and not adaptation:
        if sole := _named_by_entries(contained, people, draft):
            uniform, contained = sole, []
        elif not originals and not contained and not any(term for term, _ in related):
            uniform = _named_by_entries([citation for _, citation in related], people, draft)
            related = [] if uniform else related
    if uniform and uniform.title.key and not uniform.collective and not selections:
        work, basis = with_transcribed_part(uniform, found, proper, draft), Basis.UNIFORM_TITLE
    elif len(originals) == 1 and not selections and not found.others:
        main, subtitle = split_subtitle(originals[0])
        work = with_part(WorkTitle(title_of(main, words), subtitle=subtitle), found, draft)
        basis = Basis.ORIGINAL_TITLE
    else:
        source = (Trait(Aspect.SELECTED_FROM, uniform.title.words),) if uniform and selections else ()
        # Even a collective title tells works apart by its medium, key or qualifier.
        work, basis = WorkTitle(proper, source or (uniform.traits if uniform else ())), Basis.TITLE_PROPER

    if members := omnibus(draft, people, work, basis, found, contained, originals):
        text = " ; ".join([found.main, *found.others]) if found.others else proper.text
        proper = title_of(text, words, found.parts)
        keys = sorted({each.work.title.key + "".join(t.value for t in each.work.traits) for each in members})
        work, basis = WorkTitle(Title(proper.text, proper.words, "+".join(keys))), Basis.CONTENTS
        contained = members
    elif contained:
        contained = [
            each
            for each in contained
            if each.work.title.key not in (work.title.key, proper.key)
            or each.work.traits != work.traits
            or (isinstance(each, Part) and each.title_piece)
        ]
    _relate(draft, people, work, kind, related, uniform)
    return Identity(work, basis, proper, kind, tuple(contained), tuple(doubtful))


def _named_in_the_title(
    related: list[tuple[str, Citation]],
    found: Transcription,
    uniform: WorkTitle | None,
    draft: Draft,
    people: Responsibility,
) -> list[Citation]:
    """An entry may not be marked as analytic, but "Tom Sawyer and Huckleberry Finn" shows it to be."""
    creator, words = people.creator, draft.rules.words
    own = [
        each
        for term, each in related
        if not term and creator and each.name and each.name.block == creator.name.block
    ]
    if not own or not (uniform or found.others):
        return []
    said = normalize(" ".join([found.main, found.subtitle, *found.others]), words)
    further = set(significant(said, words)) - set(
        normalize(found.main, words).split() if not uniform else uniform.title.words.split()
    )
    is_several = bool(found.others) or "&" in said.split()
    return [
        each
        for each in own
        if is_several and not each.work.collective and each.work.title.words.rpartition(" ")[2] in further
    ]


def _named_by_entries(entries: list[Citation], people: Responsibility, draft: Draft) -> WorkTitle | None:
    """RDA, and German practice before it, name a translation by added entries under its author alone."""
    if len({(each.work.title.key, each.work.traits) for each in entries}) != 1:
        return None
    first = entries[0]
    if not people.creator:  # a film, say, with an entry for each of its languages
        return first.work if not first.name and first.language and len(entries) > 1 else None
    is_own = all(each.name and each.name.block == people.creator.name.block for each in entries)
    if not is_own or first.work.collective or first.work.selections or not first.controlled:
        return None
    # Without a language the entry may be for a second work in the volume, unless it is the one translated.
    is_original = is_translation(draft) and not any(f.indicators[1] == "2" for f in draft.record.all("700"))
    return first.work if first.language or is_original else None


def _title_proper(found: Transcription, people: Responsibility, words: Words) -> Title:
    """ "Audubon's book of birds" is compared without the possessive, but cannot be read without it."""
    rest = without_creator(found.main, people.creator.name if people.creator else None)
    title = title_of(rest, words, found.parts)
    if (
        rest == found.main
        or rest[:1].isupper()
        or rest[:1].isdigit()
        or fold(rest).partition(" ")[0] in words.articles
    ):
        return title
    return Title(title_of(found.main, words, found.parts).text, title.words, title.key)


def _related_entries(draft: Draft) -> tuple[list[tuple[str, Citation]], list[str]]:
    """Added entries for other works, each with its relationship if stated; and titles of this same work."""
    relations = draft.rules.relations
    related, same_work = [], []
    for field in draft.record.all("700", "710", "711", "730"):
        if (field.tag == "730" or field.first("t")) and not is_analytic(field, draft.rules):
            citation = cited_in(field, draft.paired(field), draft.rules)
            if citation and designates_same_work(field, draft.rules):
                same_work.append(" : ".join(filter(None, (citation.work.title.text, citation.work.subtitle))))
            elif citation:
                related.append((relations.designated(fold(field.first("i"))), citation))
    return related, [*dict.fromkeys(same_work)] if same_work else []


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
    if clauses or any(draft.rules.relations.by_term[term].derivative for term in own_sources):
        return "adaptation"
    editions = [fold(field.text("a")) for field in draft.record.all("250")]
    if words.declares(words.adaptation, fold(found.subtitle)) or any(map(words.adaptation.find, editions)):
        return "adaptation"
    if not people.contributors and not people.added:
        return ""
    genres = fold(
        " ".join(field.text("a" if field.tag == "655" else "v") for field in draft.record.all("650", "655"))
    )
    return "comic" if words.comics.find(genres) else ""


def _relate(
    draft: Draft,
    people: Responsibility,
    work: WorkTitle,
    kind: Kind,
    related: list[tuple[str, Citation]],
    uniform: WorkTitle | None,
) -> None:
    creator, words = people.creator, draft.rules.words
    retold = related and any(Function.ADAPTER in clause.functions for clause in people.clauses)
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
    for note in draft.general_notes:
        if "equel to" in note and (sequel := _SEQUEL.match(note)):
            refer(
                draft,
                "cat:sequelTo",
                Citation.by(creator, WorkTitle(title_of(trim(sequel[1]), words)), controlled=False),
            )
