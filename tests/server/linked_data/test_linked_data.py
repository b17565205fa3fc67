"""Entities' IRIs, and the documents that lead other systems to them."""

import io
import re
from xml.etree import ElementTree

import pymarc
import pytest
import rdflib
from fastapi.testclient import TestClient

from frbr.marc.write import to_pymarc
from frbr.server.app import create_app
from frbr.server.linked_data import signposts
from frbr.server.negotiation import RDF
from tests.loopback import sample_catalog
from tests.support import record

BASE = "https://library.example/works/"
CAT = rdflib.Namespace("https://w3id.org/frbr-catalog/ns#")
VOID = rdflib.VOID
LEVELS = ["work", "expression", "title-manifestation", "serial-title", "manifestation", "item"]
TURTLE = {"Accept": "text/turtle"}


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with sample_catalog(tmp_path_factory.mktemp("catalog"), base_uri=BASE) as catalog:
        yield catalog


def client_of(catalog):
    """Under a path prefix, and at another host than the IRIs', as behind a proxy."""
    app = create_app(catalog, root_path="/works")
    return TestClient(app, base_url="http://127.0.0.1/works/", follow_redirects=False)


@pytest.fixture(scope="module")
def client(catalog):
    with client_of(catalog) as client:
        yield client


def first(catalog, segment):
    query = f'SELECT ?s {{ ?s a ?class FILTER STRSTARTS(STR(?s), "{BASE}{segment}/") }} ORDER BY ?s LIMIT 1'
    return next(iter(catalog.query(query))).s.removeprefix(BASE)


def parsed(response):
    assert response.status_code == 200
    return rdflib.Graph().parse(data=response.content, format=response.headers["Content-Type"].split(";")[0])


@pytest.mark.parametrize("segment", [*LEVELS, "agent", "subject", "genre", "class", "term", "record"])
def test_every_kind_of_entity_answers_with_a_page_or_with_what_the_graph_says_of_it(catalog, client, segment):
    path = first(catalog, segment)
    page = client.get(path, headers={"Accept": "text/html"})
    assert (page.status_code, page.headers["Content-Type"]) == (200, "text/html; charset=utf-8")
    graphs = [set(parsed(client.get(path, headers={"Accept": format.media_type}))) for format in RDF]
    graphs += [set(parsed(client.get(f"{path}.{format.suffix}"))) for format in RDF]
    assert all(graph == graphs[0] for graph in graphs)
    assert set(catalog.query(f"CONSTRUCT WHERE {{ <{path}> ?p ?o }}").graph) <= graphs[0]


def test_a_response_has_its_validator_and_its_alternatives(catalog, client):
    path = first(catalog, "work")
    response, head = client.get(path, headers=TURTLE), client.head(path, headers=TURTLE)
    tag = response.headers["ETag"]
    assert "Accept" in response.headers["Vary"].split(", ")
    assert response.links["canonical"]["url"] == BASE + path
    assert f'</works/{path}.jsonld>; rel="alternate"; type="application/ld+json"' in response.headers["Link"]
    assert (head.status_code, head.headers["ETag"], head.content) == (200, tag, b"")
    assert client.get(path, headers={**TURTLE, "If-None-Match": f'"other", {tag}'}).status_code == 304
    assert client.get(f"{path}.nt", headers={"If-None-Match": tag}).status_code == 200


def test_a_profile_gives_the_entity_in_another_vocabulary(catalog, client):
    path = first(catalog, "manifestation")
    graph = parsed(client.get(f"{path}.ttl?profile=bibframe"))
    instance = rdflib.URIRef("http://id.loc.gov/ontologies/bibframe/Instance")
    assert (rdflib.URIRef(BASE + path), rdflib.RDF.type, instance) in graph
    assert client.get(f"{path}.ttl?profile=mods").status_code == 400


def test_a_record_also_comes_as_marc(catalog, client):
    cluster = next(catalog.clusters())
    query = f'SELECT ?r {{ ?r cat:controlNumber "{cluster.record_id}" }}'
    path = next(iter(catalog.query(query))).r.removeprefix(BASE)
    records = [
        pymarc.Record(client.get(path, headers={"Accept": "application/marc"}).content),
        pymarc.parse_xml_to_array(io.BytesIO(client.get(f"{path}.xml").content))[0],
        next(iter(pymarc.JSONReader(client.get(f"{path}.json").text))),
    ]
    assert [each["001"].data for each in records] == [cluster.record_id] * 3


