import bz2
import gzip
import io
import lzma
import tarfile

import pytest

from frbr import Catalog
from frbr.marc import FaultKind, Rejection
from tests.marc.samples import BOOKS, FORMATS, records
from tests.marc.test_files import zipped
from tests.support import record

DATA = FORMATS["iso2709"](BOOKS)


def tarred(members, format=tarfile.PAX_FORMAT):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w", format=format) as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size, entry.type = len(data), tarfile.DIRTYPE if name.endswith("/") else tarfile.REGTYPE
            archive.addfile(entry, io.BytesIO(data))
    return buffer.getvalue()


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("format", [tarfile.PAX_FORMAT, tarfile.GNU_FORMAT])
def test_a_tar_archive_gives_its_members_by_name(events, compress, format):
    long = "é" * 80 + ".gz"
    members = {"out/": b"", "README": b"Hello", "._a": b"x" * 600, long: gzip.compress(DATA), "./b": DATA}
    skipped, *found = events(compress(tarred(members, format)))
    assert skipped.fault.kind is FaultKind.SKIPPED_FILE
    assert records(found) == BOOKS * 2
    assert [each.place.file.split("export/")[1] for each in (found[0], found[-1])] == [long, "b"]


@pytest.mark.parametrize("compress", [bz2.compress, lzma.compress])
def test_streams_follow_each_other_and_a_damaged_one_is_a_rejection(events, compress):
    assert records(events(compress(DATA) * 2)) == BOOKS * 2
    for second in (compress(DATA)[:-9], b"X" + compress(DATA)):
        found = events(compress(DATA) + second)
        assert records(found[: len(BOOKS)]) == BOOKS
        assert isinstance(found[-1], Rejection)


def test_a_tar_archive_that_is_cut_anywhere_or_has_a_damaged_header_says_so(events):
    book = FORMATS["iso2709"]([record("245 10 $aEmma")])
    whole = tarred({"a": book, "b": book})
    for data in (*(whole[:end] for end in (700, 1024, 1100, 1560, 2048)), whole[:1030] + b"!" + whole[1031:]):
        found = events(data)
        assert records(found[:1]) == [record("245 10 $aEmma")]
        assert isinstance(found[-1], Rejection)


@pytest.mark.parametrize(
    "pack",
    [lambda data: lzma.compress(data, preset=0), lambda data: gzip.compress(tarred({"a": DATA, ".b": data}))],
)
def test_expansion_is_limited_also_in_what_is_passed_over(events, pack):
    assert "expands beyond the limit" in events(pack(DATA + b" " * 20_000_000))[-1].cause


def test_in_a_folder_damage_is_a_rejection_and_another_kind_of_file_a_warning(tmp_path):
    damaged = {
        "cut.gz": gzip.compress(DATA)[:30],
        "cut.zip": zipped({"a": DATA})[:-30],
        "cut.xz": lzma.compress(DATA)[:40],
        "cut.mrc": DATA[:60],
        "empty.gz": b"",
        "error.tar.gz": b"<html>Not found</html>",
        "other": b"7z\xbc\xaf\x27\x1c",
    }
    others = {"notes.txt.gz": gzip.compress(b"Hello"), "list.xlsx": zipped({"xl/workbook.xml": "<a/>"})}
    (folder := tmp_path / "night").mkdir()
    for name, data in {"good": DATA, **damaged, **others}.items():
        (folder / name).write_bytes(data)
    with Catalog(tmp_path / "catalog") as catalog:
        report = catalog.load(folder)
        found = {each.file[len(str(folder)) + 1 :]: each.rejected for each in catalog.problems(warnings=True)}
    found.pop("good", None)
    assert (report.read, report.rejected) == (len(BOOKS), len(damaged))
    assert found == dict.fromkeys(damaged, True) | dict.fromkeys(others, False)
