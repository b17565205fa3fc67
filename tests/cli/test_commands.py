import csv
import io
import json
import os
import subprocess
import sys

import pytest

from frbr.marc.write import as_iso2709
from frbr.sample import sample_files
from tests.catalogs import book, write


def frbr(*arguments, cwd, **options):
    return subprocess.run(
        [sys.executable, "-m", "frbr", *map(str, arguments)],
        capture_output=True,
        cwd=cwd,
        check=False,
        **options,
    )


def text(*arguments, cwd, **options):
    done = frbr(*arguments, cwd=cwd, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cli")
    text("load", *sample_files(), cwd=folder)
    return folder


def test_load_ends_with_a_summary_and_what_to_run_next(tmp_path):
    records = b"".join(as_iso2709(book("One, A.", "Tides", id=n, dates=f"s199{n}")) for n in "12")
    lines = text("load", "-", cwd=tmp_path, input=records).splitlines()
    assert lines[0] == "Read 2 records: 2 new."
    assert lines[1].startswith(
        "The catalog has 2 records: 1 work, 1 expression, 0 title-manifestations, 0 serial titles,"
        " 2 manifestations"
    )
    assert "frbr serve" in lines[2]


def test_strict_fails_on_a_rejection_that_json_and_problems_report(tmp_path):
    (tmp_path / "cut.mrc").write_bytes(as_iso2709(book("One, A.", "Tides")) + b"00123nam")
    done = frbr("load", "cut.mrc", "--strict", "--json", cwd=tmp_path)
    report = json.loads(done.stdout)
    assert (done.returncode, report["read"], report["rejected"]) == (1, 1, 1)
    assert text("problems", cwd=tmp_path).splitlines()[1].startswith("1\trejected\tcut.mrc\t2\t")
    assert text("problems", "--show", 1, cwd=tmp_path) == "00123nam"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("load", "missing.mrc"), "missing.mrc"),
        (("load", "empty.mrc"), "empty"),
        (("load", "notes.txt"), "not MARC"),
        (("load", "good.mrk", "--catalog", "."), "not a catalog"),
        (("load", "good.mrk", "--catalog", "notes.txt"), "not a catalog"),
        (("load", "good.mrk", "--base-uri", "opac"), "base URI"),
        (("load", "good.mrk", "--language", "english"), "language code"),
        (("load", "good.mrk", "--item-fields", "901"), "items.toml"),
        (("load", "good.mrk", "--mapping", "nowhere"), "nowhere"),
        (("clusters",), "does not exist"),
        (("merge", "a", "b"), "does not exist"),
        (("stats", "--catalog", "."), "not a catalog"),
    ],
)
def test_bad_input_gets_one_line_and_changes_nothing(tmp_path, arguments, cause):
    (tmp_path / "empty.mrc").touch()
    (tmp_path / "notes.txt").write_text("Buy milk.\n")
    write(tmp_path / "good.mrk", book("One, A.", "Tides"))
    done = frbr(*arguments, cwd=tmp_path)
    (line,) = done.stderr.decode().splitlines()
    assert (done.returncode, done.stdout) == (1, b"")
    assert cause in line
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty.mrc", "good.mrk", "notes.txt"]


def test_clusters_is_the_contracts_table(folder, tmp_path):
    output = text("clusters", cwd=tmp_path, env={**os.environ, "FRBR_CATALOG": str(folder / "catalog")})
    rows = {row["record_id"]: row for row in csv.DictReader(io.StringIO(output), delimiter="\t")}
    assert list(rows["jdr-print"]) == [
        "record_id",
        "source",
        "work",
        "expression",
        "title_level",
        "manifestation",
    ]
    assert rows["jdr-print"]["title_level"].startswith("http://127.0.0.1:8000/serial-title/")
    assert rows["clinker-2008"]["manifestation"] == rows["clinker-2008-vendor"]["manifestation"]


def test_stats_describes_the_catalog(folder):
    stats = json.loads(text("stats", "--json", cwd=folder))
    assert (stats["format"], stats["sources"], stats["serial_titles"]) == (3, {"local": 101}, 7)


def test_a_cataloguers_round(tmp_path):
    write(
        tmp_path / "a.mrk",
        book("One, A.", "Tides", id="a", kind="cm"),
        book("One, A.", "=Marées", id="b", kind="cm"),
    )
    text("load", "a.mrk", cwd=tmp_path)
    assert "Decision 1: merge (work)" in text("merge", "a", "b", "--note", "=1+1", cwd=tmp_path)
    assert "first-performance" in text("date", "a", cwd=tmp_path)
    text("date", "a", "1855-04-30", "--nature", "first-performance", cwd=tmp_path)
    text("date", "a", "1999", "--preferred", cwd=tmp_path)
    assert "preferred" in text("date", "b", cwd=tmp_path).splitlines()[1].partition("1999")[2]
    assert text("decisions", cwd=tmp_path).splitlines()[1].split("\t")[3] == "'=1+1"
    (tmp_path / "saved.jsonl").write_text(text("decisions", "--export", cwd=tmp_path), encoding="utf-16")
    text("undo", 1, cwd=tmp_path)
    assert "are different works" in text("explain", "a", "b", cwd=tmp_path)
    text("decisions", "--import", "saved.jsonl", cwd=tmp_path)
    assert "are the same work" in text("explain", "a", "b", cwd=tmp_path)


def test_help_does_not_import_the_heavy_libraries():
    code = (
        "import sys, frbr.cli.app; print([m for m in ('rdflib', 'fastapi', 'pyoxigraph',"
        " 'pymarc') if m in sys.modules])"
    )
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "[]\n"
    )
