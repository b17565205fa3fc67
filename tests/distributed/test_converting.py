"""A conversion gives what a first load gives. These tests run its tasks in this process."""

import csv
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr.catalog.api import Catalog
from frbr.distributed import converting
from frbr.distributed.output import read_manifest
from frbr.errors import FrbrError
from frbr.marc.write import as_iso2709, as_marcxml, as_mrk
from frbr.store.settings import Settings
from tests.distributed.comparing import (
    conversion,
    convert_here,
    converted,
    in_turn,
    loaded,
    twice_and_backwards,
)
from tests.loading.test_regrouping import book, twin
from tests.support import SHARED, needs_shared, record

EMMA = ("100 1# $aAusten, Jane,$d1775-1817.", "245 10 $aEmma.")
WHALE = ("100 1# $aMelville, Herman,$d1819-1891.", "245 10 $aMoby Dick.")


def written(path, *records):
    path.write_text("\n".join(map(as_mrk, records)), "utf-8")
    return path


def same_as_load(folder, files, *, shard_records=1, source="local", encoding=None, **chosen):
    catalog = Catalog(folder / "catalog")
    report = catalog.load(*files, source=source, encoding=encoding, **chosen)
    expected = loaded(catalog)
    catalog.close()
    options = {"source": source, "encoding": encoding, "settings": Settings().changed(**chosen)}
    manifest = convert_here(files, folder / "out", shard_records=shard_records, **options)
    assert converted(folder / "out") == expected
    assert (manifest.read, manifest.rejected) == (report.read, report.rejected)
    assert manifest.first_rejection == report.first_rejection
    assert set(manifest.warning_kinds) == set(report.warning_kinds)
    assert manifest.triples == len(expected[0])
    return manifest, *expected


