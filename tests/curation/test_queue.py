import pytest

from frbr import DecisionError
from frbr.curation.proposals import Intent
from tests.catalogs import book, write
from tests.desk import decide, member, reload, verne


@pytest.fixture
def catalog(tmp_path):
    return verne(tmp_path)


def kinds(catalog, **limits):
    return sorted(each.kind for each in catalog.review(**limits))


def test_the_queue_can_be_limited_by_kind_creator_and_source(catalog, tmp_path):
    hardy = "Hardy, Thomas,$d1840-1928."
    twins = [book(hardy, title, id=title[-4:]) for title in ("Jude the obscure", "Jude the obscuure")]
    catalog.load(write(tmp_path / "hardy.mrk", *twins), source="branch")
    assert kinds(catalog, kind="doubtful-merge") == ["doubtful-merge"] * 2
    assert kinds(catalog, creator="thomas HARDY") == kinds(catalog, source="branch") == ["doubtful-merge"]
    assert kinds(catalog, creator="Verne") == ["doubtful-merge", "no-original", "one-link"]
    for limit in ("kind", "creator", "source"):
        with pytest.raises(DecisionError, match="nonesuch"):
            catalog.review(**{limit: "nonesuch"})


def test_an_answer_that_confirms_the_rules_is_not_asked_for_again(catalog):
    for case in catalog.review():
        if case.merged:
            decide(catalog, Intent.MERGE, case.one, case.other)
        else:
            also = tuple(member(catalog, each) for each in case.likeliest[1:])
            decide(catalog, Intent.APART, case.one, case.other, also=also)
    reload(catalog)
    assert (catalog.review(), len(catalog.decisions())) == ([], 3)


def test_a_case_that_is_put_aside_is_kept_until_it_is_answered(catalog):
    (case,) = catalog.review(kind="one-link")
    catalog.put_aside(case.one, case.other)
    assert (kinds(catalog, kind="one-link"), catalog.review(unsure=True)) == ([], [case])
    decide(catalog, Intent.MERGE, case.one, case.other)
    assert [each.action for each in catalog.decisions()] == ["merge"]
