"""Claims to works, and headings to agents and terms, each join with its reason. Pure.

The answer for a neighbourhood depends on its members alone, never on their order.
"""

# What other packages may import.
__all__ = [
    "agents",
    "conflicts",
    "doubts",
    "expressions",
    "neighbourhoods",
    "partition",
    "plan",
    "publications",
    "reasons",
    "works",
]
