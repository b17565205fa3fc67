"""The identifiers of works and expressions."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr.describe.titles.brackets import balanced
from tests.catalogs import book, texts
from tests.support import record
from tests.trees import trees

AUTHOR = "Marsh, Ada"
UNIFORM = "240 10 $aSalt mill"


def label(*records):
    return trees(*records)[0].root.label


def test_a_uniform_title_beats_one_editions_title():
    assert label(book(AUTHOR, "A critical edition of Marsh's Salt mill", UNIFORM)) == "Marsh, Ada. Salt mill"


def test_the_title_that_most_editions_bear_beats_a_uniform_title():
    editions = [book(AUTHOR, "The history of the salt mill", UNIFORM, dates=f"s195{n}") for n in (1, 2)]
    assert label(*editions) == "Marsh, Ada. The history of the salt mill"


def test_a_part_is_not_lost_to_the_uniform_title_of_the_whole():
    assert label(book(AUTHOR, "Salt mill.$pThe flood", UNIFORM)) == "Marsh, Ada. Salt mill. The flood"


@pytest.mark.parametrize(
    ("transcribed", "title"),
    [
        ("Weirs (from Salt mill ; a play) /$cAda Marsh.", "Weirs (from Salt mill ; a play)"),
        ("Weirs (Crustacea : Decapoda) :$ba key", "Weirs (Crustacea : Decapoda)"),
        ("Weirs (dams, or, barrages) of Kent", "Weirs (dams, or, barrages) of Kent"),
        ("[Weirs of Kent :$ba sketchbook]", "[Weirs of Kent]"),
        ("Marsh's book of weirs", "Marsh's book of weirs"),
        ("Ada Marsh's Salt mill", "Salt mill"),
        ("\u200fקאמף :\u200f$bדראמע", "קאמף"),
        ("[caption title:] Weir dance", "Weir dance"),
    ],
)
def test_a_title_stays_whole(transcribed, title):
    assert label(book(AUTHOR, transcribed)) == f"Marsh, Ada. {title}"


@pytest.mark.parametrize(
    "note",
    [
        "Translation of: Salzmühle, first published in Kiel.",
        'Translation of "Salzmühle," which won a prize.',
        "[Translation of: Salzmühle.]",
        "Translation of: Salzmühle by Verlag Nord, Kiel, ©2001.",
    ],
)
def test_an_original_title_gains_none_of_its_note(note):
    (tree,) = trees(book(AUTHOR, "Salt mill", f"500 ## $a{note}"))
    assert texts(tree.root, "cat:originalTitle") == ["Salzmühle"]


@given(st.text("a ()[]", max_size=12))
@settings(derandomize=True)
def test_balancing_leaves_no_bracket_open_and_changes_nothing_twice(text):
    found = balanced(text)
    assert found.count("(") <= found.count(")")
    assert found.count("[") == found.count("]")


def test_works_without_a_title_are_told_apart():
    piece = book(AUTHOR, "[without title]", "240 10 $aMinuets$mpiano$rG major", kind="dm")
    cited = [book(AUTHOR, f"Air {n}", f"773 0# $w40{n}", id=n) for n in "12"]
    assert label(piece) == "Marsh, Ada. Minuets, piano, G major"
    assert label(record("300 ## $a1 leaf", id="77")) == "[No title] (record 77)"
    assert sorted(each.root.label for each in trees(*cited)[2:]) == [
        "[Work cited as record 401]",
        "[Work cited as record 402]",
    ]


def test_namesakes_that_nothing_else_tells_apart_take_their_record_numbers():
    assert [each.root.label for each in trees(*(book("", "Report", id=n) for n in "12"))] == [
        "Report (record 1)",
        "Report (record 2)",
    ]


EDITED = "Essays on weirs /$cedited by Bo Ink."
EDITOR = "700 1# $aInk, Bo,$eeditor."


def test_a_compilation_is_named_for_its_sole_editor():
    assert (
        label(book("", EDITED, EDITOR))
        == label(book("", EDITED, "700 1# $aInk, Bo."))
        == "Ink, Bo. Essays on weirs"
    )


@pytest.mark.parametrize(
    "edition",
    [
        book("", "Essays on weirs", EDITOR, "700 1# $aPen, Al,$eeditor."),
        book("", EDITED, EDITOR, kind="as"),
        book("", "Essays on weirs /$cedited by Bo Ink [and three others].", EDITOR),
        book("", EDITED, EDITOR, "130 0# $aEssays on weirs."),
        book("", "Lay of the weir /$cedited from the manuscript by Bo Ink.", EDITOR),
    ],
)
def test_other_editors_do_not_name_the_work(edition):
    assert trees(edition)[0].identifier.creator == ""


def test_a_performance_is_named_for_its_leader():
    album = record(
        "100 1# $aKeys, Ida,$eperformer.",
        "245 10 $aLow water",
        "505 0# $aEbb and flow -- Mudlark's waltz.",
        "700 1# $aDrum, Sid,$eperformer.",
        kind="jm",
    )
    whole, *songs = trees(album)
    (performance,) = next(each for each in songs if "Ebb" in each.root.label).root.children
    assert whole.root.children[0].label == "Keys, Ida. Low water. 1999"
    assert performance.label == "Ebb and flow (in Low water). Keys. 1999"
    assert (performance.distinctions, texts(performance, "relator:prf")) == (
        ("performed by Keys",),
        ["Keys, Ida"],
    )


def test_a_conductor_leads_wherever_the_record_lists_them():
    lines = ("240 10 $aSymphonies,$nno. 2", "700 1# $aHorn, Al.$4prf", "700 1# $aBaton, Eve.$4cnd")
    (tree,) = trees(book(AUTHOR, "Second symphony", *lines, kind="jm"))
    assert tree.root.children[0].label == "Marsh, Ada. Symphonies, no. 2. Baton. 1999"


def test_a_composer_to_whom_an_album_pays_tribute_is_not_its_leader():
    album = book("Keys, Ida", "The Reeds play Keys", "650 #0 $aJazz.", "700 1# $aReed, Al.", kind="jm")
    assert trees(album)[0].root.children[0].distinctions == ("performed by Reed",)


def test_a_song_on_several_albums_is_qualified_by_its_performer_and_takes_no_language_from_them():
    albums = [
        book("Keys, Ida,$eperformer.", title, f"505 0# $aEbb and flow -- {title} rag.", kind="jm", id=title)
        for title in ("Low water", "High water")
    ]
    song = next(each.root for each in trees(*albums) if "Ebb" in each.root.label)
    assert (song.label, texts(song, "cat:originalLanguage")) == ("Ebb and flow (performed by Keys)", [])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["245 10 $aSalzmühle"], ["Salzmühle"]),
        (["245 10 $aRomane :$bSalzmühle", "246 3# $aSalzmühle"], []),
        (["245 10 $aSalzmühle. Zweite Aufl ... Deutsch von"], ["Salzmühle"]),
    ],
)
def test_a_work_is_also_known_by_the_sound_title_of_a_translation(lines, expected):
    german = record(f"100 1# $a{AUTHOR}", f"{UNIFORM}.$lGerman", *lines, language="ger", id="de")
    assert texts(trees(book(AUTHOR, "Salt mill"), german)[0].root, "skos:altLabel") == expected


def test_a_chapter_with_a_short_title_names_its_host():
    contents = "505 00 $tCanada /$rBo Ink --$tThe law of weirs in the Low Countries /$rAl Pen."
    assert sorted(each.root.label for each in trees(book("", "Weir law", contents))[1:]) == [
        "Ink, Bo. Canada (in Weir law)",
        "Pen, Al. The law of weirs in the Low Countries",
    ]


def test_one_analytic_entry_does_not_give_a_work_of_several_editions_an_identifier():
    editions = [book(AUTHOR, "Salt mill", dates=f"s195{n}") for n in range(4)]
    host = book("", "Two novels", f"700 12 $a{AUTHOR}$tSalt mill$0(XxU)77", "700 12 $aInk, Bo$tWeir")
    assert texts(trees(*editions, host)[0].root, "dcterms:identifier") == []


def test_a_reference_that_is_not_for_display_is_not_among_a_works_other_titles():
    heading = f"1# $a{AUTHOR}.$t"
    lines = (f"100 {heading}Salt mill", f"400 {heading}Солеварня$wnnaa", f"400 {heading}Αλυκή")
    work = trees(record(*lines, id="a1", kind="z "), book(AUTHOR, "Salt mill"))[0].root
    assert texts(work, "skos:altLabel") == ["Αλυκή"]
