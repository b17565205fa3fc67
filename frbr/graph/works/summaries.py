"""Which summaries stand on a work, and which of them leads (Yee 1.2.16)."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from frbr.dates import Content
from frbr.describe.claims import Modification
from frbr.describe.description import Description
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Statement
from frbr.graph.degression import Unplaced
from frbr.text import fold, script

_SUMMARY = "dcterms:abstract"
_WORD = re.compile(r"[^\W\d_]+")
_OPENING = 80  # characters; records copy a summary and then change its end
_CHANGED = (Modification.ABRIDGED, Modification.ANNOTATED)


@dataclass(frozen=True, slots=True)
class _Candidate:
    statement: Statement
    edition: Unplaced
    opening: str
    words: frozenset[str]
    is_foreign: bool
    is_partial: bool  # of a part, a recording or a changed text


def take_summaries(
    editions: Sequence[tuple[Unplaced, Description]], title: str, rules: Rules
) -> list[Statement]:
    """Takes them from the editions' WORK slots. Those that do not stand go to a lower one."""
    given = [
        (each, edition, description)
        for edition, description in editions
        for each in edition.slots[Slot.WORK]
        if each.term == _SUMMARY
    ]
    if len(given) < 2:
        return []  # one is left where it is
    candidates = [_candidate(*each, rules) for each in given]
    for edition, _ in editions:
        edition.slots[Slot.WORK][:] = [each for each in edition.slots[Slot.WORK] if each.term != _SUMMARY]
    if len(editions) == 1:
        # A record may give the artist's life before the summary, which names the work.
        candidates.sort(
            key=lambda each: (each.is_foreign, not each.opening.startswith(fold(title)[:_OPENING]))
        )
        return [each.statement for each in candidates]
    repeated = Counter(each.opening for each in candidates)
    used = Counter(word for each in candidates for word in each.words)

    def rank(each: _Candidate) -> tuple[object, ...]:
        shared = sum(used[word] > 1 for word in each.words)  # with the others, as a stray one does not
        return each.is_foreign, -repeated[each.opening], each.is_partial, -shared, each.statement.text

    table = rules.consensus.table
    is_contested = len(editions) >= table.contested
    standing: dict[str, _Candidate] = {}
    for each in sorted(candidates, key=rank):
        is_stray = is_contested and bool(standing) and (each.is_foreign or len(standing) >= table.summaries)
        if (is_stray and each.opening not in standing) or standing.setdefault(
            each.opening, each
        ).statement.text != each.statement.text:
            each.edition.slots[Slot.DOWN_FROM_EXPRESSION].append(each.statement)
    return [each.statement for each in standing.values()]


def _candidate(statement: Statement, edition: Unplaced, description: Description, rules: Rules) -> _Candidate:
    folded = fold(statement.text)
    is_changed = any(each.text in _CHANGED for each in edition.slots[Slot.EXPRESSION])
    return _Candidate(
        statement,
        edition,
        folded[:_OPENING],
        frozenset(word for word in folded.split() if len(word) > 3),
        not _is_in(rules.language, statement.text, description.cataloguing_language, rules),
        bool(statement.note) or is_changed or description.content is Content.SPOKEN_WORD,
    )


def _is_in(language: str, text: str, catalogued_in: str, rules: Rules) -> bool:
    """Shared records carry summaries from many libraries, so the words count before 040 $b."""
    words, known = _WORD.findall(text.lower()), rules.consensus.common_words
    counts = {code: sum(word in common for word in words) for code, common in known.items()}
    own, best = counts.get(language, 0), max(counts.values(), default=0)
    if best > own + 1 or (language in known and script(text) != script(" ".join(known[language]))):
        return False
    return own >= max(best, 2) or catalogued_in == language or (not catalogued_in and own == best)
