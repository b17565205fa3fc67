"""A harvest from beginning to end. A source's date is stored in the same change as its records."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from frbr.describe.tables.systems import SystemRow
from frbr.errors import CatalogBusyError, CatalogError, HarvestError
from frbr.harvest.address import Address
from frbr.harvest.client import Client
from frbr.harvest.fetching import Fetching
from frbr.harvest.spool import Pending, Spool, pending_in
from frbr.loading.change import HARVESTS, Change, check_changeable, upgrade
from frbr.loading.configuring import DEFAULT_SOURCE, Setup
from frbr.loading.full_load import RefusedError, remove_unseen
from frbr.loading.intake import read_ahead
from frbr.loading.intake.table import Changes
from frbr.loading.turns import changing_records
from frbr.store import ledger, sources
from frbr.store.reports import Progress
from frbr.store.settings import Settings
from frbr.store.sources import Repository


@dataclass(frozen=True)
class Request:
    """None leaves what is stored."""

    url: str | None = field(repr=False)
    source: str | None
    set: str | None
    prefix: str | None
    setup: Setup
    full: bool
    most_removed: float
    timeout: float | None


@dataclass(frozen=True)
class Harvested:
    change: Change
    changes: Changes
    advice: list[str]
    failures: list[str]  # of the sources that were left as they were


def harvest(directory: Path, request: Request, workers: int, progress: Progress) -> Harvested:
    """Raises if no source could be fetched."""
    if request.timeout is not None and not 0 < request.timeout < 10**6:
        raise HarvestError("the time-out must be a number of seconds above 0")
    upgrade(directory, workers, progress)
    check_changeable(directory)
    with _alone(directory) as harvests:
        settings, stored = _stored(directory)
        fetched, failures = [], []
        for state, system in _planned(request, settings, stored, pending_in(harvests)):
            spool = Spool(harvests, state.source)
            try:
                with Client(
                    Address(state.repository.address), request.timeout or system.patience, progress
                ) as client:
                    fetched.append(Fetching(client, spool, system, progress).run(state))
            except HarvestError as error:
                failures.append(_failure(state.source, error, pending_in(harvests).get(state.source)))
        if not fetched:
            raise HarvestError(" ".join(failures))
        try:
            with changing_records(directory, workers, progress, create=True) as change:
                advice = _take(change, request, fetched, harvests, progress)
                changes = change.intake.changes()
        except RefusedError:
            _discard(harvests, fetched)  # the next try must see the server as it is then
            raise
        _discard(harvests, fetched)
    return Harvested(change, changes, advice, failures)


@contextmanager
def _alone(directory: Path) -> Iterator[Path]:
    """Not the writer's lock, which would keep cataloguers waiting for as long as a server takes."""
    harvests = directory / HARVESTS
    made = [path for path in (directory, *directory.parents) if not path.exists()]
    try:
        harvests.mkdir(parents=True, exist_ok=True)
        lock = FileLock(harvests / "lock")
        lock.acquire(timeout=0)
        try:
            yield harvests
        finally:
            is_nothing = not (directory / ledger.LEDGER).exists() and not pending_in(harvests)
            lock.release()
            if is_nothing:
                shutil.rmtree(harvests, ignore_errors=True)
                with suppress(OSError):
                    for path in made:
                        path.rmdir()
    except Timeout:
        raise CatalogBusyError(f"another harvest into {directory} is under way") from None
    except OSError as error:
        raise CatalogError(
            f"{harvests} could not be written, and the catalog is as it was: {error}"
        ) from None


def _stored(directory: Path) -> tuple[Settings, dict[str, Repository]]:
    if not (directory / ledger.LEDGER).exists():
        return Settings(), {}
    with closing(ledger.connect(directory)) as db:
        found = {name: each.repository for name, each in sources.sources(db).items() if each.repository}
        return Settings.decode(ledger.meta(db, "settings")), found


