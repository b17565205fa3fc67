"""Paths to streams of bytes: folders, standard input, compressed files and archives."""

import io
import os
import stat
import struct
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from frbr.errors import InputError
from frbr.marc import archives, limits
from frbr.marc.events import BrokenFileError, OtherFileError

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
DAMAGE = (OSError, EOFError, zlib.error, zipfile.BadZipFile)
# zipfile also raises these, for a password, an unknown method and a corrupt table of contents.
ZIP_DAMAGE = (*DAMAGE, RuntimeError, NotImplementedError, ValueError, OverflowError, struct.error)
OFFICE_PARTS = {
    "xl/workbook.xml": "an Excel spreadsheet",
    "word/document.xml": "a Word document",
    "META-INF/manifest.xml": "an OpenDocument spreadsheet or text",
}


@dataclass(frozen=True)
class Input:
    """One file. `path` is None for standard input, and `size` is None for any pipe."""

    name: str
    size: int | None = None
    in_folder: bool = False
    path: Path | None = None


@dataclass(frozen=True)
class Member:
    """The decompressed content of a file or of one entry in an archive."""

    name: str
    chunks: Iterator[bytes]
    decompressed: bool = False


def inputs(paths: Sequence[str | Path]) -> list[Input]:
    """The files that these paths name, with folders expanded. "-" is standard input."""
    found = []
    for path in paths:
        try:
            found += [Input("standard input")] if path == "-" else _expand(Path(path))
        except FileNotFoundError as error:
            raise InputError(f"{printable(error.filename)}: no such file or folder") from None
        except OSError as error:
            raise InputError(f"{printable(error.filename)}: cannot be read: {error.strerror}") from None
    return found


def printable(name: object) -> str:
    """File names may hold line ends, or bytes that are not text."""
    return "".join(char if char.isprintable() else "\ufffd" for char in str(name))


def _expand(path: Path) -> list[Input]:
    if path.is_dir():
        found = [_file(file, in_folder=True) for file in _walk(path, set())]
        if not found:
            raise InputError(f"{printable(path)}: the folder has no files")
        return found
    file = _file(path, in_folder=False)
    if file.size == 0:
        raise InputError(f"{file.name}: the file is empty")
    return [file]


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    seen.add(folder.resolve())
    for path in sorted(folder.iterdir()):
        if _hidden(path.name):
            continue
        if path.is_file():
            yield path
        elif path.is_dir() and path.resolve() not in seen:
            yield from _walk(path, seen)


def _hidden(name: str) -> bool:
    return (name.startswith(".") and name not in {".", ".."}) or name == "__MACOSX"


def _file(path: Path, *, in_folder: bool) -> Input:
    status = path.stat()
    if not os.access(path, os.R_OK):
        raise InputError(f"{printable(path)}: cannot be read: Permission denied")
    return Input(printable(path), status.st_size if stat.S_ISREG(status.st_mode) else None, in_folder, path)


class _Meter:
    """Counts bytes read from disk, and stops an archive that expands out of all proportion to them."""

    def __init__(self, size: int | None, advance: Callable[[int], None] | None) -> None:
        self.size, self.advance = size, advance
        self.consumed = self.expanded = 0

    def consume(self, count: int) -> None:
        if self.size is not None:
            count = min(count, self.size - self.consumed)
        self.consumed += count
        if self.advance and count:
            self.advance(count)

    def expand(self, count: int) -> None:
        self.expanded += count
        if self.expanded > max(limits.EXPANSION_FREE_BYTES, self.consumed * limits.EXPANSION_RATIO):
            raise BrokenFileError(f"it expands beyond the limit of {limits.EXPANSION_RATIO} times its size")


class _MeteredFile(io.RawIOBase):
    def __init__(self, file: IO[bytes], meter: _Meter) -> None:
        self.file, self.meter = file, meter

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self.meter.size is not None

    def seek(self, offset: int, whence: int = 0) -> int:
        return self.file.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        data = self.file.read(len(buffer))
        buffer[: len(data)] = data
        self.meter.consume(len(data))
        return len(data)


