"""Converting a column to the ship's units: finding its unit, its decimal mark, and the water density that it is for."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from loadmaster.booklet.importing.find_tables.number_parsing import (
    DIRECTIONS,
    ParsedNumbers,
    as_text,
    decimal_marks,
    parse_numbers,
)
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.origins_and_signs import to_ship_axes
from loadmaster.booklet.importing.questions import INSIST, Answer, QuestionError, Trial, one_of
from loadmaster.booklet.importing.read_columns.column_names import Page, SourceColumn, water_density_in
from loadmaster.booklet.importing.read_columns.title_notes import (
    is_from_the_keel,
    is_of_one_side,
    require_from_the_baseline,
    unit_in_titles,
)
from loadmaster.booklet.importing.records import Column, text_column
from loadmaster.booklet.importing.summary import ColumnUse
from loadmaster.booklet.importing.units import DEGREE, HALF_SECTION, UNITS, Unit, dimension, unit_in
from loadmaster.booklet.importing.vocabulary import QUANTITIES, in_words, normalised
from loadmaster.formats.workbooks import Cell
from loadmaster.model.errors import LoadmasterError, suggest
from loadmaster.model.tables import Array

NO_UNIT = "no unit is printed"

_IMPERIAL = re.compile(r"\b(feet|ft[234]?|long tons?|inch(es)?|tpi)\b")
_DEPENDS_ON_DENSITY = ("displacement_t", "tpc_t_cm", "mct_tm_cm", "aft_t", "moment_aft_tm", "slice_t")
_ONLY_FOR = {
    "in": ("sounding_m", "ullage_m", "add_m", "add_ullage_m", "spacing_m"),
    "kN": ("mass_t", "force", "shear_min", "shear_max"),
    "lb": ("mass_t", "mass_each_t"),
}
"""Units that booklets use only for these quantities. `--unit` takes them for any."""
_UNITLESS = ("plain", "angle", "percent", "density")


class ConvertedColumn(NamedTuple):
    """A column's numbers after conversion, the unit that they were read in, and a remark for the summary."""

    figures: ParsedNumbers
    unit: Unit
    remark: str


def unit_of(name: str, label: str, words: str, job: ImportJob) -> Unit | None:
    """The unit that the user gives for a column, or else the one printed in `words`."""
    kind = dimension(QUANTITIES[name].kind)
    said = {normalised(key): value for key, value in job.choices.pairs("unit").items()}
    own, printed = said.get(normalised(name)) or said.get(normalised(label)), unit_in(_unit_words(words, name), kind)
    text = own or (None if printed and printed.name != "t" else said.get("length" if kind == "trim" else kind))
    unit = printed if text is None else _unit_named(text, kind)
    if unit is None and text is not None:
        raise LoadmasterError(f'"{text}" is not a unit of {name}. {suggest(text, [unit.name for unit in UNITS[kind]])}')
    return unit and _for_her(unit, job)


def as_column(name: str, cells: Sequence[Cell], place: str, job: ImportJob, titles: Sequence[str] = ()) -> Column:
    """Values from a title or from the user, as a column in the ship's units and axes."""
    kind = QUANTITIES[name].kind
    if kind == "text":
        return text_column(cells)
    values, signs, sizes, faults = parse_numbers(cells, kind, ".", kind not in ("mass", "volume"))
    for at, fault in faults.items():
        raise LoadmasterError(f'{place}: {name} is "{as_text(cells[at])[:40]}", {fault}.')
    values = in_own_units(values, sizes, unit_of(name, "", "", job), kind, job)
    if kind in DIRECTIONS:
        values, how = to_ship_axes(kind, values, signs, name, ["", *titles], place, job)
        if name == job.spec.group and np.nan_to_num(values).any():
            job.summary.columns[ColumnUse("(a title or a name)", name, "m", how)] = None
    return values.round(6)


def in_own_units(values: Array, sizes: Array, unit: Unit | None, kind: str, job: ImportJob) -> Array:
    """The values converted by the unit in each cell, or else by the column's."""
    if kind == "trim":
        sizes = np.where(sizes == DEGREE, DEGREE * job.ship.particulars.lpp_m, sizes)
    return values * np.where(np.isnan(sizes), unit.size if unit else 1.0, sizes)


