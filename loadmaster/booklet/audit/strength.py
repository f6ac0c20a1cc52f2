"""The audit of the tables for shear and bending."""

from collections.abc import Iterator, Mapping

import numpy as np

from loadmaster.booklet.audit.findings import AuditedTable, AuditFinding
from loadmaster.booklet.audit.smoothness import Curves, mistypings
from loadmaster.booklet.physics.comparison import rounding_step
from loadmaster.booklet.physics.strength import CENTRE_MISMATCH
from loadmaster.files.ship.buoyancy import hull_ends_m, short_ends
from loadmaster.files.ship.buoyancy_table import from_table
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.files.ship.structure_tables import stations
from loadmaster.formats.csv_file import Rows

MASS_MISMATCH = 0.002
OVERHANG = 0.02
"""The share of Lpp that the lightship blocks may leave out, since a raked stem or a bulwark weighs little."""
DRY_SHARE = 0.002
"""A section with less than this share of her breadth squared under water is as good as dry."""


def bonjean(table: AuditedTable, ship: ShipFile) -> None:
    """Audits the Bonjean curves: they are smooth, and rise."""
    stations, size = table.runs(table["x_m"], "draft_m"), ship.particulars
    curves = Curves(table["draft_m"], stations)
    table.check_smooth("area_m2", curves, 0.002 * size.breadth_m * size.depth_m)
    too_large = table["area_m2"] > 1.05 * size.breadth_m * (table["draft_m"] + size.depth_m / 3)
    table.check_smooth("area_m2", curves, np.where(too_large, 0.0, np.inf), at_ends=True)
    table.check_rising("area_m2", "draft_m", stations)


def lightship(table: AuditedTable, ship: ShipFile) -> None:
    """Audits the lightship blocks against the mass and LCG in ship.toml."""
    mass_t, light, lpp_m = table["mass_t"], ship.lightship, ship.particulars.lpp_m
    middle_m = (table["aft_m"] + table["fore_m"]) / 2
    lcg_m = np.where(np.isnan(given := table.rows.numbers.get("lcg_m", middle_m)), middle_m, given)
    excess_t, moment_tm = mass_t.sum() - light.mass_t, mass_t @ lcg_m - light.mass_t * light.lcg_m
    if abs(excess_t) > MASS_MISMATCH * light.mass_t:
        problem = f"adds up to {mass_t.sum():.1f} t, but ship.toml gives a lightship of {light.mass_t:g} t"
        # One mistyped block puts the extra moment at its own centre.
        row = int(np.abs(lcg_m - moment_tm / excess_t).argmin())
        step = rounding_step(mass_t)
        likely_t = min(mistypings(mass_t[row], round(-np.log10(step))), key=lambda t: abs(t - mass_t[row] + excess_t))
        near = abs(lcg_m[row] * excess_t - moment_tm) < CENTRE_MISMATCH / 5 * lpp_m * light.mass_t
        if near and likely_t >= 0 and abs(likely_t - mass_t[row] + excess_t) < abs(excess_t) / 20:
            table.flag(row, "mass_t", f"would explain why the table {problem}", round(likely_t, 4))
        else:
            table.flag_table(f"The table {problem}.")
    elif abs(offset_m := mass_t @ lcg_m / mass_t.sum() - light.lcg_m) > CENTRE_MISMATCH / 2 * lpp_m:
        table.flag_table(
            f"The table gives an LCG of {light.lcg_m + offset_m:.2f} m, but ship.toml gives {light.lcg_m:g} m."
        )


def strength_limits(table: AuditedTable) -> None:
    """Audits the strength limits. They change by steps, so only a very large jump is reported."""
    services = [name.lower() for name in table.rows.texts["service"]]
    for column in (name for name in table.rows.numbers if name != "x_m"):
        for run in (run for run in table.runs(services, "x_m") if len(run) > 2):
            sizes = np.abs(table[column][run])
            beside = np.array([np.append(sizes[1], sizes[:-1]), np.append(sizes[1:], sizes[-2])])
            inner = (np.arange(len(run)) > 0) & (np.arange(len(run)) < len(run) - 1)
            high = (sizes > 4 * beside.max(axis=0)) & (sizes > 4 * np.median(sizes))
            for at in np.flatnonzero(high | (inner & (4 * sizes < beside.min(axis=0)))):
                likely = table[column][run[at]] * (0.1 if high[at] else 10)
                table.flag(run[at], column, "is far from the limits on either side", round(likely, 4))


def buoyancy(table: AuditedTable) -> None:
    """Audits the table of buoyancy: at each point and trim it is smooth."""
    runs = table.runs(
        [f"{each}" for each in zip(table.trims_m.tolist(), table["x_m"].tolist(), strict=True)], "draft_m"
    )
    curves = Curves(table["draft_m"], runs)
    for column in "aft_t", "moment_aft_tm":
        table.check_smooth(column, curves, 0.002 * float(np.percentile(table[column], 95)))


def reach(tables: Mapping[str, Rows], ship: ShipFile) -> Iterator[AuditFinding]:
    """Finds buoyancy and lightship blocks that do not make up her whole hull. All the tables must be readable."""
    ends_m, names = hull_ends_m(ship, tables), ("stern", "bow")
    if {"buoyancy", "hydrostatics"} <= tables.keys():
        if amended := from_table(tables["buoyancy"], ship, tables["hydrostatics"]).amended:
            yield AuditFinding("buoyancy.csv", None, f"{amended.flaw} {amended.remedy}")
    elif "bonjean" in tables:
        own, deepest_m = stations(tables["bonjean"], ship), ship.load_line.summer_m if ship.load_line else np.inf
        for end, gap_m in short_ends(own, ship, ends_m):
            if (area_m2 := float(np.interp(deepest_m, *own[end][1:]))) > DRY_SHARE * ship.particulars.breadth_m**2:
                problem = (
                    f"The stations stop {gap_m:.1f} m short of her {names[end]}, where the last has {area_m2:.1f} m²"
                    " under water. Add stations out to her ends, with 0 where she has no hull."
                )
                yield AuditFinding("bonjean.csv", None, problem)
    if "lightship" in tables:
        x_m = ship.axes.x_in(np.append(tables["lightship"]["aft_m"], tables["lightship"]["fore_m"]))
        span_m, length_m = float(np.ptp(x_m)), ship.particulars.loa_m or ends_m[1] - ends_m[0]
        if length_m - span_m > OVERHANG * ship.particulars.lpp_m:
            problem = (
                f"The blocks span {span_m:.1f} m, and her hull {length_m:.1f} m. If weight is missing at her ends,"
                " her hogging is understated."
            )
            yield AuditFinding("lightship.csv", None, problem)
