"""The works that a record contains (Yee 1.1.6).

A song, play, poem or story is the same work wherever it appears, and is known by its creator and title.
A chapter, or a piece whose title could be anyone's, belongs to its host.
"""

from __future__ import annotations

import re

from msgspec.structs import replace

from frbr.dates import Content
from frbr.describe.agents.contributors import Responsibility
from frbr.describe.agents.names import agent_heading, name_from_statement
from frbr.describe.claims import Kind, Particulars, Role, Version
from frbr.describe.draft import Draft
from frbr.describe.editions.versions import is_official
from frbr.describe.headings import Heading, HeadingKind, Name
from frbr.describe.statements import Slot, Statement
from frbr.describe.tables.words import Function, Words
from frbr.describe.titles.comparing import Title, filing_form, is_generic, normalize, squeeze, title_of
from frbr.describe.titles.of_works import WorkTitle
from frbr.describe.works.contents_notes import (
    ContentsWords,
    Entry,
    added_entries,
    coded_entries,
    plain_entries,
)
from frbr.describe.works.references import Citation, cited_in, claim_for, is_analytic
from frbr.ids import digest
from frbr.text import fold, trim

_MUSIC = (Content.PERFORMED_MUSIC, Content.NOTATED_MUSIC)
_PIECES = frozenset("jpd")  # 008/33 of short stories, poetry and drama
_FICTION = frozenset("1f")
# A volume of fiction with more entries than this, and no sign of being a collection, is a novel in chapters.
_MOST_NOVELS = 8
_PERFORMERS_FORMS = frozenset({"bl", "cy", "fm", "gm", "jz", "pp", "rc", "rg"})  # 008/18-19
_NO_TITLE = re.compile(r"(chapter|appendix|part)? ?\d*\w?")
_ROLE = re.compile(r"(?:.*?\b(?:by|par|por|door) )?(?:[^\W\dA-Z][^\s]* )*")
_ASIDE = re.compile(r" ?\([^()]*\)")


class Part(Citation, frozen=True):
    """A work that only a contents note or a 740 names."""

    written: tuple[str, str] = ("", "")  # the keys of its name and title, from which its id is made
    bond: str = ""  # what stands in for a creator who is not known
    chapter: bool = False
    title_piece: bool = False  # its collection is named after it


def contained_works(draft: Draft, people: Responsibility, uniform: WorkTitle | None) -> list[Citation]:
    """From analytic entries; failing those, from 740 and 505, which often repeat them in translation."""
    record, rules = draft.record, draft.rules
    found: list[Citation] = []
    for field in record.all("700", "710", "711", "730"):
        if (
            (field.tag == "730" or field.first("t"))
            and is_analytic(field, rules)
            and (citation := cited_in(field, draft.paired(field), rules))
        ):
            found.append(citation)
    if found or not record.first("505", "740"):
        return found
    words = rules.tables.rules(ContentsWords)
    listed = coded_entries(record, words)
    added = added_entries(record, listed, words)
    plain = plain_entries(record, words) if (is_collection := _may_gather(draft, words)) else []
    if is_collection := is_collection and _gathers(draft, listed + plain, uniform, words):
        statements = {fold(entry.title): entry.statement for entry in plain}
        added = [each._replace(statement=statements.get(fold(each.title), "")) for each in added]
        known = {fold(entry.title) for entry in (*listed, *added)}
        listed += [entry for entry in plain if fold(entry.title) not in known]
    # With fewer entries, or no sign of stories, the title is more likely that of a novel with appendages.
    is_varied = len(listed) > _MOST_NOVELS or (len(listed) > 2 and _is_of_pieces(draft, words))
    host = _Host(draft, people, words, has_title_piece=is_collection and is_varied)
    # A cataloguer who traces an author's title takes it for a work.
    is_authored = bool(people.creator and people.creator.name.surname) and not is_official(draft)
    parts = [host.part(entry, free=is_collection) for entry in listed]
    parts += [host.part(entry, free=is_collection or is_authored, traced=True) for entry in added]
    return [part for part in parts if part]


def _literary_form(draft: Draft) -> str:
    fixed = draft.record.control("008")
    return fixed[33:34] if draft.content is Content.TEXT else fixed[30:32].strip()[:1]


