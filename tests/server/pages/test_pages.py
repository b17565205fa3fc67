"""What the pages say, read without a browser and so without JavaScript."""

import csv
import html
import io
import re
from urllib.parse import urljoin

import pymarc
import pytest
import rdflib
from fastapi.testclient import TestClient
from hypothesis import given
from hypothesis import strategies as st

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.marc.write import to_pymarc
from frbr.server.app import create_app
from frbr.server.pages.reader import Form, preferred
from frbr.server.search_parameters import SearchParameters
from tests.loopback import sample_catalog
from tests.support import record

HOSTILE = "<script>alert(1)</script>"
PARAMETERS = [
    *SearchParameters.model_fields,
    "sort",
    "open",
    "group",
    "at",
    "part",
    "from",
    "before",
    "by",
    "match",
]


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with sample_catalog(tmp_path_factory.mktemp("catalog")) as catalog:
        yield catalog


@pytest.fixture(scope="module")
def client(catalog):
    return TestClient(create_app(catalog))


def serving(directory, records):
    catalog = Catalog(directory)
    catalog.load(map(to_pymarc, records))
    return TestClient(create_app(catalog))


def path_of(client, text, kind="work"):
    return "/" + next(
        each["path"] for each in client.get("/api/suggest", params={"q": text}).json() if each["kind"] == kind
    )


def text_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def lines(page):
    return [
        text_of(each) for each in re.findall(r'<span class="what">(.*?)<span class="level">', page.text, re.S)
    ]


def link(page, name):
    found = re.search(rf'href="([^"]*)"[^>]*>{name}', page.text)
    return found and html.unescape(found[1])


def test_every_link_on_every_page_leads_somewhere_under_the_prefix(catalog):
    client = TestClient(create_app(catalog, root_path="/our/catalog/"))
    waiting, seen = ["/our/catalog/"], set()
    while waiting:
        page = client.get(address := waiting.pop())
        assert page.status_code == 200, address
        for each in re.findall(r'(?:href|src|action)="(/[^"#?]*)', page.text if "<html" in page.text else ""):
            assert each.startswith("/our/catalog/"), address
            if each not in seen and not re.search(r"\.(ttl|jsonld|nt|rdf|mrc|xml)$", each):
                seen.add(each)
                waiting.append(each)
    assert {each.split("/")[3] for each in seen} >= {
        "item",
        "record",
        "term",
        "class",
        "serial-title",
        "static",
    }


@pytest.mark.parametrize("path", ["", "/", "/search?q=tess", "/static/base.css", "/health", "/openapi.json"])
def test_a_proxy_may_strip_the_prefix_or_leave_it(catalog, path):
    client = TestClient(create_app(catalog, root_path="/catalog"))
    kept, stripped = client.get(f"/catalog{path}"), client.get(path or "/")
    assert (kept.status_code, kept.content) == (200, stripped.content)


def test_every_node_has_an_address_that_opens_the_tree_at_it(catalog, client):
    with view_of(catalog) as view:
        tree = view.tree(int(path_of(client, "humphry")[-16:], 16))
    for node in list(tree.root.walk())[1:]:
        before, found, _ = client.get(node.path).text.partition('<summary aria-current="location"')
        unclosed = []
        for tag in re.findall(r"</?details[^>]*>", before):
            unclosed.pop() if tag.startswith("</") else unclosed.append(tag)
        assert found and all(each.endswith(" open>") for each in unclosed)


@pytest.mark.parametrize(
    ("sort", "first"),
    [
        ("language", "English"),
        ("earliest", "The expedition of Humphry Clinker"),
        ("latest", "spoken|Read|Narrated"),
        ("version", "Abridged"),
        ("contributor", "Bode"),
        ("publisher", "Cochrane"),
        ("series", "English comédie"),
    ],
)
def test_expressions_are_sorted_as_asked(client, sort, first):
    page = client.get(path_of(client, "humphry"), params={"sort": sort})
    assert page.text.count('<li class="expression">') == 12
    assert re.search(first, lines(page)[0])


@pytest.mark.parametrize(("genre", "first"), [("Textbooks", "10th"), ("Novels", "2nd")])
def test_non_fiction_has_its_latest_edition_first_and_fiction_its_earliest(tmp_path, genre, first):
    named = ("100 1# $aGray, Henry.", "245 10 $aAnatomy", f"655 #7 $a{genre}$2lcgft")
    editions = {"2nd": 1860, "10th": 1883}
    client = serving(
        tmp_path,
        [record(*named, f"250 ## $a{n} ed., rev.", id=n, dates=f"s{y}") for n, y in editions.items()],
    )
    path = path_of(client, "anatomy")
    assert first in lines(client.get(path))[0]
    assert "2nd" in lines(client.get(path, params={"sort": "edition"}))[0]


