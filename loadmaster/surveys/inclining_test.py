"""An inclining test or a lightweight check (IS Code B 8 and annex 1). It changes nothing in the ship's data."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from loadmaster.engine.loading.weights import combine, weigh
from loadmaster.engine.observed import lcg_m
from loadmaster.model.condition import Condition, Weight
from loadmaster.model.errors import EntryError, some
from loadmaster.model.item import Item
from loadmaster.model.result import Advice, Check, Status, Verdict
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude
from loadmaster.model.survey import Inclining
from loadmaster.model.tables import Array
from loadmaster.model.unknown import UnknownError, need
from loadmaster.surveys.draft_survey import SurveyDisplacement, survey_displacement, warnings_for

OUTLIER_DEVIATIONS = 4.0
"""An outlier is this many robust standard deviations off the line, and more than `MIN_OUTLIER_SHARE`."""
MIN_OUTLIER_SHARE = 0.02
"""The least distance of an outlier from the line, as a share of the greatest deflection."""
MIN_SHIFTS = 6
HEEL_DEG = 1.0, 4.0
MIN_DEFLECTION_MM = 150.0
UNLIKELY_VCG_FALL = 0.05
"""A VCG that is lower than the booklet's by more than this share of it brings a warning."""
GREATEST_GM_ERROR = 0.02
"""The greatest standard error of GM, and the greatest spread between pendulums, as a share of GM."""


class PendulumReading(NamedTuple):
    """One pendulum's reading after one shift of weight."""

    shift: int
    """The shift's number; 0 is the start."""
    pendulum: int
    moment_tm: float
    """The heeling moment of all the shifts so far, to starboard."""
    tangent: float
    off_mm: float
    """The reading's distance from the fitted line, in millimetres on that pendulum."""
    outlier: bool


class Fit(NamedTuple):
    """The least-squares line through the pendulum readings, and the GM that it gives."""

    points: tuple[PendulumReading, ...]
    plain_gm_m: float
    """GM by moment / (Δ tan φ), with no correction."""
    gm_m: float
    """The fluid GM upright: corrected for the stability that a wall-sided hull gains as she heels."""
    error_m: float
    """The standard error of GM."""
    with_outliers_m: float
    """The GM if no reading is left out."""
    by_pendulum_m: tuple[float, ...]
    """The GM from each pendulum alone."""
    tangent_at_rest: float
    tangent_per_tm: float


