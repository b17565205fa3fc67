"""Converting without Dask, and the two sides of a comparison with a load."""

from dataclasses import astuple

from frbr.catalog.api import view_of
from frbr.cli.distributing import write_table
from frbr.distributed.converting import Conversion, convert_with
from frbr.graph.triples import triples


def in_turn(stage, task, count, *arguments):
    return [task(number, *arguments) for number in range(count)]


def twice_and_backwards(stage, task, count, *arguments):
    """As when every task is lost once."""
    in_turn(stage, task, count, *arguments)
    return [task(number, *arguments) for number in reversed(range(count))][::-1]


def conversion(files, out, **options):
    return Conversion([str(each) for each in files], out, write_table, **options)


def convert_here(files, out, runner=in_turn, **options):
    return convert_with(conversion(files, out, **options), runner)


def loaded(catalog):
    """The sorted triples and clusters."""
    with view_of(catalog) as view:
        lines = {line for tree in view.trees() for line in triples(tree, view.base)}
        return sorted(lines), sorted("\t".join(astuple(row)) for row in view.clusters())


def converted(out):
    lines = [line for shard in (out / "graph").iterdir() for line in shard.read_bytes().split(b"\n")[:-1]]
    rows = (out / "clusters.tsv").read_text("utf-8").splitlines()[1:]
    return sorted(line.decode() for line in lines), sorted(rows)
