"""A marker is planted in every place that is not public, and every route is read in every format."""

import html
import io
import re
from collections import deque
from urllib.parse import urlencode, urljoin, urlsplit

import pytest
from fastapi.testclient import TestClient

from frbr import Catalog
from frbr.graph.profiles.tables import PROFILES
from frbr.server import downloads
from frbr.server.app import create_app
from frbr.server.negotiation import RDF, RESULTS
from tests.catalogs import book, works, write
from tests.support import record

MARKER = re.compile("(?i)zqx[a-z]+")
BASE = "http://testserver/"
ASH = "Ash, Ida,$d1901-1980."


def number(n, suppressed=False):
    return f"999 ff $i{n:08}-0000-0000-0000-000000000000$t{suppressed:d}"


PUBLIC = [
    book(
        ASH,
        "Tides.",
        "361 0# $aZqxowner",
        "541 0# $6880-01$aZqxdonor$b1 Zqxstreet",
        "880 ## $6541-01$aZqxotherscript",
        "542 0# $dZqxholder",
        "561 0# $aZqxcustody",
        "561 1# $aFrom the mill.",
        "583 0# $aZqxaction",
        "583 1# $aRebound$xZqxbinder",
        "590 ## $aZqxlocalnote",
        "650 #0 $aSea.$9Zqxauthid",
        "852 ## $bVault$xZqxdrawer",
        "856 40 $uhttps://example.org/tides$xZqxpassword",
        "856 40 $uhttps://example.org/zqxlink$t1",
        "876 ## $p123$xZqxpiece",
        "949 ## $aPR1$i456$o.STAFF. Zqxstaff",
        "952 ff $dOpen shelves$m789$pZqxloantype",
        "952 ff $dZqxshelf$mZqxbarcode$t1",
        "980 ## $aZqxprice",
        "ADM ## $aZqxadmin",
        number(1),
        id="tides",
    ),
    book(ASH, "Ebb.", "050 00 $aPR1", "385 ## $aChildren", "655 #7 $aNovels.$2lcgft", number(2), id="ebb"),
    book(ASH, "Low water.", "240 10 $aEbb", number(9), id="ebb2", dates="s2003"),
    book("", "Tide tables.", number(10), id="serial", kind="as"),
    book(ASH, "Flood.", number(3), id="flood"),
    book(ASH, "Flood.", "250 ## $aAnother.", number(4), id="flood2", dates="s2005"),
    record("004 tides", "852 ## $bStack$xZqxholdingnote", "866 ## $av.1$xZqxgap", id="h1", kind="y"),
    record(f"100 1# $a{ASH}", "667 ## $aZqxauthoritynote", id="a1", kind="z"),
]


def withheld(suppressed):
    """An edition of a public work, a work that links to one, their holdings, and an authority record."""
    return [
        book(
            ASH,
            "Zqxtranslation.",
            "240 10 $aTides.$lFrench",
            "520 ## $aZqxsummary.",
            "650 #0 $aZqxsubject.",
            "700 1# $aZqxtranslator, Jo,$etranslator.",
            "952 ff $dZqxbranch$m1",
            number(5, suppressed),
            id="zqxedition",
            language="fre",
        ),
        book(
            "Zqxauthor, Al.",
            "Zqxstudy.",
            f"600 10 $a{ASH}$tTides.",
            "655 #7 $aZqxgenre.$2lcgft",
            "700 12 $aZqxauthor, Al.$tZqxcontained.",
            "787 08 $tEbb$webb",
            "830 #0 $aZqxseries.",
            number(6, suppressed),
            id="zqxwork",
        ),
        record("004 zqxwork", "852 ## $bZqxcellar", id="zqxholdings", kind="y"),
        record("004 tides", "852 ## $bZqxattic", number(7, suppressed), id="zqxhidden", kind="y"),
        record(f"100 1# $a{ASH}", "400 1# $aZqxpseudonym, I.", number(8, suppressed), id="zqxname", kind="z"),
    ]


