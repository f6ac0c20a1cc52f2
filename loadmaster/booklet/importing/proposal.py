"""A table import, prepared and audited in full before any file is changed."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from loadmaster.booklet.audit.audit import audit_tables, finding_from_error
from loadmaster.booklet.audit.findings import AuditFinding
from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables import to_ship_tables
from loadmaster.booklet.importing.make_tables.derived_columns import derive_keys
from loadmaster.booklet.importing.make_tables.tanks_and_holds import Entries, entries_from_list, entries_from_tables
from loadmaster.booklet.importing.read_columns.to_records import read_records
from loadmaster.booklet.importing.records import Column, Records, text_column
from loadmaster.booklet.importing.specs import SPECS
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.files.locations import require_own_ship
from loadmaster.files.ship.read_folder import table_errors
from loadmaster.files.ship.schemas import SCHEMAS, UNFINISHED_IMPORT, read_table
from loadmaster.files.ship.ship_edits import edited_ship_file
from loadmaster.files.ship.ship_file import ShipFile, read_ship_file
from loadmaster.formats.atomic_files import replace_together
from loadmaster.formats.csv_file import Rows, parse_rows
from loadmaster.formats.text_files import MAX_BYTES, read_bytes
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
    findings: list[tuple[str, AuditFinding]]
    """The audit's findings, each with its place in the imported file."""
    refusal: str | None
    """Why the ship could not be opened after this import. If it is set, the import cannot be committed."""
    loses: str
    """The trims or stations that the existing table has and the new one does not."""
    new: dict[str, bytes]
    """The new contents of each file, by file name."""
    old: dict[str, bytes | None]
    """The contents of each of those files when the import was prepared; None if there was no such file."""


def propose(folder: Path, table: str, paths: Sequence[Path], choices: Choices, add: bool = False) -> Proposal:
    """Reads the files as one of a ship's tables and audits the result, without writing anything.

    With `add`, existing trims or stations that the files do not have are kept. Other tanks and holds always are.
    """
    if table not in SPECS:
        raise LoadmasterError(f'There is no table "{table}". {suggest(table.removesuffix(".csv"), SPECS)}')
    require_own_ship(folder)
    job = ImportJob.of(SPECS[table], folder, read_ship_file(folder), choices)
    records, tables = read_records(paths, job), {}
    kind = "hold" if table.startswith("hold") else "tank"
    if table in SCHEMAS:
        records = to_ship_tables.complete_records(records, table, job)
        tables = dict(to_ship_tables.tables(records, table, job))
        entries = (
            entries_from_tables(records.take(~np.isnan(records["volume_m3"])), kind, job)
            if table.endswith("_tables")
            else {}
        )
    else:
        derive_keys(records, job)
        entries = entries_from_list(records, kind, job)
    records.list_as_imported(job.spec, job.summary)
    rules = job.ship.rules
    more_rules = ["limit-curve"] if table == "limit_curve" and rules and "limit-curve" not in rules else []
    new, ship = {}, job.ship
    if entries or more_rules:
        new["ship.toml"], ship = edited_ship_file(folder, f"{kind}s", entries, {}, more_rules)
    whole = {name: _with_existing_rows(part, name, folder, add, job) for name, part in tables.items()}
    texts = {name: _text(part) for name, part in whole.items()}
    # Excel takes a file for UTF-8 only if it is marked so.
    new |= {f"{name}.csv": text.encode("ascii" if text.isascii() else "utf-8-sig") for name, text in texts.items()}
    if max(map(len, new.values()), default=0) > MAX_BYTES:
        raise LoadmasterError(f"The table would be larger than the limit of {MAX_BYTES // 1_000_000} MB.")
    new_tables = {
        name: rows for name, text in texts.items() if (rows := parse_rows(folder / f"{name}.csv", text, SCHEMAS[name]))
    }
    loses = "" if add or table not in whole else _lost(job.tables.get(table), whole[table], job.spec.group)
    if loses:
        job.summary.warn(f"The existing table also has {loses}, which these files do not.")
    findings, refusal = _audited(ship, new_tables, whole, job)
    old = {name: read_bytes(folder / name) if (folder / name).exists() else None for name in new}
    return Proposal(folder, job.spec.title, job.summary, tables, entries, findings, refusal, loses, new, old)


