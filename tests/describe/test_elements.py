import pytest
from hypothesis import given
from hypothesis import strategies as st

from frbr.describe.description import Doubt, Received, describe, describe_or_outline
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot
from frbr.marc.record import Field, Record
from tests.catalogs import described, group, rules, stated
from tests.support import record

TITLE = "245 10 $aA title"


def statements(*lines, **fixed):
    slots = described(*lines, **fixed).description.statements
    return {each.term: (slot, each) for slot in Slot for each in slots[slot]}


def test_the_statement_of_responsibility_is_split_between_work_and_expression():
    line = "245 14 $aThe Odyssey /$cHomer ; translated by Robert Fagles ; introduction by Bernard Knox."
    assert stated("cat:workResponsibility", line) == ["Homer"]
    assert stated("cat:expressionResponsibility", line) == [
        "translated by Robert Fagles",
        "introduction by Bernard Knox",
    ]


def test_a_role_decides_whether_an_agent_belongs_to_the_work_or_the_expression():
    found = statements(
        "100 1# $aOne, A.",
        TITLE,
        "700 1# $aTwo, B.,$eauthor.",
        "700 1# $aThree, C.$4trl",
        "700 1# $aFour, D.,$eformer owner.",
    )
    assert [found[f"relator:{code}"][0] for code in ("aut", "trl", "fmo")] == [
        Slot.WORK,
        Slot.EXPRESSION,
        Slot.ITEM,
    ]


def test_a_films_cast_belongs_to_the_work():
    assert statements(TITLE, "700 1# $aGaynor, Janet,$eactor.", kind="gm")["relator:act"][0] is Slot.WORK


def test_a_role_is_learned_from_the_statement_of_responsibility():
    assert stated(
        "relator:trl", "245 10 $aX /$ctraducción de Alfredo Crespo", "700 1# $aCrespo, Alfredo"
    ) == ["Crespo, Alfredo"]


def test_variant_titles_are_typed_and_keep_their_display_text():
    found = statements(
        TITLE,
        "246 14 $aOn the cover",
        "246 18 $aOn the spine",
        "246 1# $iTitle on box:$aBoxed",
        "247 10 $aOnce",
        "222 #0 $aKey",
    )
    terms = ("cat:coverTitle", "cat:spineTitle", "cat:variantTitle", "cat:formerTitle", "cat:keyTitle")
    assert [found[term][1].text for term in terms] == ["On the cover", "On the spine", "Boxed", "Once", "Key"]
    assert found["cat:variantTitle"][1].note == "Title on box"


def test_languages_are_recorded_by_role():
    lines = (TITLE, "041 1# $afre$jeng$bger$hita")
    terms = ("dcterms:language", "cat:soundTrackLanguage", "cat:subtitleLanguage", "cat:summaryLanguage")
    assert [stated(term, *lines, kind="gm", language="fre") for term in terms] == [
        ["French"],
        ["French"],
        ["English"],
        ["German"],
    ]


def test_an_880_stands_beside_its_romanized_form():
    slots = described(
        "245 10 $6880-01$aVoina i mir", "880 10 $6245-01/(N$aВойна и мир", language="rus"
    ).description.statements
    titles = {(each.text, each.language) for slot in slots for each in slot if each.term == "cat:titleProper"}
    assert titles == {("Voina i mir", "ru-Latn"), ("Война и мир", "ru-Cyrl")}


@pytest.mark.parametrize(
    ("lines", "kind", "carrier"),
    [
        ((), "am", "volume"),
        (("338 ## $amicrofiche$bhe",), "am", "microfiche"),
        (("338 ## $avolume$bnc", "533 ## $aMicrofilm."), "am", "microfilm reel"),
        (("007 cr#|||", "300 ## $a200 p."), "am", "volume"),
        (("007 sd#fsngnn",), "jm", "audio disc"),
        (("300 ## $a1 videocassette (90 min.)",), "gm", "videocassette"),
    ],
)
def test_the_carrier(lines, kind, carrier):
    assert stated("cat:carrier", TITLE, *lines, kind=kind) == [carrier]


def test_genre_stands_apart_from_subject():
    lines = (
        TITLE,
        "650 #0 $aWhaling$zPacific Ocean$vFiction.",
        "655 #7 $3Disc 2$aSea stories.$2lcgft",
        "655 #7 $aRoman.$2gnd-content",
        "380 ## $aNovel",
        "694 #4 $aStaff picks",
    )
    assert stated("dcterms:subject", *lines) == ["Whaling--Pacific Ocean", "Whaling--Pacific Ocean--Fiction"]
    assert stated("cat:formSubdivision", *lines) == ["Fiction"]
    assert stated("cat:genre", *lines) == ["Sea stories", "Novel"]
    assert stated("cat:localGenre", *lines) == ["Staff picks"]
    assert statements(*lines[:3])["cat:genre"][1].note == "Disc 2"


