"""The tree of a work, from its plan and the descriptions of its records."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from msgspec.structs import replace

from frbr.dates import Content, TypedDate, parse_edtf, settle
from frbr.describe.claims import Modification
from frbr.describe.description import Description
from frbr.describe.editions.versions import LANGUAGE_IRI
from frbr.describe.levels import Level
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot, Statement
from frbr.describe.titles.comparing import filing_form
from frbr.graph.degression import Unplaced, place
from frbr.graph.heading_trees import Known, identifier_statements
from frbr.graph.tree import Dated, Identifier, Node, RecordRef, Tree
from frbr.grouping.plan import YEAR, ExpressionPlan, Members, Placement, TitlePlan, WorkPlan
from frbr.ids import spell
from frbr.text import fold

_CONTENT_ORDER = list(Content)
_WORK, _EXPRESSION, _MANIFESTATION = Level.WORK.value, Level.EXPRESSION.value, Level.MANIFESTATION.value
_OF_A_HOST = frozenset(
    {
        "cat:titleProper",
        "cat:placeOfPublication",
        "cat:publisherName",
        "cat:carrier",
        "cat:onlineAccess",
        "cat:isbn",
    }
)


@dataclass(frozen=True, slots=True)
class Surroundings:
    """What a tree needs besides its plan. Each mapping may hold more than one work needs."""

    descriptions: Mapping[int, Description]  # of its records, its authority records and those that contain it
    holdings: Mapping[int, Sequence[Description]]  # by bibliographic record
    headings: Mapping[int, Known]
    placements: Mapping[int, Placement]  # of its members, and of every claim that its records cite
    decided: Mapping[int, Sequence[TypedDate]]  # cataloguers' dates, by entity


def records_needed(plan: WorkPlan) -> list[int]:
    """The records whose descriptions the work's tree is made from."""
    hosts = [record for expression in plan.expressions for _, record in expression.contained]
    return [
        *(record for expression in plan.expressions for record in expression.records),
        *hosts,
        *plan.authorities,
    ]


def work_tree(plan: WorkPlan, work: int, surroundings: Surroundings, rules: Rules) -> Tree:
    return _Builder(plan, work, surroundings, rules).tree()


def _distinct(statements: list[Statement]) -> tuple[Statement, ...]:
    """A link stands once, however many vocabularies or records repeat it."""
    found: dict[object, Statement] = {}
    for each in statements:
        found.setdefault((each.term, each.target, each.note) if each.target else each, each)
    return tuple(found.values())


def _year(dates: Sequence[Dated]) -> str:
    edtf = dates[0].date.edtf if dates and dates[0].preferred else None
    year = edtf and (edtf.earliest or edtf.latest)
    return "" if not year else f"{1 - year} B.C." if year < 0 else str(year)


def _beginning(date: TypedDate) -> TypedDate:
    """A serial exists from its first issue, whereas a book in parts is not complete until its last."""
    start = date.edtf and parse_edtf(date.edtf.text.partition("/")[0])
    return replace(date, edtf=start) if start else date


