"""Streams of RDF and MARC, and validation."""

# What other packages may import.
__all__ = [
    "enriched_marc",
    "instances",
    "keys",
    "streams",
    "validation",
]
