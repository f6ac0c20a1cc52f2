"""Exercises on the ship at sea: the criterion K, wave bending, the period of encounter, and speed and fuel."""

import math

from loadmaster.engine.at_sea.dangers import encounter_period_s
from loadmaster.model.fields import GRAVITY_M_S2, SEA_WATER_T_M3
from loadmaster.model.unknown import UnknownError
from loadmaster.report.working.china import wind_line
from loadmaster.report.working.lines import Line, Part, n
from loadmaster.rules.stability import china_k
from loadmaster.training.exercise import Exercise, RandomSource, SampleCondition, Subquestion, round_significant


def criterion_k(
    mass_t: float, draft_m: float, area_m2: float, height_m: float, gm_m: float, roll_deg: float, flood_deg: float
) -> Exercise:
    wind = china_k.wind("offshore", area_m2, height_m, mass_t)
    wind = wind._replace(
        pressure_pa=round(wind.pressure_pa), lever_m=wind.lever_m * round(wind.pressure_pa) / wind.pressure_pa
    )
    lf, lq_m = wind_line(wind, mass_t), gm_m * math.radians(flood_deg - roll_deg) / 2
    numbers = f"{n(gm_m, 2)} × ({flood_deg:g} − {roll_deg:g}) / (2 × 57.296)"
    lq = Line("Capsizing lever lq", "GM × (θj − θ1) / (2 × 57.3), for a straight GZ curve", numbers, lq_m, "m", 4)
    k = Line("K", "lq / lf", f"{n(lq_m, 4)} / {n(wind.lever_m, 4)}", lq_m / wind.lever_m, "", 2)
    from_half_draft = wind.lever_m * (height_m + draft_m / 2) / height_m
    return Exercise(
        f"She displaces {mass_t:.0f} t at a draft of {draft_m:.2f} m. Her side has {area_m2:g} m², with its centre"
        f" {height_m:g} m above the water, and the wind pressure is {wind.pressure_pa:g} Pa. GM is {gm_m:g} m,"
        f" and her GZ curve is straight until she floods at {flood_deg:g}°."
        f" She rolls {roll_deg:g}°. Find the criterion K of China's domestic rules.",
        [
            Subquestion.of(
                lf,
                0.01 * wind.lever_m + 1e-4,
                {"You measured Z from half the draft, as the IS Code does.": from_half_draft},
            ),
            Subquestion.of(lq, 0.01 * lq_m, {"You left out her roll to windward.": gm_m * math.radians(flood_deg) / 2}),
            Subquestion.of(
                k,
                0.02 * lq_m / wind.lever_m,
                {"You used the IS Code's gust. This rule has none.": lq_m / wind.lever_m / 1.5},
            ),
        ],
        ["The wind lever is P × A × Z / (9810 × Δ).", "lq is the mean of GZ from −θ1 to the flooding angle."],
        [Part("The criterion K", [lf, lq, k])],
    )


def random_criterion_k(sample: SampleCondition, rng: RandomSource) -> Exercise:
    hull = sample.ship.particulars
    height_m = round(max(hull.depth_m - sample.draft_m, 1) * rng.between(0.8, 1.3), 1)
    area_m2 = round_significant(hull.lpp_m * height_m * rng.between(1.3, 1.9))
    angles = rng.between(12, 18, 0), rng.between(28, 38, 0)
    return criterion_k(sample.mass_t, sample.draft_m, area_m2, height_m, rng.between(0.6, 1.6, 2), *angles)


def wave_bending(length_m: float, breadth_m: float, height_m: float) -> Exercise:
    load = SEA_WATER_T_M3 * GRAVITY_M_S2 * breadth_m * height_m
    shear_kn, bending_knm = load * length_m / (4 * math.pi), load * length_m**2 / (4 * math.pi**2)
    own = f"1.025 × 9.81 × {breadth_m:g} × {height_m:g} × {length_m:g}"
    shear = Line("Shear at the quarter length", "ρ g B H L / (4π)", f"{own} / (4 × 3.14159)", shear_kn, "kN", 0)
    bending = Line("Bending amidships", "ρ g B H L² / (4π²)", f"{own}² / (4 × 3.14159²)", bending_knm, "kN·m", 0)
    whole = "You took the wave's height for its amplitude, which is half of it."
    return Exercise(
        f"A box {length_m:g} m long and {breadth_m:g} m wide lies on a sine wave of her own length,"
        f" {height_m:g} m high, with the crest amidships."
        " Find the greatest shear force and bending moment that the wave adds.",
        [
            Subquestion.of(
                line, 0.01 * value, {whole: 2 * value, "That is in tonnes. Multiply by 9.81.": value / GRAVITY_M_S2}
            )
            for line, value in ((shear, shear_kn), (bending, bending_knm))
        ],
        [
            "The wave changes her buoyancy by ρ g B (H / 2) cos(2πx / L) on each metre.",
            "Integrate that once, and then again.",
        ],
        [Part("A box on a wave", [shear, bending], "She hogs. In the trough she sags by as much.")],
    )


