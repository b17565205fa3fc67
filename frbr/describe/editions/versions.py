"""What tells one expression from another (Yee 2.1), and the statements that say so."""

from __future__ import annotations

import re
from functools import lru_cache

from frbr.dates import Content, Nature
from frbr.describe.agents.contributors import Responsibility
from frbr.describe.claims import Modification, Version
from frbr.describe.dates.of_record import RecordDates
from frbr.describe.draft import Draft
from frbr.describe.editions.east_asian import in_words
from frbr.describe.editions.physical import is_run_together_translation, language_codes
from frbr.describe.tables.words import Function, Words
from frbr.describe.titles.comparing import normalize
from frbr.describe.titles.of_works import work_title
from frbr.describe.titles.recoding import recoded
from frbr.describe.titles.transcribing import Transcription
from frbr.text import fold, trim

LANGUAGE_IRI = "http://id.loc.gov/vocabulary/languages/"
_LANGUAGE_ROLES = {
    "p": "cat:captionLanguage",
    "q": "cat:soundTrackLanguage",
    "d": "cat:sungLanguage",
    "e": "cat:librettoLanguage",
    "j": "cat:subtitleLanguage",
    "i": "cat:intertitleLanguage",
    "b": "cat:summaryLanguage",
}
_BY_FUNCTION = {
    Function.TRANSLATOR: Modification.TRANSLATION,
    Function.ABRIDGER: Modification.ABRIDGED,
    Function.ILLUSTRATOR: Modification.ILLUSTRATED,
    Function.ARRANGER: Modification.ARRANGEMENT,
}
_BY_CONTENT = {
    Content.PERFORMED_MUSIC: Modification.PERFORMANCE,
    Content.SPOKEN_WORD: Modification.PERFORMANCE,
    Content.NOTATED_MUSIC: Modification.SCORE,
}
_FILM_NOTES = {
    "dubbed": Modification.DUBBED,
    "colorized": Modification.COLORIZED,
    "colourised": Modification.COLORIZED,
    "pan and scan": Modification.NOT_LETTERBOXED,
    "formatted to fit": Modification.NOT_LETTERBOXED,
}
_CAPTURE = (Nature.RECORDING, Nature.BROADCAST)
_MUSIC_FORMATS = {"c": "accompaniment reduced for keyboard", "k": "vocal score", "d": "voice score"}


def original_language(draft: Draft) -> str:
    if "041" not in draft.record.by_tag:
        return ""
    if stated := language_codes(draft.record, "h", draft.rules):
        return stated[-1]
    return language_codes(draft.record, "a", draft.rules)[-1:][0] if _has_old_style_original(draft) else ""


def _has_old_style_original(draft: Draft) -> bool:
    return (
        is_run_together_translation(draft.record) and len(language_codes(draft.record, "a", draft.rules)) > 1
    )


def is_translation(draft: Draft) -> bool:
    if original := original_language(draft):
        return (original,) != draft.languages
    uniform, coded = draft.record.first("240", "130"), draft.record.first("041")
    return bool(
        (uniform and recoded(uniform, draft.rules).first("l"))
        or (coded and coded.indicators[0] == "1")
        or "765" in draft.record.by_tag
    )


def version_of(
    draft: Draft, people: Responsibility, dates: RecordDates, translated: bool, found: Transcription
) -> Version:
    record = draft.record
    edition, edition_text, modifications = _edition(draft, found.edition)
    modifications |= _modifications(draft, people, fold(found.subtitle))
    if translated:
        modifications.add(Modification.TRANSLATION)
    uniform = record.first("240", "130")
    if name := trim(uniform.text("s")) if uniform else "":
        draft.state("cat:versionName", name)
    if draft.content is Content.NOTATED_MUSIC:
        name = name or _MUSIC_FORMATS.get(record.control("008")[20:21], "")
    ordered = tuple(sorted(modifications))
    for modification in ordered:
        draft.state("cat:natureOfModification", modification.value)
    draft.state("cat:contentType", str(draft.content))
    _state_languages(draft)
    return Version(
        draft.content,
        draft.languages,
        ordered,
        people.contributors,
        edition,
        edition_text,
        name,
        _first_capture(dates) if Modification.PERFORMANCE in modifications else "",
        original_language(draft),
    )


