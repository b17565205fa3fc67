"""Subjects, genres, class numbers and periods (Yee 1.3.3-1.3.5)."""

from __future__ import annotations

from functools import lru_cache

from frbr.describe.agents.names import agent_heading, parse_name, script_tag
from frbr.describe.dates.of_record import Period, PeriodKind
from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import authority_identifier, authority_identifiers
from frbr.describe.headings import Heading, HeadingKind, Name, SeeAlso, Tracing, Variant, heading
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot
from frbr.marc.record import Field
from frbr.text import fold, trim

_THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
_folded = lru_cache(maxsize=8192)(fold)
_NAME_TAGS = ("600", "610", "611")


def term_name(label: str) -> Name:
    key = "--".join(map(_folded, label.split("--")))
    return Name(key, key)


@lru_cache(maxsize=8192)
def term_heading(
    kind: HeadingKind, label: str, vocabulary: str = "", identifiers: tuple[str, ...] = ()
) -> Heading | None:
    name = term_name(label)
    return heading(kind, label, name, vocabulary, identifiers) if name.key else None


def vocabulary_of(field: Field) -> str:
    named = field.first("2").strip(" .").partition("/")[0].lower()
    return named or (
        _THESAURI.get(field.indicators[1], "") if field.tag[0] == "6" and field.tag != "653" else ""
    )


def subdivided(field: Field, rules: Rules, codes: str = "xyz") -> list[str]:
    """The main term, then its subdivisions."""
    if field.tag[1:] in ("00", "10", "11"):
        main = parse_name(field, rules)[1]
    else:
        main = trim(field.text("abcdnp" if field.tag[1:] != "55" else "a"))
    return [main, *filter(None, map(trim, field.values(codes)))] if main else []


def describe_subjects(draft: Draft) -> None:
    record, rules = draft.record, draft.rules
    for field in record.all(*rules.terms.subject_tags):
        for term, found in _subject_headings(field, draft.paired(field), rules):
            if term:
                draft.cite(term, found, note=trim(field.first("3")))
            else:
                draft.headings[found.id] = found
    for field in record.all("655", "380"):
        for found in _genre_headings(field, rules):
            slot = Slot.DOWN_FROM_EXPRESSION if found.label in rules.terms.genre.of_an_edition else None
            draft.cite("cat:genre", found, slot, trim(field.first("3")))
    for field in record.all(*rules.terms.class_schemes):
        if number := _class_heading(field, rules):
            draft.cite("cat:classNumber", number)


@lru_cache(maxsize=8192)
def _subject_headings(field: Field, paired: Field | None, rules: Rules) -> tuple[tuple[str, Heading], ...]:
    """Each with the term that links it to the work; "" for a main heading that is only broader."""
    found: list[tuple[str, Heading | None]] = [
        ("cat:formSubdivision", term_heading(HeadingKind.GENRE, trim(value))) for value in field.values("v")
    ]
    parts = subdivided(field, rules)
    if field.tag == "653":
        found += [("dcterms:subject", term_heading(HeadingKind.SUBJECT, trim(v))) for v in field.values("a")]
    elif parts and field.tag != "630" and not field.first("t"):  # a work as subject is a related work
        if field.tag in _NAME_TAGS:
            found.append(("dcterms:subject", agent_heading(field, paired, rules)))
        if field.tag not in _NAME_TAGS or len(parts) > 1:
            found += _topic(field, paired, parts, rules)
    return tuple((term, each) for term, each in found if each)


def _topic(
    field: Field, paired: Field | None, parts: list[str], rules: Rules
) -> list[tuple[str, Heading | None]]:
    label, vocabulary = "--".join(parts), vocabulary_of(field)
    name = term_name(label)
    if not name.key:
        return []
    has_broader = len(parts) > 1 and field.tag not in _NAME_TAGS
    main = term_heading(HeadingKind.SUBJECT, parts[0], vocabulary) if has_broader else None
    see_also = (SeeAlso(Tracing.BROADER, main.id, main.label, main.name),) if main else ()
    other = "--".join(subdivided(paired, rules)) if paired else ""
    variants = (
        (Variant(other, term_name(other), script_tag(other), paired=True),)
        if other not in ("", label)
        else ()
    )
    # An identifier that stands before a subdivision, or after a $v, is not that of our heading.
    codes = "".join([code for code, _ in field.subfields if code in "01vxyz"])
    is_identified = codes.endswith(("0", "1")) and not codes.rstrip("01").strip("xyz")
    identifiers = authority_identifiers(field, rules.terms) if is_identified else ()
    topic = heading(HeadingKind.SUBJECT, label, name, vocabulary, identifiers, variants, see_also)
    return [("dcterms:subject", topic), ("", main)]


@lru_cache(maxsize=4096)
def _genre_headings(field: Field, rules: Rules) -> tuple[Heading, ...]:
    vocabulary, sources = vocabulary_of(field), rules.terms.genre
    if (
        field.tag == "655"
        and field.indicators[1] not in sources.indicators
        and vocabulary not in sources.vocabularies
    ):
        return ()
    labels = [trim(value) for value in field.values("a")]
    identifiers = authority_identifiers(field, rules.terms) if len(labels) == 1 else ()
    return tuple(
        filter(None, [term_heading(HeadingKind.GENRE, each, vocabulary, identifiers) for each in labels])
    )


def _class_heading(field: Field, rules: Rules) -> Heading | None:
    scheme = rules.terms.class_schemes[field.tag] or field.first("2").strip().upper()
    number = field.first("a").strip(" .")
    if scheme == "DDC":
        number = number.replace("/", "").replace("'", "")
    # "IN PROCESS", "[Fic]" and "Microfilm 82/1" are shelf marks.
    if not any(map(str.isdigit, number)) or (scheme == "LCC" and number[:4].isalpha()):
        return None
    key = f"{number.upper()} {scheme}"
    return heading(HeadingKind.CLASS, number, Name(key, key), scheme)


def describe_periods(draft: Draft, periods: tuple[Period, ...]) -> None:
    for period in periods:
        identifiers = tuple(
            sorted({authority_identifier(uri, draft.rules.terms) for uri in period.uris} - {""})
        )
        if found := term_heading(HeadingKind.TERM, period.term, period.source, identifiers):
            term = "cat:aggregationPeriod" if period.kind is PeriodKind.AGGREGATION else "cat:creationPeriod"
            draft.cite(term, found, note=period.materials)
