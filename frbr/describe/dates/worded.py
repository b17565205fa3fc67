"""Dates of works and expressions that are given in words: notes, 387 and preferred titles."""

from __future__ import annotations

import re
from collections.abc import Iterator

from msgspec.structs import replace

from frbr.dates import Content, Edtf, Nature
from frbr.dates.coded import read_046
from frbr.dates.notes import NotePhrase, read_note
from frbr.dates.statements import read_imprint, read_prose
from frbr.dates.vocabulary import fold
from frbr.describe.dates.found import RECORDED, Found
from frbr.describe.dates.imprint import UNPUBLISHED_TYPES, is_serial
from frbr.marc.record import Field

_MAY_HOLD_A_YEAR = re.compile(r"[0-9][0-9][0-9-]")
_QUALIFIER = re.compile(r"\((?:[^()]*: *)?([0-9]{4}[^():]*?) *(?::[^()]*)?\)")
_MUSIC = (Content.NOTATED_MUSIC, Content.PERFORMED_MUSIC)
_ORIGINAL = NotePhrase(Nature.EARLIEST_PUBLICATION, ("work", "expression"), ())
_CAPTURE = NotePhrase(Nature.RECORDING, ("expression",), (), several=True)
_EVENT = NotePhrase(Nature.EVENT, ("expression",), (), several=True)


def read_general_notes(found: Found, fields: list[Field]) -> None:
    """$5 marks a note about one library's copy."""
    for field in fields:
        text = field.first("a")
        if _MAY_HOLD_A_YEAR.search(text) and not field.first("5"):
            _read_note(found, field, text, None)


def read_event_notes(found: Found, fields: list[Field]) -> None:
    for field in fields:
        _read_note(found, field, field.text("aod"), _CAPTURE if found.content in RECORDED else _EVENT)


def read_original_versions(found: Found, fields: list[Field]) -> None:
    for field in fields:
        _read_note(found, field, field.text("pc"), _ORIGINAL)


def _read_note(found: Found, field: Field, text: str, otherwise: NotePhrase | None) -> None:
    rules = found.rules
    phrases = rules.note_phrases[found.content]
    for value, phrase in read_note(text, phrases, rules.vocabulary, otherwise, _titles(found)):
        if phrase.earlier and not _precedes_the_edition(found, value):
            continue
        date = found.date(value, phrase.nature, text.strip(), field.tag, field.first("3"))
        if phrase.nature is Nature.WRITING and found.record.leader[6] in UNPUBLISHED_TYPES:
            found.manifestation.append(replace(date, nature=Nature.PRODUCTION))  # it may be a copy
            continue
        if "work" in phrase.levels:
            found.work.append(date)
        if "expression" in phrase.levels and not (phrase.unless_changed and _may_be_changed(found, text)):
            found.expression.append(date)


def _precedes_the_edition(found: Found, value: Edtf) -> bool:
    """By more than the year that may lie between a disc's copyright and its release."""
    years = [each.edtf.earliest for each in found.manifestation if each.edtf and each.edtf.earliest]
    return bool(years) and value.latest is not None and value.latest < min(years) - 1


def _titles(found: Found) -> Iterator[str]:
    """A volume with several titles has none for the whole."""
    for field in found.record.all("245", "240", "130"):
        if ";" not in field.text("ab"):
            skipped = field.indicators[field.tag != "130"]
            yield field.first("a")[int(skipped) if skipped.isdecimal() else 0 :].strip(" /:.,=")


def _may_be_changed(found: Found, note: str) -> bool:
    """What was "originally published" may be the text behind a translation, revision or audiobook."""
    record = found.record
    return (
        found.content is Content.SPOKEN_WORD
        or found.rules.note_phrases[found.content].about_a_change.search(fold(note)) is not None
        or record.first("250", "765") is not None
        or any(field.indicators.startswith("1") for field in record.all("041"))
        or any(field.text("los") for field in record.all("130", "240"))
    )


def read_theses(found: Found, fields: list[Field]) -> None:
    for field in fields:
        text = field.text("d") or field.text("a")
        phrases = read_prose(text, found.rules.vocabulary)
        if phrases:
            date = found.date(phrases[-1].value, Nature.DEFENCE, text, "502")
            found.work.append(date)
            if not _may_be_changed(found, text):
                found.expression.append(date)


def read_representative_expression(found: Found, fields: list[Field]) -> None:
    for field in fields:
        for code, nature in (("d", Nature.FIRST_RECORDING), ("e", Nature.REPRESENTATIVE_EXPRESSION)):
            for text in field.values(code):
                value = read_046(text, "") or _only_date(found, text)
                found.work.append(found.date(value, nature, text.strip(), f"387 ${code}", field.first("3")))


def read_preferred_titles(found: Found, fields: list[Field]) -> None:
    """$d is a treaty's date, $f that of an edition; a date in parentheses means what suits the content."""
    for field in fields:
        for text in field.values("d")[-1:]:
            if value := _only_date(found, text):
                found.work.append(found.date(value, Nature.SIGNING, text.strip(), field.tag))
        for text in field.values("f"):
            if value := _only_date(found, text):
                date = found.date(value, Nature.EARLIEST_PUBLICATION, text.strip(), field.tag)
                found.work.append(date)
                found.expression.append(date)
        for text in _QUALIFIER.findall(field.text("anp"))[-1:]:
            if value := _only_date(found, text):
                found.work.append(found.date(value, _qualifier_nature(found), text, field.tag))


def _qualifier_nature(found: Found) -> Nature:
    if found.content in _MUSIC:
        return Nature.CREATION
    if found.content is Content.MOVING_IMAGE:
        return Nature.ORIGINAL_RELEASE
    return Nature.EARLIEST_PUBLICATION if is_serial(found) else Nature.TITLE_QUALIFIER


def _only_date(found: Found, text: str) -> Edtf | None:
    dates = read_imprint(text, found.rules.vocabulary).dates
    return dates[0][0] if len(dates) == 1 else None
