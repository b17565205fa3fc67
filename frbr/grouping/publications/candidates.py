"""Which records are compared at all.

Each key is narrow, and leaves out a different fact, so that one slip does not hide a record from its twin.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from frbr.dates import Content
from frbr.describe.claims import Claim, Role
from frbr.text import fold

# Under one key, in the order of their titles, each record is compared with this many of the next.
_WINDOW = 4
_TITLE_WORDS = 3
_OPENING = 80


def publication_keys(claim: Claim) -> list[str]:
    """Those that reach beyond the records that have one title and one creator."""
    publication = claim.publication
    if not publication or not claim.version or claim.role is not Role.MAIN:
        return []
    year, extent = publication.year, publication.extent
    if claim.version.content is not Content.TEXT or not year:
        return []
    # Short words are mostly articles and prepositions, in any language.
    words = fold(publication.wording.title[:_OPENING]).split()
    stems = [word[:5] for word in words if len(word) > 3] or words
    if not stems:
        return []
    keys = [f"published {year} as {' '.join(stems[:_TITLE_WORDS])}"]
    if len(extent) > 1:  # countless leaflets have as many pages as each other
        keys.append(f"published {year} in {extent} as {stems[0][:4]}")
    if extent and claim.creator and claim.creator.surname:
        keys.append(f"published {year} in {extent} by {claim.creator.surname[:5]}")
    elif len(extent) > 1 and claim.creator:
        keys.append(f"published {year} in {extent} by {claim.creator.block}")
    return keys


def _marks(claim: Claim) -> Iterator[object]:
    """The others are keys of the neighbourhood already."""
    yield from publication_keys(claim)
    yield from (number for number in claim.numbers if number.startswith(("oclc:", "lccn:", "isbn:")))
    assert claim.publication
    title = (claim.creator.block if claim.creator else "", claim.title_proper.key)
    yield title, "year", claim.publication.year
    yield title, "extent", claim.publication.extent


def candidate_pairs(records: Sequence[Claim]) -> list[tuple[Claim, Claim]]:
    blocks: dict[object, list[Claim]] = defaultdict(list)
    for claim in sorted(records, key=_filing):
        for mark in _marks(claim):
            blocks[mark].append(claim)
    pairs = {
        (one.member, other.member): (one, other) for block in blocks.values() for one, other in _near(block)
    }
    return list(pairs.values())


def pairs_under_one_key(records: Sequence[Claim]) -> list[tuple[Claim, Claim]]:
    return _near(sorted(records, key=_filing))


def _near(filed: Sequence[Claim]) -> list[tuple[Claim, Claim]]:
    return [(one, other) for n, one in enumerate(filed[:-1], 1) for other in filed[n : n + _WINDOW]]


def _filing(claim: Claim) -> tuple[object, ...]:
    facts = claim.publication
    assert facts
    numbers = facts.wording.numbering
    return (
        claim.title_proper.key + facts.subtitle,
        facts.year,
        facts.extent,
        numbers,
        facts.publisher,
        claim.member,
    )
