"""The calculation steps for GM, the GZ curve and the stability criteria."""

import math
from collections.abc import Iterator

import numpy as np

from loadmaster.engine import hand_methods
from loadmaster.engine.loading.free_surface import shifting_moments_m4
from loadmaster.engine.stability import kn_m
from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.figures import Figures, Loading
from loadmaster.model.levers import LeverCurve
from loadmaster.model.result import Check
from loadmaster.model.unknown import UnknownError, need
from loadmaster.report import words
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity
from loadmaster.report.working.lines import Block, Line, Part, n, rule_line
from loadmaster.rules.criterion import downflooding_limit_deg
from loadmaster.rules.rule_sets import criteria_for
from loadmaster.rules.stability import grain, weather

INTERVALS = 6
WHY_AREAS_DIFFER = (
    "Simpson's rule fits parabolas through seven ordinates. The program integrates a spline through the cross curves"
    " every 0.1°, so the two differ most where the curve has a corner, as when the deck edge goes under."
)


def gm(figures: Figures) -> Iterator[Block]:
    loading, stability, total = figures.loading, need(figures.stability), figures.loading.total
    rows = [
        (
            each.space.name,
            number(each.percent, 1),
            number(each.item.fsm_tm / each.density_t_m3, 1),
            number(each.density_t_m3, 3),
            number(each.item.fsm_tm, 1),
        )
        for each in loading.tanks
        if each.item.fsm_tm
    ]
    rows += [
        (item.name, "", "", "", number(item.fsm_tm, 1))
        for item in (*loading.weights, *loading.allowances)
        if item.fsm_tm
    ]
    rows += [("Total", "", "", "", number(total.fsm_tm, 1))] * bool(rows)
    note = (
        "The moment is the surface's inertia times the liquid's own density. It does not depend on the volume."
        " A tank that is set to count its largest surface does so even when it is empty or full."
    )
    yield Section(
        "Free surfaces", "lrrrr", ("Tank", "Full %", "i m⁴", "t/m³", "FSM t·m"), rows, note, frozenset({len(rows) - 1})
    )
    correction_m = loading.free_surface_correction_m
    yield Part(
        "GM",
        [
            Line("Solid GM", "KM − KG", f"{n(stability.km_m)} − {n(total.vcg_m)}", stability.gm_solid_m, "m"),
            Line("Correction", "Σ FSM / Δ", f"{n(total.fsm_tm, 1)} / {n(total.mass_t, 1)}", correction_m, "m"),
            Line(
                "Fluid GM",
                "solid GM − correction",
                f"{n(stability.gm_solid_m)} − {n(correction_m)}",
                stability.gm_fluid_m,
                "m",
            ),
            Line("Fluid KG", "KG + correction", f"{n(total.vcg_m)} + {n(correction_m)}", loading.kg_fluid_m, "m"),
        ],
    )


def levers(figures: Figures) -> Iterator[Block]:
    curves, righting, loading = need(figures.ship.cross_curves), need(figures.righting), figures.loading
    kg_m, tcg_m, gz = loading.kg_fluid_m, abs(loading.total.tcg_m), righting.gz
    read = list(zip(curves.angles_deg.tolist(), kn_m(curves, need(figures.position)).tolist(), strict=True))
    shift_m = {angle: loading.shift_correction_m(angle) for angle, _ in read if loading.shift}
    rows = []
    for angle, arm_m in (each for each in read if each[0] <= gz.last_deg):
        terms_m = kg_m * math.sin(math.radians(angle)), tcg_m * math.cos(math.radians(angle))
        shown_m = arm_m, *terms_m, *([shift_m[angle]] if shift_m else []), gz.at(angle)
        rows.append((f"{angle:g}°", *(number(each, 3) for each in shown_m)))
    note = "KN is from the baseline, read from the cross curves at this displacement and trim."
    if shift_m:
        yield _shifting_moments(loading)
        note += " Shift is (Σ density × shifting moment − their FSM × sin φ) / Δ, since the fluid KG has their FSM."
    header = ("φ", "KN", "KG sin φ", "TCG cos φ", *["Shift"] * bool(shift_m), "GZ m")
    yield Section(f"GZ, to {words.side(righting.side)}", "r" * len(header), header, rows, note)
    angle, arm_m = min(read, key=lambda pair: abs(pair[0] - 30))
    formula = "KN − fluid KG × sin φ − TCG × cos φ" + " − shift" * bool(shift_m)
    numbers = f"{n(arm_m)} − {n(kg_m)} × sin {angle:g}° − {n(tcg_m)} × cos {angle:g}°"
    numbers += f" − {n(shift_m[angle], 4)}" if shift_m else ""
    lines = [Line(f"GZ at {angle:g}°", formula, numbers, gz.at(angle), "m")]
    gm_m, row, why = need(figures.stability).gm_fluid_m, need(figures.position).hydrostatics, ""
    if gm_m < 0:
        numbers = f"atan √(−2 × {n(gm_m)} / {n(row.km_m - row.kb_m)})"
        lines.append(
            Line(
                "Loll, by hand", "atan √(−2 GM / BM)", numbers, hand_methods.loll_deg(gm_m, row.km_m - row.kb_m), "°", 1
            )
        )
        why = "The formula is for upright sides and no weight off the centreline. The curve has her real shape and TCG."
    elif tcg_m and gm_m:
        numbers = f"atan ({n(tcg_m, 4)} / {n(gm_m, 4)})"
        lines.append(
            Line("List, by hand", "atan (TCG / GM)", numbers, hand_methods.small_heel_deg(tcg_m, gm_m), "°", 1)
        )
        why = (
            "The tangent takes M as fixed. M moves as she heels, which the curve allows for; it matters most with "
            "little GM."
        )
    rest = "nowhere: she capsizes" if gz.equilibrium_deg is None else f"at {gz.equilibrium_deg:.1f}°"
    yield Part(
        "Angle of heel", [*lines, Line("By the curve", f"GZ rises through zero {rest}")], why, csv_title="Her heel"
    )