class _Builder:
    def __init__(self, plan: WorkPlan, work: int, surroundings: Surroundings, rules: Rules) -> None:
        self.plan, self.work, self.rules = plan, work, rules
        self.around = surroundings
        self.descriptions, self.placements = surroundings.descriptions, surroundings.placements
        manifestations = [
            m for expression in plan.expressions for title in expression.titles for m in title.manifestations
        ]
        self.unplaced = {records: self._unplaced(records) for records in manifestations}

    def _unplaced(self, records: Members) -> Unplaced:
        own = self.placements[records[0]].expression
        slots = [self._linked(each, own) if each else [] for each in self.descriptions[records[0]].statements]
        for record in records[1:]:
            for slot, statements in zip(slots, self.descriptions[record].statements, strict=True):
                slot += self._linked(statements, own)
        return Unplaced(slots)

    def _linked(self, statements: Iterable[Statement], expression: int = 0) -> list[Statement]:
        """`expression` is that of the record which makes the statements."""
        found, headings = [], self.around.headings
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

    def _dates(
        self,
        level: Level,
        entity: int,
        content: Content,
        stated: list[TypedDate],
        records: Iterable[int] = (),
    ) -> tuple[Dated, ...]:
        published = [date for record in records for date in self._published(record)]
        decided = self.around.decided.get(entity, ())
        settled = settle(level, content, [*stated, *decided], published, self.rules.dates)
        first = (
            [Dated(settled.preferred, True, settled.preferred in settled.disputed)]
            if settled.preferred
            else []
        )
        return (*first, *[Dated(date, False, date in settled.disputed) for date in settled.additional])

    def _published(self, record: int) -> Sequence[TypedDate]:
        decided = self.around.decided.get(self.placements[record].manifestation, ())
        dates = (*self.descriptions[record].dates.manifestation, *decided)
        return [_beginning(date) for date in dates] if self.plan.serial else dates

    def tree(self) -> Tree:
        plan, naming = self.plan, self.plan.naming
        own = [record for records in self.unplaced for record in records]
        hosts = [record for expression in plan.expressions for _, record in expression.contained]
        content = min(
            (each.content for each in plan.expressions), key=_CONTENT_ORDER.index, default=Content.TEXT
        )
        stated = [
            date for record in (*own, *plan.authorities) for date in self.descriptions[record].dates.work
        ]
        dates = self._dates(Level.WORK, self.work, content, stated, own + hosts)
        creator = self.around.headings.get(naming.creator_heading)
        year = _year(dates) + ("-" if plan.serial and _year(dates) else "")
        identifier = Identifier(
            naming.title,
            naming.language,
            " : ".join(filter(None, [year if each == YEAR else each for each in naming.qualifiers])),
            creator.label if creator else naming.creator_label,
            creator.path if creator else "",
            creator.variants if creator else (),
        )
        statements = self._naming_statements(identifier)
        for record in plan.authorities:
            slots = self.descriptions[record].statements
            statements += self._linked((*slots[Slot.WORK], *slots[Slot.DOWN_FROM_WORK]))
        placed = place(list(self.unplaced.values()), Slot.WORK, Slot.DOWN_FROM_WORK)
        statements += [
            each for each in placed if each.term != "dcterms:creator" or not _is_vaguer(each, identifier)
        ]
        expressions = [self._expression(each, identifier) for each in plan.expressions]
        if len(expressions) > 1:
            expressions.sort(key=_earliest_first)
        root = Node(
            _WORK,
            self.work,
            str(identifier),
            _distinct(statements),
            dates,
            tuple(expressions),
            self._refs(plan.authorities),
        )
        sort_name = f"{fold(identifier.creator)}  {filing_form(naming.title, self.rules.words)}".strip()
        return Tree(root, identifier, sort_name, bool(plan.expressions))

    def _naming_statements(self, identifier: Identifier) -> list[Statement]:
        naming, languages = self.plan.naming, self.rules.languages
        found = [Statement("dcterms:title", naming.title)]
        if identifier.qualifier:
            found.append(Statement("cat:qualifier", identifier.qualifier))
        if identifier.creator_path:
            found.append(Statement("dcterms:creator", identifier.creator, target=identifier.creator_path))
        if naming.original_title:
            found.append(
                Statement(
                    "cat:originalTitle",
                    naming.original_title,
                    language=languages.tag(naming.original_language),
                )
            )
        found += [
            Statement("skos:altLabel", each.text, language=each.language) for each in naming.other_titles
        ]
        if code := naming.original_language:
            found.append(Statement("cat:originalLanguage", languages.name(code), target=LANGUAGE_IRI + code))
        return found + identifier_statements(naming.identifiers, "rdfs:seeAlso")

    def _refs(self, records: Iterable[int]) -> tuple[RecordRef, ...]:
        return tuple(
            [RecordRef(record, (each := self.descriptions[record]).number, each.source) for record in records]
        )

    def _expression(self, plan: ExpressionPlan, identifier: Identifier) -> Node:
        records, hosts = plan.records, list(dict.fromkeys(record for _, record in plan.contained))
        entity = self.placements[records[0] if records else plan.contained[0][0]].expression
        stated = [date for record in records for date in self.descriptions[record].dates.expression]
        dates = self._dates(
            Level.EXPRESSION, entity, plan.content, stated + self._authority_dates(plan), records + hosts
        )
        below = [self.unplaced[m] for title in plan.titles for m in title.manifestations]
        statements = (
            place(below, Slot.EXPRESSION, Slot.DOWN_FROM_EXPRESSION) if records else self._of_contained(plan)
        )
        children: list[Node] = []
        for title in plan.titles:
            children += (
                [self._title(title, plan)]
                if title.title
                else [self._manifestation(m) for m in title.manifestations]
            )
        others = {
            self.placements[record].manifestation: record
            for record in hosts
            if self.placements[record].expression != entity
        }
        children += [self._host(record) for record in others.values()]
        label = ". ".join(
            part.rstrip(".") for part in (str(identifier), *plan.appended, _year(dates)) if part
        )
        return Node(
            _EXPRESSION,
            entity,
            label,
            _distinct(statements),
            dates,
            tuple(children),
            (),
            plan.distinctions,
        )

    def _authority_dates(self, plan: ExpressionPlan) -> list[TypedDate]:
        """An authority record for a translation dates it, if there is only one in that language."""
        if (
            not self.plan.authorities
            or sum(each.languages == plan.languages for each in self.plan.expressions) > 1
        ):
            return []
        languages = [LANGUAGE_IRI + code for code in plan.languages]
        authorities = [self.descriptions[record] for record in self.plan.authorities]
        named = [
            each for each in authorities if [s.target for s in each.statements[Slot.EXPRESSION]] == languages
        ]
        return [date for each in named for date in each.dates.expression]

    def _of_contained(self, plan: ExpressionPlan) -> list[Statement]:
        """Of all that the host's record says, only this is sure to be true of one of its parts."""
        name = self.rules.languages.name
        found = [
            Statement("dcterms:language", name(code), target=LANGUAGE_IRI + code) for code in plan.languages
        ]
        sure = [each for each in plan.modifications if each is not Modification.ILLUSTRATED]
        found += [Statement("cat:natureOfModification", each.value) for each in sure]
        return [*found, Statement("cat:contentType", plan.content.value)]

    def _title(self, plan: TitlePlan, expression: ExpressionPlan) -> Node:
        entity = self.placements[plan.manifestations[0][0]].title
        statements = place([self.unplaced[m] for m in plan.manifestations], Slot.TITLE, Slot.DOWN_FROM_TITLE)
        children = tuple([self._manifestation(records, titled=True) for records in plan.manifestations])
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
        stated = [
            date
            for m in plan.manifestations
            for record in m
            for date in self.descriptions[record].dates.serial_title
        ]
        dates = self._dates(Level.SERIAL_TITLE, entity, expression.content, stated)
        return Node(Level.SERIAL_TITLE.value, entity, plan.title, _distinct(statements), dates, children)

    def _manifestation(self, records: Members, *, titled: bool = False) -> Node:
        unplaced, entity = self.unplaced[records], self.placements[records[0]].manifestation
        slots = unplaced.slots
        skipped = [] if titled else slots[Slot.TITLE] + slots[Slot.DOWN_FROM_TITLE]
        statements = _distinct(unplaced.falling + skipped + slots[Slot.MANIFESTATION])
        descriptions = [self.descriptions[record] for record in records]
        stated = [date for each in descriptions for date in each.dates.manifestation]
        dates = self._dates(Level.MANIFESTATION, entity, descriptions[0].content, stated)
        holdings = [each for record in records for each in self.around.holdings.get(record, ())]
        items = {item.id: item for each in (*descriptions, *holdings) for item in each.items}
        children = tuple(
            [_item(item.id, _distinct(self._linked(item.statements))) for item in items.values()]
        )
        return Node(
            _MANIFESTATION,
            entity,
            _imprint(statements, dates),
            statements,
            dates,
            children,
            self._refs(records),
        )

    def _host(self, record: int) -> Node:
        description, placement = self.descriptions[record], self.placements[record]
        statements = tuple(
            each for slot in description.statements for each in slot if each.term in _OF_A_HOST
        )
        dates = self._dates(
            Level.MANIFESTATION,
            placement.manifestation,
            description.content,
            list(description.dates.manifestation),
        )
        label = _imprint(statements, dates)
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


