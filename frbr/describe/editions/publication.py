"""What tells one title-manifestation or manifestation from another (Yee 3, 5)."""

from __future__ import annotations

import re
from functools import lru_cache

from frbr.dates import Nature, TypedDate
from frbr.describe.claims import Publication, Wording
from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import isbn13
from frbr.describe.tables.codes import Carrier
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import Title, normalize, squeeze
from frbr.marc.record import Field
from frbr.memo import remembered
from frbr.text import fold, trim

_STATEMENT_FILLERS = frozenset({"by", "por", "par", "von", "av", "de", "di", "sir", "and", "&", "with", "y"})
_ABSENT = Field("", "  ")
_LONGEST = 1000
_MOST_NAMES = 4
_DIGITS = re.compile(r"\d+")


def place_of(draft: Draft) -> str:
    place = _place(draft.imprint.first("a")) if draft.imprint else None
    if place is not None:
        return place
    country = draft.record.control("008")[15:18].strip()
    return "" if country == "xx" else draft.rules.countries.get(country, "")


@lru_cache(maxsize=1024)
def _place(transcribed: str) -> str | None:
    place = trim(transcribed).strip("[]?")
    if not place or re.search(r"(?i)not identified|^s\. ?l\b", place):
        return None
    return place.replace("[", "").replace("]", "")


def years_of(dates: tuple[TypedDate, ...]) -> tuple[int, int]:
    """Those of the first date of publication, or else of the first date."""
    value = None
    for date in dates:
        if date.edtf and date.nature is Nature.PUBLICATION:
            value = date.edtf
            break
        value = value or date.edtf
    if value is None:
        return 0, 0
    return value.earliest or 0, 9999 if value.text.endswith("..") else value.latest or 0


@remembered(4096)
def _publisher_words(name: str, words: Words) -> tuple[str, ...]:
    return tuple(word for word in fold(name).split() if word not in words.publisher_words and len(word) > 1)


def publication_of(
    draft: Draft,
    carrier: Carrier,
    subtitle: Title | None,
    years: tuple[int, int],
    numbering: list[tuple[str, str]],
) -> Publication:
    record, words = draft.record, draft.rules.words
    by_tag = record.by_tag
    title, physical = record.first("245") or _ABSENT, record.first("300") or _ABSENT
    statement = title.text("c")
    return Publication(
        carrier.name,
        subtitle.key if subtitle else "",
        "".join([word for word in fold(statement).split() if word not in _STATEMENT_FILLERS])
        if statement
        else "",
        _series(record.all("490", "440"), numbering, words),
        _publisher_words(draft.imprint.first("b"), words) if draft.imprint else (),
        years[0],
        _greatest_number(physical.first("a")),
        _edition(by_tag["250"], words) if "250" in by_tag else "",
        " ".join([fold(field.text("acd")) for field in by_tag["533"]]) if "533" in by_tag else "",
        _isbns(by_tag["020"]) if "020" in by_tag else (),
        _wording(draft, title, statement, physical, carrier, numbering),
    )


def _series(statements: list[Field], numbering: list[tuple[str, str]], words: Words) -> str:
    if statements:
        return " ".join(sorted({_series_key(field.first("a"), words) for field in statements}))
    return " ".join(sorted(dict(numbering))) if numbering else ""


@lru_cache(maxsize=2048)
def _series_key(statement: str, words: Words) -> str:
    return squeeze(normalize(statement.partition(" / ")[0], words))


def _greatest_number(extent: str) -> str:
    numbers = _DIGITS.findall(extent.removeprefix("1 online resource"))
    return max(sorted(numbers, reverse=True), key=len) if numbers else ""


def _edition(fields: list[Field], words: Words) -> str:
    said = [word for field in fields for word in normalize(f"edition {field.first('a')}", words).split()]
    return " ".join([word for word in said if word not in words.edition_words])


def _isbns(fields: list[Field]) -> tuple[str, ...]:
    return tuple(sorted({isbn for field in fields for value in field.values("a") if (isbn := isbn13(value))}))


def _wording(
    draft: Draft,
    title: Field,
    statement: str,
    physical: Field,
    carrier: Carrier,
    numbering: list[tuple[str, str]],
) -> Wording:
    record, published = draft.record, draft.imprint or _ABSENT
    marks = [(field.tag, field.first("a")) for field in record.all("086", "028")]
    if part := title.text("np"):
        marks.append(("245", part))
    if carrier.name == "online resource" and (link := record.first("856")):
        marks.append(("856", link.first("u").partition("://")[2]))
    # The author of a related work, such as the original of an adaptation, is not one of this book's.
    names = [
        field.first("a")
        for field in record.all("100", "110", "111", "700", "710", "711")
        if field.indicators[1] == "2" or not field.first("t")
    ]
    return Wording(
        title.text("abnpkf")[:_LONGEST],
        statement[:_LONGEST],
        tuple(names[:_MOST_NAMES]),
        published.text("a"),
        published.text("b"),
        published.text("c"),
        record.control("008")[6:15],
        physical.text("a").removeprefix("1 online resource"),
        physical.first("c"),
        tuple([each for each in numbering if each[1]]) if numbering else (),
        tuple(marks),
    )
