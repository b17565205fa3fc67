"""A 245 taken apart, wherever its cataloguer has put the marks."""

from __future__ import annotations

import re

from msgspec.structs import astuple

from frbr.describe.statements import Value
from frbr.describe.tables.words import Words
from frbr.describe.titles.brackets import masked
from frbr.describe.titles.comparing import is_designation, is_generic, normalize
from frbr.describe.titles.run_on import cut_run_on, opens_alternative, split_alternative, split_subtitle
from frbr.describe.titles.slashes import before_responsibility
from frbr.marc.record import Field
from frbr.text import fold, tidy, trim

_TITLE_AFTER_STATEMENT = re.compile(r"\w\w\. +([A-Z][^./;]+) / ")
_WHERE_FOUND = re.compile(
    r"^\[[a-z][^\[\]]*:\] *(?=\S)"
)  # "[caption title:] Sonata", in a manuscript's record
_DIRECTION_MARKS = "\u200e\u200f\u202a\u202b\u202c "  # which would hide the punctuation that ends a subfield
_MARK = re.compile(r"\s[:=;]\s")
_MARKED = re.compile(r"([:=;])\s(.*?)(?=\s[:=;]\s|$)")
_CONJUNCTION = re.compile(r"(\[?)([^\W\d]{1,4}|&)(\]?,?) +(.+)")
_BETWEEN_TITLES = re.compile(r"\.(?<=\w{3}\.) | [:;] ")
_CONJOINED = re.compile(r" \[([^\W\d]{1,4}|&)\],? |[,;] ([^\W\d]{1,4}|&), ")


class Transcription(Value, frozen=True):
    main: str
    parts: str
    subtitle: str
    alternative: str  # with the word that introduces it
    parallel: tuple[str, ...]
    others: tuple[str, ...]  # the further titles of an item without a collective title
    conjoined: bool = False  # whether the wording leaves no doubt that `others` are titles
    part_name: str = ""  # the last $p
    edition: str = ""  # statements that were run into the title
    responsibility: str = ""


def transcription(field: Field, words: Words, *, serial: bool = False) -> Transcription:
    main, rest = _title_and_remainder(field, words)
    parts = " ".join(map(str.strip, field.values("np")))
    if (cut := _CONJOINED.search(main)) and _next_title(main[cut.start() :].lstrip(" ,;"), words):
        main, rest = main[: cut.start()], f" : {main[cut.start() :].lstrip(' ,;')}{rest}"
    subtitle, parallel, others, conjoined = "", [], [], False
    for marked in _MARKED.finditer(masked(rest)) if rest else ():
        mark, text = marked[1], rest[marked.start(2) : marked.end(2)]
        if mark == "=":
            parallel.append(trim(text))
        elif not parallel and not subtitle and (title := _next_title(text, words)):
            others.append(trim(title))
            conjoined = True
        elif mark == ";" and not subtitle and not parallel and _opens_title(text, words):
            others.append(trim(_without_conjunction(text, words)))
        elif not parallel and not others:
            subtitle = f"{subtitle} : {text}" if subtitle else text
    if not others and not serial and (counted := _counted_titles(subtitle, words)):
        others, subtitle, conjoined = counted[:-1], counted[-1], True
    if " / " in (statement := field.first("c")):
        others += _TITLE_AFTER_STATEMENT.findall(statement)
    edition = responsibility = ""
    if not serial:
        main, run_in, edition, responsibility = astuple(cut_run_on(main, words))
        if ". " in subtitle and not statement and not responsibility:
            responsibility = (further := cut_run_on(subtitle, words)).responsibility
            subtitle = further.title if responsibility and not further.subtitle else subtitle
        subtitle = f"{run_in} : {subtitle}" if run_in and subtitle else run_in or subtitle
    main, alternative = split_alternative(main, words)
    if subtitle and opens_alternative(subtitle, words):
        subtitle, alternative = "", subtitle
    elif subtitle and (words.and_others.match(f" {subtitle}") or _adds_counted_works(subtitle, words)):
        more, subtitle = split_subtitle(subtitle)
        main = f"{trim(main)} {more}"
    elif subtitle and not serial and is_designation(normalize(split_subtitle(subtitle)[0], words), words):
        designation, subtitle = split_subtitle(subtitle)
        parts = f"{trim(designation)} {parts}"
    return Transcription(
        trim(main),
        trim(parts),
        trim(subtitle),
        trim(alternative),
        tuple(parallel),
        tuple(filter(None, others)),
        conjoined,
        trim(field.values("p")[-1]) if parts and field.first("p") else "",
        edition,
        responsibility,
    )


