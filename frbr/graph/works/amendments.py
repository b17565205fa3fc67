"""A cataloguer's title, summary and relationships, laid over what the records say of a work."""

from __future__ import annotations

from dataclasses import dataclass

from msgspec.structs import replace

from frbr.describe.statements import Statement
from frbr.graph.tree import Node, Tree
from frbr.grouping.plan import OtherTitle, WorkPlan

SUMMARY = "dcterms:abstract"


@dataclass(frozen=True)
class Amendment:
    title: str = ""
    summary: str = ""
    related: tuple[Statement, ...] = ()

    def retitled(self, plan: WorkPlan) -> WorkPlan:
        """The title that the rules chose still finds the work."""
        naming = plan.naming
        if self.title in ("", naming.title):
            return plan
        others = dict.fromkeys([OtherTitle(naming.title, naming.language), *naming.other_titles])
        language = next((each.language for each in others if each.text == self.title), "")
        kept = tuple(each for each in others if each.text != self.title)
        return replace(plan, naming=replace(naming, title=self.title, language=language, other_titles=kept))

    def applied(self, tree: Tree) -> Tree:
        """The first summary of a work is the leading one."""
        root = tree.root
        if self.summary:
            stated = [each for node in root.walk() for each in node.statements if self._is_chosen(each)]
            root = self._without_chosen(root)
            chosen = stated[0] if stated else Statement(SUMMARY, self.summary)
            root = replace(root, statements=(chosen, *root.statements))
        linked = {(each.term, each.target) for each in root.statements}
        new = {(each.term, each.target): each for each in self.related}
        added = [each for link, each in new.items() if link not in linked]
        return replace(tree, root=replace(root, statements=(*root.statements, *added)))

    def _is_chosen(self, statement: Statement) -> bool:
        return (statement.term, statement.text) == (SUMMARY, self.summary)

    def _without_chosen(self, node: Node) -> Node:
        return replace(
            node,
            statements=tuple(each for each in node.statements if not self._is_chosen(each)),
            children=tuple(map(self._without_chosen, node.children)),
        )
