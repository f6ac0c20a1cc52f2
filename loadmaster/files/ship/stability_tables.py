"""The hydrostatic and stability tables, checked and turned into the program's axes."""

import re
from dataclasses import replace
from typing import Literal

import numpy as np

from loadmaster.files.ship.schemas import KN_PATTERN
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Rows
from loadmaster.model.cross_curves import CrossCurves
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.ship import HydrostaticPage, LimitCurve
from loadmaster.model.tables import Array, Key, Page, Table
from loadmaster.model.unknown import Unknown

MAX_TRIMS = 100
WIDEST_GAP_DEG = 20
KB_OVER_DRAFT = 0.53
"""The estimate of a missing KB, as a fraction of the draft.

KB affects only a small correction to the trimming lever.
"""


def hydrostatics(rows: Rows, ship: ShipFile) -> tuple[Table, Table]:
    """The hydrostatic table by displacement, and a table of displacement by draft."""
    rows.require_positive("displacement_t", "km_m", "mct_tm_cm", "tpc_t_cm", "lwl_m")
    axes, lpp_m = ship.axes, ship.particulars.lpp_m
    rows = with_drafts_amidships(rows, ship)
    draft_m, displacement_t, absent = rows["draft_m"], rows["displacement_t"], np.full(len(rows), np.nan)
    centre = rows.which("lcb_m", "lcf_m")
    if not 0.25 < np.sort(axes.x_in(rows[centre]))[len(rows) // 2] / lpp_m < 0.75:
        raise rows.error(
            0, f"{centre} is far from amidships if measured {axes.x_words}. Check [conventions] in ship.toml."
        )
    tpc_t_cm = np.zeros(len(rows))
    for group in rows.groups(trims_by_stern_m(rows, ship)):
        page = rows.ordered(group, "draft_m")
        rows.refuse(
            np.diff(displacement_t[page]) <= 0,
            "displacement_t does not rise with the draft. Check this row and the one for the draft below it.",
            page[1:],
        )
        tpc_t_cm[group] = np.interp(
            draft_m[group], draft_m[page], np.gradient(displacement_t[page], draft_m[page]) / 100
        )
    columns = [
        draft_m,
        axes.x_in(rows.numbers.get("lcb_m", absent)),
        axes.x_in(rows["lcf_m"]),
        rows.numbers.get("kb_m", KB_OVER_DRAFT * draft_m),
        rows.numbers.get("km_m", absent),
        rows["mct_tm_cm"],
        rows.numbers.get("tpc_t_cm", tpc_t_cm),
        rows.numbers.get("lwl_m", np.full(len(rows), lpp_m)),
    ]
    table = _table(rows, ship, "hydrostatic table", "displacement_t", columns)
    table = replace(table, pages=tuple(HydrostaticPage(page.keys, page.rows) for page in table.pages))
    _require_trim_sign(rows, table)
    return table, replace(_table(rows, ship, "hydrostatic table", "draft_m", [displacement_t]), at_lcf=False)


def with_drafts_amidships(rows: Rows, ship: ShipFile) -> Rows:
    """The rows of the hydrostatic table, with any drafts that are at the LCF brought amidships."""
    if ship.conventions.draft_at == "midship":
        return rows
    deeper_m = trims_by_stern_m(rows, ship) * (ship.axes.x_in(rows["lcf_m"]) / ship.particulars.lpp_m - 0.5)
    return replace(rows, numbers=rows.numbers | {"draft_m": rows["draft_m"] + deeper_m})


def cross_curves(rows: Rows, ship: ShipFile) -> CrossCurves | Unknown:
    by_angle = {float(name[3:]): name for name in rows.numbers if re.fullmatch(KN_PATTERN, name)}
    if len(by_angle) < sum(name.startswith("kn_") for name in rows.numbers):
        raise LoadmasterError(f"{rows.path}: two columns are for the same angle. Keep one.")
    angles_deg = np.array(sorted(angle for angle in by_angle if angle > 0))
    if len(angles_deg) < 3 or not 1 <= angles_deg[-1] <= 180:
        raise LoadmasterError(
            f"{rows.path}: needs columns for three or more angles up to 180°, as in kn_10, kn_20, kn_30."
        )
    knots_deg = np.append(0.0, angles_deg)
    if (wide := (np.diff(knots_deg) > WIDEST_GAP_DEG) & (knots_deg[:-1] < 50)).any():
        low_deg, high_deg = knots_deg[wide.argmax() : wide.argmax() + 2]
        return Unknown(
            f"cross_curves.csv has no angle between {low_deg:g}° and {high_deg:g}°."
            " That gap is too wide to draw the GZ curve."
        )
    assumed_m = ship.conventions.cross_curves_kg_m * np.sin(np.radians(angles_deg))
    columns = [rows[by_angle[angle]] + lever_m for angle, lever_m in zip(angles_deg, assumed_m, strict=True)]
    return CrossCurves.of(
        _table(rows, ship, "cross curves", _key(rows), columns).with_convex_interpolation(), angles_deg
    )


def flooding_angles(rows: Rows, ship: ShipFile) -> Table:
    if ship.particulars.no_downflooding:
        raise LoadmasterError(
            f"{rows.path.with_name('ship.toml')}: particulars.no_downflooding: is true, but she has"
            " flooding_angle.csv. Remove one."
        )
    return _angles(rows, ship, "table of downflooding angles")


def deck_edge_angles(rows: Rows, ship: ShipFile) -> Table:
    return _angles(rows, ship, "table of deck-edge angles")


def _angles(rows: Rows, ship: ShipFile, title: str) -> Table:
    rows.refuse((rows["angle_deg"] < 0) | (rows["angle_deg"] > 180), "angle_deg must be from 0 to 180. Give degrees.")
    return _table(rows, ship, title, "draft_m", [rows["angle_deg"]], "trim_m" not in rows).with_convex_interpolation()


def windage(rows: Rows, ship: ShipFile) -> Table:
    rows.require_positive("area_m2")
    rows.refuse(
        rows["centre_z_m"] <= rows["draft_m"],
        "centre_z_m is not above the waterline. Give its height above the baseline, not above the water.",
    )
    underwater_m = rows.numbers.get("underwater_centre_z_m", rows["draft_m"] / 2)
    rows.refuse(
        underwater_m > rows["draft_m"], "underwater_centre_z_m is above the waterline. Check it with the booklet."
    )
    columns = [rows["area_m2"], rows["centre_z_m"], underwater_m, rows.numbers.get("hull_only", np.zeros(len(rows)))]
    return _table(rows, ship, "windage table", "draft_m", columns)


def limit_curve(rows: Rows, ship: ShipFile) -> LimitCurve:
    rows.require_positive("min_gm_m", "max_kg_m", or_zero=True)
    measure: Literal["min_gm_m", "max_kg_m"] = "min_gm_m" if "min_gm_m" in rows else "max_kg_m"
    table = _table(rows, ship, "limit curve", _key(rows), [rows[measure]], "trim_m" not in rows)
    return LimitCurve(table if measure == "min_gm_m" else table.with_convex_interpolation(), measure)


def _key(rows: Rows) -> Key:
    return "draft_m" if "draft_m" in rows else "displacement_t"


def trims_by_stern_m(rows: Rows, ship: ShipFile) -> Array:
    return ship.axes.trim(rows.numbers.get("trim_m", np.zeros(len(rows))))


def _table(rows: Rows, ship: ShipFile, title: str, key: Key, columns: list[Array], for_any_trim: bool = False) -> Table:
    trims_m, figures, labels = trims_by_stern_m(rows, ship), np.column_stack(columns), rows.texts.get("opening")
    groups = [rows.ordered(group, key) for group in rows.groups(trims_m)]
    if len(groups) > MAX_TRIMS:
        raise LoadmasterError(f"{rows.path}: has more than the limit of {MAX_TRIMS} trims.")
    pages = [
        Page(tuple(rows[key][group].tolist()), figures[group], tuple(labels[row] for row in group) if labels else ())
        for group in groups
    ]
    page_trims_m = tuple(float(trims_m[group[0]]) for group in groups)
    return Table(title, key, page_trims_m, tuple(pages), for_any_trim, at_lcf=ship.conventions.draft_at == "lcf")


def _require_trim_sign(rows: Rows, table: Table) -> None:
    """Raises unless trim by the stern moves the centre of buoyancy aft, which tests `trim_positive`."""
    first, last = table.pages[0], table.pages[-1]
    displacement_t = (max(first.keys[0], last.keys[0]) + min(first.keys[-1], last.keys[-1])) / 2
    by_head, by_stern = first.at(displacement_t), last.at(displacement_t)
    if by_head is not None and by_stern is not None and by_stern[1] > by_head[1]:
        raise LoadmasterError(
            f"{rows.path}: lcb_m moves forward as she trims by the stern."
            " Check trim_positive and x_positive under [conventions] in ship.toml."
        )
