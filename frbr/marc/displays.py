"""MARC as a catalog or Connexion shows it, pasted into a file: tag, indicators and marked subfields."""

import re
from collections.abc import Sequence

from frbr.marc import canonical
from frbr.marc.events import Fault, FaultKind
from frbr.marc.record import SUBFIELD_START

# Displays indent a wrapped line by more than this. Some give the leader no tag.
LINE = (
    r" {0,4}(?P<tag>(?=[0-9]{5}[acdnp][a-z]{2}.{12}4500)|LEADER|Leader|LDR|[0-9]{3}(?![,.:;)-]))"
    r"(?:(?<![0-9])|(?=[ \t_#\\]|\xa0|\xc2|[0-9][ _#\\]?[0-9]?[^0-9 ,.;)-]))"
)
LEADER_TAGS = ("LEADER", "LDR", "000", "")
_DELIMITERS = ("ǂ", "‡", "▼", "|", "$$", "$")
_MARK = r"[0-9_#\\]"
_TITLE = re.compile(
    rb"(?:^|[\r\n]) {0,4}245(?:[ \t]|\xc2?\xa0)*[01_#\\](?:[ \t]|\xc2?\xa0)*[0-9_#\\ ](?! *- [A-Z]{5})"
)
_TAGGED = re.compile(rb"(?:^|[\r\n]) {0,4}[0-9]{3}[^,;]")
# A display may close up a blank indicator, and then only the tag says which one is left.
_NO_INDICATORS = re.compile(
    "01[0589]|020|03[058]|04[0234]|25[045]|263|3(?:00|10|21|3[678]|4.|8[01])|50[0124]|51[358]|53[038]|54[06]|5[89]0"
)
_SECOND_ONLY = re.compile("047|072|222|264|440|64[78]|65[01567]|830")


def recognises(head: bytes) -> bool:
    return _TITLE.search(head) is not None and len(_TAGGED.findall(head)) > 1


def parts(lines: Sequence[tuple[str, str]], faults: list[Fault]) -> tuple[str, list[str]]:
    """The leader and the fields, from each line's tag and what follows it."""
    faults.append(Fault(FaultKind.DISPLAY, "an export in MARC 21 or MARCXML is safer"))
    shown = [(tag, text.replace("\xa0", " ").rstrip()) for tag, text in lines]
    data = "\n".join(text for tag, text in shown if tag > "009" and tag.isdigit())
    delimiter = next((each for each in _DELIMITERS if re.search(re.escape(each) + "[a-z]", data)), "ǂ")
    leader, fields = "", []
    for tag, text in shown:
        if tag.upper() in LEADER_TAGS:
            leader = _coded(text)
        elif canonical.is_control_tag(tag):
            fields.append(
                tag
                + (
                    _coded(text).ljust(40)
                    if tag == "008"
                    else _coded(text)
                    if tag in "006 007"
                    else text.strip()
                )
            )
        else:
            indicators, rest = _indicators(tag, text)
            fields.append(tag + indicators + _subfields(rest, delimiter))
    return leader, fields


def _coded(text: str) -> str:
    return re.sub(r"[_#\\^]", " ", text.strip())


def _indicators(tag: str, text: str) -> tuple[str, str]:
    mark = r"[_#\\]" if _NO_INDICATORS.match(tag) else _MARK
    ends = r"(?=[ \t|$ǂ‡▼])"
    for pattern in (
        rf"({mark})([ 0-9_#\\])",  # closed up to the tag
        rf"( )({mark})(?=[^ \t0-9_#\\])",
        rf"[ \t]+({mark})\t?({mark}){ends}",
        rf"[ \t]+({mark}) ({mark})(?=\t| *[|$ǂ‡▼]|  )",
        rf"(?:\t ?\t| ( ))({mark}){ends}",
    ):
        if found := re.match(pattern, text):
            return _coded_pair(found[1] or " ", found[2]), text[found.end() :]
    if found := re.match(rf"[ \t]+({mark}){ends}", text):
        pair = (" ", found[1]) if _SECOND_ONLY.match(tag) else (found[1], " ")
        return _coded_pair(*pair), text[found.end() :]
    return "  ", text


def _coded_pair(first: str, second: str) -> str:
    return re.sub("[^0-9]", " ", first + second)


def _subfields(text: str, delimiter: str) -> str:
    """Many displays leave out the first $a."""
    code = "[a-z]|[0-9](?![0-9.,])" if delimiter == "$" else "[a-z0-9]"
    first, *others = re.split(f"{re.escape(delimiter)}(?={code})", text)
    coded = ["a" + first, *others] if first.strip() else others
    return "".join(SUBFIELD_START + each[0] + each[1:].strip() for each in coded)
