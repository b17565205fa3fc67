"""A load that is killed, interrupted or out of space leaves the last good catalog."""

import subprocess
import sys

import pytest

from frbr import Catalog
from frbr.errors import CatalogError
from frbr.sample import sample_files
from tests.catalogs import stored_triples

FIRST, *REST = sample_files()
# Ends the process without any clean-up, as kill -9 does, just after the named function has run.
DYING = """
import os, sys, pkgutil
from frbr import Catalog
owner, name = sys.argv[1].rsplit(".", 1)
owner = pkgutil.resolve_name(owner)
original = getattr(owner, name)
def dying(*arguments, **options):
    original(*arguments, **options)
    os._exit(137)
setattr(owner, name, dying)
Catalog(sys.argv[2]).load(*sys.argv[3:])
"""
POINTS = [
    "frbr.loading.intake.Intake.take",
    "frbr.loading.descriptions.Members.settle",
    "frbr.loading.regrouping.Regrouping.run",
    "frbr.loading.snapshot_writer.SnapshotWriter.apply",
    "frbr.loading.snapshot_writer.SnapshotWriter.finish",
    "frbr.store.ledger.set_meta",
]


def kill_load(point, directory, files):
    assert (
        subprocess.run([sys.executable, "-c", DYING, point, directory, *files], check=False).returncode == 137
    )


def snapshots(catalog):
    return sorted(path.name for path in (catalog.directory / "snapshots").iterdir())


@pytest.mark.parametrize("point", POINTS)
def test_a_killed_update_leaves_the_catalog_whole_and_the_next_run_cleans_up(tmp_path, point):
    catalog = Catalog(tmp_path / "catalog")
    catalog.load(FIRST)
    before = stored_triples(catalog)
    kill_load(point, catalog.directory, REST)
    assert stored_triples(Catalog(catalog.directory)) == before
    catalog.load(FIRST)
    assert snapshots(catalog) == ["000001"]
    assert catalog.load(*REST).stats.bibliographic_records > 80
    assert stored_triples(catalog) > set()


@pytest.mark.parametrize("point", POINTS[::2])
def test_a_killed_first_load_leaves_no_catalog_and_does_not_hinder_the_next(tmp_path, point):
    catalog = Catalog(tmp_path / "catalog")
    kill_load(point, catalog.directory, REST)
    with pytest.raises(CatalogError, match="not a catalog"):
        catalog.stats()
    assert catalog.load(FIRST).stats.triples == len(stored_triples(catalog))


def test_ctrl_c_leaves_the_catalog_as_it_was(tmp_path):
    def interrupt(stage, done, total):
        if stage.startswith("Writing"):
            raise KeyboardInterrupt

    catalog = Catalog(tmp_path / "catalog")
    catalog.load(FIRST)
    before = stored_triples(catalog)
    with pytest.raises(KeyboardInterrupt):
        catalog.load(*REST, progress=interrupt)
    assert (stored_triples(catalog), snapshots(catalog)) == (before, ["000001"])


@pytest.mark.skipif(
    sys.platform == "win32", reason="there is no limit on file size to stand in for a full disk"
)
@pytest.mark.parametrize("room", [40_000, 250_000, 700_000])
def test_a_full_disk_gets_one_line_and_leaves_the_catalog_as_it_was(tmp_path, room):
    import resource

    catalog = Catalog(tmp_path / "catalog")
    catalog.load(FIRST)
    before = stored_triples(catalog)
    catalog.close()
    done = subprocess.run(
        [sys.executable, "-m", "frbr", "load", *REST, "--catalog", catalog.directory],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1), done.stderr
    assert (stored_triples(catalog), snapshots(catalog)) == (before, ["000001"])
