"""A tree to search documents, and how words are spelled in the index."""

# What other packages may import.
__all__ = [
    "documents",
    "engine",
    "numbers",
    "spelling",
    "terms",
    "titles",
]
