"""Which notes date the work, in which languages; eras; and the GND's dates."""

import pytest

from tests.catalogs import described

TITLE = "245 14 $aThe family stories :$ba novel"


def dates(level, *lines, **fixed):
    found = getattr(described(*lines, **fixed).description.dates, level)
    return [f"{date.edtf and date.edtf.text} {date.nature}" for date in found]


def noted(note, level="work", kind="am"):
    return dates(level, TITLE, f"500 ## $a{note}", kind=kind)


@pytest.mark.parametrize(
    "note",
    [
        "Erstmals 1911 in Leipzig erschienen.",
        "1911 erstmals erschienen.",
        "Die Originalausgabe erschien 1911 bei Moor.",
        "Nachdr. der Ausg. Leipzig 1911.",
        "Publié pour la première fois en 1911.",
        "Réimpression de l'éd. de Paris, 1911.",
        "Éd. originale : Paris : Marais, 1911.",
        "Publicado originalmente en 1911.",
        "1ª ed.: 1911.",
        "Pubblicato per la prima volta nel 1911.",
        "Rist. anast. dell'ed.: Roma, 1911.",
        "Oorspr. uitg.: Amsterdam : Veen, 1911.",
        "Eerste druk: 1911.",
        "Første gang utgitt 1911.",
        "1. udgave 1911.",
        "Ursprungligen utgiven 1911.",
        "Family stories was first published in 1911.",
        '"The family stories" first published 1911.',
        "This novel was first published in 1911.",
        "Electronic reproduction of: Ely : Fen Press, 1911.",
        "Originally published under title: The year 1812. Ely, 1911.",
    ],
)
def test_a_note_of_original_publication_is_read(note):
    assert noted(note) == ["1911 earliest-publication"]


@pytest.mark.parametrize(
    "note",
    [
        '"The book of eels" first published in 1911.',
        "Eel Weather first published 1911 ; Salt Wind first published 1913.",
        "Articles originally published in 1911.",
        "„Der Aal“ erschien zuerst 1911.",
        "Das Vorwort dieser Ausgabe erschien zuerst 1911.",
        "Tie-in with the series first shown in 1995.",
        "The film of this book was first released in 1995.",
        "Talks first broadcast in 1995.",
        "Written for the exhibition of 1851.",
        "Written by Ada Vane (1790-1841).",
        "Written in memory of those lost in 1916.",
        "Zuerst Lehrer, ab 1911 Verleger.",
        "11. udgave 1911.",
    ],
)
def test_a_note_about_something_else_does_not_date_the_work(note):
    assert noted(note) == []


@pytest.mark.parametrize(
    ("kind", "note", "level", "expected"),
    [
        ("am", "Written in Paris in 1832.", "work", ["1832 writing"]),
        ("am", "Written between 1832 and 1835.", "work", ["[1832..1835] writing"]),
        ("tm", "Written in 1450.", "work", []),
        ("cm", "Written in 1832.", "work", ["1832 creation"]),
        ("gm", "DVD release of a 1931 motion picture.", "work", ["1931 original-release"]),
        ("gm", "Videodisc release of the film of the 1850 novel.", "work", []),
        ("gm", "From the novel first published in 1850.", "work", []),
        ("gm", "Night mail: Originally produced in 1936.", "work", []),
        ("cm", "Orchestrated by Ada Vane in 1931.", "expression", ["1931 creation"]),
        ("cm", "Arranged for two pianos by Ada Vane, 1931.", "expression", ["1931 creation"]),
        ("cm", "Arranged from the edition of 1831.", "expression", []),
        ("am", "Translated by Ada Vane in 1831.", "expression", ["1831 creation"]),
    ],
)
def test_notes_of_writing_release_and_arrangement(kind, note, level, expected):
    assert noted(note, level, kind) == expected


@pytest.mark.parametrize(
    ("statement", "coded", "language", "read"),
    [
        ("2031 vi. saṃ.", "nuuuuuuuu", "nep", []),
        ("Śaka 1890.", "s1968", "mar", ["1968"]),
        ("2031.", "s1974", "nep", ["1974"]),
        ("2031 Baisakh.", "s1974", "eng", ["1974"]),
        ("2011.", "s1954", "eng", ["2011", "1954"]),
    ],
)
def test_a_year_of_an_era_is_not_gregorian(statement, coded, language, read):
    found = dates("manifestation", TITLE, f"260 ## $c{statement}", dates=coded, language=language)
    assert [each.split()[0] for each in found if not each.startswith("None")] == read


@pytest.mark.parametrize(
    ("subfields", "expected"),
    [
        ("$a1802$4datj", ["1802 original-release"]),
        ("$aca. 1180-1205$4dats", ["1180~/1205~ creation"]),
        ("$av44$4https://d-nb.info/standards/elementset/gnd#dateOfProduction", ["-0043 creation"]),
        ("$a830$4dats", ["0830 creation"]),
        ("$a03.05.1802$4dats", ["1802-05-03 creation"]),
        ("$a1802$4datv", []),
        ("$a1800-1899", []),
    ],
)
def test_the_gnd_dates_a_work_in_548(subfields, expected):
    assert dates("work", "130 #0 $aRohrlied", f"548 ## {subfields}", kind="z ") == expected
