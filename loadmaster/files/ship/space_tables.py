"""Tank and hold calibration tables, checked and turned into the program's axes."""

import math
import re
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from loadmaster.files.ship.schemas import FOR_STABILITY
from loadmaster.files.ship.ship_file import SpaceEntry
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.axes import Axes
from loadmaster.model.errors import LoadmasterError, suggest
from loadmaster.model.spaces import Calibration, Gap, Level
from loadmaster.model.tables import Array

SMALL_TANK_M3 = 5.0
"""The largest tank whose inertia a booklet may round to zero."""
LCG_TOLERANCE_M = 1.0
OFF_CENTRE_M = 0.5
MAX_DIP = 0.005
"""A volume that falls by less than this share of the capacity is read as level. Yards print such dips near the top."""
RESIDUE = 0.05
"""Below this share of a space's capacity, a booklet may round any figure to zero."""
MIN_INERTIA_FRACTION = 0.02
"""The smallest believable inertia, as a fraction of the least that one open surface can have.

It allows for a tank that is divided lengthwise into seven.
"""
MIN_GRAIN_MOMENT_FRACTION = 0.001
"""The fraction of its greatest grain moment below which that of a hold over half full counts as zero."""


def calibrations(rows: Rows | None, kind: str, spaces: Sequence[SpaceEntry], axes: Axes) -> dict[str, Calibration]:
    """The calibration table of each tank or each hold, by its id. Empty if the file is absent."""
    if rows is None:
        return {}
    rows.require_positive("volume_m3", "inertia_m4", "grain_moment_m4", or_zero=True)
    ids = {space.id: space for space in spaces}
    groups = by_space(rows, kind, ids, "ship.toml")
    tables = {space_id: _calibration(rows, group, ids[space_id], axes) for space_id, group in groups.items()}
    for space_id in ids:
        if space_id not in tables:
            raise LoadmasterError(f'{rows.path}: has no rows for {kind} "{space_id}". Add its table.')
    return tables


def by_space(rows: Rows, kind: str, ids: Collection[str], listed_in: str) -> dict[str, Index]:
    """The rows of each space, by its id. It allows for a spreadsheet that saves 01 as 1, or 2.10 as 2.1 or 2,1."""
    groups: dict[str, Index] = {}
    for group in rows.groups(rows.texts[kind]):
        text = rows.texts[kind][group[0]]
        found = [text] if text in ids else [each for each in ids if _as_number(each) == _as_number(text)]
        if len(found) != 1 or found[0] in groups:
            raise rows.error(group[0], f'{listed_in} has no {kind} "{text[:60]}". {suggest(text, ids)}')
        groups[found[0]] = group
    return groups


def _as_number(text: str) -> float:
    return float(text.replace(",", ".")) if re.fullmatch(r"[0-9]+([.,][0-9]+)?", text) else math.nan


def _calibration(rows: Rows, group: Index, space: SpaceEntry, axes: Axes) -> Calibration:
    gauge, shift = rows.which("sounding_m", "depth_m"), "inertia_m4" if "inertia_m4" in rows else "grain_moment_m4"
    group = rows.ordered(group, gauge)
    depths_m, volumes_m3 = rows[gauge][group], rising_volumes(rows, "volume_m3", gauge, group)
    if volumes_m3[-1] <= 0:
        raise rows.error(group[-1], "this space has no volume. Add the missing rows of its table.")
    shifts_m4 = optional_column(rows, shift, group)

    absent = [name for name in FOR_STABILITY if name in rows and optional_column(rows, name, group) is None]
    # These stand in for absent centres only so that her mass can be added up. No check passes on them.
    stand_ins: dict[str, Array | float] = {"lcg_m": (space.aft_m + space.fore_m) / 2, "tcg_m": 0.0, "vcg_m": depths_m}
    lcg_m, tcg_m, vcg_m = (
        np.broadcast_to(value, len(group)) if name in absent else rows[name][group] for name, value in stand_ins.items()
    )
    levels = np.column_stack(
        [
            depths_m,
            axes.x_in(lcg_m),
            axes.y(tcg_m),
            vcg_m,
            np.zeros(len(group)) if shifts_m4 is None else shifts_m4,
        ]
    )
    # Of several rows with one volume, the lowest is used.
    filled = np.flatnonzero(np.diff(volumes_m3, prepend=0.0) > 0)
    levels = np.vstack([_empty_level(levels, filled[0]), levels[filled]])
    _require_plausible_centres(rows, group[-1], levels, axes.x_in(space.aft_m), axes.x_in(space.fore_m))
    if shift == "inertia_m4":
        _increase_impossible_inertias(levels, np.append(0.0, volumes_m3[filled]), abs(space.fore_m - space.aft_m))
        _fill_zero_inertias(levels[:, 4])
        if shift not in absent and not levels[:, 4].any() and volumes_m3[-1] > SMALL_TANK_M3:
            raise rows.error(group[-1], "this tank has no inertia_m4 at any level. Add it for a part-filled tank.")
    elif not levels[1:-1, 4].any():
        shifts_m4 = None  # the worst grain moment is that of a partly filled hold, and none is given
    bounds_m3 = 0.0, *volumes_m3[filled].tolist(), math.inf
    return Calibration(
        volumes_m3=bounds_m3[:-1],
        levels=tuple(map(Level._make, levels.tolist())),
        largest_shift_m4=None if shifts_m4 is None else float(max(shifts_m4.max(), levels[:, 4].max())),
        gauge_volumes_m3=tuple(volumes_m3.tolist()),
        soundings_m=tuple(depths_m.tolist()),
        ullages_m=ullages(rows, group),
        gaps=tuple(
            Gap(column, bounds_m3[at], bounds_m3[at + 2])
            for column, at in zeros_for_missing_values(rows, group[filled], space)
        ),
        absent=tuple(absent),
    )


