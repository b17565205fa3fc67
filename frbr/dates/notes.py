"""Dates in notes, such as "Originally published in 1971" and "Recorded May 8-11, 2015"."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from frbr.dates.content import Content
from frbr.dates.edtf import Edtf
from frbr.dates.nature import Nature
from frbr.dates.scanning import NUMBER, OTHER_WORD
from frbr.dates.statements import Phrase, read_prose
from frbr.dates.vocabulary import YEAR, Vocabulary, Word, any_of, fold
from frbr.memo import remembered
from frbr.tables import Table

# A quotation's source follows "--; a full stop after a short word may only mark an abbreviation.
_SOURCE = re.compile(r"\"[. ]*--?")
_SENTENCE_END = re.compile(r"(?<=[a-z]{5})\. |(?<=[0-9]{4})\. ")
_NEXT_AREA = re.compile(r"(?<=[0-9]{4})\. --? ")
_PUBLISHER = re.compile(r" : [^:]*?,(?= ?[\[c©p]*[12][0-9]{2})")
_FORMER_TITLE = re.compile(r"\btit[a-z]{2,3} ?:[^.,;:(\[]*")
_NOT_A_NAME = "(?<! by )(?<![0-9])"  # as in "released by Recorded Books"
_LEAD_START = re.compile(r"(?<!\b[a-z])\.[\"']? |; ")
_QUOTED = re.compile(r"""["“„«][^"“”„«»]+["“”»]|(?<![a-z])['‘].+?'(?![a-z])""")
_WORD = re.compile(r"[^\W\d_]+|(?<![0-9])[0-9]{1,3}(?![0-9])")
_YEAR = re.compile(YEAR)
# All that a German or Dutch note has before its last word, as in "1922 von Max Rell bearbeitet".
_BEFORE_THE_VERB = re.compile(rf"(?:im jahre? |in |the )?{YEAR} (?:(?:von|door|in) [^0-9;]{{1,50}} )?")
_IN_A_SEASON = re.compile(r"(?:in|during) the (?:spring|summer|autumn|fall|winter) of $")
_LONE_YEAR = re.compile(rf"\({YEAR}\)")
# The title of the piece that is meant, as in 'First published in 1952: "The toll house"'.
_NAMED_AFTER_THE_YEAR = re.compile(rf"""[^:0-9]*{YEAR} ?: *["“„«'‘] ?([^"“”»]+)""")
_GAP, _LONGEST_GAP = " ... ", 80
_FIRST_PRINTED_BOOKS = 1450


class NotePhrase(Table, frozen=True):
    nature: Nature
    levels: tuple[Literal["work", "expression"], ...]
    words: tuple[str, ...]
    content: tuple[Content, ...] = ()
    several: bool = False
    unless_changed: bool = False
    within: int = 0
    noun: bool = False
    bare: bool = False
    earlier: bool = False


class NotesTable(Table, frozen=True):
    about_something_else: tuple[str, ...]
    about_a_part: tuple[str, ...]
    about_a_change: tuple[str, ...]
    about_the_whole: tuple[str, ...]
    fillers: tuple[str, ...]
    about_a_film: tuple[str, ...]
    about_a_book: tuple[str, ...]
    turning_aside: tuple[str, ...]
    phrases: dict[str, NotePhrase]


class NoteDate(NamedTuple):
    value: Edtf
    phrase: NotePhrase


