"""Carrying out the decisions that wait, as many in one change as do not depend on each other."""

from __future__ import annotations

import logging
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from frbr.curation import decisions, history, proposals, waiting
from frbr.curation.proposals import Intent, Proposal
from frbr.errors import CatalogError, DecisionError
from frbr.loading.change import Change, changing
from frbr.store.lock import briefly
from frbr.store.lookup import entity_of
from frbr.store.reports import Progress, no_progress

_log = logging.getLogger("frbr")


@contextmanager
def changing_records(
    directory: Path, workers: int, progress: Progress, *, create: bool = False, rebuild: bool = False
) -> Iterator[Change]:
    """A change, and then the decisions that have waited for it, in case their desk has been closed."""
    with changing(directory, workers, progress, create=create, rebuild=rebuild) as change:
        yield change
    with suppress(CatalogError):  # the change stands, and they go on waiting
        take_turns(directory)


def take_turns(directory: Path) -> None:
    """Until none waits. Raises CatalogBusyError while a load is running."""
    epochs: dict[str, str] = {}
    singly = False
    while queued := waiting.proposals(directory):
        try:
            with briefly(directory), changing(directory, 1, no_progress) as change:
                queued = waiting.proposals(directory)  # another desk may have been quicker
                done = _take_some(change, list(_vetted(change.db, queued, epochs))[: 1 if singly else None])
        except CatalogError:
            raise
        except Exception:
            # One that trips a fault must not hold up the rest for ever.
            _log.exception("a decision could not be carried out")
            if not singly:
                singly = True
                continue
            with briefly(directory), changing(directory, 1, no_progress) as change:
                _refuse(change.db, queued[0], "a fault in frbr, which has been logged")
            done = queued[:1]
        for each in done:
            waiting.remove(directory, each)


def _vetted(db: sqlite3.Connection, queued: Sequence[Proposal], epochs: dict[str, str]) -> Iterator[Proposal]:
    """What a load has left alone is noted now, before the same person's earlier answers change it."""
    for each in queued:
        if each.key not in epochs and each.intent is not Intent.UNDO:
            with suppress(DecisionError):
                epochs[each.key] = proposals.check_unchanged(db, each, []).epoch
        yield replace(each, seen=replace(each.seen, epoch=epochs.get(each.key, each.seen.epoch)))


def _take_some(change: Change, queued: Sequence[Proposal]) -> list[Proposal]:
    """Stops at one that is about a work which this change will regroup."""
    db, done = change.db, []
    regrouped: set[int] = set()
    for each in queued:
        if not history.find(db, each.key):  # or it was done, and then the process was killed
            db.execute("SAVEPOINT turn")
            try:
                works = {entity_of(db, "root", member) for member in proposals.anchors(db, each)}
                if works & regrouped:
                    break
                affected = proposals.carry_out(db, change.settings.rules, each)
                change.reconsider.update(*(decisions.concerned(db, decision) for decision in affected))
                if each.intent in (Intent.MOVE, Intent.UNDO) or (
                    each.intent is Intent.MERGE and len(works) > 1
                ):
                    regrouped |= works
            except DecisionError as error:
                db.execute("ROLLBACK TO turn")
                _refuse(db, each, str(error))
            finally:
                db.execute("RELEASE turn")
        done.append(each)
    return done


def _refuse(db: sqlite3.Connection, proposal: Proposal, why: str) -> None:
    history.record(db, replace(proposals.entry_of(proposal), refused=why))
