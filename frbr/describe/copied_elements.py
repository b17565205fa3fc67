"""Elements that are copied from the record: those of mapping/elements.toml, and a few that need reading."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from msgspec.structs import replace

from frbr.describe.draft import Draft
from frbr.describe.editions.brackets import in_imprint, with_own_brackets
from frbr.describe.editions.formats import formats_of
from frbr.describe.editions.numbers import authority_identifiers, isbn13
from frbr.describe.editions.versions import is_translation
from frbr.describe.statements import Slot, Statement
from frbr.describe.subjects import role_in, term_heading, vocabulary_of
from frbr.describe.tables.codes import Carrier
from frbr.describe.tables.elements import Elements, Selector
from frbr.marc.record import SELDOM_REPEATED, Field
from frbr.memo import remembered
from frbr.text import fold, tidy, trim

_PAGES = re.compile(r"(?:\b[ivxl]+, )?\[?\d+\]? (?:p\b\.?|pages?\b|leaves\b|s\.|S\.)")
_DURATION = re.compile(r"(?:\d+ (?:hr|hour)s?\.?,? )?\d+ min(?:\.|utes)?(?:,? \d+ sec\.?)?")
_VOLUMES = re.compile(r"(?:[2-9]|\d\d+) (?:v\b|vol)")
_REMARKS = {"246": "i", "520": "3"}
_ORIGIN = re.compile(r"\borigine? (of|de l) ?(the )?(work|oeuvre)|^place of origin$|entstehungsort")
_OF_A_VERSION = re.compile(
    r"\b(expression|translation|recording|capture|performance|aufnahmeort|auffuhrungsort)"
)
_OF_AN_EDITION = re.compile(
    r"\b(publication|printing|manufacture|distribution|impression|publicacion|impresion|pubblicazione|stampa"
    r"|uitgave|(druck|verlags|erscheinungs|herstellungs|vertriebs|utgivnings|tryck)ort)\b"
)
_PARALLEL = re.compile(r"(?:^|\s)=\s")
# A note keeps its full stop.
_SENTENCES = frozenset(
    {"500", "501", "504", "505", "506", "520", "530", "533", "540", "545", "546", "580", "588", "590"}
)


def copy_elements(draft: Draft, fields: Iterable[Field]) -> None:
    elements = draft.rules.elements
    selectors, slots, has_other_scripts = elements.selectors, draft.slots, draft.other_scripts
    for field in fields:
        if field.tag not in selectors:
            continue
        copy = _copied if field.tag in SELDOM_REPEATED else _copied_before
        statements, term_selectors = copy(field, elements)
        for slot, statement in statements:
            if has_other_scripts and (language := draft.language_tag(field, statement.text)):
                statement = replace(statement, language=language)
            slots[slot].append(statement)
        for selector in term_selectors:
            _copy_terms(draft, field, selector)


def _copied(
    field: Field, elements: Elements
) -> tuple[tuple[tuple[Slot, Statement], ...], tuple[Selector, ...]]:
    """The field's literals, and the selectors that make headings of it."""
    statements, term_selectors, tag = [], [], field.tag
    note = trim(field.first(_REMARKS[tag])) if tag in _REMARKS else ""
    is_imprint = tag in ("260", "264")
    source = with_own_brackets(field) if is_imprint else field
    trimmed = in_imprint if is_imprint else tidy if tag in _SENTENCES else trim
    for selector in elements.selectors[tag]:
        if selector.indicators and not selector.accepts(field.indicators):
            continue
        if tag == "520" and selector.term == "dcterms:abstract" and field.indicators[:1] == "4":
            continue  # content advice
        if selector.heading:
            term_selectors.append(selector)
            continue
        for text in source.values(selector.codes) if selector.each else (source.text(selector.codes),):
            if text := text and trimmed(text):
                slot = _slot(selector.term, field, elements)
                statements.append((slot, Statement(selector.term, text, 0, "", "", note)))
    return tuple(statements), tuple(term_selectors)


_copied_before = remembered(8192)(_copied)


def _slot(term: str, field: Field, elements: Elements) -> Slot:
    """$5 names the library of whose copy a field is true. On a reproduction it only names who made that."""
    slot = elements.slots[term]
    if field.first("5") and (slot is not Slot.MANIFESTATION or term == "cat:note"):
        return Slot.ITEM
    # Terms of use are a publisher's, and a 534 without an imprint describes only the source of a copy.
    if (
        field.tag == "540" or (field.tag == "534" and not field.values("ct"))
    ) and slot is Slot.DOWN_FROM_WORK:
        return Slot.MANIFESTATION
    return Slot.DOWN_FROM_WORK if field.tag == "536" and slot is Slot.WORK else slot  # one edition's funding


def _copy_terms(draft: Draft, field: Field, selector: Selector) -> None:
    assert selector.heading
    labels = field.values(selector.codes) if selector.each else [field.text(selector.codes)]
    # With several terms in a field there is no telling which one an identifier belongs to.
    identifiers = authority_identifiers(field, draft.rules.terms) if len(labels) == 1 else ()
    code, role = role_in(field, draft.rules)
    term, slot = selector.term, _slot(selector.term, field, draft.rules.elements)
    if role and slot is not Slot.ITEM:
        term, slot = _by_role(term, slot, code, role, draft)
    elif field.tag == "386" and slot is Slot.WORK:
        slot = _slot_of_characteristic(field, draft)
    note = "; ".join(filter(None, [trim(field.first("3")), role]))
    for label in labels:
        if found := term_heading(selector.heading, trim(label), vocabulary_of(field), identifiers):
            draft.cite(term, found, slot, note)