def _for_her(unit: Unit, job: ImportJob) -> Unit:
    return unit._replace(size=unit.size * job.ship.particulars.lpp_m**unit.lpp_power, lpp_power=0)


def _unit_named(text: str, kind: str) -> Unit | None:
    """A unit by its name, or by its size, as for waterlines that are numbered."""
    if re.fullmatch(r"[0-9]{1,6}(\.[0-9]{1,9})?", text) and float(text):
        return Unit(f"steps of {text} {UNITS[kind][-1].name}", float(text), "")
    named = next((unit for unit in UNITS[kind] if unit.name.lower() == text.lower()), None)
    return named or unit_in(normalised(text), kind)


def unit_answers(name: str, trial: Trial, whole_kind: bool = False) -> list[Answer]:
    """An answer for each unit in which booklets print a column, or with `whole_kind` its whole dimension.

    A foot comes with every other length in feet. A long ton is so near a tonne that it is never taken without asking.
    """
    kind, answers = dimension(QUANTITIES[name].kind), []
    for unit in UNITS[kind][-1], *UNITS[kind][:-1]:
        what = kind if whole_kind or (unit.name == "ft" and kind == "length") else name
        doubtful = unit == HALF_SECTION or (unit.size != 1 and 0.8 < unit.size < 1.25)
        label = f"{'Every ' + kind if what == kind else in_words(name)} is in {unit.name}"
        if what in _ONLY_FOR.get(unit.name, (what,)) and (unit != HALF_SECTION or name == "area_m2"):
            answers.append(
                Answer(label, "unit", f"{what}={unit.name}", trial="offer" if doubtful and trial == "adopt" else trial)
            )
    return answers


def ask_unit(name: str, problem: str, whole_kind: bool = False) -> QuestionError:
    """The question that asks for the unit of a column that has none."""
    answers, (*others, own) = unit_answers(name, "adopt", whole_kind), UNITS[dimension(QUANTITIES[name].kind)]
    if whole_kind and any(unit.imperial for unit in others) and own.name not in ("t", "tm"):
        # It is in doubt only because other columns are in feet.
        likely = {own.name, *(unit.name for unit in others if unit.imperial)}
        answers = [each for each in answers if each.value.partition("=")[2] in likely]
    return QuestionError(f"{problem} What is its unit?", *answers)


def too_large(name: str, problem: str, job: ImportJob) -> QuestionError:
    """The question for a column whose figures cannot be right in the unit that it was read in."""
    answers = unit_answers(name, "overrule" if name in job.summary.stated else "adopt")[1:]
    return QuestionError(f"{problem} What is its unit?", *answers, INSIST, cause=f"size of {name}", stage=1)


def decimal_mark(pages: Sequence[tuple[Page, list[SourceColumn]]], job: ImportJob) -> str:
    """The decimal mark of the pages of one file. It asks if that is ambiguous."""
    if said := job.choices.one("decimal"):
        return "." if said == "point" else ","
    marks: set[str] = set()
    ambiguous_cell = None
    for page, uses in pages:
        for use in uses:
            if QUANTITIES[use.name].kind != "text":
                found, ambiguous = decimal_marks(use.cells, _is_small(use, job))
                marks |= found
                ambiguous_cell = ambiguous_cell or (
                    ambiguous and f'{page.grid.place()}: "{ambiguous}" under "{use.label}"'
                )
    if ambiguous_cell and len(marks) != 1:
        labels = {"point": "A point: 1,250 is over a thousand", "comma": "A comma: 1.250 is over a thousand"}
        problem = f"{ambiguous_cell} may have a decimal mark or a thousands separator. Which is the decimal mark?"
        raise QuestionError(problem, *one_of("decimal", labels))
    if marks == {","}:
        job.summary.note("Commas are read as decimal marks.")
    return "," if marks == {","} else "."


