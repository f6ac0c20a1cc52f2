"""What the weather adds to her: windage, ice, and water in timber and in pipes."""

import numpy as np

from loadmaster.engine.floating import read_at
from loadmaster.engine.loading.cargo import Outline, weights_of
from loadmaster.engine.loading.weights import combine
from loadmaster.model.condition import Condition
from loadmaster.model.figures import FloatingPosition, Loading, Windage
from loadmaster.model.item import Item
from loadmaster.model.port_and_weather import Timber
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import Unknown, UnknownError, need

DECK_ICE_T_M2, SIDE_ICE_T_M2 = 0.030, 2 * 0.0075
MIN_DECK = 0.4
"""The least credible deck area, as a share of Lpp × breadth."""
RIGGING_AREA, RIGGING_MOMENT = 1.05, 1.10
TRAPPED_BY_FREEBOARD = (0.015, 0.03), (0.30, 0.10)
"""The share of the space in and around pipes that holds water, by the freeboard amidships over her length."""


def windage(ship: Ship, position: FloatingPosition, cargo: Outline) -> Windage:
    """Her windage from the table, with that of any rig and the deck cargo added."""
    area_m2, centre_m, underwater_m, hull_only = need(read_at(need(ship.windage), position)).tolist()
    if rig := ship.data.rig:
        centre_m = (area_m2 * centre_m + rig.area_m2 * rig.centre_z_m) / (area_m2 + rig.area_m2)
        area_m2 += rig.area_m2
    if cargo.area_m2:
        centre_m = (area_m2 * centre_m + cargo.area_m2 * cargo.z_m) / (area_m2 + cargo.area_m2)
    return Windage(area_m2 + cargo.area_m2, centre_m, underwater_m, cargo.area_m2, bool(hull_only))


def ice(ship: Ship, profile: Windage | Unknown, cargo: Outline, times: float) -> list[Item]:
    """The ice on her decks and sides, at `times` the standard allowance (IS Code B 6.3.1).

    Moments are about the baseline, which is the safer reading. Deck cargo raises the ice on the deck that it covers.
    """
    surfaces, hull = ship.data.icing, ship.particulars
    if surfaces is None:
        raise UnknownError("The icing allowance cannot be calculated: ship.toml has no [icing].")
    if isinstance(profile, Unknown):
        raise UnknownError(f"The icing allowance cannot be calculated. {profile.reason}")
    if profile.hull_only or profile.area_m2 <= 0:
        raise UnknownError("The icing allowance cannot be calculated: windage.csv does not include her superstructure.")
    if surfaces.deck_area_m2 < MIN_DECK * hull.lpp_m * hull.breadth_m:
        raise UnknownError(
            "The icing allowance cannot be calculated: deck_area_m2 in ship.toml is too small for this ship. Check it."
        )
    covered = min(cargo.length_m * hull.breadth_m / surfaces.deck_area_m2, 1.0)
    deck_z_m = surfaces.deck_z_m + (covered * cargo.area_m2 / cargo.length_m if covered else 0.0)
    side_x_m = surfaces.side_x_m + (cargo.x_m - surfaces.side_x_m) * cargo.area_m2 / profile.area_m2
    deck_t, side_t = DECK_ICE_T_M2 * surfaces.deck_area_m2, SIDE_ICE_T_M2 * RIGGING_AREA * profile.area_m2
    side_z_m = profile.centre_z_m * RIGGING_MOMENT / RIGGING_AREA
    return [
        Item("Ice on decks", times * deck_t, surfaces.deck_x_m, 0.0, deck_z_m, 0.0, 0.0, hull.lpp_m),
        Item("Ice on sides", times * side_t, side_x_m, 0.0, side_z_m, 0.0, 0.0, hull.lpp_m),
    ]


def timber_water_percent(ship: Ship, condition: Condition) -> tuple[float, float]:
    """The water in her timber now, and the most by arrival, as percentages of its mass.

    In harbour it absorbs no more. A condition may allow for more water than her booklet does, but not for less.
    """
    timber = condition.timber
    now = timber.absorbed_percent if timber else 0.0
    arrival = timber.arrival_percent if timber else Timber.model_fields["arrival_percent"].default
    return now, max(now, arrival, ship.data.limits.min_timber_water_percent) if condition.service == "sea" else now


def timber_water(loading: Loading, percent: float) -> list[Item]:
    """The water in her timber as one item, or no item if there is none."""
    timber = [item for _, item in weights_of(loading, "timber") if item.mass_t > 0 and percent]
    return _as_one("Water in timber", [item._replace(mass_t=item.mass_t * percent / 100) for item in timber])


def pipe_water(ship: Ship, condition: Condition, loading: Loading, position: FloatingPosition) -> list[Item]:
    """The water trapped in pipes on deck as one item, or no item if there is none."""
    pairs = weights_of(loading)
    if not (pipes := [(item, weight.pipe_space_m3) for weight, item in pairs if weight.pipe_space_m3]):
        return []
    t_m3 = pipe_water_t_m3(ship, condition, position)
    return _as_one("Water in pipes", [item._replace(mass_t=space_m3 * t_m3) for item, space_m3 in pipes])


def pipe_water_t_m3(ship: Ship, condition: Condition, position: FloatingPosition | None) -> float:
    """The tonnes of water in each m³ of space in pipes (IS Code B 2.4.6.3); the most, if her draft is not known."""
    freeboard_m = ship.particulars.depth_m - position.draft_mid_m if position else 0.0
    share = np.interp(freeboard_m / ship.particulars.rule_length_m, *TRAPPED_BY_FREEBOARD)
    return float(share) * condition.water_density_t_m3


def _as_one(name: str, items: list[Item]) -> list[Item]:
    if not items:
        return []
    aft_m, fore_m = min(item.aft_m for item in items), max(item.fore_m for item in items)
    return [combine(name, items)._replace(fsm_tm=0.0, aft_m=aft_m, fore_m=fore_m)]
