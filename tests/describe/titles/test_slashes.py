import pytest

from tests.catalogs import main_claim


@pytest.mark.parametrize(
    ("transcribed", "title"),
    [
        ("Ebb / Flow /$cAda Marsh.", "Ebb / Flow"),
        ("Ebb / Flow :$bpoems /$cAda Marsh.", "Ebb / Flow"),
        ("We Keep / Kept a Mill", "We Keep / Kept a Mill"),
        ("High / low water", "High / low water"),
        ("Salt mill / Ada Marsh.", "Salt mill"),
        ("Salt mill / Ada Marsh /$cAda Marsh.", "Salt mill"),
        ("Salt mill / Ada Marsh ;$cedited by Bo Reed.", "Salt mill"),
        ("Salt mill / by the staff.", "Salt mill"),
        ("Salt mill / Ministère de la mer.", "Salt mill"),
        ("Salt mill / 塩田太郎", "Salt mill"),
    ],
)
def test_a_slash_ends_the_title_only_before_a_statement_of_responsibility(transcribed, title):
    assert main_claim(f"245 00 $a{transcribed}").title.text == title
