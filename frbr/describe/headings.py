"""Headings: one form of an agent's name or of a controlled term, as a record gives it."""

from __future__ import annotations

from enum import StrEnum

from frbr.describe.statements import Value
from frbr.ids import digest


class HeadingKind(StrEnum):
    PERSON = "person"
    FAMILY = "family"
    BODY = "body"
    MEETING = "meeting"
    SUBJECT = "subject"
    GENRE = "genre"
    CLASS = "class"
    TERM = "term"  # audience, medium of performance, place, period and the like

    @property
    def segment(self) -> str:
        """The first segment of the entity's path."""
        return "agent" if self in AGENT_KINDS else str(self)


AGENT_KINDS = frozenset({HeadingKind.PERSON, HeadingKind.FAMILY, HeadingKind.BODY, HeadingKind.MEETING})


class Name(Value, frozen=True):
    """The parts by which names are compared, all folded. A term has only `key` and `block`."""

    key: str  # the whole name, without dates
    block: str  # a person's surname and first initial; otherwise the key
    surname: str = ""
    forenames: str = ""
    fuller: str = ""
    addition: str = ""  # Jr., (Poet), or a period of activity
    birth: int = 0
    death: int = 0

    @property
    def filing_block(self) -> str:
        """With "Mc" spelled out, as older catalogs have it."""
        return f"mac{self.block[2:]}" if self.forenames and self.block.startswith("mc") else self.block


class Tracing(StrEnum):
    """What a see-also reference leads to."""

    BROADER = "broader"
    NARROWER = "narrower"
    RELATED = "related"
    EARLIER_NAME = "earlier name"
    LATER_NAME = "later name"
    PREDECESSOR = "predecessor"  # by merger or split
    SUCCESSOR = "successor"
    REAL_IDENTITY = "real identity"
    ALTERNATE_IDENTITY = "alternate identity"


class Variant(Value, frozen=True):
    label: str
    name: Name
    language: str = ""  # BCP 47, set for other scripts
    paired: bool = False  # from an 880, and so the same heading rather than a reference to it
    hidden: bool = False  # it identifies the heading, but is not for display


class SeeAlso(Value, frozen=True):
    tracing: Tracing
    heading: int
    label: str
    name: Name


class Heading(Value, frozen=True):
    id: int
    kind: HeadingKind
    label: str
    name: Name
    vocabulary: str = ""
    identifiers: tuple[str, ...] = ()  # IRIs, or "(scheme)number"
    variants: tuple[Variant, ...] = ()
    see_also: tuple[SeeAlso, ...] = ()
    authorized: bool = False


def heading(
    kind: HeadingKind,
    label: str,
    name: Name,
    vocabulary: str = "",
    identifiers: tuple[str, ...] = (),
    variants: tuple[Variant, ...] = (),
    see_also: tuple[SeeAlso, ...] = (),
    *,
    authorized: bool = False,
) -> Heading:
    """The id depends only on what the record says, so that stored identifiers outlive a change of rules."""
    parts = [kind, label, name.key if kind in AGENT_KINDS else "", vocabulary, *identifiers]
    if variants or see_also or authorized:
        for variant in variants:
            parts.append(f"{variant.label}@{variant.language}{variant.paired}")
        for see in see_also:
            parts.append(f"{see.tracing}{see.heading}")
        parts.append(str(authorized))
    return Heading(digest(*parts), kind, label, name, vocabulary, identifiers, variants, see_also, authorized)
