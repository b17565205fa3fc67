"""One change to a catalog, which happens whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
import sqlite3
import sys
import time
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from frbr.curation.decisions import pass_to_heirs, rulings
from frbr.curation.describing import Decided
from frbr.errors import CatalogBusyError, CatalogError, MappingError
from frbr.loading.batches import DescribedBatch, describe_batch
from frbr.loading.descriptions import Members
from frbr.loading.head_start import BATCH, HeadStart
from frbr.loading.intake import Intake
from frbr.loading.problems import Problems
from frbr.loading.regrouping import Regrouping
from frbr.loading.rendering import Renderer
from frbr.loading.snapshot_writer import SnapshotWriter
from frbr.loading.workers import Workers
from frbr.store import ledger
from frbr.store.checking import why_unchanged
from frbr.store.checksums import first_damage
from frbr.store.compression import register_dictionaries
from frbr.store.lock import LOCK, writer_lock
from frbr.store.migration import migrate
from frbr.store.reports import Progress, no_progress
from frbr.store.rows import add_functions
from frbr.store.settings import Settings
from frbr.store.snapshots import SNAPSHOTS, remove_all_but

HARVESTS = "harvests"  # the folder of pages that are fetched and not loaded yet
_FIRST_LEDGER = "ledger.unfinished"
_CACHE_KIB = 160_000
# A change to more than this share of a catalog is quicker made from nothing.
_SHARE_FOR_FRESH_SNAPSHOT = 0.4


class Change:
    """Take records in through `intake`, or alter the decisions and name the members they concern."""

    def __init__(self, db: sqlite3.Connection, workers: int) -> None:
        self.db = db
        stored = ledger.meta(db, "settings")
        self.workers = Workers(Settings.decode(stored) if stored else Settings(), workers)
        self.head_start = HeadStart(self.workers)
        self.problems = Problems(db)
        self.intake = Intake(db, self.problems, lambda: self.settings.rules.systems, self.head_start.offer)
        self.reconsider: set[int] = set()
        self.rebuild = False

    @property
    def settings(self) -> Settings:
        """Set them before any record is taken in."""
        return self.workers.settings

    @settings.setter
    def settings(self, settings: Settings) -> None:
        self.workers.settings = settings


@contextmanager
def changing(
    directory: Path, workers: int, progress: Progress, *, create: bool = False, rebuild: bool = False
) -> Iterator[Change]:
    """A rebuild is an upgrade too, so that it can replace settings with which the upgrade would fail."""
    if not rebuild:
        upgrade(directory, workers, progress)
    try:
        with ExitStack() as stack:
            if create and not (directory / ledger.LEDGER).exists():
                stack.enter_context(_new_directory(directory))
            else:
                _check_writable(directory)
            stack.enter_context(writer_lock(directory))
            is_first = not (directory / ledger.LEDGER).exists()
            opening = ledger.connect_to_any_format if rebuild else ledger.connect
            db = stack.enter_context(_first_ledger(directory) if is_first else closing(opening(directory)))
            stack.callback(_clean_up, db, directory)
            _clean_up(db, directory)
            db.executescript(
                f"PRAGMA cache_size = -{_CACHE_KIB}; PRAGMA temp.cache_size = -{_CACHE_KIB // 2};"
                f" PRAGMA temp.journal_mode = OFF; PRAGMA threads = {workers - 1}; BEGIN IMMEDIATE"
            )
            if ledger.format_of(db) < ledger.FORMAT:
                stack.enter_context(_upgrading(db, directory))
            register_dictionaries(db)
            add_functions(db)
            change = Change(db, workers)
            change.rebuild = rebuild
            stack.callback(change.workers.close)
            yield change
            change.intake.finish()
            _derive(change, directory, progress)
            db.execute("COMMIT")
            _empty_the_log(db)
    except BrokenExecutor:
        raise CatalogError(
            "a worker process ended, perhaps for lack of memory; nothing was changed"
        ) from None
    except BaseException as error:
        if explained := why_unchanged(directory, error):
            raise explained from error
        raise


def _empty_the_log(db: sqlite3.Connection) -> None:
    """While a server runs it would keep its size, and be played into a ledger that is restored beside it."""
    with suppress(sqlite3.OperationalError):
        db.executescript("PRAGMA busy_timeout = 200; PRAGMA wal_checkpoint(TRUNCATE)")


def upgrade(directory: Path, workers: int = 1, progress: Progress = no_progress) -> None:
    """If the catalog is of an older format. Where another process is at it, wait for that one."""
    waited = False
    while ledger.is_outdated(directory):
        try:
            with changing(directory, workers, progress, rebuild=True) as change:
                change.rebuild = False  # lest it be done twice: a migration leaves no fingerprint
        except CatalogBusyError:
            if not waited:
                _announce(f"waiting for another frbr, which is upgrading or writing to {directory}")
            waited = True
            time.sleep(0.2)
        except MappingError as error:
            raise CatalogError(
                f"{directory} cannot be upgraded, because its own mapping tables do not suit this release:"
                f" {error}. Correct them and run `frbr rebuild --mapping DIR`"
            ) from None


@contextmanager
def _upgrading(db: sqlite3.Connection, directory: Path) -> Iterator[None]:
    _announce(
        f"upgrading {directory} from format {ledger.format_of(db)} to {ledger.FORMAT}. It takes about as long"
        " as the first load did, and is safe to interrupt. Older releases cannot open it afterwards"
    )
    migrate(db)
    yield
    ledger.set_meta(db, "previous snapshot", "")  # no reader of this release can be in it
    _clean_up(db, directory)
    with suppress(sqlite3.OperationalError):  # without room for this, the ledger is only larger than need be
        db.executescript("VACUUM; PRAGMA wal_checkpoint(TRUNCATE)")
    _announce(f"upgraded {directory}")


def _announce(text: str) -> None:
    print(f"frbr: {text}", file=sys.stderr, flush=True)


def _check_writable(directory: Path) -> None:
    with closing(ledger.connect_to_any_format(directory)) as db:
        version, is_frozen = ledger.format_of(db), isinstance(db, ledger.FrozenConnection)
    if ledger.is_writable(directory):
        if is_frozen:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return
    if version < ledger.FORMAT:
        raise CatalogError(
            f"{directory} is a catalog of format {version}, which must be upgraded once, but it is read-only;"
            " run `frbr rebuild` as a user who may write to it, or on a copy"
        )
    raise CatalogError(f"{directory} is read-only, so it cannot be changed; check its owner and permissions")


def check_changeable(directory: Path) -> None:
    """That it is a catalog that may be written to, or a place for a new one."""
    if (directory / ledger.LEDGER).exists():
        _check_writable(directory)
    else:
        _check_vacant(directory)


def _check_vacant(directory: Path) -> None:
    if directory.exists() and not directory.is_dir():
        raise CatalogError(f"{directory} is a file, not a catalog; name a directory with --catalog")
    names = {path.name for path in directory.iterdir()} if directory.exists() else set()
    if names - {LOCK, HARVESTS, "lost+found", ".DS_Store"} and _FIRST_LEDGER not in names:
        raise CatalogError(
            f"{directory} is not a catalog, and not empty; name another directory with --catalog"
        )


@contextmanager
def _new_directory(directory: Path) -> Iterator[None]:
    _check_vacant(directory)
    made = [path for path in (directory, *directory.parents) if not path.exists()]
    directory.mkdir(parents=True, exist_ok=True)
    try:
        yield
    except CatalogBusyError:
        raise
    except BaseException:
        with suppress(OSError):
            (directory / LOCK).unlink(missing_ok=True)
            for path in made:
                path.rmdir()
        raise


@contextmanager
def _first_ledger(directory: Path) -> Iterator[sqlite3.Connection]:
    path = directory / _FIRST_LEDGER
    path.write_bytes(b"")
    try:
        with closing(ledger.create(path)) as db:
            yield db
            db.execute("PRAGMA journal_mode = WAL")
        with path.open("rb+") as file:
            os.fsync(file.fileno())
        path.replace(directory / ledger.LEDGER)
    except BaseException:
        if path.exists():
            shutil.rmtree(directory / SNAPSHOTS, ignore_errors=True)
            path.unlink()
        raise


def _clean_up(db: sqlite3.Connection, directory: Path) -> None:
    """The snapshot before the current one stays, for readers who are still in it."""
    if db.in_transaction:
        if (directory / _FIRST_LEDGER).exists():
            return  # without a journal there is no rolling back: all of it is removed
        db.execute("ROLLBACK")
    remove_all_but(directory, {ledger.meta(db, "snapshot"), ledger.meta(db, "previous snapshot")})


def _derive(change: Change, directory: Path, progress: Progress) -> None:
    db, settings, workers = change.db, change.settings, change.workers
    current = ledger.meta(db, "snapshot")
    whole = current and not first_damage(directory / SNAPSHOTS / current, thorough=False)
    everything = change.rebuild or not whole or ledger.meta(db, "fingerprint") != settings.fingerprint()
    decisions = rulings(db)
    members = Members(db, decisions)
    stale = members.withdraw_all() if everything else members.withdraw_touched()
    if not (everything or stale or change.reconsider):
        return
    decided_before = Decided.of(db)
    _describe(change, members, stale, progress)
    if not everything:
        members.index_citations()
        members.drop_uncited()
    members.settle(everything=everything)
    if inherited := pass_to_heirs(db):
        members.rule(decisions := rulings(db))
    members.rekey(concerned := change.reconsider | inherited)
    members.restate_citing(concerned)
    regrouping = Regrouping(db, members, decisions, workers, progress, everything=everything)
    regrouping.run()
    decided = Decided.of(db)
    redescribed = [(work,) for work in decided.works_changed_since(db, decided_before)]
    ledger.insert(db, "OR IGNORE INTO outdated", redescribed)
    afresh = everything or _is_most_of_it(regrouping)
    name = f"{int(current or 0) + 1:06}"
    previous = None if afresh else directory / SNAPSHOTS / current
    with closing(SnapshotWriter(directory / SNAPSHOTS / name, previous)) as snapshot:
        Renderer(db, settings.base_uri, decided, everything=afresh).run(snapshot, workers, progress)
        workers.close()
        snapshot.finish(progress, members.index_citations if everything else None)
    ledger.set_meta(db, "snapshot", name)
    if everything or stale:
        ledger.set_meta(db, "last load", name)  # as opposed to a change of decisions alone
    ledger.set_meta(db, "previous snapshot", current or "")
    ledger.set_meta(db, "fingerprint", settings.fingerprint())
    ledger.set_meta(db, "settings", settings.encode())


def _describe(change: Change, members: Members, total: int, progress: Progress) -> None:
    def batches() -> Iterator[DescribedBatch]:
        yield from change.head_start.results(members.awaited)
        yield from change.workers.map(describe_batch, ((each,) for each in members.undescribed(BATCH)), total)

    done = 0
    members.start_adding()
    for batch in batches():
        members.add(batch)
        for record, doubt, detail in batch.doubts:
            change.problems.warn(change.intake.records.place_of(record), doubt, detail)
        done += len(batch.descriptions)
        progress("Describing records", done, total)


def _is_most_of_it(regrouping: Regrouping) -> bool:
    outdated = regrouping.outdated_count()
    return outdated > 5_000 and outdated > _SHARE_FOR_FRESH_SNAPSHOT * regrouping.plan_count()
