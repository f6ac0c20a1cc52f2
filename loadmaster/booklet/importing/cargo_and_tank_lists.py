"""Cargo lists and tank lists, entered into a condition."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, get_args

import numpy as np

from loadmaster.booklet.importing.choices import Choices
from loadmaster.booklet.importing.containers.stowage_plan import with_plan
from loadmaster.booklet.importing.find_tables.cell_grids import Files
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.make_tables.derived_columns import derive_keys
from loadmaster.booklet.importing.make_tables.space_ids import identify_spaces
from loadmaster.booklet.importing.questions import TYPED, Answer, ranges
from loadmaster.booklet.importing.read_columns.space_names import space_ids, space_key
from loadmaster.booklet.importing.read_columns.to_records import read_records
from loadmaster.booklet.importing.read_columns.weight_totals import with_row_masses, without_totals
from loadmaster.booklet.importing.records import Mask, Records, blanks, text_column
from loadmaster.booklet.importing.specs import LISTS
from loadmaster.booklet.importing.summary import ImportSummary
from loadmaster.engine.loading.weights import weigh
from loadmaster.evaluation import evaluate
from loadmaster.files.ship.ship_file import read_ship_file
from loadmaster.model.cargo import Basis
from loadmaster.model.condition import DENSITY_KEYS, MAX_WEIGHTS, MEASURES, Condition, HoldCargo, TankFill, Weight
from loadmaster.model.errors import EntryError, LoadmasterError, some
from loadmaster.model.result import Result
from loadmaster.model.ship import Ship
from loadmaster.model.spaces import Attitude
from loadmaster.model.validation import Model, validate

MIN_IDENTICAL_ROWS = 5
EMPTY_CONTAINER_T = 4.5
"""The greatest mass of an empty container.

One weighs 2 to 4.5 t, and a loaded one gets that mass when its own is missing.
"""
MEASURE_TOLERANCE = 0.03
"""Two measures of one tank's contents may differ by this share of its capacity."""

_MEASURES = {
    "mass_t": "mass",
    "volume_m3": "volume",
    "sounding_m": "sounding",
    "ullage_m": "ullage",
    "percent": "percentage",
}
"""Each measure of a tank's contents with its name in messages, in order of preference."""


class EnteredList(NamedTuple):
    """A cargo or tank list as it was read, and its effect on the condition."""

    title: str
    summary: ImportSummary
    entries: Condition
    """Only what the list adds or changes."""
    result: Result
    """The result of the condition with these entries."""


def enter_list(ship: Ship, condition: Condition, kind: str, paths: Sequence[Path], choices: Choices) -> EnteredList:
    """Reads a cargo or tank list, and evaluates the condition with it.

    Weights are added to those already there. A tank or hold in the list is replaced, and the others do not change.
    """
    if kind == "containers":
        changed, boxes = with_plan(ship, condition, paths, choices, summary := ImportSummary())
        entries = Condition().model_copy(update={"containers": boxes})
        return EnteredList(LISTS[kind].title, summary, entries, evaluate(ship, changed))
    job = ImportJob.of(LISTS[kind], Files(paths), ship.folder, read_ship_file(ship.folder), choices)
    records = read_records(job)
    if not len(records):
        job.summary.problems.require_none()
    if len(records) + len(condition.weights) > MAX_WEIGHTS:
        raise LoadmasterError(f"A condition can have at most {MAX_WEIGHTS:,} weights.")
    if kind == "tanks":
        entries = _tanks(records, ship, condition, job)
    else:
        records = without_totals(with_row_masses(records, job), job)
        entries = _cargo(records, condition, job)
    job.summary.problems.require_none()
    records.list_as_imported(job.spec, job.summary)
    changes = {"tanks": condition.tanks | entries.tanks, "holds": condition.holds | entries.holds}
    changed = condition.model_copy(update=changes | {"weights": condition.weights + entries.weights})
    return EnteredList(job.spec.title, job.summary, entries, evaluate(ship, changed))


