"""Other works that a record names: contained works, series, subjects, related works and linking fields."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache

from frbr.describe.agents.names import agent_heading, name_from_heading_text
from frbr.describe.claims import Basis, Claim, Family, Kind, Link, LinkKind, Role
from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import authority_identifiers, issn, linked_numbers
from frbr.describe.headings import Heading, Name
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Statement
from frbr.describe.titles.comparing import split_qualifier, split_subtitle, title_of
from frbr.describe.titles.of_works import WorkTitle, qualifier_traits, work_title
from frbr.ids import digest
from frbr.marc.record import Field
from frbr.text import fold, tidy, trim

_SAME_WORK_LINKS = {
    "765": LinkKind.TRANSLATION,
    "767": LinkKind.TRANSLATION,
    "775": LinkKind.OTHER_EDITION,
    "776": LinkKind.OTHER_FORM,
    "7800": LinkKind.EARLIER,
    "7850": LinkKind.LATER,
    "7858": LinkKind.LATER,
}
_LINKING_TAGS = (
    "760",
    "762",
    "765",
    "767",
    "770",
    "772",
    "773",
    "774",
    "775",
    "776",
    "777",
    "780",
    "785",
    "786",
    "787",
)
_DIGITS = re.compile(r"\d+")
_MANIFESTATION_TERMS = ("cat:issuedWith",)


@dataclass(frozen=True, slots=True)
class Citation:
    """A work as one field names it."""

    work: WorkTitle
    name: Name | None = None
    agent: Heading | None = None
    label: str = ""  # of the creator
    identifiers: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()
    controlled: bool = True
    language: str = ""

    @classmethod
    def by(cls, creator: Heading | None, work: WorkTitle, *, controlled: bool = True) -> Citation:
        if creator is None:
            return cls(work, controlled=controlled)
        return cls(work, creator.name, creator, creator.label, controlled=controlled)


@lru_cache(maxsize=8192)
def cited_in(field: Field, paired: Field | None, rules: Rules) -> Citation | None:
    """From a name-title or title heading."""
    has_name = field.tag[1:] in ("00", "10", "11")
    if has_name and not field.first("t"):
        return None
    work = work_title(field, rules.words)
    agent = agent_heading(field, paired, rules) if has_name else None
    if not work.title.key:
        return None
    subdivided = field.tag[0] == "6" and bool(field.values("vxyz"))
    identifiers = () if subdivided else authority_identifiers(field, rules.terms)
    numbers = () if field.tag[0] == "6" else tuple(filter(None, map(issn, field.values("x"))))
    name, label = (agent.name, agent.label) if agent else (None, "")
    return Citation(work, name, agent, label, identifiers, numbers, True, trim(field.first("l")))


def cited_by_link(field: Field, source: str, rules: Rules) -> Citation:
    main, qualifiers = split_qualifier(tidy(field.first("t") or field.first("s")))
    if field.first("s") and field.first("t"):
        qualifiers = qualifiers or split_qualifier(tidy(field.first("s")))[1]
    traits, film = qualifier_traits(qualifiers, rules.words)
    shown = " : ".join(q for q in qualifiers if fold(q) not in rules.words.carrier_qualifiers)
    main, subtitle = split_subtitle(main)
    work = WorkTitle(title_of(main, rules.words), tuple(traits), shown, film=film, subtitle=subtitle)
    label = trim(field.first("a"))
    name = name_from_heading_text(label, rules) if fold(label) else None
    return Citation(work, name, None, label, (), linked_numbers(field, source), controlled=False)


def claim_for(citation: Citation, role: Role, member: int, draft: Draft, kind: Kind | None = None) -> Claim:
    work, words = citation.work, draft.rules.words
    if citation.agent:
        draft.headings[citation.agent.id] = citation.agent
    if work.film or work.music:
        kind = Kind(Family.FILM if work.film else Family.MUSIC)
    return Claim(
        member,
        role,
        work.title,
        Basis.UNIFORM_TITLE if citation.controlled else Basis.TITLE_PROPER,
        0 if role is Role.REFERENCE else draft.record_id,
        citation.name,
        citation.agent.id if citation.agent else 0,
        citation.label,
        kind,
        tuple(sorted(work.traits)),
        title_of(work.subtitle, words) if work.subtitle else None,
        bonds=(f"name {citation.name.block}",) if citation.name else ("uniform title",) * citation.controlled,
        identifiers=citation.identifiers,
        numbers=citation.numbers,
        qualifier=work.qualifier,
    )


def refer(
    draft: Draft,
    term: str,
    citation: Citation,
    slot: Slot = Slot.WORK,
    note: str = "",
    kind: Kind | None = None,
) -> None:
    """State a relationship to a work, which exists from now on even if it is not held."""
    work = citation.work
    if not work.title.key and not citation.numbers:
        return
    member = digest(
        "reference", citation.label, str(citation.agent.id if citation.agent else ""), work.title.text,
        work.subtitle, work.qualifier, str(citation.controlled), kind.family if kind else "",
        *citation.identifiers, *citation.numbers,
    )  # fmt: skip
    draft.claims[member] = claim_for(citation, Role.REFERENCE, member, draft, kind)
    label = f"{citation.label}. {work.title.text}" if citation.label else work.title.text
    draft.place(slot, Statement(term, label or citation.numbers[0], member, note=note))


def describe_series(draft: Draft) -> list[tuple[str, str]]:
    """Returns each series' title key with the numbers that this record has in it."""
    numbering = []
    for field in draft.record.all("800", "810", "811", "830", "440"):
        if citation := cited_in(field, draft.paired(field), draft.rules):
            refer(draft, "cat:inSeries", citation, Slot.DOWN_FROM_EXPRESSION, trim(field.text("v")))
            numbering.append((citation.work.title.key, " ".join(_DIGITS.findall(field.text("v")))))
    if not any(number for _, number in numbering):
        for field in draft.record.all("490"):
            text, number = field.first("a").partition(" / ")[0], field.text("v")
            if not number and (run_in := re.search(r"\d[\d\W]*$", text)):
                text, number = text[: run_in.start()], run_in[0]
            numbering.append((title_of(text, draft.rules.words).key, " ".join(_DIGITS.findall(number))))
    return numbering


