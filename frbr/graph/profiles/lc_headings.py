"""A record's heading as the Library of Congress's BIBFRAME tools read one: its type, source and MARC key."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from frbr.describe.subjects import vocabulary_of
from frbr.graph.profiles.resource import Resource, text
from frbr.marc.record import Field
from frbr.text import fold, iri, trim

VOCABULARY = "http://id.loc.gov/vocabulary/"
_SOURCES = {
    "lcsh": "http://id.loc.gov/authorities/subjects",
    "lcshac": "http://id.loc.gov/authorities/childrensSubjects",
}
_CLASSES = {
    "00": "bf:Person", "10": "bf:Organization", "11": "bf:Meeting", "30": "bf:Hub", "47": "bf:Event",
    "48": "bf:Temporal", "50": "bf:Topic", "51": "bf:Place", "55": "bf:GenreForm",
}  # fmt: skip
_SUBDIVISIONS = {
    "v": "madsrdf:GenreForm",
    "x": "madsrdf:Topic",
    "y": "madsrdf:Temporal",
    "z": "madsrdf:Geographic",
}
SUBJECT_TAGS = tuple(f"6{end}" for end in _CLASSES if end != "55")


def class_of(field: Field) -> str:
    end = field.tag[1:]
    if end in ("00", "10", "11") and field.first("t"):
        return "bf:Hub"
    return "bf:Family" if end == "00" and field.indicators[0] == "3" else _CLASSES[end]


def heading_of(field: Field) -> Field:
    """Without roles, numbering within a series, and control subfields."""
    others = ("j" if field.tag[1:] == "11" else "e") + ("iuw" if field.tag[0] == "6" else "iuvwx")
    kept = [(code, value.strip()) for code, value in field.subfields if code.isalpha() and code not in others]
    if kept:
        kept[-1] = (kept[-1][0], trim(kept[-1][1]))
    return Field(field.tag, field.indicators, tuple(each for each in kept if each[1]))


def label_of(heading: Field) -> str:
    return "".join(
        [f"{'--' if code in _SUBDIVISIONS else ' '}{value}" for code, value in heading.subfields]
    ).lstrip(" -")


def beginning(label: str, fields: Iterable[Field]) -> Field | None:
    """The heading, or the start of one, that has the words of this label."""
    words = fold(label)
    for field in map(heading_of, fields):
        for length in range(1, len(field.subfields) + 1):
            start = Field(field.tag, field.indicators, field.subfields[:length])
            if (found := fold(label_of(start))) == words:
                return heading_of(start)
            if not words.startswith(found):
                break
    return None


def add_key(resource: Resource, node: str, heading: Field) -> None:
    """A key has no escape for its delimiter, so a heading with a dollar sign goes by its label."""
    if not any("$" in value for _, value in heading.subfields):
        key = (
            heading.tag
            + heading.indicators
            + "".join([f"${code}{value}" for code, value in heading.subfields])
        )
        resource.add(node, "bflc:marcKey", text(key))


def add_source(resource: Resource, node: str, code: str, *, of_genre: bool) -> None:
    schemes = "genreFormSchemes" if of_genre else "subjectSchemes"
    if code and (address := iri(_SOURCES.get(code) or f"{VOCABULARY}{schemes}/{code}")):
        resource.add(node, "bf:source", source := f"<{address}>")
        resource.classify(source, "bf:Source")
        resource.add(source, "bf:code", text(code))


def subject_node(resource: Resource, field: Field, address: str) -> str:
    """`address` is that of our own entity for the heading, or ""."""
    heading, name = heading_of(field), class_of(field)
    # LC's rules take a source in $2 only from a heading with neither key nor IRI, and so need its parts.
    is_keyed = (
        (field.indicators[1] != "7" or name == "bf:Hub")
        and field.tag != "648"
        and "$" not in label_of(heading)
    )
    node = address if address and is_keyed else resource.node(name, (heading, vocabulary_of(field)))
    resource.classify(node, name)
    resource.add(node, "rdfs:label", text(label_of(heading)))
    add_source(resource, node, vocabulary_of(field), of_genre=field.tag == "655")
    if is_keyed:
        add_key(resource, node, heading)
    elif name != "bf:Hub" and len(parts := list(_parts(heading, name))) > 1:
        resource.classify(node, "madsrdf:ComplexSubject")
        _add_parts(resource, node, parts)
    return node


def _parts(heading: Field, name: str) -> Iterator[tuple[str, str]]:
    yield name, " ".join([value for code, value in heading.subfields if code not in _SUBDIVISIONS])
    yield from ((_SUBDIVISIONS[code], value) for code, value in heading.subfields if code in _SUBDIVISIONS)


def _add_parts(resource: Resource, node: str, parts: list[tuple[str, str]]) -> None:
    link = "madsrdf:componentList"
    for name, label in parts:
        cell, part = resource.node("rdf:List", (node, link)), resource.node(name, (node, link))
        resource.add(node, link, cell)
        resource.add(cell, "rdf:first", part)
        resource.add(part, "madsrdf:authoritativeLabel", text(label))
        node, link = cell, "rdf:rest"
