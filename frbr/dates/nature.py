"""What a date is the date of. shapes/natures.ttl publishes the same list as a SKOS scheme."""

from enum import StrEnum


class Nature(StrEnum):
    CREATION = "creation"
    EARLIEST_VERSION = "earliest-version"
    CONCEPTION = "conception"
    REVISION = "revision"
    AGGREGATED_CONTENT = "aggregated-content"
    EARLIEST_PUBLICATION = "earliest-publication"
    ORIGINAL_RELEASE = "original-release"
    WRITING = "writing"
    DEFENCE = "defence"
    FIRST_PERFORMANCE = "first-performance"
    PERFORMANCE = "performance"
    FIRST_PRINTING = "first-printing"
    NOTATION = "notation"
    POST_PRODUCTION = "post-production"
    SHOOTING = "shooting"
    FIRST_SCREENING = "first-screening"
    CINEMA_RELEASE = "cinema-release"
    BROADCAST = "broadcast"
    RECORDING = "recording"
    FIRST_RECORDING = "first-recording"
    FINDING = "finding"
    SIGNING = "signing"
    EVENT = "event"
    REPRESENTATIVE_EXPRESSION = "representative-expression"
    TITLE_QUALIFIER = "title-qualifier"
    COPYRIGHT = "copyright"
    PHONOGRAM = "phonogram"
    PUBLICATION = "publication"
    PRODUCTION = "production"
    DISTRIBUTION = "distribution"
    MANUFACTURE = "manufacture"
    REPRODUCTION = "reproduction"
    NUMBERING = "numbering"
    INCLUSIVE_DATES = "inclusive-dates"
    BULK_DATES = "bulk-dates"
    MODIFICATION = "modification"
    VALIDITY = "validity"
    INCORRECT = "incorrect"
    DEATH = "death-of-creator"

    @property
    def label(self) -> str:
        return _LONGER_LABELS.get(self) or self.replace("-", " ").capitalize()


_LONGER_LABELS = {
    Nature.EARLIEST_VERSION: "Realization of the earliest known version",
    Nature.REVISION: "Realization of revised expression",
    Nature.AGGREGATED_CONTENT: "Creation of the contents",
    Nature.EARLIEST_PUBLICATION: "Earliest known publication",
    Nature.ORIGINAL_RELEASE: "Original publication or release",
    Nature.DEFENCE: "Thesis defence",
    Nature.FIRST_PERFORMANCE: "First public performance",
    Nature.POST_PRODUCTION: "Post-production",
    Nature.CINEMA_RELEASE: "Earliest cinema release",
    Nature.EVENT: "Associated event",
    Nature.TITLE_QUALIFIER: "Date in the preferred title",
    Nature.MANUFACTURE: "Printing or manufacture",
    Nature.NUMBERING: "Coverage of numbering",
    Nature.INCORRECT: "Incorrect date",
    Nature.DEATH: "Death of the creator",
}
