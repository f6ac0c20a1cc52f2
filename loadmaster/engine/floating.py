"""Draft and trim from the hydrostatic table."""

from collections.abc import Iterator

from loadmaster.model.figures import FloatingPosition
from loadmaster.model.item import Item
from loadmaster.model.ship import Hydrostatics, Ship
from loadmaster.model.tables import ROUNDING, Array, Table
from loadmaster.model.unknown import Unknown, UnknownError, need

WARN_TRIM_BEYOND = 0.005
"""A trim that is outside a table's trims by more than this share of Lpp raises a warning."""
MAX_TRIM_BEYOND = 0.02
"""A table is not used for a trim that is outside its trims by more than this share of Lpp."""


def float_upright(ship: Ship, total: Item, water_density_t_m3: float) -> FloatingPosition:
    """The upright floating position for a total mass. Raises `UnknownError` outside the hydrostatic table."""
    table, lpp_m = ship.hydrostatics, ship.particulars.lpp_m
    density_ratio = water_density_t_m3 / ship.table_density_t_m3
    table_displacement_t = total.mass_t / density_ratio
    if len(table.pages) > 1:
        trim_m = _balancing_trim_m(ship, table_displacement_t, total)
        row = need(ship.hydrostatics_at(table_displacement_t, trim_m))
        draft_mid_m = row.draft_m
    else:
        # The hand method: she turns about the centre of flotation from the one trim that is tabulated.
        row = need(ship.hydrostatics_at(table_displacement_t, 0.0))
        lever_m = _trimming_lever_m(ship, row, table.trims_m[0], total)
        change_m = table_displacement_t * lever_m / (100 * row.mct_tm_cm)
        trim_m = table.trims_m[0] + change_m
        draft_mid_m = row.draft_m + change_m * (row.lcf_m / lpp_m - 0.5)
    row = row._replace(mct_tm_cm=row.mct_tm_cm * density_ratio, tpc_t_cm=row.tpc_t_cm * density_ratio)
    return FloatingPosition(table_displacement_t, row, trim_m, draft_mid_m, lpp_m)


def read_at(table: Table, position: FloatingPosition) -> Array | Unknown:
    """A table's row at this floating position."""
    return table.at(key_of(table, position), position.trim_by_stern_m)


def key_of(table: Table, position: FloatingPosition) -> float:
    """The draft or the displacement, whichever the table is entered with."""
    if table.key == "displacement_t":
        return position.table_displacement_t
    return position.draft_at(position.hydrostatics.lcf_m) if table.at_lcf else position.draft_mid_m


def trim_beyond(table: Table, position: FloatingPosition) -> float:
    """How far her trim lies outside the table's trims, as a share of Lpp."""
    return abs(position.trim_by_stern_m - table.nearest_trim_m(position.trim_by_stern_m)) / position.lpp_m


def too_far_trimmed(table: Table, position: FloatingPosition) -> Unknown | None:
    """The reason, if her trim is too far outside the table's trims for it to be used."""
    beyond = trim_beyond(table, position)
    if beyond <= MAX_TRIM_BEYOND:
        return None
    beyond_m = beyond * position.lpp_m
    return Unknown(
        f"Her trim is {beyond_m:.2f} m outside the range of the {table.title}."
        f" That is more than {100 * MAX_TRIM_BEYOND:g} % of Lpp."
    )


def _trimming_lever_m(ship: Ship, row: Hydrostatics, trim_m: float, total: Item) -> float:
    """How far aft G lies of where it would be if she rested at this trim."""
    row.require("lcb_m")
    return ship.resting_lcg_m(row, trim_m, total.vcg_m) - total.lcg_m


def trimming_levers(ship: Ship, displacement_t: float, total: Item) -> Iterator[tuple[float, float]]:
    """Each tabulated trim that covers this displacement, with the trimming lever there, in metres."""
    for trim_m, page in zip(ship.hydrostatics.trims_m, ship.hydrostatics.pages, strict=True):
        if (row := page.at(displacement_t)) is not None:
            yield trim_m, _trimming_lever_m(ship, Hydrostatics._make(row.tolist()), trim_m, total)


def _balancing_trim_m(ship: Ship, displacement_t: float, total: Item) -> float:
    """The trim at which the lever vanishes, on the line through the two pages that bracket it or lie nearest."""
    table, levers = ship.hydrostatics, list[tuple[float, float]]()
    for trim_m, lever_m in trimming_levers(ship, displacement_t, total):
        if abs(lever_m) < ROUNDING:
            return trim_m
        levers.append((trim_m, lever_m))
        if lever_m < 0 and levers[1:]:
            break
    if len(levers) < 2:
        short = next(page for page in table.pages if page.at(displacement_t) is None)
        raise UnknownError(table.outside(displacement_t, short).reason)
    (first_m, first_lever_m), (second_m, second_lever_m) = levers[-2:]
    if second_lever_m >= first_lever_m:
        raise UnknownError(
            "No trim in the hydrostatic table brings her centre of buoyancy under her centre of gravity."
        )
    return first_m + (second_m - first_m) * first_lever_m / (first_lever_m - second_lever_m)