def convert_column(
    use: SourceColumn, beside: Sequence[SourceColumn], page: Page, mark: str, job: ImportJob
) -> ConvertedColumn:
    """A column converted to the ship's units. `beside` is all the columns of its page."""
    kind = QUANTITIES[use.name].kind
    if use.name in ("vcg_m", "height_m", "top_m"):
        require_from_the_baseline(use, page, job)
    values, signs, sizes, faults = parse_numbers(
        use.cells, "y" if use.name == "kn_m" else kind, mark, _is_small(use, job)
    )
    if use.name == "kn_m" and signs.any():  # a lever with a letter is positive on the side to which she heels
        to_port = re.search(r"\d ?(deg\w* ?|° ?)?p(ort)?\b", normalised(use.heading.own))
        values = values * np.where(signs == (1 if to_port else -1), -1, 1)
    unit = _stated(use, job)
    in_cells = {each for each in UNITS[dimension(kind)] if (sizes == each.size).any()}
    if unit is None and len(in_cells) == 1:
        unit = _for_her(in_cells.pop(), job)
    if unit and not unit_of(use.name, use.label, "", job):
        job.summary.stated.add(use.name)
    remarks = [] if unit or kind == "plain" else [NO_UNIT]
    if unit is None and use.name in ("add_m", "add_ullage_m"):
        raise ask_unit(use.name, f'{page.grid.place()}: the corrections under "{use.label}" have no unit.')
    if _unit_is_ambiguous(use, unit, beside, page, job) or (unit is None and in_cells):
        raise ask_unit(use.name, f'{page.grid.place()}: "{use.label}" has no clear unit.', whole_kind=True)
    assumed = unit is None or (kind == "percent" and not in_cells and not unit_of(use.name, use.label, "", job))
    unit = UNITS[dimension(kind)][-1] if assumed or unit is None else unit
    if use.name == "area_m2" and job.spec.group == "x_m" and is_of_one_side(use) and unit != HALF_SECTION:
        unit = unit._replace(name=f"{unit.name} for one side", size=2 * unit.size)
    values = in_own_units(values, sizes, unit, kind, job)
    if (factor := float(job.choices.pairs("multiply").get(use.name, 1))) != 1:
        values *= factor
        remarks.append(f"multiplied by {factor:g}")
    if (assumed or not (job.spec.is_list and use.name in job.summary.stated)) and not job.choices.one("insist"):
        _require_plausible(use, values, assumed, page, job)
    if use.name in _DEPENDS_ON_DENSITY and (water := _water(use, beside, page, job)):
        own = job.ship.conventions.table_density_t_m3
        values *= own / water
        remarks += [f"converted from water of {water:g} t/m³ to {own:g}"] if water != own else []
    if use.name == "draft_m" and is_from_the_keel(use):
        keel_m = job.ship.particulars.keel_thickness_m
        values -= keel_m
        remarks.append(f"keel thickness of {keel_m:g} m subtracted")
        if not keel_m:
            job.summary.assume(
                f'"{use.label}" is not a moulded draft, and ship.toml has no keel_thickness_m to subtract.'
            )
    return ConvertedColumn(ParsedNumbers(values, signs, sizes, faults), unit, "; ".join(remarks))


def _stated(use: SourceColumn, job: ImportJob) -> Unit | None:
    """The unit that an option, the heading or a title states for a column.

    A unit beside the number in a numeric heading, or beside the word "trim", is not the column's.
    """
    words = normalised(use.heading.over) if use.figure else use.words
    if use.figure:
        words = re.sub(r"\b(trim( by( the)? \w+)?|draft|draught|x|disp\w*)( in)? (c?m|ft|t)\b", "", words)
        own = normalised(use.heading.own)
        if QUANTITIES[use.name].kind in ("volume", "area"):
            words += f" {own}"
        elif use.name.startswith("add_") and (last := re.search(r"\D ([cm]m)$", own)):
            words += f" {last[1]}"
    own_name = use.heading.own.strip().lower().startswith(use.name)
    if (titled := unit_in_titles(use)) and not unit_in(words, QUANTITIES[use.name].kind):
        job.settled("unit", titled.name, f"{use.name}=")
    unit = unit_of(use.name, use.label, words, job) or titled
    return unit or (UNITS[dimension(QUANTITIES[use.name].kind)][-1] if own_name and "_" in use.name[-3:] else None)


def _unit_words(words: str, name: str) -> str:
    """A heading without a first letter that names a quantity and not a unit, as T names a draft."""
    return re.sub(r"^(t|l|m)( |$)(?=\S)", "", words) if name not in ("hog", "sag", "torsion", "fsm_tm") else words


