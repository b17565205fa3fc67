import pyoxigraph as ox
import pyshacl
import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.errors import FrbrError
from frbr.export import validation
from frbr.export.shapes import Resource, Shapes
from frbr.graph.vocabulary import PREFIXES
from tests.exports import catalog_of, exported, sample_catalog, triples_in
from tests.support import ROOT, SHARED, needs_shared, record

SHAPES = rdflib.Graph().parse(ROOT / "shapes/shapes.ttl")
EMMA = ("100 1# $aAusten, Jane,$eauthor.", "240 10 $aEmma", "650 #0 $aLove$zEngland$vFiction.")
RECORDS = (
    record(
        "046 ## $k1814$l1815$2edtf",
        *EMMA,
        "245 10 $aEmma.",
        "830 #0 $aClassics ;$v3.",
        "852 ## $aMain",
        id="a",
    ),
    record(*EMMA, "245 10 $aEmma Woodhouse.", id="b", dates="s1906"),
)
ADDING = "INSERT {{ {} }} WHERE {{ {} }}".format
BREAKAGES = {
    "DELETE WHERE { ?e frbr:realizationOf ?w }": "frbr:realizationOf",
    "DELETE WHERE { ?m frbr:embodimentOf ?e }": "^frbr:embodimentOf",
    "DELETE WHERE { ?m cat:underTitle ?t }": "^cat:underTitle",
    "DELETE WHERE { ?t cat:ofExpression ?e }": "cat:ofExpression",
    "DELETE WHERE { ?i frbr:exemplarOf ?m }": "frbr:exemplarOf",
    "DELETE WHERE { ?w cat:held false }": "",
    "DELETE WHERE { ?d cat:date ?date }": "",
    "DELETE WHERE { ?d cat:sourceField ?tag }": "",
    "DELETE WHERE { ?d cat:natureOfDate ?n }": "cat:natureOfDate",
    "DELETE WHERE { ?r cat:source ?name }": "cat:source",
    "DELETE WHERE { ?q cat:qualifiedValue ?v }": "cat:qualifiedValue",
    "DELETE WHERE { ?a a frbr:Person ; ?p ?o }": "relator:aut",
    "DELETE WHERE { ?g a cat:Genre ; rdfs:label ?label . ?g a ?class }": "cat:formSubdivision",
    "DELETE WHERE { ?s a cat:Subject ; rdfs:label ?label }": "dcterms:subject",
    ADDING("?w cat:preferredDate ?d", "?w a frbr:Work ; cat:additionalDate ?d"): "cat:preferredDate",
    ADDING("?d cat:earliestYear 3000", "?d cat:latestYear ?year"): "cat:earliestYear",
    ADDING("?d cat:natureOfDate nature:whim", "?d cat:natureOfDate ?n"): "cat:natureOfDate",
    ADDING('?d cat:date "1999"', "?d cat:date ?date"): "cat:date",
    ADDING('?d cat:latestYear "soon"^^xsd:integer', "?d cat:date ?date"): "cat:latestYear",
    ADDING('?e dcterms:language "eng"', "?e a frbr:Expression"): "dcterms:language",
    ADDING("?e cat:inSeries ?e", "?e a frbr:Expression"): "cat:inSeries",
    ADDING("?i cat:preferredDate ?d", "?i a frbr:Item . ?d cat:date ?x"): "cat:preferredDate",
    ADDING('?a rdfs:label "Other"', "?a a frbr:Person"): "rdfs:label",
    ADDING('?m cat:note ""', "?m a frbr:Manifestation"): "cat:note",
    ADDING("[] a frbr:Person ; rdfs:label 'Nobody'", ""): "",
}


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    with sample_catalog(tmp_path_factory.mktemp("validating") / "catalog") as made:
        yield made


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    with catalog_of(tmp_path_factory.mktemp("validating") / "catalog", *RECORDS) as made:
        return sorted(triples_in(exported(made, "ntriples")), key=str)


def store_of(triples):
    store = ox.Store()
    store.extend(ox.Quad(*triple) for triple in triples)
    return store


def violations(store):
    shapes = validation.shapes_for(store)
    return [
        each for node in {quad.subject for quad in store} for each in shapes.violations(Resource(store, node))
    ]


def faulted_by_us(store):
    return {each.node for each in violations(store) if "://" in each.node}


