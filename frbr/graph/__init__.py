"""A work's plan to its tree, and a tree to triples. Pure."""

# What other packages may import.
__all__ = [
    "filing",
    "heading_trees",
    "profiles",
    "serializing",
    "tree",
    "triples",
    "vocabulary",
    "work_trees",
    "works",
]
