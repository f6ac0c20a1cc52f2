"""Warnings: things that break no rule, but that an officer should look at before trusting the result."""

from collections.abc import Iterator

from loadmaster.engine.calculation import stability_tables
from loadmaster.engine.floating import WARN_TRIM_BEYOND, trim_beyond
from loadmaster.engine.load_line_marks import keys_above_convention
from loadmaster.engine.loading.cargo import weights_of
from loadmaster.model.errors import some
from loadmaster.model.figures import Figures
from loadmaster.model.result import Check
from loadmaster.model.unknown import Unknown, known, need
from loadmaster.rules import departure, gauges
from loadmaster.rules.common_checks import exceeds_filling_limit, filled_spaces, overfilled
from loadmaster.rules.rule_sets import RULE_SETS, least_observed_gm_m
from loadmaster.rules.stability import dynamic

LIST_DEG = 2.0
SLIGHT_GM_M = 0.001
UNUSUAL_DENSITY = 0.15
"""A share of the tank's usual density."""
HEAVY_POINT_LOAD = 0.02
"""A share of the displacement."""
WATERLINE_MISMATCH = 0.001
"""A share of Lpp, between the Bonjean curves' drafts and the hydrostatic table's."""


def warnings(figures: Figures, checks: tuple[Check, ...]) -> tuple[str, ...]:
    least_gm_m = least_observed_gm_m(figures) if figures.condition.observed else 0.0
    observed = departure.warnings(figures.in_port, checks, least_gm_m)
    return (
        *gauges.warnings(figures),
        *_attitude(figures),
        *observed,
        *_ship_data(figures),
        *_spaces(figures),
        *_consumables(figures),
        *_soundings(figures),
        *_weights(figures),
        *_parcels(figures),
        *(warning for rules in RULE_SETS.values() for warning in rules.warnings(figures)),
        *dynamic.warnings(figures),
    )


def _attitude(figures: Figures) -> Iterator[str]:
    position, stability, righting = figures.position, known(figures.stability), known(figures.righting)
    if isinstance(position, Unknown):
        yield f"{position.reason} Her drafts and stability are not known."
        return
    heel_deg = righting.gz.equilibrium_deg if righting else 0.0
    if heel_deg is None:
        yield "She capsizes: there is no angle of equilibrium within her cross curves."
    elif stability and stability.gm_fluid_m < 0:
        yield (
            "Her GM is negative, so any heel is a loll, not a list. Do not move weight to the high side."
            " Fill low tanks one at a time, the low side first."
        )
    elif heel_deg > LIST_DEG:
        yield f"She lists {heel_deg:.1f}°. The drafts shown are at the centreline."
    if min(position.drafts_m) < 0:
        yield f"Her keel is out of the water {'forward' if position.trim_by_stern_m > 0 else 'aft'}."
    if max(position.drafts_m) > figures.ship.particulars.depth_m:
        yield f"Her draft {'aft' if position.trim_by_stern_m > 0 else 'forward'} is more than her depth."


def _ship_data(figures: Figures) -> Iterator[str]:
    ship, position, girder = figures.ship, known(figures.position), known(figures.girder)
    if figures.condition.ship not in (None, ship.name):
        yield f"This condition was made for {figures.condition.ship}, not for {ship.name}."
    if ship.seal.state == "changed":
        yield ship.seal.words
    if ship.outdated:
        yield ship.outdated.reason
    yield from ship.unconfirmed
    if ship.methods.free_surface == "shift" and not any(tank.shifting for tank in ship.tanks.values()):
        yield "Her method is shifting moments, but she has no shifting_moments.csv. The upright inertia is used."
    if known(ship.limit_curve) and "limit-curve" not in ship.rules:
        yield 'The ship has a limit curve that is not checked: add "limit-curve" to rules in ship.toml.'
    if (line := known(ship.load_line)) and (keys := keys_above_convention(ship, line)):
        yield (
            f"{some(keys)} in ship.toml is more than the Load Line Convention allows, so a smaller value is used."
            " Check it."
        )
    if position is None:
        return
    tables = stability_tables(ship)
    optional = ship.flooding_angles, ship.deck_edge_angles, (curve := known(ship.limit_curve)) and curve.table
    tables += [table for table in map(known, optional) if table]
    if beyond := [table.title for table in tables if trim_beyond(table, position) > WARN_TRIM_BEYOND]:
        yield f"Her trim is outside the range of the {some(beyond)}, so the results are less accurate."
    if girder:
        drafts_m = position.drafts_m
        gap_m = max(abs(girder.draft_aft_m - drafts_m.aft), abs(girder.draft_fore_m - drafts_m.fore))
        if gap_m > WATERLINE_MISMATCH * position.lpp_m:
            yield (
                f"The {need(ship.buoyancy).title} and the hydrostatic table differ by {gap_m:.2f} m in draft,"
                " so shear force and bending moment are less accurate."
            )


