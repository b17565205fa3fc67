"""Title-manifestations (Yee 3) and serial titles (Yee 4)."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from operator import attrgetter

from frbr.describe.claims import Claim, LinkKind
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import Title
from frbr.grouping.links import Resolved, gap_marks
from frbr.grouping.partition import Partition
from frbr.grouping.plan import Members, TitlePlan
from frbr.grouping.reasons import Rule
from frbr.text import fold

Manifestation = Sequence[Claim]
_SEQUENCE = (LinkKind.EARLIER, LinkKind.LATER)
_WORDS_THAT_COUNT = 5
_MEMBER = attrgetter("member")


def _members(manifestations: Sequence[Manifestation]) -> tuple[Members, ...]:
    found = []
    for records in sorted(manifestations, key=_start) if len(manifestations) > 1 else manifestations:
        found.append(tuple(map(_MEMBER, records)))
    return tuple(found)


def _start(records: Manifestation) -> tuple[int, int]:
    return records[0].years[0] or 9999, records[0].member


def _displayed(claim: Claim) -> str:
    return claim.title_proper.text or "[No title]"


def title_manifestations(manifestations: Sequence[Manifestation]) -> tuple[TitlePlan, ...]:
    """The level exists only where title, statement of responsibility or series differ."""
    marks = [*map(_marks_of_identification, manifestations)] if len(manifestations) > 1 else []
    if len(set(marks)) < 2:
        return (TitlePlan(_members(manifestations)),) if manifestations else ()
    stated: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for title, series, responsibility in marks:
        if responsibility:
            stated[title, series][responsibility] += 1
    alike: dict[object, list[Manifestation]] = defaultdict(list)
    for (title, series, responsibility), records in zip(marks, manifestations, strict=True):
        # A brief record without a statement is no evidence of a different title page.
        usual = (
            "" if responsibility or not stated[title, series] else stated[title, series].most_common(1)[0][0]
        )
        alike[title, series, responsibility or usual].append(records)
    if len(alike) == 1:
        return (TitlePlan(_members(manifestations)),)
    ordered = sorted(alike.values(), key=lambda group: min(map(_start, group)))
    return tuple(TitlePlan(_members(group), _displayed(group[0][0])) for group in ordered)


def _marks_of_identification(records: Manifestation) -> tuple[str, str, str]:
    subtitle = series = responsibility = ""
    for claim in records:
        if publication := claim.publication:
            subtitle, series = max(subtitle, publication.subtitle), max(series, publication.series)
            responsibility = max(responsibility, publication.responsibility)
    return f"{records[0].title_proper.key}:{subtitle}", series, responsibility


def is_minor_change(one: Title, other: Title, bodies: Sequence[str], words: Words) -> bool:
    """Yee 4.1.2. `bodies` holds the name of the issuing body, if it is the same for both."""
    if one.key == other.key:
        return True
    types = [{word for word in title.words.split() if word in words.resource_types} for title in (one, other)]
    if all(types) and types[0] != types[1]:
        return False  # a magazine that becomes a journal (4.1.1)
    ours, theirs = (_words_that_count(title, bodies, words) for title in (one, other))
    if "".join(ours) == "".join(theirs) or _is_initialism(ours, theirs) or _is_initialism(theirs, ours):
        return bool(ours)
    is_list = all(title.text.count(",") >= 1 and "&" in title.words for title in (one, other))
    if (
        is_list
        and ours[:1] == theirs[:1]
        and len(set(ours) ^ set(theirs)) <= 1
        and len(set(ours) & set(theirs)) >= 3
    ):
        return True  # 4.1.2 h
    # Later words matter only if they change the meaning. No rule can tell, but a part or number does.
    later = set(ours[_WORDS_THAT_COUNT:]) ^ set(theirs[_WORDS_THAT_COUNT:])
    only_added = set(ours) <= set(theirs) or set(theirs) <= set(ours)
    same_start = (
        ours[:_WORDS_THAT_COUNT] == theirs[:_WORDS_THAT_COUNT]
        and min(len(ours), len(theirs)) >= _WORDS_THAT_COUNT
    )
    return (
        same_start
        and only_added
        and len(later) <= 1
        and not any(word.isdigit() for word in later)
        and ". " not in one.text + other.text
    )


def _words_that_count(title: Title, bodies: Sequence[str], words: Words) -> list[str]:
    text = f" {title.words} "
    for body in bodies:
        for unit in re.split(r"\. |\(|\)", body):
            if len(fold(unit)) > 5:
                text = text.replace(f" {fold(unit).replace(' and ', ' & ').replace(' the ', ' ')} ", " ")
    tokens = [
        word for word in text.split() if word not in words.function_words and word not in words.resource_types
    ]
    while len(tokens) > 1 and tokens[-1] in words.numbering_links:
        tokens.pop()
    return [_stem(word) for word in tokens]


def _stem(word: str) -> str:
    """Across number and British or American spelling."""
    return (
        re.sub(
            r"(ies|es|s|e|y)$",
            "",
            word.replace("our", "or").replace("isat", "izat").replace("ae", "e").replace("mme", "m"),
        )
        or word
    )


def _is_initialism(short: list[str], full: list[str]) -> bool:
    for position, word in enumerate(short):
        end = position + len(word)
        if len(word) > 2 and word == "".join(each[0] for each in full[position:end]):
            return short[:position] + short[position + 1 :] == full[:position] + full[end:]
    return False


def serial_titles(
    manifestations: Sequence[Manifestation], links: Sequence[Resolved], words: Words
) -> tuple[TitlePlan, ...]:
    """In order of time. `links` are those of these manifestations' records."""
    records = {claim.member: claim for manifestation in manifestations for claim in manifestation}
    partition = Partition(records)
    for manifestation in manifestations:
        partition.join_all([claim.member for claim in manifestation], Rule.SAME_PUBLICATION, "")
    held = [each for each in links if each.target and each.target.member in records]
    steps = _steps(held, [each for each in links if each.target is None])
    for each in held:
        assert each.target
        bodies = {claim.body or claim.creator_label for claim in (each.source, each.target)}
        if _keeps_title(each, each.target, list(bodies) if len(bodies) == 1 else [], words):
            partition.join(each.source.member, each.target.member, Rule.LINK, "")
    for earlier, later in steps:
        if partition.root(earlier) != partition.root(later):
            partition.keep_apart([earlier], [later], f"{earlier} {later}")
    _join_same_titles(list(records.values()), partition)

    groups: dict[int, list[Manifestation]] = defaultdict(list)
    for manifestation in manifestations:
        groups[partition.root(manifestation[0].member)].append(manifestation)
    before: dict[int, set[int]] = defaultdict(set)
    for earlier, later in steps:
        if partition.root(earlier) != partition.root(later):
            before[partition.root(later)].add(partition.root(earlier))
    unheld: dict[tuple[int, LinkKind], list[str]] = defaultdict(list)
    for each in links:
        if each.target is None and each.link.title.text:
            unheld[partition.root(each.source.member), each.link.kind].append(each.link.title.text)
    plans = []
    for root in _in_sequence(groups, before):
        latest = max(
            (claim for m in groups[root] for claim in m), key=lambda claim: (claim.years, -claim.member)
        )
        continues = tuple(sorted(groups[other][0][0].member for other in before[root]))
        earlier_titles, later_titles = (tuple(sorted(set(unheld[root, kind]))) for kind in _SEQUENCE)
        plans.append(
            TitlePlan(_members(groups[root]), _displayed(latest), continues, earlier_titles, later_titles)
        )
    return tuple(plans)


