"""Triples as Turtle, N-Triples, JSON-LD or RDF/XML, written a batch at a time.

The libraries' writers either hold the whole graph or cannot pause, and an export must do neither.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from frbr.graph.vocabulary import expand

Triple = tuple[str, str, str]
"""Subject, predicate and object, each spelled as in N-Triples."""
Said = dict[str, dict[str, None]]  # the distinct values of each predicate, in order

TYPE = f"<{expand('rdf:type')}>"
_LOCAL_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_-]*")
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
_ESCAPED = re.compile(r"\\(.)")
_UNESCAPES = {"n": "\n", "r": "\r"}
_XML_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_BARE = {expand("xsd:integer"), expand("xsd:boolean")}


class Literal(NamedTuple):
    text: str
    language: str = ""
    datatype: str = ""

    def spelled(self) -> str:
        suffix = f"@{self.language.lower()}" if self.language else self.datatype and f"^^<{self.datatype}>"
        return f'"{self.text.translate(_ESCAPES)}"{suffix}'


def read_literal(spelled: str) -> Literal:
    text, _, suffix = spelled[1:].rpartition('"')
    if "\\" in text:
        text = _ESCAPED.sub(lambda found: _UNESCAPES.get(found[1], found[1]), text)
    return Literal(text, suffix[1:]) if suffix.startswith("@") else Literal(text, "", suffix[3:-1])


def split_line(line: str) -> Triple:
    subject, predicate, value = line[:-2].split(" ", 2)
    return subject, predicate, value


def by_subject(triples: Iterable[Triple]) -> dict[str, Said]:
    subjects: dict[str, Said] = {}
    for subject, predicate, value in triples:
        subjects.setdefault(subject, {}).setdefault(predicate, {})[value] = None
    return subjects


class Syntax:
    """N-Triples. The other syntaxes refine it."""

    between = ""
    end = ""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self.prefixes = dict(prefixes)
        self._by_namespace = {namespace: prefix for prefix, namespace in prefixes.items()}
        self.prefixed = lru_cache(maxsize=2048)(self._prefixed)

    def _prefixed(self, iri: str) -> str:
        """The prefixed name of an <IRI>, or ""."""
        cut = max(iri.rfind("#"), iri.rfind("/")) + 1
        prefix, name = self._by_namespace.get(iri[1:cut]), iri[cut:-1]
        return f"{prefix}:{name}" if prefix and _LOCAL_NAME.fullmatch(name) else ""

    def start(self) -> str:
        return ""

    def subject(self, subject: str, said: Said) -> str:
        return "".join(
            [f"{subject} {predicate} {value} .\n" for predicate, values in said.items() for value in values]
        )


class Turtle(Syntax):
    def start(self) -> str:
        return "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in self.prefixes.items())

    def subject(self, subject: str, said: Said) -> str:
        lines = [
            f"{'a' if predicate == TYPE else self._term(predicate)} {', '.join(map(self._term, values))}"
            for predicate, values in said.items()
        ]
        return f"\n{subject} " + " ;\n    ".join(lines) + " .\n"

    def _term(self, term: str) -> str:
        if term[0] == "<":
            return self.prefixed(term) or term
        if term[-1] == ">" and (literal := read_literal(term)).datatype in _BARE:
            return literal.text
        return term


class JsonLd(Syntax):
    between = ","
    end = "\n]}\n"

    def start(self) -> str:
        return f'{{"@context":{_json(self.prefixes)},"@graph":['

    def subject(self, subject: str, said: Said) -> str:
        node: dict[str, object] = {"@id": subject[1:-1]}
        for predicate, values in said.items():
            is_type = predicate == TYPE
            written = [self._name(value) if is_type else self._value(value) for value in values]
            node["@type" if is_type else self._name(predicate)] = written if written[1:] else written[0]
        return "\n" + _json(node)

    def _name(self, iri: str) -> str:
        return self.prefixed(iri) or iri[1:-1]

    def _value(self, value: str) -> str | dict[str, str]:
        if value[0] == "<":
            return {"@id": value[1:-1]}
        text, language, datatype = read_literal(value)
        if datatype:
            return {"@value": text, "@type": self._name(f"<{datatype}>")}
        return {"@value": text, "@language": language} if language else text


class RdfXml(Syntax):
    """Every predicate must have one of the prefixes."""

    end = "</rdf:RDF>\n"

    def start(self) -> str:
        namespaces = "".join(f'\n  xmlns:{prefix}="{xml_text(iri)}"' for prefix, iri in self.prefixes.items())
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'

    def subject(self, subject: str, said: Said) -> str:
        lines = [self.element(self.prefixed(name), value) for name in said for value in said[name]]
        return (
            f'<rdf:Description rdf:about="{xml_text(subject[1:-1])}">\n{"".join(lines)}</rdf:Description>\n'
        )

    @staticmethod
    def element(name: str, value: str) -> str:
        if value[0] == "<":
            return f'  <{name} rdf:resource="{xml_text(value[1:-1])}"/>\n'
        text, language, datatype = read_literal(value)
        attribute = f' xml:lang="{language}"' if language else datatype and f' rdf:datatype="{datatype}"'
        return f"  <{name}{attribute}>{xml_text(text)}</{name}>\n"


SYNTAXES: dict[str, type[Syntax]] = {"turtle": Turtle, "ntriples": Syntax, "jsonld": JsonLd, "rdfxml": RdfXml}


def serialize(batches: Iterable[Iterable[Triple]], syntax: Syntax) -> Iterator[str]:
    yield syntax.start()
    separator = ""
    for batch in batches:
        if subjects := [syntax.subject(subject, said) for subject, said in by_subject(batch).items()]:
            yield separator + syntax.between.join(subjects)
            separator = syntax.between
    yield syntax.end


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def xml_text(text: str) -> str:
    return _NOT_IN_XML.sub("\ufffd", text.translate(_XML_ESCAPES))
