"""A tree as documents for the search index. Pure.

A work is one document, so that counts are counts of works. Each see reference is a small document of its own.
"""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from typing import Any

import msgspec

from frbr.describe.headings import AGENT_KINDS
from frbr.describe.rules import Rules
from frbr.describe.titles.run_on import split_alternative
from frbr.graph.filing import numbering_key, title_filing
from frbr.graph.tree import Dated, Identifier, Node, Tree
from frbr.index import numbers as numbers
from frbr.index import terms as terms
from frbr.index import titles as titles
from frbr.index.spelling import BETWEEN, exact_forms, indexed, words_of
from frbr.index.terms import DateOf, Facet, HeadingIndex, common_filing, filing, link
from frbr.text import fold

Document = dict[str, Any]
INDEX_OF_KIND = {
    **dict.fromkeys([kind.value for kind in AGENT_KINDS], HeadingIndex.CREATORS),
    "work": HeadingIndex.WORKS,
    "subject": HeadingIndex.SUBJECTS,
    "genre": HeadingIndex.GENRES,
    "class": HeadingIndex.CLASSES,
}
_TERMS_OF_FIELD = {
    "title": """dcterms:title cat:originalTitle skos:altLabel cat:titleProper cat:parallelTitle cat:keyTitle
        cat:portionOfTitle cat:distinctiveTitle cat:coverTitle cat:addedTitlePageTitle cat:captionTitle
        cat:runningTitle cat:spineTitle cat:variantTitle cat:translatedTitle cat:formerTitle
        cat:abbreviatedTitle cat:earlierTitle cat:laterTitle cat:qualifier""",
    "name": "dcterms:creator",
    "contributor": "dcterms:contributor",
    "responsibility": """cat:workResponsibility cat:expressionResponsibility cat:performerStatement
        cat:credits""",
    "topic": """cat:otherTitleInformation dcterms:subject cat:genre cat:localGenre cat:otherGenre
        cat:formSubdivision cat:otherScriptHeading cat:about cat:depicts""",
    "number": """cat:issn cat:issnL cat:productCode cat:oclcNumber cat:barcode""",
    "printed number": "cat:isbn cat:lccn dcterms:identifier",
    "cancelled number": "cat:cancelledNumber cat:otherFormatNumber",
    "call number": """cat:callNumber cat:assignedCallNumber cat:shelfMark cat:classNumber cat:issueNumber
        cat:governmentDocumentNumber cat:matrixNumber cat:plateNumber cat:publisherNumber""",
    "address": "cat:onlineAccess",
    "filing": "cat:filingTitle",
    # Measurements and the like would only make false matches.
    "": """cat:relatedLink rdfs:seeAlso cat:modeOfIssuance cat:mediaType cat:dimensions
        dcterms:extent cat:extentOfExpression cat:otherPhysicalDetails cat:systemRequirements cat:continues
        cat:originalLanguage cat:contentType cat:copyNumber cat:holdingsStatement cat:piece cat:appendage
        frbr:embodimentOf""",
}
_FIELD_OF_TERM = {term: field for field, listed in _TERMS_OF_FIELD.items() for term in listed.split()}
FACET_OF_TERM = {
    "dcterms:creator": Facet.CREATOR.value,
    "dcterms:subject": Facet.SUBJECT.value,
    "cat:genre": Facet.GENRE.value,
    "cat:localGenre": Facet.GENRE.value,
    "dcterms:audience": Facet.AUDIENCE.value,
    "cat:creatorCharacteristic": Facet.CHARACTERISTIC.value,
    "cat:placeOfOrigin": Facet.PLACE.value,
    "cat:creationPeriod": Facet.PERIOD.value,
}
_CREATOR = Facet.CREATOR.value
_DERIVING_QUALIFIERS = frozenset({"film", "adaptation", "selections"})
_REFERENCE_LENGTH = 80
_WORKS, _CREATORS, _CLASSES = HeadingIndex.WORKS, HeadingIndex.CREATORS, HeadingIndex.CLASSES
_OF_WORK, _OF_EXPRESSION, _OF_PUBLICATION = DateOf.WORK, DateOf.EXPRESSION, DateOf.PUBLICATION
_encode = msgspec.json.Encoder().encode_lines


def documents(tree: Tree, rules: Rules) -> bytes:
    """JSON lines. Each has the tree's id in `root`, by which it is deleted."""
    found = _of_work(tree, tree.identifier, rules) if tree.identifier else _of_heading(tree.root)
    return _encode(found)


@lru_cache(maxsize=2048)
def field_of(term: str) -> str:
    """The field in which a statement's text is searched, or "" for none."""
    return "contributor" if term.startswith("relator:") else _FIELD_OF_TERM.get(term, "text")


def _key(index: HeadingIndex, filed: str, root: int, variant: int = 0) -> str:
    """Unique, so that a page of the index can begin at it."""
    return f"{index[:2]}{filed}!{root >> 31:x}{variant or ''}"