def _is_small(use: SourceColumn, job: ImportJob) -> bool:
    """Whether a column's values never reach the thousands, so that any point or comma is a decimal mark."""
    kind, unit = dimension(QUANTITIES[use.name].kind), _stated(use, job)
    return kind in ("length", "trim", "stowage", "tpc", *_UNITLESS) and (unit is None or unit.size > 0.02)


def _unit_is_ambiguous(
    use: SourceColumn, unit: Unit | None, beside: Sequence[SourceColumn], page: Page, job: ImportJob
) -> bool:
    """Whether the user must be asked for a column's unit.

    Forces are as often in kN as in tonnes. Beside a column in feet, nothing is taken as metric unless it says so.
    """
    kind, said = dimension(QUANTITIES[use.name].kind), job.choices.pairs("unit")
    if kind in _UNITLESS or ("length" if kind == "trim" else kind) in said or use.name in said:
        return False
    if unit is None and (kind == "force" or use.name in ("hog", "sag", "bending", "torsion")):
        return True
    plain_tons = kind == "mass" and unit is not None and not unit.imperial and re.search(r"\btons?\b", use.words)
    if unit is not None and not plain_tons:
        return False
    others = (_stated(other, job) for other in beside if QUANTITIES[other.name].kind not in ("text", "stowage"))
    in_feet = (
        re.search(r"\d ?['′]", as_text(other.cells[0])) and not re.search(r"'\d{3}", as_text(other.cells[0]))
        for other in beside
        if other.name == "draft_m"
    )
    titled = not job.spec.is_list and any(map(_IMPERIAL.search, page.titles))
    return any(other and other.imperial for other in others) or any(in_feet) or titled


def _require_plausible(use: SourceColumn, values: Array, assumed: bool, page: Page, job: ImportJob) -> None:
    hull, kind = job.ship.particulars, QUANTITIES[use.name].kind
    block_m3 = hull.lpp_m * hull.breadth_m * hull.depth_m
    most = {
        "draft_m": 1.7 * hull.depth_m,
        **dict.fromkeys(("sounding_m", "ullage_m", "depth_m", "z_m", "deck_z_m"), 2 * hull.depth_m + 3),
        **dict.fromkeys(("half_breadth_m", "deck_y_m"), 0.7 * hull.breadth_m),
        "breadth_m": 2 * hull.breadth_m,
        "spacing_m": 5.0,
        "trim": 0.1 * hull.lpp_m,
        "x": 1.3 * hull.lpp_m,
        "y": hull.breadth_m,
        "length": 2 * hull.lpp_m,
        **dict.fromkeys(("kml_m", "bml_m", "km_m", "bm_m"), np.inf),
        "mass": 2 * block_m3,
        "volume": 2 * block_m3,
        "density": 5.0,
        "stowage": 15.0,
    }
    sizes = np.sort(np.abs(values[~np.isnan(values)]))
    high = sizes[int(0.9 * (len(sizes) - 1) + 0.5) - (len(sizes) > 3)] if len(sizes) else 0.0  # ignores one outlier
    if high > most.get(use.name, most.get(kind, np.inf)):
        problem = f'{page.grid.place()}: "{use.label}" has {high:g}, which is too large for this ship.'
        raise too_large(use.name, problem, job)
    if kind == "percent" and assumed and job.spec.is_list and 0 < sizes.max(initial=0) <= 1.1:
        raise ask_unit(use.name, f'{page.grid.place()}: "{use.label}" is never much above 1, so it may be a fraction.')


def _water(use: SourceColumn, beside: Iterable[SourceColumn], page: Page, job: ImportJob) -> float | None:
    """The water density of a column, in t/m³: from an option, its heading, the displacement's heading, or a title."""
    if said := job.choices.pairs("water").get(use.name):
        return float(said)
    weighed = [other.words for other in beside if other.name == "displacement_t"]
    titles = [title for title in page.titles if re.search(r"dens|\bsg\b|gravity|water|ρ|密度|[海淡]水", title)]
    return next(filter(None, map(water_density_in, [use.words, *weighed, *titles])), None)
