import tomllib

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr.dates import Content, Nature, TypedDate, as_046, date_rules, parse_edtf, settle
from frbr.describe.dates.of_record import Period, PeriodKind, RecordDates, authority_dates, dates_of
from frbr.marc.record import Record
from frbr.tables import Tables
from tests.support import SHARED, needs_shared, record

RULES = Tables().rules(date_rules)
CONTENT = {
    "c": Content.NOTATED_MUSIC,
    "g": Content.MOVING_IMAGE,
    "i": Content.SPOKEN_WORD,
    "j": Content.PERFORMED_MUSIC,
}


def found(*lines, kind="am", dates="nuuuuuuuu"):
    return dates_of(record(*lines, kind=kind, dates=dates), "key", CONTENT.get(kind[0], Content.TEXT), RULES)


def brief(dates):
    return [f"{date.edtf and date.edtf.text} {date.nature}" for date in dates]


@pytest.mark.parametrize(
    ("subfields", "text", "earliest", "latest"),
    [
        # Each pattern of the ALCTS best practices
        ("$k2019$2edtf", "2019", 2019, 2019),
        ("$k1845$l1846$2edtf", "1845/1846", 1845, 1846),
        ("$k2016-22$2edtf", "2016-22", 2016, 2016),
        ("$k195X$l1957$2edtf", "195X/1957", 1950, 1957),
        ("$k197X$2edtf", "197X", 1970, 1979),
        ("$k[2015,2016]$2edtf", "[2015,2016]", 2015, 2016),
        ("$k[1973..1984]$2edtf", "[1973..1984]", 1973, 1984),
        ("$k1951-01$l1955$2edtf", "1951-01/1955", 1951, 1955),
        ("$k2019$lXXXX$2edtf", "2019/..", 2019, None),
        ("$k17", "17XX", 1700, 1799),
        ("$o1883$2edtf", "1883", 1883, 1883),
        ("$o1660$p1810$2edtf", "1660/1810", 1660, 1810),
        ("$o20", "20XX", 2000, 2099),
        ("$o11$p17", "11XX/17XX", 1100, 1799),
        ("$o-05$p-03", "-05XX/-03XX", -599, -300),
        ("$o198X$2edtf", "198X", 1980, 1989),
        ("$o194X$p195X$2edtf", "194X/195X", 1940, 1959),
        ("$o1603~$p1625~$2edtf", "1603~/1625~", 1603, 1625),
        ("$o0500~$p1450~$2edtf", "0500~/1450~", 500, 1450),
        ("$o1929$p1939~$2edtf", "1929/1939~", 1929, 1939),
        ("$o[..1749]$2edtf", "[..1749]", None, 1749),
        # Each further pattern of the genre report
        ("$k1931", "1931", 1931, 1931),
        ("$k1598?$l1599?$2edtf", "1598?/1599?", 1598, 1599),
        ("$o1801$p1900", "1801/1900", 1801, 1900),
        ("$k07uu/1100$2edtf", "07XX/1100", 700, 1100),
        ("$o-07uu/-05uu$p06uu$2edtf", "-07XX/06XX", -799, 699),
        ("$ouuuu$p1500", "/1500", None, 1500),
        # ISO 8601, and an ending alone
        ("$k19531018", "1953-10-18", 1953, 1953),
        ("$l1973", "/1973", None, 1973),
    ],
)
def test_046_gives_the_work_a_date_with_the_right_bounds(subfields, text, earliest, latest):
    [date] = found(f"046 ## {subfields}").work
    assert (date.edtf.text, date.edtf.earliest, date.edtf.latest) == (text, earliest, latest)
    assert date.nature is (Nature.AGGREGATED_CONTENT if subfields[1] == "o" else Nature.CREATION)
    assert (date.tag, date.record, date.terminus_ante_quem) == ("046", "key", False)


def test_the_first_indicator_of_046_names_the_level():
    dates = found("046 1# $k1874$o1870", "046 2# $k1922$3Orchestration:", "046 3# $k1960")
    assert brief(dates.work) == ["1874 creation", "1870 aggregated-content"]
    assert (brief(dates.expression), dates.expression[0].note) == (["1922 creation"], "Orchestration")
    assert brief(dates.manifestation) == ["1960 creation"]


