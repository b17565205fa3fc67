import pytest

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.curation.review import cases
from tests.catalogs import book, write

MARSH = "Marsh, Edwin"
VANE = "Vane, Cora,$d1900-1980."


def editions(title, count, *lines, name=VANE, **fixed):
    stem = "".join(filter(str.isalpha, title))
    return [
        book(
            name,
            title,
            f"260 ## $bPress {n},$c{1950 + n}",
            *lines,
            id=f"{stem}{n}",
            dates=f"s{1950 + n}",
            **fixed,
        )
        for n in range(count)
    ]


RECORDS = (
    *editions("Ghosts :$bin Maine", 4),
    *editions("Ghosts :$bin Ohio", 5),
    *editions("The marshland diaries", 1),
    *editions("The marshlland diaries", 1),
    *editions("Barnaby Quill", 2),
    *editions("Les malheurs de Barnabé Quill", 1, "041 1# $afre$heng", language="fre"),
    *editions("Der Einzelgänger", 1, "041 1# $ager$heng", name="Only, One", language="ger"),
    *editions("Winter quarters", 3, name=MARSH),
    *editions("The salt road", 4, name=MARSH),
    book(MARSH, "The salt road", "240 10 $aWinter quarters", id="slip"),
    *editions("The glass meadow", 3, name=MARSH),
    *editions("Glasängen", 2, "041 1# $aswe$heng", name=MARSH, language="swe"),
    book(MARSH, "Glasängen", "240 10 $aGlass meadow.$lSwedish", id="link", language="swe"),
)


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    catalog = Catalog(folder / "catalog")
    catalog.load(write(folder / "records.mrk", *RECORDS))
    return catalog


def of_kind(catalog, kind):
    return [each for each in catalog.review() if each.kind == kind]


def test_a_small_doubt_about_many_records_comes_before_a_greater_one_about_few(catalog):
    found = catalog.review()
    harms = [each.doubt * each.records for each in found]
    assert harms == sorted(harms, reverse=True)
    (ghosts,), (slip,) = of_kind(catalog, "near-miss"), of_kind(catalog, "doubtful-merge")
    assert (ghosts.records, slip.records) == (4, 1)
    assert ghosts.doubt < slip.doubt
    assert found.index(ghosts) < found.index(slip)


def test_a_case_has_the_records_of_its_two_sides(catalog):
    with view_of(catalog) as view:
        sizes = {case.kind: sorted(map(len, case.sides)) for case in cases(view)}
    assert (sizes["near-miss"], sizes["doubtful-merge"]) == ([4, 5], [1, 1])


def test_a_translation_with_no_known_original_comes_with_its_authors_likeliest_works(catalog):
    (case,) = of_kind(catalog, "no-original")
    assert (case.one_title, case.other_title) == ("Les malheurs de Barnabé Quill", "Barnaby Quill")
    assert (len(case.likeliest), case.likeliest[0], case.merged) == (3, case.other, False)


def test_an_answered_original_gives_way_to_the_next(catalog):
    with view_of(catalog) as view:
        first = next(case for case in cases(view) if case.likeliest)
        later = next(case for case in cases(view, lambda _, other: other == first.other) if case.likeliest)
    assert later.likeliest == first.likeliest[1:]


def test_what_the_gate_refused_is_put_to_review(catalog):
    (case,) = of_kind(catalog, "refused")
    assert ("slip" in (case.one, case.other), case.merged, case.records) == (True, False, 4)
    assert "established as different works" in case.reason


def test_records_that_hang_on_one_link_are_put_to_review(catalog):
    (case,) = of_kind(catalog, "one-link")
    assert (case.merged, case.records) == (True, 2)
    assert "Glasängen" in (case.one_title, case.other_title)


def test_a_shared_word_outweighs_a_chance_likeness_and_more_editions(tmp_path):
    catalog = Catalog(tmp_path / "catalog")
    records = (
        *editions("Voyage au centre du lac", 1, language="fre"),
        *editions("Les beaux journaux", 4, language="fre"),
        *editions("A journal of the lake's centre", 1, "041 1# $aeng$hfre"),
    )
    catalog.load(write(tmp_path / "records.mrk", *records))
    assert [each.other_title for each in catalog.review()] == ["Voyage au centre du lac"]
