"""MARC that people type or paste."""

import pytest

from frbr.errors import InputError
from frbr.marc import FaultKind
from tests.marc.samples import records

WANTED = [
    "020  \x1fa0141439580\x1fc$9.00",
    "1001 \x1faAusten, Jane,\x1fd1775-1817.",
    "24510\x1faEmma /\x1fcJane Austen.",
    "300  \x1fa12 pages",
    "650 0\x1faCourtship\x1fvFiction.",
]
DISPLAYS = {
    "connexion": "020    0141439580 ǂc $9.00\n100 1  Austen, Jane, ǂd 1775-1817.\n"
    "245 10 Emma / ǂc Jane Austen.\n300    12 pages\n650  0 Courtship ǂv Fiction.\n",
    "closed up": "020  0141439580 ǂc $9.00\n1001 Austen, Jane, ǂd 1775-1817.\n24510Emma / ǂc Jane Austen.\n"
    "300  12 pages\n650 0Courtship ǂv Fiction.\n",
    "table": "020\t__\t|a 0141439580 |c $9.00\n100\t1_\t|a Austen, Jane, |d 1775-1817.\n"
    "245\t10\t|a Emma / |c Jane Austen.\n300\t__\t|a 12 pages\n650\t_0\t|a Courtship |v Fiction.\n",
    "cells": "020\t\t\t‡a0141439580‡c$9.00\n100\t1\t\t‡aAusten, Jane,‡d1775-1817.\n"
    "245\t1\t0\t‡aEmma /‡cJane Austen.\n300\t\t\t‡a12 pages\n650\t\t0\t‡aCourtship‡vFiction.\n",
    "spaces lost": "020 0141439580|c$9.00\n100 1 Austen, Jane,|d1775-1817.\n245 10 Emma /|cJane\n"
    "       Austen.\n300 12 pages\n650 0 Courtship|vFiction.\n",
    "dollars": "020 ## $a 0141439580 $c $9.00\r\n100 1# $a Austen, Jane, $d 1775-1817.\r\n"
    "245\xa010\xa0$a Emma / $c Jane Austen.\r\n300 ## $a 12 pages\r\n650 #0 $a Courtship $v Fiction.\r\n",
}


@pytest.mark.parametrize("name", DISPLAYS)
def test_a_pasted_display_is_read_with_a_warning(events, name):
    found = events(DISPLAYS[name] + "\n" + DISPLAYS[name])
    assert [[field.pack() for field in each.fields] for each in records(found)] == [WANTED, WANTED]
    assert FaultKind.DISPLAY in [fault.kind for fault in found[0].faults]


def test_a_displays_lines_may_end_in_a_carriage_return(events):
    (found,) = records(events(DISPLAYS["table"].replace("\n", "\r")))
    assert [field.pack() for field in found.fields] == WANTED


@pytest.mark.parametrize("opening", ["LEADER ", "LDR\t", "000 ", ""])
def test_a_displays_leader_and_control_fields_are_kept(events, opening):
    text = f"{opening}01234cgm a2200301 a 4500\n001 a_1\n008 020202s2002____xx\n245 00 $a Emma\n"
    one, other = records(events(text * 2))
    assert one == other
    assert (one.leader[5:8], one.control("001"), one.control("008")[:17]) == (
        "cgm",
        "a_1",
        "020202s2002    xx",
    )


def test_a_display_that_cannot_be_read_gets_a_next_step(events):
    with pytest.raises(InputError, match="export the records as MARC 21"):
        events("100 1# - MAIN ENTRY\nPersonal name\tAusten\n245 10 - TITLE STATEMENT\nTitle\tEmma\n")


@pytest.mark.parametrize(
    ("line", "subfields"),
    [
        ("=500  \\\\$aSold at $25.00 a copy.$5DLC", ["aSold at $25.00 a copy.", "5DLC"]),
        ("=520  \\\\$aFrom $3 to US$1,200, in $ only.", ["aFrom $3 to US$1,200, in $ only."]),
        ("=020  \\\\$a0141439580 :$c$8.95", ["a0141439580 :", "c$8.95"]),
        ("=245  14$aThe $64,000 question", ["aThe $64,000 question"]),
        ("=590  \\\\$aPrice:$25", ["aPrice:$25"]),
        ("=952  \\\\$aMAIN$g$12.50", ["aMAIN", "g$12.50"]),
    ],
)
def test_a_bare_dollar_sign_stays_in_the_text_with_a_warning(events, line, subfields):
    (found,) = events(f"=LDR  00000nam a2200000 a 4500\n{line}\n")
    assert found.packed.split("\x1f")[1:] == subfields
    assert [fault.kind for fault in found.faults] == [FaultKind.DOLLAR]


@pytest.mark.parametrize(
    "line",
    [
        "=022  0\\$a0097-6822$21",
        "=082  04$a813.54$223",
        "=541  \\\\$aGift.$31990-1995",
        "=500  \\\\$31990$aNote.$81.10",
        "=500  \\\\$a Note. $5 DLC",
        "=863  40$81.10$a4",
        "=650  \\0$aMoney.$9123$0456",
        "=245  10$6880-01$aTitle",
    ],
)
def test_a_numbered_subfield_is_not_taken_for_a_price(events, line):
    (found,) = events(f"=LDR  00000nam a2200000 a 4500\n{line}\n")
    assert ("$" in found.packed, found.faults) == (False, ())
