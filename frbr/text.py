"""Text as it is compared and displayed, in any script."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache
from urllib.parse import quote

_LETTERS = {"æ": "ae", "œ": "oe", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "ł": "l", "ı": "i", "ħ": "h"}
_SILENT = "'’‘`´ʹʺʻʼʽʾʿ[]\u0640\u00ad"
# Accents and vowel points that writers leave out. Indic and Thai vowels, and kana voicing, are letters.
_OPTIONAL_MARKS = (
    (0x0300, 0x036F), (0x0483, 0x0489), (0x0591, 0x05C7), (0x064B, 0x065F), (0x0670, 0x0670),
    (0x1AB0, 0x1AFF), (0x1DC0, 0x1DFF), (0x20D0, 0x20FF), (0xFE00, 0xFE2F),
)  # fmt: skip


class _Folding(dict[int, str | None]):
    def __missing__(self, code: int) -> str | None:
        character = chr(code)
        category = unicodedata.category(character)
        folded: str | None
        if character in _SILENT or category == "Cf":
            folded = None
        elif category[0] == "M":
            folded = None if any(low <= code <= high for low, high in _OPTIONAL_MARKS) else character
        elif category[0] in "LN" or character in "&+#♭♯":
            folded = _LETTERS.get(character, character)
        else:
            folded = " "
        self[code] = folded
        return folded


_FOLDING = _Folding()
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
# A silent character becomes a NUL, which is quicker to take out afterwards than in `translate`.
_ASCII = bytes(ord(_FOLDING[ord(chr(c).lower())] or "\0") if c < 128 else c for c in range(256))


def fold(text: str) -> str:
    """Lower case, without accents or punctuation, with single spaces."""
    if not text:
        return text
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.replace("´", "")).casefold()
        text = _BEYOND_ASCII.sub(_folded_run, text)
        if not text.isascii():
            return " ".join(unicodedata.normalize("NFC", text.translate(_FOLDING)).split())
    text = text.encode().translate(_ASCII).replace(b"\0", b"").strip().decode()
    while "  " in text:
        text = text.replace("  ", " ")
    return text


def _folded_run(found: re.Match[str]) -> str:
    """Most text is ASCII but for an accent or two, and then the rest can go the quick way."""
    return found[0].translate(_FOLDING)


# One letter, whose code point depends on the keyboard or the printer.
_SAME_LETTER = {
    **dict.fromkeys("یىےېۍ", "ي"), **dict.fromkeys("ةەہھۃ", "ه"), **dict.fromkeys("کڪ", "ك"), "ٱ": "ا",
    "װ": "וו", "ױ": "וי", "ײ": "יי",
}  # fmt: skip
_KATAKANA, _TO_HIRAGANA = range(0x30A1, 0x30F7), -0x60
_HAN_CONVERSIONS = ("hk2t", "tw2t", "t2jp", "jp2t", "t2s", "s2t", "t2jp")
# Common variants that the conversions leave apart.
_HAN_VARIANTS = str.maketrans("髙﨑娯淸靑呑嶋嶌邉渕冨窓麼麽滬戱", "高崎娛清青吞島島邊淵富窗么么沪戲")
_BEYOND_CYRILLIC = re.compile("[\u0590-\U0003ffff]")


@cache
def _han_conversions() -> list[Callable[[str], str]]:
    from opencc import OpenCC  # most loads never need its tables

    return [OpenCC(name).convert for name in _HAN_CONVERSIONS]


def _one_han_form(character: str) -> str:
    """The Japanese form, by way of the others: only that way round do all of them meet."""
    for convert in _han_conversions() * 2:
        character = convert(character.translate(_HAN_VARIANTS))
    return character


class _Unifying(dict[int, str]):
    def __missing__(self, code: int) -> str:
        character = chr(code)
        if character.isdecimal():
            unified = str(unicodedata.decimal(character))
        elif code in _KATAKANA:
            unified = chr(code + _TO_HIRAGANA)
        elif "IDEOGRAPH-" in unicodedata.name(character, ""):
            unified = _one_han_form(character)
        else:
            unified = _SAME_LETTER.get(character, character)
        self[code] = unified
        return unified


_UNIFYING = _Unifying()


def unify(folded: str) -> str:
    """One form for traditional, simplified and Japanese characters, for both kana, for Arabic and Persian
    letters, and for the digits of any script. It is apart from `fold`, on which stored identifiers depend."""
    return folded if folded.isascii() or not _BEYOND_CYRILLIC.search(folded) else folded.translate(_UNIFYING)


_ABBREVIATIONS = frozenset({
    "ed", "eds", "etc", "rev", "ill", "col", "min", "in", "arr",
    "Jr", "Sr", "Inc", "Co", "Ltd", "Dept", "Bros", "Corp", "Off", "Govt",
})  # fmt: skip
_ABBREVIATED = re.compile(
    rf"(?:\b[^\W\d]|\.\.|\b(?:{'|'.join(sorted(_ABBREVIATIONS))}|[A-Z][a-z]?\.[A-Z][a-z]?))\.$"
)
_NON_SORTING = re.compile("[\x88\x89\x98\x9c]|<<|>>")


def trim(text: str) -> str:
    """Drop the ISBD punctuation that ends a subfield, but not an abbreviation's full stop."""
    if not text:
        return text
    text = tidy(text).removesuffix(" +").rstrip(" ,;:/=")
    if not text or text[-1] != ".":
        return text
    word = text[-8:-1].rpartition(" ")[2]
    if word.isalpha():  # as it usually is, and then no pattern is needed
        is_abbreviated = len(word) == 1 or word in _ABBREVIATIONS
    else:
        is_abbreviated = word[-1:] not in "0123456789)]" and _ABBREVIATED.search(text[-8:]) is not None
    return text if is_abbreviated else text[:-1].rstrip(" ,")


