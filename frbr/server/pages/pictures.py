"""Where things lie in the inline SVG pictures: a work's timeline and a serial's titles. Pure.

Positions are percentages of the width, so that the text keeps its size on any screen.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from frbr.describe.levels import Level
from frbr.graph.tree import Node
from frbr.index.terms import LATEST_YEAR, span
from frbr.server.pages.templating import counted
from frbr.server.pages.wording import said, say, year_name, years

_STEPS = (1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 2000, 5000)
_MOST_TICKS, _MOST_ROWS, _MOST_TITLES = 5, 7, 40
Span = tuple[int, int]


@dataclass(frozen=True)
class Mark:
    x: float
    width: float
    title: str
    count: int = 1
    goes_on: bool = False


@dataclass(frozen=True)
class Row:
    label: str
    marks: tuple[Mark, ...]
    kind: str  # a class of the style sheet
    note: str = ""


@dataclass(frozen=True)
class Join:
    """From the end of one row's bar to the start of another's."""

    from_row: int
    from_x: float
    to_row: int
    to_x: float


@dataclass(frozen=True)
class Picture:
    rows: tuple[Row, ...]
    ticks: tuple[tuple[float, str], ...]
    description: str
    joins: tuple[Join, ...] = ()


@dataclass(frozen=True)
class Neighbour:
    """Another serial that this one came from, or led to."""

    relationship: str
    title: str
    work: Node
    earlier: bool
    at_an_end: bool  # this one began or ended with the event, as it does not with an absorption


class _Axis:
    def __init__(self, spans: Sequence[Span]) -> None:
        known = [year for each in spans for year in each if year != LATEST_YEAR]
        first, last = min(known), max(known)
        is_open = any(each[1] == LATEST_YEAR for each in spans)
        last += max((last - first) // 5, 2) if is_open else 0
        self.step = next((each for each in _STEPS if (last - first) / each <= _MOST_TICKS), last - first)
        margin = max((last - first) * 0.03, 0.3)
        self.first, self.last = first - margin, last + margin

    def x(self, year: float) -> float:
        return round(100 * (min(year, self.last) - self.first) / (self.last - self.first), 2)

    def mark(self, years: Span, title: str, count: int = 1) -> Mark:
        return Mark(
            self.x(years[0]),
            round(self.x(years[1]) - self.x(years[0]), 2),
            title,
            count,
            years[1] == LATEST_YEAR,
        )

    @property
    def ticks(self) -> tuple[tuple[float, str], ...]:
        steps = range(int(self.first // self.step + 1) * self.step, int(self.last) + 1, self.step)
        return tuple((self.x(year), year_name(year)) for year in steps)


def timeline(work: Node, groups: Mapping[str, Sequence[Node]]) -> Picture | None:
    """A row of the work's own dates, then a row of publications for each group of expressions."""
    own = [
        (s, f"{each.date.nature.label}: {say(each.date)}") for each in work.dates if (s := span(each.date))
    ]
    published: dict[str, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for name, expressions in _largest_kept(groups):
        for node in (each for expression in expressions for each in expression.walk()):
            if node.kind == Level.MANIFESTATION and (found := years(node)):
                published[name if len(groups) > 1 else "Editions"][found[0]] += 1
    spans = [each for each, _ in own] + [(year, year) for row in published.values() for year in row]
    if len({each[0] for each in spans}) < 2:
        return None
    axis = _Axis(spans)
    rows = [Row("The work", tuple(axis.mark(*each) for each in own), "work")] if own else []
    for name, counts in published.items():
        marks = [
            axis.mark((y, y), f"{year_name(y)}: {counted(n, 'manifestation')}", n) for y, n in counts.items()
        ]
        rows.append(Row(name, tuple(marks), "editions"))
    told = [title for _, title in own]
    told += [f"{name}: {year_name(min(row))} to {year_name(max(row))}" for name, row in published.items()]
    return Picture(tuple(rows), axis.ticks, f"Timeline. {'. '.join(told)}.")


def _largest_kept(groups: Mapping[str, Sequence[Node]]) -> list[tuple[str, Sequence[Node]]]:
    if len(groups) <= _MOST_ROWS:
        return list(groups.items())
    largest = sorted(groups, key=lambda name: -len(groups[name]))[: _MOST_ROWS - 1]
    others = [each for name, members in groups.items() if name not in largest for each in members]
    return [*((name, members) for name, members in groups.items() if name in largest), ("Others", others)]


def _titles(work: Node) -> list[tuple[Node, Span]]:
    dated = [(each, years(each)) for each in work.walk() if each.kind == Level.SERIAL_TITLE]
    return sorted([(each, found) for each, found in dated if found], key=lambda pair: pair[1])


def title_history(work: Node, neighbours: Sequence[Neighbour]) -> Picture | None:
    titles = _titles(work)[:_MOST_TITLES]
    if not titles or len(titles) + len(neighbours) < 2:
        return None
    runs = [(first, min(last + 1, LATEST_YEAR)) for _, (first, last) in titles]  # to the end of the last year
    lives = [(each, _life(each, runs)) for each in neighbours]
    before, after = ([pair for pair in lives if pair[0].earlier == side] for side in (True, False))
    axis = _Axis([*runs, *(life for _, life in lives if life)])

    def beside(each: Neighbour, life: Span | None) -> Row:
        return Row(each.title, (axis.mark(life, each.title),) if life else (), "neighbour", each.relationship)

    rows = [beside(*each) for each in before]
    for (node, _), run in zip(titles, runs, strict=True):
        rows.append(Row(node.plain_label, (axis.mark(run, node.plain_label),), "title", said(node)))
    rows += [beside(*each) for each in after]
    first, following = len(before), len(before) + len(titles)
    pairs = [(n, first + _running(runs, life[1])) for n, (_, life) in enumerate(before) if life]
    pairs += [(first + _running(runs, life[0]), following + n) for n, (_, life) in enumerate(after) if life]
    pairs += [(first + one, first + other) for one, other in _continuations([node for node, _ in titles])]
    told = "; ".join(f"{each.note}: {each.label}" for each in rows)
    joins = tuple(_join(rows, *each) for each in pairs)
    return Picture(tuple(rows), axis.ticks, f"Titles over time. {told}.", joins)


def _continuations(titles: Sequence[Node]) -> list[tuple[int, int]]:
    positions = {each.path: n for n, each in enumerate(titles)}
    return [
        (positions[each.target], n)
        for n, title in enumerate(titles)
        for each in title.statements
        if each.term == "cat:continues" and each.target in positions
    ]


def _life(neighbour: Neighbour, runs: Sequence[Span]) -> Span | None:
    """A serial without dates is a point where it meets this one, if even that is known."""
    if spans := [found for _, found in _titles(neighbour.work)]:
        return spans[0][0], min(max(last for _, last in spans) + 1, LATEST_YEAR)
    meeting = runs[0][0] if neighbour.earlier else max(last for _, last in runs)
    return (meeting, meeting) if neighbour.at_an_end and meeting != LATEST_YEAR else None


def _running(runs: Sequence[Span], year: int) -> int:
    """The position of the title that the serial had in that year, or had last before it."""
    begun = [n for n, (first, _) in enumerate(runs) if first <= year < LATEST_YEAR]
    return begun[-1] if begun else 0


def _join(rows: Sequence[Row], earlier: int, later: int) -> Join:
    """An absorption meets a bar that is under way, and a separation leaves one that goes on."""
    one, other = rows[earlier].marks[0], rows[later].marks[0]
    end = one.x + one.width
    if other.x < end < min(other.x + other.width, 100) and rows[earlier].kind == "neighbour":
        return Join(earlier, end, later, end)
    return Join(earlier, max(min(end, other.x), one.x), later, other.x)
