"""Still-water torsion against the loading manual's limits (IACS UR S1)."""

from loadmaster.engine.strength.torsion import torsion_knm
from loadmaster.model.figures import Figures
from loadmaster.model.result import Advice
from loadmaster.model.unknown import UnknownError, need
from loadmaster.rules.criterion import Finding, RuleSet, criterion
from loadmaster.rules.strength.shear_and_bending import NEEDS, RULE, missing_space_ends, missing_span, worst_percent

TWISTED = Advice(
    "She is heavy to port at one end, and to starboard at the other.",
    "Balance the weights across the ship on each side of that place. Correct a list near to its cause.",
)


@criterion(
    "torsion",
    "Torsion",
    RULE,
    "at most",
    "%",
    TWISTED,
    stability=False,
    needs=NEEDS,
    not_judged="the hull beyond her first and last read-out points",
)
def torsion(figures: Figures) -> Finding:
    girder, limits, service = need(figures.girder), need(figures.strength_limits), figures.condition.service
    if limits.torsion_knm is None:
        raise UnknownError(f"strength_limits.csv has no {service} limits for torsion.")
    bounds = -limits.torsion_knm, limits.torsion_knm
    percent, x_m, _ = worst_percent(girder.x_m, torsion_knm(figures), limits.x_m, bounds)
    missing_data = missing_space_ends(figures) or missing_span(figures, limits)
    return Finding(percent + 0.0, 100.0, f"At {figures.ship.place(x_m)}, on {service} limits.", missing_data)


RULES = RuleSet((torsion,), applies_unlisted=lambda figures: figures.ship.has_torsion_limits, may_be_listed=False)
