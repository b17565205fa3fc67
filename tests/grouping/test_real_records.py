"""The sample's intended grouping, and the labelled sets where they are at hand."""

import csv
import tomllib
from collections import Counter, defaultdict

import pytest

from frbr.marc import Reading, inputs, read
from frbr.marc.record import Record
from frbr.sample import sample_files
from tests.catalogs import group
from tests.support import ROOT, SHARED, needs_shared


def placements(paths, **options):
    found = [each for file in inputs(paths) for each in read(file) if isinstance(each, Reading)]
    grouped = group(*(Record.unpack(each.packed) for each in found), **options)
    return {
        each.control_number: placed
        for each, placed in zip(found, grouped.records, strict=True)
        if placed and placed.manifestation
    }


def test_the_sample_is_grouped_as_intended():
    found = defaultdict(lambda: defaultdict(list))
    for number, placed in placements(sample_files()).items():
        found[placed.work][placed.expression].append(number)
    expected = tomllib.loads((ROOT / "tests/sample/expected.toml").read_text("utf-8"))
    assert sorted(sorted(map(sorted, work.values())) for work in found.values()) == sorted(
        sorted(map(sorted, work["expressions"])) for work in expected.values()
    )


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        "labelled/three-authors/records.xml",
        "labelled/gpo-serials/records.mrc",
        "catalogs/fennica.mrc.gz",
        "catalogs/galsworthy.mrc.gz",
    ],
)
def test_deciding_by_neighbourhood_misses_nothing_that_deciding_all_at_once_finds(name):
    assert placements([SHARED / "data" / name]) == placements([SHARED / "data" / name], whole=True)


@needs_shared
@pytest.mark.parametrize(
    ("name", "f1", "pairwise"),
    [
        ("three-authors", 0.97, 0.98),
        ("cela", 0.96, 0.98),
        ("doyle", 0.94, 0.98),
        ("twain-novels", 0.95, 0.98),
        ("fosse-plays", 0.94, 0.98),
        ("films", 0.93, 0.97),
        ("gpo-serials", 0.985, 0.95),
        ("gpo-monographs", 0.99, 0.91),
    ],
)
def test_the_labelled_sets_keep_their_scores(name, f1, pairwise):
    folder = SHARED / "data/labelled" / name
    placed = placements(list(folder.glob("records.*")))
    with (folder / "truth.tsv").open(encoding="utf-8") as stream:
        pairs = [
            (row["work"], placed[row["record_id"]].work) for row in csv.DictReader(stream, delimiter="\t")
        ]
    both, true, found = Counter(pairs), Counter(t for t, _ in pairs), Counter(f for _, f in pairs)
    precision = sum(n * n / found[f] for (_, f), n in both.items()) / len(pairs)
    recall = sum(n * n / true[t] for (t, _), n in both.items()) / len(pairs)
    assert 2 * precision * recall / (precision + recall) >= f1
    assert sum(n * (n - 1) for n in both.values()) / sum(n * (n - 1) for n in found.values()) >= pairwise


@needs_shared
def test_an_omnibus_does_not_join_austens_two_best_known_novels():
    sizes = Counter(
        each.work for each in placements([SHARED / "data/catalogs/austen-marc4j.mrc.gz"]).values()
    )
    (_, first), (_, second) = sizes.most_common(2)
    assert 140 < first < 200
    assert 60 < second < 100
