"""However the records arrive, the catalog is the same."""

import json
import random
import re
import tempfile
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.marc import inputs, read
from frbr.marc.record import Record
from frbr.marc.write import MARCXML_END, MARCXML_START, as_iso2709, as_marcjson, as_marcxml, as_mrk
from frbr.sample import sample_files
from tests.catalogs import stored_triples, write
from tests.support import SHARED, needs_shared, record


def records_in(paths):
    return [Record.unpack(each.packed) for file in inputs(paths) for each in read(file)]


@cache
def sample():
    return records_in(sample_files())


def shape(catalog):
    """The graph, with each minted identifier replaced by the members of its entity."""
    with view_of(catalog) as view:
        names = {}
        for member, *entities in view.db.execute(
            "SELECT member, root, expression, title, manifestation FROM membership ORDER BY 1"
        ):
            for level, entity in enumerate(entities):
                names.setdefault(f"{entity:016x}", f"{level}-{member}")
    return {
        re.sub("[0-9a-f]{16}", lambda found: names.get(found[0], found[0]), line)
        for line in stored_triples(catalog)
    }


def loaded(folder, name, *batches):
    catalog = Catalog(Path(folder, name))
    for batch in filter(None, batches):
        catalog.load(write(Path(folder, "batch.mrk"), *batch))
    return catalog


def vary(record, chance):
    """An earlier state of the record, without one or two of the fields that group it."""
    droppable = [field for field in record.fields if field.tag > "003" and field.tag != "245"]
    dropped = chance.sample(droppable, min(len(droppable), 4))
    return Record(record.leader, [field for field in record.fields if field not in dropped])


def check_history(records, chance, batch_count):
    order = chance.sample(records, len(records))
    leaving, staying = order[: len(order) // 8], order[len(order) // 8 :]
    changing = staying[: len(staying) // 4]
    arriving = [vary(each, chance) for each in changing] + staying[len(changing) :] + leaving
    chance.shuffle(arriving)
    deletions = [Record(each.leader[:5] + "d" + each.leader[6:], each.fields) for each in leaving]
    with tempfile.TemporaryDirectory() as folder:
        batches = [arriving[n::batch_count] for n in range(batch_count)]
        updated = loaded(folder, "updated", *batches, deletions, changing)
        fresh = loaded(folder, "fresh", staying)
        assert updated.stats() == fresh.stats()
        assert shape(updated) == shape(fresh)
        updated.close()
        fresh.close()


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.integers(1, 5))
def test_any_order_and_batching_with_changes_and_deletions_equals_a_fresh_load(seed, batch_count):
    check_history(sample(), random.Random(seed), batch_count)


@needs_shared
@pytest.mark.parametrize("name", ["three-authors", "gpo-serials"])
def test_the_same_holds_for_real_records(name):
    check_history(records_in(list((SHARED / "data/labelled" / name).glob("records.*"))), random.Random(1), 3)


def test_a_title_that_is_cited_both_as_a_film_and_plainly_does_not_depend_on_which_came_first(tmp_path):
    show = record("130 0# $aTide tables (Television program)", "245 10 $aTide tables", id="f", kind="gm")
    text = record("130 0# $aTide tables", "245 10 $aTide tables", id="t")
    ebb = record("130 0# $aTide tables (Television program).$pEbb", "245 10 $aEbb", id="a", kind="gm")
    flood = record("130 0# $aTide tables.$pFlood", "245 10 $aFlood", id="b", kind="gm")
    with (
        loaded(tmp_path, "one", [show, text, ebb], [flood]) as one,
        loaded(tmp_path, "other", [show, text, flood], [ebb]) as other,
    ):
        assert shape(one) == shape(other)


WRITERS = {
    "ISO 2709": lambda records: b"".join(map(as_iso2709, records)),
    "MARCXML": lambda records: (MARCXML_START + "".join(map(as_marcxml, records)) + MARCXML_END).encode(),
    "JSON lines": lambda records: "\n".join(map(as_marcjson, records)).encode(),
    "JSON array": lambda records: json.dumps([json.loads(as_marcjson(each)) for each in records]).encode(),
    "mrk in UTF-16": lambda records: "\n".join(map(as_mrk, records)).replace("\n", "\r\n").encode("utf-16"),
}


@settings(max_examples=4)
@given(st.integers(0, 10**6))
def test_each_format_gives_the_same_graph(seed):
    records, graphs = random.Random(seed).sample(sample(), 25), []
    with tempfile.TemporaryDirectory() as folder:
        for name, writer in WRITERS.items():
            Path(folder, "records").write_bytes(writer(records))
            with Catalog(Path(folder, name)) as catalog:
                catalog.load(Path(folder, "records"))
                graphs.append(stored_triples(catalog))
    assert graphs[0]
    assert graphs == graphs[:1] * len(WRITERS)
