"""Any change of content makes a new expression; a change of carrier, publisher or date does not (Yee 2.1)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence

from msgspec.structs import replace

from frbr.dates import Content
from frbr.describe.claims import Claim, Contributor, LinkKind, Modification, Role, Version
from frbr.describe.statements import Value
from frbr.describe.tables.words import Function
from frbr.grouping.gate import Gate, voice
from frbr.grouping.links import Resolved
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Join, Rule, Ruling, Scope

SUBSIDIARY = {
    Function.TRANSLATOR: "translated by",
    Function.EDITOR: "edited by",
    Function.ILLUSTRATOR: "illustrated by",
    Function.NARRATOR: "read by",
    Function.PERFORMER: "performed by",
    Function.ARRANGER: "arranged by",
    Function.ABRIDGER: "abridged by",
}
# Records do not state the other modifications reliably, or a contributor already shows them.
_TELLING = frozenset(Modification) - {
    Modification.TRANSLATION,
    Modification.ILLUSTRATED,
    Modification.PERFORMANCE,
    Modification.SCORE,
}
_SAME_CONTENT = (LinkKind.OTHER_FORM, LinkKind.EARLIER, LinkKind.LATER)
_MOST_COMPARED = 60

People = frozenset[tuple[Function, str]]


class Signature(Value, frozen=True):
    content: Content
    languages: tuple[str, ...]
    modifications: tuple[Modification, ...]
    edition: str
    name: str
    people: People
    performed: str
    unknown: str = ""  # what stands in for a translator or performer who is not named


def version_of(claim: Claim) -> Version:
    assert claim.version
    return claim.version


class _Standing:
    """The signature that most independent records of a group have."""

    def __init__(self, signatures: Mapping[int, Signature], decided: Container[int]) -> None:
        self._signatures, self._decided = signatures, decided
        self._voices: dict[Signature, set[Hashable]] = defaultdict(set)
        self.ruled_in: set[Signature] = set()
        self.leader: Signature | None = None
        self.support = 0

    def add(self, claim: Claim) -> None:
        signature = self._signatures[claim.member]
        if claim.member in self._decided:
            self.ruled_in.add(signature)
        self._voices[signature].add(voice(claim))
        if len(self._voices[signature]) > self.support:
            self.leader, self.support = signature, len(self._voices[signature])


class _ExpressionGate(Gate[_Standing]):
    def __init__(self, claims: Mapping[int, Claim], signatures: Mapping[int, Signature]) -> None:
        super().__init__(claims)
        self._signatures = signatures

    def new_standing(self) -> _Standing:
        return _Standing(self._signatures, self.decided)

    def difference(self, one: _Standing, other: _Standing) -> tuple[str, int]:
        support, ours, theirs = min(one.support, other.support), one.leader, other.leader
        if support < 2 or not ours or not theirs or ours in other.ruled_in or theirs in one.ruled_in:
            return "", 0
        if ours.languages != theirs.languages:
            what = "languages"
        elif ours.people and theirs.people and ours.people.isdisjoint(theirs.people):
            what = "contributors"
        elif (ours.edition, ours.modifications) != (theirs.edition, theirs.modifications):
            what = "editions"
        else:
            return "", 0
        return f"they are established as different expressions: their {what} differ", support


def group_expressions(
    claims: Sequence[Claim],
    same_publication: Sequence[Join],
    links: Sequence[Resolved],
    rulings: Iterable[Ruling],
) -> Partition:
    signatures = signatures_of(claims)
    partition = _ExpressionGate({claim.member: claim for claim in claims}, signatures)
    asserted = [*same_publication, *_same_content(links)]

    def apply_rules(left_out: frozenset[int]) -> None:
        present = [join for join in asserted if left_out.isdisjoint((join.one, join.other))]
        details = {member: _detail(signature) for member, signature in signatures.items()}
        # A record linked to a fuller one is placed by that one, or it would draw in every vague record.
        if len(set(details.values())) > 1:
            left_out |= _less_detailed(details, [*partition.joins, *present])
        alike: dict[Signature, list[int]] = defaultdict(list)
        for member, signature in signatures.items():
            if member not in left_out:
                alike[signature].append(member)
        for members in alike.values():
            partition.join_all(
                members, Rule.SAME_VERSION, "their language, content, contributors and edition agree"
            )
        _join_partial(alike, partition)
        for join in present:
            partition.join(join.one, join.other, join.rule, join.because, join.doubt)
        partition.reconsider()

    partition.decide([ruling for ruling in rulings if ruling.scope is Scope.EXPRESSION], apply_rules)
    partition.settle()
    # Why two records are one manifestation is told even where they were one expression already.
    if same_publication:
        told = {(join.one, join.other) for join in partition.joins}
        together = [j for j in same_publication if partition.root(j.one) == partition.root(j.other)]
        partition.joins[:0] = [join for join in together if (join.one, join.other) not in told]
    return partition


def _less_detailed(details: Mapping[int, int], joins: Iterable[Join]) -> set[int]:
    """The members that the joins link to one with more detail."""
    linked = Partition(details)
    for join in joins:
        linked.join(join.one, join.other, join.rule, join.because)
    fullest: dict[int, int] = {}
    for member, detail in details.items():
        root = linked.root(member)
        fullest[root] = max(fullest.get(root, 0), detail)
    return {member for member, detail in details.items() if detail < fullest[linked.root(member)]}


def _detail(signature: Signature) -> int:
    return bool(signature.people) + bool(signature.edition or signature.modifications)


def _same_content(links: Sequence[Resolved]) -> Iterable[Join]:
    for each in links:
        if each.target and each.link.kind in _SAME_CONTENT and each.source.kind:
            ours, theirs = version_of(each.source), version_of(each.target)
            if each.link.kind is LinkKind.OTHER_FORM:
                differs = ours.languages[:1] != theirs.languages[:1] or (
                    ours.edition and theirs.edition and ours.edition != theirs.edition
                )
                same = not differs and (
                    ours.content is theirs.content or Content.COMPUTER in (ours.content, theirs.content)
                )
            else:
                same = each.source.kind.serial  # a monograph that continues another is a new edition
            if same:
                yield Join(
                    each.source.member,
                    each.target.member,
                    Rule.LINK,
                    f"the {each.link.tag} of one names the other as {each.link.kind}",
                )


def signatures_of(claims: Sequence[Claim]) -> dict[int, Signature]:
    surnames, languages, translated = set(), set(), set()
    for version in map(version_of, claims):
        for person in version.contributors:
            if person.surname:
                surnames.add((person.words[0][0], person.surname))
        if version.languages:
            languages.add(version.languages)
        if version.modifications and Modification.TRANSLATION in version.modifications:
            translated.add(version.languages)
    # A record that gives no language is taken to be in the work's language, if it has just one.
    default = languages.pop() if len(languages) == 1 else ()
    return {claim.member: _signature(claim, surnames, default, translated) for claim in claims}


def _signature(
    claim: Claim, surnames: set[tuple[str, str]], default: tuple[str, ...], translated: set[tuple[str, ...]]
) -> Signature:
    version = version_of(claim)
    is_serial = bool(claim.kind and claim.kind.serial)
    people = frozenset([(each.function, _surname(each, surnames)) for each in subsidiaries(claim)])
    is_music = version.content is Content.PERFORMED_MUSIC
    languages = tuple(sorted(version.languages or default))
    unknown = ""
    if is_music and not people and not version.performed:
        unknown = " ".join(claim.publication.publisher) if claim.publication else str(claim.record)
    elif (
        version.languages in translated
        and not any(function is Function.TRANSLATOR for function, _ in people)
        and not is_serial
    ):
        unknown = claim.title_proper.key
    return Signature(
        version.content,
        () if is_music else languages,
        tuple(filter(_TELLING.__contains__, version.modifications)),
        version.edition,
        version.name.casefold(),
        people,
        version.performed,
        unknown,
    )


def subsidiaries(claim: Claim) -> list[Contributor]:
    """Those who make an expression. A serial's editors come and go; a film's cast make the work."""
    version = version_of(claim)
    if not version.contributors or (
        claim.kind and (claim.kind.serial or claim.kind.family == "moving image")
    ):
        return []
    found = [each for each in version.contributors if each.function in SUBSIDIARY]
    if claim.role is Role.ANALYTIC or not claim.creator:
        return [
            each
            for each in found
            if each.function is not Function.EDITOR
            and (claim.role is Role.MAIN or each.function is not Function.ILLUSTRATOR)
        ]
    return found


def _surname(person: Contributor, surnames: set[tuple[str, str]]) -> str:
    """With its initial. A name in a statement is matched with the headings of the work's other records."""
    initial = person.words[0][0]
    if len(person.words) == 1:
        return min((f"{i} {s}" for i, s in surnames if s == person.words[0]), default=person.words[0])
    known = (word for word in person.words[1:] if (initial, word) in surnames)
    return f"{initial} {person.surname or next(known, person.words[-1])}"


