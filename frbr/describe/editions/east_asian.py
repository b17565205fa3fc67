"""Edition statements in Chinese, Japanese and Korean, which have no spaces to find words by."""

from __future__ import annotations

import re
import unicodedata

_DIGITS = "〇一二三四五六七八九"
_NUMBERED = re.compile(r"(\d+|[一二三四五六七八九十]+|初|再|초) ?(?:[訂订全改修]*[版판]|[訂订])")
_ROMANIZED = re.compile(r"(?i)\b(?:dai|di|ti|che) ?(\d+)[ -]?(?:[hb]an|p\W?an|pʻan)\b")
_PHRASES = {
    "revised": re.compile("[改修新全補校增増重\\d二三四五六七八九][訂订]|修正|改版|新版|개정|수정|신판"),
    "enlarged": re.compile("[増增][補补訂订]|증보"),
    "abridged": re.compile("縮約|抄訳|[節节]本|[簡简]本|축약"),
}
_SPECIAL = {"初": 1, "초": 1, "再": 2}


def in_words(statement: str) -> str:
    """ "改訂第2版" is "2 edition revised". "Dai 2-han" is "2 edition". Others are left as they are."""
    statement = _ROMANIZED.sub(r"\1 edition", statement)
    if statement.isascii():
        return statement
    text = unicodedata.normalize("NFKC", statement)
    found = [word for word, pattern in _PHRASES.items() if pattern.search(text)]
    if numbered := _NUMBERED.search(text):
        found.insert(0, f"{_number(numbered[1])} edition")
    return " ".join(found) or statement


def _number(text: str) -> int:
    if text.isdigit() or text in _SPECIAL:
        return _SPECIAL.get(text) or int(text)
    tens, ten, units = text.rpartition("十")
    return (10 * max(_DIGITS.find(tens), 1) if ten else 0) + max(_DIGITS.find(units), 0)
