"""Cataloguers' decisions, explanations and the review queue."""

# What other packages may import.
__all__ = [
    "corrections",
    "dating",
    "decisions",
    "describing",
    "explanations",
    "history",
    "importing",
    "merging",
    "previews",
    "proposals",
    "queue",
    "review",
    "waiting",
]
