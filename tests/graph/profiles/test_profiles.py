import pyoxigraph as ox
import pytest

from frbr.errors import MappingError
from frbr.graph.profiles.tables import PROFILES, check_profiles, profiles
from frbr.tables import Tables
from tests.exports import catalog_of, exported
from tests.support import record

PREFIXES = {
    prefix: iri for profile in Tables().rules(profiles).values() for prefix, iri in profile.prefixes.items()
}
KAFKA = "100 1# $aKafka, Franz,$d1883-1924,$eauthor."
TRIAL = record(
    "020 ## $a9780805209990",
    "041 1# $aeng$hger",
    "046 ## $k1914$2edtf",
    KAFKA,
    "240 10 $aProcess.$lEnglish",
    "245 14 $aThe trial :$ba new translation /$cFranz Kafka.",
    "264 #1 $aNew York :$bSchocken,$c1998.",
    "500 ## $aIncludes fragments.",
    "650 #0 $aGuilt.",
    "700 1# $aMitchell, Breon,$etranslator.",
    "710 2# $aAcme Studio,$eillustrator.",
    "830 #0 $aKafka library.",
    "852 ## $aMain$p3900",
    id="trial",
    dates="s1998",
)
FILM = record(
    "245 00 $aLe procès.",
    "700 1# $aWelles, Orson,$efilm director.",
    "700 1# $iMotion picture adaptation of (work):$aKafka, Franz,$d1883-1924.$tProcess.",
    id="film",
    kind="gm",
    dates="s1962",
)


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with catalog_of(tmp_path_factory.mktemp("profiles") / "catalog", TRIAL, FILM) as made:
        yield made


def holds(catalog, profile, pattern):
    store = ox.Store()
    store.load(exported(catalog, "ntriples", profile), ox.RdfFormat.N_TRIPLES)
    return bool(store.query(f"ASK {{ {pattern} }}", prefixes=PREFIXES))


@pytest.mark.parametrize(
    ("profile", "pattern"),
    [
        (
            "bibframe",
            '?m bf:title [ bf:mainTitle "The trial" ; bf:subtitle "a new translation" ] ; a bf:Instance',
        ),
        (
            "bibframe",
            '?m bf:instanceOf/bf:expressionOf [ a bf:Hub ; bf:title/bf:mainTitle "The trial", "Process"@de ]',
        ),
        (
            "bibframe",
            '?e a bf:Text ; bf:contribution [ bf:role relator:trl ; bf:agent/rdfs:label "Mitchell, Breon" ]',
        ),
        (
            "bibframe",
            '?e a bf:Work ; bf:subject/rdfs:label "Guilt" ; bf:contribution/a bf:PrimaryContribution',
        ),
        (
            "bibframe",
            '?p a bf:Publication ; bf:agent/rdfs:label "Schocken" ; bf:date ?d FILTER(STR(?d) = "1998")',
        ),
        ("bibframe", '?m bf:identifiedBy [ a bf:Isbn ; rdf:value "9780805209990" ]'),
        ("bibframe", "?e bf:language <http://id.loc.gov/vocabulary/languages/eng> ; bf:hasSeries/a bf:Hub"),
        ("bibframe", '?film bf:derivativeOf/bf:date ?d FILTER(STR(?d) = "1914")'),
        (
            "bibframe",
            '?i bf:itemOf/bf:note/rdfs:label "Includes fragments." ; bf:identifiedBy/rdf:value "3900"',
        ),
        (
            "lrm",
            '?m lrmer:R13/lrmer:E9A2 "The trial", "9780805209990" ; lrmer:R3i/lrmer:R2i/lrmer:R5/a lrmer:E7',
        ),
        ("lrm", '?w a lrmer:E2 ; lrmer:R35 [ lrmer:E1A1 "Creation" ; lrmer:E11A1 1914 ; lrmer:E11A2 1914 ]'),
        (
            "lrm",
            '?e lrmer:R6/rdfs:label "Mitchell, Breon" ;'
            " lrmer:E3A6 <http://id.loc.gov/vocabulary/languages/eng>",
        ),
        ("lrm", '?film lrmer:R22/lrmer:R12/rdfs:label "Guilt"'),
        (
            "rda",
            '?m rdam:P30156 "The trial" ; rdam:P30004 "ISBN: 9780805209990" ; rdam:P30139/rdae:P20037 ?a',
        ),
        (
            "rda",
            '?film rdaw:P10142 [ rdaw:P10088 "Process"@de ; rdaw:P10061/a rdac:C10004 ; rdaw:P10256 ?s ]',
        ),
        ("rda", '?w rdaw:P10219 ?d FILTER(STR(?d) = "1914")'),
        (
            "schema",
            '?m a schema:Book ; schema:name "The trial" ; schema:isbn "9780805209990" ;'
            ' schema:datePublished "1998"',
        ),
        (
            "schema",
            '?e schema:inLanguage "en" ; schema:translator ?t ;'
            ' schema:exampleOfWork/schema:dateCreated "1914"',
        ),
        (
            "schema",
            '?f a schema:Movie ; schema:director ?d ; schema:isBasedOn/schema:about/schema:name "Guilt"',
        ),
    ],
)
def test_a_profile_carries_the_description(catalog, profile, pattern):
    assert holds(catalog, profile, pattern)


