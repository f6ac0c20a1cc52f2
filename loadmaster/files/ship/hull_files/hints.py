"""The keys of geometry.toml that would mend a refused hull. They are tried, and then only suggested."""

import json
import math
from collections.abc import Iterator
from itertools import permutations, product

import numpy as np

from loadmaster.files.ship.hull_files import fit
from loadmaster.files.ship.hull_files.keys import UNITS_M, HullKeys
from loadmaster.files.ship.hull_files.shapes import Mesh, Offsets
from loadmaster.hull.cutting import sections
from loadmaster.hull.mesh import extent_words
from loadmaster.model.errors import EntryError
from loadmaster.model.ship import Particulars
from loadmaster.model.tables import Array

NEARLY_AS_LIKELY = 0.15
"""Axes and scales are tried if their misfit is within this of the best."""
TALL = 1.8
"""A hull higher than this many times her depth has a superstructure, so her shape does not show which way is up."""

_REASONS = {
    "hull_forward": "her bow seems to point that way",
    "hull_up": "her deck seems to lie that way",
    "hull_scale": "the file's unit",
    "hull_origin_m": "where the file's origin lies in the ship",
    "mirror_hull": "the file has only one side",
    "close_deck": "her deck is open",
    "close_transom": "her transom is open",
}


def mending_hint(shape: Mesh | Offsets, given: HullKeys, size: Particulars) -> str:
    """Sentences that give every key that the hull needs. Empty if no key helps."""
    fallback = partial = ""
    for keys in _candidates(shape.triangles, given, size):
        try:
            solid, _, closed = shape.hull(keys, size)
        except EntryError as error:
            keys = keys.model_copy(update={"close_deck": given.close_deck, "close_transom": given.close_transom})
            if not partial and isinstance(shape, Mesh):
                lines = _lines(keys, given)
                partial = (lines and f"{lines} That is not enough: ") + error.problem
            continue
        closing = {f"close_{part}": part in closed or getattr(given, f"close_{part}") for part in ("deck", "transom")}
        hint = (
            f"{_lines(keys.model_copy(update=closing), given)} She then spans {extent_words(solid.points)}."
            " Check that against her drawings, and that her bow is forward."
        )
        if not fit.attitude_warnings(solid, given, size):
            return hint
        # A hull that looks wrong once it is reversed may have a hole in its bottom or its bow.
        if {keys.hull_forward, keys.hull_up} <= {given.hull_forward, given.hull_up, *"xyz"}:
            fallback = fallback or hint
    return fallback or (partial and f"{partial} No key mends that: mend it in the program that made the mesh.")


def _candidates(triangles: Array, given: HullKeys, size: Particulars) -> Iterator[HullKeys]:
    """Keys that give the hull about the right size and place, the likeliest first. Each closes all that it can."""
    extents = np.ptp(triangles, axis=(0, 1))
    sizes = sorted(_sizes(triangles, given, size), key=lambda each: each[0])
    for keys in (keys for misfit, keys in sizes if misfit < sizes[0][0] + NEARLY_AS_LIKELY):
        tall = extents["xyz".index(keys.hull_up)] * keys.hull_scale > TALL * size.depth_m
        ups = _both_ways(keys.hull_up, given.hull_up)[: 1 if tall else 2]
        for up, forward in product(ups, _both_ways(keys.hull_forward, given.hull_forward)):
            turned = keys.model_copy(update={"hull_forward": forward, "hull_up": up})
            for origin_m in _origins_m(turned.placed(triangles), turned.mirror_hull, given, size):
                yield turned.model_copy(update={"hull_origin_m": origin_m, "close_deck": True, "close_transom": True})


