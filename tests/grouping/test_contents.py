import pytest

from frbr.describe.claims import Role
from frbr.ids import digest
from tests.catalogs import book, described, group

LAW = "110 2# $aLaw Library of Ruritania."


def coded(form):
    return f"008 200101s1999####xx################{form}#eng#d"


def parts(*lines, **fixed):
    claims = described(*lines, **fixed).claims
    return [(each.title.text, each.creator_label) for each in claims if each.role is Role.ANALYTIC]


def appearances(grouped, title):
    """For each work of that title, the number of records that are or contain it."""
    return sorted(
        sum(len(each.contained) + len(each.records) for each in plan.expressions)
        for plan in grouped.plans.values()
        if plan.naming.title == title
    )


@pytest.mark.parametrize("form", ["0", "#", "|"])
@pytest.mark.parametrize("statement", ["", " /$rprepared by Edda Palm"])
def test_a_chapter_is_not_joined_across_hosts(form, statement):
    contents = f"505 00 $tUnited Kingdom{statement} --$tFrance."
    reports = [book("", title, LAW, contents, coded(form)) for title in ("Gun laws", "Tax treaties")]
    assert appearances(group(*reports), "United Kingdom") == [1, 1]


def test_hosts_that_only_share_a_title_do_not_share_chapters():
    reports = [book("", "Field trials", LAW, f"490 0# $aStudy ;$v{n}", "505 00 $tBarley") for n in (1, 2)]
    assert appearances(group(*reports), "Barley") == [1, 1]


def test_the_editions_of_one_host_share_its_chapters():
    editions = [
        book("Ames, Al", "Tides", "505 00 $tThe moon --$tThe sun", dates=f"s{y}") for y in (1990, 1995)
    ]
    assert appearances(group(*editions, book("Ames, Al", "The moon")), "The moon") == [1, 2]


def test_the_chapters_of_a_novel_are_not_its_authors_other_works():
    chapters = " -- ".join(["The return", *(f"Day {n}" for n in range(10))])
    novel = book("Vane, Cora", "The salt road", f"505 0# $a{chapters}", coded("1"))
    assert appearances(group(novel, book("Vane, Cora", "The return")), "The return") == [1]


@pytest.mark.parametrize(
    ("title", "form", "contents"),
    [
        ("Harbour lights", "j", "The ferry -- Low water."),
        ("Two plays", "0", "Contents: The ferry. - Low water."),
        ("Hafenlichter :$bErzählungen", "|", "v. 1. The ferry.--v. 2. Low water"),
        ("Harbour lights", "1", "The ferry. Originally published: 1931 ; Low water"),
    ],
)
def test_a_piece_in_a_plain_note_is_the_work_that_was_published_alone(title, form, contents):
    collection = book("Vane, Cora", title, f"505 0# $a{contents}", coded(form))
    grouped = group(collection, book("Vane, Cora", "The ferry"), book("Ames, Al", "The ferry"))
    assert (grouped.partition(), appearances(grouped, "The ferry")) == ("a|b|c", [1, 2])


def test_a_song_on_a_recording_is_its_composers():
    disc = book("", "Night club", "505 0# $a1. Blue pier (3:05) / Ida Roos -- 2. Tin roof / Roos", kind="jm")
    grouped = group(disc, book("Roos, Ida,$d1901-1960", "Blue pier", kind="cm"))
    assert appearances(grouped, "Blue pier") == [2]


def test_a_performer_is_not_made_the_composer_of_the_songs():
    def album(name, title):
        return book(name, title, "505 0# $aBlue pier -- Tin roof", "650 #0 $aJazz.", kind="jm")

    grouped = group(album("Hale, Bo", "Live"), album("Hale, Bo", "At dusk"), album("Oke, Lu", "At dawn"))
    assert appearances(grouped, "Blue pier") == [1, 2]
    assert {p.naming.creator_label for p in grouped.plans.values() if p.naming.title == "Blue pier"} == {""}


def test_a_piece_with_an_undistinctive_title_belongs_to_its_host():
    scores = [
        book("Roos, Ida", title, "505 0# $aAllegro assai -- Prelude in C minor -- Blue pier", kind="cm")
        for title in ("Summer album", "Winter album")
    ]
    grouped = group(*scores)
    found = [appearances(grouped, title) for title in ("Allegro assai", "Prelude in C minor", "Blue pier")]
    assert found == [[1, 1], [1, 1], [2]]


