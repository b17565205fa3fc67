"""Cataloguers' decisions, explanations and the review queue."""

# What other packages may import.
__all__ = [
    "dating",
    "decisions",
    "explanations",
    "review",
]
