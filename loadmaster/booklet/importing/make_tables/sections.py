"""Bonjean curves and offsets, whose blank cells may mean that there is no hull there."""

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.records import Records

MAX_FIRST_STEP = 1.5
"""A section is taken as dry below its first area only if that step is no steeper than this times the next."""
LOWEST_WATERLINE = 0.01
"""Offsets that begin above this share of her depth may have lost her bottom."""


def with_dry_cells(records: Records, job: ImportJob) -> Records:
    """Bonjean curves with zero for the blanks below each section's keel. Other blanks are left out."""
    draft_m, area_m2 = records["draft_m"], records["area_m2"].copy()
    for rows in records.groups("x_m"):
        rows = rows[np.argsort(draft_m[rows])]
        given = np.flatnonzero(~np.isnan(area_m2[rows]))
        if len(given) and given[0]:
            near = rows[[given[0] - 1, *given[:2]]]
            slopes = np.diff(np.nan_to_num(area_m2[near])) / np.diff(draft_m[near]).clip(1e-9)
            if slopes[0] <= MAX_FIRST_STEP * slopes[-1]:
                area_m2[rows[: given[0]]] = 0.0
                job.summary.note("Blank cells below the keel of a section are dry, so their area is 0.")
    records.columns["area_m2"] = area_m2
    if np.isnan(area_m2).any():
        job.summary.note("Blank cells within or above a section are left out. They are not taken as zero.")
    return records.take(~np.isnan(area_m2))


def with_deck_points(records: Records, job: ImportJob) -> Records:
    """Offsets without their blanks, and with the deck at side as the top point of each station that gives it."""
    parts = []
    for rows in records.groups("x_m"):
        station = records.take(rows[np.argsort(records["z_m"][rows])])
        deck_y_m, deck_z_m = station.get("deck_y_m")[0], station.get("deck_z_m")[0]
        given = np.flatnonzero(~np.isnan(station["half_breadth_m"]))
        if len(given) and given[-1] - given[0] >= len(given):
            station["half_breadth_m"][given[0] : given[-1]] = np.nan_to_num(
                station["half_breadth_m"][given[0] : given[-1]]
            )
            job.summary.warn(f"{station.place(0)}: a blank between two offsets is read as a gap, as above a bulb.")
        keep = ~np.isnan(station["half_breadth_m"])
        if not np.isnan(deck_y_m):
            deck_z_m = job.ship.particulars.depth_m if np.isnan(deck_z_m) else deck_z_m
            deck = station.take(np.zeros(1, np.intp))
            deck.columns |= {"half_breadth_m": np.array([deck_y_m]), "z_m": np.array([deck_z_m])}
            parts.append(deck)
            keep &= station["z_m"] < deck_z_m - 0.01
        parts.append(station.take(keep))
    offsets = Records.joined(parts)
    if (lowest_m := offsets["z_m"].min(initial=np.inf)) > LOWEST_WATERLINE * job.ship.particulars.depth_m:
        job.summary.assume(
            f"The offsets begin {lowest_m:g} m above the baseline, so her hull has no buoyancy below that."
        )
    return offsets
