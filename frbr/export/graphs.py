"""The catalog's trees as the triples of one profile."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from msgspec.structs import replace

from frbr.describe.headings import HeadingKind
from frbr.describe.levels import Level
from frbr.describe.statements import Statement
from frbr.graph.profiles.lc_patterns import LOCAL_CALL_NUMBERS, LcPatterns, Source
from frbr.graph.profiles.tables import NATIVE, profiles
from frbr.graph.profiles.translation import Translation
from frbr.graph.serializing import SYNTAXES, Triple, serialize, split_line
from frbr.graph.tree import Node, Tree
from frbr.graph.triples import triples
from frbr.graph.vocabulary import PREFIXES
from frbr.ids import unspell
from frbr.marc.record import Record
from frbr.store.citations import citing
from frbr.store.ledger import EACH, column, listed, scalar
from frbr.store.rows import tree_label
from frbr.store.view import View

BIBFRAME = "bibframe"
_BELOW_A_WORK = (Level.EXPRESSION, Level.SERIAL_TITLE)  # the levels that a statement may link to
_RECORDS_FOR_A_HEADING = 5


class Graph:
    def __init__(self, view: View, name: str, patterns: type[LcPatterns] = LcPatterns) -> None:
        self._view = view
        self.profile = profile = None if name == NATIVE else view.rules.tables.rules(profiles)[name]
        self.prefixes = profile.prefixes if profile else PREFIXES
        additions = patterns(self._source, self._citing) if name == BIBFRAME else None
        self._translation = profile and Translation(profile, view.base, self._is_person, additions)
        self._tree = lru_cache(maxsize=16)(view.tree)

    def written(self, batches: Iterable[Iterable[Triple]], format: str) -> Iterator[str]:
        once = self._with_each_code_once(batches) if self._translation else batches
        return serialize(once, SYNTAXES[format](self.prefixes))

    def _with_each_code_once(self, batches: Iterable[Iterable[Triple]]) -> Iterator[list[Triple]]:
        """Every tree labels the codes that it uses. They are few."""
        ours, said = f"<{self._view.base}", set[Triple]()
        for batch in batches:
            new = [each for each in batch if each[0].startswith(ours) or each not in said]
            said.update([each for each in new if not each[0].startswith(ours)])
            yield new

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
        for stub in (*self._hosts(tree.root), *self._stubs(targets, named)):
            found += self.of(Tree(stub))
        return found

    def _hosts(self, work: Node) -> Iterator[Node]:
        """The manifestations of other works in which this one is contained."""
        for expression in work.children:
            link = (Statement("frbr:embodimentOf", expression.label, target=expression.path),)
            for each in expression.children:
                if each.host and (stub := self._stub(each.id)):
                    yield replace(stub, statements=link)

    def _stub(self, entity: int) -> Node | None:
        """Of a level below a work, with the label that it has in its own tree."""
        tree = self._tree(self._view.locate(entity).root)
        nodes = tree.root.walk() if tree else ()
        return next((Node(each.kind, entity, each.label) for each in nodes if each.id == entity), None)

    def _stubs(self, targets: set[str], named: set[int]) -> Iterator[Node]:
        paths = [target.partition("/") for target in sorted(targets) if "://" not in target]
        wanted = {each: kind for kind, _, text in paths if (each := unspell(text)) and each not in named}
        named.update(wanted)
        sql = f"SELECT kind, id, body FROM tree WHERE id IN {EACH} ORDER BY id"
        yield from [
            Node(kind, root, tree_label(body))
            for kind, root, body in self._view.db.execute(sql, (listed(wanted),))
        ]
        yield from filter(None, (self._stub(each) for each, kind in wanted.items() if kind in _BELOW_A_WORK))

    def _source(self, record: int) -> Source | None:
        stored, rules = self._view.record(record, whole=True), self._view.rules
        if not stored or stored.suppressed:
            return None
        system = rules.systems.by_source.get(stored.source)
        return Source(stored.own_number, rules.privacy.public(stored.record, system, LOCAL_CALL_NUMBERS))

    def _citing(self, heading: int) -> Iterator[Record]:
        forms = column(self._view.db, "SELECT member FROM membership WHERE root = ?", heading)
        records = citing(self._view.db, forms)[:_RECORDS_FOR_A_HEADING]
        return (each.record for each in map(self._view.record, records) if each)

    def _is_person(self, path: str) -> bool:
        kind = scalar(self._view.db, "SELECT kind FROM tree WHERE id = ?", unspell(path.partition("/")[2]))
        return bool(kind == HeadingKind.PERSON)
