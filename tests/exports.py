"""Small catalogs and their exports, for the tests of exporting and validating."""

from importlib.resources import files

import pyoxigraph as ox

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.export import streams
from frbr.graph.vocabulary import expand
from frbr.marc.write import to_pymarc

SAMPLE = sorted(str(each) for each in files("frbr.sample").iterdir() if each.name.endswith(".mrk"))


def sample_catalog(directory):
    catalog = Catalog(directory)
    catalog.load(*SAMPLE)
    return catalog


def catalog_of(directory, *records, **settings):
    catalog = Catalog(directory)
    catalog.load([to_pymarc(each) for each in records], **settings)
    return catalog


def exported(catalog, format, *choices, **named):
    with view_of(catalog) as view:
        return b"".join(streams.export(view, format, *choices, whole=True, **named))


def triples_in(ntriples):
    return {quad.triple for quad in ox.parse(ntriples, ox.RdfFormat.N_TRIPLES)}


def node(term):
    return ox.NamedNode(expand(term))
