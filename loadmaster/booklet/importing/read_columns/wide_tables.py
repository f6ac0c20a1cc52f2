"""Tables with numeric headings: KN by angle, limits by trim, areas by station, volumes by trim or heel."""

import re
from collections.abc import Sequence

import numpy as np

from loadmaster.booklet.importing.find_tables.number_parsing import DIRECTIONS, as_text, parse_numbers
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.origins_and_signs import to_ship_axes
from loadmaster.booklet.importing.questions import Answer, QuestionError, one_of
from loadmaster.booklet.importing.read_columns.column_names import Page, SourceColumn
from loadmaster.booklet.importing.read_columns.title_notes import CORRECTION, levers_for_assumed_kg
from loadmaster.booklet.importing.read_columns.unit_conversion import too_large, unit_of
from loadmaster.booklet.importing.records import BLANK, Mask, Records
from loadmaster.booklet.importing.vocabulary import QUANTITIES, normalised, quantity_named
from loadmaster.model.errors import LoadmasterError, suggest
from loadmaster.model.tables import Array

LAST_ANGLE_DEG = 90
ANGLE_DIGITS = 3
"""The decimals that an angle may have in the name of one of her columns."""

MEANINGS = {
    "trim_m": "Trims",
    "heel_deg": "Angles of heel",
    "station": "Station numbers",
    "frame": "Frame numbers",
    "x_m": "Distances along the ship",
    "draft_m": "Drafts",
    "z_m": "Heights of waterlines",
    "displacement_t": "Displacements",
    "min_gm_m": "Minimum GM",
    "max_kg_m": "Maximum KG",
    "moment_m4": "Shifting moments of the volume, in m⁴",
    "moment_tm": "Shifting moments of the weight, in t·m",
    "aft_t": "The buoyancy aft of each point",
    "aft_m3": "The volume aft of each point",
    "moment_aft_tm": "The moment of the buoyancy aft of each point",
    "moment_aft_m4": "The moment of the volume aft of each point",
    "slice_t": "The buoyancy of each slice",
    "slice_m3": "The volume of each slice",
    "volume_m3": "Volumes",
    "add_m3": "Corrections to add to the volume",
    "add_m": "Corrections to add to the sounding",
    "add_ullage_m": "Corrections to add to the ullage",
}


def name_wide_columns(uses: Sequence[SourceColumn], page: Page, job: ImportJob) -> list[SourceColumn]:
    """The columns, with a quantity named for each numeric heading and for the values under it."""
    plain, wide = [use for use in uses if use.name], [use for use in uses if not use.name]
    if "kn_m" in job.spec.values and plain and wide and _angles_run_down(plain[0], wide):
        # The corner cell names both the rows and the columns.
        corner, plain[0] = plain[0].heading.own, plain[0]._replace(name="angle_deg")
        wide = [use._replace(heading=use.heading._replace(over=f"{use.heading.over} {corner}".strip())) for use in wide]
    open_to = [name for name in job.spec.across if all(use.name != name for use in plain)]
    if job.spec.group == "x_m" and job.spec.keys[0] in open_to:
        open_to = [job.spec.keys[0]]
    named = []
    for use in wide:
        across = _across(use, open_to, wide, page, job)
        named.append(use._replace(name=_value(use, wide, {each.name for each in plain}, page, job), across=across))
    return plain + named


