"""Reading every page of a table from its files into `Records`, in the ship's units and axes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from loadmaster.booklet.importing.choices import RowRange, matches_name
from loadmaster.booklet.importing.find_tables.marks import shape
from loadmaster.booklet.importing.find_tables.number_parsing import (
    DIRECTIONS,
    as_text,
    is_blank,
    is_error,
)
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.origins_and_signs import POSITIVE_DIRECTIONS, to_ship_axes
from loadmaster.booklet.importing.questions import INSIST, Answer, QuestionError, one_of, ranges
from loadmaster.booklet.importing.read_columns import lettered_frames
from loadmaster.booklet.importing.read_columns.block_labels import Label, block_labels, directed_trim
from loadmaster.booklet.importing.read_columns.column_names import STRICTEST, Page, SourceColumn, best_columns
from loadmaster.booklet.importing.read_columns.datums import centre_to_baseline, drafts_to_her_own
from loadmaster.booklet.importing.read_columns.look_ups import note_look_ups
from loadmaster.booklet.importing.read_columns.pages import choose_pages, free_columns
from loadmaster.booklet.importing.read_columns.space_names import particulars_in
from loadmaster.booklet.importing.read_columns.title_notes import (
    require_factors,
    supply_angles,
    supply_densities,
    supply_slice_length,
)
from loadmaster.booklet.importing.read_columns.trimmed_tanks import set_apart_trimmed_rows
from loadmaster.booklet.importing.read_columns.unit_conversion import (
    as_column,
    convert_column,
    decimal_mark,
)
from loadmaster.booklet.importing.read_columns.unknown_columns import require_no_rival
from loadmaster.booklet.importing.read_columns.weight_totals import check_total, require_clear_masses
from loadmaster.booklet.importing.read_columns.wide_tables import add_wide_columns, heading_number, name_wide_columns
from loadmaster.booklet.importing.records import Mask, Records, blanks, text_column
from loadmaster.booklet.importing.specs import SOURCES
from loadmaster.booklet.importing.summary import ColumnUse
from loadmaster.booklet.importing.vocabulary import QUANTITIES
from loadmaster.formats.workbooks import Cell
from loadmaster.model.errors import LoadmasterError
from loadmaster.model.tables import Array

Labels = tuple[ImportJob, Sequence[Label | None]]
"""The label of each block of a page, with the job whose group they are."""


def read_records(job: ImportJob) -> Records:
    """The rows of the files. Those that cannot be read are left out, and are among the summary's problems."""
    chosen = choose_pages(job)
    order = {grid: at for at, grid in enumerate(dict.fromkeys(page.grid for page, _ in chosen))}
    blocks = [block for page, _ in chosen for block in page.blocks]
    blocks.sort(key=lambda block: (order[block.grid], min([*block.lines[:1], *block.uneven])))
    for block in (block for block in blocks if block.uneven):
        block.grid.report([*block.uneven], "uneven rows", next(iter(block.uneven.values())), job.summary)
    if not any(block.rows for block in blocks):
        raise LoadmasterError(f"{job.summary.problems.questions()[0].text} No row can be read.")
    labels = dict(zip(blocks, block_labels(blocks, job), strict=True))
    parts, by_trim = [], _by_trim(job)
    trims = dict(zip(blocks, block_labels(blocks, by_trim), strict=True)) if by_trim else {}
    for _, in_file in groupby((each for each in chosen if each[0].lines), lambda each: each[0].grid.file):
        recognised = list(in_file)
        named = [(page, name_wide_columns(best_columns(uses, page, job), page, job)) for page, uses in recognised]
        mark = decimal_mark(named, job)
        for (page, uses), (_, known) in zip(named, recognised, strict=True):
            own, free = [labels[block] for block in page.blocks], free_columns(page, known, job)
            require_factors(uses, page, job)
            require_no_rival(uses, free, page, mark, job)
            for service in dict.fromkeys(use.service for use in uses if use.service) or [None]:
                part = [use for use in uses if use.service in (None, service)]
                given = [(job, [Label("service", service)] * len(own) if service else own)]
                given += [(by_trim, [trims[block] for block in page.blocks])] if by_trim else []
                parts.append(_read(page, part, given, mark, job))
            job.summary.heading_rows.setdefault(page.grid, tuple(map(shape, _heading_rows(page))))
            used = {use.heading for use in uses}
            for heading in (each for each in page.headings if each in free or (each.own and each not in used)):
                key = page.key_for(heading) * (heading in free)
                job.summary.columns[ColumnUse(heading.text or f"column {heading.letter}", None, key=key)] = None
    return Records.joined(parts)


