"""The web application."""

# What other packages may import.
__all__ = [
    "app",
    "desk",
]
