"""The dates of a work and of each level below it."""

from __future__ import annotations

from collections.abc import Sequence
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

_WORK, _EXPRESSION, _MANIFESTATION = Level.WORK, Level.EXPRESSION, Level.MANIFESTATION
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


def _rights(published: Sequence[TypedDate]) -> list[TypedDate]:
    found = []
    for date in published:
        if date.nature in _RIGHTS and not date.note:
            found.append(as_bound(date))
    return found


def _last_right(rights: list[TypedDate], content: Content) -> list[TypedDate]:
    """The copyright of a sound recording may be that of its words. A revision adds a year to the others."""
    right = Nature.PHONOGRAM if content in _SOUND else Nature.COPYRIGHT
    return sorted([each for each in rights if each.nature is right], key=limit)[-1:]


class Dating:
    def __init__(self, plan: WorkPlan, surroundings: Surroundings, rules: Rules) -> None:
        self.plan, self.around, self.rules = plan, surroundings, rules
        self.descriptions, self.placements = surroundings.descriptions, surroundings.placements
        self._of_work: tuple[Dated, ...] = ()

    def of_work(self, work: int) -> tuple[Dated, ...]:
        plan = self.plan
        own: list[int] = []
        hosts: list[int] = []
        content = plan.expressions[0].content if plan.expressions else Content.TEXT
        for expression in plan.expressions:
            own += expression.records
            hosts += expression.hosts
            if expression.content is not content:
                content = min(content, expression.content, key=_CONTENT_ORDER.index)
        stated: list[TypedDate] = []
        for record in (*own, *plan.authorities):
            stated += self.descriptions[record].dates.work
        published: list[TypedDate] = []
        evidence = self._death(own, hosts)
        for record in own:
            published += (dates := self._published(record))
            decided = self.around.decided.get(self.placements[record].expression, ())
            evidence += _rights(dates) + self._realized(record, decided)
        for record in hosts:
            published += self._published(record)
        for record in dict.fromkeys(hosts):
            evidence += self._realized(record)
        self._of_work = self._dates(_WORK, work, content, stated, published, evidence)
        return self._of_work

    def of_expression(self, plan: ExpressionPlan, entity: int) -> tuple[Dated, ...]:
        stated: list[TypedDate] = []
        published: list[TypedDate] = []
        evidence: list[TypedDate] = []
        for record in plan.records:
            for date in self.descriptions[record].dates.expression:
                if date.nature is not Nature.EARLIEST_PUBLICATION or self._dates_this_text(
                    date, record, plan
                ):
                    stated.append(date)
            published += (dates := self._published(record))
            if rights := _rights(dates):
                evidence += _last_right(rights, plan.content)
        if self.plan.authorities:
            stated += self._authority_dates(plan)
        for record in dict.fromkeys(plan.hosts):
            published += self._published(record)
            of_host = self.descriptions[record].dates.expression
            if captured := [each for each in of_host if each.nature in _CAPTURE]:
                stated += captured if _is_one_session(captured) else ()
                evidence += of_sessions(captured)
        return self._dates(_EXPRESSION, entity, plan.content, stated, published, evidence)

    def of_serial_title(self, plan: TitlePlan, entity: int, content: Content) -> tuple[Dated, ...]:
        stated = [
            date
            for m in plan.manifestations
            for record in m
            for date in self.descriptions[record].dates.serial_title
        ]
        return self._dates(Level.SERIAL_TITLE, entity, content, stated)

    def of_manifestation(self, records: Members, entity: int) -> tuple[Dated, ...]:
        stated: list[TypedDate] = []
        for record in records:
            stated += self.descriptions[record].dates.manifestation
        return self._dates(_MANIFESTATION, entity, self.descriptions[records[0]].content, stated)

    def _dates(
        self,
        level: Level,
        entity: int,
        content: Content,
        stated: list[TypedDate],
        published: Sequence[TypedDate] = (),
        evidence: Sequence[TypedDate] = (),
    ) -> tuple[Dated, ...]:
        stated += self.around.decided.get(entity, ())
        settled = settle(level, content, stated, published, self.rules.dates, evidence)
        preferred, disputed = settled.preferred, settled.disputed
        found = [Dated(preferred, True, preferred in disputed)] if preferred else []
        for date in settled.additional:
            found.append(Dated(date, False, date in disputed))
        return tuple(found)

    def _published(self, record: int) -> Sequence[TypedDate]:
        dates = self.descriptions[record].dates.manifestation
        if decided := self.around.decided.get(self.placements[record].manifestation):
            dates = (*dates, *decided)
        return [*map(_beginning, dates)] if self.plan.serial else dates

    def _dates_this_text(self, noted: TypedDate, record: int, plan: ExpressionPlan) -> bool:
        """The work's first publication is not that of an editor's text, and nothing comes before it."""
        first = [
            limit(each.date) for each in self._of_work if each.date.nature is Nature.EARLIEST_PUBLICATION
        ]
        if limit(noted) != (published := min(first, default=-inf)):
            return limit(noted) > published
        terms = {each.term for each in self.descriptions[record].statements[Slot.EXPRESSION]}
        return Modification.TRANSLATION in plan.modifications or not (
            plan.distinctions or terms & _LATER_HANDS
        )

    def _realized(self, record: int, decided: Sequence[TypedDate] = ()) -> list[TypedDate]:
        """A work is no later than a recording or a version of it. A reading's broadcast is not its date."""
        description = self.descriptions[record]
        if not description.dates.expression and not decided:
            return []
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
        if sum(each.languages == plan.languages for each in self.plan.expressions) > 1:
            return []
        languages = [LANGUAGE_IRI + code for code in plan.languages]
        authorities = [self.descriptions[record] for record in self.plan.authorities]
        named = [
            each for each in authorities if [s.target for s in each.statements[Slot.EXPRESSION]] == languages
        ]
        return [date for each in named for date in each.dates.expression]