def _cargo(records: Records, condition: Condition, job: ImportJob) -> Condition:
    records = derive_keys(records, job)
    records.fill_blanks("vcg_m", records.get("height_m"))
    if records.fill_blanks("lcg_m", (records.get("aft_m") + records.get("fore_m")) / 2):
        job.summary.note("Where only the ends are given, the LCG is midway between them.")
    records.fill_blanks(
        "name",
        text_column([f"{grid.name}, row {line}" for grid, line in zip(records.grids, records.lines, strict=True)]),
    )
    no_mass = blanks(records.get("mass_t"))
    records = records.without(no_mass, "the mass is blank. Fill it in: a blank is never taken as zero.", job.summary)
    ids = space_ids(job.ship, "hold")
    hold_ids = text_column([ids.get(space_key(name), "") for name in records["name"]])
    in_bulk = ~blanks(hold_ids) & blanks(records.get("vcg_m")) & blanks(records.get("lcg_m"))
    holds = _holds(records.take(in_bulk), list(hold_ids[in_bulk]), condition, job)
    records = records.take(~in_bulk)
    for name, what in ("vcg_m", "height above the baseline"), ("lcg_m", "LCG"), ("tcg_m", "TCG"):
        missing = blanks(records.get(name))
        problem = f"the {what} is missing for {missing.sum()} of the rows, with {records['mass_t'][missing].sum():g} t."
        records.report(
            missing, problem, job.summary, Answer(f"For all those rows, the {what} is", "fill", f"{name}={TYPED}")
        )
    records = records.take(~np.isnan(records.get("vcg_m") + records.get("lcg_m") + records.get("tcg_m")))
    columns = {name: records[name].tolist() for name in Weight.model_fields if name in records}
    guessed = records.get("filled") == 1
    weights: list[Weight] = []
    for row in range(len(records)):
        values = {
            name: round(cell, 6) if isinstance(cell, float) else cell
            for name, column in columns.items()
            if (cell := column[row]) == cell
        }
        basis = "estimated" if guessed[row] else str(values.get("basis")).lower()
        weights += _valid(Weight, values | {"basis": basis if basis in get_args(Basis) else None}, records, row, job)
    job.summary.problems.require_none()
    _warn_of_weights(records, weights, condition, job)
    return Condition(weights=tuple(weights), holds=holds)


def _holds(records: Records, hold_ids: Sequence[str], condition: Condition, job: ImportJob) -> dict[str, HoldCargo]:
    """The cargo in each hold, from rows that name a hold and give no centre. It is stowed level."""
    holds: dict[str, HoldCargo] = {}
    for row, hold_id in enumerate(hold_ids):
        here: Mask = np.arange(len(records)) == row
        previous = condition.holds.get(hold_id)
        factor = float(records.get("stowage_factor_m3_t")[row])
        fill = Answer("The stowage factor, in m³/t, is", "fill", f"stowage_factor_m3_t={TYPED}")
        if np.isnan(factor):
            problem = "the hold has no stowage factor. It is needed to find the height of the cargo."
            records.report(here, problem, job.summary, fill)
            continue
        records.report(
            here & (hold_id in holds), "this hold is in the list twice. Add its parcels together.", job.summary
        )
        values = {
            "mass_t": float(records["mass_t"][row]),
            "stowage_factor_m3_t": round(factor, 6),
            "grain": bool(previous and previous.grain),
            "trimmed": False if previous and previous.trimmed is False else None,  # new grain may not be trimmed
        }
        for cargo in _valid(HoldCargo, values, records, row, job):
            holds[hold_id] = cargo
    return holds