def test_what_is_not_there_is_refused(catalog, client):
    path = first(catalog, "work")
    missing = [
        "work/0123456789abcdef",
        "work/0000000000000000",
        "work/ffffffffffffffff",
        "record/1",
        f"{path}.mrc",
    ]
    assert {client.get(each).status_code for each in missing} == {404}
    assert client.get(missing[0], headers=TURTLE).headers["Content-Type"].startswith("text/plain")
    assert client.get(path, headers={"Accept": "image/png"}).status_code == 406


def test_an_identifier_under_the_wrong_segment_moves_with_its_suffix_and_profile(catalog, client):
    path = first(catalog, "expression")
    response = client.get(f"{path.replace('expression', 'work')}.ttl?profile=rda")
    assert (response.status_code, response.headers["Location"]) == (301, f"/works/{path}.ttl?profile=rda")


def test_a_merged_work_moves_and_a_deleted_one_is_gone(tmp_path):
    with sample_catalog(tmp_path, base_uri=BASE) as catalog, client_of(catalog) as client:

        def works():
            return {each.work.removeprefix(BASE) for each in catalog.clusters() if each.source == "new"}

        titles = {"a": "245 00 $aApples", "b": "245 00 $aPears"}
        catalog.load([to_pymarc(record(title, id=id)) for id, title in titles.items()], source="new")
        tags = {path: client.get(path, headers=TURTLE).headers["ETag"] for path in works()}
        catalog.merge("a", "b")
        (kept,), (merged,) = works(), tags.keys() - works()
        response = client.get(merged)
        assert (response.status_code, response.headers["Location"]) == (301, f"/works/{kept}")
        assert client.get(kept, headers={**TURTLE, "If-None-Match": tags[kept]}).status_code == 200
        catalog.remove(source="new")
        assert [client.get(path).status_code for path in tags] == [410, 410]


def test_the_vocabulary_defines_every_term_of_ours_that_the_graph_uses(catalog, client):
    query = "SELECT DISTINCT ?t { { ?s ?t ?o } UNION { ?s a|cat:natureOfDate ?t } }"
    used = {row.t for row in catalog.query(query) if "frbr-catalog" in row.t}
    assert CAT.preferredDate in used
    assert used <= set(parsed(client.get("ns", headers=TURTLE)).subjects())
    assert len({len(parsed(client.get(f"ns.{format.suffix}"))) for format in RDF}) == 1
    anchors = set(re.findall('<dt id="([^"]+)"', client.get("ns").text))
    assert {term.rpartition("/")[2].removeprefix("ns#").replace("#", "-") for term in used} <= anchors


@pytest.mark.parametrize("path", ["void", "void.rdf", ".well-known/void"])
def test_void_counts_what_the_graph_holds(catalog, client, path):
    def count(pattern):
        return next(iter(catalog.query(f"SELECT (COUNT(*) AS ?n) {{ {pattern} }}"))).n

    graph = parsed(client.get(path))
    dataset = graph.value(None, VOID.sparqlEndpoint, rdflib.URIRef(f"{BASE}sparql"))
    assert graph.value(dataset, VOID.triples) == count("?s ?p ?o")
    partitions = list(graph.objects(dataset, VOID.classPartition))
    assert len(partitions) == 6
    for partition in partitions:
        assert graph.value(partition, VOID.entities) == count(
            f"?s a <{graph.value(partition, VOID['class'])}>"
        )


@pytest.mark.parametrize("size", [10, 11, 1000])
def test_the_sitemaps_list_each_held_work_once(catalog, client, monkeypatch, size):
    def addresses(iri):
        document = ElementTree.fromstring(client.get(iri.removeprefix(BASE)).content)
        return [each.text for each in document.iter("{http://www.sitemaps.org/schemas/sitemap/0.9}loc")]

    monkeypatch.setattr(signposts, "WORKS_IN_A_SITEMAP", size)
    index = re.search("Sitemap: (.*)", client.get("robots.txt").text)[1]
    sitemaps = [addresses(sitemap) for sitemap in addresses(index)]
    held = catalog.query("SELECT DISTINCT ?work { ?expression frbr:realizationOf ?work } ORDER BY ?work")
    assert [work for sitemap in sitemaps for work in sitemap] == [str(row.work) for row in held]
    assert all(0 < len(sitemap) <= size for sitemap in sitemaps)
    assert client.get(f"sitemap-{len(sitemaps) + 1}.xml").status_code == 404


def test_the_query_pages_links_keep_the_prefix(catalog, client):
    page = client.get(
        "sparql", params={"query": "SELECT * { ?work a frbr:Work }"}, headers={"Accept": "text/html"}
    )
    assert f'href="/works/{first(catalog, "work")}"' in page.text
    assert not re.findall('(?:href|action)="/(?!works)', page.text)
