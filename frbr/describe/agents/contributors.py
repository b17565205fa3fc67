"""Who did what: name entries with their roles, and the statement of responsibility."""

from __future__ import annotations

import re
from functools import lru_cache

from msgspec.structs import replace

from frbr.dates import Content
from frbr.describe.agents.names import agent_heading
from frbr.describe.claims import Contributor
from frbr.describe.draft import Draft
from frbr.describe.headings import Heading, HeadingKind
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Value
from frbr.describe.tables.words import Function, Words
from frbr.describe.titles.comparing import normalize, squeeze
from frbr.marc.record import Field
from frbr.text import fold, trim

_CODE_OF_FUNCTION = {
    Function.TRANSLATOR: "trl",
    Function.EDITOR: "edt",
    Function.ILLUSTRATOR: "ill",
    Function.NARRATOR: "nrt",
    Function.ADAPTER: "adp",
    Function.ABRIDGER: "abr",
    Function.DIRECTOR: "drt",
}
_PICTURE_MAKERS = ("art", "pht", "egr", "etr", "ltg")
_FUNDERS = ("fnd", "spn", "pat")
_PRODUCERS = (
    "pro",
    "prn",
    "rpc",
    "prd",
    "pmn",
    "eng",
    "sde",
    "sds",
    "dsr",
    "adi",
    "ard",
    "pht",
    "art",
    "pre",
    "hst",
)
_RECORDED = (Content.PERFORMED_MUSIC, Content.SPOKEN_WORD)
_NEXT_CLAUSE = re.compile(r"\s*;\s+|\.\s+(?=\[)")
_NAME_TOKEN = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*|[,;&]")


class Clause(Value, frozen=True):
    """One statement of responsibility."""

    text: str
    folded: str
    functions: tuple[Function, ...]


class Responsibility(Value, frozen=True):
    creator: Heading | None
    added: tuple[Heading, ...]  # those who answer for the work, or whose role is unknown
    contributors: tuple[Contributor, ...]
    clauses: tuple[Clause, ...]


def responsibility(draft: Draft, translated: bool, run_on: str = "") -> Responsibility:
    """`run_on` is a statement of responsibility that was left in the title's subfield."""
    record, rules = draft.record, draft.rules
    clauses = _statement_of_responsibility(draft, run_on)
    creator = None
    if (main := record.first("100", "110", "111") or _author_as_analytic(draft)) and (
        creator := agent_heading(main, draft.paired(main), rules)
    ):
        draft.cite("dcterms:creator", creator)
        for code in roles_of(main, rules)[0]:
            draft.cite(f"relator:{code}", creator, Slot.WORK)
    added, contributors = [], []
    for field in record.all("700", "710", "711", "720"):
        agent = None if field.first("t") else agent_heading(field, draft.paired(field), rules)
        if agent is None or (creator and agent.name == creator.name and not roles_of(field, rules)[0]):
            continue
        codes, unlisted = roles_of(field, rules)
        codes = codes or _roles_from_statement(agent, clauses)
        is_of_a_copy = field.first("5")  # the heading is true of one library's copy only
        slots, functions = [], []
        for code in codes:
            slots.append(Slot.ITEM if is_of_a_copy else _slot(code, draft, creator, translated))
            draft.cite(f"relator:{code}", agent, slots[-1])
            if function := rules.relators.by_code[code].function:
                functions.append(function)
        if not codes:
            slot = Slot.ITEM if is_of_a_copy else _slot_without_role(draft, translated)
            draft.cite("dcterms:contributor", agent, slot, note=unlisted)
            if is_of_a_copy:
                continue
            functions = _presumed_function(draft, agent, translated, clauses)
        for function in functions:
            contributors.append(_contributor(function, agent, rules.words))
        if not codes or Slot.WORK in slots or Slot.DOWN_FROM_WORK in slots or Function.EDITOR in functions:
            added.append(agent)
    for clause in clauses:
        for function in clause.functions:
            if not any(
                known.function is function and known.surname in clause.folded for known in contributors
            ):
                contributors += _named_in(clause, function, creator, rules.words)
    if draft.content is Content.PERFORMED_MUSIC and not any(
        c.function is Function.PERFORMER for c in contributors
    ):
        for field in record.all("511"):
            contributors += _named_in(
                _clause(field.text("a"), rules.words), Function.PERFORMER, creator, rules.words
            )
    return Responsibility(creator, tuple(added), tuple(contributors), clauses)


