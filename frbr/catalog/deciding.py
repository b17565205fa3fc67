"""The Catalog's methods for cataloguers. `by` is who decides, and `public` lets readers see the note."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path

from frbr.curation import dating, decisions, describing, explanations, history, importing, merging
from frbr.curation.corrections import Correction, corrections
from frbr.curation.decisions import Action, Decision, Signature
from frbr.curation.queue import Limits, open_cases
from frbr.curation.review import Doubtful, as_doubtful
from frbr.loading.change import Change, changing
from frbr.loading.intake import known_otherwise
from frbr.store.reports import no_progress
from frbr.store.stored import StoredCatalog


class Deciding:
    directory: Path
    _stored: StoredCatalog

    def explain(self, one: str, other: str | None = None) -> list[str]:
        """Sentences on why a record is where it is, or why two are together or apart."""
        with self._stored.view() as view:
            return decisions.with_notes(view.db, explanations.explain(view, one, other))

    def review(
        self, limit: int = 50, *, kind: str = "", creator: str = "", source: str = "", unsure: bool = False
    ) -> list[Doubtful]:
        """The cases that have no answer, the most harmful first; or with `unsure`, those put aside."""
        with self._stored.view() as view:
            found = open_cases(view, Limits(kind, creator, source, unsure))
            return [as_doubtful(view, case) for case in islice(found, max(limit, 0))]

    def merge(
        self,
        one: str,
        other: str,
        *,
        level: str | None = None,
        note: str = "",
        public: bool = False,
        by: str = "",
    ) -> Decision:
        def merge(change: Change) -> list[Decision]:
            made = merging.merge(change.db, one, other, level)
            merging.check_not_split(change.db, made)
            return [made]

        return self._decide(merge, Signature(by, note, public))[0]

    def split(
        self,
        one: str,
        other: str | None = None,
        *,
        level: str | None = None,
        note: str = "",
        public: bool = False,
        by: str = "",
    ) -> Decision:
        """Move `one` away from `other`, or from all the rest of its group."""
        signature = Signature(by, note, public)
        return self._decide(lambda change: [merging.split(change.db, one, other, level)], signature)[0]

    def move(
        self, *editions: str, to: str | None = None, note: str = "", public: bool = False, by: str = ""
    ) -> list[Decision]:
        """Move editions out of their work together: to a new work, or `to` another work or expression."""
        return self._decide(lambda change: merging.move(change.db, editions, to), Signature(by, note, public))

    def put_aside(self, one: str, other: str, *, note: str = "", by: str = "") -> Decision:
        """Take a case out of `review` without settling it."""
        return self._decide(lambda change: [merging.unsure(change.db, one, other)], Signature(by, note))[0]

    def add_date(
        self,
        entity: str,
        date: str,
        nature: str,
        *,
        level: str | None = None,
        preferred: bool = False,
        terminus_ante_quem: bool = False,
        note: str = "",
        public: bool = False,
        by: str = "",
    ) -> Decision:
        given = Decision(
            Action.DATE,
            "",
            (),
            date=date,
            nature=nature,
            preferred=preferred,
            terminus_ante_quem=terminus_ante_quem,
        )
        return self._decide(
            lambda change: [dating.date(change.db, entity, level, change.settings.rules.dates, given)],
            Signature(by, note, public),
        )[0]

    def set_title(self, work: str, title: str, *, note: str = "", by: str = "") -> Decision:
        return self._decide(
            lambda change: [describing.worded(change.db, Action.TITLE, work, title)], Signature(by, note)
        )[0]

    def set_summary(self, work: str, summary: str, *, note: str = "", by: str = "") -> Decision:
        """The summary that leads: one that a record gives, or any other."""
        return self._decide(
            lambda change: [describing.worded(change.db, Action.SUMMARY, work, summary)], Signature(by, note)
        )[0]

    def relate(self, work: str, relationship: str, other: str, *, note: str = "", by: str = "") -> Decision:
        """`relationship` is a label such as "Adaptation of", or its term."""
        return self._decide(
            lambda change: [describing.relate(change.db, work, relationship, other, change.settings.rules)],
            Signature(by, note),
        )[0]

    def decisions(self) -> list[Decision]:
        with self._stored.view() as view:
            return importing.exported(view.db)

    def corrections(self) -> list[Correction]:
        """The 130, 240, 765 and 046 fields that contradict a decision."""
        with self._stored.view() as view:
            return corrections(view)

    def import_decisions(self, given: Iterable[Decision]) -> list[Decision]:
        """All of them or, if one is refused, none."""
        return self._decide(lambda change: importing.fitted(change.db, list(given), known_otherwise), None)

    def undo(self, number: int, *, by: str = "") -> Decision:
        with changing(self.directory, 1, no_progress) as change:
            affected = history.undo(change.db, [number], Signature(by), history.new_key())
            change.reconsider.update(*(decisions.concerned(change.db, each) for each in affected))
        return affected[0]

    def _decide(
        self, make: Callable[[Change], list[Decision]], signature: Signature | None
    ) -> list[Decision]:
        """Imported decisions have their own signatures."""
        with changing(self.directory, 1, no_progress) as change:
            made = [signature.on(each) if signature else each for each in make(change)]
            describing.check_relationships(made, change.settings.rules)
            added = history.decide(change.db, made, imported=signature is None)
            change.reconsider.update(*(decisions.concerned(change.db, each) for each in added))
        return added
