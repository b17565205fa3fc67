import threading

import pytest

from frbr import Catalog, CatalogBusyError
from frbr.curation import proposals, waiting
from frbr.curation.proposals import Intent, Proposal
from frbr.loading import turns
from frbr.loading.turns import take_turns
from frbr.store.lock import briefly, writer_lock
from tests.catalogs import book, write
from tests.desk import VERNE, entries, give, groups, previewed, verne

JOURNEY = (Intent.MERGE, "verne-journey-1872", "verne-voyage-1864")


@pytest.fixture
def catalog(tmp_path):
    return verne(tmp_path)


def ask(catalog, *arguments, **more):
    return give(catalog, previewed(catalog, *arguments, **more).proposal)


def refusals(catalog):
    return [bool(each.refused) for each in reversed(entries(catalog))]


def snapshots(catalog):
    return max(int(path.name) for path in (catalog.directory / "snapshots").iterdir())


def test_answers_about_different_works_are_carried_out_in_one_change(catalog):
    before = snapshots(catalog)
    ask(catalog, *JOURNEY)
    ask(catalog, Intent.MERGE, "sever", "strogoff")
    take_turns(catalog.directory)
    assert (snapshots(catalog) - before, groups(catalog, "sever")) == (1, "sever strogoff strogoff2")
    assert (refusals(catalog), waiting.proposals(catalog.directory)) == ([False, False], [])


def test_decisions_wait_for_a_load_and_follow_it(catalog, tmp_path):
    with writer_lock(catalog.directory):
        ask(catalog, *JOURNEY)
        ask(catalog, Intent.MERGE, "sever", "verne-voyage-1864")  # the first changes this one's work
        with pytest.raises(CatalogBusyError):
            take_turns(catalog.directory)
    catalog.load(write(tmp_path / "new.mrk", book(VERNE, "Mathias Sandorf", id="sandorf")))
    assert groups(catalog, "sever") == "sever journey-1872 journey-1874 voyage-1864 voyage-1867"


@pytest.mark.parametrize(
    "arrival",
    [
        book(
            VERNE,
            "A journey to the centre of the earth",
            "003 frbr-sample",
            "500 ## $aRetold.",
            id="verne-journey-1874",
        ),
        book(VERNE, "Voyage au centre de la terre", id="another", language="fre"),
        book(VERNE, "Gone", "003 frbr-sample", id="verne-journey-1872", status="d"),
    ],
    ids=["edited", "added", "deleted"],
)
def test_a_case_that_a_load_has_changed_is_not_applied(catalog, tmp_path, arrival):
    ask(catalog, *JOURNEY)
    catalog.load(write(tmp_path / "new.mrk", arrival))
    assert (refusals(catalog), catalog.decisions()) == ([True], [])


def test_a_case_that_someone_else_has_changed_is_not_applied(catalog):
    ask(catalog, Intent.MERGE, "sever", "verne-voyage-1864", by="bo")
    ask(catalog, *JOURNEY)
    take_turns(catalog.directory)
    assert refusals(catalog) == [False, True]


def test_an_answer_does_not_silently_overrule_the_one_before_it(catalog):
    ask(catalog, Intent.APART, "verne-journey-1874", "verne-voyage-1867")
    ask(catalog, *JOURNEY)
    take_turns(catalog.directory)
    assert (refusals(catalog), groups(catalog, "journey")) == ([False, True], "journey-1872 journey-1874")


def test_an_answer_can_be_undone_and_changed_before_it_has_had_its_turn(catalog):
    key = ask(catalog, *JOURNEY)
    give(catalog, Proposal(Intent.UNDO, key))
    ask(catalog, Intent.APART, *JOURNEY[1:])
    take_turns(catalog.directory)
    assert [each.action for each in catalog.decisions()] == ["split"]


def test_a_decision_is_not_carried_out_twice_after_a_kill(catalog):
    ask(catalog, *JOURNEY)
    (left_behind,) = waiting.proposals(catalog.directory)
    take_turns(catalog.directory)
    catalog.undo(1)
    waiting.add(catalog.directory, left_behind)
    take_turns(catalog.directory)
    assert (catalog.decisions(), waiting.proposals(catalog.directory)) == ([], [])


def test_a_backup_has_the_decisions_that_wait(catalog, tmp_path):
    ask(catalog, *JOURNEY)
    catalog.backup(tmp_path / "copy")
    take_turns(tmp_path / "copy")
    assert len(Catalog(tmp_path / "copy").decisions()) == 1


def test_one_that_trips_a_fault_or_is_damaged_does_not_hold_up_the_rest(catalog, monkeypatch):
    faulty = ask(catalog, Intent.MERGE, "sever", "strogoff")
    ask(catalog, *JOURNEY)
    damaged = catalog.directory / "waiting" / f"{1:020}-x.json"
    damaged.write_text("{")
    real = proposals.carry_out
    monkeypatch.setattr(
        turns.proposals,
        "carry_out",
        lambda db, rules, each: 1 / 0 if each.key == faulty else real(db, rules, each),
    )
    take_turns(catalog.directory)
    assert (refusals(catalog), damaged.with_suffix(".damaged").exists()) == ([True, False], True)


def test_a_load_waits_for_the_desk_rather_than_fail(catalog):
    (catalog.directory / "waiting").mkdir()
    removal = threading.Thread(target=catalog.remove, args=("sever",))
    with briefly(catalog.directory), writer_lock(catalog.directory):
        removal.start()
        removal.join(0.2)
        assert removal.is_alive()
    removal.join()
    assert groups(catalog, "sever") == ""
