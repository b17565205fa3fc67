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

from frbr.sample import sample_files
from frbr.sparql.queries import QueryLimits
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
def running(directory, *arguments, **variables):
    with start(directory, *arguments, "--port", "0", **variables) as process:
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