def _shifting_moments(loading: Loading) -> Section:
    assert loading.shift
    angles = loading.shift.angles_deg
    shown = [at for at, angle in enumerate(angles) if len(angles) <= 6 or (angle % 10 == 0 and angle <= 60)][:6] or [0]
    lines = [
        (state.space.name, state.item.fsm_tm, state.density_t_m3 * moments_m4)
        for state, moments_m4 in shifting_moments_m4(loading.tanks)
    ]
    lines.append(("Total", loading.shift.fsm_tm, np.array(loading.shift.moments_tm)))
    rows = [(name, number(fsm, 1), *(number(float(each[at]), 1) for at in shown)) for name, fsm, each in lines]
    header = ("Tank", "FSM t·m", *(f"{angles[at]:g}°" for at in shown))
    note = "Each is the liquid's density times the moment in her table, in t·m. Other free surfaces count FSM × sin φ."
    return Section("Shifting moments", "l" + "r" * (len(header) - 1), header, rows, note, frozenset({len(rows) - 1}))


def areas(figures: Figures) -> Iterator[Block]:
    gz = need(figures.righting).gz
    if (rest_deg := gz.equilibrium_deg) is None:
        raise UnknownError("GZ is never positive, so there is no area under it.")
    end_deg, lines = min(40.0, downflooding_limit_deg(figures)), []
    for start_deg, stop_deg in (rest_deg, 30.0), (rest_deg, end_deg), (max(rest_deg, 30.0), end_deg):
        if start_deg < stop_deg <= gz.last_deg:
            table, own = _simpson(f"{round(start_deg, 1):g}° to {round(stop_deg, 1):g}°", gz, start_deg, stop_deg)
            yield table
            lines += own
    peak = gz.peak(0.0, min(gz.last_deg, downflooding_limit_deg(figures)))
    lines.append(
        Line("Maximum GZ", f"{peak.lever_m:.3f} m at {peak.heel_deg:.1f}°, up to downflooding or the end of the curve")
    )
    lines += [_check_line(each.judge(figures)) for each in criteria_for(figures) if "area-" in each.id]
    yield Part(
        "The areas under GZ",
        lines,
        f"Areas start at her heel. Ordinates are read from the curve, and h is in radians. {WHY_AREAS_DIFFER}",
    )


