"""The tree of a work, from its plan and the descriptions of its records."""

from __future__ import annotations

from collections.abc import Iterable

from frbr.describe.claims import Modification
from frbr.describe.editions.items import Item
from frbr.describe.editions.versions import LANGUAGE_IRI
from frbr.describe.levels import Level
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Statement
from frbr.graph.degression import Unplaced, place
from frbr.graph.filing import filing_titles, shelf_order, title_words
from frbr.graph.tree import Identifier, Node, RecordRef, Tree
from frbr.graph.works.consensus import agree, lower_degressive, lower_other_creators
from frbr.graph.works.dating import Dating, year_of
from frbr.graph.works.identifier import identify, naming_statements
from frbr.graph.works.labels import imprint, item_label
from frbr.graph.works.linking import Linker
from frbr.graph.works.siblings import told_apart
from frbr.graph.works.summaries import take_summaries
from frbr.graph.works.surroundings import Surroundings, records_needed
from frbr.grouping.plan import ExpressionPlan, Members, TitlePlan, WorkPlan
from frbr.ids import spell
from frbr.text import fold

__all__ = ["Surroundings", "records_needed", "work_tree"]

_WORK, _EXPRESSION, _MANIFESTATION = Level.WORK.value, Level.EXPRESSION.value, Level.MANIFESTATION.value
_OF_A_HOST = frozenset(
    {
        "cat:titleProper",
        "cat:placeOfPublication",
        "cat:publisherName",
        "cat:carrier",
        "cat:carrierFormat",
        "cat:onlineAccess",
        "cat:isbn",
    }
)


def work_tree(plan: WorkPlan, work: int, surroundings: Surroundings, rules: Rules) -> Tree:
    return _Builder(plan, work, surroundings, rules).tree()


def _distinct(statements: list[Statement]) -> tuple[Statement, ...]:
    """A link stands once, however many vocabularies or records repeat it."""
    found: dict[object, Statement] = {}
    for each in statements:
        found.setdefault((each.term, each.target, each.note) if each.target else each, each)
    return tuple(found.values())


