"""Every IRI that these queries could call is the bystander's."""

from contextlib import suppress

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frbr.errors import QueryError
from frbr.sparql.queries import Query, evaluate
from tests.loopback import bystander


@pytest.fixture(scope="module")
def mock():
    with bystander() as running:
        yield running


@pytest.fixture(scope="module")
def store():
    store, node = ox.Store(), ox.NamedNode("urn:x")
    for value in (node, ox.Literal(1), ox.Literal(True), ox.Literal("a")):
        store.add(ox.Quad(node, node, value))
    return store


def finish(answer):
    return bool(answer) if isinstance(answer, ox.QueryBoolean) else list(answer)


def calls(mock, ask, text):
    address, heard = mock
    heard.clear()
    with suppress(QueryError, SyntaxError):
        finish(ask(f"PREFIX : <{address}> {text}", address))
    return bool(heard)


def unguarded(store):
    return lambda text, base: store.query(text, base_iri=base)


def guarded(store):
    return lambda text, base: evaluate(store, base, Query(text))


CALLS = [
    "SELECT * { SERVICE <x> { ?s ?p ?o } }",
    "SELECT * { sErViCe silent <x> {} }",
    "SELECT * {SERVICE<x>{}}",
    "SELECT * {SERVICESILENT<x>{}}",
    "SELECT * {SERVICE:x{}}",
    "SELECT * {SERVICE#comment\n:x{}}",
    "SELECT * { #comment\rSERVICE :x {} }",
    "SELECT * { ?s ?p 1SERVICE:x{} }",
    "SELECT * { ?s ?p trueSERVICE:x{} }",
    "SELECT * { ?s ?p ?o.SERVICE:x{} }",
    "SELECT * { ?s ?p 'a'SERVICE:x{} }",
    "SELECT * { BIND('#' AS ?a) SERVICE :x {} }",
    "SELECT * { BIND(<#> AS ?a) SERVICE :x {} }",
    "SELECT * { BIND(:a\\# AS ?a) SERVICE :x {} }",
    "SELECT * { BIND(:a\\' AS ?a) SERVICE :x {} BIND(:a\\' AS ?b) }",
    "SELECT * { FILTER(1<2)SERVICE:x#>\n{} }",
    "SELECT * { VALUES ?v { :x } LATERAL { SERVICE ?v {} } }",
    "SELECT * { { SELECT * { OPTIONAL { SERVICE :x {} } } } }",
    "ASK { FILTER EXISTS { SERVICE :x {} } }",
    "CONSTRUCT { :a :b :c } { SERVICE :x {} }",
    "PREFIX service: <y> SELECT * { service:x {} }",
    "PREFIX trueSJJJJJE: <y> SELECT * { ?s ?p trueSERVICE:x {} }",
    "PREFIX trueservice: <y> SELECT * { ?s ?p trueSERVICE:x {} }",
]


@pytest.mark.parametrize("text", CALLS)
def test_service_is_refused_however_it_is_spelled(mock, store, text):
    address, heard = mock
    heard.clear()
    with pytest.raises(QueryError, match="SERVICE is not allowed"):
        finish(evaluate(store, address, Query(f"PREFIX : <{address}> {text}")))
    assert not heard
    assert "LATERAL" in text or calls(mock, unguarded(store), text)


@pytest.mark.parametrize("word", [r"\u0053ERVICE", r"SERVIC\U00000045", r"\u005Cu0053ERVICE", "ſERVICE"])
def test_service_spelled_with_other_characters_is_refused(mock, store, word):
    text = f"SELECT * {{ {word} :x {{}} }}"
    assert not calls(mock, guarded(store), text)
    with pytest.raises(QueryError):
        evaluate(store, mock[0], Query(f"PREFIX : <{mock[0]}> {text}"))


BEFORE = [
    "",
    "?s ?p 1",
    "?s ?p true",
    "?s ?p 'a'",
    "?s ?p ?o.",
    "?s ?p ?o;",
    "FILTER(1<2)",
    "{}",
    "#'\n",
    '#"""\r',
]


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from(BEFORE), max_size=2),
    st.tuples(*(st.sampled_from([letter, letter.upper()]) for letter in "service")),
    st.sampled_from(["", " ", "\t", "#>\n", "SILENT", " silent "]),
    st.sampled_from([":x", "<x>", ":", "<#>"]),
    st.sampled_from(["", " ", "#>\n", "#'\r"]),
)
def test_no_query_reaches_another_server(mock, store, before, word, between, name, after):
    text = f"SELECT * {{ {''.join(before)}{''.join(word)}{between}{name}{after}{{}} }}"
    assert not calls(mock, guarded(store), text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ('SELECT ?service { BIND("Forest Service" AS ?service) }', "Forest Service"),
        ('SELECT ?x { BIND("SERVICE <x> { }" AS ?x) }', "SERVICE <x> { }"),
        ("SELECT ?x { BIND(1 AS ?x) # SERVICE <x> { }\n }", "1"),
        ("PREFIX service: <urn:service:> SELECT ?x { BIND(service:Service AS ?x) }", "urn:service:Service"),
        ("SELECT ?Service { BIND(1 AS ?service) BIND(2 AS ?Service) }", "2"),
    ],
)
def test_the_word_is_allowed_where_it_is_not_the_keyword(mock, store, text, value):
    assert [row[0].value for row in evaluate(store, mock[0], Query(text))] == [value]


def test_a_mistake_near_the_word_is_reported_as_a_mistake(mock, store):
    with pytest.raises(QueryError, match="not valid SPARQL"):
        evaluate(store, mock[0], Query('SELECT ?service { ?s ?p "Forest Service" ?o }'))


def test_a_dataset_is_never_fetched(mock, store):
    address, heard = mock
    heard.clear()
    assert finish(evaluate(store, address, Query("SELECT * FROM <a> FROM NAMED <b> { ?s ?p ?o }"))) == []
    assert finish(evaluate(store, address, Query("SELECT * { ?s ?p ?o }", (address,), (address,)))) == []
    assert finish(evaluate(store, address, Query("DESCRIBE <a>"))) == []
    assert not heard


@pytest.mark.parametrize(
    "text",
    ["LOAD <x>", "PREFIX a: <b> INSERT DATA { a:a a:b 1 }", "# all\ndelete where { ?s ?p ?o }", "DROP ALL"],
)
def test_an_update_is_refused(mock, store, text):
    address, heard = mock
    heard.clear()
    with pytest.raises(QueryError, match="read-only"):
        evaluate(store, address, Query(text))
    assert (len(store), heard) == (4, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("SELECT * { ?s dc:title ?o }", "the prefix dc: is not declared"),
        ("SELECT * { ?s rdfs:label/bf:title ?o }", "the prefix bf: is not declared"),
        ("PREFIX dc: <a> SELECT * { ?s dc:title }", "?s dc:title }`"),
        ("SELECT * {\n ?s ?p ?o", "?s ?p ?o` (error at 2:10"),
    ],
)
def test_a_mistake_is_explained_in_one_short_line(mock, store, text, cause):
    with pytest.raises(QueryError) as raised:
        evaluate(store, mock[0], Query(text))
    message = str(raised.value)
    assert cause in message
    assert len(message) < 350 and "\n" not in message and "u{" not in message
