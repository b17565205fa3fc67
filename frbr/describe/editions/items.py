"""Items (Yee 6), from 852 and 876, holdings records and local item fields."""

from __future__ import annotations

from collections import Counter

from frbr.describe.editions.holdings import holdings_statements
from frbr.describe.statements import Statement, Value
from frbr.describe.tables.codes import ItemField
from frbr.ids import digest
from frbr.marc.record import Field, Record
from frbr.text import tidy

_HOLDING = ItemField(location="abc", call_number="khijm", barcode="p", copy="t", piece="3", note="zq")
_PIECE = ItemField(location="l", barcode="p", copy="t", piece="3", note="z")
_HOLDINGS_TAGS = frozenset({"506", "845", "852", "863", "864", "865", "866", "867", "868", "876"})
Parts = dict[str, str]


class Item(Value, frozen=True):
    id: int
    statements: tuple[Statement, ...]


def held_record(holdings: Record) -> str:
    """The 001 of the bibliographic record that a holdings record is for. Symphony gives it that very 001."""
    return holdings.control("001" if holdings.control("003").strip().upper() == "SIRSI" else "004").strip()


def items_of(
    record: Record, record_id: int, local: dict[str, ItemField], about_copy: tuple[Statement, ...]
) -> tuple[Item, ...]:
    """`about_copy` are notes and headings that are true of a copy, without saying which."""
    if not about_copy and _HOLDINGS_TAGS.isdisjoint(record.by_tag) and not record.first(*local):
        return ()
    is_standard = "852" not in local and ("852" in record.by_tag or "876" in record.by_tag)
    found = _standard_items(record) if is_standard else []
    for tag, layout in local.items():
        found += [parts for field in record.all(tag) if (parts := _parts(field, layout))]
    holdings = _holdings_statements(record)
    if not found and not holdings and not about_copy:
        return ()
    shared = (*holdings, *about_copy)
    seen: Counter[str] = Counter()
    items = []
    for parts in found:
        # A barcode outlasts a move to another shelf.
        mark = parts.get("cat:barcode") or "|".join(v for k, v in parts.items() if k != "cat:itemNote")
        mark = "" if len(found) == 1 and "cat:barcode" not in parts else mark
        seen[mark] += 1
        statements = tuple(Statement(term, text) for term, text in parts.items())
        item_id = digest("item", str(record_id), mark, str(seen[mark]))
        items.append(Item(item_id, statements + shared if len(found) == 1 else statements))
    if shared and len(found) != 1:
        place = {
            term: text for term, text in (found or [{}])[0].items() if all(p.get(term) == text for p in found)
        }
        statements = tuple(Statement(term, text) for term, text in place.items()) + shared
        items.insert(0, Item(digest("item", str(record_id), "", "1"), statements))
    return tuple(items)


def _parts(field: Field, layout: ItemField) -> Parts:
    parts = {
        "cat:location": ", ".join(dict.fromkeys(filter(None, map(tidy, field.values(layout.location))))),
        "cat:callNumber": field.text(layout.call_number),
        "cat:copyNumber": field.text(layout.copy),
        "cat:barcode": field.text(layout.barcode),
        "cat:piece": field.text(layout.piece),
        "cat:itemNote": field.text(layout.note),
    }
    return {term: tidy(text) for term, text in parts.items() if text}


def _standard_items(record: Record) -> list[Parts]:
    """Each 876 is a piece of the 852 that shares its $0 or $8, or of the only one."""
    holdings = record.all("852")
    found, with_pieces = [], set()
    for piece in record.all("876", "877", "878"):
        marks = _link_marks(piece)
        owners = [
            n for n, holding in enumerate(holdings) if len(holdings) == 1 or marks & _link_marks(holding)
        ]
        with_pieces.update(owners[:1])
        parts = (_parts(holdings[owners[0]], _HOLDING) if owners else {}) | _parts(piece, _PIECE)
        found.append(parts | ({"cat:itemRestriction": piece.text("h")} if piece.text("h") else {}))
    found += [_parts(holding, _HOLDING) for n, holding in enumerate(holdings) if n not in with_pieces]
    return [parts for parts in found if parts]


def _link_marks(field: Field) -> set[str]:
    return {value.partition(".")[0] for value in field.values("08")}


def _holdings_statements(record: Record) -> list[Statement]:
    found = [Statement("cat:holdingsStatement", tidy(text)) for text in holdings_statements(record)]
    restrictions = record.all("845", "506") if record.leader[6] in "uvxy" else record.all("845")
    return found + [Statement("cat:itemRestriction", text) for f in restrictions if (text := f.text("3a"))]
