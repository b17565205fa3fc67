import pytest

from frbr.grouping.reasons import Rule
from tests.catalogs import book, group
from tests.support import record

KAFKA, DOYLE = "Kafka, Franz,$d1883-1924.", "Doyle, Arthur Conan,$d1859-1930."
PROCESS = book(KAFKA, "Der Process :$bRoman", language="ger")
TRIAL = book(KAFKA, "The trial", "240 10 $aProcess.$lEnglish")


def report(title, *lines, **fixed):
    return record("110 2# $aExample Survey.", f"245 10 $a{title}", *lines, **fixed)


def test_a_translation_is_a_new_expression_of_the_same_work():
    grouped = group(PROCESS, TRIAL)
    assert (grouped.partition(), grouped.partition("expression")) == ("ab", "a|b")


def test_a_title_is_learned_from_another_record_and_the_reason_is_kept():
    grouped = group(PROCESS, TRIAL, book("Kafka, Franz", "The trial"))
    assert grouped.partition() == "abc"
    assert [join.because for join in grouped.plan(0).joins if join.rule is Rule.LEARNED_TITLE] == [
        "“The trial” is a title proper of “Process”"
    ]


def test_a_title_that_two_works_bear_teaches_nothing():
    spanish = [
        book(DOYLE, "Aventuras", f"240 10 $a{title}.$lSpanish", language="spa")
        for title in ("Memoirs", "Return")
    ]
    assert group(*spanish, book(DOYLE, "Aventuras", language="spa")).partition() == "a|b|c"


def test_one_record_that_names_two_established_works_does_not_join_them():
    own = [
        book(DOYLE, title, f"240 10 $a{title}")
        for title in ("Lost world", "Lost world", "Poison belt", "Poison belt")
    ]
    assert group(*own, book(DOYLE, "Poison belt", "240 10 $aLost world")).partition() == "abe|cd"


def test_one_uniform_title_that_is_really_a_translated_title_is_outweighed():
    right = [book(DOYLE, "Estudio en escarlata", "240 10 $aStudy in scarlet.$lSpanish", language="spa")] * 4
    wrong = book(DOYLE, "Estudio en escarlata", "240 10 $aEstudio en escarlata", language="spa")
    assert group(*right, wrong, book(DOYLE, "Estudio en escarlata", language="spa")).partition() == "abcdef"


def test_a_work_identifier_joins_records_but_not_a_film_to_its_novel():
    link = "758 ## $iHas work:$1https://example.org/works/1"
    assert (
        group(
            book(KAFKA, "Proceso", link), book(KAFKA, "Procès", link), book("", "The trial", link, kind="gm")
        ).partition()
        == "ab|c"
    )


def test_a_name_title_authority_joins_its_variant_titles():
    established = record(
        "100 1# $aKafka, Franz,$d1883-1924.$tProcess", "400 1# $aKafka, Franz,$d1883-1924.$tProcès", kind="z "
    )
    assert group(PROCESS, book(KAFKA, "Le procès", language="fre"), established).partition() == "ab"


@pytest.mark.parametrize(
    "other", ["The ilustrated man", "The illustrated man :$bstories", "Ray Bradbury's The illustrated man"]
)
def test_small_differences_of_title_make_no_new_work(other):
    assert (
        group(book("Bradbury, Ray", "The illustrated man"), book("Bradbury, Ray", other)).partition() == "ab"
    )


def test_a_misspelt_subtitle_makes_no_new_work():
    books = [book("Cela, C.", f"Del Miño :$bnotas de un {word}") for word in ("vagabundaje", "vadabundaje")]
    assert group(*books).partition() == "ab"


def test_a_bare_title_that_fits_two_subtitles_joins_neither():
    titles = ("Ghosts :$btales from Maine", "Ghosts :$btales from Ohio", "Ghosts")
    assert group(*(book("Sample, Ida", title) for title in titles)).partition() == "a|b|c"


def test_and_other_stories_joins_the_book_but_not_the_story():
    collection = book(DOYLE, "The parasite and other stories", "300 ## $a210 p.")
    assert group(collection, book(DOYLE, "The parasite", "300 ## $a198 p.")).partition() == "ab"
    assert group(collection, book(DOYLE, "The parasite", "300 ## $a24 p.")).partition() == "a|b"


