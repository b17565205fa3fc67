"""The Catalog's methods that change its records and settings. A setting of None stays as it is."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from frbr.errors import DecisionError, HarvestError
from frbr.loading.change import Change
from frbr.loading.configuring import DEFAULT_SOURCE, PathLike, Setup, check_source
from frbr.loading.full_load import MOST_REMOVED, check_share, remove_unseen
from frbr.loading.inputs import pymarc_events, reading_progress, take_files
from frbr.loading.intake.table import Changes
from frbr.loading.turns import changing_records
from frbr.marc import Input, inputs
from frbr.store import ledger, sources
from frbr.store.lookup import ambiguous, find_records
from frbr.store.reports import LoadReport, Progress, Stats, no_progress
from frbr.store.stored import StoredCatalog

if TYPE_CHECKING:
    import pymarc


class Keeping:
    directory: Path
    _stored: StoredCatalog

    def load(
        self,
        *given: PathLike | Iterable[pymarc.Record],
        source: str = "local",
        encoding: str | None = None,
        base_uri: str | None = None,
        language: str | None = None,
        item_fields: Sequence[str] | None = None,
        mapping: PathLike | None = None,
        workers: int = 1,
        progress: Progress = no_progress,
        system: str | None = None,
        opac: str | None = None,
        site_name: str | None = None,
        logo: PathLike | None = None,
        full: bool = False,
        most_removed: float = MOST_REMOVED,
    ) -> LoadReport:
        """Add or update records from files, folders and iterables of pymarc records.

        `full` removes the source's other records, unless they are over `most_removed` percent of it.
        More than one worker needs the calling script's `if __name__ == "__main__":`.
        """
        check_source(source)
        check_share(most_removed)
        setup = Setup.of(base_uri, language, item_fields, mapping, system, opac, site_name, logo)
        batches = [
            inputs([os.fspath(each)]) if isinstance(each, str | os.PathLike) else each for each in given
        ]
        files = [
            each for batch in batches if isinstance(batch, list) for each in batch if isinstance(each, Input)
        ]
        with changing_records(self.directory, workers, progress, create=True) as change:
            advice = setup.apply(change, source)
            if full:
                change.intake.note_what_is_seen()
            advance = reading_progress(files, progress)
            for batch in batches:
                if isinstance(batch, list) and batch and isinstance(batch[0], Input):
                    take_files(change, batch, source, encoding, advance)
                else:
                    change.intake.take(pymarc_events(batch), source)  # type: ignore[arg-type]
            if full:
                remove_unseen(change, source, most_removed)
            changes = change.intake.changes()
        return self._report(change, changes, advice)

    def harvest(
        self,
        url: str | None = None,
        *,
        source: str | None = None,
        set: str | None = None,
        prefix: str | None = None,
        timeout: float | None = None,
        full: bool = False,
        most_removed: float = MOST_REMOVED,
        system: str | None = None,
        opac: str | None = None,
        site_name: str | None = None,
        logo: PathLike | None = None,
        base_uri: str | None = None,
        language: str | None = None,
        item_fields: Sequence[str] | None = None,
        mapping: PathLike | None = None,
        workers: int = 1,
        progress: Progress = no_progress,
    ) -> LoadReport:
        """Fetch records by OAI-PMH. Without `url`, the changes of `source`, or of every source that has one.

        If a source fails, the others are loaded before HarvestError is raised.
        """
        from frbr.harvest.harvesting import Request, harvest

        check_source(DEFAULT_SOURCE if source is None else source)
        check_share(most_removed)
        setup = Setup.of(base_uri, language, item_fields, mapping, system, opac, site_name, logo)
        request = Request(url, source, set, prefix, setup, full, most_removed, timeout)
        done = harvest(self.directory, request, workers, progress)
        report = self._report(done.change, done.changes, done.advice)
        if done.failures:
            error = HarvestError(" ".join(done.failures))
            error.report = report
            raise error
        return report

    def remove(self, *records: str, source: str | None = None) -> int:
        """Delete records by 001 or IRI; with none named, every record of the source. Returns how many."""
        with changing_records(self.directory, 1, no_progress) as change:
            found = (
                set()
                if records
                else set(ledger.column(change.db, "SELECT id FROM record WHERE source = ?", source))
            )
            for text in records:
                matches = find_records(change.db, text, source)
                if len(matches) != 1:
                    raise (
                        ambiguous(change.db, text, matches)
                        if matches
                        else DecisionError(f"there is no record {text}; nothing was removed")
                    )
                found.update(matches)
            if not found:
                raise DecisionError(f"there are no records from the source {source!r}")
            for record in found:
                change.intake.records.remove(record)
            if source and not records:  # or the next harvest would bring some of them back
                sources.set_source(change.db, source, sources.Source())
        return len(found)

    def rebuild(
        self,
        *,
        base_uri: str | None = None,
        language: str | None = None,
        item_fields: Sequence[str] | None = None,
        mapping: PathLike | None = None,
        workers: int = 1,
        progress: Progress = no_progress,
        source: str | None = None,
        system: str | None = None,
        opac: str | None = None,
        site_name: str | None = None,
        logo: PathLike | None = None,
    ) -> Stats:
        """Derive everything again from the ledger, with the same identifiers."""
        setup = Setup.of(base_uri, language, item_fields, mapping, system, opac, site_name, logo)
        with changing_records(self.directory, workers, progress, rebuild=True) as change:
            setup.apply_to_stored(change, source)
        with self._stored.view() as view:
            return view.stats()

    def configure(
        self,
        *,
        source: str | None = None,
        base_uri: str | None = None,
        language: str | None = None,
        item_fields: Sequence[str] | None = None,
        mapping: PathLike | None = None,
        system: str | None = None,
        opac: str | None = None,
        site_name: str | None = None,
        logo: PathLike | None = None,
        workers: int = 1,
        progress: Progress = no_progress,
    ) -> LoadReport:
        """Change settings, and derive again if they bear on the graph. `source` defaults to the only one."""
        setup = Setup.of(base_uri, language, item_fields, mapping, system, opac, site_name, logo)
        with changing_records(self.directory, workers, progress) as change:
            advice = setup.apply_to_stored(change, source)
        return self._report(change, Changes(0, 0, 0, 0), advice)

    def _report(self, change: Change, changes: Changes, advice: list[str]) -> LoadReport:
        problems, kinds = change.problems, change.problems.kinds()
        looks = change.intake.looks().items()
        with self._stored.view() as view:
            return LoadReport(
                read=change.intake.read,
                **asdict(changes),
                rejected=problems.rejected,
                warnings=sum(kind.count for kind in kinds),
                warning_kinds=kinds,
                first_rejection=problems.first_rejection,
                stats=view.stats(),
                suppressed=ledger.scalar(view.db, "SELECT count(*) FROM record WHERE suppressed != 0"),
                advice=(*advice, *(line for source, each in looks for line in each.advice(source))),
            )
