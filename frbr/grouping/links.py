"""Where a linking field leads: the records of a neighbourhood by number and by title."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from frbr.describe.claims import Claim, Link, LinkKind
from frbr.describe.statements import Value
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import Title, is_generic, significant
from frbr.grouping.conflicts import kinds_conflict

# A number on more records than this is a placeholder.
MOST_HOLDERS = 25
_SERIAL_GAP = 2  # years
SEQUENCE = (LinkKind.EARLIER, LinkKind.LATER)
_SCHEMES = {"oclc": "OCLC number", "lccn": "LCCN", "issn": "ISSN", "isbn": "ISBN"}


class Resolved(Value, frozen=True):
    """A linking field with the record that it leads to; None where that is not held."""

    source: Claim
    link: Link
    target: Claim | None
    by: str = ""  # the number, or "" when found by title


def spoken_number(number: str) -> str:
    scheme, _, value = number.rpartition(":")
    return f"{_SCHEMES.get(scheme, 'control number')} {value}"


def titles_of(claim: Claim) -> list[Title]:
    return [claim.title, claim.title_proper, *claim.translated_titles, *claim.variants]


def share_a_word(titles: Sequence[Title], others: Sequence[Title], words: Words) -> bool:
    ours = {word[:5] for title in titles for word in significant(title.words, words)}
    return any(word[:5] in ours for title in others for word in significant(title.words, words))


def gap_marks(link: Link) -> list[str]:
    """What identifies a record that is not held."""
    return [
        *link.numbers,
        *([f"{link.block}|{link.title.key}|{link.qualifier}"] if len(link.title.words.split()) > 1 else []),
    ]


class Directory:
    """The records of a neighbourhood, by number and by title."""

    def __init__(self, claims: Sequence[Claim], words: Words) -> None:
        self.words = words
        self.by_number: dict[str, list[Claim]] = defaultdict(list)
        self._by_former_number: dict[str, list[Claim]] = defaultdict(list)
        self._by_title: dict[tuple[str, str], list[Claim]] = defaultdict(list)
        for claim in claims:
            for number in claim.numbers:
                self.by_number[number].append(claim)
            for number in claim.former_numbers:
                self._by_former_number[number].append(claim)
            for key in {claim.title.key, claim.title_proper.key}:
                self._by_title[claim.creator.block if claim.creator else "", key].append(claim)

    def holders(self, numbers: Sequence[str], but: int = 0) -> tuple[list[Claim], str]:
        for number in numbers:
            known = self.by_number.get(number) or self._by_former_number.get(number, [])
            if len(known) <= MOST_HOLDERS and (found := [each for each in known if each.member != but]):
                return found, number
        return [], ""

    def resolve(self, source: Claim, link: Link) -> list[Resolved]:
        targets, number = self.holders(link.numbers, source.member)
        if number.startswith(("issn:", "isbn:")) and link.title.key:
            # Several titles often carry one ISSN.
            targets = [
                each for each in targets if link.title.key in {t.key for t in titles_of(each)}
            ] or targets[: 0 if len(targets) > 1 else 1]
        if not targets and link.kind is not LinkKind.OTHER_WORK:
            targets, number = self._by_its_title(source, link), ""
        return [Resolved(source, link, target, number) for target in targets] or [
            Resolved(source, link, None)
        ]

    def _by_its_title(self, source: Claim, link: Link) -> list[Claim]:
        named = self._by_title.get((link.block, link.title.key), []) if link.title.key else []
        if len(named) > MOST_HOLDERS or (
            not link.block and not link.qualifier and is_generic(link.title.words, self.words)
        ):
            return []
        found = [each for each in named if each.member != source.member and _could_be(each, source, link)]
        # One title may have a record for each carrier. Anything else is ambiguous.
        distinct = {(each.traits, each.subtitle and each.subtitle.key, each.years[0]) for each in found}
        return found if len(distinct) == 1 else []


def _could_be(target: Claim, source: Claim, link: Link) -> bool:
    assert source.kind and target.kind
    if kinds_conflict(source.kind, target.kind) or link.qualifier not in (
        "",
        *(t.value for t in target.traits),
    ):
        return False
    if link.kind in SEQUENCE:
        earlier, later = (target, source) if link.kind is LinkKind.EARLIER else (source, target)
        if earlier.years[1] == 9999 or 0 < later.years[0] < earlier.years[0]:
            return False
        # A link that numbers some other record is met by this one only if the dates meet too.
        numbered = all(any(n.startswith("oclc:") for n in each.numbers) for each in (link, target))
        return not numbered or abs(later.years[0] - earlier.years[1]) <= _SERIAL_GAP
    # A record with the source's own title is for the title rules, which look at subtitles and numbers.
    return target.title.key != source.title.key
