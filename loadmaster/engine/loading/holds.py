"""Bulk cargo in a hold: its level, its centre and its grain heeling moment."""

import math

from loadmaster.model.condition import HoldCargo
from loadmaster.model.figures import HoldState
from loadmaster.model.item import Item
from loadmaster.model.spaces import Hold, Level
from loadmaster.model.unknown import Unknown

FILLED_HOLD = 0.995
"""A hold counts as filled from this share of its capacity."""


def hold_with(hold: Hold, cargo: HoldCargo | None) -> HoldState:
    """The state of a hold with this cargo, or empty."""
    table, mass_t = hold.table, cargo.mass_t if cargo else 0.0
    volume_m3 = mass_t * cargo.stowage_factor_m3_t if cargo else 0.0
    level, percent = table.at(volume_m3), 100 * volume_m3 / table.capacity_m3
    grain, moment_tm, missing_data = bool(cargo and cargo.grain and mass_t > 0), None, None
    if cargo and grain and table.largest_shift_m4 is not None:
        level, missing_data = grain_level(hold, volume_m3, cargo.trimmed)
        moment_tm = level.shift_m4 / cargo.stowage_factor_m3_t
    item = Item(hold.name, mass_t, *level[1:4], 0.0, hold.aft_m, hold.fore_m)
    return HoldState(hold, item, volume_m3, percent, level.depth_m, grain, moment_tm if grain else 0.0, missing_data)


def is_filled(hold: Hold, volume_m3: float) -> bool:
    """Whether a hold is as full of grain as it can be without trimming its ends."""
    return volume_m3 >= FILLED_HOLD * min(hold.untrimmed_volume_m3 or math.inf, hold.capacity_m3)


def grain_level(hold: Hold, volume_m3: float, trimmed: bool | None) -> tuple[Level, Unknown | None]:
    """The row for grain, and why its moment may be too small.

    A filled, untrimmed hold has a moment of its own, and the centre of the whole space (Grain Code A 2.3, B 3).
    Its moment is never taken as less than that of the trimmed hold.
    """
    table, untrimmed_m4, filled = hold.table, hold.untrimmed_grain_moment_m4, is_filled(hold, volume_m3)
    level, missing_data = table.at(volume_m3), None
    if table.gap_at(volume_m3, "grain_moment_m4"):
        missing_data = Unknown(
            f"hold_tables.csv has 0 for the grain_moment_m4 of {hold.name} at this level."
            " Even a full hold has a grain heeling moment. Correct the table."
        )
    if filled and untrimmed_m4 and not trimmed:
        full = table.levels[-1]
        if trimmed is None:
            return level._replace(vcg_m=full.vcg_m, shift_m4=max(untrimmed_m4, level.shift_m4)), missing_data
        return level._replace(vcg_m=full.vcg_m, shift_m4=max(untrimmed_m4, full.shift_m4)), None
    if trimmed is False and filled:
        missing_data = Unknown(f"{hold.name} is untrimmed, and ship.toml has no untrimmed_grain_moment_m4 for it.")
    elif trimmed is False:
        missing_data = Unknown(
            f"{hold.name} is marked as untrimmed, but it is not filled."
            " The table is only for grain that is trimmed level."
        )
    return level, missing_data
