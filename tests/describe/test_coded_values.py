"""Codes, indicators and punctuation that change what a field means."""

import pytest

from frbr.describe.headings import HeadingKind
from frbr.graph.heading_trees import known
from frbr.grouping.agents import group_headings
from frbr.text import script
from tests.catalogs import described, main_claim, rules, stated

TITLE = "245 10 $aA title"


def fixed(country="xx#", form="#", position=23):
    field = f"200101s1999####{country}{'#' * 17}eng#d"
    return f"008 {field[:position]}{form}{field[position + 1 :]}"


@pytest.mark.parametrize(
    ("kind", "position", "line", "carrier"),
    [
        ("gm", 29, "338 ## $avideodisc$bvd", "videodisc"),
        ("gm", 29, "007 vd#cvaizq", "videodisc"),
        ("jm", 23, "300 ## $a1 sound disc", "audio disc"),
        ("im", 23, "007 cr", "sound recording"),
        ("im", 23, "338 ## $acomputer disc$bcd", "computer disc"),
        ("am", 23, "300 ## $a200 p.", "computer disc"),
    ],
)
def test_direct_electronic_does_not_make_a_recording_a_computer_disc(kind, position, line, carrier):
    assert stated("cat:carrier", fixed(form="q", position=position), line, TITLE, kind=kind) == [carrier]


@pytest.mark.parametrize(
    ("code", "place"), [("xxu", "United States"), ("xxk", "United Kingdom"), ("xx#", "")]
)
def test_only_xx_is_an_unknown_country(code, place):
    assert main_claim(fixed(code), TITLE, kind="as").place == place


def test_a_reference_that_is_not_for_display_still_identifies_the_heading():
    lines = ("100 1# $aVane, Ada", "400 1# $wnnaa$aVane, Ada, Lady", "400 1# $wnne$aMoor, Ada")
    headings = [*described(*lines, kind="z ").headings]
    assert len(headings[0].variants) == 2
    assert known(group_headings(headings)[0], 1).variants == ("Moor, Ada",)


def test_a_works_reference_that_is_not_for_display_is_not_shown():
    lines = ("130 #0 $aReed song", "430 #0 $wnnaa$aSong of ye reed", "430 #0 $aRohrlied")
    assert stated("skos:altLabel", *lines, kind="z ") == ["Rohrlied"]


@pytest.mark.parametrize(("indicator", "kind"), [("1", HeadingKind.PERSON), ("2", HeadingKind.BODY)])
def test_an_uncontrolled_name_may_be_a_body(indicator, kind):
    assert [each.kind for each in described(TITLE, f"720 {indicator}# $aAlder Mill").headings] == [kind]


@pytest.mark.parametrize(
    ("text", "code"),
    [("ދިވެހި", "Thaa"), ("ᐃᓄᒃᑎᑐᑦ", "Cans"), ("ｶﾀｶﾅ", "Jpan"), ("ᯀᯂᯅ", "Zyyy"), ("Hawaiʻi ＡＢ 1ª", "Latn")],
)
def test_no_other_script_is_taken_for_latin(text, code):
    assert script(text) == code


@pytest.mark.parametrize(
    ("designator", "term"),
    [
        ("continuation in part of work", "cat:continuesInPart"),
        ("absorption in part of", "cat:absorbedInPart"),
        ("adaptation in part of", "frbr:adaptionOf"),
        ("translation in part of", ""),
        ("part of work", "frbr:partOf"),
    ],
)
def test_in_part_of_is_not_part_of(designator, term):
    assert rules().relations.designated(designator) == term


@pytest.mark.parametrize(
    ("imprint", "place", "publisher", "date"),
    [
        ("$a[S.l. :$bs.n.],$c1977.", "[S.l.]", "[s.n.]", "1977."),
        ("$a[Leeds :$bMoor Press,$c1977]", "[Leeds]", "[Moor Press]", "[1977]"),
        ("$aLeeds [etc.] :$bMoor Press,$c[1977]", "Leeds [etc.]", "Moor Press", "[1977]"),
    ],
)
def test_brackets_around_an_imprint_are_closed_in_each_part(imprint, place, publisher, date):
    lines = (TITLE, f"260 ## {imprint}")
    assert stated("cat:placeOfPublication", *lines) + stated("cat:publisherName", *lines) == [
        place,
        publisher,
    ]
    assert described(*lines).description.dates.manifestation[0].transcribed == date


def test_a_758_without_a_relationship_does_not_identify_the_work():
    assert main_claim(TITLE, "758 ## $1https://example.org/instances/1").identifiers == ()


@pytest.mark.parametrize(
    ("imprint", "place", "publisher"),
    [
        ("$aEdinb. :$bUniv. Pr.,$c1901.", "Edinb.", "Univ. Pr."),
        ("$a[Kbh. :$bEget forl.,$c1901]", "[Kbh.]", "[Eget forl.]"),
        ("$aLeith :$bReid.", "Leith", "Reid"),
    ],
)
def test_an_abbreviation_in_an_imprint_keeps_its_full_stop(imprint, place, publisher):
    assert stated("cat:placeOfPublication", TITLE, f"260 ## {imprint}") == [place]
    assert stated("cat:publisherName", TITLE, f"260 ## {imprint}") == [publisher]
