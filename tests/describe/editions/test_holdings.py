import pytest

from frbr.describe.editions.holdings import holdings_statements
from tests.support import record

MONTHLY = "853 20 $81$av.$bno.$u12$vr$i(year)$j(month)$k(day)"


def held(*lines):
    return holdings_statements(record(*lines, kind="y "))


@pytest.mark.parametrize(
    ("coded", "shown"),
    [
        ("41 $81.1$a7$b3$i1988$j03", "v.7:no.3 (1988:Mar.)"),
        ("41 $81.1$a7$b3$i1988$j03$k05", "v.7:no.3 (1988:Mar. 5)"),
        ("41 $81.1$a7$b1/2$i1988$j01/02", "v.7:no.1/2 (1988:Jan./Feb.)"),
        ("40 $81.1$a2-6$b4-11$i1983-1987$j04-11", "v.2:no.4 (1983:Apr.)-v.6:no.11 (1987:Nov.)"),
        ("40 $81.1$a2$b4-6$i1983$j04-06", "v.2:no.4 (1983:Apr.)-v.2:no.6 (1983:June)"),
        ("40 $81.1$a9-$i1990-", "v.9 (1990)-"),
        ("41 $81.1$a9$b2$i1990$j22$xOn order", "v.9:no.2 (1990:summer)"),
        ("44 $81.1$a9$b3$i1990", "v.9:no.3 (1990), not published"),
        ("41 $81.1$a9$zWater damaged", "v.9, Water damaged"),
    ],
)
def test_coded_holdings_read_as_a_statement(coded, shown):
    assert held(MONTHLY, f"863 {coded}") == [shown]


@pytest.mark.parametrize(
    ("captions", "coded", "shown"),
    [
        ("$a(year)$b(season)", "$a2007$b24", "2007:winter"),
        ("$aJahrg.$bHeft$gNr.$i(year)", "$a3$b2$g14$i1961", "Jahrg.3:Heft 2 (1961) = Nr.14"),
        ("$a+ser.$bv.", "$a2$b11", "2nd ser.:v.11"),
    ],
)
def test_captions_say_what_each_level_is(captions, coded, shown):
    assert held(f"853 20 $84{captions}", f"863 41 $84.1{coded}") == [shown]


def test_issues_follow_their_sequence_numbers_and_their_own_captions():
    lines = ("853 20 $81$av.", "853 20 $82$ano.", "863 41 $82.1$a1", "863 41 $81.10$a10", "863 41 $81.2$a2")
    assert held(*lines) == ["v.2", "v.10", "no.1"]


def test_a_textual_statement_stands_in_where_the_indicator_asks_for_it():
    assert held(MONTHLY, "863 42 $81.1$a1-4", "866 41 $81$av.1-4") == ["v.1-4"]
    assert held(MONTHLY, "863 42 $81.1$a1-4") == ["v.1-v.4"]


def test_supplements_and_indexes_are_not_taken_for_the_volumes_themselves():
    assert held("854 20 $81$av.", "864 41 $81.1$a3", "868 41 $av.1-9") == [
        "Supplements: v.3",
        "Indexes: v.1-9",
    ]