@pytest.mark.parametrize(
    ("subfields", "expected"),
    [
        ("$j20010712", "2001-07-12 modification"),
        ("$m20011008$n20011027", "2001-10-08/2001-10-27 validity"),
        ("$as$b245", "-0244 publication"),
        ("$ak$b1000$d500", "-0999/-0499 bulk-dates"),
        ("$aq$b250$e100", "[-0249..0100] publication"),
        ("$ax$c1693", "1693 incorrect"),
    ],
)
def test_the_other_subfields_of_046_date_the_manifestation(subfields, expected):
    assert brief(found(f"046 ## {subfields}", dates="b").manifestation) == [expected]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("s1999", ["1999 publication"]),
        ("s19uu", ["19XX publication"]),
        ("e201412", ["2014-12 publication"]),
        ("e19830615", ["1983-06-15 publication"]),
        ("t20152014", ["2015 publication", "2014 copyright"]),
        ("m19001901", ["1900/1901 publication"]),
        ("m19879999", ["1987/.. publication"]),
        ("q18uu19uu", ["[1800..1999] publication"]),
        ("i18721909", ["1872/1909 inclusive-dates"]),
        ("k17001799", ["1700/1799 bulk-dates"]),
        ("c19909999", ["1990/.. publication"]),
        ("d19862uuu", ["1986/2XXX publication"]),
        ("u1900uuuu", ["1900/ publication"]),
        *[(code, []) for code in ("s9999", "nuuuuuuuu", "|||||||||", "b", "cuuuu9999", "s0000")],
    ],
)
def test_each_type_of_008(code, expected):
    dates = found(dates=code)
    assert (brief(dates.manifestation), dates.unreadable) == (expected, ())


def test_the_second_date_of_a_reprint_bounds_the_work_and_expression():
    dates = found("264 #1 $c2019.", dates="r20191912")
    assert brief(dates.work) == brief(dates.expression) == ["1912 earliest-publication"]
    assert dates.work[0].terminus_ante_quem


def test_the_second_date_of_a_later_release_is_that_of_the_recording():
    dates = found(kind="jm", dates="p20041998")
    assert (brief(dates.manifestation), brief(dates.expression)) == (
        ["2004 distribution"],
        ["1998 recording"],
    )


@pytest.mark.parametrize(
    ("statement", "code", "tags"),
    [
        ("c1975.", "s1975", ["260"]),
        ("[197-?]", "q19701979", ["260"]),
        ("1990-", "c19909999", ["260"]),
        ("1990-", "d19901995", ["260", "008"]),
        ("2014.", "e201412", ["260", "008"]),
        ("1980.", "s1981", ["260", "008"]),
    ],
)
def test_008_is_left_out_unless_it_adds_to_the_imprint(statement, code, tags):
    assert [date.tag for date in found(f"260 ## $c{statement}", dates=code).manifestation] == tags


def test_a_008_that_differs_from_the_imprint_may_be_a_date_of_another_nature():
    annual = found("260 ## $c1918-1933.", kind="as", dates="d19171932")
    assert brief(annual.serial_title) == ["1918/1933 publication", "1917/1932 numbering"]
    microfilm = found("260 ## $c1947.", dates="r19701947")
    assert brief(microfilm.manifestation) == ["1947 publication", "1970 reproduction"]


def test_each_statement_of_an_imprint_has_its_own_nature():
    lines = [
        "264 #0 $c2010",
        "264 #2 $c2012",
        "264 #4 $c℗2011",
        "260 ## $c1983$g(1986 printing)",
        "533 ## $d1999.",
    ]
    assert sorted(brief(found(*lines).manifestation)) == [
        *["1983 publication", "1986 manufacture", "1999 reproduction"],
        *["2010 production", "2011 phonogram", "2012 distribution"],
    ]
    assert brief(found("260 ## $c1790", kind="tm", dates="s1790").manifestation) == ["1790 production"]


def test_an_unreadable_date_stays_as_text_with_a_warning():
    dates = found("260 ## $c19?x", "046 ## $k1995$l1990", dates="s1985")
    assert dates.manifestation[0] == TypedDate(None, Nature.PUBLICATION, "19?x", "260", "key")
    assert brief(dates.manifestation[1:]) == ["1985 publication"]
    assert dates.unreadable == ("260 $c: '19?x'", "046 $k: '1995 - 1990'")


