"""The same evidence in other words and languages."""

import pytest

from tests.catalogs import book, group, main_claim

NAME = "Ostrow, Hela,$d1911-1988"


def by(title, *lines, **fixed):
    return book(NAME, title, *lines, **fixed)


@pytest.mark.parametrize(
    "part",
    ["D. 2", "B. 2", "Dl. 2", "Andra delen", "Cz. 2", "Część druga", "Toinen osa", "Ч. 2", "Volume 02"],
)
def test_a_part_is_known_by_its_number(part):
    parts = [by(f"Grey herons.$n{each}") for each in (part, "Part 2", "Part 3")]
    assert group(*parts).partition() == "ab|c"


@pytest.mark.parametrize(
    "season",
    [
        "L'intégrale de la deuxième saison",
        "Saison 2, l'intégrale",
        "Segunda temporada completa",
        "Hela andra säsongen",
        "Complete season 02",
    ],
)
def test_a_season_is_known_by_its_number(season):
    seasons = [
        book("", f"Night ferry.$n{each}", "700 1# $aRoe, Jan$4drt", kind="gm")
        for each in (season, "Season 2", "Season 3")
    ]
    assert group(*seasons).partition() == "ab|c"


@pytest.mark.parametrize(
    "addition",
    [
        ". Fjärde upplagan.",
        ". Wyd. 3",
        " ... Revised by A. Roe.",
        " ... Reprinted.",
        ", of De visser",
        " (Gekürzte Lesung)",
        " (luisterboek)",
        " [Dokument elektroniczny]",
    ],
)
def test_an_edition_or_a_format_is_not_title(addition):
    assert group(by("Grey herons"), by(f"Grey herons{addition}")).partition() == "ab"


@pytest.mark.parametrize(
    "subtitle", ["i inne wiersze", "with six more sketches", "y siete cuentos más", "[en] Stille meren"]
)
def test_a_collection_is_not_the_piece_that_it_is_named_after(subtitle):
    assert group(by("Grey herons"), by(f"Grey herons :$b{subtitle}")).partition() == "a|b"


@pytest.mark.parametrize(
    "statement",
    ["4-е изд., испр.", "Wyd. 4 popr. i uzup.", "4. uud. p.", "4e éd. entièrement refondue", "Dai 4-han"],
)
def test_an_edition_is_known_by_its_number(statement):
    assert main_claim("245 10 $aGrey herons", f"250 ## $a{statement}").version.edition == "4"


@pytest.mark.parametrize("statement", ["7. p.", "7. painos", "7. oplag"])
def test_a_numbered_printing_is_no_edition(statement):
    assert main_claim("245 10 $aGrey herons", f"250 ## $a{statement}").version.edition == ""


@pytest.mark.parametrize(
    ("designator", "works"),
    [("Translation of:", "ab"), ("Parodie de :", "a|b"), ("Vrije vertaling van:", "a|b")],
)
def test_a_765_means_what_its_designator_says(designator, works):
    linked = by("Hérons gris", f"765 08 $i{designator}$tGrey herons", language="fre")
    assert group(by("Grey herons"), linked).partition() == works


@pytest.mark.parametrize("title", ["Hela Ostrow, 1911-1988", "Ostrow :$bcatalogo della mostra"])
def test_an_artists_name_is_no_title(title):
    catalogs = [
        by(title, f"260 ## $b{gallery},$c{year}", "300 ## $a80 p.")
        for gallery, year in (("Kunsthaus", 1990), ("Tate", 2001))
    ]
    assert group(*catalogs).partition() == "a|b"


@pytest.mark.parametrize(
    "note", ["Traduzione di: Scritti scelti.", "Traduzione di Ugo Neri.", "Translation of Polish manuscript."]
)
def test_a_note_that_names_no_book_joins_nothing(note):
    books = [by(title, f"500 ## $a{note}") for title in ("Aironi", "Paludi")]
    assert group(*books).partition() == "a|b"


@pytest.mark.parametrize("volumes", [("v. I", "v. II"), ("book one", "book two"), ("erster Band", "Bd. 2")])
def test_volumes_with_the_title_of_their_series_differ_in_a_number_in_words(volumes):
    books = [by("Grey herons", f"490 0# $aGrey herons ;$v{volume}") for volume in volumes]
    assert group(*books).partition() == "a|b"


def test_a_part_after_a_slash_is_no_statement_of_responsibility():
    titles = ("Grey herons / Band 2", "Grey herons.$nPart 2", "Grey herons / Band 3")
    assert group(*map(by, titles)).partition() == "ab|c"


@pytest.mark.parametrize(
    ("addition", "works"),
    [
        (".$bDer Moorsee. Zwei Romane", "a|b"),
        (" :$bDer Moorsee : zwei Romane in einem Band", "a|b"),
        (" :$b(suivi de) Le marais", "a|b"),
        (" :$b& selected essays", "a|b"),
        (" :$bplus three short stories", "a|b"),
        (" :$bsowie drei Erzählungen", "a|b"),
        (" :$bLeben am Fluss. Drei Erzählungen", "ab"),
        (" :$bZwei Romane", "ab"),
        (" :$bplus 50 recipes", "ab"),
        (" (2 CDs)", "ab"),
        (" [6 Audio-CDs]", "ab"),
        (" (CD 2)", "a|b"),
        (" (2. CD)", "a|b"),
        (" ... Fifth impression.", "ab"),
    ],
)
def test_a_count_after_a_title_is_of_works_or_discs_or_printings(addition, works):
    assert group(by("Grey herons"), by(f"Grey herons{addition}")).partition() == works


def test_a_last_season_keeps_its_number():
    seasons = [
        book("", f"Night ferry.$n{each}", "700 1# $aRoe, Jan$4drt", kind="gm")
        for each in ("The sixth and final season", "Season 6", "Season 5")
    ]
    assert group(*seasons).partition() == "ab|c"


@pytest.mark.parametrize(
    ("name", "works"),
    [
        ("MacVey, Dora", "ab"),
        ("MacVey, Ian", "a|b"),
        ("MacVey, Denis", "a|b"),
        ("MacVey, Dora,$d1850-", "a|b"),
    ],
)
def test_mc_may_be_spelled_out(name, works):
    assert group(book("McVey, Dora,$d1950-", "Grey herons"), book(name, "Grey herons")).partition() == works
