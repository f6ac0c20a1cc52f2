"""Converts between a tank's volume and its sounding, corrected for trim and heel where it has tables for them."""

import numpy as np

from loadmaster.model.errors import EntryError
from loadmaster.model.spaces import Attitude, Calibration, Tank
from loadmaster.model.tables import ROUNDING, Array, read_line


def volume_m3(tank: Tank, table: Calibration, measure: str, reading_m: float, attitude: Attitude) -> float:
    """The volume at a sounding or an ullage. Raises `EntryError` for a reading outside the table."""
    key, sounding_m = f"tanks.{tank.id}.{measure}", reading_m
    soundings_m = tank.by_trim.soundings_m if tank.by_trim else table.soundings_m
    ends_m = [float(soundings_m[0]), float(soundings_m[-1])]
    if measure == "ullage_m":
        if not table.ullages_m:
            raise EntryError(key, f"the table for {tank.name} has no ullages. Enter a sounding instead.")
        sounding_m = read_line(table.ullages_m[::-1], table.soundings_m[::-1], reading_m)
        ends_m = [round(read_line(table.soundings_m, table.ullages_m, end_m), 6) + 0.0 for end_m in ends_m[::-1]]
    if not ends_m[0] - ROUNDING <= reading_m <= ends_m[1] + ROUNDING:
        raise EntryError(
            key,
            f"{reading_m:g} m is outside the table for {tank.name}, which runs from {ends_m[0]:g} to {ends_m[1]:g} m."
            " Check the reading. Enter a pressed-up tank as 100 % full.",
        )
    if not tank.is_corrected:
        return max(read_line(table.soundings_m, table.gauge_volumes_m3, sounding_m), 0.0)
    return float(_volumes_m3(tank, table, np.array([sounding_m]), attitude)[0])


def sounding_m(tank: Tank, table: Calibration, volume_m3: float, attitude: Attitude) -> float:
    """The sounding for a volume, in a tank that has a gauge table, or trim or heel tables."""
    soundings_m = tank.by_trim.soundings_m if tank.by_trim else np.array(table.soundings_m)
    volumes_m3 = np.maximum.accumulate(_volumes_m3(tank, table, soundings_m, attitude))
    rising = np.diff(volumes_m3, prepend=-1.0) > 0
    return float(np.interp(volume_m3, volumes_m3[rising], soundings_m[rising]))


def _volumes_m3(tank: Tank, table: Calibration, soundings_m: Array, attitude: Attitude) -> Array:
    if tank.by_trim:
        volumes_m3 = tank.by_trim.at(soundings_m, attitude.trim_by_stern_m)
    else:
        volumes_m3 = np.interp(soundings_m, table.soundings_m, table.gauge_volumes_m3)
    if tank.by_heel:
        volumes_m3 = volumes_m3 + tank.by_heel.at(soundings_m, attitude.heel_to_starboard_deg)
    return volumes_m3.clip(0.0, table.capacity_m3)