@pytest.mark.parametrize(
    ("lines", "kind"),
    [
        (["240 10 $aHarbour lights", "505 0# $aThe storm -- The calm"], "jm"),
        (["505 8# $aWith: The storm / Al Ames -- The calm / Bo Hale"], "jm"),
        (["505 0# $aThe storm -- The calm"], "am"),
        (["505 0# $aPart one: The storm -- Part two: The calm", coded("1")], "am"),
    ],
)
def test_a_plain_note_of_movements_or_chapters_makes_no_works(lines, kind):
    assert parts("100 1# $aRoos, Ida", "245 10 $aHarbour lights", *lines, kind=kind) == []


@pytest.mark.parametrize("role", ["prepared by", "Prepared by", "préparé par", "bearbeitet von", "[by]", ""])
def test_a_role_is_no_part_of_a_name(role):
    contents = f"505 00 $tGermany /$r{role} Edda Palm, Senior Specialist"
    assert parts("245 00 $aGun laws", contents) == [("Germany", "Palm, Edda")]


def test_a_translator_is_not_the_creator_of_a_part():
    lines = "100 1# $aVane, Cora", "245 10 $aStories", "505 0# $aThe ferry / translated by Al Ames -- Ebb"
    assert parts(*lines) == [("The ferry", "Vane, Cora"), ("Ebb", "Vane, Cora")]


def test_a_part_keeps_the_id_by_which_stored_decisions_name_it():
    claims = described("245 00 $aGun laws", "505 00 $t1. Germany /$rprepared by Edda Palm").claims
    assert digest("analytic", "1", "palm, prepared by edda", "1germany", "", "") in {c.member for c in claims}


def test_the_story_that_a_collection_is_named_after_is_not_that_collection():
    named = book("Vane, Cora", "The ferry", "505 0# $aEbb -- The ferry -- Low water", coded("j"))
    complete = book("Vane, Cora", "Collected stories", "505 0# $aThe ferry -- Gulls", coded("j"))
    grouped = group(named, book("Vane, Cora", "The ferry", dates="s2005"), complete)
    assert (grouped.partition(), appearances(grouped, "The ferry")) == ("ab|c", [2, 2])
    assert not any(each.contained for each in grouped.plan(0).expressions)


@pytest.mark.parametrize(
    ("contents", "titles"),
    [
        ("$av. 1. The ferry (368 p.) -- v. 2 Ebb ; Gulls (xi, 20 p.)", ["The ferry", "Ebb", "Gulls"]),
        (
            "$av. 1. The ferry. Mrs. Gull.--v. 2. Low water. Ebb.",
            ["The ferry", "Mrs. Gull", "Low water", "Ebb"],
        ),
        ("$aEbb -- Gulls (Al, flute ; Bo, bass)", ["Ebb", "Gulls (Al, flute ; Bo, bass)"]),
        ("$gThe$tferry --$tEbb", ["The ferry", "Ebb"]),
    ],
)
def test_what_is_no_part_of_a_title(contents, titles):
    assert [title for title, _ in parts("245 00 $aCollected stories", f"505 0# {contents}")] == titles


@pytest.mark.parametrize(
    "apparatus",
    ["Further reading", "A note on the text", "Translator's note", "Bibliografía", "Über den Autor"],
)
@pytest.mark.parametrize("contents", ["$aEbb -- {} -- Reading the tide", "$tEbb --$t{} --$tReading the tide"])
def test_an_editions_apparatus_is_no_work_of_its_author(contents, apparatus):
    note = f"505 0# {contents.format(apparatus)}"
    found = parts("100 1# $aVane, Cora", "245 10 $aCollected stories", note)
    assert [title for title, _ in found] == ["Ebb", "Reading the tide"]


@pytest.mark.parametrize(
    ("opening", "first"),
    [
        ("Machine generated contents note: ", "The ferry"),
        ("Machine generated contents note: -- ", "The ferry"),
        ("Contents note continued: 7. ", "The ferry"),
        ("Contiene: ", "The ferry"),
        ("Low water: ", "Low water"),
    ],
)
def test_the_words_that_open_a_note_are_not_its_first_title(opening, first):
    found = parts("245 00 $aCollected stories", f"505 0# $a{opening}The ferry -- Ebb")
    assert [title for title, _ in found] == [first, "Ebb"]
