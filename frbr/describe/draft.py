"""The working notes of describing one record."""

from __future__ import annotations

from msgspec.structs import replace

from frbr.describe.claims import Claim
from frbr.describe.editions.physical import content_of, languages_of
from frbr.describe.headings import Heading
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Slotted, Statement
from frbr.marc.record import Field, Record
from frbr.text import script

_SLOTS = tuple(Slot)


def _imprint(record: Record) -> Field | None:
    for field in record.by_tag.get("264", ()):
        if field.indicators[1] in "01 ":
            return field
    return record.first("260")


class Draft:
    """Collects the statements, headings and claims that the describing functions find."""

    def __init__(self, record: Record, record_id: int, source: str, rules: Rules) -> None:
        self.record = record
        self.record_id = record_id
        self.source = source
        self.rules = rules
        self.content = content_of(record, rules)
        self.languages = languages_of(record, rules)
        self.serial = record.leader[7] == "s"
        self.titles = record.all("245")[:1]  # then that in each other script
        self.imprint = _imprint(record)
        self.general_notes = [field.first("a") for field in record.by_tag.get("500", ())]
        self.headings: dict[int, Heading] = {}
        self.claims: dict[int, Claim] = {}
        self.other_scripts: list[Field] = []
        self._paired: dict[str, Field] = {}
        self.slots: list[list[Statement]] = [[] for _ in _SLOTS]
        self._slot_of = rules.elements.slots
        for field in record.by_tag.get("880", ()):
            self._add_other_script(field)

    def _add_other_script(self, field: Field) -> None:
        link = field.first("6").strip()
        if link[:3].isdigit() and link[:3] != "880":
            retagged = replace(field, tag=link[:3])
            self.other_scripts.append(retagged)
            if retagged.tag == "245":
                self.titles.append(retagged)
            if link[4:6] != "00":
                self._paired[link[:6]] = retagged

    def paired(self, field: Field) -> Field | None:
        """The field's 880, under the field's own tag."""
        return self._paired.get(f"{field.tag}-{field.first('6').strip()[4:6]}") if self._paired else None

    def language_tag(self, field: Field, text: str) -> str:
        """Only a text that stands beside another script is tagged: "ru-Cyrl" and "ru-Latn"."""
        if not self.other_scripts or not field.first("6"):
            return ""
        language = self.rules.languages.tag(self.languages[0]) if self.languages else ""
        return f"{language or 'und'}-{script(text)}"

    def state(self, term: str, text: str, *, target: str = "", language: str = "", note: str = "") -> None:
        if text:
            self.slots[self._slot_of[term]].append(Statement(term, text, 0, target, language, note))

    def place(self, slot: Slot, statement: Statement) -> None:
        self.slots[slot].append(statement)

    def cite(self, term: str, heading: Heading, slot: Slot | None = None, note: str = "") -> None:
        self.headings[heading.id] = heading
        statement = Statement(term, heading.label, heading.id, "", "", note)
        self.slots[self._slot_of[term] if slot is None else slot].append(statement)

    def statements(self) -> Slotted:
        return tuple(
            [tuple(dict.fromkeys(found)) if len(found) > 1 else tuple(found) for found in self.slots]
        )
