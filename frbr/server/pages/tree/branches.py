"""A work's tree as a page shows it: which branches are open, and which are left to load on demand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from urllib.parse import urlencode

from frbr.describe.levels import Level
from frbr.graph.tree import Node, Tree
from frbr.ids import spell
from frbr.server.pages.facts import Fact, dates_of, facts
from frbr.server.pages.reader import Reader
from frbr.server.pages.templating import counted
from frbr.server.pages.tree.lines import Line, lines
from frbr.server.pages.tree.order import Sort, children_of, gathered, sort_value
from frbr.server.pages.wording import texts, texts_below, years, years_name

PAGE = 50  # siblings shown at once
SMALL_TREE = 80  # nodes; such a tree is sent whole
_OPEN_AT_ONCE = 12  # matches
_EXPANDED_AT_ONCE = 400
_IN_THE_LINE = (
    "cat:carrier",
    "cat:carrierFormat",
    "cat:natureOfModification",
    "cat:location",
    "cat:callNumber",
    "cat:piece",
)


@dataclass(frozen=True)
class Opening:
    """What the address asks for."""

    node: int = 0
    group: str = ""
    everything: bool | None = None  # True or False after "expand all" or "collapse all"
    matched: frozenset[int] = frozenset()
    sort: Sort = Sort.LANGUAGE
    latest: bool = False
    kept: tuple[tuple[str, str], ...] = ()  # the parameters that links within the tree carry on


@dataclass
class Siblings:
    """Part of a list, with the addresses of the nodes on either side and how many lie there."""

    branches: list[Branch] = field(default_factory=list)
    earlier: tuple[str, int] | None = None
    later: tuple[str, int] | None = None


@dataclass
class Branch:
    level: str  # or "group"
    address: str
    line: Line
    is_open: bool
    matched: bool
    current: bool
    path: str = ""
    loaded: bool = False
    facts: list[Fact] = field(default_factory=list)
    records: list[tuple[str, str]] = field(default_factory=list)  # the 001 and the path
    opac: dict[str, str] = field(default_factory=dict)  # links to the library's catalog, each with a name
    host: str = ""
    children: Siblings = field(default_factory=Siblings)


class Branches:
    def __init__(self, tree: Tree, reader: Reader, opening: Opening) -> None:
        self.work, self.reader, self.opening = tree.root, reader, opening
        self.groups = gathered(tree.root, opening.sort, reader.view.rules.words, latest=opening.latest)
        self._parents = {child.id: node for node in tree.root.walk() for child in node.children}
        self._to_current = self._with_ancestors([opening.node])
        self._to_matches = self._with_ancestors(list(opening.matched))
        self._matches_opened = 0
        self._loaded = 0
        self.is_whole = len(self._parents) <= SMALL_TREE

    def _with_ancestors(self, ids: list[int]) -> set[int]:
        found = set(ids)
        while ids := [p.id for each in ids if (p := self._parents.get(each)) and p.id not in found]:
            found.update(ids)
        return found

    def top(self) -> Siblings:
        if len(self.groups) > 1:
            return Siblings([self.group(name) for name in self.groups])
        return self._siblings(next(iter(self.groups.values()), []))

    def only(self, node: Node) -> Branch:
        """One branch with its contents, for a page that has its line already."""
        return self._branch(node, Line("", ""), is_open=True)

    def from_node(self, node: Node) -> Siblings:
        """The page of its list that has the node, closed, for a page that has the ones next to it."""
        parent = self._parents.get(node.id, self.work)
        siblings = next((each for each in self.groups.values() if any(n.id == node.id for n in each)), None)
        siblings = siblings or children_of(parent, latest=self.opening.latest)
        self._to_current = set()
        self.opening = replace(self.opening, node=0)
        return self._siblings(siblings, at=node.id)

    def group(self, name: str) -> Branch:
        members, opening = self.groups[name], self.opening
        ids = {each.id for each in members}
        matched = bool(ids & self._to_matches)
        asked = name == opening.group or bool(ids & self._to_current)
        undirected = self._is_undirected() and not opening.group
        by_default = undirected and name == next(iter(self.groups)) and len(members) <= _OPEN_AT_ONCE
        is_open = asked or self._wanted_open(by_default or (matched and self._matches_opened < _OPEN_AT_ONCE))
        address = self._address(self.work.path, ("group", name))
        branch = Branch("group", address, self._group_line(name), is_open, matched, name == opening.group)
        if is_open or self.is_whole:
            branch.loaded, branch.children = True, self._siblings(members)
        return branch

    def _opac_links(self, node: Node) -> dict[str, str]:
        """Several are told apart by their sources, and within one source by their numbers."""
        links = {link: each for each in node.records if (link := self.reader.view.opac_link(each.id))}
        sources = Counter(each.source for each in links.values())
        return {
            link: f"{each.source}, record {each.number or position}"
            if sources[each.source] > 1
            else each.source
            for position, (link, each) in enumerate(links.items(), 1)
        }

    def _group_line(self, name: str) -> Line:
        members = self.groups[name]
        starts = [span[0] for each in members if (span := years(each))]
        is_original = name in texts(self.work, "cat:originalLanguage")
        own = (node for each in members for node in each.walk() if not node.host)
        title = next((text for node in own for text in texts(node, "cat:titleProper")), "")
        is_translation = not is_original and "translation" in texts(members[0], "cat:natureOfModification")
        details = (title if is_translation else "", years_name(min(starts), max(starts)) if starts else "")
        return Line(
            "",
            name,
            tuple(filter(None, details)),
            ("original language",) if is_original else (),
            online=any(texts_below(each, "cat:onlineAccess") for each in members),
            size=counted(len(members), "expression"),
        )

    def _wanted_open(self, by_default: bool) -> bool:
        if self.opening.everything is None:
            return by_default
        return self.opening.everything and self._loaded < _EXPANDED_AT_ONCE

    def _address(self, path: str, *more: tuple[str, str]) -> str:
        query = urlencode([*self.opening.kept, *more])
        return f"{path}?{query}" if query else path

    def _siblings(self, nodes: Sequence[Node], at: int = 0) -> Siblings:
        if len(nodes) > PAGE:  # matches must not be lost on a later page
            nodes = sorted(nodes, key=lambda each: each.id not in self._to_matches)
        position = next(
            (n for n, each in enumerate(nodes) if each.id == at or each.id in self._to_current), 0
        )
        start = position // PAGE * PAGE
        page, found = nodes[start : start + PAGE], Siblings()
        for node, line in zip(page, lines(page), strict=True):
            is_latest_title = node.kind == Level.SERIAL_TITLE and node is nodes[0] and self._is_undirected()
            is_open = self._opens(node, by_default=len(nodes) == 1 or is_latest_title)
            found.branches.append(self._branch(node, self._fitted(node, line), is_open=is_open))
        if start:
            found.earlier = (self._address_of(nodes[start - 1]), start)
        if rest := nodes[start + PAGE :]:
            found.later = (self._address_of(rest[0]), len(rest))
        return found

    def _address_of(self, node: Node) -> str:
        """A manifestation that only contains this work has its own address under another work."""
        return (
            self._address(self.work.path, ("at", spell(node.id))) if node.host else self._address(node.path)
        )

    def _is_undirected(self) -> bool:
        return not self.opening.matched and self.opening.node not in self._parents

    def _opens(self, node: Node, *, by_default: bool) -> bool:
        if node.id in self._to_current:
            return True
        is_match = node.id in self._to_matches and self._matches_opened < _OPEN_AT_ONCE
        self._matches_opened += is_match and node.id in self.opening.matched
        return self._wanted_open(is_match or (by_default and node.kind != Level.ITEM))

    def _fitted(self, node: Node, line: Line) -> Line:
        """Beginning with what it is sorted by."""
        if node.kind != Level.EXPRESSION:
            return line
        value = sort_value(node, self.opening.sort)
        details = [each for each in line.details if each != value]
        return replace(line, details=(value, *details)) if value and value not in line.heading else line

    def _branch(self, node: Node, line: Line, *, is_open: bool) -> Branch:
        address = self._address_of(node)
        is_current = node.id == self.opening.node
        branch = Branch(node.kind, address, line, is_open, node.id in self._to_matches, is_current, node.path)
        if is_open or self.is_whole or node.kind == Level.ITEM or node.host:
            self._loaded += 1
            branch.loaded = True
            repeated = ("cat:extentOfExpression",) if texts(node, "dcterms:extent") else ()
            said = facts(node, self.reader, (*_IN_THE_LINE, *repeated))
            access = [each for each in said if each.term == "cat:onlineAccess"]
            branch.facts = [*access, *(each for each in said if each not in access), *dates_of(node)]
            branch.records = [(each.number, f"record/{spell(each.id)}") for each in node.records]
            branch.opac = self._opac_links(node)
            branch.host = node.path if node.host else ""
            children = children_of(node, latest=self.opening.latest)
            branch.children = self._siblings(children)
        return branch
