"""The report of a condition in a given sea."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from loadmaster.engine.at_sea import dangers
from loadmaster.engine.at_sea.sails_and_tanks import tank_inertia_m4, tank_period_s, tuned_depth_m
from loadmaster.model.errors import some
from loadmaster.model.fields import SEA_WATER_T_M3
from loadmaster.model.tables import Array
from loadmaster.model.unknown import Unknown, known
from loadmaster.planning.at_sea.seaway import Seaway
from loadmaster.report import words
from loadmaster.report.charts import Axis, Chart, Role, Series, length_axis, line, padded
from loadmaster.report.report import Report
from loadmaster.report.section import Section
from loadmaster.report.words import number
from loadmaster.rules.rule_sets import required_gm

Load = Literal["shear_kn", "bending_knm"]
_ROLES: dict[str, Role] = {dangers.SYNCHRONOUS: "limit", dangers.PARAMETRIC: "second"}


def seaway_report(found: Seaway) -> Report:
    figures, escape = found.result.figures, found.escape
    headline = (
        f"Waves {found.sea.height_m:g} m high and {found.length_m:.0f} m long, with a period of {found.period_s:.1f} s."
    )
    if escape:
        headline += (
            f" Danger of {some(escape.dangers)}."
            if escape.dangers
            else " Her course and speed are in no zone of danger."
        )
    parts: list[Section | Chart] = [_rolling(found), _polar(found), _headings(found), _tank(found), _on_a_wave(found)]
    parts += [_load_chart(found, load) for load in ("bending_knm", "shear_kn")] if known(found.loads) else []
    return Report("In a seaway", figures.ship, figures.condition.name, None, headline, parts, list(_warnings(found)))


def seaway_data(found: Seaway) -> dict[str, object]:
    middle_m, gms_m = found.result.figures.ship.particulars.lpp_m / 2, known(found.gms_m) or (None, None)
    data: dict[str, object] = {"wave_length_m": found.length_m, "wave_period_s": found.period_s}
    for names, loads in (("crest", "trough"), known(found.loads)), (("rule_hog", "rule_sag"), known(found.rule_loads)):
        for at, name in enumerate(names):
            data[f"{name}_bending_knm"] = loads and float(np.interp(middle_m, loads[at].x_m, loads[at].bending_knm))
    data |= {"crest_gm_m": gms_m[0], "trough_gm_m": gms_m[1], "roll_period_s": found.roll_period_s}
    return data | {"dangers": found.escape and found.escape.dangers}


def _rolling(found: Seaway) -> Section:
    rows, escape = [("Roll period", words.quantity(found.roll_period_s, "s", 1))], found.escape
    if escape:
        period = f"{escape.encounter_s:.1f} s" if escape.encounter_s < 1000 else "she keeps pace with the waves"
        rows += [("Encounter", f"{escape.angle_deg:.0f}° from the bow; {period}")]
        course_deg = found.sea.course_deg or 0.0
        ways = [f"{escape.speed_kn:g} knots"] if escape.speed_kn else []
        ways += [f"a course of {(course_deg + escape.turn_deg) % 360:03.0f}°"] if escape.turn_deg else []
        ways += [f"{escape.both[0]:g} knots on {(course_deg + escape.both[1]) % 360:03.0f}°"] if escape.both else []
        ways += [f"a GM of {each:.2f} m" for each in escape.gms_m]
        rows += [
            ("✗ Danger", some(escape.dangers)),
            ("To clear it", "; or ".join(ways) or "no change was found"),
        ] * bool(escape.dangers)
    bands = (f"{low:g} to {high:g}" for low, high in (found.data.synchronous_band, found.data.parametric_band))
    note = (
        "Roll period over encounter period: {} is synchronous, {} parametric. MSC.1/Circ.1228 gives no figures.".format(
            *bands
        )
    )
    return Section("Rolling", "ll", (), rows, note)


def _polar(found: Seaway) -> Chart:
    """Her heading is the angle from the top, where the waves come from, and her speed is the radius."""
    top_kn, series = 5.0 * math.ceil(found.top_speed_kn / 5 + 0.01), []
    if found.escape:
        angle, speed_kn = math.radians(found.escape.angle_deg), found.sea.speed_kn or 0.0
        series.append(line("now", "point", (-speed_kn * math.sin(angle),), (speed_kn * math.cos(angle),)))
    for zone in found.zones:
        low, high = max(zone.low_kn, -top_kn), min(zone.high_kn, top_kn)
        for y in np.linspace(low, high, 2 + int((high - low) * 12 / top_kn)).tolist() if low < high else ():
            x = min(math.sqrt(max(top_kn**2 - y**2, 0)), abs(y) if zone.name == dangers.SURF_RIDING else top_kn)
            series.append(
                line(
                    zone.name.removesuffix(" rolling").removeprefix("successive "),
                    _ROLES.get(zone.name, "main"),
                    (-x, x),
                    (y, y),
                )
            )
    turn = np.linspace(0, 2 * np.pi, 73)
    series += [Series("", "guide", radius * np.sin(turn), radius * np.cos(turn)) for radius in (top_kn / 2, top_kn)]
    x, y = Axis("knots across the waves", -top_kn, top_kn), Axis("knots into the waves", -top_kn, top_kn)
    return Chart("Dangers", x, y, tuple(series), square=True)


def _headings(found: Seaway) -> Section:
    rows, speeds_kn = [], np.arange(0, found.top_speed_kn + 0.01, 0.1).tolist()
    for angle in range(0, 181, 15):
        spans = ((zone.name, [each for each in speeds_kn if zone.holds(each, angle)]) for zone in found.zones)
        said = "; ".join(f"{name} at {own[0]:.1f} to {own[-1]:.1f}" for name, own in spans if own)
        rows += [(f"{angle}°", said)] * bool(said)
    note = "0° is a head sea. It is the same on either side."
    return Section(
        "Speeds to avoid, in knots", "rl", (), rows or [("", f"None, up to {found.top_speed_kn:g} knots.")], note
    )


def _tank(found: Seaway) -> Section:
    tank, period_s, rows = found.data.anti_roll_tank, found.roll_period_s, []
    if tank and period_s:
        depth_m, gm_m = tuned_depth_m(tank, period_s), found.result.gm_fluid_m or 0.0
        lost_m, least_m = (
            SEA_WATER_T_M3 * tank_inertia_m4(tank) / found.result.displacement_t,
            required_gm(found.result.figures).gm_m,
        )
        full = f"None gives {period_s:.1f} s. Nearly full, it has {tank_period_s(tank, tank.height_m):.1f} s."
        short = f". ✗ She needs {least_m:.3f} m." if least_m and gm_m - lost_m < least_m else ""
        rows = [
            (
                "Filling",
                f"{depth_m:.2f} m" + " above the middle of the duct" * bool(tank.duct_height_m) if depth_m else full,
            ),
            ("GM lost", f"{lost_m:.3f} m, which leaves {gm_m - lost_m:.3f} m unless it is entered already{short}"),
        ]
    return Section(
        "Anti-roll tank",
        "ll",
        (),
        rows,
        "Enter its water in the condition, and tune it again. It earns no credit in any check.",
    )


def _whole(found: Seaway, load: Load, x_m: Array) -> list[Array | None]:
    """At these points: in still water, and what a crest, a trough and the rule's two waves add to that."""
    girder, pairs = known(found.result.figures.girder), (known(found.loads), known(found.rule_loads))
    parts = [girder, *(each for pair in pairs for each in pair or (None, None))]
    return [None if each is None else np.interp(x_m, each.x_m, getattr(each, load)) for each in parts]


