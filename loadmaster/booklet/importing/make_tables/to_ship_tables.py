"""From records to the tables of a ship's folder: complete, in order, and under her own column names."""

from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables import buoyancy, kn_curves, sections, shifting_moments
from loadmaster.booklet.importing.make_tables.derived_columns import derive_keys, derive_values, frames_from_spacings
from loadmaster.booklet.importing.make_tables.duplicate_rows import merge_duplicates, without_second_tables
from loadmaster.booklet.importing.make_tables.schema_columns import in_schema_columns, without_blanks
from loadmaster.booklet.importing.make_tables.slips import without_slips
from loadmaster.booklet.importing.make_tables.sounding_tables import sounding_tables
from loadmaster.booklet.importing.make_tables.space_ids import identify_spaces
from loadmaster.booklet.importing.make_tables.tanks_and_holds import inertias_from_moments
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError
from loadmaster.booklet.importing.read_columns.column_names import service_in
from loadmaster.booklet.importing.read_columns.weight_totals import without_totals
from loadmaster.booklet.importing.records import Records, blanks, text_column
from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.files.ship.passage_files import power_table
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import GRAVITY_M_S2

_LIMITS = {"shear_min": ("_kn", "_t"), "shear_max": ("_kn", "_t"), "sag": ("_knm", "_tm"), "hog": ("_knm", "_tm")}
_LIMITS |= {"torsion": ("_knm", "_tm")}


def complete_records(records: Records, table: str, job: ImportJob) -> Records:
    """The records with duplicates merged, and every missing column calculated where possible."""
    group = job.spec.group
    if group in ("tank", "hold"):
        has_volumes = "volume_m3" in records or "trim_volume_at_0" in records
        records = identify_spaces(records, group, job, has_volumes and table not in ("tank_gauges", "shifting_moments"))
    if not len(records):
        job.summary.problems.require_none()
        raise LoadmasterError("No rows are left to import.")
    if "spacing_m" in records:
        records = frames_from_spacings(records, job)
    records = derive_keys(records, job)
    if table == "buoyancy":
        _require_group(records, job.spec.page_group)
        return buoyancy.at_points(records, job)
    if table == "shifting_moments":
        return shifting_moments.by_volume(records, job)
    if job.spec.is_list:
        records = without_totals(records, job)
    else:
        _require_group(records, group)
        key = next(key for key in (*job.spec.keys, "sounding_m") if key in records)
        if "kn_m" in records and "angle_deg" in records:
            records = kn_curves.by_angle(records, key, job)
        records = without_blanks(records, key, job)
        if group == "x_m":
            records = (sections.with_dry_cells if table == "bonjean" else sections.with_deck_points)(records, job)
        records = merge_duplicates(without_second_tables(records, key, job), key, job)
    records = derive_values(records, job)
    if (job.choices.one("assumed-kg") or "").lower() == "km" and table == "cross_curves":
        records = kn_curves.from_metacentre(records, job)
    if "fsm_tm" in records:
        inertias_from_moments(records, job)
    if group in ("tank", "hold") and "volume_m3" in records:
        _fill_the_empty_row(records, job)
    if "grain_moment_m4" in records and "grain_moment_m4" not in job.choices.pairs("multiply"):
        job.summary.assume("The grain moments are taken to include the Grain Code's factor of 1.06 or 1.12.")
    return records


def tables(records: Records, table: str, job: ImportJob) -> Iterator[tuple[str, Records]]:
    """The name and rows of each table to write. A sounding book may give three tables at once."""
    if job.spec.is_sounding_table:
        yield from sounding_tables(records, table, job)
        return
    if table == "offsets":
        records.columns["x_m"] = job.ship.axes.x_in(records["x_m"])  # geometry is in the program's own axes
    elif table == "strength_limits":
        _in_force_units(records, job)
    own = in_schema_columns(records, table, job)
    yield table, own if table == "shifting_moments" else without_slips(own, job)


def power_records(records: Records, job: ImportJob) -> Records:
    """A draft that is printed once holds for the rows below it."""
    drafts_m = records.get("draft_m")
    records.columns["draft_m"] = drafts_m[np.maximum.accumulate(np.where(blanks(drafts_m), 0, np.arange(len(records))))]
    _require_group(records, "trim_m")
    records = in_schema_columns(records, "power", job)
    job.summary.problems.require_none()
    power_table(records.as_rows("power"), job.ship.axes)
    return records


def _require_group(records: Records, group: str) -> None:
    if group == "service":
        records.columns[group] = text_column([service_in(normalised(text)) or "" for text in records.get(group, True)])
    if not group or (group == "trim_m" and group not in records):
        return
    if (missing := blanks(records.get(group))).any():
        grid, lines = records.grid_and_lines(missing)
        assert grid
        where = (
            grid.name
            if (records.grids == grid).sum() == (missing & (records.grids == grid)).sum()
            else grid.rows_named(lines)
        )
        values = ("sea", "harbour") if group == "service" else (TYPED,)
        answers = (
            Answer(f"It is {value}".removesuffix(f" {TYPED}"), "fill", f"{group}={value}@{where}") for value in values
        )
        problem = f"{grid.place(lines[0])}: the file does not say clearly which {group} this is for."
        raise QuestionError(problem, *answers, *([] if missing.all() else [grid.leaving_out(lines)]))


def _fill_the_empty_row(records: Records, job: ImportJob) -> None:
    """Fills the blank centres of an empty space's row from the next row. These values are never used."""
    empty = np.flatnonzero(records["volume_m3"] == 0)
    for name in ("lcg_m", "tcg_m", "vcg_m", "inertia_m4", "grain_moment_m4"):
        for row in (row for row in empty[::-1] if name in records and np.isnan(records[name][row])):
            if row + 1 < len(records) and records[job.spec.group][row + 1] == records[job.spec.group][row]:
                records[name][row] = records[name][row + 1]
                job.summary.note("Where the row for an empty space has no centre, the centre of the next row is used.")


def _in_force_units(records: Records, job: ImportJob) -> None:
    """Adds the strength limits in the booklet's own unit, kN or tonnes, in which forces are then shown."""
    newtons = any("N" in use.unit for use in job.summary.columns if use.name in (*_LIMITS, "bending"))
    records.columns["torsion"] = np.abs(records.get("torsion"))
    for name, endings in _LIMITS.items():
        records.columns[name + endings[not newtons]] = records.get(name) * (GRAVITY_M_S2 if newtons else 1.0)
    if "frame" in records and records["frame"].dtype != object:
        records.columns["frame"] = text_column([f"{frame:g}" for frame in records["frame"]])
    records.fill_blanks("frame", text_column([f"{x_m:g} m" for x_m in records["x_m"]]))
