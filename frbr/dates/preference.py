"""Which of an entity's dates is preferred, and which of them contradict each other (EURIG 6.4, 6.10)."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import combinations
from math import inf
from typing import NamedTuple

from frbr.dates.bounds import MAKING, as_bound, borne_out, earliest_limit, limit
from frbr.dates.content import Content
from frbr.dates.edtf import Days, days_of, ends_of, parse_edtf
from frbr.dates.nature import Nature
from frbr.dates.rules import DateRules
from frbr.dates.typed import Chronology, TypedDate

_UNDATED = Chronology(None)
_UNLISTED = 1000
_EARLIEST_PUBLICATION = Nature.EARLIEST_PUBLICATION
_Moment = tuple[float, float, str]


class _Claim(NamedTuple):
    """A date, and all the records that state it."""

    date: TypedDate
    records: frozenset[str]


def settle(
    level: str,
    content: Content,
    stated: Iterable[TypedDate],
    published: Iterable[TypedDate],
    rules: DateRules,
    evidence: Sequence[TypedDate] = (),
) -> Chronology:
    """`stated` are the dates given for this level; `published` those of all the manifestations below it.

    `evidence` are further bounds, such as a recording or a death. One is kept only if it is preferred.
    """
    dates = list(stated)
    issue, making = _earliest_manifestations(list(published), rules)
    death = earliest_limit(each for each in evidence if each.nature is Nature.DEATH) if evidence else inf
    if dates:
        dates = _with_earliest_publication(dates, issue, death + rules.posthumous_years, rules)
    elif issue:
        dates = [issue]
    bound = _earlier_bound([*making, *evidence], dates, rules) if making or evidence else None
    if not dates:
        return Chronology(bound) if bound else _UNDATED
    order = rules.preference.get((level, content), {})
    if len(dates) == 1 and not bound:
        return Chronology(dates[0]) if _may_be_preferred(dates[0], order) else Chronology(None, (dates[0],))
    claims = _collapse(dates, rules)
    preferred = _preferred(claims, bound, order, rules)
    others = [claim.date for claim in claims if claim.date is not preferred]
    if len(others) > 1:
        others.sort(key=lambda date: (_moment(date), date.nature, _authority(date, rules)))
    return Chronology(preferred, tuple(others), _disputed(claims, rules))


def _earliest_manifestations(
    published: Sequence[TypedDate], rules: DateRules
) -> tuple[TypedDate | None, list[TypedDate]]:
    """The earliest publication, and the making of each manuscript. A record speaks through its best date."""
    order = rules.dating_a_manifestation
    usable = [date for date in published if date.nature in order and _moment(date)[0] < inf]
    if len(usable) > 1:
        usable.sort(
            key=lambda date: (
                not date.chosen,
                order[date.nature],
                rules.fields.get(date.tag, _UNLISTED),
                _moment(date),
                _authority(date, rules),
            ),
            reverse=True,
        )
        usable = list({date.record: date for date in usable}.values())
    issues = [date for date in usable if date.nature not in MAKING]
    first = _earliest(issues, rules) if len(issues) > 1 else issues[0] if issues else None
    making = [as_bound(date) for date in usable if date.nature in MAKING]
    return first and as_bound(first, _EARLIEST_PUBLICATION), making


def _with_earliest_publication(
    stated: list[TypedDate], issue: TypedDate | None, last_first_edition: float, rules: DateRules
) -> list[TypedDate]:
    """A reprint's note is one more upper bound. The earliest stands, unless the other records outvote it."""
    noted: list[TypedDate] = []
    dates: list[TypedDate] = []
    for date in stated:
        is_bound = date.nature is _EARLIEST_PUBLICATION and date.terminus_ante_quem and date.edtf
        (noted if is_bound and date.tag and not date.chosen else dates).append(date)
    held = [issue] if issue else []
    if len(noted) > 1:
        noted = list(borne_out(noted, issue, last_first_edition))
    if noted or held:
        first = _earliest(noted + held, rules)
        if not any(date.nature is _EARLIEST_PUBLICATION and limit(date) <= limit(first) for date in dates):
            dates.append(first)
    return dates


def _earlier_bound(evidence: list[TypedDate], dates: list[TypedDate], rules: DateRules) -> TypedDate | None:
    """The earliest of the evidence, if it says more than the earliest publication does."""
    published = earliest_limit(date for date in dates if date.nature is _EARLIEST_PUBLICATION)
    earlier = [
        each
        for each in evidence
        if limit(each) <= published
        and _moment(each)[0] + (rules.posthumous_years if each.nature is Nature.DEATH else 0) < published
    ]
    return _earliest(earlier, rules) if earlier else None


