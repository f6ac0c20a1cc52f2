"""Cross curves in other forms, made into a table of KN with a column for each angle."""

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.read_columns.wide_tables import ANGLE_DIGITS, LAST_ANGLE_DEG
from loadmaster.booklet.importing.records import BLANK, Records
from loadmaster.booklet.physics.stability import kn_columns, upright
from loadmaster.formats.csv_file import MAX_COLUMNS, Index
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.tables import Page

SHARED = 0.5
"""If fewer than this share of the displacements have a KN at most angles, each angle has displacements of its own."""


def by_angle(records: Records, key: str, job: ImportJob) -> Records:
    """The records with a column for each angle. Rows with the same key are still to be merged."""
    records = records.without(np.isnan(records["angle_deg"] + records["kn_m"] + records[key]), BLANK, job.summary)
    angles_deg = records.columns["angle_deg"] = np.abs(records["angle_deg"]).round(ANGLE_DIGITS)
    unused = (angles_deg == 0) | (angles_deg > LAST_ANGLE_DEG)
    records.leave_out(unused, f"KN at 0° or beyond {LAST_ANGLE_DEG}° is not needed", job.summary)
    records = records.take(~unused)
    if not 0 < len(wanted := np.unique(records["angle_deg"])) <= MAX_COLUMNS:
        raise LoadmasterError(f"The cross curves must have from 3 to {MAX_COLUMNS} angles, up to {LAST_ANGLE_DEG}°.")
    records = Records.joined([_resampled(records.take(page), key, job) for page in records.groups("trim_m")])
    angles_deg, levers_m = records.columns.pop("angle_deg"), records.columns.pop("kn_m")
    for angle in wanted:
        records.fill_blanks(f"kn_{angle:g}", np.where(angles_deg == angle, levers_m, np.nan))
    # A displacement that lacks one angle is reported with all its rows, so that leaving them out settles it.
    incomplete = np.zeros(len(records), bool)
    for page in records.groups("trim_m"):
        for same in records.take(page).groups(key):
            incomplete[page[same]] = len(set(angles_deg[page[same]])) < len(wanted)
    return records.without(incomplete, f"this {key} has no KN at one of the angles. Add it.", job.summary)


def from_metacentre(records: Records, job: ImportJob) -> Records:
    """KN from MS values, which are levers about M: GZ = MS + GM sin φ, so KN = MS + KM sin φ."""
    rows = records.as_rows("cross_curves")
    km_m = upright(rows, job.ship, job.tables.get("hydrostatics"), "km_m")
    for angle_deg, name in kn_columns(rows).items():
        records.columns[name] = records[name] + km_m * np.sin(np.radians(angle_deg))
    job.summary.note("KN is calculated as MS + KM sin φ.")
    return records.without(np.isnan(km_m), "MS needs KM, which her hydrostatic table does not give here.", job.summary)


def _resampled(page: Records, key: str, job: ImportJob) -> Records:
    """One trim's curves. If each angle has its own displacements, all are read at the same ones, where all reach."""
    curves: list[Index] = [rows[np.unique(page[key][rows], return_index=True)[1]] for rows in page.groups("angle_deg")]
    counts = np.unique(page[key], return_counts=True)[1]
    if (counts > len(curves) / 2).mean() >= SHARED or min(map(len, curves)) < 2:
        return page
    low, high = max(page[key][rows[0]] for rows in curves), min(page[key][rows[-1]] for rows in curves)
    if low >= high:
        raise LoadmasterError(f"{page.place(0)}: the curves for the angles have no range of {key} in common.")
    longest = page[key][max(curves, key=len)]
    keys, parts = np.unique([low, high, *longest[(longest > low) & (longest < high)]]), []
    for rows in curves:
        curve = Page(tuple(page[key][rows].tolist()), page["kn_m"][rows, None]).with_convex_interpolation()
        part = page.take(rows[np.searchsorted(page[key][rows], keys)])
        part.columns |= {key: keys, "kn_m": np.array([curve.at(each) for each in keys.tolist()]).ravel().round(4)}
        parts.append(part)
    job.summary.warn(
        f"Each angle has its own values of {key}. The curves are resampled over the range that all of them cover,"
        f" {low:g} to {high:g}. Their rows outside that range are not used."
    )
    return Records.joined(parts)
