import pytest

from frbr.describe.titles.comparing import title_of
from frbr.grouping.title_levels import is_minor_change
from tests.catalogs import book, group, rules
from tests.support import record

HOMER = "Homer, Poet"


def expressions(*records):
    return group(*records).partition("expression")


def test_a_translator_is_known_from_a_relator_a_statement_or_a_note():
    uniform = "240 10 $aOdyssey.$lEnglish"
    assert (
        expressions(
            book(HOMER, "Odyssey", uniform, "700 1# $aLázaro Ros, Amando$4trl"),
            book(HOMER, "Odyssey /$c[traducción del griego, Amando Lázaro Ros]", uniform),
            book(HOMER, "Odyssey", uniform, "500 ## $aTranslated by A. Lázaro."),
            book(HOMER, "Odyssey /$ctranslated from the Greek by Emily Wilson", uniform),
        )
        == "abc|d"
    )


@pytest.mark.parametrize(
    "statement", ["2nd ed.", "Rev. and enl. ed.", "Abridged ed.", "Teacher's ed.", "Nepali edition"]
)
def test_an_edition_statement_about_content_makes_an_expression(statement):
    assert expressions(book(HOMER, "Tides"), book(HOMER, "Tides", f"250 ## $a{statement}")) == "a|b"


@pytest.mark.parametrize(
    "statement", ["1st ed.", "Large print ed.", "2nd paperback ed.", "Unabridged.", "Penguin ed."]
)
def test_an_edition_statement_about_the_carrier_does_not(statement):
    assert expressions(book(HOMER, "Tides"), book(HOMER, "Tides", f"250 ## $a{statement}")) == "ab"


def test_a_spanish_numbered_edition_is_a_printing_unless_revised():
    editions = ("2ª ed.", "33ª ed.", "5ª ed. corregida")
    assert (
        expressions(*(book(HOMER, "Mareas", f"250 ## $a{each}", language="spa") for each in editions))
        == "ab|c"
    )


def performance(*lines):
    return book("Bach, J.", "Fugue", "240 10 $aKunst der Fuge", *lines, kind="jm", language="zxx")


def test_a_performance_is_told_by_its_performers_and_date():
    gould = "700 1# $aGould, Glenn$4prf"
    dated = [performance(gould, f"033 00 $a{year}----") for year in (1955, 1981)]
    assert (
        expressions(
            *dated,
            performance(gould, "518 ## $aRecorded 1955-1956."),
            performance("700 1# $aNikolayeva, T.$4prf"),
        )
        == "ac|b|d"
    )


def test_a_shared_isbn_alone_is_not_one_manifestation():
    printings = [
        book(HOMER, "Tides", "020 ## $a0306406152", f"260 ## $bPlenum,$c{year}")
        for year in (1990, 1990, 2004)
    ]
    assert group(*printings).partition("manifestation") == "ab|c"


def test_a_missing_statement_of_responsibility_makes_no_title_manifestation():
    grouped = group(
        book(HOMER, "Tides /$cby P. Homer"), book(HOMER, "Tides"), book(HOMER, "Tides /$cP. Homer.")
    )
    assert [each.title for each in grouped.records] == [0, 0, 0]


def test_a_pseudonym_on_the_title_page_makes_one():
    assert (
        group(book(HOMER, "Tides /$cby P. Homer"), book(HOMER, "Tides /$cby a Lady")).partition("title")
        == "a|b"
    )


@pytest.mark.parametrize(
    ("one", "other", "minor"),
    [
        ("Labour statistics", "Labor statistics", True),
        ("Fishery report", "Fisheries report", True),
        ("Survey of the coast", "Survey on coast", True),
        ("Openhouse", "Open house", True),
        ("Berkeley magazine", "Berkeley", True),
        ("GSA news", "Geological Society of America news", True),
        ("Crop report for the fiscal year", "Crop report", True),
        ("Annual report of the Dairy Board", "Annual report", True),
        ("Asian age, Chinese, Korean and Thai", "Asian age, Chinese and Thai", True),
        ("Berkeley magazine", "Berkeley journal", False),
        ("Monthly crop report", "Weekly crop report", False),
        ("Crop report", "Crop and livestock report", False),
    ],
)
def test_major_and_minor_changes_of_title(one, other, minor):
    words = rules().words
    assert is_minor_change(title_of(one, words), title_of(other, words), ["Dairy Board"], words) is minor


def serial(title, dates, *lines):
    return record(f"245 00 $a{title}", *lines, kind="as", dates=dates)


def titles(grouped):
    return [title.title for title in grouped.plan(0).expressions[0].titles]


def test_serial_titles_join_across_one_that_is_not_held_and_the_latest_names_the_work():
    first = serial("Dairy notes", "d19501959", "785 00 $tDairy monthly$w(OCoLC)2")
    last = serial("Milk today", "c19709999", "780 00 $tDairy monthly$w(OCoLC)2")
    grouped = group(last, first)
    assert (titles(grouped), grouped.plan(0).naming.title) == (["Dairy notes", "Milk today"], "Milk today")
    assert grouped.plan(0).naming.original_title == "Dairy notes"
    assert grouped.plan(0).expressions[0].titles[1].earlier == ("Dairy monthly",)


@pytest.mark.parametrize(
    ("own", "link"),
    [
        ("010 ## $asn 85000002", "$w(DLC)sn 85-2"),
        ("022 ## $a0096-946X", "$x0096-946X"),
        ("019 ## $a44", "$w(OCoLC)44"),
        ("500 ## $aNo numbers.", ""),
    ],
)
def test_a_link_is_resolved_by_any_number_or_by_title(own, link):
    assert (
        group(
            serial("Dairy notes", "d19501959", own),
            serial("Milk today", "c19609999", f"780 00 $tDairy notes{link}"),
        ).partition()
        == "ab"
    )


def test_a_link_to_another_number_is_not_met_by_a_namesake_of_other_years():
    namesake = serial("Dairy notes", "d19001910", "035 ## $a(OCoLC)1")
    assert (
        group(namesake, serial("Milk today", "c19609999", "780 00 $tDairy notes$w(OCoLC)2")).partition()
        == "a|b"
    )


def test_a_title_that_comes_back_is_a_new_serial_title():
    first = serial("Dairy notes", "d19501959", "035 ## $a(OCoLC)1", "785 00 $tMilk today$w(OCoLC)2")
    second = serial("Milk today", "d19601969", "035 ## $a(OCoLC)2", "785 08 $tDairy notes$w(OCoLC)3")
    assert titles(group(first, second, serial("Dairy notes", "c19709999", "035 ## $a(OCoLC)3"))) == [
        "Dairy notes",
        "Milk today",
        "Dairy notes",
    ]


def test_a_split_is_a_new_work_even_under_the_old_title():
    body = "710 2# $aDairy Board."
    whole = serial("Dairy notes", "d19501959", body, "035 ## $a(OCoLC)1")
    assert (
        group(whole, serial("Dairy notes", "c19609999", body, "780 01 $tDairy notes$w(OCoLC)1")).partition()
        == "a|b"
    )