class NotePhrases:
    """The phrases for one type of content. Their patterns are compiled when first needed."""

    def __init__(self, table: NotesTable, content: Content) -> None:
        self._table = table
        self._other_medium = table.about_a_book if content is Content.MOVING_IMAGE else table.about_a_film
        suitable = [
            phrase for phrase in table.phrases.values() if not phrase.content or content in phrase.content
        ]
        # One that names this content beats one for any. After a gap, more words may have to follow.
        self.by_opening: dict[str, list[tuple[str, NotePhrase]]] = {}
        for phrase in sorted(suitable, key=lambda phrase: not phrase.content):
            for words in phrase.words:
                opening, _, closing = fold(words).partition(_GAP)
                self.by_opening.setdefault(opening, []).append((closing, phrase))
        self.fillers = frozenset(map(fold, table.fillers))

    @cached_property
    def _finder(self) -> re.Pattern[str]:
        return re.compile(_NOT_A_NAME + any_of(self.by_opening))

    @cached_property
    def about_something_else(self) -> re.Pattern[str]:
        return re.compile(any_of(self._table.about_something_else))

    @cached_property
    def about_a_part(self) -> re.Pattern[str]:
        return re.compile(rf"\W*{any_of(self._table.about_a_part)}")

    @cached_property
    def about_another_medium(self) -> re.Pattern[str]:
        return re.compile(any_of(self._other_medium))

    @cached_property
    def about_a_change(self) -> re.Pattern[str]:
        return re.compile(any_of(self._table.about_a_change))

    @cached_property
    def about_the_whole(self) -> re.Pattern[str]:
        return re.compile(any_of(self._table.about_the_whole))

    @cached_property
    def turning_aside(self) -> re.Pattern[str]:
        return re.compile(any_of(self._table.turning_aside))

    def find(self, text: str) -> list[tuple[int, int, NotePhrase]]:
        """Each phrase in the text, with where it starts and ends."""
        found = []
        for match in self._finder.finditer(text):
            rest = text[match.end() : match.end() + _LONGEST_GAP]
            if phrase := next((each for closing, each in self.by_opening[match[0]] if closing in rest), None):
                found.append((*match.span(), phrase))
        return found


@remembered(4096)
def _phrases_in(note: str, phrases: NotePhrases) -> tuple[str, list[tuple[int, int, NotePhrase]]]:
    text = _SOURCE.split(fold(note))[0]
    return text, phrases.find(text)


def read_note(
    note: str,
    phrases: NotePhrases,
    vocabulary: Vocabulary,
    otherwise: NotePhrase | None = None,
    titles: Iterable[str] = (),
) -> list[NoteDate]:
    """`otherwise` is what the field itself means. By its `titles`, a note may name the work as a whole."""
    text, found = _phrases_in(note, phrases)
    if not found:
        return list(_dates(text, otherwise, vocabulary)) if otherwise else []
    titles = tuple(filter(None, map(fold, titles)))
    for title in titles:
        if title not in text:  # as a rule, and then no pattern need be compiled
            continue
        # The words of the work's own title mean nothing, as in "Family stories was first staged".
        named = re.compile(rf"(?<![a-z]){re.escape(title)}(?![a-z])").search(text, 0, found[0][0])
        if named and not _WORD.search(text, 0, named.start() - len("the ")):
            text = " " * named.end() + text[named.end() :]
    found = [each for each in found if not each[2].bare or _opens_a_sentence(text[: each[0]], phrases)]
    if not found:
        return list(_dates(text, otherwise, vocabulary)) if otherwise else []
    dates: list[NoteDate] = []
    previous, is_whole = 0, True
    for (start, end, phrase), following in zip(found, [*found[1:], None], strict=True):
        if phrases.about_something_else.search(text, 0, start) or (
            not phrase.several and phrases.about_a_part.match(text, end)
        ):
            break
        *earlier, lead = _LEAD_START.split(text[previous:start])
        if earlier or not previous:  # otherwise the sentence goes on about the same thing
            is_whole = not _QUOTED.search(lead) if phrase.noun else _is_about_the_whole(lead, phrases)
        if piece := _NAMED_AFTER_THE_YEAR.match(text, end):
            is_whole = is_whole and any(title in piece[1] for title in titles)
        if not previous and _BEFORE_THE_VERB.fullmatch(text, 0, start) and _ends_the_note(phrase, text[end:]):
            dates += _dates(text[:start], phrase, vocabulary)
        elif phrase.several or (is_whole and not phrases.about_another_medium.search(text, 0, start)):
            clause = _reach(text[end : following[0] if following else None], phrase, phrases)
            # German and Dutch put the year first, as in "1897 erstmals erschienen".
            is_inverted = not previous and _YEAR.search(lead) and not _YEAR.search(text, end)
            is_plain = is_inverted and (
                _is_the_fields_own(phrase, otherwise) or phrases.fillers.issuperset(_WORD.findall(lead)[-2:])
            )
            dates += _dates(lead if is_plain and not phrase.within else clause, phrase, vocabulary)
        previous = end
    return dates