def _title_and_remainder(field: Field, words: Words) -> tuple[str, str]:
    """The remainder begins with its ISBD mark. A statement of responsibility ends it, or comes first."""
    main, remainder, previous, statement = "", "", "", ""
    for code, value in field.subfields:
        value = tidy(value) if value.isascii() else tidy(value).strip(_DIRECTION_MARKS)
        if code == "c" and main:
            statement = value if previous.endswith("/") else ""
            break
        if code in "akfgs" and not remainder:
            main = f"{main} {value}" if main else value
        elif code == "b" and value:
            mark = previous[-1] if previous.endswith((";", "=")) else ":"
            remainder += f" {value}" if value[:2] in ("; ", "= ", ": ") else f" {mark} {value}"
        previous = value
    main = before_responsibility(_WHERE_FOUND.sub("", main), statement, words).rstrip(" /:;=")
    if cut := _MARK.search(masked(main)):
        main, remainder = main[: cut.start()], main[cut.start() :] + remainder
    if not remainder and ": " in main and (parts := split_subtitle(main))[1]:
        main, remainder = parts[0], f" : {parts[1]}"  # vendors' records have no ISBD spacing
    return main, before_responsibility(remainder, statement, words).rstrip(" /:;=")


def _next_title(text: str, words: Words) -> str:
    """The title in "[and], The marsh king" or "suivi de La peste"; none in "and how to find them"."""
    if found := words.followed_by.match(text):
        title = text[found.end() :]
        return "" if title.lstrip("0123456789 ")[:1].islower() else title
    found = _CONJUNCTION.match(text)
    if not found or (found[2] != "&" and found[2] not in words.conjunctions) or found[4][0].islower():
        return ""
    is_marked = found[3] or fold(found[4]).partition(" ")[0] in words.articles
    return found[4] if is_marked and not words.and_others.match(f" {text}") else ""


def _counted_titles(subtitle: str, words: Words) -> list[str]:
    """ "Der Moorkönig. Zwei Romane" in pieces, if that counts these titles and the title proper."""
    if ("." not in subtitle and ":" not in subtitle) or not _BETWEEN_TITLES.search(subtitle):
        return []
    *titles, statement = pieces = [trim(each) for each in _BETWEEN_TITLES.split(subtitle)]
    tokens = normalize(statement, words).split()
    if tokens[:1] != [str(len(pieces))] or words.counted_works.isdisjoint(tokens[1:3]):
        return []
    are_titles = all(each[:1].isupper() and not is_generic(normalize(each, words), words) for each in titles)
    return pieces if are_titles else []


def _adds_counted_works(subtitle: str, words: Words) -> bool:
    """ "plus three short stories", "sowie drei Erzählungen"."""
    found = words.followed_by.match(subtitle)
    count, _, form = fold(subtitle[found.end() :]).partition(" ") if found else ("", "", "")
    return (count in words.numbers or count.isdigit()) and bool(form) and is_generic(form, words)


def _without_conjunction(text: str, words: Words) -> str:
    found = _CONJUNCTION.match(text)
    return found[4] if found and (found[2] == "&" or found[2] in words.conjunctions) else text


def _opens_title(text: str, words: Words) -> bool:
    """After a semicolon, another work's title has a capital. Older records put a subtitle there."""
    return not _without_conjunction(text, words)[:1].islower() and not opens_alternative(text, words)
