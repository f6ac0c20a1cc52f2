"""A table import, proved and audited in full before any file is changed."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

import numpy as np

from loadmaster.booklet.importing import recipes
from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.find_tables.cell_grids import Files
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables.existing_rows import lost
from loadmaster.booklet.importing.new_findings import Placed, new_findings
from loadmaster.booklet.importing.proving.objections import raise_objections
from loadmaster.booklet.importing.proving.reading import Reading, kind_of
from loadmaster.booklet.importing.proving.search import Search
from loadmaster.booklet.importing.questions import Answer
from loadmaster.booklet.importing.read_columns.unit_conversion import NO_UNIT
from loadmaster.booklet.importing.records import Column, Records, blanks
from loadmaster.booklet.importing.specs import SPECS
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.booklet.importing.units import dimension
from loadmaster.booklet.importing.vocabulary import QUANTITIES, in_words
from loadmaster.booklet.physics.comparison import Comparison
from loadmaster.booklet.physics.laws import PROVED_BY_HYDROSTATICS
from loadmaster.files.locations import require_own_ship, unused_path
from loadmaster.files.ship.schemas import SCHEMAS, UNFINISHED_IMPORT
from loadmaster.files.ship.ship_edits import Entries, edited_ship_file
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.files.user_folder import locked
from loadmaster.formats.atomic_files import replace_together
from loadmaster.formats.csv_file import parse_rows
from loadmaster.formats.text_files import MAX_BYTES, read_bytes
from loadmaster.formats.toml_file import FORMAT
from loadmaster.model.errors import LoadmasterError, some, suggest

REPLACED_FOLDER = "replaced"
"""The folder, inside the ship's, that keeps the files that imports have replaced."""


@dataclass(frozen=True, slots=True)
class Proposal:
    """An import that is ready to preview and to `commit`."""

    folder: Path
    title: str
    summary: ImportSummary
    tables: dict[str, Records]
    entries: Entries
    comparisons: list[Comparison]
    findings: list[Placed]
    recipe: recipes.Recipe
    """How the files were read, to keep for others of the same shape."""
    refusal: str | None
    """Why the ship could not be opened after this import. If it is set, the import cannot be committed."""
    loses: str
    """The trims or stations that the existing table has and the new one does not."""
    new: dict[str, bytes]
    """The new contents of each file, by file name."""
    old: dict[str, bytes | None]
    """The contents of each of those files when the import was prepared; None if there was no such file."""


def propose(folder: Path, table: str, paths: Sequence[Path], choices: Choices, add: bool = False) -> Proposal:
    """Reads the files as one of a ship's tables, proves the reading and audits the result, without writing anything.

    With `add`, existing trims or stations that the files do not have are kept. Other tanks and holds always are.
    """
    if table not in SPECS:
        raise LoadmasterError(f'There is no table "{table}". {suggest(table.removesuffix(".csv"), SPECS)}')
    require_own_ship(folder)
    first = ImportJob.of(SPECS[table], Files(paths), folder, read_ship_file(folder), choices)
    recipe_name, saved = recipes.choices_for(first, table)
    first, choices = replace(first, recipe=saved), Choices((*saved.given, *choices.given))

    def read(tried: Choices) -> Reading:
        reading = Reading.of(first.again(tried), table, folder, add)
        raise_objections(reading)
        return reading

    reading, decided = Search(read, first.files.count_rows).settle(choices)
    if recipe_name:
        reading.job.summary.warn(f"It is read with the recipe {recipe_name}. To do without it, give --recipe none.")
    _say_what_is_missing(reading)
    for answer in decided:
        _say_what_physics_decided(answer, reading)
    return _proposal(reading, folder, add, recipes.recipe_of(reading.job, table, choices))


def _say_what_physics_decided(answer: Answer, reading: Reading) -> None:
    summary = reading.job.summary
    if answer.option == "without":
        return
    if answer.option == "unit" and not _is_unit_proved(answer.value.partition("=")[0], reading):
        # It is the only one that fits among the units that were tried, but the booklet's may not be among them.
        summary.assume(f"{answer.label}, to judge by the size of the figures.")
        return
    label = f"Trim is {answer.label.lower()}" if answer.option == "trim-positive" else answer.label
    text = f"{label}. Physics allows no other reading."
    if answer.option in ("x-origin", "x-positive", "y-positive", "trim-positive"):
        summary.warn(f"{text} If her whole booklet is so, and ship.toml is not, correct that and her lightship.")
    else:
        summary.note(text)


def _is_unit_proved(name: str, reading: Reading) -> bool:
    """Whether an exact law has tested this column, or a column of this dimension."""
    tested = {column for each in reading.comparisons if each.proves for column in each.columns}
    return name in {*tested, *(dimension(QUANTITIES[column].kind) for column in tested)}


