"""The profiles, and the native graph, against the published vocabularies."""

import csv
from collections import defaultdict
from dataclasses import dataclass, field

import pyoxigraph as ox
import pytest

from frbr import Catalog
from frbr.describe.headings import AGENT_KINDS
from frbr.describe.rules import Rules
from frbr.graph.profiles.tables import LEVELS, PROFILES, profiles
from frbr.graph.vocabulary import CLASSES, PREFIXES, expand
from frbr.tables import Tables
from tests.exports import SAMPLE, exported, node, triples_in
from tests.support import ROOT, SHARED, needs_shared

pytestmark = needs_shared
FOLDER = SHARED / "data" / "vocabularies"
SCHEMA = "https://schema.org/"
TABLES = Tables().rules(profiles)
UNLISTED = tuple(PREFIXES[each] for each in ("rdf", "rdfs", "skos", "dcterms"))
# No copy of this vocabulary is at hand; the rules of LC's bibframe2marc read each of these terms.
READ_BY_LC = [
    TABLES["bibframe"].prefixes["bflc"] + n for n in ("simplePlace", "simpleAgent", "simpleDate", "marcKey")
]
LITERALS = {expand("rdfs:Literal"), *(SCHEMA + each for each in ("Text", "Date", "Number"))}
FACTS = {
    expand("rdfs:subClassOf"): "parents",
    expand("rdfs:domain"): "domain",
    expand("rdfs:range"): "range",
    SCHEMA + "domainIncludes": "domain",
    SCHEMA + "rangeIncludes": "range",
    expand("rdf:type"): "kinds",
}


@dataclass
class Definition:
    parents: set = field(default_factory=set)
    domain: set = field(default_factory=set)
    range: set = field(default_factory=set)
    kinds: set = field(default_factory=set)
    deprecated: bool = False


def read_rdf(path, format, found):
    for subject, predicate, value, _ in ox.parse(path=path, format=format, lenient=True):
        definition = found[subject.value]
        if predicate.value in FACTS and isinstance(value, ox.NamedNode):
            getattr(definition, FACTS[predicate.value]).add(value.value)
        definition.deprecated |= predicate.value.endswith(("#deprecated", "/supersededBy")) or (
            predicate.value.endswith("status") and "deprecated" in value.value.lower()
        )


