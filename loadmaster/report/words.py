"""Formatting of numbers and results: directions in words instead of signs, and the booklet's own units."""

import math
import re
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from loadmaster.evaluation import has_damage_cases, is_pending
from loadmaster.model.condition import Condition
from loadmaster.model.fields import GRAVITY_M_S2
from loadmaster.model.result import Check, IntactResult, Result, Status, Verdict
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import known
from loadmaster.rules.common_checks import FILLING_CHECKS
from loadmaster.rules.rule_sets import RULE_SETS, required_gm

UNKNOWN = "?"
STATUS_WORDS: dict[Status, str] = {"pass": "✓ pass", "fail": "✗ FAIL", "not-assessed": "? not assessed"}
VERDICT_WORDS: dict[Verdict, str] = {"pass": "✓ PASS", "fail": "✗ FAIL", "incomplete": "? INCOMPLETE"}
VERDICT_MARKS = {verdict: text[0] for verdict, text in VERDICT_WORDS.items()}
SEAL_BROKEN = "✗ SHIP DATA CHANGED"
ZONE_WORDS = {
    "summer": "Summer",
    "winter": "Winter",
    "tropical": "Tropical",
    "winter-north-atlantic": "Winter North Atlantic",
}
ZONE_WORDS |= {f"timber-{zone}": f"Timber {name}" for zone, name in ZONE_WORDS.items()}

_USUAL_RULE_SETS = {
    "general": "the general stability criteria",
    "weather": "the weather criterion",
    "load-line": "the load line",
    "strength": "shear and bending",
}
_GM_CHECK_IDS = ("gm", "timber-gm", "fishing-gm", "grain-gm", "china-gm", "limit-curve")
_ENTRY_CHECK_IDS = "capacity", "stowage", "observed-mass"
_DIGITS = {"m": 3, "m·rad": 4, "°": 1, "%": 1, "t": 1, "kN": 0, "kN·m": 0, "t·m": 0, "N/mm²": 1, "faults": 0}
# Control characters could redraw a terminal, and direction overrides could reorder the figures beside a name.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]")


class ForceUnits(NamedTuple):
    """The units in which shear and bending are shown. Multiply kN or kN·m by `per_kn` to convert."""

    force: str
    moment: str
    per_kn: float


class ShownDrafts(NamedTuple):
    """The drafts as the console and the plans show them, to the centimetre. The trim is their difference."""

    aft_m: float | None
    mid_m: float | None
    fore_m: float | None

    @property
    def trim_by_stern_m(self) -> float | None:
        return None if self.aft_m is None or self.fore_m is None else round(self.aft_m - self.fore_m, 2)


def shown_drafts(result: IntactResult) -> ShownDrafts:
    """The drafts that an officer reads at her marks; or the moulded ones, if her data has no marks."""
    drafts_m = result.draft_aft_m, result.draft_mid_m, result.draft_fore_m
    if result.figures.ship.draft_marks_x_m:
        drafts_m = result.draft_aft_mark_m, result.draft_mid_mark_m, result.draft_fore_mark_m
    return ShownDrafts(*(None if each is None else round(each, 2) for each in drafts_m))


def draft_kind(ship: Ship) -> str:
    """Which drafts `shown_drafts` gives."""
    return "at the marks" if ship.draft_marks_x_m else "moulded"


def force_units(ship: Ship) -> ForceUnits:
    return ForceUnits("t", "t·m", 1 / GRAVITY_M_S2) if ship.force_unit == "t" else ForceUnits("kN", "kN·m", 1.0)


def printable(text: str) -> str:
    """The text on one line, with control characters and direction overrides replaced by spaces."""
    return _CONTROLS.sub(" ", text)


def number(value: float | None, digits: int) -> str:
    """The value to `digits` decimals, or "?" for None or NaN.

    From 10 000 up, spaces separate the thousands, because many readers take a comma for a decimal mark.
    """
    if value is None or value != value:
        return UNKNOWN
    value = round(value, digits) + 0.0
    return f"{value:,.{digits}f}".replace(",", " ") if abs(value) >= 10_000 else f"{value:.{digits}f}"