def _on_a_wave(found: Seaway) -> Section:
    ship = found.result.figures.ship
    (force, moment, per_kn), x_m = words.force_units(ship), np.linspace(0, ship.particulars.lpp_m, 401)
    gms_m = found.result.gm_fluid_m, *(known(found.gms_m) or (None, None)), None, None
    sections = ship.data.sections
    at_m, moduli_m3 = (
        np.array([each.x_m for each in sections]),
        np.array([min(each.deck_modulus_m3, each.keel_modulus_m3) for each in sections]),
    )
    at_sections, rows = _whole(found, "bending_knm", at_m), []
    names = (
        "Still water",
        "Crest amidships adds",
        "Trough amidships adds",
        "UR S11, hogging, adds",
        "UR S11, sagging, adds",
    )
    for at, (name, bending, shear) in enumerate(
        zip(names, _whole(found, "bending_knm", x_m), _whole(found, "shear_kn", x_m), strict=True)
    ):
        if bending is not None and shear is not None:
            still, own = at_sections[0], at_sections[at]
            stress = (
                ""
                if still is None or own is None or not sections
                else number((np.abs(own + still * bool(at)) / moduli_m3).max() / 1000, 0)
            )
            gm = "" if gms_m[at] is None else number(gms_m[at], 2)
            rows.append((name, number(bending[200] * per_kn, 0), number(np.abs(shear).max() * per_kn, 0), stress, gm))
    header = "", f"Amidships {moment}", f"Shear {force}", "N/mm²", "GM m"
    note = (
        "Hogging is positive, and shear is the greatest. Stress includes still water. Her still-water limits"
        " already allow for waves, so none of these is held against them."
        " S11 is not for container ships, nor for CSR tankers and bulk carriers."
    )
    return Section("On a wave", "lrrrr", header, rows, note)


