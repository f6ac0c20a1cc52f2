"""Her own table of power by draft, trim and speed. It is never extrapolated."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from loadmaster.model.tables import Array
from loadmaster.model.unknown import UnknownError

SLACK = 0.006
"""A draft or a trim this many metres beyond the table is at its edge, since ballast advice aims no closer."""

Curve = tuple[Array, Array]
"""Rising speeds in knots, and the power at each in kW."""


def on_curve(curve: Curve, speed_kn: float, name: str) -> float:
    """Straight in log P against log V, which is exact for any power law."""
    speeds_kn, powers_kw = curve
    if not speeds_kn[0] - 1e-9 <= speed_kn <= speeds_kn[-1] + 1e-9:
        raise UnknownError(
            f"{name} runs from {speeds_kn[0]:g} to {speeds_kn[-1]:g} knots, and {speed_kn:g} is outside it."
        )
    return float(np.exp(np.interp(np.log(speed_kn), np.log(speeds_kn), np.log(powers_kw))))


class PowerTable:
    def __init__(self, curves: Mapping[float, Mapping[float, Curve]]) -> None:
        """By draft amidships, and then by trim by the stern."""
        self._curves = curves
        self.trims_m = sorted({trim for own in curves.values() for trim in own})
        self.speeds_kn = sorted(
            {speed for own in curves.values() for each, _ in own.values() for speed in each.tolist()}
        )

    def power_kw(self, draft_m: float, trim_m: float, speed_kn: float) -> float:
        """A table with only one trim serves for every trim."""

        def at_draft(draft: float) -> float:
            own = self._curves[draft]
            at_m = trim_m if self.trims_m[1:] else self.trims_m[0]
            return _between(
                sorted(own), at_m, "trim by the stern", lambda trim: on_curve(own[trim], speed_kn, "power.csv")
            )

        return _between(sorted(self._curves), draft_m, "draft", at_draft)


def _between(keys: Sequence[float], key: float, what: str, read: Callable[[float], float]) -> float:
    if not keys[0] - SLACK <= key <= keys[-1] + SLACK:
        raise UnknownError(f"Her {what} is {key:.2f} m, and power.csv runs from {keys[0]:g} to {keys[-1]:g} m.")
    near = sorted(
        {
            max((k for k in keys if k <= key + 1e-9), default=keys[0]),
            min((k for k in keys if k >= key - 1e-9), default=keys[-1]),
        }
    )
    return float(np.interp(key, near, [read(each) for each in near]))
