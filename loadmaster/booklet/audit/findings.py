"""The audit's findings, and the working copy of a table on which each part of the audit runs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from loadmaster.booklet.audit.smoothness import Curves, Estimate, find_outliers
from loadmaster.booklet.physics.comparison import rounding_step, row_keys, runs_of, trims_of
from loadmaster.formats.csv_file import Index, Rows
from loadmaster.model.tables import Array


class AuditFinding(NamedTuple):
    """One likely error in a ship's data. Where it is in one cell, `likely` may give the probable right value."""

    file: str
    line: int | None
    problem: str
    column: str | None = None
    value: float | None = None
    likely: float | None = None

    @property
    def words(self) -> str:
        return self.problem + ("" if self.likely is None else f" Likely value: {self.likely:.10g}.")


class AuditedTable:
    """A working copy of a table, with its findings.

    Each error is corrected in the copy once it is reported, so that it does not make other cells look wrong.
    """

    def __init__(self, rows: Rows) -> None:
        self.rows = replace(rows, numbers={name: values.copy() for name, values in rows.numbers.items()})
        self.found: list[AuditFinding] = []
        self._steps = {name: rounding_step(values) for name, values in rows.numbers.items()}

    def __getitem__(self, column: str) -> Array:
        return self.rows[column]

    @property
    def trims_m(self) -> Array:
        return trims_of(self.rows)

    def runs(self, within: Array | list[str], key: str) -> list[Index]:
        """The rows that share each value of `within`, in order of `key`, with repeated keys left out."""
        return runs_of(self.rows, within, key)

    def rounding(self, column: str) -> float:
        """The greatest rounding error in a column: half of its last decimal place."""
        return self._steps[column] / 2

    def check_smooth(self, column: str, curves: Curves, least: Array | float, at_ends: bool = False) -> None:
        """Reports and corrects the values that are off the column's curve by more than `least`."""
        self.check_estimates(column, partial(curves.estimates, rounding=self.rounding(column), at_ends=at_ends), least)

    def check_estimates(
        self, column: str, estimator: Callable[[Array], Sequence[Estimate]], least: Array | float
    ) -> None:
        """Reports and corrects the values that disagree with their estimates by more than `least`."""
        for row, likely in find_outliers(self[column], estimator, least).items():
            self.correct(row, column, likely)

    def correct(
        self, row: int, column: str, likely: float, problem: str = "does not fit the figures around it"
    ) -> None:
        """Reports a cell, and replaces it with the likely value in this copy."""
        self.flag(row, column, problem, likely)
        self[column][row] = likely

    def flag(self, row: int | np.intp, column: str, problem: str, likely: float | None = None) -> None:
        """Reports a cell, without changing it."""
        value = float(self[column][row])
        text = f"{column} {value:.10g}{row_keys(self.rows, row, column)} {problem}."
        self.found.append(AuditFinding(self.rows.path.name, self.rows.lines[row], text, column, value, likely))

    def flag_table(self, problem: str, row: int | np.intp | None = None) -> None:
        """Reports a problem with the whole table, or with the part of it that starts at a row."""
        self.found.append(AuditFinding(self.rows.path.name, None if row is None else self.rows.lines[row], problem))

    def check_rising(self, column: str, key: str, runs: Sequence[Index]) -> None:
        """Reports each row where a column falls as the key rises, by more than its last digit."""
        values, keys = self[column], self[key]
        for run in runs:
            for at in np.flatnonzero(np.diff(values[run]) < -min(2.02 * self.rounding(column), 0.0101)) + 1:
                high, low = run[at - 1], run[at]
                if values[low] >= values[high]:
                    continue  # it was corrected with the one before
                # The fault is in the higher figure if the table rises well enough without it.
                peak = at >= 2 and values[run[at - 2]] <= values[low] and (run[at + 1 :][:1].size > 0)
                peak = peak and values[run[at + 1]] < values[high]
                row, around = (high, run[[at - 2, at]]) if peak else (low, run[at - 1 : at + 2 : 2])
                guess = np.interp(keys[row], keys[around], values[around])
                fits = len(around) == 2 and values[around[0]] <= values[around[1]]
                likely = round(float(guess), 4) if fits else None
                self.flag(row, column, f"is out of order: {column} must rise with {key}", likely)
                values[row] = values[row] if likely is None else likely
