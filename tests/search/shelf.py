"""A catalog of a few records, whose works are known by the records' names."""

from contextlib import contextmanager
from dataclasses import dataclass

from frbr import Catalog
from frbr.marc.write import to_pymarc
from tests.catalogs import works
from tests.support import record


@dataclass
class Shelf:
    catalog: Catalog
    names: dict  # by work IRI: that of its first record

    def named(self, hits):
        return [self.names[hit.iri] for hit in hits if hit.iri in self.names]

    def hits(self, text, **asked):
        return self.named(self.catalog.search(text, **asked).hits)


def _record(name, lines):
    """A first line without a tag is a language, or z for an authority record, or a kind such as gm."""
    code, lines = ("", lines) if lines[0][0].isdigit() else (lines[0], lines[1:])
    fixed = {"language": code} if len(code) == 3 else {"kind": code} if code else {}
    return to_pymarc(record(*lines, id=name, **fixed))


@contextmanager
def shelf(path, records):
    with Catalog(path) as catalog:
        catalog.load([_record(name, lines) for name, lines in records.items()])
        iris = works(catalog)
        yield Shelf(catalog, {iris[name]: name for name in reversed(records) if name in iris})
