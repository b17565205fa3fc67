import csv
import io

import pytest
from typer.testing import CliRunner

from frbr.cli.app import app
from tests.catalogs import texts, tree_of
from tests.desk import groups, verne


@pytest.fixture
def catalog(tmp_path):
    return verne(tmp_path)


def run(catalog, *arguments):
    variables = {"FRBR_CATALOG": str(catalog.directory), "FRBR_USER": "ada"}
    return CliRunner().invoke(app, arguments, env=variables, catch_exceptions=False).stdout


def table(text, delimiter="\t"):
    return list(csv.DictReader(io.StringIO(text), delimiter=delimiter))


def test_each_kind_of_decision_has_a_command_and_a_line_in_the_history(catalog):
    (case,) = table(run(catalog, "review", "--kind", "doubtful-merge", "--creator", "verne"))
    run(catalog, "unsure", case["a"], case["b"])
    run(catalog, "move", "verne-round-1886", "verne-round-1958", "--to", "verne-autour-1870")
    run(catalog, "title", "strogoff", "Michael Strogoff", "--note", "=Usage")
    number = next(line[0] for line in run(catalog, "summary", "strogoff").splitlines() if "courrier" in line)
    run(catalog, "summary", "strogoff", number)
    run(catalog, "relate", "strogoff", "About", "sever")
    assert "1875~, creation" in run(catalog, "date", "strogoff", "ca. 1875", "--nature", "creation")
    run(catalog, "undo", "4", "--by", "bo")
    assert table(run(catalog, "review", "--unsure")) == [case]
    assert groups(catalog, "autour") == "autour-1870 round-1886 round-1958"
    assert texts(tree_of(catalog, "strogoff").root, "dcterms:abstract")[0] == "Un courrier du tsar."
    history = table(run(catalog, "history"))
    assert [(row["by"], row["event"], row["decisions"]) for row in history[:2] + history[-2:]] == [
        ("bo", "undid", "4"),
        ("ada", "decided", "7"),
        ("ada", "decided", "2 3"),
        ("ada", "decided", "1"),
    ]
    assert history[4]["note"] == "'=Usage"
    assert [row["field"] for row in table(run(catalog, "corrections"), ",")] == ["$k 1867"]
