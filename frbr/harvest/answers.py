"""Reading a repository's answer: the envelope here, and the records as a page for the MARCXML reader."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime
from xml.parsers import expat

from msgspec.structs import replace

from frbr.marc import BrokenFileError, Deletion, Event, Place, Reading, Rejection, marcxml

_PREFIX = rb"(?:[\w.-]{1,40}:)?"
_START = re.compile(rb"<" + _PREFIX + rb"OAI-PMH[\s>]")
_END = re.compile(rb"</" + _PREFIX + rb"OAI-PMH\s*>")
_DECLARATION = re.compile(rb"<\?xml\s[^<>]{0,200}>")
_RECORD = re.compile(rb"<" + _PREFIX + rb"record[\s>]")
_TO_LAST_RECORD_END = re.compile(rb"(?s).*</" + _PREFIX + rb"record\s*>")
_HEADER = re.compile(rb"<" + _PREFIX + rb"header(?:\s[^<>]*)?>\s*<" + _PREFIX + rb"identifier[^<>]*>([^<]*)<")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f]")
_CDATA_OR_BARE_AMPERSAND = re.compile(r"(?s)(<!\[CDATA\[.*?\]\]>)|&(?!(?:#\d+|#x\w+|amp|lt|gt|quot|apos);)")
_HTML = re.compile(rb"(?i)<(?:!doctype\s+html|html|body)[\s>]")
_TITLE = re.compile(rb"(?i)<title[^<>]*>([^<]*)</title")
_HEAD = 2**16


class NotOaiError(Exception):
    """The message says what came instead."""


class CutShortError(NotOaiError):
    """Asking again may help."""


@dataclass
class Answer:
    elements: set[str] = field(default_factory=set)
    date: datetime | None = None
    errors: dict[str, str] = field(default_factory=dict)  # by code
    granularity: str = ""
    formats: list[dict[str, str]] = field(default_factory=list)
    token: str = ""
    list_size: int | None = None
    page: bytes = b""  # the records without the envelope, which may repeat the API key


def read_answer(data: bytes) -> Answer:
    """Whatever stands before or after the root element is ignored, and with it any DTD."""
    if not (start := _START.search(data, 0, _HEAD)):
        raise NotOaiError(_instead(data[:_HEAD]))
    if not (end := _END.search(data, start.start())):
        raise CutShortError("an answer that breaks off")
    answer, first = Answer(), _RECORD.search(data, start.start(), end.start())
    envelope = data[start.start() : end.end()]
    if first and (records := _TO_LAST_RECORD_END.match(data, first.start(), end.start())):
        declaration = _DECLARATION.search(data, 0, start.start())
        answer.page = b"%b<page>%b</page>" % (declaration[0] if declaration else b"", records[0])
        envelope = data[start.start() : first.start()] + data[records.end() : end.end()]
    text = _CONTROLS.sub("", envelope.decode(errors="replace"))
    try:
        _Envelope(answer).parse(_CDATA_OR_BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text))
    except expat.ExpatError as error:
        raise NotOaiError(f"XML that is not well formed ({expat.ErrorString(error.code)})") from None
    return answer


def _instead(head: bytes) -> str:
    if not _HTML.search(head):
        return "something that is not OAI-PMH" if head.strip() else "an empty answer"
    title = _TITLE.search(head)
    named = f" “{html.unescape(title[1].decode(errors='replace')).strip()}”" if title else ""
    return f"an HTML page{named}, not OAI-PMH"


class _Envelope:
    def __init__(self, answer: Answer) -> None:
        self._answer = answer
        self._attributes: list[dict[str, str]] = []
        self._text: list[str] = []

    def parse(self, text: str) -> None:
        parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        parser.Parse(text.encode(), True)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._attributes.append(attributes)
        self._text.clear()
        if name.rpartition(":")[2] == "metadataFormat":
            self._answer.formats.append({})

    def _end(self, name: str) -> None:
        answer, attributes, text = self._answer, self._attributes.pop(), "".join(self._text).strip()
        answer.elements.add(name := name.rpartition(":")[2])
        match name:
            case "responseDate":
                answer.date = _time(text)
            case "error":
                answer.errors[attributes.get("code", "")] = text
            case "granularity":
                answer.granularity = text
            case "metadataPrefix" | "schema" | "metadataNamespace" if answer.formats:
                answer.formats[-1][name] = text
            case "resumptionToken":
                size = attributes.get("completeListSize", "")
                answer.token, answer.list_size = (
                    text,
                    int(size) if re.fullmatch("[0-9]{1,12}", size) else None,
                )


def _time(text: str) -> datetime | None:
    try:
        time = datetime.fromisoformat(text)
        time = time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None
    return time if time.year >= 1970 else None


def identifiers(page: bytes) -> list[bytes]:
    return _HEADER.findall(page)


def events_of(page: bytes, name: str) -> Iterator[Event]:
    """A record's place is its identifier, since the page is not kept."""
    named = identifiers(page)
    try:
        for event in marcxml.read(name, [page], None):
            match event:
                case Reading(oai_identifier=identifier) | Deletion(identifier=identifier):
                    pass
                case Rejection() if event.place.number <= len(named):
                    identifier = html.unescape(named[event.place.number - 1].decode(errors="replace")).strip()
                case _:
                    identifier = ""
            yield replace(event, place=Place(identifier[:200], 0, None)) if identifier else event
    except BrokenFileError as error:
        yield Rejection(Place(name, 0, None), str(error), b"")


def not_marc(page: bytes) -> str:
    """Why, if the page is in another format altogether."""
    causes = []
    for event in events_of(page, ""):
        if isinstance(event, Rejection):
            causes.append(event.cause)
        elif isinstance(event, Reading):
            return ""
    is_marcxml = re.search(rb"<" + _PREFIX + rb"(?:leader|controlfield|datafield)[\s>]", page)
    return next((cause for cause in causes if "not MARC 21" in cause or not is_marcxml), "")
