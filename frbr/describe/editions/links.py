"""Field 856: whether a link leads to the resource itself, or only to something about it."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from frbr.describe.draft import Draft
from frbr.describe.tables.codes import Carrier, LinkLabels
from frbr.marc.record import Field
from frbr.text import fold, iri, trim

_ADDRESS = re.compile(r"\S+://\S+")
_LONGEST_LABEL = 8  # words; a longer note is an instruction, such as "Choose an issue from the contents"
_WHOLE, _RELATED = "01", "2"  # second indicators


class _Label(NamedTuple):
    """What $3, $y and $z say of a link."""

    text: str
    whole: bool  # one of them promises the whole
    access: bool  # one offers access
    partial: tuple[str, ...]  # those that name something less, folded


def describe_links(draft: Draft, carrier: Carrier | None = None) -> None:
    """An unexplained link is access in the record of an online resource, or of holdings (no `carrier`)."""
    is_online = carrier is None or carrier.name == "online resource"
    for field in draft.record.all("856"):
        label = _label(tuple(field.values("3yz")), draft.rules.link_labels)
        term = "cat:onlineAccess" if _gives_access(field, label, draft, is_online) else "cat:relatedLink"
        note = label.text
        for address in map(str.strip, field.values("u")):
            if target := iri(address):
                draft.state(term, address, target=target, note=note)
            else:
                draft.state("cat:note", f"{note} {address}".strip())


def _gives_access(field: Field, label: _Label, draft: Draft, is_online: bool) -> bool:
    _, whole, access, partial = label
    if partial and (title := draft.record.first("245")):
        # The link to a journal may be labelled with its name, such as Monthly labor review.
        skipped = title.indicators[1]
        name = fold(title.first("a")[int(skipped) if skipped.isdecimal() else 0 :])
        partial = tuple(each for each in partial if name not in each or not name)
    relationship = field.indicators[1]
    if relationship == _RELATED:
        return whole and not partial
    return whole or (not partial and (access or is_online or relationship in _WHOLE))


@lru_cache(maxsize=4096)
def _label(texts: tuple[str, ...], labels: LinkLabels) -> _Label:
    folded = [fold(_ADDRESS.sub("", text)) for text in texts]
    partial = [text for text in folded if text.count(" ") < _LONGEST_LABEL and labels.partial.find(text)]
    shown = trim(" ".join(map(str.strip, texts)).strip())
    return _Label(
        shown, any(map(labels.whole.find, folded)), any(map(labels.access.find, folded)), tuple(partial)
    )
