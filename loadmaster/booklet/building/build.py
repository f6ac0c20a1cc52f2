"""Building a ship's booklet tables from her geometry."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from loadmaster.booklet.building import capacity_tables, upright_tables
from loadmaster.booklet.building.heeled_tables import HeeledHull
from loadmaster.booklet.building.max_kg import max_kg_curve
from loadmaster.booklet.building.table_ranges import TableRanges, choose_ranges
from loadmaster.booklet.building.table_text import Columns, table_text
from loadmaster.files.ship.build_record import built_tables, replace_tables
from loadmaster.files.ship.geometry import Geometry, deck_points, load_geometry
from loadmaster.files.ship.read_folder import assemble_ship
from loadmaster.files.ship.schemas import SCHEMAS, read_table
from loadmaster.files.ship.ship_file import ShipFile, read_ship_file
from loadmaster.formats.csv_file import Rows, parse_rows
from loadmaster.model.errors import LoadmasterError, naming
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import Unknown, known

Progress = Callable[[str, float], None]
"""A callback that takes a table's name and the fraction of it that is done."""


class BuildResult(NamedTuple):
    """The tables that a build wrote, kept and removed, and its notes for the user."""

    written: list[str]
    kept: list[str]
    """Tables that could have been built, but were kept because someone typed, imported or edited them."""
    removed: list[str]
    """Tables that were built before, from something that geometry.toml no longer has."""
    notes: list[str]


def build(
    folder: Path, *, overwrite: bool = False, max_kg: bool = False, progress: Progress = lambda *_: None
) -> BuildResult:
    """Builds a ship's tables from geometry.toml, and writes them in her folder.

    Nothing is written until every table has been made, and the ship has loaded with them.
    """
    file = read_ship_file(folder)
    geometry, built_before = load_geometry(folder, file), built_tables(folder)
    texts: dict[str, str | None] = dict.fromkeys(sorted(built_before))

    def table(name: str) -> Rows | None:
        if name not in texts:
            return read_table(folder, name)
        text = texts[name]
        return None if text is None else parse_rows(folder / f"{name}.csv", text, SCHEMAS[name])

    with naming(geometry.path):
        ranges = choose_ranges(file, geometry)
        makers = _makers(file, geometry, ranges, progress)
        if max_kg or "limit_curve" in built_before:  # a curve left from other tables would be wrong for these
            makers["limit_curve"] = lambda: max_kg_curve(
                assemble_ship(folder, file, table), ranges, partial(progress, "limit_curve")
            )
        kept = [name for name in makers if not overwrite and name not in built_before and _has_rows(folder, name)]
        written = [name for name in makers if name not in kept]
        for name in written:
            progress(name, 0.0)
            texts[name] = table_text(_with_her_drafts(makers[name](), file, makers["hydrostatics"]))
            progress(name, 1.0)
    if not written:
        raise LoadmasterError(
            f"{folder}: every table there was typed or imported, so none was built. --overwrite replaces them."
        )
    ship = assemble_ship(folder, file, table)
    replace_tables(folder, file, texts, sources=("ship.toml", geometry.path.name, geometry.file.hull))
    return BuildResult(
        written,
        kept,
        [name for name, text in texts.items() if text is None],
        _notes(ship, ranges, file.rules, geometry, written),
    )


def _makers(
    file: ShipFile, geometry: Geometry, ranges: TableRanges, progress: Progress
) -> dict[str, Callable[[], Columns]]:
    """A function to make each table that the geometry can give, by the table's name."""
    heeled_hull = cache(lambda: HeeledHull(file, geometry, ranges, partial(progress, "cross_curves")))
    makers: dict[str, Callable[[], Columns]] = {
        "hydrostatics": cache(lambda: upright_tables.hydrostatics(file, geometry, ranges)),
        "cross_curves": lambda: heeled_hull().cross_curves(),
        "deck_edge_angle": lambda: heeled_hull().immersion(
            deck_points(file, geometry.file, geometry.hull, [0.5]), named=False
        ),
        "bonjean": lambda: upright_tables.bonjean(file, geometry, ranges),
        "windage": lambda: upright_tables.windage(geometry, ranges),
    }
    if geometry.file.openings:
        makers["flooding_angle"] = lambda: heeled_hull().immersion(geometry.file.openings, named=True)
    if any(tank.id in geometry.compartments for tank in file.tanks):
        makers["tank_tables"] = lambda: capacity_tables.tank_tables(file, geometry)
    if file.methods.free_surface == "shift" and any(tank.id in geometry.compartments for tank in file.tanks):
        makers["shifting_moments"] = lambda: capacity_tables.shifting_moments(
            file, geometry, partial(progress, "shifting_moments")
        )
    if any(hold.id in geometry.compartments for hold in file.holds):
        makers["hold_tables"] = lambda: capacity_tables.hold_tables(file, geometry)
    return makers


def _with_her_drafts(columns: Columns, file: ShipFile, hydrostatics: Callable[[], Columns]) -> Columns:
    """A table with its drafts moved from amidships to the LCF, if ship.toml has them there."""
    if file.conventions.draft_at == "midship" or not {"trim_m", "draft_m"} <= columns.keys():
        return columns
    (trims_m, drafts_m), upright = np.array([columns["trim_m"], columns["draft_m"]]), hydrostatics()
    lcf_m = np.zeros(len(drafts_m))
    for trim_m in np.unique(trims_m):
        page = np.array([upright["draft_m"], upright["lcf_m"]])[:, np.isclose(upright["trim_m"], trim_m)]
        lcf_m[trims_m == trim_m] = file.axes.x_in(np.interp(drafts_m[trims_m == trim_m], *page))
    return {**columns, "draft_m": drafts_m + file.axes.trim(trims_m) * (0.5 - lcf_m / file.particulars.lpp_m)}


def _has_rows(folder: Path, name: str) -> bool:
    """Whether a table has rows. One that cannot be read counts, because it is still someone's work."""
    try:
        return read_table(folder, name) is not None
    except LoadmasterError:
        return True


def _notes(
    ship: Ship, ranges: TableRanges, rules: tuple[str, ...] | None, geometry: Geometry, written: list[str]
) -> list[str]:
    last_deg = curves.angles_deg[-1] if (curves := known(ship.cross_curves)) else 0.0
    notes = {
        f"Her cross curves end at {last_deg:g}°: at larger angles, no equilibrium trim was found.": (
            "cross_curves" in written and 0 < last_deg < ranges.angles_deg[-1]
        ),
        "geometry.toml has no superstructure, so the windage area"
        " is for the hull only and the weather checks cannot pass."
        " Add her profile, or write superstructure = [] if she has none.": (
            "windage" in written and geometry.file.superstructure is None and "weather" in ship.rules
        ),
        "She has no downflooding angles. List her openings in geometry.toml, or set no_downflooding in ship.toml.": (
            isinstance(ship.flooding_angles, Unknown) and not ship.particulars.no_downflooding
        ),
        "Some tanks or holds have no table. Give their shapes under [spaces] in geometry.toml.": (
            any(space.calibration is None for space in (*ship.tanks.values(), *ship.holds.values()))
        ),
        'Add "limit-curve" to rules in ship.toml so that conditions are checked against the new curve.': (
            "limit_curve" in written and "limit-curve" not in (rules or ["limit-curve"])
        ),
    }
    return geometry.notes + [note for note, applies in notes.items() if applies]
