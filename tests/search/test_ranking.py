"""What comes first, and what is offered when no work has every word."""

import pytest

from frbr.search.clauses import MOST_WORDS
from frbr.search.query import Slip
from tests.search.shelf import shelf

AUTHOR, NOVEL = "100 1# $aTrask, Edith,$d1801-1870.", "$aTrask, Edith,$d1801-1870.$tFrost and famine."


def editions(name, number, *lines):
    def edition(n):
        year = 1900 + 10 * n
        return [
            *lines,
            f"008 200101s{year}####xx{'#' * 18}eng#d",
            f"260 ## $c{year}.",
            f"300 ## $a{99 + 50 * n} p.",
        ]

    return {f"{name} {n}" if n else name: edition(n) for n in range(number)}


RECORDS = {
    "novel": [AUTHOR, "245 10 $aFrost and famine"],
    **editions(
        "retold", 9, "100 1# $aVane, Al.", "245 10 $aFrost & famine", f"700 1# $iAdaptation of:{NOVEL}"
    ),
    **editions("study", 5, "100 1# $aCole, Bo.", "245 10 $aFrost and famine", f"600 10 {NOVEL}"),
    **editions("few", 4, "100 1# $aAmes, Cy.", "245 10 $aWinter quarters"),
    **editions("many", 5, "100 1# $aZorn, Di.", "245 10 $aWinter quarters", "520 ## $a" + "Long text. " * 99),
    **editions("longer", 12, AUTHOR, "245 14 $aThe return of Captain Pell", "500 ## $aFirst issued 1987."),
    "critical": [
        "100 1# $aZorn, Di.",
        "245 10 $aWinter quarters",
        "600 10 $aZorn, Di.$tWinter quarters, a romance.",
    ],
    "dated": [AUTHOR, "245 14 $aThe return of Captain Pell 1987"],
    **editions(
        "omnibus",
        3,
        "100 1# $aMoss, Em.",
        "245 10 $aInspector Kite",
        "700 12 $aMoss, Em.$tRed thread.",
        "700 12 $aMoss, Em.$tBlue door.",
    ),
    **editions("part", 5, "100 1# $aMoss, Em.", "245 10 $aRed thread"),
    "retitled": ["ger", "100 1# $aMoss, Em.", "240 10 $aRed thread.$lGerman", "245 10 $aInspector Kite"],
    "life": ["100 1# $aPym, Jo.", "245 10 $aReading Eno", "600 10 $aEno, Ed."],
    "bill": ["245 00 $aFires on land and sea (H.R. 435)"],
    "german": ["ger", "100 1# $aUhl, Max.", "245 10 $aQuartiere"],
    "shorter": [AUTHOR, "245 10 $aCaptain Pell"],
    **editions("plural", 3, "100 1# $aEno, Ed.", "245 10 $aLanterns"),
    "singular": ["100 1# $aFox, Flo.", "245 10 $aLantern"],
    "accented": ["100 1# $aGil, Gus.", "245 10 $aExposé"],
    "plain": ["100 1# $aHay, Hal.", "245 10 $aExpose"],
    "valid": ["020 ## $a9780000006066", "245 00 $aPrinted terns"],
    **editions("cancelled", 3, "020 ## $z9780000006066", "100 1# $aIve, Io.", "245 10 $aSkuas"),
    "joint": ["100 1# $aOkafor, Ngozi.", "245 10 $aBeekeeping in towns :$ba survey", "700 1# $aLund, Per."],
}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    with shelf(tmp_path_factory.mktemp("catalog"), RECORDS) as loaded:
        yield loaded


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("frost famine", ["novel", "retold", "study"]),
        ("frost and famine", ["novel", "retold", "study"]),
        ("winter quarters", ["many", "few"]),
        ("captain pell", ["shorter", "longer", "dated"]),
        ("trask captain pell", ["shorter", "longer", "dated"]),
        ("inspector kite", ["omnibus", "part"]),
        ("eno", ["plural", "life"]),
        ("lantern", ["singular", "plural"]),
        ("lanterns", ["plural", "singular"]),
        ("exposé", ["accented", "plain"]),
        ("expose", ["plain", "accented"]),
        ("9780000006066", ["valid", "cancelled"]),
    ],
)
def test_the_order_of_best_match(books, text, order):
    assert books.hits(text) == order


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Trask, E. (1987). Captain Pell. Quay Books.", "shorter"),
        ("Trask, Edith. “The Return of Captain Pell.” Quay, 2003, pp. 12–19.", "longer"),
        ('Okafor N, Lund P, et al. "Beekeeping in towns." 2nd ed. Lagos; 2011. p. 7.', "joint"),
        ("[3] E. Trask, Frost and Famine. https://example.org/1 (accessed 3 May 2020)", "novel"),
        ("Trask, Edith (1987). The return of Captain Pell. Quay.", "longer"),
        ("HR435", "bill"),
        ("frost and famien", "novel"),
        ("rfost famine trsk", "novel"),
        ("winter quartres ames", "few"),
        ("bee keeping towns", "joint"),
        ("winterquarters", "many"),
        ('"quarters winter"', "many"),
    ],
)
def test_when_no_work_has_every_word_the_nearest_is_first(books, text, first):
    found = books.catalog.search(text)
    assert (found.total, found.hits) == (0, ())
    assert books.named(found.nearest)[0] == first


def test_no_word_is_corrected_to_a_little_one(books):
    assert books.catalog.search("fires sea andy").left_out == ("andy",)


def test_what_was_corrected_and_left_out_is_said(books):
    found = books.catalog.search("Okafor et al. (1850). Beekeping in towns, pp. 4-9.")
    assert found.corrected == (Slip("Beekeping", "beekeeping"),)
    assert found.left_out == ("et al.", "1850", "pp. 4-9.")
    assert found.suggestion is None


@pytest.mark.parametrize("text", ["qqqq zzzz", "the xyzzy of plugh", "978-0-00-000707-0", "ISBN 978 1900 5"])
def test_nothing_is_near_to_words_or_a_number_that_no_work_has(books, text):
    assert books.catalog.search(text).nearest == ()


def test_the_nearest_keep_the_limits_and_do_not_stand_in_for_works_that_a_limit_excludes(books):
    german = {"language": "German"}
    assert books.named(books.catalog.search("quartiers", limits=german).nearest) == ["german"]
    assert books.catalog.search("quarters", limits=german).nearest == ()


def test_there_are_no_nearest_beside_hits(books):
    found = books.catalog.search("lantern")
    assert (found.nearest, found.corrected, found.left_out, found.cut) == ((), (), (), False)


def test_a_very_long_text_is_cut(books):
    found = books.catalog.search("captain pell " * (MOST_WORDS // 2) + "xyzzy")
    assert (found.total, found.cut) == (3, True)
