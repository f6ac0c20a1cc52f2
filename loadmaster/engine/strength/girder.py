"""Still-water shear force and bending moment (IACS UR S11.2.1.1).

Weight and buoyancy are both sums of straight-topped strips, so both integrals are exact at every point calculated.
"""

from typing import NamedTuple

import numpy as np

from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.figures import FloatingPosition, Girder, Loading
from loadmaster.model.ship import Ship
from loadmaster.model.structure import Blocks, Buoyancy
from loadmaster.model.tables import Array
from loadmaster.model.unknown import UnknownError, need

POINT_LOAD_M = 0.02
"""The length given to a mass that has none."""
EVEN_POINTS = 400
"""Points added to the ends of the strips, so that a peak of bending between two ends is not missed."""
LIGHTSHIP_MISMATCH = 0.01
"""The blocks must give the lightship's mass within this share of it, and her LCG within this share of Lpp."""
BONJEAN_MISMATCH = 0.1
"""Her buoyancy must give the hydrostatic table's draft amidships within this share of it."""


class Strips(NamedTuple):
    """Loads in tonnes a metre, each changing linearly from its aft end to its fore end."""

    aft_m: Array
    fore_m: Array
    aft_t_m: Array
    fore_t_m: Array


def girder_loads(ship: Ship, loading: Loading, position: FloatingPosition, water_density_t_m3: float) -> Girder:
    """The shear force and bending moment curves, at the waterline where her buoyancy balances the weights."""
    buoyancy = need(ship.buoyancy)
    blocks = _with_deadweight(_lightship(ship), loading)
    mass_t = float(blocks.mass_t.sum())
    lcg_m = float(blocks.mass_t @ blocks.lcg_m) / mass_t
    weight, stations_m = spread(blocks), (buoyancy.to_her_ends or buoyancy).x_m
    even_m = np.linspace(buoyancy.x_m[0], buoyancy.x_m[-1], EVEN_POINTS + 1)
    read_outs_m = [limits.x_m for limits in ship.strength_limits.values()]
    marked_m = [end_m for each in ship.data.shear_factors for end_m in ship.holds[each.hold].ends_m]
    marked_m += [section.x_m for section in ship.data.sections]
    x_m = np.sort(np.concatenate([weight.aft_m, weight.fore_m, stations_m, even_m, marked_m, *read_outs_m]))
    x_m = x_m[np.append(True, x_m[1:] > x_m[:-1])]  # np.unique would import numpy.ma, which slows the start
    weight_t, weight_tm = _integrate(weight, x_m)

    def carried_by(own: Buoyancy, to_her_ends: Girder | None) -> Girder:
        draft_mid_m, trim_m, areas_m2 = _balance(own, mass_t / water_density_t_m3, lcg_m, position)
        support_t_m, long = areas_m2 * water_density_t_m3, own.x_m[1:] > own.x_m[:-1]
        strips = Strips(*(each[long] for each in (own.x_m[:-1], own.x_m[1:], support_t_m[:-1], support_t_m[1:])))
        buoyancy_t, buoyancy_tm = _integrate(strips, x_m)
        return Girder(
            x_m=x_m,
            weight_aft_t=weight_t,
            buoyancy_aft_t=buoyancy_t,
            shear_kn=GRAVITY_M_S2 * (weight_t - buoyancy_t),
            bending_knm=GRAVITY_M_S2 * (weight_tm - buoyancy_tm),
            draft_aft_m=draft_mid_m + trim_m / 2,
            draft_fore_m=draft_mid_m - trim_m / 2,
            to_her_ends=to_her_ends,
        )

    return carried_by(buoyancy, carried_by(buoyancy.to_her_ends, None) if buoyancy.to_her_ends else None)


def spread(blocks: Blocks) -> Strips:
    """Each block as a trapezium with the same mass and LCG, or a shorter triangle if that would go negative."""
    lcg_m = blocks.lcg_m
    behind_m = np.maximum(lcg_m - blocks.aft_m, POINT_LOAD_M / 2)
    ahead_m = np.maximum(blocks.fore_m - lcg_m, POINT_LOAD_M / 2)
    behind_m, ahead_m = np.minimum(behind_m, 2 * ahead_m), np.minimum(ahead_m, 2 * behind_m)
    length_m = behind_m + ahead_m
    mean_t_m = blocks.mass_t / length_m
    rise_t_m = 3 * mean_t_m * (behind_m - ahead_m) / length_m
    return Strips(lcg_m - behind_m, lcg_m + ahead_m, mean_t_m - rise_t_m, mean_t_m + rise_t_m)


