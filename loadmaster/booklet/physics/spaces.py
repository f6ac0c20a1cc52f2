"""What must be true of the table of a tank or a hold, and of its tables for trim and heel."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from loadmaster.booklet.physics.comparison import Comparison, around, layers, runs_of, within
from loadmaster.files.ship.schemas import CORRECTION_PATTERN
from loadmaster.files.ship.ship_file import ShipFile, SpaceEntry
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.tables import Array

OUTSIDE_M = 1.0
"""How far a centre may lie outside its space. Booklets give a space's ends to the nearest frame."""
OFF_CENTRE_M = 0.5
SIDES = "The sides of the spaces against their names"

_NAMED_SIDES = {
    -1.0: re.compile(r"\bport\b|\bps\b|\(p\)|[\d ._-]p$|左|\bлб\b", re.IGNORECASE),
    1.0: re.compile(r"\bstarboard\b|\bstbd?\b|\bsb\b|\(s\)|[\d ._-]s$|右|\bпр?\.?б\b", re.IGNORECASE),
}


class _Space(NamedTuple):
    """One space's rows, by rising sounding or depth."""

    entry: SpaceEntry
    rows: Index
    gauge_m: Array
    volume_m3: Array
    length_m: float
    """The greatest length that it may have."""

    @property
    def largest_area_m2(self) -> float:
        low, high = layers(len(self.rows))
        areas_m2 = (self.volume_m3[high] - self.volume_m3[low]) / (self.gauge_m[high] - self.gauge_m[low])
        return float(areas_m2.max(initial=0))


def _spaces(rows: Rows, ship: ShipFile) -> Iterator[_Space]:
    kind, gauge = ("tank", "sounding_m") if "tank" in rows.texts else ("hold", "depth_m")
    entries = {space.id: space for space in (*ship.tanks, *ship.holds)}
    for run in runs_of(rows, rows.texts[kind], gauge):
        if (entry := entries.get(rows.texts[kind][run[0]])) and len(run) > 1:
            length_m = ship.particulars.lpp_m if entry.ends_estimated else abs(entry.fore_m - entry.aft_m) + OUTSIDE_M
            yield _Space(entry, run, rows[gauge][run], rows["volume_m3"][run], length_m)


def compare(rows: Rows, ship: ShipFile) -> Iterator[Comparison]:
    spaces = list(_spaces(rows, ship))
    for space in spaces:
        yield from _volumes(rows, ship, space)
    for space in spaces:
        yield from _centres(rows, ship, space)
    named = [(space.rows[-1], outboard_m(rows, ship, space.entry, space.rows[-1])) for space in spaces]
    sided = [(row, at_m) for row, at_m in named if abs(at_m) > OFF_CENTRE_M]
    yield from within(
        SIDES,
        rows,
        ("tcg_m",),
        np.array([row for row, _ in sided], np.intp),
        np.array([at_m for _, at_m in sided]),
        (0.0, np.inf),
        lambda _: "tcg_m puts spaces that are named for one side on the other side",
    )


def outboard_m(rows: Rows, ship: ShipFile, space: SpaceEntry, row: np.intp) -> float:
    """How far a row's centre lies towards the side that the space is named for. 0 if it is named for neither."""
    side = sum(side for side, pattern in _NAMED_SIDES.items() if pattern.search(space.name))
    return side * ship.axes.y(float(rows["tcg_m"][row]))


def _volumes(rows: Rows, ship: ShipFile, space: _Space) -> Iterator[Comparison]:
    """Between two levels lies a layer. It fits in the space, and its centre rises as the level does."""
    hull, name, gauge = ship.particulars, space.entry.id, rows.which("sounding_m", "depth_m")
    low, high = layers(len(space.rows))
    layer_m3 = space.volume_m3[high] - space.volume_m3[low]
    area_m2 = np.where(layer_m3 == 0, np.nan, layer_m3) / (space.gauge_m[high] - space.gauge_m[low])
    at, most_m2 = space.rows[low], 1.3 * space.length_m * hull.breadth_m
    yield from within(
        "Volumes against the size of the space",
        rows,
        ("volume_m3", gauge),
        at,
        area_m2,
        (0.0 if space.entry.ends_estimated else 0.002 * (space.length_m - OUTSIDE_M) ** 2 / 10, most_m2),
        lambda k: f"volume_m3 gives a surface of {area_m2[k]:.3g} m², which does not fit the space",
        space=name,
    )
    # Rounding hides the centre of a thin layer, as in the trunk above a tank.
    thick = layer_m3 > max(0.03 * space.volume_m3.max(), 0.2)
    vcg_m = rows["vcg_m"][space.rows]
    height_m = ((vcg_m * space.volume_m3)[high] - (vcg_m * space.volume_m3)[low])[thick] / layer_m3[thick]
    level_m = (space.gauge_m[high] + space.gauge_m[low])[thick] / 2
    if half := len(level_m) // 2:
        rise_m, deeper_m = height_m[half:] - height_m[:-half], level_m[half:] - level_m[:-half]
        yield from within(
            "VCG against the levels",
            rows,
            (gauge, "vcg_m"),
            at[thick][:-half],
            rise_m,
            (0.4 * deeper_m - 0.05, 2 * deeper_m + 0.05),
            lambda k: f"vcg_m shows the surface rising {rise_m[k]:.3g} m while {gauge} rises {deeper_m[k]:.3g} m",
            space=name,
        )
    if "inertia_m4" in rows:
        # No surface has less inertia than a strip as long as the space, or more than its area put at her two sides.
        inertia_m4 = np.maximum(rows["inertia_m4"][at], rows["inertia_m4"][space.rows[high]])[thick]
        area = area_m2[thick]
        yield from within(
            "Inertia against the free surface",
            rows,
            ("inertia_m4", "volume_m3"),
            at[thick],
            np.where(inertia_m4 > 0, inertia_m4, np.nan),
            (0.1 * area**3 / (12 * space.length_m**2) - 0.1, area * hull.breadth_m**2 / 4 + 1),
            lambda k: f"inertia_m4 {inertia_m4[k]:g} is not possible for a free surface of {area[k]:.3g} m²",
            space=name,
        )


