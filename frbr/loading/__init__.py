"""One change to a catalog, from intake to a new snapshot."""

# What other packages may import.
__all__ = [
    "batches",
    "change",
    "inputs",
    "intake",
    "problems",
    "record_identity",
    "tuning",
    "workers",
]
