"""Tells a file's format by its content, and reads it."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

import msgspec

from frbr.errors import InputError
from frbr.marc import charsets, displays, foreign, iso2709, limits, lineformats, marcjson, marcxml
from frbr.marc.events import (
    BrokenFileError,
    Deletion,
    Event,
    Fault,
    FaultKind,
    Notice,
    OtherFileError,
    Place,
    Reading,
    Rejection,
)
from frbr.marc.files import Input, Member, members

HEAD_BYTES = 2**16
FormatReader = Callable[[str, Iterable[bytes], str | None], Iterator[Event]]
_FORMATS: tuple[tuple[Callable[[bytes], bool], FormatReader], ...] = (
    (marcxml.recognises, marcxml.read),
    (marcjson.recognises, marcjson.read),
    (iso2709.recognises, iso2709.read),
    (lineformats.recognises_mrk, lineformats.read_mrk),
    (lineformats.recognises_aleph, lineformats.read_aleph),
    (displays.recognises, lineformats.read_display),
)
_WITHOUT_TERMINATORS = (lineformats.read_mrk, lineformats.read_aleph, lineformats.read_display)
_ARCHIVE_NAMES = (".gz", ".tgz", ".bz2", ".xz", ".zip", ".tar", ".7z", ".rar", ".zst")


class DamagedInputError(InputError):
    """A file that gave no record because of damage, and not because it is of another kind."""

    rejections: tuple[Rejection, ...] = ()


def read(
    input: Input, *, encoding: str | None = None, advance: Callable[[int], None] | None = None
) -> Iterator[Event]:
    """Everything in one file, in order. Raises InputError, before any event, if it has no MARC 21 record."""
    try:
        chosen = charsets.named(encoding) if encoding else None
    except LookupError:
        raise InputError(
            f"{input.name}: unknown encoding {encoding!r}; try a name such as cp1251, latin-1 or marc-8"
        ) from None
    events = chain.from_iterable(_member_events(member, chosen) for member in members(input, advance))
    yield from _opening(input.name, events)
    yield from events


def refusal_events(file: Input, error: InputError) -> list[Event]:
    """What is reported of a folder's file that `read` refused. Only one of another kind is passed over."""
    if isinstance(error, DamagedInputError):
        return [*error.rejections]
    place, cause = Place(file.name, 0, None), str(error).removeprefix(f"{file.name}: ")
    return [Notice(place, Fault(FaultKind.SKIPPED_IN_FOLDER, cause))]


def _opening(name: str, events: Iterator[Event]) -> list[Event]:
    """The events up to the first record. They are held back, because without one the file is refused."""
    held: list[Event] = []
    size = 0
    for event in events:
        held.append(event)
        if isinstance(event, Reading | Deletion):
            return held
        size += len(event.received) if isinstance(event, Rejection) else 0
        if len(held) >= limits.OPENING_REJECTIONS or size > 4 * limits.RECORD_BYTES:
            break
    if rejections := tuple(event for event in held if isinstance(event, Rejection)):
        first = rejections[0]
        where = f"record {first.place.number}: " if first.received else ""
        error = DamagedInputError(f"{first.place.file}: {where}{first.cause}")
        error.rejections = rejections
        raise error
    for event in held:
        if isinstance(event, Notice) and event.fault.kind is FaultKind.SKIPPED_FILE:
            raise InputError(f"{event.place.file}: {event.fault.detail}")
    raise InputError(f"{name}: the file has no records")


class _UnopenedArchiveError(BrokenFileError):
    """It may hold records, so it is not passed over."""


class _Stream:
    """Ends quietly where the file breaks, so that a reader can hand over what it still holds."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self.damage = ""
        self.chunks = self._guarded(chunks)

    def _guarded(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        try:
            yield from chunks
        except OtherFileError:
            raise
        except BrokenFileError as error:
            self.damage = str(error)


def _member_events(member: Member, encoding: str | None) -> Iterator[Event]:
    stream = _Stream(member.chunks)
    last: Event | None = None  # Held back, since a break in the file may have cut it.
    number, cause, reader = 0, "", None
    try:
        reader, events = _open_format(member, stream.chunks, encoding)
        for event in events:
            if last:
                yield last
            last = event
            number = number if isinstance(event, Notice) else event.place.number
    except BrokenFileError as error:
        cause = str(error)
        if isinstance(error, _UnopenedArchiveError) and not stream.damage:
            stream.damage = cause
    if stream.damage and isinstance(last, Rejection):
        yield Rejection(last.place, f"{stream.damage}; {last.cause}", last.received)
    elif stream.damage and isinstance(last, Reading) and reader in _WITHOUT_TERMINATORS:
        yield Rejection(last.place, stream.damage, last.received or last.packed.encode())
    else:
        yield from [last] if last else []
        place = Place(member.name, number + 1, None)
        if stream.damage or (cause and number):
            yield Rejection(place, stream.damage or cause, b"")
        elif cause:
            yield Notice(place, Fault(FaultKind.SKIPPED_FILE, cause))


def _open_format(
    member: Member, chunks: Iterator[bytes], encoding: str | None
) -> tuple[FormatReader, Iterator[Event]]:
    name = member.name
    head, chunks = _peek(chunks)
    wide = charsets.wide_encoding(head)
    if not wide and encoding and not charsets.keeps_ascii(encoding):
        wide = encoding
    if not wide:
        reader = _format_reader(member, head)
        return reader, reader(name, chunks, encoding)
    try:
        head, chunks = _peek(charsets.as_utf8(chunks, wide))
    except UnicodeError:
        raise BrokenFileError(f"the file is not in {wide}") from None
    reader = _format_reader(member, head)
    return reader, map(_without_offset, reader(name, chunks, charsets.UTF8))


def _without_offset(event: Event) -> Event:
    """Offsets in transcoded text would point to the wrong bytes of the file."""
    return msgspec.structs.replace(event, place=Place(event.place.file, event.place.number, None))


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    while len(head) < HEAD_BYTES and (chunk := next(chunks, None)) is not None:
        head += chunk
    return head[:HEAD_BYTES], chain([head], chunks)


def _format_reader(member: Member, head: bytes) -> FormatReader:
    head = head.removeprefix(b"\xef\xbb\xbf")
    # A failed download leaves an empty file or an error page under an archive's name.
    is_misnamed = member.name.lower().endswith(_ARCHIVE_NAMES) and not member.decompressed
    refusal = _UnopenedArchiveError if is_misnamed else BrokenFileError
    if not head.strip(iso2709.PADDING) and len(head) < HEAD_BYTES:
        raise refusal("the file is empty")
    if archive := foreign.other_archive(head):
        raise _UnopenedArchiveError(f"this is {archive}, not MARC 21; unpack it first")
    other = foreign.other_file(head)
    if not other:
        for recognises, reader in _FORMATS:
            if recognises(head):
                return reader
    raise refusal(f"this is {other or foreign.unknown_file(head)}, not MARC 21{foreign.next_step(head)}")
