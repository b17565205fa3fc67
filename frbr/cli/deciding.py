"""Commands for cataloguers: why things are grouped as they are, and decisions that overrule that."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from frbr.cli import options as o
from frbr.cli.summaries import counted
from frbr.errors import DecisionError

if TYPE_CHECKING:
    from frbr.curation.decisions import Decision

One = Annotated[str, typer.Argument(metavar="A", help="A record's 001 (or SOURCE:001), or an IRI.")]
Other = Annotated[str | None, typer.Argument(metavar="[B]", help="Another.")]
Second = Annotated[str, typer.Argument(metavar="B", help="Another.")]
Note = Annotated[str, typer.Option(metavar="TEXT", help="Why, for those who come after you.")]
Level = Annotated[
    str | None,
    typer.Option(metavar="LEVEL", help="work, expression or agent. Default: that of the IRIs, else work."),
]
Public = Annotated[
    bool, typer.Option("--public", help="Let readers see the note. It is otherwise for staff.")
]
By = Annotated[
    str | None,
    typer.Option(envvar="FRBR_USER", metavar="NAME", help="Who decides. Default: your login name."),
]


def signer(given: str | None) -> str:
    import getpass

    try:
        return getpass.getuser() if given is None else given
    except (ImportError, KeyError, OSError):  # an account without a name, as in a container
        return ""


def confirm(*made: Decision) -> None:
    for each in made:
        print(f"Decision {each.number}: {o.plain(each)}. `frbr undo {each.number}` takes it back.")


def _as_text(cell: str) -> str:
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell


def explain(one: One, other: Other = None, catalog: o.CatalogOption = o.DEFAULT_CATALOG) -> None:
    """Say why records are together or apart."""
    for line in o.open_catalog(catalog).explain(one, other):
        print(o.plain(line))


def review(
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    limit: Annotated[int, typer.Option(min=1, max=10**9, metavar="N", help="How many to list.")] = 50,
    kind: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="Only doubtful-merge, one-link, refused, near-miss or no-original."
        ),
    ] = "",
    creator: Annotated[str, typer.Option(metavar="NAME", help="Only this creator's: words, or an IRI.")] = "",
    source: Annotated[str, typer.Option(metavar="NAME", help="Only those about this source's records.")] = "",
    unsure: Annotated[bool, typer.Option("--unsure", help="List those that were put aside.")] = False,
) -> None:
    """List the doubtful groupings that have no answer yet, the most harmful first, as TSV."""
    found = o.open_catalog(catalog).review(limit, kind=kind, creator=creator, source=source, unsure=unsure)
    o.print_row(["doubt", "now", "a", "b", "title_a", "title_b", "reason", "kind", "records", "likeliest"])
    for each in found:
        case = ["merged" if each.merged else "apart", each.one, each.other]
        titles = map(_as_text, (each.one_title, each.other_title))
        o.print_row(
            [each.doubt, *case, *titles, each.reason, each.kind, each.records, " ".join(each.likeliest)]
        )


def merge(
    one: One,
    other: Second,
    level: Level = None,
    note: Note = "",
    public: Public = False,
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Make two works, expressions or agents one."""
    confirm(o.open_catalog(catalog).merge(one, other, level=level, note=note, public=public, by=signer(by)))


def split(
    one: One,
    other: Other = None,
    level: Level = None,
    note: Note = "",
    public: Public = False,
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Move A away from B, or out of its group.

    To split an agent, give as A one form of its name, as the records have it.
    """
    confirm(o.open_catalog(catalog).split(one, other, level=level, note=note, public=public, by=signer(by)))


def move(
    editions: Annotated[
        list[str], typer.Argument(metavar="A...", help="Records, manifestations or expressions of one work.")
    ],
    to: Annotated[
        str | None, typer.Option(metavar="B", help="Another work, or an expression. Default: a new work.")
    ] = None,
    note: Note = "",
    public: Public = False,
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Move editions out of their work together."""
    confirm(*o.open_catalog(catalog).move(*editions, to=to, note=note, public=public, by=signer(by)))


def unsure(
    one: One,
    other: Second,
    note: Note = "",
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Put a case of `frbr review` aside."""
    confirm(o.open_catalog(catalog).put_aside(one, other, note=note, by=signer(by)))


def decisions(
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    export: Annotated[bool, typer.Option("--export", help="Print them as JSON lines, for --import.")] = False,
    file: Annotated[
        Path | None, typer.Option("--import", metavar="FILE", help="Add the decisions of an export.")
    ] = None,
) -> None:
    """List, export or import decisions."""
    import msgspec

    opened = o.open_catalog(catalog)
    if file:
        print(f"Imported {counted(len(opened.import_decisions(_read_decisions(file))), 'decision')}.")
        return
    stored = opened.decisions()
    if not export:
        o.print_row(["number", "made", "decision", "note", "by"])
    for each in stored:
        if export:
            print(msgspec.json.encode(each).decode())
        else:
            o.print_row([each.number, each.made, each, _as_text(each.note), _as_text(each.by)])


def _read_decisions(file: Path) -> list[Decision]:
    import msgspec

    from frbr.curation.decisions import Decision

    try:
        data = file.read_bytes()
        # PowerShell redirects into UTF-16.
        lines = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig").split("\n")
    except (OSError, UnicodeError) as error:
        raise DecisionError(f"{file}: cannot be read: {error}") from None
    found = []
    for number, line in enumerate(lines, 1):
        try:
            found += [msgspec.json.decode(line, type=Decision)] if line.strip() else []
        except msgspec.DecodeError as error:
            raise DecisionError(f"{file}, line {number}: not an exported decision: {error}") from None
    return found


def corrections(catalog: o.CatalogOption = o.DEFAULT_CATALOG) -> None:
    """List the 130, 240, 765 and 046 fields that contradict a decision, as CSV."""
    from frbr.curation.corrections import as_csv

    sys.stdout.buffer.write(as_csv(o.open_catalog(catalog).corrections()).encode())


def history(catalog: o.CatalogOption = o.DEFAULT_CATALOG) -> None:
    """List who decided or undid what, when and why, the latest first, as TSV."""
    from frbr.curation.history import entries

    with o.viewing(catalog) as view:
        o.print_row(["made", "by", "event", "decisions", "what", "note"])
        for each in entries(view.db):
            event = f"not applied: {each.refused}" if each.refused else "undid" if each.undone else "decided"
            numbers = " ".join(str(decision.number) for decision in each.decisions + each.undone)
            signed = each.signature
            o.print_row([signed.made, *map(_as_text, (signed.by, event, numbers, each.said, signed.note))])


def undo(
    number: Annotated[int, typer.Argument(help="As `frbr decisions` lists it.")],
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Take a decision back."""
    print(f"Undone: {o.plain(o.open_catalog(catalog).undo(number, by=signer(by)))}.")
