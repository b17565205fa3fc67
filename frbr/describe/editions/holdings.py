"""Holdings statements, from the coded fields 853-855 and 863-865 and the textual ones, 866-868."""

from __future__ import annotations

import re

from frbr.marc.record import Field, Record

_UNITS = {"863": ("853", "866", ""), "864": ("854", "867", "Supplements"), "865": ("855", "868", "Indexes")}
_MONTHS = ("Jan.", "Feb.", "Mar.", "Apr.", "May", "June", "July", "Aug.", "Sept.", "Oct.", "Nov.", "Dec.")
_PARTS_OF_YEAR = {**dict(enumerate(_MONTHS, 1)), 21: "spring", 22: "summer", 23: "autumn", 24: "winter"}
_USUAL_CAPTIONS = {"j": "(month)", "k": "(day)"}
_SHORT_NUMBER = re.compile(r"(?<![0-9])[0-9]{1,2}(?![0-9])")
_USE_TEXTUAL_DISPLAY, _NOT_PUBLISHED = "23", "4"  # second indicators
_Levels = dict[str, str]  # by subfield code


def holdings_statements(record: Record) -> list[str]:
    found = []
    for coded, (captions, textual, unit) in _UNITS.items():
        texts = [field.text("az") for field in record.all(textual)]
        is_worded = any(texts)
        texts += [
            _statement(field, _captions(field, record.all(captions)))
            for field in sorted(record.all(coded), key=_link)
            if not (is_worded and field.indicators[1] in _USE_TEXTUAL_DISPLAY)
        ]
        found += [f"{unit}: {text}" if unit else text for text in texts if text]
    return found


def _link(field: Field) -> tuple[int, ...]:
    """$8 has the number that pairs a field with its captions, then its place in the sequence."""
    return tuple(map(int, re.findall("[0-9]{1,9}", field.first("8"))))


def _captions(field: Field, patterns: list[Field]) -> _Levels:
    """Where several holdings are embedded in one record, $0 tells whose each field is."""
    for pattern in patterns:
        if _link(pattern)[:1] == _link(field)[:1] and pattern.first("0") in ("", field.first("0")):
            return _USUAL_CAPTIONS | {code: value.strip() for code, value in pattern.subfields}
    return _USUAL_CAPTIONS


def _statement(field: Field, captions: _Levels) -> str:
    """A range is coded level by level: $a1-5 $b1-12 runs from v.1:no.1 to v.5:no.12."""
    first, last, is_open = {}, {}, False
    for code, value in field.subfields:
        if code in "abcdefghijklm" and (value := value.strip(" .")):
            start, dash, end = value.partition("-")
            first[code], last[code] = start.strip(), end.strip() if dash else start
            is_open = is_open or bool(dash and not end)
    text = _issue(first, captions)
    if is_open or first != last:
        text += "-" if is_open else f"-{_issue(last, captions)}"
    text = " ".join(filter(None, [field.text("o"), text]))
    remarks = ["not published" if field.indicators[1] == _NOT_PUBLISHED else "", field.text("z")]
    return ", ".join(filter(None, [text, *remarks]))


def _issue(levels: _Levels, captions: _Levels) -> str:
    schemes = []
    for numbering, dating in (("abcdef", "ijkl"), ("gh", "m")):
        numbers, dates = _joined(levels, numbering, captions), _joined(levels, dating, captions)
        schemes.append(f"{numbers} ({dates})" if numbers and dates else numbers or dates)
    return " = ".join(filter(None, schemes))


def _joined(levels: _Levels, codes: str, captions: _Levels) -> str:
    text = ""
    for code in filter(levels.get, codes):
        caption = captions.get(code, "")
        text += (" " if caption == "(day)" else ":") if text else ""
        text += _captioned(levels[code], caption)
    return text


def _captioned(value: str, caption: str) -> str:
    """A caption in parentheses is not for display, and one after a plus sign follows an ordinal."""
    if caption in ("(month)", "(season)"):
        return _SHORT_NUMBER.sub(lambda number: _PARTS_OF_YEAR.get(int(number[0]), number[0]), value)
    if caption == "(day)":
        return _SHORT_NUMBER.sub(lambda number: str(int(number[0])), value)
    if caption.startswith("("):
        return value
    if caption.startswith("+"):
        return f"{value}{_ordinal_ending(value)} {caption[1:]}".strip()
    return f"{caption} {value}" if caption[-1:].isalpha() else caption + value


def _ordinal_ending(value: str) -> str:
    if not value.isdecimal():
        return ""
    return "th" if value[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(value[-1], "th")
