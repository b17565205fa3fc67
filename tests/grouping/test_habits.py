"""Cataloguing habits of other countries, times and vendors, and evidence that is not borne out."""

import pytest

from frbr.describe.titles.transcribing import transcription
from tests.catalogs import book, described, group, main_claim, rules, stated
from tests.support import record

NAME = "Lindqvist, Maja,$d1920-1999"
HAS_WORK = "758 ## $iHas work manifested:"


def by(title, *lines, **fixed):
    return book(NAME, title, *lines, **fixed)


def film(title, *lines):
    return book("", title, "700 1# $aRoe, Jan$4drt", *lines, kind="gm")


def translation(title, *lines, language="fre"):
    return by(title, f"041 1# $a{language}$hswe", *lines, language=language)


def coded(form, title, *lines):
    return record(f"008 {'200101s1999':33}{form} eng d", f"100 1# $a{NAME}", f"245 10 $a{title}", *lines)


def serial(number, title, years, *lines):
    return record(f"035 ## $a(OCoLC){number}", f"245 00 $a{title}", *lines, kind="as", dates=f"d{years}")


@pytest.mark.parametrize(
    "title",
    [
        "Silver birches ... Fourth edition, revised.",
        "Silver birches. 2. Aufl.",
        "Silver birches. Deuxième édition",
        "Silver birches. Nouvelle édition revue et corrigée",
        "Silver birches. Segunda edición, etc.",
        "Silver birches ... With a portrait.",
        "Silver birches ... Edited by A. N. Other.",
        "Silver birches ... Mit 12 Abbildungen.",
        "Silver birches. By Maja Lindqvist.",
        "Silver birches. Von Maja Lindqvist.",
        "Silver birches ... Par Maja Lindqvist.",
        "Silver birches ... Illustrated.",
        "Silver birches, &c.",
        "Silver birches, usw.",
        "Silver birches. [A novel.]",
        "Silver birches. (Reprinted.)",
        "Silver birches, roman.",
        "Silver birches. Roman. Übersetzt von Karl Roth",
        "Silver birches (Großdruck)",
        "Silver birches (Unabridged)",
        "Silver birches (audio CD)",
        "Silver birches (Braille)",
        "Silver birches - Large print edition",
        "Silver birches - eBook",
        "Silver birches[electronic resource]",
        "Silver birches [Ressource électronique]",
        "Silver birches [Enregistrement sonore]",
        "Silver birches [Tonträger]",
        "Silver birches (Hardcover)",
        "Silver birches, or, The lost farm",
        "Silver birches; or, The lost farm",
        "Silver birches oder Der verlorene Hof",
        "Silver birches ou La ferme perdue",
        "Silver birches ou l'éducation perdue",
        "Silver birches eller Den förlorade gården",
        "Silver birches :$bbook three of the Northland saga",
        "Silver birches :$bdeuxième partie de La terre noyée",
        "Silver birches :$bzweiter Band der Nordland-Trilogie",
        "Silver birches :$bsegunda parte de El reino hundido",
        "Silver birches :$bandre del av Nordlandet",
        "Silver birches :$bthe Northland trilogy, volume 2",
        "The Northland books.$n3,$pSilver birches",
        "Northland.$pSilver birches",
    ],
)
def test_a_title_is_known_whatever_is_run_into_it(title):
    assert group(by("Silver birches"), by(title)).partition() == "ab"


@pytest.mark.parametrize(
    "title",
    [
        "Silver birches :$band, The red barn",
        "Silver birches :$b& The red barn",
        "Silver birches :$b[und] Die rote Scheune",
        "Silver birches :$bund Die rote Scheune",
        "Silver birches :$bsuivi de La grange rouge",
        "Silver birches ;$bsuivi de, La grange rouge",
        "Silver birches :$bseguido de El granero",
        "Silver birches :$bwith, The red barn",
        "Silver birches [and] Red barn",
        "Silver birches :$band six other tales",
        "Silver birches :$bet autres nouvelles",
        "Silver birches :$bund andere Erzählungen",
        "Silver birches :$bog andre noveller",
        "Silver birches :$bpart 2",
        "Silver birches :$bpart 1 of 3",
        "Silver birches. Solutions manual, second edition",
        "Silver birches, poems and their makers",
        "Silver birches (Lapland)",
    ],
)
def test_a_title_that_goes_on_to_more_is_another_work(title):
    assert group(*[by("Silver birches")] * 3, by(title)).partition() == "abc|d"


