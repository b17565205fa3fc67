"""Commands for cataloguers: why things are grouped as they are, and decisions that overrule that."""

from __future__ import annotations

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
Note = Annotated[str, typer.Option(metavar="TEXT", help="Why, for those who come after you.")]
Level = Annotated[
    str | None,
    typer.Option(metavar="LEVEL", help="work, expression or agent. Default: that of the IRIs, else work."),
]


def _told(decision: Decision) -> str:
    what = (
        f"{decision.date}, {decision.nature}{', preferred' if decision.preferred else ''}: "
        if decision.date
        else ""
    )
    return o.plain(f"{decision.action} ({decision.level}) {what}{decision.about}")


def _confirm(decision: Decision) -> None:
    print(f"Decision {decision.number}: {_told(decision)}. `frbr undo {decision.number}` takes it back.")


def explain(one: One, other: Other = None, catalog: o.CatalogOption = o.DEFAULT_CATALOG) -> None:
    """Say why records are together or apart."""
    for line in o.open_catalog(catalog).explain(one, other):
        print(o.plain(line))


def review(
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
    limit: Annotated[int, typer.Option(min=1, max=10**9, metavar="N", help="How many to list.")] = 50,
) -> None:
    """List doubtful merges and near misses, as TSV."""
    found = o.open_catalog(catalog).review(limit)
    o.print_row(["doubt", "now", "a", "b", "title_a", "title_b", "reason"])
    for each in found:
        titles = [
            f"'{title}" if title.startswith(("=", "+", "-", "@")) else title
            for title in (each.one_title, each.other_title)
        ]
        o.print_row(
            [each.doubt, "merged" if each.merged else "apart", each.one, each.other, *titles, each.reason]
        )


def merge(
    one: One,
    other: Annotated[str, typer.Argument(metavar="B", help="Another.")],
    level: Level = None,
    note: Note = "",
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Make two works, expressions or agents one."""
    _confirm(o.open_catalog(catalog).merge(one, other, level=level, note=note))


def split(
    one: One,
    other: Other = None,
    level: Level = None,
    note: Note = "",
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Move A away from B, or out of its group.

    To split an agent, give as A one form of its name, as the records have it.
    """
    _confirm(o.open_catalog(catalog).split(one, other, level=level, note=note))


def date(
    one: One,
    edtf: Annotated[
        str | None, typer.Argument(metavar="[DATE]", help="In EDTF, such as 1848-10/1849-08.")
    ] = None,
    nature: Annotated[str | None, typer.Option(metavar="NAME", help="What happened then.")] = None,
    preferred: Annotated[bool, typer.Option("--preferred", help="Make it the preferred date.")] = False,
    terminus: Annotated[bool, typer.Option("--terminus-ante-quem", help="It happened by this date.")] = False,
    level: Annotated[
        str | None,
        typer.Option(
            metavar="LEVEL",
            help="work, expression, serial-title or manifestation. Default: that of the IRI, else work.",
        ),
    ] = None,
    note: Note = "",
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Add a date, or choose the preferred one.

    Without a DATE, list the dates that A has and the natures that suit it.
    """
    from frbr.curation.dating import dates_and_natures

    opened = o.open_catalog(catalog)
    with o.viewing(catalog) as view:
        label, dates, natures = dates_and_natures(view, one, level)
    if edtf is None:
        print(o.plain(label))
        for each in dates:
            marks = [
                mark
                for mark, on in {
                    "preferred": each.preferred,
                    "terminus ante quem": each.date.terminus_ante_quem,
                    "disputed": each.disputed,
                }.items()
                if on
            ]
            text = each.date.edtf.text if each.date.edtf else each.date.transcribed
            print(
                o.plain(f"  {text:24}{each.date.nature:24}{', '.join([each.date.tag or 'decision', *marks])}")
            )
        print(f"Natures: {', '.join(natures)}")
        return
    existing = [
        each.date
        for each in dates
        if each.date.edtf and each.date.edtf.text == edtf and nature in (None, each.date.nature)
    ]
    if preferred and len({each.nature for each in existing}) == 1:
        nature, terminus = existing[0].nature.value, terminus or existing[0].terminus_ante_quem
    if nature is None:
        raise DecisionError(f"say what happened in {edtf} with --nature: {', '.join(natures)}")
    _confirm(
        opened.add_date(
            one, edtf, nature, level=level, preferred=preferred, terminus_ante_quem=terminus, note=note
        )
    )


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
        o.print_row(["number", "made", "decision", "note"])
    for each in stored:
        if export:
            print(msgspec.json.encode(each).decode())
        else:
            o.print_row(
                [
                    each.number,
                    each.made,
                    _told(each),
                    f"'{each.note}" if each.note.startswith(("=", "+", "-", "@")) else each.note,
                ]
            )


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


def undo(
    number: Annotated[int, typer.Argument(help="As `frbr decisions` lists it.")],
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Take a decision back."""
    print(f"Undone: {_told(o.open_catalog(catalog).undo(number))}.")
