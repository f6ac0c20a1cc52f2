"""From records to the tables of a ship's folder: complete, in order, and under her own column names."""

import re
from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.importing.choices import TYPED, Answer, QuestionError, one_of
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables.derived_columns import derive_keys, derive_values, frames_from_spacings
from loadmaster.booklet.importing.make_tables.duplicate_rows import merge_duplicates, without_second_tables
from loadmaster.booklet.importing.make_tables.tanks_and_holds import identify_spaces, inertias_from_moments
from loadmaster.booklet.importing.origins_and_signs import POSITIVE_DIRECTIONS
from loadmaster.booklet.importing.read_columns.column_names import service_in
from loadmaster.booklet.importing.read_columns.weight_totals import without_totals
from loadmaster.booklet.importing.records import Records, blanks, text_column
from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.files.ship.schemas import SCHEMAS
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.fields import GRAVITY_M_S2

_CORRECTIONS = {"tank_trims": "trim_", "tank_heels": "heel_"}
_ONLY_SHOWN = ("cb", "cw", "cm", "cp", "wetted_surface_m2")
_LIMITS = {"shear_min": ("_kn", "_t"), "shear_max": ("_kn", "_t"), "sag": ("_knm", "_tm"), "hog": ("_knm", "_tm")}


def complete_records(records: Records, table: str, job: ImportJob) -> Records:
    """The records with duplicates merged, and every missing column calculated where possible."""
    group = job.spec.group
    if group in ("tank", "hold"):
        records = identify_spaces(records, group, job, may_add=table not in _CORRECTIONS)
    if not len(records):
        raise LoadmasterError("No rows are left to import.")
    if "spacing_m" in records:
        records = frames_from_spacings(records, job)
    derive_keys(records, job)
    if job.spec.is_list:
        records = without_totals(records, job)
    else:
        _require_group(records, job)
        key = next(key for key in (*job.spec.keys, "sounding_m") if key in records)
        records.refuse(blanks(records[key]), f"{key} is blank. Fill it in: a blank is never taken as zero.")
        records = merge_duplicates(without_second_tables(records, key, job), key, job)
    derive_values(records, job)
    if table == "hydrostatics" and "trim_m" in records and "lcb_m" in records:
        _require_trim_sign(records, job)
    if "fsm_tm" in records:
        inertias_from_moments(records, job)
    if group in ("tank", "hold") and "volume_m3" in records:
        _fill_the_empty_row(records, job)
    if "grain_moment_m4" in records:
        job.summary.warn(
            "Grain moments are taken as printed. They must already include the Grain Code's factor of 1.06 or 1.12."
        )
    return records


def tables(records: Records, table: str, job: ImportJob) -> Iterator[tuple[str, Records]]:
    """The name and rows of each table to write. A sounding book may give three tables at once."""
    if table not in _CORRECTIONS:
        own = (
            records.take(~blanks(records.get("volume_m3")) | ~_has(records, ("trim_", "heel_")))
            if table == "tank_tables"
            else records
        )
        yield table, _in_schema_columns(_in_force_units(own, job) if table == "strength_limits" else own, table, job)
    for name, prefix in _CORRECTIONS.items():
        if job.spec.group == "tank" and (part := records.take(_has(records, (prefix,)))):
            figures = {key.removeprefix(prefix): each for key, each in part.columns.items() if key.startswith(prefix)}
            yield name, Records(part.grids, part.lines, {key: part[key] for key in ("tank", "sounding_m")} | figures)


def _has(records: Records, prefixes: tuple[str, ...]) -> np.typing.NDArray[np.bool_]:
    has = np.zeros(len(records), bool)
    for name in filter(lambda name: name.startswith(prefixes), records.columns):
        has |= ~blanks(records[name])
    return has


def _require_group(records: Records, job: ImportJob) -> None:
    group = job.spec.group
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
        records.refuse(missing, f"the file does not say clearly which {group} this is for.", *answers)


