import pytest
from fastapi.testclient import TestClient

from frbr.curation import waiting
from frbr.server.desk.app import create_desk
from frbr.server.desk.guard import Token
from tests.catalogs import book, tree_of, works, write
from tests.desk import VERNE, member, verne

OWN = "http://127.0.0.1:8001"
MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    catalog = verne(folder := tmp_path_factory.mktemp("routes"))
    private = book(VERNE, f"Kurier {MARKUP}", "541 0# $aA donor's address", f"520 ## $a{MARKUP}", id="kurier")
    catalog.load(write(folder / "more.mrk", private))
    catalog.merge("kurier", "strogoff", note=f"Staff say {MARKUP}", by=MARKUP)
    return catalog


@pytest.fixture(scope="module")
def client(catalog):
    token = Token("ada")
    client = TestClient(create_desk(catalog, token), OWN, headers={"Origin": OWN, "Accept": "text/html"})
    client.get(token.link(""))
    return client


def path(catalog, number):
    return "work/" + works(catalog)[number][-16:]


def test_staff_see_the_whole_record_and_the_notes_on_decisions(client, catalog):
    text = client.get(f"/desk/record/{member(catalog, 'kurier')}").text
    assert "A donor" in text and "Staff say" in text


def test_text_from_records_and_cataloguers_stays_text(client, catalog):
    tools = [f"{path(catalog, 'kurier')}/{tool}" for tool in ("editions", "title", "summary", "history")]
    for address in ("history", f"?creator={MARKUP}", *tools):
        text = client.get(f"/desk/{address}".replace("/?", "?")).text
        assert "&lt;img" in text and "<img src=x" not in text, address


@pytest.mark.parametrize("typed", ["voyage au cen", "verne-voyage-1867", "IRI", "voyage centre terrre"])
def test_another_work_is_found_by_words_number_or_address(client, catalog, typed):
    typed = works(catalog)["verne-voyage-1864"] if typed == "IRI" else typed
    found = client.get("/desk/find", params={"q": typed, "of": path(catalog, "sever")}).text
    assert found.partition('value="')[2].startswith(path(catalog, "verne-voyage-1864"))


def test_the_natures_on_offer_suit_the_level(client, catalog):
    address = f"/desk/{path(catalog, 'sever')}/dates"
    edition = next(each for each in tree_of(catalog, "sever").root.walk() if each.records)
    of_work, of_edition = client.get(address).text, client.get(address, params={"of": edition.path}).text
    offered = [
        f'<option value="{nature}"' in text
        for text in (of_work, of_edition)
        for nature in ("conception", "publication", "shooting")
    ]
    assert offered == [True, False, False, False, True, False]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"intent": "undo"}, "not a change"),
        ({"intent": "move", "moving": "sever"}, "not a change"),
        ({"intent": "move"}, "tick what is to move"),
        ({"intent": "move", "moving": "0000000000000001"}, "have changed"),
        ({"intent": "merge"}, "choose the other work"),
        ({"intent": "merge", "other": "work/0000000000000001"}, "not in this catalog"),
        ({"intent": "date", "text": "soon", "nature": "creation"}, "cannot be read as one date"),
        ({"intent": "date", "text": "1875", "nature": "shooting"}, "not a nature of date for this work"),
        ({"intent": "title", "text": " "}, "needs words"),
    ],
)
def test_a_preview_is_refused_with_its_cause(client, catalog, fields, cause):
    answer = client.post("/desk/preview", data={"one": path(catalog, "sever"), **fields})
    assert (answer.status_code, cause in answer.text) == (400, True)


def test_a_decision_that_cannot_be_stored_is_not_acknowledged(client, catalog):
    fields = {"intent": "title", "one": path(catalog, "sever"), "text": "North against South"}
    sealed = client.post("/desk/preview", data=fields).text.partition('name="proposal" value="')[2]
    in_the_way = catalog.directory / "waiting"
    in_the_way.write_text("")
    answer = client.post("/desk/decide", data={"proposal": sealed.partition('"')[0], "key": "0" * 16})
    in_the_way.unlink()
    assert (answer.status_code, "could not be stored" in answer.text) == (503, True)
    assert waiting.proposals(catalog.directory) == []
