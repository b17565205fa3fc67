"""Words and numbers as people type them, and every access point."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frbr.index.spelling import added_words, words_of
from tests.search.shelf import shelf

RECORDS = {
    "hyphen": ["245 00 $aSub-arctic boat-building"],
    "closed": ["245 00 $aNonstop email for anglers"],
    "plural": ["245 00 $aFerries and foxes of the women"],
    "french": ["fre", "245 00 $aLes chevaux du ruisseau", "505 0# $aL'abreuvoir -- Jusqu'aux saules"],
    "spanish": ["spa", "245 00 $aCanciones de la luz"],
    "german": ["ger", "100 1# $aSchröter, Jürgen.", "245 10 $aMühlen & Wehre"],
    "old german": ["ger", "100 1# $aBaeumer, Kaethe.", "245 10 $aVoegel"],
    "rates": ["245 00 $aHarbour rates and golden news"],
    "initials": ["100 1# $aQuennell, D. V. W.", "245 10 $aN.A.T.O. lighters /$cD.V.W. Quennell."],
    "acronym": ["245 00 $aUNHCR tents"],
    "possessive": ["245 00 $aThe cooper's children's hour"],
    "key": ["100 1# $aOrr, Una.", "240 10 $aTrios,$mpiano,$nBWV 77,$rE♭ major", "245 10 $aErstes Trio"],
    "typed key": ["100 1# $aOrr, Una.", "245 10 $aNocturne in F# min."],
    "natural": ["100 1# $aOrr, Una.", "245 10 $aRondo in E major"],
    "digits": ["245 00 $aSpitfire Mk9 and R&D"],
    "thousands": ["245 00 $a30,000 herrings and 45000 sprats"],
    "han": ["chi", "245 00 $a圖書館發展"],
    "kana": ["jpn", "245 00 $aカメラと藝術"],
    "persian": ["per", "245 00 $aكتاب\u200cهاي شيراز ۱۳۵۷"],
    "arabic": ["ara", "245 00 $aالرحلة والأسفار ببغداد"],
    "hebrew": ["heb", "245 00 $aהמוזיאון בחיפה של צה״ל בארה״ב", "500 ## $aשלג"],
    "scripts": [
        "rus",
        "245 00 $aSbornik",
        "630 00 $6880-01$aLetopisʹ.",
        "655 #4 $6880-02$aByliny",
        "830 #0 $6880-03$aPami︠a︡tniki.",
        "880 00 $6630-01$aЛетопись.",
        "880 #4 $6655-02$aБылины",
        "880 #0 $6830-03$aПамятники.",
        "880 2# $6710-00$aЭрмитаж.",
    ],
    "referred": ["245 00 $aOn the flats", "650 #0 $aPeatlands$zFinland.", "710 2# $aSoil Survey Institute."],
    "numbers": [
        "010 ## $asn 91001234 $z  2004567890",
        "019 ## $a55667788",
        "020 ## $z0000003034 (pbk.)",
        "022 ## $z1111-2222",
        "024 7# $a10.5555/Abc.12-3$2doi",
        "035 ## $a(OCoLC)ocn987654321$z(OCoLC)44332211",
        "050 00 $aGB621.5$b.K37 1999",
        "245 00 $aTallies",
        "776 08 $iOnline version:$z9780000005052$x3333-4444",
        "852 ## $bMain$kFolio$hTC540$i.B7 2001",
        "856 40 $uhttps://doi.org/10.7777/xyz9",
    ],
    "other class": ["245 00 $aDams", "852 ## $bMain$hTC5401$i.B7"],
    "subject authority": ["z", "150 ## $aPeatlands", "450 ## $aMires"],
    "body authority": ["z", "110 2# $aSoil Survey Institute", "410 2# $aMaaperäinstituutti"],
}


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    with shelf(tmp_path_factory.mktemp("catalog"), RECORDS) as loaded:
        yield loaded.hits


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("hyphen", "subarctic boatbuilding|sub arctic|boat-buildings"),
        ("closed", "non-stop e-mail|e-mails angler"),
        ("plural", "ferry fox woman"),
        ("french", "cheval ruisseaux|abreuvoir saules aux|l’abreuvoir|d'abreuvoir|labreuvoir"),
        ("spanish", "canción luces"),
        ("german", 'schroeter muehle|Schroter Wehr|mühlen und wehre|"mühlen und wehre"|mühlen & wehre'),
        ("old german", "Bäumer Vögel"),
        ("initials", "DVW Quennell|nato lighters|D.V.W. Quennell|d v w quennell|N. A. T. O."),
        ("acronym", "U.N.H.C.R. tents|U. N. H. C. R."),
        ("possessive", 'coopers childrens|cooper children|cooper’s hour\'s|"coopers children"'),
        ("key", "orr e flat major|orr E♭|orr Eb maj|orr e-flat|BWV77"),
        ("typed key", "orr f sharp minor|orr F♯ minor|f# min"),
        ("digits", 'mk 9|spitfire mk-9|r and d spitfire|R&D|"mk9 & r"'),
        ("han", "图书馆|図書館 発展"),
        ("kana", "かめら|芸術|艺术"),
        ("persian", "کتاب شیراز|کتابهای|شیراز 1357"),
        ("arabic", "رحله اسفار|الاسفار|بغداد"),
        ("hebrew", 'מוזיאון חיפה|צה"ל|צהל|ארהב'),
        ("scripts", "летопись|былины|памятники|эрмитаж"),
        ("referred", "mires|mire finland|maaperainstituutti flats"),
        ("numbers", "sn91-1234|LCCN 2004-567890|ocm55667788|44332211|OCLC #987654321|(OCoLC)ocn987654321"),
        (
            "numbers",
            "978-0-00-000303-4|0000003034|ISSN 1111-2222|0-00-000505-3|3333-4444|tallies ISBN 0000003034",
        ),
        ("numbers", "doi:10.5555/abc.12-3|https://doi.org/10.5555/Abc.12-3|10.7777/xyz9"),
        ("numbers", "TC540|TC 540 .B7|Folio TC540 B7 2001|GB621.5 .K37|gb621.5 k3"),
    ],
)
def test_a_work_is_found_however_it_is_typed(found, name, texts):
    assert {text: found(text) for text in texts.split("|")} == {text: [name] for text in texts.split("|")}


@pytest.mark.parametrize(
    "text",
    ["harbour rat", "harbour gold", "harbour new", "לג", "rondo e flat", "rondo E♭", "TC54", "schroeter pot"],
)
def test_other_words_stay_apart(found, text):
    assert found(text) == []


@pytest.mark.parametrize("text", ["l'" * 499 + "q", "q" + "'s" * 499, "²\ud800", "q-" * 500])
def test_no_text_is_too_odd_to_seek(found, text):
    assert found(text) == []


@given(st.text(st.sampled_from("ab1 2-'.&#ü源ال♭"), max_size=12))
def test_spelling_leaves_no_word_with_both_letters_and_digits(text):
    assert all(word.isdigit() or not any(map(str.isdigit, word)) for word in words_of(text))
    assert not any(" " in word for word in added_words(text, with_exact_forms=True))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("30000 herrings", "thousands"),
        ("45,000 sprats", "thousands"),
        ("orr F#minor", "typed key"),
        ("orr Ebmaj", "key"),
    ],
)
def test_thousands_and_keys_are_found_however_they_are_spaced(found, text, name):
    assert list(found(text)) == [name]
