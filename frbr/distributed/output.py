"""The folder that `frbr convert` writes and `frbr publish` reads. It is finished once it has a manifest."""

from __future__ import annotations

import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from hashlib import file_digest
from pathlib import Path
from uuid import uuid4

import msgspec
from filelock import FileLock, Timeout

from frbr.distributed.shuffle import Row, make_durable, whole_file
from frbr.errors import FrbrError
from frbr.marc import Place
from frbr.store.reports import WarningKind

FORMAT = 1
MANIFEST, GRAPH, CLUSTERS, PROBLEMS, REJECTED = (
    "manifest.json",
    "graph",
    "clusters.tsv",
    "problems.tsv",
    "rejected",
)
_MARK, _LOCK, _UNFINISHED = ".frbr-convert", ".frbr-convert.lock", "unfinished-"
_HARMLESS = {_LOCK, "lost+found", ".DS_Store"}

TableWriter = Callable[[Path, Iterable[Sequence[object]]], None]
"""Writes rows, of which the first is the header, to a file."""


@dataclass(frozen=True)
class Shard:
    file: str
    triples: int
    sha256: str


@dataclass(frozen=True)
class Manifest:
    format: int
    base_uri: str
    source: str
    read: int  # records of any kind that were understood
    records: int  # those that stand, after later versions and deletions
    rejected: int
    first_rejection: str
    warnings: int
    warning_kinds: tuple[WarningKind, ...]
    triples: int
    shards: tuple[Shard, ...]
    advice: tuple[str, ...] = ()


class Finding(Row, frozen=True):
    """A rejection or a warning. `order` is that of the event that it is about."""

    order: int
    place: Place
    rejected: bool
    kind: str
    detail: str
    received: bytes

    @property
    def where(self) -> str:
        return f"{self.place.file}, record {self.place.number}" if self.place.number else self.place.file


def shard_name(part: int) -> str:
    return f"{GRAPH}/part-{part:05}.nt"


@contextmanager
def workspace(out: Path) -> Iterator[Path]:
    """A new folder inside `out`. An earlier output stays as it is until `finish`."""
    if out.exists() and not out.is_dir():
        raise FrbrError(f"{out} is a file; name a folder with --out")
    is_new = not out.exists()
    is_ours = (out / _MARK).exists()
    if not is_new and not is_ours and {path.name for path in out.iterdir()} - _HARMLESS:
        raise FrbrError(
            f"{out} is not empty, and not an earlier output of `frbr convert`; name another with --out"
        )
    out.mkdir(parents=True, exist_ok=True)
    lock = FileLock(out / _LOCK)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise FrbrError(f"another frbr is writing to {out}; wait until it has finished") from None
    try:
        (out / _MARK).write_text("`frbr convert` may replace what it has written to this folder.\n")
        _clear_unfinished(out)
        # Named anew each time, since a task of an interrupted run may still be writing.
        folder = out.resolve() / f"{_UNFINISHED}{uuid4().hex}"
        (folder / GRAPH).mkdir(parents=True)
        (folder / REJECTED).mkdir()
        yield folder
    finally:
        _clear_unfinished(out)
        lock.release()
        if not is_ours and {path.name for path in out.iterdir()} <= {_MARK, *_HARMLESS}:
            _leave_no_trace(out, remove=is_new)


def _clear_unfinished(out: Path) -> None:
    for path in out.glob(f"{_UNFINISHED}{'[0-9a-f]' * 32}"):
        shutil.rmtree(path, ignore_errors=True)


def _leave_no_trace(out: Path, *, remove: bool) -> None:
    with suppress(OSError):
        (out / _MARK).unlink()
        (out / _LOCK).unlink(missing_ok=True)
        if remove:
            out.rmdir()


def finish(folder: Path, manifest: Manifest) -> None:
    """Moves the results up from the workspace. Meanwhile there is no manifest."""
    out = folder.parent
    (out / MANIFEST).unlink(missing_ok=True)
    for name in (GRAPH, CLUSTERS, PROBLEMS, REJECTED):
        if (out / name).exists():
            (out / name).rename(folder / f"earlier-{name}")
        (folder / name).rename(out / name)
    with whole_file(out / MANIFEST) as file:
        file.write(msgspec.json.format(msgspec.json.encode(manifest)) + b"\n")
        make_durable(file)


def read_manifest(out: Path, *, check: bool = True) -> Manifest:
    """Of a finished folder. `check` is whether to make sure that its shards are as they were written."""
    if not (out / MANIFEST).is_file():
        what = "is unfinished; run `frbr convert` again"
        raise FrbrError(f"{out} {what if (out / _MARK).exists() else 'is not an output of `frbr convert`'}")
    try:
        manifest = msgspec.json.decode((out / MANIFEST).read_bytes(), type=Manifest)
        if manifest.format != FORMAT:
            raise FrbrError(f"{out} is in format {manifest.format}, which this version of frbr cannot read")
        for part, shard in enumerate(manifest.shards if check else ()):
            with (out / shard_name(part)).open("rb") as file:
                if file_digest(file, "sha256").hexdigest() != shard.sha256:
                    raise FrbrError(f"{out / shard_name(part)} has changed since `frbr convert` wrote it")
    except msgspec.DecodeError as error:
        raise FrbrError(f"{out / MANIFEST} is damaged: {error}") from None
    except OSError as error:
        raise FrbrError(f"{error.filename}: cannot be read: {error.strerror}") from None
    return manifest


class ProblemLog:
    """Lists findings, keeps their bytes, and counts them by kind."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._counts: Counter[str | None] = Counter()  # None stands for rejections
        self._first: dict[str | None, tuple[int, str]] = {}

    def rows(self, findings: Iterable[Finding]) -> Iterator[Sequence[object]]:
        yield "outcome", "file", "record", "offset", "cause", "received"
        for number, finding in enumerate(findings, 1):
            self._count(finding)
            kept = f"{REJECTED}/{number:06}.bin" if finding.received else ""
            if kept:
                (self._folder / kept).write_bytes(finding.received)
            place, cause = finding.place, ": ".join(filter(None, (finding.kind, finding.detail)))
            outcome = "rejected" if finding.rejected else "warning"
            yield outcome, place.file, place.number, "" if place.offset is None else place.offset, cause, kept

    def _count(self, finding: Finding) -> None:
        kind, detail = (None, finding.kind) if finding.rejected else (finding.kind, finding.detail)
        self._counts[kind] += 1
        if kind not in self._first or finding.order < self._first[kind][0]:
            self._first[kind] = finding.order, ": ".join(filter(None, (finding.where, detail)))

    @property
    def rejected(self) -> int:
        return self._counts[None]

    @property
    def first_rejection(self) -> str:
        return self._first[None][1] if self.rejected else ""

    def kinds(self) -> tuple[WarningKind, ...]:
        counts = self._counts.most_common()
        return tuple(WarningKind(kind, count, self._first[kind][1]) for kind, count in counts if kind)
