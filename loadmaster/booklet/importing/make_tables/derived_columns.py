"""Columns that a file does not give, calculated from those that it does."""

import numpy as np

from loadmaster.booklet.importing.find_tables.number_parsing import frame_range, parse_numbers
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError, one_of
from loadmaster.booklet.importing.records import Records, blanks
from loadmaster.booklet.physics.comparison import level_page
from loadmaster.files.ship.stability_tables import KB_OVER_DRAFT
from loadmaster.files.ship.structure_tables import frames
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.tables import Array, read_line

REACH_BEYOND = 0.25
"""How far outside the hydrostatic table a row's displacement may lie, as a share of the greatest in it."""


def derive_keys(records: Records, job: ImportJob) -> Records:
    """The records with the missing look-up columns, and positions along the ship from frames or stations."""
    if "displacement_t" in job.spec.quantities:
        density_t_m3 = job.ship.conventions.table_density_t_m3
        _fill_and_note(
            records, "displacement_t", records.get("volume_m3") * density_t_m3, f"the volume × {density_t_m3:g}", job
        )
        records.columns.pop("volume_m3", None)
    for gauge in ("sounding_m", "depth_m"):
        if gauge in job.spec.needs and "ullage_m" in records:
            _sounding_from_ullage(records, gauge, job)
    if "sounding_m" in records and job.spec.is_sounding_table:
        for rows in records.groups("tank"):
            height_m = job.particulars.get(records["tank"][rows[0]], {}).get("reference_height_m", 0.0)
            if height_m >= np.fmax.reduce(records["sounding_m"][rows]) and blanks(records.get("ullage_m")[rows]).all():
                ullages_m = np.where(np.isin(np.arange(len(records)), rows), height_m - records["sounding_m"], np.nan)
                _fill_and_note(records, "ullage_m", ullages_m, "the reference height", job)
        empty = (records.get("volume_m3") == 0) | (records.get("trim_volume_at_0") == 0)
        if records.fill_blanks("sounding_m", np.where(empty, 0.0, np.nan)):
            job.summary.note("Where the row for an empty tank has lost its sounding, that is taken as 0.")
    if "mass_t_m" in records and "mass_t" not in records and "aft_frame" not in records and "aft_m" not in records:
        records = _blocks_between_points(records, job)
    if "frames" in records:
        ends = np.array([frame_range(text) for text in records["frames"]])
        for name, numbers in zip(("aft_frame", "fore_frame"), ends.T, strict=True):
            records.fill_blanks(name, numbers)
        unread = np.isnan(ends[:, 0]) & ~blanks(records["frames"])
        records = records.without(unread, "the frames cannot be read. Give a range, such as 20-35.", job.summary)
    if "aft_frame" in records and "fore_frame" in records:
        records = _within_frames(records, ("aft_frame", "fore_frame"), job)
        ends_m = np.sort([at_frames(records[name], job) for name in ("aft_frame", "fore_frame")], axis=0)
        for name, end_m in zip(("aft_m", "fore_m"), ends_m, strict=True):
            _fill_and_note(records, name, job.ship.axes.x_out(end_m), "its frame", job)
    along = "lcg_m" if "lcg_m" in job.spec.quantities else "x_m"
    if "frame" in records and "frame" not in job.spec.needs and blanks(records.get(along)).any():
        records = _within_frames(records, ("frame",), job)
        _fill_and_note(records, along, job.ship.axes.x_out(at_frames(records["frame"], job)), "its frame", job)
    if "mass_t_m" in records:
        masses_t = records["mass_t_m"] * np.abs(records.get("fore_m") - records.get("aft_m"))
        _fill_and_note(records, "mass_t", masses_t, "the mass per metre", job)
    if "station" in records:
        _fill_and_note(records, "x_m", job.ship.axes.x_out(_at_stations(records, job)), "its station's number", job)
    return records


