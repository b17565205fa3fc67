import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from frbr import Catalog
from frbr.describe.rules import Rules
from frbr.errors import MappingError
from frbr.grouping.publications.candidates import candidate_pairs
from frbr.grouping.publications.findings import Weights
from frbr.grouping.publications.matching import why_two_publications
from tests.catalogs import group, main_claim, rules, write
from tests.support import record

BOOK = {
    "100": "1# $aQuill, Ada,$d1870-1950.",
    "245": "10 $aHarbour lights of the northern coast :$ba pilot's history /$cby Ada Quill.",
    "260": "## $aBoston :$bTern & Company,$c1924.",
    "300": "## $avi, 242 p. ;$c20 cm.",
}


def book(*changes, **fixed):
    """A change replaces the field with its tag; a bare tag removes that."""
    fields = BOOK | {line[:3]: line[4:] for line in changes}
    year = fields["260"].partition("$c")[2].strip("[c©")[:4]
    return record(
        *(f"{tag} {text}" for tag, text in sorted(fields.items()) if text), **{"dates": f"s{year}"} | fixed
    )


def levels(*records):
    grouped = group(*records)
    return [grouped.partition(level) for level in ("work", "expression", "manifestation")]


@pytest.mark.parametrize(
    "habits",
    [
        ["245 10 $aHarbour lihgts of the nothern coast :$ba pilot's history"],
        ["245 10 $aHarbor lights of the northern coast, a pilot's history, by Ada Quill."],
        ["245 10 $aHarbour lights$bof the northern coast ...", "300 ## $avi p., 1 l., 242 p.$c19 1/2 cm."],
        ["245 10 $aHarbour lights of the north. coast, etc.", "260 ## $aBoston,$bTern,$c[c1924]"],
        ["100"],
        ["100 1# $aPseudonym, A.", "700 1# $aQuill, Ada."],
        ["100", "110 2# $aPilots' Society."],
        ["300 ## $a243 p."],
        ["300"],
        ["260 ## $aBoston :$bPrinted by J. Gannet,$c1924."],
        ["260 ## $aBoston :$bTern,$c[1925?]"],
        ["250 ## $a1st ed.", "700 1# $aGannet, Jo,$eillustrator."],
    ],
)
def test_one_publication_is_found_across_cataloguers_habits(habits):
    assert levels(book(), book(*habits)) == ["ab"] * 3


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ([], ["260 ## $aBoston :$bTern & Company,$c1925."]),
        ([], ["260 ## $aBoston :$bTern & Company,$c1931, c1924."]),
        ([], ["260 ## $aBoston :$bGannet Press,$c1924."]),
        ([], ["300 ## $avi, 310 p. ;$c20 cm."]),
        ([], ["250 ## $aLarge print ed."]),
        (["250 ## $a2nd ed."], ["250 ## $a3d ed."]),
        (["020 ## $a0306406152"], ["020 ## $a9780000001016"]),
        (["700 1# $aAmes, Al,$etranslator."], ["700 1# $aHale, Bo,$etranslator."]),
        (["490 0# $aReport ;$vno. 12"], ["490 0# $aReport ;$vno. 13"]),
        (["490 0# $aReport ;$v34-1, no. 34"], ["490 0# $aReport ;$v34-1, no. 35"]),
        (["086 0# $aC 3.2:H 21"], ["086 0# $aC 3.2:H 22"]),
    ],
)
def test_some_differences_outweigh_every_agreement(ours, theirs):
    assert levels(book(*ours), book(*theirs))[2] == "a|b"


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (
            "Soil survey of the coastal plain, Walker County",
            "Soil survey of the coastal plain, Orange County",
        ),
        ("Trade and tariffs of the state of Iran", "Trade and tariffs of the state of Iraq"),
        ("Annual catch of the northern fleet, 1921", "Annual catch of the northern fleet, 1922"),
        ("Harbour lights of the northern coast.$nPart A", "Harbour lights of the northern coast.$nPart B"),
        ("Harbour lights of the northern coast.$nVol. I", "Harbour lights of the northern coast.$nVol. II"),
        ("Harbour lights of the northern coast", "Harbour lights of the northern coast.$pAppendix"),
        ("Report no. 27, on the laws of 31 August", "Report no. 31, on the laws of 31 August"),
        ("Annual catch of the northern fleet, 1923", "Annual catch of the northern fleet, 1924"),
        ("A pilot's guide to Boston", "A pilot's guide to Salem"),
        ("Harbour lights", "Harbour lights :$bsolutions manual"),
        ("Principles of microeconomics", "Principles of macroeconomics"),
        ("Die Leuchttürme der Nordküste, Band 1", "Die Leuchttürme der Nordküste, Band 2"),
        ("北海岸の灯台 上", "北海岸の灯台 下"),
    ],
)
def test_the_volumes_of_a_uniform_set_are_not_one_work(ours, theirs):
    assert levels(book(f"245 10 $a{ours}"), book(f"245 10 $a{theirs}"))[0] == "a|b"


def test_a_series_does_not_make_its_poets_one():
    poets = [book(f"100 1# $a{name}", "245 10 $aSelected poems") for name in ("Ames, Al", "Hale, Bo")]
    assert levels(*poets)[0] == "a|b"


def test_a_book_in_another_language_is_another_publication():
    assert levels(book(), book(language="fre"))[1:] == ["a|b", "a|b"]


