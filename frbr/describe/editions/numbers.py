"""Control numbers and standard numbers, normalized so that equal ones compare equal."""

from __future__ import annotations

import re
from functools import lru_cache

from frbr.describe.tables.codes import Terms
from frbr.marc.record import Field, Record
from frbr.memo import remembered
from frbr.text import iri

_PREFIXED = re.compile(r"\s*\(([^)]+)\)\s*(.+)")
_OCLC = re.compile(r"(?:oc[a-z]7?|on)?0*([1-9]\d*)\.?", re.IGNORECASE)
_OCLC_001 = re.compile(r"(ocm|ocn|on)\d")
_LCCN = re.compile(r"([a-z]{0,3})(\d{2}|\d{4})-?(\d{1,6})")
_ISSN = re.compile(r"(\d{4})-?(\d{3}[\dXx])")
_ISBN = re.compile(r"\s*(\d[\d -]{8,15}[\dXx])")
_IRI = re.compile(r"(?:\(uri\) ?)?(https?://\S+?)\.?")
_NAMED_WITH_HTTP = re.compile(r"https://(?:id\.loc\.gov|id\.worldcat\.org|viaf\.org)/")
_OWN_WORK = re.compile(r"/work/[0-9a-f]{16}$")


def control_number(text: str, source: str = "") -> str:
    """ "(OCoLC)ocm0012" is "oclc:12". A number without an agency means something only within its source."""
    if text.startswith("(OCoLC)") and (digits := _OCLC.fullmatch(text, 7)):
        return f"oclc:{digits[1]}"
    found = _PREFIXED.fullmatch(text)
    if not found:
        return f"in {source}:{text.strip()}" if text.strip() else ""
    agency, number = found[1].strip().casefold(), "".join(found[2].split())
    if agency == "ocolc":
        return f"oclc:{digits[1]}" if (digits := _OCLC.fullmatch(number)) else ""
    if agency == "dlc":
        return lccn(number)
    return f"{agency}:{number}"


def lccn(text: str) -> str:
    found = _LCCN.fullmatch("".join(text.partition("/")[0].split()).lower().rstrip("."))
    if not found:
        return ""
    return f"lccn:{found[1]}{found[2]}{found[3].zfill(6) if '-' in text else found[3]}"


def issn(text: str) -> str:
    found = _ISSN.search(text)
    return f"issn:{found[1]}{found[2].upper()}" if found and found[1] + found[2] != "00000000" else ""


@lru_cache(maxsize=256)
def isbn13(text: str) -> str:
    """The ISBN at the start of the text as 13 digits, or "" if its check digit is wrong."""
    found = _ISBN.match(text)
    digits = found[1].replace("-", "").replace(" ", "").upper() if found and found[1].isascii() else ""
    if len(digits) == 10:
        total = sum((10 - i) * (10 if digit == "X" else int(digit)) for i, digit in enumerate(digits))
        return "" if total % 11 else _with_check_digit("978" + digits[:9])
    return digits if len(digits) == 13 and digits == _with_check_digit(digits[:12]) else ""


def _with_check_digit(twelve: str) -> str:
    return twelve + str(-sum(int(digit) * (3 if i % 2 else 1) for i, digit in enumerate(twelve)) % 10)


def own_numbers(record: Record, source: str) -> tuple[str, ...]:
    """The numbers by which another record may link to this one, the current OCLC number first."""
    number, agency = record.control("001").strip(), record.control("003").strip()
    found, has_oclc = [], False
    for field in record.all("035"):
        for value in field.values("a"):
            if value.startswith("("):
                found.append(control_number(value))
                has_oclc = has_oclc or found[-1].startswith("oclc:")
    if _OCLC_001.match(number):
        agency = "OCoLC"
    # Many systems overwrite the 001 and leave the 003 of the agency that the record came from.
    if agency and not (has_oclc and agency == "OCoLC") and not (agency == "DLC" and "010" in record.by_tag):
        found.append(control_number(f"({agency}){number}"))
    found.append(control_number(number, source))
    for field in record.all("010", "016", "022"):
        value = field.first("a")
        if field.tag != "016":
            found.append(lccn(value) if field.tag == "010" else issn(value))
        elif value.strip():
            # Without a source, the number is Library and Archives Canada's.
            found.append(control_number(f"({field.first('2').strip() or 'CaOONL'}){value}"))
    return tuple(dict.fromkeys(filter(None, found)))


def former_numbers(record: Record) -> tuple[str, ...]:
    """The OCLC numbers of records that were merged into this one. Old links still use them."""
    found = []
    for field in record.all("019", "035"):
        for code, value in field.subfields:
            if code == "a" and field.tag == "019":
                found.append(control_number(f"(OCoLC){value}"))
            elif code == "z" and field.tag == "035" and value.startswith("(OCoLC)"):
                found.append(control_number(value))
    return tuple(dict.fromkeys(filter(None, found))) if found else ()


def linked_numbers(field: Field, source: str) -> tuple[str, ...]:
    """What a linking field points at, the most reliable number first."""
    found = [control_number(value, source) for value in field.values("w")]
    if len(found) > 1:
        found.sort(key=lambda number: (not number.startswith("oclc:"), not number.startswith("lccn:")))
    if field.values("xz"):
        found += map(issn, field.values("x"))
        found += [f"isbn:{isbn}" for value in field.values("z") if (isbn := isbn13(value))]
    return tuple(filter(None, found))


def authority_identifiers(field: Field, terms: Terms) -> tuple[str, ...]:
    """$0 and $1, as IRIs where their scheme has them.

    Our own work IRIs come back in enriched records. They are left out, or today's grouping would be frozen.
    """
    if not (values := field.values("01")):
        return ()
    return _identifiers(tuple(values), terms)


@remembered(4096)
def _identifiers(values: tuple[str, ...], terms: Terms) -> tuple[str, ...]:
    found = set()
    for value in values:
        if (identifier := authority_identifier(value.strip(), terms)) and not _OWN_WORK.search(identifier):
            found.add(identifier)
    return tuple(sorted(found))


def authority_identifier(text: str, terms: Terms) -> str:
    if found := _IRI.fullmatch(text):
        return _canonical(found[1])
    text = "".join(text.split()).rstrip(".")
    if (found := re.fullmatch(r"\(DLC\)([a-z]+)(\d+)", text)) and found[1] in terms.lccn_links:
        return iri(terms.lccn_links[found[1]] + found[1] + found[2])
    for prefix, base in terms.identifier_links.items():
        if text.startswith(prefix):
            number = text.removeprefix(prefix)
            return iri(base + (number.lstrip("0") if prefix.endswith("fst") else number))
    return text if _PREFIXED.fullmatch(text) else ""


def _canonical(address: str) -> str:
    """These services are reached by https, but name things with http."""
    return iri(f"http{address[5:]}" if _NAMED_WITH_HTTP.match(address) else address)


def scheme_of(identifier: str) -> str:
    """Two different identifiers of one scheme name two different things."""
    return (
        identifier.partition(")")[0]
        if identifier.startswith("(")
        else identifier.rstrip("/").rpartition("/")[0]
    )
