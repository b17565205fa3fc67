"""The dates that one record gives, each at its level."""

from __future__ import annotations

from collections.abc import Callable

from frbr.dates import Content, DateRules
from frbr.describe.dates import coded, imprint, worded
from frbr.describe.dates.found import Found, Period, PeriodKind, RecordDates
from frbr.marc.record import Field, Record

__all__ = ["Period", "PeriodKind", "RecordDates", "authority_dates", "dates_of"]

_READERS: dict[str, Callable[[Found, list[Field]], None]] = {
    "033": coded.read_events,
    "045": coded.read_time_of_creation,
    "046": coded.read_special_dates,
    "130": worded.read_preferred_titles,
    "240": worded.read_preferred_titles,
    "362": imprint.read_first_and_last_issues,
    "387": worded.read_representative_expression,
    "388": coded.read_periods,
    "500": worded.read_general_notes,
    "502": worded.read_theses,
    "518": worded.read_event_notes,
    "533": imprint.read_reproductions,
    "534": worded.read_original_versions,
}


def dates_of(record: Record, key: str, content: Content, rules: DateRules) -> RecordDates:
    """The dates in a bibliographic record. `key` is passed into each of them."""
    found = Found(record, key, content, rules)
    imprint.read_publication(found)
    by_tag = record.by_tag
    for tag, read in _READERS.items():
        if tag in by_tag:
            read(found, by_tag[tag])
    return found.result()


def authority_dates(record: Record, key: str, rules: DateRules) -> RecordDates:
    """The dates are the expression's if the heading has a language, arrangement, version or content type."""
    found = Found(record, key, Content.TEXT, rules)
    heading = record.first("100", "110", "111", "130")
    level = found.expression if heading and heading.text("hlos") else found.work
    for field in record.all("046"):
        level += coded.paired_dates(found, field)
    for field in record.all("548"):
        level += coded.related_times(found, field)
    worded.read_representative_expression(found, record.all("387"))
    coded.read_periods(found, record.all("388"))
    return found.result()
