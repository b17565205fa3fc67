"""Fit mapping/weights.toml to labelled pairs of records, and score it on the pairs that were held out.

python benchmarks/fit_weights.py RECORDS LABELS.csv [--write] [--apart FILE...]     (pip install ".[fitting]")

LABELS.csv has the columns id1, id2 (001s) and label (1 for one publication). Such sets have few different
publications that look alike. Files of government documents supply them: two records with different document
numbers are different publications, and are compared here as if they had no numbers.
"""

import argparse
import csv
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from msgspec.structs import replace
from scipy.optimize import minimize
from scipy.special import expit

from frbr.describe.claims import Claim
from frbr.describe.description import RecordKind, describe
from frbr.describe.rules import Rules
from frbr.grouping.neighbourhoods import neighbourhoods
from frbr.grouping.publications.candidates import candidate_pairs
from frbr.grouping.publications.findings import Finding
from frbr.grouping.publications.guards import other_carrier, other_publication
from frbr.grouping.publications.matching import Matcher
from frbr.ids import digest
from frbr.marc import Reading, inputs, read
from frbr.marc.record import Record

TABLE = Path(__file__).resolve().parent.parent / "mapping/weights.toml"
# The labelled records have had their numbers removed, so these weights are chosen, and kept as they stand.
CHOSEN = (Finding.ISBN_SAME, Finding.NUMBER_SAME, Finding.CONTROL_NUMBER_SAME, Finding.CONTROL_NUMBERS_DIFFER)
FITTED = [finding for finding in Finding if finding not in CHOSEN]
HELD_OUT = 3  # one pair in so many
SHRINKAGE = 0.5
LEAST = 0.3
# A look-alike counts for less than a labelled pair, since some are one document under two numbers.
LOOK_ALIKE = 0.02

Pair = tuple[Claim, Claim, bool]


def claims_of(paths: list[Path], rules: Rules) -> dict[str, Claim]:
    found = {}
    for source in inputs(paths):
        for event in read(source):
            if isinstance(event, Reading) and RecordKind.of(event.packed) is RecordKind.BIBLIOGRAPHIC:
                member = digest(event.control_number)
                claims = describe(Record.unpack(event.packed), member, "local", rules).claims
                found[event.control_number] = next(claim for claim in claims if claim.member == member)
    return found


def look_alikes(claims: list[Claim]) -> Iterator[Pair]:
    for one, other in candidate_pairs(claims):
        ours, theirs = (
            {text for tag, text in c.publication.wording.marks if tag == "086"} for c in (one, other)
        )
        if ours and theirs and ours.isdisjoint(theirs):
            yield unnumbered(one), unnumbered(other), False


def unnumbered(claim: Claim) -> Claim:
    """A number in a series stays, as it does in the labelled records."""
    marks = tuple(mark for mark in claim.publication.wording.marks if mark[0] == "245")
    publication = replace(
        claim.publication, isbns=(), wording=replace(claim.publication.wording, marks=marks)
    )
    return replace(claim, numbers=(), publication=publication)


def examples(pairs: list[Pair], rules: Rules) -> tuple[np.ndarray, np.ndarray]:
    """Without the pairs that a date, edition, number or carrier parts, which are never weighed."""
    matcher, rows, labels = Matcher(rules), [], []
    for one, other, same in pairs:
        ours, theirs = matcher.facts(one), matcher.facts(other)
        if ours.is_book and not (other_publication(ours, theirs, rules.words) or other_carrier(ours, theirs)):
            found = matcher.judge(one, other, in_full=True).found
            rows.append([finding in found for finding in FITTED] + [-1])
            labels.append(same)
    return np.array(rows, float).reshape(-1, len(FITTED) + 1), np.array(labels, float)


def fit(found: np.ndarray, same: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Logistic regression, in which every agreement counts for a match, and every disagreement against it."""
    shrunk = np.array([SHRINKAGE] * len(FITTED) + [0])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = found @ weights
        cost = counts @ (np.logaddexp(0, odds) - same * odds) + shrunk @ weights**2
        return cost, found.T @ (counts * (expit(odds) - same)) + 2 * shrunk * weights

    bounds = [(LEAST, None) if finding.agrees else (None, -LEAST) for finding in FITTED] + [(None, None)]
    return minimize(loss, np.zeros(len(bounds)), jac=True, bounds=bounds, method="L-BFGS-B").x


def as_table(weights: np.ndarray) -> str:
    text = TABLE.read_text("utf-8")
    for key, weight in zip([*(finding.key for finding in FITTED), "needed"], weights, strict=True):
        text = re.sub(rf"(?m)^{key} = \S+", f"{key} = {round(weight, 1) + 0.0}", text)
    return text


def report(name: str, pairs: list[Pair], group: dict[int, int]) -> None:
    joined = [same for one, other, same in pairs if group[one.member] == group[other.member]]
    found = sum(joined) / sum(same for *_, same in pairs)
    print(f"{name}: {len(pairs)} pairs, found {found:.3f}, precision {sum(joined) / len(joined):.4f}")


def run(claims: dict[str, Claim], labels: Path, documents: list[Claim], *, write: bool) -> None:
    rules = Rules()
    fitting: list[Pair] = []
    held_out: list[Pair] = []
    with labels.open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            is_held = zlib.crc32(min(row["id1"], row["id2"]).encode()) % HELD_OUT == 0
            (held_out if is_held else fitting).append(
                (claims[row["id1"]], claims[row["id2"]], row["label"] == "1")
            )
    found, same = examples(fitting, rules)
    rivals = [*look_alikes(documents)]
    alike, _ = examples(rivals, rules)
    counts = [1.0] * len(same) + [LOOK_ALIKE] * len(alike)
    weights = fit(np.vstack([found, alike]), np.append(same, np.zeros(len(alike))), np.array(counts))
    table = as_table(weights)
    if write:
        TABLE.write_text(table, "utf-8")
    group = {claim.member: claim.member for claim in claims.values()}
    fitted = Rules({"weights.toml": table})
    joins = Matcher(fitted).match([*claims.values()]).manifestations
    for members in neighbourhoods([(join.one, join.other) for join in joins], list(group)):
        group.update(dict.fromkeys(members, members[0]))
    report("fitted on", fitting, group)
    report("held out", held_out, group)
    matcher = Matcher(fitted)
    verdicts = [matcher.judge(one, other) for one, other, _ in rivals]
    joined = sum(verdict.agrees and not verdict.carrier for verdict in verdicts)
    print(f"look-alikes: {len(rivals)} pairs, of which only their numbers part {joined}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("records", type=Path)
    parser.add_argument("labels", type=Path)
    parser.add_argument("--apart", type=Path, nargs="*", default=[], metavar="FILE")
    parser.add_argument("--write", action="store_true", help="put the weights into mapping/weights.toml")
    given, rules = parser.parse_args(), Rules()
    documents = [*claims_of(given.apart, rules).values()] if given.apart else []
    run(claims_of([given.records], rules), given.labels, documents, write=given.write)


if __name__ == "__main__":
    main()
