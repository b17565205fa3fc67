"""Taking records into the ledger: which stored record each is, and whether it adds, replaces or deletes."""

from frbr.loading.intake.events import Intake, read_ahead
from frbr.loading.intake.numbering import known_otherwise

__all__ = ["Intake", "known_otherwise", "read_ahead"]
