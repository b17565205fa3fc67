"""A BIBFRAME document for each manifestation, with one instance and its work."""

from __future__ import annotations

import tarfile
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from frbr.dates import Nature
from frbr.describe.levels import Level
from frbr.export.graphs import BIBFRAME, Graph
from frbr.graph.profiles.lc_patterns import LcPatternsOfOneInstance
from frbr.graph.profiles.nested import NestedXml
from frbr.graph.tree import Node, Tree
from frbr.ids import spell
from frbr.store.view import View

Line = tuple[Node, ...]  # from a work down to one manifestation


class _Writer:
    def __init__(self, view: View) -> None:
        self._base, self._graph = view.base, Graph(view, BIBFRAME, LcPatternsOfOneInstance)
        assert self._graph.profile
        self._xml = NestedXml(self._graph.profile, view.rules.elements)

    def document(self, line: Line) -> bytes:
        # As a note, this date could not be told from the note on the reproduction, which has it too.
        dates = tuple(each for each in line[-1].dates if each.date.nature is not Nature.REPRODUCTION)
        alone = replace(line[-1], dates=dates)
        for node in reversed(line[:-1]):
            alone = replace(node, children=(alone,))
        hub, work, instance = (f"<{self._base}{node.path}>" for node in (line[0], line[1], line[-1]))
        return self._xml.document(self._graph.excerpt(Tree(alone), set()), hub, work, instance).encode()


def _lines(node: Node, above: Line = ()) -> Iterator[Line]:
    if node.kind != Level.MANIFESTATION:
        for child in node.children:
            yield from _lines(child, (*above, node))
    elif not node.host:
        yield (*above, node)


def document(view: View, tree: Tree, manifestation: int) -> bytes:
    return _Writer(view).document(next(line for line in _lines(tree.root) if line[-1].id == manifestation))


def documents(view: View, works: Iterable[int] | None) -> Iterator[tuple[str, bytes]]:
    """Each with the name of its file."""
    writer = _Writer(view)
    for tree in view.trees() if works is None else filter(None, map(view.tree, works)):
        for line in _lines(tree.root):
            yield f"{spell(line[-1].id)}.rdf", writer.document(line)


def archived(files: Iterable[tuple[str, bytes]]) -> Iterator[bytes]:
    """As a tar archive. TarFile and ZipFile both remember every member."""
    for name, body in files:
        member = tarfile.TarInfo(name)
        member.size = len(body)
        yield member.tobuf() + body + bytes(-len(body) % tarfile.BLOCKSIZE)
    yield bytes(2 * tarfile.BLOCKSIZE)