def bounds_of_centres(ship: ShipFile, space: SpaceEntry) -> dict[str, tuple[float, float, str]]:
    """For each column of centres, its least and greatest value, and what sets them."""
    hull, (low_m, high_m) = ship.particulars, sorted((space.aft_m, space.fore_m))
    along = low_m, high_m, f"the ends of {space.name}, {space.aft_m:g} and {space.fore_m:g} m"
    if space.ends_estimated:
        low_m, high_m = sorted(ship.axes.x_out(share * hull.lpp_m) for share in (-0.1, 1.1))
        along = low_m, high_m, "her length"
    return {
        "lcg_m": along,
        "tcg_m": (-hull.breadth_m / 2, hull.breadth_m / 2, "her breadth"),
        "vcg_m": (-hull.depth_m / 3, 4 * hull.depth_m, "her height"),
    }


def _centres(rows: Rows, ship: ShipFile, space: _Space) -> Iterator[Comparison]:
    filled = space.rows[space.volume_m3 > 0]
    for column, (least_m, most_m, what) in bounds_of_centres(ship, space.entry).items():

        def words(at: int, column: str = column, what: str = what) -> str:
            return f"{column} {rows[column][filled[at]]:g} lies outside {what}"

        title, bounds = f"{column[:3].upper()} against the space", (least_m - OUTSIDE_M, most_m + OUTSIDE_M)
        yield from within(title, rows, (column,), filled, rows[column][filled], bounds, words, space=space.entry.id)


def as_gauged(tables: Mapping[str, Rows]) -> Rows:
    """The soundings and volumes that the trim and heel tables correct: a tank's gauge table, or else its own."""
    level, gauges = tables["tank_tables"], tables.get("tank_gauges")
    if gauges is None:
        return level
    kept = np.flatnonzero(~np.isin(level.texts["tank"], gauges.texts["tank"]))
    numbers = {name: np.append(level[name][kept], gauges[name]) for name in ("sounding_m", "volume_m3")}
    centres_m = dict(zip(level.texts["tank"], level["lcg_m"].tolist(), strict=True))
    numbers["lcg_m"] = np.append(level["lcg_m"][kept], [centres_m.get(tank, np.nan) for tank in gauges.texts["tank"]])
    tanks = [level.texts["tank"][row] for row in kept] + gauges.texts["tank"]
    return Rows(level.path, [level.lines[row] for row in kept] + gauges.lines, numbers, {"tank": tanks})


def compare_gauges(rows: Rows, ship: ShipFile, level: Rows) -> Iterator[Comparison]:
    """Whatever its datum, a gauge rises as the level does. In a sloping pipe it rises a little more."""
    spaces = {space.entry.id: space for space in _spaces(level, ship)}
    for gauged in (each for each in _spaces(rows, ship) if each.entry.id in spaces):
        space, (low, high) = spaces[gauged.entry.id], layers(len(gauged.rows))
        level_m = np.interp(gauged.volume_m3, space.volume_m3, space.gauge_m)
        ratio = (gauged.gauge_m[high] - gauged.gauge_m[low]) / (level_m[high] - level_m[low])

        def words(at: int, ratio: Array = ratio) -> str:
            return f"sounding_m rises {ratio[at]:.3g} times as fast as the level in tank_tables.csv"

        yield from within(
            "The gauge against the levels of the capacity table",
            rows,
            ("sounding_m", "volume_m3"),
            gauged.rows[low],
            ratio,
            (0.8, 1.5),
            words,
            space=gauged.entry.id,
        )


def _changes(rows: Rows, ship: ShipFile, level: Rows) -> Iterator[tuple[_Space, Index, str, float, Array]]:
    """For each tank and column of a trim or heel table: its rows, its kind, its trim or heel, and the change in m³."""
    spaces = {space.entry.id: space for space in _spaces(level, ship)}
    columns = [(name, found) for name in rows.numbers if (found := re.fullmatch(CORRECTION_PATTERN, name))]
    for run in runs_of(rows, rows.texts["tank"], "sounding_m"):
        if (space := spaces.get(rows.texts["tank"][run[0]])) is None:
            continue
        level_m3 = np.interp(rows["sounding_m"][run], space.gauge_m, space.volume_m3, np.nan, np.nan)
        for name, found in columns:
            change = rows[name][run] - level_m3 if found["kind"] == "volume" else rows[name][run]
            change_m3 = change * space.largest_area_m2 if found["kind"] == "add_m" else change
            yield space, run, found["kind"], float(found["at"]), change_m3


