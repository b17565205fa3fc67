"""Where a title ends, when more has been run into its subfield."""

from __future__ import annotations

import re

from frbr.describe.statements import Value
from frbr.describe.tables.words import Words
from frbr.describe.titles.brackets import is_open, masked
from frbr.describe.titles.comparing import is_generic, normalize
from frbr.text import fold, trim

_SUBTITLE = re.compile(r"(?<!\d) ?: | : ")
_QUALIFIER = re.compile(r"\s*\(((?:[^()]|\([^()]*\))*)\)\W*$")
_SHORT_WORD = re.compile(r"([,;:.]?) ([^\W\d]{1,6})(?=(,?) (\S+))")
# A full stop after an initial or a short capitalized word is an abbreviation's.
_BREAK = re.compile(
    r"(?=[ .…,;\[])(?! \w)"  # only to pass over words quickly
    r"(?: ?(?:\.\.\.|…) ?|(?:(?<=\w{4})|(?<=\b[a-z]{3})|(?<=[\])]))\. +"
    r"|[,;] +| (?=[\[(<])|(?<=\w)(?=\[)| [-–—]+ )"
)
_CLAUSE = re.compile(r"(?<=\w{4})\.| ?\.\.\.")
_BREAKING_MARK = re.compile(r"[-.…,;\[(<]")  # a title without one has no break, which is far quicker to tell
_COUNT = re.compile(r"[\[(]\d\d? (\w[\w -]*)[\])]\W*")
_DUTCH_ARTICLES = ("De", "Het", "Een")
_MOST_WORDS = 7  # of an edition statement or a statement of form


class RunOn(Value, frozen=True):
    title: str
    subtitle: str = ""
    edition: str = ""
    responsibility: str = ""


def cut_run_on(text: str, words: Words) -> RunOn:
    """Older records and vendors go on in $a: "Drainage ... Third edition", "Tranan, roman. Övers. av N. Ek".

    The title ends at the first break that is followed by a statement about the book.
    """
    mark = _BREAKING_MARK.search(text)
    if not mark or (mark.start() >= len(text.rstrip(".")) and "..." not in text):
        return RunOn(text)
    start = max(mark.start() - 1, 0) if text.isascii() else 0  # a long dash may come before the mark
    breaks = [*_BREAK.finditer(text, start)]
    for found, following in zip(breaks, [*breaks[1:], None], strict=False):
        title, rest = text[: found.start()], text[found.end() :]
        phrase = text[found.end() : following.start()] if following else rest
        if _is_unfinished(title, words) or not fold(title):
            continue
        is_sentence = "." in found[0] or "…" in found[0]
        tokens = fold(phrase).split()
        if not (tokens or fold(rest)) or (
            "".join(tokens) in words.et_cetera and not _goes_on(rest[len(phrase) :], words)
        ):
            return RunOn(title)
        if not tokens:
            continue
        is_edition = _states_edition(tokens, words)
        if is_sentence and following and following[0] == ", " and len(tokens) == 1:
            clause = _CLAUSE.split(rest)[0]  # "Zweite, verbesserte Auflage"
            if _states_edition(fold(clause).split(), words):
                phrase, is_edition = clause, True
        if _counts_discs(phrase, words) or (is_sentence and _numbers_a_printing(phrase, words)):
            return RunOn(title, responsibility=rest[len(phrase) :])
        is_aside = phrase[0] in "[(" or found[0].strip() in ("-", "–", "—", "...", "…")
        if is_edition or (is_aside and _states_format(tokens, phrase[0] in "[(", words)):
            return RunOn(title, edition=trim(phrase), responsibility=rest[len(phrase) :])
        if (is_sentence or phrase[0] in "[(") and _states_responsibility(phrase, tokens, words):
            return RunOn(title, responsibility=rest)
        is_added = is_sentence and (
            phrase[0] == "[" or (phrase[0].isupper() and tokens[0] in words.indefinite_articles)
        )
        if is_added or (_states_form(tokens, words) and (is_sentence or not _lists_forms(title, words))):
            further = cut_run_on(rest, words)
            return RunOn(title, further.title, further.edition, further.responsibility)
    return RunOn(text)


def _is_unfinished(title: str, words: Words) -> bool:
    """ "Report of the ... edition" has an omission, not an end."""
    return title.rpartition(" ")[2] in words.function_words or is_open(title)


def _goes_on(rest: str, words: Words) -> bool:
    """ "Roads, etc., in Ohio" is all title."""
    after = rest.lstrip("., ")
    return bool(after) and after[0].isalnum() and not words.any_function.find(fold(after))


def _states_edition(tokens: list[str], words: Words) -> bool:
    """ "Third edition", "Nouvelle édition revue et corrigée"; not "Edition and commentary"."""
    if words.edition_words.isdisjoint(tokens):
        return False
    if not 1 < len(tokens) <= _MOST_WORDS or words.companions.find(" ".join(tokens)):
        return False
    at = [token in words.edition_words for token in tokens].index(True)
    after = " ".join(tokens[at + 1 :])
    is_qualified = any(each.find(after) for each in (words.revised, words.enlarged, words.formats))
    is_numbered = at == 0 and len(tokens) <= 3 and tokens[1].isdigit() and len(tokens[1]) < 3  # "Wyd. 3"
    return not after or is_qualified or is_numbered or (len(tokens) == 2 and len(tokens[0]) > 4)


