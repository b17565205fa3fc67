"""Identifiers derived from content, so that any process arrives at the same one."""

from hashlib import blake2b

_UNUSED_HASH = blake2b(digest_size=8)  # quicker to copy than to set up


def digest(*parts: str) -> int:
    """63 bits, to fit SQLite's integers. Stored catalogs depend on this exact function."""
    hashed = _UNUSED_HASH.copy()
    hashed.update("\x1f".join(parts).encode("utf-8", "replace"))
    return int.from_bytes(hashed.digest()) >> 1 or 1


def spell(identifier: int) -> str:
    return identifier.to_bytes(8).hex()


def unspell(text: str) -> int | None:
    is_identifier = len(text) == 16 and text[0] < "8" and not text.strip("0123456789abcdef")
    return int(text, 16) if is_identifier else None
