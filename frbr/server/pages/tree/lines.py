"""The one line that stands for a node in a tree: what tells it from its siblings. Pure."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from frbr.dates import Nature
from frbr.describe.claims import Modification
from frbr.describe.levels import Level
from frbr.graph.tree import Node
from frbr.server.pages.templating import counted, sentence
from frbr.server.pages.wording import said, say, texts, texts_below

# Yee 2.1.1 stars the kinds of version that a reader should be warned of.
_DAMAGED = re.compile(r"colou?ri[sz]ed|pan(?: and |-and-| & )scan|full[- ]?screen|expurgated", re.IGNORECASE)
_NATURE = "cat:natureOfModification"
_EDITION = ("cat:versionName", "cat:editionStatement")
_RESPONSIBILITY = ("cat:workResponsibility", "cat:expressionResponsibility")
_MOST_DETAILS = 3


@dataclass(frozen=True)
class Line:
    date: str
    heading: str
    details: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    online: bool = False
    size: str = ""


Describe = Callable[[Node], str]


def _own(*terms: str) -> Describe:
    return lambda node: " ; ".join(texts(node, *terms)[:2])


def _below(*terms: str) -> Describe:
    """Only where everything under the node agrees."""
    return lambda node: found[0] if len(found := texts_below(node, *terms)) == 1 else ""


def _languages(node: Node) -> str:
    return ", ".join(texts(node, "dcterms:language"))


def _title(node: Node) -> str:
    return "".join(texts(node, "cat:titleProper")[:1])


def _content(node: Node) -> str:
    return "".join(texts(node, "cat:contentType")[:1]).replace("-", " ")


def _extent(node: Node) -> str:
    """Only one that counts something: the carrier is shown anyway."""
    extent = _own("dcterms:extent")(node)
    return extent if any(map(str.isdigit, extent.removeprefix("1 online"))) else ""


def _reproduced(node: Node) -> str:
    return next((f"reproduced {say(d.date)}" for d in node.dates if d.date.nature is Nature.REPRODUCTION), "")


def _numbered(label: str, term: str) -> Describe:
    return lambda node: next((f"{label} {each}" for each in texts_below(node, term)), "")


def _host(node: Node) -> str:
    return next((f"in {_title(each)}" for each in node.children if each.host), "")


def _record(node: Node) -> str:
    return next((f"record {ref.number}" for each in node.walk() for ref in each.records), "")


# For each level: what is shown whenever siblings differ in it, then what is added only to break a tie.
_DETAILS: dict[str, tuple[tuple[Describe, ...], tuple[Describe, ...]]] = {
    Level.EXPRESSION: (
        (_languages, _own(*_EDITION), _title, _below("cat:publisherName")),
        (
            _own("cat:otherTitleInformation"),
            _own("cat:extentOfExpression"),
            _below("cat:carrier"),
            _host,
            _record,
        ),
    ),
    Level.TITLE_MANIFESTATION: (
        (_own("cat:otherTitleInformation"), _own(*_RESPONSIBILITY), _own("cat:seriesStatement")),
        (_below("cat:publisherName"), _record),
    ),
    Level.SERIAL_TITLE: ((_own("cat:numbering"),), (_numbered("ISSN", "cat:issn"), _record)),
    Level.MANIFESTATION: (
        (_own(*_EDITION, "cat:carrierEditionStatement"), _reproduced, _extent),
        (_numbered("ISBN", "cat:isbn"), _own("cat:dimensions"), _own("cat:seriesStatement"), _record),
    ),
    Level.ITEM: ((_own("cat:holdingsStatement"),), (_numbered("barcode", "cat:barcode"),)),
}


def lines(siblings: Sequence[Node]) -> list[Line]:
    found = [_line(each, alone=len(siblings) == 1) for each in siblings]
    if len(siblings) > 1 and all(Modification.TRANSLATION in texts(each, _NATURE) for each in siblings):
        found = [
            replace(line, tags=tuple(t for t in line.tags if t != Modification.TRANSLATION)) for line in found
        ]
    for kind in {each.kind for each in siblings}:
        positions = [n for n, each in enumerate(siblings) if each.kind == kind and not each.host]
        always, for_ties = _DETAILS[kind]
        for describe in always:
            _tell_apart(found, siblings, positions, describe)
        for describe in for_ties:
            counts = Counter(found[n] for n in positions)
            for tied in [line for line, count in counts.items() if count > 1]:
                _tell_apart(found, siblings, [n for n in positions if found[n] == tied], describe)
    return found


def _tell_apart(
    found: list[Line], siblings: Sequence[Node], positions: list[int], describe: Describe
) -> None:
    values = [describe(siblings[n]) for n in positions] if len(positions) > 1 else []
    if len(set(values)) > 1:
        usual, times = Counter(values).most_common(1)[0]
        if describe is _title and times > 1:  # the usual title tells nothing apart
            values = ["" if each == usual else each for each in values]
        for n, value in zip(positions, values, strict=True):
            line = found[n]
            has_room = len(line.details) < _MOST_DETAILS or describe is _record
            if value and has_room and value.casefold() not in line.heading.casefold():
                found[n] = replace(line, details=(*line.details, value))


def _line(node: Node, *, alone: bool) -> Line:
    online = bool(texts_below(node, "cat:onlineAccess"))
    below = sum(each.kind == Level.MANIFESTATION for each in node.walk())
    size = counted(below, "manifestation") if below > 1 else ""
    match node.kind:
        case Level.EXPRESSION:
            return _expression(node, Line(said(node), "", online=online, size=size), alone=alone)
        case Level.MANIFESTATION:
            return _manifestation(node, online=online)
        case Level.ITEM:
            return Line("", node.plain_label)
    date = said(node) or (said(node.children[0]) if node.children else "")
    return Line(date, node.plain_label, online=online, size=size)


def _expression(node: Node, line: Line, *, alone: bool) -> Line:
    natures = texts(node, _NATURE)
    warnings = [each for each in natures if each == Modification.ABRIDGED]
    warnings += _DAMAGED.findall(" ".join(texts_below(node, *_EDITION, "cat:carrierEditionStatement")))[:1]
    plain = " ".join(filter(None, [_languages(node), _content(node)]))
    own = [each for each in node.walk() if not each.host]
    title = next((text for each in own for text in texts(each, "cat:titleProper")), "")
    heading = "; ".join(each for each in node.distinctions if each.lower() not in warnings) or (
        plain if alone else title or plain
    )
    # Who translated or illustrated it says that already, and its group that it is a score or a performance.
    evident = (Modification.SCORE, Modification.PERFORMANCE, *warnings)
    tags = [each for each in natures if each not in evident and each[:7] not in heading.lower()]
    return replace(line, heading=sentence(heading), tags=tuple(tags), warnings=tuple(warnings))


def _manifestation(node: Node, *, online: bool) -> Line:
    place, publisher = (texts(node, term)[:1] for term in ("cat:placeOfPublication", "cat:publisherName"))
    imprint = " : ".join(place + publisher) or "".join(texts(node, "cat:productionStatement")[:1])
    carriers = tuple(texts(node, "cat:carrierFormat") or texts(node, "cat:carrier"))
    size = counted(len(node.children), "item") if node.children else ""
    if node.host:
        return Line(said(node), f"In: {_title(node)}", (imprint,) if imprint else (), carriers, online=online)
    tags = tuple(each for each in carriers if not (online and each == "online resource")) if imprint else ()
    return Line(said(node), imprint or sentence(", ".join(carriers)), (), tags, online=online, size=size)
