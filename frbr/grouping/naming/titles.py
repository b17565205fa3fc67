"""The creator and title by which a work is known (Yee 1.1.1, 1.1.3-1.1.5)."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from frbr.dates import Content
from frbr.describe.claims import Aspect, Basis, Claim, Modification, Particulars, Role
from frbr.describe.rules import Rules
from frbr.describe.titles.brackets import balanced
from frbr.describe.titles.comparing import Title
from frbr.grouping.plan import Naming, OtherTitle
from frbr.text import fold, script

_LOWER_CASE_WORD = re.compile(r"[a-z]+(\s|$)")
_RUN_ON = re.compile(r"\w\. .* \.\.\. ")  # an old record's title, with statements and omissions
_DOUBLED_STOP = re.compile(r"(?<=\w)\.\. ")  # after an abbreviation, before a part
_SEVERAL_EDITIONS = 4
_NUMBERED = (Aspect.SERIAL_NUMBER, Aspect.OPUS, Aspect.THEMATIC_NUMBER, Aspect.MEDIUM, Aspect.KEY)


def _language(claim: Claim) -> str:
    return claim.version.languages[0] if claim.version and claim.version.languages else ""


def most_used(titles: Sequence[Title]) -> Title:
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
    return most_used([claim.title_proper for claim in records or claims])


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
    original = most_used([claim.title for claim in established]) if established else None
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
        bearers = by_language.get(language) or best
        title = _title_in(bearers, latest)
        if original and not latest and language == original_language and _beats(original, title, bearers):
            title = original
    if (latest or not original) and original_language in by_language:
        original = min(
            by_language[original_language], key=lambda claim: (claim.years[0] or 9999, claim.member)
        ).title_proper
    source = next((claim for claim in best if claim.member == latest), None) or _principal(best, title)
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


def _identifiers(claims: Sequence[Claim]) -> tuple[str, ...]:
    """The $0 of a name-title entry is often the person's, so one such entry is not enough."""
    votes: Counter[str] = Counter()
    for claim in claims:
        for identifier in claim.identifiers:
            votes[identifier] += 2 if claim.role in (Role.MAIN, Role.AUTHORITY) else 1
    needed = 2 if votes and sum(claim.role is Role.MAIN for claim in claims) >= _SEVERAL_EDITIONS else 1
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
    surnames = {fold(each.compiler_label.partition(",")[0]) for each in named}
    if len(surnames) != 1 or 2 * len(named) <= len(claims):
        return None
    return max(named, key=lambda each: (len(each.compiler_label), each.compiler_heading))


def _displayed(title: Title, source: Claim, claims: Sequence[Claim]) -> tuple[str, tuple[str, ...]]:
    """The title, and a qualifier for one that is no title: nothing else would tell such works apart."""
    supplied = source.particulars.supplied_title if source.particulars else ""
    if title.key and not (supplied and title.key == source.title_proper.key):
        text = _DOUBLED_STOP.sub(". ", balanced(title.text))
        # A contents note may put the article in a subfield of its own.
        is_clipped = source.role is not Role.MAIN and _LOWER_CASE_WORD.match(text)
        return text[0].upper() + text[1:] if is_clipped else text, ()
    number = min((spelled_number(claim.numbers) for claim in claims if claim.numbers), default="")
    if source.role is Role.REFERENCE and number:
        return f"[Work cited as {number}]", ()
    return supplied or "[No title]", (number,) if number and not title.key else ()


def spelled_number(numbers: Sequence[str]) -> str:
    """One of a record's numbers, as a reader could look it up."""
    scheme, _, number = numbers[0].rpartition(":")
    return f"{scheme.upper() if scheme in ('oclc', 'lccn', 'issn', 'isbn') else 'record'} {number}"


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
    # The language of an album is not that of each piece, which may have no words.
    versions = [
        (claim, claim.version)
        for claim in claims
        if claim.version
        and not (claim.role is Role.ANALYTIC and claim.version.content is Content.PERFORMED_MUSIC)
    ]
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


def _is_doubtful(claim: Claim) -> bool:
    """Where a subtitle is also entered as a title, the title proper may be that of a set or a companion."""
    return bool(claim.publication and claim.publication.subtitle and claim.variants)


def _other_titles(
    by_language: dict[str, list[Claim]], chosen: Title, latest: int, rules: Rules
) -> tuple[OtherTitle, ...]:
    """The title most used in each language and script."""
    found = []
    for language, claims in sorted(by_language.items()):
        tag = rules.languages.tag(language)
        title = _title_in(claims, latest)
        if len(claims) == 1 and len(by_language) > 1 and _is_doubtful(claims[0]):
            continue
        if title.key and title.key != chosen.key and not _RUN_ON.search(title.text):
            found.append(OtherTitle(balanced(title.text), tag))
        scripted = [
            each for claim in claims for each in claim.translated_titles if script(each.text) != "Latn"
        ]
        if scripted and not _RUN_ON.search(other := most_used(scripted).text):
            found.append(OtherTitle(other, f"{tag or 'und'}-{script(other)}"))
    return tuple(found)
