"""Totals in a list of weights: rows of several pieces, and rows that are sums of the others."""

import re

import numpy as np

from loadmaster.booklet.importing.find_tables.number_parsing import is_blank
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import Answer, QuestionError
from loadmaster.booklet.importing.read_columns.column_names import Page, SourceColumn
from loadmaster.booklet.importing.read_columns.unit_conversion import convert_column
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.importing.vocabulary import TOTAL, normalised
from loadmaster.model.tables import Array

_WHOLE_SHIP = re.compile(
    r"(total )?(dead ?weight|dwt|displacement|light ?(ship|weight)( weight)?|载重量|排水量|空船)( t)?"
)


def require_clear_masses(records: Records, uses: list[SourceColumn], page: Page) -> None:
    """Raises a question if a list has a number of pieces, and does not say whether a mass is for one or for all."""
    mass, count = (next((use for use in uses if use.name == name), None) for name in ("mass_t", "count"))
    if mass and count and (records["count"] > 1).any() and not TOTAL.search(mass.label):
        raise QuestionError(
            f'{page.grid.place()}: has a column "{count.label}".'
            f' Is "{mass.label}" the mass of one piece, or of the whole row?',
            Answer("Of one piece", "column", f"{mass.heading.letter}=mass_each_t"),
            Answer("Of the whole row", "column", f"{count.heading.letter}=ignore"),
        )


def with_row_masses(records: Records, job: ImportJob) -> Records:
    """The records with `mass_t` calculated from the mass of one piece and the number of pieces."""
    if records.fill_blanks("mass_t", records.get("mass_each_t") * records.columns.get("count", 1.0)):
        each = (
            "so it is multiplied by the number of pieces"
            if "count" in records
            else "but no column gives the number of pieces"
        )
        job.summary.warn(f"The mass is for one piece, {each}.")
    return records


def without_totals(records: Records, job: ImportJob) -> Records:
    """The records without rows of totals. A row named like a total is one if it is the sum of the rows above."""
    mass_t, names, keep = records.get("mass_t"), records.get("name", text=True), np.ones(len(records), bool)
    for row, name in enumerate(names):
        whole, nameless = _WHOLE_SHIP.fullmatch(normalised(name)), not name and 2 < row == len(names) - 1
        if not (whole or nameless or TOTAL.search(name)):
            continue
        adds_up = _adds_up(mass_t[:row][keep[:row]], mass_t[row])
        if nameless:
            if np.isclose(mass_t[:row][keep[:row]].sum(), mass_t[row], rtol=0.001):
                job.summary.warn(
                    f"{records.place(row)} is read as a weight, but it equals the sum of the rows above."
                    " If it is a total, leave it out."
                )
        elif adds_up or (whole and "vcg_m" in job.spec.quantities):
            keep[row] = False
        else:
            job.summary.warn(
                f'{records.place(row)}: "{name}" is read as a weight, because it is not the sum of the rows above.'
            )
    records.leave_out(~keep, "a total, or the lightship", job.summary)
    return records.take(keep)


def check_total(page: Page, use: SourceColumn, values: Array, mark: str, job: ImportJob) -> None:
    """Warns unless the last total equals the sum of some unbroken run of rows just above it."""
    block, at = page.blocks[-1], page.headings.index(use.heading)
    if block.total is None or at >= len(block.total) or is_blank(block.total[at]):
        return
    try:
        total = convert_column(use._replace(cells=[block.total[at]]), [], page, mark, job).figures.values[0]
    except QuestionError:
        return
    if not np.isnan(total) and not _adds_up(values, total):
        job.summary.warn(
            f"{page.grid.place()}: its total is {total:g} t, but the rows taken add up to {np.nansum(values):g} t."
        )


def _adds_up(above_t: Array, total_t: float) -> bool:
    return bool((np.abs(np.nancumsum(above_t[::-1]) - total_t) <= max(0.001 * total_t, 0.5)).any())
