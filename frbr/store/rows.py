"""How values are encoded in the ledger's rows."""

from __future__ import annotations

import sqlite3
import struct
from collections.abc import Callable, Collection
from enum import IntEnum
from hashlib import blake2b
from itertools import pairwise
from typing import NamedTuple, TypeVar

from msgspec import DecodeError, json, msgpack

from frbr.describe.claims import Claim
from frbr.describe.description import Description
from frbr.describe.headings import Heading
from frbr.describe.statements import Value
from frbr.graph.heading_trees import Known
from frbr.graph.tree import Tree
from frbr.grouping.agents import HeadingGroup
from frbr.grouping.plan import WorkPlan
from frbr.store.compression import expanded

T = TypeVar("T")


def _decoder(kind: type[T]) -> Callable[[bytes], T]:
    """For a value as the ledger has it, or as it is encoded."""
    decode = msgpack.Decoder(kind).decode
    return lambda body: decode(expanded(body))


# Each of these reads only the first fields of a longer value.
class _Form(Value, frozen=True):
    id: int


class Outline(Value, frozen=True):
    """Of a HeadingGroup."""

    forms: tuple[_Form, ...]
    ruled_apart: bool = False


class _Root(Value, frozen=True):
    kind: str
    id: int
    label: str


class _Top(Value, frozen=True):
    root: _Root


encode = msgpack.Encoder().encode
decode_outline = msgpack.Decoder(Outline).decode
_decode_top = _decoder(_Top)
decode_claim = _decoder(Claim)
decode_heading = _decoder(Heading)
decode_description = _decoder(Description)
decode_known = msgpack.Decoder(Known).decode
decode_heading_group = _decoder(HeadingGroup)
decode_plan = _decoder(WorkPlan)
decode_tree = _decoder(Tree)


def tree_label(body: bytes) -> str:
    return _decode_top(body).root.label


def record_text(marc: bytes) -> str:
    """The packed text of a stored record."""
    return expanded(marc).decode()


_DECODERS: dict[str, Callable[[bytes], object]] = {
    "description WHERE body IS NOT NULL": decode_description,
    "known": decode_known,
    "tree": decode_tree,
    "member WHERE layer = 0": decode_heading,
    "member WHERE layer = 1 AND body IS NOT NULL": decode_claim,
    "kept_claim": decode_claim,
    "plan WHERE layer = 0": decode_outline,
    "plan WHERE layer = 1": decode_plan,
}


def undecodable_tables(db: sqlite3.Connection) -> list[str]:
    found = set()
    for rows, decode in _DECODERS.items():
        try:
            for (body,) in db.execute(f"SELECT body FROM {rows}"):
                decode(body)
        except (DecodeError, UnicodeError):
            found.add(rows.split()[0])
    if not all(_are_ascending_ids(records) for (records,) in db.execute("SELECT records FROM citation")):
        found.add("citation")
    return sorted(found)


def _are_ascending_ids(packed: bytes) -> bool:
    """Any bytes would unpack, and SQLite does not notice a page of zeros at the end of a long value."""
    return not len(packed) % 8 and all(one < other for one, other in pairwise((0, *unpack_ids(packed))))


def content_digest(content: str | bytes) -> int:
    encoded = content.encode() if isinstance(content, str) else content
    return int.from_bytes(blake2b(encoded, digest_size=7).digest())


class Layer(IntEnum):
    """Headings are grouped first, because works are grouped by their creators."""

    HEADINGS = 0
    CLAIMS = 1


def pack_ids(ids: Collection[int]) -> bytes:
    return struct.pack(f"<{len(ids)}q", *ids)


def unpack_ids(packed: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(packed) // 8}q", packed)


def add_functions(db: sqlite3.Connection) -> None:
    """`listed` is for `json_each`."""
    db.create_function(
        "listed", 1, lambda packed: json.encode(unpack_ids(packed)).decode(), deterministic=True
    )
    db.create_function("expanded", 1, lambda body: body and expanded(body), deterministic=True)


class MemberRow(NamedTuple):
    """A heading or a claim. `record` is 0 for one that records share."""

    id: int
    layer: int
    record: int
    creator: int
    label: str
    keys: bytes
    digest: int
    body: bytes


class DescriptionRow(NamedTuple):
    id: int
    digest: int
    cites: bytes  # its members' ids
    body: bytes
