"""Joins that cataloguers have asserted by control numbers and linking fields."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from frbr.describe.claims import Aspect, Basis, Claim, LinkKind
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import significant, skeleton
from frbr.grouping.conflicts import kinds_conflict, subtitles_conflict, traits_conflict
from frbr.grouping.links import (
    MOST_HOLDERS,
    SEQUENCE,
    Directory,
    Resolved,
    gap_marks,
    share_a_word,
    spoken_number,
    titles_of,
)
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule
from frbr.grouping.standing import WorkGate, language_of


def resolve_links(records: Sequence[Claim], directory: Directory, partition: Partition) -> list[Resolved]:
    """Finds where each link leads, and keeps apart what a link calls another work."""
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
                and _links_back(each, SEQUENCE)
            ):
                partition.keep_apart([each.source.member], [each.target.member], because)
    return links


def join_linked(links: list[Resolved], partition: WorkGate, words: Words) -> list[Resolved]:
    """Returns the links that were followed, and those that lead out of the catalog."""
    if not links:
        return []
    gathering, forks = _gathering_records(links), _forks(links, words)
    kept = []
    for each in links:
        if each.target is None:
            kept.append(each)
        elif each.link.kind is not LinkKind.OTHER_WORK:
            is_fork = each.link.kind in SEQUENCE and _step(each) in forks
            objection = "titles that ran side by side meet there (Yee 1.1.7)" if is_fork else ""
            if _follow(each, objection or _objection(each, each.target, gathering, words), partition):
                kept.append(each)
    _join_across_gaps([each for each in links if each.target is None], partition, words)
    return kept


def _links_back(found: Resolved, kinds: Sequence[LinkKind]) -> bool:
    own = {*found.source.numbers, *found.source.former_numbers}
    return bool(found.target) and any(
        link.kind in kinds and not own.isdisjoint(link.numbers)
        for link in (found.target.links if found.target else ())
    )


def join_duplicates(directory: Directory, partition: Partition) -> None:
    """The sheets or volumes of a set may all carry the set's number, so the rest must agree too."""
    for number, holders in sorted(directory.by_number.items()):
        if not 1 < len(holders) <= MOST_HOLDERS or not number.startswith(("oclc:", "lccn:", "issn:")):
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
    titles: dict[int, set[tuple[str, ...]]] = defaultdict(set)
    for each in links:
        if each.target and each.link.kind is LinkKind.OTHER_FORM:
            for hub, spoke in ((each.target, each.source), (each.source, each.target)):
                if not (
                    spoke.kind and spoke.kind.serial and any(link.kind in SEQUENCE for link in spoke.links)
                ):
                    titles[hub.member].add(_name(spoke))

    return {member for member, keys in titles.items() if len(keys) > 2}


def _step(found: Resolved) -> tuple[str, str]:
    """The earlier and the later title."""
    assert found.target
    ours, theirs = found.source.title_proper.key, found.target.title_proper.key
    return (theirs, ours) if found.link.kind is LinkKind.EARLIER else (ours, theirs)


def _forks(links: list[Resolved], words: Words) -> set[tuple[str, str]]:
    """The steps of mergers and splits that are coded as plain changes of title."""
    branches: dict[tuple[LinkKind, str], dict[tuple[str, str], Claim]] = defaultdict(dict)
    for each in links:
        if each.target and each.link.kind in SEQUENCE and len({*(step := _step(each))}) > 1:
            pair = (each.target, each.source)
            earlier, later = pair if each.link.kind is LinkKind.EARLIER else pair[::-1]
            branches[LinkKind.EARLIER, step[1]].setdefault(step, earlier)
            branches[LinkKind.LATER, step[0]].setdefault(step, later)
    return {
        step
        for steps in branches.values()
        if len(steps) > MOST_HOLDERS
        or any(_ran_side_by_side(*two, words) for two in combinations(steps.values(), 2))
        for step in steps
    }


def _ran_side_by_side(one: Claim, other: Claim, words: Words) -> bool:
    """Editions of one serial in two languages or forms do too, but their titles are alike or linked."""
    ours, theirs = (set(significant(claim.title_proper.words, words)) for claim in (one, other))
    if ours <= theirs or theirs <= ours or language_of(one) != language_of(other):
        return False
    is_dated = all(year % 100 not in (0, 99) or year == 9999 for year in (*one.years, *other.years))
    is_twin = any(
        link.kind is LinkKind.OTHER_FORM and not {*link.numbers}.isdisjoint(target.numbers)
        for source, target in ((one, other), (other, one))
        for link in source.links
    )
    return is_dated and not is_twin and max(one.years[0], other.years[0]) < min(one.years[1], other.years[1])


