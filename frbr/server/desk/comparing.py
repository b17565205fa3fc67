"""The two sides of a case, next to each other, with what agrees and what differs."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from frbr.curation.explanations import claim_of, placement_of
from frbr.curation.previews import editions
from frbr.describe.claims import Claim, Role
from frbr.ids import spell
from frbr.marc.record import Record
from frbr.store.view import StoredRecord, View
from frbr.text import fold

_TITLES_SHOWN, _VALUES_SHOWN, _LONGEST = 4, 4, 220
_TITLE_ROWS = ("Title", "Uniform title", "Original title", "Other titles")
# Each row's fields and subfields. The rows without any are taken from the claim.
_ROWS: dict[str, tuple[tuple[str, ...], str]] = {
    "Title": (("245",), "abnp"),
    "Uniform title": (("130", "240"), "adfklmnoprs"),
    "Original title": (("765",), "st"),
    "Other titles": (("246", "740"), "abnp"),
    "Creator": (("100", "110", "111"), "abcdq"),
    "Responsibility": (("245",), "c"),
    "Found in": ((), ""),
    "Language": ((), ""),
    "Form": ((), ""),
    "Published": (("250", "260", "264", "362"), "abc"),
    "Extent": (("300", "255"), "a"),
    "Series": (("440", "490"), "av"),
    "Numbers": (("020", "022", "086"), "a"),
    "Contents": (("505",), "atg"),
    "Notes": (("500", "502", "546", "520", "580"), "a"),
}


class Agreement(StrEnum):
    SAME = "same"
    SIMILAR = "similar"
    DIFFERENT = "different"
    ONE_SIDED = "one-sided"


@dataclass(frozen=True)
class Value:
    pieces: tuple[tuple[str, bool], ...]  # text, and whether the other side lacks it
    shared: bool  # the other side has this title too, if in another field


@dataclass(frozen=True)
class Row:
    label: str
    agreement: Agreement
    sides: tuple[Sequence[Value], Sequence[Value]]


@dataclass(frozen=True)
class Side:
    """All the records that go with one of the two that are compared."""

    heading: str
    path: str  # of the compared one, on its work's page
    editions: int
    years: str
    languages: Sequence[str]
    titles: Sequence[tuple[str, int]]
    more_titles: int
    record: StoredRecord | None


def work_title(view: View, member: int) -> str:
    tree = view.tree(placement_of(view, member).work)
    return tree.identifier.qualified_title if tree and tree.identifier else ""


def side(view: View, member: int, together: Sequence[int], *, is_whole_work: bool) -> Side:
    claims = [claim_of(view, each) for each in together]
    own, placed = claim_of(view, member), placement_of(view, member)
    spellings = {fold(each.title_proper.text): each.title_proper.text for each in reversed(claims)}
    titles = Counter(spellings[fold(each.title_proper.text)] for each in claims).most_common()
    years = sorted({each.years[0] for each in claims if 0 < each.years[0] < 9999})
    languages = Counter(code for each in claims if each.version for code in each.version.languages[:1])
    heading = work_title(view, member) if is_whole_work else ""
    return Side(
        heading or (titles[0][0] if titles else own.title.text),
        f"manifestation/{spell(placed.manifestation)}"
        if placed.manifestation
        else f"work/{spell(placed.work)}",
        editions(view.db, together),
        "–".join(map(str, dict.fromkeys(years[:1] + years[-1:]))),
        [view.rules.languages.name(code) for code, _ in languages.most_common(5)],
        titles[:_TITLES_SHOWN] if len(titles) > 1 else (),
        max(len(titles) - _TITLES_SHOWN, 0),
        view.record(own.record, whole=True),
    )


def rows(view: View, one: int, other: int) -> Iterator[Row]:
    ours, theirs = (_values(view, claim_of(view, member)) for member in (one, other))
    titles = [{_main_title(text) for row in _TITLE_ROWS for text in each[row]} for each in (ours, theirs)]
    for label in _ROWS:
        left, right = ours[label], theirs[label]
        if left or right:
            agreement = _agreement(left, right)
            shared = titles[0] & titles[1] if label in _TITLE_ROWS else set()
            yield Row(
                label,
                agreement,
                (_marked(left, right, agreement, shared), _marked(right, left, agreement, shared)),
            )


def _values(view: View, claim: Claim) -> dict[str, list[str]]:
    stored = view.record(claim.record, whole=True)
    record = stored.record if stored else Record("", ())
    found = {
        label: [text for each in record.all(*tags) if (text := each.text(codes).strip(" /:;,="))]
        for label, (tags, codes) in _ROWS.items()
    }
    if claim.role is not Role.MAIN:  # the record is about something else
        host = {label: found[label] for label in ("Published", "Contents")}
        where = {Role.AUTHORITY: ["An authority record"], Role.REFERENCE: ["A citation"]}
        host["Found in"] = where.get(claim.role, found["Title"])
        found = {label: [] for label in _ROWS} | host | {"Title": [claim.title.text]}
        found["Other titles"] = [each.text for each in claim.variants]
    if claim.creator_label:
        found["Creator"] = [claim.creator_label]
    if version := claim.version:
        name = view.rules.languages.name
        source = f", from {name(version.original_language)}" if version.original_language else ""
        found["Language"] = [", ".join(map(name, version.languages)) + source] if version.languages else []
        carrier = claim.publication.carrier if claim.publication else ""
        found["Form"] = [", ".join(filter(None, [version.content.replace("-", " "), carrier]))]
    return {label: list(dict.fromkeys(texts))[:_VALUES_SHOWN] for label, texts in found.items()}


def _main_title(text: str) -> str:
    return fold(re.split(r" [:=/;] ", text)[0])


def _words(texts: Sequence[str]) -> set[str]:
    return {word for text in texts for word in fold(text).split()}


def _agreement(left: Sequence[str], right: Sequence[str]) -> Agreement:
    if not (left and right):
        return Agreement.ONE_SIDED
    if list(map(fold, left)) == list(map(fold, right)):
        return Agreement.SAME
    ours, theirs = _words(left), _words(right)
    is_similar = 2 * len(ours & theirs) >= min(len(ours), len(theirs)) > 0
    return Agreement.SIMILAR if is_similar else Agreement.DIFFERENT


def _marked(
    texts: Sequence[str], others: Sequence[str], agreement: Agreement, shared: set[str]
) -> list[Value]:
    """Where little agrees, marking each word would say nothing."""
    known, found = _words(others), []
    is_unlike = agreement in (Agreement.DIFFERENT, Agreement.ONE_SIDED)
    for text in texts:
        pieces: list[tuple[str, bool]] = []
        for word in re.findall(r"\s*\S+", text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"):
            differs = agreement is Agreement.SIMILAR and not _words([word]) <= known
            earlier = pieces.pop()[0] if pieces and pieces[-1][1] == differs else ""
            pieces.append((earlier + word, differs))
        found.append(Value(tuple(pieces), is_unlike and _main_title(text) in shared))
    return found
