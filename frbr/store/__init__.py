"""What is on disk: the ledger, its settings and snapshots, and one consistent view of them."""

# What other packages may import.
__all__ = [
    "backup",
    "checking",
    "checksums",
    "citations",
    "compression",
    "ledger",
    "lock",
    "lookup",
    "members",
    "migration",
    "opac",
    "reports",
    "rows",
    "settings",
    "snapshots",
    "sources",
    "stored",
    "view",
]
