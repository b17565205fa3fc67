"""The paths are those that the rules of the Library of Congress's bibframe2marc read."""

import io
import tarfile
from xml.etree import ElementTree

import pyoxigraph as ox
import pytest
from fastapi.testclient import TestClient
from typer.testing import CliRunner

from frbr.cli.app import app
from frbr.errors import FrbrError
from frbr.graph.profiles.tables import profiles
from frbr.server.app import create_app
from frbr.tables import Tables
from tests.exports import catalog_of, exported, sample_catalog
from tests.support import record

PREFIXES = Tables().rules(profiles)["bibframe"].prefixes
RDF, LC = f"{{{PREFIXES['rdf']}}}", "http://id.loc.gov/vocabulary/"
AUTHOR = "100 1# $aOkafor, Ada,$d1931-2004,$eauthor."
TIDES = record(
    "008 200101s1998####enk###########000#0#eng#d",
    "050 #4 $aGC301$b.O43 1998",
    "082 04 $a551.46/4$221",
    AUTHOR,
    "240 10 $aMarées.$lEnglish",
    "245 10 $aTides & <shores> /$cby Ada Okafor ; translated by Ben Lind.",
    "264 #1 $aLeeds :$bSalt Press,$c[1998]",
    "264 #2 $aYork :$bNorth Books",
    "300 ## $a212 pages :$bmaps ;$c24 cm",
    "336 ## $atext$btxt$2rdacontent",
    "337 ## $aunmediated$bn$2rdamedia",
    "338 ## $avolume$bnc$2rdacarrier",
    "490 1# $aCoastal studies ;$vno. 7",
    "541 0# $aGift of a donor at 9 Quay Street.",
    "600 10 $aLaplace, Pierre Simon,$d1749-1827$xInfluence.",
    "650 #0 $aTides$vAtlases.",
    "650 #7 $aMarée$zManche$2ram",
    "650 #0 $aPrices in US$x",
    "651 #0 $aHumber, River (England)$xHistory.",
    "700 1# $aLind, Ben,$etranslator.",
    "830 #0 $aCoastal studies (Leeds, England) ;$vno. 7.",
    "856 40 $uhttps://tides.example/text",
    id="tides",
)
REISSUE = record(
    AUTHOR,
    "240 10 $aMarées.$lEnglish",
    "245 10 $aTides & <shores> /$cAda Okafor ; translated by Ben Lind.",
    "260 ## $a[Hull :$bEbb,$c2003]",
    "650 #0 $aEstuaries.",
    "700 1# $aLind, Ben,$etranslator.",
    id="reissue",
    dates="s2003",
)
SUBJECT, RELATION = "bf:Work/bf:subject", "bf:Work/bf:relation/bf:Relation"
PROVISION, CONTRIBUTION = "bf:Instance/bf:provisionActivity/*", "bf:Work/bf:contribution/*"
AUTHOR_KEY, SERIES = "1001 $aOkafor, Ada,$d1931-2004", f"{RELATION}/bf:associatedResource"
PATHS = {
    "001": ("bf:Instance/bf:adminMetadata/bf:AdminMetadata/bf:identifiedBy/bf:Local/rdf:value", ["tides"]),
    "008/07": (f"{PROVISION}/bf:date", ["1998"]),
    "008/15": (f"{PROVISION}/bf:place", [LC + "countries/enk"]),
    "050 $a": ("bf:Work/bf:classification/bf:ClassificationLcc/bf:classificationPortion", ["GC301"]),
    "050 $b": ("bf:Work/bf:classification/bf:ClassificationLcc/bf:itemPortion", [".O43 1998"]),
    "082 $a": ("bf:Work/bf:classification/bf:ClassificationDdc/bf:classificationPortion", ["551.46/4"]),
    "082 $2": ("bf:Work/bf:classification/bf:ClassificationDdc/bf:source/bf:Source/rdfs:label", ["21"]),
    "100, 700": (f"{CONTRIBUTION}/bf:agent/*/bflc:marcKey", [AUTHOR_KEY, "7001 $aLind, Ben"]),
    "100, 700 $4": (f"{CONTRIBUTION}/bf:role/bf:Role", [LC + "relators/aut", LC + "relators/trl"]),
    "240": ("bf:Work/bf:expressionOf/bf:Hub/bflc:marcKey", [AUTHOR_KEY + "$tMarées.$lEnglish"]),
    "245 $a": ("bf:Instance/bf:title/bf:Title/bf:mainTitle", ["Tides & <shores>"]),
    "245 $c": ("bf:Instance/bf:responsibilityStatement", ["by Ada Okafor ; translated by Ben Lind"]),
    "264 $a": (f"{PROVISION}/bflc:simplePlace", ["Leeds", "York"]),
    "264 $b": (f"{PROVISION}/bflc:simpleAgent", ["Salt Press", "North Books"]),
    "264 $c": (f"{PROVISION}/bflc:simpleDate", ["[1998]"]),
    "300 $b": ("bf:Instance/bf:note/bf:Note/rdf:type", [LC + "mnotetype/physical"]),
    "336": ("bf:Work/bf:content/bf:Content", [LC + "contentTypes/txt"]),
    "337": ("bf:Instance/bf:media/bf:Media", [LC + "mediaTypes/n"]),
    "338": ("bf:Instance/bf:carrier/bf:Carrier", [LC + "carriers/nc"]),
    "490": (f"{SERIES}/bf:Series/bf:title/bf:Title/bf:mainTitle", ["Coastal studies"]),
    "490, 830 $v": (f"{RELATION}/bf:seriesEnumeration", ["no. 7", "no. 7"]),
    "600": (f"{SUBJECT}/bf:Person/bflc:marcKey", ["60010$aLaplace, Pierre Simon,$d1749-1827$xInfluence"]),
    "650": (f"{SUBJECT}/bf:Topic/bflc:marcKey", ["650 0$aTides$vAtlases", "650 0$aPrices in US"]),
    "650 $2": (f"{SUBJECT}/bf:Topic/bf:source/bf:Source/bf:code", ["lcsh", "ram", "lcsh"]),
    "650 $z": (f"{SUBJECT}/*/madsrdf:componentList/madsrdf:Geographic/*", ["Manche"]),
    "651": (f"{SUBJECT}/bf:Place/bflc:marcKey", ["651 0$aHumber, River (England)$xHistory"]),
    "830": (f"{SERIES}/bf:Hub/bflc:marcKey", ["830 0$aCoastal studies (Leeds, England)"]),
    "830 is a series": (f"{RELATION}/bf:relationship", [LC + "relationship/series"] * 2),
    "856": ("bf:Instance/bf:hasItem/bf:Item/bf:electronicLocator", ["https://tides.example/text"]),
}  # fmt: skip


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with catalog_of(tmp_path_factory.mktemp("instances") / "catalog", TIDES, REISSUE) as made:
        yield made