@dataclass(frozen=True, slots=True)
class IncliningResult:
    ship: Ship
    test: Inclining
    afloat: SurveyDisplacement
    fit: Fit | None
    """None for a lightweight check, which has no shifts."""
    as_found: Item
    """The ship as she was at the test. Without a fit, its VCG is calculated from the booklet's lightship."""
    changes: tuple[Item, ...]
    """What is added to `as_found` to give the lightship. What comes off has a negative mass."""
    lightship: Item

    @property
    def checks(self) -> tuple[Check, ...]:
        own, found, lpp_m = self.ship.lightship, self.lightship, self.ship.particulars.rule_length_m
        rule = "IS Code B 8.1.5"
        checks = [
            _check_at_most("mass", "Change of mass", rule, 100 * abs(found.mass_t / own.mass_t - 1), 2.0, "%"),
            _check_at_most("lcg", "Change of LCG", rule, abs(found.lcg_m - own.lcg_m), 0.01 * lpp_m, "m"),
        ]
        if self.fit:
            limit_m = min(0.01 * own.vcg_m, 0.05)
            checks.append(
                _check_at_most("vcg", "Rise of VCG", "As IACS UR L5 table 1", found.vcg_m - own.vcg_m, limit_m, "m")
            )
        return tuple(checks)

    @property
    def verdict(self) -> Verdict:
        """A fail if any check fails. Otherwise any warning makes it incomplete."""
        return (
            "fail" if any(c.status == "fail" for c in self.checks) else "incomplete" if [*self.warnings()] else "pass"
        )

    def warnings(self) -> Iterator[str]:
        yield from (warning[0].upper() + warning[1:] for warning in warnings_for(self.ship, self.afloat))
        test, fit = self.test, self.fit
        if fit is None:
            return
        if outlier_shifts := sorted({point.shift for point in fit.points if point.outlier}):
            shifts = ", ".join(map(str, outlier_shifts))
            yield f"Readings at shift {shifts} are far from the line, and are left out. Repeat or explain them."
        if len(test.shifts) < MIN_SHIFTS or len(test.pendulums_m) < 2:
            yield f"A test needs at least {MIN_SHIFTS} shifts and two pendulums."
        tangents = [point.tangent for point in fit.points if not point.outlier]
        reach = min(max(tangents), -min(tangents))
        if reach < math.tan(math.radians(HEEL_DEG[0])) or max(map(abs, tangents)) > math.tan(math.radians(HEEL_DEG[1])):
            yield f"She should heel {HEEL_DEG[0]:g}° to {HEEL_DEG[1]:g}° to each side."
        elif 1000 * reach * min(test.pendulums_m) < MIN_DEFLECTION_MM:
            yield f"Each pendulum should swing {MIN_DEFLECTION_MM:g} mm or more to each side."
        rise, least_m = self.checks[-1], min([fit.gm_m - 2 * fit.error_m, *fit.by_pendulum_m])
        if max([fit.gm_m, *fit.by_pendulum_m]) - min([fit.gm_m, *fit.by_pendulum_m]) > GREATEST_GM_ERROR * fit.gm_m:
            yield f"The pendulums disagree: their GMs are {some([f'{each:.3f} m' for each in fit.by_pendulum_m], 6)}."
        elif 0 <= (rise.margin or 0.0) < (fit.gm_m - least_m) * self.as_found.mass_t / self.lightship.mass_t:
            yield "The test is not exact enough to show that her VCG has not risen."
        if fit.error_m > GREATEST_GM_ERROR * fit.gm_m:
            yield "The readings scatter widely. Check for wind, tight moorings, loose liquid, or touching the bottom."
        if self.lightship.vcg_m < (1 - UNLIKELY_VCG_FALL) * self.ship.lightship.vcg_m:
            yield "Her VCG is far below her booklet's, which is unlikely. Check the weights and the pendulum lengths."
        if not test.to_remove and not self.afloat.tanks:
            yield "No weights are entered to come off, so the test weights count as part of the lightship."


def calculate_inclining(ship: Ship, test: Inclining) -> IncliningResult:
    """Calculates the lightship from an inclining test or a lightweight check."""
    ship.require_name(test.ship)
    if test.drafts is None:
        raise EntryError("drafts", "is missing. Give the six drafts and the dock water's density.")
    part = survey_displacement(ship, test.drafts, "drafts")
    mass_t, row = part.displacement_t, part.table.row
    try:
        row.require("km_m")
        row.require("lcb_m")
        need(ship.hydrostatics_at(part.table.displacement_t, part.trim_by_stern_m))
    except UnknownError as error:
        raise EntryError("drafts", error.unknown.reason) from None
    off = [*(state.item for state in part.tanks), *_as_items(ship, test.to_remove, "to_remove")]
    changes = (*(item._replace(mass_t=-item.mass_t) for item in off), *_as_items(ship, test.to_add, "to_add"))
    light_t, surface_tm = mass_t + sum(item.mass_t for item in changes), sum(item.fsm_tm for item in off)
    if light_t <= 0:
        raise EntryError("to_remove", "the weights and tanks to come off are more than her displacement. Check them.")
    at_rest = math.tan(math.radians(part.heel_to_starboard_deg))
    fit = _fit(test, mass_t, row.km_m - row.kb_m, at_rest) if test.shifts else None
    kg_m = (light_t * ship.lightship.vcg_m - sum(item.mass_t * item.vcg_m for item in changes)) / mass_t
    gm_m = fit.gm_m if fit else row.km_m - kg_m - surface_tm / mass_t
    kg_m = row.km_m - gm_m - surface_tm / mass_t
    x_m, y_m = lcg_m(ship, part.table, kg_m), at_rest * (gm_m + (row.km_m - row.kb_m) * at_rest**2 / 2)
    as_found = Item("As found", mass_t, x_m, y_m, kg_m, surface_tm, x_m, x_m)
    lightship = combine("Lightship, by this test", [as_found, *changes])._replace(fsm_tm=0.0)
    return IncliningResult(ship, test, part, fit, as_found, changes, lightship)