def _by_trim(job: ImportJob) -> ImportJob | None:
    """The job with trims for its pages, if its table has a page for each trim as well as for something else."""
    spec = job.spec
    return None if spec.page_group == spec.group else replace(job, spec=spec._replace(group=spec.page_group))


def _heading_rows(page: Page) -> list[list[Cell]]:
    lines = page.blocks[0].heading_lines
    return [
        row
        for line, row in zip(page.grid.lines, page.grid.rows[: max(lines, default=0)], strict=False)
        if line in lines
    ]


def _read(page: Page, uses: list[SourceColumn], labels: Sequence[Labels], mark: str, job: ImportJob) -> Records:
    lines = np.array(page.lines, np.intp)
    records, wide, read = Records(np.full(len(lines), page.grid, object), lines, {}), [], []
    faulty, lettered = np.zeros(len(lines), bool), []
    # Positions on one page are all measured alike, so what is said or found of one holds for the others.
    alike = [f"x {use.words}" for use in uses if QUANTITIES[use.name].kind == "x"]
    for use in sorted(uses, key=lambda use: use.name == "lcf_m"):
        as_words = use.name == "frame" and "service" in job.spec.quantities and any(each.name == "x_m" for each in uses)
        if QUANTITIES[use.name].kind == "text" or as_words:
            errors = {at: "which is an error cell" for at, cell in enumerate(use.cells) if is_error(cell)}
            faulty |= _report_faults(use, errors if use.name != "name" else {}, faulty, records, page, job)
            texts = ["" if is_blank(cell) else as_text(cell)[:200] for cell in use.cells]
            records.columns[use.name], shown = text_column(texts), ColumnUse(use.label, use.name)
            job.summary.columns[shown] = None
            read.append((use, shown))
            continue
        if use.name == "frame" == job.spec.keys[0] and any(lettered := lettered_frames.letters_in(use.cells)):
            use = use._replace(cells=["" if name else cell for cell, name in zip(use.cells, lettered, strict=True)])
        elif use.name.endswith("frame"):
            use = use._replace(cells=lettered_frames.numbered(use.cells, job))
        values, faults, shown = _figures(use, uses, page, mark, alike, job)
        faulty |= _report_faults(use, faults, faulty, records, page, job)
        read.append((use, shown))
        if use.figure:
            wide.append((use, heading_number(use, page, job), values))
        elif use.name in records:
            job.summary.note(f"Of several columns for {use.name}, the strictest is taken at each row.")
            records.columns[use.name] = (np.fmin if STRICTEST[use.name] is min else np.fmax)(records[use.name], values)
        else:
            records.columns[use.name] = values
        if use.name == "mass_t" and job.spec.is_list:
            check_total(page, use, values, mark, job)
    if any(lettered):
        lettered_frames.number_by_position(records, lettered, job)
    for grouped, own in labels:
        _label(records, page, own, grouped)
    _fill(records, page, job)
    supply_densities(records, page)
    supply_angles(records, page)
    supply_slice_length(records, page)
    _supply_contents(records, page, job)
    if "count" in records and "mass_t" in records and "mass_each_t" not in records:
        require_clear_masses(records, uses, page)
    centre_to_baseline(records, uses, page, job)
    note_look_ups(records, read, {use.heading.letter: figure for use, figure, _ in wide}, page, job)
    records = add_wide_columns(records, wide, faulty, page, job)
    set_apart_trimmed_rows(records, page, job)
    drafts_to_her_own(records, uses, page, job)
    return records


