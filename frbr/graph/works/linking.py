"""Statements that point at headings and claims become links to entities."""

from __future__ import annotations

from collections.abc import Iterable

from frbr.describe.statements import Statement
from frbr.graph.works.surroundings import Surroundings
from frbr.ids import spell


class Linker:
    def __init__(self, work: int, surroundings: Surroundings) -> None:
        self.work, self.headings, self.placements = work, surroundings.headings, surroundings.placements

    def linked(self, statements: Iterable[Statement], expression: int = 0) -> list[Statement]:
        """`expression` is that of the record which makes the statements."""
        found, headings = [], self.headings
        for each in statements:
            if not each.pointer:
                found.append(each)
                continue
            heading = headings.get(each.pointer)
            if target := heading.path if heading else self._cited(each, expression):
                found.append(Statement(each.term, each.text, 0, target, each.language, each.note))
        return found

    def _cited(self, statement: Statement, expression: int) -> str:
        """Nothing is related to itself, but a bilingual edition embodies two expressions of its work."""
        cited = self.placements[statement.pointer]
        if statement.term == "frbr:embodimentOf":
            return "" if cited.expression == expression else f"expression/{spell(cited.expression)}"
        return "" if cited.work == self.work else f"work/{spell(cited.work)}"