def members(source: Input, advance: Callable[[int], None] | None) -> Iterator[Member]:
    """Each member must be read before the next is asked for. Its chunks raise BrokenFileError on damage."""
    meter = _Meter(source.size, advance)
    with ExitStack() as stack:
        try:
            file = stack.enter_context(source.path.open("rb")) if source.path else sys.stdin.buffer
        except OSError as error:
            raise InputError(f"{source.name}: cannot be read: {error.strerror}") from None
        yield from _unwrap(source.name, io.BufferedReader(_MeteredFile(file, meter), 2**16), meter, 0)
    meter.consume((source.size or meter.consumed) - meter.consumed)


def _unwrap(
    name: str, stream: Any, meter: _Meter, depth: int, *, decompressed: bool = False
) -> Iterator[Member]:
    try:
        magic = stream.peek(archives.MAGIC_BYTES)[: archives.MAGIC_BYTES]
    except DAMAGE as error:
        yield _broken(name, _damage(error))
        return
    if not (magic.startswith(ZIP) or archives.is_tar(magic) or archives.is_compressed(magic)):
        yield Member(name, _chunks(stream, meter), decompressed)
    elif depth >= limits.ARCHIVE_DEPTH:
        yield _broken(name, f"archives are nested beyond the limit of {limits.ARCHIVE_DEPTH}")
    elif archives.is_tar(magic):
        yield from _untar(name, stream, meter, depth)
    elif magic.startswith(ZIP):
        yield from _unzip(name, stream, meter, depth)
    else:
        yield from _unwrap(name, archives.decompressed(magic, stream), meter, depth + 1, decompressed=True)


def _untar(name: str, stream: Any, meter: _Meter, depth: int) -> Iterator[Member]:
    try:
        for entry, content in archives.tar_entries(stream):
            meter.expand(archives.MAGIC_BYTES)  # its header
            if entry and not any(map(_hidden, entry.split("/"))):
                inner = f"{name}/{printable(entry.removeprefix('./'))}"
                yield from _unwrap(inner, archives.as_file(content), meter, depth + 1)
            for unread in content:
                meter.expand(len(unread))
    except DAMAGE as error:
        yield _broken(name, _damage(error))
    except BrokenFileError as error:
        yield _broken(name, str(error))


def _unzip(name: str, stream: Any, meter: _Meter, depth: int) -> Iterator[Member]:
    with ExitStack() as stack:
        try:
            if depth or not stream.seekable():  # The table of contents is at the end.
                copy = stack.enter_context(tempfile.TemporaryFile())
                copy.writelines(_chunks(stream, meter))
                stream = copy
            archive = stack.enter_context(zipfile.ZipFile(stream))
        except (BrokenFileError, *ZIP_DAMAGE) as error:
            yield _broken(name, f"the zip archive cannot be opened: {error}")
            return
        if document := _office_document(archive.namelist()):
            yield _broken(name, f"this is {document}, not MARC 21", OtherFileError)
            return
        for entry in sorted(archive.infolist(), key=lambda entry: entry.filename):
            if not entry.filename.endswith("/") and not any(map(_hidden, entry.filename.split("/"))):
                yield from _entry(f"{name}/{printable(entry.filename)}", archive, entry, meter, depth)


def _entry(
    name: str, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, meter: _Meter, depth: int
) -> Iterator[Member]:
    if entry.flag_bits & 1:
        yield _broken(name, "it is protected by a password")
    elif entry.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        # zipfile expands the other methods without a bound on memory.
        yield _broken(name, "it is compressed by a method other than Deflate; unzip it first")
    else:
        try:
            content = archive.open(entry)
        except ZIP_DAMAGE as error:
            yield _broken(name, _damage(error))
            return
        with content:
            yield from _unwrap(name, content, meter, depth + 1)


def _office_document(names: Iterable[str]) -> str:
    return next((OFFICE_PARTS[name] for name in names if name in OFFICE_PARTS), "")


def _chunks(stream: Any, meter: _Meter) -> Iterator[bytes]:
    try:
        # read1 hands over everything before the damage in a truncated archive.
        while chunk := stream.read1(limits.CHUNK_BYTES):
            meter.expand(len(chunk))
            yield chunk
    except DAMAGE as error:
        raise BrokenFileError(_damage(error)) from None


def _damage(error: Exception) -> str:
    if isinstance(error, EOFError):
        return "the compressed file is cut short"
    return f"the file is damaged or unreadable: {printable(error)}"


def _broken(name: str, cause: str, kind: type[BrokenFileError] = BrokenFileError) -> Member:
    def chunks() -> Iterator[bytes]:
        yield b""
        raise kind(cause)

    return Member(name, chunks())
