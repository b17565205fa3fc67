"""EDTF values, cataloguers' date statements and the order of preference among dates."""

from frbr.dates.coded import as_046
from frbr.dates.content import Content
from frbr.dates.edtf import Edtf, parse_edtf
from frbr.dates.nature import Nature
from frbr.dates.preference import settle
from frbr.dates.rules import DateRules, date_rules
from frbr.dates.typed import Chronology, TypedDate
from frbr.dates.wording import spoken

__all__ = [
    "Chronology",
    "Content",
    "DateRules",
    "Edtf",
    "Nature",
    "TypedDate",
    "as_046",
    "bounds",
    "coded",
    "date_rules",
    "edtf",
    "notes",
    "numbering",
    "parse_edtf",
    "scanning",
    "settle",
    "spoken",
    "statements",
    "vocabulary",
]
