"""The creator and title by which a work is known (Yee 1.1.1, 1.1.3-1.1.5)."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from operator import attrgetter

from frbr.dates import Content
from frbr.describe.claims import Aspect, Basis, Claim, Modification, Particulars, Role
from frbr.describe.rules import Rules
from frbr.describe.titles.brackets import balanced
from frbr.describe.titles.comparing import Title
from frbr.grouping.expressions import version_of
from frbr.grouping.plan import Naming, OtherTitle
from frbr.grouping.standing import NAMING_BASES
from frbr.text import fold, script

_LOWER_CASE_WORD = re.compile(r"[a-z]+(\s|$)")
_RUN_ON = re.compile(r"\w\. .* \.\.\. ")  # an old record's title, with statements and omissions
_DOUBLED_STOP = re.compile(r"(?<=\w)\.\. ")  # after an abbreviation, before a part
_SEVERAL_EDITIONS = 4
_NUMBERED = {Aspect.SERIAL_NUMBER, Aspect.OPUS, Aspect.THEMATIC_NUMBER, Aspect.MEDIUM, Aspect.KEY}
_MAIN, _ANALYTIC, _AUTHORITY, _REFERENCE = Role.MAIN, Role.ANALYTIC, Role.AUTHORITY, Role.REFERENCE
_ROLE = attrgetter("role")


def _language(claim: Claim) -> str:
    return claim.version.languages[0] if claim.version and claim.version.languages else ""


def most_used(titles: Sequence[Title]) -> Title:
    if len(titles) == 1 or len(set(titles)) == 1:
        return titles[0]
    keys, texts = Counter(title.key for title in titles), Counter(title.text for title in titles)
    return min(
        titles, key=lambda title: (-keys[title.key], -texts[title.text], title.text.istitle(), title.text)
    )


def _title_in(claims: Sequence[Claim], latest: int) -> Title:
    """`latest` is a record of the latest title, if this is a serial."""
    if len(claims) == 1:
        return claims[0].title_proper
    records = [claim for claim in claims if claim.role is _MAIN]
    if records and records[0].kind and records[0].kind.serial:
        return max(
            records,
            key=lambda claim: (claim.member == latest, claim.years[1] == 9999, claim.years, claim.member),
        ).title_proper
    return most_used([claim.title_proper for claim in records or claims])


def name_work(claims: Sequence[Claim], latest: int, rules: Rules) -> Naming:
    top = min(map(_ROLE, claims))
    best, named = [], []
    by_language: dict[str, list[Claim]] = {}
    for claim in claims:
        if claim.role is top:
            best.append(claim)
        if claim.role is _MAIN:
            by_language.setdefault(_language(claim), []).append(claim)
        if claim.basis in NAMING_BASES and (claim.role is not _REFERENCE or top is _REFERENCE):
            named.append(claim)
    original, supplied = _stated_title(named, latest) if named else (None, False)
    original_language = _original_language(best)
    if original and (supplied or rules.language not in by_language) and not latest:
        title, language = original, original_language
    else:
        if rules.language in by_language:
            language = rules.language
        else:
            language = original_language if original_language in by_language else _language(best[0])
        bearers = by_language.get(language) or best
        title = _title_in(bearers, latest)
        if original and not latest and language == original_language and _beats(original, title, bearers):
            title = original
    if (latest or not original) and original_language in by_language:
        original = _earliest(by_language[original_language]).title_proper
    source = _principal(best, title, latest)
    editor = None if source.creator_label else _compiler(best)
    text, qualifiers = _displayed(title, source, claims)
    return Naming(
        text,
        rules.languages.tag(language),
        editor.compiler_heading if editor else source.creator_heading,
        editor.compiler_label if editor else source.creator_label,
        qualifiers,
        original.text if original and original.key != title.key else "",
        original_language,
        _other_titles(by_language, title, latest, rules),
        _identifiers(claims),
        compiled=editor is not None,
    )


def _stated_title(named: Sequence[Claim], latest: int) -> tuple[Title, bool]:
    """And whether the work needs it, as a piece of music or a part does (1.1.3.2, 1.1.3.3)."""
    established = [claim for claim in named if claim.role is _AUTHORITY] or named
    title = most_used([claim.title for claim in established])
    is_numbered = not _NUMBERED.isdisjoint([t.aspect for claim in established for t in claim.traits])
    return title, is_numbered or (". " in title.text and not latest)


def _earliest(claims: Sequence[Claim]) -> Claim:
    return claims[0] if len(claims) == 1 else min(claims, key=lambda c: (c.years[0] or 9999, c.member))


def _identifiers(claims: Sequence[Claim]) -> tuple[str, ...]:
    """The $0 of a name-title entry is often the person's, so one such entry is not enough."""
    votes: dict[str, int] = {}
    for claim in claims:
        for each in claim.identifiers:
            votes[each] = votes.get(each, 0) + (2 if claim.role in (_MAIN, _AUTHORITY) else 1)
    if not votes:
        return ()
    needed = 2 if sum(claim.role is _MAIN for claim in claims) >= _SEVERAL_EDITIONS else 1
    return tuple(sorted(each for each, count in votes.items() if count >= needed))