def digits_for(unit: str) -> int:
    """The usual number of decimals for a unit."""
    return _DIGITS.get(unit, 2)


def quantity(value: float | None, unit: str, digits: int | None = None) -> str:
    """A value with its unit, like "0.150 m", or "?" for None."""
    text = number(value, digits_for(unit) if digits is None else digits)
    return text if value is None else text + ("" if unit in ("", "°") else " ") + unit


def trim(by_stern_m: float | None, digits: int = 2) -> str:
    """The trim in words, like "0.50 m by the stern" or "even keel"."""
    if by_stern_m is None:
        return UNKNOWN
    if round(by_stern_m, digits) == 0:
        return "even keel"
    return f"{abs(by_stern_m):.{digits}f} m by the {'stern' if by_stern_m > 0 else 'head'}"


def drafts(aft_m: float | None, mid_m: float | None, fore_m: float | None, digits: int = 2) -> str:
    return f"aft {number(aft_m, digits)}, mid {number(mid_m, digits)}, fore {number(fore_m, digits)} m"


def side(to_starboard: float) -> str:
    return "starboard" if to_starboard > 0 else "port"


def capsizes(result: IntactResult) -> bool:
    """Whether the GZ curve is known and has no angle of equilibrium."""
    return bool(result.gz) and result.heel_to_starboard_deg is None


def heel(result: IntactResult) -> str:
    """The heel in words, like "2.0° to port". A loll is never called a list."""
    heel_deg = result.heel_to_starboard_deg
    if heel_deg is None:
        return "CAPSIZES" if capsizes(result) else "LOLL, angle unknown" if result.loll else UNKNOWN
    if result.loll:
        return f"LOLL {abs(heel_deg):.1f}° to {side(heel_deg) if result.tcg_m else 'either side'}"
    return "upright" if round(heel_deg, 1) == 0 else f"{abs(heel_deg):.1f}° to {side(heel_deg)}"


def marks(result: IntactResult) -> str:
    """The tonnes left to the load line, or over it, like "120 t to the marks". Rounded to the safe side."""
    tonnes_t, check = result.tonnes_to_marks_t, result.check("load-line")
    if tonnes_t is None:
        line = known(result.figures.marks)
        return "OVER the marks" if line and line.surely_overloaded else "? t to the marks" if line else "no load line"
    if tonnes_t >= 0:
        return f"{number(tonnes_t // 1, 0)} t to the marks"
    return "at the marks" if check and check.status == "pass" else f"{number(-(tonnes_t // 1), 0)} t OVER the marks"


def percent_of(results: Sequence[IntactResult], check_id: str) -> str:
    """A check's greatest percentage among the results. A fail has a ✗ and is rounded up, never down to its limit."""
    checks = [check for result in results if (check := result.check(check_id))]
    if not checks or any(check.actual is None for check in checks):
        return UNKNOWN
    percent = max(check.actual or 0.0 for check in checks)
    return f"✗ {math.ceil(percent)}" if any(check.status == "fail" for check in checks) else number(percent, 0)


def setting(condition: Condition) -> str:
    """The service, load line zone and water density, like "Sea · Summer · 1.025 t/m³"."""
    density = f"{condition.water_density_t_m3:.4f}".removesuffix("0")
    return f"{condition.service.capitalize()} · {ZONE_WORDS[condition.load_line]} · {density} t/m³"


def timestamp(time: datetime) -> str:
    """A date and time with its offset from UTC."""
    offset = f"{time:%z}"
    return f"{time:%Y-%m-%d %H:%M} UTC{offset[:3]}:{offset[3:5]}"


def check_digits(check: Check, least: int | None = None) -> int:
    """The decimals to show for a check: enough that a failing value never looks equal to its limit."""
    digits = digits_for(check.unit) if least is None else least
    while check.status == "fail" and digits < 8 and number(check.actual, digits) == number(check.limit, digits):
        digits += 1
    return digits


