"""What a record offers for naming its work and expression, beyond a main entry and a title (Yee 1.1, 2.1)."""

from __future__ import annotations

import re

from frbr.dates import Content
from frbr.describe.agents.contributors import Responsibility, roles_of
from frbr.describe.agents.names import agent_heading
from frbr.describe.claims import Modification, Particulars, Version
from frbr.describe.draft import Draft
from frbr.describe.headings import Heading, HeadingKind
from frbr.describe.reach import is_literature
from frbr.describe.tables.words import Function
from frbr.describe.titles.comparing import Title
from frbr.describe.titles.of_works import work_title
from frbr.marc.record import Field
from frbr.text import fold, trim

_UNTITLED = re.compile(
    r"(?i)\[\W*(untitled|(without|no|ohne|sans|sin|senza|sem|zonder|utan|uten|uden) "
    r"(title|titt?el|titre|t[ií]t[uo]lo))\W*\]"
)
# An editor who works on one text, rather than gathering several.
_OF_ONE_TEXT = re.compile(
    r"\b(manuscripts?|mss?|notes|glossary|facsimile|critical edition|handschrift|manuscri\w+)\b"
)
_GATHERED = re.compile(
    r"\b(antholog|antolog|anthol|essays|stories|poems|plays|papers|reader|collect|select|compil|sammlung|recueil)"
)
_POPULAR_FORMS = ("jz", "pp", "rc", "bl", "cy", "bg", "fm", "gm", "rg")  # 008/18-19
_POPULAR = re.compile(r"\b(jazz|popular|rock|blues|country|folk)\b")
_TRIBUTE = re.compile(r"(?<=\w) (plays?|sings?|joue|chante|spielt|singt|interpreta|canta) |\btribute to ")
_SMALL_GROUP = 4
_AND_OTHERS = re.compile(
    r"\.\.\.|…|\bet al\b|\bothers\b|\bu\. ?a\.|\bи др|\be\.a\.|\bm\. ?fl\b|\b(autres|otros|altri)\b"
)
_LEADING_ROLES = ("cnd", "msd")


def particulars_of(
    draft: Draft, people: Responsibility, version: Version, title: Title
) -> Particulars | None:
    editor = _compiler(draft, people, version) if people.creator is None else None
    leader = _leader(draft)[0]
    supplied = _supplied_title(draft) if not title.key or _UNTITLED.fullmatch(title.text) else ""
    if not (editor or leader or supplied):
        return None
    return Particulars(
        editor.id if editor else 0,
        editor.label if editor else "",
        leader.id if leader else 0,
        _short(leader),
        supplied,
    )


def particulars_of_parts(draft: Draft, host: Title) -> Particulars:
    leader, throughout = _leader(draft)
    if not (leader and throughout):
        return Particulars(host_title=host.text)
    return Particulars(leader_heading=leader.id, leader_label=_short(leader), host_title=host.text)


def _short(agent: Heading | None) -> str:
    """As an expression names a contributor."""
    return "" if not agent else agent.label.partition(",")[0] if agent.name.forenames else agent.label


def _entries(draft: Draft, *tags: str) -> list[tuple[Field, Heading]]:
    fields = [field for field in draft.record.all(*tags) if not field.values("t5")]
    return [(f, agent) for f in fields if (agent := agent_heading(f, draft.paired(f), draft.rules))]


