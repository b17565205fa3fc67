"""A value stands on the work if the records bear it out. Otherwise it stays with the edition that gave it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from math import ceil

from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Statement
from frbr.graph.degression import Unplaced
from frbr.graph.tree import Identifier
from frbr.text import fold

Key = tuple[str, str]
_CREATOR = "dcterms:creator"
_SUMMARY = "dcterms:abstract"
_LOWER = (Slot.DOWN_FROM_WORK, Slot.EXPRESSION, Slot.DOWN_FROM_EXPRESSION)


def _key(statement: Statement) -> Key:
    return statement.term, statement.target or fold(statement.text)


def _element(term: str, rules: Rules) -> str:
    """Records that name a film's crew all speak of one thing, whatever roles they know."""
    if term in rules.consensus.table.as_subjects:
        return "dcterms:subject"
    return "dcterms:contributor" if term.startswith("relator:") else term


def agree(editions: Sequence[Unplaced], identifier: Identifier, rules: Rules) -> list[Statement]:
    """The values that the editions bear out, the commonest first.

    They are taken from the editions' WORK slots, and the others go to a lower one. Summaries are left there.
    """
    stated = [dict.fromkeys(map(_key, each.slots[Slot.WORK])) for each in editions]
    support = Counter(key for keys in stated for key in keys)
    witnesses = Counter(element for keys in stated for element in {_element(term, rules) for term, _ in keys})
    needed = {
        term: _needed(term, witnesses[_element(term, rules)], len(editions), rules) for term, _ in support
    }
    # The author as subject is right for a memoir, of which most records then say so.
    needed_of_own_life = witnesses["dcterms:subject"] // 2 + 1

    def stands(key: Key) -> bool:
        term, value = key
        if value == identifier.creator_path:
            return term != "dcterms:subject" or support[key] >= needed_of_own_life
        return support[key] >= needed[term]

    standing = []
    for edition in editions:
        standing += _keep(edition, lambda each: each.term == _SUMMARY or stands(_key(each)))
    on_the_work = {_key(each) for each in standing if each.target}
    for edition in editions:
        edition.slots[Slot.WORK][:] = [each for each in edition.slots[Slot.WORK] if each.term == _SUMMARY]
        for slot in _LOWER:
            edition.slots[slot][:] = [
                each for each in edition.slots[slot] if (each.term, each.target) not in on_the_work
            ]
    standing = [each for each in standing if each.term != _SUMMARY]
    # Parts keep the order of the contents.
    return sorted(standing, key=lambda each: 0 if each.term == "frbr:part" else -support[_key(each)])


def _needed(term: str, witnesses: int, editions: int, rules: Rules) -> int:
    """How many editions must give a value, where `witnesses` of them give the element at all."""
    table = rules.consensus.table
    if term in table.by_majority:
        return editions // 2 + 1
    if term in table.of_some_editions:
        witnesses = editions
    elif term in rules.relations.by_term and term not in table.as_subjects:
        return 1
    if witnesses < table.contested and editions < table.many:
        return 1
    return max(2, ceil(witnesses * table.share))


def _keep(edition: Unplaced, stands: Callable[[Statement], bool]) -> list[Statement]:
    """Leaves in the WORK slot what stands, and returns that."""
    kept: list[Statement] = []
    for each in edition.slots[Slot.WORK]:
        (kept if stands(each) else edition.slots[Slot.DOWN_FROM_EXPRESSION]).append(each)
    edition.slots[Slot.WORK][:] = kept
    return kept


def lower_other_creators(editions: Sequence[Unplaced], identifier: Identifier) -> None:
    """A main entry other than the work's is a slip or another cataloguer's choice, and so is its role."""
    for edition in editions:
        own = edition.slots[Slot.WORK]
        others = {
            each.target: each
            for each in own
            if each.term == _CREATOR and each.target != identifier.creator_path
        }
        if others:
            # An undated name that could be several persons is, in this work, the dated one.
            vaguer = {path for path, each in others.items() if _is_vaguer(each, identifier)}
            own[:] = [each for each in own if each.target not in vaguer or each.term == "dcterms:subject"]
            _keep(edition, lambda each: each.target not in others or each.term == "dcterms:subject")  # noqa: B023


def lower_degressive(editions: Sequence[Unplaced]) -> None:
    """The work also comes within collections, of whose text these editions say nothing."""
    for edition in editions:
        edition.slots[Slot.DOWN_FROM_EXPRESSION][:0] = edition.slots[Slot.DOWN_FROM_WORK]
        edition.slots[Slot.DOWN_FROM_WORK].clear()


def _is_vaguer(creator: Statement, identifier: Identifier) -> bool:
    return "," in creator.text and fold(identifier.creator).startswith(fold(creator.text))
