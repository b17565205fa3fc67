import pytest

from frbr.describe.editions.numbers import control_number, isbn13
from tests.catalogs import main_claim


def key(title, name="Bradbury, Ray"):
    return main_claim(f"100 1# $a{name}", f"245 {title}").title.key


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("14 $aThe sign of the four", "10 $aSign of four"),
        ("14 $aMoby Dick", "10 $aMoby-Dick"),
        ("10 $aThe trial", "14 $aThe trial."),
        ("12 $aL'étranger", "10 $aEtranger"),
        ("10 $aPride & prejudice", "10 $aPride and prejudice"),
        ("10 $aTwenty thousand leagues", "10 $a20,000 leagues"),
        ("10 $aLe tour du monde en quatre-vingts jours", "10 $aTour du monde en 80 jours"),
        ("10 $aHenry the Eighth", "10 $aHenry VIII"),
        ("10 $aDr. Zhivago", "10 $aDoctor Zhivago"),
        ("10 $aThe wolrd [i.e. world] of water", "10 $aWorld of water"),
        ("10 $aThe wolrd [sic] of water", "10 $aWolrd of water"),
        ("10 $aFrankenstein, or, The modern Prometheus", "10 $aFrankenstein ;$bor, The modern Prometheus"),
        ("10 $aRay Bradbury's Fahrenheit 451", "10 $aFahrenheit 451"),
        ("10 $aDon Quixote.$nVol. II", "10 $aDon Quixote.$nPart 2"),
        ("10 $aВойна и мир", "10 $aВОЙНА И МИР."),
    ],
)
def test_titles_that_are_one(one, other):
    assert key(one) == key(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("10 $aManual.$nPart A", "10 $aManual.$nPart E"),
        ("10 $aSheet 1 12", "10 $aSheet 11 2"),
        ("10 $aProgramming in C", "10 $aProgramming in C++"),
        ("10 $aGulliver's travels", "10 $aTravels"),
        ("10 $a源氏物語", "10 $a平家物語"),
    ],
)
def test_titles_that_are_two(one, other):
    assert key(one) != key(other)


@pytest.mark.parametrize(
    "line",
    [
        "500 ## $aTranslation of: Der Process.",
        "500 ## $aTranslation of Der Process.",
        "500 ## $aOriginally published as: Der Process. Berlin : Schmiede, 1925.",
        "500 ## $aFirst published in 1925 under the title: Der Process.",
        "500 ## $aTraducción de: Der Process",
        "500 ## $aTít. orig.: Der Process",
        "500 ## $aTitre original : Der Process",
        "246 1# $iOriginaltittel$aDer Process",
        "765 0# $tDer Process",
        "700 1# $iTranslation of:$aKafka, Franz.$tDer Process.",
    ],
)
def test_the_original_title_is_read_from_a_note_or_link(line):
    assert main_claim("100 1# $aKafka, Franz.", "245 14 $aThe trial", line).title.text == "Der Process"


@pytest.mark.parametrize(
    "note",
    [
        "Translation of the 2nd German edition.",
        "Originally published as: New York : Knopf, 1937.",
        "Two of these stories were first published under the title: Meditation.",
        "Translation of part of: Der Process.",
    ],
)
def test_other_notes_give_no_original_title(note):
    assert (
        main_claim("100 1# $aKafka, Franz.", "245 14 $aThe trial", f"500 ## $a{note}").title.text
        == "The trial"
    )


def test_a_collective_uniform_title_leaves_room_for_the_original_title():
    lines = ("100 1# $aKafka, Franz.", "243 10 $aCuentos$kSelección", "245 10 $aUn médico rural")
    assert main_claim(*lines, "500 ## $aTraducción de: Ein Landarzt").title.text == "Ein Landarzt"


def test_control_numbers_and_isbns_are_normalized():
    assert control_number("(OCoLC)ocm00012345") == control_number("(OCoLC)12345") == "oclc:12345"
    assert control_number("(DLC)sn 85-2") == control_number("(DLC)sn85000002") == "lccn:sn85000002"
    assert [isbn13(text) for text in ("0-306-40615-2 (pbk.)", "9780306406157", "0306406153")] == [
        "9780306406157"
    ] * 2 + [""]