def documents(catalog):
    with tarfile.open(fileobj=io.BytesIO(exported(catalog, "instances"))) as archive:
        return {each.name: archive.extractfile(each).read() for each in archive}


def address(catalog, number):
    return next(row.manifestation for row in catalog.clusters() if row.record_id == number)


def found(catalog, number, path):
    root = ElementTree.fromstring(documents(catalog)[address(catalog, number)[-16:] + ".rdf"])
    return [e.get(RDF + "about") or e.get(RDF + "resource") or e.text for e in root.findall(path, PREFIXES)]


@pytest.mark.parametrize("field", PATHS)
def test_each_field_is_where_lcs_rule_reads_it(catalog, field):
    path, values = PATHS[field]
    assert found(catalog, "tides", path) == values


def test_an_instance_has_its_own_records_headings_and_imprint(catalog):
    assert found(catalog, "reissue", f"{SUBJECT}/*/rdfs:label") == ["Estuaries"]
    assert found(catalog, "reissue", f"{PROVISION}/bflc:simplePlace") == ["[Hull]"]
    assert found(catalog, "reissue", f"{PROVISION}/bflc:simpleAgent") == ["[Ebb]"]
    assert found(catalog, "reissue", RELATION) == []


def test_every_document_is_rdf_with_one_instance_and_its_work(tmp_path):
    with sample_catalog(tmp_path / "catalog") as sample:
        written = documents(sample)
        assert len(written) == sample.stats().manifestations
        assert written == documents(sample)
    for body in written.values():
        work, instance = ElementTree.fromstring(body)
        assert (work.tag, instance.tag) == tuple(f"{{{PREFIXES['bf']}}}{n}" for n in ("Work", "Instance"))
        assert instance.find("bf:instanceOf", PREFIXES).get(RDF + "resource") == work.get(RDF + "about")
        assert len(list(ox.parse(body, ox.RdfFormat.RDF_XML))) > 10


