"""The calculation steps for load, shear and bending."""

from collections.abc import Iterator

import numpy as np

from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.figures import Figures
from loadmaster.model.unknown import known, need
from loadmaster.report import words
from loadmaster.report.section import Section
from loadmaster.report.words import number
from loadmaster.report.working.lines import Block, Line, Part, n
from loadmaster.rules.strength.shear_and_bending import read_outs

BAYS = 10


def girder(figures: Figures) -> Iterator[Block]:
    ship, loads = figures.ship, need(figures.girder)
    x_m = np.linspace(loads.x_m[0], loads.x_m[-1], BAYS + 1)
    curves = loads.weight_aft_t, loads.buoyancy_aft_t, loads.shear_kn / GRAVITY_M_S2, loads.bending_knm / GRAVITY_M_S2
    weight_t, buoyancy_t, shear_t, bending_tm = (np.interp(x_m, loads.x_m, each) for each in curves)
    bay_m = float(x_m[1] - x_m[0])
    by_hand_tm = np.append(0, np.cumsum(shear_t[1:] + shear_t[:-1]) * bay_m / 2)
    rows = [
        (
            number(ship.axes.x_out(float(x_m[at])), 1),
            *(number(float(each[at]), 0) for each in (weight_t, buoyancy_t)),
            number(float(shear_t[at] - shear_t[at - 1]) / bay_m, 1) if at else "",
            *(number(float(each[at]), 0) for each in (shear_t, by_hand_tm, bending_tm)),
        )
        for at in range(BAYS + 1)
    ]
    header = ("x m", "Weight t", "Buoyancy t", "Load t/m", "Shear t", "By hand t·m", "Bending t·m")
    note = (
        "Weight and buoyancy are of all that lies aft of x, and the load is their difference over the bay before it."
        " By hand, shear is taken as straight between the stations. The program also follows it through the ends of"
        " every hold, tank and weight. Bending must be zero at the bow. What is left there by hand shows the"
        " error of so few stations. Hogging is positive, and 1 t is 9.81 kN."
    )
    yield Section("Load, shear and bending, from aft", "r" * 7, header, rows, note)
    at = int(abs(bending_tm[1:]).argmax()) + 1
    step = f"{n(by_hand_tm[at - 1], 0)} + {n(bay_m)} × ({n(shear_t[at - 1], 1)} + {n(shear_t[at], 1)}) / 2"
    lines = [
        Line(
            "Waterline",
            f"The sections balance the weights at {loads.draft_aft_m:.3f} m aft and {loads.draft_fore_m:.3f} m "
            "forward.",
        ),
        Line(
            "Shear",
            f"weight − buoyancy, aft of {ship.axes.place(float(x_m[at]))}",
            f"{n(weight_t[at], 1)} − {n(buoyancy_t[at], 1)}",
            float(shear_t[at]),
            "t",
            1,
        ),
        Line("By hand", "the last station's bending + bay × mean shear", step, float(by_hand_tm[at]), "t·m", 0),
    ]
    if known(figures.strength_limits):
        force, moment, per_kn = words.force_units(ship)
        points = read_outs(figures)
        shears = [
            (p.frame, p.shear_kn if p.shear_corrected_kn is None else p.shear_corrected_kn, p.shear_limit_kn)
            for p in points
        ]
        bendings = [(p.frame, p.bending_knm, p.bending_limit_knm) for p in points]
        for name, unit, each in ("Shear", force, shears), ("Bending", moment, bendings):
            frame, load, limit = max(each, key=lambda point: point[1] / point[2])
            numbers = f"100 × {n(load * per_kn, 1)} / {n(limit * per_kn, 0)}"
            lines.append(
                Line(name, f"100 × load / limit, in {unit}, at frame {frame}", numbers, 100 * load / limit, "%", 1)
            )
    yield Part(
        "Compared with the limits",
        lines,
        "These are the worst read-out points. The checks also cover the hull between them.",
        csv_title="Against her limits",
    )
