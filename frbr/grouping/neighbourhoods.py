"""Candidate keys. Claims or headings affect each other only if a chain of shared keys connects them.

A publication key is negative, and connects only those of its records that prove to be twins. So many
unrelated records share one that chains of them would run through a large catalog.
"""

from __future__ import annotations

from collections.abc import Iterable

from frbr.describe.claims import Claim, LinkKind
from frbr.describe.headings import AGENT_KINDS, Heading, Tracing
from frbr.describe.titles.comparing import run_together, skeleton
from frbr.grouping.agents import spelled_out
from frbr.grouping.chapters import is_chapter
from frbr.grouping.publications.candidates import publication_keys
from frbr.grouping.reasons import Ruling
from frbr.ids import digest

IDENTITY_TRACINGS = frozenset(Tracing) - {Tracing.BROADER, Tracing.NARROWER, Tracing.RELATED}


def claim_keys(claim: Claim, agent_block: str = "") -> set[int]:
    """`agent_block` is the block of the creator's preferred name, where that differs from the claim's."""
    if is_chapter(claim):
        return {digest("host", str(claim.host))}
    titles = {claim.title.key, claim.title_proper.key}
    titles.update(title.key for title in (*claim.variants, *claim.translated_titles))
    if claim.subtitle:
        titles.add(run_together(claim.title, claim.subtitle).key)
        if claim.creator and claim.creator.surname:
            titles.update((claim.subtitle.key, run_together(claim.subtitle, claim.title).key))
    if claim.part_title and claim.creator and claim.creator.surname:
        titles.add(claim.part_title.key)
    blocks = {claim.creator.block if claim.creator else ""}
    if agent_block:
        blocks.add(agent_block)
    for bond in claim.bonds:
        # Other bonds are shared by claims without a creator, which are all in the block "".
        if bond.startswith("name"):
            blocks.add(bond.removeprefix("name ").partition("|")[0])
        elif bond.startswith("life"):
            blocks.add(bond.partition("|")[0])
        elif bond.startswith(("performer", "credited")):
            blocks = {bond}  # of a song whose creator is not known
        elif not claim.creator or not bond.startswith("within"):
            blocks.add("" if not bond.startswith("isbn") else bond)
    keys = {_title_key(block, title) for block in blocks for title in titles if title}
    keys.update(claim.identifiers, claim.numbers, claim.former_numbers)
    for link in claim.links:
        keys.update(link.numbers)
        if link.title.key and link.kind is not LinkKind.OTHER_WORK:
            keys.add(_title_key(link.block, link.title.key))
    hosted = {digest("host", str(claim.host))} if claim.host else set()
    published = {-digest("claim", key) for key in publication_keys(claim)}
    return {digest("claim", key) for key in keys} | hosted | published


def _title_key(block: str, title: str) -> str:
    """Only a person's titles are compared across spellings, and only a person's block has a comma."""
    return f"{block}|{skeleton(title) if ',' in block else title}"


def heading_keys(heading: Heading) -> set[int]:
    names = [heading.name, *(variant.name for variant in heading.variants)]
    if heading.kind not in AGENT_KINDS:
        return {digest(heading.kind, name.key) for name in names}
    names += [see.name for see in heading.see_also if see.tracing in IDENTITY_TRACINGS]
    keys = {*heading.identifiers, spelled_out(heading)}
    for name in names:
        keys.add(name.key)
        if name.birth:
            keys.add(f"{name.block}|{name.birth}")
        if name.fuller:
            keys.add(f"{name.surname}, {name.fuller}")
    return {digest("agent", key) for key in keys}


def ruling_key(ruling: Ruling) -> int:
    """Every member that a ruling names gets this key."""
    return digest("ruling", str(ruling.number))


def neighbourhoods(shared: Iterable[Iterable[int]], members: Iterable[int]) -> list[list[int]]:
    """Connected components. `shared` lists the members that have each key."""
    parent: dict[int, int] = {}

    def root(member: int) -> int:
        while (above := parent.get(member, member)) != member:
            parent[member] = parent.get(above, above)
            member = parent[member]
        return member

    for first, *others in shared:
        top = root(first)
        for member in others:
            if (other := root(member)) != top:
                parent[other] = top
    found: dict[int, list[int]] = {}
    for member in members:
        found.setdefault(root(member), []).append(member)
    return list(found.values())