def _say_what_is_missing(reading: Reading) -> None:
    job, table = reading.job, reading.tables.get("tank_tables") or reading.tables.get("hydrostatics")
    if reading.table in PROVED_BY_HYDROSTATICS and "hydrostatics" not in job.tables:
        job.summary.warn("She has no hydrostatic table yet, so this one is not proved. Importing that will test it.")
    names = SPECS["tank_tables"].may_lack if "tank_tables" in reading.tables else job.spec.may_lack
    if table is None or not (lacking := [name for name in names if blanks(table.get(name)).any()]):
        return
    words = some([in_words(name) for name in lacking])
    if "tank" not in table:
        job.summary.warn(f"The table has no {words}. It serves for draft surveys, and her stability is not assessed.")
        return
    tanks = some(list(dict.fromkeys(table["tank"][np.any([blanks(table[name]) for name in lacking], axis=0)])))
    job.summary.warn(
        f"There is no {words} for {tanks}. That serves for surveys, but no check passes while one is filled."
    )
    if "vcg_m" in lacking:
        for use in (use for use in job.summary.columns if use.name and NO_UNIT in use.remark):
            if (use.name or "").partition(" ")[0] in job.summary.stated:
                continue  # another page gives it
            job.summary.assume(f'"{use.heading}" has no unit in the table for {tanks}. It is read in {use.unit}.')


def _proposal(reading: Reading, folder: Path, add: bool, recipe: recipes.Recipe) -> Proposal:
    job, table, entries = reading.job, reading.table, reading.entries
    reading.records.list_as_imported(job.spec, job.summary)
    new, ship, rules = {}, job.ship, job.ship.rules
    more_rules = ["limit-curve"] if table == "limit_curve" and rules and "limit-curve" not in rules else []
    # What was assumed for rows that are kept stays unconfirmed.
    keeps = any(len(reading.whole[name]) > len(part) for name, part in reading.tables.items()) or not reading.tables
    assumed = list(dict.fromkeys([*(ship.unconfirmed.get(table, ()) if keeps else ()), *job.summary.unconfirmed]))
    if entries or more_rules or assumed != list(ship.unconfirmed.get(table, ())):
        new["ship.toml"], ship = edited_ship_file(folder, f"{kind_of(table)}s", entries, {table: assumed}, more_rules)
    texts = {name: _text(part) for name, part in reading.whole.items()}
    if "frames" not in job.tables and (frames := job.frames) and table != "frames":
        texts["frames"] = _text(Records(np.full(len(frames), None), np.array(frames.lines), dict(frames.numbers)))
    # Excel takes a file for UTF-8 only if it is marked so.
    new |= {f"{name}.csv": text.encode("ascii" if text.isascii() else "utf-8-sig") for name, text in texts.items()}
    if max(map(len, new.values()), default=0) > MAX_BYTES:
        raise LoadmasterError(f"The table would be larger than the limit of {MAX_BYTES // 1_000_000} MB.")
    if table == "offsets":
        if not (folder / "geometry.toml").exists():
            new["geometry.toml"] = f'format = {FORMAT}\nhull = "offsets.csv"\n'.encode()
        job.summary.warn('To make her tables from these offsets, run loadmaster build, with hull = "offsets.csv".')
    parsed = (
        (name, parse_rows(folder / f"{name}.csv", texts[name], SCHEMAS[name])) for name in texts if name in SCHEMAS
    )
    loses = (
        ""
        if add or table not in reading.whole
        else lost(job.tables.get(table), reading.whole[table], job.spec.page_group)
    )
    if loses:
        job.summary.warn(f"The existing table also has {loses}, which these files do not.")
    findings, refusal = new_findings(reading, ship, {name: rows for name, rows in parsed if rows})
    old = {name: read_bytes(folder / name) if (folder / name).exists() else None for name in new}
    about = job.spec.title, job.summary, reading.tables, entries, reading.comparisons
    return Proposal(folder, *about, findings, recipe, refusal, loses, new, old)


@locked()
def commit(proposal: Proposal, time: datetime) -> Path | None:
    """Writes all of an import's files, or none. Returns the folder that keeps the replaced files, if any had data."""
    folder = proposal.folder
    if proposal.refusal:
        raise LoadmasterError(proposal.refusal)
    for name, data in proposal.old.items():
        if (read_bytes(folder / name) if (folder / name).exists() else None) != data:
            raise LoadmasterError(f"{folder / name}: was changed after this import began. Import again.")
    backup = unused_path(folder / REPLACED_FOLDER / f"{time:%Y-%m-%d-%H%M%S}")
    copies = {
        backup / name: data
        for name, data in proposal.old.items()
        if data and data.strip().count(b"\n") and data != proposal.new[name]
    }
    files = copies | {folder / name: data for name, data in proposal.new.items()}
    replace_together(files, folder / UNFINISHED_IMPORT, b"format = 1\n")
    return backup if copies else None


def _text(records: Records) -> str:
    def cells(column: Column) -> list[str]:
        if column.dtype == object:  # a space in front keeps a spreadsheet from running a name as a formula
            return [f" {text}" if text.startswith(("=", "+", "-", "@")) else text for text in column]
        return ["" if value != value else f"{value:.10g}" for value in (column.round(8) + 0.0).tolist()]

    text = io.StringIO()
    rows = zip(*map(cells, records.columns.values()), strict=True)
    csv.writer(text, lineterminator="\n").writerows([list(records.columns), *rows])
    return text.getvalue()
