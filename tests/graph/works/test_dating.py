"""The bounds that a work's records and its creator set on its date."""

import pytest

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.server.pages.wording import said
from tests.catalogs import book, tree_of, write
from tests.support import record

VANE = "Vane, Ada,$d1790-1841."
ROOK = "Rook, Tom,$d1920-1999."


def edition(number, name, title, year, *lines, **fixed):
    return book(name, title, f"260 ## $c{year}", *lines, id=number, dates="nuuuuuuuu", **fixed)


def first_published(year):
    return f"500 ## $aOriginally published in {year}."


RECORDS = [
    edition("reprint", VANE, "Marsh lights", 1975),
    edition("undated-name", "Vane, Ada.", "Eel weather", 1980),
    edition("posthumous", VANE, "Last ferry", 1843),
    edition("noted", VANE, "Salt wind", 1980, first_published(1830)),
    edition("noted-reprint", VANE, "Tide mill", 1980, first_published(1905)),
    edition("retold", VANE, "Marsh lights /$cretold by Sam Pike.", 1990, "700 1# $aPike, Sam,$eadapter."),
    edition("selected", VANE, "Selected fen sketches", 1991),
    edition("collective", VANE, "Evenings in the fen", 1992, "240 10 $aEssays.$kSelections"),
    edition("completed", VANE, "Sluice house", 1993, "700 1# $aPike, Sam,$eauthor."),
    edition("doubtful", "Orm, Piers,$dapproximately 1340-approximately 1400.", "Eel song", 1950),
    edition("ancient", "Lykon,$d384-322 B.C.", "On reeds", 1950),
    edition("cut-short", "Blanc, Luc,$d18..-19..", "Roseaux", 1950),
    edition("host", "", "Fen voices", 1999, "700 12 $aVane, Ada,$d1790-1841.$tBittern."),
    edition("disc", "", "Fen music", 1999, f"700 12 $a{VANE}$tSonatas,$mflute,$nop. 2."),
    edition("copyright", "Pike, Sam.", "Sluice design", "1990, c1961, c1975."),
    edition("manuscript", "Pike, Sam.", "Fen psalter", 1796, kind="tm"),
    edition(
        "session",
        ROOK,
        "Blue dyke",
        1989,
        "518 ## $aRecorded May 3, 1952.",
        "700 12 $aRook, Tom.$tDrift.",
        kind="jm",
    ),
    edition(
        "sessions",
        ROOK,
        "Two nights",
        1989,
        "518 ## $aRecorded 1952 and 1957.",
        "700 12 $aRook, Tom.$tEbb.",
        kind="jm",
    ),
    edition(
        "just-out",
        ROOK,
        "Three towns",
        1957,
        "518 ## $aRecorded 1950-1957.",
        "700 12 $aRook, Tom.$tFlood.",
        kind="jm",
    ),
    edition("one-track", ROOK, "Odd ends", 1989, "518 ## $3Track 2$aRecorded 1952.", kind="jm"),
    edition("reading", "Pike, Sam.", "Dyke reeve", 2005, "500 ## $aOriginally broadcast in 1995.", kind="im"),
    edition("stray", ROOK, "Long drove", 1990, first_published(1851)),
    edition("agreed-1", ROOK, "Long drove", 1991, first_published(1951)),
    edition("agreed-2", ROOK, "Long drove", 1992, first_published(1951)),
    edition(
        "edited",
        VANE,
        "Wash days /$cedited by Sam Pike.",
        1995,
        first_published(1825),
        "700 1# $aPike, Sam,$eeditor.",
    ),
    edition("older", ROOK, "Cold harbour", 1990, first_published(1950)),
    edition("its-own-witness", ROOK, "Cold harbour", 1976, first_published(1976)),
    edition("lone", VANE, "Osier beds", 1990, first_published(1822)),
    edition("later-1", VANE, "Osier beds", 1991, first_published(1906)),
    edition("later-2", VANE, "Osier beds", 1992, first_published(1906)),
    edition("established", VANE, "Die Mühle", 1990),
    record(f"100 1# $a{VANE}$tDie Mühle", "548 ## $a1828$4datj", id="gnd", kind="z "),
]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dating")
    with Catalog(folder / "catalog") as loaded:
        loaded.load(write(folder / "records.mrk", *RECORDS))
        yield loaded


