"""From records to the tables of a ship's folder: complete, in order, and under her own column names."""

import re
from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables import kn_curves, sections
from loadmaster.booklet.importing.make_tables.derived_columns import derive_keys, derive_values, frames_from_spacings
from loadmaster.booklet.importing.make_tables.duplicate_rows import merge_duplicates, without_second_tables
from loadmaster.booklet.importing.make_tables.slips import without_slips
from loadmaster.booklet.importing.make_tables.space_ids import for_each, identify_spaces
from loadmaster.booklet.importing.make_tables.tanks_and_holds import inertias_from_moments
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError, one_of
from loadmaster.booklet.importing.read_columns.column_names import service_in
from loadmaster.booklet.importing.read_columns.weight_totals import without_totals
from loadmaster.booklet.importing.records import Mask, Records, blanks, text_column
from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.booklet.physics.stability import upright
from loadmaster.files.ship.hull_files.offsets import OFFSETS
from loadmaster.files.ship.schemas import FOR_STABILITY, SCHEMAS
from loadmaster.model.errors import LoadmasterError, some
from loadmaster.model.fields import GRAVITY_M_S2

WRITTEN = SCHEMAS | {"offsets": OFFSETS}
"""The columns of each CSV file that an import can write."""
SAME_LIMIT_M = 0.05

_CORRECTIONS = {"tank_trims": "trim_", "tank_heels": "heel_"}
_ONLY_SHOWN = ("cb", "cw", "cm", "cp", "wetted_surface_m2")
_LIMITS = {"shear_min": ("_kn", "_t"), "shear_max": ("_kn", "_t"), "sag": ("_knm", "_tm"), "hog": ("_knm", "_tm")}


def complete_records(records: Records, table: str, job: ImportJob) -> Records:
    """The records with duplicates merged, and every missing column calculated where possible."""
    group = job.spec.group
    if group in ("tank", "hold"):
        records = identify_spaces(records, group, job, may_add="volume_m3" in records or "trim_volume_at_0" in records)
    if not len(records):
        job.summary.problems.require_none()
        raise LoadmasterError("No rows are left to import.")
    if "spacing_m" in records:
        records = frames_from_spacings(records, job)
    records = derive_keys(records, job)
    if job.spec.is_list:
        records = without_totals(records, job)
    else:
        _require_group(records, job)
        key = next(key for key in (*job.spec.keys, "sounding_m") if key in records)
        if "kn_m" in records and "angle_deg" in records:
            records = kn_curves.by_angle(records, key, job)
        records = _without_blanks(records, key, job)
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
    if job.spec.group == "tank":
        yield from _tank_tables(records, table, job)
        return
    if table == "offsets":
        records.columns["x_m"] = job.ship.axes.x_in(records["x_m"])  # geometry is in the program's own axes
    elif table == "strength_limits":
        _in_force_units(records, job)
    yield table, without_slips(_in_schema_columns(records, table, job), job)


def _tank_tables(records: Records, table: str, job: ImportJob) -> Iterator[tuple[str, Records]]:
    tabled = set(job.tables["tank_tables"].texts["tank"]) if "tank_tables" in job.tables else set()
    corrected, level = _has(records, tuple(_CORRECTIONS.values())), np.zeros(len(records), bool)
    unusable = []
    for rows in records.groups("tank"):
        tank_id, has_volume = records["tank"][rows[0]], ~blanks(records.get("volume_m3")[rows])
        # A table with no centres never replaces one that she has.
        is_whole = table == "tank_tables" and not blanks(records.get("vcg_m")[rows]).all()
        if has_volume.any() and (is_whole or tank_id not in tabled or _lacks_centres(tank_id, job)):
            level[rows] = has_volume | ~corrected[rows]
        elif tank_id not in tabled or not corrected[rows].any():
            unusable.append(tank_id)
    if unusable:
        problem = (
            "gives no centres, and would replace a table that has them"
            if unusable[0] in tabled
            else "gives no volumes upright and on an even keel, and she has no table of them yet"
        )
        first = records.place((records["tank"] == unusable[0]).argmax())
        if len(unusable) == len(set(records["tank"])):
            raise LoadmasterError(f"{first}: for {some(unusable)} it {problem}.")
        raise QuestionError(
            f"{first}: for {some(unusable)} it {problem}.", for_each(unusable, "Leave them out", "ignore")
        )
    if level.any():
        yield "tank_tables", without_slips(_in_schema_columns(records.take(level), "tank_tables", job), job)
    for name, prefix in _CORRECTIONS.items():
        if part := records.take(_has(records, (prefix,))):
            figures = {key.removeprefix(prefix): each for key, each in part.columns.items() if key.startswith(prefix)}
            keys = {key: part[key] for key in ("tank", "sounding_m")}
            yield name, without_slips(Records(part.grids, part.lines, keys | figures), job)


