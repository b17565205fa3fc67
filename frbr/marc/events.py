"""What reading a file reports."""

from enum import StrEnum

import msgspec


class FaultKind(StrEnum):
    """Each value completes a summary line such as "12 records: ..."."""

    LENGTH = "wrong length in the leader"
    OVERSIZE = "longer than ISO 2709 allows, read in full"
    DIRECTORY = "directory does not match the fields"
    TERMINATOR = "missing or stray terminator"
    LEADER = "leader missing or malformed"
    TAG = "malformed tag"
    INDICATORS = "indicators missing or malformed"
    SUBFIELD = "subfield code missing or malformed"
    EMPTY_FIELD = "empty field left out"
    CONTROL_CHARACTERS = "control characters removed"
    MISLABELLED = "not in the encoding that is declared"
    UNDECODABLE = "some characters could not be decoded"
    DOUBTFUL_TEXT = "text may be in another encoding (name it with --encoding)"
    OTHER_MARC = "not in MARC 21, so some fields may be misread"
    MARKUP = "malformed markup repaired"
    STRAY_TEXT = "text outside any field skipped"
    TRUNCATED = "file ends early, so records may be missing"
    SKIPPED_FILE = "archive member skipped"
    SKIPPED_IN_FOLDER = "a file in a folder was skipped"
    DOLLAR = "a bare $ was kept as text (in .mrk it should be written {dollar})"
    DISPLAY = "read from a pasted display, so indicators and fixed fields may be wrong"


class Fault(msgspec.Struct, frozen=True, gc=False):
    kind: FaultKind
    detail: str


class Place(msgspec.Struct, frozen=True, gc=False):
    """`number` counts records from 1. `offset` counts bytes after decompression, where that is known."""

    file: str
    number: int
    offset: int | None


class Reading(msgspec.Struct, frozen=True, gc=False):
    """A record that was understood. `received` is its bytes, if they were repaired or transcoded."""

    packed: str
    control_number: str
    agency: str
    place: Place
    faults: tuple[Fault, ...] = ()
    received: bytes | None = None
    oai_identifier: str = ""


class Rejection(msgspec.Struct, frozen=True, gc=False):
    place: Place
    cause: str
    received: bytes


class Deletion(msgspec.Struct, frozen=True, gc=False):
    """An OAI-PMH header that withdraws a record."""

    identifier: str
    place: Place


class Notice(msgspec.Struct, frozen=True, gc=False):
    """A warning about the file, not about one record."""

    place: Place
    fault: Fault


Event = Reading | Rejection | Deletion | Notice


class UnreadableError(Exception):
    """One record cannot be read. The message is the cause."""


class BrokenFileError(Exception):
    """The rest of a file cannot be read. The message is the cause."""


class OtherFileError(BrokenFileError):
    """A file is whole, but of another kind."""
