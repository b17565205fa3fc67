"""One MARC record to a typed Description, with its claims and headings. Pure."""

# What other packages may import.
__all__ = [
    "agents",
    "claims",
    "dates",
    "description",
    "editions",
    "headings",
    "levels",
    "rules",
    "statements",
    "subjects",
    "tables",
    "titles",
]
