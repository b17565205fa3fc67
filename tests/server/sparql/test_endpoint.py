"""The protocol, spoken by other people's clients to a running server."""

import csv
import html
import io
import json
import re
import select
import shutil
import socket
import subprocess

import httpx
import pytest
import rdflib
import SPARQLWrapper
from rdflib.compare import isomorphic
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from frbr.server.negotiation import RDF, RESULTS
from frbr.server.sparql.questions import worked_questions
from frbr.sparql.queries import QueryLimits
from tests.loopback import ENDLESS, bystander, served_sample, until

TE_DEUM = "Berlioz, Hector, 1803-1869. Te Deum"
LABEL = 'SELECT ?label { ?work dcterms:title "Te Deum" ; rdfs:label ?label }'
GRAPH = 'CONSTRUCT { ?work ?p ?o } { ?work dcterms:title "Te Deum" ; ?p ?o }'
BROWSER = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")


@pytest.fixture(scope="module")
def endpoint(tmp_path_factory):
    limits = QueryLimits(seconds=600, query_kb=4, result_mb=1, workers=1, waiting=1)
    with served_sample(tmp_path_factory.mktemp("catalog"), limits) as (_, base):
        yield f"{base}sparql"


@pytest.fixture(scope="module")
def client():
    with httpx.Client(trust_env=False, timeout=60) as client:
        yield client


@pytest.fixture
def get(client, endpoint):
    def get(query, accept="*/*", **parameters):
        return client.get(endpoint, params={"query": query, **parameters}, headers={"Accept": accept})

    return get


def labels(results):
    return [row["label"]["value"] for row in results["results"]["bindings"]]


@pytest.mark.parametrize(
    ("method", "body"), [("GET", "urlencoded"), ("POST", "urlencoded"), ("POST", "postdirectly")]
)
def test_sparqlwrapper_works_by_every_method(endpoint, method, body):
    wrapper = SPARQLWrapper.SPARQLWrapper(endpoint, returnFormat=SPARQLWrapper.JSON)
    wrapper.setMethod(method)
    wrapper.setRequestMethod(body)
    wrapper.setQuery(LABEL)
    assert labels(wrapper.queryAndConvert()) == [TE_DEUM]


def test_sparqlwrapper_works_with_its_defaults(endpoint):
    wrapper = SPARQLWrapper.SPARQLWrapper(endpoint)
    wrapper.setQuery(LABEL)
    assert wrapper.queryAndConvert().getElementsByTagName("literal")[0].firstChild.data == TE_DEUM
    wrapper.setQuery(GRAPH)
    assert rdflib.Literal(TE_DEUM) in set(wrapper.queryAndConvert().objects())
    wrapper.setQuery("SELECT nothing")
    with pytest.raises(SPARQLWrapper.SPARQLExceptions.QueryBadFormed):
        wrapper.query()


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_rdflib_reads_the_catalog_as_a_remote_graph(endpoint, method):
    graph = rdflib.Graph(SPARQLStore(endpoint, method=method))
    work = graph.value(None, rdflib.DCTERMS.title, rdflib.Literal("Te Deum"))
    assert str(graph.value(work, rdflib.RDFS.label)) == TE_DEUM
    assert [str(row.label) for row in graph.query(LABEL)] == [TE_DEUM]
    assert len(graph) > 1000


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
@pytest.mark.parametrize(
    "options",
    [
        ["-G", "--data-urlencode", f"query={LABEL}"],
        ["--data-urlencode", f"query={LABEL}"],
        ["-H", "Content-Type: application/sparql-query", "--data-binary", LABEL],
    ],
)
def test_curl_works(endpoint, options):
    done = subprocess.run(
        ["curl", "-fsS", "--noproxy", "*", *options, endpoint], capture_output=True, check=True
    )
    assert labels(json.loads(done.stdout)) == [TE_DEUM]


@pytest.mark.parametrize("format", RESULTS, ids=lambda format: format.name)
def test_a_result_comes_in_the_format_accepted(get, format):
    response = get(LABEL, format.media_type)
    assert response.headers["Content-Type"].startswith(format.media_type)
    assert (response.headers["Access-Control-Allow-Origin"], "Accept" in response.headers["Vary"]) == (
        "*",
        True,
    )
    result = rdflib.query.Result.parse(io.BytesIO(response.content), format=format.name)
    assert [str(row[0]) for row in result] == [TE_DEUM]