def ullages(rows: Rows, group: Index) -> tuple[float, ...] | None:
    """The ullages on these rows of one tank, by rising sounding, if it has any."""
    if (ullages_m := optional_column(rows, "ullage_m", group)) is None:
        return None
    rows.refuse(np.diff(ullages_m) >= 0, "ullage_m does not fall as the sounding rises. Check this row.", group[1:])
    return tuple(ullages_m.tolist())


def rising_volumes(rows: Rows, column: str, gauge: str, group: Index) -> Array:
    """The volumes on these rows of one space, with small dips levelled. Raises for a larger fall."""
    volumes_m3: Array = np.maximum.accumulate(rows[column][group])
    rows.refuse(
        volumes_m3 - rows[column][group] > MAX_DIP * volumes_m3[-1],
        f"{column} falls as {gauge} rises. Check this row and the one below it.",
        group,
    )
    return volumes_m3


def zeros_for_missing_values(rows: Rows, filled: Index, space: SpaceEntry) -> Iterator[tuple[str, int]]:
    """The column, and the index in `filled`, of each zero that must be a missing value.

    `filled` are the rows of one space that have a volume, in rising order.
    """
    shares = rows["volume_m3"][filled] / rows["volume_m3"][filled[-1]]
    lcg_m, tcg_m, vcg_m = (rows[column][filled] for column in ("lcg_m", "tcg_m", "vcg_m"))
    around_m = np.concatenate([tcg_m[1:2], tcg_m, tcg_m[-2:-1]]) if len(filled) > 1 else np.zeros(3)
    wrong = {
        "lcg_m": (lcg_m == 0) & (min(space.aft_m, space.fore_m) > 0 or max(space.aft_m, space.fore_m) < 0),
        "tcg_m": (tcg_m == 0) & (around_m[:-2] * around_m[2:] > OFF_CENTRE_M**2) & (shares > 0.2),
        "vcg_m": (vcg_m == 0) & (vcg_m.min() >= 0),
    }
    if "grain_moment_m4" in rows and (moments_m4 := rows["grain_moment_m4"][filled])[:-1].any():
        # Even a filled hold has a void above its grain, and so a moment (Grain Code B 1.1).
        wrong["grain_moment_m4"] = moments_m4 <= MIN_GRAIN_MOMENT_FRACTION * moments_m4.max() * (shares > 0.5)
    for column, zeros in wrong.items():
        yield from ((column, at) for at in np.flatnonzero(zeros & (shares > RESIDUE)).tolist())


def _require_plausible_centres(rows: Rows, last_row: np.intp, levels: Array, aft_m: float, fore_m: float) -> None:
    """Raises if a whole column has the wrong sign or origin. An error in one row is left to the audit."""
    lcg_m = np.sort(levels[1:, 1])[(len(levels) - 1) // 2]
    if not aft_m - LCG_TOLERANCE_M <= lcg_m <= fore_m + LCG_TOLERANCE_M:
        raise rows.error(last_row, "lcg_m of this space lies outside the ends that ship.toml gives it. Check both.")
    if (np.diff(levels[1:, 3]) < 0).sum() > len(levels) / 2 - 1 or (len(levels) == 2 and levels[1, 3] < 0):
        raise rows.error(last_row, "vcg_m falls as this space fills. Give the height above the baseline.")


def optional_column(rows: Rows, column: str, group: Index) -> Array | None:
    """An optional column for one space, or None if it is all blank. Raises if only some of its rows are blank."""
    if column not in rows or np.isnan(rows[column][group]).all():
        return None
    rows.refuse(np.isnan(rows[column][group]), f"{column} is blank. Fill it in: a blank is never taken as zero.", group)
    return rows[column][group]


def _empty_level(levels: Array, first_filled: int) -> Array:
    """The level of the empty space, calculated from the first row with a volume. Booklets often print 0, 0, 0."""
    empty: Array = levels[first_filled].copy()
    if first_filled:
        empty[3] -= (levels[first_filled, 0] - levels[first_filled - 1, 0]) / 2
        empty[[0, 4]] = levels[0, [0, 4]]
    else:
        empty[0] = min(empty[0], 0.0)
    return empty


def _increase_impossible_inertias(levels: Array, volumes_m3: Array, length_m: float) -> None:
    """Increases each impossibly small inertia to the least possible, as when a column is in the wrong unit.

    No surface of area A within a length L has less inertia than a rectangle's, A³ / (12 L²).
    """
    rises_m = np.diff(levels[:, 0])
    areas_m2 = np.divide(np.diff(volumes_m3), rises_m, out=np.zeros(len(rises_m)), where=rises_m > 0)
    least_m4 = np.minimum(np.append(areas_m2[0], areas_m2), np.append(areas_m2, 0.0)) ** 3 / (12 * length_m**2)
    impossible = (levels[:, 4] > 0) & (levels[:, 4] < MIN_INERTIA_FRACTION * least_m4)
    levels[impossible, 4] = least_m4[impossible]


def _fill_zero_inertias(inertias_m4: Array) -> None:
    """Replaces each zero inertia with the greater of the nearest values below and above it.

    A zero means that the booklet counts no surface there, not that the surface narrows away. Interpolating towards it
    would halve the free surface of a double bottom at 95 %, and leave a cargo tank at 98 % with none.
    """
    given, zeros = np.flatnonzero(inertias_m4), np.flatnonzero(inertias_m4 == 0)
    if len(given):
        above = given.searchsorted(zeros)
        nearest = given[np.clip([above - 1, above], 0, len(given) - 1)]
        inertias_m4[zeros] = inertias_m4[nearest].max(axis=0)
