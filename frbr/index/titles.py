"""The titles of a work: those that the index refers from, and the marks of whole ones. Pure."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import filterfalse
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
    found = variants(root)
    for node in root.walk():
        for each in () if node.host else node.statements:
            if each.term in _REFERRED_FROM:
                found.append(each)
    return found


def title_keys(title: Sequence[str], words: Words) -> tuple[str, str]:
    """Of searchable words: without an article, and without any little word. The A of vitamin A is none.

    Number and spacing are ignored. These are checksums, since long terms are slow to index.
    """
    *before, last = title or [""]
    if before and before[0] in words.articles:
        del before[0]
    conjunctions, little = _little_words(words)
    if not conjunctions.isdisjoint(before):
        before = ["&" if each in conjunctions else each for each in before]
    loose = [*filterfalse(little.__contains__, before)]
    key = _key(before, last)
    return key, key if len(loose) == len(before) else _key(loose, last)


@lru_cache(maxsize=4)
def _little_words(words: Words) -> tuple[frozenset[str], frozenset[str]]:
    return words.conjunctions | {"+"}, words.function_words | words.articles


def _key(before: list[str], last: str) -> str:
    squeezed = f"{' '.join(before)} {last} ".encode().replace(b"s ", b"").translate(None, b" ")
    return f"{crc32(squeezed.replace(b'ae', b'a').replace(b'oe', b'o').replace(b'ue', b'u')):x}"
