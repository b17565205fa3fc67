"""Reading headings and claims, of which the ledger keeps no more than it needs to."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable

from msgspec import DecodeError, Raw

from frbr.describe.claims import Claim
from frbr.describe.description import Received, describe_or_outline
from frbr.marc.record import Record
from frbr.store.compression import expanded
from frbr.store.ledger import EACH, listed, meta, scalar
from frbr.store.rows import Layer, decode_claim, decode_outline, encode, record_text
from frbr.store.settings import rules_for


def public_records(db: sqlite3.Connection, records: Iterable[int]) -> list[tuple[int, int, str, str]]:
    """Each one's id, digest, source and packed text."""
    sql = (
        "SELECT record.id, digest, source, marc FROM json_each(?)"
        " CROSS JOIN record ON record.id = value WHERE NOT suppressed"
    )
    rows = db.execute(sql, (listed(records),))
    return [(record, digest, source, record_text(marc)) for record, digest, source, marc in rows]


def stored_claims(db: sqlite3.Connection, members: Iterable[int]) -> list[Claim]:
    """In the order of their identifiers. A record's own claim, unless it was kept, is read from it again."""
    sql = (
        "SELECT id, coalesce(member.body, kept_claim.body) FROM member LEFT JOIN kept_claim USING (position)"
        f" WHERE id IN {EACH} AND layer = {Layer.CLAIMS:d}"
    )
    bodies = dict(db.execute(sql, (listed(members),)))
    claims = [decode_claim(body) for body in bodies.values() if body]
    for record, _, source, packed in public_records(db, [each for each in bodies if not bodies[each]]):
        received = Received(Record.unpack(packed), record, source)
        (described,) = describe_or_outline([received], rules_for(meta(db, "settings")))
        claims += [claim for claim in described.claims if claim.member == record]
    return sorted(claims, key=lambda claim: claim.member)


def with_forms(db: sqlite3.Connection, outline: bytes) -> bytes:
    """The encoded HeadingGroup that a stored Outline stands for."""
    group, sql = decode_outline(outline), "SELECT body FROM member WHERE id = ?"
    forms = [scalar(db, sql, form.id) for form in group.forms]
    if not all(forms):
        raise DecodeError("a form of a heading is missing")
    return encode(([Raw(expanded(form)) for form in forms], group.ruled_apart))