def at_frames(numbers: Array, job: ImportJob) -> Array:
    """The position of each frame, forward of the aft perpendicular; NaN if her frames do not reach it."""
    if job.frames is None:
        return np.full(len(numbers), np.nan)
    table = frames(job.frames, job.ship)
    x_m: Array = np.interp(numbers, table.numbers, table.x_m, np.nan, np.nan)
    return x_m


def frames_from_spacings(records: Records, job: ImportJob) -> Records:
    """A table of frames from rows such as "frames 10 to 150, 700 mm". `--fill x_m` places frame 0."""
    lacking = np.isnan(records.get("from_frame") + records.get("to_frame") + records["spacing_m"])
    records = records.without(lacking, "the first frame, the last frame and the spacing are all needed.", job.summary)
    records = records.take(np.argsort(records["from_frame"]))
    first, last, spacing_m = (records[name] for name in ("from_frame", "to_frame", "spacing_m"))
    if (wrong := (first != np.append(first[0], last[:-1])) | (last <= first) | (spacing_m <= 0)).any():
        job.summary.problems.require_none()
        raise LoadmasterError(
            f"{records.place(wrong.argmax())}: each range of frames must start where the last one ends."
        )
    numbers, x_m = np.append(first[0], last), np.append(0.0, np.cumsum((last - first) * spacing_m))
    x_m -= np.interp(0.0, numbers, x_m) - max(numbers[0], 0.0) * spacing_m[0]
    if job.choices.fills("x_m"):
        x_m += job.ship.axes.x_in(records["x_m"][0])
    else:
        job.summary.assume("Frame 0 is taken as at the aft perpendicular. If it is not, import with --fill x_m=VALUE.")
    ends = records.take(np.append(0, np.arange(len(records))))
    return Records(ends.grids, ends.lines, {"frame": numbers, "x_m": job.ship.axes.x_out(x_m)})


def derive_values(records: Records, job: ImportJob) -> Records:
    """The records with the other columns that can be calculated, such as KM from KB and BM."""
    _fill_and_note(records, "km_m", records.get("kb_m") + records.get("bm_m"), "KB + BM", job)
    if "kml_m" in records or "bml_m" in records:
        kb_m = records.columns.get("kb_m", KB_OVER_DRAFT * records["draft_m"])
        records.fill_blanks("bml_m", records.get("kml_m") - kb_m)
        mct = records.get("displacement_t") * records.get("bml_m") / (100 * job.ship.particulars.lpp_m)
        _fill_and_note(records, "mct_tm_cm", mct, "the displacement × BML / (100 Lpp)", job)
    for name in ("hog", "sag"):
        _fill_and_note(records, name, records.get("bending"), "the one bending limit", job)
    _fill_and_note(records, "shear_min", -records.get("shear_max"), "the one shear limit", job)
    _fill_and_note(records, "volume_m3", records.get("trim_volume_at_0"), "the volume on an even keel", job)
    if "displacement_t" in records and "angle_deg" in job.spec.values and blanks(records.get("draft_m")).any():
        _fill_and_note(records, "draft_m", _drafts_m(records, job), "the displacement and the hydrostatic table", job)
        far = blanks(records.get("draft_m"))
        return records.without(far, "this displacement is far outside her hydrostatic table.", job.summary)
    return records


def _fill_and_note(records: Records, name: str, values: Array, how: str, job: ImportJob) -> None:
    if records.fill_blanks(name, values):
        job.summary.note(f"{name} is calculated from {how}.")


def _blocks_between_points(records: Records, job: ImportJob) -> Records:
    """Blocks from a curve of mass per metre. Each point's value holds half-way to its neighbours."""
    if "lcg_m" in records:
        points, ends = job.ship.axes.x_in(records.columns.pop("lcg_m")), ("aft_m", "fore_m")
    else:
        texts, ends = records.columns.pop("frames"), ("aft_frame", "fore_frame")
        if any(not np.isnan(frame_range(text)[0]) for text in texts):
            records.columns["frames"] = texts
            return records
        points = parse_numbers(texts.tolist(), "plain", ".", True).values
    records = records.without(np.isnan(points), "its place along the ship cannot be read.", job.summary)
    points = points[~np.isnan(points)]
    records, points = records.take(np.argsort(points, kind="stable")), np.sort(points)
    edges = np.concatenate([points[:1], (points[1:] + points[:-1]) / 2, points[-1:]])
    edges = job.ship.axes.x_out(edges) if ends[0] == "aft_m" else edges
    records.columns |= dict(zip(ends, (edges[:-1], edges[1:]), strict=True))
    return records


