"""Compressed streams and tar archives, read in bounded memory and with no damage passed over."""

import gzip
import io
import re
import tarfile
from collections.abc import Iterator
from typing import Any

from frbr.marc import limits

MAGIC_BYTES = _BLOCK = 512
_GZIP, _BZIP2, _XZ = rb"\x1f\x8b", rb"BZh[1-9]", rb"\xfd7zXZ\x00"
_COMPRESSED = re.compile(b"|".join([_GZIP, _BZIP2, _XZ]))
_TAR = re.compile(rb"(?s).{257}ustar *\x00")
_PAX_ENTRY = re.compile(rb"(?m)^[0-9]+ (path|size)=(.*)$")


class _Joined(io.RawIOBase):
    """Chunks as a file."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(filter(None, self._chunks), b""))
        count = min(len(buffer), len(rest))
        buffer[:count], self._rest = rest[:count], rest[count:]
        return count


def as_file(chunks: Iterator[bytes]) -> Any:
    return io.BufferedReader(_Joined(chunks), limits.CHUNK_BYTES)


def is_compressed(magic: bytes) -> bool:
    return _COMPRESSED.match(magic) is not None


def is_tar(magic: bytes) -> bool:
    return _TAR.match(magic) is not None


def decompressed(magic: bytes, stream: Any) -> Any:
    """Reading it raises EOFError or OSError where it is cut short or damaged."""
    if re.match(_GZIP, magic):
        return gzip.GzipFile(fileobj=stream, mode="rb")
    return as_file(_streams(stream, is_xz=re.match(_XZ, magic) is not None))


def _streams(stream: Any, *, is_xz: bool) -> Iterator[bytes]:
    """BZ2File and LZMAFile end quietly where a second stream is damaged, and take any amount of memory."""
    try:
        import bz2
        import lzma
    except ImportError as error:
        raise OSError(f"this Python has no module {error.name}; unpack the file first") from None
    data = b""
    while data or (data := stream.read1(limits.CHUNK_BYTES)):
        if not (data := data.lstrip(b"\0")):  # padding between streams
            continue
        codec = lzma.LZMADecompressor(memlimit=limits.XZ_MEMORY) if is_xz else bz2.BZ2Decompressor()
        while not codec.eof:
            if not data and codec.needs_input and not (data := stream.read1(limits.CHUNK_BYTES)):
                raise EOFError
            try:
                yield codec.decompress(data, limits.CHUNK_BYTES)
            except lzma.LZMAError as error:
                raise OSError(str(error)) from None
            data = b""
        data = codec.unused_data


def tar_entries(stream: Any) -> Iterator[tuple[str | None, Iterator[bytes]]]:
    """Each entry's name, or None if it is no file, and its content, which must be read to its end.

    The tarfile module takes a cut or damaged header for the end of the archive.
    """
    extended: dict[bytes, bytes] = {}
    while (header := b"".join(_section(stream, _BLOCK))) != bytes(_BLOCK):
        try:
            entry = tarfile.TarInfo.frombuf(header, "utf-8", "replace")
            size = int(extended.pop(b"size", entry.size))
        except (tarfile.HeaderError, ValueError) as error:
            raise OSError(f"a tar header is malformed ({error})") from None
        if size < 0 or entry.issparse():
            raise OSError("a tar entry is sparse or of no possible size")
        if entry.type in (tarfile.GNUTYPE_LONGNAME, tarfile.XHDTYPE) and size <= limits.CHUNK_BYTES:
            text = b"".join(_section(stream, size))
            is_pax = entry.type == tarfile.XHDTYPE
            extended |= dict(_PAX_ENTRY.findall(text)) if is_pax else {b"path": text.rstrip(b"\0")}
        else:
            name = extended.pop(b"path", b"").decode(errors="replace") or entry.name
            yield name if entry.isfile() else None, _section(stream, size)
        b"".join(_section(stream, -size % _BLOCK))
    yield None, iter(lambda: stream.read1(limits.CHUNK_BYTES), b"")  # a checksum may follow


def _section(stream: Any, size: int) -> Iterator[bytes]:
    while size:
        if not (chunk := stream.read1(min(size, limits.CHUNK_BYTES))):
            raise EOFError
        size -= len(chunk)
        yield chunk
