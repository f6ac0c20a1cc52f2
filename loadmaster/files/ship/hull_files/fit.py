"""Whether a hull has the size, the place and the attitude of the ship in ship.toml."""

import numpy as np

from loadmaster.files.ship.hull_files.keys import HullKeys
from loadmaster.hull.cutting import extents_m, sections
from loadmaster.hull.solid import Solid, attitudes
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Particulars
from loadmaster.model.tables import Array


def length_fits(length_m: float, size: Particulars) -> bool:
    return 0.9 < length_m / size.lpp_m < 1.4


def breadth_fits(breadth_m: float, size: Particulars) -> bool:
    return 0.9 < breadth_m / size.breadth_m < 1.3


def ends_fit(aft_m: float, fore_m: float, size: Particulars) -> bool:
    return aft_m <= 0.05 * size.lpp_m and fore_m >= 0.95 * size.lpp_m


def keel_fits(keel_m: float, size: Particulars) -> bool:
    return -0.5 * size.depth_m < keel_m < 0.05 * size.depth_m


def reaches_deck(top_m: float, size: Particulars) -> bool:
    return top_m >= 0.98 * size.depth_m


def require_right_length(x_m: Array, size: Particulars) -> None:
    if not length_fits(length_m := float(np.ptp(x_m)), size):
        raise EntryError("", f"the hull is {length_m:.6g} long, but lpp_m is {size.lpp_m:g}.")


def require_right_position(hull: Solid, size: Particulars) -> None:
    (aft_m, port_m, keel_m), (fore_m, starboard_m, top_m) = hull.points.min(axis=0), hull.points.max(axis=0)
    if not ends_fit(aft_m, fore_m, size):
        problem = f"x runs from {aft_m:.2f} to {fore_m:.2f}, so it is not measured from the aft perpendicular"
    elif not keel_fits(keel_m, size):
        problem = f"z runs from {keel_m:.2f} to {top_m:.2f}, so it is not measured from the baseline"
    elif not reaches_deck(top_m, size):
        problem = f"she ends at z {top_m:.2f}, below her deck: depth_m is {size.depth_m:g}"
    elif not breadth_fits(starboard_m - port_m, size):
        problem = f"she is {starboard_m - port_m:.2f} wide over both sides, but breadth_m is {size.breadth_m:g}"
    elif hull.volume_m3 < 0.02 * size.lpp_m * size.breadth_m * size.depth_m:
        problem = "it encloses almost nothing. Give only the outer surface, not plating with a thickness"
    elif abs(hull.under(attitudes(0.0, 0.0), np.array([0.7 * size.depth_m])).centre_m[0, 1]) > 0.002 * size.breadth_m:
        problem = f"y runs from {port_m:.2f} to {starboard_m:.2f}, and she is not the same on both sides of y = 0"
    else:
        return
    raise EntryError("", f"the hull does not fit ship.toml: {problem}.")


def attitude_warnings(hull: Solid, keys: HullKeys, size: Particulars) -> list[str]:
    """Warnings about a hull that fits, but may face the wrong way. A key that is written out is trusted."""
    doubts = {
        "hull_forward": (_seems_stern_first, "She is much wider at the bow than at the stern"),
        "hull_up": (_seems_upside_down, "She is larger at the bottom than at the deck"),
    }
    return [
        f'{sign}. If she faces the wrong way, write {key} = "-{getattr(keys, key)}" in geometry.toml.'
        f' If not, write {key} = "{getattr(keys, key)}".'
        for key, (seems, sign) in doubts.items()
        if key not in keys.model_fields_set and seems(hull, size)
    ]


def _seems_stern_first(hull: Solid, size: Particulars) -> bool:
    """Whether she is much wider at her fore end than at her aft end, as a transom is wider than a stem."""
    aft_m, length_m = hull.points[:, 0].min(), np.ptp(hull.points[:, 0])
    cuts = sections(hull.triangles, np.array([1.0, 0, 0]), aft_m + length_m * np.array([0.01, 0.99]))
    stern_m, bow_m = extents_m(cuts, 1, 2)[1]
    return bool(bow_m > 1.3 * stern_m + 0.05 * size.breadth_m)


def _seems_upside_down(hull: Solid, size: Particulars) -> bool:
    """Whether her waterplane is larger near her bottom than higher up."""
    low_m2, high_m2 = hull.under(attitudes(0.0, 0.0), size.depth_m * np.array([0.15, 0.85])).area_m2
    return bool(low_m2 > 1.02 * high_m2)
