"""Finding works, and browsing the indexes."""

# What other packages may import.
__all__ = [
    "browse",
    "citing",
    "clauses",
    "facets",
    "marking",
    "nearest",
    "query",
    "results",
    "selection",
]