@pytest.mark.parametrize(
    "title",
    ["Dr. No", "Guns, germs, and steel", "To be or not to be", "Roads, etc., in Ohio", "Sex, lies, drama"],
)
def test_a_plain_title_is_left_whole(title):
    assert transcription(record(f"245 10 $a{title}").first("245"), rules().words).main == title


@pytest.mark.parametrize(
    "lines",
    [
        ["240 10 $aSilverbjörkar. French. [from old catalog]"],
        ["240 10 $aSilverbjörkar French [from old catalog]"],
        ["240 10 $aSilverbjörkar. [from old catalog]"],
        ["240 10 $aSilverbjörkar (Français)"],
        ["240 10 $aSilverbjörkar, French"],
        ["240 10 $aSilverbjörkar. French. 1965"],
        ["240 10 $aSilverbjörkar <franz.>"],
        ["240 10 $aSilverbjörkar$gfranz."],
        ["240 10 $aSilverbjörkar", f"700 12 $a{NAME}$tSilverbjörkar$gfranz."],
        ["240 10 $aSilverbjörkar", f"700 12 $a{NAME}$tSilverbjörkar.$lFrench.$f1965"],
        [f"700 1# $a{NAME}$tSilverbjörkar$gfranz."],
        [f"700 1# $a{NAME}$tSilverbjörkar.$lFrançais"],
        [f"700 1# $iOversettelse av:$a{NAME}$tSilverbjörkar"],
        ["500 ## $aEinheitssacht.: Silverbjörkar <franz.>"],
        ["246 1# $iTitre original :$aSilverbjoerkar"],
    ],
)
def test_a_translation_names_its_original_in_many_ways(lines):
    grouped = group(by("Silverbjörkar", language="swe"), by("Les bouleaux", *lines, language="fre"))
    assert (grouped.partition(), grouped.partition("expression")) == ("ab", "a|b")


def pair(make, *titles):
    return [make(title) for title in titles]


