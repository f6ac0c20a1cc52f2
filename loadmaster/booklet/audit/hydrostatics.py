"""The audit of the hydrostatic table: slips in each column's curve, and false pages."""

from collections import Counter
from functools import partial
from itertools import combinations, pairwise

import numpy as np

from loadmaster.booklet.audit.findings import AuditedTable
from loadmaster.booklet.audit.smoothness import Curves, Estimate, find_outliers, most_certain
from loadmaster.booklet.physics.hydrostatics import MCT_MISMATCH, trim_shown_m
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Index
from loadmaster.model.tables import Array

MIN_WATERPLANE_ERRORS = {"lcf_m": 0.004, "lwl_m": 0.05, "mct_tm_cm": 0.03, "tpc_t_cm": 0.02}
"""The smallest error to report: a fraction of Lpp for a length, and of the value for the others."""
DRAFT_ROUNDING_M = 0.0025
"""Drafts that were converted from another datum or unit may be this far off their even steps."""


def audit_table(table: AuditedTable, ship: ShipFile) -> None:
    pages = table.runs(table.trims_m, "draft_m")
    pages = _without_copies(table, ship, pages)
    _mistyped_drafts(table, pages)
    pages = [page[np.argsort(table["draft_m"][page], kind="stable")] for page in pages]
    pages = [page[np.diff(table["draft_m"][page], prepend=-np.inf) > 1e-7] for page in pages]
    _outliers(table, ship, pages)
    last = min(pages, key=lambda page: abs(table.trims_m[page[0]]))[-1]
    # A table with no KM is a surveyor's, which may have only the rows round her draft.
    if "km_m" in table.rows and ship.load_line and ship.load_line.summer_m > table["draft_m"][last] + 1e-6:
        problem = f"The table ends at a draft of {table['draft_m'][last]:g} m, below the summer draft."
        table.flag_table(f"{problem} Are rows missing?", last)
    if "lcb_m" in table.rows:
        _false_pages(table, ship, pages)


def _mistyped_drafts(table: AuditedTable, pages: list[Index]) -> None:
    """Reports a draft that is off the table's even steps, where the displacement would put it on one."""
    drafts_m, displacements_t = table["draft_m"], table["displacement_t"]
    for page in (page for page in pages if len(page) > 5):
        run = page[np.argsort(displacements_t[page])]
        steps_m = np.diff(drafts_m[run])
        step_m = np.median(steps_m)
        odd = np.abs(steps_m - step_m) > max(0.02 * step_m, DRAFT_ROUNDING_M)
        for at in np.flatnonzero(odd[:-1] & odd[1:] & (np.abs((steps_m[:-1] + steps_m[1:]) / step_m - 2) < 0.02)) + 1:
            low_t, own_t, high_t = displacements_t[run[at - 1 : at + 2]]
            share = (own_t - low_t) / (high_t - low_t)
            if abs(share - 0.5) < abs(share - steps_m[at - 1] / (2 * step_m)) / 3:
                likely_m = round(float(drafts_m[run[at - 1]] + step_m), 4)
                table.correct(run[at], "draft_m", likely_m, "does not agree with the displacement on its row")


def _outliers(table: AuditedTable, ship: ShipFile, pages: list[Index]) -> None:
    draft_m, displacement_t, lpp_m = table["draft_m"], table["displacement_t"], ship.particulars.lpp_m
    down, kept = Curves(draft_m, pages), np.concatenate(pages)
    same_draft = (kept[group] for group in table.rows.groups(draft_m[kept]))
    across = Curves(table.trims_m, [run[np.argsort(table.trims_m[run])] for run in same_draft])

    def from_neighbours(column: str, values: Array, at_ends: bool = False) -> list[Estimate]:
        rounding = table.rounding(column)
        return [*down.estimates(values, rounding, at_ends), *across.estimates(values, rounding)]

    def of_displacement(values: Array) -> list[Estimate]:
        by_tpc = _by_tpc(table, pages, values) if "tpc_t_cm" in table.rows else []
        return [*from_neighbours("displacement_t", values, at_ends=True), *by_tpc]

    def of_centre(column: str, values: Array) -> list[Estimate]:
        """Estimates of a centre. Its moment is the smoother curve at very small drafts, where the centre diverges."""
        rounding = table.rounding(column) * displacement_t + table.rounding("displacement_t") * np.abs(values)
        moments = down.estimates(values * displacement_t, rounding, at_ends=True)
        plain = from_neighbours(column, values, at_ends=True)
        return [
            *map(most_certain, plain, (each.scaled(1 / displacement_t) for each in moments)),
            *plain[len(moments) :],
        ]

    table.check_estimates("displacement_t", of_displacement, 0.003 * displacement_t)
    table.check_rising("displacement_t", "draft_m", pages)
    # With only her keel wet, a little trim changes the waterplane completely. She never floats so light.
    afloat = np.where(displacement_t > ship.lightship.mass_t / 10, 1.0, np.inf)
    for column, least_m in ("kb_m", 0.05), ("km_m", 0.055), ("lcb_m", 0.002 * lpp_m * afloat):
        if column in table.rows:
            table.check_estimates(column, partial(of_centre, column), least_m)
    # These step together where a transom or a flat meets the water, so an outlier counts only if alone on its row.
    found = {}
    for column in filter(table.rows.__contains__, MIN_WATERPLANE_ERRORS):
        size = afloat * (lpp_m if column.endswith("_m") else np.abs(table[column]))
        found[column] = find_outliers(
            table[column], partial(from_neighbours, column), MIN_WATERPLANE_ERRORS[column] * size
        )
        found[column] |= find_outliers(table[column], partial(from_neighbours, column, at_ends=True), 0.3 * size)
    counts = Counter(row for rows in found.values() for row in rows)
    for column, rows in found.items():
        for row in (row for row in rows if counts[row] == 1):
            table.correct(row, column, rows[row])