NOTES = {"zqxmerge", "zqxsplit", "zqxdate", "zqxrelate", "zqxcataloguer"}
IN_RECORDS = {each.lower() for one in PUBLIC + withheld(True) for each in MARKER.findall(one.pack())}


def routes_of(router):
    for route in router.routes:
        if inner := getattr(route, "original_router", None):
            yield from routes_of(inner)
        elif "GET" in (getattr(route, "methods", None) or ()):
            yield route


class Reader:
    """Asks for each route with each identifier, and follows links, redirects and alternate formats."""

    def __init__(self, catalog):
        self.app, self.answered, self.found = create_app(catalog), set(), {}

    async def _noting_routes(self, scope, receive, send):
        async def noting(message):
            if message["type"] == "http.response.start" and message["status"] == 200:
                self.answered.add(getattr(scope.get("route"), "path", scope["path"]))
            await send(message)

        await self.app(scope, receive, noting)

    def read(self, paths, words):
        waiting, asked = deque(self._starts(paths, words)), set()
        with TestClient(self._noting_routes, follow_redirects=False) as client:
            while waiting:
                if (request := waiting.popleft()) in asked:
                    continue
                asked.add(request)
                address, accept = request
                response = client.get(address, headers={"Accept": accept})
                assert response.status_code < 500, address
                text = f"{dict(response.headers)}\n{response.text}"
                for marker in MARKER.findall(text):
                    self.found.setdefault(marker.lower(), address)
                waiting.extend((link, "*/*") for link in self._links(address, response))
        return self

    def _starts(self, paths, words):
        for route in routes_of(self.app):
            if "{" not in route.path:
                yield from ((route.path + query, "*/*") for query in ("", *(f"?q={word}" for word in words)))
            elif route.path.endswith("/{id}"):
                opening = route.path.removesuffix("{id}")
                for path in paths:
                    if opening.endswith(path[:-16]):
                        yield opening + path[-16:], "*/*"
        for path in paths:
            yield from ((f"{path}?{query}", "text/html") for query in ("open=all", "part=inside"))
        for format in downloads.FORMATS:
            for profile in PROFILES:
                yield f"/search/download?{urlencode({'format': format, 'profile': profile})}", "*/*"
        for query, formats in (("SELECT * { ?s ?p ?o }", RESULTS), ("CONSTRUCT WHERE { ?s ?p ?o }", RDF)):
            yield from ((f"/sparql?{urlencode({'query': query})}", each.media_type) for each in formats)
        yield "/sitemap-1.xml", "*/*"

    def _links(self, address, response):
        links = re.findall(r"<([^<>]+)>", response.headers.get("Link", ""))
        links += [response.headers.get("Location", ""), *re.findall(r'(?:href|src)="([^"]+)"', response.text)]
        for link in links + re.findall(r"<loc>([^<]+)", response.text):
            target = urlsplit(urljoin(BASE + address.lstrip("/"), html.unescape(link)))
            # Links that only narrow or reorder a list have no end.
            if target.netloc == "testserver" and not target.path.startswith("/static/"):
                yield target.path
                if target.path.startswith("/browse/"):
                    yield f"{target.path}?q=zq"
                if target.path.endswith(".nt"):
                    yield from (f"{target.path}?profile={each}" for each in PROFILES[1:])


def addresses(catalog):
    graph = io.BytesIO()
    catalog.export(graph, "ntriples")
    return set(re.findall(r"<http://testserver(/[a-z-]+/[0-9a-f]{16})>", graph.getvalue().decode()))


def record_addresses(catalog):
    with catalog._stored.view() as view:
        return {f"/record/{each.id:016x}" for each in view.records(whole=True)}


