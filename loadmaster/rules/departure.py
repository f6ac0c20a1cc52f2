"""The departure check: observed drafts and GM against the calculated ones. It applies once anything is observed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from loadmaster.engine.load_line_marks import dock_water_allowance_m
from loadmaster.engine.observed import at_perpendiculars, gm_from_heel_m, gm_from_roll_m
from loadmaster.model.cargo import Basis
from loadmaster.model.condition import HoldCargo, Observed, Weight
from loadmaster.model.figures import DraftCheck, Figures
from loadmaster.model.result import Advice, Check
from loadmaster.model.unknown import Unknown, known, need
from loadmaster.rules.criterion import AS_ENTERED, Criterion, Finding, criterion

RULE = "Departure check"
WRONG_MASS = Advice(
    "Her displacement does not agree with the entries, so the other results cannot be trusted.",
    "Read the drafts and the dock water density again. Sound every tank, and check the cargo against its documents."
    " If the difference is real, book it as a weight.",
)
WRONG_TRIM = Advice(
    "Her trim does not agree with the entries. Some weight is not where it was entered.",
    "Read the drafts again. Then look for a tank or a cargo that is entered at the wrong end.",
)
WRONG_GM = Advice(
    "The observed GM is less than the calculated GM, or less than the GM required.",
    "Check the VCG of the cargo. Sound the tanks to find any free surface that is not entered.",
)
MIN_GM_TOLERANCE_M = 0.05
UNLIKELY_GM = 1.5
"""A multiple of the calculated GM. A test that gives more was probably timed or read wrongly."""
MAX_HOG_OR_SAG = 1 / 500
"""The greatest likely hog or sag, as a share of Lpp. More than this is probably a misread draft."""

_NOTHING = Observed.model_construct()


@criterion("observed-mass", "Unexplained tonnes", RULE, "at most", "t", WRONG_MASS, stability=False)
def observed_mass(figures: Figures) -> Finding:
    tolerance_t = figures.ship.departure.tolerance_t or max(
        0.01 * figures.loading.total.mass_t, 2 * need(figures.position).hydrostatics.tpc_t_cm
    )
    drafts = figures.draft_check
    if isinstance(drafts, Unknown):
        # If the entries lie within her tables and the drafts do not, the drafts contradict the entries.
        need(figures.trim_out_of_range or figures.position)
        return Finding(None, tolerance_t, drafts.reason)
    return Finding(abs(drafts.unexplained_t), tolerance_t, unexplained_words(figures, drafts))


@criterion("observed-trim", "Unexplained trim", RULE, "at most", "m", WRONG_TRIM, stability=False)
def observed_trim(figures: Figures) -> Finding:
    drafts, ship = need(figures.draft_check), figures.ship
    more_m = drafts.trim_by_stern_m - drafts.expected.trim_by_stern_m
    note = f"The observed trim is more by the {'stern' if more_m > 0 else 'head'} than calculated." * (
        abs(more_m) >= 0.005
    )
    return Finding(abs(more_m), ship.departure.tolerance_trim_m or 0.0025 * ship.particulars.lpp_m, note)


@criterion(
    "observed-load-line",
    "Observed draft amidships",
    "Load Line Convention art. 12",
    "at most",
    "m",
    Advice("Her load line mark is under water.", "Discharge cargo or ballast. If she is sagging, less sag also helps."),
    stability=False,
)
def observed_load_line(figures: Figures) -> Finding:
    ship, observed = figures.ship, _observed(figures)
    drafts_m = at_perpendiculars(ship, observed.draft_aft_m or 0.0, observed.draft_mid_m, observed.draft_fore_m or 0.0)
    allowance_m = dock_water_allowance_m(ship, need(ship.load_line), observed.water_density_t_m3 or 0.0)
    note = (
        "Moulded draft."
        if observed.draft_mid_m is not None
        else "This is the mean of the forward and aft drafts, so it does not include any sag."
    )
    return Finding(round(drafts_m.mid, 3), round(need(figures.marks).mark_m + allowance_m, 3), note)


@criterion("observed-gm-roll", "GM from the timed roll", RULE, "at least", "m", WRONG_GM)
def observed_gm_roll(figures: Figures) -> Finding:
    gm_m = gm_from_roll_m(figures.ship, need(figures.position), _observed(figures).roll_period_s or 1.0)
    return _against_entries(figures, gm_m, figures.ship.departure.tolerance_roll_gm_percent)


@criterion("observed-gm-heel", "GM from the heel test", RULE, "at least", "m", WRONG_GM)
def observed_gm_heel(figures: Figures) -> Finding:
    observed, drafts = _observed(figures), known(figures.draft_check)
    displacement_t = drafts.displacement_t if drafts else figures.loading.total.mass_t
    gm_m = gm_from_heel_m(
        need(figures.position), displacement_t, observed.heeling_moment_tm or 0.0, observed.heel_deg or 1.0
    )
    return _against_entries(figures, gm_m, figures.ship.departure.tolerance_heel_gm_percent)


def criteria(figures: Figures, least_gm_m: float) -> list[Criterion]:
    """The criteria for which there is an observation.

    An observed GM must reach `least_gm_m`, whatever the tolerance.
    """
    observed, chosen = _observed(figures), []
    if observed.draft_aft_m is not None:
        chosen += [observed_mass, observed_trim] + ([observed_load_line] if "load-line" in figures.ship.rules else [])
    for each, value in (observed_gm_roll, observed.roll_period_s), (observed_gm_heel, observed.heel_deg):
        chosen += [_no_less_than(each, least_gm_m)] if value else []
    return [replace(each, changes=AS_ENTERED) for each in chosen]


def warnings(figures: Figures, checks: tuple[Check, ...], least_m: float) -> Iterator[str]:
    observed, drafts, stability = _observed(figures), known(figures.draft_check), known(figures.stability)
    if drafts and stability and drafts.worst_gm_m < least_m <= stability.gm_fluid_m:
        yield (
            f"If the unexplained tonnes are at the worst height, her GM is {drafts.worst_gm_m:.3f} m."
            f" The GM required is {least_m:.3f} m."
        )
    if drafts and abs(drafts.sag_m or 0.0) > MAX_HOG_OR_SAG * figures.ship.particulars.lpp_m:
        yield "The observed drafts show more hog or sag than is likely. Read them again."
    if observed.water_density_t_m3 not in (None, figures.condition.water_density_t_m3):
        yield (
            f"The drafts were read in water of {observed.water_density_t_m3:g} t/m³. The condition has a different"
            " density."
        )
    for check in checks:
        if check.id.startswith("observed-gm") and stability and _unlikely(check.actual or 0.0, stability.gm_fluid_m):
            yield f"{check.title} is far above the calculated GM. Repeat the test, and check the entries."
    if estimated_t := tonnes_by_basis(figures)["estimated"]:
        yield f"{estimated_t:.0f} t of the deadweight is only estimated."


def tonnes_by_basis(figures: Figures) -> dict[Basis | None, float]:
    """The tonnes entered as measured, declared and estimated. Entries that are not marked are under None."""
    condition, loading = figures.condition, figures.loading
    tonnes_t: dict[Basis | None, float] = dict.fromkeys([*get_args(Basis), None], 0.0)
    for tank in (tank for tank in loading.tanks if tank.item.mass_t):
        tonnes_t[condition.tanks[tank.space.id].basis] += tank.item.mass_t
    entries: list[HoldCargo | Weight] = [*condition.holds.values(), *loading.entries]
    for entry in entries:
        tonnes_t[entry.basis] += entry.mass_t
    return tonnes_t


def unexplained_words(figures: Figures, drafts: DraftCheck) -> str:
    """A sentence that gives the unexplained tonnes and their likely position."""
    if abs(drafts.unexplained_t) < 0.5:
        return "The displacement agrees with the entries."
    amount = (
        f"{abs(drafts.unexplained_t):.0f} t {'more' if drafts.unexplained_t > 0 else 'less'} is aboard than entered"
    )
    if drafts.unexplained_x_m is None:
        return f"{amount}. One weight alone cannot also explain the trim."
    return f"{amount}, at about {figures.ship.place(drafts.unexplained_x_m)}."


def _observed(figures: Figures) -> Observed:
    return figures.condition.observed or _NOTHING


def _against_entries(figures: Figures, gm_m: float, tolerance_percent: float) -> Finding:
    entered_m = need(figures.stability).gm_fluid_m
    limit_m = entered_m - max(tolerance_percent / 100 * entered_m, MIN_GM_TOLERANCE_M)
    missing_data = Unknown(
        f"The test gives a GM of {gm_m:.2f} m, far above the calculated {entered_m:.2f} m. Repeat it, or clear it."
    )
    note = f"The calculated fluid GM is {entered_m:.3f} m."
    return Finding(gm_m, limit_m, note, missing_data if _unlikely(gm_m, entered_m) else None)


def _unlikely(observed_gm_m: float, entered_gm_m: float) -> bool:
    return observed_gm_m > UNLIKELY_GM * max(entered_gm_m, 0.15)


def _no_less_than(each: Criterion, least_gm_m: float) -> Criterion:
    def measure(figures: Figures) -> Finding:
        found = each.measure(figures)
        return found._replace(limit=max(found.limit or 0.0, least_gm_m))

    return replace(each, measure=measure)