def _opens_a_sentence(before: str, phrases: NotePhrases) -> bool:
    return phrases.fillers.issuperset(_WORD.findall(_LEAD_START.split(before)[-1]))


def _ends_the_note(phrase: NotePhrase, rest: str) -> bool:
    """Only an arranger or a medium may follow, as in "The 1922 orchestration by Max Rell"."""
    is_of_a_version = phrase.nature is Nature.CREATION and "work" not in phrase.levels
    return not _YEAR.search(rest) if is_of_a_version else not rest.strip(" .")


def _is_the_fields_own(phrase: NotePhrase, otherwise: NotePhrase | None) -> bool:
    """Every date in a 518 is one of recording, on whichever side of "aufgenommen" it stands."""
    return phrase.several and otherwise is not None and otherwise.nature is phrase.nature


def _is_about_the_whole(lead: str, phrases: NotePhrases) -> bool:
    """What a sentence has before the phrase is the title of a part, unless it is known to be harmless."""
    unquoted = _QUOTED.sub(" ", lead)
    return phrases.fillers.issuperset(_WORD.findall(lead)) or bool(phrases.about_the_whole.search(unquoted))


def _reach(clause: str, phrase: NotePhrase, phrases: NotePhrases) -> str:
    """As much of the clause as can hold the phrase's date: none in "Written for the fair of 1851"."""
    if not phrase.within:
        return clause
    year = re.search("[0-9]{3}|[0-9]th", clause)
    gap = _IN_A_SEASON.sub("", clause[: year.start()]) if year else ""
    if year and _LONE_YEAR.match(clause, max(year.start() - 1, 0)):
        gap = gap[:-1]  # other parentheses hold a person's dates
    return (
        "" if "(" in gap or len(gap.split()) > phrase.within or phrases.turning_aside.search(gap) else clause
    )


def _dates(clause: str, phrase: NotePhrase, vocabulary: Vocabulary) -> Iterator[NoteDate]:
    if phrase.nature is Nature.EARLIEST_PUBLICATION:
        values = _citation_date(clause, vocabulary)
    elif phrase.several:
        values = _dated(read_prose(_NEXT_AREA.split(clause)[0], vocabulary))
    else:
        values = _dated(read_prose(_SENTENCE_END.split(clause)[0].partition(";")[0], vocabulary))
    if phrase.several or len(values) == 1:
        yield from (NoteDate(value, phrase) for value in values)


def _citation_date(clause: str, vocabulary: Vocabulary) -> list[Edtf]:
    """The date after "Place : Publisher," if a citation follows, since its title may hold years too."""
    clause = _FORMER_TITLE.sub(" ", clause)
    publisher = _PUBLISHER.search(clause) if clause.lstrip().startswith(":") else None
    phrases = read_prose(clause[publisher.end() :] if publisher else clause, vocabulary)
    if len(phrases) > 1 and phrases[0].before[-2:] == (NUMBER, ","):
        # What follows a volume or issue may be pages, as in "no. 11, 1645-1656, 2004".
        phrases = phrases[-1:]
    values = _dated(phrases)
    return [value for value in values if (value.latest or 0) >= _FIRST_PRINTED_BOOKS][:1]


def _dated(phrases: list[Phrase]) -> list[Edtf]:
    return [phrase.value for phrase in phrases if phrase.value and not _is_name_or_number(phrase)]


def _is_name_or_number(phrase: Phrase) -> bool:
    """As in "Census of 1890", "TM 30-1504" and "12:1501-1510"."""
    if phrase.before[-2:] in ((NUMBER, "-"), (NUMBER, "/"), (NUMBER, ":"), (OTHER_WORD, "-")):
        return True
    is_bare_year = phrase.value is not None and phrase.value.text.isdigit()
    return is_bare_year and phrase.before[-1:] == (Word.IN_TITLE,)
