"""Dates and statements as a page words them."""

from __future__ import annotations

import re

from frbr.dates import Nature, TypedDate, spoken
from frbr.dates.edtf import ends_of
from frbr.describe.levels import Level
from frbr.graph.tree import Node
from frbr.index.terms import span

_YEARS = re.compile(r"(\d{4}) to (\d{4})")


def say(date: TypedDate, *, as_bound: bool = True) -> str:
    """Such as "about 1603", "1950s" or "by 1930". What could not be read stands as it was transcribed."""
    if date.edtf is None:
        return date.transcribed
    text = spoken(date.edtf.text, date.terminus_ante_quem and as_bound)
    return re.sub(r"-(\??)$", r"–\1", _YEARS.sub(r"\1–\2", text) if _YEARS.fullmatch(text) else text)


def said(node: Node) -> str:
    """The node's preferred date, for a line of a list, where only an edition's year needs no “by”."""
    if not node.dates or not node.dates[0].preferred:
        return ""
    date = node.dates[0].date
    if date.nature is not Nature.EARLIEST_PUBLICATION:
        return say(date)
    # The span of a serial's first title is not that of the serial.
    is_serial = any(each.kind == Level.SERIAL_TITLE for each in node.walk())
    if is_serial and date.edtf and date.edtf.earliest is not None:
        start = spoken(ends_of(date.edtf.text)[0])
        return (
            f"from the {start}"
            if start.endswith(("0s", "century")) and start[0].isdigit()
            else f"from {start}"
        )
    return say(date, as_bound=node.kind == Level.WORK)


def years(node: Node) -> tuple[int, int] | None:
    return span(node.dates[0].date) if node.dates else None


def year_name(year: int) -> str:
    return str(year) if year > 0 else f"{1 - year} B.C."


def years_name(start: int | None, end: int | None) -> str:
    if start is None:
        return "any year" if end is None else f"until {year_name(end)}"
    if end is None:
        return f"since {year_name(start)}"
    return year_name(start) if start == end else f"{year_name(start)}–{year_name(end)}"


def texts(node: Node, *terms: str) -> list[str]:
    return list(dict.fromkeys(each.text for each in node.statements if each.term in terms))


def texts_below(node: Node, *terms: str) -> list[str]:
    """Of the node and all under it, since a degressive element may stand at any level."""
    return list(dict.fromkeys(s.text for each in node.walk() for s in each.statements if s.term in terms))
