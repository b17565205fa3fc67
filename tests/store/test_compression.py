import shutil
import sqlite3
from contextlib import closing

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.sample import sample_files
from frbr.store import compression, ledger
from tests.catalogs import book, stored_triples, write


def forget_dictionaries(monkeypatch):
    """As a process that has just started."""
    monkeypatch.setattr(compression, "_dictionaries", {0: None})
    monkeypatch.setattr(compression, "_expanders", compression._Expanders())


def test_a_catalog_is_the_same_with_dictionaries_and_carries_them_with_it(tmp_path, monkeypatch):
    def contents(directory):
        with Catalog(directory) as catalog, view_of(catalog) as view:
            return [each.record for each in view.records()], list(view.trees()), catalog.check()

    Catalog(tmp_path / "plain").load(*sample_files())
    monkeypatch.setattr(compression, "FIRST_LESSON", 20)
    Catalog(tmp_path / "learned").load(*sample_files())
    forget_dictionaries(monkeypatch)
    assert contents(tmp_path / "learned") == contents(tmp_path / "plain")

    damaged = shutil.copytree(tmp_path / "learned", tmp_path / "damaged")
    with closing(sqlite3.connect(damaged / ledger.LEDGER, isolation_level=None)) as db:
        assert {"record", "work tree"} <= set(ledger.column(db, "SELECT kind FROM dictionary"))
        db.execute("UPDATE dictionary SET body = zeroblob(900)")
    forget_dictionaries(monkeypatch)
    assert "Restore" in Catalog(damaged).check()[0]
    assert Catalog(tmp_path / "learned").check() == []


def test_an_update_equals_a_fresh_load_whether_or_not_descriptions_were_kept(tmp_path):
    books = [
        book("Austen, Jane", title, f"260 ## $aLondon :$bPress {n},$c19{n:02}", id=f"{title}{n}")
        for title, editions in (("Emma", 12), ("Persuasion", 2))
        for n in range(editions + 1)
    ]
    first, later = write(tmp_path / "a.mrk", *books[1:-1]), write(tmp_path / "b.mrk", books[0], books[-1])
    with Catalog(tmp_path / "updated") as updated, Catalog(tmp_path / "fresh") as fresh:
        updated.load(first)
        with view_of(updated) as view:
            assert ledger.scalar(view.db, "SELECT count(body) FROM description") == 12
        updated.load(later)
        fresh.load(first, later)
        literals = [
            sorted(line.split(" ", 1)[1] for line in stored_triples(each) if '"' in line)
            for each in (updated, fresh)
        ]
    assert literals[0] == literals[1]
