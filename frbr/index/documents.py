"""A tree as documents for the search index. Pure.

A work is one document, so that counts are counts of works. Each see reference is a small document of its own.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import msgspec

from frbr.describe.headings import AGENT_KINDS
from frbr.describe.rules import Rules
from frbr.describe.statements import Statement
from frbr.describe.titles.comparing import filing_form
from frbr.graph.tree import Dated, Identifier, Node, Tree
from frbr.index import terms as terms
from frbr.index.terms import DateOf, Facet, HeadingIndex, filing, link, searchable
from frbr.text import fold

Document = dict[str, Any]
VARIANT = "skos:altLabel"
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
    "topic": "cat:otherTitleInformation dcterms:subject cat:genre cat:localGenre cat:formSubdivision",
    "about": "cat:about cat:depicts",
    "number": """cat:isbn cat:issn cat:issnL cat:issueNumber cat:matrixNumber cat:plateNumber cat:lccn
        cat:publisherNumber cat:productCode dcterms:identifier cat:governmentDocumentNumber cat:oclcNumber
        cat:callNumber cat:barcode cat:classNumber""",
    # Addresses, measurements and the like would only make false matches.
    "": """cat:onlineAccess cat:relatedLink rdfs:seeAlso cat:modeOfIssuance cat:mediaType cat:dimensions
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
_FACETS = frozenset(FACET_OF_TERM.values())
_CREATOR = Facet.CREATOR.value
_ELISION = re.compile("['’]")
_encode = msgspec.json.Encoder().encode_lines


def documents(tree: Tree, rules: Rules) -> bytes:
    """JSON lines. Each has the tree's id in `root`, by which it is deleted."""
    found = _of_work(tree, tree.identifier, rules) if tree.identifier else _of_heading(tree.root)
    return _encode(found)


@lru_cache(maxsize=2048)
def field_of(term: str) -> str:
    """The field in which a statement's text is searched, or "" for none."""
    return "contributor" if term.startswith("relator:") else _FIELD_OF_TERM.get(term, "text")


def variants(root: Node) -> list[Statement]:
    """A see reference is known by its position in this list, from 1."""
    return [each for each in root.statements if each.term == VARIANT]


def _key(index: HeadingIndex, filed: str, root: int, variant: int = 0) -> str:
    """Unique, so that a page of the index can begin at it."""
    return f"{index[:2]}{filed}!{root >> 31:x}{variant or ''}"


def _of_heading(root: Node) -> list[Document]:
    entry = _entry(root, root.label, 0)
    found = [entry]
    for each in root.statements:
        if each.term == VARIANT:
            found.append(_entry(root, each.text, len(found)))
            entry["mark"] += [f"language {each.language}"] if each.language else []
        elif each.target and ":" not in each.target:
            entry["mark"].append(link(each.target, each.term))
    return found


def _entry(root: Node, label: str, variant: int) -> Document:
    index = INDEX_OF_KIND.get(root.kind)
    if index is None:
        return {"root": root.id, "mark": []}
    filed = terms.class_filing(label) if index is HeadingIndex.CLASSES else filing(label)
    key = _key(index, filed, root.id, variant)
    entry = {"root": root.id, "mark": [index], "heading": _with_elisions(label), "sort": key}
    if index is HeadingIndex.CREATORS:
        direct = terms.forename_first(label) if root.kind == "person" else label
        entry["other_sort"] = key if direct is label else _key(index, filing(direct), root.id, variant)
    if variant:
        entry["variant"] = variant
    return entry


def _with_elisions(text: str) -> str:
    """L'expédition is found by "expedition" too."""
    if "'" in text or "’" in text:
        return f"{searchable(text)} # {searchable(_ELISION.sub(' ', text))}"
    return searchable(text)


