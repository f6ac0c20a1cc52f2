"""A table held against one law of physics, row by row, and the test that tells a wrong reading from a slip."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.tables import Array

Mask = NDArray[np.bool_]

MIN_RUN, MIN_RUN_SHARE = 4, 0.1
"""A run of wrong rows is a wrong reading, and no slip, if it has this many rows and this share of all."""


class Comparison(NamedTuple):
    title: str
    """What is compared with what."""
    table: str
    columns: tuple[str, ...]
    """The columns whose reading it tests, the likeliest to be wrong first."""
    compared: int
    """The number of rows that could be compared."""
    wrong: Index
    """The rows that disagree."""
    problem: str
    """What is wrong, with an example. It is empty if the table agrees, apart from slips."""
    space: str = ""
    """The tank or hold, where each is compared by itself."""
    proves: bool = False
    """Whether it is so exact that no other quantity would pass for one of its columns."""
    implied: float | None = None
    """A figure that would explain the disagreement, such as an assumed KG."""
    example: str = ""
    """What is wrong with one of the rows that disagree, even if they are few."""
    absolute: bool = False
    """Whether no true row of any ship breaks it, so that a single one is an error."""


def within(
    title: str,
    rows: Rows,
    columns: tuple[str, ...],
    at: Index,
    values: Array,
    bounds: tuple[Array | float, Array | float],
    words: Callable[[int], str],
    *,
    space: str = "",
    runs: bool = False,
    proves: bool = False,
    absolute: bool = False,
) -> Iterator[Comparison]:
    """The comparison of a value for each row in `at` with its bounds. A NaN is not compared.

    `words` describes the disagreement at one place in `at`. The table disagrees if most rows do, or with `runs` if
    a long run of them does. Nothing is yielded if no row can be compared.
    """
    known = np.flatnonzero(~np.isnan(values + np.maximum(bounds[0], -1e30) + np.minimum(bounds[1], 1e30)))
    if not len(known):
        return
    wrong = ((values < bounds[0]) | (values > bounds[1]))[known]
    problem = example = ""
    if wrong.any():
        middle = int(known[wrong][wrong.sum() // 2])
        example = f"{words(middle)}{row_keys(rows, at[middle])}."
    if wrong.mean() > 0.5 or (runs and _longest_run(wrong) >= max(MIN_RUN, MIN_RUN_SHARE * len(known))):
        problem = example + f" {wrong.sum()} of {len(known)} rows disagree." * (len(known) > 1)
    table, disagree = rows.path.stem, at[known[wrong]]
    yield Comparison(title, table, columns, len(known), disagree, problem, space, proves, None, example, absolute)


def around(expected: Array | float, tolerance: Array | float) -> tuple[Array | float, Array | float]:
    return expected - tolerance, expected + tolerance


def row_keys(rows: Rows, row: int | np.intp, column: str = "") -> str:
    """A row's keys in brackets, such as " (trim 0, draft 5)", by which to find it in the booklet."""
    parts = [f"{kind} {rows.texts[kind][row]}" for kind in ("tank", "hold") if kind in rows.texts]
    keys = [key for key in ("trim_m", "x_m", "draft_m", "sounding_m", "depth_m") if key in rows]
    keys += ["displacement_t"] if "displacement_t" in rows and "draft_m" not in keys else []
    parts += [f"{key.rpartition('_')[0]} {rows[key][row]:g}" for key in keys if key != column]
    return f" ({', '.join(parts)})" if parts else ""


def trims_of(rows: Rows) -> Array:
    return rows.numbers.get("trim_m", np.zeros(len(rows)))


def runs_of(rows: Rows, groups: Array | list[str], key: str) -> list[Index]:
    """The rows that share each value of `groups`, in order of `key`, with repeated keys left out."""
    ordered = (group[np.argsort(rows[key][group], kind="stable")] for group in rows.groups(groups))
    return [run[np.diff(rows[key][run], prepend=-np.inf) > 1e-7] for run in ordered]


def level_page(hydrostatics: Rows, trim_m: float = 0.0) -> Index:
    """The rows for the trim that is nearest to this one, by rising draft."""
    trims_m = trims_of(hydrostatics)
    return min(runs_of(hydrostatics, trims_m, "draft_m"), key=lambda page: abs(trims_m[page[0]] - trim_m))


def layers(count: int) -> tuple[Index, Index]:
    """Pairs of places in a run of rows, far enough apart that rounding does not hide what lies between them."""
    apart = max(count // 8, 1)
    return np.arange(count - apart), np.arange(apart, count)


def integral(values: Array, over: Array) -> Array:
    """The running integral by the trapezoidal rule, from zero at the first row."""
    return np.append(0.0, np.cumsum(np.diff(over) * (values[1:] + values[:-1]) / 2))


def rounding_step(values: Array) -> float:
    """The step to which the values are rounded, from 1 to 0.0001."""
    values = values[np.isfinite(values)]
    for step in (1.0, 0.1, 0.01, 0.001):
        if (np.abs(values / step - np.round(values / step)) < 1e-5).sum() >= 0.9 * len(values):
            return step
    return 0.0001


def _longest_run(wrong: Mask) -> int:
    edges = np.flatnonzero(np.diff(wrong.astype(int), prepend=0, append=0))
    return int((edges[1::2] - edges[::2]).max(initial=0))
