"""How far a subject or genre holds: for the work, or only for one edition or copy (Yee 0.15, 1.3.3)."""

from __future__ import annotations

from enum import Enum, auto

from frbr.dates import Content
from frbr.describe.draft import Draft
from frbr.describe.editions.versions import is_translation
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot
from frbr.text import fold

_LITERARY_FORMS = frozenset("1dfjp")  # 008/33
_STEM = 5


class Sign(Enum):
    """What a subject heading may be besides a topic."""

    CARRIER = auto()
    RECORDED_CARRIER = auto()
    RECORDING = auto()
    LANGUAGE = auto()
    SCHOOLING = auto()
    CRITICISM = auto()


def sign_of(key: str, rules: Rules) -> Sign | None:
    """`key` is the folded heading, with its subdivisions."""
    known, parts = rules.consensus, key.split("--")
    last = parts[-1]
    if last in known.carriers or last.endswith(known.carrier_endings):
        return Sign.CARRIER
    if not known.any_sign.find(" ".join(parts)):
        return None if known.criticism.isdisjoint(parts) else Sign.CRITICISM
    if known.recorded_carriers.find(last):
        return Sign.RECORDED_CARRIER
    if known.recordings.find(last):
        return Sign.RECORDING
    if not known.criticism.isdisjoint(parts):
        return Sign.CRITICISM
    if known.languages.find(last):
        return Sign.LANGUAGE
    opening = known.schooling.find(" ".join(parts))  # "Optical readers" are no schoolbooks
    return Sign.SCHOOLING if opening and any(part.startswith(opening) for part in parts) else None


def is_literature(draft: Draft) -> bool:
    return draft.content is Content.TEXT and draft.record.control("008")[33:34] in _LITERARY_FORMS


def slot_of_subject(sign: Sign, key: str, draft: Draft, *, critical: bool) -> Slot:
    if sign is Sign.CRITICISM:
        return Slot.DOWN_FROM_EXPRESSION if critical else Slot.WORK
    if sign is Sign.SCHOOLING:
        return Slot.DOWN_FROM_EXPRESSION if is_literature(draft) else Slot.DOWN_FROM_WORK
    is_unlike_its_carrier = sign in (Sign.RECORDED_CARRIER, Sign.RECORDING) and draft.content is Content.TEXT
    if is_unlike_its_carrier or _is_in_the_title(key.rpartition("--")[2], draft):
        return Slot.WORK
    return Slot.DOWN_FROM_EXPRESSION if sign in (Sign.RECORDING, Sign.LANGUAGE) else Slot.MANIFESTATION


def _is_in_the_title(term: str, draft: Draft) -> bool:
    title = fold(" ".join(field.first("a") for field in draft.record.all("245")))
    words = [word[:_STEM] for word in term.split() if not word.startswith("book")]
    return bool(words) and all(f" {word}" in f" {title}" for word in words)


def names_its_translation(key: str, draft: Draft) -> bool:
    """ "Hebrew fiction" is no subject of an English novel."""
    first, _, rest = key.partition(" ")
    if rest not in ("fiction", "drama", "poetry", "literature"):
        return False
    names = [draft.rules.languages.name(code).lower() for code in draft.languages]
    return first in names and is_translation(draft)


def slot_of_genre(label: str, key: str, vocabulary: str, rules: Rules) -> Slot:
    known, words = rules.consensus, key.replace("--", " ")
    if vocabulary in known.table.vocabularies.of_a_copy:
        return Slot.ITEM
    if (
        vocabulary in known.table.vocabularies.of_a_carrier
        or key in known.carriers
        or known.any_carrier.find(words)
    ):
        return Slot.MANIFESTATION
    if label.partition("--")[0] in rules.terms.genre.of_an_edition or known.any_version.find(words):
        return Slot.DOWN_FROM_EXPRESSION
    return Slot.DOWN_FROM_WORK if known.schooling.find(words) else Slot.WORK
