"""The displays that Yee's examples have, on records made for them."""

import html
import re

import pytest
from fastapi.testclient import TestClient

from frbr import Catalog
from frbr.marc.write import to_pymarc
from frbr.server.app import create_app
from tests.catalogs import book, tree_of

AUTHOR = "Marsh, Ada,$d1890-1960."
NOVEL = f"$a{AUTHOR}$tSalt mill."
RECORDS = [
    book(AUTHOR, "Salt mill", "260 ## $aLeeds :$bPrinted for Owl Press,$c1921.", id="first", dates="s1921"),
    book(
        AUTHOR, "Salt mill", "260 ## $aYork :$bReprints,$c1980.", "650 #0 $aLarge type books.", dates="s1980"
    ),
    book(
        AUTHOR,
        "Weir",
        "260 ## $aYork :$bReprints,$c1980.",
        "500 ## $aOriginally published: Hull : Gull, 1930.",
        id="noted",
        dates="s1980",
    ),
    book(AUTHOR, "Sluice", "250 ## $a3rd ed.", "260 ## $aYork :$bReprints,$c1950.", id="late", dates="s1950"),
    book("Ink, Bo", "Reading Marsh :$bten essays", f"600 10 {NOVEL}$vConcordances.", id="study"),
    book(
        "Pen, Al",
        "The miller's wife",
        f"600 10 $a{AUTHOR}$vFiction.",
        "650 #0 $aMills$y2001-$vFiction.",
        "655 #7 $aKabarett$2gnd-content",
        id="novel",
    ),
    book(
        "",
        "The mill",
        f"700 1# $iMotion picture adaptation of (work):{NOVEL}",
        "007 vd#csaizq",
        id="film",
        kind="gm",
    ),
    book(
        "",
        "Mill news",
        "260 ## $31950-1969:$aLeeds :$bOwl Press",
        "260 3# $31970-$aYork :$bGull",
        id="serial",
        kind="as",
        dates="c19509999",
    ),
    book(
        "Keys, Ida,$eperformer.",
        "Low water",
        "505 0# $aEbb and flow -- Mudlark's waltz.",
        "518 ## $aRecorded in 1963.",
        id="album",
        kind="jm",
    ),
    book("Old, Anon", "Lay of the weir", f"008 {'#' * 6}s1999{'#' * 11}j{'#' * 12}fro##", id="lay"),
]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with Catalog(tmp_path_factory.mktemp("displays")) as catalog:
        catalog.load(map(to_pymarc, RECORDS))
        yield catalog


@pytest.fixture(scope="module")
def client(catalog):
    return TestClient(create_app(catalog))


@pytest.fixture(scope="module")
def page(catalog, client):
    def page(number="", path=""):
        markup = client.get(f"/{path or tree_of(catalog, number).root.path}?open=all").text.partition(
            "<main"
        )[2]
        return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())

    return page


def found(client, **asked):
    return [each["label"] for each in client.get("/api/search", params=asked).json()["hits"]]


def test_the_original_publisher_comes_from_the_first_edition_or_a_note_and_never_from_a_reprint(page):
    assert "Originally published in Leeds by Owl Press" in page("first")
    assert "Originally published in Hull by Gull" in page("noted")
    assert "Originally published" not in page("late")


def test_a_serials_publishers_have_their_spans(page):
    assert "Publishers York : Gull ( 1970- ) Leeds : Owl Press ( 1950-1969 )" in page("serial")


def test_a_contained_performance_has_its_performer_and_date(catalog, page):
    song = next(each.target for each in tree_of(catalog, "album").root.statements if each.term == "frbr:part")
    assert "1963 Performed by Keys" in page(path=song)


def test_a_creators_page_lists_what_is_about_their_works_and_adapted_from_them(catalog, page):
    text = page(path=tree_of(catalog, "first").identifier.creator_path)
    assert "Works about their works 1 Reading Marsh" in text
    assert "Adapted from their works 1 The mill" in text


def test_a_subject_is_shown_once_with_its_form(page):
    assert "Subject Marsh, Ada, 1890-1960 – Fiction Mills – 2001- – Fiction More" in page("novel")


def test_what_left_the_work_is_shown_and_found(client, page):
    assert "Large type books" in page("first").partition("Editions")[2]
    assert found(client, q="large type") == ["Marsh, Ada, 1890-1960. Salt mill"]


def test_an_unlisted_genre_is_found_but_not_shown(client, page):
    assert found(client, q="kabarett") == ["Pen, Al. The miller's wife"]
    assert "Kabarett" not in page("novel")


def test_a_search_is_limited_by_the_format_of_a_carrier(client):
    assert (found(client, carrier="Blu-ray"), found(client, carrier="DVD")) == (["The mill"], [])


def test_the_coded_audience_is_a_facet(client):
    assert [each["label"] for each in client.get("/api/search").json()["facets"]["audience"]] == ["Juvenile"]


@pytest.mark.parametrize("name", ["Old French", "French, Old (ca. 842-1300)"])
def test_a_language_limits_by_its_plain_name_and_by_that_of_the_code_list(client, name):
    assert found(client, language=name) == ["Old, Anon. Lay of the weir"]


def test_the_index_of_subjects_also_offers_genres(client):
    markup = client.get("/browse/subjects", params={"q": "kabarett"}).text
    assert re.search(r'href="/genre/\w+"', markup)


def test_the_one_subtitle_of_a_work_stands_under_its_title(page):
    assert "Reading Marsh ten essays Ink, Bo" in page("study")


def test_a_work_as_subject_keeps_its_subdivisions_on_both_pages(page):
    assert "About Salt mill Concordances" in page("study")
    assert "Concordances" in page("first").rpartition("Works about this work")[2]