def test_every_graph_format_gives_the_same_graph(get):
    query = "CONSTRUCT { ?s ?p ?o } { ?s ?p ?o ; a frbr:Work }"
    first, *others = (
        rdflib.Graph().parse(data=get(query, each.media_type).content, format=each.media_type) for each in RDF
    )
    assert len(first) > 300
    assert all(isomorphic(first, other) for other in others)


def test_the_dataset_parameters_replace_the_querys_own(get):
    assert labels(get(LABEL, **{"default-graph-uri": "urn:other"}).json()) == []
    assert labels(get(LABEL, **{"named-graph-uri": "urn:other"}).json()) == []
    assert labels(get(LABEL, **{"default-graph-uri": ""}).json()) == [TE_DEUM]
    assert get(LABEL, **{"default-graph-uri": "not an IRI"}).status_code == 400


def test_without_a_query_the_service_describes_itself(client, endpoint):
    graph = rdflib.Graph().parse(data=client.get(endpoint).text, format="turtle")
    service = graph.value(None, SD.endpoint, rdflib.URIRef(endpoint))
    assert set(graph.objects(service, SD.supportedLanguage)) == {SD.SPARQL11Query}
    assert len(set(graph.objects(service, SD.resultFormat))) == 8


def test_another_site_may_post_a_query(client, endpoint):
    asking = {"Origin": "http://127.0.0.1", "Access-Control-Request-Method": "POST"}
    response = client.options(endpoint, headers=asking)
    assert response.is_success
    assert "POST" in response.headers["Access-Control-Allow-Methods"]


FORM = {"Content-Type": "application/x-www-form-urlencoded"}
DIRECT = {"Content-Type": "application/sparql-query"}


