"""The dates of a work and of each level below it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from frbr.dates import Content, TypedDate, parse_edtf, settle
from frbr.describe.editions.versions import LANGUAGE_IRI
from frbr.describe.levels import Level
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot
from frbr.graph.tree import Dated
from frbr.graph.works.surroundings import Surroundings
from frbr.grouping.plan import ExpressionPlan, Members, TitlePlan, WorkPlan

_CONTENT_ORDER = list(Content)


def year_of(dates: Sequence[Dated]) -> str:
    edtf = dates[0].date.edtf if dates and dates[0].preferred else None
    year = edtf and (edtf.earliest or edtf.latest)
    return "" if not year else f"{1 - year} B.C." if year < 0 else str(year)


def _beginning(date: TypedDate) -> TypedDate:
    """A serial exists from its first issue, whereas a book in parts is not complete until its last."""
    start = date.edtf and parse_edtf(date.edtf.text.partition("/")[0])
    return replace(date, edtf=start) if start else date


class Dating:
    def __init__(self, plan: WorkPlan, surroundings: Surroundings, rules: Rules) -> None:
        self.plan, self.around, self.rules = plan, surroundings, rules
        self.descriptions, self.placements = surroundings.descriptions, surroundings.placements

    def of_work(self, work: int) -> tuple[Dated, ...]:
        plan = self.plan
        own = [record for expression in plan.expressions for record in expression.records]
        hosts = [record for expression in plan.expressions for _, record in expression.contained]
        content = min(
            (each.content for each in plan.expressions), key=_CONTENT_ORDER.index, default=Content.TEXT
        )
        stated = [
            date for record in (*own, *plan.authorities) for date in self.descriptions[record].dates.work
        ]
        return self._dates(Level.WORK, work, content, stated, own + hosts)

    def of_expression(self, plan: ExpressionPlan, entity: int) -> tuple[Dated, ...]:
        records, hosts = plan.records, list(dict.fromkeys(record for _, record in plan.contained))
        stated = [date for record in records for date in self.descriptions[record].dates.expression]
        return self._dates(
            Level.EXPRESSION, entity, plan.content, stated + self._authority_dates(plan), records + hosts
        )

    def of_serial_title(self, plan: TitlePlan, entity: int, content: Content) -> tuple[Dated, ...]:
        stated = [
            date
            for m in plan.manifestations
            for record in m
            for date in self.descriptions[record].dates.serial_title
        ]
        return self._dates(Level.SERIAL_TITLE, entity, content, stated)

    def of_manifestation(self, records: Members, entity: int) -> tuple[Dated, ...]:
        descriptions = [self.descriptions[record] for record in records]
        stated = [date for each in descriptions for date in each.dates.manifestation]
        return self._dates(Level.MANIFESTATION, entity, descriptions[0].content, stated)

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