def commit(proposal: Proposal, time: datetime) -> Path | None:
    """Writes all of an import's files, or none. Returns the folder that keeps the replaced files, if any had data."""
    folder = proposal.folder
    if proposal.refusal:
        raise LoadmasterError(proposal.refusal)
    for name, data in proposal.old.items():
        if (read_bytes(folder / name) if (folder / name).exists() else None) != data:
            raise LoadmasterError(f"{folder / name}: was changed after this import began. Import again.")
    stamps = (f"{time:%Y-%m-%d-%H%M%S}{f'-{count}' * (count > 1)}" for count in range(1, 10_000))
    backup = next(path for stamp in stamps if not (path := folder / REPLACED_FOLDER / stamp).exists())
    copies = {
        backup / name: data
        for name, data in proposal.old.items()
        if data and data.strip().count(b"\n") and data != proposal.new[name]
    }
    files = copies | {folder / name: data for name, data in proposal.new.items()}
    replace_together(files, folder / UNFINISHED_IMPORT, b"format = 1\n")
    return backup if copies else None


def _with_existing_rows(records: Records, name: str, folder: Path, add: bool, job: ImportJob) -> Records:
    """The imported rows, together with the rows of the existing table that are kept."""
    group = job.spec.group
    merges = add or group in ("tank", "hold", "service")
    old = read_table(folder, name) if merges else job.tables.get(name)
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


def _lost(old: Rows | None, new: Records, group: str) -> str:
    if old is None or group not in ("trim_m", "x_m"):
        return ""
    lost = np.setdiff1d(old.numbers.get(group, 0.0), np.nan_to_num(new.get(group)).round(8))
    return f"{group} {some([f'{value:g}' for value in lost], 8)}" if len(lost) else ""


def _text(records: Records) -> str:
    def cells(column: Column) -> list[str]:
        if column.dtype == object:  # a space in front keeps a spreadsheet from running a name as a formula
            return [f" {text}" if text.startswith(("=", "+", "-", "@")) else text for text in column]
        return ["" if value != value else f"{value:.10g}" for value in (column.round(8) + 0.0).tolist()]

    text = io.StringIO()
    rows = zip(*map(cells, records.columns.values()), strict=True)
    csv.writer(text, lineterminator="\n").writerows([list(records.columns), *rows])
    return text.getvalue()


def _audited(
    ship: ShipFile, new_tables: Mapping[str, Rows], sources: Mapping[str, Records], job: ImportJob
) -> tuple[list[tuple[str, AuditFinding]], str | None]:
    """The import's new audit findings, and any new error that would stop the ship from opening."""
    tables = {**job.tables, **new_tables}
    for kind in ("tank", "hold"):
        tabled = set(tables[f"{kind}_tables"].texts[kind]) if f"{kind}_tables" in tables else None
        spaces = getattr(ship, f"{kind}s")
        if tabled and (without_tables := [each.id for each in spaces if each.id not in tabled]):
            if job.spec.group == kind or job.spec is SPECS[f"{kind}s"]:
                job.summary.warn(
                    f"She cannot be opened until there are tables for {some(without_tables, 6)}, which ship.toml lists."
                )
            ship = ship.model_copy(update={f"{kind}s": tuple(each for each in spaces if each.id in tabled)})

    def placed(finding: AuditFinding) -> tuple[str, AuditFinding]:
        records = sources.get(finding.file.removesuffix(".csv"))
        if records is None or finding.line is None or records.grids[finding.line - 2] is None:
            return finding.file + (f", line {finding.line}" if finding.line else ""), finding
        return records.place(finding.line - 2), finding

    others = {name: rows for name, rows in job.tables.items() if name not in new_tables}
    related = {name: rows for name, rows in tables.items() if name in (*new_tables, *_checked_with(new_tables))}
    before = set(audit_tables(job.ship, {name: others[name] for name in related if name in others}))
    findings = [placed(finding) for finding in audit_tables(ship, related) if finding not in before]
    earlier_errors = table_errors(
        job.ship,
        {name: others[name] for name in related if name in others and name != "tank_trims" and name != "tank_heels"},
    )
    for name, error in table_errors(ship, related).items():
        if name not in earlier_errors:
            place, finding = placed(finding_from_error(f"{name}.csv", error))
            return (
                findings,
                f"{place}: {finding.problem} The ship cannot be opened with this error, so nothing was imported.",
            )
    return findings, None


def _checked_with(new_tables: Mapping[str, Rows]) -> tuple[str, ...]:
    """The names of the other tables that the new ones are checked against."""
    if not new_tables or any(name.startswith("tank") for name in new_tables):
        return "tank_tables", "tank_trims", "tank_heels", *(() if new_tables else ("hold_tables",))
    return ("cross_curves", "bonjean") if "hydrostatics" in new_tables else ("hydrostatics",)
