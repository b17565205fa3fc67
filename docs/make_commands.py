"""Write docs/commands.md from the commands' own help: `python docs/make_commands.py`."""

from pathlib import Path

import typer

from frbr.cli.app import app

PAGE = Path(__file__).with_name("commands.md")
_INTRODUCTION = """# Commands

Results go to standard output; progress, warnings and errors to standard error. `make docs` writes this page
from what `frbr COMMAND --help` prints.
"""


def page() -> str:
    group = typer.main.get_command(app)
    root = group.context_class(group, info_name="frbr", terminal_width=108, max_content_width=108)
    parts = [_INTRODUCTION]
    for name, command in group.commands.items():
        text = command.get_help(command.context_class(command, info_name=name, parent=root))
        lines = [line.rstrip() for line in text.splitlines() if not line.startswith("  --help")]
        parts.append("\n".join([f"## {name}", "", "```", *lines, "```", ""]))
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
