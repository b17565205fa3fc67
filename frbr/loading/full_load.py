"""A full load removes the source's records that it did not bring, unless that looks like an accident."""

from __future__ import annotations

from frbr.errors import InputError
from frbr.loading.change import Change
from frbr.marc import FaultKind
from frbr.store.ledger import column, scalar

MOST_REMOVED = 10.0
_LOSSES = (FaultKind.TRUNCATED, FaultKind.SKIPPED_FILE, FaultKind.SKIPPED_IN_FOLDER)


class RefusedError(InputError):
    """A full load would remove records that may not have been meant."""


def check_share(most_removed: float) -> None:
    if not 0 <= most_removed <= 100:
        raise InputError(f"the most that may be removed is a percentage from 0 to 100, not {most_removed:g}")


def remove_unseen(change: Change, source: str, most_removed: float) -> None:
    """Only records of the kinds that arrived: an export of bibliographic records says nothing of the rest."""
    db, problems = change.db, change.problems
    losses = [f"{each.kind} ({each.example})" for each in problems.kinds() if each.kind in _LOSSES]
    if damage := problems.first_rejection or next(iter(losses), ""):
        raise RefusedError(
            f"nothing was changed, because --full needs undamaged input: {damage[:400]}."
            " Mend it, or go without --full"
        )
    kinds = column(db, "SELECT DISTINCT kind FROM seen CROSS JOIN record USING (id) WHERE source = ?", source)
    kinds = kinds or column(db, "SELECT DISTINCT kind FROM record WHERE source = ?", source)
    concerned = f"FROM record WHERE source = ? AND kind IN ({', '.join('?' * len(kinds))})"
    unseen = column(db, f"SELECT id {concerned} AND id NOT IN (SELECT id FROM seen)", source, *kinds)
    # New records must not make the share look small, or another library's file would pass.
    older = "id NOT IN (SELECT id FROM touched WHERE before IS NULL)"
    before = scalar(db, f"SELECT count(*) {concerned} AND {older}", source, *kinds)
    if 100 * len(unseen) > most_removed * before:
        raise RefusedError(
            f"nothing was changed, because --full would remove {len(unseen):,} of the {before:,} records of"
            f" the source {source} ({100 * len(unseen) / before:.3g}%), and the limit is {most_removed:g}%."
            " If that is right, raise it with --most-removed PERCENT"
        )
    for record in unseen:
        change.intake.records.remove(record)
    change.intake.records.unasked += len(unseen)
