"""Telling apart the works that would otherwise have one identifier (Yee 1.1.2.3)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence

from msgspec.structs import replace

from frbr.describe.claims import Aspect, Basis, Claim, Family, Role
from frbr.describe.rules import Rules
from frbr.describe.titles.brackets import balanced, shortened
from frbr.describe.titles.comparing import is_generic
from frbr.grouping.agents import Agent
from frbr.grouping.chapters import is_chapter
from frbr.grouping.naming.titles import most_used, spelled_number
from frbr.grouping.plan import YEAR, Naming
from frbr.text import fold

Qualifier = Callable[[Sequence[Claim]], str]
_FEW_WORDS = 4
_CONTENT_TERMS = {
    Family.FILM: "Film",
    Family.MUSIC: "Music",
    Family.IMAGE: "Picture",
    Family.MAP: "Map",
    Family.OTHER: "Resource",
}


def qualify(
    works: Sequence[tuple[Naming, Sequence[Claim]]], agents: Mapping[int, Agent], rules: Rules
) -> list[Naming]:
    """By subtitle, then by each qualifier in turn, for as long as two are alike."""
    namings = [_as_given(naming, claims, rules) for naming, claims in works]
    if len(works) == 1 or len(set(titles := [*map(_compared_title, namings)])) == len(works):
        return namings
    namesakes = _Namesakes(namings, titles, [claims for _, claims in works], agents)
    for positions in namesakes.clashes():
        for position in positions:
            namesakes.rename(position, _with_subtitle(namings[position], works[position][1]))
    for qualifier in (_content, _cited, _body, _year, _place, _number, _music, _host, _publisher, _record):
        if not namesakes.add_where_it_helps(qualifier):
            return namings
    for positions in namesakes.clashes():
        for number, position in enumerate(positions, 1):
            namesakes.add(position, f"{number} of {len(positions)}")
    return namings


def _as_given(naming: Naming, claims: Sequence[Claim], rules: Rules) -> Naming:
    if _is_nameless(naming, claims, rules):
        naming = _with_subtitle(naming, claims)
    given = (min(claims, key=_qualifying) if len(claims) > 1 else claims[0]).qualifier
    if not given:
        host = _host(claims) if not naming.qualifiers and _needs_its_host(naming, claims) else ""
        return replace(naming, qualifiers=(host,)) if host else naming
    is_film = any(claim.kind and claim.kind.family is Family.FILM for claim in claims)
    is_dated = is_film and any(map(str.isdigit, given))
    return replace(naming, qualifiers=(_content(claims), YEAR) if is_dated else (given,))


def _qualifying(claim: Claim) -> tuple[Role, bool, str]:
    return claim.role, not claim.qualifier, claim.qualifier


def _needs_its_host(naming: Naming, claims: Sequence[Claim]) -> bool:
    """A bare song, or a chapter, is never compared with its namesakes, of which "Canada" has many."""
    for each in claims:
        if each.role is Role.MAIN or each.basis is not Basis.TITLE_PROPER:
            return False
    return not naming.creator_label or (is_chapter(claims[0]) and len(naming.title.split()) <= _FEW_WORDS)


def _is_nameless(naming: Naming, claims: Sequence[Claim], rules: Rules) -> bool:
    for claim in claims:
        if claim.subtitle and claim.title.text == naming.title and is_generic(claim.title.words, rules.words):
            return True
    return False


def _with_subtitle(naming: Naming, claims: Sequence[Claim]) -> Naming:
    subtitles = [claim.subtitle for claim in claims if claim.subtitle]
    if (
        not subtitles
        or 2 * len(subtitles) < sum(claim.role is Role.MAIN for claim in claims)
        or " : " in naming.title
    ):
        return naming
    return replace(naming, title=f"{naming.title} : {balanced(most_used(subtitles).text)}")


def _compared_title(naming: Naming) -> str:
    return fold(naming.title).removeprefix("the ")


class _Namesakes:
    def __init__(
        self,
        namings: list[Naming],
        titles: list[str],
        claims: list[Sequence[Claim]],
        agents: Mapping[int, Agent],
    ) -> None:
        self.namings, self._titles, self.claims = namings, titles, claims
        self._creators = [
            agents[each.creator_heading].id if each.creator_heading in agents else fold(each.creator_label)
            for each in namings
        ]
        # A name that is only cited has no heading, and is known by how it reads.
        by_label = {
            fold(each.creator_label): agent
            for each, agent in zip(namings, self._creators, strict=True)
            if each.creator_heading
        }
        self._creators = [
            by_label.get(each, each) if isinstance(each, str) else each for each in self._creators
        ]
        self._identifiers = [*map(self._identifier, range(len(namings)))]

    def _identifier(self, position: int) -> Hashable:
        qualifiers = self.namings[position].qualifiers
        year = _first_year(self.claims[position]) if YEAR in qualifiers else 0
        return self._creators[position], self._titles[position], qualifiers, year

    def clashes(self) -> list[list[int]]:
        alike: dict[Hashable, list[int]] = defaultdict(list)
        for position, identifier in enumerate(self._identifiers):
            alike[identifier].append(position)
        return [positions for positions in alike.values() if len(positions) > 1]

    def rename(self, position: int, naming: Naming) -> None:
        if naming.title != self.namings[position].title:
            self._titles[position] = _compared_title(naming)
        self.namings[position] = naming
        self._identifiers[position] = self._identifier(position)

    def add(self, position: int, value: str) -> None:
        naming = self.namings[position]
        if value and value not in naming.qualifiers:
            self.rename(position, replace(naming, qualifiers=(*naming.qualifiers, value)))

    def add_where_it_helps(self, qualifier: Qualifier) -> bool:
        """False if no two were alike."""
        clashes = self.clashes()
        for positions in clashes:
            values = {position: qualifier(self.claims[position]) for position in positions}
            # A film says that it is one even among other films, as in Yee's examples.
            if len(set(values.values())) > 1 or (qualifier is _content and any(values.values())):
                plain = self._commonly_known(positions)
                for position, value in values.items():
                    # A creator's works may all be dated by one death, which tells none apart.
                    follows_the_date = (
                        qualifier is _year and value and not self.namings[position].creator_label
                    )
                    self.add(position, "" if position == plain else YEAR if follows_the_date else value)
        return bool(clashes)

    def _commonly_known(self, positions: list[int]) -> int | None:
        """A creator's work with most of the records under its title keeps that title unqualified."""
        sizes = {position: len(self.claims[position]) for position in positions}
        largest = max(sizes, key=lambda position: sizes[position])
        is_known = self.namings[largest].creator_label and 4 * sizes[largest] >= 3 * sum(sizes.values())
        return largest if is_known else None


