"""Buoyancy by point, by compartment or by slice, made into the buoyancy aft of each point and its moment."""

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError
from loadmaster.booklet.importing.records import BLANK, Records, blanks
from loadmaster.files.ship.buoyancy import SHORT, hull_ends_m
from loadmaster.files.ship.buoyancy_table import totals
from loadmaster.files.ship.stability_tables import with_drafts_amidships
from loadmaster.model.axes import Axes
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.tables import Array

_BY_VOLUME = {"aft_m3": "aft_t", "slice_m3": "slice_t", "moment_aft_m4": "moment_aft_tm"}


def at_points(records: Records, job: ImportJob) -> Records:
    for volume, mass in _BY_VOLUME.items():
        if records.fill_blanks(mass, records.get(volume) * job.ship.conventions.table_density_t_m3):
            job.summary.note("Volumes are multiplied by the density of her tables.")
    records.columns["trim_m"] = records.columns.get("trim_m", np.zeros(len(records)))
    has_ends = records.fill_blanks("x_m", (records.get("aft_m") + records.get("fore_m")) / 2)
    records = _merged(records.without(blanks(records.get("x_m") + records.get("draft_m")), BLANK, job.summary), job)
    forces_t = records.get("slice_t" if "slice_t" in records else "aft_t")
    records = records.without(blanks(forces_t), BLANK, job.summary)
    if "slice_t" not in records and (has_ends or _falls_forward(records, job)):
        job.summary.note("The figures are each for one slice, and not for all that is aft of it.")
        records.columns["slice_t"] = records["aft_t"]
    if "slice_t" in records:
        return _summed(records, job)
    x_m = job.ship.axes.x_in(records["x_m"])
    if said := job.choices.pairs("measured").get("moment_aft_tm"):
        origin, _, way = said.partition(":")
        about = Axes.of(
            job.ship.conventions.model_copy(update={"x_origin": origin, "x_positive": way}), job.ship.particulars.lpp_m
        )
        records.columns["moment_aft_tm"] = (
            records["aft_t"] * (x_m - about.origin_m) - about.x_sign * records["moment_aft_tm"]
        )
    records.fill_blanks("moment_aft_tm", records["aft_t"] * (x_m - job.ship.axes.x_in(records.get("lcb_m"))))
    if "moment_aft_tm" not in records:
        raise LoadmasterError(
            f"{records.place(0)}: gives the buoyancy aft of each point, but not its moment or its centre."
            " If one is there, name it with --column."
        )
    return records


def _merged(records: Records, job: ImportJob) -> Records:
    """One row for each trim, draft and point, in that order and from aft. Moments may be on a page of their own."""
    keys = np.column_stack([records["trim_m"], records["draft_m"], job.ship.axes.x_in(records["x_m"])]).round(6)
    _, first, own = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    merged, clash = records.take(first), np.zeros(len(records), bool)
    for name in (name for name, column in records.columns.items() if column.dtype != object):
        given = ~blanks(records[name])
        merged[name][own.ravel()[given][::-1]] = records[name][given][::-1]
        clash |= given & ~np.isclose(records[name], merged[name][own.ravel()])
    records.report(clash, "another row has the same point, draft and trim, with other figures.", job.summary)
    return merged


def _falls_forward(records: Records, job: ImportJob) -> bool:
    """Whether the buoyancy is less at her last points than amidships, as it never is when it is summed from aft."""
    x_m = job.ship.axes.x_in(records["x_m"])
    middle = np.abs(x_m - np.median(np.unique(x_m))) <= np.diff(np.unique(x_m)).max(initial=0)
    return bool(records["aft_t"][x_m == x_m.max()].mean() <= 1.2 * records["aft_t"][middle].mean())