def _follow(found: Resolved, objection: str, partition: WorkGate) -> bool:
    assert found.target
    how = f"by {spoken_number(found.by)}" if found.by else "by its title"
    because = f"the {found.link.tag} of one names the other as {found.link.kind}, {how}"
    rule = Rule.LINK if found.by else Rule.LINK_BY_TITLE
    if objection:
        partition.miss(found.source.member, found.target.member, rule, f"{because}, but {objection}", 60)
        return False
    # A link that meant one work and has found a record of another rests on that record's word.
    is_astray = found.link.title.key not in ("", found.target.title.key)
    witness = found.target if is_astray else found.source
    return partition.join(found.source.member, found.target.member, rule, because, witnesses=[witness])


def _objection(found: Resolved, target: Claim, gathering: set[int], words: Words) -> str:
    """What shows that a link does not lead to the same work, or ""."""
    source, link = found.source, found.link
    assert source.kind and target.kind
    if link.kind in SEQUENCE and not target.kind.serial and not _continues(target, source):
        return "that record is of a monograph"
    if link.kind is not LinkKind.OTHER_FORM:
        if source.kind.adaptation != target.kind.adaptation:
            return kinds_conflict(source.kind, target.kind)
        if (source.basis is Basis.CONTENTS) != (target.basis is Basis.CONTENTS):
            return "only one is a volume of several works"
    elif _name(source) != _name(target) and not gathering.isdisjoint((source.member, target.member)):
        return "one gathers several different titles"
    if source.title_proper.key == target.title_proper.key or _links_back(found, list(LinkKind)):
        return ""
    if link.title.key and not share_a_word([link.title, *titles_of(source)], titles_of(target), words):
        return f"that record is not “{link.title.text}”"
    is_other_book = link.kind is LinkKind.OTHER_FORM and _is_another_book(source, target, words)
    return "their titles have nothing in common" if is_other_book else ""


def _name(claim: Claim) -> tuple[str, ...]:
    """The volumes of a set may differ only in their subtitles."""
    if claim.kind and claim.kind.serial:
        return (claim.title_proper.key,)
    parts = [trait.value for trait in claim.traits if trait.aspect in (Aspect.PART, Aspect.VOLUME)]
    return (claim.title_proper.key, *parts, *([claim.subtitle.key] if claim.subtitle else []))


def _is_another_book(source: Claim, target: Claim, words: Words) -> bool:
    """Another carrier leaves a monograph's title much as it was."""
    if any(claim.kind and claim.kind.serial for claim in (source, target)):
        return False
    ours, theirs = ([*titles_of(claim), *filter(None, [claim.subtitle])] for claim in (source, target))
    return not share_a_word(ours, theirs, words)


def _continues(target: Claim, source: Claim) -> bool:
    """Whether a record that is no serial is an integrating resource, or an issue of the source."""
    is_open = target.years[0] != target.years[1] or any(link.kind in SEQUENCE for link in target.links)
    return is_open or target.title.key == source.title.key


def _join_across_gaps(dangling: list[Resolved], partition: Partition, words: Words) -> None:
    """Two titles on either side of one that is not held, or two translations of an original that is not."""
    pointing: dict[str, list[Resolved]] = defaultdict(list)
    for each in dangling:
        if each.link.kind is not LinkKind.OTHER_WORK:
            for mark in gap_marks(each.link):
                pointing[mark].append(each)
    for mark, links in sorted(pointing.items()):
        if not 1 < len(links) <= MOST_HOLDERS:
            continue
        is_set = (
            len({(language_of(each.source), _name(each.source)) for each in links})
            > len({language_of(each.source) for each in links}) + 1
        )
        for position, one in enumerate(links):
            for other in links[:position]:
                if _bridges(one, other, by_title="|" in mark) and not _are_volumes(
                    one.source, other.source, words, is_set=is_set
                ):
                    because = f"both link to “{one.link.title.text or spoken_number(mark)}”"
                    because += "" if "|" in mark else ", which is not held"
                    partition.join(other.source.member, one.source.member, Rule.MISSING_LINK, because)


def _are_volumes(one: Claim, other: Claim, words: Words, *, is_set: bool) -> bool:
    """Each volume of a set may link to the record for the whole. `is_set`: three or more titles do."""
    if (one.kind and one.kind.serial) or _name(one) == _name(other) or language_of(one) != language_of(other):
        return False
    return one.title.key == other.title.key and (is_set or bool(traits_conflict(one, other, words)))


def _bridges(one: Resolved, other: Resolved, *, by_title: bool) -> bool:
    kinds = {one.link.kind, other.link.kind}
    if by_title and one.link.numbers and other.link.numbers:
        return False
    if kinds == set(SEQUENCE):
        return True
    if kinds == {LinkKind.TRANSLATION}:
        # Two originals may be translated in one volume, and two authors' books may have one title.
        creators = {skeleton(each.source.creator.block) for each in (one, other) if each.source.creator}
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
