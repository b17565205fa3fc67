"""Linking fields (76X-78X): some lead to the same work, and the others to a related one."""

from __future__ import annotations

from frbr.describe.claims import Basis, Link, LinkKind
from frbr.describe.draft import Draft
from frbr.describe.statements import Slot
from frbr.describe.works.identity import Identity
from frbr.describe.works.references import Citation, cited_by_link, designates_same_work, refer
from frbr.marc.record import Field
from frbr.text import fold, trim

_SAME_WORK = {
    "765": LinkKind.TRANSLATION,
    "767": LinkKind.TRANSLATION,
    "775": LinkKind.OTHER_EDITION,
    "776": LinkKind.OTHER_FORM,
    "7800": LinkKind.EARLIER,
    "7850": LinkKind.LATER,
    "7858": LinkKind.LATER,
}
_TAGS = tuple("760 762 765 767 770 772 773 774 775 776 777 780 785 786 787".split())  # noqa: SIM905
_SEQUELS = {LinkKind.EARLIER: "cat:sequelTo", LinkKind.LATER: "cat:sequel"}
_MANIFESTATION_TERMS = ("cat:issuedWith",)


def describe_linking_fields(draft: Draft, identity: Identity) -> list[Link]:
    """Links within a work are returned for grouping, with those that call a like title another work."""
    if not (fields := draft.record.all(*_TAGS)):
        return []
    relations = draft.rules.relations
    cited = [(field, cited_by_link(field, draft.source, draft.rules)) for field in fields]
    originals = {citation.work.title.key for field, citation in cited if field.tag == "765"} - {""}
    # A record that names two originals contains them.
    gathers = identity.basis is Basis.CONTENTS or (len(originals) > 1 and not draft.serial)
    links = []
    for field, citation in cited:
        if field.tag == "765" and gathers:
            continue
        meaning = _meaning(field, citation, draft, identity)
        if not isinstance(meaning, LinkKind):
            partners = [each for each in draft.record.all("785") if each.indicators[1] == "7"][:-1]
            term = "cat:mergedWith" if any(field is partner for partner in partners) else meaning
            refer(draft, term, citation, _slot(term, draft), trim(field.text("g")))
            if field.tag not in ("780", "785") and not relations.by_term[term].derivative:
                continue
        kind = meaning if isinstance(meaning, LinkKind) else LinkKind.OTHER_WORK
        qualifier = citation.work.traits[0].value if citation.work.traits else ""
        block = citation.name.block if citation.name else ""
        links.append(Link(kind, field.tag, citation.numbers, citation.work.title, block, qualifier))
    return links


def _meaning(field: Field, citation: Citation, draft: Draft, identity: Identity) -> LinkKind | str:
    """A kind of link within the work, or the term for a related work. $i decides; failing that, the tag."""
    relations, coded = draft.rules.relations, field.tag + field.indicators[1]
    kind = _SAME_WORK.get(field.tag) or _SAME_WORK.get(coded)
    continues = draft.record.leader[7] in "si"
    if field.first("i") and not (continues and field.tag in ("780", "785")):
        if designates_same_work(field, draft.rules) and field.tag not in ("773", "774", "777"):
            return kind if kind and kind not in _SEQUELS else LinkKind.OTHER_EDITION
        designator = fold(field.first("i"))
        # "Online version of the supplement" still names another form.
        is_form = field.tag == "776" and "version" in designator
        if not is_form and (term := relations.designated(designator)):
            return term
    if kind in _SEQUELS and not continues:
        is_same_title = citation.work.title.key in (identity.work.title.key, identity.proper.key)
        return LinkKind.OTHER_EDITION if is_same_title else _SEQUELS[kind]
    return kind or relations.by_link.get(coded) or relations.by_link.get(field.tag, "dcterms:relation")


def _slot(term: str, draft: Draft) -> Slot:
    """A book's series is that of one edition, and so may be the collection that it is issued in."""
    if term in _MANIFESTATION_TERMS:
        return Slot.MANIFESTATION
    if draft.serial:
        return Slot.WORK
    return {"cat:inSeries": Slot.DOWN_FROM_EXPRESSION, "frbr:partOf": Slot.DOWN_FROM_WORK}.get(
        term, Slot.WORK
    )
