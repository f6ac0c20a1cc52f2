"""The audit of tank and hold tables: smooth curves, and centres that lie inside the space."""

from collections.abc import Sequence

import numpy as np

from loadmaster.booklet.audit.findings import AuditedTable
from loadmaster.booklet.audit.smoothness import Curves
from loadmaster.booklet.physics.spaces import bounds_of_centres, outboard_m
from loadmaster.files.ship.shifting_tables import moment_columns
from loadmaster.files.ship.ship_file import ShipFile, SpaceEntry
from loadmaster.files.ship.space_tables import MAX_DIP, zeros_for_missing_values
from loadmaster.formats.csv_file import Index
from loadmaster.model.tables import Array

OUTSIDE_M = 0.5
"""How far a centre may lie outside its space. Booklets give a space's ends to the nearest frame."""
SMOOTH_FROM_DEG = 10
"""At a smaller angle a shifting moment follows the inertia, which may change at a stroke."""


def audit_table(table: AuditedTable, ship: ShipFile, kind: str, spaces: Sequence[SpaceEntry]) -> None:
    gauge, volume_m3 = table.rows.which("sounding_m", "depth_m"), table["volume_m3"]
    runs = table.runs(table.rows.texts[kind], gauge)
    curves, capacity_m3 = Curves(table[gauge], runs), _largest(volume_m3, runs)
    _dips(table, ["volume_m3"], runs)
    table.check_smooth("volume_m3", curves, 0.005 * capacity_m3 + 0.05)
    table.check_smooth("volume_m3", curves, np.where(volume_m3 > 0, 0.3 * capacity_m3, np.inf), at_ends=True)
    table.check_rising("volume_m3", gauge, runs)
    if "ullage_m" in table.rows:
        table.check_smooth("ullage_m", curves, 0.02, at_ends=True)

    # What is printed on the empty row means nothing, and nor does the inertia on the full one.
    filled = [run[volume_m3[run] > 0] for run in runs]
    curves = Curves(table[gauge], filled)
    for column, least_m in ("lcg_m", 0.3), ("tcg_m", 0.2), ("vcg_m", 0.1):
        table.check_smooth(column, curves, least_m)
        table.check_smooth(column, curves, np.where(volume_m3 > capacity_m3 / 2, 5 * least_m, np.inf), at_ends=True)
        _spikes(table, column, filled, least_m)
    for column in ("inertia_m4", "grain_moment_m4"):
        if column in table.rows:
            slack = Curves(table[gauge], [run[:-1] for run in filled])
            least_m4 = 0.1 * _largest(table[column], runs) + 0.5
            least_m4[np.concatenate([run[:3] for run in filled])] = (
                np.inf
            )  # a double bottom under a wing may have 3 rows
            table.check_smooth(column, slack, least_m4)
    entries = {space.id: space for space in spaces}
    for run in filter(len, filled):
        if space := entries.get(table.rows.texts[kind][run[0]]):
            for column, at in list(zeros_for_missing_values(table.rows, run, space)):
                why = (
                    "a hold of grain always has a void"
                    if column == "grain_moment_m4"
                    else "the centre of this space is not at zero"
                )
                table.flag(run[at], column, f"cannot be right: {why}. Give the booklet's figure")
                if 0 < at < len(run) - 1:  # so that it breaks no law of physics as well
                    table[column][run[at]] = table[column][run[[at - 1, at + 1]]].mean()
            _inside(table, ship, space, run)
    _sides(table, ship, [(entries.get(table.rows.texts[kind][run[0]]), run[-1]) for run in filled if len(run)])


