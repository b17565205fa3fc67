"""Taking records into the ledger: which stored record each is, and whether it adds, replaces or deletes."""

from frbr.loading.intake.events import Intake, read_ahead

__all__ = ["Intake", "read_ahead"]