def marc(catalog):
    output = io.BytesIO()
    catalog.export(output, "marcxml")
    return {each.lower() for each in MARKER.findall(output.getvalue().decode())}


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    """Its records are suppressed after they were public, which leaves the most behind."""
    folder = tmp_path_factory.mktemp("privacy")
    (logo := folder / "logo.svg").write_text("<svg xmlns='http://www.w3.org/2000/svg'/>")
    with Catalog(folder / "catalog") as catalog:
        settings = {"system": "folio", "item_fields": ["949"], "opac": "https://opac.example", "logo": logo}
        catalog.load(write(folder / "all.mrk", *PUBLIC, *withheld(False)), base_uri=BASE, **settings)
        catalog.merge("ebb", "tides", note="Zqxmerge", by="Zqxcataloguer")
        catalog.split("flood", "flood2", note="Zqxsplit")
        catalog.relate("flood", "Adaptation of", "zqxwork", note="Zqxrelate")
        catalog.add_date("flood", "1930", "creation", note="Zqxdate")
        catalog.add_date("tides", "1931", "creation", note="From the preface", public=True)
        before = addresses(catalog) | record_addresses(catalog), list(catalog.clusters()), catalog.stats()
        catalog.load(write(folder / "changes.mrk", *withheld(True)))
        yield catalog, *before


def test_no_route_in_no_format_shows_what_is_suppressed_or_private(library):
    catalog, former, _, _ = library
    # Beginnings and misspellings, to which suggestions and corrections would answer.
    words = ["zq", "zq*", "tides", "zqystudy", "zqytranslator", "zqysubject", "zqydonor"]
    reader = Reader(catalog).read(sorted(former | addresses(catalog)), words)
    assert reader.found == {}
    # A route that is added must be reached, or be given its addresses in `_starts`.
    assert {route.path for route in routes_of(reader.app)} - reader.answered == set()
    assert [word for word in IN_RECORDS | NOTES if catalog.search(word).total] == []


def test_the_same_reading_finds_the_markers_where_nothing_is_withheld(tmp_path):
    (mapping := tmp_path / "mapping").mkdir()
    (mapping / "privacy.toml").write_text(
        'private_fields = []\nprivate_subfields = []\nlocal_fields = []\nlocal_subfields = ""\n'
        "lettered_tags_are_local = false\nprivate_openings.949o = []"
    )
    catalog = Catalog(tmp_path / "catalog")
    catalog.load(write(tmp_path / "all.mrk", *PUBLIC, *withheld(True)), base_uri=BASE, mapping=mapping)
    reader = Reader(catalog)
    reader._starts = lambda paths, _: ((f"{path}.xml", "*/*") for path in paths)
    reader._links = lambda *_: ()
    assert reader.read(record_addresses(catalog), []).found.keys() == IN_RECORDS


def test_what_is_public_stays(library):
    catalog = library[0]
    with TestClient(create_app(catalog)) as client:
        page = client.get(f"{works(catalog)['tides']}?open=all").text
        listed = client.get("/search/download?format=marcxml").text
        assert "French" not in client.get("/preferences").text
        assert client.get("/health").json()["records"] == len(PUBLIC)
    for text in ("From the mill", "Open shelves", "Vault", "Stack", "example.org/tides", "From the preface"):
        assert text in page
    assert "Rebound" in listed and "Stack" in listed


def test_staff_have_all_of_it(library, tmp_path):
    catalog = library[0]
    catalog.backup(tmp_path / "copy")
    assert marc(catalog) == marc(Catalog(tmp_path / "copy")) == IN_RECORDS
    assert "Zqxmerge" in " ".join(catalog.explain("ebb", "tides"))


def test_released_records_return_with_their_addresses(library, tmp_path):
    catalog, former, clusters, stats = library
    catalog.backup(tmp_path / "copy")
    copy = Catalog(tmp_path / "copy")
    assert copy.load(write(tmp_path / "released.mrk", *withheld(False))).suppressed == 0
    assert (addresses(copy) | record_addresses(copy), list(copy.clusters()), copy.stats()) == (
        former,
        clusters,
        stats,
    )