def _author_as_analytic(draft: Draft) -> Field | None:
    """A record entered under title whose one analytic entry names that very title."""
    if "700" not in draft.record.by_tag:
        return None
    analytics = [
        field for field in draft.record.all("700") if field.indicators[1] == "2" and field.first("t")
    ]
    title, words = draft.record.first("245"), draft.rules.words
    if len(analytics) != 1 or not title or draft.content not in (Content.TEXT, Content.SPOKEN_WORD):
        return None
    titles = {squeeze(normalize(text, words)) for text in (analytics[0].first("t"), title.first("a"))}
    return analytics[0] if len(titles) == 1 and "130" not in draft.record.by_tag else None


def roles_of(field: Field, rules: Rules) -> tuple[tuple[str, ...], str]:
    """The relator codes of a field, and any role that the table does not list."""
    relators = rules.relators
    codes, unlisted, worded = [], [], "j" if field.tag.endswith("11") else "e"
    for code, value in field.subfields:
        if code == "4":
            codes.append(value.strip(" .").rpartition("/")[2].lower())
        elif code == worded:
            if found := relators.code_of_term.get(fold(value)):
                codes.append(found)
            else:
                unlisted.append(trim(value))
    listed = tuple([code for code in dict.fromkeys(codes) if code in relators.by_code]) if codes else ()
    return listed, ", ".join(unlisted)


def _roles_from_statement(agent: Heading, clauses: tuple[Clause, ...]) -> tuple[str, ...]:
    if not clauses:
        return ()
    surname = agent.name.surname.partition(" ")[0]
    naming = [clause for clause in clauses if clause.functions and surname in clause.folded.split()]
    return tuple(
        dict.fromkeys(_CODE_OF_FUNCTION[function] for clause in naming for function in clause.functions)
    )


def _slot(code: str, draft: Draft, creator: Heading | None, translated: bool) -> Slot:
    relator = draft.rules.relators.by_code[code]
    if relator.level == "expression":
        if draft.content is Content.MOVING_IMAGE and relator.function is not Function.TRANSLATOR:
            return Slot.WORK  # a film's cast and crew (Yee 1.3.2)
        if relator.function is Function.EDITOR and creator is None:
            return Slot.DOWN_FROM_WORK  # answers for the work when nobody else does (Yee 2.3.1)
    if code in _PICTURE_MAKERS and creator and draft.content is Content.TEXT:
        return Slot.EXPRESSION
    if relator.level == "work" and draft.content is not Content.MOVING_IMAGE:
        if code in _FUNDERS:
            return Slot.DOWN_FROM_WORK
        if (
            creator
            and draft.content in _RECORDED
            and (code in _PRODUCERS or relator.function is Function.DIRECTOR)
        ):
            return Slot.EXPRESSION
        is_joint_creator = relator.function in (Function.CREATOR, Function.ISSUER) and not translated
        if creator and draft.content in (Content.TEXT, Content.SPOKEN_WORD) and not is_joint_creator:
            return Slot.DOWN_FROM_WORK  # one edition's designer did not make the work
    return Slot[relator.level.upper()]


def _slot_without_role(draft: Draft, translated: bool) -> Slot:
    if draft.content is Content.MOVING_IMAGE:
        return Slot.WORK
    return Slot.EXPRESSION if translated or draft.content in _RECORDED else Slot.DOWN_FROM_WORK


def _presumed_function(
    draft: Draft, agent: Heading, translated: bool, clauses: tuple[Clause, ...]
) -> list[Function]:
    """For grouping only: the graph does not state a role that the record does not."""
    if draft.content is Content.PERFORMED_MUSIC:
        return [Function.PERFORMER]
    if agent.kind is not HeadingKind.PERSON:
        return []
    if draft.content is Content.SPOKEN_WORD:
        return [Function.NARRATOR]
    surname = agent.name.surname.partition(" ")[0]
    accounted_for = any(Function.TRANSLATOR in c.functions or surname in c.folded.split() for c in clauses)
    return [Function.TRANSLATOR] if translated and draft.content is Content.TEXT and not accounted_for else []


