"""The size and checksum of every file of a snapshot, by which damage is told from any other failure."""

from __future__ import annotations

import os
import zlib
from fnmatch import fnmatch
from pathlib import Path

from msgspec import DecodeError, json

CHECKSUMS = "checksums.json"
# Neither library rewrites these files, so snapshots can share them.
IMMUTABLE = (".sst", ".idx", ".pos", ".term", ".store", ".fast", ".fieldnorm", ".del")
PASSING = ("LOG*", "*.lock", "LOCK")
_decode = json.Decoder(dict[str, tuple[int, int]]).decode


def write_checksums(snapshot: Path) -> None:
    """When its stores are closed. If it began as a clone, the shared files are not read again."""
    listing = snapshot / CHECKSUMS
    inherited = _decode(listing.read_bytes()) if listing.exists() else {}
    sums = {}
    for path in sorted(snapshot.glob("*/*")):
        name = path.relative_to(snapshot).as_posix()
        if not any(fnmatch(path.name, pattern) for pattern in PASSING):
            is_shared = name in inherited and name.endswith(IMMUTABLE)
            sums[name] = inherited[name] if is_shared else (path.stat().st_size, _checksum(path))
    with listing.open("wb") as file:
        file.write(json.encode(sums))
        file.flush()
        os.fsync(file.fileno())


def first_damage(snapshot: Path, *, thorough: bool) -> str:
    """Or nothing. Unless it is `thorough`, only the files' sizes are compared."""
    path = snapshot / CHECKSUMS
    try:
        for name, (size, checksum) in _decode(path.read_bytes()).items():
            path = snapshot / name
            if path.stat().st_size != size or (thorough and _checksum(path) != checksum):
                return f"{path} is damaged"
    except FileNotFoundError:
        return f"{path if snapshot.exists() else snapshot} is missing"
    except OSError as error:
        return f"{path} cannot be read ({error.strerror})"
    except (DecodeError, UnicodeError):
        return f"{path} is damaged"
    return ""


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb", buffering=0) as file:
        while chunk := file.read(2**20):
            checksum = zlib.crc32(chunk, checksum)
    return checksum
