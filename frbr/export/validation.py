"""Checking the triples in a snapshot's store against shapes/shapes.ttl, a batch of resources at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files
from itertools import islice
from typing import TYPE_CHECKING, cast

import pyoxigraph as ox

from frbr.errors import CatalogError, FrbrError
from frbr.export.shapes import Resource, Shapes, Violation
from frbr.loading.workers import Workers
from frbr.store.reports import Progress, no_progress

if TYPE_CHECKING:
    from frbr.describe.rules import Rules
    from frbr.store.view import View

MOST_LISTED = 1_000
_BATCH = 2_000
_TRIPLES_WORTH_A_POOL = 200_000


@dataclass(frozen=True)
class ValidationReport:
    resources: int  # that were checked
    triples: int  # about those resources
    count: int  # of violations
    violations: tuple[Violation, ...]  # the first thousand
    sampled: bool = False

    @property
    def conforms(self) -> bool:
        return not self.count


def validate(
    view: View, sample: int | None = None, progress: Progress = no_progress, *, workers: int = 1
) -> ValidationReport:
    """Every resource, or `sample` of them. With several `workers` the caller's script needs a main guard."""
    if sample is not None and sample < 1:
        raise FrbrError("a sample needs at least one resource")
    expected = view.stats().triples
    resources = triples = count = 0
    violations: list[Violation] = []
    try:
        for part in _parts(view, sample, workers):
            resources, triples, count = resources + part.resources, triples + part.triples, count + part.count
            violations += part.violations[: MOST_LISTED - len(violations)]
            progress("Validating", resources if sample else triples, sample or expected)
    except (OSError, RuntimeError) as error:
        cause = f"{view.snapshot.graph_path} cannot be read ({error}); `frbr rebuild` makes it again"
        raise CatalogError(cause) from None
    sampled = resources == sample
    if not sampled and triples != expected:  # no shape can miss a work that is wholly gone
        message = f"the store has {triples:,} triples, and the catalog's records gave {expected:,}"
        violations = [Violation(view.base, "", message), *violations[: MOST_LISTED - 1]]
        count += 1
    return ValidationReport(resources, triples, count, tuple(sorted(violations)), sampled)


def shapes_for(store: ox.Store) -> Shapes:
    return Shapes(files("frbr.shapes").joinpath("shapes.ttl").read_bytes(), store)


def _parts(view: View, sample: int | None, workers: int) -> Iterator[ValidationReport]:
    store, size = view.snapshot.store, view.stats().triples
    batches = _batches(islice(_subjects(store), sample))
    if workers == 1 or min(size, 10 * (sample or size)) < _TRIPLES_WORTH_A_POOL:
        shapes = shapes_for(store)
        yield from (_check(store, shapes, batch) for batch in batches)
        return
    path = str(view.snapshot.graph_path)
    with closing(Workers(view.settings, workers)) as pool:
        yield from pool.map(_check_in_worker, ((path, batch) for batch in batches), size)


def _subjects(store: ox.Store) -> Iterator[str]:
    """The store orders them by hash, so each comes once and the first N are a fair sample."""
    solutions = cast("ox.QuerySolutions", store.query("SELECT REDUCED ?s { ?s ?p ?o }"))
    return (str(solution[0]) for solution in solutions)


def _batches(subjects: Iterator[str]) -> Iterator[list[str]]:
    while batch := list(islice(subjects, _BATCH)):
        yield batch


def _check(store: ox.Store, shapes: Shapes, subjects: Iterable[str]) -> ValidationReport:
    resources = triples = 0
    violations: list[Violation] = []
    for subject in subjects:
        node = ox.NamedNode(subject[1:-1]) if subject[0] == "<" else ox.BlankNode(subject[2:])
        resource = Resource(store, node)
        violations += shapes.violations(resource)
        resources += 1
        triples += sum(map(len, resource.said.values()))
    return ValidationReport(resources, triples, len(violations), tuple(violations[:MOST_LISTED]))


def _check_in_worker(rules: Rules, path: str, subjects: list[str]) -> ValidationReport:
    return _check(*_opened(path), subjects)


@lru_cache(maxsize=1)
def _opened(path: str) -> tuple[ox.Store, Shapes]:
    store = ox.Store.read_only(path)
    return store, shapes_for(store)
