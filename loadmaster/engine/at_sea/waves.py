"""The ship poised on a trochoidal wave, with no Smith correction; and the wave loads of IACS UR S11."""

from typing import NamedTuple

import numpy as np

from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.structure import Bonjean
from loadmaster.model.tables import Array
from loadmaster.model.unknown import UnknownError

POINTS, STEEPEST = 2000, 1 / 7


class Wave(NamedTuple):
    length_m: float
    height_m: float
    crest_m: float

    def elevation_m(self, x_m: Array) -> Array:
        """Above still water."""
        big, small = self.length_m / (2 * np.pi), self.height_m / 2
        theta = phase = (x_m - self.crest_m) / big
        for _ in range(40):
            theta = phase + small / big * np.sin(theta)
        elevation_m: Array = small * np.cos(theta) + small**2 / (2 * big)
        return elevation_m


class Poised(NamedTuple):
    """Her sections at the middles of equal slices."""

    x_m: Array
    drafts_m: Array
    areas_m2: Array
    breadths_m: Array

    @property
    def slice_m(self) -> float:
        return float(self.x_m[1] - self.x_m[0])


class WaveLoads(NamedTuple):
    """What a wave adds to the still-water loads. Hogging is positive."""

    x_m: Array
    shear_kn: Array
    bending_knm: Array


def sections_at(bonjean: Bonjean, x_m: Array, drafts_m: Array) -> tuple[Array, Array]:
    """Area and breadth anywhere along her, between her stations' curves. They stop growing at the top of each."""
    aft = (bonjean.x_m.searchsorted(x_m, side="right") - 1).clip(0, len(bonjean.x_m) - 2)
    share = (x_m - bonjean.x_m[aft]) / np.maximum(bonjean.x_m[aft + 1] - bonjean.x_m[aft], 1e-9)
    found = np.zeros((2, len(x_m)))
    for station, weight in (aft, 1 - share), (aft + 1, share):
        keys = bonjean.shifts_m[station] + drafts_m.clip(-bonjean.REACH_M, bonjean.highest_m[station])
        row = bonjean.keys.searchsorted(keys, side="right") - 1
        breadths_m = bonjean.breadths_m[row]
        areas_m2 = bonjean.areas_m2[row] + breadths_m * (keys - bonjean.keys[row])
        found += weight * np.array([areas_m2, breadths_m * (drafts_m < bonjean.highest_m[station])])
    return found[0], found[1]


def poise(
    bonjean: Bonjean, volume_m3: float, lcg_m: float, draft_m: float, depth_m: float, wave: Wave | None
) -> Poised:
    """She sinks and trims until her buoyancy carries her weight, in force and in moment."""
    edges_m = np.linspace(bonjean.x_m[0], bonjean.x_m[-1], POINTS + 1)
    x_m, slice_m = (edges_m[1:] + edges_m[:-1]) / 2, edges_m[1] - edges_m[0]
    shapes = np.array([np.ones(POINTS), (x_m - lcg_m) / np.ptp(x_m)])
    drafts_m = draft_m + (wave.elevation_m(x_m) if wave else np.zeros(POINTS))
    for _ in range(100):
        areas_m2, breadths_m = sections_at(bonjean, x_m, drafts_m)
        errors, slopes = shapes @ areas_m2 * slice_m - [volume_m3, 0], (shapes * breadths_m) @ shapes.T * slice_m
        if np.abs(errors).sum() < 1e-8 * volume_m3 or np.linalg.det(slopes) < 1e-9:
            break
        drafts_m = drafts_m - np.linalg.solve(slopes, errors).clip(-0.05 * depth_m, 0.05 * depth_m) @ shapes
    at_stations_m = np.interp(bonjean.x_m, x_m, drafts_m)
    short = (at_stations_m > bonjean.highest_m + 1e-6) & (bonjean.highest_m < 0.98 * depth_m)
    if short.any() or (at_stations_m < bonjean.lowest_m - 1e-6).any():
        low_m, high_m = at_stations_m.min(), at_stations_m.max()
        raise UnknownError(
            f"This wave needs her Bonjean curves from {low_m:.1f} to {high_m:.1f} m, and they stop short."
        )
    if np.abs(errors).sum() > 1e-5 * volume_m3:
        raise UnknownError("No position on this wave balances her weights.")
    return Poised(x_m, drafts_m, areas_m2, breadths_m)


def wave_loads(still: Poised, on_wave: Poised, water_density_t_m3: float) -> WaveLoads:
    step_m = still.slice_m
    lost_kn = GRAVITY_M_S2 * water_density_t_m3 * (still.areas_m2 - on_wave.areas_m2) * step_m
    shear_kn = np.append(0.0, lost_kn.cumsum())
    bending_knm = np.append(0.0, ((shear_kn[1:] + shear_kn[:-1]) / 2 * step_m).cumsum())
    return WaveLoads(np.append(still.x_m - step_m / 2, still.x_m[-1] + step_m / 2), shear_kn, bending_knm)


def km_m(bonjean: Bonjean, poised: Poised) -> float:
    """KB + I/∇, for a hull whose sections are each one piece."""
    tops_m = np.clip(poised.drafts_m, 0, bonjean.highest_m.max())
    under_m3 = sum(sections_at(bonjean, poised.x_m, tops_m * (at + 0.5) / 40)[0] for at in range(40)) * tops_m / 40
    moment = (tops_m * poised.areas_m2 - under_m3).sum()
    return float((moment + (poised.breadths_m**3).sum() / 12) / poised.areas_m2.sum())


def rule_loads(length_m: float, breadth_m: float, cb: float, x_m: Array) -> tuple[WaveLoads, WaveLoads]:
    """The positive and the negative loads of UR S11.2.2, at distances from the aft end of her rule length."""
    if not 90 <= length_m <= 500:
        raise UnknownError("UR S11 gives wave loads only for ships of 90 to 500 m.")
    c = 10.75 - (max(300 - length_m, 0) / 100) ** 1.5 - (max(length_m - 350, 0) / 150) ** 1.5
    cb, share = max(cb, 0.6), x_m / length_m
    moment = c * length_m**2 * breadth_m * np.interp(share, (0, 0.4, 0.65, 1), (0, 1, 1, 0))
    a, force = 190 * cb / (110 * (cb + 0.7)), 0.3 * c * length_m * breadth_m * (cb + 0.7)
    places = 0, 0.2, 0.3, 0.4, 0.6, 0.7, 0.85, 1
    up = np.interp(share, places, (0, 0.92 * a, 0.92 * a, 0.7, 0.7, 1, 1, 0))
    down = np.interp(share, places, (0, 0.92, 0.92, 0.7, 0.7, a, a, 0))
    return WaveLoads(x_m, force * up, 0.19 * moment * cb), WaveLoads(x_m, -force * down, -0.11 * moment * (cb + 0.7))
