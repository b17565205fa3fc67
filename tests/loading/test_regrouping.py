"""A change regroups all that it can affect, and no more."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.store import ledger
from frbr.store.members import stored_claims
from tests.catalogs import write
from tests.loading.test_invariants import check_history
from tests.support import record

TITLE = "Harbour lights of the northern coast"


def book(number, title=TITLE, *lines, name="Quill, Ada", pages=242, year=1924):
    return record(
        f"100 1# $a{name}.",
        f"245 10 $a{title}",
        f"260 ## $aBoston :$bTern & Company,$c{year}.",
        f"300 ## $avi, {pages} p. ;$c20 cm.",
        *lines,
        id=number,
        dates=f"s{year}",
    )


def twin(number, *arguments):
    """Only its publication keys connect it with the book."""
    return book(number, *arguments or [TITLE], "700 1# $aQuill, Ada.", name="Pseudonym, A")


def works(catalog):
    found = {}
    for each in catalog.clusters():
        found[each.work] = found.get(each.work, "") + each.record_id
    return "|".join(sorted(found.values()))


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "catalog") as opened:
        yield opened


@pytest.fixture
def load(tmp_path, catalog):
    def regrouped(*records):
        totals = {}
        catalog.load(
            write(tmp_path / "records.mrk", *records),
            progress=lambda stage, _, total: totals.update({stage: total}),
        )
        return totals.get("Grouping works", 0)

    return regrouped


def test_a_new_note_is_shown_without_regrouping(catalog, load):
    load(book("a"), book("b", year=1931))
    assert load(book("a", TITLE, "500 ## $aBound in sailcloth.")) == 0
    assert catalog.search("sailcloth").total == 1
    assert load(book("a", "Inland waters")) == 2
    assert works(catalog) == "a|b"


def test_records_that_only_share_a_publication_key_are_not_neighbours(catalog, load):
    load(
        *(
            book(str(n), f"{TITLE} of island {n}", name=f"Author{'x' * n}, Al", pages=50 * n)
            for n in range(1, 6)
        )
    )
    assert load(book("a")) == 1


def test_a_twin_joins_when_it_comes_and_is_released_when_it_changes_or_goes(catalog, load):
    load(book("a"), book("b", year=1931))
    assert load(twin("c")) == 3
    assert works(catalog) == "abc"
    load(twin("c", "Inland waters"))
    assert works(catalog) == "ab|c"
    load(twin("c"))
    catalog.remove("a")
    assert works(catalog) == "b|c"


def test_a_claim_is_the_same_whether_it_was_kept_or_is_read_again(catalog, load):
    load(*(book(f"a{n}", year=1900 + n) for n in range(20)), book("b", "Inland waters", year=1800))
    with view_of(catalog) as view:
        records = ledger.column(view.db, "SELECT id FROM record")
        assert ledger.scalar(view.db, "SELECT count(*) FROM kept_claim") == 20
        kept = stored_claims(view.db, records)
        view.db.execute("CREATE TEMP TABLE kept_claim (position, body)")
        assert stored_claims(view.db, records) == kept
    assert len(kept) == 21


@settings(max_examples=6)
@given(st.integers(0, 10**6))
def test_however_crowded_a_publication_key_is_an_update_equals_a_fresh_load(seed):
    chance = random.Random(seed)
    titles = [f"{TITLE}{end}" for end in ("", "s", " and isles", ", with charts", " of Maine")]
    crowd = [
        book(
            str(n),
            chance.choice(titles),
            "700 1# $aQuill, Ada.",
            name=f"{chance.choice(['Quill', 'Tern', 'Gannet', 'Skua', 'Auk', 'Petrel'])}, Ada",
            pages=chance.choice([90, 242, 400]),
        )
        for n in range(32)
    ]
    check_history(crowd, chance, 4)
