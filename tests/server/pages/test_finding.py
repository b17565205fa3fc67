"""What the search page says of the nearest works, and a series' page of its members."""

import pytest
from fastapi.testclient import TestClient

from frbr.server.app import create_app
from tests.search.shelf import shelf
from tests.server.pages.test_pages import path_of, text_of

RECORDS = {
    "series": ["as", "130 0# $aOtter papers", "245 10 $aOtter papers"],
    "tenth": ["100 1# $aAmes, Cy.", "245 10 $aBream", "830 #0 $aOtter papers ;$vno. 10."],
    "ninth": ["100 1# $aZorn, Di.", "245 10 $aCarp ponds", "830 #0 $aOtter papers ;$vv. 9."],
}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with shelf(tmp_path_factory.mktemp("catalog"), RECORDS) as loaded:
        yield TestClient(create_app(loaded.catalog))


def test_the_page_shows_the_nearest_and_says_what_it_changed(client):
    page = client.get("/search", params={"q": "Zorn <b>1850 carp podns"}).text
    assert "Corrected: podns to ponds Left out: b>1850 1 work for Zorn carp ponds" in text_of(page)
    assert 'value="Zorn &lt;b&gt;1850 carp podns"' in page
    assert "q=Zorn+carp+ponds" in page


def test_the_api_gives_the_nearest_in_the_shape_of_hits(client):
    exact, near = (client.get("/api/search", params={"q": q}).json() for q in ("carp ponds", "carp podns"))
    assert (near["total"], near["hits"], near["nearest"]) == (0, [], exact["hits"])
    assert near["corrected"] == [{"typed": "podns", "used": "ponds"}]


def test_the_page_says_when_a_search_was_cut(client):
    assert "at most 40 words" in client.get("/search", params={"q": "carp ponds " * 21}).text
    assert "at most 40 words" not in client.get("/search", params={"q": "carp ponds " * 20}).text


def test_a_series_shows_its_members_with_their_numbers(client):
    text = text_of(client.get(path_of(client, "otter papers")).text)
    assert text.index("Carp ponds v. 9") < text.index("Bream no. 10")