def test_selections_are_an_abridged_edition_only_under_the_title_of_the_whole():
    selected = [
        book("Whitman, Walt", title, "240 10 $aLeaves of grass.$kSelections")
        for title in ("Leaves of grass", "Ten poems of war")
    ]
    grouped = group(book("Whitman, Walt", "Leaves of grass"), *selected)
    assert (grouped.partition(), grouped.partition("expression")) == ("ab|c", "a|b|c")


@pytest.mark.parametrize(
    "derived",
    [
        book(DOYLE, "The lost world /$cArthur Conan Doyle ; retold by Susan Kingsley."),
        book(DOYLE, "The lost world :$ba play in three acts"),
        book(
            DOYLE, "The lost world", "655 #7 $aGraphic novels.$2lcgft", "700 1# $aInker, Ida,$eillustrator."
        ),
        book(DOYLE, "The lost world", kind="gm"),
        book("", "The lost world /$cretold from the Doyle original.", f"700 12 $a{DOYLE}$tLost world."),
    ],
)
def test_a_retelling_dramatization_comic_or_film_is_a_new_work(derived):
    assert group(book(DOYLE, "The lost world :$ba novel"), derived).partition() == "a|b"


def test_a_record_entered_under_title_follows_its_one_analytic_entry():
    assert (
        group(
            book(DOYLE, "The lost world"), book("", "The lost world", f"700 12 $a{DOYLE}$tLost world.")
        ).partition()
        == "ab"
    )


def test_films_of_one_title_by_different_directors_are_different_works():
    films = [
        book("", f"El signo /$cdirector, {name}", "130 0# $aSign of four", kind="gm")
        for name in ("Peter Hammond", "Desmond Davies")
    ]
    grouped = group(*films)
    assert [grouped.plan(n).naming.qualifiers for n in (0, 1)] == [("Film", "Hammond"), ("Film", "Davies")]


def test_a_repeat_of_a_programme_is_the_same_work():
    shown = [
        book("", "Lucy", "130 0# $aLucy (Television program)", f"033 01 $a{day}", kind="gm")
        for day in ("19511217", "19550405")
    ]
    assert group(*shown).partition() == "ab"


def test_a_generic_title_needs_the_facts_of_one_publication():
    poems = [
        book("Frost, Robert", "Poems", f"260 ## $bHolt,$c{year}", "300 ## $a90 p.")
        for year in (1930, 1930, 1946)
    ]
    assert group(*poems).partition() == "ab|c"


def test_joint_authors_may_change_places():
    one, other = "Peterson, Rein", "Silver, Edward"
    assert (
        group(
            book(one, "Decision systems", f"700 1# $a{other}"),
            book(other, "Decision systems", f"700 1# $a{one}"),
        ).partition()
        == "ab"
    )


def music(uniform, title="Music", kind="cm"):
    return book("Haydn, Joseph", title, f"240 10 $a{uniform}", kind=kind, language="zxx")


def test_music_needs_a_number_in_common():
    titles = (
        "Sonatas,$mpiano,$nno. 1, op. 2",
        "Sonatas,$mpiano,$nop. 2",
        "Sonatas,$mviolin, piano,$nno. 1",
        "Sonatas,$mpiano,$nno. 1-9",
    )
    assert group(*map(music, titles)).partition() == "ab|c|d"


def test_a_type_of_composition_with_only_a_medium_and_key_names_no_work():
    assert (
        group(*(music("Versets,$morgan,$rE minor", "[caption title:] Vers", "dm") for _ in "ab")).partition()
        == "a|b"
    )


def test_the_new_testament_is_not_the_bible():
    titles = ("Bible.", "Bible.$pN.T.", "Bible.$pNew Testament.")
    assert (
        group(*(record(f"130 0# $a{title}", "245 10 $aHoly writ") for title in titles)).partition() == "a|bc"
    )


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("490 1# $aReport ;$vno. 85", "490 1# $aReport ;$vno. 86"),
        ("490 0# $aS.rp.157", "490 0# $aS.rp.351"),
        ("086 0# $aY 3.N 88:10/0797/supp.1", "086 0# $aY 3.N 88:10/0797/supp.2"),
        ("650 #0 $aFlags.", "650 #0 $aReal property."),
    ],
)
def test_a_bodys_reports_of_one_title_are_told_apart(one, other):
    assert (
        group(report("Ohio River", one), report("Ohio River", other), report("Ohio River", one)).partition()
        == "ac|b"
    )


