"""The title of a work as a uniform title or a name-title heading gives it."""

from __future__ import annotations

import re
from collections import defaultdict

from frbr.describe.claims import Aspect, Trait
from frbr.describe.statements import Value
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import Title, title_of
from frbr.describe.titles.run_on import split_alternative, split_qualifier, split_subtitle
from frbr.marc.record import Field
from frbr.text import fold, tidy, trim

_OPUS = re.compile(r"\bop(?:us)? (\d+[a-z]?)\b(?: n[or]? (\d+))?")
_SERIAL = re.compile(r"\bn[or]? (\d+)")
_THEMATIC = re.compile(r"\b(?!no\b|nr\b|op\b)([a-z]{1,4}) ?((?:[ivx]+ )?\d+[a-z]?(?: \d+)?)")
_YEAR = re.compile(r"\b(1[5-9]\d\d|20\d\d)\b")


class WorkTitle(Value, frozen=True):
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
    main = field.subfields[start][1] if start >= 0 else next(filter(None, field.values("a")), "")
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
    forms = [form for form in text["k"] if fold(form) in words.film_qualifiers]
    qualifiers += forms
    if not selections:
        parts += [form for form in text["k"] if form not in forms]
    parts += text["d"]  # the date of a treaty or a law
    traits, film, shown = read_qualifiers(qualifiers, words)
    title = title_of(trim(main), words, ". ".join(parts))
    if music:
        numbers = [trim(v) for c, v in _before_part(subfields) if c == "n"]
        traits += music_traits(numbers, text["m"], text["r"])
        display = ", ".join([trim(main), *text["m"], *numbers, *text["r"]])
        title = Title(". ".join([display, *parts]), title.words, title.key)
    numbered = any(
        trait.aspect in (Aspect.OPUS, Aspect.SERIAL_NUMBER, Aspect.THEMATIC_NUMBER) for trait in traits
    )
    gathers = is_form or _is_collective(folded, words)
    collective = gathers and not numbered and not text["p"] and not text["d"]
    whole = trim(main) if parts and not gathers and not music else ""
    return WorkTitle(title, tuple(traits), shown, collective, selections, film, music, whole, trim(subtitle))


def _is_collective(folded: str, words: Words) -> bool:
    """ "Poems", and also "Selected works" or "Gesammelte Werke"."""
    tokens = folded.split()
    return folded in words.collective_titles or (
        not words.collective_titles.isdisjoint(tokens) and words.generic_title_words.issuperset(tokens)
    )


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


def read_qualifiers(qualifiers: list[str], words: Words) -> tuple[list[Trait], bool, str]:
    """The traits that the qualifiers give, whether one says that this is a film, and how they are shown."""
    if not qualifiers:
        return [], False, ""
    kept = [each for each in qualifiers if fold(each) not in words.carrier_qualifiers]
    folded, shown = [*map(fold, kept)], " : ".join(kept)
    if words.film_qualifiers.isdisjoint(folded):
        return ([Trait(Aspect.QUALIFIER, " ".join(folded))] if folded else []), False, shown
    traits = [Trait(Aspect.YEAR, year[0]) for each in folded if (year := _YEAR.match(each))][:1]
    traits.append(Trait(Aspect.FORM, "television" if "television" in " ".join(folded) else "cinema"))
    rest = [each for each in folded if each not in words.film_qualifiers and not _YEAR.match(each)]
    return traits + ([Trait(Aspect.QUALIFIER, " ".join(rest))] if rest else []), True, shown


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
