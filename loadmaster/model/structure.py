"""What the strength calculation needs to know of a ship: sections, limits and frames."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from loadmaster.model.tables import ROUNDING, Array, bracket, read_line

Service = Literal["sea", "harbour"]


@dataclass(frozen=True, slots=True, eq=False)
class Bonjean:
    """Sectional area against draft at each station.

    The stations' curves lie end to end in `keys` and `areas_m2`, each shifted along by its entry in `shifts_m`,
    so that one search reads them all even where each station has drafts of its own.
    """

    x_m: Array
    shifts_m: Array
    keys: Array
    areas_m2: Array
    breadths_m: Array
    """The slope of the curve from each point to the next."""
    lowest_m: Array
    """The drafts between which each station is known. Minus infinity where its curve runs down to no area."""
    highest_m: Array

    def at(self, drafts_m: Array) -> tuple[Array, Array]:
        """Area and waterline breadth at each station, each at its own draft."""
        keys = self.shifts_m + np.minimum(np.maximum(drafts_m, -self.REACH_M), self.REACH_M)
        row = self.keys.searchsorted(keys, side="right") - 1
        breadths_m = self.breadths_m[row]
        return self.areas_m2[row] + breadths_m * (keys - self.keys[row]), breadths_m

    REACH_M = 1000.0

    @classmethod
    def of(cls, stations: list[tuple[float, Array, Array]], dry: bool = False) -> "Bonjean":
        """From each station's x, rising drafts and areas, aft to forward. With `dry`, all start below the hull."""
        shifts_m = 4 * cls.REACH_M * np.arange(len(stations), dtype=np.float64)
        keys: list[Array] = []
        areas: list[Array] = []
        breadths: list[Array] = []
        for shift_m, (_, drafts_m, areas_m2) in zip(shifts_m, stations, strict=True):
            slopes = np.diff(areas_m2) / np.diff(drafts_m)
            keys += [np.array([shift_m - 2 * cls.REACH_M]), shift_m + drafts_m]
            areas += [areas_m2[:1], areas_m2]
            # The top slope runs on only so that a solver can pass through; `highest_m` bounds its answer.
            breadths += [np.zeros(1), slopes, slopes[-1:]]
        return cls(
            x_m=np.array([x_m for x_m, _, _ in stations]),
            shifts_m=shifts_m,
            keys=np.concatenate(keys),
            areas_m2=np.concatenate(areas),
            breadths_m=np.concatenate(breadths),
            lowest_m=np.array([own[0] if areas_m2[0] and not dry else -np.inf for _, own, areas_m2 in stations]),
            highest_m=np.array([drafts_m[-1] for _, drafts_m, _ in stations]),
        )


@dataclass(frozen=True, slots=True, eq=False)
class Buoyancy:
    """Her buoyancy along the length, however the booklet gives it: as sections, with a set for each of some trims.

    Any one set serves at every trim, since each station is read at its own draft. A set is exact at its own trim.
    """

    title: str
    """What the booklet gives, such as "Bonjean curves"."""
    trims_m: tuple[float, ...]
    sets: tuple[Bonjean, ...]
    amended: "Amended | None" = None

    @property
    def x_m(self) -> Array:
        return self.sets[0].x_m

    def weighted_sets(self, trim_m: float) -> list[tuple[Bonjean, float]]:
        """The one or two sets to read at this trim, each with its weight."""
        if len(self.sets) == 1:
            return [(self.sets[0], 1.0)]
        row, share = bracket(self.trims_m, min(max(trim_m, self.trims_m[0]), self.trims_m[-1]))
        return [pair for pair in ((self.sets[row], 1 - share), (self.sets[row + 1], share)) if pair[1] > ROUNDING]


@dataclass(frozen=True, slots=True, eq=False)
class Amended:
    """Her buoyancy with a flaw in its data put right by an estimate. It only shows whether the flaw could matter."""

    buoyancy: Buoyancy
    flaw: str
    remedy: str


@dataclass(frozen=True, slots=True, eq=False)
class Blocks:
    """Masses along the ship, each bearing between two ends."""

    mass_t: Array
    lcg_m: Array
    aft_m: Array
    fore_m: Array


@dataclass(frozen=True, slots=True, eq=False)
class StrengthLimits:
    """Permissible loads at the read-out points, aft to forward. The least of each pair is negative."""

    frames: tuple[str, ...]
    x_m: Array
    shear_kn: tuple[Array, Array]
    bending_knm: tuple[Array, Array]
    torsion_knm: Array | None = None
    """The same either way."""


@dataclass(frozen=True, slots=True)
class Frames:
    """Rising frame numbers against x, counted from either end. Frames between the listed ones are evenly spaced."""

    numbers: tuple[float, ...]
    x_m: tuple[float, ...]

    def x_of(self, frame: float) -> float | None:
        return _read(self.numbers, self.x_m, frame)

    def frame_at(self, x_m: float) -> float | None:
        way = 1 if self.x_m[0] < self.x_m[-1] else -1
        return _read(self.x_m[::way], self.numbers[::way], x_m)


def _read(keys: tuple[float, ...], values: tuple[float, ...], key: float) -> float | None:
    return read_line(keys, values, key) if keys[0] <= key <= keys[-1] else None
