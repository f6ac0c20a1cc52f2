"""The table of buoyancy at the read-out points, checked and turned into sections."""

import math
from dataclasses import replace

import numpy as np

from loadmaster.files.ship import stability_tables
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.structure import Amended, Bonjean, Buoyancy
from loadmaster.model.tables import Array, bracket, read_line

MIN_POINTS = 3
WIDEST_GAP = 0.5
"""The greatest distance between two points, or from one to a perpendicular, as a share of Lpp."""
SPACING = 0.025
"""The greatest distance between the sections of a slice, as a share of Lpp."""
ROUNDING_SHARE = 0.002
"""The share of the greatest buoyancy in a table that may be only rounding."""
BOW_CENTRE_DOUBT = 0.01
"""How far the centre of her bow may lie from where its fullness puts it, as a share of Lpp."""


def from_table(rows: Rows, ship: ShipFile, hydrostatics: Rows) -> Buoyancy:
    """Sections that give the table's buoyancy and moment exactly, at each of its points, drafts and trims.

    The slice between two points gets sections that change evenly along it, so as to give its force and its centre. So
    there are two sections at each point. The hull ahead of the last point is what the hydrostatic table has left.
    """
    rows.require_positive("aft_t", "moment_aft_tm", or_zero=True)
    x_m, lpp_m = ship.axes.x_in(rows["x_m"]), ship.particulars.lpp_m
    points_m = np.array([x_m[group[0]] for group in rows.groups(x_m)])
    if len(points_m) < MIN_POINTS or np.diff([0.0, *points_m, lpp_m]).max() > WIDEST_GAP * lpp_m:
        raise LoadmasterError(f"{rows.path}: its points do not cover her length. Add the other read-out points.")
    rows.refuse(np.abs(x_m / lpp_m - 0.5) > 0.65, f"x_m is outside the ship. This ship measures {ship.axes.x_words}.")
    trims_m = stability_tables.trims_by_stern_m(rows, ship)
    pages = {float(trims_m[group[0]]): _grid(rows, group, x_m, len(points_m)) for group in rows.groups(trims_m)}
    if len(pages) > stability_tables.MAX_TRIMS:
        raise LoadmasterError(f"{rows.path}: has more than the limit of {stability_tables.MAX_TRIMS} trims.")
    upright = stability_tables.with_drafts_amidships(hydrostatics, ship)
    drafts_m = {trim_m: _amidships(rows["draft_m"][at[0]], trim_m, ship, hydrostatics) for trim_m, at in pages.items()}
    wholes = [totals(drafts_m[trim_m], trim_m, ship, upright) for trim_m in pages]
    reach_m = float(np.diff(list(pages)).max(initial=0)) / 2

    def sliced(scale: float) -> list[tuple[Array, Array]]:
        return [_slices(rows, at, points_m, whole, scale) for at, whole in zip(pages.values(), wholes, strict=True)]

    def of(slices: list[tuple[Array, Array]], edges_m: Array) -> Buoyancy:
        sets = (
            _sections(edges_m, *own, drafts_m[trim_m], trim_m, reach_m, ship)
            for trim_m, own in zip(pages, slices, strict=True)
        )
        return Buoyancy("table of buoyancy", tuple(pages), tuple(sets))

    slices = sliced(1.0)
    edges_m = _edges_m(points_m, *_joined(slices), lpp_m)
    # A table that reaches her bow takes nothing from the hydrostatic one, so a difference only changes her waterline.
    if edges_m[-1] == edges_m[-2] or not (excess := _excess(points_m, *_joined(slices), lpp_m)):
        return of(slices, edges_m)
    scaled = sliced(1 / (1 + excess))
    edges_m = _edges_m(points_m, *_joined(scaled), lpp_m)
    flaw = f"Her table of buoyancy gives about {100 * abs(excess):.1f} % {'more' if excess > 0 else 'less'}"
    remedy = "Check that it is in tonnes, for the same water, and with her shell plating."
    amended = Amended(of(scaled, edges_m), f"{flaw} than her hydrostatic table.", remedy)
    return replace(of(slices, edges_m), amended=amended)


