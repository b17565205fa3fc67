"""The identifiers of works that a record gives: $0 and $1 of its uniform title, and 758."""

from __future__ import annotations

import re
from collections import Counter

from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import authority_identifiers, scheme_of
from frbr.describe.headings import Heading
from frbr.describe.titles.comparing import title_of
from frbr.describe.titles.of_works import WorkTitle
from frbr.describe.works.references import Citation, agent_identifiers
from frbr.marc.record import Field
from frbr.text import fold, trim

_MANIFESTED = re.compile(r"has work|work manifested|p30135|instance ?of")
_AFTER_NAME = re.compile(r"(?:(?<=\w\w)|(?<=[-)]))\. +|(?<=\d-) +")


def work_identifiers(draft: Draft) -> tuple[str, ...]:
    if not draft.record.first("130", "240", "758"):
        return ()
    fields = draft.record.all("130", "240")
    manifested = _manifested(draft)
    if not _are_several(manifested, draft):
        fields += [field for field in manifested if not field.first("3")]
    found = {each for field in fields for each in authority_identifiers(field, draft.rules.terms)}
    return tuple(sorted(found - agent_identifiers(draft))) if found else ()


def identified_contents(draft: Draft, creator: Heading | None) -> list[Citation]:
    """A record that names several works in 758, or one for a part of itself, contains them."""
    if "758" not in draft.record.by_tag:
        return []
    manifested = _manifested(draft)
    if not _are_several(manifested, draft):
        manifested = [field for field in manifested if field.first("3")]
    found = []
    for field in manifested:
        label, identifiers = trim(field.first("a")), authority_identifiers(field, draft.rules.terms)
        name, *title = _AFTER_NAME.split(label, maxsplit=1)
        is_own = creator and title and fold(name).startswith(creator.name.surname or creator.name.key)
        work = WorkTitle(title_of(title[0] if is_own else label, draft.rules.words))
        if work.title.key and creator and is_own:
            found.append(Citation(work, creator.name, creator, creator.label, identifiers, controlled=False))
        elif work.title.key:
            found.append(Citation(work, identifiers=identifiers, controlled=False))
    return found


def _manifested(draft: Draft) -> list[Field]:
    """Without a relationship, a 758 may name anything that the record has to do with."""
    return [field for field in draft.record.all("758") if _MANIFESTED.search(fold(field.text("i4")))]


def _are_several(fields: list[Field], draft: Draft) -> bool:
    """Two services may each identify the one work, but no service has two identifiers for it."""
    if len(fields) < 2:
        return False
    identifiers = {each for field in fields for each in authority_identifiers(field, draft.rules.terms)}
    titles = {fold(field.first("a")).rpartition(" ")[2] for field in fields} - {""}
    return len(titles) > 1 or max(Counter(map(scheme_of, identifiers)).values(), default=0) > 1
