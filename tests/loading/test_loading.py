import shutil
import sqlite3

import pytest

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.errors import CatalogBusyError, CatalogError, InputError
from frbr.marc.write import as_iso2709, to_pymarc
from frbr.sample import sample_files
from frbr.store import ledger
from frbr.store.lock import writer_lock
from frbr.store.view import Fate
from tests.catalogs import book, stored_triples, tree_of, works, write
from tests.support import record

AUSTEN = "Austen, Jane,$d1775-1817."
EMMA, PERSUASION = book(AUSTEN, "Emma", id="1"), book(AUSTEN, "Persuasion", id="2")
BRIDGES = book("Mock, Bea", "Bridge design", id="1")


@pytest.fixture
def catalog(tmp_path):
    return Catalog(tmp_path / "catalog")


@pytest.fixture
def load(catalog, tmp_path):
    return lambda *records, **options: catalog.load(write(tmp_path / "records.mrk", *records), **options)


def fate(catalog, iri):
    with view_of(catalog) as view:
        return view.locate(int(iri[-16:], 16))


def snapshot(catalog):
    with view_of(catalog) as view:
        return view.snapshot.name


def test_loading_again_changes_nothing(catalog, load):
    records = (EMMA, book(AUSTEN, "Emma :$ba novel", id="1"), BRIDGES, book(AUSTEN, "Sanditon", id=""))
    load(*records)
    before = snapshot(catalog)
    report = load(*records)
    assert (report.added, report.changed, report.unchanged, snapshot(catalog)) == (0, 0, 4, before)


def test_a_changed_record_replaces_the_old_one(catalog, load):
    load(EMMA)
    report = load(book(AUSTEN, "Emma", "500 ## $aA note.", id="1"))
    assert (report.changed, report.warnings, report.stats.bibliographic_records) == (1, 0, 1)
    assert sum("A note." in line for line in stored_triples(catalog)) == 1


def test_the_003_the_source_and_the_kind_are_part_of_a_records_identity(load):
    load(EMMA, book(AUSTEN, "Emma", "003 Uk", id="1"), record("004 1", "852 ## $bMain", id="1", kind="y "))
    stats = load(EMMA, source="other").stats
    assert (stats.bibliographic_records, stats.holdings_records, stats.items) == (3, 1, 1)


def test_two_different_things_with_one_001_in_a_file_are_both_kept(load):
    report = load(EMMA, BRIDGES)
    assert (report.stats.works, [kind.count for kind in report.warning_kinds]) == (2, [1])
    assert load(book("Mock, Bea", "Bridge design", "250 ## $a2nd ed.", id="1")).stats.works == 2


def test_replacing_a_plainly_different_record_points_to_source_and_keeps_the_old_one(catalog, load):
    load(EMMA)
    assert "--source" in load(BRIDGES).warning_kinds[0].kind
    assert b"Emma" in next(catalog.problems(warnings=True)).received


def test_a_record_is_deleted_by_its_leader_by_oai_pmh_or_by_hand(catalog, load, tmp_path):
    load(EMMA, PERSUASION, book(AUSTEN, "Sanditon", id="3"))
    iris = works(catalog)
    assert load(record(id="1", status="d")).deleted == 1
    harvest = tmp_path / "harvest.xml"
    harvest.write_text(
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record><header status="deleted">'
        "<identifier>oai:example.org:2</identifier></header></record></ListRecords></OAI-PMH>"
    )
    assert catalog.load(harvest).deleted == catalog.remove("3") == 1
    assert [fate(catalog, iri).fate for iri in iris.values()] == [Fate.GONE] * 3
    assert stored_triples(catalog) == set()


def test_a_deleted_record_that_comes_back_has_its_old_address(catalog, load):
    load(EMMA)
    before = works(catalog)
    catalog.remove("1")
    load(EMMA)
    assert (works(catalog), fate(catalog, before["1"]).fate) == (before, Fate.LIVE)


def test_rejected_bytes_are_kept_with_their_place_and_cause(catalog, tmp_path):
    path = tmp_path / "cut.mrc"
    path.write_bytes(as_iso2709(EMMA) + as_iso2709(PERSUASION)[:40])
    assert catalog.load(path).rejected == 1
    (problem,) = catalog.problems()
    assert (problem.file, problem.position, problem.received) == (str(path), 2, as_iso2709(PERSUASION)[:40])


