"""What each plot shows. The console and the PDF draw the same charts, each in its own way."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from loadmaster.engine.floating import key_of
from loadmaster.engine.strength.torsion import torsion_knm
from loadmaster.model.figures import Girder
from loadmaster.model.result import Result
from loadmaster.model.ship import Ship
from loadmaster.model.tables import Array
from loadmaster.model.unknown import Unknown, UnknownError, attempt, known, need
from loadmaster.report import words
from loadmaster.rules.stability.dynamic import area_curve
from loadmaster.rules.stability.limit_curve import limit_line

Role = Literal["main", "second", "limit", "guide", "point", "stray"]
"""How a series is drawn: solid, dashed, long-dashed, dotted, as a dot or as a cross. Colour is never the only sign."""


class Series(NamedTuple):
    label: str
    role: Role
    x: Array
    y: Array


@dataclass(frozen=True, slots=True)
class Axis:
    label: str
    low: float
    high: float
    origin: float = 0.0
    sign: float = 1.0
    """Ticks read `sign × (value − origin)`, so the bow is always on the right however the booklet counts."""
    whole: bool = False
    """Only whole numbers have ticks."""

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """The position and label of each tick, at round values. There are about `most` of them."""
        rough = (self.high - self.low) / max(most, 2)
        power = 10.0 ** math.floor(math.log10(rough))
        for step in (power * factor for factor in (10, 5, 2, 1, 0.5, 0.2)):
            first = math.ceil((self.low - self.origin) / step - 1e-9)
            last = math.floor((self.high - self.origin) / step + 1e-9)
            if step < 2 * rough and last - first >= 2:  # three at least, or the scale could not be read
                break
        if self.whole and step < 1:
            step, first, last = 1.0, math.ceil(self.low), math.floor(self.high)
        digits = max(0, -math.floor(math.log10(step) + 1e-9))
        return [(self.origin + n * step, words.number(self.sign * n * step, digits)) for n in range(first, last + 1)]

    def share(self, values: ArrayLike) -> Array:
        """Each value's position on the axis, from 0 at the low end to 1 at the high end."""
        return (np.asarray(values, dtype=np.float64) - self.low) / (self.high - self.low)


