"""The checks for every ship, whichever rule sets she lists."""

from loadmaster.model.figures import Figures, HoldState, TankState
from loadmaster.model.result import Advice
from loadmaster.model.tables import ROUNDING
from loadmaster.model.unknown import Unknown, need
from loadmaster.rules.criterion import KG_TOO_HIGH, Finding, criterion

OVERFILL_PERCENT = 101.0
"""Booklets round their masses, so a space may be entered this full with only a warning."""

OVERFILLED = Advice(
    "The quantity entered is more than the tank or hold can contain.",
    "Check the quantity, and the density or stowage factor. Move the excess to another tank or hold.",
)

NO_ULLAGE = Advice(
    "The cargo has no space to expand, and could overflow.", "Transfer some cargo to another tank, or discharge it."
)
FILLING_CHECKS = ("capacity", "filling-limit")
"""The ids of the checks on how full a space is. A full space is normal, so they are never the governing check."""


@criterion("capacity", "Fullest tank or hold", "IACS UR L5 4.1.2", "at most", "%", OVERFILLED, stability=False)
def capacity(figures: Figures) -> Finding:
    spaces = sorted(filled_spaces(figures), key=lambda state: -state.percent)
    if not spaces:
        return Finding(0.0, OVERFILL_PERCENT)
    over = [state.space.name for state in spaces if overfilled(state.percent)]
    note = f"Overfilled: {', '.join(over)}." if over else f"{spaces[0].space.name}."
    return Finding(spaces[0].percent, OVERFILL_PERCENT, note, where=f"in {spaces[0].space.name}")


@criterion(
    "filling-limit",
    "Cargo tank filling",
    "Loading manual; IACS UR L5 4.1.2",
    "at most",
    "%",
    NO_ULLAGE,
    stability=False,
    when=lambda figures: bool(_cargo_tanks(figures)),
    worst_of_several=True,
    not_judged="expansion if the cargo gets warmer, sloshing, and the maximum cargo density for the tanks",
)
def filling_limit(figures: Figures) -> Finding:
    tanks = sorted(_cargo_tanks(figures), key=lambda state: state.space.filling_limit_percent - state.percent)
    over = [state.space.name for state in tanks if exceeds_filling_limit(state)]
    note = f"Above the limit: {', '.join(over)}." if over else f"{tanks[0].space.name}."
    return Finding(
        round(tanks[0].percent, 1), tanks[0].space.filling_limit_percent, note, where=f"in {tanks[0].space.name}"
    )


def exceeds_filling_limit(tank: TankState) -> bool:
    """Compared to a tenth of a percent, since booklets round their masses."""
    return round(tank.percent, 1) > tank.space.filling_limit_percent + ROUNDING


def _cargo_tanks(figures: Figures) -> list[TankState]:
    return [state for state in figures.loading.tanks if state.space.may_hold_cargo and state.volume_m3]


@criterion("upright", "Fluid GM above zero", "Good seamanship", "at least", "m", KG_TOO_HIGH)
def upright(figures: Figures) -> Finding:
    """Positive GM and an angle of equilibrium. It catches a ship that her own rule sets would pass without them."""
    gm_m = need(figures.stability).gm_fluid_m
    if not isinstance(figures.righting, Unknown) and figures.righting.gz.equilibrium_deg is None:
        return Finding(None, 0.001, "She capsizes: GZ is never positive.")
    return Finding(gm_m, 0.001)


def overfilled(percent: float) -> bool:
    return percent > OVERFILL_PERCENT + ROUNDING


def filled_spaces(figures: Figures) -> list[TankState | HoldState]:
    states: list[TankState | HoldState] = [*figures.loading.holds, *figures.loading.tanks]
    return [state for state in states if state.percent > 0]
