"""What keeps two claims with the same title apart. Each check returns its reason, or ""."""

from __future__ import annotations

import re
from collections.abc import Mapping
from difflib import SequenceMatcher

from frbr.describe.claims import Aspect, Basis, Claim, Family, Form, Kind, Trait
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import Title, plain_letters, squeeze
from frbr.grouping.agents import Agent, names_conflict

_MUSIC_NUMBERS = (Aspect.SERIAL_NUMBER, Aspect.OPUS, Aspect.THEMATIC_NUMBER)
# Values of the other aspects agree only if they are equal.
_INEXACT = {Aspect.YEAR, Aspect.FORM, Aspect.MEDIUM, Aspect.SUBJECT, Aspect.AREA}
_DIGITS = re.compile(r"\d+")
_COUNTED = re.compile(r"(?<=\d )[^\W\d]{3}|[^\W\d]{3}(?= \d)")  # a bit of the word beside a number
_PART = re.compile(
    r"\b(part|volume|book|series|tomo|tome|band|teil|parte) (\d+|[ivx])\b|\b\d+ (series|serie|parte?)\b"
)


def is_personal(claim: Claim) -> bool:
    """A person's title is their own. A body, or a person writing for one, reuses titles."""
    return bool(claim.creator and claim.creator.surname and not claim.official)


def kinds_conflict(one: Kind, other: Kind) -> str:
    if one.family is not other.family:
        return f"one is {one.family} and the other {other.family}, which makes a new work (Yee 1.1.7)"
    if one.adaptation != other.adaptation:
        return "an adaptation is a new work (Yee 1.1.7)"
    if one.selections != other.selections:
        return "one is only a selection"
    return "only one is a serial" if one.serial != other.serial else ""


def creators_conflict(one: Claim, other: Claim, agents: Mapping[int, Agent]) -> str:
    if not one.creator or not other.creator:
        return ""
    ours, theirs = agents.get(one.creator_heading), agents.get(other.creator_heading)
    if ours and theirs and ours.id == theirs.id:
        return ""
    # The very same name is two agents only where identifiers or a cataloguer say so.
    ruled = ours and theirs and ((ours.ruled_apart and theirs.ruled_apart) or one.creator == other.creator)
    is_alike = one.creator.filing_block == other.creator.filing_block
    if ruled or (is_alike and names_conflict(one.creator, other.creator)):
        return f"{one.creator_label} is not {other.creator_label}"
    return ""


def english_spelling(claim: Claim) -> str:
    """Of an English title without accents, in which "oe" stands for no ö; "" for any other."""
    is_english = claim.version and claim.version.languages == ("eng",) and claim.basis is Basis.TITLE_PROPER
    return squeeze(claim.title.words) if is_english and claim.title.text.isascii() else ""


def spellings_conflict(one: Claim, other: Claim) -> str:
    """ "The poet" and "The pot" have one key, as "Goethe" and "Göthe" must."""
    if one.title.words == other.title.words:
        return ""
    ours, theirs = english_spelling(one), english_spelling(other)
    if ours and theirs and ours != theirs and plain_letters(ours) == plain_letters(theirs):
        return f"the words differ (“{one.title.text}”; “{other.title.text}”)"
    return ""


def traits_conflict(one: Claim, other: Claim, words: Words) -> str:
    if one.traits == other.traits:
        return ""
    theirs = {(trait.aspect, trait.scope): trait for trait in other.traits}
    for trait in one.traits:
        rival = theirs.get((trait.aspect, trait.scope))
        if not rival or _agree(trait, rival):
            continue
        # Rules for naming a medium have changed, so a number in common outweighs it.
        if trait.aspect is not Aspect.MEDIUM or not _is_one_opus(one, other):
            values = "" if trait.aspect is Aspect.AREA else f" ({trait.value}; {rival.value})"
            return f"the {trait.aspect!s} differs{values}"
    aspects = [{trait.aspect for trait in claim.traits} for claim in (one, other)]
    if not (aspects[0] | aspects[1]).isdisjoint(_MUSIC_NUMBERS) and _are_other_pieces(one, other, words):
        return "no number shows that they are the same piece of music"
    if one.qualifier != other.qualifier:
        years = [_DIGITS.findall(claim.qualifier) for claim in (one, other)]
        if all(years) and years[0] != years[1]:
            return f"the uniform titles' qualifiers differ ({one.qualifier}; {other.qualifier})"
    if (
        Aspect.QUALIFIER in aspects[0] ^ aspects[1]
        and one.basis is other.basis is Basis.UNIFORM_TITLE
        and not is_personal(one)
    ):
        return "only one of the uniform titles has a qualifier"
    return ""


