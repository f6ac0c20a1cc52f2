"""The audit of an import: the findings that it would add, and any error that would stop the ship from opening."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from loadmaster.booklet.audit.audit import audit_tables, finding_from_error
from loadmaster.booklet.audit.findings import AuditFinding
from loadmaster.booklet.importing.make_tables.space_ids import for_each
from loadmaster.booklet.importing.proving.reading import Reading, kind_of
from loadmaster.booklet.importing.questions import QuestionError
from loadmaster.booklet.importing.read_columns.space_names import spaces_of
from loadmaster.booklet.physics.laws import PROVED_BY_HYDROSTATICS
from loadmaster.files.ship.read_folder import table_errors
from loadmaster.files.ship.schemas import SCHEMAS
from loadmaster.files.ship.ship_file import ShipFile
from loadmaster.formats.csv_file import Rows
from loadmaster.model.errors import some

Placed = tuple[str, AuditFinding]
"""A finding, with its place in the imported file."""


def new_findings(reading: Reading, ship: ShipFile, new_tables: Mapping[str, Rows]) -> tuple[list[Placed], str | None]:
    """The import's findings, and the reason if she could not be opened after it.

    If only some tanks or holds would stop her, it raises a question that names them all.
    """
    job = reading.job
    tables = {**job.tables, **new_tables}
    for kind in ("tank", "hold"):
        tabled = set(tables[f"{kind}_tables"].texts[kind]) if f"{kind}_tables" in tables else None
        if tabled and (without_tables := [each.id for each in spaces_of(ship, kind) if each.id not in tabled]):
            if reading.table.startswith(kind):
                job.summary.warn(
                    f"She cannot be opened until there are tables for {some(without_tables, 6)}, which ship.toml lists."
                )
            ship = _with_only(ship, kind, tabled)
    others = {name: rows for name, rows in job.tables.items() if name not in new_tables}
    related = {name: rows for name, rows in tables.items() if name in (*new_tables, *_checked_with(new_tables))}
    old = {name: others[name] for name in related if name in others}
    earlier_errors = table_errors(
        job.ship, {name: old[name] for name in old if name not in ("tank_gauges", "tank_trims", "tank_heels")}
    )
    refusal = None
    for name, error in table_errors(ship, related).items():
        if name not in earlier_errors and not refusal:
            _ask_about_spaces(reading, ship, related)
            place, finding = _placed(finding_from_error(f"{name}.csv", error), reading)
            refusal = f"{place}: {finding.problem} The ship cannot be opened with this error, so nothing was imported."
    before = set(audit_tables(job.ship, old))
    slips = [(place, AuditFinding("", None, problem)) for place, problem in job.summary.slips]
    for each in reading.comparisons if reading.table not in SCHEMAS else ():  # the audit reads only her tables
        if each.absolute and each.example and (source := reading.source_of(each)):
            more = f" So it is in {len(each.wrong)} rows." * (len(each.wrong) > 1)
            slips.append((source.place(each.wrong[len(each.wrong) // 2]), AuditFinding("", None, each.example + more)))
    return slips + [_placed(each, reading) for each in audit_tables(ship, related) if each not in before], refusal


def _ask_about_spaces(reading: Reading, ship: ShipFile, tables: Mapping[str, Rows]) -> None:
    kind = kind_of(reading.table)
    problems: dict[str, str] = {}
    imported = [*dict.fromkeys(reading.records[kind])] if kind in reading.records else [*reading.entries]
    for space_id in imported:
        own = {name: _rows_of(rows, kind, space_id) for name, rows in tables.items() if kind in rows.texts}
        for name, error in table_errors(
            _with_only(ship, kind, {space_id}), {n: r for n, r in own.items() if r}
        ).items():
            place, finding = _placed(finding_from_error(f"{name}.csv", error), reading)
            problems.setdefault(space_id, f"{place} ({space_id}): {finding.problem}")
    if 0 < len(problems) < len(imported):
        text = " ".join([f"She could not be opened with {some(list(problems))}.", *list(problems.values())[:8]])
        raise QuestionError(text, for_each(list(problems), "Leave them out, and import the others", "ignore"))


def _rows_of(rows: Rows, kind: str, space_id: str) -> Rows:
    own = np.flatnonzero(np.array(rows.texts[kind]) == space_id)
    numbers = {name: column[own] for name, column in rows.numbers.items()}
    return replace(rows, lines=[rows.lines[at] for at in own], numbers=numbers, texts={kind: [space_id] * len(own)})


def _with_only(ship: ShipFile, kind: str, ids: set[str]) -> ShipFile:
    return ship.model_copy(update={f"{kind}s": tuple(each for each in spaces_of(ship, kind) if each.id in ids)})


def _placed(finding: AuditFinding, reading: Reading) -> Placed:
    records = reading.whole.get(finding.file.removesuffix(".csv"))
    if records is None or finding.line is None or records.grids[finding.line - 2] is None:
        return finding.file + (f", line {finding.line}" if finding.line else ""), finding
    return records.place(finding.line - 2), finding


def _checked_with(new_tables: Mapping[str, Rows]) -> tuple[str, ...]:
    """The names of the other tables that the new ones are checked against."""
    if not new_tables or any(name.startswith(("tank", "shifting")) for name in new_tables):
        return "tank_tables", "tank_gauges", "tank_trims", "tank_heels", *(() if new_tables else ("hold_tables",))
    if "hydrostatics" in new_tables:
        return PROVED_BY_HYDROSTATICS
    return "hydrostatics", *(
        ("bonjean", "buoyancy", "lightship") if new_tables.keys() & {"bonjean", "lightship"} else ()
    )
