"""OAI-PMH 2.0: pages are fetched to disk, and then loaded as one change."""

# What other packages may import.
__all__ = [
    "harvesting",
]
