import pytest

from frbr import Catalog
from frbr.errors import DecisionError
from tests.catalogs import book, stored_triples, tree_of, works, write

HARDY = "Hardy, Thomas,$d1840-1928."
RECORDS = (
    *(book(HARDY, "Jude the obscure", id=f"jude{n}", dates=f"s190{n}") for n in range(3)),
    book(HARDY, "Hearts insurgent", id="hearts"),
    book(HARDY, "Jude l'obscur", "240 10 $aJude the obscure.$lFrench", id="french", language="fre"),
    book("Hardy, Thomas", "Sermons at sea", id="sermons"),
    book("Khardi, Tomas", "Tess", id="tess"),
)


@pytest.fixture
def catalog(tmp_path):
    catalog = Catalog(tmp_path / "catalog")
    catalog.load(write(tmp_path / "records.mrk", *RECORDS))
    return catalog


def together(catalog, *numbers, level="work"):
    return len({getattr(row, level) for row in catalog.clusters() if row.record_id in numbers}) == 1


def creator(catalog, number):
    return tree_of(catalog, number).identifier.creator_path


def test_a_merge_beats_the_rules_and_survives_a_reload_and_a_rebuild(catalog, tmp_path):
    catalog.merge("hearts", works(catalog)["jude0"], note="Serial title of Jude")
    catalog.load(
        write(tmp_path / "again.mrk", book(HARDY, "Hearts insurgent", "500 ## $aNew note.", id="hearts"))
    )
    assert together(catalog, "hearts", "jude0", "jude2", "french")
    catalog.rebuild()
    assert together(catalog, "hearts", "jude0")
    assert "Serial title of Jude" in " ".join(catalog.explain("hearts", "jude1"))


def test_undoing_a_merge_gives_back_the_graph_and_its_addresses(catalog):
    before = stored_triples(catalog)
    catalog.undo(catalog.merge("hearts", "jude0").number)
    assert (stored_triples(catalog), catalog.decisions()) == (before, [])


@pytest.mark.parametrize("moved", ["jude0", "jude1", "jude2"])
def test_a_split_moves_only_what_it_names(catalog, moved):
    rest = [number for number in ("jude0", "jude1", "jude2", "french") if number != moved]
    before = works(catalog)[moved]
    catalog.split(moved, rest[0])
    assert {works(catalog)[number] for number in rest} == {before}
    assert works(catalog)[moved] != before
    assert "a cataloguer has split them (decision 1)" in catalog.explain(moved, rest[1])[0]


def test_expressions_can_be_split_and_merged(catalog):
    catalog.split("jude2", level="expression")
    assert (together(catalog, "jude0", "jude2"), together(catalog, "jude0", "jude2", level="expression")) == (
        True,
        False,
    )
    catalog.merge("french", "jude0", level="expression")
    assert together(catalog, "french", "jude1", level="expression")


def test_agents_can_be_merged_and_split(catalog):
    catalog.merge(creator(catalog, "tess"), creator(catalog, "jude0"))
    assert tree_of(catalog, "tess").root.label == "Hardy, Thomas, 1840-1928. Tess"
    catalog.split("Hardy, Thomas")
    assert creator(catalog, "sermons") != creator(catalog, "jude0") == creator(catalog, "tess")
    stored_triples(catalog)


def test_a_contradiction_is_refused_with_the_decisions_that_it_contradicts(catalog):
    catalog.merge("hearts", "jude0")
    catalog.merge("hearts", "tess")
    with pytest.raises(DecisionError, match="contradicts decision 1 and 2"):
        catalog.split("tess", "jude0")
    assert len(catalog.decisions()) == 2


def test_a_merge_of_works_that_were_split_is_refused_whichever_records_name_them(catalog):
    catalog.split("jude0", "jude1")
    with pytest.raises(DecisionError, match="contradicts decision 1"):
        catalog.merge("jude0", "jude2")


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (("nonesuch", "tess"), {}, "neither the 001 of a record nor an IRI"),
        (("work/0000000000000001", "tess"), {}, "is not in this catalog"),
        (("tess", "tess"), {}, "are the same"),
        (("tess", "hearts"), {"level": "expression"}, "merge the works first"),
        (("tess", "hearts"), {"level": "shelf"}, "the level must be one of"),
    ],
)
def test_a_merge_is_refused_with_its_cause(catalog, arguments, options, cause):
    with pytest.raises(DecisionError, match=cause):
        catalog.merge(*arguments, **options)


def test_decisions_can_be_carried_to_another_catalog(catalog, tmp_path):
    catalog.merge("hearts", "jude0")
    catalog.add_date("jude0", "1893/1895", "creation", note="From the preface")
    other = Catalog(tmp_path / "other")
    other.load(write(tmp_path / "reversed.mrk", *reversed(RECORDS)))
    for _ in range(2):
        other.import_decisions(catalog.decisions())
    assert (stored_triples(other), len(other.decisions())) == (stored_triples(catalog), 2)