def _report_faults(
    use: SourceColumn, faults: dict[int, str], known: Mask, records: Records, page: Page, job: ImportJob
) -> Mask:
    """Records the cells of a column that cannot be read, apart from those on `known` rows, and returns their rows.

    It raises if most cannot be read.
    """
    needs = [name for need in job.spec.needs for name in need.split("|")]
    needed = use.figure or use.name in (
        *needs,
        *(each for name in needs for own in SOURCES.get(name, ()) for each in own),
    )
    ignore = Answer("Leave out that column", "column", f"{page.key_for(use.heading)}=ignore")
    for fault in dict.fromkeys(faults.values()):
        rows = sorted((at for at, own in faults.items() if own == fault), key=lambda at: bool(known[at]))
        problem = f'"{use.label}" is "{as_text(use.cells[rows[0]])[:40]}", {fault}.'
        if len(faults) > max(sum(not is_blank(cell) for cell in use.cells) / 2, 2) or len(rows) > max(
            len(records) / 2, 1
        ):
            raise QuestionError(f"{records.place(rows[0])}: {problem} So are most in that column.", ignore, stage=1)
        problem += " Correct it in the file, or leave it out."
        cause, answers = fault if needed else f"{use.name} {fault}", [] if needed else [ignore]
        if lines := [int(records.lines[at]) for at in rows if not known[at]]:
            page.grid.report(lines, cause, problem, job.summary, *answers)
    return np.isin(np.arange(len(records)), list(faults))


def _figures(
    use: SourceColumn, uses: list[SourceColumn], page: Page, mark: str, alike: list[str], job: ImportJob
) -> tuple[Array, dict[int, str], ColumnUse]:
    """A column's values in the ship's units and axes, its faulty cells, and how it was read."""
    (values, signs, _, faults), unit, remark = convert_column(use, uses, page, mark, job)
    kind, how = QUANTITIES[use.name].kind, ""
    if use.letters:
        for sign, words in DIRECTIONS[kind].items():
            matching = {cell for cell in set(use.letters) if re.fullmatch(words, as_text(cell).lower().strip("()."))}
            signs = np.where([cell in matching for cell in use.letters], sign, signs)
        both = np.flatnonzero((values < 0) & (signs != 0)).tolist()
        faults = faults | dict.fromkeys(both, "which has both a minus sign and a letter")
    for name, _, rows in (text.partition("=") for text in job.choices.all("other-sign")):
        if name.strip() == use.name and (here := _covered(RowRange.all_in(rows), page)).any():
            values = np.where(here, -values, values)
            place = f"{page.grid.place()}, rows {ranges(np.array(page.lines)[here].tolist())}"
            job.summary.slips.append((place, f"{use.name} has the wrong sign there, and is read with the other sign."))
    if kind in DIRECTIONS:
        said = [use.words, *(alike if kind == "x" else ()), *page.titles]
        values, how = to_ship_axes(kind, values, signs, use.name, said, page.grid.place(), job)
        if use.name == "lcb_m" and signs.any():
            alike.append(f"x {how}")
        if use.heading.own == use.name == "trim_m":
            job.summary.stated.add("trim-positive")  # the table is in her own format
    if use.figure:
        first = next(each for each in uses if (each.name, each.across) == (use.name, use.across))
        last = next(each for each in reversed(uses) if (each.name, each.across) == (use.name, use.across))
        shown = ColumnUse(f"{first.heading.own} … {last.heading.own}", f"{use.name} by {use.across}", unit.name, remark)
    else:
        shown = ColumnUse(
            use.label, use.name, unit.name, "; ".join(filter(None, [how, remark])), page.key_for(use.heading)
        )
    job.summary.columns[shown] = None
    return values, faults, shown._replace(remark=how)


