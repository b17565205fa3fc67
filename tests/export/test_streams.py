import json

import pymarc
import pytest
import rdflib
from msgspec.structs import replace

from frbr.catalog.api import view_of
from frbr.catalog.works import held_works
from frbr.describe.statements import Statement
from frbr.errors import FrbrError
from frbr.export import streams
from frbr.graph.profiles.embedded import LARGEST
from frbr.graph.profiles.tables import PROFILES
from tests.exports import SAMPLE, catalog_of, exported, node, sample_catalog, triples_in
from tests.support import record

PARSERS = {"turtle": "turtle", "ntriples": "nt", "jsonld": "json-ld", "rdfxml": "xml"}
SCHEMA = rdflib.Namespace("https://schema.org/")


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with sample_catalog(tmp_path_factory.mktemp("exporting") / "catalog") as made:
        yield made


@pytest.fixture
def view(catalog):
    with view_of(catalog) as opened:
        yield opened


@pytest.mark.parametrize("profile", PROFILES)
def test_every_format_parses_to_the_same_graph(catalog, profile):
    first, *others = [
        set(rdflib.Graph().parse(data=exported(catalog, format, profile), format=parser))
        for format, parser in PARSERS.items()
    ]
    assert len(first) > 1_000
    assert others == [first] * 3
    assert not any(isinstance(term, rdflib.BNode) for triple in first for term in triple)


def test_the_native_export_is_what_the_store_holds_with_no_line_twice(catalog, view):
    lines = exported(catalog, "ntriples")
    assert triples_in(lines) == {quad.triple for quad in view.snapshot.store}
    assert lines.count(b"\n") == view.stats().triples


def test_the_order_does_not_depend_on_the_order_of_loading(catalog, tmp_path):
    with type(catalog)(tmp_path / "catalog") as other:
        other.load(*reversed(SAMPLE))
        for choices in (("turtle",), ("jsonld", "bibframe"), ("marcjson",)):
            assert exported(other, *choices) == exported(catalog, *choices)


def test_an_export_yields_before_it_has_read_every_tree(view, monkeypatch):
    trees = view.trees()
    monkeypatch.setattr(view, "trees", lambda: trees)
    next(streams.export(view, "ntriples"))
    assert next(trees, None)


@pytest.mark.parametrize("profile", PROFILES)
def test_one_work_is_a_part_of_the_whole_with_the_labels_of_what_it_links_to(catalog, view, profile):
    whole = triples_in(exported(catalog, "ntriples", profile))
    for work in held_works(view):
        part = triples_in(exported(catalog, "ntriples", profile, [work]))
        linked = {each.object.value for each in part if each.object.value.startswith(view.base)}
        assert part < whole
        assert {iri for iri in linked if "/record/" not in iri} <= {each.subject.value for each in part}


def test_every_entity_is_described_with_the_levels_above_it_and_without_its_siblings(catalog, view):
    whole = triples_in(exported(catalog, "ntriples"))
    for tree in view.trees():
        nodes = [each for each in tree.root.walk() if not each.host]
        for entity in nodes:
            part = triples_in(streams.describe(view, tree, entity, "ntriples"))
            described = {each.subject.value.removeprefix(view.base) for each in part}
            assert part <= whole
            assert {tree.root.path, entity.path} <= described
            if entity.kind == "manifestation":
                assert [each for each in nodes if each.kind == entity.kind and each.path in described] == [
                    entity
                ]


def test_a_contained_work_is_exported_with_the_manifestation_that_embodies_it(catalog, view):
    tree = next(tree for tree in view.trees() if any(each.host for each in tree.root.walk()))
    host = next(each for each in tree.root.walk() if each.host)
    part = triples_in(exported(catalog, "ntriples", works=[tree.root.id]))
    assert view.base + host.path in {
        each.subject.value for each in part if each.predicate == node("frbr:embodimentOf")
    }


def test_the_marc_formats_hold_the_same_records(catalog, view, tmp_path):
    (tmp_path / "all.xml").write_bytes(exported(catalog, "marcxml"))
    as_json = [json.loads(line)["fields"] for line in exported(catalog, "marcjson").splitlines()]
    assert len(as_json) == len(list(view.records()))
    for records in (
        pymarc.MARCReader(exported(catalog, "marc")),
        pymarc.parse_xml_to_array(str(tmp_path / "all.xml")),
    ):
        assert [each.as_dict()["fields"] for each in records] == as_json


def test_the_records_of_a_work_come_once_with_their_holdings(tmp_path):
    holdings = record("004 emma", "852 ## $aMain", id="copy", kind="x ")
    records = (record("245 10 $aEmma.", id="emma"), holdings, record("245 10 $aOther.", id="other"))
    with catalog_of(tmp_path / "catalog", *records) as catalog:
        work = int(next(catalog.clusters()).work[-16:], 16)
        written = pymarc.MARCReader(exported(catalog, "marc", works=[work, work]))
        assert [each["001"].data for each in written] == ["emma", "copy"]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"format": "n3"}, "no format 'n3'"),
        ({"format": "turtle", "profile": "dc"}, "no profile 'dc'"),
        ({"format": "marc", "profile": "rda"}, "is RDF"),
        ({"format": "turtle", "enrich": True}, "enriching changes records"),
    ],
)
def test_a_wrong_choice_is_refused_before_anything_is_written(view, choices, cause):
    with pytest.raises(FrbrError, match=cause):
        streams.export(view, **choices)


def test_embedded_json_ld_says_only_what_the_schema_profile_says(catalog, view):
    whole = set(rdflib.Graph().parse(data=exported(catalog, "turtle", "schema")))
    for tree in view.trees():
        graph = rdflib.Graph().parse(data=streams.schema_org(view, tree), format="json-ld")
        assert graph.value(rdflib.URIRef(view.base + tree.root.path), SCHEMA.name)
        assert set(graph) <= whole


def test_embedded_json_ld_cannot_end_its_script_element(tmp_path):
    title = "</script><!-- a & b"
    with catalog_of(tmp_path / "catalog", record(f"245 10 $a{title}")) as catalog, view_of(catalog) as view:
        text = streams.schema_org(view, view.tree(held_works(view)[0]))
    assert not set("<>&") & set(text)
    assert json.loads(text)["@graph"][0]["name"].endswith("script><!-- a & b")


def test_embedded_json_ld_stays_short_for_a_huge_work(view):
    tree = view.tree(held_works(view)[0])
    summaries = tuple(Statement("dcterms:abstract", f"{number}{'<' * 1400}") for number in range(500))
    expressions = tuple(replace(tree.root.children[0], id=number) for number in range(1, 2000))
    root = replace(tree.root, statements=tree.root.statements + summaries, children=expressions)
    text = streams.schema_org(view, replace(tree, root=root))
    assert len(text) <= LARGEST
    assert json.loads(text)["@graph"][0]["name"] == tree.identifier.title
