"""Reports as plain text."""

import os
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime

from loadmaster.model.about import NOT_APPROVED, PROGRAM
from loadmaster.model.result import Result
from loadmaster.report import methods, words
from loadmaster.report.condition import basis, departure, tables
from loadmaster.report.condition.damage_cases import damage_cases
from loadmaster.report.containers import tables as containers
from loadmaster.report.report import Report
from loadmaster.report.section import Section

WIDTH = 110
WIDEST_COLUMN = 50
"""In characters. A longer cell shifts the rest of its own row, and does not widen the column."""


def result_text(result: Result) -> str:
    """The text that `check` prints. The verdict is at the top and at the bottom, so that it is easy to find."""
    ship, condition = result.figures.ship, result.figures.condition
    checked = condition.observed or condition.signature
    blocks = [
        paragraphs([f"{ship.name} · {condition.name}", words.setting(condition), verdict_line(result)]),
        *_tables(result, departure.SECTIONS if checked else ()),
        paragraphs([f"Methods: {methods.in_words(ship)}"]),
        _warnings(result),
        paragraphs([verdict_line(result), f"{PROGRAM}. {NOT_APPROVED}"]),
    ]
    return "\n\n".join(filter(None, blocks))


def result_bytes(result: Result, time: datetime, annex: Sequence[Section] = ()) -> bytes:
    """The full loading report, as the contents of a text file."""
    from loadmaster.report.condition import margins  # `check` has no need of them

    blocks = [
        section_text(basis.identity(result, time)),
        paragraphs([verdict_line(result)]),
        _warnings(result),
        *_tables(result, (*margins.SECTIONS, *departure.SECTIONS, basis.assumptions)),
        f"\nOfficer {'_' * 28}   Master {'_' * 28}   Date {'_' * 16}",
        paragraphs([NOT_APPROVED]),
        "Annex: calculation steps" * bool(annex),
        *map(section_text, annex),
    ]
    return _file_bytes("\n\n".join(filter(None, blocks)))


def report_text(report: Report, time: datetime | None = None) -> str:
    """A report as text. With a `time`, it also has the data checksum and signature lines, for filing."""
    blocks = [
        paragraphs([f"{report.title} · {report.ship.name} · {report.subject}", report.verdict_line]),
        *map(section_text, report.sections),
        paragraphs([f"Methods: {report.methods}"]),
        paragraphs(f"! {warning}" for warning in report.all_warnings),
        "\n\n".join(f"{words.printable(signer)} {'_' * 40}" for signer in report.signers) if time else "",
        paragraphs([report.verdict_line, f"{report.basis(time) if time else PROGRAM}. {NOT_APPROVED}"]),
    ]
    return "\n\n".join(filter(None, blocks))


def report_bytes(report: Report, time: datetime) -> bytes:
    return _file_bytes(report_text(report, time))


def _file_bytes(text: str) -> bytes:
    return (text + "\n").replace("\n", os.linesep).encode("utf-8")


def verdict_line(result: Result) -> str:
    """The verdict and its reason, with any warning about the signature or the seal."""
    cancelled = "  ✗ SIGNATURE CANCELLED" * (result.signature == "cancelled")
    cancelled += f"  ! {otherwise}" if (otherwise := words.verdict_changed_notice(result)) else ""
    changed = f"  {words.SEAL_BROKEN}" * (result.seal == "changed")
    return f"{words.VERDICT_WORDS[result.verdict]}  {words.reason(result)}{cancelled}{changed}"


def _warnings(result: Result) -> str:
    return paragraphs(f"! {warning}" for warning in result.warnings)


def _tables(result: Result, more: Iterable[Callable[[Result], Section]]) -> list[str]:
    parts = (
        *(
            tables.weights,
            tables.tanks,
            tables.gauge_readings,
            tables.oil_quantities,
            tables.floating,
            tables.stability,
        ),
        *(containers.SECTIONS if result.containers.count else ()),
        *(tables.righting_levers, tables.strength, tables.torsion, damage_cases, tables.check_notes, tables.checks),
    )
    return [section_text(part(result)) for part in (*parts, *more)]


def paragraphs(texts: Iterable[str]) -> str:
    """The texts, each starting a new line and wrapped to `WIDTH`."""
    return "\n".join(textwrap.fill(words.printable(text), WIDTH, subsequent_indent="  ") for text in texts)


def section_text(section: Section) -> str:
    """A table with its title and note, or an empty string if it has no rows."""
    if not section.rows:
        return ""
    return "\n".join(filter(None, [words.printable(section.title), *table_lines(section), paragraphs([section.note])]))


def table_lines(section: Section, indent: str = "  ", width: int = WIDTH) -> list[str]:
    """A table's lines, with the columns aligned. With one or two columns, the last one wraps."""
    rows = [[words.printable(cell) for cell in row] for row in filter(None, [section.header, *section.rows])]
    widths = [min(max(cell_width(row[column]) for row in rows), WIDEST_COLUMN) for column in range(len(section.align))]
    lines = [_line(row, widths, section.align, indent) for row in rows]
    if len(widths) == 1:
        lines = [textwrap.fill(line, width, subsequent_indent=indent) for line in lines]
    if len(widths) == 2:
        hanging = indent + " " * (widths[0] + 2)
        lines = [textwrap.fill(line, max(width, len(hanging) + 30), subsequent_indent=hanging) for line in lines]
    if section.header:
        lines.insert(1, indent + "-" * (sum(widths) + 2 * len(widths) - 2))
    return lines


def cell_width(text: str) -> int:
    """The columns that text takes in a terminal: two for a Chinese character, none for an accent."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(char) else 1 + (unicodedata.east_asian_width(char) in "WF") for char in text)


def _line(row: Sequence[str], widths: list[int], align: str, indent: str) -> str:
    cells = []
    for cell, width, side in zip(row, widths, align, strict=True):
        padding = " " * (width - cell_width(cell))
        cells.append(cell + padding if side == "l" else padding + cell)
    return (indent + "  ".join(cells)).rstrip()
