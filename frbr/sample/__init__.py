"""The demonstration records: illustrative MARC 21 in MarcEdit text, one file for each example."""

from importlib.resources import files
from pathlib import Path

__all__ = ["sample_files"]


def sample_files() -> list[Path]:
    """The sample's .mrk files, in order of name."""
    return sorted(Path(str(entry)) for entry in files(__name__).iterdir() if entry.name.endswith(".mrk"))
