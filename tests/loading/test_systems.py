import random
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from fastapi.testclient import TestClient
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr import Catalog, CatalogError, DecisionError, MappingError
from frbr.catalog.api import view_of
from frbr.describe.description import describe
from frbr.describe.editions.items import held_record
from frbr.describe.rules import Rules
from frbr.loading.intake.deletions import AMBIGUOUS_DELETION, NOTHING_TO_DELETE
from frbr.loading.intake.numbering import NO_OWN_NUMBER, SAME_OWN_NUMBER
from frbr.marc.record import Record
from frbr.server.app import create_app
from tests.catalogs import book, rules, stored_triples, works, write
from tests.loading.test_invariants import sample, shape
from tests.support import SHARED, needs_shared, record

UUID = "5bf370e0-8cca-4d9c-82e4-5170ab2a0a39"


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "catalog") as catalog:
        yield catalog


def load(catalog, *records, **options):
    return catalog.load(write(catalog.directory.parent / "records.mrk", *records), **options)


def delete(catalog, identifier, **options):
    path = catalog.directory.parent / "deletion.xml"
    header = f'<header status="deleted"><identifier>{identifier}</identifier></header>'
    path.write_text(f"<OAI-PMH><ListRecords><record>{header}</record></ListRecords></OAI-PMH>")
    return catalog.load(path, **options)


def koha(number, title, *lines, id="", **fixed):
    return book("Ash, Ida.", title, *lines, f"999 ## $c{number}$d{number}", id=id, **fixed)


def titles(catalog):
    return sorted(work.title for work in catalog.works())


def kinds(report):
    return [each.kind for each in report.warning_kinds]


@pytest.mark.parametrize(
    ("name", "lines", "number", "mark", "item"),
    [
        ("koha", ["952 ## $bMain$oF ASH$p31", "999 ## $c77$d77"], "77", "942 ## $cBK$n1", "Main"),
        (
            "folio",
            [
                "952 ff $cMain$dStack$eF ASH$m31$pLoan",
                "952 ff $m32$t1",
                "999 ## $i9$t1",
                f"999 ff $i{UUID}$t0",
            ],
            UUID,
            "999 ff $t1",
            "Main, Stack",
        ),
        ("alma", ["ITM ## $dMain$iF ASH$931$estack"], "991037067366603811", None, "Main, stack"),
        ("evergreen", ["852 4# $aStack$bBR1$cF ASH$g31", "901 ## $a7$c7$tbiblio"], "7", None, "Stack, BR1"),
        (
            "sierra",
            ["907 ## $a.b3044278x$c-", "945 ## $aF$bASH$i31$lmain$o-", "945 ## $i32$on", "998 ## $en$f-"],
            ".b3044278x",
            "998 ## $fn",
            "main",
        ),
    ],
)
def test_each_system_has_its_number_its_mark_and_its_items(name, lines, number, mark, item):
    id = number if name == "alma" else "ocm1"
    marc, system = book("", "Tides", *lines, id=id), rules().systems.by_name[name]
    assert (rules().systems.apparent(marc.pack()), system.number(marc.pack())) == (system, number)
    assert not system.suppresses(marc.pack())
    assert not mark or system.suppresses(book("", "Tides", *lines, mark).pack())
    items = describe(marc, 1, "ours", Rules(systems={"ours": name})).description.items
    assert [{each.term: each.text for each in one.statements} for one in items] == [
        {"cat:location": item, "cat:callNumber": "F ASH", "cat:barcode": "31"}
    ]


def test_symphonys_items_are_not_taken_for_kohas_numbers():
    assert rules().systems.apparent(book("", "Tides", "999 ## $aF ASH$c1$i31$d1/2/2020").pack()) is None


