"""Headings for persons, families, bodies and meetings, from X00, X10 and X11 fields."""

from __future__ import annotations

import re
from functools import lru_cache

from frbr.describe.editions.numbers import authority_identifiers
from frbr.describe.headings import Heading, HeadingKind, Name, Variant, heading
from frbr.describe.rules import Rules
from frbr.describe.titles.comparing import plain_letters
from frbr.marc.record import Field
from frbr.memo import remembered
from frbr.text import fold, script, trim

_NAME_CODES = {"00": "abcdq", "10": "abcdgn", "11": "acdegnq", "20": "a"}
_YEAR = re.compile(r"\d{3,4}")
_ACTIVE = re.compile(r"\b(fl|active|cent|century|siglo|s|jh)\b", re.IGNORECASE)
_DIED = re.compile(r"\W*([-†+]|(d|died|m|mort|gest|gestorben|ob|död|død|overl|zm|ум)\b)", re.IGNORECASE)
_EMBEDDED_DATES = re.compile(r"[,(] ?\(?(\d{4}-(\d{4})?)\W*$")
_DAY_OF_BIRTH = re.compile(r"\d{4} (\w{3})\w*\.? (\d+)-")
_HAN = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
_INVERTED = re.compile(r"([^.,()]+), ([^,()\d]+)(?:\(([^)]*)\))?[, ]*(.*)")


def name_subfields(field: Field) -> list[tuple[str, str]]:
    """The subfields of the name, which end where a title begins."""
    codes = _NAME_CODES.get(field.tag[1:], "a")
    found = []
    for code, value in field.subfields:
        if code == "t":
            break
        if code in codes:
            found.append((code, value))
    return found


@remembered(4096)
def agent_heading(field: Field, paired: Field | None, rules: Rules) -> Heading | None:
    """`paired` is the field's 880. With a $t, the identifiers belong to the work, not to the agent."""
    kind, label, name = parse_name(field, rules)
    if not name.key:
        return None
    identifiers = () if field.values("tvxyz") else authority_identifiers(field, rules.terms)
    variants: tuple[Variant, ...] = ()
    if paired:
        _, other_label, other = parse_name(paired, rules)
        if other.key and other.key != name.key:
            variants = (Variant(other_label, other, script_tag(other_label), paired=True),)
    return heading(kind, label, name, "", identifiers, variants)


def script_tag(text: str) -> str:
    """A name belongs to no language, but it has a script."""
    return "" if (code := script(text)) == "Latn" else f"und-{code}"


def parse_name(field: Field, rules: Rules) -> tuple[HeadingKind, str, Name]:
    parts = name_subfields(field)
    if field.tag[1:] in ("10", "11") or (field.tag == "720" and field.indicators[:1] == "2"):
        kind = HeadingKind.MEETING if field.tag[1:] == "11" else HeadingKind.BODY
        label = trim(_punctuate(parts, ".", "be"))
        key = body_key(label)
        return kind, label, Name(key, key)
    label = trim(_punctuate(parts, ",", "cd"))
    if field.indicators[:1] == "3":
        return HeadingKind.FAMILY, label, Name(fold(label), fold(label))
    text = dict.fromkeys("abcdq", "")
    for code, value in parts:
        text[code] = f"{text[code]} {value}" if text[code] else value
    name = _person(text["a"], text["b"] + " " + text["c"], text["q"], text["d"], rules)
    if (attribution := trim(field.first("j"))) and rules.words.attributions.find(fold(attribution)):
        # A follower of an artist is not the artist, and has other years.
        label = f"{label}, {attribution}"
        name = Name(fold(label), fold(label), name.surname)
    return HeadingKind.PERSON, label, name


def _punctuate(parts: list[tuple[str, str]], mark: str, before: str) -> str:
    """Join subfields, supplying the punctuation that some agencies leave out."""
    text = ""
    for code, value in parts:
        value = value.strip()
        if text and code in before and text[-1] not in ".,:;(" and not value.startswith("("):
            text += mark
        text += f" ({value})" if code == "q" and mark == "," and "(" not in value else f" {value}"
    return text


def body_key(label: str) -> str:
    padded = f" {fold(label)} ".replace(" dept ", " department ").replace(" & ", " and ")
    return padded.removeprefix(" the ").strip()


def _person(name: str, additions: str, fuller: str, dates: str, rules: Rules) -> Name:
    honorifics = rules.words.honorifics
    if not dates and "-" in name and (embedded := _EMBEDDED_DATES.search(name)):
        name, dates = name[: embedded.start()], embedded[1]
    surname, _, rest = name.partition(",")
    surname = fold(surname)
    rest, additions = fold(rest), fold(additions.strip())
    forenames, addition = _without(honorifics, rest) or rest, _without(honorifics, additions)
    birth, death = _life_dates(dates)
    if dates and not (birth or death):
        addition = f"{addition} {' '.join(re.findall(r'[0-9]+', dates))}".strip()
    elif dates and (day := _DAY_OF_BIRTH.match(dates)):
        addition = f"{addition} {day[1].lower()} {day[2]}".strip()  # given only to tell namesakes apart
    if not forenames:
        # A bare forename is told from its namesakes only by what is added to it.
        key = " ".join([surname, *sorted(set(additions.split()) - honorifics)])
        return Name(key, _unspaced(key), surname, "", fold(fuller), addition, birth, death)
    # A name in Chinese or Japanese characters is the same with and without its comma.
    block = (
        _unspaced(surname + forenames) if _HAN.match(forenames) else f"{_unspaced(surname)}, {forenames[0]}"
    )
    return Name(f"{surname}, {forenames}", block, surname, forenames, fold(fuller), addition, birth, death)


def _without(words: frozenset[str], folded: str) -> str:
    tokens = folded.split()
    return folded if words.isdisjoint(tokens) else " ".join([each for each in tokens if each not in words])


def _unspaced(folded: str) -> str:
    """ "La Brie" files with "LaBrie", and "Krueger" with "Krüger"."""
    return plain_letters(folded.replace(" ", ""))


@lru_cache(maxsize=2048)
def _life_dates(text: str) -> tuple[int, int]:
    if not text or _ACTIVE.search(text):
        return 0, 0
    before, dash, after = text.replace("–", "-").partition("-")
    first, last = (_year(part) for part in (before, after))
    first = -abs(first) if last < 0 else first
    return (0, first) if not dash and _DIED.match(text) else (first, last)


def _year(text: str) -> int:
    found = _YEAR.search(text) or re.search(r"\d+", text)
    return int(found[0]) * (-1 if re.search(r"b ?c\b|a ?c\b|v chr", fold(text)) else 1) if found else 0


@lru_cache(maxsize=2048)
def name_from_heading_text(text: str, rules: Rules) -> Name:
    """A heading run together in one subfield, as in $a of a linking field."""
    if found := _INVERTED.fullmatch(text.strip()):
        return _person(f"{found[1]}, {found[2]}", "", found[3] or "", found[4], rules)
    key = body_key(text)
    return Name(key, key)


def name_from_statement(text: str, rules: Rules) -> Name | None:
    """The first person in a statement such as "by Drew Nesdale and Yair Ziv"."""
    first = re.split(r",|;|\(| and | & | y | et | und ", re.sub(r"^\W*(by|por|par|von|av) ", "", text))[0]
    words = first.replace(".", ". ").split()
    if not 2 <= len(words) <= 5:
        return None
    name = _person(f"{words[-1]}, {' '.join(words[:-1])}", "", "", "", rules)
    return name if name.forenames else None
