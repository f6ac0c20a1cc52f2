"""The tables of the loading report, which the console also shows."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from loadmaster.engine.loading import oil
from loadmaster.engine.loading.cargo import weights_of
from loadmaster.engine.loading.weights import combine
from loadmaster.model.container_stow import BayWeight
from loadmaster.model.figures import TankState
from loadmaster.model.item import Item
from loadmaster.model.result import Check, Result
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import CONTENTS_NAMES
from loadmaster.model.unknown import known
from loadmaster.report import words
from loadmaster.report.gauges import frozen_readings
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity
from loadmaster.rules.rule_sets import required_gm

_BOXES = {"hold": "Containers in the holds", "deck": "Containers on deck", None: "Containers with no cell"}


def floating(result: Result) -> Section:
    """The floating position: displacement, drafts, trim and heel."""
    rows = [
        ("Displacement", quantity(result.displacement_t, "t")),
        ("Deadweight", quantity(result.deadweight_t, "t")),
        ("Load line", words.marks(result)),
        ("Drafts, moulded", words.drafts(result.draft_aft_m, result.draft_mid_m, result.draft_fore_m, 3)),
    ]
    note = "Moulded drafts are at the perpendiculars."
    if result.figures.ship.draft_marks_x_m:
        at_marks = result.draft_aft_mark_m, result.draft_mid_mark_m, result.draft_fore_mark_m
        rows.append(("Drafts at the marks", words.drafts(*at_marks, 3)))
        note += " Drafts at the marks are from the underside of the keel."
    rows += [("Trim", words.trim(result.trim_by_stern_m, 3)), ("Heel", words.heel(result))]
    if result.flooding_opening:
        rows.append(("First to flood", f"{result.flooding_opening}, at {quantity(result.flooding_angle_deg, '°')}"))
    return Section("Floating position", "ll", (), rows, note)


def stability(result: Result) -> Section:
    (required_m, _, complete), gm_m = required_gm(result.figures), result.gm_fluid_m
    more, less = ("", "") if complete or required_m is None else (" or more", " or less")
    flooding = quantity(result.flooding_angle_deg, "°")
    rows = [
        ("KM", quantity(result.km_m, "m")),
        ("KG, solid", quantity(result.kg_m, "m")),
        ("GM, solid", quantity(result.gm_solid_m, "m")),
        ("Free-surface correction", quantity(result.free_surface_correction_m, "m")),
        ("GM, fluid", quantity(gm_m, "m")),
        ("GM required", quantity(required_m, "m") + more),
        ("GM margin", quantity(None if gm_m is None or required_m is None else gm_m - required_m, "m") + less),
        ("Roll period", quantity(result.roll_period_s, "s", 1)),
        ("Downflooding angle", "none" if result.figures.ship.particulars.no_downflooding else flooding),
        ("Deck-edge angle", quantity(known(result.figures.deck_edge_deg), "°")),
    ]
    return Section("Stability", "ll", (), rows)


def check_cells(check: Check) -> tuple[str, ...]:
    """A check's status, title, value, limit and margin, as table cells."""
    digits = words.check_digits(check)
    limit = f"{'≥' if check.bound == 'at least' else '≤'} {quantity(check.limit, check.unit, digits)}"
    margin = (
        "" if check.margin is None else ("+" if check.status == "pass" else "-") + number(abs(check.margin), digits)
    )
    value = "" if check.actual is None else quantity(check.actual, check.unit, digits)
    return words.STATUS_WORDS[check.status], check.title, value, "" if check.limit is None else limit, margin


def checks(result: Result) -> Section:
    return checks_table(result.checks, words.not_checked(result))


def checks_table(listed: Sequence[Check], note: str = "") -> Section:
    rows = [(*check_cells(check), check.rule) for check in listed]
    return Section("Checks", "llrrrl", ("Result", "Check", "Value", "Limit", "Margin", "Rule"), rows, note)


def check_notes(result: Result) -> Section:
    """The note on each check that has one, with the problem and the remedy for a fail."""
    rows = [
        (
            check.title,
            " ".join(filter(None, [check.advice.problem, check.note, check.advice.remedy]))
            if check.status == "fail"
            else check.note,
        )
        for check in result.checks
    ]
    return Section("Notes on the checks", "ll", (), [row for row in rows if row[1]])


def weights(result: Result) -> Section:
    ship, loading = result.figures.ship, result.figures.loading
    lines = [(state.item, number(state.percent, 1)) for state in loading.holds if state.item.mass_t > 0]
    boxes: dict[str, list[Item]] = {}
    for weight, item in weights_of(loading):
        if isinstance(weight, BayWeight):
            boxes.setdefault(_BOXES[weight.level], []).append(item)
        else:
            lines.append((item._replace(name=f"{item.name}, hanging") if weight.jib_head_m else item, ""))
    lines += [(combine(name, items), "") for name, items in sorted(boxes.items())]
    lines += [(item, "") for item in loading.allowances]
    lines += [(combine(name, (state.item for state in states)), "") for name, states in _tank_groups(result)]
    totals = frozenset({len(lines), len(lines) + 2})
    lines += [(loading.deadweight, ""), (ship.lightship, ""), (loading.total, "")]
    rows = [(item.name, percent, *item_cells(ship, item)) for item, percent in lines]
    note = f"LCG is {ship.axes.x_words}; TCG is {ship.axes.y_words}; VCG is above the baseline."
    return Section("Weights", "lrrrrrr", ("Item", "Full %", *ITEM_HEADER), rows, note, totals)


