"""Choosing the pages to import: those that are this kind of table, and have the columns that it needs."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from loadmaster.booklet.importing.choices import Choices, RowRange
from loadmaster.booklet.importing.find_tables.cell_grids import Grid
from loadmaster.booklet.importing.find_tables.headings import Heading
from loadmaster.booklet.importing.find_tables.number_parsing import frame_range, is_number
from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError, leaving_out
from loadmaster.booklet.importing.read_columns.column_names import Page, SourceColumn, column_answer, recognise_columns
from loadmaster.booklet.importing.read_columns.which_table import is_called, likeliest_tables, missing_columns
from loadmaster.booklet.importing.specs import SOURCES, SPECS
from loadmaster.booklet.importing.vocabulary import DIFFERENCE_WORDS, QUANTITIES, in_words, normalised
from loadmaster.formats.workbooks import Cell
from loadmaster.model.errors import LoadmasterError, some, suggest

Recognised = tuple[Page, list[SourceColumn]]


class NoTableError(LoadmasterError):
    """Raised when no headings were recognised. The officer can then point to them."""


def pages_in(grids: Sequence[Grid], job: ImportJob) -> list[Page]:
    """The pages of these grids, each with all the blocks of one grid that have the same headings."""
    pages: dict[tuple[Grid, tuple[Heading, ...]], Page] = {}
    for block in (block for grid in grids for block in job.blocks_in(grid, grids)[0]):
        pages.setdefault((block.grid, block.headings), Page([])).blocks.append(block)
    has_unlike = len({headings for _, headings in pages}) > 1
    for page in pages.values():
        page.has_unlike = has_unlike
    return list(pages.values())


def choose_pages(job: ImportJob) -> list[Recognised]:
    """The pages to import, with their columns. All that is left out is listed in the summary."""
    _require_known_names(job)
    found = job.files.grids(job.spec, job.choices, job.summary)
    for where in (text.partition("@")[2].strip() for text in job.choices.all("fill")):
        job.files.require_sheets(filter(None, [each.sheet for each in RowRange.all_in(where)] or [where]), job.summary)
    grids = [grid for grid, hidden in found if not hidden]
    pages = pages_in(grids, job)
    _ask_about_hidden([grid for grid, hidden in found if hidden], pages, job)
    _require_headings(grids, pages, job)
    chosen = _whole_pages([(page, recognise_columns(page, job)) for page in _of_this_kind(pages, job)], job)
    _warn_of_unlike_columns([page for page, _ in chosen], job)
    used = {page.grid for page, _ in chosen}
    for grid in grids:
        blocks, summary = job.blocks_in(grid, grids)
        if grid in used:
            job.summary.include(summary)
        elif not blocks and any(cell != "" for row in grid.rows for cell in row):
            job.summary.leave_out(grid.place(), "no such table was found in it")
            if sum(sum(map(is_number, row)) > 2 for row in grid.rows[:50]) > 3:
                job.summary.warn(f"{grid.place()} has rows of numbers, but not under headings for this table.")
    return chosen


def free_columns(page: Page, uses: Sequence[SourceColumn], job: ImportJob) -> list[Heading]:
    """The columns of numbers whose headings were not recognised, other than those that are known to be of no use."""
    used = {use.heading for use in uses if use.name != "count"}
    return [
        heading
        for at, heading in enumerate(page.headings)
        if heading not in used
        and not re.search(rf"{DIFFERENCE_WORDS}|\bpage\b|{job.spec.excluded}", normalised(heading.text))
        and any(map(is_number, page.blocks[0].column(at)[:20]))
    ]


def _warn_of_unlike_columns(pages: Sequence[Page], job: ImportJob) -> None:
    """Warns where a column that is named by its letter has another heading on some pages."""
    for letter in job.choices.pairs("column"):
        under = [(each.own, page) for page in pages for each in page.headings if each.letter == letter]
        for usual, _ in Counter(own for own, _ in under).most_common(1):
            if odd := [f'"{own}" in {page.grid.place()}' for own, page in under if own != usual]:
                job.summary.warn(f'Column {letter} is "{usual}", but {some(odd)}. Name it by its heading instead.')


def _require_known_names(job: ImportJob) -> None:
    among = tuple(dict.fromkeys((*job.spec.quantities, *job.spec.values)))
    named = [
        text.partition("=")[0].strip()
        for option in ("fill", "water", "multiply", "other-sign", "measured")
        for text in job.choices.all(option)
    ]
    for text in job.choices.pairs("column").values():
        name, at, figure = text.partition("@")
        if at and not (name in job.spec.values and figure.lstrip("+-").replace(".", "", 1).isdecimal()):
            raise LoadmasterError(
                f'"{text}" cannot be used. Only {some(job.spec.values or ["none"])} can have a number after @.'
            )
        named += [] if at else [name]
    for name in (*named, *job.choices.all("without")):
        if name not in (*among, "ignore"):
            raise LoadmasterError(f'This table has no column "{name}". {suggest(name, among)}')


def _require_headings(grids: Sequence[Grid], pages: list[Page], job: ImportJob) -> None:
    """Raises if `--column` names a heading that no page has. The option would otherwise be silently ignored."""

    def headings_of(some_pages: Sequence[Page]) -> set[Heading]:
        return {heading for page in some_pages for heading in page.headings}

    def is_among(key: str, headings: set[Heading]) -> bool:
        return any(key == each.letter or normalised(key) in map(normalised, (each.own, each.text)) for each in headings)

    for key in (key for key in job.choices.pairs("column") if pages and not is_among(key, headings_of(pages))):
        # Leaving out a column may have left its page with too few to be a table.
        plain = job.again(Choices(tuple(each for each in job.choices.given if each[0] != "column")))
        if not is_among(key, headings_of(pages_in(grids, plain))):
            known = sorted({each.own for each in headings_of(pages) if each.own})
            raise LoadmasterError(f'No column is headed "{key}". {suggest(key, known)}')


def _ask_about_hidden(hidden: Sequence[Grid], pages: Sequence[Page], job: ImportJob) -> None:
    """Leaves out the hidden sheets. It asks about one that has more of this table than all those that are shown."""
    shown = sum(len(page.lines) for page in pages if _is_usable(page, job))
    for grid in hidden:
        own = pages_in([grid], job) if not job.choices.one("heading-rows") else []
        if sum(len(page.lines) for page in own if _is_usable(page, job)) > shown:
            raise QuestionError(
                f"{grid.place()} is hidden, but it has the longest such table. Is it the one to read?",
                Answer("Yes: read that sheet only", "sheet", grid.name),
                *([Answer("No: leave it out", "skip-sheet", grid.name)] if shown else []),
            )
        job.summary.leave_out(grid.place(), "it is hidden; use --sheet to read it")


def _is_usable(page: Page, job: ImportJob) -> bool:
    return set(missing_columns(recognise_columns(page, job), page, job)) <= set(job.spec.may_lack)


def _of_this_kind(pages: list[Page], job: ImportJob) -> list[Page]:
    """The pages without those that fit another table better, unless none fits this one."""
    name = next((name for name, spec in SPECS.items() if spec is job.spec), None)
    if name is None or len(pages) < 2 or (job.choices.all("sheet") and len({page.grid for page in pages}) > 1):
        return pages
    name = "tank_tables" if job.spec.is_sounding_table else name
    likeliest = [likeliest_tables(page, job) for page in pages]
    if not any(name in tables for tables in likeliest):
        return pages
    kept = []
    for page, tables in zip(pages, likeliest, strict=True):
        if tables and name not in tables:
            _leave_out(page, pages, f"it seems to be another table, {SPECS[tables[0]].title.lower()}", job)
        else:
            kept.append(page)
    named = {page.grid for page in kept if is_called(page, job.spec)}
    if job.spec.is_list and named and (others := list({page.grid.name: 0 for page in kept if page.grid not in named})):
        for page in (page for page in kept if page.grid not in named):
            _leave_out(page, pages, "it is not named for this list, as another sheet is", job)
        job.summary.warn(f"{some(others)} may not be part of this list. To read it too, give --sheet for every sheet.")
        return [page for page in kept if page.grid in named]
    return kept


def _leave_out(page: Page, pages: Sequence[Page], reason: str, job: ImportJob) -> None:
    alone = sum(other.grid is page.grid for other in pages) == 1
    job.summary.leave_out(page.grid.place(), reason, () if alone else page.lines)


def _whole_pages(pages: list[Recognised], job: ImportJob) -> list[Recognised]:
    """The pages that have the needed columns; or every page, if the columns are split between them."""
    spec = job.spec
    if not pages:
        wanted = ", ".join(need.partition("|")[0].removesuffix("_") for need in spec.needs if need not in spec.may_lack)
        first = "x_m" if spec.group == "x_m" else spec.keys[0]
        raise NoTableError(
            f"{some([path.name for path in job.files.paths])}: no table was found with headings for {wanted}. If it is"
            f" the right file, name each of those columns by its letter, as in --column A={first}."
        )
    lacks = [set(missing_columns(uses, page, job)) for page, uses in pages]
    # Each tank is a table of its own, so one may lack what another has.
    excused = set(spec.may_lack) if spec.is_sounding_table else set(spec.may_lack).intersection(*lacks)
    whole = {page.grid for (page, _), own in zip(pages, lacks, strict=True) if own <= excused}
    if not whole:
        together = missing_columns([use for _, uses in pages for use in uses], pages[0][0], job)
        if missing := [need for need in together if need not in excused]:
            raise _ask_for(missing[0], *pages[min(range(len(pages)), key=lambda at: len(lacks[at]))], job)
        return pages
    kept = []
    for (page, uses), own in zip(pages, lacks, strict=True):
        missing = [need for need in spec.needs if need in own - excused]
        if not missing:
            kept.append((page, uses))
        elif page.grid in whole or (spec.is_list and len(missing) == 1):
            raise _ask_for(missing[0], page, uses, job, leaving_out({page.grid.name: page.lines}))
        else:
            reason = f"it has no {some([need.partition('|')[0] for need in missing])}"
            _leave_out(page, [each for each, _ in pages], reason, job)
            if len(missing) <= 2:  # it is much like this table
                job.summary.warn(f"{page.grid.place()} is left out, because {reason}.")
    return kept


def _ask_for(need: str, page: Page, uses: list[SourceColumn], job: ImportJob, *more: Answer) -> LoadmasterError:
    """The question that asks which column is a missing one; or an error, if no column could be."""
    names, place = need.split("|"), page.grid.place(next(iter(page.lines), None))
    problem = f"{place}: no column was recognised as {' or '.join(names)}."
    if names[0] in job.choices.all("without"):
        return LoadmasterError(f"{place}: {in_words(names[0])} cannot be left out. {_needed(names[0], job)}")
    if need.endswith("_"):
        value = job.spec.values[0]
        if "angle_deg" in {use.name for use in uses}:
            names, problem = [value], f"{place}: no column was recognised as {value}."
        else:
            problem = f"{place}: has no columns headed by angles or trims. Name each, as in --column D={value}@1.5."
    free = (
        free_columns(page, uses, job)
        if names[0] not in ("name", "id")
        else [each for each in page.headings if each.own]
    )
    # Of several columns that seemed to be one quantity, all but one are something else.
    alike = Counter(use.name for use in uses if use.name)
    free = [*(use.heading for use in uses if alike[use.name] > 1 and use.heading not in free), *free]
    free = [each for each in free if each.chosen(job.choices) != "ignore"]
    if wide := [page.headings.index(use.heading) for use in uses if use.figure and names[0] in job.spec.keys]:
        free = [each for each in free if page.headings.index(each) < wide[0]]
    answers = [
        column_answer(each.text or f"column {each.letter}", page.key_for(each), name, "if-proved")
        for each in free
        for name in names
        if name in QUANTITIES
    ]
    if names[0] == "aft_m":  # a range of frames is text, so it is not among the free columns
        ranged = (each for at, each in enumerate(page.headings) if _has_frame_ranges(page.blocks[0].column(at)))
        answers[:0] = [column_answer(each.text, page.key_for(each), "frames", "offer") for each in ranged]
    if names[0] in ("tcg_m", "lcg_m") or (job.spec.is_list and names[0] not in job.spec.keys):
        answers.append(Answer(f"No column: on every row, {in_words(names[0])} is", "fill", f"{names[0]}={TYPED}"))
    if not answers and not more:
        return NoTableError(f"{problem} {_needed(names[0], job)} If it is there, name it with --column.")
    headed = some([f'{each.letter} is "{each.text}"' for each in free if each.text], 8)
    which = " Which column is it?" * bool(answers) + f" {headed}." * bool(headed)
    return QuestionError(f"{problem} {_needed(names[0], job)}{which}", *answers, *more)


def _has_frame_ranges(cells: Sequence[Cell]) -> bool:
    ranges = sum(isinstance(cell, str) and not math.isnan(frame_range(cell)[0]) for cell in cells)
    return ranges > len(cells) / 2


def _needed(name: str, job: ImportJob) -> str:
    sources = (" with ".join(map(in_words, each)) for each in SOURCES.get(name, ()) if each[0] in job.spec.quantities)
    others = () if name in job.spec.keys else (each for each in dict.fromkeys(sources) if each != in_words(name))
    return f"This table needs {' or '.join(['it', *others])}."
