"""The International Grain Code, part A, 7.1. It applies whenever a hold carries grain, except between pours."""

from collections.abc import Iterator

from loadmaster.engine.loading.holds import is_filled
from loadmaster.model.errors import some
from loadmaster.model.figures import Figures
from loadmaster.model.levers import HeelingLever
from loadmaster.model.result import Advice
from loadmaster.model.unknown import Unknown, UnknownError, need
from loadmaster.rules.criterion import (
    KG_TOO_HIGH,
    LOWER_KG,
    NEEDS_DECK_EDGE,
    NEEDS_DOWNFLOODING,
    Finding,
    RuleSet,
    at_sea,
    criterion,
    downflooding_limit_deg,
    list_deg,
    missing_data_in,
)
from loadmaster.rules.drafts.booklet_limits import TOO_MUCH_LIST
from loadmaster.rules.stability.general import REST_OF_VOYAGE

REMEDY = f"Fill holds completely, so that fewer are partly filled. Correct any list. {LOWER_KG}"
TOO_MUCH_HEEL = Advice("If the grain shifted, she would heel too far.", REMEDY)
LOW_RESERVE = Advice("If the grain shifted, she would have too little residual stability.", REMEDY)
UPRIGHT_DEG = 1.0
DENSEST_M3_T = 1.0
"""No grain has a stowage factor smaller than this."""
CAPSIZES = "If the grain shifted, she would capsize."


@criterion(
    "grain-heel",
    "Heel from a grain shift",
    "Grain Code A 7.1.1",
    "at most",
    "°",
    TOO_MUCH_HEEL,
    needs=NEEDS_DECK_EDGE,
    not_judged="the trimming, the strength of divisions, and her document of authorization",
)
def grain_heel(figures: Figures) -> Finding:
    deck_edge_deg = figures.deck_edge_deg
    limit_deg = 12.0 if isinstance(deck_edge_deg, Unknown) else min(12.0, deck_edge_deg)
    arm = heeling_arm(figures)
    heel_deg = need(figures.righting).gz.less(arm).equilibrium_deg
    note = f"Heeling moment {arm.upright_m * figures.loading.total.mass_t:.0f} t·m; heeling arm {arm.upright_m:.3f} m."
    return Finding(
        heel_deg, limit_deg, CAPSIZES if heel_deg is None else note, _missing_data(figures, deck_edge_deg), arm
    )


@criterion(
    "grain-area",
    "Residual area with grain",
    "Grain Code A 7.1.2",
    "at least",
    "m·rad",
    LOW_RESERVE,
    needs=NEEDS_DOWNFLOODING,
)
def grain_area(figures: Figures) -> Finding:
    """The residual area between GZ and the heeling arm.

    It runs from the heel to the least of 40°, the downflooding angle and the greatest difference between the curves.
    """
    reserve = need(figures.righting).gz.less(heeling_arm(figures))
    heel_deg, end_deg = reserve.equilibrium_deg, min(40.0, downflooding_limit_deg(figures))
    if heel_deg is None:
        return Finding(0.0, 0.075, CAPSIZES)
    if heel_deg < end_deg:
        end_deg = reserve.peak(heel_deg, end_deg).heel_deg
    note = f"From {heel_deg:.1f}° to {end_deg:.1f}°."
    return Finding(reserve.area(heel_deg, end_deg), 0.075, note, _missing_data(figures, figures.downflooding))


@criterion(
    "grain-gm", "Fluid GM with grain", "Grain Code A 7.1.3", "at least", "m", KG_TOO_HIGH, not_judged=REST_OF_VOYAGE
)
def grain_gm(figures: Figures) -> Finding:
    return Finding(need(figures.stability).gm_fluid_m, 0.30)


@criterion(
    "grain-list", "List with grain", "Grain Code A 7.3", "at most", "°", TOO_MUCH_LIST, stability=False, when=at_sea
)
def grain_list(figures: Figures) -> Finding:
    heel_deg = list_deg(figures)
    note = (
        "She must sail upright. The paragraph number is not verified, and the limit is this program's own."
        if heel_deg is not None
        else "She capsizes."
    )
    return Finding(heel_deg, UPRIGHT_DEG, note)


def warnings(figures: Figures) -> Iterator[str]:
    condition, holds = figures.condition, [state for state in figures.loading.holds if state.grain]
    topped = {state.space.id for state in holds if state.parcels_m3}
    marked = {
        key for key, each in condition.holds.items() if each.trimmed is False or (each.trimmed and key not in topped)
    }
    if assumed := [
        state.space.name
        for state in holds
        if state.space.id not in marked
        and is_filled(state.space, state.volume_m3 + state.parcels_m3)
        and not state.space.untrimmed_grain_moment_m4
    ]:
        yield f"The grain in {some(assumed)} is assumed to be trimmed. Mark each hold as trimmed or untrimmed."
    if too_dense := [each.space.name for each in holds if condition.grain_factor_m3_t(each.space.id) < DENSEST_M3_T]:
        yield f"The stowage factor is too small for grain in {some(too_dense)}. Check it with the shipper."


def _missing_data(figures: Figures, angle: object) -> Unknown | None:
    return next(
        (hold.missing_grain_data for hold in figures.loading.holds if hold.missing_grain_data), missing_data_in(angle)
    )


RULES = RuleSet(
    (grain_heel, grain_area, grain_gm, grain_list),
    warnings=warnings,
    applies_unlisted=lambda figures: not figures.working_cargo and any(hold.grain for hold in figures.loading.holds),
    may_be_listed=False,
)


def heeling_arm(figures: Figures) -> HeelingLever:
    """The grain heeling arm (Grain Code, figure A7).

    λ0 = Σ(volumetric moment / stowage factor) / Δ, falling in a straight line to 0.8 λ0 at 40° (figure A7).
    """
    moment_tm = 0.0
    for hold in figures.loading.holds:
        if hold.grain_moment_tm is None:
            raise UnknownError(f"hold_tables.csv has no grain_moment_m4 for {hold.space.name}.")
        moment_tm += hold.grain_moment_tm
    upright_m = moment_tm / figures.loading.total.mass_t
    return HeelingLever("Grain", upright_m, -0.2 * upright_m / 40)
