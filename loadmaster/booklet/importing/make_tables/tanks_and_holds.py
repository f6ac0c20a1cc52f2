"""The entries in ship.toml for the tanks and holds of a list, or of a sounding book."""

from collections.abc import Mapping
from itertools import combinations
from typing import Any

import numpy as np

from loadmaster.booklet.importing.find_tables.number_parsing import frame_range
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables.contents import liquid
from loadmaster.booklet.importing.make_tables.derived_columns import at_frames
from loadmaster.booklet.importing.make_tables.space_ids import chosen_ids
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError
from loadmaster.booklet.importing.read_columns.space_names import space_ids, space_key, spaces_of
from loadmaster.booklet.importing.read_columns.unit_conversion import as_column
from loadmaster.booklet.importing.records import Mask, Records, blanks
from loadmaster.booklet.physics.spaces import OUTSIDE_M
from loadmaster.files.ship.ship_edits import Entries
from loadmaster.formats.csv_file import Index
from loadmaster.model.errors import some
from loadmaster.model.spaces import CONTENTS_NAMES
from loadmaster.model.tables import Array


def inertias_from_moments(records: Records, job: ImportJob) -> None:
    """Adds `inertia_m4`: the free-surface moment divided by the density for which the table was printed."""
    densities = densities_of_moments(records, ~blanks(records["fsm_tm"]), job)
    records.fill_blanks("inertia_m4", records["fsm_tm"] / densities)


def densities_of_moments(records: Records, given: Mask, job: ImportJob) -> Array:
    """The density that each tank's moments in t·m are for. `given` marks the rows that have one."""
    own = {tank.id: tank.density_t_m3 for tank in job.ship.tanks if "density_t_m3" not in tank.unconfirmed}
    densities = np.full(len(records), np.nan)
    for rows in records.groups("tank"):
        tank_id = records["tank"][rows[0]]
        if not given[rows].any():
            continue
        printed = job.particulars.get(tank_id, {}).get("fsm_density_t_m3") or _printed_density(records, rows, job)
        if printed is None and tank_id not in own:
            its_rows = records.grids[rows[0]].rows_named(records.lines[rows].tolist())
            raise QuestionError(
                f"{records.place(rows[0])}: gives free-surface moments, but not the density that they are for.",
                Answer("The density for every tank, in t/m³, is", "fill", f"density_t_m3={TYPED}"),
                Answer(f"The density for {tank_id}, in t/m³, is", "fill", f"density_t_m3={TYPED}@{its_rows}"),
            )
        # They are for the tank's own liquid or for 1.0. The lighter of the two gives the greater inertia.
        densities[rows] = printed or min(own[tank_id], 1.0)
        if printed:
            job.summary.note("The free-surface moments are divided by the density that the file gives.")
        else:
            job.summary.assume(
                "The free-surface moments show no density. They are taken as for each tank's own, or for 1.0 if that"
                " is less. To give it, import with --fill density_t_m3=VALUE."
            )
    return densities


def entries_from_tables(records: Records, kind: str, job: ImportJob) -> Entries:
    """Entries for the spaces in these tables: whole for new ones, and what was only guessed for the others."""
    listed, tanks = {space.id: space for space in spaces_of(job.ship, kind)}, {tank.id: tank for tank in job.ship.tanks}
    entries: Entries = {}
    for rows in records.groups(kind) if len(records) else ():
        space_id = records[kind][rows[0]]
        said, old = job.particulars.get(space_id, {}), listed.get(space_id)
        entry: dict[str, Any] = {} if old else {"name": said.get("name", space_id)[:200]}
        if kind == "tank" and (old is None or tanks[space_id].unconfirmed):
            names, density = f"{said.get('name', '')} / {space_id}", _printed_density(records, rows, job)
            entry |= liquid(said.get("contents", ""), names, density, tanks.get(space_id))
        if (old is None or old.ends_estimated) and (ends := _stated_ends(said, records.place(rows[0]), job)):
            entry |= ends | {"ends_estimated": False}
        elif old is None:
            entry |= _estimated_ends(records, rows, job) | {"ends_estimated": True}
        entries |= {space_id: entry} if entry else {}
    if estimated := [space_id for space_id, entry in entries.items() if entry.get("ends_estimated")]:
        job.summary.warn(
            f"The ends of {some(estimated, 6)} are estimated, so shear and bending cannot pass while they are filled."
            f" Correct them in ship.toml, or import a list of {kind}s."
        )
    return entries