class _Builder:
    def __init__(self, plan: WorkPlan, work: int, surroundings: Surroundings, rules: Rules) -> None:
        self.plan, self.work, self.rules = plan, work, rules
        self.around = surroundings
        self.descriptions, self.placements = surroundings.descriptions, surroundings.placements
        self.dating, self._linked = Dating(plan, surroundings, rules), Linker(work, surroundings).linked
        self.unplaced: dict[Members, Unplaced] = {}
        for expression in plan.expressions:
            for title in expression.titles:
                for records in title.manifestations:
                    self.unplaced[records] = self._unplaced(records)

    def _unplaced(self, records: Members) -> Unplaced:
        own = self.placements[records[0]].expression
        slots = [self._linked(each, own) if each else [] for each in self.descriptions[records[0]].statements]
        for record in records[1:]:
            for slot, statements in zip(slots, self.descriptions[record].statements, strict=True):
                slot += self._linked(statements, own)
        return Unplaced(slots)

    def tree(self) -> Tree:
        plan, naming = self.plan, self.plan.naming
        dates = self.dating.of_work(self.work)
        identifier = identify(plan, dates, self.around)
        statements = naming_statements(naming, identifier, self.rules)
        for record in plan.authorities:
            slots = self.descriptions[record].statements
            statements += self._linked((*slots[Slot.WORK], *slots[Slot.DOWN_FROM_WORK]))
        statements += self._of_the_work(identifier)
        label = str(identifier)
        expressions = [self._expression(each, label) for each in plan.expressions]
        if len(expressions) > 1:
            expressions.sort(key=_earliest_first)
        root = Node(
            _WORK,
            self.work,
            label,
            _distinct(statements),
            dates,
            told_apart(expressions),
            self._refs(plan.authorities) if plan.authorities else (),
        )
        title = title_words(naming.title, self.rules, filing_titles(root))
        sort_name = f"{fold(identifier.creator)}  {title}".strip()
        return Tree(root, identifier, sort_name, bool(plan.expressions))

    def _of_the_work(self, identifier: Identifier) -> list[Statement]:
        editions = list(self.unplaced.values())
        if not self.plan.serial and sum(map(len, self.unplaced)) > 1:
            lower_other_creators(editions, identifier)
        agreed = agree(editions, identifier, self.rules) if len(editions) > 1 else []
        described = [(each, self.descriptions[records[0]]) for records, each in self.unplaced.items()]
        summaries = take_summaries(described, identifier.title, self.rules)
        if editions and self._is_collected():
            lower_degressive(editions)
        return agreed + summaries + place(editions, Slot.WORK, Slot.DOWN_FROM_WORK)

    def _is_collected(self) -> bool:
        for expression in self.plan.expressions:
            for _, record in expression.contained:
                if self.placements[record].work != self.work:
                    return True
        return False

    def _refs(self, records: Iterable[int]) -> tuple[RecordRef, ...]:
        found = []
        for record in records:
            description = self.descriptions[record]
            found.append(RecordRef(record, description.number, description.source))
        return tuple(found)

    def _expression(self, plan: ExpressionPlan, work_label: str) -> Node:
        records = plan.records
        entity = self.placements[records[0] if records else plan.contained[0][0]].expression
        dates = self.dating.of_expression(plan, entity)
        below = [self.unplaced[m] for title in plan.titles for m in title.manifestations]
        statements = (
            place(below, Slot.EXPRESSION, Slot.DOWN_FROM_EXPRESSION) if records else self._of_contained(plan)
        )
        children: list[Node] = []
        for title in plan.titles:
            if title.title:
                children.append(self._title(title, plan))
            else:
                children += map(self._manifestation, title.manifestations)
        if plan.contained:
            children += self._hosts(plan, entity)
        parts = [work_label.rstrip(".")] if work_label else []
        for each in plan.appended:
            if each and each != self.rules.languages.name(self.plan.naming.original_language):
                parts.append(each.rstrip("."))
        if year := year_of(dates):
            parts.append(year.rstrip("."))
        return Node(
            _EXPRESSION,
            entity,
            ". ".join(parts),
            _distinct(statements),
            dates,
            told_apart(children),
            (),
            plan.distinctions,
        )

    def _hosts(self, plan: ExpressionPlan, expression: int) -> list[Node]:
        others = {
            self.placements[record].manifestation: record
            for record in dict.fromkeys(plan.hosts)
            if self.placements[record].expression != expression
        }
        return [self._host(record) for record in others.values()]

    def _of_contained(self, plan: ExpressionPlan) -> list[Statement]:
        """Of all that the host's record says, only this is sure to be true of one of its parts."""
        name = self.rules.languages.name
        found = [
            Statement("dcterms:language", name(code), target=LANGUAGE_IRI + code) for code in plan.languages
        ]
        sure = [each for each in plan.modifications if each is not Modification.ILLUSTRATED]
        found += [Statement("cat:natureOfModification", each.value) for each in sure]
        if leader := self.around.headings.get(plan.leader_heading):
            found.append(Statement("relator:prf", leader.label, target=leader.path))
        return [*found, Statement("cat:contentType", plan.content.value)]

    def _title(self, plan: TitlePlan, expression: ExpressionPlan) -> Node:
        entity = self.placements[plan.manifestations[0][0]].title
        statements = place([self.unplaced[m] for m in plan.manifestations], Slot.TITLE, Slot.DOWN_FROM_TITLE)
        children = told_apart([self._manifestation(records, titled=True) for records in plan.manifestations])
        if not self.plan.serial:
            return Node(
                Level.TITLE_MANIFESTATION.value, entity, plan.title, _distinct(statements), (), children
            )
        for title in expression.titles if plan.continues else ():
            if any(records[0] in plan.continues for records in title.manifestations):
                earlier = spell(self.placements[title.manifestations[0][0]].title)
                statements.append(
                    Statement("cat:continues", title.title, target=f"{Level.SERIAL_TITLE}/{earlier}")
                )
        statements += [Statement("cat:earlierTitle", text) for text in plan.earlier]
        statements += [Statement("cat:laterTitle", text) for text in plan.later]
        dates = self.dating.of_serial_title(plan, entity, expression.content)
        return Node(Level.SERIAL_TITLE.value, entity, plan.title, _distinct(statements), dates, children)

    def _manifestation(self, records: Members, *, titled: bool = False) -> Node:
        unplaced, entity = self.unplaced[records], self.placements[records[0]].manifestation
        slots = unplaced.slots
        skipped = [] if titled else slots[Slot.TITLE] + slots[Slot.DOWN_FROM_TITLE]
        stated = unplaced.falling + skipped + slots[Slot.MANIFESTATION]
        items: list[Item] = []
        for record in records:
            items += self.descriptions[record].items
        for record in records:
            for holding in self.around.holdings.get(record, ()):
                stated += holding.statements[Slot.MANIFESTATION]
                items += holding.items
        statements, dates = _distinct(stated), self.dating.of_manifestation(records, entity)
        return Node(
            _MANIFESTATION,
            entity,
            imprint(statements, dates),
            statements,
            dates,
            self._copies(items) if items else (),
            self._refs(records),
        )

    def _copies(self, items: list[Item]) -> tuple[Node, ...]:
        distinct = {item.id: item for item in items}.values()
        copies = [_item(item.id, _distinct(self._linked(item.statements))) for item in distinct]
        return told_apart(sorted(copies, key=shelf_order) if len(copies) > 1 else copies)

    def _host(self, record: int) -> Node:
        description, placement = self.descriptions[record], self.placements[record]
        statements = tuple(
            each for slot in description.statements for each in slot if each.term in _OF_A_HOST
        )
        dates = self.dating.of_manifestation((record,), placement.manifestation)
        label = imprint(statements, dates)
        return Node(
            _MANIFESTATION,
            placement.manifestation,
            label,
            statements,
            dates,
            (),
            self._refs([record]),
            host=placement.work,
        )


def _earliest_first(node: Node) -> tuple[int, str, tuple[str, ...], int]:
    edtf = node.dates[0].date.edtf if node.dates else None
    first = next(each for each in node.walk() if each.records) if node.children else None
    return (
        (edtf and edtf.earliest) or 9999,
        node.label,
        node.distinctions,
        first.records[0].id if first else 0,
    )


def _item(entity: int, statements: tuple[Statement, ...]) -> Node:
    return Node(Level.ITEM.value, entity, item_label(statements), statements)