def test_a_library_can_change_a_system_or_add_one(catalog, tmp_path):
    (mapping := tmp_path / "mapping").mkdir()
    (mapping / "systems.toml").write_text('[systems.ours]\nnumber = "035a"\nsuppressed.STAa = ["Hidden"]')
    records = [
        book("", "Tides", "035 ## $a1", "STA ## $aHIDDEN", id=""),
        book("", "Ebb", "035 ## $a2", id=""),
    ]
    assert load(catalog, *records, system="ours", mapping=mapping).suppressed == 1
    (mapping / "systems.toml").write_text('[systems.ours]\nnumber = "035a"')
    assert catalog.configure(mapping=mapping).suppressed == 0
    assert titles(catalog) == ["Ebb", "Tides"]
    for table, message in [
        ('koha.number = "9999c"', "koha.number: '9999c'"),
        ('koha.number_form = "("', "regular"),
    ]:
        with pytest.raises(MappingError, match=message):
            Rules({"systems.toml": f"[systems]\n{table}"})
    with pytest.raises(MappingError, match="private_subfields: '852' is not a subfield"):
        Rules({"privacy.toml": 'private_subfields = ["852"]'})


def test_without_a_system_a_load_is_as_ever_but_says_what_it_sees(catalog):
    report = load(catalog, koha(1, "Tides", "942 ## $n1"), koha(2, "Ebb"))
    assert (titles(catalog), report.warnings) == (["Ebb", "Tides"], 0)
    assert "--system koha" in report.advice[0] and "(1) are public" in report.advice[0]
    assert load(catalog, book("", "Plain")).advice == ()


def test_a_record_is_known_by_its_own_number_whatever_else_changes(catalog):
    load(catalog, koha(1, "Tides"), koha(2, "Ebb", id="x"), koha(3, "Flood", id="x"), system="koha")
    before = sorted(row.manifestation for row in catalog.clusters())
    report = load(catalog, koha(1, "Moonrise"), koha(2, "Ebb", id="y"), koha(3, "Flood", id="x"))
    assert (report.added, report.changed, report.unchanged, report.warnings) == (0, 2, 1, 0)
    assert sorted(row.manifestation for row in catalog.clusters()) == before
    assert load(catalog, record("999 ## $c3", id="", status="d")).deleted == 1
    assert catalog.remove("1") == 1
    assert titles(catalog) == ["Ebb"]


def test_records_that_share_or_lack_a_number_are_all_kept(catalog):
    records = [
        koha(1, "Tides", id="a"),
        book("Oak, Tom.", "Mills", "999 ## $c1", id="b"),
        book("Elm, Di.", "Hay", id="a"),
    ]
    assert {SAME_OWN_NUMBER, NO_OWN_NUMBER} <= set(kinds(load(catalog, *records, system="koha")))
    for again in (records, records[::-1]):
        assert load(catalog, *again).unchanged == 3
        catalog.configure(source="local", system="none")
        catalog.configure(system="koha")
    assert titles(catalog) == ["Hay", "Mills", "Tides"]


def test_giving_a_source_its_system_keeps_addresses_and_decisions(catalog):
    load(catalog, koha(1, "Tides", id="a"), koha(2, "Ebb"), koha(3, "Secret", "942 ## $n1", id="s"))
    ebb = next(row for row in catalog.clusters() if not row.record_id)
    catalog.merge("a", ebb.work)
    before = list(catalog.clusters())
    assert catalog.configure(system="koha").suppressed == 1
    assert list(catalog.clusters()) == before[:2]
    with pytest.raises(DecisionError, match="suppressed"):
        catalog.explain("s")
    delete(catalog, "KOHA:2")
    load(catalog, koha(2, "Ebb", "500 ## $aEdited."), koha(3, "Secret", id="s"))
    assert list(catalog.clusters()) == before
    # The id that it took from its 001 stays with the record, and another with that 001 gets its own.
    load(catalog, koha(1, "Tides", id="new"), book("Oak, Tom.", "Mills", id="a"))
    assert works(catalog)["new"] == before[0].work != works(catalog)["a"]


def test_a_record_that_was_duplicated_by_an_edit_becomes_one_again(catalog):
    load(catalog, koha(1, "Tides", id="a"), koha(2, "Ebb"))
    old = next(row for row in catalog.clusters() if not row.record_id)
    old_record = catalog.work(old.work).expressions[0].manifestations[0].records[0].iri
    catalog.merge("a", old.work)
    load(catalog, koha(2, "Ebb and flow", dates="s2001"))
    assert catalog.stats().bibliographic_records == 3
    assert catalog.rebuild(system="koha").bibliographic_records == 2
    assert len(set(works(catalog).values())) == 1
    with TestClient(create_app(catalog)) as client:
        for address in (old.manifestation, old_record):
            assert "Ebb and flow" in client.get(address.removeprefix("http://127.0.0.1:8000")).text