def _first_capture(dates: RecordDates) -> str:
    captured = [d.edtf.text.partition("/")[0] for d in dates.expression if d.edtf and d.nature in _CAPTURE]
    return min(captured, default="")


def _state_languages(draft: Draft) -> None:
    name = draft.rules.languages.name
    for code in draft.languages:
        draft.state("dcterms:language", name(code), target=LANGUAGE_IRI + code)
    if "041" in draft.record.by_tag:
        for codes, term in _LANGUAGE_ROLES.items():
            spoken_in_film = codes == "q" and draft.content is Content.MOVING_IMAGE
            for code in language_codes(draft.record, "aq" if spoken_in_film else codes, draft.rules):
                draft.state(term, name(code), target=LANGUAGE_IRI + code)


def _modifications(draft: Draft, people: Responsibility, subtitle: str) -> set[Modification]:
    record, words = draft.record, draft.rules.words
    functions: list[Function] = []
    for clause in people.clauses:
        functions += clause.functions
    for contributor in people.contributors:
        functions.append(contributor.function)
    found = {_BY_FUNCTION[each] for each in functions if each in _BY_FUNCTION} if functions else set()
    if draft.content in _BY_CONTENT:
        found.add(_BY_CONTENT[draft.content])
    if words.declares(words.abridged, subtitle):
        found.add(Modification.ABRIDGED)
    for note in draft.general_notes:
        if len(note) < 30 and _says_abridged(note, words):
            found.add(Modification.ABRIDGED)
    uniform = record.first("240", "130")
    if (
        uniform
        and uniform.first("k")
        and (title := work_title(uniform, words)).selections
        and not title.collective
    ):
        found.add(Modification.ABRIDGED)
    if uniform and any(field.first("o") for field in record.all("240", "130")):
        found.add(Modification.ARRANGEMENT)
    if draft.content is Content.NOTATED_MUSIC:
        extent = " ".join(field.first("a") for field in record.all("300"))
        if re.search(r"\bparts?\b", extent) and "score" not in extent:
            found = found - {Modification.SCORE} | {Modification.PARTS}
    if draft.content is Content.MOVING_IMAGE:
        notes = fold(" ".join(field.text("ab") for field in record.all("250", "500", "538", "546")))
        found.update(modification for phrase, modification in _FILM_NOTES.items() if phrase in notes)
        if language_codes(record, "j", draft.rules) and original_language(draft) not in (
            "",
            "eng",
            *language_codes(record, "j", draft.rules),
        ):
            found.add(Modification.SUBTITLED)
    if draft.content is Content.STILL_IMAGE and _reproduces_art(draft):
        found.add(Modification.ART_REPRODUCTION)
    return found


@lru_cache(maxsize=1024)
def _says_abridged(note: str, words: Words) -> bool:
    """Only a short note without a year: "Abridged ed. published 1950" is about another edition."""
    folded = fold(note)
    return bool(words.abridged.find(folded)) and not re.search(r"\d", folded)


def _reproduces_art(draft: Draft) -> bool:
    if draft.record.control("008")[33:34] == "a":
        return False
    described = " ".join(field.text("ah") for field in draft.record.all("245", "300", "500", "655"))
    return (
        draft.record.control("008")[33:34] == "c"
        or "534" in draft.record.by_tag
        or "reproduction" in described.lower()
    )


def _edition(draft: Draft, run_on: str) -> tuple[str, str, set[Modification]]:
    """The edition statements that are about content (Yee 2.2.4), normalized and as transcribed."""
    keys, texts = [], []
    modifications: set[Modification] = set()
    for field in draft.record.all("250"):
        text = trim(field.text("ab"))
        key, found = edition_of_content(field.first("a"), draft)
        draft.state(
            "cat:editionStatement" if key else "cat:carrierEditionStatement",
            text,
            language=draft.language_tag(field, text),
        )
        if key:
            keys.append(key)
            texts.append(trim(field.first("a")))
            modifications |= found
    if run_on and "250" not in draft.record.by_tag:
        key, modifications = edition_of_content(run_on, draft)
        keys, texts = ([key], [run_on]) if key else ([], [])
    for field in draft.other_scripts:
        if field.tag == "250":
            text = trim(field.text("ab"))
            term = "cat:editionStatement" if keys else "cat:carrierEditionStatement"
            draft.state(term, text, language=draft.language_tag(field, text))
    return " ".join(keys), ", ".join(texts), modifications