@dataclass(frozen=True, slots=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    """In order of importance. All lie within the axes."""
    square: bool = False
    """Whether both axes must have the same scale."""


Plotter = Callable[[Result], Chart]


def plot(plotter: Plotter, result: Result) -> Chart | Unknown:
    """The chart, or an `Unknown` that says why it cannot be drawn."""
    return attempt(lambda: plotter(result))


def gz_chart(result: Result) -> Chart:
    figures = result.figures
    righting, gm_m = need(figures.righting), need(figures.stability).gm_fluid_m
    gz = righting.gz
    end_deg = min(gz.last_deg, max(60.0, (gz.vanishing_deg or 90.0) + 5), 90.0)
    shown = (gz.heel_deg >= 0) & (gz.heel_deg <= end_deg)
    heel_deg, lever_m = gz.heel_deg[shown][::5], gz.lever_m[shown][::5]
    levers = [check.lever for check in result.checks if check.lever]
    top_m = max(float(lever_m.max()), 0.2, *(lever.upright_m for lever in levers))
    bottom_m = float(lever_m.min()) if gz.equilibrium_deg is None else max(float(lever_m.min()), -0.5 * top_m)
    y = padded("GZ m", min(bottom_m, 0.0), top_m)
    series = [Series("GZ", "main", heel_deg, lever_m)]
    if result.flooding_angle_deg is not None and result.flooding_angle_deg <= end_deg:
        angle_deg = result.flooding_angle_deg
        series.append(line(f"downflooding {angle_deg:.0f}°", "limit", (angle_deg, angle_deg), (y.low, y.high)))
    tangent_deg, upright_m = min(math.degrees(1), end_deg), float(lever_m[0])
    series.append(
        line("GM tangent", "guide", (0, tangent_deg), (upright_m, upright_m + gm_m * math.radians(tangent_deg)))
    )
    for name, upright_m, slope_m_deg in levers:
        series.append(line(name.lower(), "second", (0, end_deg), (upright_m, upright_m + slope_m_deg * end_deg)))
    return _chart("Righting lever", Axis(f"degrees to {words.side(righting.side)}", 0.0, end_deg), y, series)


def area_chart(result: Result) -> Chart:
    """The area under the GZ curve (dynamic stability) in m·rad, against heel."""
    righting = need(result.figures.righting)
    gz, angle_deg = righting.gz, result.flooding_angle_deg
    end_deg = min(gz.last_deg, max(60.0, (gz.vanishing_deg or 90.0) + 5), 90.0)
    heel_deg, areas = area_curve(gz, gz.equilibrium_deg or 0.0, end_deg)
    y = padded("m·rad", min(float(areas.min()), 0.0), max(float(areas.max()), 0.1))
    series = [Series("area", "main", heel_deg[::5], areas[::5])]
    if angle_deg is not None and angle_deg <= end_deg:
        series.append(line(f"downflooding {angle_deg:.0f}°", "limit", (angle_deg, angle_deg), (y.low, y.high)))
    return _chart("Area under GZ", Axis(f"degrees to {words.side(righting.side)}", 0.0, end_deg), y, series)


def shear_chart(result: Result) -> Chart:
    girder, limits = need(result.figures.girder), known(result.figures.strength_limits)
    unit = words.force_units(result.figures.ship).force
    raw_kn = None if girder.corrected_shear_kn is None else girder.shear_kn
    return _girder_chart(
        result, "Shear force", unit, girder.judged_shear_kn, limits.shear_kn if limits else None, raw_kn
    )


def bending_chart(result: Result) -> Chart:
    girder, limits = need(result.figures.girder), known(result.figures.strength_limits)
    unit = words.force_units(result.figures.ship).moment
    return _girder_chart(result, "Bending, hog up", unit, girder.bending_knm, limits.bending_knm if limits else None)


def torsion_chart(result: Result) -> Chart:
    if (limit_knm := need(result.figures.strength_limits).torsion_knm) is None:
        raise UnknownError("She has no limits for torsion.")
    unit = words.force_units(result.figures.ship).moment
    return _girder_chart(result, "Torsion", unit, torsion_knm(result.figures), (-limit_knm, limit_knm))


def load_chart(result: Result) -> Chart:
    """Weight and buoyancy in t/m. They are averaged over short lengths, so that a point load does not hide the rest."""
    girder = need(result.figures.girder)
    edges_m = np.linspace(girder.x_m[0], girder.x_m[-1], 121)
    weight, buoyancy = (
        np.diff(np.interp(edges_m, girder.x_m, aft_t)) / np.diff(edges_m)
        for aft_t in (girder.weight_aft_t, girder.buoyancy_aft_t)
    )
    series = [
        Series("weight", "main", np.repeat(edges_m, 2)[1:-1], np.repeat(weight, 2)),
        Series("buoyancy", "second", (edges_m[1:] + edges_m[:-1]) / 2, buoyancy),
    ]
    y = padded("t/m", 0.0, float(max(weight.max(), buoyancy.max())))
    return _chart("Weight and buoyancy", _length_axis(result, girder), y, series)


def limit_chart(result: Result) -> Chart:
    """The booklet's minimum GM or maximum KG curve, with this condition as a point."""
    figures = result.figures
    curve, position = need(figures.ship.limit_curve), need(figures.position)
    keys, limits_m = limit_line(curve, position.trim_by_stern_m)
    by_draft, by_gm = curve.table.key == "draft_m", curve.measure == "min_gm_m"
    key = key_of(curve.table, position)
    value_m = need(figures.stability).gm_fluid_m if by_gm else figures.loading.kg_fluid_m
    series = [
        line("this condition", "point", (key,), (value_m,)),
        Series("minimum GM: stay above" if by_gm else "maximum KG: stay below", "limit", keys, limits_m),
    ]
    x = padded("moulded draft m" if by_draft else "displacement t", min(keys[0], key), max(keys[-1], key))
    y = padded("fluid GM m" if by_gm else "fluid KG m", min(limits_m.min(), value_m), max(limits_m.max(), value_m))
    return _chart("Limit curve", x, y, series)


def _girder_chart(
    result: Result,
    title: str,
    unit: str,
    loads: Array,
    bounds: tuple[Array, Array] | None,
    uncorrected: Array | None = None,
) -> Chart:
    girder, limits = need(result.figures.girder), known(result.figures.strength_limits)
    scale = words.force_units(result.figures.ship).per_kn
    if scale * max(float(np.abs(values).max()) for values in (loads, *(bounds or ()))) >= 10_000:
        scale, unit = scale / 1000, f"1000 {unit}"
    series = [Series("", "main", girder.x_m, loads * scale)]
    if limits and bounds:
        series += [Series("limit", "limit", limits.x_m, bound * scale) for bound in bounds]
    if uncorrected is not None:
        series.append(Series("uncorrected", "guide", girder.x_m, uncorrected * scale))
    y = padded(unit, min(each.y.min() for each in series), max(each.y.max() for each in series))
    return _chart(title, _length_axis(result, girder), y, series)


def _length_axis(result: Result, girder: Girder) -> Axis:
    return length_axis(result.figures.ship, float(girder.x_m[0]), float(girder.x_m[-1]))


def length_axis(ship: Ship, aft_m: float, fore_m: float) -> Axis:
    """An axis along the ship, with the bow on the right and ticks in the booklet's x."""
    return Axis(f"m from {ship.axes.origin_name}, bow →", aft_m, fore_m, ship.axes.origin_m, ship.axes.x_sign)


def padded(label: str, low: float, high: float) -> Axis:
    """An axis with 5 % of padding at each end, so that a flat limit is not hidden by the frame."""
    padding = max(0.05 * (high - low), 0.001)
    return Axis(label, float(low - padding), float(high + padding))


def line(label: str, role: Role, x: tuple[float, ...], y: tuple[float, ...]) -> Series:
    return Series(label, role, np.array(x, dtype=np.float64), np.array(y, dtype=np.float64))


def _chart(title: str, x: Axis, y: Axis, series: list[Series]) -> Chart:
    return Chart(title, x, y, tuple(_clipped(each, y) for each in series))


def _clipped(series: Series, axis: Axis) -> Series:
    """The series, cut off where it first leaves the axis."""
    outside = (series.y < axis.low) | (series.y > axis.high)
    first = int(outside.argmax())
    if not outside.any():
        return series
    if first == 0:
        return series._replace(x=series.x[:0], y=series.y[:0])
    (x0, x1), (y0, y1) = series.x[first - 1 : first + 1], series.y[first - 1 : first + 1]
    edge = min(max(y1, axis.low), axis.high)
    x_edge = x0 + (x1 - x0) * (edge - y0) / (y1 - y0)
    return series._replace(x=np.append(series.x[:first], x_edge), y=np.append(series.y[:first], edge))


def legend(chart: Chart) -> list[tuple[Role, str]]:
    """One entry for each way of drawing, with the labels that share it."""
    labels: dict[Role, dict[str, None]] = {}
    for series in chart.series:
        if series.label:
            labels.setdefault(series.role, {})[series.label] = None
    return [(role, ", ".join(names)) for role, names in labels.items()]
