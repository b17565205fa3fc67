"""Write docs/elements.md from the tables in mapping/: `python docs/make_elements.py`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from frbr.describe.rules import Rules
from frbr.describe.tables.codes import Relation
from frbr.describe.tables.elements import Element

PAGE = Path(__file__).with_name("elements.md")
_LEVELS = {
    "work": "Work",
    "expression": "Expression",
    "title": "Title-manifestation or serial title",
    "manifestation": "Manifestation",
    "item": "Item",
}
_INTRODUCTION = """\
# Elements

Which MARC data becomes which RDF term, under which of Martha M. Yee's *Cataloging Rules* (2008), and at
which level. `python docs/make_elements.py` writes this page from `mapping/`.
[The vocabulary](vocabulary.md) explains the model, and [Dates](dates.md) has the sources of dates.

A MARC source such as `264|*1|a` gives the tag, the two indicators (`*` any, `#` blank) and the subfields.
A level marked "or lower" is degressive: the element stands there only while every record below agrees.
"""


def page(rules: Rules) -> str:
    parts = [_INTRODUCTION]
    for level, heading in _LEVELS.items():
        rows = [_element(term, each) for term, each in rules.elements.by_term.items() if each.level == level]
        parts.append(_table(heading, "", ("Element", "Yee", "MARC source", "RDF term", "Level"), rows))
    parts.append(
        _table(
            "Relationships between works",
            "Yee 1.3.1. Each is stored once, on the work whose record states it; a series may stand lower."
            " A fourth digit after a tag is its second indicator.",
            ("Relationship", "From the other work", "RDF term", "Linking fields", "Designators in $i"),
            [_relation(term, each) for term, each in rules.relations.by_term.items()],
        )
    )
    relators = rules.relators.by_code
    parts.append(
        _table(
            "Roles",
            "Yee 1.3.2 and 2.3.1. A role in $4 or $e of a name entry becomes `relator:` and its MARC code."
            " The cast and crew of a film stand at the work.",
            ("Level", "Codes"),
            [
                (level, " ".join(codes))
                for level in _LEVELS
                if (codes := [code for code, each in relators.items() if each.level == level])
            ],
        )
    )
    parts.append(_table("What MARC cannot supply", "", ("Yee", "Element"), rules.elements.absent.items()))
    return "\n".join(parts)


def _element(term: str, element: Element) -> Sequence[str]:
    source = "; ".join(filter(None, [", ".join(f"`{each}`" for each in element.marc), element.derived]))
    label = element.label if element.shown else f"{element.label} (not displayed)"
    level = f"{element.level} or lower" if element.degressive else element.level
    return label, element.yee, source, f"`{term}`", level


def _relation(term: str, relation: Relation) -> Sequence[str]:
    links, designators = ", ".join(relation.links), ", ".join(relation.designators)
    return relation.label, relation.inverse, f"`{term}`", links, designators


def _table(heading: str, remark: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [
        "| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |\n"
        for row in (columns, ["---"] * len(columns), *rows)
    ]
    return f"## {heading}\n\n" + (remark and f"{remark}\n\n") + "".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(Rules()), encoding="utf-8", newline="\n")