def _beats(uniform: Title, borne: Title, bearers: Sequence[Claim]) -> bool:
    """A stated uniform title gives way only to a title that several editions, and most, bear."""
    stating = [
        claim for claim in bearers if claim.basis is Basis.UNIFORM_TITLE and claim.title.key == uniform.key
    ]
    if borne.key == uniform.key or not stating or any(_is_more_exact(claim, borne) for claim in stating):
        return False
    if " / " in uniform.text:  # a filing title, run together with "Selections" or a language
        return False
    bearing = sum(claim.title_proper.key == borne.key for claim in bearers)
    return bearing < 2 or bearing < sum(claim.title.key == uniform.key for claim in bearers) / 2


def _is_more_exact(claim: Claim, borne: Title) -> bool:
    """A part or a translation has the uniform title of the whole or of the original."""
    if claim.title_proper.key != borne.key:
        return False
    is_part = claim.part_title or claim.official or any(each.aspect is Aspect.PART for each in claim.traits)
    is_translation = claim.version and Modification.TRANSLATION in claim.version.modifications
    return bool(is_part or is_translation or (claim.kind and claim.kind.adaptation))


def _compiler(claims: Sequence[Claim]) -> Particulars | None:
    """Editions by different editors are of a work that is neither's."""
    named = [claim.particulars for claim in claims if claim.particulars and claim.particulars.compiler_label]
    if 2 * len(named) <= len(claims) or len({fold(e.compiler_label.partition(",")[0]) for e in named}) != 1:
        return None
    return max(named, key=lambda each: (len(each.compiler_label), each.compiler_heading))


def _displayed(title: Title, source: Claim, claims: Sequence[Claim]) -> tuple[str, tuple[str, ...]]:
    """The title, and a qualifier for one that is no title: nothing else would tell such works apart."""
    supplied = source.particulars.supplied_title if source.particulars else ""
    if title.key and not (supplied and title.key == source.title_proper.key):
        text = balanced(title.text)
        text = _DOUBLED_STOP.sub(". ", text) if ".. " in text else text
        # A contents note may put the article in a subfield of its own.
        is_clipped = source.role is not _MAIN and _LOWER_CASE_WORD.match(text)
        return text[0].upper() + text[1:] if is_clipped else text, ()
    number = min((spelled_number(claim.numbers) for claim in claims if claim.numbers), default="")
    if source.role is _REFERENCE and number:
        return f"[Work cited as {number}]", ()
    return supplied or "[No title]", (number,) if number and not title.key else ()


def spelled_number(numbers: Sequence[str]) -> str:
    """One of a record's numbers, as a reader could look it up."""
    scheme, _, number = numbers[0].rpartition(":")
    return f"{scheme.upper() if scheme in ('oclc', 'lccn', 'issn', 'isbn') else 'record'} {number}"


def _principal(claims: Sequence[Claim], title: Title, latest: int) -> Claim:
    """The record of a serial's latest title, or the claim with the commonest creator, in the fullest form."""
    for claim in claims:
        if len(claims) == 1 or claim.member == latest:
            return claim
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
    stated, translated, versions = [], set(), []
    for claim in claims:
        version = claim.version
        # The language of an album is not that of each piece, which may have no words.
        if not version or (claim.role is _ANALYTIC and version.content is Content.PERFORMED_MUSIC):
            continue
        if version.original_language:
            stated.append(version.original_language)
        elif version.modifications and Modification.TRANSLATION in version.modifications:
            translated.add(version.languages)
        elif version.languages:
            versions.append(claim)
    if stated:
        return min(sorted(set(stated)), key=lambda code: -stated.count(code))
    if translated:
        versions = [claim for claim in versions if version_of(claim).languages not in translated]
    return _language(_earliest(versions)) if versions else ""


def _is_doubtful(claim: Claim) -> bool:
    """Where a subtitle is also entered as a title, the title proper may be that of a set or a companion."""
    return bool(claim.publication and claim.publication.subtitle and claim.variants)


def _other_titles(
    by_language: dict[str, list[Claim]], chosen: Title, latest: int, rules: Rules
) -> tuple[OtherTitle, ...]:
    """The title most used in each language and script."""
    found = []
    for language, claims in sorted(by_language.items()):
        title = _title_in(claims, latest)
        if len(claims) == 1 and len(by_language) > 1 and _is_doubtful(claims[0]):
            continue
        if title.key and title.key != chosen.key and not _RUN_ON.search(title.text):
            found.append(OtherTitle(balanced(title.text), rules.languages.tag(language)))
        scripted = []
        for claim in claims:
            for each in claim.translated_titles:
                if script(each.text) != "Latn":
                    scripted.append(each)
        if scripted and not _RUN_ON.search(other := most_used(scripted).text):
            found.append(OtherTitle(other, f"{rules.languages.tag(language) or 'und'}-{script(other)}"))
    return tuple(found)
