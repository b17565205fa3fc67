"""Pairs that look alike and are two, or look different and are one."""

import pytest

from tests.catalogs import book, group, main_claim, stated
from tests.support import record

SMITH = "Smith, Jo"


def by(title, *lines, **fixed):
    return book(SMITH, title, *lines, **fixed)


def film(title, *lines):
    return book("", title, *lines, kind="gm")


def score(uniform, title="Music"):
    return by(title, f"240 10 $a{uniform}", kind="cm", language="zxx")


def noted(one, other):
    return by("Red house", one), by("Blue lake", other)


def volumes(title, *lines):
    return [
        by(title, f"260 ## $bPress,$c{year}", f"300 ## $a{year // 9} p.", *lines) for year in (1960, 1985)
    ]


TWO_WORKS = {
    "a language is no title": noted(*["500 ## $aTranslation from German."] * 2),
    "a thesis is no title": noted(*["500 ## $aOriginally published as Ph.D. thesis, Yale."] * 2),
    "a magazine is no original": noted(*["534 ## $pOriginally published in:$tHarper's magazine"] * 2),
    "numbered parts of an original": noted(
        *(f"500 ## $aTranslation of: A la recherche. {n}, Swann" for n in (1, 2))
    ),
    "subtitles of uniform titles": noted(
        *(f"240 10 $aDune : House {name}.$lFrench" for name in ("Atreides", "Corrino"))
    ),
    "subtitles of original titles": noted(
        *(f"500 ## $aTranslation of: Dune : House {name}" for name in ("Atreides", "Corrino"))
    ),
    "collective uniform titles": noted(*["240 10 $aErzählungen"] * 2),
    "volumes": [by(f"My struggle.$nVolume {n}", "240 10 $aMin kamp") for n in "IV"],
    "episodes": [
        film(f"Who.$p{part}", "130 0# $aWho (Television program)") for part in ("City of death", "Inferno")
    ],
    "seasons": [film(f"Friends :$bthe complete {n} season", "130 0# $aFriends") for n in ("first", "second")],
    "film and television": [
        film("Fargo", f"130 0# $aFargo ({form})") for form in ("Motion picture", "Television program")
    ],
    "qualified years": [
        film("Carmen", f"130 0# $aCarmen (Motion picture : {year})") for year in (1983, 1984)
    ],
    "remakes": [
        book("", "Hamlet", "700 1# $aShakespeare, W.", kind="gm", dates=f"s{year}") for year in (1990, 2007)
    ],
    "stories in Russian": volumes("Рассказы"),
    "counted plays": volumes("Four plays"),
    "an author's selected poems": volumes("The selected poems of Jo Smith"),
    "prefixes": [by(f"Principles of {size}economics") for size in ("micro", "macro")],
    "prefixes in subtitles": [by(f"Chemistry :$b{kind}") for kind in ("organic", "inorganic")],
    "a companion": [by("Calculus"), by("Calculus :$bstudent solutions manual")],
    "keys in subtitles": [by(f"Klavierkonzert :$b{key}-Dur", kind="cm") for key in "AC"],
    "a set and its member": [
        score("Sonatas,$mpiano,$nop. 2"),
        score("Sonatas,$mpiano,$nno. 1, op. 2, no. 1"),
    ],
    "places in $g": [
        record(f"130 0# $aSpiegel$g{place}", "245 10 $aSpiegel", kind="as") for place in ("Hamburg", "Wien")
    ],
    "an omnibus in $c": [
        by("Red house"),
        by("Red house /$cJo Smith. Blue lake / Al Jones.", "700 12 $aJones, Al.$tBlue lake."),
    ],
    "identified namesakes": [book(f"{SMITH}$0(DLC)n {n}", "Calculus") for n in (1, 2)],
}
ONE_WORK = {
    "a state university's press": [
        record(
            f"008 {'200101s1999':28}s      eng d",
            f"100 1# $a{SMITH}",
            "245 10 $aWalden",
            f"650 #0 $a{topic}",
        )
        for topic in ("Ponds", "Solitude")
    ],
    "an old and a new medium": [
        score(f"Quartets,$m{medium},$nno. 14, op. 131") for medium in ("strings", "violins (2), viola, cello")
    ],
    "a saint": [
        record(f"100 0# $aAugustine,$c{more}", "245 10 $aConfessions")
        for more in ("Saint, Bishop of Hippo", "of Hippo, Saint,$d354-430")
    ],
    "years across the era": [
        record(f"100 0# $aOvid,$d43 B.C.-{end} A.D.", "245 10 $aFasti") for end in ("17 or 18", "18")
    ],
    "a king": [by("King Henry V"), by("King Henry the Fifth")],
    "a year in words": [by("1984"), by("Nineteen eighty-four")],
    "a comma for a colon": [by("2001 :$ba space odyssey"), by("2001, a space odyssey")],
    "a retitled revision": [
        by("Optics for students"),
        by("Modern optics", "500 ## $aRev. ed. of: Optics for students. 1980."),
    ],
    "adaptation as a subject": [
        by("Climate :$badaptation and policy"),
        by("Clima", "240 10 $aClimate.$lSpanish"),
    ],
}


