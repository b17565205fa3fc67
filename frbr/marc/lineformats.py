"""The formats with one field a line: MarcEdit .mrk, Aleph sequential and pasted displays."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from frbr.marc import canonical, charsets, displays, dollars, framing, limits, marc8, mnemonics
from frbr.marc.events import Event, Fault, FaultKind, Notice, Place, Reading, Rejection, UnreadableError
from frbr.marc.record import FIELD_END, SUBFIELD_START

_MRK = r"[ \t]*=(?P<tag>[0-9A-Za-z]{3})(?:  |[ \t]|$|(?=[\\0-9]{2}\$))"
_ALEPH = r"[ \t]*(?P<number>[0-9]{9}) (?P<tag>[0-9A-Za-z]{3})(?P<indicators>..) [A-Za-z](?: |$)"
_MRK_BYTES, _ALEPH_BYTES = re.compile(_MRK.encode()), re.compile(_ALEPH.encode())
_INDICATORS = re.compile(r"^(?:\{\w+\}|[^$]){1,2}")
_LEADER_TAGS = ("LDR", "000")
_BOM = b"\xef\xbb\xbf"

Parts = tuple[str, list[str]]  # A leader and its fields.


@dataclass
class _Block:
    """The lines of one record, or of text between records."""

    offset: int
    is_record: bool
    lines: list[bytes] = field(default_factory=list)
    tags: set[bytes] = field(default_factory=set)
    size: int = 0
    system_number: bytes = b""

    def add(self, line: bytes) -> None:
        if self.size <= limits.RECORD_BYTES:
            self.lines.append(line)
        self.size += len(line)


def recognises_mrk(head: bytes) -> bool:
    return re.search(rb"(?:^|[\r\n])[ \t]*=(?:LDR|[0-9]{3})[ \t]", head) is not None


def recognises_aleph(head: bytes) -> bool:
    return any(_ALEPH_BYTES.match(line) for line in head.splitlines()[:20])


def read_mrk(name: str, chunks: Iterable[bytes], encoding: str | None) -> Iterator[Event]:
    return _events(name, _blocks(chunks, _MRK_BYTES, _starts_mrk), encoding, _mrk_parts)


def read_aleph(name: str, chunks: Iterable[bytes], encoding: str | None) -> Iterator[Event]:
    return _events(name, _blocks(chunks, _ALEPH_BYTES, _starts_aleph), encoding, _aleph_parts)


def read_display(name: str, chunks: Iterable[bytes], encoding: str | None) -> Iterator[Event]:
    blocks = _blocks(chunks, re.compile(displays.LINE.encode()), _starts_display)
    return _events(name, blocks, encoding, _display_parts)


def _starts_display(block: _Block, line: re.Match[bytes], after_blank: bool) -> bool:
    """Many displays show no leader, and then a record begins where the tags begin again."""
    tag = line["tag"].upper()
    if tag.decode() in displays.LEADER_TAGS:
        return b"245" in block.tags
    return b"245" in block.tags and (
        tag == b"245" or (tag < b"245" and (after_blank or tag in block.tags & {b"001", b"008", b"100"}))
    )


def _starts_mrk(block: _Block, line: re.Match[bytes], after_blank: bool) -> bool:
    """A blank line alone does not end a record, since some files are double-spaced."""
    tag = line["tag"].upper()
    if tag in {b"LDR", b"000"}:
        return after_blank or (tag in block.tags and (tag == b"LDR" or b"LDR" not in block.tags))
    return after_blank and tag in block.tags and tag in {b"001", b"008", b"245"}


def _starts_aleph(block: _Block, line: re.Match[bytes], after_blank: bool) -> bool:
    repeated = line["tag"] in {b"FMT", b"LDR"} and line["tag"] in block.tags
    return line["number"] != block.system_number or repeated


def _blocks(
    chunks: Iterable[bytes],
    pattern: re.Pattern[bytes],
    starts: Callable[[_Block, re.Match[bytes], bool], bool],
) -> Iterator[_Block]:
    block = _Block(0, is_record=False)
    gap = None  # Text after a blank line: a note's next paragraph if the record goes on, and stray if not.
    offset, after_blank = 0, False
    for line in framing.lines(chunks):
        content = line.removeprefix(_BOM).strip(b"\r\n\x1a\x00")
        if found := pattern.match(content):
            if not block.is_record or starts(block, found, after_blank or gap is not None):
                yield from filter(None, (block, gap))
                block = _Block(offset, is_record=True, system_number=found.groupdict().get("number", b""))
            elif gap:
                block.add(b"".join(gap.lines))
            gap = None
            block.tags.add(found["tag"].upper())
        elif content.strip() and after_blank and not gap:
            gap = _Block(offset, is_record=False)
        (gap or block).add(line)
        after_blank = not content.strip()
        offset += len(line)
    yield from filter(None, (block, gap))


def _events(
    name: str, blocks: Iterable[_Block], encoding: str | None, parse: Callable[[str, list[Fault]], Parts]
) -> Iterator[Event]:
    number = 0
    for block in blocks:
        data = b"".join(block.lines)
        if block.is_record:
            number += 1
            place = Place(name, number, block.offset)
            try:
                yield _reading(data, place, encoding, parse)
            except UnreadableError as error:
                yield Rejection(place, str(error), data)
        elif stray := data.strip(b" \t\r\n\x1a\x00" + _BOM):
            detail = repr(stray[:80].decode(errors="replace"))
            yield Notice(Place(name, number + 1, block.offset), Fault(FaultKind.STRAY_TEXT, detail))


def _reading(
    data: bytes, place: Place, encoding: str | None, parse: Callable[[str, list[Fault]], Parts]
) -> Reading:
    if len(data) > limits.RECORD_BYTES:
        raise UnreadableError(limits.TOO_LARGE)
    faults: list[Fault] = []
    text, used = charsets.decode(data.replace(_BOM, b""), None, encoding, faults)
    leader, fields = parse(canonical.plain(text), faults)
    joined = "".join([FIELD_END + text for text in fields])
    return canonical.reading(leader, joined, place, faults, data, transcoded=used != charsets.UTF8)


def _field_lines(text: str, pattern: str, faults: list[Fault]) -> list[tuple[re.Match[str], str]]:
    """The opening and content of each field, with wrapped lines joined."""
    opening = re.compile(pattern)
    fields: list[tuple[re.Match[str], list[str]]] = []
    for line in re.split("[\r\n]+", text):
        line = line.strip("\x1a\x00")
        if found := opening.match(line):
            fields.append((found, [line[found.end() :]]))
        elif line.strip():
            if not fields:
                raise UnreadableError("the record does not begin with a field")
            faults.append(Fault(FaultKind.MARKUP, f"joined to the line before: {line[:40]!r}"))
            fields[-1][1][-1] = fields[-1][1][-1].rstrip()
            fields[-1][1].append(line.strip())
    return [(found, " ".join(parts)) for found, parts in fields]


def _mrk_parts(text: str, faults: list[Fault]) -> Parts:
    leader, fields = "", []
    for opening, content in _field_lines(text, _MRK, faults):
        tag = opening["tag"]
        if tag.upper() in _LEADER_TAGS and not leader:
            leader = mnemonics.expand(content.replace("\\", " "))
        else:
            fields.append(tag + _mrk_content(tag, content, faults))
    return leader, fields


def _mrk_content(tag: str, content: str, faults: list[Fault]) -> str:
    if canonical.is_control_tag(tag):
        return mnemonics.expand(content.replace("\\", " "))
    if tag == "010":  # An LCCN is padded with blanks.
        content = content.replace("\\", " ")
    content = _INDICATORS.sub(lambda indicators: indicators[0].replace("\\", " "), content)
    content = mnemonics.expand(dollars.escaped(tag, content, faults).replace("$", SUBFIELD_START))
    if "\x1b" in content and marc8.ESCAPE.search(data := content.encode(errors="replace")):
        return charsets.decode(data, None, None, faults)[0]
    return content


def _display_parts(text: str, faults: list[Fault]) -> Parts:
    lines = _field_lines(text, displays.LINE, [])  # a display wraps its lines as a matter of course
    return displays.parts([(opening["tag"], content) for opening, content in lines], faults)


def _aleph_parts(text: str, faults: list[Fault]) -> Parts:
    leader, fields = "", []
    lines = _field_lines(text, _ALEPH, faults)
    for opening, content in lines:
        tag = opening["tag"]
        if tag == "LDR":
            leader = content.replace("^", " ")
        elif canonical.is_control_tag(tag):
            fields.append(tag + content.replace("^", " "))
        elif "$$" in content or tag.isdigit():
            content = content.replace("^", " ") if tag == "010" else content
            fields.append(tag + opening["indicators"] + re.sub(r"\$\$(?!\$)", SUBFIELD_START, content))
        else:
            fields.append(tag + content)
    if fields and not any(text.startswith("001") for text in fields):
        fields.insert(0, "001" + lines[0][0]["number"])
    return leader, fields
