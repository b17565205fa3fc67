"""Each quick way gives what the plain statement of its rule gives."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from frbr.describe.tables.words import WordsTable
from frbr.describe.titles import run_on
from frbr.describe.titles.comparing import plain_letters, skeleton, squeeze
from frbr.describe.works.references import _unnumbered, cited_in
from frbr.marc.record import Field
from frbr.text import _ABBREVIATED, tidy, trim
from tests.catalogs import rules

QUICK = settings(max_examples=200, deadline=None, derandomize=True, database=None)


def texts(*pieces):
    return st.lists(st.sampled_from(pieces), max_size=8).map("".join)


@QUICK
@given(texts("a", "Ph", "D", "ed", "Govt", "report", "é", "1", "²", "_", "-", ")", ".", " "))
def test_a_full_stop_is_kept_exactly_where_the_pattern_finds_an_abbreviation(text):
    text = tidy(f"{text}.")
    assert trim(text) == (text if _ABBREVIATED.search(text) else text[:-1].rstrip(" ,"))


@QUICK
@given(texts("a", "e", "o", "u", "t", "1", "2", " "))
def test_keys_lose_only_what_they_should(text):
    assert plain_letters(text) == re.sub("(?<=[aou])e+", "", text).replace("aa", "a")
    assert squeeze(text) == re.sub(r"(?<!\d) | (?!\d)", "", text)
    assert skeleton(text) == (re.sub("t+", "t", re.sub("[aeou]", "", text)) or text)


@QUICK
@given(texts("Roads", "a", " ", ".", "...", ",", ";", "-", "[", "]", "(", ")", "<"))
def test_no_break_is_passed_over(text):
    plain = run_on._BREAK.pattern.removeprefix(r"(?=[ .…,;\[])(?! \w)")
    assert plain != run_on._BREAK.pattern
    mark = run_on._BREAKING_MARK.search(text)
    found = run_on._BREAK.finditer(text, max(mark.start() - 1, 0)) if mark else ()
    assert [each.span() for each in found] == [each.span() for each in re.finditer(plain, text)]


def test_every_phrase_for_other_works_is_found_in_any_case():
    table = rules().tables.read("words.toml", WordsTable)
    for phrase in (*table.and_others, *(f"{word} 3" for word in table.conjunctions)):
        for written in (phrase, phrase.upper()):
            assert rules().words.and_others.search(f"Tides {written} poems"), written


@QUICK
@given(
    st.sampled_from(["800", "810", "830", "440"]),
    st.lists(
        st.tuples(
            st.sampled_from("atnpgkmvx0"), st.sampled_from(["Sonatas,", "no. 2.", "Tides. German", "ger"])
        ),
        max_size=5,
    ),
)
def test_a_series_is_the_same_without_its_last_numbering(tag, subfields):
    field = Field(tag, "1 ", (*subfields, ("v", "no. 7.")))
    assert cited_in(_unnumbered(field), None, rules()) == cited_in(field, None, rules())
