"""Replacing a graph in an external triple store."""

# What other packages may import.
__all__ = [
    "replacing",
    "triple_store",
]