def _by_role(term: str, slot: Slot, code: str, role: str, draft: Draft) -> tuple[str, Slot]:
    """A translator's nationality is not the author's, nor a place of printing the work's."""
    words = fold(role)
    if term == "cat:associatedPlace" and _ORIGIN.search(words):
        return "cat:placeOfOrigin", slot
    level = draft.rules.relators.by_code[code].level if code else "work"
    if level != "work":
        return term, Slot[level.upper()]
    if not code and _OF_AN_EDITION.search(words):
        return term, Slot.MANIFESTATION
    is_of_a_version = draft.rules.words.any_function.find(words) or _OF_A_VERSION.search(words)
    return term, Slot.EXPRESSION if is_of_a_version and not code else slot


def _slot_of_characteristic(field: Field, draft: Draft) -> Slot:
    """$3 may say whose it is. In a translation's record, one that names nobody may be the translator's."""
    if draft.rules.words.any_function.find(fold(field.first("3"))):
        return Slot.EXPRESSION
    return Slot.DOWN_FROM_WORK if is_translation(draft) else Slot.WORK


def describe_titles(draft: Draft) -> None:
    for field in draft.titles:
        remainder = _remainder(field)
        subtitle, *parallels = _PARALLEL.split(remainder) if "=" in remainder else [remainder]
        found = [("cat:titleProper", field.text("anpkfgs")), ("cat:otherTitleInformation", subtitle)]
        for parallel in parallels:
            title, _, its_subtitle = parallel.partition(" : ")
            found += [("cat:parallelTitle", title), ("cat:otherTitleInformation", its_subtitle)]
        for term, text in found:
            if text := text and trim(text).lstrip(":;= "):
                draft.state(term, text, language=draft.language_tag(field, text))


def _remainder(field: Field) -> str:
    """245 $b, with the equals sign that ends the subfield before it."""
    text, before = "", ""
    for code, value in field.subfields:
        if code == "b":
            text += f" = {value}" if before.rstrip().endswith("=") else f" {value}"
        before = value
    return text


def describe_publishers(draft: Draft) -> None:
    """Each publisher that a continuing resource has had, with its span (Yee's example 6)."""
    if draft.record.leader[7] not in "si":
        return
    fields = [f for f in draft.record.all("260", "264") if f.tag == "260" or f.indicators[1] == "1"]
    if not any(field.first("3") or field.indicators[0] in "23" for field in fields):
        return
    for field in map(with_own_brackets, fields):
        span = trim(field.first("3")) or {"2": "later", "3": "latest"}.get(field.indicators[0], "earliest")
        names = [in_imprint(field.first("a")), ", ".join(map(in_imprint, field.values("b")))]
        draft.state("cat:publisherHistory", " : ".join(filter(None, names)), note=span)


def describe_carrier(draft: Draft, carrier: Carrier) -> None:
    record = draft.record
    draft.state("cat:carrier", carrier.name)
    describe_publishers(draft)
    if carrier.media != "unmediated":
        if formats := draft.rules.carriers.formats.get(carrier.name):
            for name in formats_of(record, formats):
                draft.state("cat:carrierFormat", name)
        draft.state("cat:mediaType", carrier.media)
    for field in record.all("336"):
        for term in map(trim, field.values("a")):
            if draft.rules.carriers.content_by_term.get(term.lower()) is not draft.content:
                draft.state("cat:contentTerm", term)
    length, has_volumes = _read_extent(physical.text("a") if (physical := record.first("300")) else "")
    draft.state("cat:extentOfExpression", length)
    for field in record.all("306"):
        for time in field.values("a"):
            if re.fullmatch(r"\d{6}", time):
                draft.state("cat:extentOfExpression", f"{time[:2]}:{time[2:4]}:{time[4:]}")
    draft.state("cat:modeOfIssuance", _mode_of_issuance(draft, has_volumes))


@lru_cache(maxsize=2048)
def _read_extent(extent: str) -> tuple[str, bool]:
    """The duration or the number of pages, and whether there are several volumes."""
    length = ("min" in extent and _DURATION.search(extent)) or _PAGES.search(extent)
    return length[0] if length else "", _VOLUMES.search(extent) is not None


def _mode_of_issuance(draft: Draft, has_volumes: bool) -> str:
    level = draft.record.leader[7]
    if level in "si":
        return "issued in successive parts" if level == "s" else "issued as an integrating resource"
    several = draft.record.leader[19] == "a" or has_volumes
    return "issued in two or more parts" if several else "issued as a single unit"


def describe_numbers(draft: Draft, numbers: tuple[str, ...]) -> None:
    for field in draft.record.all("020"):
        for value in field.values("a"):
            draft.state("cat:isbn", isbn13(value) or trim(value))
    for number in numbers:
        if number.startswith("oclc:"):
            draft.state("cat:oclcNumber", number.removeprefix("oclc:"))
