"""Headings in the language and script that a reader chose (Yee 12), and works as lines of a list."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fastapi import Request

from frbr.describe.agents.names import script_tag
from frbr.describe.levels import Level
from frbr.graph.filing import numbering_key
from frbr.graph.tree import Identifier, Node, Tree
from frbr.index.terms import NUMBERED_IN, editions, forename_first
from frbr.index.titles import variants
from frbr.search.browse import Entry
from frbr.server.pages.wording import said, texts_below
from frbr.store.view import View
from frbr.text import fold

COOKIE = "headings"


@dataclass(frozen=True)
class Form:
    text: str
    language: str = ""


@dataclass(frozen=True)
class WorkLine:
    path: str
    title: Form
    qualifier: str
    subtitle: str  # where its editions have just one
    creator: str
    creator_path: str
    held: bool
    date: str
    expressions: int
    manifestations: int
    serial_titles: int
    languages: tuple[str, ...]  # these three with the commonest first
    contents: tuple[str, ...]
    carriers: tuple[str, ...]
    online: bool
    numbering: str = ""  # in the series that is being listed
    aspect: str = ""  # the subdivisions with which one of the two works is the other's subject

    @property
    def label(self) -> str:
        return str(Identifier(self.title.text, qualifier=self.qualifier, creator=self.creator))


@dataclass(frozen=True)
class EntryLine:
    """A line of an index."""

    path: str
    heading: Form
    kind: str
    see_from: str
    works: int
    work: WorkLine | None
    scheme: str  # of a class number


def preferred(forms: Sequence[Form], wanted: str) -> Form:
    """The first form in the language and script; else in the language, else the script, else the catalog's.

    The catalog's own form is the first. A tag without a script means Latin letters, and gets no others.
    """
    language, _, script = wanted.partition("-")
    if not language:
        return forms[0]

    def distance(form: Form) -> int:
        its_language, _, its_script = form.language.partition("-")
        same_language = its_language == language != "und"
        same_script = its_script == script or {its_script, script} == {"Hani", "Jpan"}
        choices = (same_language and same_script, same_language and script, same_script and script, True)
        return next(rank for rank, holds in enumerate(choices) if holds)

    return min(forms, key=distance)


class Reader:
    def __init__(self, request: Request, view: View) -> None:
        self.view = view
        self.wanted = request.cookies.get(COOKIE, "")

    def heading(self, tree: Tree) -> Form:
        """A work's title, or the name of an agent or term."""
        own = (
            Form(tree.identifier.title, tree.identifier.language)
            if tree.identifier
            else Form(tree.root.label)
        )
        return preferred(
            [own, *(Form(each.text, each.language) for each in variants(tree.root))], self.wanted
        )

    def label(self, entity: int, label: str) -> str:
        """Of an agent or term. Its tree is read only for a reader who has made a choice."""
        tree = self.view.tree(entity) if self.wanted else None
        return self.heading(tree).text if tree and not tree.identifier else label

    def work(self, tree: Tree, series: str = "") -> WorkLine:
        identifier, root = tree.identifier, tree.root
        assert identifier
        names = [
            Form(identifier.creator),
            *(Form(each, script_tag(each)) for each in identifier.creator_variants),
        ]
        lines = list(editions(root))
        languages, contents, carriers, online = (
            _commonest(value for _, values in lines for value in values[position]) for position in range(4)
        )
        return WorkLine(
            root.path,
            self.heading(tree),
            identifier.qualifier,
            _subtitle(root, identifier.title),
            preferred(names, self.wanted).text,
            identifier.creator_path,
            tree.held,
            said(root),
            len(root.children),
            sum(len(line) > 2 for line, _ in lines),
            len({node.plain_label for line, _ in lines for node in line if node.kind == Level.SERIAL_TITLE}),
            languages,
            tuple(each.replace("-", " ") for each in contents),
            carriers,
            bool(online),
            _numbering(root, series) if series else "",
        )

    def works(self, ids: Iterable[int], series: str = "") -> list[WorkLine]:
        return [self.work(tree, series) for tree in map(self.view.tree, ids) if tree]

    def entry(self, entry: Entry, *, by_forename: bool = False, as_filed: bool = False) -> EntryLine:
        """In an index a heading keeps the form under which it files, or the order would make no sense."""
        tree, root = entry.tree, entry.tree.root
        heading = Form(root.label) if as_filed and not entry.see_from else self.heading(tree)
        see_from = entry.see_from
        if by_forename and root.kind == "person":
            heading, see_from = Form(forename_first(heading.text), heading.language), forename_first(see_from)
        schemes = [each.text for each in root.statements if each.term == "cat:vocabulary"]
        return EntryLine(
            root.path,
            heading,
            root.kind,
            "" if see_from == heading.text and not tree.identifier else see_from,
            entry.works,
            self.work(tree) if tree.identifier else None,
            ", ".join(schemes) if root.kind == "class" else "",
        )


def _numbering(work: Node, series: str) -> str:
    links = (each for node in work.walk() for each in node.statements if each.term in NUMBERED_IN)
    return min(
        (each.note for each in links if each.note and each.target.endswith(series)),
        key=numbering_key,
        default="",
    )


def _subtitle(work: Node, title: str) -> str:
    """Not that of one version among several, nor one that repeats the title."""
    found = texts_below(work, "cat:otherTitleInformation") if len(work.children) == 1 else []
    return found[0] if len(found) == 1 and fold(found[0]) not in fold(title) else ""


def _commonest(values: Iterable[str]) -> tuple[str, ...]:
    return tuple(value for value, _ in Counter(values).most_common())
