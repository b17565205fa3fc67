"""Subjects, genres, class numbers, places and audience, and the level at which a record puts each."""

import pytest

from frbr.describe.statements import Slot
from tests.catalogs import described, rules, stated

WORK, EXPRESSION, CARRIER, COPY = Slot.WORK, Slot.DOWN_FROM_EXPRESSION, Slot.MANIFESTATION, Slot.ITEM


def placed(text, *lines, title="Salt mill", **fixed):
    slots = described(f"245 10 $a{title}", *lines, **fixed).description.statements
    return [(Slot(n), s.term, s.note) for n, slot in enumerate(slots) for s in slot if s.text == text]


@pytest.mark.parametrize(
    ("line", "text", "kind", "slot"),
    [
        ("650 #0 $aLarge type books.", "Large type books", "am", CARRIER),
        ("650 #6 $aLivres en gros caractères.", "Livres en gros caractères", "am", CARRIER),
        ("650 #0 $aCompact discs.", "Compact discs", "im", CARRIER),
        ("650 #0 $aCompact discs.", "Compact discs", "am", WORK),
        ("650 #0 $aLarge type books$xPublishing.", "Large type books--Publishing", "am", WORK),
        ("650 #0 $aLarge type books$vFiction.", "Large type books--Fiction", "am", CARRIER),
        ("650 #4 $aNovelas en letra grande", "Novelas en letra grande", "am", CARRIER),
        ("650 #0 $aBraille music.", "Braille music", "am", WORK),
        ("650 #4 $aJuvenile audiobooks.", "Juvenile audiobooks", "im", EXPRESSION),
        ("650 #4 $aAudiobooks industry.", "Audiobooks industry", "am", WORK),
        ("650 #7 $aHörbuch$2gnd", "Hörbuch", "im", EXPRESSION),
        ("650 #0 $aSpanish language materials.", "Spanish language materials", "am", EXPRESSION),
        (
            "650 #0 $aSea stories$vTranslations into Hindi.",
            "Sea stories--Translations into Hindi",
            "am",
            EXPRESSION,
        ),
        ("650 #0 $aTides.$5XxU", "Tides", "am", COPY),
        ("655 #4 $aElectronic audio books.", "Electronic audio books", "im", EXPRESSION),
        ("655 #7 $aDVD-Video discs.$2local", "DVD-Video discs", "gm", CARRIER),
        ("655 #7 $aBook reviews.$2lcgft", "Book reviews", "am", WORK),
        ("655 #7 $aVellum bindings$2rbbin", "Vellum bindings", "am", CARRIER),
        ("655 #7 $aBookplates$2rbprov", "Bookplates", "am", COPY),
        ("540 ## $aFor home use.", "For home use.", "gm", CARRIER),
        ("534 ## $pSource:$e1 tape", "Source: 1 tape", "gm", CARRIER),
        ("050 #4 $aPR6025 A7 v.2", "PR6025 A7 v.2", "am", CARRIER),
        ("500 ## $aWanting a leaf.$5XxU", "Wanting a leaf.", "am", COPY),
        ("700 1# $aPen, Al,$eannotator.$5XxU", "Pen, Al", "am", COPY),
    ],
)
def test_a_term_stands_with_what_it_describes(line, text, kind, slot):
    assert [each for each, *_ in placed(text, line, kind=kind)] == [slot]


def test_a_book_about_a_carrier_keeps_it_as_subject():
    assert placed("Electronic books", "650 #0 $aElectronic books.", title="The electronic book")[0][0] is WORK


def test_a_subject_keeps_its_form_qualifier_and_role():
    lines = ("600 10 $aTell, Wilhelm$vDrama.", "650 #7 $aBank$gMöbel$2gnd")
    assert stated("dcterms:subject", *lines) == ["Tell, Wilhelm", "Tell, Wilhelm--Drama", "Bank (Möbel)"]
    assert placed("Pearls", "650 #0 $aPearls,$edepicted.") == [(WORK, "dcterms:subject", "depicted")]


def test_the_heading_without_its_form_is_the_one_that_a_record_without_the_form_has():
    plain, with_form = (
        {each.id for each in described(f"650 #0 $aMills$zKent{v}").headings} for v in ("", "$vMaps")
    )
    assert plain < with_form