def tidy(text: str) -> str:
    """One line with single spaces, without non-sorting markers."""
    if text.isascii() and "  " not in text and "<<" not in text:
        return text.strip()
    return " ".join(_NON_SORTING.sub("", text).split())


_SCRIPTS = {
    "CYRILLIC": "Cyrl", "GREEK": "Grek", "ARABIC": "Arab", "HEBREW": "Hebr", "CJK": "Hani",
    "HIRAGANA": "Jpan", "KATAKANA": "Jpan", "HANGUL": "Kore", "DEVANAGARI": "Deva", "THAI": "Thai",
    "BENGALI": "Beng", "TAMIL": "Taml", "ARMENIAN": "Armn", "GEORGIAN": "Geor", "ETHIOPIC": "Ethi",
    "TIBETAN": "Tibt", "SYRIAC": "Syrc", "GUJARATI": "Gujr", "GURMUKHI": "Guru", "TELUGU": "Telu",
    "KANNADA": "Knda", "MALAYALAM": "Mlym", "SINHALA": "Sinh", "KHMER": "Khmr", "LAO": "Laoo",
    "MYANMAR": "Mymr", "CHEROKEE": "Cher", "MONGOLIAN": "Mong", "ORIYA": "Orya", "THAANA": "Thaa",
    "CANADIAN": "Cans", "COPTIC": "Copt", "TIFINAGH": "Tfng", "NKO": "Nkoo", "YI": "Yiii", "VAI": "Vaii",
    "BOPOMOFO": "Bopo", "GLAGOLITIC": "Glag", "GOTHIC": "Goth", "RUNIC": "Runr", "OGHAM": "Ogam",
    "JAVANESE": "Java", "BALINESE": "Bali", "SUNDANESE": "Sund", "BUGINESE": "Bugi", "ADLAM": "Adlm",
    "SAMARITAN": "Samr", "MANDAIC": "Mand", "OL": "Olck", "MEETEI": "Mtei", "LIMBU": "Limb", "OSAGE": "Osge",
    "CUNEIFORM": "Xsux", "EGYPTIAN": "Egyp", "AVESTAN": "Avst", "DESERET": "Dsrt", "IDEOGRAPHIC": "Hani",
    "LATIN": "Latn", "MODIFIER": "Latn",
}  # fmt: skip


@lru_cache(maxsize=8192)
def _script_of_letter(letter: str) -> str:
    """Zyyy stands for a script that is not listed."""
    plain = unicodedata.normalize("NFKD", letter)[0]
    if plain < "\u0370":
        return "Latn"
    return _SCRIPTS.get(re.split("[ -]", unicodedata.name(plain, ""))[0], "Zyyy")


def script(text: str) -> str:
    """The ISO 15924 code of the script. A stray Greek letter does not make a title Greek."""
    if text.isascii():
        return "Latn"
    found = [_script_of_letter(letter) for letter in text if letter.isalpha()]
    others = [code for code in found if code != "Latn"]
    if not others or len(others) * 4 < len(found):
        return "Latn"
    return next((code for code in ("Jpan", "Kore") if code in others), others[0])


_ADDRESS = re.compile(r"([A-Za-z][A-Za-z0-9+.-]*://(?:[\w.~%:-]+@)?[\w.-]+(?::\d*)?)([/?#].*)?", re.ASCII)
_PLAIN_ADDRESS = re.compile(r"https?://[\w.-]+/[\w.~!$&'()*+,;=:@/?-]*", re.ASCII)
_UNSAFE = re.compile(r"[^A-Za-z0-9._~!$&'()*+,;=:@/?%-]|%(?![0-9A-Fa-f]{2})")


def iri(address: str) -> str:
    """The address as a valid IRI, or "" if it is none."""
    if _PLAIN_ADDRESS.fullmatch(address):
        return address
    found = _ADDRESS.fullmatch(address)
    if not found or (_UNSAFE.search(found[1])):
        return ""
    if not _UNSAFE.search(address):
        return address
    parts = (found[2] or "").split("#", 1)
    return found[1] + "#".join(_UNSAFE.sub(lambda bad: quote(bad[0], safe=""), part) for part in parts)
