"""The worked questions of the query page, from web/questions/."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from importlib.resources import files


@dataclass(frozen=True)
class Question:
    name: str
    title: str
    text: str


@cache
def worked_questions() -> list[Question]:
    """A file is named NN-name.rq, and its first line is a comment with the title."""
    found = []
    for file in sorted(files("frbr.web").joinpath("questions").iterdir(), key=lambda each: each.name):
        if file.name.endswith(".rq"):
            text = file.read_text("utf-8")
            name = file.name.removesuffix(".rq").partition("-")[2]
            found.append(Question(name, text.partition("\n")[0].removeprefix("#").strip(), text))
    return found
