"""Other works that a record names: contained works, series, subjects and related works."""

from __future__ import annotations

import re
from functools import lru_cache

from frbr.describe.agents.names import agent_heading, name_from_heading_text
from frbr.describe.claims import Basis, Claim, Family, Kind, Role
from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import authority_identifiers, issn, linked_numbers
from frbr.describe.headings import Heading, Name
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Statement, Value
from frbr.describe.titles.comparing import normalize_parts, plain_letters, squeeze, title_of
from frbr.describe.titles.of_works import WorkTitle, read_qualifiers, work_title
from frbr.describe.titles.recoding import recoded
from frbr.describe.titles.run_on import split_qualifier, split_subtitle
from frbr.ids import digest
from frbr.marc.record import Field
from frbr.memo import remembered
from frbr.text import fold, tidy, trim

_MOST_NAMES = 3
_DIGITS = re.compile(r"\d+")


class Citation(Value, frozen=True):
    """A work as one field names it."""

    work: WorkTitle
    name: Name | None = None
    agent: Heading | None = None
    label: str = ""  # of the creator
    identifiers: tuple[str, ...] = ()
    numbers: tuple[str, ...] = ()
    controlled: bool = True
    language: str = ""
    as_coded: tuple[str, ...] = ()  # see `marks`, where the field had to be recoded

    def marks(self) -> tuple[str, ...]:
        """What the id of a contained work is made from. Decisions name it, so it must not change."""
        traits = "".join(trait.value for trait in self.work.traits)
        return self.as_coded or (squeeze(self.work.title.words), traits, self.language)

    @classmethod
    def by(cls, creator: Heading | None, work: WorkTitle, *, controlled: bool = True) -> Citation:
        if creator is None:
            return cls(work, controlled=controlled)
        return cls(work, creator.name, creator, creator.label, controlled=controlled)


@remembered(4096)
def cited_in(field: Field, paired: Field | None, rules: Rules) -> Citation | None:
    """From a name-title or title heading."""
    has_name = field.tag[1:] in ("00", "10", "11")
    if has_name and not field.first("t"):
        return None
    read = recoded(field, rules)
    work = work_title(read, rules.words)
    agent = agent_heading(field, paired, rules) if has_name else None
    if not work.title.key:
        return None
    subdivided = field.tag[0] == "6" and bool(field.values("vxyz"))
    identifiers = () if subdivided else authority_identifiers(field, rules.terms)
    numbers = () if field.tag[0] == "6" else tuple(filter(None, map(issn, field.values("x"))))
    name, label = (agent.name, agent.label) if agent else (None, "")
    as_coded: tuple[str, ...] = ()
    if read is not field:
        as_coded = Citation(work_title(field, rules.words), language=trim(field.first("l"))).marks()
    return Citation(work, name, agent, label, identifiers, numbers, True, trim(read.first("l")), as_coded)


def cited_by_link(field: Field, source: str, rules: Rules) -> Citation:
    main, qualifiers = split_qualifier(tidy(field.first("t") or field.first("s")))
    if field.first("s") and field.first("t"):
        qualifiers = qualifiers or split_qualifier(tidy(field.first("s")))[1]
    traits, film, shown = read_qualifiers(qualifiers, rules.words)
    main, subtitle = split_subtitle(main)
    work = WorkTitle(title_of(main, rules.words), tuple(traits), shown, film=film, subtitle=subtitle)
    label = trim(field.first("a"))
    name = name_from_heading_text(label, rules) if fold(label) else None
    return Citation(work, name, None, label, (), linked_numbers(field, source), controlled=False)


def name_bonds(name: Name) -> tuple[str, ...]:
    """Beside one title, it takes little to show that two forms of a name are one author's."""
    bonds = [f"name {name.block}"]
    if " " in name.surname and len(surnames := name.surname.split()) <= _MOST_NAMES:
        # "Conan Doyle, Arthur" and "Arthur Conan Doyle" may be "Doyle, Arthur Conan".
        bonds.append(f"name {plain_letters(surnames[-1])}, {(name.forenames or name.surname)[0]}")
    if name.filing_block != name.block:
        bonds.append(f"name {name.filing_block}")
    if name.surname and name.birth and name.death:
        bonds.append(f"life {name.birth} {name.death}")  # the same in any romanization
    return tuple(bonds)


def claim_for(citation: Citation, role: Role, member: int, draft: Draft, kind: Kind | None = None) -> Claim:
    work, words = citation.work, draft.rules.words
    if citation.agent:
        draft.headings[citation.agent.id] = citation.agent
    return Claim(
        member,
        role,
        work.title,
        Basis.UNIFORM_TITLE if citation.controlled else Basis.TITLE_PROPER,
        0 if role is Role.REFERENCE else draft.record_id,
        citation.name,
        citation.agent.id if citation.agent else 0,
        citation.label,
        _kind_cited(citation, kind),
        tuple(sorted(work.traits)),
        title_of(work.subtitle, words) if work.subtitle else None,
        bonds=name_bonds(citation.name) if citation.name else ("uniform title",) * citation.controlled,
        identifiers=_of_works(citation.identifiers, draft),
        numbers=citation.numbers,
        qualifier=work.qualifier,
    )