def _planned(
    request: Request, settings: Settings, stored: dict[str, Repository], pending: dict[str, Pending]
) -> list[tuple[Pending, SystemRow]]:
    """All that was asked is checked before anything is fetched."""
    # A harvest that was loaded, but not cleared away, has a date that the ledger has left behind.
    pending = {
        name: each
        for name, each in pending.items()
        if not (name in stored and _is_loaded(each, stored[name]))
    }
    known = stored | {name: each.repository for name, each in pending.items()}
    planned = []
    for name in _meant(request, known):
        earlier = pending.get(name)
        setup = request.setup.over(earlier.setup) if earlier else request.setup
        system = setup.checked(settings, name).rules.systems.by_source.get(name)
        row = system.row if system else SystemRow()
        repository = _repository(request, stored.get(name), known.get(name), row)
        state = Pending(name, repository, setup.anchored(), request.full or not repository.harvested)
        if earlier and earlier.repository == repository and earlier.everything >= state.everything:
            state = replace(earlier, setup=state.setup)
        planned.append((state, row))
    return planned


def _is_loaded(state: Pending, stored: Repository) -> bool:
    return state.is_complete and replace(state.repository, harvested=state.began) == stored


def _meant(request: Request, known: dict[str, Repository]) -> list[str]:
    if request.url is not None:
        return [request.source or DEFAULT_SOURCE]
    if request.source in known:
        return [request.source]
    if request.source or not known:
        what = f"the source {request.source} has no" if request.source else "no source has an"
        raise HarvestError(
            f"{what} OAI-PMH address yet; give it once, as in `frbr harvest https://example.org/oai`"
        )
    for_one = (request.set, request.prefix, request.setup.system, request.setup.opac)
    if len(known) > 1 and any(each is not None for each in for_one):
        raise HarvestError(f"name the source that this is for with --source: {', '.join(sorted(known))}")
    return sorted(known)


def _repository(
    request: Request, stored: Repository | None, latest: Repository | None, system: SystemRow
) -> Repository:
    """Another address, set or prefix is another list, of which nothing is known yet."""
    wanted, chosen_set, prefix = latest, request.set, request.prefix
    if request.url is not None:
        address = Address(request.url, system.oai)
        if stored and request.source is None and (host := Address(stored.address).host) != address.host:
            raise HarvestError(
                f"the source {DEFAULT_SOURCE} is harvested from {host}. Give another library its own"
                f" --source, or give --source {DEFAULT_SOURCE} if this one has moved"
            )
        same = (each for each in (latest, stored) if each and each.address == str(address.url))
        wanted = next(same, Repository(str(address.url)))
        chosen_set, prefix = address.set if chosen_set is None else chosen_set, prefix or address.prefix
    assert wanted
    wanted = Repository(
        wanted.address, wanted.set if chosen_set is None else chosen_set, prefix or wanted.prefix
    )
    return stored if stored and replace(stored, harvested="") == wanted else wanted


def _failure(source: str, error: HarvestError, state: Pending | None) -> str:
    kept = (
        f" The next harvest goes on from the {state.records:,} fetched so far."
        if state and state.token
        else ""
    )
    return f"{str(error).rstrip('.')}. The records of the source {source} are as they were.{kept}"


def _take(
    change: Change, request: Request, fetched: list[Pending], harvests: Path, progress: Progress
) -> list[str]:
    advice = [line for state in fetched for line in state.setup.apply(change, state.source)]
    if request.full:
        change.intake.note_what_is_seen()
    done, total = count(1), sum(state.pages for state in fetched)
    for state in fetched:
        name = state.source
        events = Spool(harvests, name).events(state, lambda: progress("Reading", next(done), total))
        change.intake.take(read_ahead(events), name, harvested=True)
        if request.full and state.doubt:
            raise RefusedError(f"nothing was changed, because --full needs the whole list: {state.doubt}")
        if request.full:
            remove_unseen(change, name, request.most_removed)
        system = change.settings.rules.systems.by_source.get(name)
        if system and system.row.harvest_caution and not state.repository.harvested:
            advice.append(f"{system.row.harvest_caution}.")
        if state.doubt:
            advice.append(f"Records of {name} may be missing, so the next harvest asks again: {state.doubt}.")
        repository = state.repository if state.doubt else replace(state.repository, harvested=state.began)
        sources.set_source(change.db, name, replace(sources.source(change.db, name), repository=repository))
    return advice


def _discard(harvests: Path, fetched: list[Pending]) -> None:
    for state in fetched:
        Spool(harvests, state.source).discard()
