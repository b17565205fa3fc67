"""The order of titles, volumes, copies, a series' members and class numbers."""

from itertools import pairwise

import pytest

from frbr.catalog.api import view_of
from frbr.graph.filing import numbering_key, shelf_key, title_filing
from frbr.index.terms import HeadingIndex, filed
from frbr.search import browse, ordering
from tests.catalogs import rules, stated, tree_of
from tests.search.shelf import shelf

AUTHOR = "100 1# $aYoung, Ida."
RECORDS = {
    "las": [AUTHOR, "245 10 $aLas Vegas days"],
    "a": [AUTHOR, "245 10 $aA is for apple"],
    "careless": [AUTHOR, "245 10 $aThe moth"],
    "welsh": ["wel", AUTHOR, "245 13 $aYr haf"],
    "italian": ["ita", AUTHOR, "245 12 $aI boschi"],
    "miscounted": [AUTHOR, "245 14 $aRed kites"],
    "translated": [
        "041 1# $aeng$hger",
        "100 1# $aUhl, Max.",
        "240 10 $aDer Zaunkönig.$lEnglish",
        "245 14 $aThe wren",
    ],
    "variant": ["245 00 $aQuay notes", "246 3# $aWharf jottings", "247 10 $aXebec news"],
    "series": ["as", "130 0# $aOtter papers", "245 10 $aOtter papers"],
    **{
        name: [f"245 00 $a{name}", f"830 #0 $aOtter papers{number}"]
        for name, number in {
            "Bream": " ;$vno. 10.",
            "Carp": " ;$vv. 9",
            "Dace": " ;$vHeft 9a",
            "Angel": ".",
        }.items()
    },
    "set": [
        "245 00 $aRolls",
        "852 ## $bMain$hX1",
        *(f"876 ## $3{each}" for each in ("Bd. 11", "v.3", "vol. IV")),
    ],
    "anthology": ["046 ## $o1603$p1625", "245 00 $aStuart masques"],
}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    with shelf(tmp_path_factory.mktemp("catalog"), RECORDS) as loaded:
        yield loaded


def opened_at(books, text, size=1, **order):
    with view_of(books.catalog) as view:
        key = browse.key_for(view, HeadingIndex.WORKS, text, **order)
        entries = browse.browse(view, HeadingIndex.WORKS, key, size, **order).entries
    return [(each.see_from, each.tree.identifier.title) for each in entries]


def test_a_non_filing_count_is_obeyed_where_it_makes_sense(books):
    titles = ["A is for apple", "I boschi", "Yr haf", "Las Vegas days", "The moth", "Red kites"]
    assert [title for _, title in opened_at(books, "Young", 6)] == titles
    for title in titles:
        assert opened_at(books, title, other_order=True) == [("", title)]


@pytest.mark.parametrize(
    ("field", "language", "filing"),
    [
        ("245 10 $aEl Salvador", "spa", ["El Salvador"]),
        ("245 10 $aEl camino", "spa", []),
        ("245 10 $aDie hard", "eng", ["Die hard"]),
        ("245 10 $a<<Yr>> afon", "wel", ["afon"]),
        ("245 13 $aUn'estate", "ita", ["estate"]),
        ("245 14 $aHē polis", "gre", ["polis"]),
        ("245 12 $aThe moth", "eng", []),
        ("245 19 $aOwl", "eng", []),
    ],
)
def test_a_filing_title_is_stated_only_where_the_list_of_articles_would_go_wrong(field, language, filing):
    assert stated("cat:filingTitle", field, language=language) == filing


@pytest.mark.parametrize(
    ("key", "texts"),
    [
        (
            lambda title: filed(title_filing(title, rules())),
            "Saga|Saga. Vol. 2|Saga. Book three|Saga. Tome IV|Saga. 5|Saga. Osa IX|Saga. 1,000|Sagas",
        ),
        (lambda title: filed(title_filing(title, rules())), "史記 第二巻|史記 第十巻|史記 第十一巻"),
        (numbering_key, "|v. 1|no. 2|Heft 2a|t. III|v.10:no.2|v.10:no.11|suppl."),
        (shelf_key, "Q9|QA9.A1|QA9 .A15 1999|QA9.A2 v.2|QA9.A2 v.10|QA9.5|QA9.58.B2|QA9.6|QA76|QB1"),
        (shelf_key, "510|510 B12|510.1|510.15 A1|510.2"),
    ],
)
def test_numbers_file_by_value_and_classes_as_on_the_shelf(key, texts):
    assert [
        (one, other) for one, other in pairwise(texts.split("|")) if f"{key(one)}!" >= f"{key(other)}!"
    ] == []


def test_the_index_of_works_refers_from_other_titles(books):
    assert opened_at(books, "Zaunkonig", other_order=True) == [("Der Zaunkönig", "The wren")]
    assert opened_at(books, "Wharf") == [("Wharf jottings", "Quay notes")]
    assert opened_at(books, "Xebec") == [("Xebec news", "Quay notes")]


def test_a_series_lists_its_members_by_number_and_the_unnumbered_last(books):
    limits = {"linked": f"{tree_of(books.catalog, 'series').root.id:016x}-cat:inSeries"}
    assert books.hits("", limits=limits) == ["Carp", "Dace", "Bream", "Angel"]
    assert books.hits("", limits=limits, order="number", offset=2, size=2) == ["Bream", "Angel"]


def test_copies_go_by_number_whatever_the_caption(books):
    items = [node.label for node in tree_of(books.catalog, "set").root.walk() if node.kind == "item"]
    assert [each.rpartition(", ")[2] for each in items] == ["v.3", "vol. IV", "Bd. 11"]


def test_an_anthology_is_found_by_the_dates_of_its_contents(books):
    assert books.hits("", years=(1600, 1699)) == ["anthology"]


@pytest.mark.parametrize("sample", [1, 4, 60])
def test_a_late_page_is_the_same_when_it_is_counted_from_a_sampled_key(books, monkeypatch, sample):
    whole = books.hits("", order="title")
    monkeypatch.setattr(ordering, "_SHALLOW", 0)
    monkeypatch.setattr(ordering, "_SAMPLE", sample)
    assert [books.hits("", order="title", offset=n, size=2) for n in range(len(whole))] == [
        whole[n : n + 2] for n in range(len(whole))
    ]
