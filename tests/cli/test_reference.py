import runpy

from tests.support import ROOT


def test_the_command_reference_is_what_the_commands_say():
    maker = runpy.run_path(str(ROOT / "docs/make_commands.py"))
    assert maker["PAGE"].read_text("utf-8") == maker["page"](), "run: make docs"
