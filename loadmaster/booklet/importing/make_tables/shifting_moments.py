"""Shifting moments as booklets print them, made into m⁴ by volume, with a column for each angle."""

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables.duplicate_rows import merge_duplicates, without_second_tables
from loadmaster.booklet.importing.make_tables.schema_columns import without_blanks
from loadmaster.booklet.importing.make_tables.tanks_and_holds import densities_of_moments
from loadmaster.booklet.importing.read_columns.wide_tables import ANGLE_DIGITS
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.physics.comparison import runs_of
from loadmaster.files.ship.shifting_tables import LAST_ANGLE_DEG
from loadmaster.formats.csv_file import Rows
from loadmaster.model.errors import LoadmasterError, some


def by_volume(records: Records, job: ImportJob) -> Records:
    if (level := job.tables.get("tank_tables")) is None:
        raise LoadmasterError(f"{records.place(0)}: import her tank tables before their shifting moments.")
    for run in runs_of(level, level.texts["tank"], "sounding_m"):
        own = records["tank"] == level.texts["tank"][run[0]]
        records.fill_blanks(
            "volume_m3", np.where(own, records.get("percent") / 100 * level["volume_m3"][run].max(), np.nan)
        )
    if (gauges := job.tables.get("tank_gauges")) and (tanks := _fill_from_soundings(records, gauges)):
        job.summary.warn(
            f"The soundings of {some(tanks)} are taken as those of her gauge table. If they are the levels of her"
            " capacity table, give volumes or percentages instead."
        )
    _fill_from_soundings(records, level)
    records = without_blanks(records, "volume_m3", job)
    for name in ("moment_m4", "moment_tm") if "angle_deg" in records else ():  # a row for each angle
        angles_deg, moments = records["angle_deg"].round(ANGLE_DIGITS), np.abs(records.get(name))
        for angle in np.unique(angles_deg[(angles_deg != 0) & (np.abs(angles_deg) <= LAST_ANGLE_DEG)]):
            records.fill_blanks(f"{name}_at_{angle:g}", np.where(angles_deg == angle, moments, np.nan))
    weighed = np.any([~np.isnan(each) for name, each in records.columns.items() if "_tm_at_" in name], axis=0)
    densities = densities_of_moments(records, weighed, job) if weighed.any() else np.nan
    table = Records(records.grids, records.lines, {name: records[name] for name in ("tank", "volume_m3")})
    for name, moments in ((name, each) for name, each in records.columns.items() if "_at_" in name):
        table.fill_blanks(f"moment_at_{name.rpartition('_')[2]}", moments / densities if "_tm_" in name else moments)
    if len(table.columns) < 3:
        raise LoadmasterError(f"{records.place(0)}: gives no angles. Name each column, as in --column D=moment_m4@30.")
    if job.ship.methods.free_surface != "shift":
        job.summary.warn(
            'GZ is corrected by these only once she has free_surface = "shift" under [methods].'
            " In the console, press Methods."
        )
    table = table if "angle_deg" in records else without_second_tables(table, "volume_m3", job)
    table = merge_duplicates(table, "volume_m3", job)
    for name in [name for name in table.columns if "_at_-" in name]:  # the other side: the greater is kept
        same = name.replace("_at_-", "_at_")
        table.columns[same] = np.fmax(table.get(same), table.columns.pop(name))
    return table


def _fill_from_soundings(records: Records, table: Rows) -> list[str]:
    """Fills blank volumes from a table of soundings. Returns the tanks that had any."""
    filled = []
    for run in runs_of(table, table.texts["tank"], "sounding_m"):
        tank_id = table.texts["tank"][run[0]]
        volumes_m3 = np.interp(records.get("sounding_m"), table["sounding_m"][run], table["volume_m3"][run])
        if records.fill_blanks("volume_m3", np.where(records["tank"] == tank_id, volumes_m3, np.nan)):
            filled.append(tank_id)
    return filled