def edition_of_content(statement: str, draft: Draft) -> tuple[str, set[Modification]]:
    words = draft.rules.words
    statement = in_words(statement)
    folded = fold(statement)
    lists = {
        Modification.ABRIDGED: words.abridged,
        Modification.REVISED: words.revised,
        Modification.ENLARGED: words.enlarged,
        Modification.ANNOTATED: words.annotated,
    }
    found = {modification for modification, phrases in lists.items() if phrases.find(folded)}
    numbers = _edition_number(statement, words)
    if not found and not numbers and words.carrier_editions.find(folded):
        return "", found
    names_language = bool(
        draft.rules.languages.named(statement.strip("[ ").partition(" ")[0])
    ) and not folded.startswith(tuple(draft.rules.languages.name(code).lower() for code in draft.languages))
    if not found and (
        words.versions.find(folded) or names_language or (draft.serial and not re.search(r"\d", folded))
    ):
        return " ".join(word for word in folded.split() if word not in ("ed", "edition")), found
    if numbers and numbers[0] != "1" and (found or not _numbers_printings(draft)):
        return " ".join(numbers), found or {Modification.REVISED}
    if not found and folded.startswith("new ed") and not _numbers_printings(draft):
        return "new", {Modification.REVISED}
    return " ".join(sorted(found)), found


@lru_cache(maxsize=1024)
def _edition_number(statement: str, words: Words) -> tuple[str, ...]:
    """ "2nd rev. ed." numbers the text; "2nd Vintage ed." and "2nd printing" do not."""
    lists = (words.revised, words.enlarged, words.annotated, words.abridged)
    for clause in statement.split(","):
        tokens = normalize(f"edition {clause} .", words).split()[1:]
        is_changed = any(each.find(fold(clause)) for each in lists)
        # A lone letter is an ending or a conjunction: "2-е изд.", "popr. i uzup.". But "7. p." is a printing.
        skips_letters = is_changed or not words.edition_words.isdisjoint(tokens)
        others = [
            words.ordinals.get(t, t)
            for t in tokens
            if t not in words.edition_words
            and (len(t) > 1 or t.isdigit() or not (skips_letters or t == "&"))
            and not any(each.find(t) for each in lists)
        ]
        numbers = [
            found[0]
            for token in others
            if (found := re.fullmatch(r"(\d+)\D{0,3}", token) and re.findall(r"\d+", token))
        ]
        # Whatever follows "2e éd." only says how it was revised.
        leads = len(tokens) > 2 and tokens[0][0].isdigit() and tokens[1] in words.edition_words
        if (
            numbers
            and (len(numbers) == len(others) or len(numbers[-1]) == 4 or (leads and is_changed))
            and not words.carrier_editions.find(fold(clause))
        ):
            return tuple(numbers)
    return ()


def _numbers_printings(draft: Draft) -> bool:
    """A novel's "33rd edition" is the same text, and so is any plain edition in some book trades."""
    is_fiction = draft.content is Content.TEXT and draft.record.control("008")[33:34] in ("1", "f", "j")
    return is_fiction or (
        not draft.rules.words.printing_languages.isdisjoint(draft.languages[:1]) and not is_official(draft)
    )


def is_official(draft: Draft) -> bool:
    """A state university's press is coded as a government's, but its authors write for themselves."""
    record = draft.record
    if "086" in record.by_tag:
        return True
    codes = tuple("fi" if "100" in record.by_tag else "fsilmco")
    return record.leader[6] in "aemgk" and record.control("008")[28:29] in codes
