"""The containers in a spreadsheet, with a row for each box."""

import re
from typing import Any

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer
from loadmaster.booklet.importing.read_columns.to_records import read_records
from loadmaster.booklet.importing.read_columns.weight_totals import without_totals
from loadmaster.booklet.importing.records import Records
from loadmaster.booklet.importing.vocabulary import normalised
from loadmaster.files.baplie.dangerous import celsius, hazard
from loadmaster.model.containers.container import MAX_CONTAINERS, MOST_MASS_T, Container, cell_from
from loadmaster.model.errors import EntryError, LoadmasterError, some
from loadmaster.model.validation import validate

_EMPTY, _FULL = r"e|mt|mty|empty|4", r"f|fcl|lcl|full|laden|5|"


def listed_boxes(job: ImportJob) -> tuple[Container, ...]:
    records = read_records(job)
    if len(records) > MAX_CONTAINERS:
        raise LoadmasterError(f"A condition can have at most {MAX_CONTAINERS:,} containers.")
    if len(records):
        records = without_totals(records, job)
        _to_tonnes(records, job)
    headings = {use.name: normalised(use.heading) for use in job.summary.columns}
    weighed = bool(re.search(r"^(?!.*\b(no[nt]?|un)\b).*\b(vgm|verified)", headings.get("mass_t", "")))
    unit = "F" if re.search(r"\b(f|fah\w*)\b", headings.get("temperature_c", "")) else "C"
    unused = [use.heading for use in job.summary.columns if not use.name]
    if missed := [each for each in unused if re.search(r"reef|\brf\b|\bover|\boog|width|height", each.lower())]:
        job.summary.warn(f"No check uses {some(missed)}. Give a reefer its temperature, and a box its overhangs.")
    columns, boxes = {name: column.tolist() for name, column in records.columns.items()}, []
    for row in range(len(records)):
        given = {name: cell for name, column in columns.items() if (cell := column[row]) == cell and cell != ""}
        try:
            boxes.append(validate(Container, _keys(given, unit) | {"verified": weighed or None}))
        except EntryError as error:
            fill = [Answer("For all those rows, it is", "fill", f"{error.key}={TYPED}")] * (error.key not in given)
            answers = fill if error.key in ("mass_t", "size_type") else []
            records.grids[row].report([int(records.lines[row])], error.key, str(error), job.summary, *answers)
    job.summary.problems.require_none()
    records.list_as_imported(job.spec, job.summary)
    return tuple(boxes)


def _to_tonnes(records: Records, job: ImportJob) -> None:
    masses = records.get("mass_t")
    masses = masses[~np.isnan(masses)]
    said = "mass_t" in job.summary.stated or {"mass", "mass_t"} & set(job.choices.pairs("unit"))
    if not said and len(masses) and np.median(masses) > 10 * MOST_MASS_T:
        records.columns["mass_t"] = records["mass_t"] / 1000
        job.summary.warn("The masses have no unit, and are read as kg. If they are pounds, give --unit mass=lb.")


def _keys(given: dict[str, Any], degrees_unit: str) -> dict[str, Any]:
    keys: dict[str, Any] = {name: given[name] for name in ("load_port", "discharge_port", "operator") if name in given}
    keys |= {
        name: round(given[name], 6)
        for name in ("mass_t", "over_height_m", "over_port_m", "over_starboard_m")
        if name in given
    }
    if text := given.get("cell") or " ".join(f"{given[name]:g}" for name in ("bay", "row", "tier") if name in given):
        keys["cell"] = cell_from(text) or text
    if "size_type" in given:
        keys["size_type"] = re.sub(r"['’ ]", "", given["size_type"].upper())
    keys["number"] = given.get("number", "").replace(" ", "").upper() or None
    if not re.fullmatch(f"{_EMPTY}|{_FULL}", status := given.get("full_or_empty", "").lower()):
        raise EntryError("full_or_empty", f'"{status[:20]}" is neither. Give F or E.')
    keys["empty"] = bool(re.fullmatch(_EMPTY, status)) or None
    if text := given.get("temperature_c"):
        found = re.fullmatch(r"(.*?) ?°? ?([CF]?)", text.upper().replace("−", "-"))
        if not found or (degrees := celsius(found[1], "FAH" * ((found[2] or degrees_unit) == "F"))) is None:
            raise EntryError("temperature_c", f'"{text[:20]}" is not a temperature. Leave it blank for none.')
        keys["temperature_c"] = degrees
    if "dangerous" in given or "un_number" in given:
        classes, numbers = (re.split(" ?[;/] ?", given.get(name, "")) for name in ("dangerous", "un_number"))
        classes += classes[-1:] * (len(numbers) - len(classes))
        numbers = [each.zfill(4) if each.isdecimal() else each for each in numbers] + [""] * len(classes)
        keys["dangerous"] = "; ".join(
            f"{hazard(own) or '?'} {un}".strip() for own, un in zip(classes, numbers, strict=False)
        )
    return keys