def check_summary(check: Check) -> str:
    """A check in one line, like "Fluid GM 0.102 m, needs 0.150 m"."""
    if check.actual is None:
        return f"{check.title}: {check.note}"
    if check.unit == "faults" and check.where:
        return f"{check.title}: {check.where}" + f", and {check.actual - 1:.0f} more" * (check.actual > 1)
    digits = check_digits(check)
    limit = f"{'needs' if check.bound == 'at least' else 'limit'} {quantity(check.limit, check.unit, digits)}"
    where = f", {check.where}" if check.where else ""
    return f"{check.title} {quantity(check.actual, check.unit, digits)}, {limit}{where}"


def governing_check(result: IntactResult) -> Check:
    """The check that decides the verdict.

    It is the worst fail, or else the first that is not assessed, or else the pass with the least margin.
    """
    by_status = {status: [check for check in result.checks if check.status == status] for status in STATUS_WORDS}
    if failing := by_status["fail"]:
        # A wrong entry or a negative GM causes other failures, so it is named first.
        first = [c for c in failing if c.id in _ENTRY_CHECK_IDS or (result.loll and c.id in _GM_CHECK_IDS)]
        return first[0] if first else min(failing, key=lambda c: (c.id.startswith("owner"), c.relative_margin))
    if by_status["not-assessed"]:
        return by_status["not-assessed"][0]
    # Full tanks and a full load are normal, so they are never named as the nearest limit.
    candidates = [
        check
        for check in result.checks
        if check.limit and not check.id.endswith((*FILLING_CHECKS, "load-line", "cargo-total", "timber-length"))
    ]
    return min(candidates or result.checks, key=lambda check: check.relative_margin)


def gm_required(result: Result) -> str:
    """A sentence that gives the GM required, and the check that sets it."""
    gm_m, set_by, complete = required_gm(result.figures)
    if set_by is None:
        return "Not known."
    if gm_m is None:
        return f"“{set_by.title}” would still fail with more GM."
    return f"{gm_m:.3f} m, for “{set_by.title}”." + " A check that is not assessed may need more." * (not complete)


def verdict_changed_notice(result: Result) -> str:
    """A notice that a valid signature was for a different verdict than this version finds; otherwise empty."""
    signature = result.figures.condition.signature
    pending = is_pending(result) and result.verdict != "fail"
    if signature is None or result.signature != "signed" or signature.verdict == result.verdict or pending:
        return ""
    return f"SIGNED AS {signature.verdict.upper()}, NOW {result.verdict.upper()}"


def other_states(result: Result) -> str:
    """A sentence that names the other states in which the ship is checked; empty if there are none."""
    states = [state.words for state in result.figures.states if len(state.changes) == 1]
    return f"She is also checked {'; '.join(states)}." if states else ""


def not_checked(result: Result) -> str:
    """Sentences that name the usual checks that were not made; empty if all were.

    The verdict does not cover them, so the reader must be told.
    """
    listed = {RULE_SETS[name].alternative_to or name for name in result.figures.ship.rules}
    left_out = [what for name, what in _USUAL_RULE_SETS.items() if name not in listed]
    ship = result.figures.ship
    if ship.particulars.rule_length_m >= 55 and ship.data.bridge is None and "visibility" not in listed:
        left_out.append("bridge visibility, which needs [bridge] in ship.toml")
    sentences = [f"Not checked, because they are not in this ship's rule sets: {'; '.join(left_out)}."] * bool(left_out)
    if ship.subdivision and ship.subdivision.cases and not has_damage_cases(result.figures):
        sentences.append("Damage cases are not checked in harbour, or for a tanker in ballast.")
    return " ".join(sentences)


def reason(result: IntactResult) -> str:
    """The governing check in one line, which says why the verdict is what it is."""
    check = governing_check(result)
    if check.status == "pass":
        return f"Nearest limit: {check_summary(check)}"
    if check.status == "not-assessed" and (outdated := result.figures.ship.outdated):
        return outdated.reason
    if check.status == "not-assessed" and is_pending(result) and check.id.startswith("damage"):
        return "Calculating the damage cases…"
    others = sum(other.status == check.status for other in result.checks) - 1
    text = "She capsizes" if capsizes(result) and check.id != "capacity" else check_summary(check).rstrip(".")
    return text + (f" (+{others} more)" if others else "")
