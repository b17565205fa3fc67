"""One entity in another vocabulary, with the nodes that the vocabulary puts between it and its values."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from frbr.dates import TypedDate
from frbr.describe.statements import Statement
from frbr.graph.profiles.tables import LABEL, SERIAL_TITLE, Profile, Row
from frbr.graph.serializing import TYPE, Literal, Triple
from frbr.graph.vocabulary import EDTF, expand

_ISO_DATE = re.compile(r"\d{4}(-(0[1-9]|1[0-2])(-\d\d)?)?")
_PLAIN_DATE = re.compile(r"-?\d{4}(-\d\d){0,2}")


class Resource:
    """Subjects and values are spelled as in N-Triples; classes and properties are prefixed names."""

    def __init__(self, profile: Profile, base: str, path: str, triples: list[Triple]) -> None:
        self._profile, self._base, self._triples = profile, base, triples
        self.subject = f"<{base}{path}>"
        self._nodes: dict[object, str] = {}
        self._counts: Counter[str] = Counter()

    def add(self, subject: str, name: str, value: str) -> None:
        """An empty value says nothing."""
        if value:
            self._triples.append((subject, self._profile.iri(name), value))

    def classify(self, subject: str, *names: str) -> None:
        self._triples += [(subject, TYPE, self._profile.iri(name)) for name in names]

    def node(self, name: str, key: object) -> str:
        """A fragment of the entity's IRI, of this class. The same key gives the same node."""
        if (name, key) not in self._nodes:
            fragment = name.partition(":")[2]
            self._counts[fragment] += 1
            self._nodes[name, key] = node = f"{self.subject[:-1]}#{fragment}-{self._counts[fragment]}>"
            self.classify(node, name)
        return self._nodes[name, key]

    def shared_node(self, link: str, name: str, language: str = "") -> str:
        """A title and its subtitle share a node, but each script has its own."""
        return self.node(name, (link, language))

    def label(self, term: str) -> str:
        """Of one of our own terms."""
        return self._profile.labels.get(term, "")

    def address(self, target: str) -> str:
        return f"<{target}>" if "://" in target else f"<{self._base}{target}>"

    def state(self, row: Row, level: str, statement: Statement, roles: Sequence[str] = ()) -> None:
        label, target = self.label(statement.term), statement.target
        if row.codes and (coded := self._profile.coded(row.codes, statement.text)):
            iri, name = coded
            self.add(self.subject, row.at(level), iri)
            self.classify(iri, row.node)
            self.add(iri, LABEL, text(name))
            return
        if row.form == "value" and target:
            value = self.address(target)
        elif row.form == "language-tag":
            value = text(self._profile.languages.tag(target.rpartition("/")[2]) or statement.text)
        elif row.form == "labelled":
            note = statement.note and f" ({statement.note})"
            value = text(f"{label}: {statement.text}{note}")
        else:
            value = Literal(statement.text, statement.language).spelled()
        details = {row.label: text(label), row.note: text(statement.note)}
        self._write(row, level, value, details, statement.language, roles)

    def date(self, row: Row, level: str, date: TypedDate) -> None:
        if value := _date_value(date, row.form):
            details = {row.label: text(date.nature.label), row.note: text(date.note), **_years(row, date)}
            self._write(row, level, value, details)

    def serial_title(self, row: Row, level: str, title: str, date: TypedDate | None) -> None:
        """With the dates between which the serial bore it."""
        label, span = self.label(SERIAL_TITLE), date.edtf.text if date and date.edtf else ""
        value = f"{label}: {title}{span and f' ({span})'}" if row.form == "labelled" else title
        details = {row.label: text(label), row.note: span and Literal(span, "", EDTF).spelled()}
        self._write(row, level, text(value), details | (_years(row, date) if date else {}))

    def _write(
        self,
        row: Row,
        level: str,
        value: str,
        details: dict[str, str],
        language: str = "",
        roles: Sequence[str] = (),
    ) -> None:
        link = row.at(level)
        if not row.node:
            self.add(self.subject, link, value)
            return
        details = {name: each for name, each in details.items() if name and each}
        if row.shared:
            node = self.shared_node(link, row.node, language)
        else:
            node = self.node(row.node, (link, value, *details.values(), *roles))
        self.add(self.subject, link, node)
        if row.inner:
            inner = self.node(row.inner, value)
            self.add(inner, LABEL, value)
            value = inner
        for name, each in ((row.value, value), *details.items()):
            if name:
                self.add(node, name, each)
        for role in roles:
            self.add(node, row.role, f"<{expand(role)}>")


def text(text: str, language: str = "") -> str:
    return text and Literal(text, language).spelled()


def _years(row: Row, date: TypedDate) -> dict[str, str]:
    edtf = date.edtf
    earliest = edtf.earliest if edtf and not date.terminus_ante_quem else None
    years = ((row.earliest, earliest), (row.latest, edtf.latest if edtf else None))
    return {
        name: text(f"{year:04}") if row.form == "iso-date" else _year(year)
        for name, year in years
        if year is not None
    }


def _year(year: int | None) -> str:
    return "" if year is None else Literal(str(year), "", expand("xsd:integer")).spelled()


def _date_value(date: TypedDate, form: str) -> str:
    """The literal, or "" where this form would say more than is known."""
    edtf, bound = date.edtf, date.terminus_ante_quem
    if form in ("iso-date", "year"):
        if bound or not edtf or not _ISO_DATE.fullmatch(edtf.text):
            return ""
        return _year(edtf.earliest) if form == "year" else text(edtf.text)
    if form != "value":
        said = ("not after " if bound else "") + (edtf.text if edtf else date.transcribed)
        return text(f"{date.nature.label}: {said}" if form == "labelled" else said)
    if not edtf:
        return "" if bound else text(date.transcribed)
    if not bound:
        return Literal(edtf.text, "", EDTF).spelled()
    if _PLAIN_DATE.fullmatch(edtf.text):
        return Literal(f"[..{edtf.text}]", "", EDTF).spelled()
    year = edtf.latest
    return "" if year is None else Literal(f"[..{year:0{5 if year < 0 else 4}}]", "", EDTF).spelled()
