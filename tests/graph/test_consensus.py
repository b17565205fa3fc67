"""What stands on a work, and what stays with an edition."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.catalogs import book, texts
from tests.trees import levels, trees

AUTHOR = "Marsh, Ada,$d1890-1960."
TIDES = "650 #0 $aTides."
ENGLISH = "520 ## $aA miller and her brother quarrel over the water that turns their wheel."
GERMAN = "520 ## $aEine Müllerin streitet mit dem Bruder um das Wasser."


def work(*editions, **fixed):
    """Each edition is a list of lines."""
    (tree, *_) = trees(
        *(
            book(AUTHOR, "Salt mill", *lines, id=f"r{n}", dates=f"s{1920 + n}", **fixed)
            for n, lines in enumerate(editions)
        )
    )
    return tree


def test_among_many_editions_the_commonest_value_is_first_and_a_stray_stays_on_its_edition():
    tree = work(["650 #0 $aCookery.", "650 #0 $aMills.", TIDES], ["650 #0 $aMills.", TIDES], [TIDES], [TIDES])
    assert texts(tree.root, "dcterms:subject") == ["Tides", "Mills"]
    assert levels(tree, "Cookery") == ["manifestation"]


def test_a_value_that_no_other_record_contests_stands():
    assert levels(work([TIDES], [], [], [], []), "Tides") == ["work"]


def test_one_record_suffices_for_a_sequel_but_not_for_a_vague_relation():
    tree = work(["700 1# $iSequel to:$aMarsh, Ada.$tWeir.", "730 0# $aAlmanac."], [], [], [])
    assert (levels(tree, "Marsh, Ada. Weir"), levels(tree, "Almanac")) == (["work"], ["manifestation"])


@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("385 ## $aChildren", "Children"),
        ("536 ## $aPaid for by the Mill Trust", "Paid for by the Mill Trust"),
        ("710 2# $aMill Trust,$esponsor.", "Mill Trust"),
        (
            "600 10 $aMarsh, Ada,$d1890-1960$xCriticism and interpretation.",
            "Marsh, Ada, 1890-1960--Criticism and interpretation",
        ),
        ("650 #0 $aReaders for new literates.", "Readers for new literates"),
    ],
)
def test_what_one_of_two_editions_says_of_itself_stays_there(line, text):
    assert levels(work([TIDES, line], [TIDES]), text) == ["manifestation"]


def test_an_audience_that_most_editions_give_is_the_works():
    assert levels(work(["385 ## $aChildren"], ["385 ## $aChildren"], []), "Children") == ["work"]


def test_a_critical_editions_subjects_are_its_own_unless_others_give_them():
    critical = [f"600 10 $a{AUTHOR}$tSalt mill.", "650 #0 $aWomen in literature.", TIDES]
    tree = work([TIDES], critical)
    assert (levels(tree, "Women in literature"), levels(tree, "Tides")) == (["manifestation"], ["work"])


def test_the_author_is_the_subject_of_a_memoir():
    assert texts(work([f"600 10 $a{AUTHOR}"], []).root, "dcterms:subject") == ["Marsh, Ada, 1890-1960"]


def test_a_misspelt_main_entry_is_no_second_creator():
    number = "035 ## $a(OCoLC)4711"
    records = [
        book(name, "Salt mill", number, id=name) for name in (AUTHOR, "Marsh, Ada,$d1890-1960", "Marsch, Ada")
    ]
    (tree,) = trees(*records)
    assert texts(tree.root, "dcterms:creator") == ["Marsh, Ada, 1890-1960"]
    assert levels(tree, "Marsch, Ada") == ["expression"]


def test_an_audiobooks_producer_is_not_the_works_even_when_it_is_the_only_edition():
    assert levels(work(["700 1# $aReel, Tom,$eproducer."], kind="im"), "Reel, Tom") == ["expression"]


@pytest.mark.parametrize(
    "editions", [([GERMAN], [ENGLISH]), ([GERMAN, ENGLISH],), (["040 ## $beng", GERMAN], [ENGLISH])]
)
def test_the_leading_summary_is_in_the_catalogs_language(editions):
    assert [each[:8] for each in texts(work(*editions).root, "dcterms:abstract")] == ["A miller", "Eine Mül"]


def test_among_many_editions_a_foreign_summary_stays_on_its_own():
    tree = work([GERMAN], [GERMAN], [ENGLISH], [])
    assert [levels(tree, each[9:]) for each in (ENGLISH, GERMAN)] == [["work"], ["manifestation"] * 2]


_LINES = [
    TIDES,
    ENGLISH,
    GERMAN,
    ENGLISH + " It ends well.",
    "650 #0 $aLarge type books.",
    "385 ## $aAdults",
    "655 #7 $aNovels$2lcgft",
    "082 04 $a823",
    "536 ## $aA grant",
    "700 1# $aPen, Al,$eeditor.",
    "250 ## $aBook club ed.",
]


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.lists(st.sampled_from(_LINES), max_size=4, unique=True), min_size=1, max_size=6))
def test_whatever_a_record_says_stands_on_its_manifestation_or_above(editions):
    def said(node, number):
        if node.records:
            below = set() if node.records[0].number == number else None
        else:
            below = next((found for each in node.children if (found := said(each, number)) is not None), None)
        return None if below is None else below | {each.text for each in node.statements}

    tree = work(*editions)
    for n, lines in enumerate(editions):
        assert said(work(lines).root, "r0") <= said(tree.root, f"r{n}") | {"Salt mill"}


def test_no_two_siblings_share_a_label():
    editions = [
        ["700 1# $aPen, Al,$eeditor."],
        ["700 1# $aInk, Bo,$eeditor."],
        [],
        ["300 ## $a90 p."],
        ["300 ## $a200 p."],
    ]
    (tree,) = trees(*(book(AUTHOR, "Salt mill", *lines, id=f"r{n}") for n, lines in enumerate(editions)))
    assert sorted(each.label.partition("mill. ")[2] for each in tree.root.children) == [
        "1999",
        "1999 (edited by Ink)",
        "1999 (edited by Pen)",
    ]
    assert all(len({each.label for each in node.children}) == len(node.children) for node in tree.root.walk())


def test_the_one_separate_edition_of_a_work_that_is_also_collected_does_not_describe_it():
    edition = book(AUTHOR, "Salt mill", "300 ## $a90 p. :$bill.", "700 1# $aPen, Al.")
    collected = book(
        AUTHOR, "Novels", *(f"700 12 $a{AUTHOR}$t{title}." for title in ("Salt mill", "Weir")), id="all"
    )
    tree = trees(edition, collected)[0]
    assert levels(tree, "ill.") == levels(tree, "Pen, Al") == ["expression"]


def test_of_one_records_summaries_the_one_that_opens_with_the_title_leads():
    tree = work(["520 ## $aAda Marsh was born by the sea.", "520 ## $aSalt mill is the tale of a flood."])
    assert texts(tree.root, "dcterms:abstract")[0].startswith("Salt mill")
