"""The commands, in the order and the groups in which --help lists them."""

from __future__ import annotations

from typing import Annotated

import typer

from frbr.cli import (
    curating,
    deciding,
    describing,
    distributing,
    exporting,
    loading,
    querying,
    serving,
    upkeep,
)

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"frbr {version('frbr')}")
        raise typer.Exit


@app.callback()
def frbr(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Turn MARC 21 records into a catalog of works. Try `frbr demo`, then `frbr serve my-records.mrc`."""


for command in (
    serving.demo,
    loading.load,
    loading.harvest,
    serving.serve,
    querying.query,
    exporting.export,
    exporting.keys,
    exporting.validate,
    upkeep.clusters,
    upkeep.stats,
    upkeep.problems,
    loading.remove,
    loading.configure,
    loading.rebuild,
    upkeep.check,
    upkeep.backup,
    curating.curate,
    deciding.explain,
    deciding.review,
    deciding.merge,
    deciding.split,
    deciding.move,
    deciding.unsure,
    describing.date,
    describing.title,
    describing.summary,
    describing.relate,
    deciding.decisions,
    deciding.history,
    deciding.undo,
    deciding.corrections,
    distributing.convert,
    distributing.publish,
):
    app.command()(command)
