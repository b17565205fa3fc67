"""A catalog stored by any release opens, whole, in this one. The archives must never be made again."""

import shutil
from pathlib import Path

import pytest

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.store.ledger import FORMAT
from frbr.store.view import Fate
from tests.catalogs import stored_triples, tree_of


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_stored_catalog_keeps_its_records_addresses_and_decisions(tmp_path, version):
    shutil.unpack_archive(Path(__file__).parent / "formats" / f"{version}.zip", tmp_path / "catalog")
    with Catalog(tmp_path / "catalog") as catalog:
        clusters = list(catalog.clusters())
        assert (len(clusters), catalog.stats().authority_records) == (14, 11)
        assert len(catalog.decisions()) == (2 if version == 1 else 3)
        assert catalog.search("hymn praise choirs").total == (version > 1)
        assert catalog.search("te deum").total == 1
        assert catalog.query("ASK { ?date cat:natureOfDate nature:revision }").askAnswer
        catalog.rebuild()
        assert list(catalog.clusters()) == clusters
        assert "1852" in [each.date.edtf.text for each in tree_of(catalog, "te-deum-1855").root.dates]
        assert stored_triples(catalog)
        with view_of(catalog) as view:
            assert view.locate(0x76F00E5980206573).fate is Fate.GONE
