"""A work's identifier, and the statements that name the work (Yee 1.1)."""

from __future__ import annotations

from collections.abc import Sequence

from frbr.describe.editions.versions import LANGUAGE_IRI
from frbr.describe.rules import Rules
from frbr.describe.statements import Statement
from frbr.graph.heading_trees import identifier_statements
from frbr.graph.tree import Dated, Identifier
from frbr.graph.works.dating import year_of
from frbr.graph.works.surroundings import Surroundings
from frbr.grouping.plan import YEAR, Naming, WorkPlan


def identify(plan: WorkPlan, dates: Sequence[Dated], surroundings: Surroundings) -> Identifier:
    naming = plan.naming
    creator = surroundings.headings.get(naming.creator_heading)
    return Identifier(
        naming.title,
        naming.language,
        _qualifier(plan, year_of(dates)) if naming.qualifiers else "",
        creator.label if creator else naming.creator_label,
        creator.path if creator else "",
        creator.variants if creator else (),
    )


def _qualifier(plan: WorkPlan, year: str) -> str:
    year += "-" if plan.serial and year else ""
    return " : ".join(filter(None, [year if each == YEAR else each for each in plan.naming.qualifiers]))


def naming_statements(naming: Naming, identifier: Identifier, rules: Rules) -> list[Statement]:
    languages = rules.languages
    found = [Statement("dcterms:title", naming.title)]
    if identifier.qualifier:
        found.append(Statement("cat:qualifier", identifier.qualifier))
    if identifier.creator_path:
        found.append(Statement("dcterms:creator", identifier.creator, target=identifier.creator_path))
    if naming.original_title:
        found.append(
            Statement(
                "cat:originalTitle",
                naming.original_title,
                language=languages.tag(naming.original_language),
            )
        )
    for each in naming.other_titles:
        found.append(Statement("skos:altLabel", each.text, language=each.language))
    if code := naming.original_language:
        found.append(Statement("cat:originalLanguage", languages.name(code), target=LANGUAGE_IRI + code))
    if naming.identifiers:
        found += identifier_statements(naming.identifiers, "rdfs:seeAlso")
    return found