def _is_vaguer(creator: Statement, identifier: Identifier) -> bool:
    """An undated name that could be several persons is, in this work, the dated one."""
    is_other = creator.target != identifier.creator_path
    return is_other and "," in creator.text and fold(identifier.creator).startswith(fold(creator.text))


def _earliest_first(node: Node) -> tuple[int, str, tuple[str, ...], int]:
    edtf = node.dates[0].date.edtf if node.dates else None
    first = next(each for each in node.walk() if each.records) if node.children else None
    return (
        (edtf and edtf.earliest) or 9999,
        node.label,
        node.distinctions,
        first.records[0].id if first else 0,
    )


def _imprint(statements: Sequence[Statement], dates: Sequence[Dated]) -> str:
    first = {each.term: each.text for each in reversed(statements)}
    names = " : ".join(filter(None, [first.get("cat:placeOfPublication"), first.get("cat:publisherName")]))
    when = (
        (dates[0].date.transcribed.strip(" .,") if dates[0].date.tag in ("260", "264") else _year(dates))
        if dates
        else ""
    )
    imprint = ", ".join(filter(None, [names or first.get("cat:productionStatement"), when]))
    return f"{imprint} ({first['cat:carrier']})" if imprint else first["cat:carrier"]


def _item(entity: int, statements: tuple[Statement, ...]) -> Node:
    texts = {each.term: each.text for each in statements}
    parts = [texts.get(term) for term in ("cat:location", "cat:callNumber", "cat:piece")]
    copy = f"copy {texts['cat:copyNumber']}" if "cat:copyNumber" in texts else ""
    return Node(
        Level.ITEM.value,
        entity,
        ", ".join(filter(None, [*parts, copy])) or texts.get("cat:barcode", "Copy"),
        statements,
    )
