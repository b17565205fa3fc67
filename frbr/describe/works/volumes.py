"""One volume of a work is a part of it, even when its uniform or original title does not say so."""

from __future__ import annotations

import re

from msgspec.structs import replace

from frbr.dates import Content
from frbr.describe.claims import Aspect, Trait
from frbr.describe.draft import Draft
from frbr.describe.editions.versions import is_official, is_translation
from frbr.describe.titles.comparing import Title, normalize, normalize_parts, title_of
from frbr.describe.titles.of_works import WorkTitle
from frbr.describe.titles.transcribing import Transcription

_SEASON = re.compile(r"(?i)\w+ (?:season|series)\W*$|(?:season|series|volume) \w+")


def with_transcribed_part(uniform: WorkTitle, found: Transcription, proper: Title, draft: Draft) -> WorkTitle:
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
    if not is_film and _is_a_publishers_series(part, draft):
        return uniform
    # A book's named part may only be the translation of a name in the uniform title.
    if (
        uniform.whole
        or f" {part} " in f" {uniform.title.words} "
        or not (part and (is_film or re.search(r"\d", part)))
    ):
        return uniform
    if not is_film and _may_be_the_volumes_own(uniform, found, draft):
        return with_part(uniform, found, draft)
    title = title_of(uniform.title.text, draft.rules.words, parts)
    return replace(uniform, title=title, whole=uniform.title.text)


def _is_a_publishers_series(part: str, draft: Draft) -> bool:
    """ "Second series" in a subtitle is too weak a sign to part a book from the work that it names."""
    is_coded = any(field.values("np") for field in draft.record.all("245"))
    return not is_coded and any(draft.rules.words.designations.get(word) for word in part.split())


def _may_be_the_volumes_own(work: WorkTitle, found: Transcription, draft: Draft) -> bool:
    """Where a volume has a name, the title that is given for its original may be of that or of the whole."""
    return bool(found.part_name) and not title_of(found.main, draft.rules.words).key.startswith(
        work.title.key
    )


def with_part(work: WorkTitle, found: Transcription, draft: Draft) -> WorkTitle:
    """If the title is that of the whole after all, its other volumes show it, by the trait."""
    words = draft.rules.words
    if not _may_be_the_volumes_own(work, found, draft) or draft.content is Content.MOVING_IMAGE:
        return replace(work, title=title_of(work.title.text, words, found.parts))
    part = normalize_parts(found.parts, words)
    trait = Trait(Aspect.VOLUME, " ".join(re.findall(r"\d+", part)) or part, title_of(found.main, words).key)
    return replace(work, traits=(*work.traits, trait))