def _load_chart(found: Seaway, load: Load) -> Chart:
    ship, x_m = found.result.figures.ship, np.linspace(0, found.result.figures.ship.particulars.lpp_m, 161)
    force, moment, per_kn = words.force_units(ship)
    still, *added = _whole(found, load, x_m)
    labels: list[tuple[str, Role]] = [("crest", "main"), ("trough", "second"), ("UR S11", "limit"), ("UR S11", "limit")]
    base = np.zeros(len(x_m)) if still is None else still
    series = [
        Series(*label, x_m, (base + own) * per_kn / 1000)
        for label, own in zip(labels, added, strict=True)
        if own is not None
    ]
    series += [] if still is None else [Series("still water", "guide", x_m, still * per_kn / 1000)]
    title, unit = ("Shear", force) if load == "shear_kn" else ("Bending, hog up", moment)
    y = padded(f"1000 {unit}", min(each.y.min() for each in series), max(each.y.max() for each in series))
    return Chart(
        title + (", the wave's share" if still is None else ", with still water"),
        length_axis(ship, 0, x_m[-1]),
        y,
        tuple(series),
    )


def _warnings(found: Seaway) -> Iterator[str]:
    result, lpp_m = found.result, found.result.figures.ship.particulars.lpp_m
    yield "This is only an aid to the master's judgement. A real sea has many wave periods."
    if result.verdict != "pass":
        yield f"This condition is {words.VERDICT_WORDS[result.verdict]}. {words.reason(result)}."
    if found.roll_period_s is None:
        yield "Her roll period is not known, so synchronous and parametric rolling are not assessed."
    for what, figure in (
        ("Her loads on a wave", found.loads),
        ("The rule's loads", found.rule_loads),
        ("GM on a wave", found.gms_m),
    ):
        if isinstance(figure, Unknown):
            yield f"{what}: not assessed. {figure.reason}"
    if (gms_m := known(found.gms_m)) and min(gms_m) < 0.05:
        yield f"Her GM falls to {min(gms_m):.2f} m on this wave. Do not run with the waves near their speed."
    elif not gms_m and 0.6 <= found.length_m / lpp_m <= 2.3:
        yield "On a crest of waves of this length, she may lose much of her stability."