def wind(figures: Figures) -> Iterator[Block]:
    gz, profile, position = need(figures.righting).gz, need(figures.windage), need(figures.position)
    gm_m, period_s = need(figures.stability).gm_fluid_m, need(figures.stability).roll_period_s
    if period_s is None:
        raise UnknownError(weather.UNSTABLE)
    pressure_pa, breadth, draft = (
        weather.rule_pressure_pa(figures),
        n(figures.ship.particulars.breadth_m, 2),
        n(position.draft_mid_m),
    )
    steady, roll = weather.steady_wind(figures, pressure_pa), weather.roll_of(figures)
    arm = f"({n(profile.centre_z_m)} − {n(profile.underwater_centre_z_m)})"
    lever = (
        f"{pressure_pa:.0f} × {n(profile.area_m2, 1)} × {arm} / (1000 × {GRAVITY_M_S2} × "
        f"{n(figures.loading.total.mass_t, 1)})"
    )
    period = (
        f"2 × (0.373 + 0.023 × {breadth} / {draft} − 0.043 × {n(position.hydrostatics.lwl_m, 1)} / 100) × {breadth} / "
        f"√({n(gm_m, 4)})"
    )
    factors = " × ".join(n(each) for each in (roll.k, roll.x1, roll.x2))
    lines = [
        Line("Steady lever", "lw1 = P A Z / (1000 g Δ)", lever, steady.upright_m, "m", 4),
        Line("Gust lever", "lw2 = 1.5 lw1", f"1.5 × {n(steady.upright_m, 4)}", weather.GUST * steady.upright_m, "m", 4),
        Line("Steady heel", f"φ0 = {quantity(gz.less(steady).equilibrium_deg, '°')}, where GZ reaches lw1"),
        Line("Roll period", "T = 2 (0.373 + 0.023 B / d − 0.043 Lwl / 100) B / √GM", period, period_s, "s", 2),
        Line(
            "r",
            "0.73 + 0.6 (fluid KG − d) / d",
            f"0.73 + 0.6 × ({n(figures.loading.kg_fluid_m)} − {draft}) / {draft}",
            roll.r,
        ),
        Line(
            "From the tables",
            f"k {roll.k:.3f} by the bilge, X1 {roll.x1:.3f} by B / d, X2 {roll.x2:.3f} by Cb, s {roll.s:.4f} by T",
        ),
        Line(
            "Roll",
            "φ1 = 109 k X1 X2 √(r s)",
            f"109 × {factors} × √({n(roll.r)} × {n(roll.s, 4)})",
            roll.angle_deg,
            "°",
            1,
        ),
    ]
    found = weather.energy(gz, steady, roll.angle_deg, downflooding_limit_deg(figures))
    if found is None:
        lines.append(Line("Result", "The gust, or the roll, capsizes her."))
    else:
        lines += [
            Line(
                "Area a",
                f"{found.a:.4f} m·rad between lw2 and GZ, from φ0 − φ1 = {found.windward_deg:.1f}° to "
                f"{found.gust_deg:.1f}°",
            ),
            Line(
                "Area b",
                f"{found.b:.4f} m·rad from there to {found.end_deg:.1f}°: the least of 50°, the downflooding "
                "angle, and where GZ falls to lw2",
            ),
            Line(
                "Ratio",
                "b / a, which must be 1 or more",
                f"{n(found.b, 5)} / {n(found.a, 5)}",
                found.b / found.a,
                "",
                2,
            ),
        ]
    yield Part(
        "The weather criterion",
        lines,
        "IS Code A 2.3. Z is the height from the centre of the underwater lateral area to the centre of the windage.",
    )


def grain_shift(figures: Figures) -> Iterator[Block]:
    holds = [hold for hold in figures.loading.holds if hold.grain]
    if not holds:
        return
    arm, mass_t, gm_m = grain.heeling_arm(figures), figures.loading.total.mass_t, need(figures.stability).gm_fluid_m
    lines = []
    for hold in holds:
        factor, moment_tm = figures.condition.grain_factor_m3_t(hold.space.id), hold.grain_moment_tm or 0.0
        lines.append(
            Line(
                hold.space.name,
                "volumetric moment / stowage factor",
                f"{n(moment_tm * factor, 1)} / {n(factor)}",
                moment_tm,
                "t·m",
                0,
            )
        )
    lines.append(Line("λ0", "their sum / Δ", f"{n(arm.upright_m * mass_t, 0)} / {n(mass_t, 1)}", arm.upright_m, "m", 4))
    lines.append(Line("λ40", "0.8 λ0", f"0.8 × {n(arm.upright_m, 4)}", arm.upright_m + 40 * arm.slope_m_deg, "m", 4))
    if gm_m > 0:
        numbers = f"atan ({n(arm.upright_m, 4)} / {n(gm_m, 4)})"
        lines.append(
            Line("By hand", "atan (λ0 / GM)", numbers, hand_methods.small_heel_deg(arm.upright_m, gm_m), "°", 1)
        )
    heel_deg = need(figures.righting).gz.less(arm).equilibrium_deg
    lines.append(
        Line(
            "By the curve",
            "She capsizes." if heel_deg is None else f"{heel_deg:.1f}°, where GZ meets the line from λ0 to λ40",
        )
    )
    lines += [_check_line(each.judge(figures)) for each in (grain.grain_heel, grain.grain_area, grain.grain_gm)]
    yield Part(
        "Grain shift",
        lines,
        "The tangent takes M as fixed and leaves out any list. The Grain Code uses the curve.",
        csv_title="A shift of grain",
    )


def _check_line(check: Check) -> Line:
    return Line("The rule", f"{words.STATUS_WORDS[check.status]}: {words.check_summary(check)} {check.note}".strip())


def _simpson(name: str, gz: LeverCurve, start_deg: float, stop_deg: float) -> tuple[Section, list[Line]]:
    angles, rule = np.linspace(start_deg, stop_deg, INTERVALS + 1).tolist(), hand_methods.SIMPSON_FIRST
    ordinates = [gz.at(angle) for angle in angles]
    rows = [
        ("GZ m", *(number(each, 3) for each in ordinates), ""),
        ("Multiplier", *map(str, rule.multipliers(len(angles))), "Sum"),
        ("Product", *(number(each, 3) for each in rule.products(ordinates)), number(sum(rule.products(ordinates)), 3)),
    ]
    lines = [
        rule_line(name, rule, math.radians(angles[1] - angles[0]), ordinates, "m·rad", 4),
        Line("", f"The program finds {gz.area(start_deg, stop_deg):.4f} m·rad."),
    ]
    return Section(
        f"Ordinates, {name}", "l" + "r" * (len(angles) + 1), ("φ", *(f"{each:.1f}°" for each in angles), ""), rows
    ), lines
