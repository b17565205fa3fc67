"""What tells one title-manifestation or manifestation from another (Yee 3, 5)."""

from __future__ import annotations

import re

from frbr.dates import Nature, TypedDate
from frbr.describe.claims import Publication, Wording
from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import isbn13
from frbr.describe.tables.codes import Carrier
from frbr.describe.tables.words import Words
from frbr.describe.titles.comparing import normalize, squeeze
from frbr.marc.record import Field
from frbr.memo import remembered
from frbr.text import fold, trim

_STATEMENT_FILLERS = frozenset({"by", "por", "par", "von", "av", "de", "di", "sir", "and", "&", "with", "y"})
_ABSENT = Field("", "  ")
_LONGEST = 1000
_MOST_NAMES = 4
_DIGITS = re.compile(r"\d+")


def imprint(draft: Draft) -> Field | None:
    fields = draft.record.all("264", "260")
    return next((f for f in fields if f.tag == "260" or f.indicators[1] in "01 "), None)


def place_of(draft: Draft) -> str:
    place = trim(field.first("a")).strip("[]?") if (field := imprint(draft)) else ""
    if place and not re.search(r"(?i)not identified|^s\. ?l\b", place):
        return place.replace("[", "").replace("]", "")
    country = draft.record.control("008")[15:18].strip()
    return "" if country == "xx" else draft.rules.countries.get(country, "")


def years_of(dates: tuple[TypedDate, ...]) -> tuple[int, int]:
    known = [date for date in dates if date.edtf]
    for date in [date for date in known if date.nature is Nature.PUBLICATION] or known:
        assert date.edtf
        return date.edtf.earliest or 0, 9999 if date.edtf.text.endswith("..") else date.edtf.latest or 0
    return 0, 0


@remembered(4096)
def _publisher_words(name: str, words: Words) -> tuple[str, ...]:
    return tuple(word for word in fold(name).split() if word not in words.publisher_words and len(word) > 1)


def publication_of(
    draft: Draft, carrier: Carrier, subtitle: str, year: int, numbering: list[tuple[str, str]]
) -> Publication:
    record, words = draft.record, draft.rules.words
    field = imprint(draft)
    statement = fold(title.text("c")) if (title := record.first("245")) else ""
    series = [f.first("a").partition(" / ")[0] for f in record.all("490", "440")]
    extent = (
        physical.first("a").removeprefix("1 online resource") if (physical := record.first("300")) else ""
    )
    return Publication(
        carrier.name,
        subtitle,
        "".join([word for word in statement.split() if word not in _STATEMENT_FILLERS]),
        " ".join(
            sorted({squeeze(normalize(text, words)) for text in series} or {key for key, _ in numbering})
        ),
        _publisher_words(field.first("b"), words) if field else (),
        year,
        max(_DIGITS.findall(extent), key=lambda digits: (len(digits), digits), default=""),
        " ".join(
            [
                word
                for f in record.all("250")
                for word in normalize(f"edition {f.first('a')}", words).split()
                if word not in words.edition_words
            ]
        ),
        " ".join([fold(f.text("acd")) for f in record.all("533")]),
        tuple(
            sorted({isbn for f in record.all("020") for value in f.values("a") if (isbn := isbn13(value))})
        ),
        _wording(draft, carrier, numbering),
    )


def _wording(draft: Draft, carrier: Carrier, numbering: list[tuple[str, str]]) -> Wording:
    record = draft.record
    title, published, physical = (
        record.first("245") or _ABSENT,
        imprint(draft) or _ABSENT,
        record.first("300") or _ABSENT,
    )
    marks = [(field.tag, field.first("a")) for field in record.all("086", "028")]
    if part := title.text("np"):
        marks.append(("245", part))
    if carrier.name == "online resource":
        marks += [("856", field.first("u").partition("://")[2]) for field in record.all("856")[:1]]
    # The author of a related work, such as the original of an adaptation, is not one of this book's.
    named = record.all("100", "110", "111", "700", "710", "711")
    named = [field for field in named if field.indicators[1] == "2" or not field.first("t")]
    return Wording(
        title.text("abnpkf")[:_LONGEST],
        title.text("c")[:_LONGEST],
        tuple([field.first("a") for field in named[:_MOST_NAMES]]),
        published.text("a"),
        published.text("b"),
        published.text("c"),
        record.control("008")[6:15],
        physical.text("a").removeprefix("1 online resource"),
        physical.first("c"),
        tuple([each for each in numbering if each[1]]),
        tuple(marks),
    )