def compare_corrections(rows: Rows, ship: ShipFile, level: Rows) -> Iterator[Comparison]:
    """A surface that tilts changes the level at the pipe by no more than the slope × the length or breadth."""
    hull, by_trim = ship.particulars, rows.path.stem == "tank_trims"
    for space, run, kind, attitude, change_m3 in _changes(rows, ship, level):
        length_m = min(space.length_m, 0.4 * hull.lpp_m) if space.entry.ends_estimated else space.length_m
        tilt_m = attitude / hull.lpp_m * length_m if by_trim else np.tan(np.radians(attitude)) * hull.breadth_m
        most_m3 = 1.5 * abs(tilt_m) * space.largest_area_m2 + 0.03 * space.volume_m3.max() + 0.05

        def words(at: int, attitude: float = attitude, change_m3: Array = change_m3) -> str:
            what = f"a trim of {attitude:g} m" if by_trim else f"a heel of {attitude:g}°"
            return f"{what} changes the volume by {change_m3[at]:+.4g} m³, which is too much for this tank"

        yield from within(
            f"Volumes at each {'trim' if by_trim else 'heel'} against those on an even keel",
            rows,
            ("volume_m3" if kind == "volume" else kind, "trim_m" if by_trim else "heel_deg"),
            run,
            change_m3,
            around(0.0, most_m3),
            words,
            space=space.entry.id,
            runs=not attitude,
        )


def pipes_aft(rows: Rows, ship: ShipFile, level: Rows) -> dict[str, bool]:
    """Whether each tank's trim table shows its sounding pipe aft of its middle. Tanks that show neither are left out.

    With the pipe aft, trim by the stern raises the sounding, so the same sounding means less volume.
    """
    totals: dict[str, float] = {}
    for space, _, _, trim_m, change_m3 in _changes(rows, ship, level):
        share = np.nansum(change_m3) / len(change_m3) / max(space.volume_m3.max(), 1e-9)
        totals[space.entry.id] = totals.get(space.entry.id, 0.0) + float(np.sign(ship.axes.trim(trim_m)) * share)
    return {tank: total < 0 for tank, total in totals.items() if abs(total) > 0.001}


def compare_pipes(rows: Rows, ship: ShipFile, level: Rows, pipes_x_m: Mapping[str, float]) -> Iterator[Comparison]:
    """The sign of the trims, against where the booklet says that the sounding pipes are."""
    shown, at, agree = pipes_aft(rows, ship, level), [], []
    for space in _spaces(level, ship):
        tank = space.entry.id
        if tank in shown and tank in pipes_x_m:
            forward_m = ship.axes.x_sign * (pipes_x_m[tank] - float(np.median(level["lcg_m"][space.rows])))
            if abs(forward_m) > 0.1 * abs(space.entry.fore_m - space.entry.aft_m):
                at.append(rows.texts["tank"].index(tank))
                agree.append(float(shown[tank] == (forward_m < 0)))
    yield from within(
        "The sign of the trims against the sounding pipes",
        rows,
        ("trim_m",),
        np.array(at, np.intp),
        np.array(agree),
        (1.0, 1.0),
        lambda _: "trim changes the volume the wrong way for where the sounding pipe is",
    )


def compare_list(rows: Rows, ship: ShipFile) -> Iterator[Comparison]:
    """The spaces of a list lie within her length, each with its aft end aft of its fore end."""
    aft_m, fore_m, lpp_m = ship.axes.x_in(rows["aft_m"]), ship.axes.x_in(rows["fore_m"]), ship.particulars.lpp_m
    every, columns = np.arange(len(rows)), ("aft_m", "fore_m")
    outermost_m = np.full(len(rows), np.percentile(np.abs((aft_m + fore_m) / 2 - lpp_m / 2), 80))
    yield from within(
        "The ends against her length",
        rows,
        columns,
        every,
        outermost_m,
        (0.0, 0.6 * lpp_m),
        lambda _: "the ends lie outside the ship",
    )
    yield from within(
        "The aft ends against the fore ends",
        rows,
        columns,
        every,
        fore_m - aft_m,
        (0.0, np.inf),
        lambda _: "aft_m is forward of fore_m",
    )
    if "lcg_m" in rows:
        yield from within(
            "LCG against the ends",
            rows,
            ("lcg_m", "aft_m"),
            every,
            np.where(rows["lcg_m"] == 0, np.nan, ship.axes.x_in(rows["lcg_m"])),  # an empty tank may have 0
            (aft_m - OUTSIDE_M, fore_m + OUTSIDE_M),
            lambda at: f"lcg_m {rows['lcg_m'][at]:g} is not between {rows['aft_m'][at]:g} and {rows['fore_m'][at]:g}",
            absolute=True,
        )