def _of_heading(root: Node) -> list[Document]:
    entry = _entry(root, root.label, 0)
    found = [entry]
    for each in root.statements:
        if each.term == titles.VARIANT:
            found.append(_entry(root, each.text, len(found)))
            entry["mark"] += [f"language {each.language}"] if each.language else []
        elif each.target and ":" not in each.target:
            entry["mark"].append(link(each.target, each.term))
            if root.label.startswith(f"{each.text}--"):
                entry["mark"].append(link(each.target, terms.SUBDIVISION))
    if len(found) > 1:
        words = [set(" ".join(each.get("heading", ())).split()) for each in found]
        shared = set.intersection(*words)
        for document, own in zip(found, words, strict=True):
            document["mark"] += map(terms.in_some_forms, sorted(own - shared))
    return found


def _entry(root: Node, label: str, variant: int) -> Document:
    index = INDEX_OF_KIND.get(root.kind)
    if index is None:
        return {"root": root.id, "mark": []}
    filed = terms.class_filing(label) if index is _CLASSES else filing(label)
    key = _key(index, filed, root.id, variant)
    entry = {"root": root.id, "mark": [index], "heading": indexed(label), "sort": key}
    if index is _CREATORS:
        direct = terms.forename_first(label) if root.kind == "person" else label
        entry["other_sort"] = key if direct is label else _key(index, filing(direct), root.id, variant)
    if variant:
        entry["variant"] = variant
    return entry


def _of_work(tree: Tree, identifier: Identifier, rules: Rules) -> list[Document]:
    root = tree.root
    texts: dict[str, list[str]] = defaultdict(list)
    facets: dict[str, set[int]] = defaultdict(set)  # a value that repeats would be counted twice
    marks = [terms.HELD if tree.held else terms.NOT_HELD, *_ranking_marks(root, identifier, rules)]
    document: Document = {"root": root.id, "mark": marks}
    if about := _works_discussed(root, identifier):
        texts["about"] = about
        marks.append(terms.DERIVED)
    for node in root.walk():
        _gather(node, root.id, texts, facets, marks, rules)
    for facet, values in facets.items():
        document[facet] = sorted(values)
    texts["name"] += (identifier.creator, *identifier.creator_variants)
    _add_editions(document, root)
    texts["text"] += map(str, document.get(terms.YEAR_FIELDS[_OF_PUBLICATION], ()))
    document["number"] = number_terms(texts)
    references = _add_titles(document, root, identifier, sorted(texts.pop("filing", ())), rules)
    texts.pop("", None)
    for field, found in texts.items():
        joined = found[0] if len(found) == 1 else BETWEEN.join(dict.fromkeys(found))
        document[field] = indexed(joined, with_exact_forms=field in ("title", "name"))
    return [document, *references]


def _works_discussed(root: Node, identifier: Identifier) -> list[str]:
    """Not the creator's own: a critical edition does not make a novel a work about itself."""
    found = []
    for each in root.statements:
        if each.term in {"cat:about", "cat:depicts"}:
            own = identifier.creator.partition(",")[0]
            if not own or not each.text.startswith(own):
                found.append(each.text)
    return found


def _ranking_marks(root: Node, identifier: Identifier, rules: Rules) -> list[str]:
    marks = [terms.DERIVED] if _is_derived(root, identifier, rules) else []
    if exact_forms(identifier.title):
        marks.append(terms.ACCENTED)
    if identifier.language in rules.finding.inflected:
        marks.append(terms.titled_in(identifier.language))
    return marks


def _is_derived(root: Node, identifier: Identifier, rules: Rules) -> bool:
    relations = rules.relations.by_term
    for each in root.statements:
        if each.term in relations and relations[each.term].derivative:
            return True
    kind = identifier.qualifier and identifier.qualifier.partition(" : ")[0].lower()
    return kind in _DERIVING_QUALIFIERS or kind in rules.words.film_qualifiers


def _add_titles(
    document: Document, root: Node, identifier: Identifier, stated: list[str], rules: Rules
) -> list[Document]:
    """Files the work, marks it with each whole title, and returns the see references."""
    marks = document["mark"]
    title = terms.filed(title_filing(identifier.title, rules, stated))
    qualified = f"{title}..{common_filing(identifier.qualifier)}" if identifier.qualifier else title
    creator = common_filing(identifier.creator)
    document["sort"] = _key(_WORKS, f"{creator}%{qualified}" if creator else qualified, root.id)
    document["other_sort"] = _key(_WORKS, f"{qualified}%{creator[:20]}", root.id)
    main = split_alternative(identifier.title.partition(" : ")[0], rules.words)[0]
    is_own = {identifier.title: True, main: True}
    found: dict[str, Document] = {}
    for number, each in enumerate(titles.references(root), 1):
        if each.term == titles.VARIANT and each.language:
            marks.append(f"language {each.language}")
        is_new = each.text not in is_own
        is_own[each.text] = is_own.get(each.text) or each.term == "cat:originalTitle"
        if not is_new:
            continue
        other = terms.filed(title_filing(each.text, rules, stated))[:_REFERENCE_LENGTH]
        # One that would file right beside its work leads nobody anywhere.
        if (
            other not in found
            and not (title.startswith(other) and not creator)
            and other != title[:_REFERENCE_LENGTH]
        ):
            key = _key(_WORKS, other, root.id, number)
            found[other] = {"root": root.id, "variant": number, "sort": key, "other_sort": key}
    for text, own in is_own.items():
        whole, loose = titles.title_keys(words_of(text), rules.words)
        marks.append(titles.OWN + whole if own else titles.OF_AN_EDITION + loose)
        if own and loose != whole:
            marks.append(titles.LOOSE + loose)
    return list(found.values())