def _join_partial(alike: dict[Signature, list[int]], partition: Partition) -> None:
    """A record that names only some of the contributors, or no date, joins the one that it fits."""
    by_rest: dict[Signature, list[Signature]] = defaultdict(list)
    for signature in alike:
        if signature.people:
            by_rest[replace(signature, people=frozenset(), performed="")].append(signature)
    for signatures in by_rest.values():
        if len(signatures) > _MOST_COMPARED:
            continue
        for signature in signatures:
            fuller = [other for other in signatures if _says_more(other, signature)]
            fullest = [one for one in fuller if not any(_says_more(other, one) for other in fuller)]
            if len(fullest) == 1:
                because = "they have contributors in common, and nothing that they state differs"
                partition.join(alike[fullest[0]][0], alike[signature][0], Rule.SAME_VERSION, because)


def _says_more(one: Signature, other: Signature) -> bool:
    if one == other or not one.performed.startswith(other.performed) or not other.people <= one.people:
        return False
    return {function for function, _ in one.people} == {function for function, _ in other.people}


def difference(one: Claim, other: Claim) -> str:
    """In plain words, what makes these two records different expressions."""
    ours, theirs = signatures_of([one, other]).values()
    if ours.languages != theirs.languages:
        return "their languages differ"
    if ours.content is not theirs.content:
        return f"one is {ours.content} and the other {theirs.content}".replace("-", " ")
    if ours.people != theirs.people:
        named = [", ".join(credits([claim])) or "nobody is named" for claim in (one, other)]
        return f"their contributors differ ({named[0]}; {named[1]})"
    if ours.modifications != theirs.modifications:
        return f"only one is marked “{min(set(ours.modifications) ^ set(theirs.modifications))}”"
    if (ours.edition, ours.name) != (theirs.edition, theirs.name):
        return "their edition statements or versions differ"
    if ours.performed != theirs.performed:
        return "they were performed on different dates"
    return "nothing shows that they have the same translator or performer"


def credits(claims: Sequence[Claim]) -> list[str]:
    named = [*filter(None, map(subsidiaries, claims))]
    if not named:
        return []
    fullest = max(named, key=lambda people: (len(people), sum(bool(p.surname) for p in people)))
    names: dict[Function, dict[str, None]] = defaultdict(dict)
    for each in fullest:
        names[each.function][each.label] = None
    return [
        f"{by} {', '.join([*names[function]][:3])}"
        for function, by in SUBSIDIARY.items()
        if function in names
    ]
