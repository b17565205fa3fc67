"""Subjects, genres, audience and periods (Yee 1.3.3, 1.3.5)."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from msgspec.structs import replace

from frbr.describe.agents.names import agent_heading, parse_name, script_tag
from frbr.describe.class_numbers import describe_class_numbers
from frbr.describe.dates.of_record import Period, PeriodKind
from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import authority_identifier, authority_identifiers
from frbr.describe.headings import Heading, HeadingKind, Name, SeeAlso, Tracing, Variant, heading
from frbr.describe.reach import (
    Sign,
    is_literature,
    names_its_translation,
    sign_of,
    slot_of_genre,
    slot_of_subject,
)
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Value
from frbr.marc.record import Field
from frbr.memo import remembered
from frbr.text import fold, trim

_THESAURI = {"0": "lcsh", "1": "lcshac", "2": "mesh", "3": "nal", "5": "cash", "6": "rvm"}
_folded = remembered(8192)(fold)
_NAME_TAGS = ("600", "610", "611")
_SUBJECT, _TOPIC = "dcterms:subject", HeadingKind.SUBJECT
_OF_AN_ART_BOOK = frozenset({"art", "pht", "arc", "scl", "exhibitions", "catalogs", "catalogues raisonnes"})
_AUDIENCES = {
    "a": "Preschool", "b": "Primary", "c": "Pre-adolescent", "d": "Adolescent", "e": "Adult",
    "f": "Specialized", "g": "General", "j": "Juvenile",
}  # fmt: skip


def term_name(label: str) -> Name:
    key = "--".join(map(_folded, label.split("--")))
    return Name(key, key)


@remembered(8192)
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
        # The GND tells homonyms apart in $g.
        if main and (qualifiers := field.values("g")):
            main += f" ({', '.join(trim(each).strip('()<>') for each in qualifiers)})"
    if not main:
        return []
    parts = [main]
    for code, value in field.subfields:
        if code in codes and (part := trim(value)):
            parts.append(part)
    return parts


class _Cited(Value, frozen=True):
    term: str  # "" for a main heading that is only broader
    heading: Heading
    sign: Sign | None = None
    signed: str = ""  # the key that has the sign


_Subject = tuple[str, bool, tuple[_Cited, ...]]
"""The remark in a field, whether it is true of one copy only, and its headings."""


def describe_subjects(draft: Draft) -> None:
    record, rules = draft.record, draft.rules
    fields = record.all(*rules.terms.subject_tags)
    cited = [_subject_headings(field, draft.paired(field), rules) for field in fields]
    critical = _is_critical_edition(draft, fields, cited)
    for note, is_of_a_copy, found in cited:
        # What is said of a heading holds for its parts: the author, in "Author--Criticism".
        is_criticism = critical and any(each.sign is Sign.CRITICISM for each in found)
        for one in found:
            term, each = one.term, one.heading
            key = each.name.key
            if not term:
                draft.headings[each.id] = each
                continue
            if is_of_a_copy:
                slot = Slot.ITEM
            elif is_criticism or (critical and each.name.block == _author(draft)):
                slot = Slot.DOWN_FROM_EXPRESSION
            elif term == "cat:formSubdivision":
                slot = _slot_of_form(each.label, key, "", rules)
            elif one.sign:
                slot = slot_of_subject(one.sign, one.signed, draft, critical=critical)
            elif "--" not in key and names_its_translation(key, draft):
                slot = Slot.DOWN_FROM_EXPRESSION
            else:
                slot = Slot.WORK
            draft.cite(term, each, Slot.DOWN_FROM_WORK if critical and slot is Slot.WORK else slot, note)
    for field in record.all("655", "380"):
        for term, genre, slot in _genre_headings(field, rules):
            draft.cite(term, genre, slot, trim(field.first("3")))
    describe_class_numbers(draft)
    _describe_audience(draft)


def _author(draft: Draft) -> str:
    field = draft.record.first("100")
    return parse_name(field, draft.rules)[2].block if field else ""


def _is_critical_edition(draft: Draft, fields: Sequence[Field], cited: Sequence[_Subject]) -> bool:
    """A text that is published with criticism of itself or of its author."""
    literature = is_literature(draft)
    if not literature and "600" not in draft.record.by_tag:
        return False
    for field, (_, _, found) in zip(fields, cited, strict=True):
        if not literature and field.tag != "600":
            continue
        is_criticism = any(each.sign is Sign.CRITICISM for each in found)
        if is_criticism and literature:
            return True
        could_be_own = field.tag == "600" and (is_criticism or field.first("t"))
        if could_be_own and parse_name(field, draft.rules)[2].block == _author(draft):
            return not _is_by_an_artist(draft)
    return False


def _is_by_an_artist(draft: Draft) -> bool:
    """A book on an artist is entered under the artist whose pictures it has."""
    roles = [role_in(field, draft.rules)[0] for field in draft.record.all("100")]
    forms = [fold(each) for field in draft.record.all("600") for each in field.values("v")]
    return not _OF_AN_ART_BOOK.isdisjoint(roles + forms)


@remembered(8192)
def _subject_headings(field: Field, paired: Field | None, rules: Rules) -> _Subject:
    """A heading with $v is given both with and without it."""
    forms = field.values("v")
    found: list[tuple[str, Heading | None]] = []
    for value in forms:
        found.append(("cat:formSubdivision", term_heading(HeadingKind.GENRE, trim(value))))
    parts = subdivided(field, rules)
    if field.tag == "653":
        term, kind = (
            ("cat:otherGenre", HeadingKind.GENRE) if field.indicators[1] == "6" else (_SUBJECT, _TOPIC)
        )
        found += [(term, term_heading(kind, trim(value))) for value in field.values("a")]
    elif parts and field.tag != "630" and not field.first("t"):  # a work as subject is a related work
        vocabulary, is_name = vocabulary_of(field), field.tag in _NAME_TAGS
        broader = None
        if is_name:
            found.append((_SUBJECT, agent_heading(field, paired, rules)))
        elif len(parts) > 1:
            found.append(("", broader := term_heading(_TOPIC, parts[0], vocabulary)))
        if not is_name or len(parts) > 1:
            found.append(
                (_SUBJECT, broader := _topic(field, paired, "xyz", parts, vocabulary, broader, rules))
            )
        if forms:
            parts = [parts[0], *filter(None, map(trim, field.values("vxyz")))]
            found.append((_SUBJECT, _topic(field, paired, "vxyz", parts, vocabulary, broader, rules)))
    note = ""
    if field.values("3eij4"):
        note = "; ".join(filter(None, [trim(field.first("3")), role_in(field, rules)[1]]))
    cited = []
    for term, each in found:
        if each:
            sign = sign_of(each.name.key, rules) if term and each.kind is _TOPIC else None
            cited.append(_Cited(term, each, sign, each.name.key))
    if forms and field.tag != "653" and len(cited) > 1 and cited[-2].sign and not cited[-1].sign:
        # "Large type books--Fiction" is true of no more than "Large type books" is.
        cited[-1] = replace(cited[-1], sign=cited[-2].sign, signed=cited[-2].signed)
    return note, bool(field.first("5")), tuple(cited)


def _topic(
    field: Field,
    paired: Field | None,
    subdivisions: str,
    parts: list[str],
    vocabulary: str,
    broader: Heading | None,
    rules: Rules,
) -> Heading | None:
    label = "--".join(parts)
    name = term_name(label)
    if not name.key:
        return None
    see_also = (SeeAlso(Tracing.BROADER, broader.id, broader.label, broader.name),) if broader else ()
    other = "--".join(subdivided(paired, rules, subdivisions)) if paired else ""
    variants = (
        (Variant(other, term_name(other), script_tag(other), paired=True),)
        if other not in ("", label)
        else ()
    )
    # An identifier that stands before a subdivision, or after a $v, is not that of the heading without it.
    identifiers: tuple[str, ...] = ()
    if field.values("01"):
        codes = "".join([code for code, _ in field.subfields if code in "01vxyz"])
        if codes.endswith(("0", "1")) and not codes.rstrip("01").strip(subdivisions):
            identifiers = authority_identifiers(field, rules.terms)
    return heading(_TOPIC, label, name, vocabulary, identifiers, variants, see_also)


def role_in(field: Field, rules: Rules) -> tuple[str, str]:
    """The relator code, if any, and the words for the role that $i, $e or $4 gives a term."""
    relators = rules.relators
    worded = {"111": "j", "611": "j", "382": "", "257": ""}.get(field.tag, "ei")
    if not field.values(worded + "4"):
        return "", ""
    said = trim(next(iter(field.values(worded)), "")) if worded else ""
    codes = [value.strip(" .").rpartition("/")[2].lower() for value in field.values("4")]
    if said:
        codes.append(relators.code_of_term.get(fold(said), ""))
    code = next((each for each in codes if each in relators.by_code), "")
    return code, said[:1].lower() + said[1:] or (relators.by_code[code].label if code else "")


_slot_of_form = lru_cache(maxsize=1024)(slot_of_genre)


@remembered(4096)
def _genre_headings(field: Field, rules: Rules) -> tuple[tuple[str, Heading, Slot], ...]:
    """Those of an unlisted vocabulary are searched, but neither displayed nor counted."""
    vocabulary, sources = vocabulary_of(field), rules.terms.genre
    is_listed = (
        field.tag != "655" or field.indicators[1] in sources.indicators or vocabulary in sources.vocabularies
    )
    labels = [trim(value) for value in field.values("a")]
    identifiers = authority_identifiers(field, rules.terms) if len(labels) == 1 else ()
    found = [term_heading(HeadingKind.GENRE, each, vocabulary, identifiers) for each in labels]
    if len(found) == 1 and (main := found[0]) and len(parts := subdivided(field, rules, "vxyz")) > 1:
        label, broader = "--".join(parts), SeeAlso(Tracing.BROADER, main.id, main.label, main.name)
        found.append(heading(HeadingKind.GENRE, label, term_name(label), vocabulary, see_also=(broader,)))
    return tuple(
        (
            "cat:genre" if is_listed else "cat:otherGenre",
            each,
            Slot.ITEM if field.first("5") else slot_of_genre(each.label, each.name.key, vocabulary, rules),
        )
        for each in found
        if each
    )


def _describe_audience(draft: Draft) -> None:
    leader, code = draft.record.leader, draft.record.control("008")[22:23]
    # In maps, serials and mixed materials the position means something else.
    has_position = leader[6] in "cdgijkmor" or (leader[6] in "at" and leader[7] not in "bis")
    if (
        has_position
        and code in _AUDIENCES
        and (found := term_heading(HeadingKind.TERM, _AUDIENCES[code], "marctarget"))
    ):
        draft.cite("dcterms:audience", found)


def describe_periods(draft: Draft, periods: tuple[Period, ...]) -> None:
    for period in periods:
        identifiers = tuple(
            sorted({authority_identifier(uri, draft.rules.terms) for uri in period.uris} - {""})
        )
        if found := term_heading(HeadingKind.TERM, period.term, period.source, identifiers):
            term = "cat:aggregationPeriod" if period.kind is PeriodKind.AGGREGATION else "cat:creationPeriod"
            draft.cite(term, found, note=period.materials)