def _keeps_title(found: Resolved, target: Claim, bodies: list[str], words: Words) -> bool:
    source = found.source
    if found.link.kind in _SEQUENCE:
        issns = [
            {number for number in claim.numbers if number.startswith("issn:")} for claim in (source, target)
        ]
        if all(issns) and issns[0].isdisjoint(issns[1]):
            return False  # a new ISSN shows that the publisher meant it (4.1.1)
    return is_minor_change(source.title_proper, target.title_proper, bodies, words)


def _steps(held: Sequence[Resolved], dangling: Sequence[Resolved]) -> list[tuple[int, int]]:
    """Pairs of records, the earlier first, including those on either side of a title that is not held."""
    steps = set()
    for each in held:
        if each.target and each.link.kind in _SEQUENCE:
            pair = (each.source.member, each.target.member)
            steps.add(pair if each.link.kind is LinkKind.LATER else pair[::-1])
    leading = {
        mark: each.source.member
        for each in dangling
        if each.link.kind is LinkKind.LATER
        for mark in gap_marks(each.link)
    }
    for each in dangling:
        if each.link.kind is LinkKind.EARLIER:
            steps.update(
                (leading[mark], each.source.member) for mark in gap_marks(each.link) if mark in leading
            )
    return sorted(steps)


def _join_same_titles(records: list[Claim], partition: Partition) -> None:
    """A title that comes back after an interval is a new serial title."""
    current: dict[str, Claim] = {}
    for claim in sorted(records, key=lambda claim: (claim.years, claim.member)):
        other = current.setdefault(claim.title_proper.key, claim)
        lapsed = 0 < other.years[1] < claim.years[0] - 1 and any(
            link.kind is LinkKind.LATER for link in other.links
        )
        if lapsed or not partition.join(other.member, claim.member, Rule.SAME_TITLE, ""):
            current[claim.title_proper.key] = claim


def _in_sequence(groups: dict[int, list[Manifestation]], before: dict[int, set[int]]) -> list[int]:
    """By year, except that a title never comes before one that it continues."""
    ordered: dict[int, None] = {}
    visited: set[int] = set()

    def start(root: int) -> tuple[int, int]:
        return min(map(_start, groups[root]))

    for first in sorted(groups, key=start):
        stack = [first]
        while stack:
            visited.add(stack[-1])
            waiting = [root for root in before[stack[-1]] if root not in visited]
            if waiting:
                stack.append(min(waiting, key=start))
            else:
                ordered.setdefault(stack.pop())
    return list(ordered)