def test_a_long_list_of_manifestations_comes_a_page_at_a_time(tmp_path):
    named = ("100 1# $aDefoe, Daniel.", "245 10 $aRobinson Crusoe")
    client = serving(
        tmp_path,
        [record(*named, f"260 ## $bPress {n}", id=f"r{n}", dates=f"s{1800 + n}") for n in range(120)],
    )
    address, pages = path_of(client, "crusoe"), []
    assert client.get(address).text.count("Open this branch") == 50
    while address:
        page = client.get(address)
        pages.append([each for each in lines(page) if each.startswith("Press")])
        address = link(page, "Show more")
    assert [len(each) for each in pages] == [50, 50, 20]
    assert len({line for each in pages for line in each}) == 120
    for number in (0, 119):  # a match is on the first page, whichever end it is from
        found = lines(client.get(path_of(client, "crusoe"), params={"q": f"r{number}"}))
        assert [each.split()[1] for each in found if "Match" in each] == [str(number)]


def test_a_large_series_is_paged(tmp_path):
    client = serving(
        tmp_path, [record(f"245 00 $aPaper {n}", "830 #0 $aWhite papers.", id=f"r{n}") for n in range(25)]
    )
    series = client.get(client.get("/api/search?q=white+papers&page=2").json()["hits"][-1]["iri"][-22:])
    assert "Not held" in series.text and series.text.count('class="work-item"') == 10
    first = client.get(link(series, "See all 25"))
    assert client.get(urljoin(str(first.url), link(first, "Next"))).text.count('class="work-item"') == 5


def test_a_creator_has_works_by_contributions_and_works_about(client):
    assert "Works by 4" in text_of(client.get(path_of(client, "smollett", "person")).text)
    page = text_of(client.get(path_of(client, "cruikshank", "person")).text)
    assert "Contributed to 1 The expedition of Humphry Clinker" in page and "Works by" not in page


def test_a_reference_shows_at_both_its_ends(client):
    page = client.get(path_of(client, "picaresque", "genre"))
    broader = client.get(re.search(r'Broader.*?href="([^"]+)"', page.text, re.S)[1])
    assert re.search("Narrower Epistolary fiction .*Picaresque fiction", text_of(broader.text))


def test_a_serial_is_given_no_dates_that_its_record_lacks(tmp_path):
    fields = ("245 00 $aHealth reports", "780 05 $tOld bulletin", "780 04 $tFirst parent")
    client = serving(tmp_path, [record(*fields, kind="as", dates="d19uu1995")])
    page = client.get(path_of(client, "health")).text
    assert "Old bulletin at a date that the records do not give" in text_of(page)
    assert page.count('class="join"') == 1
    assert "From the 20th century" in client.get("/search?q=health").text


def test_a_merger_is_drawn_and_listed_once(client):
    page = client.get(path_of(client, "library resources")).text
    assert page.count('class="join"') == 2
    assert page.count('class="work-item"') == 2


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [
        ("", "own"),
        ("ru-Cyrl", "ru-Cyrl"),
        ("ru", "ru"),
        ("fr-Brai", "fr"),
        ("uk-Cyrl", "und-Cyrl"),
        ("ar", "own"),
        ("de", "own"),
    ],
)
def test_a_heading_falls_back_to_the_language_then_the_script_then_the_catalogs_form(wanted, expected):
    forms = [Form("own", "en"), *(Form(tag, tag) for tag in ("und-Cyrl", "ru", "ru-Cyrl", "fr", "ar-Arab"))]
    assert preferred([*forms, Form("second", "fr")], wanted).text == expected


def test_a_reader_chooses_the_script_of_headings(catalog):
    client = TestClient(create_app(catalog))
    page = client.get("/preferences", params={"headings": "ru-Cyrl", "back": path_of(client, "humphry")})
    assert "Путешествие Хамфри Клинкера Смоллет, Тобайас" in text_of(page.text)
    assert "Cookie" in page.headers["Vary"]
    page = client.get("/preferences", params={"headings": "", "back": "//elsewhere.example"})
    assert (page.url.host, page.url.path) == ("testserver", "/") and "Смоллет" not in page.text


