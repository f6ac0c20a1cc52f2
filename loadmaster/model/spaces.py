"""Tanks and holds, with their calibration tables."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from loadmaster.model.shifting import ShiftingTable
from loadmaster.model.tables import ROUNDING, Array, bracket

Contents = Literal["ballast", "fuel", "diesel", "lube", "fresh-water", "cargo", "other"]

CONTENTS_NAMES: dict[Contents, str] = {
    "cargo": "Liquid cargo",
    "ballast": "Ballast",
    "fuel": "Fuel oil",
    "diesel": "Diesel oil",
    "lube": "Lubricating oil",
    "fresh-water": "Fresh water",
    "other": "Other tanks",
}
CONSUMABLES: tuple[Contents, ...] = ("fuel", "diesel", "lube", "fresh-water")
OILS: tuple[Contents, ...] = ("cargo", "fuel", "diesel", "lube")


class Level(NamedTuple):
    """One row of a calibration table."""

    depth_m: float
    lcg_m: float
    tcg_m: float
    vcg_m: float
    shift_m4: float
    """A tank's free-surface inertia, or a hold's volumetric grain heeling moment."""


class Gap(NamedTuple):
    """A range of volumes in which a column would be interpolated towards a zero that means missing data."""

    column: str
    low_m3: float
    high_m3: float


@dataclass(frozen=True, slots=True)
class Calibration:
    """A tank's or hold's calibration table.

    `volumes_m3` rises from zero and indexes `levels`. The gauge columns are the booklet's rows as printed.
    """

    volumes_m3: tuple[float, ...]
    levels: tuple[Level, ...]
    largest_shift_m4: float | None
    """The greatest `shift_m4` at any level. None if the table has no such column."""
    gauge_volumes_m3: tuple[float, ...]
    soundings_m: tuple[float, ...]
    ullages_m: tuple[float, ...] | None
    gaps: tuple[Gap, ...] = ()
    absent: tuple[str, ...] = ()
    """The columns that the booklet does not give for this space."""
    own_datum: bool = False
    """Whether the gauge columns are from a table of their own, so that a sounding is not a level's `depth_m`."""

    def gap_at(self, volume_m3: float, *columns: str) -> str | None:
        """The first of these columns that has no true figure at this volume."""
        gaps = (gap for gap in self.gaps if gap.low_m3 + ROUNDING < volume_m3 < gap.high_m3 - ROUNDING)
        return next((gap.column for gap in gaps if gap.column in columns), None)

    @property
    def capacity_m3(self) -> float:
        return self.volumes_m3[-1]

    def at(self, volume_m3: float) -> Level:
        """The row at this volume. More than the capacity reads as full."""
        if volume_m3 <= 0:
            return self.levels[0]
        if volume_m3 >= self.capacity_m3:
            return self.levels[-1]
        row, share = bracket(self.volumes_m3, volume_m3)
        return Level(*[low + share * (high - low) for low, high in zip(*self.levels[row : row + 2], strict=True)])


@dataclass(frozen=True, slots=True)
class Space:
    id: str
    name: str
    aft_m: float
    fore_m: float
    calibration: Calibration | None
    ends_estimated: bool

    @property
    def ends_m(self) -> tuple[float, float]:
        return self.aft_m, self.fore_m

    @property
    def table(self) -> Calibration:
        """The calibration table of a space that is known to have one, as all those in a `Loading` do."""
        assert self.calibration
        return self.calibration

    @property
    def capacity_m3(self) -> float:
        return self.calibration.capacity_m3 if self.calibration else 0.0


@dataclass(frozen=True, slots=True)
class Hold(Space):
    untrimmed_grain_moment_m4: float | None
    """The volumetric heeling moment when it is filled with grain and its ends are not trimmed."""
    untrimmed_volume_m3: float | None


class Attitude(NamedTuple):
    trim_by_stern_m: float = 0.0
    heel_to_starboard_deg: float = 0.0


@dataclass(frozen=True, slots=True, eq=False)
class CorrectionTable:
    """A tank's trim or heel table: cubic metres against the sounding, with a row for each trim or heel."""

    soundings_m: Array
    attitudes: tuple[float, ...]
    figures_m3: Array
    printed_m: tuple[tuple[float, float], ...]
    """For each trim or heel, the first and last sounding that has a figure. Beyond them, the nearest is held."""

    def at(self, soundings_m: Array, attitude: float) -> Array:
        """The cubic metres at each sounding.

        Beyond the table's trims or heels it is extrapolated by up to half their span.
        """
        first, last = self.attitudes[0], self.attitudes[-1]
        row, share = bracket(self.attitudes, min(max(attitude, first - (last - first) / 2), last + (last - first) / 2))
        figures_m3 = self.figures_m3[row] * (1 - share) + self.figures_m3[row + 1] * share
        read_m3: Array = np.interp(soundings_m, self.soundings_m, figures_m3)
        return read_m3

    def is_blank(self, sounding_m: float, attitude: float) -> bool:
        """Whether a reading rests on a cell that the table leaves blank."""
        row, share = bracket(self.attitudes, attitude)
        used = (self.printed_m[at] for at, weight in ((row, 1 - share), (row + 1, share)) if abs(weight) > 0.01)
        sounding_m = min(max(sounding_m, self.soundings_m[0]), self.soundings_m[-1])
        return any(not low_m - ROUNDING <= sounding_m <= high_m + ROUNDING for low_m, high_m in used)

    def beyond(self, attitude: float) -> float:
        """How far a trim or heel lies outside the table."""
        return max(self.attitudes[0] - attitude, attitude - self.attitudes[-1], 0.0)


@dataclass(frozen=True, slots=True)
class Tank(Space):
    contents: Contents
    density_t_m3: float
    by_trim: CorrectionTable | None
    """Its volumes, by sounding and trim."""
    by_heel: CorrectionTable | None
    """The heel corrections that are added to its volumes."""
    filling_limit_percent: float
    contents_guessed: bool = False
    """Whether an import guessed its contents, and nobody has confirmed them."""
    always_max: bool = False
    """Whether the booklet counts its greatest free surface at every filling."""
    shifting: ShiftingTable | None = None
    """Its shifting moments, if she is calculated by them."""

    @property
    def may_hold_cargo(self) -> bool:
        return self.contents == "cargo" or (self.contents == "other" and self.contents_guessed)

    @property
    def full_m3(self) -> float:
        """The most that it may be filled to."""
        return self.capacity_m3 * (self.filling_limit_percent / 100)

    @property
    def is_corrected(self) -> bool:
        """Whether its soundings are corrected for trim or heel."""
        return self.by_trim is not None or self.by_heel is not None
