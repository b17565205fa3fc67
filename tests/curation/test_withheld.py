"""Decisions whose records are suppressed, deleted, or known by other numbers."""

import msgspec
import pytest

from frbr import Catalog, Decision, DecisionError
from tests.catalogs import book, stored_triples, texts, tree_of, works, write

ASH = "Ash, Ida,$d1901-1980."
SUMMARY = "dcterms:abstract"


def koha(number, suppressed=False):
    return f"942 ## $n{suppressed:d}", f"999 ## $c{number}$d{number}"


def draft(suppressed=False):
    lines = ("240 10 $aUnspoken", "520 ## $aWhat the family$bwould not say.", *koha(5, suppressed))
    return book(ASH, "Unspoken.", *lines, id="draft", dates="s1930")


PUBLIC = (
    book(ASH, "Tides.", *koha(1), id="tides"),
    book(ASH, "Tides.", "250 ## $a2nd ed.", *koha(2), id="tides2", dates="s2005"),
    book("Birch, Tom.", "Guide.", *koha(3), id="guide"),
    book("Birch, Tom.", "Unnumbered.", *koha(4), id=""),
)


def load(catalog, *records, **settings):
    catalog.load(write(catalog.directory.with_suffix(".mrk"), *records), **settings)
    return catalog


def exported(catalog):
    return msgspec.json.decode(msgspec.json.encode(catalog.decisions()), type=list[Decision])


@pytest.fixture
def catalog(tmp_path):
    made = load(Catalog(tmp_path / "catalog"), *PUBLIC, draft(), system="koha")
    made.merge("draft", "tides")
    return made


def test_a_relationship_names_its_target_as_the_public_records_do(catalog):
    catalog.remove("tides2")
    assert "Unspoken" in catalog.relate("guide", "Adaptation of", "tides").text
    load(catalog, draft(suppressed=True))
    assert texts(tree_of(catalog, "guide").root, "frbr:adaptionOf") == ["Ash, Ida, 1901-1980. Tides"]
    assert catalog.search("unspoken").total == 0
    catalog.set_title("tides", "Waters")
    assert texts(tree_of(catalog, "guide").root, "frbr:adaptionOf") == ["Ash, Ida, 1901-1980. Waters"]


@pytest.mark.parametrize("is_moved", [False, True])
def test_a_chosen_summary_is_withheld_with_its_record(catalog, is_moved):
    (chosen,) = [text for node in tree_of(catalog, "tides").root.walk() for text in texts(node, SUMMARY)]
    catalog.set_summary("tides", chosen)
    if is_moved:
        catalog.undo(1)
    load(catalog, draft(suppressed=True))
    assert [each for each in stored_triples(catalog) if "family" in each] == []
    load(catalog, draft())
    assert texts(tree_of(catalog, "tides").root, SUMMARY) == [chosen]


def test_a_cataloguers_own_summary_stays(catalog):
    catalog.set_summary("tides", "A year by the sea.")
    load(catalog, draft(suppressed=True))
    assert texts(tree_of(catalog, "tides").root, SUMMARY) == ["A year by the sea."]


def test_a_decision_that_rests_is_imported_and_applies_when_its_record_returns(catalog, tmp_path):
    in_force = exported(catalog)
    catalog.remove("draft")
    other = load(Catalog(tmp_path / "other"), *PUBLIC, system="koha")
    with pytest.raises(DecisionError, match="names nothing"):
        other.import_decisions(in_force)
    other.import_decisions(exported(catalog))
    assert [each.resting for each in other.decisions()] == [True]
    load(other, draft())
    assert works(other)["draft"] == works(other)["tides"]
    assert [each.resting for each in other.decisions()] == [False]


def test_a_decision_about_a_suppressed_record_is_imported(catalog, tmp_path):
    other = load(Catalog(tmp_path / "other"), *PUBLIC, draft(suppressed=True), system="koha")
    other.import_decisions(exported(catalog))
    load(other, draft())
    assert works(other)["draft"] == works(other)["tides"]


@pytest.mark.parametrize("systems", [(None, "koha"), ("koha", None)])
def test_an_export_fits_whether_or_not_the_records_came_with_their_system(tmp_path, systems):
    one, other = (load(Catalog(tmp_path / str(each)), *PUBLIC, system=each) for each in systems)
    one.merge(works(one)[""], "guide")
    one.split("tides2")
    for _ in range(2):
        other.import_decisions(exported(one))
    found = works(other)
    assert (found[""], len(other.decisions())) == (found["guide"], 2)
    assert found["tides"] != found["tides2"]
