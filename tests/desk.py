"""A small catalog with doubtful cases, and helpers for deciding as the desk does."""

import shutil
from dataclasses import replace
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from frbr import Catalog
from frbr.catalog.api import view_of
from frbr.curation import history, waiting
from frbr.curation.decisions import Signature
from frbr.curation.previews import preview
from frbr.curation.proposals import Proposal
from frbr.ids import spell
from frbr.loading.turns import take_turns
from frbr.sample import sample_files
from frbr.store.lookup import find
from tests.catalogs import book, works, write

VERNE = "Verne, Jules,$d1828-1905."
DOUBTFUL = next(each for each in sample_files(doubtful=True) if each.stem == "doubtful")
MORE = (
    book(VERNE, "Michel Strogoff", "046 ## $k1867", "520 ## $aUn courrier du tsar.", id="strogoff"),
    book(VERNE, "Michel Strogoff", "520 ## $aA courier crosses Siberia.", id="strogoff2", dates="s1905"),
    book("Vern, Zhiul", "Sever protiv iuga", id="sever", language="rus"),
)


@cache
def _loaded():
    kept = TemporaryDirectory()
    with Catalog(Path(kept.name, "catalog")) as catalog:
        catalog.load(DOUBTFUL, write(Path(kept.name, "more.mrk"), *MORE))
    return kept


def verne(directory):
    shutil.copytree(Path(_loaded().name, "catalog"), directory / "catalog")
    return Catalog(directory / "catalog")


def reload(catalog):
    """Every record is deleted, and loaded again."""
    more = write(catalog.directory.parent / "more.mrk", *MORE)
    catalog.remove(source="local")
    catalog.load(more, DOUBTFUL)


def groups(catalog, word):
    """The records with this word in their 001s, by work, as in "round-1876|round-1886 round-1958"."""
    found = {}
    for number, work in sorted(works(catalog).items()):
        found.setdefault(work, []).append(number.removeprefix("verne-"))
    return "|".join(" ".join(each) for each in found.values() if word in " ".join(each))


def member(catalog, number):
    with view_of(catalog) as view:
        return spell(find(view.db, number).members[0])


def previewed(catalog, intent, one, other="", moving=(), by="ada", **more):
    one, other, *moving = (each and member(catalog, each) for each in (one, other, *moving))
    asked = Proposal(intent, one, other, moving=tuple(moving), signature=Signature(by), **more)
    with view_of(catalog) as view:
        return preview(view, asked, {})


def give(catalog, proposal):
    """It waits. Returns its key."""
    proposal = replace(proposal, key=history.new_key())
    waiting.add(catalog.directory, proposal)
    return proposal.key


def decide(catalog, *arguments, **more):
    key = give(catalog, previewed(catalog, *arguments, **more).proposal)
    take_turns(catalog.directory)
    return key


def entries(catalog):
    with view_of(catalog) as view:
        return list(history.entries(view.db))
