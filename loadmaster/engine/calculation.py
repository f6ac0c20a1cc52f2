"""The engine's stages in order. A stage that cannot be worked leaves its reason to those that need it."""

from collections.abc import Callable
from typing import TypeVar

from loadmaster.engine.floating import float_upright, too_far_trimmed
from loadmaster.engine.girder import girder_loads
from loadmaster.engine.marks import marks
from loadmaster.engine.observed import check_drafts
from loadmaster.engine.stability import angle_deg, first_opening, initial_stability, righting_levers
from loadmaster.engine.weights import weigh
from loadmaster.model.condition import Condition
from loadmaster.model.figures import Figures, Position
from loadmaster.model.ship import Ship
from loadmaster.model.tables import Table
from loadmaster.model.unknown import Unknown, UnknownError, need

T = TypeVar("T")


def calculate(ship: Ship, condition: Condition) -> Figures:
    loading = weigh(ship, condition)
    density_t_m3 = condition.water_density_t_m3
    position = _attempt(lambda: float_upright(ship, loading.total, density_t_m3))
    return Figures(
        ship=ship,
        condition=condition,
        loading=loading,
        position=position,
        stability=_attempt(lambda: initial_stability(ship, loading, need(position))),
        righting=_attempt(lambda: righting_levers(need(ship.cross_curves), loading, need(position))),
        flooding=_attempt(lambda: first_opening(ship, need(position))),
        deck_edge_deg=_attempt(lambda: angle_deg(need(ship.deck_edge_angles), need(position))),
        marks=_attempt(lambda: marks(ship, condition, loading.total.mass_t, position)),
        girder=_attempt(lambda: girder_loads(ship, loading, need(position), density_t_m3)),
        strength_limits=ship.strength_limits.get(condition.service)
        or Unknown(f"The ship has no {condition.service} limits in strength_limits.csv."),
        draft_check=_attempt(lambda: check_drafts(ship, condition.observed, loading)),
        trim_doubt=_trim_doubt(ship, position),
    )


def stability_tables(ship: Ship) -> list[Table]:
    """The tables on which every stability check rests."""
    return [ship.hydrostatics] + ([] if isinstance(ship.cross_curves, Unknown) else [ship.cross_curves.table])


def _trim_doubt(ship: Ship, position: Position | Unknown) -> Unknown | None:
    if isinstance(position, Unknown):
        return None
    return next(filter(None, (too_far_trimmed(table, position) for table in stability_tables(ship))), None)


def _attempt(stage: Callable[[], T]) -> T | Unknown:
    try:
        return stage()
    except UnknownError as error:
        return error.unknown