@pytest.mark.parametrize("case", TWO_WORKS)
def test_two_works(case):
    assert group(*TWO_WORKS[case]).partition() == "a|b"


@pytest.mark.parametrize("case", ONE_WORK)
def test_one_work(case):
    assert group(*ONE_WORK[case]).partition() == "ab"


def test_a_reference_to_a_poem_does_not_lead_to_its_film():
    grouped = group(film("Beowulf", "130 0# $aBeowulf (Motion picture)"), by("Monsters", "630 00 $aBeowulf."))
    assert grouped.plan(0).references == ()


@pytest.mark.parametrize(
    "dates",
    [
        ("1850-1918", "1895-1918"),
        ("1900-1950", "1900-1985"),
        ("1936 May 5-", "1936 December 17-"),
        ("active 1650", "1950-"),
        ("23-79", "61-113"),
    ],
)
def test_two_persons(dates):
    assert len(group(*(book(f"{SMITH},$d{each}", each) for each in dates)).agents) == 2


@pytest.mark.parametrize(
    "lines",
    [
        ("700 1# $aDe Selincourt, A.$4trl", "700 1# $aDe Vries, A.$4trl"),
        ("700 1# $aFitzgerald, Robert$4trl", "700 1# $aFitzgerald, Edward$4trl"),
        ("250 ## $aZweite Auflage", "250 ## $aFünfte Auflage"),
        ("250 ## $a2nd ed., pbk. ed.", "250 ## $a5th ed., pbk. ed."),
        ("250 ## $a3rd ed., 2nd printing", "250 ## $a1st ed."),
    ],
)
def test_two_expressions(lines):
    printed = ("260 ## $bOxford University Press,$c1999", "300 ## $a200 p.")
    assert group(*(by("Iliad", line, *printed) for line in lines)).partition("expression") == "a|b"


def test_performers_are_read_from_a_511_when_they_have_no_entries():
    notes = (
        "Berlin Philharmonic ; Herbert Karajan, conductor.",
        "Vienna Philharmonic ; Carlos Kleiber, conductor.",
    )
    assert (
        group(*(by("Eroica", f"511 0# $a{note}", "260 ## $bDG", kind="jm") for note in notes)).partition(
            "expression"
        )
        == "a|b"
    )


def test_two_university_presses_are_two_publishers():
    presses = [
        by("Hamlet", f"260 ## $b{city} University Press,$c1999", "300 ## $a200 p.")
        for city in ("Oxford", "Cambridge")
    ]
    assert group(*presses).partition("manifestation") == "a|b"


def test_an_edition_statement_abbreviated_or_not_is_one_manifestation():
    records = [
        by("Tides", "020 ## $a0306406152", f"250 ## $a{each}") for each in ("2nd ed.", "Second edition.")
    ]
    assert group(*records).partition("manifestation") == "ab"


@pytest.mark.parametrize(
    "line",
    [
        "245 10 $aPhysics :$ban introduction to condensed matter",
        "245 10 $aReality /$cDavid Deutsch.",
        "245 10 $aAfrica /$cJohn Reader, Field Museum, Chicago, Ill.",
        "250 ## $a50th anniversary ed.",
        "250 ## $a2nd Vintage International ed.",
    ],
)
def test_a_word_out_of_its_context_states_no_modification(line):
    version = main_claim(line).version
    assert (version.modifications, version.contributors, version.edition) == ((), (), "")


def test_a_partitura_is_a_score():
    assert stated("cat:natureOfModification", "245 10 $aT", "300 ## $a1 partitura", kind="cm") == ["score"]


def test_numbers_that_count_different_things_do_not_make_subtitles_rivals():
    subtitled = [
        by(f"Viaje :$b{each}") for each in ("las botas de siete leguas", "texto de la primera edición")
    ]
    assert group(*[by("Viaje")] * 3, *subtitled).partition() == "abcde"


def test_an_e_that_stands_for_no_umlaut_makes_another_english_title():
    poet, pot = book("Holm, Eva", "The poet", dates="s1990"), book("Holm, Eva", "The pot", dates="s1995")
    assert group(poet, pot, book("Holm, Eva", "Poet", dates="s2001")).partition() == "ac|b"


def test_an_adaptation_is_not_its_original_for_having_the_same_imprint():
    imprint = "260 ## $aLeeds :$bSalt Press,$c1999"
    adapted = "700 1# $iAdaptation of (work):$aHolm, Eva.$tWinter tale."
    records = book("Holm, Eva", "Winter tale", imprint), book("Roe, Al", "Winter tale", imprint, adapted)
    assert group(*records).partition() == "a|b"
