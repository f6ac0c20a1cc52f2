"""What must be true of the table of buoyancy."""

from collections.abc import Iterator

import numpy as np

from loadmaster.booklet.physics.comparison import Comparison, around, trims_of, within
from loadmaster.booklet.physics.strength import CENTRE_MISMATCH, VOLUME_MISMATCH
from loadmaster.files.ship.buoyancy_table import totals
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.files.ship.stability_tables import with_drafts_amidships
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.tables import Array

ACROSS_TRIMS = "The buoyancy at each trim against the draft of each slice"


def compare(rows: Rows, ship: ShipFile, hydrostatics: Rows | None) -> Iterator[Comparison]:
    """Each slice fits in her breadth, and has its centre within it. With the hull ahead, they give her displacement."""
    hull, x_m, trims_m = ship.particulars, ship.axes.x_in(rows["x_m"]), ship.axes.trim(trims_of(rows))
    order = np.lexsort((x_m, rows["draft_m"], trims_m))
    same = (np.diff(rows["draft_m"][order]) == 0) & (np.diff(trims_m[order]) == 0) & (np.diff(x_m[order]) > 0)
    aft, fore = order[:-1][same], order[1:][same]
    length_m, slice_t = x_m[fore] - x_m[aft], rows["aft_t"][fore] - rows["aft_t"][aft]
    middle = (np.abs((x_m[aft] + x_m[fore]) / 2 / hull.lpp_m - 0.5) < 0.25) & (
        rows["draft_m"][aft] > 0.2 * hull.depth_m
    )
    share = slice_t / (ship.conventions.table_density_t_m3 * length_m * hull.breadth_m * rows["draft_m"][aft])
    yield from within(
        "The buoyancy amidships against her breadth",
        rows,
        ("aft_t", "draft_m", "x_m"),
        fore[middle],
        share[middle],
        (0.15, 1.25),
        lambda at: f"aft_t rises by {share[middle][at]:.3g} times what a box of her breadth would",
    )
    arm = (
        (rows["moment_aft_tm"][fore] - rows["moment_aft_tm"][aft] - rows["aft_t"][aft] * length_m) / slice_t / length_m
    )
    yield from within(
        "The moments against the buoyancy",
        rows,
        ("moment_aft_tm", "aft_t"),
        fore[middle],
        arm[middle],
        (0.25, 0.75),
        lambda _: "moment_aft_tm puts the centre of the slice aft of this point outside it",
        proves=True,
    )
    middles_m = (x_m[aft] + x_m[fore])[middle] / 2
    yield from _across_trims(rows, ship, fore[middle], middles_m, slice_t[middle])
    if hydrostatics is not None:
        yield from _totals(rows, ship, hydrostatics)


def _across_trims(rows: Rows, ship: ShipFile, at: Index, middles_m: Array, slices_t: Array) -> Iterator[Comparison]:
    """Amidships, a slice's buoyancy depends on the draft at that slice, and hardly on the trim."""
    lpp_m, trims_m = ship.particulars.lpp_m, ship.axes.trim(trims_of(rows)[at])
    drafts_m, ratio = rows["draft_m"][at] + trims_m * (0.5 - middles_m / lpp_m), np.full(len(at), np.nan)
    level = np.abs(trims_m) == np.abs(trims_m).min(initial=np.inf)
    for middle_m in set(middles_m.tolist()):
        own, others = (middles_m == middle_m) & level, (middles_m == middle_m) & ~level
        if own.sum() > 1 and abs(middle_m / lpp_m - 0.5) > 0.05:
            order = np.flatnonzero(own)[np.argsort(drafts_m[own])]
            found_m = np.interp(slices_t[others], slices_t[order], drafts_m[order], np.nan, np.nan)
            ratio[others] = (found_m - drafts_m[others]) / (np.abs(trims_m[others] - trims_m[order[0]]) + 0.1)
    yield from within(
        ACROSS_TRIMS,
        rows,
        ("trim_m", "draft_m"),
        at,
        ratio,
        around(0.0, 0.07),
        lambda _: "the slice aft of this point does not change with trim as its own draft does",
    )


def _totals(rows: Rows, ship: ShipFile, hydrostatics: Rows) -> Iterator[Comparison]:
    hull, x_m, trims_m = ship.particulars, ship.axes.x_in(rows["x_m"]), ship.axes.trim(trims_of(rows))
    upright, last = with_drafts_amidships(hydrostatics, ship), np.flatnonzero(x_m == x_m.max())
    last = last[rows["draft_m"][last].clip(0.25 * hull.depth_m, upright["draft_m"].max()) == rows["draft_m"][last]]
    whole_t, lcb_m = np.zeros((2, len(last)))
    for trim_m in set(trims_m[last].tolist()):
        own = trims_m[last] == trim_m
        whole_t[own], lcb_m[own] = totals(rows["draft_m"][last][own], trim_m, ship, upright)
    left_t, ahead_m = whole_t - rows["aft_t"][last], max(1.03 * hull.lpp_m - x_m.max(), 0.0)
    yield from within(
        "The buoyancy against the displacement",
        rows,
        ("aft_t", "x_m"),
        last,
        left_t / whole_t,
        (-VOLUME_MISMATCH + 0.1 * ahead_m / hull.lpp_m, VOLUME_MISMATCH + 1.1 * ahead_m / hull.lpp_m),
        lambda at: f"aft_t leaves {left_t[at]:.0f} t of her displacement for the hull ahead of the last point",
    )
    offset_m = lcb_m - (x_m.max() - rows["moment_aft_tm"][last] / rows["aft_t"][last])
    offset_m -= (left_t.clip(0) / whole_t * (ahead_m > 0.03 * hull.lpp_m)) * (
        x_m.max() + ahead_m / 3 - lcb_m + offset_m
    )
    yield from within(
        "The buoyancy against LCB",
        rows,
        ("x_m", "trim_m"),
        last,
        offset_m,
        around(0.0, CENTRE_MISMATCH * hull.lpp_m + np.abs(left_t / whole_t) * ahead_m / 2),
        lambda at: f"the table gives an LCB that differs by {abs(offset_m[at]):.2f} m from the hydrostatic table",
    )
