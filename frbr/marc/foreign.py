"""What a file or record is, when it is not MARC 21."""

import re

_SIGNATURES = (
    (rb"%PDF", "a PDF document"),
    (rb"\xd0\xcf\x11\xe0", "an Excel spreadsheet or Word document"),
    (rb"\{\\rtf", "an RTF document"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "an image"),
    (rb"SQLite format", "an SQLite database"),
    (rb"(?is)\s*(?:<\?xml[^>]*>\s*)?(?:<!doctype html|<html|<head>|<body)", "an HTML page"),
    (rb"(?:HDR[^\r\n]*\s+)?LDR[^\r\n]*\^[\r\n]", "MicroLIF"),
    (rb"[0-9]{5}[a-z]M2\.0|### [0-9]", "MAB2"),
    (rb"\s*TY  - ", "a RIS citation file"),
    (rb"\s*@(?:prefix|base)\b", "RDF in Turtle"),
    (rb"\s*@[A-Za-z]+\{", "a BibTeX file"),
    (rb"00[12][@A-Z] [\x1f$]", "PICA"),
)
_ARCHIVES = (
    (rb"7z\xbc\xaf", "a 7-Zip archive"),
    (rb"Rar!", "a RAR archive"),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive"),
    (rb"(?s).{257}ustar *\x00", "a tar archive of an unusual kind"),
)
_DISPLAY = re.compile(rb"(?m)^\W*245\b|\xc7\x82[a-z]|\xe2\x80\xa1[a-z]")
_XML_VOCABULARIES = (
    (rb"loc\.gov/mods", "MODS XML"),
    (rb"<ONIX", "ONIX XML"),
    (rb"<ead[ >]", "an EAD finding aid"),
    (rb"<rdf:RDF", "RDF/XML"),
    (rb"purl\.org/dc/|<dc:", "Dublin Core XML"),
    (rb"office:spreadsheet", "an Excel spreadsheet"),
)
_UNIMARC_PROCESSING_DATA = re.compile("\x1e100..\x1fa[0-9 ]{8}[a-z|][^\x1e\x1f]{11}")
_UNIMARC_TITLE = re.compile("\x1e200[01 ].\x1f")
_DANMARC_NUMBER = re.compile("\x1e001[0-9 ]{2}\x1fa")


def other_file(head: bytes) -> str:
    """A format known by its first bytes, or nothing."""
    return next((name for pattern, name in _SIGNATURES if re.match(pattern, head)), "")


def other_archive(head: bytes) -> str:
    return next((name for pattern, name in _ARCHIVES if re.match(pattern, head)), "")


def next_step(head: bytes) -> str:
    if not _DISPLAY.search(head):
        return ""
    return (
        "; if it was pasted from a catalog's display, export the records as MARC 21 or MARCXML instead,"
        " or write each field on a line, like =245  10$aTitle"
    )


def other_xml(head: bytes) -> str:
    return next((name for pattern, name in _XML_VOCABULARIES if re.search(pattern, head)), "")


def unknown_file(head: bytes) -> str:
    if re.search(rb"[\x00-\x08\x0e-\x19]", head):
        return "binary data of an unknown kind"
    lines = head.splitlines()[:5]
    for separator in b",;\t":
        if len(lines) > 1 and lines[0].count(separator) and all(separator in line for line in lines if line):
            return "a spreadsheet saved as delimited text (CSV or TSV)"
    return "plain text"


def other_marc(leader: str, fields: str) -> str:
    """Why this record, which has a MARC structure, is not MARC 21; or nothing."""
    if "\x1e008" not in fields:
        titled = "\x1e245" not in fields and _UNIMARC_TITLE.search(fields)
        if titled or _UNIMARC_PROCESSING_DATA.search(fields):
            return "this is UNIMARC, not MARC 21; convert it first"
        if leader[10:12] == "00" and "\x1f" not in fields:
            return "this is ISO 2709 without indicators or subfields (as from CDS/ISIS), not MARC 21"
    return ""


def is_danmarc(fields: str) -> bool:
    """It shares enough tags with MARC 21 to be worth keeping, with a warning."""
    return _DANMARC_NUMBER.match(fields) is not None and "\x1e00800\x1f" in fields