def _lightship(ship: Ship) -> Blocks:
    blocks, lightship = need(ship.lightship_blocks), ship.lightship
    mass_t = float(blocks.mass_t.sum())
    if abs(mass_t / lightship.mass_t - 1) > LIGHTSHIP_MISMATCH:
        raise UnknownError(f"lightship.csv adds up to {mass_t:.1f} t, but ship.toml gives {lightship.mass_t:.1f} t.")
    offset_m = abs(float(blocks.mass_t @ blocks.lcg_m) / mass_t - lightship.lcg_m)
    if offset_m > LIGHTSHIP_MISMATCH * ship.particulars.lpp_m:
        raise UnknownError(f"The LCG of the weights in lightship.csv is {offset_m:.2f} m from the LCG in ship.toml.")
    return blocks


def _with_deadweight(lightship: Blocks, loading: Loading) -> Blocks:
    rows = [(item.mass_t, item.lcg_m, item.aft_m, item.fore_m) for item in loading.items if item.mass_t]
    light = np.array([lightship.mass_t, lightship.lcg_m, lightship.aft_m, lightship.fore_m])
    return Blocks(*np.concatenate([light, np.array(rows).reshape(-1, 4).T], axis=1))


def _balance(
    buoyancy: Buoyancy, volume_m3: float, lcg_m: float, position: FloatingPosition
) -> tuple[float, float, Array]:
    """The draft amidships, trim and sectional areas that carry the weights in force and moment, by Newton's method."""
    x_m, lpp_m, sets = buoyancy.x_m, position.lpp_m, buoyancy.weighted_sets(position.trim_by_stern_m)
    none_balances = f"No waterline in the {buoyancy.title} balances her weights."
    gap_m, arm = np.diff(x_m), (x_m - lcg_m) / lpp_m
    # Each station's share of the volume and of its moment about G, with the area linear between stations.
    shares = np.zeros((2, len(x_m)))
    shares[0, :-1] += gap_m / 2
    shares[0, 1:] += gap_m / 2
    shares[1, :-1] += gap_m * (2 * arm[:-1] + arm[1:]) / 6
    shares[1, 1:] += gap_m * (arm[:-1] + 2 * arm[1:]) / 6
    shares /= volume_m3
    per_trim = 0.5 - x_m / lpp_m

    draft_m, trim_m = position.draft_mid_m, position.trim_by_stern_m
    for iteration in range(60):
        drafts_m = draft_m + trim_m * per_trim
        areas_m2, breadths_m = sets[0][0].at(drafts_m)
        for other, share in sets[1:]:
            areas_m2, breadths_m = np.multiply((areas_m2, breadths_m), 1 - share) + np.multiply(
                other.at(drafts_m), share
            )
        volume, moment = (shares @ areas_m2 - (1.0, 0.0)).tolist()
        if abs(volume) + abs(moment) < 1e-10:
            break
        volume_draft, moment_draft = (shares @ breadths_m).tolist()
        volume_trim, moment_trim = (shares @ (breadths_m * per_trim)).tolist()
        determinant = volume_draft * moment_trim - volume_trim * moment_draft
        if abs(determinant) < 1e-15:
            raise UnknownError(none_balances)
        step = 1.0 if iteration < 10 else 0.5  # half steps settle a solution that hops across a kink in the table
        draft_m -= step * (volume * moment_trim - moment * volume_trim) / determinant
        trim_m -= step * (moment * volume_draft - volume * moment_draft) / determinant
    else:
        raise UnknownError(none_balances)

    if any(((drafts_m > each.highest_m + 1e-6) | (drafts_m < each.lowest_m - 1e-6)).any() for each, _ in sets):
        raise UnknownError(f"Her waterline is outside the drafts of the {buoyancy.title}.")
    if abs(draft_m - position.draft_mid_m) > BONJEAN_MISMATCH * position.draft_mid_m:
        raise UnknownError(
            f"By the {buoyancy.title} her draft is {draft_m:.2f} m, but the hydrostatic table gives"
            f" {position.draft_mid_m:.2f} m. One of them is wrong."
        )
    return draft_m, trim_m, areas_m2


def _integrate(strips: Strips, x_m: Array) -> tuple[Array, Array]:
    """The load aft of each point and its moment about that point. `x_m` holds both ends of every strip."""
    ends = np.searchsorted(x_m, np.concatenate([strips.aft_m, strips.fore_m]))
    slopes = (strips.fore_t_m - strips.aft_t_m) / (strips.fore_m - strips.aft_m)
    gap_m = np.diff(x_m)
    rise = np.bincount(ends, np.concatenate([slopes, -slopes]), len(x_m)).cumsum()[:-1] * gap_m
    steps = np.bincount(ends, np.concatenate([strips.aft_t_m, -strips.fore_t_m]), len(x_m)).cumsum()
    load = (steps + _running(rise))[:-1]
    force = _running((load + rise / 2) * gap_m)
    return force, _running((force[:-1] + (load / 2 + rise / 6) * gap_m) * gap_m)


def _running(increments: Array) -> Array:
    return np.concatenate([[0.0], increments.cumsum()])
