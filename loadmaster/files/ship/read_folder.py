"""A ship's folder, read once into tables that are ready to use."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TypeVar

from loadmaster.files.locations import file_times, find_ship
from loadmaster.files.ship import buoyancy, buoyancy_table, stability_tables, structure_tables
from loadmaster.files.ship.build_record import changed_sources
from loadmaster.files.ship.correction_tables import gaugings, with_gauges
from loadmaster.files.ship.schemas import SCHEMAS, UNFINISHED_BUILD, UNFINISHED_IMPORT, UNFINISHED_RESTORE, read_table
from loadmaster.files.ship.seal import read_seal
from loadmaster.files.ship.shifting_tables import shifting_tables
from loadmaster.files.ship.ship_file import ShipFile, SpaceEntry, TankEntry, read_ship_file
from loadmaster.files.ship.slot_table import slot_plan
from loadmaster.files.ship.space_tables import calibrations
from loadmaster.formats.csv_file import Rows
from loadmaster.model.damage import Subdivision
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.item import Item
from loadmaster.model.ship import Propeller, Ship, Stations
from loadmaster.model.signing import checksum
from loadmaster.model.spaces import OILS, Calibration, Hold, Tank
from loadmaster.model.unknown import Unknown, known

T = TypeVar("T")

DEFAULT_RULES = ("general", "weather", "load-line", "strength")


def load_ship(folder: str | PathLike[str]) -> Ship:
    """Reads a ship from her folder, or by the name under which she is installed."""
    path = find_ship(folder)
    for marker, command in (UNFINISHED_BUILD, "build"), (UNFINISHED_IMPORT, "import"), (UNFINISHED_RESTORE, "restore"):
        if (path / marker).exists():
            raise LoadmasterError(
                f"{path}: the last {command} was interrupted while it replaced her tables."
                f" Run loadmaster {command} again."
            )
    times, file = file_times(path), read_ship_file(path)
    ship = replace(assemble_ship(path, file, lambda name: read_table(path, name)), file_times=times)
    if changed := changed_sources(path, file):
        why = f"Her tables are older than {' and '.join(changed)}. Run loadmaster build again."
        return replace(ship, outdated=Unknown(why))
    return ship


def assemble_ship(folder: Path, file: ShipFile, read: Callable[[str], Rows | None]) -> Ship:
    """A `Ship` from ship.toml and the tables that `read` returns by name."""
    tables = {name: rows for name in SCHEMAS if (rows := read(name))}
    table = tables.get

    def optional(name: str, prepare: Callable[[Rows, ShipFile], T], hint: str = "") -> T | Unknown:
        rows = table(name)
        return Unknown(f"The ship has no {name}.csv.{hint}") if rows is None else prepare(rows, file)

    hydrostatic_rows = table("hydrostatics")
    if hydrostatic_rows is None:
        raise LoadmasterError(
            f"{folder / 'hydrostatics.csv'}: is missing or has no rows. Every ship needs this table: fill or import it."
        )
    hydrostatics, displacements = stability_tables.hydrostatics(hydrostatic_rows, file)
    flooding_angles = optional(
        "flooding_angle",
        stability_tables.flooding_angles,
        " If she has no downflooding opening, set no_downflooding = true in ship.toml.",
    )
    limit_curve = optional("limit_curve", stability_tables.limit_curve)
    bonjean = optional("bonjean", structure_tables.bonjean, " Shear and bending need it, or buoyancy.csv.")
    limit_rows = table("strength_limits")
    axes, light, marks, propeller = file.axes, file.lightship, file.draft_marks, file.propeller
    tank_tables = with_gauges(table("tank_gauges"), calibrations(table("tank_tables"), "tank", file.tanks, axes))
    hold_tables = calibrations(table("hold_tables"), "hold", file.holds, axes)
    light_x_m, light_y_m = axes.x_in(light.lcg_m), axes.y(light.tcg_m)
    by_trim = gaugings(table("tank_trims"), tank_tables, axes.trim, as_change=False)
    by_heel = gaugings(table("tank_heels"), tank_tables, axes.y, as_change=True)
    shifting = shifting_tables(table("shifting_moments"), tank_tables)
    subdivision, shapes_sha256 = _subdivision(folder, file) if (folder / "damage.toml").exists() else (None, {})
    sha256, file_sha256 = _checksums(file, tables, shapes_sha256)

    def space(
        entry: SpaceEntry, tables: dict[str, Calibration]
    ) -> tuple[str, str, float, float, Calibration | None, bool]:
        ends_m = axes.x_in(entry.aft_m), axes.x_in(entry.fore_m)
        return entry.id, entry.name, *ends_m, tables.get(entry.id), entry.ends_estimated

    def filling_percent(tank: TankEntry) -> float:
        """A tank's filling limit. Oil needs space to expand, and so may the liquid in a tank of "other" contents."""
        expands = tank.contents in (*OILS, "other")
        return tank.max_filling_percent or (file.limits.max_oil_filling_percent if expands else 100.0)

    return Ship(
        name=file.name,
        folder=folder,
        sha256=sha256,
        file_sha256=file_sha256,
        seal=read_seal(folder, file_sha256),
        departure=file.departure,
        data=file.rule_data,
        rules=rules_of(folder, file),
        axes=axes,
        methods=file.methods,
        draft_at=file.conventions.draft_at,
        table_density_t_m3=file.conventions.table_density_t_m3,
        particulars=file.particulars,
        lightship=Item("Lightship", light.mass_t, light_x_m, light_y_m, light.vcg_m, 0.0, 0.0, file.particulars.lpp_m),
        load_line=file.load_line or Unknown("ship.toml has no [load_line]."),
        draft_marks_x_m=Stations(*map(axes.x_in, (marks.aft_x_m, marks.mid_x_m, marks.fore_x_m))) if marks else None,
        propeller=Propeller(axes.x_in(propeller.x_m), propeller.z_m, propeller.diameter_m) if propeller else None,
        tanks={
            t.id: Tank(
                *space(t, tank_tables),
                t.contents,
                t.density_t_m3,
                by_trim.get(t.id),
                by_heel.get(t.id),
                filling_percent(t),
                contents_guessed="contents" in t.unconfirmed,
                always_max=t.free_surface == "max",
                shifting=shifting.get(t.id) if file.methods.free_surface == "shift" else None,
            )
            for t in file.tanks
        },
        holds={
            h.id: Hold(*space(h, hold_tables), h.untrimmed_grain_moment_m4, h.untrimmed_volume_m3) for h in file.holds
        },
        hydrostatics=hydrostatics,
        displacements=displacements,
        cross_curves=optional("cross_curves", stability_tables.cross_curves),
        flooding_angles=flooding_angles,
        deck_edge_angles=optional("deck_edge_angle", stability_tables.deck_edge_angles),
        windage=optional("windage", stability_tables.windage),
        limit_curve=limit_curve,
        bonjean=bonjean,
        buoyancy=buoyancy.buoyancy(tables, file, bonjean),
        lightship_blocks=optional("lightship", structure_tables.lightship_blocks),
        strength_limits=structure_tables.strength_limits(limit_rows, file) if limit_rows else {},
        force_unit="t" if limit_rows and "shear_max_t" in limit_rows else "kN",
        frames=known(optional("frames", structure_tables.frames)),
        unconfirmed=file.unconfirmed_words,
        slots=known(optional("slots", slot_plan)),
        has_torsion_limits=limit_rows is not None and ("torsion_knm" in limit_rows or "torsion_tm" in limit_rows),
        subdivision=subdivision,
    )


