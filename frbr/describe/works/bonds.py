"""Bonds: what another record must share with this one, besides the title, to be the same work.

What follows a "|" in a bond narrows it to one publication.
"""

from __future__ import annotations

from itertools import combinations

from frbr.describe.agents.contributors import Responsibility
from frbr.describe.claims import Aspect, Basis, Family, Publication, Trait
from frbr.describe.draft import Draft
from frbr.describe.headings import HeadingKind, Name
from frbr.describe.titles.comparing import Title, is_generic
from frbr.describe.works.identity import Identity
from frbr.describe.works.references import name_bonds

# Added entries beyond these are too incidental to identify a work.
_NAMES_THAT_BOND = 4
_UNIQUE_TYPES = "dfkprt"  # leader/06 of manuscripts, pictures and objects


def bonds_of(
    draft: Draft,
    people: Responsibility,
    identity: Identity,
    subtitle: Title | None,
    publication: Publication,
    traits: tuple[Trait, ...],
) -> tuple[str, ...]:
    if not identity.work.title.key:
        return ()
    if identity.kind.family is Family.FILM:
        bonds = _of_a_film(people, publication, traits)
    elif people.creator:
        bonds = _by_creator(people, people.creator.name)
    else:
        bonds = _without_creator(draft, people, identity, publication, traits)
    if identity.basis is Basis.UNIFORM_TITLE and not people.creator:
        bonds.append("uniform title")
    nameless = _is_nameless(draft, people, identity, subtitle)
    if nameless:
        is_published = publication.year and publication.extent and draft.record.leader[6] not in _UNIQUE_TYPES
        facts = f"{' '.join(publication.publisher)} {publication.year} {publication.extent}"
        bonds = [f"{bond}|{facts}" for bond in bonds] if is_published else []
    if publication.isbns and (nameless or not people.creator):
        bonds += [f"isbn {isbn}" for isbn in publication.isbns]
    return tuple(bonds)


def _pair(one: str, other: str) -> str:
    return f"names {' '.join(sorted((one, other)))}"


def _by_creator(people: Responsibility, name: Name) -> list[str]:
    """Two joint authors may change places between editions."""
    is_pair = "," in name.block and len(people.added) == 1 and not people.contributors
    return [*name_bonds(name), *([_pair(name.block, people.added[0].name.block)] if is_pair else [])]


def _without_creator(
    draft: Draft,
    people: Responsibility,
    identity: Identity,
    publication: Publication,
    traits: tuple[Trait, ...],
) -> list[str]:
    bonds = [
        f"name {block}"
        for block in dict.fromkeys(each.name.block for each in people.added[:_NAMES_THAT_BOND])
    ]
    bonds += [f"series {t.scope} {t.value}" for t in traits if t.aspect is Aspect.SERIES_NUMBER]
    if publication.publisher and not (
        draft.serial and is_generic(identity.work.title.words, draft.rules.words)
    ):
        bonds.append(f"publisher {' '.join(publication.publisher)}")
    return bonds


def _of_a_film(people: Responsibility, publication: Publication, traits: tuple[Trait, ...]) -> list[str]:
    """A remake may share an author or an actor with the earlier film, but hardly two."""
    persons = [each for each in (people.creator, *people.added) if each and each.kind is HeadingKind.PERSON]
    blocks = list(dict.fromkeys(each.name.block for each in persons))[:_NAMES_THAT_BOND]
    bonds = [_pair(*pair) for pair in combinations(blocks, 2)]
    bonds += [f"year {t.value}" for t in traits if t.aspect is Aspect.YEAR]
    bonds += [f"director {t.value}" for t in traits if t.aspect is Aspect.DIRECTOR]
    bonds += [f"name {people.creator.name.block}"] if people.creator else []
    if publication.year:
        bonds += [f"name {block}|{publication.year}" for block in blocks]
        bonds += [f"publisher {' '.join(publication.publisher)}|{publication.year}"] * bool(
            publication.publisher
        )
    return bonds


def _is_a_name(title: Title, people: Responsibility) -> bool:
    """Every catalog of an artist's exhibitions has the artist's name, and perhaps dates, for its title."""
    named = [people.creator] if people.creator else people.added[:_NAMES_THAT_BOND]
    persons = [
        each.name
        for each in named
        if each.name.forenames and each.name.surname.rpartition(" ")[2] in title.words
    ]
    if not persons:
        return False
    years = (
        {str(year) for year in (people.creator.name.birth, people.creator.name.death)}
        if people.creator
        else ()
    )
    tokens = [word for word in title.words.split() if word not in years]
    return any(
        name.surname.rpartition(" ")[2] in tokens
        and set(tokens) <= {*name.key.replace(",", "").split(), *name.fuller.split()}
        for name in persons
    )


def _is_nameless(draft: Draft, people: Responsibility, identity: Identity, subtitle: Title | None) -> bool:
    """ "Poems", "Report" or a devised title names a work only together with the facts of one publication."""
    record, words, title = draft.record, draft.rules.words, identity.work.title
    if draft.serial or identity.basis is Basis.CONTENTS or identity.work.music:
        return False
    is_transcribed = identity.basis is Basis.TITLE_PROPER
    if (
        is_transcribed
        and record.leader[6] in _UNIQUE_TYPES
        and (title.text[0] == "[" or "240" in record.by_tag)
    ):
        return True
    is_bare = not subtitle or words.exhibitions.issuperset(subtitle.words.split())
    if is_bare and is_transcribed and identity.kind.family is not Family.FILM and _is_a_name(title, people):
        return True
    if subtitle:
        return False
    # An author's selected poems are chosen anew each time, but the complete ones are not.
    own = (
        people.creator.name.key.replace(",", "").split()
        if people.creator and "complete" not in title.words
        else []
    )
    forms = words.music_forms if is_transcribed and identity.kind.family is Family.MUSIC else ()
    if not own and not forms:
        return is_generic(title.words, words)
    rest = [word for word in title.words.split() if word not in own and word not in forms]
    return bool(rest or forms) and is_generic(" ".join(rest), words)
