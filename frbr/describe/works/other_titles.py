"""The titles that a record gives besides that of its work, and the subtitles that may tell works apart."""

from __future__ import annotations

import re

from frbr.describe.claims import Basis, Link, LinkKind
from frbr.describe.draft import Draft
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import Title, is_generic, significant, title_of
from frbr.describe.titles.run_on import before_unmarked_alternative
from frbr.describe.titles.transcribing import Transcription, transcription
from frbr.describe.works.identity import Identity
from frbr.text import fold, trim

# Older records give the original's title in brackets, before or after that of the translation.
_ASIDE = re.compile(r"^\[([^\]]+)\.\] \w|\w\.? \(([A-Z][^()]+)\)")


def telling_subtitle(text: str, title: Title, words: Words) -> Title | None:
    """None where the subtitle only says what kind of book this is, or where it stands in a larger work."""
    if not text:
        return None
    subtitle = title_of(text, words)
    tokens = subtitle.words.split()
    # A count tells no more than the form that it counts: "a play in three acts", "four novels".
    is_counted = words.drama_subtitle.find(subtitle.words) or (
        len(tokens) == 2 and tokens[1] in words.collective_titles
    )
    telling = [word for word in tokens if not word.isdigit()] if is_counted else tokens
    is_empty = words.empty_subtitle.issuperset(telling)
    return None if is_empty or _places_in_a_sequence(tokens, title, words) else subtitle


def _places_in_a_sequence(tokens: list[str], title: Title, words: Words) -> bool:
    """ "Being the second part of The drowned kingdom"; not "part 2 of 3", nor "part 2, The war years"."""
    if words.designations.keys().isdisjoint(tokens):
        return False
    numbers = [n for n, token in enumerate(tokens) if token.isdigit() or token in words.ordinals]
    if len(numbers) != 1 or is_generic(title.words, words):
        return False
    at = numbers[0]
    beside = [n for n in (at + 1, at - 1) if 0 <= n < len(tokens) and words.designations.get(tokens[n]) == ""]
    if not beside or set(significant(title.words, words)) <= set(tokens):
        return False
    link, *whole = tokens[max(at, beside[0]) + 1 :] or [""]
    names_whole = link in words.genitives and bool(whole) and not is_generic(" ".join(whole), words)
    return names_whole or any(token.endswith(tuple(words.sequences)) for token in tokens)


def part_title(draft: Draft, found: Transcription) -> Title | None:
    if not found.part_name and "240" not in draft.record.by_tag:
        return None
    words = draft.rules.words
    names = [name for field in draft.record.all("240") for name in field.values("p")] or [found.part_name]
    title = title_of(trim(names[-1]), words) if names[-1] else None
    return title if title and title.key and not is_generic(title.words, words) else None


def other_titles(
    draft: Draft, found: Transcription, identity: Identity, links: list[Link]
) -> tuple[tuple[Title, ...], tuple[Title, ...]]:
    """Titles of the same work in another language or script, and mere variants."""
    words = draft.rules.words
    if identity.basis is Basis.CONTENTS or identity.kind.selections:
        return (), ()
    sure = []
    for text in found.parallel:
        sure.append(title_of(text.partition(" : ")[0], words, found.parts))
    for link in links:
        if link.kind is LinkKind.TRANSLATION and not found.parts:
            sure.append(link.title)
    for field in draft.other_scripts:
        if field.tag == "245":
            other = transcription(field, words)
            sure.append(title_of(other.main, words, other.parts))
    if found.subtitle[:2].lower() == "a " and not found.parts:
        sure.append(title_of(f"{found.main} {found.subtitle}", words))  # others write a comma for the colon
    for text in identity.doubtful_titles:
        sure.append(title_of(text, words))
    if not found.parts and "100" in draft.record.by_tag and (aside := _ASIDE.search(found.main)):
        sure.append(title_of(aside[1] or aside[2], words))
    variants = []
    if found.alternative:
        sure.append(title_of(f"{found.main} {found.alternative}", words, found.parts))
        variants.append(title_of(found.alternative.partition(" ")[2], words, found.parts))
    elif shorter := before_unmarked_alternative(found.main, words):
        variants.append(title_of(shorter, words, found.parts))
    if short := words.and_others.search(found.main):
        named_after = title_of(found.main[: short.start()].removesuffix(","), words, found.parts)
        if all(each.work.title.key != named_after.key or not each.controlled for each in identity.contained):
            variants.append(named_after)
    for field in draft.record.all("246", "242", "247"):
        if field.tag == "246" and field.indicators[1] in "02":
            continue  # a portion of the title, or the title of one issue
        text, _, more = field.first("a").partition(" : ")
        if more and (fold(more) in fold(found.main) or any(map(str.isdigit, more))):
            continue  # the title turned round, or that of a numbered volume
        title = title_of(trim(text), words, trim(field.text("np")) or found.parts)
        (sure if field.tag == "246" and field.indicators[1] == "1" else variants).append(title)
    if not sure and not variants:
        return (), ()
    known = ("", identity.work.title.key, identity.proper.key)
    return _new(sure, known, words) if sure else (), _new(variants, known, words) if variants else ()


def _new(titles: list[Title], known: tuple[str, ...], words: Words) -> tuple[Title, ...]:
    return tuple({t.key: t for t in titles if t.key not in known and not is_generic(t.words, words)}.values())