def test_identifiers_become_links_only_for_the_heading_that_they_identify():
    found = described(
        TITLE,
        "650 #7 $aEcology.$2fast$0(OCoLC)fst00901476",
        "650 #0 $aFloods$0http://id.loc.gov/authorities/subjects/sh1$zOhio.",
    )
    assert {each.label: each.identifiers for each in found.headings} == {
        "Ecology": ("http://id.worldcat.org/fast/901476",),
        "Floods--Ohio": (),
        "Floods": (),
    }


def test_a_link_to_a_table_of_contents_is_not_an_online_copy():
    found = statements(
        TITLE,
        "856 40 $uhttps://example.org/a b",
        "856 41 $3Table of contents$uhttps://example.org/toc",
        "856 40 $ujavascript:alert(1)",
    )
    assert found["cat:onlineAccess"][1].target == "https://example.org/a%20b"
    assert found["cat:relatedLink"][1].note == "Table of contents"
    assert found["cat:note"][1].text == "javascript:alert(1)"


def items(*lines, using=None):
    found = describe(record(TITLE, *lines), 1, "s", using or rules()).description.items
    return [{each.term: each.text for each in item.statements} for item in found]


def test_each_876_is_a_piece_of_its_852():
    found = items(
        "852 0# $01$bMain$hPR1$i.A2", "852 0# $02$bAnnex", "876 ## $01$p111$3v.1", "876 ## $01$p112$3v.2"
    )
    assert [
        (each["cat:location"], each.get("cat:callNumber"), each.get("cat:barcode")) for each in found
    ] == [
        ("Main", "PR1 .A2", "111"),
        ("Main", "PR1 .A2", "112"),
        ("Annex", None, None),
    ]


def test_a_local_item_field_is_read_only_when_the_setting_names_it():
    line = "952 ## $bCPL$o823 SMO$p3999"
    assert items(line) == []
    assert items(line, using=Rules(item_fields=["952"])) == [
        {"cat:location": "CPL", "cat:callNumber": "823 SMO", "cat:barcode": "3999"}
    ]


def test_a_private_note_on_provenance_stays_private():
    assert items("541 0# $aA donor", "561 1# $aFrom the author's library") == [
        {"dcterms:provenance": "From the author's library"}
    ]


def test_a_record_without_a_title_is_described_with_a_warning():
    assert described("100 1# $aOne, A.").doubts == ((Doubt.NO_TITLE, ""),)


TAGS = (
    "010 020 034 035 041 046 086 100 110 111 130 150 240 245 246 250 264 300 383 400 430 490 500 505 510"
    " 533 550 600 630 650 655 700 710 730 740 758 765 773 775 776 780 785 830 852 856 863 876 880"
)
VALUES = st.one_of(
    st.sampled_from(
        [
            "",
            " ",
            ".",
            " ; ",
            " = ",
            "(",
            "()",
            "[sic]",
            "or,",
            "no. 1-",
            "²",
            "The",
            "by",
            "245-01",
            "880-01",
            ", ,",
            "'s x",
            "Translation of",
            "translated by ʻ",
            "engfre",
            "(OCoLC)",
            "http://",
        ]
    ),
    st.text(st.characters(codec="utf-8", min_codepoint=32), max_size=12),
)
FIELDS = st.builds(
    Field,
    st.sampled_from(TAGS.split()),
    st.text(" 01237", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("aaaabcdehiklmnpqrstuvwx01346"), VALUES), min_size=1, max_size=5).map(
        tuple
    ),
)


@given(st.sampled_from(["am", "as", "gm", "jm", "cm", "em", "z ", "y "]), st.lists(FIELDS, max_size=25))
def test_any_fields_can_be_described_and_grouped(kind, fields):
    odd = Record(f"00000n{kind} a2200000 i 4500", fields)
    placed = group(odd, odd).records
    assert (
        all(each.manifestation for each in placed)
        if kind[0] not in "zy"
        else not any(each and each.manifestation for each in placed)
    )


def test_a_record_that_trips_a_rule_keeps_its_title_and_is_warned_of(monkeypatch):
    monkeypatch.setattr("frbr.describe.subjects._subject_headings", lambda *_: 1 / 0)
    tripping, sound = record(TITLE, "650 #0 $aTides."), record(TITLE, "500 ## $aA note.")
    found, beside = describe_or_outline([Received(tripping, 1, "s"), Received(sound, 2, "s")], rules())
    assert beside == describe(sound, 2, "s", rules())
    assert (found.claims[0].title.text, found.doubts[0][0]) == ("A title", Doubt.ONLY_OUTLINED)