def describe_works_as_subjects(draft: Draft) -> None:
    for field in draft.record.all("600", "610", "611", "630"):
        citation = (
            cited_in(field, draft.paired(field), draft.rules)
            if field.tag == "630" or field.first("t")
            else None
        )
        if citation and not citation.work.collective:
            depicted = "depicted" in field.text("e") or "dpc" in field.text("4")
            refer(draft, "cat:depicts" if depicted else "cat:about", citation)
        elif citation and citation.agent:
            draft.cite("dcterms:subject", citation.agent)


def describe_linking_fields(draft: Draft) -> list[Link]:
    """Links within a work are returned for grouping; the others become related works."""
    relations = draft.rules.relations
    links = []
    mergers = [field for field in draft.record.all("785") if field.indicators[1] == "7"]
    for field in draft.record.all(*_LINKING_TAGS):
        citation = cited_by_link(field, draft.source, draft.rules)
        designator = fold(field.first("i"))
        kind = _SAME_WORK_LINKS.get(field.tag) or _SAME_WORK_LINKS.get(field.tag + field.indicators[1])
        term = relations.designated(designator) if field.tag in ("775", "787") else ""
        if field.tag == "787" and relations.same_work.find(designator):
            kind = LinkKind.OTHER_EDITION
        elif term or not kind:
            kind = LinkKind.OTHER_WORK
            term = (
                term
                or relations.by_link.get(field.tag + field.indicators[1])
                or relations.by_link.get(field.tag, "dcterms:relation")
            )
            term = "cat:mergedWith" if any(field is partner for partner in mergers[:-1]) else term
            slot = Slot.MANIFESTATION if term in _MANIFESTATION_TERMS else Slot.WORK
            refer(draft, term, citation, slot, trim(field.text("g")))
            if field.tag not in ("780", "785") and not relations.by_term[term].derivative:
                continue
        qualifier = next((trait.value for trait in citation.work.traits), "")
        block = citation.name.block if citation.name else ""
        links.append(Link(kind, field.tag, citation.numbers, citation.work.title, block, qualifier))
    return links


def work_identifiers(draft: Draft) -> tuple[str, ...]:
    """$0 and $1 of the uniform title, and a 758 that names this record's own work."""
    fields = draft.record.all("130", "240")
    for field in draft.record.all("758"):
        relationship = fold(field.text("i4"))
        if not relationship or re.search(
            r"has work|work manifested|p30135|instance of|instanceof", relationship
        ):
            fields.append(field)
    return tuple(
        sorted({each for field in fields for each in authority_identifiers(field, draft.rules.terms)})
    )


def is_analytic(field: Field, rules: Rules) -> bool:
    if designator := fold(field.first("i")):
        term = rules.relations.designated(designator)
        if term or rules.relations.same_work.find(designator):
            return term == "frbr:part"
    return field.indicators[1] == "2"