@pytest.mark.parametrize("shard_records", [7, 1000])
def test_the_sample_gives_the_graph_of_a_load(tmp_path, sample_files, shard_records):
    manifest, lines, _ = same_as_load(tmp_path, sample_files, shard_records=shard_records)
    assert len(manifest.shards) == -(-manifest.read // shard_records)
    assert any("exemplarOf" in line for line in lines)


def test_running_tasks_again_and_in_another_order_changes_no_byte(tmp_path, sample_files):
    once = convert_here(sample_files, tmp_path / "once", shard_records=20)
    assert convert_here(sample_files, tmp_path / "twice", twice_and_backwards, shard_records=20) == once
    assert (tmp_path / "once/clusters.tsv").read_bytes() == (tmp_path / "twice/clusters.tsv").read_bytes()


def test_a_creators_other_name_brings_works_together(tmp_path):
    file = written(
        tmp_path / "a.mrk",
        record("100 1# $aTwain, Mark,$d1835-1910.", "245 10 $aRoughing it.", id="1"),
        record("100 1# $aClemens, Samuel Langhorne,$d1835-1910.", "245 10 $aRoughing it.", id="2"),
        record(
            "100 1# $aTwain, Mark,$d1835-1910",
            "400 1# $aClemens, Samuel Langhorne,$d1835-1910",
            id="3",
            kind="z",
        ),
    )
    _, _, rows = same_as_load(tmp_path, [file])
    assert len(rows) == 2
    assert len({row.split("\t")[2] for row in rows}) == 1


def test_a_later_version_wins_and_a_plainly_different_record_is_kept(tmp_path):
    first = written(
        tmp_path / "1.mrk", record(*EMMA, "500 ## $aOld."), record(*WHALE), record(*WHALE, id="gone")
    )
    second = written(
        tmp_path / "2.mrk", record(*EMMA, "500 ## $aNew."), record(*WHALE, id="gone", status="d")
    )
    manifest, lines, rows = same_as_load(tmp_path, [first, second])
    assert [row.split("\t")[0] for row in rows] == ["r1", "r1"]
    assert (manifest.read, manifest.records) == (5, 2)
    assert [any(f'"{note}' in line for line in lines) for note in ("Old", "New")] == [False, True]


def harvest(path, events):
    """Each event is an OAI identifier with a record, or with None to withdraw it."""
    entries = [
        f"<record><header><identifier>{name}</identifier></header><metadata>"
        + as_marcxml(each).replace("<record", '<record xmlns="http://www.loc.gov/MARC21/slim"', 1)
        + "</metadata></record>"
        if each
        else f'<record><header status="deleted"><identifier>{name}</identifier></header></record>'
        for name, each in events
    ]
    opening = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>'
    path.write_text(f"{opening}{''.join(entries)}</ListRecords></OAI-PMH>", "utf-8")
    return path


def test_a_harvested_deletion_finds_its_record_whatever_the_001(tmp_path):
    plain = written(tmp_path / "a.mrk", record(*EMMA, id="7"), record(*EMMA, id="8"))
    events = [("oai:x:7", record(*WHALE, id="b")), ("oai:x:7", None), ("oai:x:8", None), ("oai:x:9", None)]
    _, _, rows = same_as_load(tmp_path, [plain, harvest(tmp_path / "b.xml", events)])
    assert [row.split("\t")[0] for row in rows] == ["7"]


def test_the_example_of_a_warning_is_its_first_occurrence(tmp_path):
    plain = written(tmp_path / "a.mrk", record(*EMMA, id="kept"))
    events = [(f"oai:x:{number % 12}", None) for number in range(13)]
    manifest, _, _ = same_as_load(tmp_path, [plain, harvest(tmp_path / "b.xml", events)], shard_records=3)
    assert [kind.example.rpartition(", ")[2] for kind in manifest.warning_kinds] == ["record 1: oai:x:0"]


numbers = st.sampled_from(["1", "2", "3", ""])
records = st.builds(
    lambda what, number, agency, status: record(*agency, *what[1:], id=number, kind=what[0], status=status),
    st.sampled_from(
        [
            ("am", *EMMA),
            ("am", *EMMA, "250 ## $a2nd ed."),
            ("am", *WHALE),
            ("z", "100 1# $aAusten, Jane,$d1775-1817"),
            ("x", "004 1", "852 ## $bMain$hPR4034"),
            ("x", "004 2", "852 ## $bAnnex"),
        ]
    ),
    numbers,
    st.sampled_from([(), (), ("003 DLC",)]),
    st.sampled_from("nnncd"),
)
events = st.tuples(numbers.map("oai:x:{}".format), records | records | st.none())


@settings(max_examples=25)
@given(st.lists(records, min_size=1, max_size=8), st.lists(events, min_size=1, max_size=8))
def test_any_run_of_versions_twins_and_deletions_ends_as_in_a_load(plain, harvested):
    with TemporaryDirectory() as name:
        folder = Path(name)
        files = [written(folder / "a.mrk", *plain), harvest(folder / "b.xml", harvested)]
        manifest, _, _ = same_as_load(folder, files, shard_records=3)
        assert manifest.read == len(plain) + len(harvested)


def test_the_settings_are_those_of_a_load(tmp_path, sample_files):
    local = tmp_path / "local.mrk"
    local.write_bytes(
        as_mrk(record("245 00 $aВойна и мир.", "952 ## $aMAIN$p3900", id="ru")).encode("cp1251")
    )
    (tmp_path / "mapping").mkdir()
    (tmp_path / "mapping/items.toml").write_text('[fields.952]\ncall_number = "p"')
    chosen = {"base_uri": "https://example.org/c/", "item_fields": ("952",), "mapping": tmp_path / "mapping"}
    _, lines, rows = same_as_load(tmp_path / "a", [local], source="union", encoding="cp1251", **chosen)
    assert rows[0].startswith("ru\tunion\thttps://example.org/c/work/")
    assert any("Война и мир" in line for line in lines)
    assert any('callNumber> "3900"' in line for line in lines)
    _, german, _ = same_as_load(tmp_path / "b", sample_files, shard_records=30, language="ger")
    convert_here(sample_files, tmp_path / "english")
    assert german != converted(tmp_path / "english")[0]


def test_rejected_bytes_are_kept_and_other_files_in_a_folder_are_skipped(tmp_path):
    (tmp_path / "in").mkdir()
    broken = b"not a record at all\x1d"
    (tmp_path / "in/a.mrc").write_bytes(
        as_iso2709(record(*EMMA)) + broken + as_iso2709(record(*WHALE, id="2"))
    )
    (tmp_path / "in/notes.txt").write_text("To do: weed the stacks.")
    manifest, _, _ = same_as_load(tmp_path, [tmp_path / "in"])
    assert (manifest.read, manifest.rejected, manifest.warnings) == (2, 1, 1)
    with (tmp_path / "out/problems.tsv").open(encoding="utf-8") as file:
        (rejected,) = (row for row in csv.DictReader(file, delimiter="\t") if row["outcome"] == "rejected")
    assert rejected["record"] == "2"
    assert (tmp_path / "out" / rejected["received"]).read_bytes() == broken


@needs_shared
def test_real_records_of_every_kind_give_the_graph_of_a_load(tmp_path):
    names = ["catalogs/lc-opera", "catalogs/stanford", "holdings/stanford", "authority/lc-authorities-zebra"]
    manifest, _, _ = same_as_load(
        tmp_path, [SHARED / f"data/{name}.mrc.gz" for name in names], shard_records=150
    )
    assert len(manifest.shards) > 2


def test_a_file_that_is_not_marc_is_refused_and_nothing_is_left(tmp_path):
    (tmp_path / "notes.txt").write_text("To do: weed the stacks.")
    with pytest.raises(FrbrError, match=r"notes\.txt.*not MARC 21"):
        convert_here([tmp_path / "notes.txt"], tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_folder_of_other_things_is_refused(tmp_path, sample_files):
    (tmp_path / "manifest.json").write_text("{}")
    with pytest.raises(FrbrError, match="not an earlier output"):
        convert_here(sample_files, tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["manifest.json"]


def test_an_earlier_output_stands_until_the_new_one_is_finished(tmp_path, sample_files):
    earlier = convert_here(sample_files, tmp_path, shard_records=30)

    def interrupted(stage, *step):
        results = in_turn(stage, *step)
        if stage == "Writing the graph":
            raise KeyboardInterrupt
        return results

    with pytest.raises(KeyboardInterrupt):
        convert_here(sample_files[:1], tmp_path, interrupted)
    assert read_manifest(tmp_path) == earlier
    later = convert_here(sample_files[:1], tmp_path)
    assert read_manifest(tmp_path) == later != earlier
    assert [path.name for path in (tmp_path / "graph").iterdir()] == ["part-00000.nt"]
    assert not list(tmp_path.glob("unfinished-*"))


def test_two_conversions_do_not_share_a_folder(tmp_path, sample_files):
    def with_a_rival(*step):
        with pytest.raises(FrbrError, match="another frbr is writing"):
            convert_here(sample_files, tmp_path)
        return in_turn(*step)

    assert convert_here(sample_files[:1], tmp_path, with_a_rival) == read_manifest(tmp_path)


def test_without_dask_one_line_says_how_to_get_it(tmp_path, sample_files, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(FrbrError, match=r"^`frbr convert` needs Dask: .* pip install '\.\[dask\]'$"):
        converting.convert(conversion(sample_files, tmp_path / "out"), None, 1)
    assert not (tmp_path / "out").exists()


def test_a_damaged_archive_in_a_folder_is_a_rejection_as_in_a_load(tmp_path):
    (folder := tmp_path / "night").mkdir()
    written(folder / "good", record(*EMMA))
    (folder / "cut.gz").write_bytes(b"\x1f\x8b\x08")
    manifest, _, _ = same_as_load(tmp_path, [folder])
    assert (manifest.rejected, manifest.warnings) == (1, 0)


def test_twins_that_only_a_publication_key_connects_are_one_work(tmp_path):
    file = written(tmp_path / "twins.mrk", book("a"), twin("b"), twin("c", "Harbour lights of the south"))
    _, lines, _ = same_as_load(tmp_path, [file])
    assert sum("core#Work>" in line for line in lines) == 2
