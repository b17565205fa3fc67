"""Compressing the ledger's long values one by one, with dictionaries learned from the catalog's own rows.

A row is too short to compress well alone. Each Zstandard frame names its dictionary by a hash of it, so
one register serves every catalog that a process opens.
"""

from __future__ import annotations

import sqlite3
import threading
import zlib
from contextlib import suppress

import zstandard
from msgspec import DecodeError

from frbr.store.ledger import column

FIRST_LESSON = 400  # rows; each later dictionary is learned from three times as many
_SAMPLES, _LONGEST_SAMPLE = 1_500, 16_000
_DICTIONARY_BYTES = 110_000
_LEVEL = 3

_dictionaries: dict[int, zstandard.ZstdCompressionDict | None] = {0: None}


class _Expanders(threading.local):
    def __init__(self) -> None:
        self.by_dictionary: dict[int, zstandard.ZstdDecompressor] = {}


_expanders = _Expanders()


def register_dictionaries(db: sqlite3.Connection) -> None:
    """At the start of a transaction, before its rows are expanded."""
    for number in column(db, "SELECT id FROM dictionary"):
        if number not in _dictionaries:
            body, checksum = db.execute(
                "SELECT body, checksum FROM dictionary WHERE id = ?", (number,)
            ).fetchone()
            if zlib.crc32(body) == checksum:  # a damaged one must not stand for a backup's sound one
                _dictionaries[number] = zstandard.ZstdCompressionDict(body)


def damaged_dictionaries(db: sqlite3.Connection) -> bool:
    return any(
        zlib.crc32(body) != checksum for body, checksum in db.execute("SELECT body, checksum FROM dictionary")
    )


def expanded(value: bytes) -> bytes:
    """A value that is not compressed, as between the stages of a load, is returned as it is."""
    if not value.startswith(zstandard.FRAME_HEADER):
        return value
    try:
        number = zstandard.get_frame_parameters(value).dict_id
        known = _expanders.by_dictionary
        if number not in known:
            known[number] = zstandard.ZstdDecompressor(dict_data=_dictionaries[number])
        return known[number].decompress(value)
    except (zstandard.ZstdError, KeyError, MemoryError) as error:
        raise DecodeError("a compressed value or its dictionary is damaged") from error


class Compressor:
    """For one kind of value, during one change. It learns better dictionaries as the rows go by."""

    def __init__(self, db: sqlite3.Connection, kind: str) -> None:
        self._db, self._kind = db, kind
        sql = "SELECT id, learned_from FROM dictionary WHERE kind = ? ORDER BY learned_from DESC"
        self._use(*db.execute(sql, (kind,)).fetchone() or (0, 0))

    def _use(self, number: int, learned_from: int) -> None:
        dictionary = _dictionaries.get(number)
        self._compress = zstandard.ZstdCompressor(_LEVEL, dictionary, write_checksum=True).compress
        self._lesson = self._left = max(FIRST_LESSON, 3 * learned_from)
        self._every = self._lesson // _SAMPLES + 1
        self._samples: list[bytes | bytearray | memoryview] = []

    def __call__(self, value: bytes) -> bytes:
        self._left -= 1
        if not self._left % self._every:
            self._samples.append(value[:_LONGEST_SAMPLE])
            if not self._left:
                self._learn()
        return self._compress(value)

    def _learn(self) -> None:
        size, number = min(_DICTIONARY_BYTES, sum(map(len, self._samples)) // 8), 0
        with suppress(zstandard.ZstdError):  # the samples are too short to learn from
            learned = zstandard.train_dictionary(size, self._samples, k=400, d=8, f=18, level=_LEVEL)
            body = learned.as_bytes()
            if _dictionaries.setdefault(learned.dict_id(), learned).as_bytes() == body:  # type: ignore[union-attr]
                number = learned.dict_id()
                row = (number, self._kind, self._lesson, zlib.crc32(body), body)
                self._db.execute("INSERT OR IGNORE INTO dictionary VALUES (?, ?, ?, ?, ?)", row)
        self._use(number, self._lesson)
