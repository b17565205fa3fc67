import gzip
import subprocess
import sys

import pymarc
import pyoxigraph as ox
import pytest
from typer.testing import CliRunner

from frbr.cli.app import app
from frbr.errors import FrbrError
from frbr.export import streams
from tests.exports import catalog_of, exported
from tests.support import record

EMMA, WALDEN = record("245 10 $aEmma.", id="emma"), record("245 10 $aWalden.", id="walden")


@pytest.fixture
def catalog(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FRBR_CATALOG", raising=False)
    with catalog_of(tmp_path / "catalog", EMMA, WALDEN) as made:
        yield made


def frbr(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False)


def as_process(*arguments):
    return subprocess.run([sys.executable, "-m", "frbr", *arguments], capture_output=True, text=True)


def test_turtle_goes_to_standard_output_by_default(catalog):
    assert frbr("export").stdout_bytes == exported(catalog, "turtle")


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("a.ttl", "turtle"),
        ("a.NT", "ntriples"),
        ("a.jsonld", "jsonld"),
        ("a.rdf", "rdfxml"),
        ("a.mrc", "marc"),
    ],
)
def test_the_file_name_chooses_the_format_and_whether_to_gzip(catalog, tmp_path, name, format):
    frbr("export", "-o", name)
    frbr("export", "-o", f"{name}.gz")
    assert (tmp_path / name).read_bytes() == exported(catalog, format)
    assert gzip.decompress((tmp_path / f"{name}.gz").read_bytes()) == exported(catalog, format)


def test_a_name_that_could_be_either_graph_or_records_needs_more(catalog, tmp_path):
    with pytest.raises(FrbrError, match="give --format rdfxml or marcxml"):
        frbr("export", "-o", "a.xml")
    frbr("export", "-o", "a.xml", "--enrich")
    assert (tmp_path / "a.xml").read_bytes() == exported(catalog, "marcxml", enrich=True)


def test_a_failed_export_leaves_the_earlier_file_and_nothing_else(catalog, tmp_path, monkeypatch):
    def failing(*_, **__):
        yield b"half"
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(streams, "export", failing)
    (tmp_path / "a.ttl").write_text("good")
    with pytest.raises(FrbrError, match=r"cannot write a\.ttl: No space left"):
        frbr("export", "-o", "a.ttl")
    assert (tmp_path / "a.ttl").read_text() == "good"
    assert sorted(each.name for each in tmp_path.iterdir()) == ["a.ttl", "catalog"]


@pytest.mark.parametrize("name", ["missing/a.ttl", "catalog"])
def test_a_place_that_cannot_be_written_is_named(catalog, name):
    with pytest.raises(FrbrError, match=f"cannot write {name[:7]}"):
        frbr("export", "-o", name)


def test_one_work_is_named_by_its_iri(catalog):
    emma = next(catalog.clusters())
    written = frbr("export", "--work", emma.work).stdout
    assert "Emma" in written
    assert "Walden" not in written
    for other in (emma.manifestation, "nonsense", ""):
        with pytest.raises(FrbrError, match="is not the IRI of a work"):
            frbr("export", "--work", other)


def test_a_record_too_long_for_iso_2709_is_named_and_the_rest_are_written(tmp_path):
    long = record("245 10 $aLong.", f"520 ## $a{'word ' * 3000}", id="long")
    catalog_of(tmp_path / "catalog", EMMA, long, WALDEN).close()
    done = as_process("export", "--catalog", tmp_path / "catalog", "-o", tmp_path / "a.mrc")
    assert done.returncode == 1
    assert "record long does not fit ISO 2709" in done.stderr
    assert [each["001"].data for each in pymarc.MARCReader((tmp_path / "a.mrc").read_bytes())] == [
        "emma",
        "walden",
    ]


def test_validate_says_how_much_it_checked(catalog):
    assert f"{catalog.stats().triples} triples checked" in frbr("validate").stdout
    assert frbr("validate", "--sample", "3").stdout.startswith("The sample conforms: 3 resources")


def test_validate_lists_each_violation_and_exits_with_1(catalog, tmp_path):
    emma = next(catalog.clusters())
    catalog.close()
    store = ox.Store(str(*tmp_path.glob("catalog/snapshots/*/graph")))
    store.update(f"DELETE WHERE {{ <{emma.expression}> ?p <{emma.work}> }}")
    store.flush()
    del store
    done = as_process("validate")
    assert done.returncode == 1
    assert f"{emma.expression}\tfrbr:realizationOf\tneeds at least 1, and has 0" in done.stdout.splitlines()
    assert "violations: 3" in done.stderr
