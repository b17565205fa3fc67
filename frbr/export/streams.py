"""The graph in a profile and a syntax, or the records in a MARC format."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from msgspec.structs import replace

from frbr.describe.headings import HeadingKind
from frbr.describe.levels import Level
from frbr.describe.statements import Statement
from frbr.errors import FrbrError
from frbr.export.enriched_marc import Enricher
from frbr.graph.profiles.embedded import embedded
from frbr.graph.profiles.tables import NATIVE, PROFILES, profiles
from frbr.graph.profiles.translation import Translation, content_of
from frbr.graph.serializing import SYNTAXES, Triple, serialize, split_line
from frbr.graph.tree import Node, Tree
from frbr.graph.triples import triples
from frbr.graph.vocabulary import PREFIXES
from frbr.ids import unspell
from frbr.marc import write
from frbr.marc.record import Record
from frbr.store.ledger import EACH, column, listed, scalar
from frbr.store.view import StoredRecord, View

MARC_FORMATS = ("marcjson", "marcxml", "marc")
FORMATS = (*SYNTAXES, *MARC_FORMATS)
_CHUNK = 64_000
_BELOW_A_WORK = (Level.EXPRESSION, Level.SERIAL_TITLE)  # the levels that a statement may link to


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
) -> Iterator[bytes]:
    """The whole catalog, or the given works in their order. The view must stay open until the last chunk.

    `whole` is for staff: MARC then has the suppressed records, and the private and local fields.
    """
    check_choices(format, profile, enrich)
    roots = None if works is None else list(dict.fromkeys(works))
    if format in MARC_FORMATS:
        stored = view.records(whole=whole) if roots is None else _records_of(view, roots, whole)
        records = map(Enricher(view).enriched, stored) if enrich else (each.record for each in stored)
        return _iso2709(records) if format == "marc" else _chunks(_marc_text(records, format))
    graph = _Graph(view, profile)
    return graph.written(map(graph.of, view.trees()) if roots is None else graph.excerpts(roots), format)


def describe(view: View, tree: Tree, node: Node, format: str, profile: str = NATIVE) -> bytes:
    """An entity with everything below it, and the levels above it, where degression has put the rest."""
    check_choices(format, profile, formats=tuple(SYNTAXES))
    graph = _Graph(view, profile)
    excerpt = replace(tree, root=_around(tree.root, node.id) or tree.root)
    return b"".join(graph.written([graph.excerpt(excerpt, set(), content_of(tree.root))], format))


def schema_org(view: View, tree: Tree) -> str:
    """JSON-LD that is safe inside a script element, and short however large the work is."""
    graph, content = _Graph(view, "schema"), content_of(tree.root)
    return embedded(tree.root, graph.prefixes, lambda root: graph.excerpt(Tree(root), set(), content))


def check_choices(format: str, profile: str, enrich: bool = False, formats: Sequence[str] = FORMATS) -> None:
    if format not in formats:
        raise FrbrError(f"there is no format {format!r}; choose from {', '.join(formats)}")
    if profile not in PROFILES:
        raise FrbrError(f"there is no profile {profile!r}; choose from {', '.join(PROFILES)}")
    if format in MARC_FORMATS and profile != NATIVE:
        raise FrbrError(f"the profile {profile} is RDF, so it needs one of the formats {', '.join(SYNTAXES)}")
    if enrich and format not in MARC_FORMATS:
        raise FrbrError(
            f"enriching changes records, so it needs one of the formats {', '.join(MARC_FORMATS)}"
        )


class _Graph:
    """The catalog's trees as the triples of one profile."""

    def __init__(self, view: View, name: str) -> None:
        self._view = view
        profile = None if name == NATIVE else view.rules.tables.rules(profiles)[name]
        self.prefixes = profile.prefixes if profile else PREFIXES
        self._translation = profile and Translation(profile, view.base, self._is_person)
        self._tree = lru_cache(maxsize=16)(view.tree)

    def written(self, batches: Iterable[Iterable[Triple]], format: str) -> Iterator[bytes]:
        return _chunks(serialize(batches, SYNTAXES[format](self.prefixes)))

    def of(self, tree: Tree, content: str = "") -> list[Triple]:
        if self._translation:
            return self._translation.of(tree.root, content)
        return [split_line(line) for line in triples(tree, self._view.base)]

    def excerpts(self, roots: Sequence[int]) -> Iterator[list[Triple]]:
        named = set(roots)
        for root in roots:
            if tree := self._view.tree(root):
                yield self.excerpt(tree, named)

    def excerpt(self, tree: Tree, named: set[int], content: str = "") -> list[Triple]:
        """The tree, with the class and label of whatever it links to that is not `named` yet."""
        nodes = list(tree.root.walk())
        named.update(node.id for node in nodes if not node.host)
        targets = {each.target for node in nodes if not node.host for each in node.statements}
        found = self.of(tree, content)
        for stub in (*_hosts(tree.root), *self._stubs(targets, named)):
            found += self.of(Tree(stub))
        return found

    def _stubs(self, targets: set[str], named: set[int]) -> Iterator[Node]:
        paths = [target.partition("/") for target in sorted(targets) if "://" not in target]
        wanted = {each: kind for kind, _, text in paths if (each := unspell(text)) and each not in named}
        named.update(wanted)
        sql = f"SELECT kind, id, label FROM tree WHERE id IN {EACH} ORDER BY id"
        yield from (Node(*row) for row in self._view.db.execute(sql, (listed(wanted),)).fetchall())
        for entity in (each for each, kind in wanted.items() if kind in _BELOW_A_WORK):
            if tree := self._tree(self._view.locate(entity).root):
                yield from (
                    Node(each.kind, entity, each.label) for each in tree.root.walk() if each.id == entity
                )

    def _is_person(self, path: str) -> bool:
        kind = scalar(self._view.db, "SELECT kind FROM tree WHERE id = ?", unspell(path.partition("/")[2]))
        return bool(kind == HeadingKind.PERSON)


def _hosts(work: Node) -> Iterator[Node]:
    """The manifestations of other works in which this one is contained."""
    for expression in work.children:
        link = (Statement("frbr:embodimentOf", expression.label, target=expression.path),)
        yield from (Node(each.kind, each.id, each.label, link) for each in expression.children if each.host)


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