def test_a_year_or_language_in_a_document_number_marks_only_an_edition():
    numbers = ("ER 4/3", "ER 4/3/2011", "ER 4/3/SPAN.")
    assert (
        group(*(report("Erie refuge", f"086 0# $aI 49.44:{number}") for number in numbers)).partition()
        == "abc"
    )


def test_the_sheets_of_a_set_are_told_apart_by_their_area_even_with_one_oclc_number():
    edges = ("$dW0773000$eW0771500", "$dW0771500$eW0770000", "$dW0773100$eW0771500")
    sheets = [
        report("Pennsylvania", "035 ## $a(OCoLC)5", f"034 1# $aa{each}$fN0410000$gN0404500", kind="em")
        for each in edges
    ]
    assert group(*sheets).partition() == "ac|b"


def test_a_censuss_uniform_title_and_identifier_do_not_join_its_reports():
    uniform = "130 0# $aCensus of housing (1940)$0(DLC)n 9"
    reports = [
        record("086 0# $aC 3", uniform, f"245 10 $aHousing in {state}") for state in ("Ohio", "Utah", "Ohio")
    ]
    assert group(*reports).partition() == "ac|b"


def test_a_link_whose_number_leads_to_another_title_is_not_followed():
    source = report("Bee keeping", "776 08 $tBee keeping$w(OCoLC)7")
    grouped = group(source, report("Bridge design", "035 ## $a(OCoLC)7"))
    assert grouped.partition() == "a|b"
    assert "that record is not “Bee keeping”" in grouped.plan(1).near_misses[0].because


def test_a_disc_that_gathers_several_titles_is_no_bridge():
    states = [
        report(f"Directory of {state}", "776 08 $tAll directories$w(OCoLC)9")
        for state in ("Ohio", "Utah", "Iowa")
    ]
    assert group(*states, report("All directories", "035 ## $a(OCoLC)9")).partition() == "a|b|c|d"


def test_an_omnibus_gives_each_of_its_works_an_expression():
    omnibus = book(
        DOYLE,
        "The lost world ;$band, The poison belt",
        *(f"700 12 $a{DOYLE}$t{title}." for title in ("Lost world", "Poison belt")),
    )
    grouped = group(book(DOYLE, "The poison belt"), omnibus)
    assert grouped.partition() == "a|b"
    assert [len(each.contained) for each in grouped.plan(0).expressions] == [1]


def test_a_story_in_a_contents_note_is_found_in_its_anthology():
    anthology = book(
        "",
        "Tales of unease",
        "505 00 $tIntroduction --$tThe monkey's paw /$rW.W. Jacobs --$tThe raven /$rEdgar Allan Poe.",
    )
    grouped = group(book("Jacobs, W. W.,$d1863-1943", "The monkey's paw"), anthology)
    assert [len(each.contained) for each in grouped.plan(0).expressions] == [1]
    assert sorted(plan.naming.title for plan in grouped.plans.values()) == [
        "Tales of unease",
        "The monkey's paw",
        "The raven",
    ]


def test_a_work_is_named_by_its_commonest_title_in_the_catalogs_language():
    naming = (
        group(PROCESS, TRIAL, TRIAL, book(KAFKA, "The process", "240 10 $aProcess.$lEnglish")).plan(0).naming
    )
    assert (naming.title, naming.original_title, naming.original_language) == ("The trial", "Process", "ger")


def test_many_reports_of_one_title_are_grouped_without_comparing_pairs(monkeypatch):
    from frbr.grouping.evidence import same_title

    compared = []
    monkeypatch.setattr(same_title, "traits_conflict", lambda *pair: compared.append(pair) or "differ")
    grouped = group(*(report("Flood study", f"490 0# $aReport ;$v{n // 2}") for n in range(400)))
    assert (len(grouped.plans), len(compared)) == (200, 0)