def _joined(slices: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    """The forces and the moments of all the trims, side by side."""
    forces_t, moments_tm = zip(*slices, strict=True)
    return np.hstack(forces_t), np.hstack(moments_tm)


def _excess(points_m: Array, forces_t: Array, moments_tm: Array, lpp_m: float) -> float:
    """The share by which the table gives more buoyancy than the hydrostatic table. It is 0 if too small to tell.

    Any excess is taken out of her bow, but has its centre near amidships. That moves the bow's centre from where a bow
    of its fullness has it: at half of its length for a box, and at a third for a wedge.
    """
    last_m, bow_m, gap_m = points_m[-1], max(lpp_m - points_m[-1], 0.0), points_m[-1] - points_m[-2]
    deep = forces_t.sum(axis=0) > 0.4 * forces_t.sum(axis=0).max()
    forces_t, ahead_tm = forces_t[:, deep], (moments_tm - forces_t * last_m)[:, deep]
    aft_t, aft_tm = forces_t[:-1].sum(axis=0), ahead_tm[:-1].sum(axis=0)
    box_t = bow_m * (4 * forces_t[-2] / gap_m + 6 * ahead_tm[-2] / gap_m**2)  # with the section at the last point
    fullness = (forces_t[-1] / np.maximum(box_t, 1e-9)).clip(0, 1)
    arm_m = bow_m / (4 - 2 * fullness)
    excess = (ahead_tm[-1] - arm_m * forces_t[-1]) / (arm_m * aft_t - aft_tm)
    doubt = np.abs(forces_t[-1] / aft_tm) * BOW_CENTRE_DOUBT * lpp_m + ROUNDING_SHARE
    return float(np.median(excess)) if abs(np.median(excess)) > np.median(doubt) else 0.0


def totals(drafts_m: Array, trim_m: float, ship: ShipFile, hydrostatics: Rows) -> tuple[Array, Array]:
    """Her displacement and LCB at these drafts amidships and this trim, from her hydrostatic table.

    Beyond that table's trims she is turned about the LCF, as by hand. LCB is NaN if the table has none.
    """
    axes, lpp_m = ship.axes, ship.particulars.lpp_m
    trims_m = stability_tables.trims_by_stern_m(hydrostatics, ship)
    pages = [hydrostatics.ordered(group, "draft_m") for group in hydrostatics.groups(trims_m)]
    own_m, weights = [float(trims_m[page[0]]) for page in pages], {0: 1.0}
    if len(pages) > 1:
        row, share = bracket(own_m, min(max(trim_m, own_m[0]), own_m[-1]))
        weights = {row: 1 - share, row + 1: share}
    mass_t, moment_tm = np.zeros((2, len(drafts_m)))
    for at, weight in weights.items():

        def read(name: str, at_m: Array, page: Index = pages[at]) -> Array:
            keys_m = hydrostatics["draft_m"][page].tolist()
            values = hydrostatics.numbers.get(name, np.full(len(hydrostatics), np.nan))[page].tolist()
            return np.array([read_line(keys_m, values, each) for each in at_m.tolist()])

        change_m = trim_m - own_m[at]
        at_m = drafts_m + change_m * (0.5 - axes.x_in(read("lcf_m", drafts_m)) / lpp_m)
        own_t = read("displacement_t", at_m)
        rise = read("mct_tm_cm", at_m + 0.25) - read("mct_tm_cm", at_m - 0.25)
        second_t = 100 * change_m**2 * rise / lpp_m
        mass_t += weight * (own_t + second_t)
        moment_tm += weight * (
            (own_t + second_t) * axes.x_in(read("lcb_m", at_m)) - 100 * change_m * read("mct_tm_cm", at_m)
        )
    return mass_t, moment_tm / np.where(mass_t > 0, mass_t, np.nan)


def _amidships(drafts_m: Array, trim_m: float, ship: ShipFile, hydrostatics: Rows) -> Array:
    if ship.conventions.draft_at == "midship":
        return drafts_m
    trims_m = stability_tables.trims_by_stern_m(hydrostatics, ship)
    page = hydrostatics.ordered(
        min(hydrostatics.groups(trims_m), key=lambda own: abs(trims_m[own[0]] - trim_m)), "draft_m"
    )
    lcf_m = ship.axes.x_in(np.interp(drafts_m, hydrostatics["draft_m"][page], hydrostatics["lcf_m"][page]))
    return drafts_m + trim_m * (lcf_m / ship.particulars.lpp_m - 0.5)


def _grid(rows: Rows, page: Index, x_m: Array, count: int) -> Index:
    """The rows of one trim, by point from aft and then by draft. Raises unless every point has the same drafts."""
    page = page[np.argsort(x_m[page], kind="stable")]
    points = [rows.ordered(each, "draft_m") for each in np.split(page, np.flatnonzero(np.diff(x_m[page]) > 1e-7) + 1)]
    for point in points:
        drafts_m, first_m = rows["draft_m"][point], rows["draft_m"][points[0]]
        if len(points) < count or len(drafts_m) != len(first_m) or not np.allclose(drafts_m, first_m):
            raise rows.error(point[0], "each trim must have every point, all at the same drafts. Add the missing rows.")
    return np.array(points)


def _slices(rows: Rows, at: Index, points_m: Array, whole: tuple[Array, Array], scale: float) -> tuple[Array, Array]:
    """The buoyancy of each slice at each draft, and its moment about the AP. The first and last are her overhangs."""
    aft_t, about_tm = scale * rows["aft_t"][at], scale * rows["moment_aft_tm"][at]
    slack_t, gaps_m = ROUNDING_SHARE * aft_t.max(), np.diff(points_m)[:, None]
    forces_t, arms_tm = np.diff(aft_t, axis=0), np.diff(about_tm, axis=0) - aft_t[:-1] * gaps_m
    rows.refuse((forces_t < -slack_t).ravel(), "aft_t is less than at the point aft of it. Check both.", at[1:].ravel())
    rows.refuse(
        (np.abs(arms_tm - forces_t * gaps_m / 2) > (forces_t / 2 + slack_t) * gaps_m).ravel(),
        "moment_aft_tm does not fit aft_t here and at the point aft of it. Give it about this point, in t·m.",
        at[1:].ravel(),
    )
    running_t = np.vstack([0 * whole[0], aft_t, whole[0]])
    running_tm = np.vstack([0 * whole[0], aft_t * points_m[:, None] - about_tm, whole[0] * np.nan_to_num(whole[1])])
    return np.diff(running_t, axis=0), np.diff(running_tm, axis=0)


def _edges_m(points_m: Array, forces_t: Array, moments_tm: Array, lpp_m: float) -> Array:
    """The ends of the slices. An overhang is twice as long as its centre is from the point.

    Her bow is never much shorter than the way to the FP, or its sections would be so steep that no waterline settles.
    If the table reaches her bow, what the hydrostatic table has left is only a difference between the two, and it gets
    no length. So it is with a centre that is not near the bow.
    """
    lengths_m = []
    for end, way in (0, -1), (-1, 1):
        wet = forces_t[end] > 0.3 * forces_t[end].max()
        arms_m = way * (moments_tm[end][wet] / forces_t[end][wet] - points_m[end])
        arm_m = float(np.median(arms_m)) if wet.any() else 0.0
        beyond = end == -1 and points_m[-1] > 0.999 * lpp_m and not 0 < arm_m < 0.04 * lpp_m
        least_m = max(0.005 * lpp_m, 2 / 3 * (lpp_m - points_m[-1]) if end else 0.0)
        lengths_m.append(0.0 if beyond or not wet.any() else min(max(2 * arm_m, least_m), WIDEST_GAP * lpp_m))
    return np.concatenate([points_m[:1] - lengths_m[0], points_m, points_m[-1:] + lengths_m[1]])


def _sections(
    edges_m: Array, forces_t: Array, moments_tm: Array, drafts_m: Array, trim_m: float, reach_m: float, ship: ShipFile
) -> Bonjean:
    """The sections of each slice, for one trim. Their curves are carried on by `reach_m` at both ends."""
    stations, density_t_m3, lpp_m = [], ship.conventions.table_density_t_m3, ship.particulars.lpp_m
    dry = bool(np.abs(forces_t[:, 0]).sum() <= ROUNDING_SHARE * forces_t.sum(axis=0).max())
    keys_m = np.unique([drafts_m[0] - reach_m, *drafts_m, *(drafts_m[1:] + drafts_m[:-1]) / 2, drafts_m[-1] + reach_m])
    forces_t, moments_tm = (_on_a_curve(drafts_m, each, keys_m) for each in (forces_t, moments_tm))
    for aft_m, fore_m, force_t, moment_tm in zip(edges_m[:-1], edges_m[1:], forces_t, moments_tm, strict=True):
        if (length_m := fore_m - aft_m) > 0:
            mean_m2 = force_t / length_m / density_t_m3
            rise_m2 = 6 * (moment_tm - force_t * (aft_m + fore_m) / 2) / length_m**2 / density_t_m3
            for share in np.linspace(0, 1, 1 + math.ceil(length_m / (SPACING * lpp_m))).tolist():
                x_m = float(aft_m * (1 - share) + fore_m * share)
                areas_m2 = mean_m2 + (2 * share - 1) * rise_m2
                stations.append((x_m, keys_m + trim_m * (0.5 - x_m / lpp_m), areas_m2))
    return Bonjean.of(stations, dry)


def _on_a_curve(drafts_m: Array, values: Array, at_m: Array) -> Array:
    """Each row of values, read on a cubic between two drafts, and on a straight line beyond the first and last."""
    rows = np.searchsorted(drafts_m, at_m).clip(1, len(drafts_m) - 1) - 1
    step_m, rise = np.diff(drafts_m)[rows], np.diff(values)[:, rows]
    share, slopes = (
        (at_m - drafts_m[rows]) / step_m,
        np.gradient(values, drafts_m, axis=1, edge_order=2 if len(drafts_m) > 2 else 1),
    )
    bends = (1 - share) * (slopes[:, rows] * step_m - rise) - share * (slopes[:, rows + 1] * step_m - rise)
    read: Array = values[:, rows] + share * rise + (share * (1 - share)).clip(0) * bends
    return read
