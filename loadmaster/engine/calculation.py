"""The stages of the calculation, in order. A stage that cannot be calculated gives an `Unknown` with the reason."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from loadmaster.engine.floating import float_upright, too_far_trimmed
from loadmaster.engine.load_line_marks import marks, ordinary_zone
from loadmaster.engine.loading import allowances
from loadmaster.engine.loading.cargo import outline
from loadmaster.engine.loading.weights import weigh, with_allowances
from loadmaster.engine.missing_data import find_missing_data
from loadmaster.engine.observed import check_drafts
from loadmaster.engine.stability import deck_edge_deg, downflooding_opening, initial_stability, righting_levers
from loadmaster.engine.states import with_states
from loadmaster.engine.strength.girder import girder_loads
from loadmaster.engine.strength.shear_correction import corrected
from loadmaster.engine.timber import timber_stow
from loadmaster.model.condition import Condition
from loadmaster.model.figures import Figures, FloatingPosition, Loading, TimberStow
from loadmaster.model.item import Item
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude
from loadmaster.model.tables import Table
from loadmaster.model.unknown import Unknown, attempt, need

MAX_ROUNDS = 60
CONVERGED_M = 0.00001


def calculate(ship: Ship, condition: Condition, adjust_loading: Callable[[Loading], Loading] | None = None) -> Figures:
    """Every figure for a condition. A search may give `adjust_loading`, to alter the table of moments first."""
    loading, position = _iterate_soundings(ship, condition, adjust_loading)
    missing_data = ship.outdated or next(find_missing_data(ship, condition, loading), None)
    in_port = _figures(ship, condition, loading, position, timber_stow(ship, condition, loading), missing_data)
    allowance_items, missing_ice_data = _ice_and_trapped_water(in_port)
    if missing_ice_data and not missing_data:
        in_port = replace(in_port, missing_data=missing_ice_data)
    if not allowance_items:
        return with_states(in_port, None, _refloated)
    return with_states(
        replace(_refloated(in_port, allowance_items), draft_check=in_port.draft_check), in_port, _refloated
    )


def _figures(
    ship: Ship,
    condition: Condition,
    loading: Loading,
    position: FloatingPosition | Unknown,
    timber: TimberStow | None,
    missing_data: Unknown | None,
) -> Figures:
    density_t_m3 = condition.water_density_t_m3
    zone = condition.load_line if timber and timber.is_full else ordinary_zone(condition.load_line)
    return Figures(
        ship=ship,
        condition=condition,
        loading=loading,
        position=position,
        stability=attempt(lambda: initial_stability(ship, loading, need(position))),
        righting=attempt(lambda: righting_levers(need(ship.cross_curves), loading, need(position))),
        downflooding=attempt(lambda: downflooding_opening(ship, need(position))),
        deck_edge_deg=attempt(lambda: deck_edge_deg(ship, need(position))),
        windage=attempt(lambda: allowances.windage(ship, need(position), outline(ship, loading))),
        marks=attempt(lambda: marks(ship, zone, density_t_m3, loading.total.mass_t, position)),
        girder=attempt(lambda: corrected(ship, loading, girder_loads(ship, loading, need(position), density_t_m3))),
        strength_limits=ship.strength_limits.get(condition.service)
        or Unknown(f"The ship has no {condition.service} limits in strength_limits.csv."),
        draft_check=attempt(lambda: check_drafts(ship, condition.observed, loading)),
        trim_out_of_range=_trim_out_of_range(ship, position),
        missing_data=missing_data,
        timber_stow=timber,
    )


def _ice_and_trapped_water(in_port: Figures) -> tuple[list[Item], Unknown | None]:
    """The ice and the water in pipes, from her floating position without them; and the reason if ice is unknown."""
    ship, condition, loading = in_port.ship, in_port.condition, in_port.loading
    if isinstance(in_port.position, Unknown):
        return [], None
    items = allowances.pipe_water(ship, condition, loading, in_port.position)
    if not (times := condition.weather and condition.weather.icing):
        return items, None
    ice = attempt(lambda: allowances.ice(ship, in_port.windage, outline(ship, loading), times))
    return (items, ice) if isinstance(ice, Unknown) else (items + ice, None)


def _refloated(figures: Figures, items: list[Item]) -> Figures:
    """Her figures with more items aboard."""
    ship, condition, loading = figures.ship, figures.condition, with_allowances(figures.loading, items)
    position = attempt(partial(float_upright, ship, loading.total, condition.water_density_t_m3))
    return _figures(ship, condition, loading, position, figures.timber_stow, figures.missing_data)


def _iterate_soundings(
    ship: Ship, condition: Condition, adjust_loading: Callable[[Loading], Loading] | None
) -> tuple[Loading, FloatingPosition | Unknown]:
    """The loading and the floating position.

    Soundings are read at her trim and heel, which depend on the soundings, so it iterates until they agree.
    """
    attitude, density_t_m3 = Attitude(), condition.water_density_t_m3
    has_corrections = any(tank.is_corrected and tank.id in condition.tanks for tank in ship.tanks.values())
    for count in range(MAX_ROUNDS):
        loading = weigh(ship, condition, attitude)
        loading = adjust_loading(loading) if adjust_loading else loading
        if condition.timber:
            water = allowances.timber_water(loading, condition.timber.absorbed_percent)
            loading = with_allowances(loading, water)
        position = attempt(partial(float_upright, ship, loading.total, density_t_m3))
        if not has_corrections or isinstance(position, Unknown):
            return loading, position
        trim_m = position.trim_by_stern_m - attitude.trim_by_stern_m
        heel_deg = _list_deg(ship, loading, position) - attitude.heel_to_starboard_deg
        if abs(trim_m) < CONVERGED_M and abs(heel_deg) < 10 * CONVERGED_M:
            return loading, position
        step = 1 / (1 + count // 6)  # shorter steps settle a heel that swings from side to side
        attitude = Attitude(attitude.trim_by_stern_m + step * trim_m, attitude.heel_to_starboard_deg + step * heel_deg)
    return loading, Unknown(
        "No floating position agrees with the soundings at this trim and heel. Enter the volumes instead."
    )


def _list_deg(ship: Ship, loading: Loading, position: FloatingPosition) -> float:
    """Her list to starboard. A loll may be to either side, so it counts as no list."""
    gm_m = position.hydrostatics.km_m - loading.kg_fluid_m
    if not gm_m > 0:  # it is NaN if her table has no KM
        return 0.0
    righting = attempt(lambda: righting_levers(need(ship.cross_curves), loading, position))
    if isinstance(righting, Unknown):
        return math.degrees(math.atan(loading.total.tcg_m / gm_m))
    return righting.side * (righting.gz.equilibrium_deg or 0.0)


def stability_tables(ship: Ship) -> list[Table]:
    """The tables on which every stability check rests."""
    return [ship.hydrostatics] + ([] if isinstance(ship.cross_curves, Unknown) else [ship.cross_curves.table])


def _trim_out_of_range(ship: Ship, position: FloatingPosition | Unknown) -> Unknown | None:
    if isinstance(position, Unknown):
        return None
    return next(filter(None, (too_far_trimmed(table, position) for table in stability_tables(ship))), None)
