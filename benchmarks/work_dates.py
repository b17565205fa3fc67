"""How many works are dated long after their creator's death, or after their own recording.

usage: python benchmarks/work_dates.py [--list] CATALOG...
"""

import re
import sys

from frbr import Catalog

LONG_AFTER = 50
DIED = re.compile(r"(?:\d{4}\??-|\bd\. |, -)(\d{4})\W*$")
CREATORS = """SELECT ?work ?label ?year (SAMPLE(?name) AS ?creator) {
  ?work a frbr:Work ; rdfs:label ?label ; cat:preferredDate/cat:earliestYear ?year ; dcterms:creator ?agent .
  ?agent a frbr:Person ; rdfs:label ?name .
} GROUP BY ?work ?label ?year HAVING (COUNT(?agent) = 1)"""
RECORDINGS = """SELECT ?work ?label ?year (MIN(?last) AS ?recorded) {
  ?date cat:natureOfDate nature:recording ; cat:latestYear ?last .
  ?expression cat:preferredDate ?date ; frbr:realizationOf ?work .
  ?work rdfs:label ?label ; cat:preferredDate/cat:earliestYear ?year .
} GROUP BY ?work ?label ?year"""


def main(arguments: list[str]) -> None:
    after_death: list[tuple[bool, str]] = []
    after_recording: list[tuple[bool, str]] = []
    for folder in (each for each in arguments if each != "--list"):
        with Catalog(folder) as catalog:
            for _, label, year, creator in catalog.query(CREATORS):
                if died := DIED.search(str(creator)):
                    after_death.append((int(year) > int(died[1]) + LONG_AFTER, f"{label}: {year}"))
            for _, label, year, recorded in catalog.query(RECORDINGS):
                after_recording.append((int(year) > int(recorded), f"{label}: {year}, recorded {recorded}"))
    for works, fault in (
        (after_death, f"over {LONG_AFTER} years after their sole creator's death"),
        (after_recording, "after their own recording"),
    ):
        late = sorted(text for is_late, text in works if is_late)
        if "--list" in arguments:
            print(*late, sep="\n")
        print(f"{len(late):,} of {len(works):,} works are dated {fault}")


if __name__ == "__main__":
    main(sys.argv[1:])
