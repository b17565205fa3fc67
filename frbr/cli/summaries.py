"""What a load did, in a librarian's words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from frbr.cli.options import say

if TYPE_CHECKING:
    from frbr.store.reports import LoadReport, Stats


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def holdings_line(stats: Stats) -> str:
    records = stats.bibliographic_records + stats.authority_records + stats.holdings_records
    levels = {
        "work": stats.works,
        "expression": stats.expressions,
        "title-manifestation": stats.title_manifestations,
        "serial title": stats.serial_titles,
        "manifestation": stats.manifestations,
        "item": stats.items,
    }
    return (
        f"{counted(records, 'record')}: {', '.join(counted(count, noun) for noun, count in levels.items())}."
    )


def catalog_line(report: LoadReport) -> str:
    withheld = (
        f" It withholds {counted(report.suppressed, 'suppressed record')}." if report.suppressed else ""
    )
    return f"The catalog has {holdings_line(report.stats)}{withheld}"


def change_line(report: LoadReport) -> str:
    parts = {
        "new": report.added,
        "changed": report.changed,
        "deleted": report.deleted,
        "unchanged or repeated": report.unchanged,
    }
    return (
        f"Read {counted(report.read, 'record')}:"
        f" {', '.join(f'{n:,} {what}' for what, n in parts.items() if n) or 'none'}."
    )


def say_problems(report: LoadReport) -> None:
    for kind in report.warning_kinds:
        say(f"Warning, {counted(kind.count, 'time')}: {kind.kind}. First: {kind.example[:300]}")
    if report.rejected:
        say(
            f"Rejected {counted(report.rejected, 'record')}; `frbr problems` lists them. First:"
            f" {report.first_rejection[:300]}"
        )
    for sentence in report.advice:
        say(f"Note: {sentence}")
