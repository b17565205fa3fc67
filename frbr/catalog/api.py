"""The public Catalog class. A method imports what only it needs, so that every command starts quickly."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Self, cast

from frbr.catalog.deciding import Deciding
from frbr.catalog.keeping import Keeping
from frbr.catalog.works import Work, find_work, held_works, work_of
from frbr.loading.change import upgrade
from frbr.loading.configuring import PathLike
from frbr.sparql.queries import Query, evaluate, write_answer
from frbr.store.backup import back_up
from frbr.store.checking import check
from frbr.store.reports import Problem, Progress, Stats, no_progress
from frbr.store.stored import StoredCatalog
from frbr.store.view import Cluster, View

if TYPE_CHECKING:
    import rdflib
    import rdflib.query

    from frbr.export.validation import ValidationReport
    from frbr.search.results import SearchResults


class Catalog(Keeping, Deciding):
    """A catalog of works in a directory. Threads may share one."""

    def __init__(self, directory: PathLike = "catalog") -> None:
        """Nothing is read or written until it is needed. The first load makes the directory."""
        self.directory = Path(directory)
        self._stored = StoredCatalog(self.directory, upgrade)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the files. The catalog opens them again if it is used."""
        self._stored.close()

    def check(self) -> list[str]:
        """Read all the files for damage. Returns sentences on any that is found, and on what to do."""
        return [str(each) for each in check(self.directory, upgrade)]

    def backup(self, destination: PathLike) -> None:
        """Copy the catalog to a new directory, which is then a catalog itself. Readers are not disturbed."""
        back_up(self._stored, Path(destination))

    def stats(self) -> Stats:
        with self._stored.view() as view:
            return view.stats()

    def clusters(self) -> Iterator[Cluster]:
        with self._stored.view() as view:
            yield from view.clusters()

    def problems(self, *, warnings: bool = False) -> Iterator[Problem]:
        """The rejected records, with their bytes; and if asked, the warnings too."""
        with self._stored.view() as view:
            yield from view.problems(warnings=warnings)

    def search(
        self,
        text: str = "",
        *,
        limits: Mapping[str, str] | None = None,
        years: tuple[int | None, int | None] = (None, None),
        years_of: str = "work",
        order: str = "relevance",
        offset: int = 0,
        size: int = 20,
    ) -> SearchResults:
        """The works that have every word. `limits` maps a facet to one of its values in `facets`."""
        from frbr.search.results import DateOf, DateRange, Facet, Limit, Order, SearchQuery, search

        # These are enums of strings, which the query checks.
        query = SearchQuery(
            text,
            limits=tuple(Limit(cast("Facet", facet), value) for facet, value in (limits or {}).items()),
            dates=DateRange(*years, of=cast("DateOf", years_of)),
            order=cast("Order", order),
            offset=offset,
            size=size,
        )
        with self._stored.view() as view:
            return search(view, query)

    def work(self, iri: str) -> Work:
        """The work with this IRI, the one it has been merged into, or the one that has this level."""
        with self._stored.view() as view:
            return work_of(view, find_work(view, iri))

    def works(self) -> Iterator[Work]:
        """The held works, one at a time, in the order of their IRIs."""
        with self._stored.view() as view:
            for tree in filter(None, map(view.tree, held_works(view))):
                yield work_of(view, tree)

    def query(self, text: str) -> rdflib.query.Result:
        """Run a SPARQL query, with the catalog's prefixes predeclared and no limit of time or size."""
        from frbr.sparql.as_rdflib import as_result

        with self._stored.view() as view:
            return as_result(evaluate(view.snapshot.store, view.base, Query(text)))

    def write_query(self, text: str, output: IO[bytes], format: str = "json") -> None:
        """Stream a result as json, xml, csv or tsv; or a graph as turtle, ntriples, jsonld or rdfxml."""
        with self._stored.view() as view:
            write_answer(evaluate(view.snapshot.store, view.base, Query(text)), output, format)

    def graph(self, work: str | None = None, *, profile: str = "native") -> rdflib.Graph:
        """One work, by its IRI, or the whole catalog, in memory."""
        from frbr.sparql.as_rdflib import parsed_graph

        return parsed_graph(self._exported("ntriples", profile, None if work is None else [work], False))

    def export(
        self,
        output: IO[bytes],
        format: str = "turtle",
        *,
        profile: str = "native",
        works: Iterable[str] | None = None,
        enrich: bool = False,
    ) -> None:
        """Stream the graph or the records, as `frbr export` does. `works` are IRIs."""
        for chunk in self._exported(format, profile, [works] if isinstance(works, str) else works, enrich):
            output.write(chunk)

    def _exported(
        self, format: str, profile: str, works: Iterable[str] | None, enrich: bool
    ) -> Iterator[bytes]:
        from frbr.export.streams import export

        with self._stored.view() as view:
            roots = None if works is None else [find_work(view, iri).root.id for iri in works]
            yield from export(view, format, profile, roots, enrich, whole=True)

    def validate(self, sample: int | None = None, *, progress: Progress = no_progress) -> ValidationReport:
        """Check the graph, or `sample` of its resources, against the SHACL shapes."""
        from frbr.export.validation import validate

        with self._stored.view() as view:
            return validate(view, sample, progress)


def stored(catalog: Catalog) -> StoredCatalog:
    """For the server and the commands, which need more than the public values."""
    return catalog._stored


def view_of(catalog: Catalog) -> AbstractContextManager[View]:
    return stored(catalog).view()
