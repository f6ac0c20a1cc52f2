"""The audit, which finds likely errors in a ship's data by physics and by the smoothness of its curves."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from loadmaster.booklet.audit import cross_curves, hydrostatics, strength, tanks_and_holds
from loadmaster.booklet.audit.findings import AuditedTable, AuditFinding
from loadmaster.booklet.audit.slots import audit_slots
from loadmaster.booklet.audit.smoothness import Curves
from loadmaster.booklet.physics.comparison import Comparison
from loadmaster.booklet.physics.laws import compare
from loadmaster.files.ship.build_record import built_tables, changed_sources
from loadmaster.files.ship.read_folder import table_errors
from loadmaster.files.ship.schemas import SCHEMAS, readable_tables
from loadmaster.files.ship.ship_file import ShipFile, read_ship_file
from loadmaster.formats.csv_file import RowError, Rows
from loadmaster.model.errors import LoadmasterError

MAX_LIGHTSHIP_TRIM = 0.06
"""The greatest believable trim of the lightship, as a fraction of Lpp."""


def audit(folder: Path) -> list[AuditFinding]:
    """The findings for a ship's folder. They include any error that stops the ship from opening."""
    ship, (tables, errors) = read_ship_file(folder), readable_tables(folder)
    found = [finding_from_error(f"{name}.csv", error) for name, error in errors.items()]
    if not tables and not found:
        raise LoadmasterError(f"{folder}: has no tables yet, so there is nothing to audit.")
    # A table that is as it was built has no typing errors, however odd the hull. It still serves to check the others.
    built = built_tables(folder) if not changed_sources(folder, ship) else set()
    exact = {f"{name}.csv" for name in built if "hydrostatics" in built}
    stops = table_errors(ship, tables)
    return found + [each for each in audit_tables(ship, tables) if each.file not in exact or each.file[:-4] in stops]


def audit_tables(ship: ShipFile, tables: dict[str, Rows]) -> list[AuditFinding]:
    """The findings for these tables, in the order of the files and their lines."""
    audited = {name: AuditedTable(rows) for name, rows in tables.items()}
    upright = audited.get("hydrostatics")
    auditors: dict[str, Callable[[AuditedTable], None]] = {
        "hydrostatics": lambda table: hydrostatics.audit_table(
            table, ship
        ),  # first, so that the others see it corrected
        "cross_curves": lambda table: cross_curves.audit_table(table, ship, upright),
        "flooding_angle": lambda table: _curve(table, {"angle_deg": 2.0}),
        "deck_edge_angle": lambda table: _curve(table, {"angle_deg": 2.0}),
        "windage": lambda table: _curve(table, {"area_m2": 0.02 * np.median(table["area_m2"]), "centre_z_m": 0.2}),
        "limit_curve": lambda table: _curve(table, {"min_gm_m": 0.2, "max_kg_m": 0.2}),
        "tank_tables": lambda table: tanks_and_holds.audit_table(table, ship, "tank", ship.tanks),
        "tank_gauges": tanks_and_holds.audit_corrections,
        "tank_trims": tanks_and_holds.audit_corrections,
        "tank_heels": tanks_and_holds.audit_corrections,
        "shifting_moments": tanks_and_holds.audit_shifting_moments,
        "hold_tables": lambda table: tanks_and_holds.audit_table(table, ship, "hold", ship.holds),
        "bonjean": lambda table: strength.bonjean(table, ship),
        "buoyancy": strength.buoyancy,
        "lightship": lambda table: strength.lightship(table, ship),
        "strength_limits": strength.strength_limits,
        "frames": lambda table: table.check_smooth(
            "x_m", Curves(table["frame"], table.runs(table.trims_m, "frame")), 0.1
        ),
    }
    with np.errstate(all="ignore"):  # a figure may be anything at all, and NaN means no estimate
        for name, audit_table in auditors.items():
            if name in audited:
                audit_table(audited[name])
        found = [finding for table in audited.values() for finding in table.found]
        found += _lightship_trim(ship, upright) if upright and "lcb_m" in upright.rows else []
    found += audit_slots(tables["slots"], ship) if "slots" in tables else []
    corrected = {name: table.rows for name, table in audited.items()}
    for name, rows in corrected.items():
        # One wrong column breaks several laws, so only the first is reported for each tank or table.
        compared = reversed(compare(name, ship, corrected))
        broken = {each.space: each for each in compared if each.problem or (each.absolute and each.example)}
        found += [_broken_law(each, rows) for each in broken.values()]
    # With the outliers corrected, anything that still stops the ship from opening is a separate error.
    named = {(finding.file, finding.line) for finding in found}
    errors = table_errors(ship, corrected)
    stops = (finding_from_error(f"{name}.csv", error) for name, error in errors.items())
    found += [stop for stop in stops if stop.line is None or (stop.file, stop.line) not in named]
    found += strength.reach({name: rows for name, rows in corrected.items() if name not in errors}, ship)
    order = ["ship.toml", *(f"{name}.csv" for name in SCHEMAS)]
    return sorted(found, key=lambda finding: (order.index(finding.file), finding.line or 0))


def finding_from_error(file: str, error: LoadmasterError) -> AuditFinding:
    """An error from reading a file, as a finding."""
    if isinstance(error, RowError):
        return AuditFinding(file, error.line, error.problem)
    return AuditFinding(file, None, str(error).partition(file)[2].lstrip(":, ") or str(error))


def _broken_law(law: Comparison, rows: Rows) -> AuditFinding:
    row = law.wrong[0 if law.problem else len(law.wrong) // 2]
    more = f" So it is in {len(law.wrong)} rows." * (len(law.wrong) > 1)
    return AuditFinding(f"{law.table}.csv", rows.lines[row], law.problem or law.example + more)


def _curve(table: AuditedTable, least: dict[str, float]) -> None:
    key = table.rows.which("draft_m", "displacement_t")
    curves = Curves(table[key], table.runs(table.trims_m, key))
    for column in filter(table.rows.__contains__, least):
        table.check_smooth(column, curves, least[column])
        table.check_smooth(
            column, curves, max(10 * least[column], float(np.median(np.abs(table[column])))), at_ends=True
        )


def _lightship_trim(ship: ShipFile, table: AuditedTable) -> Iterator[AuditFinding]:
    page = min(table.runs(table.trims_m, "draft_m"), key=lambda run: abs(table.trims_m[run[0]]))
    light, displacements_t = ship.lightship, table["displacement_t"][page]
    lcb_m, mct = (np.interp(light.mass_t, displacements_t, table[column][page]) for column in ("lcb_m", "mct_tm_cm"))
    trim_m = abs(light.mass_t * (lcb_m - light.lcg_m) / (100 * mct))
    if light.mass_t < displacements_t[0] / 2:
        return  # her table has only her deeper drafts
    if light.mass_t > displacements_t[-1]:
        yield AuditFinding(
            "ship.toml", None, "lightship.mass_t is more than any displacement in the hydrostatic table."
        )
    elif trim_m > MAX_LIGHTSHIP_TRIM * ship.particulars.lpp_m:
        problem = f"lightship.lcg_m {light.lcg_m:g} would trim her by {trim_m:.1f} m. Check its origin and sign."
        yield AuditFinding("ship.toml", None, problem)
