"""The booklet's origin and signs, and conversion to and from the program's axes.

Inside the program x runs forward from the aft perpendicular, y to starboard, and trim is positive by the stern.
"""

from dataclasses import dataclass
from typing import Literal, TypeVar

from loadmaster.model.fields import SEA_WATER_T_M3, Coordinate, Record, WaterDensity
from loadmaster.model.tables import Array

Values = TypeVar("Values", float, Array)

_ORIGINS = {"ap": (0.0, "the AP"), "midship": (0.5, "midships"), "fp": (1.0, "the FP")}


class Conventions(Record):
    """The `[conventions]` table of ship.toml."""

    x_origin: Literal["ap", "midship", "fp"]
    x_positive: Literal["forward", "aft"]
    y_positive: Literal["starboard", "port"]
    trim_positive: Literal["stern", "bow"]
    table_density_t_m3: WaterDensity = SEA_WATER_T_M3
    cross_curves_kg_m: Coordinate = 0.0
    draft_at: Literal["midship", "lcf"] = "midship"


@dataclass(frozen=True, slots=True)
class Axes:
    """Converts positions between the booklet's axes and the program's: `x_in` to the program's, `x_out` back."""

    origin_m: float
    origin_name: str
    x_sign: float
    y_sign: float
    trim_sign: float

    @classmethod
    def of(cls, conventions: Conventions, lpp_m: float) -> "Axes":
        share, name = _ORIGINS[conventions.x_origin]
        return cls(
            origin_m=share * lpp_m,
            origin_name=name,
            x_sign=1.0 if conventions.x_positive == "forward" else -1.0,
            y_sign=1.0 if conventions.y_positive == "starboard" else -1.0,
            trim_sign=1.0 if conventions.trim_positive == "stern" else -1.0,
        )

    def x_in(self, booklet_x_m: Values) -> Values:
        return self.origin_m + self.x_sign * booklet_x_m

    def x_out(self, x_m: Values) -> Values:
        return self.x_sign * (x_m - self.origin_m) + 0.0  # adding zero clears a negative zero

    def y(self, y_m: Values) -> Values:
        """Converts a transverse position, in either direction."""
        return self.y_sign * y_m + 0.0

    def trim(self, trim_m: Values) -> Values:
        """Converts a trim, in either direction."""
        return self.trim_sign * trim_m + 0.0

    @property
    def x_words(self) -> str:
        return f"from {self.origin_name}, positive {'forward' if self.x_sign > 0 else 'aft'}"

    @property
    def y_words(self) -> str:
        return f"positive to {'starboard' if self.y_sign > 0 else 'port'}"

    def place(self, x_m: float) -> str:
        """A position along the ship in words, from the booklet's origin."""
        offset_m = x_m - self.origin_m
        if abs(offset_m) < 0.05:
            return self.origin_name
        return f"{abs(offset_m):.1f} m {'forward' if offset_m > 0 else 'aft'} of {self.origin_name}"