def _warn_of_weights(records: Records, weights: Sequence[Weight], condition: Condition, job: ImportJob) -> None:
    for mass_t, count in Counter(weight.mass_t for weight in weights if weight.mass_t <= EMPTY_CONTAINER_T).most_common(
        3
    ):
        if count >= MIN_IDENTICAL_ROWS or mass_t == 0:
            rows = ranges(records.lines[records["mass_t"].round(6) == mass_t].tolist())
            job.summary.warn(
                f"{count} of the rows weigh exactly {mass_t:g} t: {rows}."
                " Check that this is the true mass, not a default or the empty mass."
            )
    if low := [weight.name for weight in weights if weight.vcg_m <= 0]:
        job.summary.warn(f"The height may be missing for {some(low)}: the VCG is at or below the baseline.")
    aboard = set(condition.weights)
    if twice := [weight.name for weight in weights if weight in aboard]:
        job.summary.warn(f"Already in this condition, and would be counted twice: {some(twice)}.")


def _tanks(records: Records, ship: Ship, condition: Condition, job: ImportJob) -> Condition:
    known = space_ids(job.ship, "tank")
    pairs = zip(records.get("id", text=True), records.get("name", text=True), strict=True)
    records.columns["tank"] = text_column([own if space_key(own) in known else name or own for own, name in pairs])
    records = identify_spaces(records, "tank", job, may_add=False)
    no_measure = np.all([blanks(records.get(name)) for name in _MEASURES], axis=0)
    records = records.without(no_measure, "no quantity is given. Type 0 for an empty tank.", job.summary)
    fills: dict[str, TankFill] = {}
    for row, tank_id in enumerate(records["tank"]):
        records.report(
            (np.arange(len(records)) == row) & (tank_id in fills), f"{tank_id} is in the list twice.", job.summary
        )
        given = {
            name: round(float(value), 6)
            for name in (*_MEASURES, "density_t_m3")
            if not np.isnan(value := records.get(name)[row])
        }
        previous = condition.tanks.get(tank_id)
        rest = previous.model_dump(exclude={*MEASURES, "basis"}) if previous else {}
        if "density_t_m3" in given:
            rest |= dict.fromkeys(DENSITY_KEYS) | {"density_t_m3": given.pop("density_t_m3")}
        if candidates := [
            each for name, value in given.items() for each in _valid(TankFill, rest | {name: value}, records, row, job)
        ]:
            fills[tank_id] = candidates[0]
            _compare(ship, condition, tank_id, candidates, records.place(row), job)
    if left := [tank_id for tank_id in condition.tanks if tank_id not in fills]:
        job.summary.warn(f"Not in the list, so not changed: {some(left, 8)}.")
    return Condition(tanks=fills, grades=condition.grades)


def _compare(
    ship: Ship, condition: Condition, tank_id: str, candidates: Sequence[TankFill], place: str, job: ImportJob
) -> None:
    """Warns if a row's other measures disagree with its first, which is the one that is used."""
    percents = {}
    for fill in candidates:
        try:
            loading = weigh(ship, Condition(tanks={tank_id: fill}, grades=condition.grades), Attitude())
        except EntryError as error:
            if fill is candidates[0]:
                raise LoadmasterError(f"{place}: {error.problem}") from None
        else:
            percents[fill.measure[0]] = next(state.percent for state in loading.tanks if state.space.id == tank_id)
    kept = candidates[0].measure[0]
    for name, percent in percents.items():
        if abs(percent - percents[kept]) > 100 * MEASURE_TOLERANCE:
            job.summary.warn(
                f"{place}: {tank_id} is {percents[kept]:.0f} % full by {_MEASURES[kept]},"
                f" but {percent:.0f} % by {_MEASURES[name]}. The {_MEASURES[kept]} is used."
            )


def _valid(model: type[Model], values: dict[str, Any], records: Records, row: int, job: ImportJob) -> list[Model]:
    """A list of the one entry that a row gives. It is empty if the row has a problem, which is reported."""
    try:
        return [validate(model, values)]
    except EntryError as error:
        records.grids[row].report([int(records.lines[row])], error.key, str(error), job.summary)
        return []