def _is_called_a_collection(draft: Draft, words: ContentsWords) -> bool:
    """Older records code everything as not fiction, so then only a title such as "Four plays" counts."""
    record = draft.record
    names = [field.text("a") for field in record.all("240", "245")]
    if _literary_form(draft) == "0":
        names = [name for name in names if is_generic(normalize(name, draft.rules.words), draft.rules.words)]
    else:
        genres = [f.text("av") for f in record.all("650", "655") if not f.first("x")]
        names += [f.text("b") for f in record.all("245")] + [each for each in genres if "works" not in each]
    return bool(words.gatherings.find(fold(" ".join(names))))


def _is_of_pieces(draft: Draft, words: ContentsWords) -> bool:
    is_album = draft.content is Content.PERFORMED_MUSIC
    return is_album or _literary_form(draft) in ("j", "p") or _is_called_a_collection(draft, words)


def _may_gather(draft: Draft, words: ContentsWords) -> bool:
    if draft.serial or draft.content not in (*_MUSIC, Content.TEXT, Content.SPOKEN_WORD):
        return False
    return (
        draft.content in _MUSIC
        or _literary_form(draft) in _PIECES | _FICTION
        or _is_called_a_collection(draft, words)
    )


def _gathers(draft: Draft, entries: list[Entry], uniform: WorkTitle | None, words: ContentsWords) -> bool:
    """Whether the entries are pieces, rather than the chapters, acts or movements of one work."""
    is_one_work = bool(uniform and not uniform.collective and not uniform.selections)
    if sum(bool(entry.statement) for entry in entries) > len(entries) / 2:
        return True
    if draft.content in _MUSIC:
        return not is_one_work
    if _is_of_pieces(draft, words):
        return True
    if is_one_work or any(entry.division for entry in entries):
        return False
    if _literary_form(draft) == "d" or len(entries) <= _MOST_NOVELS:
        return True
    own = (
        title_of(trim(field.first("a")), draft.rules.words) if (field := draft.record.first("245")) else None
    )
    return any(own and title_of(entry.title, draft.rules.words).key == own.key for entry in entries)


class _Host:
    """The record, as far as it tells who made its parts."""

    def __init__(
        self, draft: Draft, people: Responsibility, words: ContentsWords, *, has_title_piece: bool
    ) -> None:
        self._draft, self._words, self._creator = draft, words, people.creator
        self._recorded = draft.content is Content.PERFORMED_MUSIC
        names = (agent_heading(f, draft.paired(f), draft.rules) for f in draft.record.all("100", "700"))
        self._persons = [each for each in names if each and each.name.surname]
        self._performers = set(fold(" ".join(f.text("a") for f in draft.record.all("511"))).split())
        self._led_by_performer = self._recorded and self._is_led_by_performer()
        # A disc that is named after a composition is taken for that composition.
        has_title_piece &= self._led_by_performer or draft.content not in _MUSIC
        self._titles = {fold(field.first("a")) for field in draft.record.all("245") if has_title_piece}

    def _is_led_by_performer(self) -> bool:
        record, creator, relators = self._draft.record, self._creator, self._draft.rules.relators
        main = record.first("100", "110", "111")
        if not creator or not main or "240" in record.by_tag:
            return False
        codes = [relators.code_of_term.get(fold(role), fold(role)) for role in main.values("e4")]
        functions = {relators.by_code[code].function for code in codes if code in relators.by_code}
        if functions & {Function.CREATOR, Function.PERFORMER}:
            return Function.CREATOR not in functions
        terms = fold(" ".join(field.text("a") for field in record.all("650", "655")))
        return bool(
            creator.kind is not HeadingKind.PERSON
            or creator.name.surname in self._performers
            or record.control("008")[18:20] in _PERFORMERS_FORMS
            or self._words.performers_music.find(terms)
        )

    def part(self, entry: Entry, *, free: bool, traced: bool = False) -> Part | None:
        rules, creator = self._draft.rules, self._creator
        title = title_of(entry.title, rules.words)
        if not title.key or is_generic(title.words, rules.words) or _NO_TITLE.fullmatch(title.words):
            return None
        if filing_form(entry.title, rules.words) in self._words.apparatus:
            return None
        name, agent, label, bond = self._maker(entry.statement)
        chapter = not free or not (name or bond) or not _is_distinctive(title, rules.words, self._words)
        # Decisions and addresses name a part by its id, so that does not follow a better reading of the note.
        stated = None if self._recorded or traced else name_from_statement(entry.statement, rules)
        if creator and (not stated or stated.block == creator.name.block):
            stated = creator.name
        written = (stated.key if stated else "", squeeze(normalize(entry.written, rules.words)))
        return Part(
            WorkTitle(title),
            name,
            agent,
            label,
            controlled=False,
            written=written,
            bond=bond,
            chapter=chapter,
            title_piece=fold(entry.title) in self._titles,
        )

    def _maker(self, statement: str) -> tuple[Name | None, Heading | None, str, str]:
        """A name with its heading and label; or, where the creator is not known, only a bond."""
        rules, creator = self._draft.rules, self._creator
        statement = _ASIDE.sub("", statement).lstrip("[")
        role = found[0] if (found := _ROLE.match(statement)) and found.end() < len(statement) else ""
        text = "" if _is_subsidiary(fold(role), rules.words) else statement.removeprefix(role).strip("[] ")
        if not text:
            if creator and self._led_by_performer:
                return None, None, "", f"performer {creator.name.block}"
            return (creator.name, creator, creator.label, "") if creator else (None, None, "", "")
        name = name_from_statement(text, rules)
        surname = name.surname if name else fold(re.split(r"[,;&]| and ", text)[0])
        known = {
            each.id: each
            for each in self._persons
            if surname == each.name.surname or (name and surname == each.name.surname.rpartition(" ")[2])
            if not name or name.forenames[0] == each.name.forenames[:1]
        }
        agent = known.popitem()[1] if len(known) == 1 else None
        # On a recording, the statement names the performer as often as the creator.
        if self._recorded and surname in self._performers:
            return None, None, "", f"performer {name.block if name else surname}"
        if agent:
            return agent.name, agent, agent.label, ""
        return (name, None, _inverted(text, name), "") if name else (None, None, "", f"credited {surname}")


