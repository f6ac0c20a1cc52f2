"""What holds for every ship, whichever rule sets she lists."""

from loadmaster.model.figures import Figures, HoldState, TankState
from loadmaster.model.result import Advice
from loadmaster.model.tables import ROUNDING
from loadmaster.model.unknown import Unknown, need
from loadmaster.rules.criterion import TOP_HEAVY, Finding, criterion

OVERFILL_PERCENT = 101.0
"""Booklets round their masses, so a space may be entered this full with only a warning."""

TOO_MUCH = Advice(
    "More is entered than the space can hold.",
    "Check the quantity, and the density or stowage factor. Put the excess somewhere else.",
)


@criterion("capacity", "Fullest tank or hold", "IACS UR L5 4.1.2", "at most", "%", TOO_MUCH, stability=False)
def capacity(figures: Figures) -> Finding:
    spaces = sorted(filled_spaces(figures), key=lambda state: -state.percent)
    if not spaces:
        return Finding(0.0, OVERFILL_PERCENT)
    over = [state.space.name for state in spaces if overfilled(state.percent)]
    note = f"Overfilled: {', '.join(over)}." if over else f"{spaces[0].space.name}."
    return Finding(spaces[0].percent, OVERFILL_PERCENT, note)


@criterion("upright", "Fluid GM above zero", "Good seamanship", "at least", "m", TOP_HEAVY)
def upright(figures: Figures) -> Finding:
    """The last guard, for a ship whose own rule sets would pass her although she cannot stand up."""
    gm_m = need(figures.stability).gm_fluid_m
    if not isinstance(figures.righting, Unknown) and figures.righting.gz.equilibrium_deg is None:
        return Finding(None, 0.001, "She capsizes: GZ is never positive.")
    return Finding(gm_m, 0.001)


def overfilled(percent: float) -> bool:
    return percent > OVERFILL_PERCENT + ROUNDING


def filled_spaces(figures: Figures) -> list[TankState | HoldState]:
    states: list[TankState | HoldState] = [*figures.loading.holds, *figures.loading.tanks]
    return [state for state in states if state.percent > 0]
