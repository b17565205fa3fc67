"""What a record gives only so that it can be found and filed."""

from __future__ import annotations

import re
import unicodedata

from frbr.describe.draft import Draft
from frbr.describe.editions.numbers import former_numbers
from frbr.describe.titles.comparing import filing_form
from frbr.marc.record import Field
from frbr.text import fold, tidy, trim

_MARKED = re.compile(r"\W*?(?:<<|[\x88\x98])(.*?)(?:>>|[\x89\x9c])")
_FIRST_WORD = re.compile(r"\W*(\w+)(\W+)(\w+)")
_ONE_SHORT_WORD = re.compile(r"\W*[^\s'’-]{1,5}[\s'’-]\W*|\W*['’]\w \W*")
_WORDS_OF_A_HEADING = "abcdfgklmnpqrstvxyz"


def describe_access_points(draft: Draft) -> None:
    record = draft.record
    if (title := record.first("245")) and (filed := _filed_otherwise(title, draft)):
        draft.state("cat:filingTitle", filed)
    for field in record.all("050", "060", "090", "092"):
        if field.first("b"):
            draft.state("cat:assignedCallNumber", field.text("ab").strip(" ."))
    for number in former_numbers(record):
        draft.state("cat:cancelledNumber", number.replace("oclc:", "(OCoLC)"))
    for field in draft.other_scripts:
        if field.tag in ("130", "240"):
            text = trim(field.text("anp"))
            draft.state("cat:variantTitle", text, language=draft.language_tag(field, text))
        elif field.tag[0] in "1678" and field.tag < "840":
            draft.state("cat:otherScriptHeading", trim(field.text(_WORDS_OF_A_HEADING)))


def _filed_otherwise(field: Field, draft: Draft) -> str:
    """The title from the word that it files under, where the list of articles would go wrong."""
    title, count = field.first("a"), field.indicators[1:]
    if marked := _MARKED.match(title):
        filed = title[marked.end() :]
    elif count == "0":
        filed = title if _begins_with_a_false_article(title, draft) else ""
    else:
        filed = _after(int(count), title, draft) if count.isdecimal() else ""
    return trim(filed) if filed and fold(filed) != filing_form(tidy(title), draft.rules.words) else ""


def _own_articles(draft: Draft) -> frozenset[str] | None:
    language = draft.rules.languages.tag(draft.languages[0]) if draft.languages else ""
    return draft.rules.finding.articles.get(language)


def _begins_with_a_false_article(title: str, draft: Draft) -> bool:
    """A count of 0 is often mere neglect, so it needs the language or the next word to bear it out."""
    found, words = _FIRST_WORD.match(title), draft.rules.words
    if not found or (first := found[1].lower()) not in words.articles:
        return False
    articles = _own_articles(draft)
    if first == "the" or not draft.languages:
        return False
    if articles is None:
        return first not in ("al", "el", "ha") and found[2] != "-"
    if first not in articles or found[2][0] not in " '’":  # Los Angeles; A-Z; A.B.C.
        return True
    if first == "a" and (found[3] in ("to", "is", "and", "for") or "&" in found[2]):
        return True
    # El Salvador, Le Corbusier. English and German capitalize other words too.
    return found[3].istitle() and articles.isdisjoint(("the", "der"))


def _after(count: int, title: str, draft: Draft) -> str:
    """Nothing unless the count sets apart one short word. MARC counts an accent, but not everyone does."""
    for text in (unicodedata.normalize("NFD", title), title):
        skipped, rest = text[:count], text[count:].lstrip()
        if rest and _ONE_SHORT_WORD.fullmatch(unicodedata.normalize("NFC", text.removesuffix(rest))):
            is_english = draft.languages[:1] == ("eng",)
            if not is_english or fold(skipped) in draft.rules.words.articles | {"ye"}:
                return unicodedata.normalize("NFC", rest)
    return ""