def _require_trim_sign(records: Records, job: ImportJob) -> None:
    """Asks about the signs unless trim by the stern moves the centre of buoyancy aft."""
    axes, pages = job.ship.axes, list(records.groups("trim_m"))
    first, last = pages[0], pages[-1]
    draft_m = np.median(records["draft_m"][first])
    low_m, high_m = (np.interp(draft_m, records["draft_m"][rows], records["lcb_m"][rows]) for rows in (first, last))
    if (high_m - low_m) * axes.x_sign * axes.trim_sign > 0:
        problem = (
            f"{records.place(last[0])}: as read, the LCB moves forward as she "
            "trims by the stern. Which direction is positive in the file?"
        )
        raise QuestionError(
            problem,
            *one_of("trim-positive", POSITIVE_DIRECTIONS["trim"]),
            *one_of("x-positive", POSITIVE_DIRECTIONS["x"]),
        )


def _fill_the_empty_row(records: Records, job: ImportJob) -> None:
    """Fills the blank centres of an empty space's row from the next row. These values are never used."""
    empty = np.flatnonzero(records["volume_m3"] == 0)
    for name in ("lcg_m", "tcg_m", "vcg_m", "inertia_m4", "grain_moment_m4"):
        for row in (row for row in empty[::-1] if name in records and np.isnan(records[name][row])):
            if row + 1 < len(records) and records[job.spec.group][row + 1] == records[job.spec.group][row]:
                records[name][row] = records[name][row + 1]
                job.summary.note("Where the row for an empty space has no centre, the centre of the next row is used.")


def _in_force_units(records: Records, job: ImportJob) -> Records:
    """The strength limits in the booklet's own unit, kN or tonnes, in which forces are then shown."""
    newtons = any("N" in use.unit for use in job.summary.columns if use.name in (*_LIMITS, "bending"))
    for name, endings in _LIMITS.items():
        records.columns[name + endings[not newtons]] = records.get(name) * (GRAVITY_M_S2 if newtons else 1.0)
    if "frame" in records and records["frame"].dtype != object:
        records.columns["frame"] = text_column([f"{frame:g}" for frame in records["frame"]])
    records.fill_blanks("frame", text_column([f"{x_m:g} m" for x_m in records["x_m"]]))
    return records


def _in_schema_columns(records: Records, table: str, job: ImportJob) -> Records:
    schema = SCHEMAS[table]
    if table in ("hydrostatics", "cross_curves") and not records.get("trim_m").any():
        records.columns.pop("trim_m")
    if "min_gm_m" in records and "max_kg_m" in records:
        _choose_a_limit(records, job)
    required = [next(filter(records.__contains__, need.split("|")), need.partition("|")[0]) for need in schema.required]
    required += [name for name in ("lcb_m", "km_m") if name in records]
    required += sorted(
        (name for name in records.columns if re.fullmatch(schema.pattern, name)), key=lambda name: float(name[3:])
    )
    for name in required:
        ignore = [Answer(f"Every blank {name} is", "fill", f"{name}={TYPED}")] if name in job.spec.quantities else []
        records.refuse(
            blanks(records.get(name)), f"{name} is blank. Fill it in: a blank is never taken as zero.", *ignore
        )
    optional = [
        name for name in schema.optional if name in records and name not in required and not blanks(records[name]).all()
    ]
    for name in [name for name in optional if name not in (*schema.text, *schema.may_be_blank)]:
        if (missing := blanks(records[name])).any():
            optional.remove(name)
            tell = job.summary.note if name in _ONLY_SHOWN else job.summary.warn
            tell(f"{name} is left out of the whole table, because it is blank in {records.place(missing.argmax())}.")
    names = sorted([*required, *optional], key=lambda name: name != "trim_m")
    return Records(records.grids, records.lines, {name: records[name] for name in names})


def _choose_a_limit(records: Records, job: ImportJob) -> None:
    headings = {use.name: use.heading for use in job.summary.columns if use.name in ("min_gm_m", "max_kg_m")}
    if any(re.search(r"damag|intact|破损|完整", normalised(text)) for text in headings.values()):
        problem = (
            f"{records.grids[0].place()}: has both a minimum GM and a maximum KG."
            " Only one can be kept. Keep the stricter limit."
        )
        raise QuestionError(
            problem, *one_of("column", {f"{text}=ignore": f"Leave out {text}" for text in headings.values()})
        )
    del records.columns["min_gm_m"]
    job.summary.warn("The maximum KG is kept, and the minimum GM is left out. Check that they are the same limit.")
