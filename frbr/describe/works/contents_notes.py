"""Contents notes (505) and uncontrolled analytic titles (740), taken apart into entries."""

from __future__ import annotations

import re
from typing import NamedTuple

from frbr.describe.tables.words import Phrases
from frbr.describe.titles.brackets import masked
from frbr.describe.titles.run_on import split_subtitle
from frbr.marc.record import Record
from frbr.tables import Table, Tables
from frbr.text import fold, tidy, trim

_SEMICOLON = re.compile(r"\s;\s")
_FULL_STOP = re.compile(r"(?<=[^\W\dA-Z]{3})\. (?=[A-Z])")
# Tried in turn. Between dashes, a semicolon may part titles too.
_SEPARATORS = (re.compile(r"-{2,}|—"), re.compile(r"\s[-–_]\s"), _SEMICOLON)
_SLASH = re.compile(r" ?/ ")
_LEAD = re.compile(r"(?:[^\W\d]+ ){0,4}[^\W\d]+: ")
_NUMBER = r"(?:\d{1,3}(?:-\d+)?|[IVX]{1,5})"
_LABELLED = re.compile(
    rf"\[?([^\W\d]+)\.? ?(?:{_NUMBER}|[A-D]|one|two|three)\]?(?: ?[.:)]| -| (?=[A-Z])(?<=\d )) *"
)
_NUMBERED = re.compile(rf"\[?{_NUMBER}(?:\.-\d+)?\]?[.:)] +(?:(?:bd|Bd|t|v)\. )?")
_DURATION = re.compile(
    r" ?\((?:ca\. |[ivx]+, |p\. )?\d+(?:[:'.]\d\d| min| ?[ps]\b| pages|-\d+\))[^()]*\)?"
)  # or extent
_HISTORY = re.compile(r"\. +(?:Originally|First) published.*")


class ContentsTable(Table, frozen=True):
    openings: list[str]
    apparatus: list[str]
    gatherings: list[str]
    divisions: list[str]
    places: list[str]
    undistinctive: list[str]
    performers_music: list[str]


class ContentsWords:
    def __init__(self, tables: Tables) -> None:
        table = tables.read("contents.toml", ContentsTable)
        self.openings = frozenset(map(fold, table.openings))
        self.apparatus = frozenset(map(fold, table.apparatus))
        self.gatherings = Phrases(table.gatherings)
        self.divisions = frozenset(map(fold, table.divisions))
        self.labels = self.divisions | frozenset(map(fold, table.places))
        self.undistinctive = frozenset(map(fold, table.undistinctive))
        self.performers_music = Phrases(table.performers_music)


class Entry(NamedTuple):
    written: str  # the title, with any numbering and duration
    title: str
    statement: str = ""
    division: bool = False  # it is numbered as a chapter, part or act


def coded_entries(record: Record, words: ContentsWords) -> list[Entry]:
    """From 505 $t and $r."""
    found: list[list[str]] = []
    for field in record.all("505"):
        label = ""
        for code, value in field.subfields:
            value = trim(value.strip().rstrip("-"))
            if code == "t":
                title, _, statement = value.partition(" / ")
                found.append([split_subtitle(title)[0], statement, label])
            elif code == "r" and found and not found[-1][1]:
                found[-1][1] = value
            label = value if code == "g" else ""
    return [_entry(title, statement, words, label) for title, statement, label in found]


def plain_entries(record: Record, words: ContentsWords) -> list[Entry]:
    """From notes such as "Title / Name -- Title / Name". A note without a list is only a remark."""
    found = []
    for field in record.all("505"):
        text = "" if field.first("t") else _SLASH.sub(" / ", tidy(field.text("a")))
        if lead := _LEAD.match(text):
            if fold(lead[0]) == "with":
                continue  # other works on the same carrier, which have their own records
            text = text[lead.end() :] if fold(lead[0]) in words.openings else text
        listed = next((pieces for mark in _SEPARATORS if len(pieces := _split(mark, text)) > 1), [text])
        for piece in listed if len(listed) > 1 or " / " in text else ():
            for each in _titles_between_dashes(piece):
                title, _, statement = _HISTORY.sub("", each).partition(" / ")
                # Before ISBD, full stops parted the titles in one volume of a set.
                is_volume = (
                    _LABELLED.match(title := trim(title.strip(" -"))) and " ; " not in text and not statement
                )
                titles = _split(_FULL_STOP, title) if is_volume else [title]
                found += [_entry(one, trim(statement), words) for one in titles]
    return found


def _split(mark: re.Pattern[str], text: str) -> list[str]:
    """Not within brackets."""
    cuts = [0, *(edge for found in mark.finditer(masked(text)) for edge in found.span()), len(text)]
    return [text[start:end] for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def _titles_between_dashes(piece: str) -> list[str]:
    """In "A ; B / Name" both are that person's. In "A / Name ; Other" the semicolon parts two statements."""
    titles: list[str] = []
    waiting: list[str] = []
    for segment in _split(_SEMICOLON, piece):
        title, slash, statement = segment.partition(" / ")
        waiting.append(title)
        if slash:
            titles += [f"{each} / {statement}" for each in waiting]
            waiting = []
    return titles or waiting


def added_entries(record: Record, listed: list[Entry], words: ContentsWords) -> list[Entry]:
    """From 740, where the notes do not have the title."""
    titles = [trim(field.text("anp")) for field in record.all("740") if field.indicators[1] == "2"]
    known = {fold(entry.written) for entry in listed} if titles else set()
    return [
        _entry(title, "", words) for title in titles if not any(each.endswith(fold(title)) for each in known)
    ]


def _entry(written: str, statement: str, words: ContentsWords, label: str = "") -> Entry:
    opening = f"{label} " if label.isalpha() and written[:1].islower() else ""  # an article in $g
    title, division = (
        _DURATION.sub("", opening + written),
        not words.divisions.isdisjoint(fold(label).split()[:1]),
    )
    while found := _NUMBERED.match(title) or _LABELLED.match(title):
        word = fold(found[1]) if found.lastindex else ""
        if word and word not in words.labels:
            break
        title, division = title[found.end() :], division or word in words.divisions
    return Entry(written, trim(split_subtitle(title.partition(" = ")[0])[0]), statement, division)
