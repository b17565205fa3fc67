"""Publishing to a real Virtuoso, which the tests start on loopback."""

import shutil
import socket
import subprocess
import time
from contextlib import closing

import httpx
import pyoxigraph as ox
import pytest

from frbr.catalog.api import view_of
from frbr.errors import FrbrError
from frbr.publish.replacing import Source, from_catalog, publish
from frbr.publish.triple_store import Credentials, Endpoints, Store
from frbr.server.sparql.questions import worked_questions
from tests.distributed.comparing import convert_here, loaded

pytestmark = pytest.mark.skipif(
    not shutil.which("virtuoso-t"), reason="Virtuoso is absent (Debian: virtuoso-opensource-7-bin)"
)
GRAPH = "https://example.org/catalog/"
LOGIN = {"FRBR_STORE_USER": "dba", "FRBR_STORE_PASSWORD": "dba"}  # those of every new database
BOOLEAN = ox.NamedNode("http://www.w3.org/2001/XMLSchema#boolean")
INI = """
[Database]
DatabaseFile = virtuoso.db
ErrorLogFile = virtuoso.log
TransactionFile = virtuoso.trx
xa_persistent_file = virtuoso.pxa
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
NumberOfBuffers = 10000
TransactionAfterImageLimit = 1000000
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerRoot = .
ServerThreads = 4
"""


@pytest.fixture(scope="module")
def virtuoso(tmp_path_factory):
    folder = tmp_path_factory.mktemp("virtuoso")
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        sql, http = one.getsockname()[1], other.getsockname()[1]
    (folder / "virtuoso.ini").write_text(INI.format(sql=sql, http=http))
    command, log = ["virtuoso-t", "+foreground", "+configfile", "virtuoso.ini"], folder / "output"
    with (
        log.open("wb") as output,
        subprocess.Popen(command, cwd=folder, stdout=output, stderr=output) as server,
    ):
        try:
            deadline = time.monotonic() + 120
            while b"Server online at" not in log.read_bytes():
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            yield f"http://127.0.0.1:{http}"
        finally:
            server.kill()


def store_of(virtuoso):
    return closing(
        Store(Endpoints.of(f"{virtuoso}/sparql-graph-crud-auth"), Credentials.of(LOGIN), print, ())
    )


@pytest.fixture(scope="module")
def published(virtuoso, sample_catalog):
    with view_of(sample_catalog) as view, store_of(virtuoso) as store:
        publish(from_catalog(view), store, GRAPH, batch=2000)
    return GRAPH


def rows(solutions):
    """Virtuoso spells booleans 1 and 0."""

    def term(each):
        is_boolean = isinstance(each, ox.Literal) and each.datatype == BOOLEAN
        return str(ox.Literal(each.value in ("1", "true")) if is_boolean else each)

    names = sorted(solutions.variables, key=str)
    return [tuple(term(row[name]) for name in names) for row in solutions]


def answer(virtuoso, query, graph=None):
    form = {"query": query, **({"default-graph-uri": graph} if graph else {})}
    accept = {"Accept": "application/sparql-results+json"}
    response = httpx.post(f"{virtuoso}/sparql", data=form, headers=accept, timeout=60, trust_env=False)
    assert response.is_success, response.text
    return rows(ox.parse_query_results(response.content, ox.QueryResultsFormat.JSON))


def own_answer(catalog, query):
    with view_of(catalog) as view:
        return rows(view.snapshot.store.query(query))


@pytest.mark.parametrize("question", worked_questions(), ids=lambda question: question.name)
def test_a_worked_question_has_the_same_answer(virtuoso, published, sample_catalog, question):
    expected = own_answer(sample_catalog, question.text)
    assert expected
    assert answer(virtuoso, question.text, published) == expected


def test_shards_replace_the_earlier_graph_triple_for_triple(
    virtuoso, frbr, sample_catalog, sample_files, tmp_path
):
    url, graph = f"{virtuoso}/sparql-graph-crud-auth", "urn:example:shards"
    with store_of(virtuoso) as store:
        store.add(graph, b"<urn:earlier> <urn:p> <urn:o> .\n")
    convert_here(sample_files, tmp_path, shard_records=30)
    done = frbr("publish", url, "--from", tmp_path, "--graph", graph, **LOGIN)
    assert done.returncode == 0, done.stderr
    everything = "SELECT ?s ?p ?o WHERE { ?s ?p ?o }"
    assert sorted(answer(virtuoso, everything, graph)) == sorted(own_answer(sample_catalog, everything))


def test_a_refused_batch_leaves_the_earlier_graph_and_no_staging_graph(virtuoso, published, sample_catalog):
    lines = [b"<urn:s> <urn:p> <urn:o> .\n", b"no triple\n"]
    with store_of(virtuoso) as store:
        with pytest.raises(FrbrError, match=r"is as it was\.$"):
            publish(Source(published, 2, lambda: iter(lines)), store, batch=1)
        assert store.count(published) == len(loaded(sample_catalog)[0])
    assert answer(virtuoso, "SELECT ?g WHERE { GRAPH ?g { <urn:s> ?p ?o } }") == []


def test_a_graph_too_large_for_one_transaction_is_still_replaced(virtuoso, capsys):
    lines = [f'<urn:s{n}> <urn:number> "{n}" .\n'.encode() for n in range(40_000)]
    with store_of(virtuoso) as store:
        for start in range(0, len(lines), 2000):
            store.add("urn:example:large", b"".join(lines[start : start + 2000]))
        publish(Source("urn:example:large", 99, lambda: iter(lines[1:100])), store)
    assert "too large for one transaction" in capsys.readouterr().out
    assert answer(virtuoso, "SELECT DISTINCT ?g WHERE { GRAPH ?g { ?s <urn:number> ?o } }") == [
        ("<urn:example:large>",)
    ]
    assert answer(virtuoso, "SELECT ?o WHERE { <urn:s0> ?p ?o }", "urn:example:large") == []