def test_pymarc_records_can_be_loaded(catalog):
    assert catalog.load([to_pymarc(EMMA)], iter([to_pymarc(PERSUASION)])).stats.works == 2


def entities(catalog, number):
    tree = tree_of(catalog, number)
    return {node.path for node in tree.root.walk()} | {
        each.target for each in tree.root.statements if each.target
    }


def test_iris_survive_a_corrected_heading_inserted_fields_and_new_members(catalog, load):
    item = "852 ## $bMain$p39"
    load(book("Austin, Jane", "Emam", "650 #0 $aMatchmakng.", item, id="1"))
    before = entities(catalog, "1")
    load(
        book(
            "Austen, Jane",
            "Emma",
            "650 #0 $aSisters.",
            "650 #0 $aMatchmaking.",
            "852 ## $bAnnex$p38",
            item,
            id="1",
        )
    )
    load(*(book(AUSTEN, "Emma", id=f"more{n}", dates=f"s190{n}") for n in range(8)))
    assert before <= entities(catalog, "1")


def test_a_different_subject_does_not_inherit_an_address(catalog, load):
    load(book(AUSTEN, "Emma", "650 #0 $aDogs."))
    before = entities(catalog, "r1")
    load(book(AUSTEN, "Emma", "650 #0 $aMatchmaking."))
    assert [fate(catalog, path).fate for path in before - entities(catalog, "r1")] == [Fate.GONE]


def test_after_a_merge_the_retired_iri_leads_to_the_other(catalog, load):
    load(EMMA, book(AUSTEN, "Emma", id="3"), book(AUSTEN, "Ema Woodhouseova", id="2", language="cze"))
    before = works(catalog)
    load(book(AUSTEN, "Ema Woodhouseova", "240 10 $aEmma.$lCzech", id="2", language="cze"))
    moved = fate(catalog, before["2"])
    assert (set(works(catalog).values()), moved.fate, f"{moved.id:016x}") == (
        {before["1"]},
        Fate.MOVED,
        before["1"][-16:],
    )


@pytest.mark.parametrize("leaving", "123")
def test_the_iri_stays_with_the_majority_whichever_record_leaves(catalog, load, leaving):
    load(*(book(AUSTEN, "Emma", id=number, dates=f"s190{number}") for number in "123"))
    before = works(catalog)["1"]
    load(book(AUSTEN, "Emma", "240 10 $aWatsons", "246 3# $aEmma Watson", id=leaving, kind="gm"))
    assert [iri == before for iri in works(catalog).values()] == [number != leaving for number in "123"]


def test_a_rebuild_keeps_the_identifiers_under_a_new_base(catalog, load):
    load(book(AUSTEN, "Emma", id="9"))
    catalog.load(*sample_files())
    load(*(book(AUSTEN, "Emma", id=str(n)) for n in range(8)))
    before = stored_triples(catalog)
    catalog.rebuild(base_uri="https://example.org/opac")
    assert stored_triples(catalog) == {
        line.replace("http://127.0.0.1:8000/", "https://example.org/opac/") for line in before
    }


def test_the_catalogs_language_is_a_setting(catalog, load):
    load(EMMA, book(AUSTEN, "La nouvelle Emma", "240 10 $aEmma.$lFrench", id="2", language="fre"))
    catalog.rebuild(language="fre")
    assert tree_of(catalog, "1").identifier.title == "La nouvelle Emma"


def test_a_lost_snapshot_is_made_again(catalog, load):
    load(EMMA)
    before = stored_triples(catalog)
    catalog.close()
    shutil.rmtree(catalog.directory / "snapshots")
    with pytest.raises(CatalogError, match="frbr rebuild"):
        stored_triples(catalog)
    catalog.rebuild()
    assert stored_triples(catalog) == before


def test_a_backup_is_a_whole_catalog(catalog, load, tmp_path):
    load(EMMA)
    with view_of(catalog):
        catalog.backup(tmp_path / "copy")
    before = stored_triples(catalog)
    load(PERSUASION)
    copy = Catalog(tmp_path / "copy")
    assert stored_triples(copy) == before
    assert copy.load(write(tmp_path / "more.mrk", PERSUASION)).stats == catalog.stats()


def test_a_reader_keeps_its_state_through_a_load(catalog, load):
    load(EMMA)
    with view_of(catalog) as view:
        load(PERSUASION)
        assert (view.stats().works, len(view.snapshot.store)) == (1, view.stats().triples)
    assert catalog.stats().works == 2


