"""Finds masses whose size or position is not really known. No check may pass while there is one."""

from collections.abc import Iterator

from loadmaster.engine.loading.cargo import stowed_weights
from loadmaster.engine.loading.gauges import is_used
from loadmaster.engine.loading.weights import combine
from loadmaster.engine.observed import worst_height_m
from loadmaster.model.condition import Condition
from loadmaster.model.errors import some
from loadmaster.model.figures import HoldState, Loading, TankState
from loadmaster.model.ship import Ship
from loadmaster.model.unknown import Unknown


def find_missing_data(ship: Ship, condition: Condition, loading: Loading) -> Iterator[Unknown]:
    if failed := [each for each in condition.gauges if each.has_failed and is_used(each, condition)]:
        yield Unknown(
            f"No good reading from {some([each.label for each in failed])}. Type a sounding, or confirm the value that"
            " is held, on the Gauges page."
        )
    states: tuple[TankState | HoldState, ...] = *loading.tanks, *loading.holds
    for state in states:
        if state.space.table.absent and state.volume_m3:
            absent = some(state.space.table.absent, 4)
            yield Unknown(f"The table for {state.space.name} has no {absent}. Import its capacity table.")
        if state.space.table.gaps and (column := state.space.table.gap_at(state.volume_m3, "lcg_m", "tcg_m", "vcg_m")):
            yield Unknown(f"The table for {state.space.name} has 0 for {column} at this level. Correct the table.")
    unknown = [tank.name for tank in ship.tanks.values() if tank.always_max and tank.calibration is None]
    unknown += [
        tank.space.name for tank in loading.tanks if tank.surface_m3 and "inertia_m4" in tank.space.table.absent
    ]
    if unknown:
        yield Unknown(
            f"The greatest free surface counts in {some(unknown)}, but no table gives its inertia. Import one."
        )
    if loading.stow and (cells := [box.cell for box in loading.stow.unplaced]):
        why = "Correct their cells." if ship.slots else "The ship has no slots.csv. Import her slot plan."
        yield Unknown(f"The place of the containers in {some(cells)} is not known. {why}")
    timber = condition.timber
    wet = timber and (timber.absorbed_percent or condition.service == "sea")
    on_deck = [item.name for _, item in stowed_weights(loading) if item.vcg_m > ship.particulars.depth_m] if wet else []
    if on_deck and not condition.has_timber:
        yield Unknown(
            "“Timber on deck” is filled in, but no weight counts as timber."
            f" If {some(on_deck)} is timber, set “Counts as” in its Details. If not, clear “Timber on deck”."
        )
    if missing := [item for item in loading.weights if item.mass_t < 0]:
        lost = combine("", missing)
        if lost.vcg_m > max(loading.total.vcg_m, worst_height_m(ship, loading, lost.mass_t)) + 0.01:
            yield Unknown(
                f"{some([item.name for item in missing])} is subtracted at a high VCG, which increases GM. Drafts"
                " cannot show the height of a weight. Remove it, and correct the entry that is not aboard."
            )
