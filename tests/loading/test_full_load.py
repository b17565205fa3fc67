import gzip

import pytest

from frbr import Catalog, InputError
from frbr.marc.write import MARCXML_START, as_iso2709, as_marcxml
from tests.catalogs import book, works, write
from tests.support import record

BOOKS = [book("", f"Volume {letter * 5}", id=letter) for letter in "abcdefghij"]
WHOLE = b"".join(map(as_iso2709, BOOKS))


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    with Catalog(folder / "catalog") as catalog:
        catalog.load(write(folder / "ours.mrk", *BOOKS, record("100 1# $aAsh, Ida.", id="n1", kind="z")))
        catalog.load(write(folder / "theirs.mrk", book("", "Elsewhere", id="z")), source="other")
        yield catalog


@pytest.fixture
def catalog(original, tmp_path):
    original.backup(tmp_path / "catalog")
    return Catalog(tmp_path / "catalog")


def test_it_removes_the_unseen_of_its_source_and_kind_across_all_its_files(catalog, tmp_path):
    files = write(tmp_path / "1.mrk", *BOOKS[:4]), write(tmp_path / "2.mrk", *BOOKS[5:])
    report = catalog.load(*files, full=True)
    assert (report.deleted, report.unchanged, report.stats.authority_records) == (1, 9, 1)
    assert "".join(sorted(works(catalog))) == "abcdfghijz"


def test_it_refuses_to_remove_too_many_however_many_are_new(catalog, tmp_path):
    new = [book("", f"New {n}", id=f"new{n}") for n in range(20)]
    file = write(tmp_path / "1.mrk", *BOOKS[2:], *new)
    with pytest.raises(InputError, match=r"2 of the 10 records .* \(20%\), and the limit is 10%"):
        catalog.load(file, full=True, site_name="Changed")
    with pytest.raises(InputError, match="from 0 to 100"):
        catalog.load(file, full=True, most_removed=float("nan"))
    assert len(works(catalog)) == 11
    assert catalog.load(file, full=True, most_removed=20).deleted == 2


@pytest.mark.parametrize(
    "files",
    [
        {"a.mrc": WHOLE[:-20]},
        {"a.mrc.gz": gzip.compress(WHOLE)[:-6]},
        {"a.xml": (MARCXML_START + "".join(map(as_marcxml, BOOKS[1:]))).encode()},
        {"a.mrc": b"".join(map(as_iso2709, BOOKS[1:])), "b.mrc": b""},
        {"a.mrc": b"".join(map(as_iso2709, BOOKS[1:])), "b.mrc": b"<html>Not found</html>"},
    ],
)
def test_it_refuses_damaged_input(original, tmp_path, files):
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match="nothing was changed, because --full needs undamaged input"):
        original.load(tmp_path, full=True, most_removed=100)
    assert len(works(original)) == 11
