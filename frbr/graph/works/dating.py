"""The dates of a work and of each level below it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import inf

from msgspec.structs import replace

from frbr.dates import Content, Nature, TypedDate, parse_edtf, settle
from frbr.dates.bounds import as_bound, limit, of_sessions
from frbr.describe.claims import Modification
from frbr.describe.dates.authorship import names_a_compilation
from frbr.describe.editions.versions import LANGUAGE_IRI
from frbr.describe.levels import Level
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot
from frbr.graph.tree import Dated
from frbr.graph.works.surroundings import Surroundings
from frbr.grouping.plan import ExpressionPlan, Members, TitlePlan, WorkPlan
from frbr.ids import spell

_CONTENT_ORDER = list(Content)
_SOUND = (Content.PERFORMED_MUSIC, Content.SPOKEN_WORD)
_LATER_HANDS = frozenset({"relator:edt", "relator:ill"})
_RIGHTS = (Nature.COPYRIGHT, Nature.PHONOGRAM)
_CAPTURE = frozenset({Nature.RECORDING, Nature.PERFORMANCE, Nature.SHOOTING})
_REALIZING = _CAPTURE | {Nature.CREATION, Nature.PRODUCTION, Nature.BROADCAST}


def year_of(dates: Sequence[Dated]) -> str:
    edtf = dates[0].date.edtf if dates and dates[0].preferred else None
    year = edtf and (edtf.earliest or edtf.latest)
    return "" if not year else f"{1 - year} B.C." if year < 0 else str(year)


def _beginning(date: TypedDate) -> TypedDate:
    """A serial exists from its first issue, whereas a book in parts is not complete until its last."""
    start = date.edtf and parse_edtf(date.edtf.text.partition("/")[0])
    return replace(date, edtf=start) if start else date


def _is_one_session(captured: Sequence[TypedDate]) -> bool:
    """Of several sessions or years, there is no telling which gave one piece on the disc."""
    first = captured[0].edtf
    is_one_year = first is not None and first.earliest == first.latest
    return is_one_year and all(each.edtf == first and not each.note for each in captured)


class Dating:
    def __init__(self, plan: WorkPlan, surroundings: Surroundings, rules: Rules) -> None:
        self.plan, self.around, self.rules = plan, surroundings, rules
        self.descriptions, self.placements = surroundings.descriptions, surroundings.placements
        self._first_published = -inf  # known once the work is dated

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
        evidence = self._death(own, hosts)
        for record in own:
            decided = self.around.decided.get(self.placements[record].expression, ())
            evidence += self._rights(record) + self._realized(record, decided)
        for record in dict.fromkeys(hosts):
            evidence += self._realized(record)
        dates = self._dates(Level.WORK, work, content, stated, own + hosts, evidence)
        first = [limit(each.date) for each in dates if each.date.nature is Nature.EARLIEST_PUBLICATION]
        self._first_published = min(first, default=-inf)
        return dates

    def of_expression(self, plan: ExpressionPlan, entity: int) -> tuple[Dated, ...]:
        records, hosts = plan.records, list(dict.fromkeys(record for _, record in plan.contained))
        stated = [
            date
            for record in records
            for date in self.descriptions[record].dates.expression
            if date.nature is not Nature.EARLIEST_PUBLICATION or self._dates_this_text(date, record, plan)
        ]
        stated += self._authority_dates(plan)
        # The copyright of a sound recording may be that of its words. A revision adds a year to the others.
        right = Nature.PHONOGRAM if plan.content in _SOUND else Nature.COPYRIGHT
        evidence = []
        for record in records:
            claimed = [each for each in self._rights(record) if each.nature is right]
            evidence += sorted(claimed, key=limit)[-1:]
        for record in hosts:
            of_host = self.descriptions[record].dates.expression
            if captured := [each for each in of_host if each.nature in _CAPTURE]:
                stated += captured if _is_one_session(captured) else ()
                evidence += of_sessions(captured)
        return self._dates(Level.EXPRESSION, entity, plan.content, stated, records + hosts, evidence)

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
        evidence: Sequence[TypedDate] = (),
    ) -> tuple[Dated, ...]:
        published = [date for record in records for date in self._published(record)]
        decided = self.around.decided.get(entity, ())
        settled = settle(level, content, [*stated, *decided], published, self.rules.dates, evidence)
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

    def _dates_this_text(self, noted: TypedDate, record: int, plan: ExpressionPlan) -> bool:
        """The work's first publication is not that of an editor's text, and nothing comes before it."""
        if limit(noted) != self._first_published:
            return limit(noted) > self._first_published
        terms = {each.term for each in self.descriptions[record].statements[Slot.EXPRESSION]}
        return Modification.TRANSLATION in plan.modifications or not (
            plan.distinctions or terms & _LATER_HANDS
        )

    def _rights(self, record: int) -> list[TypedDate]:
        return [
            as_bound(date) for date in self._published(record) if date.nature in _RIGHTS and not date.note
        ]

    def _realized(self, record: int, decided: Sequence[TypedDate] = ()) -> list[TypedDate]:
        """A work is no later than a recording or a version of it. A reading's broadcast is not its date."""
        description = self.descriptions[record]
        dates = [each for each in (*description.dates.expression, *decided) if each.nature in _REALIZING]
        if description.content is not Content.MOVING_IMAGE:
            dates = [each for each in dates if each.nature is not Nature.BROADCAST]
        return of_sessions(dates) if dates else []

    def _death(self, own: list[int], hosts: list[int]) -> list[TypedDate]:
        """Unless most of the records show an adaptation, a compilation or another creator."""
        plan = self.plan
        creator = self.around.headings.get(plan.naming.creator_heading)
        if not creator or not creator.died:
            return []
        sources = [*plan.authorities, *(each for each in own if self.descriptions[each].of_one_hand)]
        if own and not plan.authorities and 2 * len(sources) < len(own):
            return []
        if not sources and (not hosts or names_a_compilation(plan.naming.title, self.rules)):
            return []
        # The source is a record with the established form of the name, if the work has one.
        entries = {each: self._entered_as(each, creator.id) for each in sources or hosts}
        record = min(entries, key=lambda each: (creator.label not in entries[each], each))
        tag = "100" if sources or entries[record] else "700"
        return [TypedDate(creator.died, Nature.DEATH, creator.label, tag, spell(record), True)]

    def _entered_as(self, record: int, agent: int) -> list[str]:
        """The form in which the record has this agent as its main entry, if it does."""
        return [
            each.text
            for each in self.descriptions[record].statements[Slot.WORK]
            if each.term == "dcterms:creator" and self.around.headings[each.pointer].id == agent
        ]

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
