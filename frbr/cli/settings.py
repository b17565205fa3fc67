"""Options about a library's own system and site, which several commands share."""

from __future__ import annotations

from typing import Annotated

import typer

System = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="Setting of the source: koha, folio, alma, evergreen, sierra, one from --mapping, or none.",
    ),
]
Opac = Annotated[
    str | None,
    typer.Option(
        metavar="URL",
        help="Setting of the source: the library's own catalog, to link to. Its base address, or a template"
        " with {number}.",
    ),
]
SiteName = Annotated[str | None, typer.Option(metavar="TEXT", help="Setting: the name on every page.")]
Logo = Annotated[str | None, typer.Option(metavar="FILE", help="Setting: an image for every page.")]
WhichSource = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The source that --system and --opac are for, if there are several."),
]
Full = Annotated[
    bool, typer.Option("--full", help="These are all the source's records: remove those that are not seen.")
]
MostRemoved = Annotated[
    float,
    typer.Option(min=0, max=100, metavar="PERCENT", help="With --full, refuse if a larger share would go."),
]
Strict = Annotated[
    bool, typer.Option("--strict", help="Exit 1 if a record was rejected. The others are still loaded.")
]
