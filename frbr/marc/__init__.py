"""Bytes to MARC 21 records: containers, formats, encodings and repairs."""

from frbr.marc.events import Deletion, Event, Fault, FaultKind, Notice, Place, Reading, Rejection
from frbr.marc.files import Input, inputs
from frbr.marc.reader import read, refusal_events

__all__ = [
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
    "read",
    "record",
    "refusal_events",
    "write",
]
