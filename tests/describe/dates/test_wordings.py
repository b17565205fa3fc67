"""Notes and imprints in other words and languages."""

import pytest

from tests.catalogs import described, main_claim

TITLE = "245 10 $aGrey herons"


def dates(level, line, kind="am"):
    found = getattr(described(TITLE, line, kind=kind).description.dates, level)
    return [f"{date.edtf.text} {date.nature}" for date in found if date.edtf and "193" in date.edtf.text]


@pytest.mark.parametrize(
    ("kind", "note", "level", "nature"),
    [
        ("am", "Entstanden 1931.", "work", "writing"),
        ("am", "1931 in Prag geschrieben.", "work", "writing"),
        ("am", "Написана в 1931 г.", "work", "writing"),
        ("am", "Pierwodruk w 1931 r.", "work", "earliest-publication"),
        ("cm", "Orchestré par Luc Roy en 1931.", "expression", "creation"),
        ("cm", "1931 von Ute Kern instrumentiert.", "expression", "creation"),
        ("jm", "Inspelad i Lund 1931.", "expression", "recording"),
        ("gm", "Spielfilm, Österreich 1931.", "work", "original-release"),
        ("gm", "Edizione restaurata del film del 1931.", "work", "original-release"),
        ("cm", "Arranged for wind band and harp by Luc Roy (1931).", "expression", "creation"),
        ("gm", "Película de 1931.", "work", "original-release"),
        ("gm", "DVD of the 1931 film.", "work", "original-release"),
    ],
)
def test_a_note_is_read(kind, note, level, nature):
    assert dates(level, f"500 ## $a{note}", kind) == [f"1931 {nature}"]


@pytest.mark.parametrize(
    ("kind", "note"),
    [
        ("gm", "Nouvelle version du film de 1931."),
        ("gm", "Bande-annonce du film de 1931."),
        ("gm", "Spielfilm über das Jahr 1931."),
        ("am", "Primera publicación del cuento en 1931."),
        ("am", "First published in part in 1931."),
        ("am", "Written by Luc Roy (1931-1999)."),
        ("am", "Das Vorwort 1931 geschrieben."),
    ],
)
def test_a_note_about_something_else_is_not(kind, note):
    assert dates("work", f"500 ## $a{note}", kind) == []


def test_the_date_in_a_518_may_precede_the_verb():
    note = "518 ## $aIm Mai 1931 im Großen Saal aufgenommen."
    assert dates("expression", note, "jm") == ["1931-05 recording"]


@pytest.mark.parametrize(
    ("statement", "edtf"),
    [
        ("[między 1931 a 1935]", "[1931..1935]"),
        ("[tra il 1931 e il 1935]", "[1931..1935]"),
        ("[ок. 1931]", "1931~"),
        ("1930 [dvs. 1931]", "1931"),
    ],
)
def test_an_imprint_is_read(statement, edtf):
    assert dates("manifestation", f"260 ## $c{statement}")[:1] == [f"{edtf} publication"]


def test_a_dagger_marks_a_death():
    assert main_claim("100 1# $aOstrow, Hela,$d†1931", TITLE).creator.death == 1931


def test_a_dash_between_notes_makes_no_range():
    assert dates("expression", "500 ## $aAufn.: 1931. - P 1935.", "jm") == ["1931 recording"]


def test_a_note_may_give_the_season_of_writing():
    assert dates("work", "500 ## $aWritten at Ely in the summer of 1931.") == ["1931-22 writing"]


@pytest.mark.parametrize(
    ("kind", "note", "level", "found"),
    [
        ("am", "Completed in 1931.", "work", ["1931 writing"]),
        ("am", "Written and completed in 1931.", "work", ["1931 writing"]),
        ("gm", "Videodisc release of a serial made in 1931.", "work", ["1931 original-release"]),
        ("cm", "Vollendet 1931.", "work", ["1931 creation"]),
        ("am", "This bridge was completed in 1931.", "work", []),
        ("am", "Completed in cooperation with the 1931 survey.", "work", []),
        ("cm", "The 1931 orchestration by Luc Roy.", "expression", ["1931 creation"]),
        ("cm", "1931 von Ute Kern für Bläser bearbeitet.", "expression", ["1931 creation"]),
        ("am", 'First published in 1931: "The weir".', "work", []),
        ("am", 'First published in 1931: "Grey herons".', "work", ["1931 earliest-publication"]),
        ("am", 'First published in 1931 as: "The weir".', "work", ["1931 earliest-publication"]),
    ],
)
def test_the_words_around_a_phrase_say_what_it_dates(kind, note, level, found):
    assert dates(level, f"500 ## $a{note}", kind) == found


@pytest.mark.parametrize(
    ("note", "years"),
    [
        ("Release date: 1931.", ["1931"]),
        ("Date de sortie : 1931.", ["1931"]),
        ("Release date: 2003.", []),
        ("DVD release date: 1999.", []),
    ],
)
def test_a_release_date_is_the_films_unless_it_may_be_the_discs(note, years):
    found = described(TITLE, "260 ## $c2004.", f"500 ## $a{note}", kind="gm").description.dates.work
    assert [date.edtf.text for date in found if date.nature == "original-release"] == years
