"""Each worked question, with the answer that the sample's records give."""

import pytest
from rdflib.plugins.sparql.algebra import translateQuery
from rdflib.plugins.sparql.parser import parseQuery

from frbr import Catalog
from frbr.server.sparql.questions import worked_questions
from tests.loopback import sample_catalog
from tests.support import SHARED, needs_shared

QUESTIONS = {question.name: question for question in worked_questions()}
LANGUAGE = "http://id.loc.gov/vocabulary/languages/"
JASIS = "Journal of the American Society for Information Science"
FIFTH = "Beethoven, Ludwig van, 1770-1827. Symphonies, no. 5, op. 67, C minor"
CLINKER = "Smollett, Tobias, 1721-1771. The expedition of Humphry Clinker"


@pytest.fixture(scope="module")
def answer(tmp_path_factory):
    with sample_catalog(tmp_path_factory.mktemp("catalog")) as catalog:

        def answer(name, *columns):
            rows = catalog.query(QUESTIONS[name].text)
            return [tuple(None if row[each] is None else str(row[each]) for each in columns) for row in rows]

        yield answer


@pytest.mark.parametrize("name", QUESTIONS)
def test_a_question_is_standard_sparql_with_its_own_prefixes_and_order(name):
    question = QUESTIONS[name]
    assert translateQuery(parseQuery(question.text)).algebra.name == "SelectQuery"
    assert "ORDER BY" in question.text and question.title
    assert f"test_{name.replace('-', '_')}" in globals()


def test_translations(answer):
    found = [("ger", "1772"), ("rus", "1953"), ("fre", "1955"), ("hun", "1970")]
    assert answer("translations", "language", "year") == [(LANGUAGE + code, year) for code, year in found]


def test_two_centuries(answer):
    found = answer("two-centuries", "label", "created", "published")
    assert (FIFTH, "1808", "1914") in found and (CLINKER, "1771", "1831") in found
    assert all(int(created) // 100 < int(published) // 100 for _, created, published in found)


def test_title_history(answer):
    assert answer("title-history", "title", "first", "last", "continues") == [
        ("The journal of documentary reproduction", "1938", "1942", None),
        ("American documentation", "1950", "1969", "The journal of documentary reproduction"),
        (JASIS, "1970", "2000", "American documentation"),
        (f"{JASIS} and Technology", "2001", None, JASIS),
    ]


def test_terminus_ante_quem(answer):
    years = dict(answer("terminus-ante-quem", "label", "noLaterThan"))
    assert years["White, Grace Miller. Tess of the storm country"] == "1909"
    assert FIFTH not in years  # its date of composition is known


def test_most_editions(answer):
    assert answer("most-editions", "label", "manifestations")[0] == (CLINKER, "20")


def test_films(answer):
    novel = "White, Grace Miller. Tess of the storm country"
    play, *films = [label for label, source in answer("films", "label", "sourceLabel") if source == novel]
    assert play.startswith("Hughes, Rupert")
    assert films == [f"Tess of the storm country (Film : {year})" for year in (1914, 1922, 1932)]


def test_performances(answer):
    found = [(name.partition(",")[0], year) for name, year in answer("performances", "performer", "year")]
    assert found[:2] == [("Berliner Philharmoniker", "1913"), ("Nikisch", "1913")]
    assert found[2::2] == [("Kleiber", "1974"), ("Neumann", "1989")]


def test_contained(answer):
    """The anthology's third tale is also held on its own."""
    found = [(label.partition(",")[0], host) for label, host in answer("contained", "label", "hostLabel")]
    assert found == [(name, "Whitlock, Nora. Three tales of unease") for name in ("Jacobs", "Poe")]


def test_copies(answer):
    copies = answer("copies", "location", "callNumber")
    assert len(copies) == 8
    assert ("Example Library, Microforms", "Reel 1902") in copies


def test_not_held(answer):
    cited = dict(answer("not-held", "label", "citations"))
    assert cited["Penguin classics"] == "2"
    assert CLINKER not in cited


@needs_shared
def test_the_questions_are_not_only_about_the_sample(tmp_path):
    with Catalog(tmp_path) as catalog:
        catalog.load(SHARED / "data" / "catalogs" / "austen-marc4j.mrc.gz")
        unanswered = [name for name, question in QUESTIONS.items() if not list(catalog.query(question.text))]
    assert unanswered == ["title-history"]  # there is no serial among these records
