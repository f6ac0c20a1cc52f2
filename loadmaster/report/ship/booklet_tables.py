"""A ship's own data as tables: particulars, spaces, hydrostatics and the deadweight scale."""

from typing import get_args

import numpy as np

from loadmaster.booklet.building.table_ranges import multiples, round_step
from loadmaster.engine.load_line_marks import fresh_water_allowance_m, ordinary_zone, zone_mark_m
from loadmaster.formats.csv_file import Rows
from loadmaster.model.condition import Zone
from loadmaster.model.fields import SEA_WATER_T_M3
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Space, Tank
from loadmaster.model.unknown import known
from loadmaster.report import words
from loadmaster.report.section import Section
from loadmaster.report.words import number, quantity

_HYDROSTATIC_COLUMNS = {
    "draft_m": ("Draft m", 2),
    "displacement_t": ("Displ. t", 1),
    "lcb_m": ("LCB m", 3),
    "lcf_m": ("LCF m", 3),
    "kb_m": ("KB m", 3),
    "km_m": ("KM m", 3),
    "mct_tm_cm": ("MCT t·m/cm", 1),
    "tpc_t_cm": ("TPC t/cm", 2),
    **{key: (key.capitalize(), 3) for key in ("cb", "cw", "cm", "cp")},
    "wetted_surface_m2": ("Wetted m²", 0),
}


def deadweight_t(ship: Ship, draft_m: float, density_t_m3: float = SEA_WATER_T_M3) -> float | None:
    """The deadweight at a moulded draft, on the tabulated trim nearest to even keel. None outside the table."""
    row = known(ship.displacements.at(draft_m, ship.displacements.nearest_trim_m(0.0)))
    return None if row is None else float(row[0]) * density_t_m3 / ship.table_density_t_m3 - ship.lightship.mass_t


def particulars(ship: Ship) -> Section:
    size, light, axes, line = ship.particulars, ship.lightship, ship.axes, known(ship.load_line)
    centre = f"LCG {axes.x_out(light.lcg_m):.3f}, TCG {axes.y(light.tcg_m):.3f}, VCG {light.vcg_m:.3f} m"
    rows = [("Length overall", quantity(size.loa_m, "m", 2))] if size.loa_m else []
    rows += [
        ("Length between perpendiculars", quantity(size.lpp_m, "m", 2)),
        ("Breadth, moulded", quantity(size.breadth_m, "m", 2)),
        ("Depth, moulded", quantity(size.depth_m, "m", 2)),
        ("Lightship", f"{quantity(light.mass_t, 't')} at {centre}"),
    ]
    if line:
        rows.append(("Summer draft, moulded", quantity(line.summer_m, "m")))
        rows.append(("Summer deadweight", quantity(deadweight_t(ship, line.summer_m), "t", 0)))
        rows.append(("Fresh water allowance", quantity(1000 * fresh_water_allowance_m(ship, line), "mm", 0)))
    rows += [("Positions", f"x {axes.x_words}; y {axes.y_words}"), ("Rule sets", ", ".join(ship.rules))]
    rows.append(("Ship data", ("✗ " if ship.seal.state == "changed" else "") + ship.seal.words))
    rows += [("!", text) for text in ship.unconfirmed]
    return Section(ship.name, "ll", (), rows)


def spaces(ship: Ship) -> Section:
    def row(space: Space) -> tuple[str, ...]:
        table, ends_m = space.calibration, (ship.axes.x_out(space.aft_m), ship.axes.x_out(space.fore_m))
        full = table.levels[-1] if table else None
        centre_m = (ship.axes.x_out(full.lcg_m), ship.axes.y(full.tcg_m), full.vcg_m) if full else (None,) * 3
        kind, capacity = space.contents if isinstance(space, Tank) else "hold", table.capacity_m3 if table else None
        return space.id, space.name, kind, number(capacity, 1), *(number(at_m, 2) for at_m in (*ends_m, *centre_m))

    header = "Id", "Name", "For", "Capacity m³", "Aft m", "Fore m", "LCG m", "TCG m", "VCG m"
    return Section(
        "Holds and tanks", "lllrrrrrr", header, [row(each) for each in (*ship.holds.values(), *ship.tanks.values())]
    )


def hydrostatics(ship: Ship, rows: Rows, trim_by_stern_m: float) -> Section:
    """The booklet's own rows, for the tabulated trim nearest to the one asked for."""
    trims_m = ship.axes.trim(rows.numbers.get("trim_m", np.zeros(len(rows))))
    trim_m = trims_m[np.abs(trims_m - trim_by_stern_m).argmin()]
    columns = {key: form for key, form in _HYDROSTATIC_COLUMNS.items() if key in rows}
    page = rows.ordered(np.flatnonzero(trims_m == trim_m), "draft_m")
    cells = [[number(float(rows[key][row]), digits) for key, (_, digits) in columns.items()] for row in page]
    title = f"Hydrostatics, {words.trim(float(trim_m))}, in water of {ship.table_density_t_m3:g} t/m³"
    note = f"Tabulated trims by the stern: {', '.join(f'{each:g}' for each in ship.hydrostatics.trims_m)} m."
    return Section(title, "r" * len(columns), [heading for heading, _ in columns.values()], cells, note)


def deadweight_scale(ship: Ship) -> Section:
    """The deadweight scale, deepest draft first, with the load line marks."""
    table, line, level_m = ship.displacements, known(ship.load_line), ship.displacements.nearest_trim_m(0.0)
    step_m = round_step(ship.particulars.depth_m / 20)
    marks = dict.fromkeys(multiples(step_m, table.pages[0].keys[0], table.pages[0].keys[-1]).tolist(), "")
    if line:
        for zone in reversed([zone for zone in get_args(Zone) if line.timber_summer_m or zone == ordinary_zone(zone)]):
            marks[round(zone_mark_m(line, zone, ship.particulars.rule_length_m), 6)] = words.ZONE_WORDS[zone]
        marks[round(line.summer_m + fresh_water_allowance_m(ship, line), 6)] = "Fresh water"
    rows = []
    for draft_m, mark in sorted(marks.items(), reverse=True):
        salt_t = deadweight_t(ship, draft_m)
        if salt_t is None or salt_t < 0:
            continue
        to_sea, displacement_t = SEA_WATER_T_M3 / ship.table_density_t_m3, salt_t + ship.lightship.mass_t
        row = known(ship.hydrostatics_at(displacement_t / to_sea, level_m))
        tonnes = (number(mass_t, 0) for mass_t in (displacement_t, salt_t, deadweight_t(ship, draft_m, 1.0)))
        rates = number(row.tpc_t_cm * to_sea if row else None, 2), number(row.mct_tm_cm * to_sea if row else None, 1)
        rows.append((number(draft_m, 3), number(draft_m + ship.particulars.keel_thickness_m, 3), *tonnes, *rates, mark))
    header = "Moulded m", "Extreme m", "Displ. t", "Deadweight t", "In fresh water t", "TPC t/cm", "MCT t·m/cm", "Mark"
    return Section(f"Deadweight scale, {words.trim(level_m)}, in sea water", "rrrrrrrl", header, rows)
