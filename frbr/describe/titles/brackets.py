"""A mark inside brackets does not end a title."""

from __future__ import annotations

import re

_BRACKETED = re.compile(r"(?<!^)(?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])")
_MARKS = str.maketrans(":;=/.,-", "_" * 7)
_CLOSING = {"(": ")", "[": "]"}


def masked(text: str) -> str:
    """The text to search for marks in, of the same length. Brackets that open it may enclose a whole area."""
    if "(" not in text and "[" not in text:
        return text
    return _BRACKETED.sub(lambda found: found[0].translate(_MARKS), text)


def before(text: str, mark: str) -> str:
    cut = masked(text).find(mark) if mark in text else -1
    return text[:cut] if cut >= 0 else text


def balanced(text: str) -> str:
    """With the brackets closed that the record leaves open, and without square ones that it never opens."""
    if text.count("(") <= text.count(")") and text.count("[") == text.count("]"):
        return text
    kept: list[str] = []
    awaited: list[str] = []
    for character in text:
        if character in _CLOSING:
            awaited.append(_CLOSING[character])
        elif awaited[-1:] == [character]:
            awaited.pop()
        elif character == "]":
            continue
        kept.append(character)
    return "".join(kept + awaited[::-1])


def is_open(text: str) -> bool:
    """Whether a title that ended here would end inside brackets."""
    if "(" not in text and "[" not in text:
        return False
    return text.count("(") > text.count(")") or text.count("[", 1) > text.count("]")


def shortened(text: str, longest: int = 60) -> str:
    """For a qualifier."""
    return balanced(
        text if len(text) <= longest else f"{text[:longest].rsplit(' ', 1)[0].rstrip(' ,;:')} ..."
    )