def test_a_genre_keeps_its_subdivisions_and_an_unlisted_one_is_kept_apart():
    assert stated("cat:genre", "655 #7 $aDiaries$zWales$y1850.$2aat") == ["Diaries", "Diaries--Wales--1850"]
    assert stated("cat:otherGenre", "655 #7 $aLiederbuch$2gnd-content") == ["Liederbuch"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("370 ## $iSetting:$fOslo", (WORK, "cat:associatedPlace", "setting")),
        ("751 ## $aOslo,$eplace of origin of work.", (WORK, "cat:placeOfOrigin", "place of origin of work")),
        ("751 ## $aOslo$4pup", (CARRIER, "cat:associatedPlace", "publication place")),
        (
            "370 ## $iPlace of recording:$fOslo",
            (Slot.EXPRESSION, "cat:associatedPlace", "place of recording"),
        ),
        ("386 ## $iTranslator:$aOslo", (Slot.EXPRESSION, "cat:creatorCharacteristic", "translator")),
        ("751 ## $aOslo$eDruckort", (CARRIER, "cat:associatedPlace", "druckort")),
        ("386 ## $3Translator$aOslo", (Slot.EXPRESSION, "cat:creatorCharacteristic", "Translator")),
        ("386 ## $iAuthor:$aOslo", (WORK, "cat:creatorCharacteristic", "author")),
    ],
)
def test_a_place_or_characteristic_keeps_its_role_and_stands_by_it(line, expected):
    assert placed("Oslo", line) == [expected]


@pytest.mark.parametrize(("kind", "expected"), [("am", ["Adolescent"]), ("as", []), ("em", [])])
def test_the_coded_audience_is_read_where_the_position_means_that(kind, expected):
    assert stated("dcterms:audience", f"008 {'#' * 22}d{'#' * 12}eng##", kind=kind) == expected


@pytest.mark.parametrize("mark", ["7701 NOT YET CATALOGED", "D0400111222", "Box no. 12"])
def test_a_shelf_mark_is_no_class_number(mark):
    assert placed(mark, f"050 00 $a{mark}") == [(CARRIER, "cat:shelfMark", "")]


def test_a_class_number_is_one_heading_however_it_is_spaced():
    forms = ("PR6025.A7", "PR 6025 .A7", "PR 6025 A7", "PR/6025/.A7")
    assert {described(f"050 #4 $a{each}").headings[0].name.key for each in forms} == {"PR6025.A7 LCC"}


def test_a_parallel_title_is_no_subtitle():
    title = "245 10 $aSalzmühle :$bRoman = Salt mill : a novel"
    assert (
        stated("cat:parallelTitle", title)
        == stated("cat:parallelTitle", "245 10 $aSalz =$bSalt mill")
        == ["Salt mill"]
    )
    assert stated("cat:otherTitleInformation", title) == ["Roman", "a novel"]


def test_content_advice_is_no_summary():
    line = "520 4# $aFlashing lights."
    assert (stated("cat:contentAdvice", line), stated("dcterms:abstract", line)) == (["Flashing lights."], [])


def test_language_names_have_no_dates():
    languages = rules().languages
    assert [*map(languages.name, ("gmh", "gre", "grc", "oci"))] == [
        "Middle High German",
        "Greek",
        "Ancient Greek",
        "Occitan",
    ]
    assert languages.named("French (Old French)") == ("fro",)


@pytest.mark.parametrize(("role", "slot"), [("author", EXPRESSION), ("artist", WORK)])
def test_criticism_of_the_creator_is_an_editions_unless_the_book_is_on_an_artist(role, slot):
    lines = (f"100 1# $aInk, Bo,$e{role}.", "600 10 $aInk, Bo$xCriticism and interpretation.")
    assert placed("Ink, Bo--Criticism and interpretation", *lines)[0][0] is slot


def test_a_characteristic_of_nobody_in_particular_may_be_the_translators():
    assert placed("Danes", "386 ## $aDanes")[0][0] is WORK
    assert placed("Danes", "041 1# $aeng$hfre", "386 ## $aDanes")[0][0] is Slot.DOWN_FROM_WORK
