"""The dates of a manifestation or serial title: 260, 264, 008, 362 and 533."""

from __future__ import annotations

from functools import lru_cache

from frbr.dates import Content, Edtf, Nature, TypedDate, parse_edtf
from frbr.dates.coded import read_008
from frbr.dates.edtf import ends_of
from frbr.dates.numbering import read_numbering
from frbr.dates.statements import CALENDAR_GAP, read_imprint
from frbr.describe.dates.found import RECORDED, Found
from frbr.marc.record import Field

_FUNCTIONS_OF_264 = {
    "0": Nature.PRODUCTION,
    "2": Nature.DISTRIBUTION,
    "3": Nature.MANUFACTURE,
    "4": Nature.COPYRIGHT,
}
UNPUBLISHED_TYPES = "dfpt"  # leader/06: manuscripts and archives
_SERIAL_LEVELS = "bs"  # leader/07


def is_serial(found: Found) -> bool:
    return found.record.leader[7] in _SERIAL_LEVELS


def read_publication(found: Found) -> None:
    record = found.record
    issue = Nature.PRODUCTION if record.leader[6] in UNPUBLISHED_TYPES else Nature.PUBLICATION
    for field in record.by_tag.get("260", ()):
        _read_statement(found, field, "c", issue)
        _read_statement(found, field, "g", Nature.MANUFACTURE)
    for field in record.by_tag.get("264", ()):
        _read_statement(found, field, "c", _FUNCTIONS_OF_264.get(field.indicators[1:], Nature.PUBLICATION))
    code = record.control("008")[6:15].ljust(9)
    stated = [date.edtf for date in found.manifestation if date.edtf]
    for value, nature in read_008(code[0], code[1:5], code[5:]):
        if value is None and stated:
            found.unreadable.append(f"008/06-14: {code!r}")
        elif value is None or not _is_issue_date(nature) or not any(_repeats(value, s) for s in stated):
            if nature is Nature.PUBLICATION:
                nature = _nature_beside_imprint(found, code[0], issue) if stated else issue
            place_coded(found, found.date(value, nature, code.strip(), "008/06-14"), code[0])
    if is_serial(found):
        found.serial_title += found.manifestation


def _nature_beside_imprint(found: Found, kind: str, issue: Nature) -> Nature:
    """A serial's 008 gives the years covered. The record of a microform keeps the imprint of its original."""
    if kind in "cdu" and is_serial(found):
        return Nature.NUMBERING
    return Nature.REPRODUCTION if kind == "r" else issue


def _is_issue_date(nature: Nature) -> bool:
    """The dates of the original say something new about the work, even if the imprint has that year."""
    return nature is not Nature.EARLIEST_PUBLICATION and nature is not Nature.PRODUCTION


def place_coded(found: Found, date: TypedDate, kind: str) -> None:
    """The second date of a reprint (type r) or a later release (type p) is older than this manifestation."""
    is_of_content = kind == "p" and date.nature is Nature.PRODUCTION
    if date.nature is Nature.EARLIEST_PUBLICATION or (
        is_of_content and found.content is Content.MOVING_IMAGE
    ):
        found.work.append(date)
        found.expression.append(date)
    elif is_of_content:
        nature = Nature.RECORDING if found.content in RECORDED else Nature.PRODUCTION
        found.expression.append(TypedDate(date.edtf, nature, date.transcribed, date.tag, date.record))
    else:
        found.manifestation.append(date)


def _read_statement(found: Found, field: Field, code: str, nature: Nature) -> None:
    for written in field.values(code):
        text, source = written.strip(), f"{field.tag} ${code}"
        # In a serial, $3 tells when a publisher was responsible; the dates are those of the whole.
        part = "" if is_serial(found) else field.first("3")
        imprint = read_imprint(text, found.rules.vocabulary)
        if text.count("]") > text.count("["):
            text = f"[{text}"  # it was opened in the place or the publisher
        if not imprint.readable:
            found.manifestation.append(found.date(None, nature, text, source, part))
        for value, label in imprint.dates:
            reading = None if _is_of_another_calendar(value, "" if label else text, found) else value
            found.manifestation.append(found.date(reading, label or nature, text, source, part))


def _is_of_another_calendar(value: Edtf, statement: str, found: Found) -> bool:
    """A Persian 1397 with no gloss looks medieval, and a Nepali 2018 recent. The 008 gives them away."""
    fixed = found.record.control("008")
    if value.earliest is None or not fixed[7:11].isdecimal():
        return False
    ahead = value.earliest - int(fixed[7:11])
    if not ahead:
        return False
    if value.earliest < 1500 and CALENDAR_GAP <= -ahead < 2000:
        return True
    eras = [era for era in found.rules.eras if era.ahead[0] <= ahead <= era.ahead[1]]
    has_words = value.text.isdigit() and any(map(str.isalpha, statement))
    # Two dates may lie as far apart by chance, as those of a reprint and its original.
    return any(has_words or fixed[35:38] in era.languages for era in eras) and fixed[11:15] != value.text


@lru_cache(maxsize=8192)
def _repeats(coded: Edtf, stated: Edtf) -> bool:
    """Whether the 008 has no year, month or closing date that the imprint lacks."""
    if len(coded.text) > len(stated.text) and coded.text.startswith(f"{stated.text}-"):
        return False
    low, high = stated.earliest, stated.latest
    if high is None and "/" in stated.text and (start := parse_edtf(ends_of(stated.text)[0])):
        high = start.latest
    return all(
        end.latest is None
        or end.earliest is None
        or ((low is None or low <= end.latest) and (high is None or end.earliest <= high))
        for end in map(parse_edtf, ends_of(coded.text))
        if end
    )


def read_first_and_last_issues(found: Found, fields: list[Field]) -> None:
    """Beginning and ending are often in two fields, so notes of one style are read together."""
    is_current = found.record.control("008")[6:7] == "c"
    for is_formatted in (True, False):
        texts = [field.text("a") for field in fields if field.indicators.startswith("0") is is_formatted]
        text = "; ".join(texts)
        if value := text and read_numbering(text, is_formatted, is_current, found.rules.vocabulary):
            level = found.serial_title if is_serial(found) else found.manifestation
            level.append(found.date(value, Nature.NUMBERING, text, "362 $a"))


def read_reproductions(found: Found, fields: list[Field]) -> None:
    for field in fields:
        _read_statement(found, field, "d", Nature.REPRODUCTION)