def _by_tpc(table: AuditedTable, pages: list[Index], displacement_t: Array) -> list[Estimate]:
    """Two estimates of each displacement, from TPC and the row below or above. Each page sets its own scale for TPC."""
    draft_m, tpc = table["draft_m"], table["tpc_t_cm"]
    values, uncertainties = np.full((2, 2, len(draft_m)), np.nan)
    for page in (page for page in pages if len(page) > 3 and tpc[page].min() > 0):
        lower, upper = page[:-1], page[1:]
        rise_cm, layers_t = 100 * np.diff(draft_m[page]), np.diff(displacement_t[page])
        calculated_t = rise_cm * (tpc[lower] + tpc[upper]) / 2
        calculated_t *= np.median(layers_t / calculated_t)
        uncertainty_t = rise_cm * np.abs(np.diff(tpc[page])) / 12 + np.median(np.abs(layers_t - calculated_t))
        values[0, upper], values[1, lower] = displacement_t[lower] + calculated_t, displacement_t[upper] - calculated_t
        uncertainties[0, upper] = uncertainties[1, lower] = uncertainty_t + table.rounding("displacement_t")
    return list(map(Estimate, values, uncertainties))


def _without_copies(table: AuditedTable, ship: ShipFile, pages: list[Index]) -> list[Index]:
    """The pages without copies.

    Of two trims with the same numbers, the copy is the one whose LCB fits the others worse.
    """
    pairs = [
        (first, second)
        for first, second in combinations(range(len(pages)), 2)
        if _same_figures(table, pages[first], pages[second])
    ]
    distinct = [page for at, page in enumerate(pages) if not any(at in pair for pair in pairs)]
    copies = set()
    for pair in pairs:
        trims_m = [table.trims_m[pages[at][0]] for at in pair]
        if distinct and "lcb_m" in table.rows:
            errors = [min(abs(_trim_error_m(table, ship, other, pages[at])) for other in distinct) for at in pair]
        else:
            errors = [abs(trim_m) for trim_m in trims_m]
        copy, original = pair if errors[0] > errors[1] else pair[::-1]
        if copy not in copies:
            copies.add(copy)
            own_m, other_m = (table.trims_m[pages[at][0]] for at in (copy, original))
            table.flag_table(
                f"The table for trim {own_m:+.2f} is a copy of the table for trim {other_m:+.2f}."
                " Leave it out.".replace("+0.00", "0.00"),
                pages[copy].min(),
            )
    return [page for at, page in enumerate(pages) if at not in copies]


def _same_figures(table: AuditedTable, first: Index, second: Index) -> bool:
    _, here, there = np.intersect1d(table["draft_m"][first], table["draft_m"][second], return_indices=True)
    columns = "displacement_t", table.rows.which("lcb_m", "lcf_m")
    same = [table[column][first[here]] == table[column][second[there]] for column in columns]
    return len(here) > 1 and np.all(same, axis=0).mean() > 0.8


def _false_pages(table: AuditedTable, ship: ShipFile, pages: list[Index]) -> None:
    """Reports each trim's table from which LCB does not move to the next as far as MCT gives, if most do agree."""
    steps_m = np.diff([table.trims_m[page[0]] for page in pages])
    errors_m = np.array([_trim_error_m(table, ship, low, high) for low, high in pairwise(pages)])
    wrong = np.abs(errors_m) > MCT_MISMATCH * steps_m + 0.02
    if wrong.any() and not wrong.all():
        # A false table spoils the step on each side of it; an end table has only one.
        blamed = np.flatnonzero(np.append(True, wrong) & np.append(wrong, True))
        for at in blamed if len(blamed) else np.flatnonzero(wrong) + 1:
            trim_m = table.trims_m[pages[at][0]]
            table.flag_table(
                f"The table for trim {trim_m:+.2f} does not agree with the tables for the nearest trims."
                " Is its trim right?",
                pages[at].min(),
            )


def _trim_error_m(table: AuditedTable, ship: ShipFile, first: Index, second: Index) -> float:
    """The change of trim that two pages' LCBs show at her deeper drafts, minus the difference of their trims."""
    shown_m = trim_shown_m(table.rows, ship, first[len(first) // 3 :], second)
    shown_m = shown_m[~np.isnan(shown_m)]
    return float(np.median(shown_m) - table.trims_m[second[0]] + table.trims_m[first[0]]) if len(shown_m) else 0.0