def _kind_cited(citation: Citation, otherwise: Kind | None) -> Kind | None:
    work = citation.work
    return Kind(Family.FILM if work.film else Family.MUSIC) if work.film or work.music else otherwise


def _of_works(identifiers: tuple[str, ...], draft: Draft) -> tuple[str, ...]:
    if not identifiers:
        return ()
    agents = agent_identifiers(draft)
    return tuple([each for each in identifiers if each not in agents])


def agent_identifiers(draft: Draft) -> set[str]:
    """An identifier that also stands on a bare name is that agent's, wherever else the record puts it."""
    names = draft.record.all("100", "110", "111", "600", "700", "710", "711")
    bare = [field for field in names if not field.first("t")]
    return {each for field in bare for each in authority_identifiers(field, draft.rules.terms)}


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
    kind = _kind_cited(citation, kind)  # claims that differ must not share an identifier
    member = digest(
        "reference", citation.label, str(citation.agent.id if citation.agent else ""), work.title.text,
        work.subtitle, work.qualifier, str(citation.controlled), kind.family if kind else "",
        *_of_works(citation.identifiers, draft), *citation.numbers,
    )  # fmt: skip
    draft.claims[member] = claim_for(citation, Role.REFERENCE, member, draft, kind)
    label = f"{citation.label}. {work.title.text}" if citation.label else work.title.text
    draft.place(slot, Statement(term, label or citation.numbers[0], member, note=note))


def describe_series(draft: Draft) -> list[tuple[str, str]]:
    """Returns each series' title key with the numbers that this record has in it."""
    numbering, is_numbered = [], False
    for field in draft.record.all("800", "810", "811", "830", "440"):
        volume = field.text("v")
        if citation := cited_in(_unnumbered(field) if volume else field, draft.paired(field), draft.rules):
            refer(draft, "cat:inSeries", citation, Slot.DOWN_FROM_EXPRESSION, trim(volume))
            number = _number(volume, draft)
            numbering.append((citation.work.title.key, number))
            is_numbered = is_numbered or bool(number)
    if not is_numbered:
        for field in draft.record.all("490"):
            text, number = field.first("a").partition(" / ")[0], field.text("v")
            if not number and (run_in := re.search(r"\d[\d\W]*$", text)):
                text, number = text[: run_in.start()], run_in[0]
            numbering.append((title_of(text, draft.rules.words).key, _number(number, draft)))
    return numbering


def _unnumbered(field: Field) -> Field:
    """Without the $v that ends it, a series' heading is the same for every volume, and is read only once."""
    subfields = field.subfields
    return Field(field.tag, field.indicators, subfields[:-1]) if subfields[-1][0] == "v" else field


def _number(volume: str, draft: Draft) -> str:
    """ "Bd. 2", "v. II" and "volume two" are "2"."""
    if (digits := _DIGITS.findall(volume)) or not volume:
        return " ".join(digits)
    words = draft.rules.words
    tokens = (words.ordinals.get(token, token) for token in normalize_parts(volume, words).split())
    return " ".join(filter(str.isdigit, tokens))


def describe_works_as_subjects(draft: Draft) -> None:
    for field in draft.record.all("600", "610", "611", "630"):
        citation = (
            cited_in(field, draft.paired(field), draft.rules)
            if field.tag == "630" or field.first("t")
            else None
        )
        if citation and not citation.work.collective:
            depicted = "depicted" in field.text("e") or "dpc" in field.text("4")
            aspect = "--".join(filter(None, map(trim, field.values("vxyz"))))
            slot = Slot.ITEM if field.first("5") else Slot.WORK
            refer(draft, "cat:depicts" if depicted else "cat:about", citation, slot, aspect)
        elif citation and citation.agent:
            draft.cite("dcterms:subject", citation.agent)


def is_analytic(field: Field, rules: Rules) -> bool:
    if designator := fold(field.first("i")):
        term = rules.relations.designated(designator)
        if term or designates_same_work(field, rules):
            return term == "frbr:part"
    return field.indicators[1] == "2"


def designates_same_work(field: Field, rules: Rules) -> bool:
    return _is_of_the_same_work(field.first("i"), rules)


@lru_cache(maxsize=1024)
def _is_of_the_same_work(relationship: str, rules: Rules) -> bool:
    """The designator is matched whole, since a "free translation of" a work is another work."""
    designator = re.split(r"[:(]", relationship)[0].strip()
    first, _, rest = designator.partition(" ")
    return fold(rest if rules.languages.named(first) else designator) in rules.relations.same_work.all
