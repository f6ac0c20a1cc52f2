"""The status of a ship's data: which checks it supports, and what each missing table would add."""

from pathlib import Path
from typing import NamedTuple

from loadmaster.files.ship.read_folder import load_ship, rules_of, table_errors
from loadmaster.files.ship.schemas import SCHEMAS, readable_tables
from loadmaster.files.ship.ship_file import ShipFile, read_ship_file
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.ship import Seal
from loadmaster.rules.criterion import Criterion
from loadmaster.rules.rule_sets import LISTED
from loadmaster.rules.stability import grain

TABLE_USES = {
    "hydrostatics": "drafts, trim and GM; she cannot be opened without it",
    "tank_tables": "tanks by sounding, with their free surface",
    "tank_gauges": "soundings with a datum of their own",
    "tank_trims": "soundings corrected for trim",
    "tank_heels": "soundings corrected for heel",
    "shifting_moments": 'GZ corrected for the real shift of liquids, with free_surface = "shift"',
    "hold_tables": "cargo by hold",
    "buoyancy": "buoyancy at the read-out points, in place of bonjean",
    "slots": "containers by cell, with their stack limits",
    "frames": "positions by frame",
}
"""What each table is used for, apart from checks."""


class DataStatus(NamedTuple):
    file: ShipFile
    folder: Path
    rows: dict[str, int]
    """The number of rows in each table that has any."""
    faults: dict[str, str]
    """The error in each table that cannot be used."""
    lacking: dict[Criterion, tuple[str, ...]]
    """For each of her checks, the data that is still missing."""
    problem: str | None
    """Why the ship cannot be opened; None if she can."""
    seal: Seal | None


def data_status(folder: Path) -> DataStatus:
    file, (tables, errors) = read_ship_file(folder), readable_tables(folder)
    errors |= table_errors(file, tables)
    have = {name for name in SCHEMAS if name in tables and name not in errors}
    have |= {"bonjean"} if "buoyancy" in have else set()
    have |= {"damage"} if (folder / "damage.toml").exists() else set()
    have |= {"flooding_angle"} if file.particulars.no_downflooding else set()
    have |= {key for record in (file, file.particulars) for key, value in record if value and key not in SCHEMAS}
    # Without a hydrostatic table, its columns are not listed as missing too.
    have |= {name for name in ("km_m", "lcb_m") if "hydrostatics" not in have or name in tables["hydrostatics"]}
    criteria = [
        each
        for name in LISTED
        if name in (*rules_of(folder, file), *(have & {"damage"}))
        for each in LISTED[name].criteria
    ]
    if "hold_tables" in tables and "grain_moment_m4" in tables["hold_tables"]:
        criteria += grain.RULES.criteria
    try:
        seal, problem = load_ship(folder).seal, None
    except LoadmasterError as error:
        seal, problem = None, str(error)
    return DataStatus(
        file=file,
        folder=folder,
        rows={name: len(rows) for name, rows in tables.items()},
        faults={name: str(error) for name, error in errors.items()},
        lacking={each: tuple(need for need in _needs(each) if need not in have) for each in criteria},
        problem=problem,
        seal=seal,
    )


def _needs(check: Criterion) -> tuple[str, ...]:
    return "hydrostatics", "lcb_m", *(("km_m",) if check.stability else ()), *check.needs
