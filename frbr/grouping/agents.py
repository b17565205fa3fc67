"""One agent or term across the forms of its heading (Yee 0.10, 8, 9)."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence

from frbr.describe.editions.numbers import scheme_of
from frbr.describe.headings import AGENT_KINDS, Heading, HeadingKind, Name, Tracing
from frbr.describe.statements import Value
from frbr.describe.titles.comparing import plain_letters
from frbr.grouping.partition import Partition
from frbr.grouping.reasons import Rule, Ruling, Scope
from frbr.text import fold, unify

# Beyond this many candidates for one name, only exact agreement counts. It keeps the work linear.
_MOST_NAMESAKES = 50
_WORD = re.compile(r"\w+")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_NAME_CHANGES = {Tracing.LATER_NAME: False, Tracing.EARLIER_NAME: True}


class Agent(Value, frozen=True):
    """What the grouping of works needs to know of a creator."""

    id: int
    block: str
    ruled_apart: bool = False


class HeadingGroup(Value, frozen=True):
    """The forms of one agent or term, the preferred one first."""

    forms: tuple[Heading, ...]
    ruled_apart: bool = False


def group_headings(headings: Sequence[Heading], rulings: Iterable[Ruling] = ()) -> list[HeadingGroup]:
    if len(headings) == 1:
        return [HeadingGroup((headings[0],))]
    by_id = {heading.id: heading for heading in sorted(headings, key=lambda heading: heading.id)}
    rulings = [ruling for ruling in rulings if ruling.scope is Scope.AGENT]
    grouping = _Grouping(by_id)
    grouping.partition.decide(rulings, grouping.apply_rules)
    split = {member for ruling in rulings if not ruling.merge for member in ruling.left + ruling.right}
    found = []
    for members in grouping.partition.groups():
        forms = [by_id[member] for member in members]
        if len(forms) > 1:
            forms.sort(key=grouping.preference)
        found.append(HeadingGroup(tuple(forms), not split.isdisjoint(members)))
    return found


def names_conflict(one: Name, other: Name) -> bool:
    """Whether two similar names must be two persons."""
    gaps = [abs(a - b) for a, b in ((one.birth, other.birth), (one.death, other.death)) if a and b]
    # Sources may differ slightly on one of the two years.
    if gaps and (min(gaps) > 0 or max(gaps) > 2):
        return True
    if gaps and not (re.search(r"\d", one.addition) and re.search(r"\d", other.addition)):
        return one.filing_block == other.filing_block and not forenames_agree(one, other)
    active = re.search(r"\d{4}", f"{one.addition} {other.addition}")
    if (
        active
        and (life := one.birth or other.birth or one.death or other.death)
        and abs(int(active[0]) - life) > 90
    ):
        return True
    birth, death = one.birth or other.birth, one.death or other.death
    if birth and death and not 0 < death - birth < 110:
        return True
    if one.addition and other.addition and one.addition != other.addition:
        return True
    return one.filing_block == other.filing_block and not forenames_agree(one, other)


def forenames_agree(one: Name, other: Name) -> bool:
    """Each forename is the other or its initial. Further forenames on one side do no harm."""
    if one.fuller and other.fuller and one.forenames == other.forenames:
        return _abbreviates(one.fuller, other.fuller)
    return _abbreviates(one.forenames, other.forenames)


def _abbreviates(one: str, other: str) -> bool:
    pairs = zip(plain_letters(one).split(), plain_letters(other).split(), strict=False)
    return all(a.startswith(b) or b.startswith(a) for a, b in pairs)


def spelled_out(form: Heading) -> str:
    """The name's key with "ue" for ü, its surname closed up, and its characters in one form."""
    name = form.name
    if form.kind is not HeadingKind.PERSON or (form.label.isascii() and " " not in name.surname):
        return name.key
    written = _WORD.findall(unicodedata.normalize("NFC", form.label).lower())
    spellings = {fold(word): fold(word.translate(_UMLAUTS)) for word in written}
    surname, forenames = (
        [spellings.get(word, word) for word in part.split()] for part in (name.surname, name.forenames)
    )
    if "," not in name.block:
        return unify("".join(surname + forenames)) if name.forenames or name.key == name.surname else name.key
    return unify(f"{''.join(surname)}, {' '.join(forenames)}")


