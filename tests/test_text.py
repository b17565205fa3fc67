import pyoxigraph as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st

from frbr.text import fold, iri, script, trim, unify


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("My Ántonia!", "my antonia"),
        ("Evas øye", "evas oye"),
        ("Straße", "strasse"),
        ("Vor, shpion i ubiĭt\u0361sa", "vor shpion i ubiitsa"),
        ("ubiĭt\ufe20s\ufe21a", "ubiitsa"),
        ("Война и мир", "воина и мир"),
        ("שָׁלוֹם", "שלום"),
        ("C++ & C#", "c++ & c#"),
    ],
)
def test_case_accents_and_punctuation_do_not_count(text, folded):
    assert fold(text) == folded


@pytest.mark.parametrize(("one", "other"), [("かき", "かぎ"), ("काल", "कल"), ("한국", "항국")])
def test_marks_that_are_letters_still_count(one, other):
    assert fold(one) != fold(other)


@given(st.text(st.characters(max_codepoint=0x24F) | st.sampled_from(" .'’\u0301")))
def test_a_text_folds_alike_beside_a_word_in_another_script(text):
    assert fold(f"{text} мир") == f"{fold(text)} мир".strip()


@given(st.text(st.characters(max_codepoint=127)))
def test_the_quick_folding_of_ascii_agrees_with_the_general_one(text):
    assert fold(text) == fold(text + "\u200b")


@pytest.mark.parametrize(
    ("text", "trimmed"),
    [
        ("London :", "London"),
        ("Emma.", "Emma"),
        ("Wells, H. G.", "Wells, H. G."),
        ("2nd ed.", "2nd ed."),
        ("Report for ...", "Report for ..."),
        ("<<Der>>  Process /", "Der Process"),
    ],
)
def test_isbd_punctuation_is_dropped_but_not_an_abbreviations_stop(text, trimmed):
    assert trim(text) == trimmed


def test_one_greek_letter_does_not_make_a_title_greek():
    assert [script(text) for text in ("The α particle", "Ὀδύσσεια", "源氏物語", "源氏の物語")] == [
        "Latn",
        "Grek",
        "Hani",
        "Jpan",
    ]


@given(st.text(st.characters(codec="utf-8")))
def test_an_address_becomes_a_valid_iri_or_none(text):
    for address in (f"https://example.org/{text}", f"http://{text}"):
        if found := iri(address):
            assert ox.NamedNode(found).value == found


@pytest.mark.parametrize(
    "forms",
    [
        "圖書館 图书馆 図書館",
        "神戶 神户 神戸",
        "藝術 艺术 芸術",
        "カメラ かめら ｶﾒﾗ",
        "کتابی كتابي",
        "مكتبة مكتبه",
        "۱۹۸۴ ١٩٨٤ 1984",
    ],
)
def test_the_forms_of_a_character_are_one(forms):
    assert len({unify(fold(each)) for each in forms.split()}) == 1


def test_other_characters_stay_apart_and_folding_keeps_each_form():
    assert len({unify(each) for each in "大太犬かがبتن"}) == 8
    assert fold("圖 图 カ ی") == "圖 图 カ ی"