@pytest.mark.parametrize(
    ("headers", "body", "status", "message"),
    [
        (DIRECT, b"SELECT * {\n ?s ?p }", 400, "error at 2:"),
        (DIRECT, b"", 400, "not valid SPARQL"),
        (DIRECT, b"ASK { FILTER(<urn:f>(1)) }", 400, "urn:f"),
        (DIRECT, b"ASK { ?s ?p '\xe9' }", 400, "UTF-8"),
        (FORM, b"query=ASK{?s?p'%E9'}", 400, "UTF-8"),
        (FORM, b"query=ASK{}&query=ASK{}", 400, "several"),
        (FORM, b"other=1", 400, "missing"),
        (FORM, b"update=CLEAR+ALL", 400, "read-only"),
        (DIRECT, b"CLEAR ALL", 400, "read-only"),
        ({"Content-Type": "application/sparql-update"}, b"CLEAR ALL", 400, "read-only"),
        ({"Content-Type": "text/plain"}, b"ASK {}", 415, "application/sparql-query"),
        ({**DIRECT, "Accept": "image/png"}, b"ASK {}", 406, "text/csv"),
        ({**DIRECT, "Accept": "text/turtle"}, b"ASK {}", 406, "json"),
        ({**DIRECT, "Accept": "text/csv"}, GRAPH.encode(), 406, "turtle"),
        ({**DIRECT, "Accept": "text/xml"}, rb'SELECT * { BIND("\u0001" AS ?x) }', 406, "XML cannot"),
        ({**DIRECT, "Accept": "text/xml"}, b"CONSTRUCT { <a> <b/1> 1 } {}", 406, "XML cannot"),
        (DIRECT, b"ASK {}" + b" " * 5_000, 413, "4 kB"),
        (DIRECT, b"ASK {}" + b" " * 20_000, 413, "4 kB"),
        (DIRECT, b"SELECT * { ?a ?b ?c . ?d ?e ?f }", 422, "1 MB"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_refusal_has_its_status_and_its_cause(client, endpoint, headers, body, status, message):
    response = client.post(endpoint, headers=headers, content=body)
    assert (response.status_code, response.headers["Access-Control-Allow-Origin"]) == (status, "*")
    assert message in response.text


def test_the_endpoint_calls_no_other_server(get):
    with bystander() as (address, heard):
        assert get(f"ASK {{ SERVICE SILENT <{address}> {{}} }}").status_code == 400
        assert get(f"LOAD <{address}>").status_code == 400
        assert get(f"ASK FROM <{address}> {{ ?s ?p ?o }}").json()["boolean"] is False
    assert not heard


def runaway(endpoint):
    """A connection that is waiting for an endless query."""
    url = httpx.URL(endpoint, params={"query": ENDLESS})
    connection = socket.create_connection((url.host, url.port), 30)
    connection.sendall(b"GET %s HTTP/1.1\r\nHost: %s\r\n\r\n" % (url.raw_path, url.netloc))
    return connection


def test_a_server_that_stops_tells_the_client_of_a_running_query(tmp_path, client):
    with served_sample(tmp_path) as (_, base):
        connection = runaway(f"{base}sparql")
        assert client.get(f"{base}sparql", params={"query": "ASK {}"}).is_success
    with connection:
        assert connection.recv(4096).startswith(b"HTTP/1.1 503")


def test_pages_answer_during_runaway_queries_which_stop_when_their_clients_leave(client, endpoint):
    with runaway(endpoint) as one, runaway(endpoint) as two, runaway(endpoint) as three:
        refused = select.select([one, two, three], [], [], 30)[0][0].recv(4096).lower()
        assert refused.startswith(b"http/1.1 503") and b"retry-after" in refused
        assert client.get(endpoint.removesuffix("sparql")).status_code == 200
    until(lambda: client.get(endpoint, params={"query": "ASK {}"}).is_success)


def test_a_query_past_its_time_gets_a_clear_answer(tmp_path, client):
    with served_sample(tmp_path, QueryLimits(seconds=0.1)) as (_, base):
        response = client.get(f"{base}sparql", params={"query": ENDLESS})
    assert (response.status_code, response.text) == (
        503,
        "the query was stopped at the time limit of 0.1 s\n",
    )


def links(response):
    return {
        text: html.unescape(href)
        for href, text in re.findall(r'<a href="([^"]*)"[^>]*>([^<]*)<', response.text)
    }


def test_the_page_leads_from_a_question_to_its_rows_their_works_and_a_download(client, endpoint):
    def follow(page, text):
        return client.get(page.url.join(links(page)[text]), headers={"Accept": BROWSER})

    page = follow(client.get(endpoint, headers={"Accept": BROWSER}), worked_questions()[1].title)
    assert TE_DEUM in page.text
    assert follow(page, "Link to this query").text == page.text
    assert follow(page, next(text for text in links(page) if text.startswith("work/"))).status_code == 200
    download = follow(page, "CSV")
    assert download.headers["Content-Disposition"] == 'attachment; filename="results.csv"'
    assert TE_DEUM in download.text


def test_the_page_says_when_it_shows_only_some_rows(get):
    assert "The first 1,000 rows only" in get("SELECT ?p { ?s ?p ?o }", BROWSER).text


def test_text_from_a_query_stays_text_on_the_page(get):
    page = get('SELECT * { VALUES ?x { "</textarea><script>" <javascript:alert(1)> } }', BROWSER)
    assert "<script>" not in page.text and 'href="javascript' not in page.text
    assert "javascript:alert(1)</td>" in page.text


def test_a_mistake_on_the_page_keeps_the_query(get):
    page = get("SELECT my mistake", BROWSER)
    assert page.status_code == 400
    assert "SELECT my mistake</textarea>" in page.text and "error at 1:" in page.text


def test_a_download_keeps_formulas_as_text_and_the_protocols_csv_is_exact(get):
    query = 'SELECT * { VALUES ?x { "=1+1" "@A1" " -2+3" -750 "Tess" } }'

    def cells(response):
        return [row[0] for row in csv.reader(response.content.decode("utf-8-sig").splitlines())][1:]

    assert cells(get(query, download="csv")) == ["'=1+1", "'@A1", "' -2+3", "-750", "Tess"]
    assert cells(get(query, "text/csv")) == ["=1+1", "@A1", " -2+3", "-750", "Tess"]
