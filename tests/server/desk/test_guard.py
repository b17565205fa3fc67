"""Each guard refusing. The application is called in process."""

import html
import re
from ipaddress import ip_address

import pytest
from fastapi.testclient import TestClient

from frbr.curation import waiting
from frbr.server.app import create_app
from frbr.server.desk.app import create_desk
from frbr.server.desk.guard import Proxy, Token
from tests.catalogs import works
from tests.desk import verne

OWN = "http://127.0.0.1:8001"
TOKEN = Token("ada")
PROXY = Proxy(frozenset({ip_address("192.0.2.1")}), "X-User", "https://staff.library.example/works/")
SIGNED_IN = {"X-User": "bo", "Origin": "https://staff.library.example"}


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    return verne(tmp_path_factory.mktemp("guard"))


@pytest.fixture(scope="module")
def app(catalog):
    return create_desk(catalog, TOKEN)


@pytest.fixture(scope="module")
def team(catalog):
    return create_desk(catalog, PROXY, root_path="/works/")


@pytest.fixture
def client(app):
    client = TestClient(app, OWN)
    client.get(TOKEN.link(""))
    return client


def through(team, peer="192.0.2.1", host="staff.library.example"):
    return TestClient(team, f"http://{host}/works", client=(peer, 50000))


def an_answer(page):
    return {"proposal": html.unescape(re.search(r'data-proposal="([^"]+)"', page.text)[1]), "key": "0" * 16}


def test_without_the_token_every_route_is_refused(app, catalog):
    client = TestClient(app, OWN)
    paths = ["/", "/desk", "/desk/history", "/desk/corrections.csv", "/desk/status", "/search?q=verne"]
    paths += [
        "/sparql",
        "/api/search",
        "/health",
        "/static/base.css",
        "/nowhere",
        "/desk?token=guess",
        "/?token=é",
    ]
    paths.append("/work/" + works(catalog)["sever"][-16:])
    assert {client.get(path).status_code for path in paths} == {403}
    assert client.post("/desk/decide", headers={"Origin": OWN}).status_code == 403
    assert client.get("/desk", headers={"Cookie": "frbr-desk-8001=guess"}).status_code == 403


def test_the_token_becomes_a_cookie_and_leaves_the_address(app):
    client = TestClient(app, OWN)
    first = client.get(f"/desk?kind=one-link&token={TOKEN.secret}", follow_redirects=False)
    assert first.headers["Location"] == "/desk?kind=one-link"
    assert "HttpOnly" in first.headers["Set-Cookie"] and "SameSite=lax" in first.headers["Set-Cookie"]
    page = client.get("/api/search?q=verne")
    assert (page.status_code, page.headers["Cache-Control"]) == (200, "no-store")
    assert "Access-Control-Allow-Origin" not in page.headers
    away = client.get(f"{OWN}//library.example/?token={TOKEN.secret}", follow_redirects=False)
    assert away.headers["Location"] == "/library.example/"


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8001", 200),
        ("[::1]:8001", 200),
        ("rebound.example:8001", 403),
        ("127.0.0.1.rebound.example:8001", 403),
        ("rebound.example@127.0.0.1:8001", 403),
        ("127.0.0.1:port", 403),
    ],
)
def test_another_host_name_is_refused_even_with_the_cookie(client, host, status):
    cookie = f"frbr-desk-8001={TOKEN.secret}"
    assert client.get("/desk/status", headers={"Host": host, "Cookie": cookie}).status_code == status


@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"Origin": "null"},
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://127.0.0.1:8000"},
        {"Origin": OWN, "Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_change_from_another_site_or_port_is_refused(client, catalog, headers):
    before = waiting.proposals(catalog.directory)
    assert (
        client.post("/desk/decide", data=an_answer(client.get("/desk")), headers=headers).status_code == 403
    )
    assert waiting.proposals(catalog.directory) == before


def test_a_change_is_a_post_of_a_proposal_that_was_shown(client):
    answer, own = an_answer(client.get("/desk")), {"Origin": OWN}
    assert client.get("/desk/decide", params=answer).status_code == 405
    altered = {**answer, "proposal": "A" + answer["proposal"]}
    assert client.post("/desk/decide", data=altered, headers=own).status_code == 403
    assert client.post("/desk/decide", data={**answer, "key": "../x"}, headers=own).status_code == 400
    assert client.post("/desk/decide", content=b"x" * 2_000_001, headers=own).status_code == 413
    assert client.post("/desk/decide", data=answer, headers=own).status_code == 202


def test_a_header_names_nobody_without_a_proxy(app):
    assert TestClient(app, OWN).get("/desk", headers=SIGNED_IN).status_code == 403


def test_the_proxy_names_the_user(team, catalog):
    client = through(team)
    page = client.get("/desk", headers=SIGNED_IN)
    assert 'href="/works/desk/history"' in page.text
    answer = {**an_answer(page), "key": "1" * 16}
    assert client.post("/desk/decide", data=answer, headers={**SIGNED_IN, "X-User": "cy"}).status_code == 403
    assert client.post("/desk/decide", data=answer, headers={**SIGNED_IN, "Origin": OWN}).status_code == 403
    assert client.post("/desk/decide", data=answer, headers=SIGNED_IN).status_code == 202
    assert waiting.proposals(catalog.directory)[-1].signature.by == "bo"


@pytest.mark.parametrize(
    ("route", "headers"),
    [
        ({"peer": "192.0.2.2"}, [("X-User", "bo"), ("X-Forwarded-For", "192.0.2.1")]),
        ({"host": "rebound.example"}, [("X-User", "bo")]),
        ({}, []),
        ({}, [("X-User", " ")]),
        ({}, [("X-User", "cy"), ("X-User", "bo")]),
    ],
)
def test_the_header_is_trusted_only_from_the_proxy(team, route, headers):
    assert through(team, **route).get("/desk", headers=headers).status_code == 403


def test_the_public_server_has_no_desk(catalog):
    client = TestClient(create_app(catalog), OWN)
    assert (client.get("/desk").status_code, client.post("/desk/decide").status_code) == (404, 404)
    assert (
        "desk"
        not in client.get("/work/" + works(catalog)["sever"][-16:], headers={"Accept": "text/html"}).text
    )


def test_in_the_demonstration_only_the_desk_needs_the_token(catalog):
    token = Token("ada", public_pages=True)
    client = TestClient(create_desk(catalog, token), OWN)
    home = client.get("/")
    assert (home.status_code, "desk" in home.text, client.get("/desk").status_code) == (200, False, 403)
    assert client.get(token.link("")).status_code == 200
    assert "desk-bar" in client.get("/").text
