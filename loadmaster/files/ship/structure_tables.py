"""The tables for shear and bending, checked and converted to the program's axes and units."""

from typing import get_args

import numpy as np

from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Rows
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.structure import Blocks, Bonjean, Frames, Service, StrengthLimits
from loadmaster.model.tables import Array
from loadmaster.model.unknown import Unknown

NEAR_AN_END = 0.05
"""The Bonjean stations must come within this share of Lpp of each perpendicular."""
NEAR_THE_KEEL = 0.05
"""A Bonjean curve that starts within this fraction of the depth is extended to zero area at the baseline."""


Station = tuple[float, Array, Array]
"""A Bonjean station's x, rising drafts and areas."""


def stations(rows: Rows, ship: ShipFile) -> list[Station]:
    """The Bonjean stations, from aft."""
    x_m, found = ship.axes.x_in(rows["x_m"]), []
    for group in rows.groups(x_m):
        group = rows.ordered(group, "draft_m")
        drafts_m, areas_m2 = rows["draft_m"][group], rows["area_m2"][group]
        if 0 < drafts_m[0] <= NEAR_THE_KEEL * ship.particulars.depth_m:
            drafts_m, areas_m2 = np.concatenate([[0.0], drafts_m]), np.concatenate([[0.0], areas_m2])
        found.append((float(x_m[group[0]]), drafts_m, areas_m2))
    return found


def bonjean(rows: Rows, ship: ShipFile) -> Bonjean | Unknown:
    rows.require_positive("area_m2", or_zero=True)
    rows.refuse(np.abs(rows["draft_m"]) > Bonjean.REACH_M, "draft_m is too large. Give it in metres.")
    x_m, hull, own = ship.axes.x_in(rows["x_m"]), ship.particulars, stations(rows, ship)
    if x_m.min() > NEAR_AN_END * hull.lpp_m or x_m.max() < (1 - NEAR_AN_END) * hull.lpp_m:
        raise LoadmasterError(
            f"{rows.path}: its stations run only from {ship.axes.place(x_m.min())} to {ship.axes.place(x_m.max())}."
            " Add the missing stations, up to both perpendiculars."
        )
    for at_m, drafts_m, areas_m2 in own:
        dry = (areas_m2 == 0) & (np.maximum.accumulate(areas_m2) > 0)
        if dry.any() or (not areas_m2.any() and 0.2 < at_m / hull.lpp_m < 0.8):
            place = f"{drafts_m[dry.argmax() if dry.any() else -1]:g} m of draft, at {ship.axes.place(at_m)}"
            return Unknown(f"bonjean.csv has 0 for the area at {place}. Give the true figure.")
    return Bonjean.of(own)


def lightship_blocks(rows: Rows, ship: ShipFile) -> Blocks:
    rows.require_positive("mass_t", or_zero=True)
    axes = ship.axes
    aft_m, fore_m = axes.x_in(rows["aft_m"]), axes.x_in(rows["fore_m"])
    rows.refuse(aft_m > fore_m, f"aft_m is forward of fore_m. This ship measures {axes.x_words}.")
    lcg_m = (aft_m + fore_m) / 2
    if "lcg_m" in rows:
        lcg_m = np.where(np.isnan(rows["lcg_m"]), lcg_m, axes.x_in(rows["lcg_m"]))
    rows.refuse((lcg_m < aft_m) | (lcg_m > fore_m), "lcg_m is not between aft_m and fore_m. Correct one of them.")
    return Blocks(rows["mass_t"], lcg_m, aft_m, fore_m)


def strength_limits(rows: Rows, ship: ShipFile) -> dict[Service, StrengthLimits]:
    def size_kn(column: str, in_tonnes: str) -> Array:
        """A limit's absolute value, in kN or kN·m. Booklets print a negative limit with or without its sign."""
        name = rows.which(column, in_tonnes)
        rows.refuse(rows[name] == 0, f"{name} is zero. Give the limit, or leave this read-out point out.")
        return np.abs(rows[name]) * (GRAVITY_M_S2 if name == in_tonnes else 1.0)

    rows.require_positive("shear_max_kn", "shear_max_t")
    least_kn, most_kn = -size_kn("shear_min_kn", "shear_min_t"), size_kn("shear_max_kn", "shear_max_t")
    sag_knm, hog_knm = -size_kn("sag_knm", "sag_tm"), size_kn("hog_knm", "hog_tm")
    services = np.array([name.lower().replace("harbor", "harbour") for name in rows.texts["service"]])
    rows.refuse((services != "sea") & (services != "harbour"), 'service must be "sea" or "harbour".')
    x_m, lpp_m = ship.axes.x_in(rows["x_m"]), ship.particulars.lpp_m
    rows.refuse(np.abs(x_m / lpp_m - 0.5) > 0.65, f"x_m is outside the ship. This ship measures {ship.axes.x_words}.")
    if "torsion_knm" in rows and "torsion_tm" in rows:
        raise LoadmasterError(f"{rows.path}: has both torsion_knm and torsion_tm. Keep one.")
    has_torsion = "torsion_knm" in rows or "torsion_tm" in rows
    twist_knm = size_kn("torsion_knm", "torsion_tm") if has_torsion else np.full(len(rows), np.nan)
    limits = {}
    for service in get_args(Service):
        if service in services:
            at = rows.ordered(np.flatnonzero(services == service), "x_m")[:: int(ship.axes.x_sign)]
            if not x_m[at[0]] <= lpp_m / 2 <= x_m[at[-1]]:
                raise rows.error(at.max(), f"the {service} limits do not reach amidships. Are rows missing?")
            frames = tuple(rows.texts["frame"][row] for row in at)
            if not (blank := np.isnan(twist_knm[at])).all():
                rows.refuse(blank, f"the limit for torsion is blank. Give it on every {service} row, or on none.", at)
            bounds = (least_kn[at], most_kn[at]), (sag_knm[at], hog_knm[at]), None if blank.all() else twist_knm[at]
            limits[service] = StrengthLimits(frames, x_m[at], *bounds)
    return limits


def frames(rows: Rows, ship: ShipFile) -> Frames:
    at = rows.ordered(np.arange(len(rows)), "frame")
    x_m = ship.axes.x_in(rows["x_m"][at])
    rows.refuse(np.diff(x_m) * (x_m[-1] - x_m[0]) <= 0, "this frame is out of order along the ship. Check x_m.", at[1:])
    return Frames(tuple(rows["frame"][at].tolist()), tuple(x_m.tolist()))