def _spaces(figures: Figures) -> Iterator[str]:
    if over_capacity := [
        f"{state.space.name} ({state.percent:.1f} %)"
        for state in filled_spaces(figures)
        if state.percent >= 100.05 and not overfilled(state.percent)
    ]:
        yield f"Slightly over capacity, and counted in full: {some(over_capacity)}."
    tanks = [tank for tank in figures.loading.tanks if tank.percent > 0]
    if no_ullage := [
        f"{tank.space.name} ({tank.percent:.1f} %, limit {tank.space.filling_limit_percent:g} %)"
        for tank in tanks
        if exceeds_filling_limit(tank)
        and tank.space.contents not in ("cargo", "other")
        and tank.space.filling_limit_percent < 100
    ]:
        yield f"Above the filling limit, and could overflow: {some(no_ullage)}."
    if unusual := [
        f"{tank.space.name} ({tank.density_t_m3:g} t/m³)"
        for tank in tanks
        if tank.space.contents not in ("cargo", "other")
        and abs(tank.density_t_m3 / tank.space.density_t_m3 - 1) > UNUSUAL_DENSITY
    ]:
        yield f"The density is far from the usual value in {some(unusual)}. Check it."


def _consumables(figures: Figures) -> Iterator[str]:
    if slack := figures.state("consumables-slack"):
        loss_m = slack.figures.loading.free_surface_correction_m - figures.loading.free_surface_correction_m
        if loss_m >= SLIGHT_GM_M:
            yield (
                f"Her stability is also checked {slack.words}, as at sea (IS Code B 3.1.4)."
                f" That reduces her GM by {loss_m:.3f} m. To include it in the results, set “Free surf.” to max."
            )


def _soundings(figures: Figures) -> Iterator[str]:
    trim_m, heel_deg = figures.loading.attitude
    fills = figures.condition.tanks
    sounded = [
        (table, state, attitude, slack)
        for state in figures.loading.tanks
        for table, attitude, slack in ((state.space.by_trim, trim_m, 0.05), (state.space.by_heel, heel_deg, 0.1))
        if table and state.space.id in fills and fills[state.space.id].measure[0] in ("sounding_m", "ullage_m")
    ]
    if names := {state.space.name: 0 for table, state, attitude, slack in sounded if table.beyond(attitude) > slack}:
        tanks = some([*names])
        yield f"Her trim or heel is outside the sounding tables of {tanks}, so those volumes are less accurate."
    if names := {state.space.name: 0 for table, state, at, _ in sounded if table.is_blank(state.sounding_m, at)}:
        yield (
            f"The corrections for {some([*names])} are blank at this sounding."
            " The nearest is used, so those volumes are less accurate."
        )


def _weights(figures: Figures) -> Iterator[str]:
    hull = figures.ship.particulars
    overhang_m = max((hull.loa_m or 0.0) - hull.lpp_m, 0.05 * hull.lpp_m)
    heavy_t = HEAVY_POINT_LOAD * figures.loading.total.mass_t
    pairs = weights_of(figures.loading)
    weights = [item for weight, item in pairs if item.mass_t > 0 and weight.jib_head_m is None]
    counted = zip(figures.condition.weights, figures.loading.entries, strict=False)
    if cargo := [entered.name for entered, weight in counted if entered.kind != weight.kind and entered.mass_t]:
        yield f"Checked as deck cargo: {some(cargo)}. Ballast on deck counts as cargo. So do heavy stores on deck."
    if missing_t := sum(weight.mass_t for weight in figures.condition.weights if weight.missing):
        yield f"{missing_t:.0f} t is subtracted as missing. Find the entry that is wrong, and correct it."
    if extra_t := sum(item.mass_t for _, item in weights_of(figures.loading, "unexplained") if item.mass_t > 0):
        yield (
            f"{extra_t:.0f} t is unexplained. Its deck load, its windage and its effect on visibility are not checked."
            " Find out what it is."
        )
    if low := [item.name for item in weights if item.vcg_m <= 0]:
        yield f"At or below the baseline: {some(low)}. Check the VCG."
    if outside := [
        item.name
        for item in weights
        if item.aft_m < -overhang_m or item.fore_m > hull.lpp_m + overhang_m or abs(item.tcg_m) > hull.breadth_m / 2
    ]:
        yield (
            f"Outside the hull: {some(outside)}."
            f" Check the LCG and TCG. On this ship, LCG is measured {figures.ship.axes.x_words}."
        )
    if known(figures.girder) and (points := [w.name for w in weights if w.aft_m == w.fore_m and w.mass_t > heavy_t]):
        yield (
            f"Counted as a point load: {some(points)}."
            " Enter “Aft end” and “Fore end” to get the correct shear force and bending moment."
        )


def _parcels(figures: Figures) -> Iterator[str]:
    stowed = [each for each, _ in figures.loading.parcels if each.mass_t]
    if under := [each.space.name for each in figures.loading.holds if each.parcels_m3 and each.item.mass_t]:
        yield f"The bulk cargo in {some(under)} is counted under the parcels. If it is on top, enter it as a parcel."
    if stacked := [each.name for each in stowed if each.parcel.size_m and any(low.size_m for low in each.beneath)]:
        yield f"Stacked on another parcel: {some(stacked)}. If that is not so, give each its own LCG and TCG."
