"""Bytes to MARC 21 records: containers, formats, encodings and repairs."""

from frbr.marc.events import (
    BrokenFileError,
    Deletion,
    Event,
    Fault,
    FaultKind,
    Notice,
    Place,
    Reading,
    Rejection,
)
from frbr.marc.files import Input, inputs
from frbr.marc.reader import read, refusal_events

__all__ = [
    "BrokenFileError",
    "Deletion",
    "Event",
    "Fault",
    "FaultKind",
    "Input",
    "Notice",
    "Place",
    "Reading",
    "Rejection",
    "inputs",
    "marcxml",
    "read",
    "record",
    "refusal_events",
    "write",
]