def _contributor(function: Function, agent: Heading, words: Words) -> Contributor:
    name = agent.name
    if not name.forenames:
        return Contributor(function, (name.key,), name.key, agent.label)
    surnames = name.surname.split()
    telling = next((word for word in surnames if word not in words.particles), name.surname)
    return Contributor(function, (*name.forenames.split(), *surnames), telling, agent.label.partition(",")[0])


def _statement_of_responsibility(draft: Draft, run_on: str) -> tuple[Clause, ...]:
    """States 245 $c at the work or the expression, and returns its clauses with those of 250 $b and 511."""
    record, words = draft.record, draft.rules.words
    clauses: tuple[Clause, ...] = ()
    for field in draft.titles:
        own = _clauses(statement, words) if (statement := field.text("c")) else ()
        for position, clause in enumerate(own):
            is_later = position > 0 and draft.content in (Content.TEXT, *_RECORDED)
            is_subsidiary = (
                bool(set(clause.functions) - {Function.ADAPTER, Function.DIRECTOR})
                if clause.functions
                else is_later
            )
            term = "cat:expressionResponsibility" if is_subsidiary else "cat:workResponsibility"
            draft.state(term, clause.text, language=draft.language_tag(field, clause.text))
        clauses = clauses or own
    further = [run_on]
    for field in record.all("250"):
        further.append(field.text("b"))
    if draft.content is Content.SPOKEN_WORD:
        further += [field.text("a") for field in record.all("511")]
    for note in draft.general_notes:
        if " by " in note and _is_credit(note, words):
            further.append(note)
    for statement in filter(None, further):
        clauses += _clauses(statement, words)
    if not clauses or draft.content is Content.MOVING_IMAGE:
        return clauses
    # Outside film, a director heads an office or conducts.
    return tuple([replace(c, functions=()) if Function.DIRECTOR in c.functions else c for c in clauses])


def _is_credit(note: str, words: Words) -> bool:
    """A note such as "Translated by A. Smith" or "Read by B. Jones"."""
    is_short_credit = len(note) < 100 and ":" not in note
    return is_short_credit and note.partition(" ")[0].lower() in words.function_vocabulary


@lru_cache(maxsize=2048)
def _clauses(text: str, words: Words) -> tuple[Clause, ...]:
    parts = [trim(part) for part in _NEXT_CLAUSE.split(text)] if ";" in text or "[" in text else [trim(text)]
    return tuple([_clause(_balanced(part), words) for part in parts if part])


def _balanced(text: str) -> str:
    """Brackets may open in one clause and close in another."""
    opened = text.count("[") - text.count("]")
    return text + "]" if opened > 0 else "[" + text if opened < 0 else text


def _clause(text: str, words: Words) -> Clause:
    folded = fold(text)
    if not words.any_function.find(folded):
        return Clause(text, folded, ())
    lists = {**words.functions, Function.ADAPTER: words.adaptation, Function.ABRIDGER: words.abridged}
    return Clause(
        text, folded, tuple(function for function, phrases in lists.items() if phrases.find(folded))
    )


def _named_in(clause: Clause, function: Function, creator: Heading | None, words: Words) -> list[Contributor]:
    """Runs of capitalized words, for a contributor who has no added entry."""
    runs: list[list[str]] = [[]]
    for token in _NAME_TOKEN.findall(clause.text):
        is_function = len(token) > 1 and fold(token) in words.function_vocabulary
        if token[0].isalpha() and not token[0].islower() and not is_function and fold(token):
            runs[-1].append(token)
        elif runs[-1]:
            runs.append([])
    names = [run for run in runs if len(run) > 1] or [run for run in runs if run][-1:]
    if (
        len(names) == 1
        and len(names[0]) == 1
        and not re.search(r"\b(by|de|por|par|von|av|di)\b|,", clause.text)
    ):
        return []  # "translated from the French"
    found = [Contributor(function, tuple(fold(" ".join(run)).split()), "", " ".join(run)) for run in names]
    own = set(creator.name.key.replace(",", "").split()) if creator else set()
    return [each for each in found if not {word for word in each.words if len(word) > 3} <= own]
