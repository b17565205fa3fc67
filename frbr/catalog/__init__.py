"""The public Catalog class and its values."""

# What other packages may import.
__all__ = [
    "api",
    "works",
]