def _are_other_pieces(one: Claim, other: Claim, words: Words) -> bool:
    numbers = [{trait for trait in claim.traits if trait.aspect in _MUSIC_NUMBERS} for claim in (one, other)]
    is_form = one.title.words.partition(" ")[0] in words.music_forms
    return (all(numbers) or is_form) and numbers[0].isdisjoint(numbers[1])


def _is_one_opus(one: Claim, other: Claim) -> bool:
    return any(trait.aspect in _MUSIC_NUMBERS[1:] and trait in other.traits for trait in one.traits)


def _agree(one: Trait, other: Trait) -> bool:
    if one.aspect not in _INEXACT:
        return one.value == other.value
    if one.aspect is Aspect.YEAR:
        return abs(int(one.value) - int(other.value)) <= 1  # made in one year, released in the next
    if one.aspect is Aspect.FORM and Form.LITERATURE in (one.value, other.value):
        return True
    if one.aspect is Aspect.MEDIUM:
        ours, theirs = set(one.value.split()), set(other.value.split())
        return ours <= theirs or theirs <= ours if "orchestra" in ours & theirs else ours == theirs
    if one.aspect is Aspect.SUBJECT:
        return not set(one.value.split(", ")).isdisjoint(other.value.split(", "))
    return one.value == other.value or (one.aspect is Aspect.AREA and _mostly_overlap(one.value, other.value))


def _mostly_overlap(one: str, other: str) -> bool:
    ours, theirs = ([int(edge) for edge in area.split()] for area in (one, other))
    for a, b in ((sorted(ours[:2]), sorted(theirs[:2])), (sorted(ours[2:]), sorted(theirs[2:]))):
        if 2 * (min(a[1], b[1]) - max(a[0], b[0])) < max(a[1] - a[0], b[1] - b[0]):
            return False
    return True


def subtitles_conflict(one: Claim, other: Claim, words: Words, *, well_known: bool, same_year: bool) -> str:
    """`well_known`: the title stands alone in other records, so subtitles are likely decoration."""
    ours, theirs = one.subtitle, other.subtitle
    personal = is_personal(one) and is_personal(other)
    if not ours or not theirs:
        subtitle = ours or theirs
        established = Basis.UNIFORM_TITLE in (one.basis, other.basis)
        if subtitle is None or (
            (personal or same_year or established or _is_serial(one))
            and not (_PART.search(subtitle.words) or words.companions.find(subtitle.words))
        ):
            return ""
        return f"only one has the subtitle “{subtitle.text}”"
    is_music = bool(one.kind and one.kind.family is Family.MUSIC)  # where one letter names another key
    if ours.key == theirs.key or _subtitles_agree(ours, theirs, words, personal and not is_music, well_known):
        return ""
    return f"the subtitles differ (“{ours.text}”; “{theirs.text}”)"


def _is_serial(claim: Claim) -> bool:
    return bool(claim.kind and claim.kind.serial)


def _subtitles_agree(one: Title, other: Title, words: Words, personal: bool, well_known: bool) -> bool:
    numbers = [_DIGITS.findall(title.words) for title in (one, other)]
    if numbers[0] != numbers[1]:
        count_alike = all(numbers) and not set(_COUNTED.findall(one.words)).isdisjoint(
            _COUNTED.findall(other.words)
        )
        is_dated = all(any(len(number) == 4 for number in each) for each in numbers)
        if count_alike or is_dated or not personal or _PART.search(f"{one.words} / {other.words}"):
            return False
    if not personal:
        return f"{one.words} ".startswith(f"{other.words} ") or f"{other.words} ".startswith(f"{one.words} ")
    ours, theirs = (
        {word for word in title.words.split() if word not in words.empty_subtitle} for title in (one, other)
    )
    if words.companions.find(one.words) != words.companions.find(other.words):
        return False
    if ours <= theirs or theirs <= ours or _is_misspelt(one, other, words):
        return True
    return well_known and not _contrast(one, other)


def _is_misspelt(one: Title, other: Title, words: Words) -> bool:
    ours, theirs = one.words.split(), other.words.split()
    return len(ours) == len(theirs) and all(
        is_respelt(a, b, words) for a, b in zip(ours, theirs, strict=True)
    )


def is_respelt(one: str, other: str, words: Words) -> bool:
    """ "Humphry" is "Humphrey", but "microeconomics" is not "macroeconomics"."""
    prefixes = ("", *words.contrasting_prefixes)
    stems = [{word.removeprefix(prefix) for prefix in prefixes} for word in (one, other)]
    return one == other or (
        stems[0].isdisjoint(stems[1]) and SequenceMatcher(None, one, other).ratio() >= 0.8
    )


def _contrast(one: Title, other: Title) -> bool:
    """The same frame around different words: "tales from Maine", "tales from Ohio"."""
    ours, theirs = one.words.split(), other.words.split()
    return len(ours) == len(theirs) > 1 and sum(a != b for a, b in zip(ours, theirs, strict=True)) == 1
