"""Streams of RDF and MARC, and validation."""

# What other packages may import.
__all__ = [
    "streams",
    "validation",
]
