"""The rows that a ship's table already has: which of them an import keeps, and which it would lose."""

from pathlib import Path

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.records import Column, Records, text_column
from loadmaster.files.ship.schemas import SCHEMAS, read_table
from loadmaster.formats.csv_file import Rows
from loadmaster.model.errors import LoadmasterError, some


def with_existing_rows(records: Records, name: str, folder: Path, add: bool, job: ImportJob) -> Records:
    """The imported rows, together with the rows of the existing table that are kept."""
    group = job.spec.page_group
    merges = name in SCHEMAS and (add or group in ("tank", "hold", "service"))
    old = job.tables.get(name) or (read_table(folder, name) if merges else None)
    if old is None:
        return records
    if not merges:
        job.summary.note(f"It replaces the {len(old)} rows of the existing {name}.csv.")
        return records
    columns: dict[str, Column] = {**old.numbers, **{key: text_column(cells) for key, cells in old.texts.items()}}
    kept = Records(np.full(len(old), None), np.array(old.lines), columns)
    if group == "trim_m" and (group in kept or group in records):
        for part in (kept, records):
            part.fill_blanks(group, np.zeros(len(part)))
    if group in kept:
        replaced = set(records[group].tolist())
        kept = kept.take(np.array([value not in replaced for value in kept[group].tolist()]))
    if not len(kept):
        job.summary.note(f"It replaces the {len(old)} rows of the existing {name}.csv.")
        return records
    job.summary.note(f"Of the {len(old)} rows of the existing {name}.csv, {len(kept)} are kept.")
    schema = SCHEMAS[name]
    unshared = {*kept.columns} ^ {*records.columns}
    if clash := sorted(
        key for key in unshared if key not in (*schema.may_be_blank, *schema.text) and not schema.sparse
    ):
        raise LoadmasterError(
            f"The existing {name}.csv and this import have different columns: only one has {some(clash)}."
            " Import the whole table at one time."
        )
    both = Records.joined([kept, records])
    both.columns = {key: both[key] for key in (*records.columns, *kept.columns)}
    return both


def lost(old: Rows | None, new: Records, group: str) -> str:
    """The trims or stations that the existing table has and the new one does not, as a phrase."""
    if old is None or group not in ("trim_m", "x_m"):
        return ""
    gone = np.setdiff1d(old.numbers.get(group, 0.0), np.nan_to_num(new.get(group)).round(8))
    return f"{group} {some([f'{value:g}' for value in gone], 8)}" if len(gone) else ""
