import pytest

from frbr import Catalog
from frbr.store.settings import Settings
from tests.catalogs import book, write
from tests.distributed.comparing import convert_here, converted, loaded
from tests.server.test_privacy import MARKER, PUBLIC, withheld


def both(folder, files, system):
    report = (catalog := Catalog(folder / "catalog")).load(*files, system=system)
    settings = Settings().with_system("local", system)
    manifest = convert_here(files, folder / "out", shard_records=1, settings=settings)
    assert converted(folder / "out") == loaded(catalog)
    assert (set(manifest.warning_kinds), manifest.advice) == (set(report.warning_kinds), report.advice)
    return converted(folder / "out")


def test_a_conversion_withholds_what_a_load_does(tmp_path):
    files = [write(tmp_path / "1.mrk", *PUBLIC, *withheld(False)), write(tmp_path / "2.mrk", *withheld(True))]
    lines, rows = both(tmp_path, files, "folio")
    assert len(rows) == 6 and not MARKER.search("".join(lines + rows))


@pytest.mark.parametrize(("system", "left"), [("koha", ["77", "new"]), (None, ["77", "a", "new", "old"])])
def test_versions_and_deletions_follow_the_own_number(tmp_path, system, left):
    numbers = {"77": 12, "a": 77, "old": 5, "new": 5}
    records = [book("Ash, Ida.", f"Tides {n}", f"999 ## $c{n}", id=id) for id, n in numbers.items()]
    header = '<header status="deleted"><identifier>KOHA:77</identifier></header>'
    (tmp_path / "2.xml").write_text(f"<OAI-PMH><record>{header}</record></OAI-PMH>")
    _, rows = both(tmp_path, [write(tmp_path / "1.mrk", *records), tmp_path / "2.xml"], system)
    assert [row.partition("\t")[0] for row in rows] == left
