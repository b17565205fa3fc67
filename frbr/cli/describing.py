"""Commands with which a cataloguer describes a work: its dates, title, summary and relationships."""

from __future__ import annotations

from typing import Annotated

import typer

from frbr.cli import options as o
from frbr.cli.deciding import By, Note, One, Public, Second, confirm, signer
from frbr.errors import DecisionError


def title(
    one: One,
    text: Annotated[str, typer.Argument(metavar="TITLE", help="Without the creator or a qualifier.")],
    note: Note = "",
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Set the title of a work."""
    confirm(o.open_catalog(catalog).set_title(one, text, note=note, by=signer(by)))


def summary(
    one: One,
    text: Annotated[
        str | None, typer.Argument(metavar="[SUMMARY]", help="Its number in the list, or a text of your own.")
    ] = None,
    note: Note = "",
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Choose the summary that leads a work's page.

    Without a SUMMARY, list those that its records give.
    """
    from frbr.curation.describing import summaries, work_named

    with o.viewing(catalog) as view:
        tree = view.tree(work_named(view.db, one)[0])
    offered = {str(number): each for number, each in enumerate(summaries(tree) if tree else [], 1)}
    if text is None:
        print("\n".join(f"{n}. {o.plain(each)}" for n, each in offered.items()) or "It has no summary.")
    elif text.isdecimal() and text not in offered:
        raise DecisionError(f"there is no summary {text}; `frbr summary {one}` lists them")
    else:
        confirm(o.open_catalog(catalog).set_summary(one, offered.get(text, text), note=note, by=signer(by)))


def relate(
    one: One,
    relationship: Annotated[str, typer.Argument(help="Such as 'Adaptation of', 'Sequel to' or 'About'.")],
    other: Second,
    note: Note = "",
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Relate one work to another."""
    confirm(o.open_catalog(catalog).relate(one, relationship, other, note=note, by=signer(by)))


def date(
    one: One,
    edtf: Annotated[
        str | None,
        typer.Argument(metavar="[DATE]", help="Such as 1855, 'ca. 1603' or 'by 1817', or in EDTF."),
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
    public: Public = False,
    by: By = None,
    catalog: o.CatalogOption = o.DEFAULT_CATALOG,
) -> None:
    """Add a date, or choose the preferred one.

    Without a DATE, list the dates that A has and the natures that suit it.
    """
    from frbr.curation.dating import dates_and_natures, read_typed

    opened = o.open_catalog(catalog)
    with o.viewing(catalog) as view:
        label, dates, natures = dates_and_natures(view, one, level)
        if edtf is not None:
            edtf, is_bound = read_typed(edtf, nature or "", view.rules.dates)
            terminus = terminus or is_bound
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
    confirm(
        opened.add_date(
            one,
            edtf,
            nature,
            level=level,
            preferred=preferred,
            terminus_ante_quem=terminus,
            note=note,
            public=public,
            by=signer(by),
        )
    )
