"""The criterion K of China's domestic rules, step by step."""

import math
from collections.abc import Iterator

import numpy as np

from loadmaster.model.figures import Figures
from loadmaster.model.unknown import UnknownError, need
from loadmaster.report.charts import Axis, Chart, Series, line, padded
from loadmaster.report.section import Section
from loadmaster.report.words import number
from loadmaster.report.working.lines import Block, Line, Part, n
from loadmaster.rules.criterion import downflooding_limit_deg
from loadmaster.rules.stability import china_k
from loadmaster.rules.stability.dynamic import area_curve


def wind_line(wind: china_k.Wind, mass_t: float) -> Line:
    numbers = f"{n(wind.pressure_pa, 0)} × {n(wind.area_m2, 0)} × {n(wind.height_m, 2)} / (9810 × {n(mass_t, 0)})"
    return Line("Wind lever lf", "P × Af × Z / (9810 × Δ), with Z above the waterline", numbers, wind.lever_m, "m", 4)


def criterion_k(figures: Figures) -> Iterator[Block]:
    if "china-domestic" not in figures.ship.rules:
        return
    own, gz, (roll_deg, tangent) = china_k.her_rules(figures), need(figures.righting).gz, _tangent(figures)
    wind, roll, hull = china_k.wind_of(figures), china_k.roll_of(figures), figures.ship.particulars
    kg_m, gm_m = figures.loading.total.vcg_m, need(figures.stability).gm_solid_m
    factors = f"15.28 × {n(roll.c1, 4)} × {n(roll.c4)} × √({n(roll.c2)} / {n(roll.c3, 5)})"
    period = f"0.58 × {n(roll.f, 4)} × √(({n(hull.breadth_m, 2)}² + 4 × {n(kg_m)}²) / {n(gm_m)})"
    rolls = [
        Line("Roll period", "0.58 f √((B² + 4 KG²) / solid GM)", period, roll.period_s, "s", 2),
        Line("Roll angle θ1", "15.28 C1 C4 √(C2 / C3)", factors, roll_deg, "°", 2),
    ]
    rise, span_deg = gz.area(-roll_deg, tangent.heel_deg), tangent.heel_deg + roll_deg
    lines = [
        wind_line(wind, figures.loading.total.mass_t),
        *(rolls if own.kind != "box-barge" else [Line("Roll angle θ1", f"{roll_deg:g}° for a box barge")]),
        Line("The tangent", f"From −θ1, it meets the curve of dynamic stability at {tangent.heel_deg:.1f}°."),
        Line(
            "Capsizing lever lq",
            "its rise × 57.3 / its run in degrees",
            f"{n(rise, 4)} × 57.296 / {n(span_deg, 2)}",
            tangent.lever_m,
            "m",
            4,
        ),
        Line(
            "K",
            "lq / lf, at least 1",
            f"{n(tangent.lever_m, 4)} / {n(wind.lever_m, 4)}",
            tangent.lever_m / wind.lever_m,
            "",
            2,
        ),
    ]
    yield Part(
        f"The criterion K: {own.area}, 2020 edition", lines, "C1 was measured from the rule's graph, to about 1 %."
    )
    angles = [each for each in range(10, 91, 10) if each <= min(gz.last_deg, downflooding_limit_deg(figures))]
    rows = [("m·rad", *(number(gz.area(0, each), 3) for each in angles))]
    yield Section("Dynamic stability", "l" + "r" * len(angles), ("Heel", *(f"{each}°" for each in angles)), rows)


def tangent_chart(figures: Figures) -> Chart:
    gz, (roll_deg, tangent) = need(figures.righting).gz, _tangent(figures)
    heel_deg, areas = area_curve(gz, -roll_deg, min(gz.last_deg, downflooding_limit_deg(figures)))
    areas = areas - np.interp(0, heel_deg, areas)
    ends_deg = -roll_deg, float(heel_deg[-1])
    rises = tuple(float(areas[0]) + tangent.lever_m * math.radians(each + roll_deg) for each in ends_deg)
    series = Series("area under GZ", "main", heel_deg, areas), line("tangent", "second", ends_deg, rises)
    y = padded("m·rad", min(float(areas.min()), *rises), max(float(areas.max()), *rises))
    return Chart("Dynamic stability", Axis("degrees", *ends_deg), y, series)


def _tangent(figures: Figures) -> tuple[float, china_k.Tangent]:
    if need(figures.stability).gm_solid_m <= 0:
        raise UnknownError("Her GM is not positive.")
    roll_deg = china_k.roll_deg(figures)
    if (tangent := china_k.tangent(need(figures.righting).gz, roll_deg, downflooding_limit_deg(figures))) is None:
        raise UnknownError("She floods within her roll.")
    return roll_deg, tangent
