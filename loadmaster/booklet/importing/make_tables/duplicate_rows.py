"""Duplicate rows for one draft or sounding: joining the parts of a split page, and choosing between repeats."""

import numpy as np

from loadmaster.booklet.importing.job import ImportJob
from loadmaster.booklet.importing.questions import TYPED, Answer, QuestionError, one_of, ranges
from loadmaster.booklet.importing.read_columns.column_names import STRICTEST
from loadmaster.booklet.importing.records import Mask, Records, blanks
from loadmaster.formats.csv_file import Index
from loadmaster.model.errors import LoadmasterError, some
from loadmaster.model.tables import Array

RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE = 0.005, 0.0201
"""Two printings of one number agree if they differ by no more than this fraction of it, or this amount."""

_RISING = ("displacement_t", "volume_m3", "trim_volume_at_0")
_STRICTER = Answer("Another limit, such as for damage: keep the stricter at each draft", "repeats", "stricter")


def without_second_tables(records: Records, key: str, job: ImportJob) -> Records:
    """The records without any untitled second table, which belongs to another tank or trim.

    Such a table starts again under the first, with other numbers. It is left out with a warning, or asked about.
    """
    group, keep = job.spec.group, np.ones(len(records), bool)
    if "opening" in records:
        return records  # a run of drafts for each opening
    names = _figure_names(records, key, group)
    if not names:
        raise LoadmasterError(
            f"{records.place(0)}: no column except {key} was recognised. Name the other columns with --column."
        )
    if job.choices.one("repeats") == "stricter":
        return _stricter_of_all(records, key, names, job)
    figures = np.column_stack([records[name] for name in names])
    rising = next((names.index(name) for name in _RISING if name in names), None)
    for rows in records.groups(group):
        second = _second_table(records[key][rows], figures[rows], rising)
        if second is None:
            continue
        other = np.isin(np.arange(len(records)), rows[second:]) & (records.grids == records.grids[rows[second]])
        grid, lines = records.grid_and_lines(other)
        assert grid
        if set(lines) & set(records.lines[rows[:second]][records.grids[rows[:second]] == grid].tolist()):
            raise LoadmasterError(
                f"{grid.place(lines[0])}: has different tables side by side, and does not say what each is for."
                " In the file, write that in a row above the headings of each."
            )
        problem = f"{grid.place()} has another table of the same kind in rows {ranges(lines)}, with other figures."
        naming = Answer(
            f"They are for another {group.removesuffix('_m')}",
            "fill",
            f"{group}={TYPED}@{grid.rows_named(lines)}",
        )
        if group not in ("tank", "hold") or grid is not records.grids[rows[0]]:
            if job.choices.one("repeats"):
                continue
            others = *([_STRICTER] if _limit_in(names) else []), *([naming] if group else [])
            raise QuestionError(f"{problem} What is it?", *others, grid.leaving_out(lines))
        job.summary.warn(
            f'{problem} It is left out. To import it, give its name: --fill "{naming.completed("NAME").value}".'
        )
        records.leave_out(other, "a second table", job.summary)
        keep &= ~other
    return records.take(keep)


def merge_duplicates(records: Records, key: str, job: ImportJob) -> Records:
    """The records in order, with one row for each value of the key in each group."""
    codes = records.codes(job.spec.group)
    order = np.lexsort((records[key].round(7), codes))
    records, codes = records.take(order), codes[order]
    starts = np.flatnonzero((np.diff(codes, prepend=-1) != 0) | (np.diff(records[key].round(7), prepend=np.inf) != 0))
    if len(starts) == len(records):
        return records
    names = _figure_names(records, key, job.spec.group)
    figures = np.column_stack([records[name] for name in names])
    least, most = np.fmin.reduceat(figures, starts), np.fmax.reduceat(figures, starts)
    repeated = np.add.reduceat(~np.isnan(figures), starts).max(axis=1) > 1
    disagree = np.nan_to_num(most - least).max(axis=1) > 1e-9
    ends, chosen = np.append(starts[1:], len(records)), starts.copy()
    for at in np.flatnonzero(disagree):
        rows = np.arange(starts[at], ends[at])
        near = [
            each
            for each in (at - 1, at + 1, at - 2, at + 2)
            if 0 <= each < len(starts) and codes[starts[each]] == codes[rows[0]]
        ][:2]
        chosen[at] = _choose(records, rows, figures[rows], names, key, (records[key][starts[near]], most[near]), job)
    merged = records.take(chosen)
    for column, name in enumerate(names):
        merged.fill_blanks(name, most[:, column])
    dropped = np.repeat(repeated, ends - starts)
    dropped[chosen] = False
    differing = np.repeat(disagree, ends - starts)
    records.leave_out(dropped & ~differing, "the same as another row", job.summary)
    records.leave_out(dropped & differing, f"another row for its {key} is kept, with other figures", job.summary)
    if repeated.any() and not _strictest(names):
        _report(merged, key, repeated, disagree, job)
    return merged


def _limit_in(names: list[str]) -> str | None:
    """The one kind of limit among these columns, if there is exactly one."""
    limits = [name for name in names if name in STRICTEST]
    return limits[0] if len(limits) == 1 else None


