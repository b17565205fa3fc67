"""The most that a file may ask of the reader. docs/reading.md states each limit."""

RECORD_BYTES = 8 * 2**20
NESTING = 32
ARCHIVE_DEPTH = 3
EXPANSION_RATIO = 500
EXPANSION_FREE_BYTES = 16 * 2**20
XZ_MEMORY = 128 * 2**20
OPENING_REJECTIONS = 1000
CHUNK_BYTES = 2**18

TOO_LARGE = f"the record is over the limit of {RECORD_BYTES // 2**20} MB"
TOO_DEEP = f"the record is nested beyond the limit of {NESTING} levels"
