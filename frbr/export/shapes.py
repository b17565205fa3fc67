"""SHACL shapes compiled to checks that read the store directly.

pySHACL needs the graph in memory and is many times slower. This covers the part of SHACL Core that
shapes/shapes.ttl uses, refuses any other part, and is tested to agree with pySHACL.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import islice
from typing import Any

import pyoxigraph as ox

from frbr.errors import FrbrError
from frbr.graph.vocabulary import PREFIXES, expand

Term = Any  # a node or literal of pyoxigraph
_SH = "http://www.w3.org/ns/shacl#"
_TYPE, _FIRST, _REST = (ox.NamedNode(expand(f"rdf:{name}")) for name in ("type", "first", "rest"))
_INTEGER, _BOOLEAN = ox.NamedNode(expand("xsd:integer")), ox.NamedNode(expand("xsd:boolean"))
_LEXICAL = {_INTEGER: re.compile(r"[-+]?[0-9]+"), _BOOLEAN: re.compile("true|false|0|1")}
_KINDS = {"IRI": (ox.NamedNode, "an IRI"), "Literal": (ox.Literal, "a literal")}
_STRUCTURE = (
    "path",
    "property",
    "minCount",
    "maxCount",
    "targetClass",
    "targetSubjectsOf",
    "message",
    "name",
)


@dataclass(frozen=True, order=True)
class Violation:
    node: str  # an IRI
    path: str  # the property at fault, or "" for the node as a whole
    message: str


class Resource:
    """A node of the store, whose triples are read when first needed."""

    __slots__ = ("_said", "store", "term")

    def __init__(self, store: ox.Store, term: Term, said: dict[Term, list[Term]] | None = None) -> None:
        self.store, self.term, self._said = store, term, said

    @property
    def said(self) -> dict[Term, list[Term]]:
        if self._said is None:
            self._said = {}
            if isinstance(self.term, ox.NamedNode | ox.BlankNode):
                for quad in self.store.quads_for_pattern(self.term, None, None, ox.DefaultGraph()):
                    self._said.setdefault(quad.predicate, []).append(quad.object)
        return self._said

    def is_a(self, name: ox.NamedNode) -> bool:
        if self._said is not None:
            return name in self._said.get(_TYPE, ())
        return not isinstance(self.term, ox.Literal) and ox.Quad(self.term, _TYPE, name) in self.store


@dataclass(frozen=True)
class _Constraint:
    holds: Callable[[Resource, Term], bool]  # for a focus node and one of its values
    fault: str


@dataclass
class _Shape:
    """With neither `forward` nor `inverse` it is a node shape."""

    message: str
    forward: frozenset[Term] = frozenset()
    inverse: Term = None
    least: int = 0
    most: int | None = None
    constraints: list[_Constraint] = field(default_factory=list)
    properties: list[_Shape] = field(default_factory=list)

    def conforms(self, focus: Resource) -> bool:
        return next(self.violations(focus), None) is None

    def violations(self, focus: Resource) -> Iterator[Violation]:
        values = self._values(focus)
        if len(values) < self.least:
            yield self._violation(focus, None, f"needs at least {self.least}, and has {len(values)}")
        if self.most is not None and len(values) > self.most:
            yield self._violation(focus, None, f"may have at most {self.most}, and has {len(values)}")
        for constraint in self.constraints:
            for value in values:
                if not constraint.holds(focus, value):
                    yield self._violation(focus, value, f"{_short(value)} {constraint.fault}")
        for shape in self.properties:
            if shape.least or not shape.forward or not shape.forward.isdisjoint(focus.said):
                yield from shape.violations(focus)

    def _values(self, focus: Resource) -> list[Term]:
        if self.inverse:
            quads = focus.store.quads_for_pattern(None, self.inverse, focus.term, ox.DefaultGraph())
            needed = None if self.constraints or self.most is not None else self.least
            return [quad.subject for quad in islice(quads, needed)]
        if not self.forward:
            return [focus.term]
        said = focus.said
        if len(self.forward) == 1:
            return said.get(next(iter(self.forward)), [])
        return list(dict.fromkeys(value for name in self.forward.intersection(said) for value in said[name]))

    def _violation(self, focus: Resource, value: Term, fault: str) -> Violation:
        at_fault = [name for name in self.forward if value in focus.said.get(name, ())] or self.forward
        path = f"^{_short(self.inverse)}" if self.inverse else " | ".join(sorted(map(_short, at_fault)))
        return Violation(focus.term.value, path, self.message or fault)


class Shapes:
    """The shapes of a Turtle document, for checking the resources of one store."""

    def __init__(self, turtle: bytes, store: ox.Store) -> None:
        self._store = store
        self._about: dict[Term, dict[Term, list[Term]]] = {}
        for quad in ox.parse(turtle, ox.RdfFormat.TURTLE):
            self._about.setdefault(quad.subject, {}).setdefault(quad.predicate, []).append(quad.object)
        self._by_class: dict[Term, list[_Shape]] = {}
        self._by_property: dict[Term, list[_Shape]] = {}
        self._shape = lru_cache(maxsize=None)(self._compile)
        # Many resources link to the same agents, terms and records.
        self._is_a = lru_cache(maxsize=50_000)(lambda term, name: Resource(store, term).is_a(name))
        for node in self._about:
            parameters = self._parameters(node)
            if unknown := {"targetNode", "targetObjectsOf", "target"}.intersection(parameters):
                raise _unsupported(f"sh:{min(unknown)}")
            for target, index in (("targetClass", self._by_class), ("targetSubjectsOf", self._by_property)):
                for term in parameters.get(target, ()):
                    index.setdefault(term, []).append(self._shape(node))

    def violations(self, focus: Resource) -> list[Violation]:
        said = focus.said
        shapes = {id(shape): shape for name in said.get(_TYPE, ()) for shape in self._by_class.get(name, ())}
        for name in self._by_property.keys() & said.keys():
            shapes.update((id(shape), shape) for shape in self._by_property[name])
        return sorted({each for shape in shapes.values() for each in shape.violations(focus)})

    def _parameters(self, node: Term) -> dict[str, list[Term]]:
        said = self._about.get(node, {})
        return {name.value[len(_SH) :]: values for name, values in said.items() if name.value.startswith(_SH)}

    def _members(self, node: Term) -> Iterator[Term]:
        while cell := self._about.get(node):
            yield cell[_FIRST][0]
            node = cell[_REST][0]

    def _compile(self, node: Term) -> _Shape:
        parameters = self._parameters(node)
        first = {name: values[0] for name, values in parameters.items()}
        shape = _Shape(first["message"].value if "message" in first else "")
        if "path" in first:
            if "property" in first:
                raise _unsupported("sh:property within a property shape")
            self._set_path(shape, first["path"])
        shape.least = int(first["minCount"].value) if "minCount" in first else 0
        shape.most = int(first["maxCount"].value) if "maxCount" in first else None
        shape.properties = [self._shape(each) for each in parameters.get("property", ())]
        for name in sorted(parameters.keys() - _STRUCTURE):
            shape.constraints += [self._constraint(name, value) for value in parameters[name]]
        return shape

    def _set_path(self, shape: _Shape, path: Term) -> None:
        parameters = self._parameters(path)
        if "inversePath" in parameters:
            steps = parameters["inversePath"]
            shape.inverse = steps[0]
        else:
            steps = (
                list(self._members(parameters["alternativePath"][0]))
                if "alternativePath" in parameters
                else [path]
            )
            shape.forward = frozenset(steps)
        if not all(isinstance(step, ox.NamedNode) for step in steps):
            raise _unsupported("a path of more than one step")

    def _constraint(self, name: str, given: Term) -> _Constraint:
        if name == "class":
            return _Constraint(partial(self._has_class, given), f"is not a {_short(given)}")
        if name == "node":
            called = self._parameters(given).get("name", [given])[0].value
            return _Constraint(self._conforming([self._shape(given)], any), f"is not {called}")
        if name in ("or", "xone"):
            shapes = [self._shape(each) for each in self._members(given)]
            enough = any if name == "or" else _exactly_one
            return _Constraint(self._conforming(shapes, enough), f"fails sh:{name}")
        if name == "in":
            allowed = frozenset(self._members(given))
            return _Constraint(lambda _, value: value in allowed, "is not one of the allowed values")
        return _simple_constraint(name, given)

    def _has_class(self, name: Term, focus: Resource, value: Term) -> bool:
        return focus.is_a(name) if value is focus.term else bool(self._is_a(value, name))

    def _conforming(
        self, shapes: list[_Shape], enough: Callable[[Iterator[bool]], bool]
    ) -> Callable[[Resource, Term], bool]:
        def holds(resource: Resource) -> bool:
            return enough(shape.conforms(resource) for shape in shapes)

        remembered = lru_cache(maxsize=20_000)(lambda term: holds(Resource(self._store, term)))
        return lambda focus, value: holds(focus) if value is focus.term else remembered(value)


def _simple_constraint(name: str, given: Term) -> _Constraint:
    if name == "nodeKind" and given.value.removeprefix(_SH) in _KINDS:
        kind, called = _KINDS[given.value.removeprefix(_SH)]
        return _Constraint(lambda _, value: isinstance(value, kind), f"is not {called}")
    if name == "datatype":
        return _Constraint(lambda _, value: _has_datatype(value, given), f"is not a valid {_short(given)}")
    if name == "minLength":
        least = int(given.value)
        return _Constraint(lambda _, value: _is_text(value) and len(value.value) >= least, "is too short")
    if name == "pattern":
        search = re.compile(given.value).search
        fault = f"does not match {given.value}"
        return _Constraint(lambda _, value: _is_text(value) and bool(search(value.value)), fault)
    if name == "disjoint":
        fault = f"is also its {_short(given)}"
        return _Constraint(lambda focus, value: value not in focus.said.get(given, ()), fault)
    if name == "lessThanOrEquals":
        return _Constraint(
            lambda focus, value: all(_at_most(value, other) for other in focus.said.get(given, ())),
            f"is greater than its {_short(given)}",
        )
    raise _unsupported(f"sh:{name} {_short(given)}")


def _exactly_one(answers: Iterator[bool]) -> bool:
    return sum(answers) == 1


def _is_text(value: Term) -> bool:
    return isinstance(value, ox.NamedNode | ox.Literal)


def _has_datatype(value: Term, datatype: Term) -> bool:
    if not isinstance(value, ox.Literal) or value.datatype != datatype:
        return False
    return datatype not in _LEXICAL or bool(_LEXICAL[datatype].fullmatch(value.value))


def _at_most(value: Term, other: Term) -> bool:
    """The shapes compare only years, so anything but two integers fails."""
    return (
        _has_datatype(value, _INTEGER)
        and _has_datatype(other, _INTEGER)
        and int(value.value) <= int(other.value)
    )


def _short(term: Term) -> str:
    if isinstance(term, ox.Literal):
        return f'"{term.value[:80]}"'
    for prefix, namespace in PREFIXES.items():
        if isinstance(term, ox.NamedNode) and term.value.startswith(namespace):
            return f"{prefix}:{term.value[len(namespace) :]}"
    return str(term)


def _unsupported(what: str) -> FrbrError:
    return FrbrError(f"shapes.ttl: the validator does not support {what}")
