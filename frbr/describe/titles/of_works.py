"""The title of a work as a heading or a note gives it: uniform titles, name-titles and original titles."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from frbr.describe.claims import Aspect, Trait
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import (
    Title,
    has_several_titles,
    normalize,
    split_alternative,
    split_qualifier,
    split_subtitle,
    title_of,
)
from frbr.marc.record import Field, Record
from frbr.text import fold, tidy, trim

_OPUS = re.compile(r"\bop(?:us)? (\d+[a-z]?)\b(?: n[or]? (\d+))?")
_SERIAL = re.compile(r"\bn[or]? (\d+)")
_THEMATIC = re.compile(r"\b(?!no\b|nr\b|op\b)([a-z]{1,4}) ?((?:[ivx]+ )?\d+[a-z]?(?: \d+)?)")
_YEAR = re.compile(r"\b(1[5-9]\d\d|20\d\d)\b")
_IMPRINT = re.compile(r"[^.:]{2,40} ?: [^:]*, \D{0,2}\d{4}")
_TITLE_END = re.compile(r"\s/\s|\s--?\s|\s\(|(?<!\b[A-Z])(?<!Mr)(?<!Mrs)(?<!Dr)(?<!St)\.\s|,\s\d{4}\b")
_WITHIN = re.compile(r"\b(in|from|part of|en|dans)$")
_NUMBERED_PART = re.compile(r"\. ((?:[A-Za-z]+\.? )?(?:\d{1,2}|[IVX]+))(?:,|\.?$)")
_PARTIAL = re.compile(r"\b(part|parts|portions?|chapters?|selections?|stories|some|v|vol|parcial)\b")


@dataclass(frozen=True, slots=True)
class WorkTitle:
    title: Title
    traits: tuple[Trait, ...] = ()
    qualifier: str = ""  # as given
    collective: bool = False
    selections: bool = False
    film: bool = False
    music: bool = False
    whole: str = ""  # for a part, the title of the whole
    subtitle: str = ""


def work_title(field: Field, words: Words) -> WorkTitle:
    """From X30, 240, 440, or the subfields from $t on."""
    codes = [code for code, _ in field.subfields]
    start = codes.index("t") if "t" in codes and field.tag[1:] in ("00", "10", "11") else -1
    subfields = field.subfields[start + 1 :]
    main = field.subfields[start][1] if start >= 0 else field.first("a")
    text: dict[str, list[str]] = defaultdict(list)
    for code, value in subfields:
        if code in "dgkmnpr":
            text[code].append(trim(value))
    main, qualifiers = split_qualifier(tidy(main))
    qualifiers += text["g"]
    main, subtitle = split_subtitle(split_alternative(main, words)[0])
    # A medium follows a type of composition, of which there are more than any list has.
    is_plural = bool(text["m"]) and len(main.split()) == 1 and main.rstrip(" ,").endswith("s")
    folded = fold(main)
    is_form = is_plural or folded in words.music_forms or folded.endswith(" pieces")
    music = bool(
        text["m"] or text["r"] or (text["n"] and (is_form or _OPUS.search(fold(" ".join(text["n"])))))
    )
    parts = _parts(subfields, music, qualifiers, words)
    selections = bool(words.selections.find(fold(" ".join(text["k"]))))
    if not selections:
        parts += text["k"]
    parts += text["d"]  # the date of a treaty or a law
    traits, film = qualifier_traits(qualifiers, words)
    title = title_of(trim(main), words, ". ".join(parts))
    if music:
        numbers = [trim(v) for c, v in _before_part(subfields) if c == "n"]
        traits += music_traits(numbers, text["m"], text["r"])
        display = ", ".join([trim(main), *text["m"], *numbers, *text["r"]])
        title = Title(". ".join([display, *parts]), title.words, title.key)
    numbered = any(
        trait.aspect in (Aspect.OPUS, Aspect.SERIAL_NUMBER, Aspect.THEMATIC_NUMBER) for trait in traits
    )
    gathers = folded in words.collective_titles or is_form
    collective = gathers and not numbered and not text["p"] and not text["d"]
    whole = trim(main) if parts and not gathers and not music else ""
    shown = " : ".join(q for q in qualifiers if fold(q) not in words.carrier_qualifiers)
    return WorkTitle(title, tuple(traits), shown, collective, selections, film, music, whole, trim(subtitle))


def _before_part(subfields: tuple[tuple[str, str], ...]) -> list[tuple[str, str]]:
    """A $n after a comma numbers the work; one after a full stop numbers a part of it."""
    found: list[tuple[str, str]] = []
    for code, value in subfields:
        has_number = any(earlier in "nr" for earlier, _ in found)
        if code == "p" or (code == "n" and has_number and found[-1][1].rstrip().endswith(".")):
            break
        found.append((code, value))
    return found


def _parts(
    subfields: tuple[tuple[str, str], ...], music: bool, qualifiers: list[str], words: Words
) -> list[str]:
    parts = []
    for code, value in subfields[len(_before_part(subfields)) :] if music else subfields:
        if code in "np":
            part, more = split_qualifier(value)
            qualifiers += more
            parts.append(words.testaments.get(fold(part), part))
    books = [part for part in parts[:-1] if part not in words.testaments.values()] + parts[-1:]
    return [part for part in books if part]


def qualifier_traits(qualifiers: list[str], words: Words) -> tuple[list[Trait], bool]:
    """The traits that the qualifiers give, and whether one says that this is a film."""
    folded = [each for each in map(fold, qualifiers) if each not in words.carrier_qualifiers]
    if words.film_qualifiers.isdisjoint(folded):
        return ([Trait(Aspect.QUALIFIER, " ".join(folded))] if folded else []), False
    traits = [Trait(Aspect.YEAR, year[0]) for each in folded if (year := _YEAR.match(each))][:1]
    traits.append(Trait(Aspect.FORM, "television" if "television" in " ".join(folded) else "cinema"))
    rest = [each for each in folded if each not in words.film_qualifiers and not _YEAR.match(each)]
    return traits + ([Trait(Aspect.QUALIFIER, " ".join(rest))] if rest else []), True


def music_traits(numbers: list[str], medium: list[str], key: list[str]) -> list[Trait]:
    text = fold(" ".join(number.replace("-", " to ") for number in numbers))
    traits = []
    if " to " in text:  # a set, such as no. 1-9, is not its first member
        return [Trait(Aspect.SERIAL_NUMBER, text), Trait(Aspect.OPUS, text)]
    if opus := _OPUS.search(text):
        traits.append(Trait(Aspect.OPUS, " no ".join(part.strip() for part in opus.groups() if part)))
        text = text.replace(opus[0], "")
    if serial := _SERIAL.search(text) or re.fullmatch(r"\s*(\d{1,3})\s*", text):
        traits.append(Trait(Aspect.SERIAL_NUMBER, serial[1]))
    traits += [Trait(Aspect.THEMATIC_NUMBER, number, index) for index, number in _THEMATIC.findall(text)]
    if text.strip() and not traits:
        traits.append(Trait(Aspect.QUALIFIER, text))
    if medium:
        instruments = {
            word.removesuffix("s").replace("violoncello", "cello") for word in fold(" ".join(medium)).split()
        }
        traits.append(Trait(Aspect.MEDIUM, " ".join(sorted(instruments))))
    if key:
        traits.append(
            Trait(Aspect.KEY, fold(key[0]).replace(" flat", "♭").replace(" sharp", "♯").replace("#", "♯"))
        )
    return traits


def original_titles(record: Record, words: Words) -> list[str]:
    """The titles that notes, 246 $i and 765 give for the original. Several mean an omnibus."""
    found = [f.text("anp") for f in record.all("246") if words.original_title.find(fold(f.first("i")))]
    found = found or [field.first("s") or field.first("t") for field in record.all("765")]
    found = found or [
        f.first("t") for f in record.all("534") if f.first("t") and not _WITHIN.search(fold(f.first("p")))
    ]
    found = found or [
        t for field in record.all("500", "574", "546") if (t := _from_note(field.first("a"), words))
    ]
    if not found:
        return []
    titles = [each for text in found for each in (text.split(" ; ") if has_several_titles(text) else [text])]
    titles = [trim(split_alternative(title, words)[0]).strip('"“”«»') for title in titles]
    return list({normalize(title, words): title for title in titles if fold(title)}.values())


@lru_cache(maxsize=4096)
def _from_note(note: str, words: Words) -> str:
    opening = fold(note[:110])
    phrase = words.original_title.find(opening)
    head, colon, tail = tidy(note).partition(":")
    if not phrase:
        if not (
            colon
            and re.fullmatch(r"(originally|first) (published|issued) .*\b(under (the )?title|as)", fold(head))
        ):
            return ""
    elif len(opening.partition(phrase)[0].split()) > 2:
        return ""
    elif not colon or len(fold(head).partition(phrase)[2].split()) > (5 if "title" in fold(head) else 0):
        # Without a colon, only a capital shows that a title follows.
        tokens = tidy(note).split()
        count = next(
            (n for n in range(1, len(tokens)) if fold(" ".join(tokens[:n])).endswith(phrase)), len(tokens)
        )
        head, tail = " ".join(tokens[:count]), " ".join(tokens[count:])
        # "Originally published as" is as often followed by a thesis or a bulletin.
        if not tail.lstrip('"“«')[:1].isupper() or (phrase.endswith(" as") and tail[:1] not in '"“«'):
            return ""
    tail = tail.strip()
    if _PARTIAL.search(fold(head)) or _IMPRINT.match(tail) or _PARTIAL.match(tail):
        return ""
    title = _TITLE_END.split(tail)[0]
    part = _NUMBERED_PART.match(tail, len(title))
    return f"{title}. {part[1]}" if part else title
