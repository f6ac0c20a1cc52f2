"""Reports as CSV, with plain numbers, and with text that a spreadsheet cannot run as a formula.

Programs read these files. Never reword a title, a heading or a row key here; tests/report pins them.
"""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import fields
from datetime import datetime

from loadmaster.model.about import NOT_APPROVED
from loadmaster.model.result import Result
from loadmaster.report import words
from loadmaster.report.condition import basis, departure, margins
from loadmaster.report.condition import tables as sections
from loadmaster.report.condition.damage_cases import damage_cases
from loadmaster.report.containers import tables as containers
from loadmaster.report.report import Report
from loadmaster.report.section import Section

_NUMBER = re.compile(r"(✗ )?[-+]?\d[\d ]*(\.\d+)?")
_STARTS_A_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[=+\-@＝＋－＠])")
"""Matches at the start of a cell, and after a semicolon, where spreadsheets in many locales split a line."""


def result_bytes(result: Result, time: datetime, annex: Sequence[Section] = ()) -> bytes:
    verdict = [
        ("Verdict", result.verdict),
        ("Reason", words.reason(result)),
        *(("Warning", text) for text in result.warnings),
    ]
    tables = [
        basis.identity(result, time),
        Section("Verdict", "ll", (), [*verdict, ("Notice", NOT_APPROVED)]),
        _figures(result),
        _checks(result),
        *(part(result) for part in (sections.weights, sections.tanks, sections.oil_quantities, sections.strength)),
        Section("Righting levers", "rr", ("Heel °", "GZ m"), [(str(heel), _plain(gz_m)) for heel, gz_m in result.gz]),
        *(part(result) for part in (damage_cases, *margins.SECTIONS, *departure.SECTIONS, basis.assumptions)),
        *(
            table
            for part in (sections.torsion, sections.gauge_readings, *containers.SECTIONS)
            if (table := part(result)).rows
        ),
    ]
    return csv_bytes([*tables, *annex])


def report_bytes(report: Report, time: datetime) -> bytes:
    rows = [("Ship", report.ship.name), ("Of", report.subject), ("Result", report.verdict_line)]
    rows += [
        *(("Warning", text) for text in report.all_warnings),
        ("Basis", report.basis(time)),
        ("Notice", NOT_APPROVED),
        ("Methods", report.methods),
    ]
    return csv_bytes([Section(report.title, "ll", (), rows, csv_title=report.csv_title), *report.sections])


def csv_bytes(tables: list[Section], bare: bool = False) -> bytes:
    """The tables as one CSV file in UTF-8, with the byte-order mark that Excel needs to read it as UTF-8.

    A `bare` table has only its header and its rows, with no title.
    """
    text = io.StringIO()
    writer = csv.writer(text)
    for table in (table.in_csv or table for table in tables if table.rows or bare):
        title = table.title if table.csv_title is None else table.csv_title
        header = table.header if table.csv_header is None else table.csv_header
        writer.writerows(filter(None, [[title] * (not bare), [_cell(each, "l") for each in header]]))
        writer.writerows([_cell(*pair) for pair in zip(row, table.align, strict=True)] for row in table.rows)
        writer.writerows([[_cell(table.note, "l")], []] if table.note else [[]] * (not bare))
    return text.getvalue().encode("utf-8-sig")


def _figures(result: Result) -> Section:
    values = {
        field.name: getattr(result, field.name)
        for field in fields(result)
        if field.name.endswith(("_m", "_t", "_deg", "_s"))
    }
    note = "In the axes of the JSON result: x forward of the AP, y to starboard. A blank means not known."
    return Section("Results", "lr", (), [(key, _plain(value)) for key, value in values.items()], note)


def _checks(result: Result) -> Section:
    rows = [
        (c.title, c.status, _plain(c.actual), c.bound, _plain(c.limit), _plain(c.margin), c.unit, c.rule, c.note)
        for c in result.checks
    ]
    return Section(
        "Checks",
        "llrlrrlll",
        ("Check", "Result", "Value", "Must be", "Limit", "Margin", "Unit", "Rule", "Note"),
        rows,
        words.not_checked(result),
    )


def _plain(value: float | None) -> str:
    return "" if value is None else words.number(value, 4)


def _cell(text: str, align: str) -> str:
    if align == "r" and _NUMBER.fullmatch(text):
        return text.replace(" ", "").lstrip("✗+")
    return _STARTS_A_FORMULA.sub(r"\1'", words.printable(text))
