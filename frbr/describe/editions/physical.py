"""Content, carrier and languages, from a record's coded data."""

from __future__ import annotations

from frbr.dates import Content
from frbr.describe.dates.found import RECORDED
from frbr.describe.rules import Rules
from frbr.describe.tables.codes import Carrier
from frbr.marc.record import Record

_VAGUE_CONTENT = (Content.COMPUTER, Content.MIXED, Content.MOVING_IMAGE)
_VAGUE_CARRIERS = ("microform", "sound recording", "video recording")


def content_of(record: Record, rules: Rules) -> Content:
    carriers = rules.carriers
    content = carriers.content_by_type.get(record.leader[6], Content.TEXT)
    if content not in _VAGUE_CONTENT:
        return content
    field = record.first("336")
    stated = field and carriers.content_by_term.get(
        (field.first("a") or field.first("b")).strip(" .").lower()
    )
    if content is Content.MOVING_IMAGE:
        # Leader/06 g also covers slides.
        return Content.STILL_IMAGE if record.control("008")[33:34] in ("s", "t", "f") else content
    if not stated and content is Content.COMPUTER and record.control("008")[26:27] == "d":
        return Content.TEXT
    return stated or content


def carrier_of(record: Record, content: Content, rules: Rules) -> Carrier:
    """A reproduction is described as its original, so the note and the form of item come before the 338."""
    carriers = rules.carriers
    form_position = 29 if record.leader[6] in "efgkor" else 23
    form = record.control("008")[form_position : form_position + 1]
    stated = record.first("338")
    # Form q, "direct electronic", is as true of a DVD or a CD as of a computer disc.
    is_disc = form == "q" and content in RECORDED
    coded = None if is_disc else carriers.by_form.get(form)
    candidates = [
        (note := record.first("533")) and carriers.named_in(note.first("a")),
        coded if form != "s" else None,
        stated and (carriers.by_code.get(stated.first("b").strip()) or carriers.named_in(stated.first("a"))),
    ]
    if not any(candidates):
        medium = [value for field in record.all("245") for value in field.values("h")]
        # A print record often carries the 007 of an online copy that it links to.
        is_print = content is Content.TEXT and record.leader[6] != "m" and form in " rd" and not medium
        candidates += [] if is_print else [carriers.by_physical.get(f.data[:2]) for f in record.all("007")]
        candidates += [carriers.named_in(field.first("a")) for field in record.all("300")[:1]]
        candidates += [*map(carriers.named_in, medium), coded]
    found = [carrier for carrier in candidates if carrier]
    if is_disc:
        found = [each for each in found if each.media != "computer"] or [
            each for each in found if each is carriers.by_form.get(form)
        ]
    for carrier in found:
        if carrier.name not in _VAGUE_CARRIERS and carrier.media == found[0].media:
            return carrier
    return found[0] if found else carriers.by_content[content]


def language_codes(record: Record, codes: str, rules: Rules) -> list[str]:
    """Older records run several codes together in one subfield."""
    found = []
    for field in record.all("041"):
        for value in field.values(codes):
            value = value.strip().lower()
            if len(value) % 3 == 0:
                found += [rules.languages.current(value[i : i + 3]) for i in range(0, len(value), 3)]
    return [code for code in dict.fromkeys(found) if code] if found else []


def languages_of(record: Record, rules: Rules) -> tuple[str, ...]:
    main = rules.languages.current(record.control("008")[35:38].lower())
    if "041" not in record.by_tag:
        return (main,) if main else ()
    listed = language_codes(record, "ad", rules)
    if listed and main not in listed and main in language_codes(record, "ejp", rules):
        main = ""  # the 008 has that of the libretto, subtitles or captions
    # Before $h existed, a translation's original followed its language in one $a.
    if main and not language_codes(record, "h", rules) and is_run_together_translation(record):
        return (main,)
    return tuple(dict.fromkeys([main, *listed] if main and main != "mul" else listed or filter(None, [main])))


def is_run_together_translation(record: Record) -> bool:
    field = record.first("041")
    return bool(field and field.indicators[0] == "1" and len(field.first("a").strip()) == 6)
