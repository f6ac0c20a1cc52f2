"""Still-water shear force and bending moment (IACS UR S11.2.1.1).

Weight and buoyancy are both sums of straight-topped strips, so both integrals are exact at every point calculated.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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
    blocks = weight_blocks(ship, loading)
    mass_t = float(blocks.mass_t.sum())
    lcg_m = float(blocks.mass_t @ blocks.lcg_m) / mass_t
    weight = spread(blocks)
    x_m = np.concatenate([weight.aft_m, weight.fore_m, _fixed_points_m(ship)])
    x_m.sort()
    x_m = np.concatenate([x_m[:1], x_m[1:][x_m[1:] > x_m[:-1]]])  # np.unique would import numpy.ma, which is slow
    weight_t, weight_tm = integrate(weight, x_m)

    def carried_by(own: Buoyancy, amended: Girder | None) -> Girder:
        draft_mid_m, trim_m, areas_m2 = _balance(own, mass_t / water_density_t_m3, lcg_m, position)
        support_t_m, (aft, fore, _) = areas_m2 * water_density_t_m3, _slices(own)
        strips = Strips(own.x_m[aft], own.x_m[fore], support_t_m[aft], support_t_m[fore])
        buoyancy_t, buoyancy_tm = integrate(strips, x_m)
        return Girder(
            x_m=x_m,
            weight_aft_t=weight_t,
            buoyancy_aft_t=buoyancy_t,
            shear_kn=GRAVITY_M_S2 * (weight_t - buoyancy_t),
            bending_knm=GRAVITY_M_S2 * (weight_tm - buoyancy_tm),
            draft_aft_m=draft_mid_m + trim_m / 2,
            draft_fore_m=draft_mid_m - trim_m / 2,
            amended=amended,
        )

    return carried_by(buoyancy, carried_by(buoyancy.amended.buoyancy, None) if buoyancy.amended else None)


@lru_cache(maxsize=4)
def _fixed_points_m(ship: Ship) -> Array:
    """The points at which the loads are calculated in every condition."""
    buoyancy = need(ship.buoyancy)
    even_m = np.linspace(buoyancy.x_m[0], buoyancy.x_m[-1], EVEN_POINTS + 1)
    read_outs_m = [limits.x_m for limits in ship.strength_limits.values()]
    marked_m = [end_m for each in ship.data.shear_factors for end_m in ship.holds[each.hold].ends_m]
    marked_m += [section.x_m for section in ship.data.sections]
    stations_m = (buoyancy.amended.buoyancy if buoyancy.amended else buoyancy).x_m
    return np.sort(np.concatenate([stations_m, even_m, marked_m, *read_outs_m]))


@lru_cache(maxsize=4)
def _slices(buoyancy: Buoyancy) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """The stations at the aft and fore ends of each slice that has a length.

    Then each station's share of the volume and of its moment about the AP, with the area linear between stations.
    """
    x_m = buoyancy.x_m
    gap_m, shares = np.diff(x_m), np.zeros((2, len(x_m)))
    shares[:, :-1] += gap_m / 2, gap_m * (2 * x_m[:-1] + x_m[1:]) / 6
    shares[:, 1:] += gap_m / 2, gap_m * (x_m[:-1] + 2 * x_m[1:]) / 6
    aft = np.flatnonzero(gap_m > 0)
    return aft, aft + 1, shares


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


@lru_cache(maxsize=4)
def _lightship(ship: Ship) -> Array:
    """Her blocks, as a row for each field of `Blocks`."""
    blocks, lightship = need(ship.lightship_blocks), ship.lightship
    mass_t = float(blocks.mass_t.sum())
    if abs(mass_t / lightship.mass_t - 1) > LIGHTSHIP_MISMATCH:
        raise UnknownError(f"lightship.csv adds up to {mass_t:.1f} t, but ship.toml gives {lightship.mass_t:.1f} t.")
    offset_m = abs(float(blocks.mass_t @ blocks.lcg_m) / mass_t - lightship.lcg_m)
    if offset_m > LIGHTSHIP_MISMATCH * ship.particulars.lpp_m:
        raise UnknownError(f"The LCG of the weights in lightship.csv is {offset_m:.2f} m from the LCG in ship.toml.")
    return np.array([blocks.mass_t, blocks.lcg_m, blocks.aft_m, blocks.fore_m])


def weight_blocks(ship: Ship, loading: Loading) -> Blocks:
    """Her lightship's blocks, and then each item that has a mass."""
    rows = [(item.mass_t, item.lcg_m, item.aft_m, item.fore_m) for item in loading.items if item.mass_t]
    return Blocks(*np.concatenate([_lightship(ship), np.array(rows).reshape(-1, 4).T], axis=1))


def _balance(
    buoyancy: Buoyancy, volume_m3: float, lcg_m: float, position: FloatingPosition
) -> tuple[float, float, Array]:
    """The draft amidships, trim and sectional areas that carry the weights in force and moment, by Newton's method."""
    x_m, lpp_m, sets = buoyancy.x_m, position.lpp_m, buoyancy.weighted_sets(position.trim_by_stern_m)
    none_balances = f"No waterline in the {buoyancy.title} balances her weights."
    # Each station's share of the volume, and of its moment about G as a share of Lpp.
    shares = np.dot([[1 / volume_m3, 0.0], [-lcg_m / lpp_m / volume_m3, 1 / lpp_m / volume_m3]], _slices(buoyancy)[2])
    per_trim = 0.5 - x_m / lpp_m

    draft_m, trim_m = position.draft_mid_m, position.trim_by_stern_m
    for iteration in range(60):
        drafts_m = draft_m + trim_m * per_trim
        areas_m2, breadths_m = sets[0][0].at(drafts_m)
        for other, share in sets[1:]:
            areas_m2, breadths_m = np.multiply((areas_m2, breadths_m), 1 - share) + np.multiply(
                other.at(drafts_m), share
            )
        volume, moment = shares.dot(areas_m2).tolist()
        volume -= 1
        if abs(volume) + abs(moment) < 1e-10:
            break
        volume_draft, moment_draft = shares.dot(breadths_m).tolist()
        volume_trim, moment_trim = shares.dot(breadths_m * per_trim).tolist()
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


def integrate(strips: Strips, x_m: Array) -> tuple[Array, Array]:
    """The load aft of each point and its moment about that point. `x_m` holds both ends of every strip."""
    ends, count = x_m.searchsorted(np.concatenate([strips.aft_m, strips.fore_m])), len(x_m)
    slopes = (strips.fore_t_m - strips.aft_t_m) / (strips.fore_m - strips.aft_m)
    gap_m, force, moment = x_m[1:] - x_m[:-1], np.zeros(count), np.zeros(count)
    rise = np.add.accumulate(np.bincount(ends, np.concatenate([slopes, -slopes]), count)[:-1]) * gap_m
    steps = np.bincount(ends, np.concatenate([strips.aft_t_m, -strips.fore_t_m]), count)[:-1]
    middle = np.add.accumulate(steps + rise) - rise / 2  # the load half-way from each point to the next
    np.add.accumulate(middle * gap_m, out=force[1:])
    np.add.accumulate((force[:-1] + (middle / 2 - rise / 12) * gap_m) * gap_m, out=moment[1:])
    return force, moment