def test_no_date_is_no_warning():
    assert found("260 ## $c[s.d.]", "046 ## $kuuuu", dates="s9999") == RecordDates()


def test_an_unglossed_persian_year_is_not_taken_for_a_medieval_one():
    assert brief(found("260 ## $c1397.", dates="s2018").manifestation) == [
        "None publication",
        "2018 publication",
    ]
    assert brief(found("260 ## $c1397.", dates="s1397").manifestation) == ["1397 publication"]


def test_a_serial_title_has_its_imprint_and_numbering_dates():
    dates = found(
        "260 ## $c1951-1955.", "362 1# $aBegan with Jan. 1951.", "362 1# $aCeased in 1955.", kind="as"
    )
    assert brief(dates.serial_title) == ["1951/1955 publication", "1951-01/1955 numbering"]
    assert brief(dates.manifestation) == ["1951/1955 publication"]


@pytest.mark.parametrize(
    ("kind", "line", "expected"),
    [
        ("jm", "033 20 $a20150508$a20150511", ["2015-05-08/2015-05-11 recording"]),
        ("jm", "033 10 $a197009--$a1971----", ["1970-09 recording", "1971 recording"]),
        ("gm", "033 01 $a195410171930-0700", ["1954-10-17 broadcast"]),
        ("jm", "033 00 $a920209", ["None recording"]),
        ("jm", "518 ## $oRecorded live$d2015 May 8-11$pVienna.", ["2015-05-08/2015-05-11 recording"]),
        ("jm", "518 ## $aRecorded 1931-1941.", ["1931/1941 recording"]),
        ("jm", "500 ## $aAll tracks recorded between 1994-2003.", ["[1994..2003] recording"]),
        ("gm", "518 ## $aOriginally broadcast live on CBS on October 18, 1953.", ["1953-10-18 broadcast"]),
        ("gm", "518 ## $aFilmed in 2011; broadcast May 2012.", ["2011 shooting", "2012-05 broadcast"]),
        ("gm", "518 ## $aPerformed at 466 Grand Street on Sept. 13, 2007.", ["2007-09-13 performance"]),
        (
            "am",
            "518 ## $aDates of hearing: 1973-11-05, 1973-11-26.",
            ["1973-11-05 event", "1973-11-26 event"],
        ),
        ("am", "500 ## $aDeaths recorded in 1990.", []),
        ("im", "500 ## $aDistributed by Recorded Books, 2012.", []),
    ],
)
def test_events_date_the_expression(kind, line, expected):
    assert brief(found(line, kind=kind).expression) == expected


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Originally published in 1971 under title: Exploration.", "1971"),
        ("Originally published under title: Ze pan de bei ge : Chu ci. Minguo 70 [1981].", "1981"),
        ("Reprint of the 1869 ed. published by R. Bentley, London.", "1869"),
        (
            '"This novel was first published in serial form between 1855 and 1857"--T.p. verso.',
            "[1855..1857]",
        ),
        ('"Previously published in The Messenger, from January 1925-June 1926"--Verso.', "1925-01/1926-06"),
        ("Reprint of: Census, 1890. Washington : G.P.O., 1895.", "1895"),
        ("Reprinted from the Census of 1890, May 1895.", "1895-05"),
        ("Reprinted from Cement, Vol. 34, No. 11, 1645-1656, November 2004.", "2004-11"),
        ("Reprint from Toxicology, v. 11, p. 1573-1579, 1992.", "1992"),
        ("Reprint of TM 30-1504, 15 June 1944.", "1944-06-15"),
        ("Based on the novel originally published in 1850.", None),
        ("Chapter 3 was first published in 1950.", None),
        ("Description based on first issue (viewed Jan. 28, 2009).", None),
    ],
)
def test_a_note_of_an_earlier_edition_bounds_the_work(note, expected):
    assert brief(found(f"500 ## $a{note}").work) == ([f"{expected} earliest-publication"] if expected else [])


