"""Failures, against a small store on loopback that misbehaves as it is told."""

import threading
from base64 import b64encode
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import pyoxigraph as ox
import pytest

from frbr.errors import FrbrError
from frbr.publish.replacing import Source, from_folder, publish
from frbr.publish.triple_store import Credentials, Endpoints, Store
from tests.distributed.comparing import convert_here, loaded

GRAPH = "https://example.org/catalog/"
EARLIER = {GRAPH: {"<urn:earlier> <urn:p> <urn:o>"}}
LINES = [f'<urn:s> <urn:p> "{number}" .\n'.encode() for number in range(5)]
NEW = {GRAPH: {line.decode().removesuffix(" .\n") for line in LINES}}
LOSE_THE_ANSWER, IGNORE = "lose the answer", "ignore"


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        mock, url = self.server, urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        form = dict(parse_qsl(url.query or body.decode()))
        action = self.command if "graph" in form else (form.get("update") or form["query"]).split()[0]
        mock.actions.append(action)
        given = self.headers.get("Authorization")
        if mock.authorization not in (None, given):
            return self.answer(401, **{"WWW-Authenticate": 'Basic realm="store"'})
        planned = mock.faults.get(action)
        fault = planned.pop(0) if planned else None
        if isinstance(fault, int):
            return self.answer(fault, f"<p>No luck with {given}</p>".encode(), **mock.headers)
        result = b"" if fault == IGNORE else self.act(action, form, body)
        return None if fault == LOSE_THE_ANSWER else self.answer(200, result or b"")

    do_PUT = do_DELETE = do_POST

    def act(self, action, form, body):
        store = self.server.store
        if "query" in form:
            return store.query(form["query"]).serialize(format=ox.QueryResultsFormat.JSON)
        if "update" in form:
            return store.update(form["update"])
        graph = ox.NamedNode(form["graph"])
        if action != "POST":
            store.remove_graph(graph)
        return store.load(body, ox.RdfFormat.N_TRIPLES, to_graph=graph)

    def answer(self, status, body=b"", **headers):
        self.send_response(status)
        for name, value in {**headers, "Content-Length": len(body)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Mock(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.store, self.actions, self.faults, self.headers, self.authorization = ox.Store(), [], {}, {}, None
        self.store.update(f"INSERT DATA {{ GRAPH <{GRAPH}> {{ <urn:earlier> <urn:p> <urn:o> }} }}")

    def graphs(self):
        found = {}
        for quad in self.store:
            found.setdefault(quad.graph_name.value, set()).add(str(quad.triple))
        return found


@contextmanager
def serving():
    with Mock() as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def mock():
    with serving() as server:
        yield server


def send(mock, path="/data", lines=LINES, said=None, pauses=(0, 0), **environment):
    say = [].append if said is None else said.append
    with closing(Store(Endpoints.of(mock.url + path), Credentials.of(environment), say, pauses)) as store:
        return publish(Source(GRAPH, len(LINES), lambda: iter(lines)), store, batch=2)


def test_the_graph_is_staged_in_batches_counted_and_swapped(mock):
    assert send(mock).triples == 5
    assert mock.graphs() == NEW
    assert mock.actions[2:] == ["POST", "POST", "POST", "SELECT", "COPY", "SELECT", "DELETE"]


def test_passing_faults_are_retried_after_the_pause_that_is_due(mock, monkeypatch):
    slept = []
    monkeypatch.setattr("frbr.publish.triple_store.time.sleep", slept.append)
    mock.faults, mock.headers = {"POST": [503, 429, LOSE_THE_ANSWER]}, {"Retry-After": "3"}
    send(mock, pauses=(1, 4, 8))
    assert slept == [3, 4, 8]
    assert mock.graphs() == NEW


def test_a_swap_whose_answer_is_lost_can_be_made_again(mock):
    mock.faults = {"COPY": [LOSE_THE_ANSWER]}
    send(mock)
    assert mock.graphs() == NEW


@pytest.mark.parametrize(
    ("faults", "cause"),
    [
        ({"POST": [None, 500, 500, 500]}, "500 Internal Server Error: No luck"),
        ({"POST": [None, 400]}, "400 Bad Request"),
        ({"POST": [413]}, "lower --batch"),
        ({"POST": [None, IGNORE]}, "5 triples were sent, but the store counts 3"),
        ({"COPY": [403]}, "403 Forbidden"),
        ({"DROP": [403]}, "Nothing was sent"),
        ({"SELECT": [IGNORE]}, "did not answer with SPARQL results"),
    ],
)
def test_a_failure_leaves_the_earlier_graph_and_says_so(mock, faults, cause):
    mock.faults = faults
    with pytest.raises(FrbrError, match=rf"{cause}.* is as it was\.$"):
        send(mock)
    assert mock.graphs() == EARLIER


def test_an_interruption_leaves_the_earlier_graph(mock):
    def lines():
        yield from LINES[:3]
        raise KeyboardInterrupt

    with pytest.raises(FrbrError, match=r"interrupted.* is as it was\.$"):
        send(mock, lines=lines())
    assert mock.graphs() == EARLIER


@pytest.mark.parametrize("faults", [[504, 504, 504], [LOSE_THE_ANSWER, 403], [IGNORE]])
def test_a_swap_in_doubt_gives_the_update_that_finishes_it(mock, faults):
    mock.faults = {"COPY": faults}
    with pytest.raises(FrbrError, match="may be the earlier one, the new one") as raised:
        send(mock)
    mock.store.update(str(raised.value).partition("in the store: ")[2])
    assert mock.graphs() == NEW


def test_a_staging_graph_that_cannot_be_removed_is_named(mock):
    mock.faults = {"POST": [None, 400], "DELETE": [500]}
    with pytest.raises(FrbrError, match=r"is as it was\. The staging graph may remain") as raised:
        send(mock)
    mock.store.update(str(raised.value).partition("remove it with: ")[2])
    assert mock.graphs() == EARLIER


def test_a_repeated_triple_is_not_taken_for_a_lost_one(mock):
    assert send(mock, lines=LINES + LINES[:1]).triples == 5


@pytest.mark.parametrize(("path", "faults"), [("/graphs", {}), ("/data", {"SELECT": [404]})])
def test_a_store_without_updates_gets_the_graph_in_one_request(mock, path, faults):
    mock.faults = {**faults, "PUT": [503]}
    assert not send(mock, path).counted
    assert mock.graphs() == NEW
    assert "POST" not in mock.actions


@pytest.mark.parametrize(
    ("faults", "state"), [([400], "is as it was"), ([500] * 3, "may be the earlier one")]
)
def test_a_failure_of_that_one_request_says_what_is_known(mock, faults, state):
    mock.faults = {"PUT": faults}
    with pytest.raises(FrbrError, match=state):
        send(mock, "/graphs")


@pytest.mark.parametrize(
    ("environment", "header"),
    [
        (
            {"FRBR_STORE_USER": "u", "FRBR_STORE_PASSWORD": "s3cret"},
            "Basic " + b64encode(b"u:s3cret").decode(),
        ),
        ({"FRBR_STORE_TOKEN": "s3cret\n"}, "Bearer s3cret"),
    ],
)
def test_credentials_are_sent_and_never_shown(mock, environment, header):
    mock.authorization, said = header, []
    with pytest.raises(FrbrError, match="401 Unauthorized; check FRBR_STORE_USER"):
        send(mock)
    mock.faults = {"POST": [500]}
    send(mock, said=said, **environment)
    assert mock.graphs() == NEW
    assert f"No luck with {header.split()[0]} ***;" in said[-1]


def test_a_redirect_is_reported_and_not_followed(mock):
    with serving() as other:
        mock.faults, mock.headers = {"POST": [307]}, {"Location": f"{other.url}/data"}
        with pytest.raises(FrbrError, match=f"leads to {other.url}/data; redirects are not followed"):
            send(mock, FRBR_STORE_TOKEN="s3cret")
        assert other.actions == []


@pytest.mark.parametrize(
    "url", ["http://u:s3cret@127.0.0.1/data", "u:s3cret@host", "http://[s3cret", "ftp://h/"]
)
def test_a_bad_address_is_refused_without_being_repeated(url):
    with pytest.raises(FrbrError) as raised:
        Endpoints.of(url)
    assert "s3cret" not in str(raised.value)


def test_a_graphs_name_cannot_carry_an_update(mock, frbr, sample_catalog):
    done = frbr(
        "publish", f"{mock.url}/data", "--catalog", sample_catalog.directory, "--graph", "urn:a> ; <urn:b"
    )
    assert done.returncode == 1
    assert "cannot name a graph" in done.stderr
    assert mock.actions == []


def test_a_catalog_and_its_conversion_publish_the_same_graph(
    mock, frbr, sample_catalog, sample_files, tmp_path
):
    convert_here(sample_files, tmp_path, shard_records=30)
    assert frbr("publish", f"{mock.url}/data", "--from", tmp_path, "--graph", GRAPH).returncode == 0
    options = ["--catalog", sample_catalog.directory, "--update-url", f"{mock.url}/sparql"]
    done = frbr("publish", f"{mock.url}/graphs", *options)
    count = len(loaded(sample_catalog)[0])
    assert done.stdout.startswith(f"Published {count:,} triples as <http://127.0.0.1:8000/>")
    assert done.stdout.endswith("The store counts as many.\n")
    from_shards, from_catalog = mock.graphs().values()
    assert from_shards == from_catalog
    assert len(from_shards) == count


def test_an_unfinished_or_altered_folder_is_not_published(sample_files, tmp_path):
    with pytest.raises(FrbrError, match="not an output of `frbr convert`"):
        from_folder(tmp_path)
    convert_here(sample_files[:1], tmp_path)
    (tmp_path / "graph/part-00000.nt").write_bytes(LINES[0])
    with pytest.raises(FrbrError, match=r"part-00000\.nt has changed"):
        from_folder(tmp_path)
    (tmp_path / "manifest.json").unlink()
    with pytest.raises(FrbrError, match="is unfinished"):
        from_folder(tmp_path)