def _earliest(dates: Iterable[TypedDate], rules: DateRules) -> TypedDate:
    return min(dates, key=lambda date: (limit(date), _moment(date), _authority(date, rules)))


def _collapse(dates: list[TypedDate], rules: DateRules) -> list[_Claim]:
    alike: dict[tuple[object, ...], list[TypedDate]] = {}
    for date in dates:
        key = (date.edtf or date.transcribed, date.nature, date.terminus_ante_quem, _part(date))
        alike.setdefault(key, []).append(date)
    return [
        _Claim(
            same[0] if len(same) == 1 else min(same, key=lambda date: _authority(date, rules)),
            frozenset([date.record for date in same if date.record and date.tag]),
        )
        for same in alike.values()
    ]


def _preferred(
    claims: list[_Claim], bound: TypedDate | None, order: Mapping[Nature, int], rules: DateRules
) -> TypedDate | None:
    """Whatever its nature, `bound` has the rank of the earliest publication."""
    bounds = [claim.date for claim in claims if claim.date.nature is _EARLIEST_PUBLICATION]
    candidates = [claim for claim in claims if _may_be_preferred(claim.date, order)]
    if bound:
        bounds.append(bound)
        candidates.append(_Claim(bound, frozenset()))

    def merit(claim: _Claim) -> tuple[object, ...]:
        date = claim.date
        # A première long after the first edition says less about the work's age than that edition does.
        is_outdone = date.nature not in rules.before_publication and any(
            _precedes(each, date) for each in bounds
        )
        return (
            not date.chosen,
            is_outdone,
            bool(_part(date)),
            order.get(_EARLIEST_PUBLICATION if date is bound else date.nature, _UNLISTED),
            date is not bound,
            rules.fields.get(date.tag, _UNLISTED),
            -len(claim.records),
            _moment(date),
            _authority(date, rules),
        )

    return min(candidates, key=merit).date if candidates else None


def _may_be_preferred(date: TypedDate, order: Mapping[Nature, int]) -> bool:
    if date.edtf is None or (date.edtf.earliest is None and date.edtf.latest is None):
        return False
    return date.chosen or date.nature in order


def _disputed(claims: list[_Claim], rules: DateRules) -> frozenset[TypedDate]:
    disputed: set[TypedDate] = set()
    wholes = [
        claim
        for claim in claims
        if (claim.date.nature in rules.single or claim.date.nature in rules.before_publication)
        and not _part(claim.date)
    ]
    for one, other in combinations(wholes, 2):
        if _contradicts(one, other, rules) or _contradicts(other, one, rules):
            disputed.update((one.date, other.date))
    return frozenset(disputed)


def _contradicts(earlier: _Claim, later: _Claim, rules: DateRules) -> bool:
    """An upper bound allows any earlier date, and one record's several dates (sessions, say) all hold."""
    nature = later.date.nature
    if nature is earlier.date.nature:
        is_rival = nature in rules.single and earlier.records.isdisjoint(later.records)
    else:
        is_rival = earlier.date.nature is _EARLIEST_PUBLICATION and nature in rules.before_publication
    return is_rival and not later.date.terminus_ante_quem and _precedes(earlier.date, later.date)


def _precedes(one: TypedDate, other: TypedDate) -> bool:
    return _days(one).precedes(_days(other))


def _days(date: TypedDate) -> Days:
    return (date.edtf and days_of(date.edtf.text)) or Days(None, None)


def _part(date: TypedDate) -> str:
    return date.note if date.tag else ""


def _authority(date: TypedDate, rules: DateRules) -> tuple[object, ...]:
    """The best source first. The rest only breaks ties, so that the order of records never matters."""
    source = (not date.chosen, rules.fields.get(date.tag, _UNLISTED), date.record, date.tag)
    return (*source, date.transcribed, date.note, date.terminus_ante_quem, date.nature)


def _moment(date: TypedDate) -> _Moment:
    return _moment_of(date.edtf.text) if date.edtf else (inf, inf, "")


@lru_cache(maxsize=8192)
def _moment_of(text: str) -> _Moment:
    """Sorts by the year in which a date had certainly begun, so 1930 precedes 19XX; then by precision."""
    value = (parse_edtf(ends_of(text)[0]) if "/" in text else None) or parse_edtf(text)
    if value is None or value.latest is None:
        return inf, inf, text
    return value.latest, inf if value.earliest is None else value.latest - value.earliest, text
