"""What must hold on systems that the tests do not run on."""

import ast
import re
import sys

from frbr.cli.options import print_row
from frbr.loading.workers import Workers
from frbr.store.settings import Settings
from tests.support import ROOT

AFTER_SQLITE_3_34 = re.compile(
    r"ON CONFLICT DO|\bRETURNING\b|->>|DROP COLUMN|MATERIALIZED|\bSTRICT\b|(RIGHT|FULL)( OUTER)? JOIN"
    r"|DISTINCT FROM|\b(unixepoch|octet_length|concat|concat_ws|string_agg|unhex|jsonb\w*)\("
)


def test_no_sql_needs_more_than_the_oldest_sqlite():
    assert not [
        f"{path.relative_to(ROOT)}:{node.lineno}"
        for path in (ROOT / "frbr").rglob("*.py")
        if "sparql" not in path.parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and AFTER_SQLITE_3_34.search(str(node.value))
    ]


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert [Workers(Settings(), count).count for count in (4, 128)] == [4, 61]


def test_no_cell_of_a_table_is_a_formula_in_a_spreadsheet(capsys):
    print_row(["=1+1", " @SUM(A1)", "+a", "-a", -5, "a=b"])
    assert capsys.readouterr().out == "'=1+1\t' @SUM(A1)\t'+a\t'-a\t-5\ta=b\n"
