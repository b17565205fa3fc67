"""Finding works: words, numbers, ranking, limits and counts."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from frbr import Catalog, QueryError
from frbr.catalog.api import view_of
from frbr.dates import Nature
from frbr.index.terms import span
from frbr.marc.write import to_pymarc
from frbr.search.dates import overlaps
from frbr.search.facets import histogram
from frbr.search.marking import matched
from frbr.search.results import DateOf, DateRange, Facet, Limit, Order, SearchQuery, search
from frbr.search.selection import Selection
from tests.loopback import sample_catalog
from tests.support import record

CLINKER = "Smollett, Tobias, 1721-1771. The expedition of Humphry Clinker"
FRENCH, ENGLISH = Limit(Facet.LANGUAGE, "French"), Limit(Facet.LANGUAGE, "English")
ONLINE = Limit(Facet.ONLINE, "yes")
years = st.none() | st.integers(900, 2100)


@pytest.fixture(scope="module")
def view(tmp_path_factory):
    with sample_catalog(tmp_path_factory.mktemp("catalog")) as catalog, view_of(catalog) as view:
        yield view


def labels(view, text="", **asked):
    return [hit.label for hit in search(view, SearchQuery(text, **{"size": 100, **asked})).hits]


def marked(view, query):
    tree = view.tree(Selection(view, query).page(0, 1).works[0])
    ids = matched(tree, query, view.rules)
    return {ref.number for node in tree.root.walk() if node.id in ids for ref in node.records}


@pytest.mark.parametrize(
    "text",
    [
        "humphrey clinker smollett",
        "KALANDOZASAI Smollett",
        "Смоллет reisen",
        "путешествие smollett",
        "expedition giono",
        "l’expédition d'humphry",
        "clinker by the smollett",
        '"expedition of humphry" smollett',
        "clinker 1906",
    ],
)
def test_any_form_of_the_name_with_any_form_of_the_title_finds_the_work(view, text):
    assert labels(view, text)[0] == CLINKER


@pytest.mark.parametrize(("text", "title"), [("源氏", "Genji"), ("紫式部 物語", "Genji"), ("زُقاق", "Midaq")])
def test_other_scripts_are_searched_by_part_of_a_title_and_without_vowel_points(view, text, title):
    (found,) = labels(view, text)
    assert title in found


def test_a_phrase_keeps_its_order(view):
    assert labels(view, "country storm")
    assert not labels(view, '"country storm"')
    assert not labels(view, "氏源")


@pytest.mark.parametrize(
    "text", ["9780000001016", "0-00-000101-5", "ISBN 978 0 00 000101 6", "penguin 0000001015"]
)
def test_an_isbn_is_found_however_it_is_written(view, text):
    assert labels(view, text) == [CLINKER]
    assert marked(view, SearchQuery(text)) == {"clinker-1985"}


@pytest.mark.parametrize("text", ["0096-946X", "0096946x", "ISSN 0096 946X"])
def test_the_issn_of_an_earlier_title_finds_the_serial(view, text):
    assert labels(view, text) == ["Journal of the American Society for Information Science and Technology"]


def test_the_work_ranks_above_a_work_about_it_that_has_exactly_the_title_sought(tmp_path):
    creator = "100 1# $aMelville, Herman."
    with Catalog(tmp_path) as catalog:
        study = record(
            "100 1# $aCritic, A.",
            "245 10 $aMoby Dick",
            "600 10 $aMelville, Herman.$tMoby Dick, or, The whale.",
        )
        catalog.load(map(to_pymarc, [study, record(creator, "245 10 $aMoby Dick, or, The whale", id="r2")]))
        with view_of(catalog) as view:
            assert [each.partition(",")[0] for each in labels(view, "moby dick")] == ["Melville", "Critic"]


@pytest.mark.parametrize("order", Order)
def test_pages_make_up_the_whole_list_with_works_that_are_not_held_last(view, order):
    whole = search(view, SearchQuery(order=order, size=100)).hits
    paged = [
        hit for n in range(0, 49, 7) for hit in search(view, SearchQuery(order=order, offset=n, size=7)).hits
    ]
    stats = view.stats()
    assert paged == list(whole)
    assert [hit.held for hit in whole] == [True] * stats.works + [False] * stats.works_not_held


def test_a_near_spelling_is_offered_only_when_it_finds_something(view):
    assert search(view, SearchQuery("humfry clinkre")).suggestion == "humphry clinker"
    assert search(view, SearchQuery("humfry clinkre", limits=(FRENCH, ONLINE))).suggestion is None
    assert search(view, SearchQuery("humphry")).suggestion is None


def test_combined_limits_hold_for_one_edition(view):
    since_2000 = DateRange(2000, None, DateOf.PUBLICATION)
    assert CLINKER in labels(view, limits=(FRENCH,))
    assert CLINKER in labels(view, limits=(ENGLISH, ONLINE))
    assert CLINKER in labels(view, limits=(ENGLISH,), dates=since_2000)
    assert not labels(view, limits=(FRENCH, ONLINE))
    assert not labels(view, limits=(FRENCH,), dates=since_2000)


def test_when_it_was_written_and_when_it_was_published_are_different_questions(view):
    assert CLINKER in labels(view, dates=DateRange(1700, 1799))
    assert CLINKER not in labels(view, dates=DateRange(2000))
    assert CLINKER in labels(view, dates=DateRange(2000, of=DateOf.PUBLICATION))
    (fifth,) = labels(view, dates=DateRange(1808, 1808, nature=Nature.FIRST_PERFORMANCE))
    assert "no. 5" in fifth
    assert not labels(view, dates=DateRange(1805, 1805, nature=Nature.FIRST_PERFORMANCE))


@given(years, years, st.sampled_from(DateOf))
def test_a_date_range_finds_the_works_whose_preferred_date_or_contents_overlap_it(view, one, other, level):
    dates = DateRange(*(sorted([one, other]) if one and other else [one or 1, other]), level)
    kind = "manifestation" if level is DateOf.PUBLICATION else level
    expected = {
        tree.root.id
        for tree in view.trees()
        for node in tree.root.walk()
        for each in node.dates
        if node.kind == kind
        and (each.preferred or each.date.nature == Nature.AGGREGATED_CONTENT)
        and (found := span(each.date))
        and overlaps(found, dates)
    }
    assert set(Selection(view, SearchQuery(dates=dates)).page(0, None).works) == expected


@pytest.mark.parametrize(
    "query",
    [
        SearchQuery(),
        SearchQuery("smollett", limits=(ONLINE,)),
        SearchQuery(limits=(ENGLISH,), dates=DateRange(1960, 1990, DateOf.PUBLICATION)),
        SearchQuery(dates=DateRange(1900, None, DateOf.EXPRESSION)),
        SearchQuery(dates=DateRange(1905, 1962)),
    ],
)
def test_every_count_is_the_number_of_works_that_choosing_it_finds(view, query):
    counts = [(facet, each) for facet, values in search(view, query).facets.items() for each in values]
    bars = histogram(Selection(view, query))
    assert counts and bars
    for facet, each in counts:
        assert (
            Selection(view, replace(query, limits=(*query.limits, Limit(facet, each.value)))).count()
            == each.works
        )
    for bar in bars:
        dates = replace(query.dates, start=bar.start, end=bar.end)
        assert Selection(view, replace(query, dates=dates)).count() == bar.works


def test_the_form_of_a_name_on_the_title_page_picks_out_editions(view):
    query = SearchQuery("smollett", title_page="author of Roderick Random")
    assert [hit.label for hit in search(view, query).hits] == [CLINKER]
    assert marked(view, query) == {"clinker-1771", "clinker-1771-dublin"}


def test_only_what_tells_editions_apart_is_marked(view):
    assert marked(view, SearchQuery("smollett humphry clinker")) == set()
    assert marked(view, SearchQuery("clinker saintsbury")) == {"clinker-1895"}
    assert marked(view, SearchQuery("clinker", limits=(FRENCH,))) == {"clinker-french"}


@given(st.text(st.characters() | st.sampled_from('"*:()[]\\#- 源1'), max_size=40))
def test_no_text_is_query_syntax(view, text):
    found = search(view, SearchQuery(text, title_page=text[20:], size=100))
    assert found.total == len(found.hits)


def test_punctuation_alone_finds_nothing(view):
    assert not labels(view, "*")


@pytest.mark.parametrize(
    "make",
    [
        lambda: SearchQuery(limits=(FRENCH, ENGLISH)),
        lambda: SearchQuery(offset=-1),
        lambda: DateRange(1900, 1800),
        lambda: Limit(Facet.SUBJECT, "Whales"),
    ],
)
def test_a_question_that_cannot_be_asked_is_refused(make):
    with pytest.raises(QueryError):
        make()


def test_the_index_follows_changes_and_deletions(tmp_path):
    def book(title, subject):
        return [to_pymarc(record("100 1# $aPoet, A.", f"245 10 $a{title}", f"650 #0 $a{subject}"))]

    with Catalog(tmp_path) as catalog:
        catalog.load(book("Larks", "Birds"), [to_pymarc(record("245 00 $aOwls", id="r2"))])
        catalog.load(book("Herring", "Fishes"))
        with view_of(catalog) as view:
            assert labels(view) == ["Owls", "Poet, A. Herring"]
            assert not labels(view, "larks")
            assert [each.label for each in search(view, SearchQuery()).facets[Facet.SUBJECT]] == ["Fishes"]
        catalog.remove("r1")
        with view_of(catalog) as view:
            assert view.snapshot.index.searcher().num_docs == 1
