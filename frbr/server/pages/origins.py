"""Where a work first came out, and who has published a serial (Yee 1.2.4, and examples 1 and 6). Pure."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from frbr.dates import Content, Nature
from frbr.describe.claims import Modification
from frbr.describe.levels import Level
from frbr.graph.tree import Node
from frbr.index.terms import editions
from frbr.server.pages.facts import Fact, Shown
from frbr.server.pages.wording import say, texts, texts_below, years

Descent = Sequence[Node]  # from the work to a manifestation

_YEARS_TO_PUBLISH = 5  # after a work was written, or its author died
_UNKNOWN = re.compile(
    r"(?i)\bs\. ?[ln]\b|not identified|non identifi|nicht ermittel|no identificad|\bn\. ?p\b"
)
_FIRST_EDITION = re.compile(
    r"(?i)\W*(1\D{0,3}|first|erste|première|primera|prima) (ed|éd|aufl|ausg|uppl|utg|udg|dr)"
)
_IN_A_NOTE = re.compile(
    r"(?i:originally|first) published:? (?!in\b|as\b|under\b|by\b)"
    r"([^:;.\d/]{2,40}) ?: ([^:;\d/]{2,80}), \D{0,2}(\d{4})"
)
_PUBLISHED_BY = re.compile(
    r"(?i)^(printed (by .+ )?for|(printed and )?published (and sold )?by|chez|be[iy]|apud|presso) "
)
_PUBLICATION = (Nature.EARLIEST_PUBLICATION, Nature.ORIGINAL_RELEASE)
_OF_AN_ORIGINAL = {Modification.ILLUSTRATED, Modification.SCORE, Modification.PARTS, Modification.PERFORMANCE}


def origins(work: Node) -> list[Fact]:
    lines = [line for line, _ in editions(work) if len(line) > 2 and not line[-1].host]
    found = [_first_edition(work, lines), _publishers(lines)]
    return [each for each in found if each]


def _first_edition(work: Node, lines: Sequence[Descent]) -> Fact | None:
    """The earliest edition in a catalog is called the original only if nothing shows an earlier one."""
    dated = sorted(((span[0], line) for line in lines if (span := years(line[-1]))), key=lambda pair: pair[0])
    earliest = [line for year, line in dated if year == dated[0][0] and any(_imprint(line[-1]))]
    # A careless record abbreviates the place or swaps it with the publisher, so take one that others repeat.
    places = Counter(_imprint(line[-1])[0] for line in lines)
    earliest.sort(key=lambda line: (not all(_imprint(line[-1])), -places[_imprint(line[-1])[0]]))
    if originals := [line for line in earliest if _could_be_original(line, dated[0][0])]:
        is_released = _content(originals[0]) in (Content.MOVING_IMAGE, Content.PERFORMED_MUSIC)
        # A book may come out in London and New York in one year, and nothing says which was first.
        first, *others = [_imprint(line[-1]) for line in originals]
        elsewhere = [each for each in others if places[each[0]] > 1 and not _is_near(each, first)]
        return _originally("released" if is_released else "published", first, *elsewhere[:1])
    published = [d.date.edtf.earliest for d in work.dates if d.date.nature in _PUBLICATION and d.date.edtf]
    for note in texts_below(work, "cat:originalPublication", "cat:note"):
        if (found := _IN_A_NOTE.search(note)) and published[:1] == [int(found[3])]:
            return _originally("published", (found[1].strip(), found[2].strip()))
    if earliest and len(lines) > 1:
        node = earliest[0][-1]
        text = f"{' : '.join(filter(None, _imprint(node)))}, {say(node.dates[0].date)}"
        return Fact("origin", "Earliest edition here", (Shown(text, node.path),))
    return None


def _is_near(one: tuple[str, str], other: tuple[str, str]) -> bool:
    """ "Lond." is London."""
    return not all(one) or one[0][:3].lower() == other[0][:3].lower() or one[1] == other[1]


def _originally(verb: str, *imprints: tuple[str, str]) -> Fact:
    clauses = [
        " ".join(filter(None, [place and f"in {place}", name and f"by {_PUBLISHED_BY.sub('', name)}"]))
        for place, name in imprints
    ]
    return Fact("origin", f"Originally {verb}", (Shown(", and ".join(clauses)),))


def _imprint(manifestation: Node) -> tuple[str, str]:
    """The first place and publisher, if they are known."""
    place, publisher = (
        next(iter(texts(manifestation, term)), "") for term in ("cat:placeOfPublication", "cat:publisherName")
    )
    return _known(place), _known(publisher)


def _known(text: str) -> str:
    return "" if _UNKNOWN.search(text) else text.replace("[", "").replace("]", "")


def _content(line: Descent) -> str:
    return "".join(texts(line[1], "cat:contentType")[:1])


def _could_be_original(line: Descent, year: int) -> bool:
    work, expression = line[:2]

    def said(*terms: str) -> list[str]:
        return [text for node in line for text in texts(node, *terms)]

    for each in (date.date for node in (work, *work.children) for date in node.dates):
        leeway = 0 if each.nature in _PUBLICATION else _YEARS_TO_PUBLISH
        is_earlier = each.edtf and each.edtf.latest is not None and each.edtf.latest + leeway < year
        if is_earlier and each.nature is not Nature.AGGREGATED_CONTENT:
            return False
    if not all(map(_FIRST_EDITION.match, said("cat:editionStatement", "cat:carrierEditionStatement"))):
        return False
    if said("cat:originalPublication", "cat:earlierTitle", "cat:continues"):
        return False
    match _content(line):
        case Content.MOVING_IMAGE:  # a video's publisher seldom released the film
            return said("cat:carrier") == ["film reel"]
        case Content.PERFORMED_MUSIC:  # an album is first released, but a piece is first printed
            return bool(said("frbr:part", "dcterms:tableOfContents")) and not texts(work, "cat:musicNumber")
        case Content.SPOKEN_WORD:
            return False
    is_edited = bool(texts(expression, "relator:edt"))
    return not is_edited and _OF_AN_ORIGINAL.issuperset(texts(expression, "cat:natureOfModification"))


def _publishers(lines: Sequence[Descent]) -> Fact | None:
    """Of a serial, the latest first. Its microfilm and online editions repeat those of the printed one."""
    titles: dict[int, list[Node]] = {}
    for line in lines:
        if line[2].kind == Level.SERIAL_TITLE:
            titles.setdefault(line[2].id, []).append(line[-1])
    spans: list[tuple[int, int, Shown]] = []
    for manifestations in titles.values():
        node = max(
            manifestations,
            key=lambda each: (
                len(texts(each, "cat:publisherHistory")),
                "volume" in texts(each, "cat:carrier"),
            ),
        )
        start = (years(node) or (0, 0))[0]
        history = [
            Shown(each.text, note=f"from {start}" if each.note == "earliest" and start else each.note)
            for each in node.statements
            if each.term == "cat:publisherHistory"
        ]
        if not history and (names := " : ".join(filter(None, _imprint(node)))):
            history = [Shown(names, note=say(node.dates[0].date) if node.dates else "")]
        spans += [(start, position, each) for position, each in enumerate(history)]
    values = tuple(dict.fromkeys(each for *_, each in sorted(spans, key=lambda span: span[:2], reverse=True)))
    return Fact("publishers", "Publishers", values) if len({each.text for each in values}) > 1 else None
