"""The limits of a port or a channel, where the condition gives them."""

import math

from loadmaster.engine.loading.cargo import largest_shape, weights_of, without_outline
from loadmaster.model.figures import Figures
from loadmaster.model.port_and_weather import Port
from loadmaster.model.result import Advice
from loadmaster.model.unknown import Unknown, UnknownError, need
from loadmaster.rules.criterion import IN_THIS_WATER, Finding, RuleSet, criterion, list_deg

RULE = "The port's limit"
TOO_DEEP = Advice(
    "Her draft is too deep for this port.",
    "Discharge cargo or ballast. Correct any list, and bring her to an even keel.",
)
TOO_HIGH = Advice("Her air draft is too great for this port.", "Take in ballast, or wait for a lower tide.")
LOW_CLEARANCE = Advice(
    "She could touch the bottom.",
    "Reduce speed, wait for a higher tide, or discharge weight and bring her to an even keel.",
)

_NO_PORT = Port.model_construct()


def _port(figures: Figures) -> Port:
    return figures.condition.port or _NO_PORT


@criterion(
    "port-draft",
    "Deepest draft",
    RULE,
    "at most",
    "m",
    TOO_DEEP,
    stability=False,
    changes=IN_THIS_WATER,
    when=lambda f: _port(f).max_draft_m is not None,
)
def port_draft(figures: Figures) -> Finding:
    return Finding(
        deepest_m(figures, 0.0),
        _port(figures).max_draft_m,
        "Measured from the underside of the keel, with trim and list.",
        where="extreme",
    )


@criterion(
    "air-draft",
    "Air draft",
    RULE,
    "at most",
    "m",
    TOO_HIGH,
    stability=False,
    changes=IN_THIS_WATER,
    when=lambda f: _port(f).max_air_draft_m is not None,
)
def air_draft(figures: Figures) -> Finding:
    position, mast = need(figures.position), figures.ship.data.masthead
    if mast is None:
        raise UnknownError("ship.toml has no [masthead].")
    tops = [(mast.z_m - position.draft_at(mast.x_m), mast.name or "the masthead")]
    for weight, item in weights_of(figures.loading):
        if item.mass_t > 0:
            draft_m = min(position.draft_at(item.aft_m), position.draft_at(item.fore_m))
            tops.append((max(weight.top_m or 0.0, item.vcg_m) - draft_m, item.name))
    (height_m, name), limit_m, missing_data = max(tops), _port(figures).max_air_draft_m or 0.0, None
    for weight, item in without_outline(figures.ship, figures.loading):
        top_m, *ends_m = largest_shape(figures.ship, weight, item)
        if weight.top_m is None and top_m - min(map(position.draft_at, ends_m)) > limit_m:
            missing_data = Unknown(
                f"The height of {item.name} is not known, and may be too great. Enter “Top” in its Details (top_m)."
            )
    return Finding(height_m, limit_m, f"To the top of {name}.", missing_data)


@criterion(
    "keel-clearance",
    "Under-keel clearance",
    RULE,
    "at least",
    "m",
    LOW_CLEARANCE,
    stability=False,
    changes=IN_THIS_WATER,
    when=lambda f: _port(f).water_depth_m is not None,
    not_judged="waves, hog or sag, and anything that projects below the keel",
)
def keel_clearance(figures: Figures) -> Finding:
    """The depth of water less her deepest draft and her squat. All of the squat is applied at that point."""
    port = _port(figures)
    draft_m, sinkage_m = deepest_m(figures, port.heel_deg or 0.0), squat_m(figures, port)
    if draft_m is None:
        return Finding(None, port.min_clearance_m, "She capsizes.")
    note = (
        f"Draft with trim and heel {draft_m:.2f} m."
        f" Squat {sinkage_m:.2f} m by Barrass's formula; its width for open water is not verified."
    )
    return Finding((port.water_depth_m or 0.0) - draft_m - sinkage_m, port.min_clearance_m, note)


def squat_m(figures: Figures, port: Port) -> float:
    """Barrass's squat: Cb S^0.81 V^2.08 / 20, with V in knots.

    S = B T / (W H), and W is at most B (7.7 + 20 (1 − Cb)²).
    """
    position, hull = need(figures.position), figures.ship.particulars
    section_m2 = hull.breadth_m * max(position.draft_mid_m, 0.01)
    block = min(figures.loading.total.mass_t / figures.condition.water_density_t_m3 / (hull.lpp_m * section_m2), 1.0)
    width_m = min(port.channel_width_m or math.inf, hull.breadth_m * (7.7 + 20 * (1 - block) ** 2))
    blockage = section_m2 / (width_m * (port.water_depth_m or math.inf))
    return float(block * blockage**0.81 * (port.speed_kn or 0.0) ** 2.08 / 20)


def deepest_m(figures: Figures, more_heel_deg: float) -> float | None:
    """Her deepest draft from under the keel, with trim, list and `more_heel_deg`. None if she capsizes.

    It assumes a square bilge and her full breadth at the deeper end, which can only overstate the draft.
    """
    hull, heel_deg = figures.ship.particulars, list_deg(figures)
    if heel_deg is None:
        return None
    heel, draft_m = math.radians(heel_deg + more_heel_deg), max(need(figures.position).drafts_m) + hull.keel_thickness_m
    return max(draft_m * math.cos(heel) + hull.breadth_m / 2 * math.sin(heel), draft_m)


RULES = RuleSet(
    (port_draft, air_draft, keel_clearance),
    applies_unlisted=lambda figures: figures.condition.port is not None,
    may_be_listed=False,
)
