"""Finding works, and browsing the indexes."""

# What other packages may import.
__all__ = [
    "browse",
    "citing",
    "facets",
    "marking",
    "query",
    "results",
    "selection",
    "spelling",
]