def test_the_original_of_a_translation_or_revision_does_not_date_this_expression():
    note = "500 ## $aOriginally published: Paris : Gallimard, 1950."
    assert brief(found(note).expression) == ["1950 earliest-publication"]
    assert found(note, "041 1# $aeng$hfre").expression == ()
    assert found("500 ## $aA revision of the guide first published in 1956.").expression == ()
    reprint = found("534 ## $pReprint. Originally published:$cLondon : Dent, 1897.", "041 1# $aeng$hfre")
    assert brief(reprint.expression) == ["1897 earliest-publication"]


@pytest.mark.parametrize(
    ("kind", "line", "expected"),
    [
        (
            "cm",
            "500 ## $aFirst performed in Paris on 30 April 1855. Revised 1860.",
            ["1855-04-30 first-performance"],
        ),
        ("cm", "500 ## $aComposed in 1921.", ["1921 creation"]),
        ("jm", "500 ## $aComposed 1806 and 1807-1808, respectively.", []),
        ("gm", "500 ## $aOriginally released as a motion picture in 1997.", ["1997 original-release"]),
        ("am", "502 ## $aThesis (Ph. D.)--University of Virginia, 1983.", ["1983 defence"]),
        ("am", "502 ## $bPh. D.$cUniversity of Washington$d2020.", ["2020 defence"]),
        ("am", "387 ## $d1963-02-26$e1964", ["1963-02-26 first-recording", "1964 representative-expression"]),
        ("rm", "033 02 $a1975----", ["1975 finding"]),
        ("cm", "045 0# $bd1802", ["1802 creation"]),
        ("cm", "045 2# $bd1802$bd1888", ["1802/1888 aggregated-content"]),
        ("cm", "045 ## $av6v6", ["176X creation"]),
        ("jm", "045 1# $bd1952$bd1964", ["1952 aggregated-content", "1964 aggregated-content"]),
        ("rm", "045 0# $bc0221", ["-0220 creation"]),
        ("am", "045 0# $bd1802", []),
        ("gm", "130 0# $aIncredible journey (Motion picture : 1963)", ["1963 original-release"]),
        ("as", "130 0# $aFreedom (New York, N.Y. : 1951)", ["1951 earliest-publication"]),
        ("cm", "240 10 $aSonatas,$mpiano$n(1926)", ["1926 creation"]),
        ("cm", "240 10 $aSonatas,$nBWV 1001", []),
        ("am", "240 10 $aWorks.$f1745", ["1745 earliest-publication"]),
        ("am", "130 0# $aConvention on Sea Turtles$d(1996 December 1)", ["1996-12-01 signing"]),
        ("am", "130 0# $aCensus of agriculture (1982)", ["1982 title-qualifier"]),
        ("am", "240 10 $aPrivacy Act of 1974", []),
    ],
)
def test_other_fields_that_date_the_work(kind, line, expected):
    assert brief(found(line, kind=kind).work) == expected


def test_388_gives_periods_with_their_source_uris_and_kind():
    uri = "http://id.worldcat.org/fast/1094518"
    lines = [
        f"388 1# $aRenaissance$2fast$0{uri}$0(OCoLC)fst1$3Lyrics:",
        "388 2# $a18th century$a19th century",
    ]
    assert found(*lines).periods == (
        Period("Renaissance", "fast", (uri,), PeriodKind.CREATION, "Lyrics"),
        Period("18th century", "", (), PeriodKind.AGGREGATION, ""),
        Period("19th century", "", (), PeriodKind.AGGREGATION, ""),
    )


def test_an_authority_record_dates_the_work_or_expression_that_it_names():
    def read(heading):
        return authority_dates(
            record(heading, "046 ## $f1883$k1925", "388 1# $aModern", kind="z"), "n1", RULES
        )

    work, translation = (
        read("100 1# $aKafka, Franz.$tProcess"),
        read("100 1# $aKafka, Franz.$tProcess.$lEnglish"),
    )
    assert (brief(work.work), work.expression, work.manifestation) == (["1925 creation"], (), ())
    assert (translation.work, brief(translation.expression)) == ((), ["1925 creation"])
    assert [period.term for period in work.periods] == ["Modern"]


def decision(text, nature=Nature.CREATION, **more):
    return TypedDate(parse_edtf(text), nature, text, "", **more)