def _numbers_a_printing(phrase: str, words: Words) -> bool:
    number, _, word = fold(phrase).partition(" ")
    return word in words.printing_words and (
        number in words.ordinals or number in words.numbers or number[0].isdigit()
    )


def _counts_discs(phrase: str, words: Words) -> bool:
    """ "(2 CDs)" is all of the book; "(CD 2)" and "(2. CD)" are a part."""
    if not (counted := _COUNT.fullmatch(phrase)):
        return False
    tokens = fold(counted[1]).split()
    return not words.discs.isdisjoint(tokens) and all(
        each in words.discs or words.formats.find(each) for each in tokens
    )


def _states_format(tokens: list[str], bracketed: bool, words: Words) -> bool:
    found = words.formats.find(" ".join(tokens)) if len(tokens) <= _MOST_WORDS else ""
    return bool(found) and (not any(map(str.isdigit, tokens)) if bracketed else found.split() == tokens)


def _states_responsibility(phrase: str, tokens: list[str], words: Words) -> bool:
    if phrase.lstrip("[(")[:1].islower() and tokens[0] != "by":
        return False
    first, *name = phrase.split()
    if fold(first) in words.by and len(name) > 1 and all(each[0].isupper() for each in name):
        return True
    opening = " ".join(tokens[:2])
    if words.revised.find(opening) and any(each == "by" or each in words.by for each in tokens[1:4]):
        return True
    return bool(words.any_function.find(opening)) or tokens[0] in words.statement_openings


def _states_form(tokens: list[str], words: Words) -> bool:
    """ "A novel", "Drama in vier Akten"."""
    return (
        len(tokens) <= _MOST_WORDS
        and not words.form_words.isdisjoint(tokens[:3])
        and tokens[0] not in words.conjunctions
        and (tokens[0] in words.indefinite_articles or tokens[0] not in words.function_words)
        and all(each in words.empty_subtitle or each in words.numbers or each.isdigit() for each in tokens)
    )


def _lists_forms(title: str, words: Words) -> bool:
    """ "Poems, plays" is a list."""
    return "," in title or is_generic(normalize(title.rpartition(" ")[2], words), words)


def split_subtitle(text: str) -> tuple[str, str]:
    cut = _SUBTITLE.search(masked(text)) if ":" in text else None
    return (text[: cut.start()], text[cut.end() :]) if cut else (text, "")


def opens_alternative(text: str, words: Words) -> bool:
    first = text.partition(" ")[0]
    word = first.lower().rstrip(",")
    return word in words.alternatives and (first.endswith(",") or word not in ("of", "o"))


def split_alternative(text: str, words: Words) -> tuple[str, str]:
    """The second value begins with the "or". A comma beside that word marks it, or a capitalized article."""
    if (
        words.alternatives.isdisjoint(text.lower().replace(",", " ").replace(" of ", " ").split())
        and ", of" not in text
    ):
        return text, ""
    for found in _SHORT_WORD.finditer(text):
        before, word, after, following = found.groups()
        if word.lower() not in words.alternatives or is_open(text[: found.start()]):
            continue
        opens_title = word.islower() and following[0].isupper() and _is_article(following, words)
        # ", of " is ordinary English, and ", o " ordinary Portuguese.
        is_marked = (before and after) if word.lower() in ("of", "o") else (before.strip(".") or after)
        if is_marked or (opens_title and (word != "of" or (before == "," and following in _DUTCH_ARTICLES))):
            return text[: found.start()], text[found.start(2) :]
    return text, ""


def before_unmarked_alternative(text: str, words: Words) -> str:
    """ "Candide" of "Candide ou l'optimisme", which is only perhaps the title."""
    if words.alternatives.isdisjoint(text.lower().replace(" of ", " ").split()):
        return ""
    tokens = text.split()
    for position, token in enumerate(tokens[1:-1], 1):
        is_or = token.lower() in words.alternatives and token.lower() != "of"
        if is_or and (_is_article(tokens[position + 1], words) or tokens[position + 1][0].isupper()):
            return " ".join(tokens[:position])
    return ""


def _is_article(token: str, words: Words) -> bool:
    return fold(token.replace("’", "'").partition("'")[0]) in words.articles


def split_qualifier(text: str) -> tuple[str, list[str]]:
    """ "Cinema (Paris : 2001)" is "Cinema" with the qualifiers "Paris" and "2001"."""
    found = _QUALIFIER.search(text) if ")" in text else None
    if not found or not found.start():
        return trim(text), []
    return trim(text[: found.start()]), [part.strip() for part in found[1].split(":") if part.strip()]
