"""How values are encoded in the ledger's rows."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterable
from enum import IntEnum
from hashlib import blake2b
from typing import NamedTuple

from msgspec import DecodeError, json, msgpack

from frbr.describe.claims import Claim
from frbr.describe.description import Description
from frbr.describe.headings import Heading
from frbr.graph.heading_trees import Known
from frbr.graph.tree import Tree
from frbr.grouping.agents import HeadingGroup
from frbr.grouping.plan import WorkPlan

encode = msgpack.Encoder().encode
decode_claim = msgpack.Decoder(Claim).decode
decode_heading = msgpack.Decoder(Heading).decode
decode_description = msgpack.Decoder(Description).decode
decode_known = msgpack.Decoder(Known).decode
decode_heading_group = msgpack.Decoder(HeadingGroup).decode
decode_plan = msgpack.Decoder(WorkPlan).decode
decode_tree = msgpack.Decoder(Tree).decode


_DECODERS: dict[str, Callable[[bytes], object]] = {
    "description": decode_description,
    "known": decode_known,
    "tree": decode_tree,
    "member WHERE layer = 0": decode_heading,
    "member WHERE layer = 1": decode_claim,
    "plan WHERE layer = 0": decode_heading_group,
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
    return sorted(found)


def content_digest(packed: str) -> int:
    return int.from_bytes(blake2b(packed.encode(), digest_size=7).digest())


class Layer(IntEnum):
    """Headings are grouped first, because works are grouped by their creators."""

    HEADINGS = 0
    CLAIMS = 1


def pack_ids(ids: Iterable[int]) -> str:
    """As JSON, which SQLite can take apart by itself."""
    return json.encode(list(ids)).decode()


unpack_ids = json.Decoder(list[int]).decode


class MemberRow(NamedTuple):
    """A heading or a claim. `record` is 0 for one that records share."""

    id: int
    layer: int
    record: int
    creator: int
    label: str
    keys: str
    body: bytes


class DescriptionRow(NamedTuple):
    id: int
    digest: int
    cites: str  # its members' ids
    body: bytes
