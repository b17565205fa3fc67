import pytest

from frbr import Catalog
from frbr.catalog.api import view_of
from tests.catalogs import book, stored_triples, texts, tree_of, write
from tests.support import record

CARROLL = "Carroll, Lewis,$d1832-1898."


@pytest.fixture
def load(tmp_path):
    catalog = Catalog(tmp_path / "catalog")

    def load(*records):
        catalog.load(write(tmp_path / "records.mrk", *records))
        stored_triples(catalog)
        return catalog

    return load


def where(tree, term):
    return [node.kind for node in tree.root.walk() if texts(node, term)]


def test_what_is_true_of_everything_stands_once_and_moves_down_when_a_record_differs(load):
    illustrated = [
        book(CARROLL, "Alice", "300 ## $a192 p. :$bill.", id=number, dates=f"s{number}")
        for number in ("1865", "1900")
    ]
    assert where(tree_of(load(*illustrated), "1865"), "cat:otherPhysicalDetails") == ["work"]
    catalog = load(book(CARROLL, "Alice", "300 ## $a150 p.", id="fr", language="fre"))
    assert where(tree_of(catalog, "1865"), "cat:otherPhysicalDetails") == ["expression"]
    catalog = load(book(CARROLL, "Alice", "300 ## $a192 p.", id="plain"))
    assert where(tree_of(catalog, "1865"), "cat:otherPhysicalDetails") == ["manifestation"] * 2


def test_the_earliest_manifestation_dates_the_work_until_an_earlier_one_is_loaded(load):
    def preferred(catalog):
        date = tree_of(catalog, "late").root.dates[0].date
        return date.edtf.text, date.terminus_ante_quem

    assert preferred(load(book(CARROLL, "Alice", id="late", dates="s1890"))) == ("1890", True)
    assert preferred(load(book(CARROLL, "Alice", id="early", dates="s1866"))) == ("1866", True)
    assert preferred(load(book(CARROLL, "Alice", "046 ## $k1862$2edtf", id="dated"))) == ("1862", False)


def test_records_that_disagree_are_both_kept_and_marked(load):
    catalog = load(*(book(CARROLL, "Alice", f"046 ## $k{year}$2edtf", id=year) for year in ("1862", "1864")))
    assert sorted(each.date.edtf.text for each in tree_of(catalog, "1862").root.dates if each.disputed) == [
        "1862",
        "1864",
    ]
    assert sum("ns#disputed>" in line for line in stored_triples(catalog)) == 2


def test_a_term_stands_once_however_many_vocabularies_repeat_it(load):
    catalog = load(
        book(
            CARROLL,
            "Alice",
            "655 #7 $aFantasy fiction.$2lcgft",
            "655 #7 $aFantasy fiction$2fast$0(OCoLC)fst1",
            "380 ## $aFantasy Fiction",
        )
    )
    assert texts(tree_of(catalog, "r1").root, "cat:genre") == ["Fantasy fiction"]
    assert catalog.stats().genres == 1


def test_a_work_known_only_by_a_reference_is_not_held_until_its_record_comes(load):
    catalog = load(book("Critic, A.", "On Alice", f"600 10 $a{CARROLL}$tAlice."))
    (about,) = [each.target for each in tree_of(catalog, "r1").root.statements if each.term == "cat:about"]
    assert sum(about in line and "ns#held>" in line for line in stored_triples(catalog)) == 1
    catalog = load(book(CARROLL, "Alice", id="alice"))
    assert (tree_of(catalog, "alice").root.path, catalog.stats().works_not_held) == (about, 0)


def test_an_analytic_is_embodied_in_the_manifestation_that_contains_it(load):
    catalog = load(
        book("", "Nonsense tales", f"700 12 $a{CARROLL}$tSnark.", "700 12 $aLear, E.$tOwl.", id="host"),
        book(CARROLL, "The snark", id="own"),
    )
    (expression,) = tree_of(catalog, "own").root.children
    (host,) = [node for node in expression.children if node.host]
    assert any(
        f"{host.path}> <http://purl.org/vocab/frbr/core#embodimentOf>" in line and expression.path in line
        for line in stored_triples(catalog)
    )