def test_text_from_records_stays_text(tmp_path):
    fields = [f"{tag} $a{HOSTILE}" for tag in ("100 1#", "245 10", "260 ##", "520 ##", "650 #0")]
    fields += ["856 40 $ujavascript://example.org/%0Aalert(1)", "856 40 $uftp://example.org/a"]
    client = serving(tmp_path, [record(*fields, id=HOSTILE)])
    work = client.get(path_of(client, "alert"))
    others = [
        "/",
        f"/search?q={HOSTILE}",
        "/browse/subjects",
        path_of(client, "alert", "subject"),
        link(work, "Open the record"),
    ]
    for page in (work, *map(client.get, others)):
        assert "&lt;script&gt;" in page.text and "<script>" not in page.text
        assert 'href="javascript' not in page.text
        assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert 'href="ftp://example.org/a"' in work.text


@given(st.dictionaries(st.sampled_from(PARAMETERS), st.text(max_size=8) | st.integers().map(str), max_size=3))
def test_no_parameter_breaks_a_page(client, parameters):
    paths = ["/search", "/search/download", "/browse/works", "/api/search", path_of(client, "humphry")]
    for path in (*paths, path_of(client, "smollett", "person")):
        assert client.get(path, params=parameters).status_code in (200, 400)


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("/nowhere", 404, "nothing at this address"),
        ("/browse/colours", 404, "works, creators, subjects"),
        ("/search?start=soon", 400, "“start” cannot be 'soon'"),
        ("/search?start=1900&end=1800", 400, "run backwards"),
        ("/search/download?format=pdf", 400, "csv, marc"),
        ("/search/download?format=turtle&profile=mods", 400, "mods"),
        ("/search?q=humfry", 200, "Corrected: humfry to humphry"),
        ("/search?page=99", 200, "end before this page"),
    ],
)
def test_a_mistake_gets_a_page_that_helps(client, address, status, words):
    page = client.get(address)
    assert page.status_code == status and words in text_of(page.text)


def test_words_within_the_results_narrow_them(client):
    assert "1 work for smollett italy" in text_of(
        client.get("/search?q=smollett&q=italy&start=&nature=").text
    )


def test_a_whole_result_list_downloads_as_csv_marc_and_rdf(catalog, client):
    def download(format):
        return client.get(
            "/search/download", params={"language": "English", "format": format, "page": 2}
        ).content

    hits = client.get("/api/search?language=English&size=100").json()["hits"]
    rows = list(csv.DictReader(io.StringIO(download("csv").decode("utf-8-sig"))))
    assert len(hits) > 20 and [row["work"] for row in rows] == [hit["iri"] for hit in hits]
    records = pymarc.MARCReader(download("marc"))  # with their holdings and authority records
    numbers = {number for row in rows for number in row["records"].split(" | ")}
    assert {each["001"].data for each in records if each.leader[6] not in "uvxyz"} == numbers
    graph = rdflib.Graph().parse(data=download("turtle"), format="turtle")
    assert {rdflib.URIRef(hit["iri"]) for hit in hits} <= set(graph.subjects())


@pytest.mark.parametrize("title", ["=SUM(A1) x", "+1 x", "-1 x", "@x x", "＝1 x"])
def test_a_cell_is_never_a_formula(tmp_path, title):
    body = serving(tmp_path, [record(f"245 00 $a{title}")]).get("/search/download").content
    assert next(csv.DictReader(io.StringIO(body.decode("utf-8-sig"))))["title"] == f"'{title}"


def test_the_json_api_gives_hits_and_trees_and_describes_itself(client):
    found = client.get("/api/search", params={"q": "clinker", "language": "German"})
    (hit,) = found.json()["hits"]
    assert found.headers["Access-Control-Allow-Origin"] == "*"
    assert found.json()["facets"]["carrier"] == [{"value": "volume", "label": "volume", "works": 1}]
    assert len(client.get(f"/api/work/{hit['iri'][-16:]}").json()["expressions"]) == 12
    assert client.get("/api/work/0123456789abcdef").status_code == 404
    assert client.get("/api/search?size=-1").json()["detail"].startswith("size:")
    assert {"/api/search", "/api/work/{id}", "/health"} <= client.get("/openapi.json").json()["paths"].keys()
    assert client.get("/docs").status_code == 404


def test_pages_and_health_follow_a_load(tmp_path):
    client = serving(tmp_path, [record("245 00 $aLarks")])
    before = client.get("/health").json()
    assert "Larks" in client.get("/").text
    Catalog(tmp_path).load([to_pymarc(record("245 00 $aOwls", id="r2"))])
    after = client.get("/health").json()
    assert (before["works"], after["works"]) == (1, 2) and before["snapshot"] != after["snapshot"]
    assert "Owls" in client.get("/").text


def test_health_fails_without_telling_where_the_files_are(tmp_path):
    answer = TestClient(create_app(Catalog(tmp_path / "lost"))).get("/health")
    assert answer.status_code == 503 and "lost" not in answer.text
