"""The graph in a profile and a syntax, or the records in a MARC format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from frbr.errors import FrbrError
from frbr.export import instances
from frbr.export.enriched_marc import Enricher, KeyField
from frbr.export.graphs import BIBFRAME, Graph
from frbr.graph.profiles.embedded import embedded
from frbr.graph.profiles.tables import NATIVE, PROFILES
from frbr.graph.profiles.translation import content_of
from frbr.graph.serializing import SYNTAXES
from frbr.graph.tree import Node, Tree
from frbr.marc import write
from frbr.marc.record import Record
from frbr.store.ledger import column
from frbr.store.view import StoredRecord, View

MARC_FORMATS = ("marcjson", "marcxml", "marc")
INSTANCES = "instances"
FORMATS = (*SYNTAXES, *MARC_FORMATS, INSTANCES)
_CHUNK = 64_000


class RecordsLeftOutError(FrbrError):
    """Raised after the last chunk of an export: everything but these records has been written."""

    def __init__(self, causes: Sequence[str]) -> None:
        others = f" (and {len(causes) - 1:,} more)" if causes[1:] else ""
        super().__init__(causes[0] + others)
        self.causes = tuple(causes)


def export(
    view: View,
    format: str,
    profile: str = NATIVE,
    works: Iterable[int] | None = None,
    enrich: bool = False,
    *,
    whole: bool = False,
    key_field: KeyField | None = None,
) -> Iterator[bytes]:
    """The whole catalog, or the given works in their order. The view must stay open until the last chunk.

    `whole` is for staff: MARC then has the suppressed records, and the private and local fields.
    """
    check_choices(format, profile, enrich)
    roots = None if works is None else list(dict.fromkeys(works))
    if format in MARC_FORMATS:
        stored = view.records(whole=whole) if roots is None else _records_of(view, roots, whole)
        records = (
            map(Enricher(view, key_field).enriched, stored) if enrich else (each.record for each in stored)
        )
        return _iso2709(records) if format == "marc" else _chunks(_marc_text(records, format))
    if format == INSTANCES:
        return instances.archived(instances.documents(view, roots))
    graph = Graph(view, profile)
    batches = map(graph.of, view.trees()) if roots is None else graph.excerpts(roots)
    return _chunks(graph.written(batches, format))


def describe(view: View, tree: Tree, node: Node, format: str, profile: str = NATIVE) -> bytes:
    """An entity with everything below it, and the levels above it, where degression has put the rest."""
    check_choices(format, profile, formats=tuple(SYNTAXES))
    graph = Graph(view, profile)
    excerpt = replace(tree, root=_around(tree.root, node.id) or tree.root)
    return "".join(graph.written([graph.excerpt(excerpt, set(), content_of(tree.root))], format)).encode()


def schema_org(view: View, tree: Tree) -> str:
    """JSON-LD that is safe inside a script element, and short however large the work is."""
    graph, content = Graph(view, "schema"), content_of(tree.root)
    return embedded(tree.root, graph.prefixes, lambda root: graph.excerpt(Tree(root), set(), content))


def check_choices(format: str, profile: str, enrich: bool = False, formats: Sequence[str] = FORMATS) -> None:
    if format not in formats:
        raise FrbrError(f"there is no format {format!r}; choose from {', '.join(formats)}")
    if profile not in PROFILES:
        raise FrbrError(f"there is no profile {profile!r}; choose from {', '.join(PROFILES)}")
    if format in MARC_FORMATS and profile != NATIVE:
        raise FrbrError(f"the profile {profile} is RDF, so it needs one of the formats {', '.join(SYNTAXES)}")
    if format == INSTANCES and profile not in (NATIVE, BIBFRAME):
        raise FrbrError(f"the format {INSTANCES} is BIBFRAME, so it cannot have the profile {profile}")
    if enrich and format not in MARC_FORMATS:
        raise FrbrError(
            f"enriching changes records, so it needs one of the formats {', '.join(MARC_FORMATS)}"
        )


def _around(node: Node, entity: int) -> Node | None:
    if node.id == entity and not node.host:
        return node
    below = next(filter(None, (_around(child, entity) for child in node.children)), None)
    return below and replace(node, children=(below,))


def _records_of(view: View, roots: Sequence[int], whole: bool) -> Iterator[StoredRecord]:
    """Each record once, with its holdings records after it."""
    seen: set[int] = set()
    for tree in filter(None, map(view.tree, roots)):
        for ref in (ref for node in tree.root.walk() for ref in node.records):
            holdings = column(
                view.db,
                "SELECT h.id FROM record b CROSS JOIN record h ON h.parent = b.number AND h.source = b.source"
                " WHERE b.id = ? AND b.kind = 'bibliographic' ORDER BY h.number, h.id",
                ref.id,
            )
            new = [each for each in (ref.id, *holdings) if each not in seen]
            seen.update(new)
            yield from filter(None, (view.record(each, whole=whole) for each in new))


def _marc_text(records: Iterable[Record], format: str) -> Iterator[str]:
    if format == "marcjson":
        yield from (write.as_marcjson(record) + "\n" for record in records)
    else:
        yield write.MARCXML_START
        yield from (write.as_marcxml(record) + "\n" for record in records)
        yield write.MARCXML_END


def _iso2709(records: Iterable[Record]) -> Iterator[bytes]:
    causes = []
    for record in records:
        try:
            written = write.as_iso2709(record)
        except FrbrError as error:
            causes.append(str(error))
        else:
            yield written
    if causes:
        raise RecordsLeftOutError(causes)


def _chunks(texts: Iterable[str]) -> Iterator[bytes]:
    """Few and large, since a server pays for each."""
    waiting: list[str] = []
    size = 0
    for text in texts:
        waiting.append(text)
        size += len(text)
        if size >= _CHUNK:
            yield "".join(waiting).encode()
            waiting, size = [], 0
    if size:
        yield "".join(waiting).encode()