def _gather(
    node: Node,
    work: int,
    texts: dict[str, list[str]],
    facets: dict[str, set[int]],
    marks: list[str],
    rules: Rules,
) -> None:
    if node.host:  # its title is that of another work
        for each in node.statements:
            if each.term == "cat:isbn":
                texts["printed number"].append(each.text)
            elif field_of(each.term) in ("title", "text"):
                texts["text"].append(each.text)
        return
    for record in node.records:
        texts["number"].append(record.number)
    for each in node.statements:
        term, target = each.term, each.target
        field = field_of(term)
        if field == "name" and node.id != work:  # only some edition's
            field = "contributor"
        elif term == "cat:qualifier" and each.text.startswith("in "):  # the title of its host
            field = "text"
        texts[field].append(each.text)
        if not target or ":" in target:
            continue
        if facet := FACET_OF_TERM.get(term) or (is_creator(node, term, rules) and _CREATOR):
            facets[facet].add(int(target[-16:], 16))
        if not facet and term != "frbr:embodimentOf":
            marks.append(link(target, terms.CONTRIBUTOR if target[0] == "a" else term))
            if each.note and term in terms.NUMBERED_IN:
                number = numbering_key(each.note)[:_REFERENCE_LENGTH]
                marks += (terms.numbered(target), terms.numbered(target, number, work))
        elif target[0] == "t":  # a term's page lists its works by how they use it
            marks.append(link(target, term))


def is_creator(node: Node, term: str, rules: Rules) -> bool:
    """A joint author or a composer, as against an editor or a performer."""
    if node.kind != "work" or not term.startswith("relator:"):
        return False
    relator = rules.relators.by_code.get(term.removeprefix("relator:"))
    return relator is not None and relator.function == "creator"


def number_terms(texts: dict[str, list[str]]) -> list[str]:
    """Takes every kind of number out of `texts`."""
    found = fold("#".join(texts.pop("number", ()))).replace(" ", "").split("#")
    for each in texts.pop("printed number", ()):
        found += (each,) if each.isdigit() else numbers.stated(each)
    for each in texts.pop("address", ()):
        if "doi.org/" in each:
            found += numbers.stated(each)
    for each in texts.pop("cancelled number", ()):
        found += [numbers.CANCELLED + spelled for spelled in numbers.stated(each)]
    for each in dict.fromkeys(texts.pop("call number", ())):
        found += numbers.shelved(each)
    return found


def _add_editions(document: Document, root: Node) -> None:
    editions, marks = terms.editions(root), document["mark"]
    dates = [(_OF_WORK, root.dates, "")]
    kinds: set[terms.Values] = set()
    size, hosts = len(editions), 0
    for line, values in editions:
        hosts += bool(line[-1].host)
        kinds.add(values)
        edition = terms.coded(values)
        dates.append((_OF_EXPRESSION, line[1].dates, edition))
        if len(line) > 2:
            dates.append((_OF_PUBLICATION, line[-1].dates, edition))
    _add_dates(document, dates)
    document["size"], document["edition"] = size, terms.edition_terms(frozenset(kinds))
    if size > hosts:
        marks.append(terms.PUBLISHED_ALONE)
    if size > 1:  # a place in an anthology is less than an edition
        marks += (terms.SEVERAL, *terms.standing(size - hosts * 0.75))


def _add_dates(document: Document, levels: list[tuple[DateOf, tuple[Dated, ...], str]]) -> None:
    """Each level comes with its dates and the coded values of its edition."""
    dated: set[str] = set()
    years: dict[DateOf, set[int]] = defaultdict(set)
    for level, dates, edition in levels:
        for each in dates:
            if span := terms.span(each.date):
                counts = terms.counts_by_default(each)
                dated.add(_dated(level, span, counts, each.date.nature) + edition)
                if each.preferred:
                    years[level].add(span[0])
                    if level is _OF_WORK:
                        document["work_span"] = terms.span_number(span)
                elif counts:
                    document["mark"].append(terms.DATED_CONTENTS)
    document["dated"] = sorted(dated)
    for level, found in years.items():
        document[terms.YEAR_FIELDS[level]] = sorted(found)


@lru_cache(maxsize=8192)
def _dated(level: DateOf, span: tuple[int, int], counts: bool, nature: str) -> str:
    """Such as "p/publication/y69026906/", for a date of 1902 to 1906 that counts by default."""
    first, last = map(terms.year_code, span)
    return f"{level[0]}/{nature}/{'y' if counts else 'n'}{first}{last}/"