def heading_number(use: SourceColumn, page: Page, job: ImportJob) -> float:
    """The number in a numeric heading, in the ship's units and axes."""
    kind, place = QUANTITIES[use.across].kind, page.grid.place()
    value, own, over = float(use.figure or 0), normalised(use.heading.own), normalised(use.heading.over)
    hull = job.ship.particulars
    if use.across == "displacement_t" and re.search(r"(?<![\d ,.])\d{1,3}[,.]\d{3}\b(?![,.]\d)", use.heading.own):
        value *= 1000 if 1000 * value < hull.lpp_m * hull.breadth_m * hull.depth_m else 1
    after = re.search(rf"{re.escape(use.figure or '0')} ?(\w+|°)", own)
    beside = re.search(r"\b(?:trim|draft|draught|x|disp\w*)(?: in)? (c?m|ft|feet|t|lt)\b", over)
    unit = unit_of(use.across, "", (after[1] if after else "") + " " + (beside[1] if beside else ""), job)
    value *= unit.size if unit else 1.0
    most = {"trim_m": 0.1 * hull.lpp_m, "draft_m": 1.7 * hull.depth_m, "z_m": 2 * hull.depth_m + 3}
    if abs(value) > most.get(use.across, np.inf) and not job.choices.one("insist"):
        raise too_large(use.across, f'{place}: "{use.label}" is too large for this ship, if it is {use.across}.', job)
    if re.match(r"(volume|add_m3?)_at_", use.heading.own):
        job.summary.stated.add("trim-positive")  # the table is in her own format
    if kind not in DIRECTIONS:
        return value
    rest = re.sub(r"\b(trim|heel|hc|list|at|to|deg\w*|c?m|ft)\b", " ", re.sub(r"[-+\d.°]", " ", own)).split()
    signs = [sign for sign, words in DIRECTIONS[kind].items() if re.fullmatch(words, " ".join(rest))]
    # A group's heading, as in "Trim by the stern", gives the direction of the figures below it.
    under = [
        sign
        for sign, words in DIRECTIONS[kind].items()
        if any(len(w) > 2 and re.fullmatch(words, w) for w in over.split())
    ]
    if not signs and len(under) == 1 and not re.search(r"\+|-ve|\bpos|\bneg", over) and kind != "x":
        # Beside positive figures, a negative one is the other way.
        peers = (normalised(each.own) for each in page.headings if each.over == use.heading.over)
        signs = [-under[0]] if value < 0 and any(re.match(r"\+?[0.]*[1-9]", each) for each in peers) else under
    way = np.array(signs or [0], float)
    values, _ = to_ship_axes(
        kind,
        np.array([abs(value) if signs else value]),
        way,
        use.across,
        [over if not signs else "", *page.titles],
        place,
        job,
    )
    return float(values[0].round(6))


def add_wide_columns(
    records: Records, wide: Sequence[tuple[SourceColumn, float, Array]], faulty: Mask, page: Page, job: ImportJob
) -> Records:
    """The records with each numeric-headed column added as a column of the ship's table, or as rows of it.

    The rows that are `faulty` are left out, and so are those with a blank lever or moment.
    """
    parts = []
    for kind in ("trim_m", "heel_deg"):
        _require_signs([(use, figure) for use, figure, _ in wide if use.across == kind], page)
    if "kn_m" in records and "angle_deg" in records:
        records.columns["kn_m"] = levers_for_assumed_kg(records["kn_m"], records["angle_deg"], page, job)
    for use, figure, values in wide:
        if use.name in ("moment_m4", "moment_tm"):
            if 0 < abs(figure) <= LAST_ANGLE_DEG:  # of a moment to port and one to starboard, the greater is kept
                name = f"{use.name}_at_{round(abs(figure), ANGLE_DIGITS):g}"
                records.columns[name] = np.fmax(records.get(name), np.abs(values))
        elif use.across == "angle_deg":
            if 0 < abs(figure) <= LAST_ANGLE_DEG:
                name = f"kn_{round(abs(figure), ANGLE_DIGITS):g}"
                _add(records, name, levers_for_assumed_kg(values, figure, page, job), use)
            elif figure:
                job.summary.note(f"Angles beyond {LAST_ANGLE_DEG}° are left out.")
        elif job.spec.is_sounding_table:
            kind = {"volume_m3": "volume", "add_ullage_m": "add_m"}.get(use.name, use.name)
            values = -values if use.name == "add_ullage_m" else values
            _add(records, f"{use.across.partition('_')[0]}_{kind}_at_{round(figure, 4) + 0.0:g}", values, use)
        else:
            if use.name == "kn_m":
                values = levers_for_assumed_kg(values, records.get("angle_deg"), page, job)
            part = Records(records.grids, records.lines, {use.across: np.full(len(records), figure), use.name: values})
            part.columns = records.columns | part.columns
            if np.isnan(values).any() and job.spec.group != "x_m":
                job.summary.note("Blank cells in the table are left out. They are not taken as zero.")
            parts.append(part.take(~faulty & (~np.isnan(values) | (job.spec.group == "x_m"))))
    if parts:
        return Records.joined(parts)
    records = records.take(~faulty)
    added = [records[name] for name in records.columns if re.match(r"kn_\d|moment_\w+_at_", name)]
    return records.without(np.isnan(np.sum(added, axis=0)), BLANK, job.summary) if added else records


