"""Links to the library's own catalog, and its name and logo."""

import pytest
from fastapi.testclient import TestClient

from frbr import Catalog, CatalogError
from frbr.catalog.api import view_of
from frbr.server.app import create_app
from frbr.store import opac
from tests.catalogs import book, rules, works, write

HOST = "https://opac.example"


@pytest.mark.parametrize(
    ("system", "given", "number", "link"),
    [
        ("koha", "/", "77", "/cgi-bin/koha/opac-detail.pl?biblionumber=77"),
        (
            "koha",
            "/a/cgi-bin/koha/opac-detail.pl?biblionumber=1",
            "77",
            "/a/cgi-bin/koha/opac-detail.pl?biblionumber=77",
        ),
        ("folio", "", "5bf-37", "/instances/5bf-37"),
        (
            "alma",
            "/discovery/search?vid=01U:V",
            "991",
            "/discovery/fulldisplay?docid=alma991&context=L&vid=01U:V",
        ),
        ("evergreen", "/eg/opac/home", "7", "/eg/opac/record/7"),
        ("sierra", "", ".b30442783", "/record=b3044278"),
        ("sierra", "/Record/{number}?was={001}", ".b3044278x", "/Record/.b3044278x?was=a%20%26%2Fb"),
    ],
)
def test_a_link_is_made_from_a_base_address_or_a_template(system, given, number, link):
    system = rules().systems.by_name[system]
    opac.check(HOST + given, system)
    assert opac.link(HOST + given, system, number, "a &/b") == HOST + link
    assert opac.link(HOST + given, system, "", "a") == ""


@pytest.mark.parametrize(
    "given",
    [
        HOST,
        "javascript:alert({number})",
        f"{HOST}/{{id}}",
        "https://a:b@opac.example/{number}",
        "opac/{number}",
    ],
)
def test_an_address_that_cannot_make_a_link_is_refused(given):
    with pytest.raises(CatalogError, match="--opac"):
        opac.check(given, None)


def test_each_edition_links_to_each_library_and_the_site_changes_at_once(tmp_path):
    catalog = Catalog(tmp_path / "catalog")
    lines = ("020 ## $a9780306406157", "260 ## $bMill Press,$c1999.", "999 ## $c77")
    file = write(tmp_path / "a.mrk", book("Ash, Ida.", "Tides", *lines, id="a"))
    catalog.load(file, system="koha", opac=HOST, base_uri="http://testserver/")
    catalog.load(file, source="branch")
    link, work = f"{HOST}/cgi-bin/koha/opac-detail.pl?biblionumber=77", works(catalog)["a"]
    assert {each.opac for each in catalog.work(work).expressions[0].manifestations[0].records} == {link, None}
    (logo := tmp_path / "logo.png").write_bytes(b"\x89PNG\r\n")
    with TestClient(create_app(catalog)) as client, view_of(catalog) as before:
        assert f'href="{link}"' in client.get(work).text
        assert client.get("/logo").status_code == 404
        catalog.configure(
            source="branch", opac="https://branch.example/{001}", site_name="Mill <Library>", logo=logo
        )
        for page in (client.get(work).text, client.get("/nothing").text):
            assert page.count("Mill &lt;Library&gt;") == 2 and 'src="/logo?v=' in page
        assert 'href="https://branch.example/a"' in client.get(work).text
        assert client.get("/logo").headers["Content-Type"] == "image/png"
        with pytest.raises(CatalogError, match="must be a PNG"):
            catalog.configure(logo=file)
        catalog.configure(source="local", opac="", site_name="", logo="")
        page = client.get(work).text
        assert "Catalog of works" in page and "/logo" not in page and link not in page
        with view_of(catalog) as after:
            assert after.snapshot.name == before.snapshot.name
