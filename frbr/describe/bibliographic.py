"""Describing a bibliographic record."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from frbr.dates import Content
from frbr.describe.access_points import describe_access_points
from frbr.describe.agents.contributors import Responsibility, responsibility
from frbr.describe.claims import Aspect, Basis, Claim, Link, Publication, Role, Version
from frbr.describe.copied_elements import (
    copy_elements,
    describe_carrier,
    describe_numbers,
    describe_titles,
)
from frbr.describe.dates.of_record import RecordDates
from frbr.describe.draft import Draft
from frbr.describe.editions.links import describe_links
from frbr.describe.editions.numbers import former_numbers, own_numbers
from frbr.describe.editions.physical import carrier_of
from frbr.describe.editions.publication import place_of, publication_of, years_of
from frbr.describe.editions.versions import is_official, is_translation, version_of
from frbr.describe.headings import HeadingKind
from frbr.describe.subjects import describe_periods, describe_subjects
from frbr.describe.titles.comparing import Title
from frbr.describe.titles.transcribing import Transcription, transcription
from frbr.describe.works.bonds import bonds_of
from frbr.describe.works.contents import describe_contained
from frbr.describe.works.identifiers import work_identifiers
from frbr.describe.works.identity import Identity, identify
from frbr.describe.works.linking_fields import describe_linking_fields
from frbr.describe.works.other_titles import other_titles, part_title, telling_subtitle
from frbr.describe.works.particulars import particulars_of, particulars_of_parts
from frbr.describe.works.references import describe_series, describe_works_as_subjects
from frbr.describe.works.traits import traits_of, traits_of_a_report, volume_traits
from frbr.marc.record import Field

_RELEASED = re.compile(
    r"(?i)\b(?:originally|first) (?:released|produced|broadcast|issued|aired)\b"
    r"[^\d]*(\d{1,2}, )?(1[89]\d\d|20\d\d)"
)
_UNTITLED = Field("245", "00", (("a", ""),))


def describe_bibliographic(drafts: Sequence[Draft], dates: Sequence[RecordDates]) -> None:
    """Each step is taken for all the records before the next, which the processor's caches reward."""
    found = [*map(_transcription, drafts)]
    translated = [*map(is_translation, drafts)]
    carriers = [carrier_of(draft.record, draft.content, draft.rules) for draft in drafts]
    numbers = [own_numbers(draft.record, draft.source) for draft in drafts]
    _for_each(describe_titles, drafts)
    people = [*map(responsibility, drafts, translated, [each.responsibility for each in found])]
    versions = [*map(version_of, drafts, people, dates, translated, found)]
    identities = [*map(identify, drafts, people, found)]
    for draft, identity, version in zip(drafts, identities, versions, strict=True):
        if identity.contained:
            host = identity.work.title
            of_parts = particulars_of_parts(draft, identity.proper)
            for citation in identity.contained:
                describe_contained(draft, citation, identity.kind, version, host, of_parts)
    numberings = [*map(describe_series, drafts)]
    links = [*map(describe_linking_fields, drafts, identities)]
    _for_each(describe_works_as_subjects, drafts)
    _for_each(describe_subjects, drafts)
    _for_each(describe_periods, drafts, [each.periods for each in dates])
    _for_each(describe_carrier, drafts, carriers)
    _for_each(copy_elements, drafts, [(*draft.record.fields, *draft.other_scripts) for draft in drafts])
    _for_each(describe_numbers, drafts, numbers)
    _for_each(describe_access_points, drafts)
    _for_each(describe_links, drafts, carriers)
    years = [years_of(each.manifestation or each.serial_title) for each in dates]
    subtitles = [*map(_subtitle, drafts, found, identities)]
    publications = [*map(publication_of, drafts, carriers, subtitles, years, numberings)]
    titles = [*map(other_titles, drafts, found, identities, links)]
    _for_each(
        _claim, drafts, dates, years, found, subtitles, titles, numbers, people, identities, versions,
        publications, numberings, links,
    )  # fmt: skip


