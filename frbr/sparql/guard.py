"""What a query may not do: call another server, or change anything."""

from __future__ import annotations

import re
import textwrap
from itertools import product

import pyoxigraph as ox

from frbr.errors import QueryError
from frbr.graph.vocabulary import PREFIXES

READ_ONLY = "the catalog is read-only: SPARQL Update is not accepted"
_NO_SERVICE = "SERVICE is not allowed: a query cannot call another server"

_WORD = re.compile("service", re.IGNORECASE | re.ASCII)
_ESCAPED_LETTER = re.compile(r"\\(?:u|U0000)00([46][1-9A-Fa-f]|[57][0-9Aa])")
# The rest only choose the wording for a query that the parser has already rejected.
_NOT_KEYWORDS = re.compile(r"""<[^<>\s]*>|"[^"\n]*"|'[^'\n]*'|#[^\r\n]*|[?$]\w+|\w*:[\w-]*""")
_FORM = re.compile(
    r"\b(?:select|ask|construct|describe|(insert|delete|load|clear|drop|create|add|move|copy|with))\b",
    re.IGNORECASE,
)
_CHARACTER_CLASS = re.compile(r"""(?:, )?\[(?:_|'.+?')\](?=,|$)""")
_LAST_PREFIXED_NAME = re.compile(r"(?:^|[\s{(/|^;,])([A-Za-z][\w-]*|):[\w-]*\W{0,2}$")
_QUOTED = 40  # characters before a mistake


def refuse_service(text: str, base: str) -> None:
    """Only the store's parser knows for sure where a keyword stands: `1SERVICE:x{}` has one, a string has
    none. So it is given the query with the word misspelt throughout. Names, strings, IRIs and comments
    survive that, and the keyword does not."""
    count = len(_WORD.findall(text))
    if len(_WORD.findall(decoded := _decoded(text))) > count:
        refuse_service(decoded, base)  # SPARQL 1.1 lets a parser decode escapes before anything else
    if not count:
        return
    try:
        ox.Store().query(_misspelt(text), base_iri=base, prefixes=PREFIXES)
    except SyntaxError as error:
        if _stops_at_the_word(text, error):
            raise QueryError(_NO_SERVICE) from None
        raise


def _decoded(text: str) -> str:
    return _ESCAPED_LETTER.sub(lambda found: chr(int(found[1], 16)), text)


def _misspelt(text: str) -> str:
    """With a word that the text lacks, in the same case, so that different names stay different."""
    taken = set(re.findall("s[jkqwxz]{5}e", text.lower()))
    for letters in product("jkqwxz", repeat=5):
        if (word := f"s{''.join(letters)}e") not in taken:
            return _WORD.sub(lambda found: _in_case_of(found[0], word), text)
    raise QueryError(_NO_SERVICE)


def _in_case_of(model: str, word: str) -> str:
    return "".join(new.upper() if old.isupper() else new for old, new in zip(model, word, strict=True))


def _stop(text: str, error: SyntaxError) -> int:
    """Where in the text the parser gave up."""
    place = re.search(r"at (\d+):(\d+)", str(error))
    if not place:
        return 0
    return sum(len(line) + 1 for line in text.split("\n")[: int(place[1]) - 1]) + int(place[2]) - 1


def _stops_at_the_word(text: str, error: SyntaxError) -> bool:
    """The parser stops in the keyword, or just after the name that it took the keyword to begin."""
    stop = _stop(text, error)
    start = max((found.start() for found in _WORD.finditer(text, 0, stop + 7)), default=None)
    if start is None or text[start - 1 : start] in ("?", "$"):
        return False
    return bool(re.fullmatch(r"[\w:.-]*\s*.?", text[start:stop], re.DOTALL))


def syntax_error(text: str, error: SyntaxError) -> QueryError:
    keywords = _NOT_KEYWORDS.sub(" ", text)
    if (form := _FORM.search(keywords)) and form[1]:
        return QueryError(READ_ONLY)
    if re.search(r"\bservice\b", keywords, re.IGNORECASE):
        return QueryError(_NO_SERVICE)
    stop = _stop(text, error)
    before = text[max(stop - _QUOTED, 0) : stop + 1]
    name = _LAST_PREFIXED_NAME.search(before) if "Prefix not found" in str(error) else None
    cause = f"the prefix {name[1]}: is not declared" if name else f"near `{' '.join(before.split())}`"
    return QueryError(f"the query is not valid SPARQL: {cause} ({_abridged(error)})")


def _abridged(error: SyntaxError) -> str:
    """The parser's message, without its long lists of the characters that could have come next."""
    message = _CHARACTER_CLASS.sub("", " ".join(str(error).split()))
    message = re.sub(r": expected(?: one of)? ?$", "", message)
    return textwrap.shorten(message, 250, placeholder=" ...")
