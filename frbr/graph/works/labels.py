"""The labels of manifestations and items."""

from __future__ import annotations

from collections.abc import Sequence

from frbr.describe.statements import Statement
from frbr.graph.tree import Dated
from frbr.graph.works.dating import year_of


def imprint(statements: Sequence[Statement], dates: Sequence[Dated]) -> str:
    first = {each.term: each.text for each in reversed(statements)}
    names = " : ".join(filter(None, [first.get("cat:placeOfPublication"), first.get("cat:publisherName")]))
    when = (
        (dates[0].date.transcribed.strip(" .,") if dates[0].date.tag in ("260", "264") else year_of(dates))
        if dates
        else ""
    )
    imprint = ", ".join(filter(None, [names or first.get("cat:productionStatement"), when]))
    return f"{imprint} ({first['cat:carrier']})" if imprint else first["cat:carrier"]


def item_label(statements: Sequence[Statement]) -> str:
    texts = {each.term: each.text for each in statements}
    parts = [texts.get(term) for term in ("cat:location", "cat:callNumber", "cat:piece")]
    copy = f"copy {texts['cat:copyNumber']}" if "cat:copyNumber" in texts else ""
    return ", ".join(filter(None, [*parts, copy])) or texts.get("cat:barcode", "Copy")
