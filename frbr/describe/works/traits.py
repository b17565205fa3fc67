"""Traits from outside the uniform title: facts on which two records of one work must agree."""

from __future__ import annotations

import re

from frbr.dates import Content
from frbr.describe.agents.contributors import Responsibility
from frbr.describe.claims import Aspect, Form, Trait
from frbr.describe.draft import Draft
from frbr.describe.tables.words import Function
from frbr.describe.titles.comparing import Title
from frbr.describe.titles.of_works import music_traits
from frbr.describe.titles.transcribing import Transcription
from frbr.text import fold

_EDITION_SEGMENT = re.compile(r"\D*|(9\d\d|1[89]\d\d|20\d\d)(-\d+)?\D*|(rev|corr|ed)\W*\d+", re.IGNORECASE)
_COORDINATE = re.compile(r"([NSEW])(\d{3})(\d\d)\d\d")
_SHORT_TITLE_WORDS = 4


def traits_of(draft: Draft, people: Responsibility, found: Transcription, original_year: int) -> list[Trait]:
    if draft.content is Content.MOVING_IMAGE:
        return _of_a_film(people, original_year)
    if draft.content is Content.CARTOGRAPHIC:
        return _of_a_map(draft)
    if draft.content is Content.TEXT and people.creator and people.creator.name.surname:
        return _literary_form(draft, found)
    if "383" not in draft.record.by_tag:
        return []
    numbers = [value for field in draft.record.all("383") for value in field.values("abc")]
    return music_traits(numbers, [], []) if numbers else []


def _of_a_film(people: Responsibility, original_year: int) -> list[Trait]:
    directors = {
        each.surname or each.words[-1] for each in people.contributors if each.function is Function.DIRECTOR
    }
    traits = [Trait(Aspect.YEAR, str(original_year))] if original_year else []
    return traits + ([Trait(Aspect.DIRECTOR, directors.pop())] if len(directors) == 1 else [])


def _of_a_map(draft: Draft) -> list[Trait]:
    """The sheets of a set often have only the set's title."""
    field = draft.record.first("034")
    if field is None:
        return []
    traits = [Trait(Aspect.SCALE, scale)] if (scale := field.first("b").strip()) else []
    edges = [_COORDINATE.fullmatch(field.first(code).strip(" .")) for code in "defg"]
    minutes = [(int(edge[2]) * 60 + int(edge[3])) * (-1 if edge[1] in "WS" else 1) for edge in edges if edge]
    return traits + ([Trait(Aspect.AREA, " ".join(map(str, minutes)))] if len(minutes) == len(edges) else [])


def _literary_form(draft: Draft, found: Transcription) -> list[Trait]:
    """Authors dramatize their own novels under the same title."""
    words, subtitle, form = draft.rules.words, fold(found.subtitle), draft.record.control("008")[33:34]
    names_form = all(
        word in words.empty_subtitle or word in words.numbers or word.isdigit()
        for word in subtitle.split()[:3]
    )
    genres = fold(" ".join(f.text("a" if f.tag == "655" else "v") for f in draft.record.all("650", "655")))
    is_drama, is_fiction = words.drama_genres.find(genres), words.fiction_genres.find(genres)
    if form == "d" or (names_form and words.drama_subtitle.find(subtitle)) or (is_drama and not is_fiction):
        return [Trait(Aspect.FORM, Form.DRAMA.value)]
    if words.fiction_subtitle.find(subtitle) or (is_fiction and not is_drama):
        return [Trait(Aspect.FORM, Form.FICTION.value)]
    return [Trait(Aspect.FORM, Form.LITERATURE.value)] if form in ("1", "f") else []


def volume_traits(title: Title, numbering: list[tuple[str, str]]) -> list[Trait]:
    """The volumes of a series may all bear the series' title."""
    return [Trait(Aspect.VOLUME, n, series) for series, n in numbering if n and series == title.key]


def traits_of_a_report(draft: Draft, found: Transcription, numbering: list[tuple[str, str]]) -> list[Trait]:
    """A body gives one title to many reports, and tells them apart by their numbers and subjects."""
    traits = [Trait(Aspect.SERIES_NUMBER, number, series) for series, number in numbering if number]
    if field := draft.record.first("086"):
        stem, _, number = field.first("a").partition(":")
        first, *later = number.split("/")
        number = fold(first)
        for segment in later:
            # A later segment that is a year or a word marks an edition or a translation.
            if not _EDITION_SEGMENT.fullmatch(segment.strip()):
                number += f"/{fold(segment)}"
        if number := number.replace(" ", ""):
            traits.append(Trait(Aspect.DOCUMENT_NUMBER, number, fold(stem).replace(" ", "")))
    is_short = not found.subtitle and not found.parts and len(found.main.split()) <= _SHORT_TITLE_WORDS
    if is_short and draft.content in (Content.TEXT, Content.CARTOGRAPHIC, Content.STILL_IMAGE):
        topics = {fold(field.first("a")) for field in draft.record.all("650") if field.indicators[1] == "0"}
        traits += [Trait(Aspect.SUBJECT, ", ".join(sorted(topics)))] if topics else []
    return traits