def test_a_microfilm_under_another_main_entry_is_the_same_work_but_not_the_same_manifestation():
    film = book("100", "110 2# $aPilots' Society.", "533 ## $aMicrofilm.$d1965.")
    assert levels(book(), film)[::2] == ["ab", "a|b"]


@pytest.mark.parametrize(("kind", "extent"), [("em", "1 map ;$c60 x 40 cm."), ("as", "v. ;$c20 cm.")])
def test_sheets_and_serials_that_are_described_alike_stay_apart(kind, extent):
    assert levels(*(book(f"300 ## $a{extent}", kind=kind) for _ in "ab"))[2] == "a|b"


def test_a_record_without_a_date_does_not_join_two_printings():
    printings = [book(f"260 ## $aBoston :$bTern,$c{year}") for year in ("1924", "1931", "")]
    assert levels(*printings)[2] in ("ac|b", "a|bc")


def test_each_of_many_records_alike_is_compared_with_only_a_few():
    claim = main_claim(*(f"{tag} {text}" for tag, text in BOOK.items()))
    assert 299 <= len(candidate_pairs([replace(claim, member=n) for n in range(300)])) < 300 * 5


def test_a_weight_for_no_comparison_is_named():
    with pytest.raises(MappingError, match=r"weights\.toml: key weights\.colour_same"):
        Rules({"weights.toml": "[weights]\ncolour_same = 1"}).tables.rules(Weights)


CHANGES = [
    "100",
    "110 2# $aPilots' Society.",
    "245 10 $aHarbor lights",
    "245 10 $aThe harbour lihgts of the northern coast",
    "260 ## $aBoston :$bTern,$c[1925?]",
    "260 ## $aLondon :$bGannet,$c1924.",
    "300",
    "300 ## $a243 p.",
    "533 ## $aMicrofilm.",
]


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.lists(st.sampled_from(CHANGES), max_size=3), min_size=2, max_size=5))
def test_the_keys_bring_together_all_that_would_match(variants):
    records = [book(*changes) for changes in variants]
    assert group(*records).records == group(*records, whole=True).records


def test_the_judgments_of_two_judges_in_one_case_are_two_works():
    case = "245 10 $aHarbour Board against the pilots of the northern coast /$c"
    ours = book("100 1# $aAmes, J.", f"{case}Ames J.", "700 1# $aHale, J.")
    assert levels(ours, book("100 1# $aHale, J.", f"{case}Hale J."))[0] == "a|b"


def test_a_second_edition_of_the_next_year_is_not_a_guess_at_the_first():
    first = book("260 ## $aBoston :$bTern,$c[1924]")
    assert levels(first, book("260 ## $aBoston :$bTern,$c1925.", "250 ## $a2nd ed."))[2] == "a|b"


def test_explain_lists_what_agrees_and_what_does_not(tmp_path):
    catalog = Catalog(tmp_path / "catalog")
    taller, later = book("300 ## $a242 p. ;$c28 cm.", id="b"), book("260 ## $bTern,$c1931", id="c")
    catalog.load(write(tmp_path / "books.mrk", book(id="a"), taller, later))
    assert catalog.explain("a", "b")[-1] == (
        "  they describe one publication: they agree in title, main entry, statement of responsibility,"
        " publisher, place, year and pages, and differ in height."
    )
    compared, verdict = catalog.explain("a", "c")[-2:]
    assert compared.endswith("publisher, pages, preliminary pages and height, and differ in year.")
    assert verdict == "They are different manifestations: they differ in date."


def test_without_an_extent_a_longer_title_is_another_title():
    papers = [book(f"245 10 $a{title}", "300") for title in ("German exam", "German exam dates")]
    assert levels(*papers)[0] == "a|b"


def test_records_without_titles_are_not_one_publication():
    assert levels(book("245"), book("245"))[0] == "a|b"


SCRAPS = st.lists(
    st.sampled_from(
        [*"aIv.-[]()?/;:&²٣北 ", "1924", "9" * 30, " p.", " cm", "$b", "$c", "$n", "$v", "$etranslator"]
    ),
    max_size=8,
).map("".join)
SCRAMBLED = st.dictionaries(st.sampled_from(["100", "245", "250", "260", "300", "490", "700", "086"]), SCRAPS)


@settings(max_examples=80, deadline=None, derandomize=True)
@given(SCRAMBLED, SCRAMBLED)
def test_any_two_records_are_compared_alike_in_either_order(ours, theirs):
    one, other = (
        replace(main_claim(*(f"{tag} 10 $a{text}" for tag, text in fields.items())), member=member)
        for member, fields in enumerate((ours, theirs))
    )
    assert why_two_publications(one, other, rules()) == why_two_publications(other, one, rules())


def test_a_twin_that_arrives_later_is_found_and_a_split_beats_the_match(tmp_path):
    catalog = Catalog(tmp_path / "catalog")
    catalog.load(write(tmp_path / "ours.mrk", book(id="a")))
    twin = book("100", "110 2# $aPilots' Society.", "245 10 $aHarbor lights of the northern coast", id="b")
    catalog.load(write(tmp_path / "theirs.mrk", twin))
    assert len({row.manifestation for row in catalog.clusters()}) == 1
    catalog.split("b", "a")
    assert len({row.work for row in catalog.clusters()}) == 2
