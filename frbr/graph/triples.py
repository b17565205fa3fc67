"""A tree as N-Triples, one line each. No two trees give the same triple, and there are no blank nodes."""

from __future__ import annotations

from functools import cache, lru_cache

from frbr.dates import Edtf
from frbr.describe.levels import Level
from frbr.graph.tree import Dated, Node, Tree
from frbr.graph.vocabulary import CLASSES, EDTF, PREFIXES, expand
from frbr.ids import spell

_TITLE_LEVELS = (Level.TITLE_MANIFESTATION, Level.SERIAL_TITLE)


@cache
def _iri(term: str) -> str:
    return f"<{expand(term)}>"


_A, _LABEL, _INTEGER = _iri("rdf:type"), _iri("rdfs:label"), _iri("xsd:integer")
_TRUE, _FALSE = (f'"{value}"^^{_iri("xsd:boolean")}' for value in ("true", "false"))
_CAT, _NATURE = PREFIXES["cat"], PREFIXES["nature"]
_TYPES = {kind: [f" {_A} {_iri(name)} ." for name in names] for kind, names in CLASSES.items()}


def _literal(text: str) -> str:
    if '"' in text or "\\" in text or "\n" in text or "\r" in text:
        text = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
    return f'"{text}"'


def triples(tree: Tree, base: str) -> list[str]:
    """The lines have no line ends. `base` ends in a slash."""
    lines: list[str] = []
    root = tree.root
    address = base + root.path
    _describe(root, address, base, lines, {})
    if tree.identifier:
        lines.append(f"<{address}> <{_CAT}sortName> {_literal(tree.sort_name)} .")
        if not tree.held:
            lines.append(f"<{address}> <{_CAT}held> {_FALSE} .")
        # A date that an expression shares with its work is one node.
        shared = {dated: f"{address}#date-{number}" for number, dated in enumerate(root.dates, 1)}
        for expression in root.children:
            own = base + expression.path
            _describe(expression, own, base, lines, shared)
            lines.append(f"<{own}> {_iri('frbr:realizationOf')} <{address}> .")
            _below_expression(expression, own, base, lines)
    return lines


def _below_expression(expression: Node, address: str, base: str, lines: list[str]) -> None:
    for child in expression.children:
        title = base + child.path if child.kind in _TITLE_LEVELS else ""
        if title:
            _describe(child, title, base, lines, {})
            lines.append(f"<{title}> <{_CAT}ofExpression> <{address}> .")
        for manifestation in child.children if title else (child,):
            if manifestation.host:
                continue
            own = base + manifestation.path
            _describe(manifestation, own, base, lines, {})
            lines.append(f"<{own}> {_iri('frbr:embodimentOf')} <{address}> .")
            if title:
                lines.append(f"<{own}> <{_CAT}underTitle> <{title}> .")
            for item in manifestation.children:
                _describe(item, base + item.path, base, lines, {})
                lines.append(f"<{base}{item.path}> {_iri('frbr:exemplarOf')} <{own}> .")


def _describe(node: Node, address: str, base: str, lines: list[str], shared_dates: dict[Dated, str]) -> None:
    subject, first = f"<{address}>", len(lines)
    for rest in _TYPES[node.kind]:
        lines.append(subject + rest)
    lines.append(f"{subject} {_LABEL} {_literal(node.label)} .")
    qualified: list[str] = []
    for statement in node.statements:
        if target := statement.target:
            value = f"<{target}>" if "://" in target else f"<{base}{target}>"
        elif statement.language:
            value = f"{_literal(statement.text)}@{statement.language.lower()}"
        elif '"' in (text := statement.text) or "\\" in text or "\n" in text or "\r" in text:
            value = _literal(text)
        else:
            value = f'"{text}"'
        term = _iri(statement.term)
        line = f"{subject} {term} {value} ."
        if statement.note:
            qualified.append(line)
            own = f"<{address}#qualification-{len(qualified)}>"
            lines += (
                f"{subject} <{_CAT}qualification> {own} .",
                f"{own} <{_CAT}qualifiedProperty> {term} .",
                f"{own} <{_CAT}qualifiedValue> {value} .",
                f"{own} {_LABEL} {_literal(statement.note)} .",
            )
        else:
            lines.append(line)
    if qualified:
        stated = lines[first:]  # one value may be stated both with and without a note
        lines += [line for line in dict.fromkeys(qualified) if line not in stated]
    for number, dated in enumerate(node.dates, 1):
        shared = shared_dates.get(dated) if shared_dates else None
        date = shared or f"{address}#date-{number}"
        lines.append(
            f"{subject} <{_CAT}{'preferredDate' if dated.preferred else 'additionalDate'}> <{date}> ."
        )
        if not shared:
            _date(dated, f"<{date}>", base, lines)
    for record in node.records:
        own = f"<{base}record/{spell(record.id)}>"
        lines.append(f"{subject} <{_CAT}sourceRecord> {own} .")
        lines.append(f"{own} {_A} <{_CAT}Record> .")
        lines.append(f"{own} <{_CAT}source> {_literal(record.source)} .")
        if record.number:
            lines.append(f"{own} <{_CAT}controlNumber> {_literal(record.number)} .")


def _date(dated: Dated, subject: str, base: str, lines: list[str]) -> None:
    date = dated.date
    for rest in _chronology(date.nature, date.terminus_ante_quem, date.edtf):
        lines.append(subject + rest)
    if date.transcribed:
        lines.append(f"{subject} <{_CAT}transcribedDate> {_literal(date.transcribed)} .")
    if date.tag:
        lines.append(f"{subject} <{_CAT}sourceRecord> <{base}record/{date.record}> .")
        lines.append(f'{subject} <{_CAT}sourceField> "{date.tag}" .')
    else:
        lines.append(f"{subject} <{_CAT}byCataloguer> {_TRUE} .")
    if date.note:
        lines.append(f"{subject} <{_CAT}note> {_literal(date.note)} .")
    if dated.disputed:
        lines.append(f"{subject} <{_CAT}disputed> {_TRUE} .")


@lru_cache(maxsize=4096)
def _chronology(nature: str, terminus_ante_quem: bool, edtf: Edtf | None) -> tuple[str, ...]:
    """What many dates have in common, as lines without their subject."""
    found = [
        f" {_A} <{_CAT}ChronologicalInformation> .",
        f" <{_CAT}natureOfDate> <{_NATURE}{nature!s}> .",
        f" <{_CAT}terminusAnteQuem> {_TRUE if terminus_ante_quem else _FALSE} .",
    ]
    if edtf:
        found.append(f" <{_CAT}date> {_literal(edtf.text)}^^<{EDTF}> .")
        if edtf.earliest is not None:
            found.append(f' <{_CAT}earliestYear> "{edtf.earliest}"^^{_INTEGER} .')
        if edtf.latest is not None:
            found.append(f' <{_CAT}latestYear> "{edtf.latest}"^^{_INTEGER} .')
    return tuple(found)