def _is_subsidiary(role: str, words: Words) -> bool:
    """ "Translated by" and "arr." do not introduce the creator."""
    return bool(words.any_function.find(role)) or role.startswith(("arr", "performed", "sung", "played"))


def _is_distinctive(title: Title, words: Words, contents: ContentsWords) -> bool:
    lists = (words.generic_title_words, words.music_forms, contents.undistinctive)
    return any(not word.isdigit() and all(word not in each for each in lists) for word in title.words.split())


def _inverted(statement: str, name: Name) -> str:
    words = [word.strip(",;") for word in statement.replace(".", ". ").split()]
    end = next((n for n, word in enumerate(words) if n and fold(word) == name.surname), 0)
    return f"{trim(words[end])}, {' '.join(words[:end])}" if end else trim(statement)


def describe_contained(
    draft: Draft, citation: Citation, kind: Kind, version: Version, host: Title, particulars: Particulars
) -> int:
    """Give the contained work an expression in this manifestation, and return its claim's id."""
    work, part = citation.work, citation if isinstance(citation, Part) else None
    marks = (
        (*part.written, "", "") if part else (citation.name.key if citation.name else "", *citation.marks())
    )
    member = digest("analytic", str(draft.record_id), *marks)
    claim = claim_for(citation, Role.ANALYTIC, member, draft, Kind(kind.family))
    languages = draft.rules.languages.named(citation.language)
    # The host's editor and edition say nothing of the text of one story.
    own = replace(version, languages=languages or version.languages, edition="", edition_text="", name="")
    if part and part.chapter:
        claim = replace(claim, bonds=(), host=draft.record_id)
    elif part:
        claim = replace(claim, bonds=(part.bond,) if part.bond else claim.bonds, title_piece=part.title_piece)
    else:
        claim = replace(claim, bonds=(*(() if work.collective else claim.bonds), f"within {host.key}"))
    draft.claims[member] = replace(claim, version=own, particulars=particulars)
    label = f"{citation.label}. {work.title.text}" if citation.label else work.title.text
    draft.place(Slot.WORK, Statement("frbr:part", label, member))
    draft.place(Slot.MANIFESTATION, Statement("frbr:embodimentOf", label, member))
    return member
