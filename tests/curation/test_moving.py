import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr import DecisionError
from frbr.curation.proposals import Intent, Proposal
from frbr.loading.turns import take_turns
from tests.catalogs import works
from tests.desk import decide, entries, give, groups, previewed, reload, verne

ROUND = ("verne-round-1876", "verne-round-1886", "verne-round-1958")
MOON = "lune-1865 lune-1872 moon-1874"


@pytest.fixture
def catalog(tmp_path):
    return verne(tmp_path)


def undo(catalog, key):
    give(catalog, Proposal(Intent.UNDO, key))
    take_turns(catalog.directory)


def test_editions_move_together_to_another_work_and_stay_there(catalog):
    made = catalog.move(*ROUND, to="verne-autour-1870")
    reload(catalog)
    assert [each.action for each in made] == ["split", "merge"]
    assert groups(catalog, "round") == "autour-1870 round-1876 round-1886 round-1958"
    assert groups(catalog, "moon") == MOON


@pytest.mark.parametrize(
    ("editions", "to", "cause"),
    [
        (("sever",), None, "the whole work"),
        (("sever", "strogoff"), None, "editions of one work"),
        (("strogoff",), "strogoff2", "in that work already"),
        ((), "sever", "at least one"),
    ],
)
def test_a_move_is_refused_with_its_cause(catalog, editions, to, cause):
    with pytest.raises(DecisionError, match=cause):
        catalog.move(*editions, to=to)


def test_an_edition_moves_to_another_expression(catalog):
    before = {row.record_id: row.expression for row in catalog.clusters()}
    catalog.move("verne-lune-1872", to=before["verne-moon-1874"])
    after = {row.record_id: row.expression for row in catalog.clusters()}
    assert after["verne-lune-1872"] == after["verne-moon-1874"] != after["verne-lune-1865"]


def test_a_later_move_narrows_an_earlier_one_and_undoing_it_restores_that(catalog):
    decide(catalog, Intent.MOVE, ROUND[0], moving=ROUND)
    first = catalog.decisions()
    shown = previewed(catalog, Intent.MOVE, ROUND[0], moving=ROUND[:1])
    assert "An earlier split (ada, " in shown.effects[-1] and "no longer apply" in shown.effects[-1]
    key = decide(catalog, Intent.MOVE, ROUND[0], moving=ROUND[:1])
    # Its uniform title does not take it back to the work that it was first moved out of.
    assert groups(catalog, "round") == "round-1876|round-1886 round-1958"
    undo(catalog, key)
    assert catalog.decisions() == first


def test_merging_what_was_split_withdraws_the_split(catalog):
    decide(catalog, Intent.MOVE, ROUND[0], moving=ROUND)
    assert "will be withdrawn" in previewed(catalog, Intent.MERGE, ROUND[1], "verne-lune-1865").effects[-1]
    decide(catalog, Intent.MERGE, ROUND[1], "verne-lune-1865")
    assert [each.action for each in catalog.decisions()] == ["merge"]
    assert groups(catalog, "round") == f"{MOON} round-1876 round-1886 round-1958"


def test_the_preview_counts_what_moves_and_names_the_address_that_redirects(catalog):
    kept = works(catalog)["verne-voyage-1864"]
    first, second = previewed(catalog, Intent.MERGE, "verne-voyage-1864", "verne-autour-1870").effects
    assert first.startswith("1 edition moves from “Verne, Jules, 1828-1905. Autour de la lune” to")
    assert second == "The address of “Verne, Jules, 1828-1905. Autour de la lune” will redirect."
    decide(catalog, Intent.MERGE, "verne-voyage-1864", "verne-autour-1870")
    assert works(catalog)["verne-autour-1870"] == kept


def test_the_preview_warns_that_the_rest_hangs_on_what_moves(catalog):
    effects = [
        previewed(catalog, Intent.MOVE, each, moving=[each]).effects for each in (ROUND[0], "verne-moon-1874")
    ]
    assert ["come apart" in " ".join(each) for each in effects] == [True, False]


NUMBERS = st.sampled_from(
    [*ROUND, "verne-lune-1865", "verne-moon-1874", "verne-autour-1870", "strogoff", "sever"]
)


@settings(max_examples=5)
@given(st.lists(st.tuples(NUMBERS, NUMBERS, st.sampled_from(["merge", "out", "to"])), min_size=3, max_size=5))
def test_any_run_of_changes_does_what_it_said_and_can_be_undone(tmp_path_factory, steps):
    catalog = verne(tmp_path_factory.mktemp("run"))
    start, keys = groups(catalog, ""), []
    for one, other, how in steps:
        before = works(catalog)
        intent, moving = (Intent.MERGE, ()) if how == "merge" else (Intent.MOVE, (one,))
        try:
            shown = previewed(catalog, intent, one, "" if how == "out" else other, moving)
        except DecisionError as error:
            assert "whole work" in str(error) or "already" in str(error)
            continue
        keys.append(give(catalog, shown.proposal))
        take_turns(catalog.directory)
        after = works(catalog)
        assert not entries(catalog)[0].refused
        companions = {number for number in after if after[number] == after[one]}
        assert companions == {one} if how == "out" else other in companions
        is_redirected = any("will redirect" in each for each in shown.effects)
        assert is_redirected == bool(set(before.values()) - set(after.values()))
    for key in reversed(keys):
        undo(catalog, key)
    assert (groups(catalog, ""), catalog.decisions()) == (start, [])
