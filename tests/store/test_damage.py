"""Checking, backing up and restoring, and what is said of a damaged catalog."""

import os
import shutil
import sqlite3
from contextlib import closing

import pytest
from fastapi.testclient import TestClient

from frbr import Catalog, CatalogError
from frbr.server.app import create_app
from frbr.store import ledger
from frbr.store.lock import writer_lock
from tests.catalogs import book, write


def made(folder, title):
    books = [
        book("Austen, Jane", f"{title} {n}", f"500 ## $a{os.urandom(9000).hex()}", id=str(n))
        for n in range(3)
    ]
    with Catalog(folder / title) as catalog:
        catalog.load(write(folder / "in.mrk", *books))
    return folder / title


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return made(tmp_path_factory.mktemp("sound"), "Emma")


@pytest.fixture
def catalog(original, tmp_path):
    with Catalog(shutil.copytree(original, tmp_path / "catalog")) as catalog:
        yield catalog


def zero(path, start, length):
    with path.open("rb+") as file:
        file.seek(start)
        file.write(bytes(length))


def largest(catalog, pattern):
    return max(catalog.directory.glob(f"snapshots/*/{pattern}"), key=lambda path: path.stat().st_size)


def test_a_catalog_is_sound_after_a_load_an_update_and_a_backup(catalog, tmp_path):
    assert catalog.check() == []
    catalog.load(write(tmp_path / "more.mrk", book("Austen, Jane", "Persuasion", id="1")))
    assert catalog.search("persuasion").total == 1
    assert catalog.query("ASK { ?s ?p ?o }").askAnswer
    catalog.backup(tmp_path / "copy")
    assert catalog.check() == Catalog(tmp_path / "copy").check() == []


def test_any_zeroed_page_of_the_ledger_is_found(catalog):
    path = catalog.directory / ledger.LEDGER
    with closing(sqlite3.connect(path)) as db:
        db.execute("VACUUM")  # or some pages would be unused
        size = ledger.scalar(db, "PRAGMA page_size")
    whole = path.read_bytes()
    for start in range(0, len(whole), size):
        zero(path, start, size)
        assert any(ledger.LEDGER in each for each in catalog.check()), start
        path.write_bytes(whole)


@pytest.mark.parametrize("end", [bytes(8), bytes(5)])
def test_a_damaged_list_of_citing_records_is_found_and_a_rebuild_mends_it(catalog, end):
    with closing(sqlite3.connect(catalog.directory / ledger.LEDGER)) as db, db:
        member, records = db.execute("SELECT * FROM citation ORDER BY length(records) DESC").fetchone()
        db.execute("UPDATE citation SET records = ? WHERE member = ?", (records[:-8] + end, member))
    (found,) = catalog.check()
    assert "derived table citation. No record is lost" in found
    catalog.rebuild()
    assert catalog.check() == []


def test_a_damaged_ledger_is_not_backed_up(catalog, tmp_path):
    path = catalog.directory / ledger.LEDGER
    with closing(sqlite3.connect(path)) as db:
        page = ledger.scalar(db, "SELECT rootpage FROM sqlite_master WHERE name = 'record'")
        size = ledger.scalar(db, "PRAGMA page_size")
    zero(path, (page - 1) * size, size)
    with pytest.raises(
        CatalogError, match=r"no backup was made: .*catalog.ledger\.sqlite is damaged.*Restore"
    ):
        catalog.backup(tmp_path / "copy")
    assert [each.name for each in tmp_path.iterdir()] == ["catalog"]
    with pytest.raises(CatalogError, match=r"ledger\.sqlite cannot be read.*frbr check"):
        catalog.rebuild()


@pytest.mark.parametrize("pattern", ["graph/*.sst", "index/*.term"])
def test_a_damaged_snapshot_is_named_and_a_rebuild_mends_it(catalog, tmp_path, pattern):
    file = largest(catalog, pattern)
    zero(file, 0, file.stat().st_size // 2 if "graph" in pattern else file.stat().st_size)
    (found,) = catalog.check()
    assert file.name in found
    with pytest.raises(CatalogError, match=rf"{file.name}.*frbr rebuild"):
        catalog.search("emma") if "index" in pattern else len(catalog.query("SELECT * { ?s ?p ?o }"))
    with pytest.raises(CatalogError, match=file.name):
        catalog.backup(tmp_path / "copy")
    catalog.rebuild()
    assert catalog.check() == []


def test_a_load_makes_afresh_a_snapshot_that_has_lost_a_file(catalog, tmp_path):
    largest(catalog, "graph/*.sst").unlink()
    catalog.load(write(tmp_path / "more.mrk", book("Austen, Jane", "Persuasion", id="9")))
    assert catalog.check() == []


def test_a_backup_removes_the_remains_of_killed_ones_only(catalog, tmp_path):
    for name in ("monday.partial-7/snapshots", "running.partial-8/snapshots", "mine.partial-9/letters"):
        (tmp_path / "backups" / name).mkdir(parents=True)
    with writer_lock(tmp_path / "backups/running.partial-8"):
        catalog.backup(tmp_path / "backups/tuesday")
    left = sorted(each.name for each in (tmp_path / "backups").iterdir())
    assert left == ["mine.partial-9", "running.partial-8", "tuesday"]


@pytest.mark.skipif(os.name == "nt", reason="Windows does not let open files be replaced")
@pytest.mark.parametrize("over_it", [False, True])
def test_a_server_reopens_a_catalog_that_is_restored_under_it(catalog, tmp_path, over_it):
    def titles(client):
        asked = {"query": "SELECT ?l { ?w a frbr:Work ; rdfs:label ?l }"}
        pages = client.get("/search?q=austen").text, client.get("/sparql", params=asked).text
        return [[title for title in ("Emma", "Sanditon") if title in page] for page in pages]

    backup = made(tmp_path, "Sanditon")
    with TestClient(create_app(catalog)) as client:
        assert titles(client) == [["Emma"]] * 2
        if not over_it:
            shutil.rmtree(catalog.directory)
            assert client.get("/health").status_code == 503
        shutil.copytree(backup, catalog.directory, dirs_exist_ok=True)
        assert titles(client) == [["Sanditon"]] * 2
        assert client.get("/health").status_code == 200
        largest(catalog, "graph/*.sst").unlink()
        assert client.get("/health").status_code == 503


def test_a_read_only_catalog_is_read_and_backed_up_but_not_changed(catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    assert catalog.search("emma").total == 3
    catalog.backup(tmp_path / "copy")
    with pytest.raises(CatalogError, match="catalog is read-only"):
        catalog.remove("1")


def test_an_old_sqlite_is_refused_by_name(catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 31, 1))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.31.1")
    for use in (catalog.stats, lambda: Catalog(tmp_path / "new").load([])):
        with pytest.raises(CatalogError, match=r"needs SQLite 3\.34 .* 3\.31\.1"):
            use()
