"""Joins that cataloguers have asserted: control numbers and linking fields."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from frbr.describe.claims import Basis, Claim, Link, LinkKind, Role
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import Title, is_generic, significant
from frbr.grouping.conflicts import kinds_conflict, subtitles_conflict, traits_conflict
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule

# A number on more records than this is a placeholder.
_MOST_HOLDERS = 25
_SERIAL_GAP = 2  # years
_SEQUENCE = (LinkKind.EARLIER, LinkKind.LATER)
_SCHEMES = {"oclc": "OCLC number", "lccn": "LCCN", "issn": "ISSN", "isbn": "ISBN"}


@dataclass(frozen=True, slots=True)
class Resolved:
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
            if len(known) <= _MOST_HOLDERS and (found := [each for each in known if each.member != but]):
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
        if len(named) > _MOST_HOLDERS or (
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
    if link.kind in _SEQUENCE:
        earlier, later = (target, source) if link.kind is LinkKind.EARLIER else (source, target)
        if earlier.years[1] == 9999 or 0 < later.years[0] < earlier.years[0]:
            return False
        # A link that numbers some other record is met by this one only if the dates meet too.
        numbered = all(any(n.startswith("oclc:") for n in each.numbers) for each in (link, target))
        return not numbered or abs(later.years[0] - earlier.years[1]) <= _SERIAL_GAP
    # A record with the source's own title is for the title rules, which look at subtitles and numbers.
    return target.title.key != source.title.key


def resolve_links(claims: Sequence[Claim], partition: Partition, words: Words) -> list[Resolved]:
    """Finds where each link leads, and keeps apart what a link calls another work."""
    records = [claim for claim in claims if claim.role is Role.MAIN]
    directory = Directory(records, words)
    links = [found for claim in records for link in claim.links for found in directory.resolve(claim, link)]
    for each in links:
        if each.link.kind is LinkKind.OTHER_WORK and each.target:
            because = (
                f"the {each.link.tag} of “{each.source.title_proper.text}” makes"
                f" “{each.target.title_proper.text}” another work (Yee 1.1.7)"
            )
            if not (
                each.link.tag == "785"
                and each.target.title.key == each.source.title.key
                and _links_back(each, _SEQUENCE)
            ):
                partition.keep_apart([each.source.member], [each.target.member], because)
    _join_duplicates(directory, partition)
    return links


def join_linked(links: list[Resolved], partition: Partition, words: Words) -> list[Resolved]:
    """Returns the links that were followed, and those that lead out of the catalog."""
    gathering = _gathering_records(links)
    kept = []
    for each in links:
        if each.target is None or (
            each.link.kind is not LinkKind.OTHER_WORK
            and _follow(each, each.target, gathering, partition, words)
        ):
            kept.append(each)
    _join_across_gaps([each for each in links if each.target is None], partition)
    return kept


def _links_back(found: Resolved, kinds: Sequence[LinkKind]) -> bool:
    own = {*found.source.numbers, *found.source.former_numbers}
    return bool(found.target) and any(
        link.kind in kinds and not own.isdisjoint(link.numbers)
        for link in (found.target.links if found.target else ())
    )


def _join_duplicates(directory: Directory, partition: Partition) -> None:
    """The sheets or volumes of a set may all carry the set's number, so the rest must agree too."""
    for number, holders in sorted(directory.by_number.items()):
        if not 1 < len(holders) <= _MOST_HOLDERS or not number.startswith(("oclc:", "lccn:", "issn:")):
            continue
        # A monograph's ISSN is that of its series.
        records = [
            each for each in holders if not number.startswith("issn:") or (each.kind and each.kind.serial)
        ]
        for one, other in combinations(records, 2):
            alike = one.title_proper.key == other.title_proper.key and one.kind == other.kind
            if (
                alike
                and not traits_conflict(one, other, directory.words)
                and not subtitles_conflict(one, other, directory.words, well_known=False, same_year=True)
            ):
                because = f"both have {spoken_number(number)} and the same title"
                partition.join(one.member, other.member, Rule.SAME_RECORD, because)


def _gathering_records(links: list[Resolved]) -> set[int]:
    """Records that are "another form" of three or more titles: a disc or a site that collects them."""
    titles: dict[int, set[str]] = defaultdict(set)
    for each in links:
        if each.target and each.link.kind is LinkKind.OTHER_FORM:
            for hub, spoke in ((each.target, each.source), (each.source, each.target)):
                if not (
                    spoke.kind and spoke.kind.serial and any(link.kind in _SEQUENCE for link in spoke.links)
                ):
                    titles[hub.member].add(spoke.title_proper.key)

    return {member for member, keys in titles.items() if len(keys) > 2}


