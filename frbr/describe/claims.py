"""Claims: the evidence, taken from one record, by which a work and its lower levels are identified."""

from __future__ import annotations

from enum import IntEnum, StrEnum

from frbr.dates import Content
from frbr.describe.headings import Name
from frbr.describe.statements import Value
from frbr.describe.tables.words import Function
from frbr.describe.titles.comparing import Title


class Role(IntEnum):
    MAIN = 0  # the work that a bibliographic record describes
    ANALYTIC = 1  # a work contained in it
    AUTHORITY = 2  # a work established by an authority record
    REFERENCE = 3  # a work that is only cited


class Basis(IntEnum):
    """Where the title of the work was found."""

    TITLE_PROPER = 0
    ORIGINAL_TITLE = 1
    UNIFORM_TITLE = 2
    CONTENTS = 3


class Family(StrEnum):
    """Content that can realize one work: a text may be read aloud, but filming makes a new work."""

    WORDS = "words"
    MUSIC = "music"
    FILM = "moving image"
    IMAGE = "still image"
    MAP = "map"
    OTHER = "other"


class Kind(Value, frozen=True):
    """Claims of different kinds are never joined by title."""

    family: Family = Family.WORDS
    serial: bool = False
    adaptation: str = ""  # the adapter's surname, or the word that shows an adaptation
    selections: bool = False


class Aspect(StrEnum):
    QUALIFIER = "qualifier of the uniform title"
    YEAR = "original year"
    FORM = "literary form"
    SERIES_NUMBER = "number in the series"
    SERIAL_NUMBER = "serial number"
    OPUS = "opus number"
    THEMATIC_NUMBER = "thematic index number"
    MEDIUM = "medium of performance"
    KEY = "key"
    SCALE = "scale"
    AREA = "area mapped"  # west, east, north and south, in minutes
    SUBJECT = "subject"
    DIRECTOR = "director"
    PART = "title of the part"
    SELECTED_FROM = "work selected from"
    DOCUMENT_NUMBER = "government document number"
    VOLUME = "volume"  # of the set or series that is the trait's scope


class Form(StrEnum):
    """The values of `Aspect.FORM` for a text."""

    DRAMA = "drama"
    FICTION = "fiction"
    LITERATURE = "literature"  # coded as fiction, which many libraries do with plays too


class Trait(Value, frozen=True, order=True):
    """Two claims conflict when both have the aspect, in the same scope, with different values."""

    aspect: Aspect
    value: str
    scope: str = ""


class LinkKind(StrEnum):
    OTHER_FORM = "another physical form"
    OTHER_EDITION = "another edition"
    TRANSLATION = "a translation or its original"
    EARLIER = "its earlier title"
    LATER = "its later title"
    OTHER_WORK = "a related work"


class Link(Value, frozen=True):
    kind: LinkKind
    tag: str
    numbers: tuple[str, ...]
    title: Title
    block: str = ""
    qualifier: str = ""


class Modification(StrEnum):
    """Nature of modification (Yee 2.1.1)."""

    TRANSLATION = "translation"
    ABRIDGED = "abridged edition"
    REVISED = "revised edition"
    ENLARGED = "enlarged edition"
    ANNOTATED = "annotated edition"
    ILLUSTRATED = "illustrated edition"
    ARRANGEMENT = "arrangement"
    PERFORMANCE = "performance"
    SCORE = "score"
    PARTS = "edition in parts"
    SUBTITLED = "subtitled version"
    DUBBED = "dubbed version"
    COLORIZED = "colorized version"
    NOT_LETTERBOXED = "wide-screen film not letterboxed"
    ART_REPRODUCTION = "art reproduction"


class Contributor(Value, frozen=True):
    function: Function
    words: tuple[str, ...]  # of the name, folded, forenames first
    surname: str  # its first word, where a heading shows which that is
    label: str


class Version(Value, frozen=True):
    """What tells one expression from another."""

    content: Content
    languages: tuple[str, ...] = ()
    modifications: tuple[Modification, ...] = ()
    contributors: tuple[Contributor, ...] = ()
    edition: str = ""  # normalized
    edition_text: str = ""
    name: str = ""  # such as "Authorized"
    performed: str = ""  # EDTF
    original_language: str = ""


class Wording(Value, frozen=True):
    """A publication as its record transcribes it. It is taken apart only to be compared."""

    title: str = ""
    statement: str = ""
    names: tuple[str, ...] = ()  # of the main and added entries
    place: str = ""
    publisher: str = ""
    date: str = ""
    coded_dates: str = ""  # 008/06-14
    extent: str = ""
    size: str = ""
    numbering: tuple[tuple[str, str], ...] = ()  # each series' title key, with the numbers in it
    marks: tuple[tuple[str, str], ...] = ()  # numbers and addresses that no two publications share, by tag


class Publication(Value, frozen=True):
    """What tells one title-manifestation or manifestation from another. Normalized, but for `wording`."""

    carrier: str
    subtitle: str = ""
    responsibility: str = ""
    series: str = ""
    publisher: tuple[str, ...] = ()
    year: int = 0
    extent: str = ""
    edition: str = ""
    reproduction: str = ""
    isbns: tuple[str, ...] = ()
    wording: Wording = Wording()


class Particulars(Value, frozen=True):
    """What only serves to name a work or an expression. No rule of grouping reads it."""

    compiler_heading: int = 0
    compiler_label: str = ""
    leader_heading: int = 0  # of a performance
    leader_label: str = ""
    supplied_title: str = ""
    host_title: str = ""  # of a contained work


class Claim(Value, frozen=True):
    member: int  # for a main claim, the record's id
    role: Role
    title: Title
    basis: Basis = Basis.TITLE_PROPER
    record: int = 0  # 0 for a reference, which many records may share
    creator: Name | None = None
    creator_heading: int = 0
    creator_label: str = ""
    kind: Kind | None = None  # None where a reference does not say
    traits: tuple[Trait, ...] = ()
    subtitle: Title | None = None  # only one that may tell works apart
    proper: Title | None = None  # None where it is the title
    variants: tuple[Title, ...] = ()
    translated_titles: tuple[Title, ...] = ()  # parallel titles and the like, surer than other variants
    bonds: tuple[str, ...] = ()  # what another record must share, besides the title
    identifiers: tuple[str, ...] = ()  # of the work
    numbers: tuple[str, ...] = ()  # of the record; for a reference, of the record cited
    former_numbers: tuple[str, ...] = ()
    links: tuple[Link, ...] = ()
    version: Version | None = None
    publication: Publication | None = None
    years: tuple[int, int] = (0, 0)  # first and last of publication; 0 unknown, 9999 continuing
    original_year: int = 0
    qualifier: str = ""  # as the cataloguer gave it
    place: str = ""
    body: str = ""
    official: bool = False  # a government publication
    host: int = 0  # of a chapter, and of the record that has it: that record
    title_piece: bool = False  # a contained work that its collection is named after
    part_title: Title | None = None  # a volume's own, which it may also be published under
    particulars: Particulars | None = None

    @property
    def title_proper(self) -> Title:
        return self.proper or self.title