def test_what_is_private_is_withheld(catalog):
    assert b"Quay Street" not in exported(catalog, "instances") + exported(catalog, "ntriples", "bibframe")


def test_a_local_call_number_is_a_classification_but_its_other_subfields_stay_local(tmp_path):
    lines = ("245 00 $aShelved.", "090 ## $aPR6065$b.K3$mStaff only", "092 ## $a823.9$bOKA")
    local = catalog_of(tmp_path, record(*lines))
    (body,) = documents(local).values()
    found = [
        [each.findtext(f"bf:{part}Portion", None, PREFIXES) for part in ("classification", "item")]
        for each in ElementTree.fromstring(body).findall("bf:Work/bf:classification/*", PREFIXES)
    ]
    assert found == [["PR6065", ".K3"], ["823.9", "OKA"]]
    graph = exported(local, "ntriples", "bibframe")
    assert b'itemPortion> "OKA"' in graph and b"Staff only" not in graph + body


def test_a_manifestations_address_gives_the_same_document(catalog):
    client, name = TestClient(create_app(catalog)), address(catalog, "tides")[-16:]
    assert client.get(f"/manifestation/{name}.bibframe.rdf").content == documents(catalog)[name + ".rdf"]
    assert f"{name}.bibframe.rdf>" in client.get(f"/manifestation/{name}").headers["link"]
    assert client.get(f"/work/{next(catalog.clusters()).work[-16:]}.bibframe.rdf").status_code == 404


def test_the_command_writes_a_new_folder_or_an_archive(catalog, tmp_path):
    def export(name, *more):
        arguments = ["export", "--catalog", str(catalog.directory), "-o", str(tmp_path / name), *more]
        CliRunner().invoke(app, arguments, catch_exceptions=False)

    export("folder", "--format", "instances")
    assert {each.name: each.read_bytes() for each in (tmp_path / "folder").iterdir()} == documents(catalog)
    with pytest.raises(FrbrError, match="folder is not empty"):
        export("folder", "--format", "instances")
    export("all.tar.gz")
    with tarfile.open(tmp_path / "all.tar.gz") as archive:
        assert archive.getnames() == list(documents(catalog))


@pytest.mark.parametrize(
    "pattern",
    [
        '?p a bf:Publication; bflc:simplePlace "Leeds"; bflc:simpleDate "[1998]";'
        ' bf:agent/rdfs:label "Salt Press"',
        '?w a bf:Work; bf:classification [a bf:ClassificationLcc; bf:itemPortion ".O43 1998"]',
        '?w a bf:Work; bf:subject [a bf:Place; bf:source/bf:code "lcsh"; bflc:marcKey ?key]',
        "?w a bf:Work; bf:contribution [a bf:PrimaryContribution; bf:role relator:aut;"
        " bf:agent/bflc:marcKey ?key]",
        f'?w bf:content <{LC}contentTypes/txt> . <{LC}contentTypes/txt> rdfs:label "text"',
        '?w a bf:Work; bf:relation/bf:associatedResource/bf:title/bf:mainTitle "Coastal studies"',
        '?i bf:adminMetadata/bf:identifiedBy/rdf:value "tides"; bf:responsibilityStatement ?one'
        " FILTER NOT EXISTS { ?i bf:responsibilityStatement ?other FILTER (?one != ?other) }",
    ],
)
def test_the_whole_graph_has_the_same_patterns(catalog, pattern):
    store = ox.Store()
    store.load(exported(catalog, "ntriples", "bibframe"), ox.RdfFormat.N_TRIPLES)
    assert store.query(f"ASK {{ {pattern} }}", prefixes=PREFIXES)
