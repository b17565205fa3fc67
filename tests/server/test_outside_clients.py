"""The manual's examples and Schemathesis, against a running server."""

import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from frbr.server.app import create_app
from frbr.sparql.queries import QueryLimits
from tests.loopback import served_sample
from tests.support import ROOT

EXAMPLES = [
    pytest.param(language, code, id=f"{page}-{number}")
    for page in ("sparql.md", "linked-data.md")
    for number, (language, code) in enumerate(
        re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL), 1
    )
]


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    with served_sample(tmp_path_factory.mktemp("catalog"), QueryLimits(seconds=5)) as running:
        yield running


@pytest.mark.parametrize(("language", "code"), EXAMPLES)
def test_the_manuals_examples_run(served, language, code):
    catalog, base = served
    if language == "sh" and not (os.name == "posix" and shutil.which("curl")):
        pytest.skip("it needs a POSIX shell and curl")
    command = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}[language]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "FRBR_CATALOG": str(catalog.directory), "no_proxy": "*"}
    code = code.replace("http://127.0.0.1:8000/", base)
    done = subprocess.run([*command, code], env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert done.stdout or language == "python"


def test_the_manual_states_every_limit_with_its_default():
    manual = (ROOT / "docs" / "sparql.md").read_text("utf-8")
    for limit in fields(QueryLimits):
        flag = limit.name.removeprefix("query_").replace("_", "-")
        assert f"| `--query-{flag}` | {limit.default} |" in manual


def every_route(catalog):
    """The OpenAPI description, with the pages that it leaves out, and with identifiers that exist."""
    description = create_app(catalog).openapi()
    paths = description["paths"]
    found = catalog.query('SELECT ?s { ?s a ?class FILTER(!CONTAINS(STR(?s), "#")) } ORDER BY ?s')
    identifiers = dict(row.s.split("/")[-2:] for row in found)

    def texts(*names):
        return [{"name": name, "in": "query", "schema": {"type": "string"}} for name in names]

    for path, operations in paths.items():
        for parameter in operations["get"].get("parameters", ()):
            if parameter["name"] == "id":
                known = identifiers[path.split("/")[-2]]
                parameter["schema"] = {"anyOf": [{"enum": [known, f"{known}.ttl"]}, {"type": "string"}]}
    paths["/work/{id}"]["get"]["parameters"] += texts("q", "at", "group", "open", "part", "sort")
    searching = paths["/api/search"]["get"]["parameters"]
    pages = {
        "/": [],
        "/search": searching,
        "/search/download": searching + texts("format", "profile"),
        "/preferences": texts("headings", "back"),
        **{f"/browse/{index}": texts("from", "before", "by", "match", "q") for index in ("works", "classes")},
    }
    for path, parameters in pages.items():
        paths[path] = {"get": {"parameters": parameters, "responses": {"200": {"description": "A page"}}}}
    return description


def test_schemathesis_finds_no_server_error(served, tmp_path):
    catalog, base = served
    (tmp_path / "routes.json").write_text(json.dumps(every_route(catalog)))
    options = "--checks not_a_server_error --phases examples,fuzzing --max-examples 6 --seed 1"
    command = [
        sys.executable,
        "-m",
        "schemathesis.cli",
        "run",
        "routes.json",
        "--url",
        base,
        *options.split(),
    ]
    environment = {**os.environ, "no_proxy": "*", "PYTHONUTF8": "1"}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    assert int(re.search(r"Tested: (\d+)", done.stdout)[1]) > 30
