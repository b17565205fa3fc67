"""One instance and its work as nested RDF/XML, which is how the Library of Congress's tools take them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from frbr.describe.tables.elements import Elements
from frbr.graph.profiles.lc_headings import VOCABULARY
from frbr.graph.profiles.resource import text
from frbr.graph.profiles.tables import SERIAL_TITLE, Profile
from frbr.graph.serializing import TYPE, RdfXml, Said, Triple, by_subject, xml_text

# LC's rules look for these on one of the two only, wherever degression has left them.
_OF_THE_WORK = (
    "bf:summary", "bf:tableOfContents", "bf:scale", "bf:cartographicAttributes", "bf:language",
    "bf:intendedAudience", "bf:originPlace", "bf:capture",
)  # fmt: skip
_OF_THE_INSTANCE = ("bf:credits",)
_OF_THE_HUB = ("rdf:type", "rdfs:label", "bflc:marcKey")
# LC's types of note, by which the rules choose a field. Any other note becomes a 500.
_NOTE_TYPES = {
    "cat:otherPhysicalDetails": "physical", "cat:languageNote": "lang", "cat:reproductionNote": "repro",
    "cat:alternateFormat": "addphys", "cat:issuingBodyNote": "issuing", "cat:relationshipNote": "relnote",
    "cat:originalPublication": "orig", "cat:numbering": "number",
}  # fmt: skip
_YEAR = re.compile(r'"\d{4}"')


class NestedXml(RdfXml):
    """Nodes in between are blank here, or the rules would write their addresses into the record."""

    def __init__(self, profile: Profile, elements: Elements) -> None:
        super().__init__(profile.prefixes)
        self._iri = profile.iri
        self._serial_title = text(profile.labels[SERIAL_TITLE])
        # A note that we derived, such as a date's, means nothing without its type, which the rules drop.
        self._copied_notes = {
            text(each.label): _NOTE_TYPES.get(term, "")
            for term, each in elements.by_term.items()
            if each.marc
        }

    def document(self, triples: Iterable[Triple], hub: str, work: str, instance: str) -> str:
        said, iri = by_subject(triples), self._iri
        moves = ((_OF_THE_WORK, instance, work), (_OF_THE_INSTANCE, work, instance), (["bf:note"], hub, work))
        for names, source, target in moves:
            for link in map(iri, names):
                said[target].setdefault(link, {}).update(said[source].pop(link, {}))
        self._arrange_titles(said, said[work], said[instance])
        self._arrange_notes(said, said[work], said[instance])
        self._arrange_dates(said, said[work], said[instance])
        self._arrange_items(said, instance)
        said[work][iri("bf:hasInstance")] = {instance: None}
        # From a hub that is described, the rules make a uniform title; so only where the record had one.
        whole = said.pop(hub)
        if iri("bflc:marcKey") in whole:
            said[hub] = {link: whole[link] for link in map(iri, _OF_THE_HUB) if link in whole}
        lines = [line for top in (work, instance) for line in self._nested(said, top, {work, instance}, " ")]
        return self.start() + "".join(lines) + self.end

    def _arrange_titles(self, said: dict[str, Said], work: Said, instance: Said) -> None:
        link, kind = self._iri("bf:title"), self._iri("bf:variantType")
        # Its serial title is the instance's title proper.
        work[link] = {
            each: None for each in work.get(link, ()) if self._serial_title not in said[each].get(kind, ())
        }
        for title in [*instance.get(link, ())]:
            if self._iri("bf:KeyTitle") in said[title][TYPE]:
                work[link][title] = instance[link].pop(title)

    def _arrange_notes(self, said: dict[str, Said], work: Said, instance: Said) -> None:
        link = self._iri("bf:note")
        notes = [*work.pop(link, ()), *instance.pop(link, ())]
        for note in notes:
            label = next(iter(said[note].get(self._iri("bf:noteType"), ())), "")
            if (kind := self._copied_notes.get(label)) is not None:
                (work if kind in ("lang", "relnote") else instance).setdefault(link, {})[note] = None
                if kind:
                    said[note][TYPE][f"<{VOCABULARY}mnotetype/{kind}>"] = None

    def _arrange_dates(self, said: dict[str, Said], work: Said, instance: Said) -> None:
        iri = self._iri
        # The rules copy this date into four positions of the 008, however long it is.
        work[iri("bf:originDate")] = {
            each: None for each in work.get(iri("bf:originDate"), ()) if _YEAR.match(each)
        }
        for provision in (said[each] for each in instance.get(iri("bf:provisionActivity"), ())):
            provision[TYPE] = {iri("bf:ProvisionActivity"): None, **provision[TYPE]}
            for link in map(iri, ("bf:place", "bf:agent")):  # the rules would repeat the transcribed ones
                provision[link] = {each: None for each in provision.get(link, ()) if "#" not in each}

    def _arrange_items(self, said: dict[str, Said], instance: str) -> None:
        iri = self._iri
        items = [each for each in said if iri("bf:itemOf") in said[each]]
        # The rules make an 856 from an item's address, and not from the principal instance's.
        if addresses := said[instance].get(iri("bf:electronicLocator")):
            items.append(online := f"{instance[:-1]}#Item>")
            said[online] = {TYPE: {iri("bf:Item"): None}, iri("bf:electronicLocator"): addresses}
        said[instance][iri("bf:hasItem")] = dict.fromkeys(items)

    def _nested(self, said: dict[str, Said], node: str, above: set[str], indent: str) -> Iterator[str]:
        values = dict(said[node])
        name, *others = values.pop(TYPE, None) or [self._iri("rdf:Description")]
        about = "" if "#" in node else f' rdf:about="{xml_text(node[1:-1])}"'
        yield f"{indent}<{self.prefixed(name)}{about}>\n"
        for link, each in ((link, each) for link, all in {TYPE: others, **values}.items() for each in all):
            tag = self.prefixed(link)
            if each not in said or each in above:
                yield indent + self.element(tag, each)[1:]
                continue
            members = [*self._members(said, each)]
            kind = ' rdf:parseType="Collection"' if members else ""
            yield f"{indent} <{tag}{kind}>\n"
            for member in members or [each]:
                yield from self._nested(said, member, above | {node}, indent + "  ")
            yield f"{indent} </{tag}>\n"
        yield f"{indent}</{self.prefixed(name)}>\n"

    def _members(self, said: dict[str, Said], cell: str) -> Iterator[str]:
        """Of an rdf:List; nothing for any other node."""
        yield from said[cell].get(self._iri("rdf:first"), ())
        for rest in said[cell].get(self._iri("rdf:rest"), ()):
            yield from self._members(said, rest)