def _follow(found: Resolved, target: Claim, gathering: set[int], partition: Partition, words: Words) -> bool:
    source, link = found.source, found.link
    assert source.kind and target.kind
    how = f"by {spoken_number(found.by)}" if found.by else "by its title"
    because = f"the {link.tag} of one names the other as {link.kind}, {how}"
    rule = Rule.LINK if found.by else Rule.LINK_BY_TITLE
    objection = ""
    if source.title_proper.key != target.title_proper.key:
        named = [link.title, *titles_of(source)]
        if link.kind is LinkKind.OTHER_FORM and not gathering.isdisjoint((source.member, target.member)):
            objection = "one gathers several different titles"
        elif (
            link.title.key
            and not share_a_word(named, titles_of(target), words)
            and not _links_back(found, list(LinkKind))
        ):
            objection = f"that record is not “{link.title.text}”"
        elif link.kind is LinkKind.OTHER_FORM and _is_another_book(source, target, words):
            objection = "" if _links_back(found, list(LinkKind)) else "their titles have nothing in common"
    if (source.basis is Basis.CONTENTS) != (
        target.basis is Basis.CONTENTS
    ) and link.kind is not LinkKind.OTHER_FORM:
        objection = "only one is a volume of several works"
    if link.kind in _SEQUENCE and not target.kind.serial and not _continues(target, source):
        objection = "that record is of a monograph"
    if source.kind.adaptation != target.kind.adaptation and link.kind is not LinkKind.OTHER_FORM:
        objection = kinds_conflict(source.kind, target.kind)
    if objection:
        partition.miss(source.member, target.member, rule, f"{because}, but {objection}", 60)
        return False
    return partition.join(source.member, target.member, rule, because)


def _is_another_book(source: Claim, target: Claim, words: Words) -> bool:
    """Another carrier leaves a monograph's title much as it was."""
    if any(claim.kind and claim.kind.serial for claim in (source, target)):
        return False
    ours, theirs = ([*titles_of(claim), *filter(None, [claim.subtitle])] for claim in (source, target))
    return not share_a_word(ours, theirs, words)


def _continues(target: Claim, source: Claim) -> bool:
    """Whether a record that is no serial is an integrating resource, or an issue of the source."""
    is_open = target.years[0] != target.years[1] or any(link.kind in _SEQUENCE for link in target.links)
    return is_open or target.title.key == source.title.key


def gap_marks(link: Link) -> list[str]:
    """What identifies a record that is not held."""
    return [
        *link.numbers,
        *([f"{link.block}|{link.title.key}|{link.qualifier}"] if len(link.title.words.split()) > 1 else []),
    ]


def _join_across_gaps(dangling: list[Resolved], partition: Partition) -> None:
    """Two titles on either side of one that is not held, or two translations of an original that is not."""
    pointing: dict[str, list[Resolved]] = defaultdict(list)
    for each in dangling:
        if each.link.kind is not LinkKind.OTHER_WORK:
            for mark in gap_marks(each.link):
                pointing[mark].append(each)
    for mark, links in sorted(pointing.items()):
        if not 1 < len(links) <= _MOST_HOLDERS:
            continue
        for position, one in enumerate(links):
            for other in links[:position]:
                if _bridges(one, other, by_title="|" in mark):
                    because = (
                        f"both link to “{one.link.title.text or spoken_number(mark)}”, which is not held"
                    )
                    partition.join(other.source.member, one.source.member, Rule.MISSING_LINK, because)


def _bridges(one: Resolved, other: Resolved, *, by_title: bool) -> bool:
    kinds = {one.link.kind, other.link.kind}
    if by_title and one.link.numbers and other.link.numbers:
        return False
    if kinds == set(_SEQUENCE):
        return True
    if kinds == {LinkKind.TRANSLATION}:
        # Two originals may be translated in one volume, and two authors' books may have one title.
        creators = {each.source.creator.block for each in (one, other) if each.source.creator}
        return one.link.tag == other.link.tag == "765" and not (
            by_title and len(creators) > 1 and not one.link.block
        )
    if by_title:
        return False
    same_title = one.source.title.key == other.source.title.key
    if LinkKind.OTHER_FORM in kinds:
        # One of them is the missing record in all but carrier, so it stands in for it.
        twin = one if one.link.kind is LinkKind.OTHER_FORM else other
        return same_title or (len(kinds) > 1 and twin.link.title.key in ("", twin.source.title_proper.key))
    differ_in_language = bool(
        one.source.version
        and other.source.version
        and one.source.version.languages != other.source.version.languages
    )
    return same_title or (kinds <= {LinkKind.OTHER_EDITION, LinkKind.TRANSLATION} and differ_in_language)