def _require_signs(wide: Sequence[tuple[SourceColumn, float]], page: Page) -> None:
    """Raises a question if trims or heels fall and then rise on one side of zero, as when minus signs are lost."""
    figures = np.array([figure for _, figure in wide])
    steps = np.sign(np.diff(np.abs(figures)))
    if (
        len(steps) < 2
        or figures.min() * figures.max() < 0
        or steps[0] >= 0
        or steps[-1] <= 0
        or (np.diff(steps) < 0).any()
    ):
        return
    turn, answers = int((steps < 0).sum()), []
    for side, own in ("left", wide[: turn + 1]), ("right", wide[turn + 1 :]):
        values = [f"{use.heading.letter}={use.name}@{-float(use.figure or 0):g}" for use, figure in own if figure]
        also = tuple(("column", each) for each in values[1:])
        answers += [Answer(f"Those on the {side} have the other sign", "column", values[0], also)]
    headings = ", ".join(use.heading.own for use, _ in wide)
    raise QuestionError(f"{page.grid.place()}: the headings {headings} seem to have lost their signs. Which?", *answers)


def _angles_run_down(corner: SourceColumn, wide: Sequence[SourceColumn]) -> bool:
    """Whether the angles are in the rows. Under a corner such as "Heel / Draft", they are the greater numbers."""
    if any(map(_is_a_displacement, wide)):
        return True
    if corner.name != "draft_m" or not quantity_named(corner.heading.own, ("angle_deg",)):
        return False
    down = [float(found[0]) for cell in corner.cells if (found := re.match(r"\d+", as_text(cell)))]
    return LAST_ANGLE_DEG * 2 >= max(down, default=0) > max(float(use.figure or 0) for use in wide)


def _is_a_displacement(use: SourceColumn) -> bool:
    """Whether a numeric heading is a displacement, not an angle."""
    return float(use.figure or 0) > 180 or bool(re.search(r"\d,\d{3}\b|\d ?(t|mt|lt|tonnes?)\b", use.heading.own))


def _add(records: Records, name: str, values: Array, use: SourceColumn) -> None:
    if name in records and not np.array_equal(records[name], values, equal_nan=True):
        raise QuestionError(
            f'{records.grids[0].place()}: "{use.label}" in column {use.heading.letter} is a second column for {name}.'
            " Give the headings their signs or letters, or leave one out.",
            *one_of("column", {"ignore": "Leave it out"}, f"{use.heading.letter}="),
        )
    records.columns[name] = values


def _across(use: SourceColumn, open_to: list[str], wide: Sequence[SourceColumn], page: Page, job: ImportJob) -> str:
    if said := _said("across", open_to if open_to == [job.spec.keys[0]] else job.spec.across, job):
        return said
    if "angle_deg" in open_to or len(job.spec.across) == 1 or len(open_to) == 1:
        return (open_to or job.spec.across)[0]
    texts = [use.heading.own, use.heading.over, *(each.label for each in wide), *page.titles, page.headings[0].own]
    if found := _first_named(texts, open_to):
        return found
    if job.spec.is_sounding_table and job.spec.needs[-1].endswith("_"):
        return open_to[0]
    if "displacement_t" in open_to and any(map(_is_a_displacement, wide)):
        return "displacement_t"
    problem = f'{page.grid.place()}: has numbers such as "{use.heading.own}" as headings. What are they?'
    answers, corner = one_of("across", {name: MEANINGS[name] for name in open_to}, trial="adopt"), page.headings[0]
    if corner.named(job.spec, job.choices) == "z_m":  # a corner such as "WL" may name the row, and not the column
        label = f"{MEANINGS['z_m']}, and “{corner.own}” has the positions under it"
        answers.append(Answer(label, "column", f"{page.key_for(corner)}=x_m", trial="offer"))
    raise QuestionError(problem, *answers)