def random_wave_bending(sample: SampleCondition, rng: RandomSource) -> Exercise:
    hull = sample.ship.particulars
    length_m = round(hull.lpp_m * rng.between(0.9, 1.1))
    return wave_bending(length_m, round(hull.breadth_m), round(length_m * rng.between(0.02, 0.05), 1))


def encounter(period_s: float, speed_kn: float, angle_deg: float, roll_s: float) -> Exercise:
    encounter_s = encounter_period_s(period_s, speed_kn, angle_deg)
    if encounter_s > 5 * period_s:
        raise UnknownError("She nearly keeps pace with the waves.")
    numbers = f"3 × {period_s:g}² / (3 × {period_s:g} + {speed_kn:g} × {n(math.cos(math.radians(angle_deg)), 4)})"
    period = Line("Period of encounter", "3 TW² / (3 TW + V cos α)", numbers, encounter_s, "s", 2)
    ratio = Line(
        "TR / TE",
        "near 1 is synchronous, and near 2 parametric",
        f"{roll_s:g} / {n(encounter_s)}",
        roll_s / encounter_s,
        "",
        2,
    )
    mistakes = {
        "You measured the angle from the stern. 0° is a head sea.": encounter_period_s(
            period_s, speed_kn, 180 - angle_deg
        ),
        "You left out the angle.": encounter_period_s(period_s, speed_kn, 0),
    }
    return Exercise(
        f"She makes {speed_kn:g} knots, in waves with a period of {period_s:g} s that come from {angle_deg:g}°"
        f" off her bow. Her roll period is {roll_s:g} s. Find the period of encounter, and her roll period over it.",
        [
            Subquestion.of(period, 0.05, mistakes),
            Subquestion.of(ratio, 0.02, {"You used the waves' own period.": roll_s / period_s}),
        ],
        [
            "A wave's speed in knots is about three times its period in seconds.",
            "Add her own speed towards the waves to that.",
        ],
        [Part("Encounter", [period, ratio])],
    )


def random_encounter(_: SampleCondition, rng: RandomSource) -> Exercise:
    return encounter(
        rng.between(8, 13, 0), rng.between(10, 18, 0), rng.pick(30, 45, 60, 120, 135, 150), rng.between(12, 24, 0)
    )


def slow_steaming(speed_kn: float, fuel_t_day: float, slower_kn: float, miles: float) -> Exercise:
    share = slower_kn / speed_kn
    daily_t, whole_t = fuel_t_day * share**3, fuel_t_day * share**3 * miles / (24 * slower_kn)
    daily = Line(
        "Fuel a day", "as the cube of her speed", f"{fuel_t_day:g} × ({slower_kn:g} / {speed_kn:g})³", daily_t, "t", 2
    )
    whole = Line(
        "Fuel for the passage", "fuel a day × days", f"{n(daily_t)} × {miles:g} / (24 × {slower_kn:g})", whole_t, "t", 1
    )
    return Exercise(
        f"She burns {fuel_t_day:g} t a day at {speed_kn:g} knots, and her power goes as the cube of her speed."
        f" Find her fuel for a day at {slower_kn:g} knots, and for {miles:g} miles at that speed.",
        [
            Subquestion.of(
                daily, 0.01 * daily_t, {"You used the square. That is for each mile.": fuel_t_day * share**2}
            ),
            Subquestion.of(
                whole,
                0.01 * whole_t,
                {"You used her old speed for the days. The passage is longer now.": whole_t * share},
            ),
        ],
        ["Fuel a day follows her power.", "At the lower speed, the passage takes more days."],
        [Part("Slow steaming", [daily, whole])],
    )


def random_slow_steaming(sample: SampleCondition, rng: RandomSource) -> Exercise:
    speed_kn = rng.between(13, 18, 0)
    fuel_t_day = round(sample.mass_t ** (2 / 3) * speed_kn**3 / 110_000, 1)
    return slow_steaming(speed_kn, fuel_t_day, speed_kn - rng.pick(2, 3, 4), rng.between(1000, 6000, -2))
