import msgspec
import pytest

from frbr import Decision, DecisionError
from frbr.curation.dating import read_typed
from tests.catalogs import rules, stored_triples, texts, tree_of, works
from tests.desk import entries, reload, verne


@pytest.fixture
def catalog(tmp_path):
    return verne(tmp_path)


def links(catalog, number):
    return [s.target[-16:] for s in tree_of(catalog, number).root.statements if s.term == "cat:sequelTo"]


def describe(catalog):
    catalog.set_title("strogoff", "Michael Strogoff")
    catalog.set_summary("strogoff", "Un courrier du tsar.")
    catalog.relate("verne-autour-1870", "sequel to", "verne-lune-1865")


def test_a_title_summary_and_relationship_survive_a_reload_and_an_export(catalog, tmp_path):
    describe(catalog)
    reload(catalog)
    root = tree_of(catalog, "strogoff2").root
    assert root.label == "Verne, Jules, 1828-1905. Michael Strogoff"
    assert all("Michael Strogoff" in each.label for each in root.children)
    assert "Michel Strogoff" in texts(root, "skos:altLabel")
    assert texts(root, "dcterms:abstract")[0] == "Un courrier du tsar."
    assert links(catalog, "verne-autour-1870") == [works(catalog)["verne-lune-1865"][-16:]]
    assert catalog.search("michael").total == 1
    assert catalog.validate().conforms
    other = verne(tmp_path / "other")
    other.import_decisions(msgspec.json.decode(msgspec.json.encode(catalog.decisions()), type=list[Decision]))
    assert stored_triples(other) == stored_triples(catalog)


def test_undoing_them_gives_back_the_graph(catalog):
    before = stored_triples(catalog)
    describe(catalog)
    for each in catalog.decisions():
        catalog.undo(each.number)
    assert stored_triples(catalog) == before


def test_a_title_that_was_replaced_can_be_chosen_again_and_imported(catalog, tmp_path):
    for title in ("One", "Two", "One"):
        catalog.set_title("strogoff", title)
    other = verne(tmp_path / "other")
    for _ in range(2):
        other.import_decisions(catalog.decisions())
    assert [tree_of(each, "strogoff").identifier.title for each in (catalog, other)] == ["One", "One"]
    assert len(other.decisions()) == 3


@pytest.mark.parametrize("moved", ["verne-lune-1865", "verne-lune-1872", "verne-moon-1874"])
def test_a_title_and_a_date_stay_with_most_of_the_records(catalog, moved):
    catalog.set_title(moved, "Moon")
    catalog.add_date(moved, "1864", "creation")
    catalog.move(moved)
    stayed, gone = (tree_of(catalog, each) for each in ("verne-round-1876", moved))
    assert (stayed.identifier.title, stayed.root.dates[0].date.edtf.text) == ("Moon", "1864")
    assert gone.identifier.title != "Moon" and gone.root.dates[0].date.edtf.text != "1864"


def test_a_relationship_follows_its_target_and_rests_without_it(catalog):
    catalog.relate("sever", "cat:sequelTo", "verne-autour-1870")
    catalog.merge("verne-autour-1870", "verne-lune-1865")
    assert links(catalog, "sever") == [works(catalog)["verne-lune-1865"][-16:]]
    catalog.remove("verne-autour-1870")
    assert links(catalog, "sever") == []
    stored_triples(catalog)


def test_a_relationship_can_be_given_from_either_end(catalog):
    made = catalog.relate("strogoff", "Filmed as", "sever")
    assert (made.relationship, made.about.split(" / ")[0]) == (
        "cat:movingImageAdaptationOf",
        "Sever protiv iuga [sever]",
    )


@pytest.mark.parametrize(
    ("method", "arguments", "cause"),
    [
        ("set_title", ("strogoff", " . "), "needs words"),
        ("set_summary", ("strogoff", "x" * 10_001), "at most 10,000"),
        ("relate", ("strogoff", "cousin of", "sever"), "choose from .*Adaptation of"),
        ("relate", ("strogoff", "about", "strogoff2"), "related to itself"),
    ],
    ids=["title", "summary", "relationship", "itself"],
)
def test_a_description_is_refused_with_its_cause(catalog, method, arguments, cause):
    with pytest.raises(DecisionError, match=cause):
        getattr(catalog, method)(*arguments)


def test_the_history_has_who_and_why_and_keeps_what_was_undone(catalog):
    made = catalog.merge("sever", "strogoff", note="A guess", by="ada")
    catalog.undo(made.number, by="bo")
    undoing, making = entries(catalog)
    assert (making.signature.by, making.signature.note, making.decisions) == ("ada", "A guess", (made,))
    assert (undoing.signature.by, undoing.undone) == ("bo", (made,))


def test_a_decision_exported_by_the_first_release_is_read(catalog):
    made = msgspec.to_builtins(catalog.merge("sever", "strogoff", note="Old"))
    catalog.undo(made["number"])
    first_keys = (
        "action level left right about note date nature preferred terminus_ante_quem made number entity"
    )
    assert list(made)[:13] == first_keys.split()
    (read,) = catalog.import_decisions([msgspec.convert({k: made[k] for k in first_keys.split()}, Decision)])
    assert (read.note, read.public, works(catalog)["sever"]) == ("Old", False, works(catalog)["strogoff"])


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("1848-10/1849-08", ("1848-10/1849-08", False)),
        ("30 April 1855", ("1855-04-30", False)),
        ("ca. 1603", ("1603~", False)),
        ("1848-49", ("1848/1849", False)),
        ("[195-?]", ("195X?", False)),
        ("between 1850 and 1855", ("[1850..1855]", False)),
        ("by 1817", ("1817", True)),
    ],
)
def test_a_date_is_typed_as_a_cataloguer_writes_it(typed, read):
    assert read_typed(typed, "creation", rules().dates) == read


@pytest.mark.parametrize(
    "typed", ["soon", "", "1855 1860", "31 February 1855", "4/5/1855", "1855-1850", "c1895"]
)
def test_a_date_that_could_be_misread_is_refused(typed):
    with pytest.raises(DecisionError):
        read_typed(typed, "creation", rules().dates)
