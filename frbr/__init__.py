"""Turn MARC 21 records into a catalog of works. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

from frbr.errors import (
    CatalogBusyError,
    CatalogError,
    DecisionError,
    FrbrError,
    HarvestError,
    InputError,
    MappingError,
    QueryError,
)

if TYPE_CHECKING:
    from frbr.catalog.api import Catalog
    from frbr.catalog.works import (
        Date,
        Expression,
        Item,
        Manifestation,
        SourceRecord,
        TitleLevel,
        UnknownWorkError,
        Value,
        Work,
    )
    from frbr.curation.corrections import Correction
    from frbr.curation.decisions import Decision
    from frbr.curation.review import Doubtful
    from frbr.export.validation import ValidationReport
    from frbr.search.query import SearchResults
    from frbr.store.reports import LoadReport, Problem, Stats
    from frbr.store.view import Cluster

__all__ = [
    "Catalog",
    "CatalogBusyError",
    "CatalogError",
    "Cluster",
    "Correction",
    "Date",
    "Decision",
    "DecisionError",
    "Doubtful",
    "Expression",
    "FrbrError",
    "HarvestError",
    "InputError",
    "Item",
    "LoadReport",
    "Manifestation",
    "MappingError",
    "Problem",
    "QueryError",
    "SearchResults",
    "SourceRecord",
    "Stats",
    "TitleLevel",
    "UnknownWorkError",
    "ValidationReport",
    "Value",
    "Work",
]

_MODULES = {
    "Catalog": "catalog.api",
    "Cluster": "store.view",
    "Correction": "curation.corrections",
    "Decision": "curation.decisions",
    "Doubtful": "curation.review",
    "LoadReport": "store.reports",
    "Problem": "store.reports",
    "SearchResults": "search.query",
    "Stats": "store.reports",
    "ValidationReport": "export.validation",
}

if not TYPE_CHECKING:  # a type checker must still notice a misspelt name

    def __getattr__(name):
        """Import on first use, so that the command line starts at once."""
        if name not in __all__:
            raise AttributeError(f"module 'frbr' has no attribute {name!r}")
        return getattr(import_module(f"frbr.{_MODULES.get(name, 'catalog.works')}"), name)

    def __dir__():
        return __all__