def _for_each(step: Callable[..., None], *arguments: Sequence[object]) -> None:
    for each in zip(*arguments, strict=True):
        step(*each)


def _transcription(draft: Draft) -> Transcription:
    field = draft.titles[0] if draft.titles else _UNTITLED
    return transcription(field, draft.rules.words, serial=draft.serial)


def _subtitle(draft: Draft, found: Transcription, identity: Identity) -> Title | None:
    return telling_subtitle(found.subtitle, identity.proper, draft.rules.words)


def _claim(
    draft: Draft,
    dates: RecordDates,
    years: tuple[int, int],
    found: Transcription,
    subtitle: Title | None,
    titles: tuple[tuple[Title, ...], tuple[Title, ...]],
    numbers: tuple[str, ...],
    people: Responsibility,
    identity: Identity,
    version: Version,
    publication: Publication,
    numbering: list[tuple[str, str]],
    links: list[Link],
) -> None:
    """Adds the record's own claim."""
    words = draft.rules.words
    original_year = _original_year(draft, dates)
    creator, work, official = people.creator, identity.work, is_official(draft)
    stated = traits_of(draft, people, found, original_year)
    if not draft.serial and (official or creator is None or not creator.name.surname):
        stated += traits_of_a_report(draft, found, numbering)
    elif numbering and not draft.serial:
        stated += volume_traits(work.title, numbering)
    traits = (*stated, *work.traits)
    if len(traits) > 1:
        traits = tuple({(trait.aspect, trait.scope): trait for trait in traits}.values())
    if identity.basis is not Basis.TITLE_PROPER:
        subtitle = telling_subtitle(work.subtitle, work.title, words)  # as a cataloguer has named the work
    bonds = bonds_of(draft, people, identity, subtitle, publication, traits)
    translated_titles, variants = titles
    is_omnibus = identity.basis is Basis.CONTENTS
    draft.claims[draft.record_id] = Claim(
        draft.record_id,
        Role.MAIN,
        work.title,
        identity.basis,
        draft.record_id,
        creator.name if creator else None,
        creator.id if creator else 0,
        creator.label if creator else "",
        identity.kind,
        tuple(sorted(traits)),
        subtitle,
        identity.proper if identity.proper != work.title else None,
        variants,
        translated_titles,
        bonds,
        () if is_omnibus or _is_collective(draft, identity) else work_identifiers(draft),
        (*numbers, *[f"isbn:{isbn}" for isbn in publication.isbns]) if publication.isbns else numbers,
        former_numbers(draft.record),
        tuple(links),
        version,
        publication,
        years,
        original_year,
        work.qualifier,
        "" if creator and not draft.serial else place_of(draft),
        _first_body(people),
        official,
        host=draft.record_id
        if identity.contained and any(claim.host for claim in draft.claims.values())
        else 0,
        part_title=None if is_omnibus else part_title(draft, found),
        particulars=particulars_of(draft, people, version, work.title),
    )


def _first_body(people: Responsibility) -> str:
    for each in people.added:
        if each.kind is not HeadingKind.PERSON:
            return each.label
    return ""


def _is_collective(draft: Draft, identity: Identity) -> bool:
    """The identifier of "Poems. Selections", of a whole, or of an adaptation's source is not this work's."""
    if not draft.record.first("130", "240"):
        return False
    other = identity.basis is not Basis.UNIFORM_TITLE or identity.kind.adaptation
    adds_part = identity.work.whole and not any(f.values("np") for f in draft.record.all("130", "240"))
    return bool(other or adds_part or any(t.aspect is Aspect.PART for t in identity.work.traits))


def _original_year(draft: Draft, dates: RecordDates) -> int:
    years = [date.edtf.earliest for date in dates.work if date.edtf and date.edtf.earliest]
    if not years and draft.content is Content.MOVING_IMAGE:
        years = [int(found[2]) for note in draft.general_notes if (found := _RELEASED.search(note))]
        if not years and "130" not in draft.record.by_tag:
            years = [date.edtf.earliest for date in dates.expression if date.edtf and date.edtf.earliest]
    return min(years) if years else 0
