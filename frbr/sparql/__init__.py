"""Answering a query from a store: the guard, the limits and the worker processes."""

# What other packages may import.
__all__ = [
    "as_rdflib",
    "guard",
    "pool",
    "queries",
    "worker",
]
