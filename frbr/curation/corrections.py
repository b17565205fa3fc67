"""The fields that contradict a decision, so that they can be corrected in the library's own system."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, fields

from frbr.curation.decisions import COLUMNS, Action, Decision, described_entity, holder, members, stored
from frbr.dates import Nature, TypedDate
from frbr.dates.edtf import days_of
from frbr.describe.description import describe
from frbr.describe.titles.comparing import filing_form
from frbr.ids import spell
from frbr.marc.record import Field
from frbr.spreadsheets import as_text
from frbr.store.lookup import members_of
from frbr.store.view import StoredRecord, View

_TITLE_SUBFIELDS = {"130": "a", "240": "a", "765": "st"}


@dataclass(frozen=True)
class Correction:
    source: str
    record_id: str  # the 001
    system_number: str  # the record's own number in the library's system
    title: str
    tag: str
    field: str  # as it stands
    decided: str  # what is true instead
    decision: int
    note: str
    record: str  # its IRI


def corrections(view: View) -> list[Correction]:
    """By source and record. A field is listed once, for the latest decision that it contradicts."""
    found: dict[tuple[int, Field], Correction] = {}
    chosen: set[tuple[Action, int, str]] = set()
    for decision in reversed(stored(view.db, Action.MERGE, Action.SPLIT, Action.TITLE, Action.DATE)):
        if decision.action in (Action.TITLE, Action.DATE):
            choice = (decision.action, described_entity(view.db, decision), decision.nature)
            if choice in chosen:
                continue
            chosen.add(choice)
        for record, field, decided in _contradicting(view, decision):
            title = record.record.first("245")
            correction = Correction(
                record.source,
                record.number,
                record.own_number,
                title.text("abnp").rstrip(" /:;") if title else "",
                field.tag,
                " ".join(f"${code} {value}" for code, value in field.subfields),
                decided,
                decision.number,
                decision.note,
                f"{view.base}record/{spell(record.id)}",
            )
            found.setdefault((record.id, field), correction)
    return sorted(found.values(), key=astuple)


def as_csv(found: Iterable[Correction]) -> str:
    """No cell is a formula to a spreadsheet."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(each.name for each in fields(Correction))
    for each in found:
        writer.writerow(as_text(str(cell)) for cell in astuple(each))
    return text.getvalue()


Finding = tuple[StoredRecord, Field, str]


def _contradicting(view: View, decision: Decision) -> Iterable[Finding]:
    if decision.action is Action.DATE:
        return _dates(view, decision)
    if decision.level != "work":
        return ()
    work, other = described_entity(view.db, decision), holder(view.db, "work", decision.right)[0]
    if decision.action is Action.TITLE:
        return _other_titles(view, work, ("130", "240"), {_key(view, decision.text)}, None)
    if not work or not other or (work == other) != (decision.action is Action.MERGE):
        return ()  # it rests
    if work == other:
        # Only the titles that this merge overrode: the rules may have had their reasons for others.
        claims = filter(None, map(view.claim, members(decision.left, decision.right)))
        merged = {_key(view, claim.title.text) for claim in claims}
        return _other_titles(view, work, _TITLE_SUBFIELDS, _titles(view, work), merged)
    return [*_naming(view, work, other, moved=True), *_naming(view, other, work, moved=False)]


def _key(view: View, title: str) -> str:
    return filing_form(title, view.rules.words).replace(" ", "")


def _titles(view: View, work: int) -> set[str]:
    tree = view.tree(work)
    terms = ("dcterms:title", "cat:originalTitle")
    return {_key(view, each.text) for each in tree.root.statements if each.term in terms} if tree else set()


def _records(view: View, level: str, entity: int) -> Iterator[StoredRecord]:
    return filter(
        None, (view.record(each, whole=True) for each in members_of(view.db, COLUMNS[level], entity))
    )


def _named(view: View, field: Field) -> set[str]:
    """The title that a field gives, with and without its parts and qualifier."""
    titles = field.values(_TITLE_SUBFIELDS[field.tag])
    titles += [field.text(codes) for codes in ("anp", "amnpr", "akmnpr") if field.tag != "765"]
    titles += [title.rpartition(" (")[0] for title in titles]
    return {_key(view, title) for title in titles} - {""}


def _label(view: View, work: int) -> str:
    return f"“{view.labels([work]).get(work, '')}”"


def _other_titles(
    view: View, work: int, tags: Iterable[str], right: set[str], among: set[str] | None
) -> Iterator[Finding]:
    for record in _records(view, "work", work):
        for field in record.record.all(*tags):
            named = _named(view, field)
            if named and not named & right and (among is None or named & among):
                yield record, field, f"The work is {_label(view, work)}"


def _naming(view: View, work: int, other: int, *, moved: bool) -> Iterator[Finding]:
    """Fields in one work's records that name the other. A title that both bear is wrong in what was moved."""
    titles = _titles(view, other) - (set() if moved else _titles(view, work))
    theirs = {record.number for record in _records(view, "work", other)} - {""}
    for record in _records(view, "work", work):
        for field in record.record.all(*_TITLE_SUBFIELDS):
            linked = {number.rpartition(")")[2].strip() for number in field.values("w")}
            if _named(view, field) & titles or linked & theirs:
                yield record, field, f"It is not the work {_label(view, other)}"


def _dates(view: View, decision: Decision) -> Iterator[Finding]:
    """A work can be performed twice, but is created once."""
    nature = Nature(decision.nature)
    if nature not in view.rules.dates.single and not decision.preferred:
        return
    for record in _records(view, decision.level, described_entity(view.db, decision)):
        if not (coded := record.record.all("046")):
            continue
        dates = describe(record.record, record.id, record.source, view.rules).description.dates
        for date in getattr(dates, decision.level.replace("-", "_")):
            if date.tag.startswith("046") and date.nature is nature and _excludes(date, decision):
                first = date.transcribed.partition(" ")[0]
                field = next((each for each in coded if first in each.text(date.tag[-1] + "abcde")), coded[0])
                yield record, field, f"{nature.label}: {'by ' * decision.terminus_ante_quem}{decision.date}"


def _excludes(date: TypedDate, decision: Decision) -> bool:
    stated, decided = date.edtf and days_of(date.edtf.text), days_of(decision.date)
    if not stated or not decided:
        return False
    return decided.precedes(stated) or (stated.precedes(decided) and not decision.terminus_ante_quem)
