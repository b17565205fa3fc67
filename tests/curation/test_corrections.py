import csv
import io

import pytest

from frbr.curation.corrections import Correction, as_csv
from tests.catalogs import book, write
from tests.desk import VERNE, verne


@pytest.fixture
def catalog(tmp_path):
    return verne(tmp_path)


def listed(catalog):
    return [(each.record_id, each.tag, each.field) for each in catalog.corrections()]


def test_a_uniform_title_that_names_the_work_it_was_moved_out_of_is_listed_until_it_is_corrected(
    catalog, tmp_path
):
    catalog.move("verne-round-1876", to="verne-autour-1870")
    assert listed(catalog) == [("verne-round-1876", "240", "$a De la terre à la lune. $l English")]
    mended = book(
        VERNE,
        "Round the moon",
        "003 frbr-sample",
        "240 10 $aAutour de la lune.$lEnglish",
        id="verne-round-1876",
    )
    catalog.load(write(tmp_path / "mended.mrk", mended))
    assert listed(catalog) == []


def test_an_original_title_that_a_split_denies_is_listed(catalog, tmp_path):
    wrong = book(VERNE, "Der Kurier", "765 0# $tMichel Strogoff", id="kurier", language="ger")
    catalog.load(write(tmp_path / "wrong.mrk", wrong))
    catalog.split("kurier", "strogoff")
    assert listed(catalog) == [("kurier", "765", "$t Michel Strogoff")]


def test_uniform_titles_are_listed_against_the_latest_title_only(catalog):
    catalog.set_title("verne-lune-1865", "To the moon")
    assert [each[0] for each in listed(catalog)] == ["verne-moon-1874", "verne-round-1876"]
    catalog.set_title("verne-lune-1865", "De la Terre à la Lune")
    assert listed(catalog) == []


@pytest.mark.parametrize(
    ("date", "nature", "expected"),
    [("1875", "creation", ["$k 1867"]), ("186X", "creation", []), ("1875", "conception", [])],
)
def test_a_coded_date_is_listed_if_it_cannot_be_the_decided_one(catalog, date, nature, expected):
    catalog.add_date("strogoff2", date, nature)
    assert [each[2] for each in listed(catalog)] == expected


def test_no_cell_is_a_formula(catalog):
    catalog.add_date("strogoff", "1875", "creation", note='=HYPERLINK("x"), he said')
    (row,) = csv.DictReader(io.StringIO(as_csv(catalog.corrections())))
    assert (row["note"], row["decided"]) == ('\'=HYPERLINK("x"), he said', "Creation: 1875")


def test_a_full_width_sign_is_no_formula_either():
    row = Correction("local", "\uff1d1+1", "", "", "240", "", "", 1, "", "")
    assert as_csv([row]).splitlines()[1].startswith("local,'\uff1d1+1,")