def _of_work(tree: Tree, identifier: Identifier, rules: Rules) -> list[Document]:
    root = tree.root
    texts: dict[str, list[str]] = defaultdict(list)
    document: Document = defaultdict(list)
    marks = document["mark"] = [terms.HELD if tree.held else terms.NOT_HELD]
    for node in root.walk():
        _gather(node, texts, document, rules)
    texts["name"] += [identifier.creator, *identifier.creator_variants]
    _add_editions(document, root)
    texts["text"] += map(str, document.get(terms.YEAR_FIELDS[DateOf.PUBLICATION], ()))
    _add_words(document, texts)
    title = terms.filed(filing_form(identifier.title, rules.words))
    qualified = f"{title}..{filing(identifier.qualifier)}" if identifier.qualifier else title
    creator = filing(identifier.creator)
    document["root"] = root.id
    document["sort"] = _key(HeadingIndex.WORKS, f"{creator}%{qualified}" if creator else qualified, root.id)
    document["other_sort"] = _key(HeadingIndex.WORKS, f"{qualified}%{creator[:20]}", root.id)
    marks.append(terms.titled(title))
    references = []
    for number, each in enumerate(variants(root), 1):
        other = terms.filed(filing_form(each.text, rules.words))
        marks += [terms.titled(other), *([f"language {each.language}"] if each.language else [])]
        if other != title:
            key = _key(HeadingIndex.WORKS, other, root.id, number)
            references.append({"root": root.id, "variant": number, "sort": key, "other_sort": key})
    for facet in _FACETS.intersection(document):
        document[facet] = sorted(set(document[facet]))  # a value that repeats would be counted twice
    return [document, *references]


def _gather(node: Node, texts: dict[str, list[str]], document: Document, rules: Rules) -> None:
    if node.host:  # its title is that of another work
        texts["number"] += [each.text for each in node.statements if each.term == "cat:isbn"]
        texts["text"] += [each.text for each in node.statements if field_of(each.term) in ("title", "text")]
        return
    texts["number"] += [each.number for each in node.records]
    for each in node.statements:
        term, target = each.term, each.target
        texts[field_of(term)].append(each.text)
        if not target or ":" in target:
            continue
        if facet := FACET_OF_TERM.get(term) or (is_creator(node, term, rules) and _CREATOR):
            document[facet].append(int(target[-16:], 16))
        if not facet and term != "frbr:embodimentOf":
            document["mark"].append(link(target, terms.CONTRIBUTOR if target[0] == "a" else term))
        elif target[0] == "t":  # a term's page lists its works by how they use it
            document["mark"].append(link(target, term))


def is_creator(node: Node, term: str, rules: Rules) -> bool:
    """A joint author or a composer, as against an editor or a performer."""
    if node.kind != "work" or not term.startswith("relator:"):
        return False
    relator = rules.relators.by_code.get(term.removeprefix("relator:"))
    return relator is not None and relator.function == "creator"


def _add_words(document: Document, texts: dict[str, list[str]]) -> None:
    texts.pop("", None)
    numbers = [each for each in texts.pop("number") if each]
    document["number"] = fold(" # ".join(numbers)).replace(" ", "").split("#")
    if "about" in texts:
        texts["topic"] += texts["about"]
    for field, found in texts.items():
        # Folded in one go, then parted again so that no phrase runs from one value into the next.
        joined = " # ".join(dict.fromkeys(found))
        document[field] = (searchable(joined) if field == "text" else _with_elisions(joined)).split(" # ")


def _add_editions(document: Document, root: Node) -> None:
    dated: set[str] = set()
    kinds: set[terms.Values] = set()
    years: dict[DateOf, set[int]] = defaultdict(set)

    def add(level: DateOf, dates: Iterable[Dated], edition: str) -> None:
        for each in dates:
            if span := terms.span(each.date):
                dated.add(f"{_dated(level, span, each.preferred, each.date.nature)}{edition}")
                if each.preferred:
                    years[level].add(span[0])
                    if level is DateOf.WORK:
                        document["work_span"] = terms.span_number(span)

    add(DateOf.WORK, root.dates, "")
    size = 0
    for line, values in terms.editions(root):
        size += 1
        kinds.add(values)
        edition = terms.coded(values)
        add(DateOf.EXPRESSION, line[1].dates, edition)
        if len(line) > 2:
            add(DateOf.PUBLICATION, line[-1].dates, edition)
    document.update(size=size, edition=terms.edition_terms(kinds), dated=sorted(dated))
    for level, found in years.items():
        document[terms.YEAR_FIELDS[level]] = sorted(found)
    if size > 1:
        document["mark"] += [terms.SEVERAL, *(f"size {each}" for each in terms.SIZES if size >= each)]


@lru_cache(maxsize=8192)
def _dated(level: DateOf, span: tuple[int, int], preferred: bool, nature: str) -> str:
    """Such as "p/publication/y69026906/", for a preferred date of 1902 to 1906."""
    first, last = map(terms.year_code, span)
    return f"{level[0]}/{nature}/{'y' if preferred else 'n'}{first}{last}/"
