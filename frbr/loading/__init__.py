"""One change to a catalog, from intake to a new snapshot."""

# What other packages may import.
__all__ = [
    "batches",
    "change",
    "configuring",
    "full_load",
    "inputs",
    "intake",
    "problems",
    "tuning",
    "turns",
    "workers",
]
