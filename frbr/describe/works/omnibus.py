"""A volume that is entered under the first of its works is a work of its own (Yee 1.1.6)."""

from __future__ import annotations

import re

from frbr.describe.agents.contributors import Responsibility
from frbr.describe.claims import Basis
from frbr.describe.draft import Draft
from frbr.describe.titles.comparing import title_of
from frbr.describe.titles.of_works import WorkTitle
from frbr.describe.titles.run_on import split_subtitle
from frbr.describe.titles.transcribing import Transcription
from frbr.describe.works.references import Citation

# More contained works than this make a collection, which may well be named after one of them.
_OMNIBUS_SIZE = 4


def omnibus(
    draft: Draft,
    people: Responsibility,
    work: WorkTitle,
    basis: Basis,
    found: Transcription,
    contained: list[Citation],
    originals: list[str],
) -> list[Citation]:
    """The works of a volume that is entered under the first of them, or [] if this is no such volume."""
    if draft.serial or not (contained or found.others or len(originals) > 1):
        return []
    words, creator = draft.rules.words, people.creator

    def cite(title: WorkTitle, controlled: bool) -> Citation:
        return Citation.by(creator, title, controlled=controlled)

    keys = {each.work.title.key for each in contained}
    controlled = bool(contained) and contained[0].controlled
    first = cite(work, basis is not Basis.TITLE_PROPER)
    named = [cite(WorkTitle(title_of(split_subtitle(text)[0], words)), True) for text in originals]
    # Beside a uniform title, a second original may be the translation that this one was made from.
    is_relayed = basis is Basis.UNIFORM_TITLE and not (found.others or contained)
    if len({each.work.title.key for each in named}) > 1 and not controlled and not is_relayed:
        return named
    if found.others and not controlled:
        # A semicolon before a subtitle is older punctuation, and then no capital or added entry follows.
        titles = [title_of(text, words) for text in found.others]
        entered = {title_of(field.text("a"), words).key for field in draft.record.all("740")} | keys
        is_isbd = any(
            re.search(r"\s;|^;", f.text("abh")) or " / " in f.first("c") for f in draft.record.all("245")
        )
        is_titled = is_isbd and not any(
            title.text[:1].islower() or title.text[:1].isdigit() for title in titles
        )
        if found.conjoined or is_titled or any(title.key in entered for title in titles):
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
