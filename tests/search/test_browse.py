"""The indexes of headings."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frbr.catalog.api import view_of
from frbr.index.terms import HeadingIndex, class_filing, filing, forename_first
from frbr.search import browse
from tests.loopback import sample_catalog


@pytest.fixture(scope="module")
def view(tmp_path_factory):
    with sample_catalog(tmp_path_factory.mktemp("catalog")) as catalog, view_of(catalog) as view:
        yield view


def named(entries):
    return [(each.see_from, each.tree.root.label) for each in entries]


def starting(view, index, text, size=1, **options):
    return named(browse.browse(view, index, browse.key_for(view, index, text), size, **options).entries)


@pytest.mark.parametrize(
    ("key", "headings"),
    [
        (
            filing,
            [
                "Mercury",
                "Mercury--Toxicology",
                "Mercury (Planet)",
                "Mercury 7",
                "Mercury compounds",
                "Mercuryville",
            ],
        ),
        (filing, ["Symphonies, no. 2", "Symphonies, no. 10"]),
        (class_filing, ["813.52", "813.6", "P121", "PR400", "PR3694.E8", "PR3694.E85", "PR3694.E9"]),
    ],
)
def test_headings_file_by_name_first_and_numbers_by_value(key, headings):
    assert all(key(one) < key(other) for one, other in pairwise(headings))


def test_works_of_one_title_file_by_their_qualifiers(view):
    found = starting(view, HeadingIndex.WORKS, "Tess of the storm", 3)
    assert [label[-5:-1] for _, label in found] == ["1914", "1922", "1932"]


def test_a_heading_is_reached_without_its_punctuation(view):
    assert starting(view, HeadingIndex.SUBJECTS, "japan history") == [
        ("", "Japan--History--Heian period, 794-1185")
    ]
    assert "Travels" in starting(view, HeadingIndex.WORKS, "smollett tobias 1721 1771 tr")[0][1]


def test_a_variant_files_as_a_see_reference(view):
    assert starting(view, HeadingIndex.GENRES, "rogue") == [("Rogue fiction", "Picaresque fiction")]
    assert starting(view, HeadingIndex.CREATORS, "смол")[0][1] == "Smollett, Tobias, 1721-1771"
    assert starting(view, HeadingIndex.WORKS, "Schicksal")[0][0] == "Schicksalssinfonie"


def test_creators_also_file_by_forename(view):
    assert (
        forename_first("Jacobs, W. W. (William Wymark), 1863-1943")
        == "W. W. Jacobs (William Wymark), 1863-1943"
    )
    assert forename_first("Murasaki Shikibu, 978?-") == "Murasaki Shikibu, 978?-"
    assert starting(view, HeadingIndex.CREATORS, "hector", other_order=True) == [
        ("", "Berlioz, Hector, 1803-1869")
    ]


def test_keywords_match_within_one_heading_of_one_index(view):
    _, found = browse.keyword(view, HeadingIndex.GENRES, "letters in novels", 0, 10)
    assert named(found) == [("Novels in letters", "Epistolary fiction")]
    assert browse.keyword(view, HeadingIndex.CREATORS, "letters in novels", 0, 10) == (0, [])


def test_the_subject_index_offers_matching_genres_too(view):
    _, found = browse.keyword(view, HeadingIndex.SUBJECTS, "picaresque", 0, 10)
    assert [(each.tree.root.kind, each.tree.root.label) for each in found] == [
        ("genre", "Picaresque fiction")
    ]


@pytest.mark.parametrize("index", HeadingIndex)
def test_turning_pages_either_way_passes_every_heading_once(view, index):
    whole = named(browse.browse(view, index, "", 1000).entries)
    pages = [browse.browse(view, index, "", 4)]
    while pages[-1].later:
        pages.append(browse.browse(view, index, pages[-1].later, 4))
    back = pages[-1:]
    while back[0].earlier:
        back.insert(0, browse.browse(view, index, back[0].earlier, 4, backwards=True))
    assert len(pages) > 1
    assert [each for page in pages for each in named(page.entries)] == whole
    assert [each for page in back for each in named(page.entries)] == whole


@given(st.text(st.characters() | st.sampled_from('"*:()[]{}\\ -+/'), max_size=12))
def test_any_key_is_a_place_in_the_index(view, key):
    entries = browse.browse(view, HeadingIndex.GENRES, key, 3).entries
    assert {each.tree.root.kind for each in entries} == {"genre"}