def entries_from_list(records: Records, kind: str, job: ImportJob) -> tuple[Records, Entries]:
    """The usable rows of a list of tanks or holds, and their entries for ship.toml."""
    for name in ("id", "name"):
        records.fill_blanks(name, records.get("name" if name == "id" else "id", text=True))
    records = records.without(blanks(records.get("id", text=True)), f"the {kind} has no name.", job.summary)
    no_end = blanks(records.get("aft_m")) | blanks(records.get("fore_m"))
    records = records.without(no_end, "one of its ends is blank.", job.summary)
    known, chosen, tanks = space_ids(job.ship, kind), chosen_ids(job), {tank.id: tank for tank in job.ship.tanks}
    entries: Entries = {}
    twice, ignored = np.zeros((2, len(records)), bool)
    for row, (own_id, name) in enumerate(zip(records["id"], records["name"], strict=True)):
        keys = own_id, space_key(own_id), space_key(name)
        space_id = next((each[key] for each in (chosen, known) for key in keys if key in each), own_id.lstrip("=+-@ "))
        twice[row], ignored[row] = space_id in entries, space_id == "ignore"
        if twice[row] or ignored[row]:
            continue
        entry = {"name": name, **{end: round(float(records[end][row]), 4) for end in ("aft_m", "fore_m")}}
        if kind == "tank":
            contents, density = records.get("contents", text=True)[row], float(records.get("density_t_m3")[row])
            entry |= liquid(contents, f"{name} / {own_id}", density if density > 0 else None, tanks.get(space_id))
        # Ends that do not hold its own centre may be frame numbers, or another tank's.
        lcg_m, ends_m = records.get("lcg_m")[row], sorted((entry["aft_m"], entry["fore_m"]))
        astray = lcg_m != 0 and abs(lcg_m - np.clip(lcg_m, *ends_m)) > OUTSIDE_M
        entries[space_id] = entry | {"ends_estimated": bool(astray)}
    if doubtful := [space_id for space_id, entry in entries.items() if entry["ends_estimated"]]:
        job.summary.warn(
            f"The LCG of {some(doubtful, 60)} lies outside its ends. Those ends are marked as estimated, so shear and"
            " bending cannot pass while it is filled. If they are frame numbers, give --column for aft_frame and"
            " fore_frame."
        )
    records.leave_out(ignored, "as you asked", job.summary)
    records.report(
        twice, f"this {kind} is in the list twice. If it is another, give it a name of its own.", job.summary
    )
    if kind == "hold":
        _warn_of_overlaps(entries, job)
    return records.take(~twice & ~ignored), entries


def entry_cells(space_id: str, entry: Mapping[str, Any]) -> tuple[str, ...]:
    """An entry as a row of the preview: id, contents, density, aft end and fore end. A guess has a question mark."""
    values = {**entry, "contents": CONTENTS_NAMES.get(entry.get("contents", ""), "")}
    guessed = [*entry.get("unconfirmed", ()), *(("aft_m", "fore_m") if entry.get("ends_estimated") else ())]
    keys = "contents", "density_t_m3", "aft_m", "fore_m"
    return space_id, *(f"{values.get(key, '')}{' ?' * (key in guessed)}" for key in keys)