def faulted_by_pyshacl(store):
    data = store.dump(format=ox.RdfFormat.N_TRIPLES, from_graph=ox.DefaultGraph())
    _, report, _ = pyshacl.validate(rdflib.Graph().parse(data=data, format="nt"), shacl_graph=SHAPES)
    results = report.objects(None, rdflib.SH.result)
    nodes = (report.value(result, rdflib.SH.focusNode) for result in results)
    return {str(node) for node in nodes if isinstance(node, rdflib.URIRef)}


def validated(catalog, *choices, **named):
    with view_of(catalog) as view:
        return validation.validate(view, *choices, **named)


def test_the_sample_conforms_and_pyshacl_agrees(sample):
    report = validated(sample)
    assert (report.conforms, report.sampled, report.triples) == (True, False, sample.stats().triples)
    assert faulted_by_pyshacl(store_of(triples_in(exported(sample, "ntriples")))) == set()


@pytest.mark.parametrize(("update", "path"), BREAKAGES.items())
def test_the_shapes_catch_a_broken_graph_and_pyshacl_faults_the_same_nodes(good, update, path):
    store = store_of(good)
    assert violations(store) == []
    store.update(update, prefixes=PREFIXES)
    assert any(path in each.path.split(" | ") for each in violations(store))
    assert faulted_by_us(store) == faulted_by_pyshacl(store)


@settings(max_examples=25)
@given(st.data())
def test_any_damage_is_judged_as_pyshacl_judges_it(good, data):
    lost = data.draw(st.sets(st.sampled_from(good), max_size=6))
    crossed = data.draw(st.lists(st.tuples(st.sampled_from(good), st.sampled_from(good)), max_size=4))
    added = [ox.Triple(one.subject, one.predicate, other.object) for one, other in crossed]
    store = store_of([*(each for each in good if each not in lost), *added])
    assert faulted_by_us(store) == faulted_by_pyshacl(store)


@pytest.mark.parametrize(
    "shape", ["sh:closed true", "sh:targetNode <x:a>", "sh:property [ sh:path ( <x:a> <x:b> ) ]"]
)
def test_a_constraint_that_is_not_supported_is_refused_and_not_ignored(shape):
    turtle = f"@prefix sh: <http://www.w3.org/ns/shacl#> . <x:s> sh:targetClass <x:C> ; {shape} ."
    with pytest.raises(FrbrError, match="does not support"):
        Shapes(turtle.encode(), ox.Store())


def damage(directory, update):
    (graph,) = directory.glob("snapshots/*/graph")
    store = ox.Store(str(graph))
    store.update(update, prefixes=PREFIXES)
    store.flush()


@pytest.mark.parametrize(
    ("update", "message"),
    [
        ("DELETE WHERE { ?i frbr:exemplarOf ?m }", "needs at least 1, and has 0"),
        ("DELETE WHERE { ?i cat:location ?place }", "the store has"),
        ("CLEAR ALL", "the store has 0 triples"),
    ],
)
def test_a_damaged_store_fails_though_the_ledger_is_sound(tmp_path, update, message):
    catalog_of(tmp_path / "catalog", *RECORDS).close()
    damage(tmp_path / "catalog", update)
    with Catalog(tmp_path / "catalog") as catalog:
        report = validated(catalog)
    assert not report.conforms
    assert any(each.message.startswith(message) for each in report.violations)


def test_a_sample_checks_that_many_resources_and_reports_progress(sample):
    steps = []
    report = validated(sample, 50, lambda *step: steps.append(step))
    assert (report.conforms, report.sampled, report.resources) == (True, True, 50)
    assert steps == [("Validating", 50, 50)]


def test_several_processes_give_the_same_report(sample, monkeypatch):
    monkeypatch.setattr(validation, "_TRIPLES_WORTH_A_POOL", 0)
    monkeypatch.setattr(validation, "_BATCH", 200)
    assert validated(sample, workers=2) == validated(sample)


@needs_shared
@pytest.mark.parametrize("name", ["fennica", "lc-chronam", "lc-marc2bibframe2", "lc-opera"])
def test_real_records_conform(tmp_path, name):
    with Catalog(tmp_path / "catalog") as catalog:
        catalog.load(*(SHARED / "data").glob(f"*/{name}.mrc.gz"))
        assert validated(catalog).violations == ()