def _stricter_of_all(records: Records, key: str, names: list[str], job: ImportJob) -> Records:
    """The records with each limit lowered or raised to that of any other curve that reaches its draft."""
    if (limit := _limit_in(names)) is None:
        raise LoadmasterError("--repeats stricter is for a table with one kind of limit.")
    keys, printed, stricter = records[key], records[limit].copy(), np.fmin if STRICTEST[limit] is min else np.fmax
    for rows in records.groups(job.spec.group):
        steps = np.sign(np.diff(keys[rows]))
        for curve in np.split(rows, np.flatnonzero(steps != np.sign(steps.sum() or 1)) + 1):
            curve = curve[np.argsort(keys[curve])]
            other = np.interp(keys[rows], keys[curve], printed[curve], np.nan, np.nan)
            records[limit][rows] = np.where(np.isnan(printed[rows]), np.nan, stricter(records[limit][rows], other))
    job.summary.note("Of several curves, the strictest is taken at each draft.")
    return records


def _figure_names(records: Records, key: str, group: str) -> list[str]:
    return [
        name
        for name, column in records.columns.items()
        if column.dtype != object and name not in (key, group, "filled")
    ]


def _second_table(keys: Array, figures: Array, rising: int | None) -> int | None:
    """The index at which a second table starts: the keys repeat, with other numbers. None if there is none."""
    steps = np.sign(np.diff(keys))
    turns = np.flatnonzero(steps == -np.sign(steps.sum() or 1)) + 1
    if not 0 < len(turns) < len(keys) / 3:
        return None
    for turn, end in zip(turns[:50], [*turns[1:], len(keys)], strict=False):
        order = np.argsort(keys[:turn], kind="stable")
        inside = turn + np.flatnonzero((keys[turn:end] >= keys[order[0]]) & (keys[turn:end] <= keys[order[-1]]))
        if turn < 3 or len(inside) < 2:
            continue
        expected = np.column_stack([np.interp(keys[inside], keys[order], column[order]) for column in figures.T])
        unlike = _differ(expected, figures[inside]).any(axis=1)
        clashes = (unlike & np.isin(keys[inside], keys[:turn])).sum() > 1
        together = figures[np.argsort(keys[:end], kind="stable"), rising or 0]
        rises = np.diff(together[~np.isnan(together)])
        if unlike.mean() > 0.5 and (clashes or (rising is not None and min((rises > 0).sum(), (rises < 0).sum()) > 1)):
            return int(turn)
    return None


def _differ(first: Array, second: Array) -> Mask:
    mask: Mask = np.abs(first - second) > np.maximum(RELATIVE_TOLERANCE * np.abs(first), ABSOLUTE_TOLERANCE)
    return mask


def _strictest(names: list[str]) -> str | None:
    return next((name for name in names if name == "angle_deg" and name in STRICTEST), None)


def _choose(
    records: Records, rows: Index, figures: Array, names: list[str], key: str, near: tuple[Array, Array], job: ImportJob
) -> np.intp:
    if said := job.choices.one("repeats"):
        return np.intp(rows[-1 if said == "last" else 0])
    if limit := _strictest(names):
        job.summary.note("Where one draft has several angles, the smallest is kept.")
        return np.intp(rows[np.nanargmin(records[limit][rows])])
    least, most = np.fmin.reduce(figures), np.fmax.reduce(figures)
    best, column = np.intp(rows[0]), int(np.nanargmax(most - least))
    if len(near[0]) == 2:
        (low, high), (at_low, at_high) = near
        expected = at_low + (at_high - at_low) * (records[key][rows[0]] - low) / (high - low)
        misfit = np.abs(figures - expected) / np.where(most > least, most - least, np.inf)
        best = np.intp(rows[np.nansum(misfit, axis=1).argmin()])
    if (far := _differ(least, most)).any() or len(near[0]) < 2:
        column, others = int(far.argmax()) if far.any() else column, rows[rows != best]
        answers = one_of("repeats", {"first": "Always keep the first", "last": "Always keep the last"})
        answers[:0] = [_STRICTER] if _limit_in(names) else []
        if job.spec.group and (grid := records.grids[rows[-1]]) is not records.grids[rows[0]]:
            label = f"The {job.spec.group.removesuffix('_m')} of {grid.name} is another"
            answers.append(Answer(label, "fill", f"{job.spec.group}={TYPED}@{grid.name}"))
        problem = (
            f"is for {key} {records[key][best]:g}, and so is {records.place(best)}. {names[column]} is"
            f" {figures[rows != best, column][0]:.10g} in this one and {figures[rows == best, column][0]:.10g} in that,"
            " which fits the rows around it better."
        )
        for row in others:
            records.grids[row].report([int(records.lines[row])], "repeats", problem, job.summary, *answers)
    return best


def _report(merged: Records, key: str, repeated: Mask, disagree: Mask, job: ImportJob) -> None:
    twice = f"{key} is given more than once for {repeated.sum()} of its values"
    if not disagree.any():
        job.summary.note(f"{twice}, each time with the same figures.")
        return
    kept = f"the {job.choices.one('repeats') or 'row that best fits those around it'} is kept"
    values = some([f"{value:g}" for value in merged[key][disagree & ~blanks(merged[key])]], 30)
    job.summary.warn(f"{twice}, and {disagree.sum()} of those repeats disagree: {values}. For each, {kept}.")