def subdivision_of(ship: Ship) -> Subdivision:
    """The ship's subdivision, read now if she has no damage.toml. Raises for a ship with no geometry."""
    return ship.subdivision or _subdivision(ship.folder, read_ship_file(ship.folder))[0]


def _subdivision(folder: Path, file: ShipFile) -> tuple[Subdivision, dict[str, str]]:
    from loadmaster.files.ship.subdivision import load_subdivision  # a ship with only tables has no need of geometry

    return load_subdivision(folder, file)


def rules_of(folder: Path, file: ShipFile) -> tuple[str, ...]:
    """The names of her rule sets: those in ship.toml, or else the defaults."""
    return file.rules or DEFAULT_RULES + (("limit-curve",) if (folder / "limit_curve.csv").exists() else ())


def table_errors(file: ShipFile, tables: Mapping[str, Rows]) -> dict[str, LoadmasterError]:
    """The error in each table that would stop the ship from opening. Each table is tested even if others fail."""
    axes = file.axes
    tanks: dict[str, Calibration] = {}
    errors: dict[str, LoadmasterError] = {}
    steps: dict[str, Callable[[Rows], object]] = {
        "hydrostatics": lambda rows: stability_tables.hydrostatics(rows, file),
        "cross_curves": lambda rows: stability_tables.cross_curves(rows, file),
        "flooding_angle": lambda rows: stability_tables.flooding_angles(rows, file),
        "deck_edge_angle": lambda rows: stability_tables.deck_edge_angles(rows, file),
        "windage": lambda rows: stability_tables.windage(rows, file),
        "limit_curve": lambda rows: stability_tables.limit_curve(rows, file),
        "tank_tables": lambda rows: tanks.update(calibrations(rows, "tank", file.tanks, axes)),
        "tank_gauges": lambda rows: "tank_tables" in errors or tanks.update(with_gauges(rows, tanks)),
        "tank_trims": lambda rows: "tank_tables" in errors or gaugings(rows, tanks, axes.trim, as_change=False),
        "tank_heels": lambda rows: "tank_tables" in errors or gaugings(rows, tanks, axes.y, as_change=True),
        "shifting_moments": lambda rows: "tank_tables" in errors or shifting_tables(rows, tanks),
        "hold_tables": lambda rows: calibrations(rows, "hold", file.holds, axes),
        "bonjean": lambda rows: structure_tables.bonjean(rows, file),
        "buoyancy": lambda rows: (
            "hydrostatics" not in tables.keys() - errors.keys()
            or buoyancy_table.from_table(rows, file, tables["hydrostatics"])
        ),
        "lightship": lambda rows: structure_tables.lightship_blocks(rows, file),
        "strength_limits": lambda rows: structure_tables.strength_limits(rows, file),
        "slots": lambda rows: slot_plan(rows, file),
        "frames": lambda rows: structure_tables.frames(rows, file),
    }
    for name in filter(tables.__contains__, SCHEMAS):
        try:
            steps[name](tables[name])
        except LoadmasterError as error:
            errors[name] = error
    return errors


def _checksums(file: ShipFile, tables: dict[str, Rows], shapes: dict[str, str]) -> tuple[str, dict[str, str]]:
    """The checksum of all her data, and of each file.

    Signed records and seals hold these, so the method must never change.
    """
    parts = {"ship.toml": checksum(file)}
    whole = hashlib.sha256(parts["ship.toml"].encode())
    for name, rows in sorted(tables.items()):
        data = b"".join(
            f"{name}.{column}".encode() + (values + 0.0).astype("<f8").tobytes()
            for column, values in sorted(rows.numbers.items())
        )
        data += b"".join("\0".join([f"{name}.{key}", *texts]).encode() for key, texts in sorted(rows.texts.items()))
        whole.update(data)
        parts[f"{name}.csv"] = hashlib.sha256(data).hexdigest()
    whole.update("".join(shapes.values()).encode())
    return whole.hexdigest(), parts | shapes
