"""Displacement and GM from observed drafts, a timed roll or a heel test."""

import math
from typing import NamedTuple

from loadmaster.engine.floating import MAX_TRIM_BEYOND, float_upright
from loadmaster.engine.stability import roll_period_s
from loadmaster.model.condition import Observed
from loadmaster.model.figures import DraftCheck, FloatingPosition, Loading
from loadmaster.model.ship import Hydrostatics, Ship, Stations
from loadmaster.model.unknown import UnknownError, need

NO_DRAFTS = "No drafts have been observed."


class TableReading(NamedTuple):
    """What her hydrostatic table gives for an observed draft and trim, in the table's own water."""

    trim_by_stern_m: float
    at_draft_t: float
    at_draft: Hydrostatics
    mct_rise: float | None
    """The change of MCT per metre of draft. None if the table is read at her trim, and needs no correction."""
    first_t: float
    """The first trim correction. `second_t` is the second."""
    second_t: float
    row: Hydrostatics
    """At the corrected displacement, or at the end of the table if that is nearer."""

    @property
    def displacement_t(self) -> float:
        return self.at_draft_t + self.first_t + self.second_t


def check_drafts(ship: Ship, observed: Observed | None, loading: Loading) -> DraftCheck:
    """Compares the observed drafts with the entries. Raises `UnknownError` if there are none."""
    if not observed or observed.draft_aft_m is None or observed.draft_fore_m is None or not observed.water_density_t_m3:
        raise UnknownError(NO_DRAFTS)
    total, lpp_m, density_t_m3 = loading.total, ship.particulars.lpp_m, observed.water_density_t_m3
    expected = float_upright(ship, total, density_t_m3)
    drafts_m = at_perpendiculars(ship, observed.draft_aft_m, observed.draft_mid_m, observed.draft_fore_m)
    trim_m = drafts_m.aft - drafts_m.fore
    table = read_table(ship, (drafts_m.aft + 6 * drafts_m.mid + drafts_m.fore) / 8, trim_m)
    displacement_t = table.displacement_t * density_t_m3 / ship.table_density_t_m3
    unexplained_t = displacement_t - total.mass_t
    moment_tm = displacement_t * lcg_m(ship, table, total.vcg_m) - total.mass_t * total.lcg_m
    x_m = moment_tm / unexplained_t if abs(unexplained_t) > 0.05 else math.inf
    height_m = worst_height_m(ship, loading, unexplained_t)
    return DraftCheck(
        drafts_m=drafts_m,
        sag_m=None if observed.draft_mid_m is None else drafts_m.mid - (drafts_m.aft + drafts_m.fore) / 2,
        displacement_t=displacement_t,
        expected=expected,
        unexplained_t=unexplained_t,
        unexplained_x_m=x_m if 0 <= x_m <= lpp_m else None,
        worst_height_m=height_m,
        worst_gm_m=table.row.km_m - (total.mass_t * loading.kg_fluid_m + unexplained_t * height_m) / displacement_t,
    )


def at_perpendiculars(
    ship: Ship, aft_m: float, mid_m: float | None, fore_m: float, marks_m: Stations | None = None
) -> Stations:
    """The moulded drafts at the perpendiculars and amidships, from those read at her marks or at `marks_m`."""
    lpp_m, keel_m, marks_m = ship.particulars.lpp_m, ship.particulars.keel_thickness_m, marks_m or ship.drafts_read_x_m
    slope = (aft_m - fore_m) / (marks_m.fore - marks_m.aft)
    at_ap_m, at_fp_m = aft_m + slope * marks_m.aft, fore_m - slope * (lpp_m - marks_m.fore)
    midships_m = (at_ap_m + at_fp_m) / 2 if mid_m is None else mid_m - slope * (lpp_m / 2 - marks_m.mid)
    return Stations(at_ap_m - keel_m, midships_m - keel_m, at_fp_m - keel_m)