def _as_items(ship: Ship, weights: tuple[Weight, ...], key: str) -> tuple[Item, ...]:
    try:
        return weigh(ship, Condition(weights=weights), Attitude()).weights
    except EntryError as error:
        raise EntryError(error.key.replace("weights", key, 1), error.problem) from None


def _fit(test: Inclining, mass_t: float, bm_m: float, at_rest: float) -> Fit:
    """Fits tan φ against the heeling moment, which is the more exactly known. The line need not pass through zero."""
    moments_tm = [0.0, *accumulate(shift.mass_t * shift.to_starboard_m for shift in test.shifts)]
    lengths_mm = 1000 * np.array(test.pendulums_m)
    deflections_mm = np.array([[0.0] * len(lengths_mm), *(shift.deflections_mm for shift in test.shifts)])
    x, y = np.repeat(moments_tm, len(lengths_mm)) / mass_t, (deflections_mm / lengths_mm).ravel()
    if not np.ptp(x):
        raise EntryError("shifts", "no weight is moved across the ship.")
    kept = ~_outliers(x, y)
    kept |= not np.ptp(x[kept])
    stiffening = bm_m * ((y + at_rest) ** 3 - at_rest**3) / 2
    (plain, start), slope = np.polyfit(x[kept], y[kept], 1), float(np.polyfit((x - stiffening)[kept], y[kept], 1)[0])
    whole = float(np.polyfit(x - stiffening, y, 1)[0])
    if min(plain, slope, whole) <= 1e-6:
        raise EntryError(
            "shifts", "she does not heel towards the weights. Give shifts and readings as positive to starboard."
        )
    off = y - start - plain * x
    error = math.sqrt((off[kept] ** 2).sum() / max(kept.sum() - 2, 1) / (x[kept].var() * kept.sum())) / slope**2
    own = (kept & (np.arange(len(x)) % len(lengths_mm) == at) for at in range(len(lengths_mm)))
    slopes = [
        float(np.polyfit((x - stiffening)[each], y[each], 1)[0]) for each in own if each.any() and np.ptp(x[each])
    ]
    alone_m = [1 / max(each, 1e-6) for each in slopes]
    places = [divmod(at, len(lengths_mm)) for at in range(len(x))]
    points = tuple(
        PendulumReading(
            shift, pendulum, moments_tm[shift], float(y[at]), float(off[at] * lengths_mm[pendulum]), not kept[at]
        )
        for at, (shift, pendulum) in enumerate(places)
    )
    return Fit(
        points, float(1 / plain), 1 / slope, error, 1 / whole, tuple(alone_m), float(start), float(plain / mass_t)
    )


def _outliers(x: Array, y: Array) -> np.ndarray:
    """Which readings are far from the Theil–Sen line. A few wrong readings cannot pull that line towards them."""
    across, up = np.subtract.outer(x, x), np.subtract.outer(y, y)
    off = y - np.median(up[across > 1e-12] / across[across > 1e-12]) * x
    off = abs(off - np.median(off))
    return np.asarray(
        off > max(OUTLIER_DEVIATIONS * 1.4826 * float(np.median(off)), MIN_OUTLIER_SHARE * float(abs(y).max()))
    )


def _check_at_most(name: str, title: str, rule: str, actual: float, limit: float, unit: str) -> Check:
    advice = Advice(
        "Her lightship no longer agrees with her stability booklet.", "Report it to her owner and her flag State."
    )
    status: Status = "pass" if actual <= limit else "fail"
    return Check(f"lightship-{name}", title, rule, status, actual, limit, unit, "", "at most", advice)