def _lacks_centres(tank_id: str, job: ImportJob) -> bool:
    rows = job.tables["tank_tables"]
    return bool(np.isnan(rows["vcg_m"][rows.texts["tank"].index(tank_id)]))


def _has(records: Records, prefixes: tuple[str, ...]) -> Mask:
    has = np.zeros(len(records), bool)
    for name in filter(lambda name: name.startswith(prefixes), records.columns):
        has |= ~blanks(records[name])
    return has


def _without_blanks(records: Records, name: str, job: ImportJob, excused: Mask | None = None) -> Records:
    """The records without the rows on which a column is blank, which are reported."""
    missing = blanks(records.get(name)) & (True if excused is None else ~excused)
    may_fill = name in job.spec.quantities and name not in job.spec.keys and missing.mean() > 0.5
    fill = [Answer(f"Every blank {name} is", "fill", f"{name}={TYPED}")] if may_fill else []
    return records.without(missing, f"{name} is blank. Fill it in: a blank is never taken as zero.", job.summary, *fill)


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
    for name, endings in _LIMITS.items():
        records.columns[name + endings[not newtons]] = records.get(name) * (GRAVITY_M_S2 if newtons else 1.0)
    if "frame" in records and records["frame"].dtype != object:
        records.columns["frame"] = text_column([f"{frame:g}" for frame in records["frame"]])
    records.fill_blanks("frame", text_column([f"{x_m:g} m" for x_m in records["x_m"]]))


def _in_schema_columns(records: Records, table: str, job: ImportJob) -> Records:
    schema = WRITTEN[table]
    if table in ("hydrostatics", "cross_curves") and not records.get("trim_m").any():
        records.columns.pop("trim_m")
    if "min_gm_m" in records and "max_kg_m" in records:
        _choose_a_limit(records, job)
    required = [next(filter(records.__contains__, need.split("|")), need.partition("|")[0]) for need in schema.required]
    required = [name for name in required if name in records or name not in schema.may_be_absent]
    required += sorted(
        (name for name in records.columns if re.fullmatch(schema.pattern, name)), key=lambda name: float(name[3:])
    )
    for name in required:
        excused = np.zeros(len(records), bool)
        for rows in records.groups("tank") if name in FOR_STABILITY and "tank" in records else ():
            excused[rows] = blanks(records.get(name)[rows]).all()
        records = _without_blanks(records, name, job, excused)
    optional = [name for name in schema.optional if name not in required and not blanks(records.get(name)).all()]
    for name in [name for name in optional if name not in (*schema.text, *schema.may_be_blank)]:
        if (missing := blanks(records[name])).any():
            optional.remove(name)
            tell = job.summary.note if name in _ONLY_SHOWN else job.summary.warn
            tell(f"{name} is left out of the whole table, because it is blank in {records.place(missing.argmax())}.")
    names = sorted([*required, *optional], key=lambda name: name != "trim_m")
    return Records(records.grids, records.lines, {name: records.get(name) for name in names})


def _choose_a_limit(records: Records, job: ImportJob) -> None:
    """Keeps the maximum KG, if the minimum GM beside it is the same limit or a milder one. Otherwise it asks."""
    headings = {use.name: use.heading for use in job.summary.columns if use.name in ("min_gm_m", "max_kg_m")}
    km_m = upright(records.as_rows("limit_curve"), job.ship, job.tables.get("hydrostatics"), "km_m")
    stricter_m = (records["max_kg_m"] + records["min_gm_m"] - km_m)[~np.isnan(km_m)]
    unlike = any(re.search(r"damag|intact|破损|完整", normalised(text)) for text in headings.values())
    if unlike or (stricter_m > SAME_LIMIT_M).sum() > max(0.1 * len(stricter_m), 1):
        problem = (
            f"{records.grids[0].place()}: has both a minimum GM and a maximum KG, which are not the same limit."
            " Only one can be kept. Keep the stricter."
        )
        raise QuestionError(
            problem, *one_of("column", {f"{text}=ignore": f"Leave out {text}" for text in headings.values()})
        )
    del records.columns["min_gm_m"]
    if len(stricter_m):
        job.summary.note("The minimum GM is left out. With her KM it is no stricter than the maximum KG.")
    else:
        job.summary.assume(
            "The maximum KG is kept, and the minimum GM is left out. Check that they are the same limit."
        )
