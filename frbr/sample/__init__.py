"""The demonstration records: illustrative MARC 21 in MarcEdit text, one file for each example."""

from importlib.resources import files
from pathlib import Path

__all__ = ["sample_files"]


def sample_files(*, doubtful: bool = False) -> list[Path]:
    """In order of name. `doubtful` adds records with cataloguers' slips, for trying the desk."""
    found = sorted(Path(str(entry)) for entry in files(__name__).iterdir() if entry.name.endswith(".mrk"))
    return [path for path in found if doubtful or path.stem != "doubtful"]