def _compiler(draft: Draft, people: Responsibility, version: Version) -> Heading | None:
    """The sole editor of a compilation stands for its creator (Yee 1.1.1, 1.1.2.1, example 2)."""
    record = draft.record
    editors = [each for each in version.contributors if each.function is Function.EDITOR]
    if len({each.words for each in editors}) != 1 or draft.content is not Content.TEXT:
        return None
    if record.leader[7] in "si" or "130" in record.by_tag:
        return None
    statement = fold(" ".join(field.text("abc") for field in record.all("245")))
    is_of_one_text = (
        is_literature(draft)
        or Modification.TRANSLATION in version.modifications
        or _OF_ONE_TEXT.search(statement)
    )
    has_authors = any(f.values("r") or " / " in f.first("a") for f in record.all("505"))
    if is_of_one_text and not (has_authors or _GATHERED.search(statement)):
        return None
    if any(_AND_OTHERS.search(field.text("c")) for field in record.all("245")):
        return None
    persons = [(f, agent) for f, agent in _entries(draft, "700") if agent.kind is HeadingKind.PERSON]
    relators = draft.rules.relators.by_code
    if not has_authors and any(
        relators[code].function is Function.CREATOR
        for f, _ in persons
        for code in roles_of(f, draft.rules)[0]
    ):
        return None
    named = {agent.id: agent for _, agent in persons if editors[0].surname in agent.name.surname.split()}
    return next(iter(named.values())) if len(named) == 1 else None


def _leader(draft: Draft) -> tuple[Heading | None, bool]:
    """The performer under whom a recording is entered, else its conductor, else the one it credits first;
    and whether that one leads every piece, which on an anthology nobody does."""
    if draft.content is not Content.PERFORMED_MUSIC:
        return None, False
    record, relators = draft.record, draft.rules.relators.by_code
    statements = [field.text("ac" if field.tag == "245" else "a") for field in record.all("245", "511")]
    credited = f" {fold(' '.join(statements))} "
    performers: list[tuple[bool, bool, int, int, Heading]] = []
    for field, agent in _entries(draft, "100", "110", "700", "710"):
        codes = roles_of(field, draft.rules)[0]
        performs = any(relators[code].function is Function.PERFORMER for code in codes)
        if field.tag[0] == "1":
            if performs or (not codes and _is_entered_under_performer(draft, agent)):
                return agent, True
        elif performs or not codes:
            place = credited.find(f" {agent.name.surname or agent.name.key} ")
            performers.append(
                (not set(codes) & set(_LEADING_ROLES), place < 0, place, len(performers), agent)
            )
    conductors = sum(not each[0] for each in performers)
    is_one_group = conductors == 1 or (not conductors and len(performers) <= _SMALL_GROUP)
    return (min(performers)[-1] if performers else None), is_one_group and " various " not in credited


def _is_entered_under_performer(draft: Draft, agent: Heading) -> bool:
    """A composer has a uniform title or name-title entries, and a classical record its form or medium."""
    record = draft.record
    performing = fold(" ".join(field.text("a") for field in record.all("511")))
    if f" {agent.name.surname or agent.name.key} " in f" {performing} ":
        return True
    title = fold(" ".join(field.text("ab") for field in record.all("245")))
    if (tribute := _TRIBUTE.search(title)) and agent.name.surname not in title[: tribute.start()].split():
        return False
    is_composer = "240" in record.by_tag or any(f.values("mnr") for f in record.all("700") if f.first("t"))
    topics = fold(" ".join(field.first("a") for field in record.all("650", "655")))
    is_popular = record.control("008")[18:20] in _POPULAR_FORMS or _POPULAR.search(topics)
    return not is_composer and (agent.kind is HeadingKind.BODY or bool(is_popular))


def _supplied_title(draft: Draft) -> str:
    """For a work that bears none (Yee 1.1.3.1)."""
    record = draft.record
    for field in record.all("130", "240", "243"):
        if (title := work_title(field, draft.rules.words).title).key:
            return title.text
    for tag, codes in (("245", "b"), ("246", "anp"), ("242", "anp"), ("222", "a"), ("740", "anp")):
        for field in record.all(tag):
            if fold(text := trim(field.text(codes))) and not (tag == "740" and field.indicators[1] == "2"):
                return text
    forms = [text for field in record.all("380", "655") if fold(text := trim(field.first("a")))]
    return f"[{forms[0]}]" if forms else ""
