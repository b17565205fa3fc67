"""Errors whose message is written for the person who ran the command."""

from typing import Any


class FrbrError(Exception):
    """Bad input or a refused request. The message names the cause."""


class InputError(FrbrError):
    """A file is missing, empty or not MARC 21."""


class HarvestError(FrbrError):
    """A repository cannot be harvested. If others were, `report` is their LoadReport."""

    report: Any = None


class MappingError(FrbrError):
    """A mapping table has a mistake."""


class CatalogError(FrbrError):
    """A catalog cannot be opened or changed."""


class CatalogBusyError(CatalogError):
    """Another process is writing to the catalog."""


class DecisionError(FrbrError):
    """A cataloguer's decision is refused."""


class QueryError(FrbrError):
    """A SPARQL query is malformed or not allowed."""
