"""Everything that describing, grouping and making triples depend on besides the records."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from frbr.dates import date_rules
from frbr.describe.tables.codes import (
    Carriers,
    Countries,
    ItemFields,
    Languages,
    LinkLabels,
    Relations,
    Relators,
    Terms,
)
from frbr.describe.tables.consensus import Consensus
from frbr.describe.tables.elements import Elements
from frbr.describe.tables.finding import Finding
from frbr.describe.tables.privacy import Privacy
from frbr.describe.tables.systems import Systems
from frbr.describe.tables.words import Words
from frbr.errors import MappingError
from frbr.tables import Tables


class Rules:
    """The mapping tables, checked and compiled, with the catalog's language, item fields and systems."""

    def __init__(
        self,
        overrides: Mapping[str, str] | None = None,
        language: str = "eng",
        item_fields: Sequence[str] = (),
        systems: Mapping[str, str] | None = None,
    ) -> None:
        self.tables = tables = Tables(overrides)
        self.words = Words(tables)
        self.finding = Finding(tables, self.words)
        self.elements = Elements(tables)
        self.relators = Relators(tables)
        self.relations = Relations(tables)
        self.carriers = Carriers(tables)
        self.link_labels = LinkLabels(tables)
        self.consensus = Consensus(tables)
        self.dates = tables.rules(date_rules)
        self.terms = tables.read("terms.toml", Terms)
        self.languages = tables.read("languages.toml", Languages)
        self.countries = tables.read("countries.toml", Countries).countries
        self.language = self.languages.current(language)
        if not self.language:
            raise MappingError(f"{language!r} is not a MARC language code, such as eng, fre or ger")
        known = tables.read("items.toml", ItemFields).fields
        for tag in item_fields:
            if tag not in known:
                raise MappingError(f"items.toml: key fields.{tag} is missing; it has {', '.join(known)}")
        self.item_fields = {tag: known[tag] for tag in item_fields}
        self.systems = Systems(tables, systems or {}, known)
        self.privacy = Privacy(tables)