def _sizes(triangles: Array, given: HullKeys, size: Particulars) -> Iterator[tuple[float, HullKeys]]:
    """Each choice of axes, scale and mirror with which the main dimensions fit, and its misfit."""
    extents, low = np.ptp(triangles, axis=(0, 1)), triangles.min(axis=(0, 1))
    areas = np.linalg.norm(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]), axis=1)
    off_centre = np.abs(areas @ (triangles.mean(axis=1) - low - extents / 2)) / max(areas.sum(), 1e-30)
    for (along, across, up), sides in product(permutations(range(3)), (1, 2)):
        length, breadth, height = extents[[along, across, up]] * (1, sides, 1)
        if breadth < 1e-9:
            continue
        scales = (given.hull_scale, *UNITS_M.values(), float(f"{size.breadth_m / breadth:.5g}"))
        for scale in scales:
            if (
                fit.length_fits(scale * length, size)
                and fit.breadth_fits(scale * breadth, size)
                and fit.reaches_deck(scale * height, size)
            ):
                axes = {"hull_forward": "xyz"[along], "hull_up": "xyz"[up]}
                changes = sum(getattr(given, key)[-1] != axis for key, axis in axes.items()) + (sides == 2)
                misfit = abs(math.log(scale * breadth / size.breadth_m)) + math.log(scale * height / size.depth_m) / 2
                misfit += 3 * off_centre[across] / breadth * (sides == 1)
                keys = HullKeys(hull=given.hull).model_copy(
                    update=axes | {"hull_scale": scale, "mirror_hull": sides == 2}
                )
                yield misfit + 0.05 * changes + 0.2 * (scale not in scales[:-1]), keys
                break


def _both_ways(axis: str, given: str) -> list[str]:
    return [f"-{axis}", axis] if given == f"-{axis}" else [axis, f"-{axis}"]


def _origins_m(triangles: Array, half: bool, given: HullKeys, size: Particulars) -> Iterator[tuple[float, ...]]:
    """Where the file's origin may lie: as it is given if that fits, or else in one of the usual places."""
    (aft_m, port_m, keel_m), (fore_m, starboard_m, top_m) = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    given_x, given_y, given_z = given.hull_origin_m
    usual_m = (given_x, 0.0, size.lpp_m / 2, size.lpp_m)
    x_m = next(
        (x_m for x_m in usual_m if fit.ends_fit(aft_m + x_m, fore_m + x_m, size)), (size.lpp_m - aft_m - fore_m) / 2
    )
    amidships = sections(triangles, np.array([1.0, 0, 0]), np.array([size.lpp_m / 2 - x_m]))
    baseline_m = np.append(amidships.start[:, 2], amidships.end[:, 2]).min(initial=top_m)
    if given_z and fit.keel_fits(keel_m + given_z, size) and fit.reaches_deck(top_m + given_z, size):
        z_m = given_z
    elif not fit.keel_fits(keel_m - baseline_m, size):
        z_m = -keel_m
    else:
        z_m = 0.0 if abs(baseline_m) < 0.05 * size.depth_m and fit.reaches_deck(top_m, size) else -baseline_m
    centrelines_m = _centrelines_m(triangles, (port_m, starboard_m)) if half else [(port_m + starboard_m) / 2]
    kept_m = [y_m for y_m in (given_y, 0.0) for at_m in centrelines_m if abs(at_m + y_m) < 4e-4 * size.breadth_m]
    for y_m in kept_m[:1] or [-at_m for at_m in centrelines_m]:
        yield tuple(round(float(each), 4) + 0.0 for each in (x_m, y_m, z_m))


def _centrelines_m(triangles: Array, sides_m: tuple[float, float]) -> list[float]:
    """The two sides of a half hull. The one that has more of her profile comes first."""
    points = triangles.reshape(-1, 3)

    def profile_m2(y_m: float) -> float:
        near = np.abs(points[:, 1] - y_m) <= 0.01 * (sides_m[1] - sides_m[0])
        return float(np.ptp(points[near, ::2], axis=0).prod())

    return sorted(sides_m, key=profile_m2, reverse=True)


def _lines(keys: HullKeys, given: HullKeys) -> str:
    """The keys that differ from those given, in a sentence, each as its line of TOML. Empty if none does."""
    units, lines = {metres: unit for unit, metres in UNITS_M.items()}, []
    for key, reason in _REASONS.items():
        if (value := getattr(keys, key)) == getattr(given, key):
            continue
        if key == "hull_scale" and value in units:
            value = units[value]
        elif key == "hull_scale":
            reason = "estimated from breadth_m: if you know the model's scale, give that"
        lines.append(f"{key} = {json.dumps(value)}" + (f" ({reason})" if value else ""))
    return f"Write in geometry.toml, below the line that names the hull: {'; '.join(lines)}." if lines else ""