def _sounding_from_ullage(records: Records, gauge: str, job: ImportJob) -> None:
    depths_m = np.full(len(records), np.nan)
    for rows in records.groups(job.spec.group):
        if blanks(records.get(gauge)[rows]).all():
            depths_m[rows] = np.fmax.reduce(records["ullage_m"][rows]) - records["ullage_m"][rows]
    if records.fill_blanks(gauge, depths_m):
        job.summary.warn(
            f"Only ullages are printed, so {gauge} is measured from the"
            " level of the greatest ullage, not from a striking plate."
        )


def _within_frames(records: Records, names: tuple[str, ...], job: ImportJob) -> Records:
    if job.frames is None:
        raise QuestionError(
            f"{records.place(0)}: gives positions by frame, and she has no frames.csv. Import her frames first, or give"
            " x for the first frame, the last, and each at which the spacing changes, as in 0=0,20=12,150=103.",
            Answer("Her frames are, as FRAME=X,FRAME=X", "frames", TYPED),
        )
    outside = np.any([np.isnan(at_frames(records[name], job)) & ~blanks(records[name]) for name in names], axis=0)
    span = f"{job.frames['frame'].min():g} to {job.frames['frame'].max():g}"
    return records.without(outside, f"this frame is outside her frames, which run from {span}.", job.summary)


def _at_stations(records: Records, job: ImportJob) -> Array:
    said, stations = job.choices.one("stations"), records["station"]
    if not np.nanmax(np.abs(stations)) < 999:
        raise LoadmasterError(f"{records.place(0)}: its station numbers are too large. Are they distances?")
    if said is None:
        last = 10 if np.nanmax(stations) < 15 else 20 if np.nanmax(stations) < 25 else int(np.nanmax(stations))
        ways = {f"0:{last}": f"0 at the AP and {last} at the FP", f"{last}:0": f"0 at the FP and {last} at the AP"}
        problem = f"{records.place(0)}: gives stations by number. Which are at the perpendiculars?"
        raise QuestionError(
            problem, *one_of("stations", ways, trial="adopt"), Answer("Others, as AP:FP", "stations", TYPED)
        )
    aft, fore = map(float, said.split(":"))
    x_m: Array = (stations - aft) / (fore - aft) * job.ship.particulars.lpp_m
    return x_m


def _drafts_m(records: Records, job: ImportJob) -> Array:
    """The draft for each displacement. Just beyond the hydrostatic table, its last step is carried on."""
    rows = job.tables.get("hydrostatics")
    if rows is None:
        raise LoadmasterError(
            f"{records.place(0)}: gives displacements, not drafts. Import her hydrostatic table first."
        )
    drafts_m, trims_m = np.full(len(records), np.nan), np.nan_to_num(records.get("trim_m"))
    for own in records.groups("trim_m"):
        page = level_page(rows, trims_m[own[0]])
        keys_t, values_m = rows["displacement_t"][page].tolist(), rows["draft_m"][page].tolist()
        reach_t = REACH_BEYOND * keys_t[-1]
        for row, mass_t in zip(own, records["displacement_t"][own].tolist(), strict=True):
            if len(set(keys_t)) == len(keys_t) > 1 and keys_t[0] - reach_t <= mass_t <= keys_t[-1] + reach_t:
                drafts_m[row] = read_line(keys_t, values_m, mass_t)
                if not keys_t[0] <= mass_t <= keys_t[-1]:
                    job.summary.note("Rows just beyond the hydrostatic table take their drafts from its last step.")
    return drafts_m
