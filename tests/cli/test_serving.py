"""`frbr serve` and `frbr demo`, as processes."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import fields

import httpx
import pytest

from frbr import Catalog
from frbr.sample import sample_files
from frbr.sparql.queries import QueryLimits
from tests.desk import verne
from tests.support import ROOT

MARC = str(next(each for each in sample_files() if each.stem == "jasist"))


def start(directory, *arguments, **variables):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("FRBR_")}
    return subprocess.Popen(
        [sys.executable, "-m", "frbr", *arguments],
        cwd=directory,
        env={**inherited, **variables},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    )


@contextmanager
def running(directory, *arguments, port=0, **variables):
    with start(directory, *arguments, "--port", str(port), **variables) as process:
        try:
            address = next(found[0] for line in process.stdout if (found := re.search(r"http://\S+", line)))
            with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
                yield client
        finally:
            process.terminate()


def refusal(directory, *arguments):
    process = start(directory, *arguments)
    _, said = process.communicate(timeout=60)
    assert process.returncode == 1 and not list(directory.iterdir())
    (line,) = said.splitlines()
    return line


def test_demo_serves_the_sample_and_leaves_nothing_behind(tmp_path):
    with running(tmp_path, "demo", TMPDIR=str(tmp_path)) as client:
        iri = client.get("api/search?q=clinker").json()["hits"][0]["iri"]
        assert iri.startswith(str(client.base_url))
        assert "Humphry Clinker" in client.get(iri).text
        assert not (tmp_path / "catalog").exists()
    # Windows ends a process without letting it tidy up.
    assert sys.platform == "win32" or not list(tmp_path.iterdir())


def test_serve_loads_its_files_and_keeps_the_base_uri_afterwards(tmp_path):
    with running(tmp_path, "serve", MARC) as client:
        iri = client.get("api/search?q=jasist").json()["hits"][0]["iri"]
        assert iri.startswith(str(client.base_url))
    with running(tmp_path, "serve", MARC) as client:
        assert client.get("api/search?q=jasist").json()["hits"][0]["iri"] == iri


def test_the_prefix_is_that_of_the_base_uri_and_limits_come_from_the_environment(tmp_path):
    with running(
        tmp_path, "serve", MARC, "--base-uri", "https://library.example/works/", FRBR_QUERY_KB="1"
    ) as client:
        assert client.base_url.path == "/works/"
        assert 'href="/works/static/base.css"' in client.get("").text
        assert client.post("sparql", data={"query": "ASK {}" + " " * 2000}).status_code == 413


@pytest.mark.parametrize("command", [["serve", MARC], ["demo", "--catalog", "here"]])
def test_a_port_in_use_is_reported_before_anything_is_loaded(tmp_path, command):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert f"port {port}" in refusal(tmp_path, *command, "--port", port)


def test_there_must_be_a_catalog_to_serve(tmp_path):
    assert "frbr load" in refusal(tmp_path, "serve", "--port", "0")


@pytest.mark.parametrize("limit", [each.name for each in fields(QueryLimits)])
def test_every_query_limit_has_a_documented_flag(limit):
    flag = "--query-" + limit.removeprefix("query_").replace("_", "-")
    assert flag in (ROOT / "docs" / "sparql.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--host", "0.0.0.0"], "unless a sign-in proxy"),
        (["--host", "0.0.0.0", "--proxy", "192.0.2.1"], "must be given together"),
        (
            ["--proxy", "192.0.2.0/24", "--user-header", "X-User", "--url", "https://a.example"],
            "an IP address",
        ),
    ],
)
def test_the_desk_refuses_a_public_binding_without_a_named_proxy(tmp_path, options, cause):
    assert cause in refusal(tmp_path, "curate", "--no-browser", *options)


def test_the_desk_opens_by_its_link_and_does_not_believe_a_forwarded_address(tmp_path):
    verne(tmp_path).close()
    with running(tmp_path, "curate", "--no-browser") as client:
        link = str(client.base_url).rstrip("/")
        assert client.get(link.partition("?")[0]).status_code == 403
        assert "The queue" in client.get(link, follow_redirects=True).text
    with socket.create_server(("127.0.0.1", 0)) as free:
        url = f"http://127.0.0.1:{(port := free.getsockname()[1])}"
    proxy = ["--proxy", "192.0.2.1", "--user-header", "X-User", "--url", url]
    with running(tmp_path, "curate", *proxy, port=port) as client:
        forged = {"X-User": "ada", "X-Forwarded-For": "192.0.2.1"}
        assert "only through" in client.get(f"{url}/desk", headers=forged).text


def test_demo_keeps_the_sample_out_of_the_catalog_that_the_environment_names(tmp_path):
    with Catalog(tmp_path / "ours") as ours:
        before = ours.load(MARC).stats
        with running(tmp_path, "demo", FRBR_CATALOG="ours") as client:
            assert client.get("api/search?q=clinker").json()["hits"]
        assert ours.stats() == before