class _Grouping:
    def __init__(self, by_id: dict[int, Heading]) -> None:
        self.by_id = by_id
        self.partition = Partition(by_id)
        self.superseded: set[str] = set()

    def preference(self, form: Heading) -> tuple[object, ...]:
        """The latest authorized name, else the fullest. Use is not counted, so that labels stay put."""
        name = form.name
        completeness = bool(name.birth) + bool(name.death)
        is_shouted = form.label.isupper() or form.label.islower()
        return (
            name.key in self.superseded,
            not form.authorized,
            -completeness,
            not form.identifiers,
            is_shouted,
            -len(form.label),
            form.label,
            form.id,
        )

    def apply_rules(self, left_out: frozenset[int]) -> None:
        forms = [form for form in self.by_id.values() if form.id not in left_out]
        self._same_heading(forms)
        # Once all are one, only a change of name has anything to add: which form is the latest.
        if len(self.partition.groups()) == 1 and not any(form.see_also for form in forms):
            return
        by_name: dict[str, list[Heading]] = defaultdict(list)
        for form in forms:
            by_name[form.name.key].append(form)
        agents = [form for form in forms if form.kind in AGENT_KINDS]
        self._same_identifier(agents)
        self._same_birth(agents)
        self._references(forms, by_name)
        self._changes_of_name(agents, by_name)
        for namesakes in by_name.values():
            self._sole_namesake(namesakes)
        spelled_alike: dict[str, list[Heading]] = defaultdict(list)
        for form in agents:
            spelled_alike[spelled_out(form)].append(form)
        for namesakes in spelled_alike.values():
            if len({form.name.key for form in namesakes}) > 1:
                self._sole_namesake(namesakes)

    def _forms(self, form: Heading) -> list[Heading]:
        return [self.by_id[member] for member in self.partition.members(form.id)[:_MOST_NAMESAKES]]

    def _conflict(self, one: Heading, other: Heading) -> bool:
        ours, theirs = self._forms(one), self._forms(other)
        if any(names_conflict(a, b) for a in {f.name for f in ours} for b in {f.name for f in theirs}):
            return True
        return _identifiers_conflict(ours, theirs)

    def _join(self, one: Heading, other: Heading) -> None:
        self.partition.join(one.id, other.id, Rule.SAME_NAME, "")

    def _join_unless_conflicting(self, one: Heading, other: Heading) -> None:
        if self.partition.root(one.id) != self.partition.root(other.id) and not self._conflict(one, other):
            self._join(one, other)

    def _same_heading(self, forms: list[Heading]) -> None:
        """An undated personal name may be several persons, whom only identifiers tell apart."""
        first: dict[object, Heading] = {}
        for form in forms:
            name = form.name
            undated = form.kind is HeadingKind.PERSON and not (name.birth or name.death)
            self._join(
                first.setdefault((form.kind.segment, name, form.identifiers if undated else ()), form), form
            )

    def _same_identifier(self, agents: list[Heading]) -> None:
        first: dict[str, Heading] = {}
        for form in sorted(agents, key=lambda form: not form.authorized):
            for identifier in form.identifiers:
                other = first.setdefault(identifier, form)
                if not _is_subordinate(form, other) and not _is_subordinate(other, form):
                    self._join_unless_conflicting(other, form)

    def _same_birth(self, agents: list[Heading]) -> None:
        born: dict[tuple[str, int], list[Heading]] = defaultdict(list)
        for form in agents:
            if form.name.birth:
                born[form.name.block, form.name.birth].append(form)
        for forms in born.values():
            if len(forms) <= _MOST_NAMESAKES:
                fullest = sorted(forms, key=lambda form: (-len(form.name.forenames), form.id))
                for position, form in enumerate(fullest):
                    self._join_sole(form, fullest[:position])

    def _references(self, forms: list[Heading], by_name: dict[str, list[Heading]]) -> None:
        """A form that is a reference to just one heading, or its 880, or its fuller form, is that heading."""
        leading_to: dict[str, list[tuple[Name, Heading]]] = defaultdict(list)
        for form in forms:
            for variant in form.variants:
                leading_to[variant.name.key].append((variant.name, form))
            if form.name.fuller:
                leading_to[f"{form.name.surname}, {form.name.fuller}"].append((form.name, form))
        for key, references in leading_to.items():
            users = by_name.get(key, [])
            if len(references) <= _MOST_NAMESAKES and not any(user.authorized for user in users):
                for user in users[:_MOST_NAMESAKES]:
                    targets = [form for name, form in references if not names_conflict(name, user.name)]
                    self._join_sole(user, targets)

    def _join_sole(self, form: Heading, candidates: Iterable[Heading]) -> None:
        by_root = {self.partition.root(each.id): each for each in candidates}
        by_root.pop(self.partition.root(form.id), None)
        fitting = [each for each in by_root.values() if not self._conflict(form, each)]
        if len(fitting) == 1:
            self._join(fitting[0], form)

    def _changes_of_name(self, agents: list[Heading], by_name: dict[str, list[Heading]]) -> None:
        """One name after another is one body, but a merger or a split makes new ones (Yee 8.2).

        A pseudonym is its user, unless several share it (Yee 8.1).
        """
        steps: set[tuple[str, str]] = set()
        pseudonyms: dict[int, set[int]] = defaultdict(set)
        for form in agents:
            for see in form.see_also:
                if see.heading not in self.partition:
                    continue
                if see.tracing in _NAME_CHANGES:
                    pair = (form.name.key, see.name.key)
                    steps.add(pair[::-1] if _NAME_CHANGES[see.tracing] else pair)
                elif see.tracing in (Tracing.REAL_IDENTITY, Tracing.ALTERNATE_IDENTITY):
                    alias, real = (
                        (form.id, see.heading)
                        if see.tracing is Tracing.REAL_IDENTITY
                        else (see.heading, form.id)
                    )
                    pseudonyms[alias].add(real)
        later, earlier = defaultdict(set), defaultdict(set)
        for old, new in steps:
            later[old].add(new)
            earlier[new].add(old)
        for old, new in sorted(steps):
            if len(later[old]) == len(earlier[new]) == 1 and old in by_name and new in by_name:
                self._join(by_name[old][0], by_name[new][0])
                self.superseded.add(old)
        users: dict[str, list[int]] = defaultdict(list)
        for alias, reals in sorted(pseudonyms.items()):
            users[self.by_id[alias].name.key] += sorted(reals)
        for alias in sorted(pseudonyms):
            names = users[self.by_id[alias].name.key]
            if len({self.by_id[real].name.key for real in names}) == 1:
                self._join(self.by_id[alias], self.by_id[min(pseudonyms[alias])])

    def _sole_namesake(self, forms: list[Heading]) -> None:
        """A name with less to identify it joins the only fuller one that it could be."""
        if not 1 < len(forms) <= _MOST_NAMESAKES:
            return
        ranked = sorted(
            forms,
            key=lambda f: (
                -bool(f.name.birth) - bool(f.name.death),
                not f.identifiers,
                not f.name.fuller,
                not f.name.addition,
                f.id,
            ),
        )
        for position, form in enumerate(ranked):
            already = any(
                self.partition.root(each.id) == self.partition.root(form.id) for each in ranked[:position]
            )
            if not already:
                self._join_sole(form, ranked[:position])


def _identifiers_conflict(ours: list[Heading], theirs: list[Heading]) -> bool:
    one, other = ({each for form in forms for each in form.identifiers} for forms in (ours, theirs))
    return bool({scheme_of(each) for each in one - other} & {scheme_of(each) for each in other}) or bool(
        {scheme_of(each) for each in other - one} & {scheme_of(each) for each in one}
    )


def _is_subordinate(one: Heading, other: Heading) -> bool:
    """Linking tools give a committee the identifier of its parent when it has none of its own."""
    return one.kind is not HeadingKind.PERSON and one.name.key.startswith(other.name.key + " ")