def _summed(records: Records, job: ImportJob) -> Records:
    """The slices added up from aft. Each has its own centre, or else its middle."""
    axes, count = job.ship.axes, len(np.unique(records["x_m"].round(6)))
    waterlines = len(np.unique(np.column_stack([records["trim_m"], records["draft_m"]]), axis=0))
    if count < 3 or len(records) != count * waterlines:
        job.summary.problems.require_none()
        raise LoadmasterError(f"{records.place(0)}: every slice must have a figure at every draft. Fill in the others.")
    forces_t = records["slice_t"].reshape(waterlines, count)
    aft_m, fore_m = _ends_m(records, forces_t, job)
    short_m = aft_m[0] - hull_ends_m(job.ship, job.tables)[0]
    if short_m > SHORT * job.ship.particulars.lpp_m and forces_t[:, 0].max() > 0.5 * forces_t[:, 1].max():
        job.summary.assume(
            f"The slices stop {short_m:.1f} m short of her stern. She is taken to have no buoyancy there."
        )
    centres_m = axes.x_in(records.get("lcb_m")).reshape(waterlines, count)
    moments_tm = forces_t * np.where(np.isnan(centres_m), (aft_m + fore_m) / 2, centres_m)
    points_m, aft_t = np.tile(fore_m, waterlines), forces_t.cumsum(axis=1).ravel()
    columns = {name: records[name] for name in ("trim_m", "draft_m")} | {"x_m": axes.x_out(points_m).round(6)}
    columns |= {"aft_t": aft_t, "moment_aft_tm": (aft_t * points_m - moments_tm.cumsum(axis=1).ravel()).clip(0)}
    job.summary.note("The slices are added up from aft, to give the buoyancy aft of the fore end of each.")
    return Records(records.grids, records.lines, columns)


def _ends_m(records: Records, forces_t: Array, job: ImportJob) -> tuple[Array, Array]:
    """The ends of each slice, from the AP: as printed, or else half-way to the centres of the next."""
    axes, count = job.ship.axes, forces_t.shape[1]
    if "aft_m" in records and "fore_m" in records:
        aft_m, fore_m = np.sort(axes.x_in(np.array([records["aft_m"][:count], records["fore_m"][:count]])), axis=0)
        if (apart := np.abs(aft_m[1:] - fore_m[:-1]) > 0.011).any():
            raise LoadmasterError(f"{records.place(apart.argmax() + 1)}: must begin where the one aft of it ends.")
        return aft_m, fore_m
    centres_m, length_m = axes.x_in(records["x_m"][:count]), float(records.get("slice_length_m")[0])
    if said := job.choices.one("slices"):
        first_m, length_m = map(float, said.split(":"))
        centres_m = axes.x_in(first_m) + length_m * np.arange(count)
    elif abs(np.diff(centres_m).mean() / length_m - 1) > 0.01:
        raise _ask_for_slices(records, forces_t, length_m, job)
    middles_m = (centres_m[1:] + centres_m[:-1]) / 2
    edges_m = np.concatenate([2 * centres_m[:1] - middles_m[:1], middles_m, 2 * centres_m[-1:] - middles_m[-1:]])
    return edges_m[:-1], edges_m[1:]


def _ask_for_slices(records: Records, forces_t: Array, length_m: float, job: ImportJob) -> QuestionError:
    """The question for positions that do not fit the stated length. Her LCB shows where such slices would begin."""
    answers, count = [Answer("The first centre and the length are, as X:LENGTH", "slices", TYPED)], forces_t.shape[1]
    if (rows := job.tables.get("hydrostatics")) and "lcb_m" in rows:
        drafts_m, trims_m = records["draft_m"][::count], records["trim_m"][::count]
        own = (trims_m == trims_m[0]) & (drafts_m > rows["draft_m"].max() / 3) & (drafts_m < rows["draft_m"].max())
        lcb_m = totals(
            drafts_m[own], job.ship.axes.trim(float(trims_m[0])), job.ship, with_drafts_amidships(rows, job.ship)
        )[1]
        if own.any():
            along_m = forces_t[own] @ (length_m * np.arange(count)) / forces_t[own].sum(axis=1)
            first_m = round(job.ship.axes.x_out(float(np.median(lcb_m - along_m))), 2)
            label = f"They are {length_m:g} m long. Her LCB then puts the first centre at {first_m:g} m"
            answers.insert(0, Answer(label, "slices", f"{first_m:g}:{length_m:g}", trial="offer"))
    apart_m = abs(records["x_m"][1] - records["x_m"][0])
    return QuestionError(
        f"{records.place(0)}: the slices are said to be {length_m:g} m long, but their positions are"
        f" {apart_m:g} m apart. Where are they?",
        *answers,
    )