def dates(catalog):
    return [
        (each.date.edtf.text, each.date.nature.value, each.preferred)
        for each in tree_of(catalog, "jude1").root.dates
    ]


def test_a_cataloguer_adds_a_date_or_chooses_the_preferred_one(catalog):
    catalog.add_date("jude0", "1893/1895", "creation")
    assert dates(catalog) == [("1893/1895", "creation", True), ("1900", "earliest-publication", False)]
    catalog.add_date("jude0", "1900", "earliest-publication", preferred=True, terminus_ante_quem=True)
    assert dates(catalog) == [("1900", "earliest-publication", True), ("1893/1895", "creation", False)]


def test_a_date_outlasts_the_record_by_which_it_was_given(catalog):
    catalog.add_date("jude0", "1893/1895", "creation")
    catalog.remove("jude0", "jude2", "french")
    assert dates(catalog)[0] == ("1893/1895", "creation", True)


@pytest.mark.parametrize(
    ("date", "nature", "cause"),
    [("c1895", "creation", "not an EDTF date"), ("1895", "phonogram", "choose from .*creation")],
)
def test_a_date_is_refused_with_its_cause(catalog, date, nature, cause):
    with pytest.raises(DecisionError, match=cause):
        catalog.add_date("jude0", date, nature)


def test_explain_says_why_records_are_together_or_apart(catalog):
    assert catalog.explain("jude0", "french")[-1] == "They are different expressions: their languages differ."
    assert catalog.explain("jude0", "jude1")[-1] == "They are different manifestations: they differ in date."
    assert "their titles differ" in catalog.explain("jude0", "hearts")[0]
    assert "their creators differ" in catalog.explain("jude0", "tess")[0]


def test_review_lists_the_most_doubtful_first(catalog, tmp_path):
    ghosts = [
        book(HARDY, title, id=f"g{n}")
        for n, title in enumerate(("Ghosts :$bin Maine", "Ghosts :$bin Ohio", "Ghosts"))
    ]
    catalog.load(write(tmp_path / "more.mrk", *ghosts, book(HARDY, "Jude the obscuure", id="typo")))
    found = catalog.review()
    assert [each.doubt for each in found] == sorted((each.doubt for each in found), reverse=True)
    assert "g2" in (found[0].one, found[0].other)
    assert [each.other for each in found if each.merged] == ["typo"]


def test_undoing_a_merge_of_grown_works_gives_each_its_own_address(catalog, tmp_path):
    for numbers in ("1", "2345"):
        grown = [
            book(HARDY, title, id=title + n, dates=f"s190{n}") for title in ("Alpha", "Beta") for n in numbers
        ]
        catalog.load(write(tmp_path / "grown.mrk", *grown))
    before = list(catalog.clusters())
    catalog.undo(catalog.merge("Alpha1", "Beta1").number)
    assert list(catalog.clusters()) == before


def test_a_merge_outlasts_the_record_by_which_it_was_named(catalog):
    catalog.merge("jude0", "hearts")
    catalog.remove("jude0")
    assert together(catalog, "jude1", "hearts")


def test_a_merge_of_agents_holds_when_a_heading_gains_an_identifier(catalog, tmp_path):
    catalog.merge(creator(catalog, "tess"), creator(catalog, "jude0"))
    catalog.load(write(tmp_path / "linked.mrk", book("Khardi, Tomas$0(DLC)n 5", "Tess", id="tess")))
    assert creator(catalog, "tess") == creator(catalog, "jude0")


def test_a_date_stays_with_a_work_whose_records_have_all_been_replaced(catalog, tmp_path):
    decision = catalog.add_date("hearts", "1894", "creation")
    catalog.load(write(tmp_path / "later.mrk", book(HARDY, "Hearts insurgent", id="later")))
    catalog.remove("hearts")
    assert tree_of(catalog, "later").root.dates[0].date.edtf.text == "1894"
    catalog.undo(decision.number)
    assert tree_of(catalog, "later").root.dates[0].date.edtf.text == "1928"


def test_works_that_were_once_merged_keep_their_own_addresses_through_reloads(catalog, tmp_path):
    before = works(catalog)
    merges = [catalog.merge(each, "jude0") for each in ("hearts", "sermons", "tess")]
    for undone in (merges, []):
        catalog.remove(source="local")
        catalog.load(tmp_path / "records.mrk")
        for each in undone:
            catalog.undo(each.number)
    assert works(catalog) == before


def test_splitting_a_name_that_no_record_gives_says_so(catalog):
    with pytest.raises(DecisionError, match="no record gives a name as Nonesuch, Ann"):
        catalog.split("Nonesuch, Ann")


def test_an_address_with_a_comma_is_not_taken_for_a_name(tmp_path):
    books = [
        book("Quill, Ada", "Emma", "240 10 $aEmma", id=language, language=language)
        for language in ("eng", "fre")
    ]
    with Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write(tmp_path / "in.mrk", *books), base_uri="https://example.org/a,b/")
        assert len(set(works(catalog).values())) == 1
        catalog.split(next(catalog.clusters()).expression)
        assert len(set(works(catalog).values())) == 2