def _label(records: Records, page: Page, own: Sequence[Label | None], job: ImportJob) -> None:
    """Fills the group column, such as the trim or tank, from the blocks' labels.

    A column in the file comes first. A name that is printed once in it applies to the rows below.
    """
    group, sizes = job.spec.group, [len(block.rows) for block in page.blocks]
    if group in records:
        last = np.maximum.accumulate(np.where(blanks(records[group]), 0, np.arange(len(records))))
        sparse = blanks(records[group]).sum() >= len(records) / 2 or records[group].dtype == object
        records.columns[group] = records[group][last] if sparse else records[group]
    else:
        for name in {label.name for label in own if label}:
            cells = [label.text if label and label.name == name else "" for label in own]
            values = np.repeat(as_column(name, cells, page.grid.place(), job, page.titles), sizes)
            records.columns.setdefault(name, values)
            records.fill_blanks(name, values)
    if group == "trim_m" in records.columns and not job.choices.one("insist"):
        _require_titled_direction(records["trim_m"], page, job)


def _require_titled_direction(trims_m: Array, page: Page, job: ImportJob) -> None:
    """Raises a question if a title says "2 m by the stern", and the table's own trim was read as 2 m by the head."""
    starts = np.cumsum([0, *(len(block.rows) for block in page.blocks)])
    for block, start in zip(page.blocks, starts, strict=False):
        if block.rows and (text := directed_trim(block.titles)):
            (titled_m,) = as_column("trim_m", [text], page.grid.place(), job.again(job.choices))
            if titled_m and np.isclose(titled_m, -trims_m[start]):
                problem = (
                    f'{page.grid.place(block.lines[0])}: its title says "{text}", and its trim has the other sign.'
                )
                answers = one_of("trim-positive", POSITIVE_DIRECTIONS["trim"], trial="adopt")
                raise QuestionError(problem, *answers, INSIST, cause="sign of the trims", stage=1)
            if titled_m and np.isclose(titled_m, trims_m[start]):
                job.summary.stated.add("trim-positive")


def _fill(records: Records, page: Page, job: ImportJob) -> None:
    """Applies the `--fill` values.

    A value for the whole file fills blanks. One for a sheet or for rows overrules a title, but not a number.
    """
    for name in job.spec.quantities:
        for text, where in job.choices.fills(name):
            places = [] if matches_name(where, job.summary.sheets) else RowRange.all_in(where)
            here = (
                _covered(places, page)
                if places
                else np.full(len(records), not where or matches_name(where, page.grid.names))
            )
            value = as_column(name, [text], page.grid.place(), job)
            was = records.get(name, value.dtype == object)
            here &= blanks(was) | (name == job.spec.group and bool(where))
            if here.any():
                records.columns[name] = np.where(here, value, was)
                records.columns["filled"] = np.where(here, 1.0, records.get("filled"))
                rows = ranges(records.lines[here].tolist())
                job.summary.warn(
                    f"{page.grid.place()}: {name} is not from the file in rows {rows}. Your value, {text}, is used."
                )


def _covered(places: Sequence[RowRange], page: Page) -> Mask:
    lines, here = np.array(page.lines), np.zeros(len(page.lines), bool)
    for place in (place for place in places if place.covers(page.grid.names, place.first)):
        here |= (lines >= place.first) & (lines <= place.last)
    return here


def _supply_contents(records: Records, page: Page, job: ImportJob) -> None:
    """Adds the contents and density that a title gives for the tanks that are listed under it."""
    if "contents" not in job.spec.quantities:
        return
    said: list[dict[str, object]] = [{}]
    for block in page.blocks:
        own = particulars_in(block.titles)
        runs_on = not block.titles or bool(block.heading_lines)
        said.append(own if "contents" in own else said[-1] if runs_on else {})
    sizes = [len(block.rows) for block in page.blocks]
    records.fill_blanks("contents", np.repeat(text_column([own.get("contents", "") for own in said[1:]]), sizes))
    records.fill_blanks(
        "density_t_m3", np.repeat(np.array([own.get("density_t_m3", np.nan) for own in said[1:]]), sizes)
    )
