"""The Tantivy index of a snapshot. `documents` says what goes into each field."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

import tantivy

from frbr.index.terms import HEADING_FACETS, YEAR_FIELDS

WORD_FIELDS = ("title", "name", "contributor", "responsibility", "topic", "text")
# Filing keys are only sorted and compared, which their columns serve. As terms they would be a third of
# the work of indexing, so the writer's tokenizer drops them.
_FILING_KEY = "filing key"
_WHOLE = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.raw()).build()
_NOTHING = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.raw()).filter(tantivy.Filter.remove_long(0)).build()


def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    for name in ("root", *HEADING_FACETS):
        builder.add_integer_field(name, indexed=True, fast=True)
    for name in ("size", "work_span", *YEAR_FIELDS.values()):
        builder.add_integer_field(name, fast=True)
    for name in (*WORD_FIELDS, "heading"):  # folded before they arrive
        builder.add_text_field(name, tokenizer_name="whitespace")
    builder.add_text_field("about", tokenizer_name="whitespace", index_option="basic")
    for name in ("mark", "number", "dated"):
        builder.add_text_field(name, tokenizer_name="raw", index_option="basic")
    builder.add_text_field("edition", tokenizer_name="raw", index_option="basic", fast=True)
    for name in ("sort", "other_sort"):
        builder.add_text_field(name, tokenizer_name=_FILING_KEY, index_option="basic", fast=True)
    builder.add_unsigned_field("variant", fast=True)
    return builder.build()


SCHEMA = _schema()


def open_index(directory: Path) -> tantivy.Index:
    """For reading. A snapshot never changes, so nothing watches it."""
    index = tantivy.Index.open(str(directory))
    index.config_reader("manual")
    index.register_tokenizer(_FILING_KEY, _WHOLE)
    if not _has_our_fields(directory):
        raise ValueError("its search index is from another version")
    return index


def _has_our_fields(directory: Path) -> bool:
    try:
        tantivy.Index(SCHEMA, str(directory))
    except ValueError:
        return False
    return True


class IndexWriter:
    def __init__(self, directory: Path) -> None:
        directory.mkdir(exist_ok=True)
        index = tantivy.Index(SCHEMA, str(directory))
        index.register_tokenizer(_FILING_KEY, _NOTHING)
        index.register_fast_field_tokenizer(_FILING_KEY, _WHOLE)
        self._writer = index.writer(heap_size=128_000_000, num_threads=1)
        self._finished = False

    def change(self, withdrawn: Iterable[int], documents: Iterable[str]) -> None:
        # Deleting by term would take the id for an unsigned number, and silently match nothing.
        if roots := list(withdrawn):
            self._writer.delete_documents_by_query(tantivy.Query.term_set_query(SCHEMA, "root", roots))
        for document in documents:
            self._writer.add_json(document)

    def finish(self) -> None:
        self._writer.commit()
        self._writer.wait_merging_threads()
        self._finished = True

    def close(self) -> None:
        """Stop the threads of an unfinished writer, so that its files can be removed."""
        if not self._finished:
            self._finished = True
            with suppress(ValueError, RuntimeError):
                self._writer.wait_merging_threads()
