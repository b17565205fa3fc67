"""Whether a record describes a work as one person left it, so that it is no later than their death."""

from __future__ import annotations

import re

from frbr.dates import Content, Edtf, Nature, parse_edtf
from frbr.dates.scanning import before_christ
from frbr.describe.claims import Basis, Claim, Family
from frbr.describe.dates.found import RecordDates
from frbr.describe.draft import Draft
from frbr.describe.headings import Name
from frbr.describe.rules import Rules
from frbr.describe.statements import Slot
from frbr.describe.tables.words import Function
from frbr.text import fold

_LONGEST_LIFE = 115
_ONE_PIECE = re.compile(r"^(?!.* nos ).*(?:[0-9]|major|minor)")
_GATHERERS = frozenset({"relator:com", "relator:edc"})
_PICTURE_MAKERS = frozenset({"relator:art", "relator:pht", "relator:arc", "relator:scl", "relator:prm"})


def is_of_one_hand(draft: Draft, dates: RecordDates) -> bool:
    claim = draft.claims[draft.record_id]
    if not (claim.creator and claim.creator.surname and claim.kind):
        return False
    kind = claim.kind
    if kind.adaptation or kind.selections or kind.serial or kind.family is Family.FILM:
        return False
    if claim.basis is Basis.CONTENTS or _has_another_maker(draft, claim):
        return False
    return claim.basis is Basis.UNIFORM_TITLE or not _may_be_gathered(draft, claim, dates)


def names_a_compilation(title: str, rules: Rules) -> bool:
    """The uniform title of one piece may be plural, but then it has a number or a key."""
    folded = fold(title)
    return bool(rules.dates.compilation.search(_ONE_PIECE.sub("", folded) if "," in title else folded))


def _has_another_maker(draft: Draft, claim: Claim) -> bool:
    """A joint author or a compiler; or the writer of a book that is entered under the artist shown in it."""
    relators = draft.rules.relators.by_code
    if any(each.term in _GATHERERS for each in draft.slots[Slot.EXPRESSION]):
        return claim.basis is not Basis.UNIFORM_TITLE
    for slot in (Slot.WORK, Slot.DOWN_FROM_WORK):
        for each in draft.slots[slot]:
            if not each.term.startswith("relator:"):
                continue
            if each.text == claim.creator_label:
                if each.term in _PICTURE_MAKERS and draft.content is Content.TEXT:
                    return True
            elif relators[each.term[8:]].function is Function.CREATOR:
                return True
    return False


def _may_be_gathered(draft: Draft, claim: Claim, dates: RecordDates) -> bool:
    """Without a uniform title, nothing says that the creator put these contents together."""
    record = draft.record
    if record.first("240", "243") or any(each.nature is Nature.AGGREGATED_CONTENT for each in dates.work):
        return claim.basis is not Basis.ORIGINAL_TITLE
    if "505" in record.by_tag and draft.content is Content.PERFORMED_MUSIC:
        return True
    if sum(each.term == "frbr:part" for each in draft.slots[Slot.WORK]) > 1:
        return True
    title = record.first("245")
    if "700" in record.by_tag and any(_is_about_the_creator(f.text("at"), claim) for f in record.all("600")):
        return True
    return names_a_compilation(claim.title.text, draft.rules) or bool(
        title and draft.rules.dates.compilation.search(fold(title.text("bc")))
    )


def _is_about_the_creator(subject: str, claim: Claim) -> bool:
    return claim.creator_label.startswith(subject.rstrip(" .,"))


def death_of(label: str, name: Name) -> Edtf | None:
    """The year of death in a person's heading, with any doubt that the heading expresses."""
    if not name.death or "spirit" in name.addition:
        return None
    # Years such as "19.." are cut short, and those of a pen name may outlast any life.
    if (name.birth and not 0 < name.death - name.birth < _LONGEST_LIFE) or 0 < name.death < 100:
        return None
    doubt = re.search(
        rf"(?:((?:ca|approx\w*|circa|um)\.? *){abs(name.death)}|{abs(name.death)} *(?:\?|or |/))", label
    )
    year = before_christ(-name.death) if name.death < 0 else f"{name.death:04}"
    return parse_edtf(year + ("" if not doubt else "~" if doubt[1] else "?"))