def _content(claims: Sequence[Claim]) -> str:
    for claim in claims:
        if claim.kind and claim.role is not Role.ANALYTIC:
            if claim.kind.adaptation or claim.kind.selections:
                return "Adaptation" if claim.kind.adaptation else "Selections"
            if "television" in claim.qualifier.casefold():
                return "Television program"
            is_own_form = claim.creator and claim.kind.family is not Family.FILM
            return (
                "Play"
                if any(t.value == "drama" for t in claim.traits)
                else ""
                if is_own_form
                else _CONTENT_TERMS.get(claim.kind.family, "")
            )
    return ""


def _body(claims: Sequence[Claim]) -> str:
    return max(
        (c.body for c in claims if not c.creator and c.kind and c.kind.family is not Family.FILM), default=""
    )


def _first_year(claims: Sequence[Claim]) -> int:
    return min((year for claim in claims if (year := claim.original_year or claim.years[0])), default=0)


def _year(claims: Sequence[Claim]) -> str:
    return str(_first_year(claims) or "")


def _place(claims: Sequence[Claim]) -> str:
    return min(claims, key=lambda claim: (claim.role, claim.years, claim.member)).place


def _number(claims: Sequence[Claim]) -> str:
    """For reports or films that have one title, place and year."""
    if directors := [t.value for claim in claims for t in claim.traits if t.aspect is Aspect.DIRECTOR]:
        return min(directors).title()
    return max(
        (
            f"no. {t.value.rpartition(' ')[2]}"
            for c in claims
            for t in c.traits
            if t.aspect is Aspect.SERIES_NUMBER
        ),
        default="",
    )


def _cited(claims: Sequence[Claim]) -> str:
    """A citation that fits no work for sure must not cost a held work its plain title."""
    return "as cited" if all(claim.role is Role.REFERENCE for claim in claims) else ""


def _music(claims: Sequence[Claim]) -> str:
    traits = {trait.aspect: trait.value for claim in claims for trait in claim.traits}
    return ", ".join(traits[each] for each in (Aspect.MEDIUM, Aspect.KEY) if each in traits)


def _host(claims: Sequence[Claim]) -> str:
    """Of a work that is only contained in others: the one host, or the leader who recorded it for several."""
    known = [claim.particulars for claim in claims if claim.particulars and claim.role is Role.ANALYTIC]
    if not known or any(claim.role is Role.MAIN for claim in claims):
        return ""
    hosts, leaders = {each.host_title for each in known}, {each.leader_label for each in known}
    is_title_track = fold(min(hosts)) == fold(claims[0].title.text)
    if (len(hosts) > 1 or is_title_track) and len(leaders) == 1 and "" not in leaders:
        return f"performed by {min(leaders)}"
    return f"in {shortened(min(hosts))}"


def _publisher(claims: Sequence[Claim]) -> str:
    first = min(claims, key=lambda claim: (claim.role, claim.years, claim.member))
    return " ".join(first.publication.publisher).title() if first.publication else ""


def _record(claims: Sequence[Claim]) -> str:
    return min((spelled_number(claim.numbers) for claim in claims if claim.numbers), default="")
