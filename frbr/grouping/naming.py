"""Identifiers for people to read (Yee 1.1.2.3, 1.1.4, 1.1.5)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from msgspec.structs import replace

from frbr.describe.claims import Aspect, Basis, Claim, Family, Modification, Role
from frbr.describe.rules import Rules
from frbr.describe.titles.comparing import Title, is_generic
from frbr.grouping.plan import YEAR, Naming, OtherTitle
from frbr.text import fold, script

_CONTENT_TERMS = {
    Family.FILM: "Film",
    Family.MUSIC: "Music",
    Family.IMAGE: "Picture",
    Family.MAP: "Map",
    Family.OTHER: "Resource",
}
_NUMBERED = (Aspect.SERIAL_NUMBER, Aspect.OPUS, Aspect.THEMATIC_NUMBER, Aspect.MEDIUM, Aspect.KEY)


def _language(claim: Claim) -> str:
    return claim.version.languages[0] if claim.version and claim.version.languages else ""


def _most_used(titles: Sequence[Title]) -> Title:
    if len(titles) == 1:
        return titles[0]
    keys, texts = Counter(title.key for title in titles), Counter(title.text for title in titles)
    return min(
        titles, key=lambda title: (-keys[title.key], -texts[title.text], title.text.istitle(), title.text)
    )


def _title_in(claims: Sequence[Claim], latest: int) -> Title:
    """`latest` is a record of the latest title, if this is a serial."""
    records = [claim for claim in claims if claim.role is Role.MAIN]
    if records and records[0].kind and records[0].kind.serial:
        return max(
            records,
            key=lambda claim: (claim.member == latest, claim.years[1] == 9999, claim.years, claim.member),
        ).title_proper
    return _most_used([claim.title_proper for claim in records or claims])


def name_work(claims: Sequence[Claim], latest: int, rules: Rules) -> Naming:
    top = min(claim.role for claim in claims)
    best = [claim for claim in claims if claim.role is top]
    by_language: dict[str, list[Claim]] = defaultdict(list)
    for claim in best if top is Role.MAIN else ():
        by_language[_language(claim)].append(claim)
    named = [
        claim
        for claim in claims
        if claim.basis in (Basis.UNIFORM_TITLE, Basis.ORIGINAL_TITLE)
        and (claim.role is not Role.REFERENCE or top is Role.REFERENCE)
    ]
    established = [claim for claim in named if claim.role is Role.AUTHORITY] or named
    original = _most_used([claim.title for claim in established]) if established else None
    original_language = _original_language(best)
    # A piece of music or a part needs its supplied title (1.1.3.2, 1.1.3.3).
    supplied = any(t.aspect in _NUMBERED for claim in established for t in claim.traits) or bool(
        original and ". " in original.text and not latest
    )
    if original and (supplied or rules.language not in by_language) and not latest:
        title, language = original, original_language
    else:
        language = next(
            (code for code in (rules.language, original_language) if code in by_language), _language(best[0])
        )
        title = _title_in(by_language.get(language) or best, latest)
    if (latest or not original) and original_language in by_language:
        original = min(
            by_language[original_language], key=lambda claim: (claim.years[0] or 9999, claim.member)
        ).title_proper
    source = next((claim for claim in best if claim.member == latest), None) or _principal(best, title)
    return Naming(
        title.text or "[No title]",
        rules.languages.tag(language),
        source.creator_heading,
        source.creator_label,
        (),
        original.text if original and original.key != title.key else "",
        original_language,
        _other_titles(by_language, title, latest, rules),
        tuple(sorted({identifier for claim in claims for identifier in claim.identifiers})),
    )


def _principal(claims: Sequence[Claim], title: Title) -> Claim:
    """The claim with the commonest creator, in the fullest form."""
    if len(claims) == 1:
        return claims[0]
    blocks = Counter(claim.creator.block for claim in claims if claim.creator)
    return max(
        claims,
        key=lambda c: (
            blocks[c.creator.block] if c.creator else 0,
            bool(c.creator_heading),
            bool(c.creator and c.creator.birth),
            c.title_proper.key == title.key,
            -c.member,
        ),
    )


def _original_language(claims: Sequence[Claim]) -> str:
    versions = [(claim, claim.version) for claim in claims if claim.version]
    if stated := Counter(version.original_language for _, version in versions if version.original_language):
        return min(stated, key=lambda code: (-stated[code], code))
    translated = {
        version.languages for _, version in versions if Modification.TRANSLATION in version.modifications
    }
    originals = [
        claim for claim, version in versions if version.languages and version.languages not in translated
    ]
    return (
        _language(min(originals, key=lambda claim: (claim.years[0] or 9999, claim.member)))
        if originals
        else ""
    )


def _other_titles(
    by_language: dict[str, list[Claim]], chosen: Title, latest: int, rules: Rules
) -> tuple[OtherTitle, ...]:
    """The title most used in each language and script."""
    found = []
    for language, claims in sorted(by_language.items()):
        tag = rules.languages.tag(language)
        title = _title_in(claims, latest)
        if title.key and title.key != chosen.key:
            found.append(OtherTitle(title.text, tag))
        scripted = [
            each for claim in claims for each in claim.translated_titles if script(each.text) != "Latn"
        ]
        if scripted:
            other = _most_used(scripted).text
            found.append(OtherTitle(other, f"{tag or 'und'}-{script(other)}"))
    return tuple(found)


def qualify(works: Sequence[tuple[Naming, Sequence[Claim]]], rules: Rules) -> list[Naming]:
    """Tell apart the works that would otherwise have one identifier: by subtitle, then by qualifiers."""
    namings = [
        _with_subtitle(naming, claims) if _is_nameless(naming, claims, rules) else naming
        for naming, claims in works
    ]
    for position, (_, claims) in enumerate(works):
        given = min(claims, key=lambda claim: (claim.role, not claim.qualifier, claim.qualifier)).qualifier
        if given:
            is_film = any(claim.kind and claim.kind.family is Family.FILM for claim in claims)
            is_dated = is_film and any(map(str.isdigit, given))
            namings[position] = replace(
                namings[position], qualifiers=(_content(claims), YEAR) if is_dated else (given,)
            )
    if len(works) == 1:
        return namings
    for position in _clashing(namings, works):
        namings[position] = _with_subtitle(namings[position], works[position][1])
    for qualifier in (_content, _body, _year, _place, _number):
        _add_where_it_helps(namings, works, qualifier)
    return namings


def _is_nameless(naming: Naming, claims: Sequence[Claim], rules: Rules) -> bool:
    return any(
        c.subtitle and c.title.text == naming.title and is_generic(c.title.words, rules.words) for c in claims
    )


def _with_subtitle(naming: Naming, claims: Sequence[Claim]) -> Naming:
    subtitles = [claim.subtitle for claim in claims if claim.subtitle]
    if (
        not subtitles
        or 2 * len(subtitles) < sum(claim.role is Role.MAIN for claim in claims)
        or " : " in naming.title
    ):
        return naming
    return replace(naming, title=f"{naming.title} : {_most_used(subtitles).text}")


def _clashes(namings: list[Naming], works: Sequence[tuple[Naming, Sequence[Claim]]]) -> list[list[int]]:
    alike: dict[object, list[int]] = defaultdict(list)
    for position, naming in enumerate(namings):
        year = _first_year(works[position][1]) if YEAR in naming.qualifiers else 0
        alike[
            fold(naming.creator_label), fold(naming.title).removeprefix("the "), naming.qualifiers, year
        ].append(position)
    return [positions for positions in alike.values() if len(positions) > 1]


def _clashing(namings: list[Naming], works: Sequence[tuple[Naming, Sequence[Claim]]]) -> list[int]:
    return [position for positions in _clashes(namings, works) for position in positions]


def _add_where_it_helps(
    namings: list[Naming],
    works: Sequence[tuple[Naming, Sequence[Claim]]],
    qualifier: Callable[[Sequence[Claim]], str],
) -> None:
    for positions in _clashes(namings, works):
        values = {position: qualifier(works[position][1]) for position in positions}
        plain = _commonly_known(positions, namings, works)
        # A film says that it is one even among other films, as in Yee's examples.
        if len(set(values.values())) > 1 or qualifier is _content:
            for position, value in values.items():
                value = YEAR if value and qualifier is _year else value
                if value and position != plain and value not in namings[position].qualifiers:
                    namings[position] = replace(
                        namings[position], qualifiers=(*namings[position].qualifiers, value)
                    )


def _commonly_known(
    positions: list[int], namings: list[Naming], works: Sequence[tuple[Naming, Sequence[Claim]]]
) -> int | None:
    """A creator's work with most of the records under its title keeps that title unqualified."""
    sizes = {position: len(works[position][1]) for position in positions}
    largest = max(sizes, key=lambda position: sizes[position])
    return (
        largest if namings[largest].creator_label and 4 * sizes[largest] >= 3 * sum(sizes.values()) else None
    )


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
    """The last resort, for reports or films that have one title, place and year."""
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