def tanks(result: Result) -> Section:
    ship = result.figures.ship
    rows: list[Sequence[str]] = []
    totals = set()
    for name, states in _tank_groups(result):
        for state in states:
            gauge = number(state.sounding_m, 2), number(state.percent, 1), number(state.volume_m3, 1)
            surface = state.surface_word
            rows.append(
                (state.space.name, *gauge, number(state.density_t_m3, 3), *item_cells(ship, state.item), surface)
            )
        totals.add(len(rows))
        total = combine(name, (state.item for state in states))
        rows.append(
            (name, "", "", number(sum(state.volume_m3 for state in states), 1), "", *item_cells(ship, total), "")
        )
    header = ("Tank", "Sounding m", "Full %", "Volume m³", "t/m³", *ITEM_HEADER, "")
    return Section("Tanks", "lrrrrrrrrrl", header, rows, "A tank that is not listed is empty.", frozenset(totals))


def gauge_readings(result: Result) -> Section:
    return frozen_readings(result.figures.condition.gauges)


def oil_quantities(result: Result) -> Section:
    rows = []
    for state in result.figures.loading.tanks:
        fill = result.figures.condition.tanks.get(state.space.id)
        if fill and state.volume_m3 and (own := oil.oil_in(fill, state.grade)):
            factor, density_t_m3 = own.volume_factor, own.density_15_t_m3
            standard_m3 = (state.volume_m3 - state.water_m3) * factor
            figures = (
                (own.temperature_c, 1),
                (density_t_m3, 4),
                (factor, 4),
                (standard_m3, 1),
                (standard_m3 * density_t_m3, 1),
                (standard_m3 * (density_t_m3 - oil.AIR_T_M3), 1),
            )
            rows.append((state.space.name, *(number(*each) for each in figures)))
    header = ("Tank", "°C", "t/m³ at 15 °C", "VCF", "m³ at 15 °C", "t in vacuum", "t in air")
    return Section(
        "Oil quantities", "lrrrrrr", header, rows, "By ASTM D1250-80. The calculation uses the mass in vacuum."
    )


ITEM_HEADER = ("Mass t", "LCG m", "TCG m", "VCG m", "FSM t·m")


def item_cells(ship: Ship, item: Item) -> tuple[str, ...]:
    """An item's cells under `ITEM_HEADER`, in the booklet's axes. With no mass, the centre is blank."""
    centre = ship.axes.x_out(item.lcg_m), ship.axes.y(item.tcg_m), item.vcg_m
    return number(item.mass_t, 1), *(number(at, 3) if item.mass_t else "" for at in centre), number(item.fsm_tm, 1)


def righting_levers(result: Result) -> Section:
    points = [point for point in result.gz if point.heel_deg in (5, 15, 25) or point.heel_deg % 10 == 0][:13]
    header = ("Heel", *(f"{point.heel_deg}°" for point in points))
    rows = [("GZ m", *(number(point.gz_m, 3) for point in points))] if points else []
    title = f"Righting levers to {words.side(result.tcg_m or 1)}"
    return Section(title, "l" + "r" * len(points), header, rows)


def strength(result: Result) -> Section:
    """Shear force and bending moment at each read-out point, in the booklet's units."""
    ship = result.figures.ship
    force, moment, per_kn = words.force_units(ship)
    rows, corrected = [], any(point.shear_corrected_kn is not None for point in result.strength)
    for point in result.strength:
        shear_kn = point.shear_kn if point.shear_corrected_kn is None else point.shear_corrected_kn
        rows.append(
            (
                point.frame,
                number(ship.axes.x_out(point.x_m), 2),
                *[number(point.shear_kn * per_kn, 0)] * corrected,
                *_load_cells(shear_kn * per_kn, point.shear_limit_kn * per_kn),
                *_load_cells(abs(point.bending_knm) * per_kn, abs(point.bending_limit_knm) * per_kn),
                "" if round(point.bending_knm * per_kn) == 0 else "hogging" if point.bending_knm > 0 else "sagging",
            )
        )
    header = (
        "Frame",
        "x m",
        f"Shear {force}",
        *["Corr."] * corrected,
        "Limit",
        "%",
        f"Bending {moment}",
        "Limit",
        "%",
        "",
    )
    title = f"Shear and bending, on {result.figures.condition.service} limits"
    note = (
        "The checks also cover the hull between these read-out points."
        + " The corrected shear (Corr.) is checked." * corrected
    )
    return Section(title, "l" + "r" * (len(header) - 2) + "l", header, rows, note)


def torsion(result: Result) -> Section:
    """At each read-out point, if she has limits for it."""
    ship = result.figures.ship
    _, moment, per_kn = words.force_units(ship)
    rows = [
        (point.frame, number(ship.axes.x_out(point.x_m), 2), *_load_cells(point.torsion_knm * per_kn, limit * per_kn))
        for point in result.strength
        if (limit := point.torsion_limit_knm) and point.torsion_knm is not None
    ]
    note = "It is positive where what lies aft is heavier to starboard."
    return Section("Torsion", "lrrrr", ("Frame", "x m", f"Torsion {moment}", "Limit", "%"), rows, note)


def _load_cells(load: float, limit: float) -> tuple[str, str, str]:
    return number(load, 0), number(limit, 0), ("✗ " if load / limit > 1 + 1e-11 else "") + number(100 * load / limit, 1)


def _tank_groups(result: Result) -> Iterator[tuple[str, list[TankState]]]:
    """The tanks that have a mass or a free surface moment, grouped by contents."""
    order = list(CONTENTS_NAMES)
    used = [state for state in result.figures.loading.tanks if state.item.mass_t or state.item.fsm_tm]
    used.sort(key=lambda state: order.index(state.space.contents))
    for contents, states in groupby(used, lambda state: state.space.contents):
        yield CONTENTS_NAMES[contents], list(states)