def _warn_of_overlaps(entries: Entries, job: ImportJob) -> None:
    ends_m = {space_id: sorted((entry["aft_m"], entry["fore_m"])) for space_id, entry in entries.items()}
    pairs = combinations(list(ends_m.items())[:200], 2)
    if both := [f"{one} with {other}" for (one, a), (other, b) in pairs if min(a[1], b[1]) - max(a[0], b[0]) > 0.5]:
        job.summary.warn(
            f"These holds overlap along the ship: {some(both)}. Check that each is a hold or a 'tween deck."
        )


def _printed_density(records: Records, rows: Index, job: ImportJob) -> float | None:
    """The density that a tank's table is for: from a column, from its masses and volumes, or from its titles."""
    fullest = rows[np.nan_to_num(records.get("volume_m3")[rows]).argmax()]
    mass_t, volume_m3 = (
        records.columns[name][fullest] if name in records else np.nan for name in ("mass_t", "volume_m3")
    )
    by_mass = mass_t / volume_m3 if volume_m3 > 0 else np.nan
    stated = np.fmax.reduce(records["density_t_m3"][rows]) if "density_t_m3" in records else np.nan
    titled = job.particulars.get(records["tank"][rows[0]], {}).get("density_t_m3", np.nan)
    titled = titled if not abs(titled / by_mass - 1) > 0.01 else np.nan
    return next((round(float(each), 4) for each in (stated, titled, by_mass) if each > 0), None)


def _stated_ends(said: Mapping[str, Any], place: str, job: ImportJob) -> dict[str, float] | None:
    """A space's ends from its titles, as positions or as frames that her table has."""
    axes = job.ship.axes
    if "aft_m" in said and "fore_m" in said:
        ends_m = axes.x_in(as_column("aft_m", [said["aft_m"], said["fore_m"]], place, job))
    else:
        ends_m = at_frames(np.array(frame_range(said.get("frames", ""))), job)
    if not np.ptp(ends_m) > 0:
        return None
    return dict(zip(("aft_m", "fore_m"), axes.x_out(np.sort(ends_m)).round(4).tolist(), strict=True))


def _estimated_ends(records: Records, rows: Index, job: ImportJob) -> dict[str, float]:
    """A space's ends, in m: those of a box with the same widest surface, whose breadth follows from its inertia."""
    hull, axes = job.ship.particulars, job.ship.axes
    if blanks(records.get("lcg_m")[rows]).any():
        return {"aft_m": axes.x_out(0.0), "fore_m": axes.x_out(hull.lpp_m)}
    volumes_m3, depths_m = (
        records["volume_m3"][rows],
        records["sounding_m" if "sounding_m" in records else "depth_m"][rows],
    )
    rises_m: Array = np.diff(depths_m)
    area_m2 = float(np.percentile(np.diff(volumes_m3) / rises_m, 90)) if len(rises_m) else 0.0
    inertia_m4 = float(np.fmax.reduce(records["inertia_m4"][rows])) if "inertia_m4" in records else 0.0
    breadth_m = (
        min(np.sqrt(12 * inertia_m4 / area_m2), hull.breadth_m) if area_m2 > 0 and inertia_m4 > 0 else hull.breadth_m
    )
    centres_m = np.sort(axes.x_in(records["lcg_m"][rows][volumes_m3 >= min(volumes_m3.max(), 1e-9)]))
    half_m, middle_m = min(max(area_m2 / breadth_m, 0.5), hull.lpp_m) / 2, centres_m[len(centres_m) // 2]
    # A shallow puddle lies at one end, so the ends take in all but the outermost centres, which may be errors.
    inner_m = centres_m[1:-1] if len(centres_m) > 4 else centres_m
    ends_m = min(middle_m - half_m, inner_m[0]), max(middle_m + half_m, inner_m[-1])
    return {name: round(float(axes.x_out(end_m)), 2) for name, end_m in zip(("aft_m", "fore_m"), ends_m, strict=True)}