def test_an_address_leads_on_when_its_record_returns_into_another_work(catalog):
    load(catalog, koha(1, "Tides", id="a"), system="koha")
    old = works(catalog)["a"]
    load(catalog, koha(1, "Tides", "942 ## $n1", id="a"))
    load(catalog, koha(2, "Tides", id="b", dates="s2005"), koha(3, "Tides", id="c", dates="s2007"))
    load(catalog, koha(1, "Tides", id="a"))
    assert catalog.work(old).iri == works(catalog)["a"] == works(catalog)["b"]


def test_a_deletion_that_could_mean_two_records_removes_neither(catalog):
    load(catalog, koha(12, "Numbered 77 by its maker", id="77"), koha(77, "Tides"), koha(5, "Ebb", id="78"))
    for identifier, kind, why in [
        ("KOHA-OAI-TEST:77", AMBIGUOUS_DELETION, "the 999 $c of record/"),
        ("KOHA-OAI-TEST:78", AMBIGUOUS_DELETION, "its 999 $c is 5"),
        ("KOHA-OAI-TEST:12", NOTHING_TO_DELETE, "would remove that one"),
    ]:
        report = delete(catalog, identifier)
        assert (report.deleted, kinds(report)) == (0, [kind])
        assert why in report.warning_kinds[0].example and "--system koha" in report.warning_kinds[0].example
    assert delete(catalog, "KOHA-OAI-TEST:77", system="koha").deleted == 1
    assert kinds(delete(catalog, "KOHA-OAI-TEST:77")) == [NOTHING_TO_DELETE]
    assert titles(catalog) == ["Ebb", "Numbered 77 by its maker"]


def test_a_bare_deletion_of_a_shared_001_removes_neither(catalog):
    load(catalog, book("Ash, Ida.", "Tides", id="7"), book("Oak, Tom.", "Mills", id="7"))
    for report in (load(catalog, record(id="7", status="d")), delete(catalog, "oai:x:7")):
        assert (report.deleted, kinds(report)) == (0, [AMBIGUOUS_DELETION])
    load(catalog, book("Oak, Tom.", "Mills", id="7", status="d"))
    assert titles(catalog) == ["Tides"]


def test_a_setting_for_a_source_needs_one_that_exists(catalog):
    load(catalog, koha(1, "Tides"), source="main")
    with pytest.raises(CatalogError, match="the catalog has main"):
        catalog.configure(source="mian", system="koha")
    assert "BCODE3" in catalog.configure(system="Sierra").advice[0]


@settings(max_examples=3)
@given(st.integers(0, 10**6))
def test_suppressing_records_equals_never_having_had_them_and_releasing_them_restores_all(seed):
    chance = random.Random(seed)
    records = [each for each in chance.sample(sample(), 40) if not held_record(each)]
    hidden = set(chance.sample(range(len(records)), 12))

    def marked(which):
        return [
            Record(each.leader, [*each.fields, *koha(n, "", f"942 ## $n{n in which:d}").all("942", "999")])
            for n, each in enumerate(records)
        ]

    with (
        TemporaryDirectory() as folder,
        Catalog(Path(folder, "a")) as ours,
        Catalog(Path(folder, "b")) as fresh,
    ):
        load(ours, *marked(()), system="koha")
        before = stored_triples(ours)
        load(ours, *marked(hidden))
        load(fresh, *(each for n, each in enumerate(marked(())) if n not in hidden), system="koha")
        assert (ours.stats(), shape(ours)) == (fresh.stats(), shape(fresh))
        load(ours, *marked(()))
        assert stored_triples(ours) == before


@needs_shared
def test_kohas_own_sample_keeps_its_records_and_their_addresses(catalog):
    sample = SHARED / "data/systems/koha-sample.xml.gz"
    assert "--system koha" in catalog.load(sample).advice[0]
    before = set(catalog.clusters())
    report = catalog.load(sample, system="koha")
    assert (report.added, report.suppressed, report.stats.bibliographic_records) == (0, 2, 434)
    assert len(before - set(catalog.clusters())) == 2
    with view_of(catalog) as view:
        assert len({each.own_number for each in view.records(whole=True)}) == 436