def audit_corrections(table: AuditedTable) -> None:
    """Audits tank_gauges.csv, tank_trims.csv or tank_heels.csv."""
    runs = table.runs(table.rows.texts["tank"], "sounding_m")
    curves = Curves(table["sounding_m"], runs)
    _dips(table, [name for name in table.rows.numbers if name.startswith("volume")], runs)
    for column in (name for name in table.rows.numbers if name != "sounding_m"):
        share, least = (0.005, 0.05) if column.startswith("volume") else (0.25, 0.02)
        table.check_smooth(column, curves, share * _largest(np.abs(table[column]), runs) + least)
        if column.startswith("volume"):
            table.check_rising(column, "sounding_m", runs)


def audit_shifting_moments(table: AuditedTable) -> None:
    """Audits shifting_moments.csv. Its curves are steep at both ends, so only a large slip is reported."""
    runs = table.runs(table.rows.texts["tank"], "volume_m3")
    curves = Curves(table["volume_m3"], runs)
    for angle_deg, column in moment_columns(table.rows).items():
        if angle_deg >= SMOOTH_FROM_DEG:
            table.check_smooth(column, curves, 0.25 * _largest(table[column], runs) + 1)


def _dips(table: AuditedTable, columns: Sequence[str], runs: Sequence[Index]) -> None:
    """Reports the greatest of each space's small dips in volume, unless it is only rounding, and levels them all."""
    for run in runs:
        found = []
        for column in columns:
            dips_m3 = np.maximum.accumulate(table[column][run]) - table[column][run]
            if 0 < dips_m3.max() <= MAX_DIP * table[column][run].max():
                found.append((dips_m3.max(), column, dips_m3))
        if found:
            dip_m3, column, dips_m3 = max(found, key=lambda each: each[0])
            if dip_m3 > min(2.02 * table.rounding(column), 0.0101):
                share = 100 * dip_m3 / table[column][run].max()
                table.flag(run[dips_m3.argmax()], column, f"dips by {share:.2g} % of the capacity. It is read as level")
        for _, column, dips_m3 in found:
            table[column][run] += dips_m3


def _spikes(table: AuditedTable, column: str, runs: Sequence[Index], least_m: float) -> None:
    """Reports a centre that jumps away and straight back. It works on a table with too few rows for a curve."""
    for run in runs:
        below_m, own_m, above_m = (table[column][rows] for rows in (run[:-2], run[1:-1], run[2:]))
        for at in np.flatnonzero((np.abs(above_m - below_m) < least_m / 2) & (np.abs(own_m - below_m) > 5 * least_m)):
            table.correct(run[at + 1], column, round(float(below_m[at] + above_m[at]) / 2, 3))


def _largest(values: Array, runs: Sequence[Index]) -> Array:
    """For each row, the second largest value of its run, so that one error does not set the scale."""
    largest = np.zeros(len(values))
    for run in runs:
        largest[run] = np.sort(np.nan_to_num(values[run]))[-2:][0]
    return largest


def _inside(table: AuditedTable, ship: ShipFile, space: SpaceEntry, run: Index) -> None:
    """Reports centres outside the space. If most are, the whole column is wrong, and the physics reports that."""
    for column, (least_m, most_m, what) in bounds_of_centres(ship, space).items():
        wrong = run[(table[column][run] < least_m - OUTSIDE_M) | (table[column][run] > most_m + OUTSIDE_M)]
        if 0 < len(wrong) <= len(run) / 2:
            table.flag(
                wrong[-1], column, f"lies outside {what}" + f", and so do {len(wrong) - 1} more" * (len(wrong) > 1)
            )


def _sides(table: AuditedTable, ship: ShipFile, full_rows: list[tuple[SpaceEntry | None, np.intp]]) -> None:
    """Reports the few spaces that are named for one side of the ship and lie on the other."""
    named = [(row, outboard_m(table.rows, ship, space, row)) for space, row in full_rows if space]
    wrong = [row for row, at_m in named if at_m < -OUTSIDE_M]
    for row in wrong if len(wrong) <= sum(at_m > OUTSIDE_M for _, at_m in named) else ():
        table.flag(row, "tcg_m", "is on the wrong side for the name of this space", -table["tcg_m"][row])
