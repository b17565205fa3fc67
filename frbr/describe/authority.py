"""Describing an authority record: a heading with its references, or an established work."""

from __future__ import annotations

from msgspec.structs import replace

from frbr.describe.agents.names import parse_name, script_tag
from frbr.describe.claims import Role
from frbr.describe.copied_elements import copy_elements
from frbr.describe.dates.of_record import RecordDates
from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import authority_identifier
from frbr.describe.editions.versions import LANGUAGE_IRI
from frbr.describe.headings import AGENT_KINDS, Heading, HeadingKind, SeeAlso, Tracing, Variant, heading
from frbr.describe.subjects import describe_periods, subdivided, term_heading, term_name
from frbr.describe.titles.comparing import is_generic
from frbr.describe.works.references import cited_in, claim_for, refer
from frbr.marc.record import Field
from frbr.text import fold, trim

_NAMES = ("00", "10", "11")
_TERM_KINDS = {
    "47": HeadingKind.SUBJECT,
    "48": HeadingKind.SUBJECT,
    "50": HeadingKind.SUBJECT,
    "51": HeadingKind.SUBJECT,
    "55": HeadingKind.GENRE,
    "62": HeadingKind.TERM,
}
_TRACING_CODES = {
    "g": Tracing.BROADER,
    "h": Tracing.NARROWER,
    "a": Tracing.EARLIER_NAME,
    "b": Tracing.LATER_NAME,
}
_TRACING_PHRASES = {
    "real identity": Tracing.REAL_IDENTITY,
    "alternate identity": Tracing.ALTERNATE_IDENTITY,
    "predecessor of split": Tracing.PREDECESSOR,
    "component of merger": Tracing.PREDECESSOR,
    "absorbed": Tracing.PREDECESSOR,
    "product of": Tracing.SUCCESSOR,
    "absorbing": Tracing.SUCCESSOR,
    "predecessor": Tracing.EARLIER_NAME,
    "successor": Tracing.LATER_NAME,
}
_THESAURI = {"a": "lcsh", "b": "lcshac", "c": "mesh"}


def describe_authority(draft: Draft, dates: RecordDates) -> str:
    """Returns why the record establishes nothing, or ""."""
    main = next((field for field in draft.record.fields if field.tag[0] == "1" and field.subfields), None)
    if main is None:
        return "it has no 1XX heading"
    if _names_work(main) and not main.values("vxyz"):
        _describe_work(draft, main, dates)
    elif not _describe_heading(draft, main):
        return f"its heading is in field {main.tag}"
    return ""


def _names_work(field: Field) -> bool:
    return field.tag[1:] == "30" or (field.tag[1:] in _NAMES and bool(field.first("t")))


def _tracings(draft: Draft, *digits: str) -> list[Field]:
    return [
        field
        for field in (*draft.record.fields, *draft.other_scripts)
        if field.tag[0] in digits and field.subfields
    ]


def _own_identifiers(draft: Draft) -> tuple[str, ...]:
    record = draft.record
    found = [f"(DLC){field.first('a')}" for field in record.all("010")]
    found += [value for field in record.all("024") for value in field.values("a01") if "://" in value]
    found += [field.first("a") for field in record.all("035")]
    if agency := record.control("003").strip():
        found.append(f"({agency}){record.control('001')}")
    return tuple(sorted({authority_identifier(each.strip(), draft.rules.terms) for each in found} - {""}))


def _plain_heading(field: Field, draft: Draft) -> Heading | None:
    if _names_work(field):
        return None
    if field.tag[1:] in _NAMES and not field.values("vxyz"):
        kind, label, name = parse_name(field, draft.rules)
        return heading(kind, label, name) if name.key else None
    kind = (
        HeadingKind.SUBJECT if field.tag[1:] in _NAMES else _TERM_KINDS.get(field.tag[1:], HeadingKind.CLASS)
    )
    if kind is HeadingKind.CLASS:
        return None
    return term_heading(kind, "--".join(subdivided(field, draft.rules, "vxyz")))


def _describe_heading(draft: Draft, main: Field) -> bool:
    plain = _plain_heading(main, draft)
    if plain is None:
        return False
    variants, see_also = [], []
    for field in [*_tracings(draft, "4"), *(f for f in draft.other_scripts if f.tag == main.tag)]:
        if other := _plain_heading(field, draft):
            name = other.name if plain.kind in AGENT_KINDS else term_name(other.label)
            variants.append(Variant(other.label, name, script_tag(other.label), hidden=_is_hidden(field)))
    for field in _tracings(draft, "5"):
        if other := _plain_heading(field, draft):
            draft.headings[other.id] = other
            see_also.append(SeeAlso(_tracing(field), other.id, other.label, other.name))
    source = draft.record.first("040")
    vocabulary = (source and source.first("f").strip()) or _THESAURI.get(
        draft.record.control("008")[11:12], ""
    )
    established = heading(
        plain.kind, plain.label, plain.name, "" if plain.kind in AGENT_KINDS else vocabulary,
        _own_identifiers(draft), tuple(variants), tuple(see_also), authorized=True,
    )  # fmt: skip
    draft.headings[established.id] = established
    return True


def _is_hidden(field: Field) -> bool:
    """$w/3 says that a reference is not to be displayed, as for a heading under superseded rules."""
    return field.tag[0] == "4" and field.first("w")[3:4] in ("a", "b", "c", "d")


def _tracing(field: Field) -> Tracing:
    designator = fold(field.first("i"))
    stated = next(
        (tracing for phrase, tracing in _TRACING_PHRASES.items() if designator.startswith(phrase)), None
    )
    return stated or _TRACING_CODES.get(field.first("w")[:1], Tracing.RELATED)


def _describe_work(draft: Draft, main: Field, dates: RecordDates) -> None:
    rules = draft.rules
    citation = cited_in(main, None, rules)
    if citation is None or citation.work.collective or citation.work.selections:
        return
    variants = []
    for field in _tracings(draft, "4"):
        other = cited_in(field, None, rules) if _names_work(field) else None
        if other and not other.work.collective and not is_generic(other.work.title.words, rules.words):
            variants.append(other.work.title)
            text = "" if _is_hidden(field) else other.work.title.text
            draft.state("skos:altLabel", text, language=script_tag(text))
    for field in _tracings(draft, "5"):
        if _names_work(field) and (other := cited_in(field, None, rules)):
            designator = fold(field.first("i"))
            if not rules.relations.same_work.find(designator):
                refer(draft, rules.relations.designated(designator) or "dcterms:relation", other)
    claim = claim_for(citation, Role.AUTHORITY, draft.record_id, draft)
    draft.claims[claim.member] = replace(
        claim, translated_titles=tuple(variants), identifiers=_own_identifiers(draft)
    )
    for code in rules.languages.named(citation.language):
        draft.state("dcterms:language", citation.language, target=LANGUAGE_IRI + code)
    if not citation.language:
        copy_elements(draft, draft.record.all("370", "382", "383", "384", "385", "386"))
        describe_periods(draft, dates.periods)
        for field in draft.record.all("380"):
            for label in field.values("a"):
                if genre := term_heading(HeadingKind.GENRE, trim(label), field.first("2").strip()):
                    draft.cite("cat:genre", genre)
