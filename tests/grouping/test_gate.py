"""The gate's guarantee, and what opens it."""

from hypothesis import given, settings
from hypothesis import strategies as st

from frbr import Catalog
from frbr.describe.description import describe
from frbr.grouping.reasons import Rule
from frbr.grouping.works import group_works
from frbr.marc.record import Field, Record
from tests.catalogs import book, group, rules, works, write
from tests.support import record

NAME = "Varga, Ilona,$d1901-1980"
TITLES = ("Red barn", "Blue lake")


def by(title, *lines, **fixed):
    return book(NAME, title, *lines, **fixed)


def imprint(number):
    return f"260 ## $bPress{number},$c{1950 + number}", f"300 ## $a{200 + number} p."


def edition(work, number, style):
    """One of the ways in which a sound record can belong to a work."""
    title, own = TITLES[work], 10 * work + number
    facts, year = (f"035 ## $a(OCoLC){own + 1}", *imprint(own)), f"s{1950 + own}"
    if style == "plain":
        return by(title, *facts, dates=year)
    if style == "uniform":
        return by(title, f"240 10 $a{title}$1http://example.org/w/{work}", *facts, dates=year)
    named = f"240 10 $a{title}.$lFrench" if style == "translated" else f"765 0# $t{title}"
    return by(f"Ouvrage {work}", named, "041 1# $afre$heng", *facts, dates=year, language="fre")


NAMING = st.sampled_from(["uniform", "translated", "linked"])
# The least that establishes a work: three records that bear its title, or two of which one names it.
ESTABLISHED = st.just(["plain"] * 3) | st.builds(
    lambda first, more: [first, *more], NAMING, st.lists(NAMING | st.just("plain"), min_size=1, max_size=3)
)
MENTIONS = [
    "240 10 $a{title}",
    "240 10 $a{title}.$lFrench$1http://example.org/w/{rival}",
    "246 1# $iOriginal title:$a{title}",
    "246 31 $a{title}",
    "246 3# $a{title}",
    "035 ## $a(OCoLC){number}",
    "041 1# $afre$heng",
    "260 ## $bPress{first},$c{year}",
    "300 ## $a{pages} p.",
    "500 ## $aTranslation of: {title}",
    "505 00 $t{title}",
    f"700 12 $a{NAME}$t{{title}}$0http://example.org/w/{{rival}}",
    f"700 1# $iTranslation of:$a{NAME}$t{{title}}",
    f"600 10 $a{NAME}$t{{title}}$1http://example.org/w/{{rival}}",
    "758 ## $iHas work manifested:$1http://example.org/w/{work}",
    *(
        f"{tag} $t{{title}}$w(OCoLC){{number}}"
        for tag in ("765 0#", "767 0#", "775 08", "776 08", "780 00", "785 00")
    ),
    f"775 08 $iRevision of:$a{NAME}$t{{title}}",
]


@st.composite
def any_record(draw):
    lines = []
    for text, work in draw(st.lists(st.tuples(st.sampled_from(MENTIONS), st.integers(0, 1)), max_size=6)):
        first = 10 * work
        facts = {"number": first + 1, "first": first, "year": 1950 + first, "pages": 200 + first}
        lines.append(text.format(title=TITLES[work], work=work, rival=1 - work, **facts))
    title = draw(
        st.sampled_from(
            [*TITLES, "Ouvrage 0", "Ouvrage 1", "Red barn :$bblue lake", "Red barn =$bBlue lake", "Other"]
        )
    )
    fixed = {"language": draw(st.sampled_from(["eng", "fre"])), "kind": draw(st.sampled_from(["am", "as"]))}
    return book(draw(st.sampled_from([NAME, NAME, ""])), title, *lines, **fixed)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(ESTABLISHED, ESTABLISHED, any_record())
def test_no_single_added_record_joins_two_established_works(one, other, added):
    ours, theirs = (
        [edition(work, n, style) for n, style in enumerate(styles)]
        for work, styles in enumerate((one, other))
    )
    placed = [each.work for each in group(*ours, *theirs, added).records[:-1]]
    assert set(placed[: len(ours)]).isdisjoint(placed[len(ours) :])


def established(count=2):
    return [edition(work, number, "uniform") for work in (0, 1) for number in range(count)]


def revision(number):
    return by(
        "Red barn", "775 08 $iRevised as:$tBlue lake$w(OCoLC)11", *imprint(number), dates=f"s{1950 + number}"
    )


def test_what_the_gate_refuses_is_kept_for_review():
    grouped = group(*established(), revision(30))
    (refusal,) = [miss for miss in grouped.plan(2).near_misses if miss.refused]
    assert grouped.partition() == "abe|cd"
    assert refusal.because.endswith(
        "but only one record says so, and they are established as different works: “Red barn” and “Blue lake”"
    )


def test_independent_records_open_the_gate_but_copies_of_one_do_not():
    assert group(*established(), revision(30), revision(31)).partition() == "abcdef"
    assert group(*established(), revision(30), revision(30)).partition() == "abef|cd"


def test_the_better_attested_the_works_the_more_witnesses_it_takes():
    assert len(group(*established(9), revision(30), revision(31)).plans) == 2


def test_an_authority_record_opens_the_gate():
    authority = record(f"100 1# $a{NAME}$tRed barn", f"400 1# $a{NAME}$tBlue lake", kind="z ")
    assert group(*established(), authority).partition() == "abcd"


def test_a_join_knows_that_it_hangs_on_one_record():
    joins = group(by("Blue lake", "035 ## $a(OCoLC)11"), revision(30)).plan(0).joins
    assert [(join.rule, join.witnesses) for join in joins] == [(Rule.LINK, 1)]


def test_one_link_does_not_join_two_established_translations():
    def translated(name, *lines):
        return by("Iliad", f"700 1# $a{name}, A.$4trl", *lines)

    link = translated("Reed", "776 08 $w(OCoLC)5")
    grouped = group(translated("Reed"), link, translated("Gale"), translated("Gale", "035 ## $a(OCoLC)5"))
    assert grouped.partition("expression") == "ab|cd"


def numbered(records):
    return [
        Record(each.leader, [Field("001", data=f"r{n}"), *each.fields[1:]]) for n, each in enumerate(records)
    ]


def test_a_cataloguer_opens_the_gate_for_every_record_of_both_works(tmp_path):
    with Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write(tmp_path / "books.mrk", *numbered(established(5))))
        catalog.merge("r3", "r8")
        assert len(set(works(catalog).values())) == 1


def test_the_address_of_a_work_that_is_taken_apart_stays_with_one_of_its_parts(tmp_path):
    records = numbered(
        [edition(0, 0, "uniform"), edition(1, 0, "uniform"), revision(30), edition(1, 1, "uniform")]
    )
    with Catalog(tmp_path / "catalog") as catalog:
        catalog.load(write(tmp_path / "first.mrk", *records[:3]))
        (address,) = set(works(catalog).values())
        catalog.load(write(tmp_path / "second.mrk", records[3]))
        assert len(after := set(works(catalog).values())) == 2
        assert address in after


def test_the_order_of_the_claims_does_not_matter():
    records = [*established(3), revision(30), by("Ouvrage 0", language="fre"), edition(0, 5, "translated")]
    claims = [c for n, each in enumerate(records, 1) for c in describe(each, n, "local", rules()).claims]
    assert group_works(claims, {}, (), rules()) == group_works(claims[::-1], {}, (), rules())
