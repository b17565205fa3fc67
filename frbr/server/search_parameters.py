"""A search as the parameters of an address. Pages, downloads and the JSON API all read the same ones."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Any, Self
from urllib.parse import urlencode

from fastapi import Request
from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from frbr.dates import Nature
from frbr.errors import QueryError
from frbr.index.terms import EARLIEST_YEAR, LATEST_YEAR, DateOf, Facet
from frbr.search.query import DateRange, Limit, Order, SearchQuery

Year = Annotated[int, Field(ge=EARLIEST_YEAR, le=LATEST_YEAR)]
_HEADING = "The id that ends a heading's IRI"


class SearchParameters(BaseModel):
    model_config = ConfigDict(frozen=True)

    q: str = Field(
        default="", description="Words in any order, phrases in quotation marks, or an ISBN or ISSN"
    )
    title_page: str = Field(default="", description="A name as a statement of responsibility gives it")
    language: str = Field(
        default="", description="Such as French. This and the next four hold for one edition"
    )
    content: str = Field(default="", description="Such as text or performed-music")
    carrier: str = Field(default="", description="Such as volume or audio disc")
    online: str = Field(default="", description="yes")
    medium: str = Field(default="", description="Such as piano")
    creator: list[str] = Field(default=[], description=_HEADING)
    subject: list[str] = Field(default=[], description=_HEADING)
    genre: list[str] = Field(default=[], description=_HEADING)
    audience: list[str] = Field(default=[], description=_HEADING)
    characteristic: list[str] = Field(default=[], description=_HEADING)
    place: list[str] = Field(default=[], description=_HEADING)
    period: list[str] = Field(default=[], description=_HEADING)
    linked: list[str] = Field(
        default=[], description="An id and a relationship to it, such as ID-cat:inSeries"
    )
    start: Year | None = Field(default=None, description="The first year")
    end: Year | None = Field(default=None, description="The last year")
    date_of: DateOf = DateOf.WORK
    nature: Nature | None = Field(default=None, description="Without one, the preferred date counts")
    order: Order = Order.RELEVANCE
    page: int = Field(default=1, ge=1, le=10**7)

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, given: Any) -> Any:
        """A form sends its empty boxes too."""
        return {name: value for name, value in given.items() if value != ""}

    @classmethod
    def of(cls, request: Request) -> Self:
        asked = request.query_params
        given: dict[str, object] = {
            name: asked.getlist(name) if field.default == [] else asked[name]
            for name, field in cls.model_fields.items()
            if name in asked
        }
        given["q"] = " ".join(filter(None, map(str.strip, asked.getlist("q"))))  # words within the results
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            faults = [
                f"“{each['loc'][0]}” cannot be {each['input']!r}: {each['msg']}." for each in error.errors()
            ]
            raise QueryError(" ".join(faults)) from None

    def query(self, size: int = 20) -> SearchQuery:
        limits = tuple(Limit(Facet(name), value) for name, value in self.pairs() if name in tuple(Facet))
        dates = DateRange(self.start, self.end, self.date_of, self.nature)
        return SearchQuery(self.q, self.title_page, limits, dates, self.order, (self.page - 1) * size, size)

    def pairs(self, *without: str) -> list[tuple[str, str]]:
        """Those that differ from the default, apart from the page."""
        given = self.model_dump(exclude_defaults=True, exclude={"page", "size", *without})
        return [
            (name, str(each))
            for name, value in given.items()
            for each in (dict.fromkeys(value) if isinstance(value, list) else [value])
        ]

    def changed(self, **changes: object) -> str:
        """The query string with these values instead; None takes a parameter away."""
        added = [(name, str(value)) for name, value in changes.items() if value is not None]
        return urlencode([*self.pairs(*changes), *added])

    def toggled(self, name: str, value: str) -> str:
        pairs = self.pairs()
        return urlencode(
            [each for each in pairs if each != (name, value)]
            if (name, value) in pairs
            else [*pairs, (name, value)]
        )


@dataclass(frozen=True)
class Paging:
    page: int
    size: int
    total: int

    @property
    def last(self) -> int:
        return max(-(-self.total // self.size), 1)

    @property
    def offset(self) -> int:
        return (self.page - 1) * self.size

    @property
    def numbers(self) -> list[int]:
        """The first, the last and those near this one, with 0 for a gap."""
        near = {1, self.last, *range(self.page - 2, self.page + 3)}
        shown = sorted(each for each in near if 1 <= each <= self.last)
        return [
            n
            for before, each in zip([0, *shown], shown, strict=False)
            for n in ([each] if each == before + 1 else [0, each])
        ]