@pytest.mark.parametrize(
    ("text", "subfields"),
    [
        ("1964", "$k1964$2edtf"),
        ("1848-10/1849-08", "$k1848-10$l1849-08$2edtf"),
        ("17XX", "$k17"),
        ("-05XX/-03XX", "$k-05$l-03"),
        ("2019/..", "$k2019$lXXXX$2edtf"),
    ],
)
def test_a_date_of_creation_is_written_as_alcts_prescribes(text, subfields):
    assert as_046(decision(text), "work") == record(f"046 1# {subfields}").first("046")


def test_only_an_ascertained_date_of_creation_goes_into_046():
    assert as_046(decision("1925", Nature.CONCEPTION), "work") is None
    assert as_046(decision("1925", terminus_ante_quem=True), "work") is None


STARTS = st.sampled_from(["", "..", "-05XX", "-0499", "0500~", "11XX", "11XX?", "1848-10", "185X"])
ENDS = st.sampled_from(["", "..", "1999", "19XX", "1999-12-31?", "2016-22"])
VALUES = (
    st.builds("{}/{}".format, STARTS, ENDS)
    | STARTS
    | st.sampled_from(["[..1749]", "{1990,1992}", "1950/1950"])
)


@settings(max_examples=150)
@given(
    VALUES.filter(parse_edtf),
    st.sampled_from([Nature.CREATION, Nature.AGGREGATED_CONTENT]),
    st.sampled_from(["work", "expression", "manifestation"]),
)
def test_a_written_046_is_read_back_as_the_same_date(text, nature, level):
    written = Record(record().leader, [as_046(decision(text, nature, note="From a letter"), level)])
    [date] = getattr(dates_of(written, "key", Content.TEXT, RULES), level)
    assert (date.edtf, date.nature, date.note) == (parse_edtf(text), nature, "From a letter")


TAGS = st.sampled_from(
    ["033", "045", "046", "130", "260", "264", "362", "387", "388", "500", "502", "518", "533", "534"]
)
PIECES = st.sampled_from(["1990", "05", "d", "c", "r", "q", "uu", "x5", "Reprint of ", "²", *"-/[]()?. "])
TEXT = st.lists(PIECES | st.characters(codec="utf-8", exclude_characters="$"), max_size=6).map("".join)
SUBFIELDS = st.lists(st.builds("${}{}".format, st.sampled_from("abcdefklop3"), TEXT), max_size=4).map("".join)
LINES = st.builds("{} {} {}".format, TAGS, st.text("#012", min_size=2, max_size=2), SUBFIELDS)


@settings(max_examples=400)
@given(st.lists(LINES, max_size=4), st.sampled_from(["am", "as", "jm"]), TEXT)
def test_any_record_gives_storable_dates_and_warns_of_each_unreadable_one(lines, kind, code):
    dates = found(*lines, kind=kind, dates=code[:9])
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(dates), type=RecordDates) == dates
    for date in (*dates.work, *dates.expression, *dates.manifestation):
        assert date.edtf or any(warning.startswith(date.tag) for warning in dates.unreadable)


def settled(case):
    heading, *lines = case["records"]["a"].strip().splitlines()
    kind, code, _ = heading.split()
    dates = found(*lines, kind=kind, dates=code)
    for level in ("work", "expression", "manifestation"):
        below = () if level == "manifestation" else dates.manifestation
        chronology = settle(level, CONTENT.get(kind[0], Content.TEXT), getattr(dates, level), below, RULES)
        for date in filter(None, (chronology.preferred, *chronology.additional)):
            yield {
                "on": level,
                "edtf": date.edtf.text,
                "nature": date.nature,
                "preferred": date is chronology.preferred,
                "taq": date.terminus_ante_quem,
                "years": [
                    "open" if year is None else year for year in (date.edtf.earliest, date.edtf.latest)
                ],
            }.items()


@needs_shared
def test_the_worked_cases_hold():
    for name, case in tomllib.loads((SHARED / "cases" / "dates.toml").read_text("utf-8")).items():
        dates = list(settled(case))
        for wanted in case.get("dates", []):
            assert any(wanted.items() <= date for date in dates), name
        for unwanted in case.get("not_dates", []):
            assert not any(unwanted.items() <= date for date in dates), name