def test_a_second_writer_is_told_to_wait(catalog, load):
    load(EMMA)
    with writer_lock(catalog.directory), pytest.raises(CatalogBusyError, match="wait"):
        load(PERSUASION)


def test_a_newer_format_is_refused_by_name(catalog, load):
    load(EMMA)
    catalog.close()
    sqlite3.connect(catalog.directory / "ledger.sqlite").execute(
        "PRAGMA user_version = 99"
    ).connection.close()
    with pytest.raises(CatalogError, match="format 99"):
        catalog.stats()


def test_one_bad_file_leaves_no_trace(catalog, load, tmp_path):
    (tmp_path / "notes.txt").write_text("Buy milk.\n")
    files = (write(tmp_path / "good.mrk", PERSUASION), tmp_path / "notes.txt")
    with pytest.raises(InputError, match=r"notes\.txt"):
        catalog.load(*files)
    assert not catalog.directory.exists()
    load(EMMA)
    with pytest.raises(InputError):
        catalog.load(*files)
    assert list(works(catalog)) == ["1"]


def test_a_directory_with_other_things_in_it_is_left_alone(catalog, load):
    (catalog.directory / "snapshots").mkdir(parents=True)
    with pytest.raises(CatalogError, match="not a catalog"):
        load(EMMA)
    assert [path.name for path in catalog.directory.iterdir()] == ["snapshots"]


def test_workers_give_the_same_catalog(catalog, tmp_path, monkeypatch):
    versions = [book(AUSTEN, "Emma", f"650 #0 $aTopic {n}.", id="1") for n in (1, 2, 3, 2, 2, 4, 2)]
    files = (
        write(tmp_path / "versions.mrk", PERSUASION, *versions, record(id="2", status="d")),
        *sample_files(),
    )
    catalog.load(*files)
    monkeypatch.setattr("frbr.loading.head_start.WORTH_A_POOL", 3)
    monkeypatch.setattr("frbr.loading.head_start.BATCH", 3)
    pooled = Catalog(tmp_path / "pooled")
    pooled.load(*files, workers=2)
    assert stored_triples(pooled) == stored_triples(catalog)


def test_one_generic_title_by_two_authors_is_two_records(load):
    assert load(book("Frost, R.", "Poems", id="3"), book("Keats, J.", "Poems", id="3")).stats.works == 2


def test_a_record_keeps_its_address_when_another_with_its_001_comes_before_it(catalog, load):
    load(EMMA)
    before = works(catalog)["1"]
    assert load(BRIDGES, EMMA).stats.works == 2
    with view_of(catalog) as view:
        assert view.tree(int(before[-16:], 16)).identifier.title == "Emma"


def test_the_second_record_with_a_001_is_still_itself_when_the_first_is_gone(load):
    load(EMMA, BRIDGES)
    load(book(AUSTEN, "Emma", id="1", status="d"))
    assert load(BRIDGES).stats.bibliographic_records == 1


def test_symphonys_holdings_have_the_001_of_their_record_one_for_each_location(load):
    holdings = [
        record("003 SIRSI", f"852 ## $b{place}", id="1", kind="y ") for place in ("Main", "Annex", "Law")
    ]
    assert load(EMMA, *holdings).stats.items == 3
    assert load(EMMA, *holdings).unchanged == 4


def test_an_update_does_not_read_the_records_that_it_has_nothing_to_do_with(tmp_path, monkeypatch):
    def steps(others):
        """Of SQLite's virtual machine, which unlike time are the same in every run."""
        catalog, taken = Catalog(tmp_path / str(others)), []
        unrelated = [book(f"Other{n}, Ann", f"Topic {n}", id=f"other-{n}") for n in range(others)]
        catalog.load(write(tmp_path / "all.mrk", EMMA, *unrelated))

        def counting(directory, connect=ledger.connect):
            db = connect(directory)
            db.set_progress_handler(lambda: taken.append(1), 1)
            return db

        with monkeypatch.context() as patch:
            patch.setattr(ledger, "connect", counting)
            assert catalog.load(write(tmp_path / "one.mrk", book(AUSTEN, "Emma :$ba novel", id="1"))).changed
        return len(taken)

    assert steps(400) - steps(10) < 100
