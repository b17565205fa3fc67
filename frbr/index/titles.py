"""The titles of a work: those that the index refers from, and the marks of whole ones. Pure."""

from __future__ import annotations

from collections.abc import Sequence
from zlib import crc32

from frbr.describe.statements import Statement
from frbr.describe.tables.words import Words
from frbr.graph.tree import Node

VARIANT = "skos:altLabel"
_KINDS = """cat:originalTitle cat:titleProper cat:parallelTitle cat:variantTitle cat:portionOfTitle
    cat:coverTitle cat:addedTitlePageTitle cat:captionTitle cat:runningTitle cat:spineTitle
    cat:distinctiveTitle cat:translatedTitle cat:formerTitle cat:earlierTitle cat:laterTitle"""
_REFERRED_FROM = frozenset(_KINDS.split())
# What the mark of a whole title begins with: the work's own, that without its little words, an edition's.
OWN, LOOSE, OF_AN_EDITION = "=", "~", "+"


def variants(root: Node) -> list[Statement]:
    """The other forms of a heading, or of a work's title."""
    return [each for each in root.statements if each.term == VARIANT]


def references(root: Node) -> list[Statement]:
    """A see reference is known by its position in this list, from 1."""
    found = [
        each
        for node in root.walk()
        if not node.host
        for each in node.statements
        if each.term in _REFERRED_FROM
    ]
    return variants(root) + found


def title_keys(title: Sequence[str], words: Words) -> tuple[str, str]:
    """Of searchable words: without an article, and without any little word. The A of vitamin A is none.

    Number and spacing are ignored. These are checksums, since long terms are slow to index.
    """
    *before, last = title or [""]
    if before and before[0] in words.articles:
        del before[0]
    conjunctions, little = words.conjunctions, words.function_words
    whole = ["&" if each in conjunctions or each == "+" else each for each in before]
    loose = [each for each in whole if each not in little and each not in words.articles]
    key = _key([*whole, last])
    return key, key if len(loose) == len(whole) else _key([*loose, last])


def _key(title: list[str]) -> str:
    squeezed = f"{' '.join(title)} ".replace("s ", "").replace(" ", "")
    return f"{crc32(squeezed.replace('ae', 'a').replace('oe', 'o').replace('ue', 'u').encode()):x}"
