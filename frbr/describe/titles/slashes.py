"""Whether a slash inside 245 $a or $b leads to a statement of responsibility, or is part of the title."""

from __future__ import annotations

import re

from frbr.describe.tables.words import Words
from frbr.describe.titles.brackets import before
from frbr.describe.titles.comparing import is_designation, normalize
from frbr.text import fold

_FURTHER_TITLE = re.compile(r"\w\w\. | ; ")  # "Hamlet / Shakespeare. Faust"


def before_responsibility(text: str, statement: str, words: Words) -> str:
    """`statement` is $c, if a slash of its own leads to it."""
    if " / " not in text:
        return text
    title = before(text, " / ")
    after = text[len(title) + 3 :].strip(" /:;=.")
    return text if after and _is_title(after, statement, words) else title


def _is_title(text: str, statement: str, words: Words) -> bool:
    tokens = fold(text).split()
    if (
        not tokens
        or tokens[0] in words.statement_openings
        or "by" in tokens
        or tokens[0] in words.by
        or words.any_function.find(" ".join(tokens[:2]))
        or _FURTHER_TITLE.search(text)
    ):
        return False
    if is_designation(normalize(text, words), words):  # "Band 1"
        return True
    if statement:
        return set(fold(statement).split()).isdisjoint(
            set(tokens) - words.function_words - words.conjunctions
        )
    # No name is all in lower case, or is capitalized around an indefinite article.
    small = {each for each in text.split() if each.islower()}
    return text.islower() or (bool(small) and small <= words.indefinite_articles - words.conjunctions)