def preferred(node):
    date = node.dates[0].date
    return f"{'by ' * date.terminus_ante_quem}{date.edtf.text} {date.nature} {date.tag}"


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("reprint", "by 1841 death-of-creator 100"),
        ("undated-name", "by 1841 death-of-creator 100"),
        ("posthumous", "by 1843 earliest-publication 260"),
        ("noted", "by 1830 earliest-publication 500"),
        ("noted-reprint", "by 1841 death-of-creator 100"),
        ("retold", "by 1990 earliest-publication 260"),
        ("selected", "by 1991 earliest-publication 260"),
        ("collective", "by 1992 earliest-publication 260"),
        ("completed", "by 1993 earliest-publication 260"),
        ("doubtful", "by 1400~ death-of-creator 100"),
        ("ancient", "by -0321 death-of-creator 100"),
        ("cut-short", "by 1950 earliest-publication 260"),
        ("copyright", "by 1961 copyright 260"),
        ("manuscript", "by 1796 production 260"),
        ("session", "by 1952-05-03 recording 518"),
        ("sessions", "by 1952/1957 recording 518"),
        ("just-out", "by 1950/1957 recording 518"),
        ("one-track", "by 1989 earliest-publication 260"),
        ("reading", "by 2005 earliest-publication 260"),
        ("stray", "by 1951 earliest-publication 500"),
        ("older", "by 1950 earliest-publication 500"),
        ("lone", "by 1822 earliest-publication 500"),
        ("established", "1828 original-release 548"),
    ],
)
def test_a_work_has_the_earliest_bound_that_the_evidence_gives(catalog, number, expected):
    assert preferred(tree_of(catalog, number).root) == expected


def test_the_earliest_publication_stays_beside_an_earlier_bound(catalog):
    work = tree_of(catalog, "reprint").root
    assert [(each.date.edtf.text, each.disputed) for each in work.dates] == [("1841", False), ("1975", False)]


def test_a_list_says_that_a_works_date_is_a_bound(catalog):
    assert [said(tree_of(catalog, each).root) for each in ("reprint", "noted")] == ["by 1841", "by 1830"]


def test_the_last_copyright_dates_the_text_in_hand(catalog):
    assert preferred(tree_of(catalog, "copyright").root.children[0]) == "by 1975 copyright 260"


def test_the_works_first_publication_does_not_date_an_editors_text(catalog):
    work = tree_of(catalog, "edited").root
    assert preferred(work) == "by 1825 earliest-publication 500"
    assert preferred(work.children[0]) == "by 1995 earliest-publication 260"


def test_an_outvoted_note_does_not_date_an_expression_either(catalog):
    assert preferred(tree_of(catalog, "stray").root.children[0]) == "by 1951 earliest-publication 500"


def contained(catalog, number):
    [part] = [each for each in tree_of(catalog, number).root.statements if each.term == "frbr:part"]
    with view_of(catalog) as view:
        return view.tree(int(part.target[-16:], 16)).root


def test_a_contained_work_is_bounded_by_its_own_creator(catalog):
    assert preferred(contained(catalog, "host")) == "by 1841 death-of-creator 700"
    assert preferred(contained(catalog, "disc")) == "by 1841 death-of-creator 700"


def test_a_contained_performance_has_its_hosts_session_or_the_last_of_several(catalog):
    assert preferred(contained(catalog, "session").children[0]) == "1952-05-03 recording 518"
    assert preferred(contained(catalog, "sessions").children[0]) == "by 1952/1957 recording 518"
    assert preferred(contained(catalog, "just-out").children[0]) == "by 1950/1957 recording 518"


def test_a_death_that_a_later_load_makes_known_dates_the_work(tmp_path):
    with Catalog(tmp_path / "catalog") as growing:
        growing.load(write(tmp_path / "1.mrk", edition("a", "Vane, Ada.", "Eel weather", 1980)))
        growing.load(write(tmp_path / "2.mrk", edition("b", VANE, "Marsh lights", 1975)))
        assert preferred(tree_of(growing, "a").root) == "by 1841 death-of-creator 100"


def test_the_bounds_fit_the_shapes(catalog):
    assert catalog.validate().conforms