CASES = {
    "a statement before the title": (
        "ab",
        by("Fox"),
        record(f"100 1# $a{NAME}", "245 10 $cM.L.$aFox$bnovel"),
    ),
    "parts in other words": (
        "abcd|e",
        *pair(
            by, "Nord.$nTome 1", "Nord, vol. I", "Nord :$bpremière partie", "Nord (Libro 1)", "Nord.$nTome 2"
        ),
    ),
    "seasons in other words": (
        "abcd|e|f",
        *pair(film, "Hafen.$nStaffel 2", "Hafen :$bdie komplette zweite Staffel", "Hafen - Season two"),
        *pair(film, "Hafen.$n2. Staffel", "Hafen.$nStaffel 1", "Hafen.$nEpisode 2"),
    ),
    "an episode is not a volume": ("a|b", *pair(film, "Port.$nSaison 1", "Port.$nEpisode 1")),
    "a cycle of films": (
        "a|bc",
        *(film(f"Vaktene :$b{n}", f"246 1# $iOriginaltitel$aWardens$b{n}") for n in ("fire", "ice")),
        film("Wardens :$bice"),
    ),
    "a volume's own original title": (
        "ab",
        by("Kopparporten", language="swe"),
        translation("Le cycle de l'ouest.$n2,$pLa porte de cuivre", "240 10 $aKopparporten.$lFrench"),
    ),
    "the original title of a whole": (
        "a|b|c",
        by("Västmark", language="swe"),
        *(translation(f"L'ouest.$n{n},$pPorte {n}", "500 ## $aTraduction de: Västmark") for n in (1, 2)),
    ),
    "volumes under their series' title": (
        "a|b",
        *(by("Tea house", f"490 1# $aTea house ;$vvol. {n}") for n in (3, 4)),
    ),
    "volumes numbered only in a series entry": (
        "a|b",
        *(by("Tea house", f"830 #0 $aTea house (Series) ;$v{n}.") for n in (3, 4)),
    ),
    "a novel that opens its series": ("ab", by("Tea house", "490 0# $aTea house ;$v1"), by("Tea house")),
    "an unmarked analytic entry": (
        "a|b",
        by("Red barn"),
        by("Red barn and Blue lake", "240 10 $aRed barn", f"700 1# $a{NAME}.$tBlue lake."),
    ),
    "a subtitle that is a second novel": (
        "abcd|efgh|i",
        *[by("Red barn")] * 4,
        *[by("Blue lake")] * 4,
        by("Red barn :$bblue lake"),
    ),
    "spelled-out letters": ("ab", book("Søgård, Åse", "På øya"), book("Soegaard, Aase", "Paa oeya")),
    "a closed-up surname": ("ab", book("De Mille, Ed", "Tides"), book("DeMille, Ed", "Tides")),
    "Mac and Mc": ("ab", book("Mc Kay, Ed", "Tides"), book("McKay, Ed", "Tides")),
    "an apostrophe": ("ab", book("O'Dea, Ed", "Tides"), book("O Dea, Ed", "Tides")),
    "a compound surname": ("ab", book("Ruiz Soto, Eva", "Mareas"), book("Soto, Eva Ruiz", "Mareas")),
    "a particle": ("ab", book("Beer, Jan de", "Tides"), book("De Beer, Jan", "Tides")),
    "two romanizations": ("ab", *(book(f"{n}, Ilia,$d1850-1911", "Tides") for n in ("Čurkin", "Churkin"))),
    "two forms of characters": ("ab", book("張, 國華", "經濟學"), book("张国华", "经济学")),
    "an artist's name": (
        "a|b",
        *(
            by(title, f"260 ## $b{n}")
            for title, n in (("Maja Lindqvist", "Tate"), ("Maja Lindqvist", "Prado"))
        ),
    ),
    "an artist's name without a main entry": (
        "a|b",
        *(book("", "Lindqvist", f"700 1# $a{NAME}", f"260 ## $b{n}") for n in ("Tate", "Prado")),
    ),
    "a workshop": ("a|b", by("Storm", kind="km"), book(f"{NAME},$jatelier de", "Storm", kind="km")),
    "a nationality in $j": ("ab", by("Storm"), book(f"{NAME}$jsv.", "Storm")),
    "an anonymous classic": (
        "ab|c",
        record("130 0# $aLai du cerf.$lFrench", "245 13 $aLe lai du cerf"),
        record("245 03 $aLe lai du cerf /$cédité par A. Roy", "260 ## $bDroz"),
        record("245 03 $aLe lai du cerf :$bétudes et lectures", "260 ## $bChampion"),
    ),
    "an original title in a plain 246": (
        "ab",
        *(
            translation(t, "246 3# $aSilverbjörkar", language=c)
            for t, c in (("Bouleaux", "fre"), ("Birken", "ger"))
        ),
    ),
    "a series in a plain 246": (
        "a|b",
        *(translation(t, "246 3# $aNordland") for t in ("Bouleaux", "Grange")),
    ),
    "a filing heading": (
        "ad|b|c",
        *(by(title, "240 10 $aEinzelausgaben") for title in ("Red barn", "Blue lake", "Old mill")),
        by("Red barn"),
    ),
    "a filing heading over two books": (
        "a|b",
        *(by(title, "240 10 $aObras sueltas") for title in ("Red barn", "Blue lake")),
    ),
    "a uniform title over its translations": (
        "abc",
        *(by(title, "240 10 $aBjörkar.$lEnglish") for title in ("Birches", "White trees", "The grove")),
    ),
    "two uniform titles that independent records tie": (
        "abcdefgh",
        *[by("Ten crows", "240 10 $aTen crows")] * 3,
        *[by("None left", "240 10 $aNone left")] * 3,
        *[by("None left", "240 10 $aTen crows")] * 2,
    ),
    "a translated title in another spelling": (
        "ab",
        translation("Les grands bouleaux", "240 10 $aBjörkar.$lFrench"),
        translation("Les grands boulleaux"),
    ),
    "a translated title as the uniform title": (
        "ab",
        translation("Les bouleaux", "240 10 $aBjörkar.$lFrench"),
        translation("Les bouleaux", "240 10 $aBouleaux"),
    ),
    "a statement run into the subtitle": (
        "ab",
        by("Tides :$ba log of 1901"),
        by("Tides :$ba log of 1901. Edited in 1950 by A. Roy"),
    ),
    "a longer uniform title": (
        "abc",
        by("The life of Nils Berg", "240 10 $aNils Berg"),
        *[by("The life of Nils Berg", "240 10 $aLife of Nils Berg")] * 2,
    ),
    "a name's identifier on uniform titles": (
        "a|b",
        *(by(title, f"240 10 $a{title}$0(XX)7") for title in ("Red barn", "Blue lake")),
    ),
    "a name's identifier on entries of different records": (
        "a|b|c|d",
        *pair(by, "Red barn", "Blue lake"),
        *(
            by(f"Omnibus {n}", f"700 12 $a{NAME}$t{t}$0(XX)7")
            for n, t in enumerate(("Red barn", "Blue lake"))
        ),
    ),
    "a series' identifier": (
        "a|b|c",
        *(
            by(title, f"{HAS_WORK}$1http://example.org/w/1")
            for title in ("Red barn", "Blue lake", "Old mill")
        ),
    ),
    "an identifier for a part": (
        "a|b",
        by("Red barn", f"{HAS_WORK}$1http://example.org/w/1"),
        by("Reader", f"{HAS_WORK}$3Appendix$1http://example.org/w/1"),
    ),
    "one work identified by two services": (
        "ab",
        by("Red barn", f"{HAS_WORK}$1http://example.org/w/1", f"{HAS_WORK}$1http://example.com/x/9"),
        translation("La grange", f"{HAS_WORK}$1http://example.com/x/9"),
    ),
    "a continuation between monographs": (
        "a|b",
        by("Red barn", "035 ## $a(OCoLC)1", "785 00 $tBlue lake$w(OCoLC)2"),
        by("Blue lake", "035 ## $a(OCoLC)2", "780 00 $tRed barn$w(OCoLC)1"),
    ),
    "a designator against its tag": (
        "a|b|c",
        by("Red barn", "035 ## $a(OCoLC)1"),
        by("Blue lake", "775 08 $iSuite de :$tRed barn$w(OCoLC)1"),
        by("Red barn revisited", "776 08 $iSummary of:$tRed barn$w(OCoLC)1"),
    ),
    "a revision in 780": (
        "ab",
        by("Red barns", "035 ## $a(OCoLC)1"),
        by("Farm buildings", "780 00 $iRevision of:$tRed barns$w(OCoLC)1"),
    ),
    "a qualified designator": (
        "a|b|c",
        by("Red barn"),
        book("Roy, A.", "La grange", f"700 1# $iTraduction libre de (œuvre) :$a{NAME}$tRed barn"),
        book("Kay, B.", "Rote Scheune", f"765 08 $iFreie Übersetzung von$a{NAME}$tRed barn"),
    ),
    "a national number": (
        "ab",
        record("016 ## $a20150012345", "245 00 $aWater plan"),
        record("245 00 $aPlan hydrique", "775 08 $w(CaOONL)20150012345", language="fre"),
    ),
    "a note that names no book": (
        "a|b",
        *(
            by(title, "500 ## $aRevised edition of Lectures given at Lund.")
            for title in ("Red barn", "Old mill")
        ),
    ),
    "a play coded as fiction": ("ab", coded("d", "Ebb tide"), coded("1", "Ebb tide")),
    "a play coded as a novel": (
        "ab",
        coded("d", "Ebb tide"),
        coded("f", "Marée", "240 10 $aEbb tide.$lFrench"),
    ),
    "a play from a novel": ("abc|d", *[coded("1", "Ebb tide")] * 3, coded("d", "Ebb tide")),
    "subjects of one book": (
        "ab",
        *(
            book("", "Wetlands", "710 2# $aFen Trust", "260 ## $bFen Trust,$c1999", f"650 #0 $a{topic}")
            for topic in ("Marshes", "Bogs")
        ),
    ),
    "a merger coded as continuations": (
        "a|b|c",
        serial(1, "Dairy news", "19511968", "785 00 $tFarm weekly$w(OCoLC)3"),
        serial(2, "Poultry times", "19551968", "785 00 $tFarm weekly$w(OCoLC)3"),
        serial(3, "Farm weekly", "19681985"),
    ),
    "volumes that link to their set": (
        "a|b|c",
        *(book("", f"Census :$b{state}", "776 08 $tCensus$w(OCoLC)9") for state in ("Ohio", "Utah", "Iowa")),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_works(case):
    expected, *records = CASES[case]
    assert group(*records).partition() == expected


@pytest.mark.parametrize(
    "statements",
    [
        ("第2版", "第三版", "初版"),
        ("修订版", "增订版", "第1版"),
        ("개정판", "제3판", "초판"),
        ("新訂", "改訂増補版", "第5刷"),
    ],
)
def test_editions_in_east_asian_scripts_are_expressions(statements):
    editions = [by("法学", f"250 ## $a{each}", language="jpn") for each in statements]
    assert group(*editions, by("法学", language="jpn")).partition("expression") == "a|b|cd"


def test_statements_run_into_the_title_tell_expressions_apart():
    titles = (
        "Birches. Translated by Ann Reed.",
        "Birches. Translated by Tom Gale.",
        "Birches ... Third edition.",
    )
    assert group(*pair(by, *titles)).partition("expression") == "a|b|c"


def test_two_forms_of_one_name_are_one_agent_only_where_one_has_the_umlaut():
    names = ("Köhl, Jo", "Koehl, Jo", "Boer, Al", "Bor, Al")
    assert group(*(book(name, name) for name in names)).agents == [
        ["Boer, Al"],
        ["Bor, Al"],
        ["Koehl, Jo", "Köhl, Jo"],
    ]


def test_a_record_with_several_758s_contains_those_works():
    lines = [
        f"{HAS_WORK}$aLindqvist, Maja. {t}$1http://example.org/w/{n}" for n, t in enumerate(("Barn", "Lake"))
    ]
    assert stated("frbr:part", f"100 1# $a{NAME}", "245 10 $aTwo tales", *lines) == [
        "Lindqvist, Maja, 1920-1999. Barn",
        "Lindqvist, Maja, 1920-1999. Lake",
    ]


def test_a_monographs_continuation_is_its_sequel():
    assert stated("cat:sequel", "245 10 $aRed barn", "785 00 $tBlue lake") == ["Blue lake"]


def test_an_identifier_on_the_bare_name_is_not_the_works():
    lines = (
        f"100 1# $a{NAME}$0(XX)7",
        "240 10 $aBarn$0(XX)7",
        "245 10 $aBarn",
        f"700 12 $a{NAME}$tLake$0(XX)7",
    )
    assert {claim.identifiers for claim in described(*lines).claims} == {()}


def test_a_name_may_be_an_authors_title_when_a_subtitle_tells_more():
    assert (
        main_claim(f"100 1# $a{NAME}", "245 10 $aMaja Lindqvist :$bmy early years").bonds[0]
        == "name lindqvist, m"
    )


def test_a_citation_that_fits_two_works_means_the_far_better_known():
    tales = [by(f"Ghosts :$btales from {place}") for place in ["Maine"] * 5 + ["Ohio"]]
    study = book("Roy, A.", "On ghosts", f"600 10 $a{NAME}$tGhosts.")
    assert len(group(*tales, study).plan(0).references) == 1
    assert group(*tales[3:], study).plan(0).references == ()
