import os
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from frbr import Catalog, CatalogError
from frbr.loading.change import upgrade
from frbr.store import ledger
from frbr.store.settings import Settings
from tests.catalogs import stored_triples


@pytest.fixture
def old(tmp_path):
    shutil.unpack_archive(Path(__file__).parent / "formats" / "1.zip", tmp_path / "old")
    return tmp_path / "old"


def rows(directory, sql, *parameters):
    with closing(sqlite3.connect(directory / ledger.LEDGER, isolation_level=None)) as db:
        return db.execute(sql, parameters).fetchall()


def test_the_first_opening_upgrades_and_says_so_without_reading_old_derived_values(old, capsys):
    for table in ("description", "member", "known", "plan", "tree"):
        rows(old, f"UPDATE {table} SET body = x'c1'")
    for _ in range(2):
        with Catalog(old) as catalog:
            assert catalog.stats().bibliographic_records == 14
            assert stored_triples(catalog)
    assert capsys.readouterr().err.count(f"from format 1 to {ledger.FORMAT}") == 1
    assert len(list((old / "snapshots").iterdir())) == 1


def test_a_change_upgrades_first(old):
    with Catalog(old) as catalog:
        catalog.undo(catalog_decision := rows(old, "SELECT max(number) FROM decision")[0][0])
        assert catalog_decision not in [each.number for each in catalog.decisions()]


def test_a_crash_at_any_stage_leaves_a_catalog_that_upgrades_alike(old, tmp_path):
    crashes = []

    def as_a_kill_would_leave_it(stage, done, total):
        crashes.append(
            shutil.copytree(
                old, tmp_path / str(len(crashes)), ignore=shutil.ignore_patterns("*-shm", "*LOCK", "*lock")
            )
        )

    upgrade(old, progress=as_a_kill_would_leave_it)
    with Catalog(old) as catalog:
        expected = list(catalog.clusters())
    assert len(crashes) > 3
    for each in crashes:
        assert ledger.is_outdated(each)
        with Catalog(each) as catalog:
            assert list(catalog.clusters()) == expected


def test_of_several_that_open_it_at_once_one_upgrades_and_the_others_wait(old, capsys):
    def records(_):
        with Catalog(old) as catalog:
            return catalog.stats().bibliographic_records

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(records, range(3))) == [14] * 3
    assert capsys.readouterr().err.count("from format 1") == 1


def test_a_read_only_catalog_says_how_to_upgrade_it(old, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    with pytest.raises(CatalogError, match=r"format 1.*read-only.*frbr rebuild"):
        Catalog(old).stats()


def test_mapping_tables_that_no_longer_suit_can_be_replaced(old, tmp_path):
    rows(
        old,
        "UPDATE meta SET value = ? WHERE key = 'settings'",
        Settings(mapping={"words.toml": "["}).encode(),
    )
    with Catalog(old) as catalog:
        with pytest.raises(CatalogError, match=r"words\.toml.*rebuild --mapping"):
            catalog.stats()
        (tmp_path / "none").mkdir()
        assert catalog.rebuild(mapping=tmp_path / "none").bibliographic_records == 14


def test_new_tables_and_columns_keep_the_rows_and_their_numbering(old, monkeypatch):
    rows(old, "UPDATE sqlite_sequence SET seq = 40")
    before = rows(old, "SELECT number, body FROM decision")
    wider = ledger.SOURCE_OF_TRUTH.replace("AUTOINCREMENT,", "AUTOINCREMENT, later TEXT DEFAULT 'x',")
    monkeypatch.setattr(ledger, "SOURCE_OF_TRUTH", wider + "CREATE TABLE further (a);")
    upgrade(old)
    assert rows(old, "SELECT number, body FROM decision WHERE later = 'x'") == before
    assert rows(old, "SELECT seq FROM sqlite_sequence WHERE name = 'decision'") == [(40,)]
    assert rows(old, "SELECT * FROM further") == []
