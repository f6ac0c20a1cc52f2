"""The audit of the cross curves: smooth in heel, displacement and trim, with the initial slope that KM gives."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from loadmaster.booklet.audit.findings import AuditedTable
from loadmaster.booklet.audit.smoothness import Curves, Estimate, find_outliers, most_certain
from loadmaster.booklet.physics.comparison import rounding_step
from loadmaster.booklet.physics.stability import kn_columns, wall_sided_m
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Index
from loadmaster.model.tables import Array

MIN_ERROR_M = 0.135


def audit_table(table: AuditedTable, ship: ShipFile, hydrostatics: AuditedTable | None) -> None:
    key = table.rows.which("displacement_t", "draft_m")
    named = kn_columns(table.rows)
    if not named:
        return
    angles_deg, columns = np.array(list(named)), list(named.values())
    pages = _without_copies(table, table.runs(table.trims_m, key), columns)
    kn_m = np.column_stack([table[column] for column in columns])
    by_km = _from_km(table, ship, hydrostatics, angles_deg[0], kn_m) if hydrostatics else []
    neighbours = _neighbours(table, key, pages, angles_deg, rounding_step(kn_m.ravel()) / 2)
    for cell, likely in find_outliers(kn_m.ravel(), lambda cells_m: neighbours(cells_m) + by_km, MIN_ERROR_M).items():
        table.correct(cell // len(columns), columns[cell % len(columns)], likely)


def _neighbours(
    table: AuditedTable, key: str, pages: list[Index], angles_deg: Array, rounding: float
) -> Callable[[Array], list[Estimate]]:
    """A function that estimates every KN from the cells around it. The cells are in row order."""
    count, width = len(table.rows), len(angles_deg)
    cells = np.arange(count * width).reshape(count, width)

    def along(keys: Array, runs: list[Index]) -> Curves:
        return Curves(np.repeat(keys, width), [cells[run, column] for run in runs for column in range(width)])

    by_heel, by_key = Curves(np.tile(angles_deg, count), list(cells[np.concatenate(pages)])), along(table[key], pages)
    same_place = np.column_stack(pages) if len({len(page) for page in pages}) == 1 else np.zeros((0, 0), np.intp)
    by_trim = along(table.trims_m, list(same_place))
    sines = np.tile(np.sin(np.radians(angles_deg.clip(max=90))), count)

    def estimator(kn_m: Array) -> list[Estimate]:
        # KN / sin φ is nearly level at small angles, where KN itself is steep.
        level = (each.scaled(sines) for each in by_heel.estimates(kn_m / sines, rounding / sines))
        found = [*map(most_certain, by_heel.estimates(kn_m, rounding), level), *by_key.estimates(kn_m, rounding, True)]
        for step in (1, -1) if same_place.shape[1] > 1 else ():
            # The next trim's curves have the same corners, so the difference from them is smooth where neither is.
            beside_m = np.full(len(kn_m), np.nan)
            beside_m[cells[same_place[:, ::step][:, 1:]]] = kn_m[cells[same_place[:, ::step][:, :-1]]]
            differences = by_heel.estimates(kn_m - beside_m, 2 * rounding)
            found.append(most_certain(*differences).scaled(1.0, beside_m))
        return found + by_trim.estimates(kn_m, rounding)

    return estimator


def _from_km(
    table: AuditedTable, ship: ShipFile, hydrostatics: AuditedTable, angle_deg: float, kn_m: Array
) -> list[Estimate]:
    """An estimate of KN at the smallest angle, from KM, less any difference that the whole column shares."""
    sin, (expected_m, flare_m) = (
        np.sin(np.radians(angle_deg)),
        wall_sided_m(table.rows, ship, hydrostatics.rows, angle_deg),
    )
    if np.isnan(expected_m).all():
        return []
    errors_m = kn_m[:, 0] / sin - expected_m
    usual_m, spread_m = np.nanmedian(errors_m), np.nanmedian(np.abs(errors_m - np.nanmedian(errors_m)))
    km_m = expected_m + ship.conventions.cross_curves_kg_m
    value, uncertainty = np.full((2, *kn_m.shape), np.nan)
    value[:, 0] = (expected_m + usual_m) * sin
    uncertainty[:, 0] = (3 * spread_m + 0.005 * km_m + km_m * np.tan(np.radians(angle_deg)) ** 2 / 2 + flare_m) * sin
    return [Estimate(value.ravel(), uncertainty.ravel())]


def _without_copies(table: AuditedTable, pages: list[Index], columns: list[str]) -> list[Index]:
    """The pages without copies. Opposite trims are not compared: a double-ended hull has the same levers at both."""
    copies = set()
    for first, second in combinations(sorted(pages, key=lambda page: abs(table.trims_m[page[0]])), 2):
        trims_m = table.trims_m[first[0]], table.trims_m[second[0]]
        if len(first) != len(second) or sum(trims_m) == 0 or second[0] in copies:
            continue
        if np.mean([table[column][first] == table[column][second] for column in columns]) > 0.98:
            copies.add(second[0])
            table.flag_table(
                f"The cross curves for trim {trims_m[1]:+.2f} are the same as for trim {trims_m[0]:+.2f}."
                " One is a copy: leave it out.",
                second.min(),
            )
    return [page for page in pages if page[0] not in copies]