def _value(use: SourceColumn, wide: Sequence[SourceColumn], beside: set[str], page: Page, job: ImportJob) -> str:
    values = job.spec.values
    if chosen := use.heading.chosen(job.choices):
        return chosen.partition("@")[0]
    if said := _said("values", values, job):
        return said
    if len(values) == 1:
        return values[0]
    if use.heading.own.startswith("moment_at_"):
        return "moment_m4"  # the table is in her own format
    if not job.spec.is_sounding_table:
        found = _first_named([use.label, wide[0].label, *page.titles, page.grid.name], values)
    elif not (found := _first_named([use.label], ("add_m3", "add_m"))):
        kinds = [(each.heading.over, _first_named([each.heading.own], job.spec.across)) for each in (use, *wide)]
        peers = [each for each, kind in zip(wide, kinds[1:], strict=True) if kind == kinds[0]]
        if not re.search(CORRECTION, use.words) and all(map(_could_be_volumes, peers)):
            found = "volume_m3"
        elif stated := re.search(
            r"\b(?:(m3|cbm)|cm|mm)\b", re.sub(r"trim \S+", "", use.words) + " ".join(["", *use.titles])
        ):
            found = "add_m3" if stated[1] else _corrected_gauge(use, beside)
        subtracts = any(re.search(r"subtract|deduct", text) for text in (use.words, *use.titles))
        if found != "volume_m3" and subtracts and not job.choices.all("multiply"):
            job.summary.assume("The file mentions subtracting, but each correction is added with its printed sign.")
    if found:
        return found
    problem = f'{page.grid.place()}: what are the figures under "{use.label}"?'
    raise QuestionError(problem, *one_of("values", {name: MEANINGS[name] for name in values}, trial="adopt"))


def _corrected_gauge(use: SourceColumn, beside: set[str]) -> str | None:
    """The name of a correction, by whether it is for the sounding or the ullage. None if that is unclear.

    It matters, because what is added to an ullage is subtracted from the sounding.
    """
    gauges = {"sounding_m": "add_m", "ullage_m": "add_ullage_m"}
    texts = [text for text in (use.words, *use.titles) if re.search(rf"(?:{CORRECTION}).* (to|for|of) ", text)]
    named = _first_named([use.words, *texts], tuple(gauges))
    found = [named] if named else [gauge for gauge in gauges if gauge in beside]
    return gauges[found[0]] if len(found) == 1 else None


def _could_be_volumes(use: SourceColumn) -> bool:
    """Whether a column could be tank volumes: none is negative, and most steps go the same way, up or down."""
    values = parse_numbers([str(cell).replace(",", "") for cell in use.cells[:200]], "volume", ".", True).values
    steps = np.diff(values := values[~np.isnan(values)])
    return bool(len(steps) and values.min() >= 0 and max((steps > 0).mean(), (steps < 0).mean()) >= 0.5)


def _said(option: str, among: Sequence[str], job: ImportJob) -> str | None:
    said = job.choices.one(option)
    if said is not None and said not in among:
        raise LoadmasterError(f"--{option} {said} does not fit this table. {suggest(said, among)}")
    return said


def _first_named(texts: Sequence[str], among: Sequence[str]) -> str | None:
    """The quantity named by the first text that names exactly one of `among`."""
    for text in texts:
        words = re.sub(r"corr\w*|修正", "", normalised(text))
        if len(found := [name for name in among if quantity_named(words, (name,))]) == 1:
            return found[0]
    return None
