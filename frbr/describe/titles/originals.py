"""The title of the original, as a note, a 246 or a link gives it."""

from __future__ import annotations

import re
from typing import NamedTuple

from frbr.describe.draft import Draft
from frbr.describe.rules import Rules
from frbr.describe.tables.words import Words
from frbr.describe.titles.brackets import masked
from frbr.describe.titles.comparing import is_generic, normalize
from frbr.describe.titles.run_on import split_alternative, split_subtitle
from frbr.marc.record import Field, Record
from frbr.memo import remembered
from frbr.text import fold, script, tidy, trim

_IMPRINT = re.compile(r"[^.:]{2,40} ?: [^:]*, \D{0,2}\d{4}")
_TITLE_END = re.compile(
    r"\s/\s|\s--?\s|\s\(|(?<!\b[A-Z])(?<!Mr)(?<!Mrs)(?<!Dr)(?<!St)\.\s|,\s©?\d{4}\b|\s©"
    # The note goes on: ", first published in Oslo", " by Ivy Press".
    r"|[,;]?\s(?:which was |first |originally )*"
    r"(?:published|issued|translated|printed) (?:in|by|from|as|under|at)\b"
    r"|,\sby\s|\sby(?=(?:\s[A-Z][\w.]*){2,4},)"
    r"|[,;]\s(?:which|publiée?|parue?|erschienen|publicad[oa]|pubblicat[oa])\s"
)
_QUOTED = re.compile(r'["“«„]\s*([^"”»“]+?)[,.]?\s*["”»“]')
_WITHIN = re.compile(r"\b(in|from|part of|en|dans)$")
_NUMBERED_PART = re.compile(r"\. ((?:[A-Za-z]+\.? )?(?:\d{1,2}|[IVX]+))(?:,|\.?$)")
_PARTIAL = re.compile(r"\b(part|parts|portions?|chapters?|selections?|stories|some|v|vol|parcial)\b")
_NAME = re.compile(r"[A-ZÀ-Þ][\w.'-]+(?: [A-ZÀ-Þ][\w.'-]+){1,3}")
_LANGUAGE = re.compile(r"\s*(?<!<)<[a-z][^<>]*>")
_PUBLISHED_AS = re.compile(r"(originally|first) (published|issued) .*\b(under (the )?title|as)")
_NEXT_TITLE = re.compile(r"\s;\s")


class Originals(NamedTuple):
    titles: list[str]  # several mean an omnibus
    doubtful: list[str]  # may be no titles at all, so they count only where another record bears them


def original_titles(draft: Draft, *, personal: bool) -> Originals:
    record, rules, words = draft.record, draft.rules, draft.rules.words
    found = _coded(record, rules) if record.first("246", "765", "534") else []
    notes = draft.general_notes
    if others := record.all("574", "546"):
        notes = notes + [field.first("a") for field in others]
    doubtful: list[str] = []
    for note in () if found else notes:
        text, is_marked, phrase = _from_note(note, words)
        if not text or _names_nothing(text, rules):
            continue
        if not is_marked and phrase.rpartition(" ")[2] in (*words.by, "de") and _NAME.fullmatch(trim(text)):
            doubtful.append(text)  # "Traduction de Jean Roy" is more often by him than of a book so called
            continue
        # What is translated is a book, but what is revised is as often a thesis or a set of papers.
        (found if is_marked or (personal and not words.revised.find(phrase)) else doubtful).append(text)
    if not found:
        return Originals([], doubtful)
    titles = [each for text in found for each in _NEXT_TITLE.split(_LANGUAGE.sub("", text))]
    titles = [trim(split_alternative(title, words)[0]).strip('"“”«»') for title in titles if fold(title)]
    if len({script(title) for title in titles}) > 1:  # one title, also romanized
        doubtful = [title for title in titles if script(title) != "Latn"]
        titles = [title for title in titles if script(title) == "Latn"] or titles[:1]
    whole = {normalize(title, words): title for title in titles}
    # A title that is given both with and without its subtitle is one title.
    cut = {normalize(split_subtitle(title)[0], words) for title in titles if split_subtitle(title)[1]}
    return Originals([title for key, title in whole.items() if key not in cut], doubtful)


def _coded(record: Record, rules: Rules) -> list[str]:
    words = rules.words
    found = [_with_subtitle(f) for f in record.all("246") if words.original_title.find(fold(f.first("i")))]
    if found or not record.first("765", "534"):
        return found
    # $i may say that this is a parody or a free translation, which is another work.
    links = [f for f in record.all("765") if not rules.relations.designated(fold(f.first("i")))]
    return [field.first("s") or field.first("t") for field in links] or [
        f.first("t") for f in record.all("534") if f.first("t") and not _WITHIN.search(fold(f.first("p")))
    ]


def _names_nothing(text: str, rules: Rules) -> bool:
    """ "Selected essays", "Russian manuscript"."""
    first, _, rest = text.partition(" ")
    is_of_a_language = fold(rest) in ("manuscript", "original", "edition", "text") and rules.languages.named(
        first
    )
    return bool(is_of_a_language) or is_generic(normalize(text, rules.words), rules.words)


def _with_subtitle(field: Field) -> str:
    title = " ".join([trim(field.first("a")), field.text("np")]).strip()
    return f"{title} : {field.first('b')}" if field.first("b") and not field.values("np") else title


@remembered(4096)
def _from_note(note: str, words: Words) -> tuple[str, bool, str]:
    """The title; whether a colon or quotation marks set it off; and the phrase that introduces it."""
    opening = fold(note[:110])
    phrase = words.original_title.find(opening)
    if not phrase and ":" not in note:
        return "", False, ""
    head, colon, tail = tidy(note).partition(":")
    is_marked = True
    if not phrase:
        if not _PUBLISHED_AS.fullmatch(fold(head)):
            return "", False, ""
    elif len(opening.partition(phrase)[0].split()) > 2:
        return "", False, ""
    elif not colon or len(fold(head).partition(phrase)[2].split()) > (5 if "title" in fold(head) else 0):
        # Without a colon, only a capital shows that a title follows.
        tokens = tidy(note).split()
        count = next(
            (n for n in range(1, len(tokens)) if fold(" ".join(tokens[:n])).endswith(phrase)), len(tokens)
        )
        head, tail = " ".join(tokens[:count]), " ".join(tokens[count:])
        is_marked = tail[:1] in '"“«' or "tit" in phrase
        # "Originally published as" is as often followed by a thesis or a bulletin.
        if not tail.lstrip('"“«')[:1].isupper() or (phrase.endswith(" as") and not is_marked):
            return "", False, ""
    tail = tail.strip()
    if _PARTIAL.search(fold(head)) or _IMPRINT.match(tail) or _PARTIAL.match(tail):
        return "", False, ""
    if " ; " not in tail and (quoted := _QUOTED.match(tail)):
        return quoted[1], True, phrase
    end = _TITLE_END.search(masked(tail))
    title = tail[: end.start()] if end else tail.rstrip(".]" if note.lstrip().startswith("[") else "")
    part = _NUMBERED_PART.match(tail, len(title))
    return f"{title}. {part[1]}" if part else title, is_marked, phrase