def test_a_series_is_a_work_and_keeps_its_numbering(load):
    (expression,) = tree_of(load(book(CARROLL, "Alice", "830 #0 $aPuffin books ;$v12.")), "r1").root.children
    assert [(each.text, each.note) for each in expression.statements if each.term == "cat:inSeries"] == [
        ("Puffin books", "12")
    ]


def test_qualifiers_are_stored_apart_and_take_the_preferred_year(load):
    catalog = load(
        *(
            book("", "A star is born", f"046 ## $k{year}$2edtf", id=year, kind="gm")
            for year in ("1937", "1954")
        )
    )
    tree = tree_of(catalog, "1937")
    assert (tree.root.label, tree.sort_name, tree.identifier.qualifier) == (
        "A star is born (Film : 1937)",
        "star is born",
        "Film : 1937",
    )
    catalog.add_date("1937", "1936", "creation", preferred=True)
    assert tree_of(catalog, "1937").root.label == "A star is born (Film : 1936)"


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0)])
def test_authority_and_holdings_records_count_in_any_order_of_arrival(load, order):
    records = (
        book("Dodgson, Charles Lutwidge", "Alice", "650 #0 $aBunnies."),
        record("004 r1", "852 0# $bStacks$hPR4611", "866 40 $av.1-2", kind="y "),
        record(f"100 1# $a{CARROLL}", "400 1# $aDodgson, Charles Lutwidge", kind="z "),
    )
    for position in order:
        catalog = load(records[position])
    tree = tree_of(catalog, "r1")
    assert tree.root.label == "Carroll, Lewis, 1832-1898. Alice"
    assert [
        (node.label, texts(node, "cat:holdingsStatement")) for node in tree.root.walk() if node.kind == "item"
    ] == [("Stacks, PR4611", ["v.1-2"])]


def test_an_authority_record_gives_a_subject_its_variant_and_broader_terms(load):
    catalog = load(
        book(CARROLL, "Alice", "650 #0 $aBunnies."),
        record("150 ## $aRabbits", "450 ## $aBunnies", "550 ## $wg$aMammals", kind="z "),
    )
    (subject,) = [
        each.target for each in tree_of(catalog, "r1").root.statements if each.term == "dcterms:subject"
    ]
    with view_of(catalog) as view:
        node = view.tree(int(subject[-16:], 16)).root
    assert (node.label, texts(node, "skos:altLabel"), texts(node, "skos:broader")) == (
        "Rabbits",
        ["Bunnies"],
        ["Mammals"],
    )


def test_quotes_and_backslashes_in_a_record_stay_text(load):
    title = 'Say "x" \\u0041 <b> .'
    catalog = load(book(CARROLL, "T", f"500 ## $a{title}"))
    with view_of(catalog) as view:
        assert title in {quad.object.value for quad in view.snapshot.store}


def test_a_serial_work_dates_from_its_first_issue(load):
    tree = tree_of(load(book("", "Dairy notes", "260 ## $c1938-1942.", kind="as", dates="d19381942")), "r1")
    assert [node.dates[0].date.edtf.text for node in tree.root.walk()] == [
        "1938",
        "1938",
        "1938/1942",
        "1938/1942",
    ]


def test_one_editions_designer_and_genre_do_not_rise_to_the_work(load):
    lines = (
        "700 1# $aJones, Matt,$edesigner.",
        "655 #7 $aAudiobooks.$2lcgft",
        "655 #7 $aFantasy fiction.$2lcgft",
    )
    tree = tree_of(load(book(CARROLL, "Alice", *lines), book(CARROLL, "Alice", id="plain", kind="im")), "r1")
    assert (where(tree, "relator:dsr"), texts(tree.root, "cat:genre")) == (
        ["expression"],
        ["Fantasy fiction"],
    )


def test_a_record_that_contains_another_expression_of_its_own_work_embodies_both(load):
    bilingual = book(
        CARROLL,
        "Alicia =$bAlice",
        f"700 12 $a{CARROLL}$tAlice.$lEnglish.",
        "700 12 $aLear, E.$tOwl.",
        language="spa",
    )
    catalog = load(bilingual, book(CARROLL, "Alicia", "240 10 $aAlice.$lSpanish", id="r2", language="spa"))
    assert [bool(each.children) for each in tree_of(catalog, "r1").root.children] == [True, True]
    assert catalog.validate().conforms