def test_a_terminus_ante_quem_is_never_passed_off_as_the_date(catalog):
    assert holds(catalog, "bibframe", '?e a bf:MovingImage ; bf:originDate ?d FILTER(STR(?d) = "[..1962]")')
    assert holds(catalog, "lrm", "?t lrmer:E11A2 1962 FILTER NOT EXISTS { ?t lrmer:E11A1 ?beginning }")
    assert not holds(
        catalog, "schema", "?f schema:director ?d ; schema:dateCreated|schema:datePublished ?year"
    )


def test_a_body_in_a_role_that_schema_org_keeps_for_persons_is_a_contributor(catalog):
    assert holds(catalog, "schema", '?e schema:contributor/schema:name "Acme Studio"')
    assert not holds(catalog, "schema", "?e schema:illustrator ?anyone")


def test_a_library_can_change_a_row(tmp_path):
    (tmp_path / "mapping" / "profiles").mkdir(parents=True)
    row = '[rows]\nnotes = { from = ["cat:note"], manifestation = "schema:description" }'
    (tmp_path / "mapping" / "profiles" / "schema.toml").write_text(row)
    with catalog_of(tmp_path / "catalog", TRIAL, mapping=tmp_path / "mapping") as catalog:
        assert holds(catalog, "schema", '?m schema:description "Includes fragments."')


@pytest.mark.parametrize(
    ("override", "key"),
    [
        ('[rows.isbn]\nmanifestation = "nope:isbn"', "rows.isbn"),
        ('[rows.isbn]\nmanifestation = "schema:is bn>"', "rows.isbn"),
        ('[rows.isbn]\nfrom = ["cat:isnb"]', "rows.isbn.from"),
        ('[rows.isbn]\nnode = "schema:Thing"', "rows.isbn"),
        ('[rows.isbn]\nmanifestaton = "schema:isbn"', "rows.isbn.manifestaton"),
        ('[prefixes]\nx = "no IRI"', "prefixes.x"),
        ('[classes]\nbook = ["schema:Book"]', "classes.book"),
        ('[contents]\nbook = { work = "schema:Book" }', "contents.book"),
    ],
)
def test_a_mistake_in_an_override_is_named_by_file_and_key(override, key):
    with pytest.raises(MappingError, match=f"^profiles/schema.toml: key {key}:"):
        check_profiles(Tables({"profiles/schema.toml": override}))


def test_every_profile_but_the_native_one_has_a_table():
    assert {"native", *Tables().rules(profiles)} == set(PROFILES)


@pytest.fixture(scope="module")
def recordings_and_a_serial(tmp_path_factory):
    records = (
        record("041 1# $dita$eeng$hita", "245 00 $aLa barca.", id="opera", kind="jm", language="ita"),
        record("041 1# $aita$jeng", "245 00 $aIl ponte.", id="film", kind="gm", language="eng"),
        record("245 00 $aHarbour news.", "785 00 $tPort review$w(OCoLC)2", "035 ## $a(OCoLC)1",
               id="first", kind="as", dates="d19501969", language="ita"),
        record("245 00 $aPort review.", "780 00 $tHarbour news$w(OCoLC)1", "035 ## $a(OCoLC)2",
               id="second", kind="as", dates="c19709999", language="ita"),
    )  # fmt: skip
    with catalog_of(tmp_path_factory.mktemp("profiles") / "catalog", *records) as made:
        yield made


@pytest.mark.parametrize(
    ("profile", "language"),
    [
        ("bibframe", "bf:language"),
        ("lrm", "lrmer:E3A6"),
        ("rda", "rdae:P20006"),
        ("schema", "schema:inLanguage"),
    ],
)
def test_a_recordings_language_is_not_its_librettos_or_subtitles(recordings_and_a_serial, profile, language):
    def has(pattern):
        return holds(recordings_and_a_serial, profile, f'?e {language} ?l FILTER regex(str(?l), "{pattern}")')

    assert has("(^|/)ita?$")
    assert not has("(^|/)eng?$")


@pytest.mark.parametrize(
    ("profile", "pattern"),
    [
        ("bibframe", '?w bf:title [bf:mainTitle "Harbour news"; bf:date ?d] FILTER (str(?d) = "1950/1969")'),
        ("lrm", '?e lrmer:R13 [lrmer:E9A2 "Harbour news"; lrmer:E9A5 ?d] FILTER (str(?d) = "1950/1969")'),
        (
            "rda",
            '?e rdae:P20312 "Harbour news", "Port review";'
            ' rdae:P20071 "Serial title: Harbour news (1950/1969)"',
        ),
        (
            "schema",
            '?e schema:hasPart [schema:name "Harbour news"; schema:startDate "1950"; schema:endDate "1969"]',
        ),
    ],
)
def test_a_serial_keeps_its_titles_with_their_dates(recordings_and_a_serial, profile, pattern):
    assert holds(recordings_and_a_serial, profile, pattern)