def read_rda(path, found):
    def iri(name):
        return f"http://rdaregistry.info/Elements/{name[3]}/{name[5:]}"

    with path.open(encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            found[iri(row["*uri"])] = Definition(
                parents={iri(name) for key, name in row.items() if key.startswith("subClassOf") and name},
                domain={iri(row["domain"])} if row.get("domain") else set(),
                deprecated=row["*status"] != "Published",
            )


class Vocabularies:
    def __init__(self):
        found = defaultdict(Definition)
        read_rdf(FOLDER / "bibframe.rdf", ox.RdfFormat.RDF_XML, found)
        read_rdf(FOLDER / "frbr-core.nq", ox.RdfFormat.N_QUADS, found)
        for path in (
            FOLDER / "lrmer.ttl",
            FOLDER / "schemaorg-current-https.ttl",
            ROOT / "shapes/ontology.ttl",
        ):
            read_rdf(path, ox.RdfFormat.TURTLE, found)
        for path in FOLDER.glob("rda?.csv"):
            read_rda(path, found)
        for line in (FOLDER / "marc-relators.tsv").read_text("utf-8").splitlines()[1:]:
            found[line.partition("\t")[0]] = Definition()
        found.update((term, Definition()) for term in READ_BY_LC)
        self.terms = dict(found)

    def is_current(self, term):
        return term.startswith(UNLISTED) or (term in self.terms and not self.terms[term].deprecated)

    def of(self, term):
        return self.terms.get(term, Definition())

    def admits(self, allowed, classes):
        parents = {parent for each in classes for parent in self.of(each).parents}
        return not allowed or bool(allowed & classes) or (bool(parents) and self.admits(allowed, parents))

    def in_range(self, term, value, classes):
        definition = self.of(term)
        if isinstance(value, ox.Literal):
            is_link = expand("owl:ObjectProperty") in definition.kinds
            return not is_link and self.admits(definition.range, LITERALS | {value.datatype.value})
        if expand("owl:DatatypeProperty") in definition.kinds or (
            definition.range and definition.range <= LITERALS
        ):
            return False
        return not classes or self.admits(definition.range, classes)  # another site's IRI has no class here


@pytest.fixture(scope="module")
def vocabularies():
    return Vocabularies()


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    with Catalog(tmp_path_factory.mktemp("vocabularies") / "catalog") as made:
        made.load(*SAMPLE, SHARED / "data/catalogs/lc-marc2bibframe2.mrc.gz")
        yield made


@pytest.mark.parametrize("name", TABLES)
def test_every_term_of_a_table_exists_and_is_not_deprecated(vocabularies, name):
    assert [term for term, iri in TABLES[name].iris.items() if not vocabularies.is_current(iri[1:-1])] == []


def test_every_standard_term_of_the_native_graph_exists(vocabularies):
    rules = Rules()
    terms = [
        *rules.elements.by_term,
        *rules.relations.by_term,
        *(f"relator:{c}" for c in rules.relators.by_code),
    ]
    terms += [term for classes in CLASSES.values() for term in classes]
    assert [term for term in terms if not vocabularies.is_current(expand(term))] == []


def uses(profile, row):
    """Each property of a row, with the classes of its subject and, where the row makes that, of its value."""
    for kind, classes in profile.table.classes.items():
        if link := row.at(kind if kind in LEVELS else "agent" if kind in AGENT_KINDS else "term"):
            yield link, [*classes, row.only], row.node
    for name in filter(None, row.node_properties):
        yield name, [row.node], row.inner if name == row.value else ""


@pytest.mark.parametrize("name", TABLES)
def test_every_row_keeps_within_domain_and_range(vocabularies, name):
    profile = TABLES[name]

    def iris(*terms):
        return {profile.iris[term][1:-1] for term in terms if term}

    faults = []
    for row in profile.table.rows.values():
        for term, subject, value in uses(profile, row):
            definition = vocabularies.of(*iris(term))
            if not vocabularies.admits(definition.domain, iris(*subject)):
                faults.append((term, "domain"))
            if value and not vocabularies.admits(definition.range, iris(value)):
                faults.append((term, "range"))
    assert faults == []


@pytest.mark.parametrize("name", PROFILES)
def test_every_triple_of_real_records_keeps_within_domain_and_range(vocabularies, catalog, name):
    triples, classes = triples_in(exported(catalog, "ntriples", name)), defaultdict(set)
    for subject, predicate, value in triples:
        if predicate == node("rdf:type"):
            classes[subject].add(value.value)
    uses = {(p.value, frozenset(classes[s]), o, frozenset(classes[o])) for s, p, o in triples}
    faults = {
        term
        for term, subject, value, of_value in uses
        if not term.startswith(UNLISTED)
        and not (
            vocabularies.is_current(term)
            and vocabularies.admits(vocabularies.of(term).domain, subject)
            and vocabularies.in_range(term, value, of_value)
        )
    }
    assert len(triples) > 5_000
    assert faults == set()


def test_the_checks_know_a_fault_when_they_see_one(vocabularies):
    bf = TABLES["bibframe"].prefixes["bf"]
    assert not vocabularies.is_current(bf + "contributor")
    assert not vocabularies.is_current(SCHEMA + "actors")
    assert not vocabularies.is_current(expand("frbr:adaptationOf"))
    assert not vocabularies.admits(vocabularies.of(bf + "dimensions").domain, {bf + "Text"})
    assert not vocabularies.in_range(bf + "extent", ox.Literal("3 p."), set())
    assert not vocabularies.in_range(SCHEMA + "editor", ox.NamedNode("x:y"), {SCHEMA + "Organization"})