def read_table(ship: Ship, quarter_mean_m: float, trim_m: float, reach: float = MAX_TRIM_BEYOND) -> TableReading:
    """The displacement as in a draft survey: from trimmed tables, or with the first and second trim corrections."""
    table, lpp_m = ship.displacements, ship.particulars.lpp_m
    if abs(trim_m - table.nearest_trim_m(trim_m)) > reach * lpp_m:
        raise UnknownError(
            f"The observed trim, {abs(trim_m):.2f} m, is too far outside the range of the hydrostatic table."
        )
    at_draft_t, row = _at_draft(ship, quarter_mean_m, trim_m)
    if len(table.pages) > 1:
        return TableReading(trim_m, at_draft_t, row, None, 0.0, 0.0, row)
    change_m, keys_m = trim_m - table.trims_m[0], table.pages[0].keys
    low_m, high_m = max(quarter_mean_m - 0.5, keys_m[0]), min(quarter_mean_m + 0.5, keys_m[-1])
    high, low = (_at_draft(ship, draft_m, trim_m)[1] for draft_m in (high_m, low_m))
    mct_rise = (high.mct_tm_cm - low.mct_tm_cm) / (high_m - low_m)
    first_t, second_t = 100 * change_m * (0.5 - row.lcf_m / lpp_m) * row.tpc_t_cm, 50 * change_m**2 * mct_rise / lpp_m
    # A surveyor copies only the rows round her draft, and the corrections may lead past them.
    first_row_t, last_row_t = ship.hydrostatics.pages[0].keys[0], ship.hydrostatics.pages[0].keys[-1]
    corrected = need(ship.hydrostatics_at(min(max(at_draft_t + first_t + second_t, first_row_t), last_row_t), trim_m))
    return TableReading(trim_m, at_draft_t, row, mct_rise, first_t, second_t, corrected)


def list_correction_t(ship: Ship, mid_m: float, across_m: float, trim_m: float) -> float:
    """The list correction: 6 × the difference of the two drafts amidships × the difference of their TPCs."""
    pages = ship.displacements.pages
    first_m, last_m = max(page.keys[0] for page in pages), min(page.keys[-1] for page in pages)
    drafts_m = (min(max(mid_m + side * across_m / 2, first_m), last_m) for side in (1, -1))
    deep, shallow = (_at_draft(ship, draft_m, trim_m)[1] for draft_m in drafts_m)
    return 6 * across_m * (deep.tpc_t_cm - shallow.tpc_t_cm)


def lcg_m(ship: Ship, table: TableReading, kg_m: float) -> float:
    """The LCG at which she rests as she is read. With tables for one trim, B is moved by the hand method."""
    row, trim_m = table.row, table.trim_by_stern_m
    page_trim_m = trim_m if len(ship.hydrostatics.pages) > 1 else ship.hydrostatics.trims_m[0]
    by_hand_m = (trim_m - page_trim_m) * 100 * row.mct_tm_cm / table.displacement_t
    return ship.resting_lcg_m(row, page_trim_m, kg_m) - by_hand_m


def _at_draft(ship: Ship, draft_m: float, trim_m: float) -> tuple[float, Hydrostatics]:
    displacement_t = float(need(ship.displacements.at(draft_m, trim_m))[0])
    return displacement_t, need(ship.hydrostatics_at(displacement_t, trim_m))


def ship_roll_period_s(ship: Ship, position: FloatingPosition, gm_m: float) -> float:
    """The roll period, T = 2 C B / √GM, with her own C or else that of IS Code A 2.3.4."""
    breadth_m, own = ship.particulars.breadth_m, ship.departure.roll_coefficient
    if own:
        return 2 * own * breadth_m / math.sqrt(gm_m)
    return roll_period_s(breadth_m, position.draft_mid_m, position.hydrostatics.lwl_m, gm_m)


def gm_from_roll_m(ship: Ship, position: FloatingPosition, period_s: float) -> float:
    return (ship_roll_period_s(ship, position, 1.0) / period_s) ** 2


def gm_from_heel_m(position: FloatingPosition, displacement_t: float, moment_tm: float, heel_deg: float) -> float:
    """GM = moment / (Δ tan φ), less the ½ BM tan² φ by which a wall-sided hull stiffens as she heels."""
    tan, row = math.tan(math.radians(heel_deg)), position.hydrostatics
    return moment_tm / (displacement_t * tan) - (row.km_m - row.kb_m) * tan**2 / 2


def worst_height_m(ship: Ship, loading: Loading, unexplained_t: float) -> float:
    """The worst likely VCG of unexplained tonnes.

    Extra mass is put on deck, or as high as anything entered. Missing mass is taken from the lowest entries.
    """
    items = [item for item in loading.items if item.mass_t > 0]
    if unexplained_t >= 0:
        return max([ship.particulars.depth_m, *(item.vcg_m for item in items)])
    left_t, moment_tm = -unexplained_t, 0.0
    for item in [*sorted(items, key=lambda item: item.vcg_m), ship.lightship]:
        moment_tm += min(left_t, item.mass_t) * item.vcg_m
        left_t -= min(left_t, item.mass_t)
    return moment_tm / -unexplained_t
