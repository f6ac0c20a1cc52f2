"""Finding outliers in a table, and telling them from real corners in its curves.

Each value is estimated several times: from the rows before it, after it and around it, in any other direction of the
table, and from physics. An outlier is a value that differs from two or more estimates that agree with each other. A
corner lies on the curve from at least one side, so that estimate supports it.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from loadmaster.booklet.physics.comparison import rounding_step
from loadmaster.formats.csv_file import Index
from loadmaster.model.tables import Array

MIN_EVIDENCE = 6.0
"""The evidence that marks an outlier: the log of how much better another value fits the estimates."""
MAX_EVIDENCE_PER_ESTIMATE = 4.5
"""The most evidence that one estimate can give against a value."""
SOLE_ESTIMATE_WEIGHT = 1.5
"""The weight of an estimate that is trusted without a second one."""
AGREEMENT = 0.3
"""To count against a value, an estimate must be this near the likely value, as a fraction of the error."""
MAX_ROUNDS = 12

Stencil = tuple[int, ...]
Family = tuple[Stencil, Stencil, Stencil]
"""The rows through which a polynomial gives the estimate, then two other choices, which give its uncertainty."""

_AROUND: tuple[Family, ...] = (
    ((-1, 1), (-2, -1, 1), (-1, 1, 2)),
    ((-2, -1, 1, 2), (-3, -2, -1, 1, 2), (-2, -1, 1, 2, 3)),
    ((-1, 1, 2), (1, 2, 3), (-1, 1, 2, 3)),
    ((1, -1, -2), (-1, -2, -3), (1, -1, -2, -3)),
)
_AFTER: tuple[Family, ...] = (((1, 2), (1, 2, 3), (2, 3)), ((1, 2, 3), (1, 2, 3, 4), (2, 3, 4)))
_BEFORE = tuple(tuple(tuple(-step for step in stencil) for stencil in family) for family in _AFTER)
REACH = 4


class Estimate(NamedTuple):
    """An estimate for every row of a table, with its uncertainty and its weight; NaN where there is none."""

    value: Array
    uncertainty: Array
    weight: Array | float = 1.0

    def scaled(self, factor: Array | float, offset: Array | float = 0.0) -> "Estimate":
        return self._replace(value=self.value * factor + offset, uncertainty=self.uncertainty * np.abs(factor))


def most_certain(*estimates: Estimate) -> Estimate:
    """For each row, the estimate with the least uncertainty. Use it to merge estimates that are not independent."""
    best = estimates[0]
    for other in estimates[1:]:
        better = (other.uncertainty < best.uncertainty) | np.isnan(best.value + best.uncertainty)
        best = Estimate(*(np.where(better, new, old) for new, old in zip(other, best, strict=True)))
    return best


class Curves:
    """Runs of a table's rows, each in order of a key. A row that is in no run has no estimate."""

    def __init__(self, keys: Array, runs: Sequence[Index]) -> None:
        self._size = len(keys)
        self._order = np.concatenate([np.zeros(0, np.intp), *runs])
        run = np.repeat(np.arange(len(runs), dtype=float), [len(each) for each in runs])
        self._keys = keys[self._order]
        self._inside = {step: _shifted(run, step) == run for step in range(-REACH, REACH + 1)}
        self._weights: dict[Stencil, list[Array]] = {}

    def estimates(self, values: Array, rounding: Array | float, at_ends: bool = False) -> list[Estimate]:
        """Three estimates of each value: from the rows around it, before it and after it.

        `at_ends` is for a curve with no corner in its first or last step.
        """
        ordered = values[self._order]
        found = [most_certain(*(self._estimate(family, ordered, rounding) for family in _AROUND))]
        for way, families in (-1, _BEFORE), (1, _AFTER):
            estimate = most_certain(*(self._estimate(family, ordered, rounding) for family in families))
            if at_ends:
                estimate = estimate._replace(
                    weight=self._in_table_order(np.where(self._inside[-way], 1.0, SOLE_ESTIMATE_WEIGHT))
                )
            # Three rows exactly in line are a straight piece of the curve, however short.
            line = self._in_table_order(self._through((way, 2 * way), ordered))
            in_line = np.where(np.abs(line - values) <= 4 * rounding, 4 * rounding, np.nan)
            found.append(most_certain(estimate, Estimate(line, in_line)))
        return found

    def _estimate(self, family: Sequence[Stencil], ordered: Array, rounding: Array | float) -> Estimate:
        best, *others = (self._through(stencil, ordered) for stencil in family)
        spread = np.fmax(*(np.abs(other - best) for other in others))
        leverage = np.sqrt(np.square(self._weights[family[0]]).sum(axis=0))
        return Estimate(
            self._in_table_order(best), self._in_table_order(spread) + rounding * self._in_table_order(leverage)
        )

    def _through(self, stencil: Stencil, ordered: Array) -> Array:
        """Lagrange's polynomial through the rows at these steps from each."""
        if stencil not in self._weights:
            at = [np.where(self._inside[step], _shifted(self._keys, step) - self._keys, np.nan) for step in stencil]
            self._weights[stencil] = [
                np.prod([other / (other - own) for other in at if other is not own], axis=0) for own in at
            ]
        terms = [weight * _shifted(ordered, step) for weight, step in zip(self._weights[stencil], stencil, strict=True)]
        total: Array = np.sum(terms, axis=0)
        return total

    def _in_table_order(self, ordered: Array) -> Array:
        """Values in the order of the runs, put back in the order of the table."""
        whole = np.full(self._size, np.nan)
        whole[self._order] = ordered
        return whole


def find_outliers(
    values: Array, estimator: Callable[[Array], Sequence[Estimate]], least: Array | float
) -> dict[int, float]:
    """The likely right value of each outlier, by row. `least` is the smallest error to report.

    An outlier makes its neighbours look wrong, so the clearest are corrected first and the rest are tested again.
    """
    values, step, least = values.copy(), rounding_step(values), np.broadcast_to(least, len(values))
    found: dict[int, float] = {}
    for _ in range(MAX_ROUNDS):
        rows, evidence, guesses, uncertainties = _weigh_evidence(values, estimator(values), least)
        new = np.flatnonzero((evidence > MIN_EVIDENCE) & ~np.isin(rows, list(found)))
        if not len(new):
            break
        for at in new[np.argsort(-evidence[new], kind="stable")][: max(len(new) * 2 // 3, 1)]:
            values[rows[at]] = found[int(rows[at])] = likely_value(
                values[rows[at]], guesses[at], 2 * uncertainties[at], step
            )
    return found


def _weigh_evidence(values: Array, estimates: Sequence[Estimate], least: Array) -> tuple[Index, Array, Array, Array]:
    """The rows that any estimate disputes; and for each the evidence, the best other value and its uncertainty."""
    estimated, uncertainties, weights = (
        np.array([np.broadcast_to(each[part], len(values)) for each in estimates]) for part in range(3)
    )
    rows = np.flatnonzero((np.abs(estimated - values) > np.maximum(least, 2 * uncertainties)).any(axis=0))
    estimated, uncertainties, weights, values = (
        estimated[:, rows],
        uncertainties[:, rows] + 1e-9,
        weights[:, rows],
        values[rows],
    )

    def misfit(figures: Array) -> Array:
        """The cost of these values. It has Cauchy's long tails, since an estimate across a corner is sure but wrong."""
        costs: Array = np.log1p(((figures - estimated) / uncertainties) ** 2)
        return costs

    fits = np.array([np.nansum(misfit(guess), axis=0) for guess in estimated])
    best = np.where(np.isnan(estimated + uncertainties), np.inf, fits).argmin(axis=0), np.arange(len(rows))
    guesses, sizes = estimated[best], np.abs(estimated[best] - values)
    agrees = np.abs(estimated - guesses) < AGREEMENT * sizes
    evidence = np.nansum(
        weights * np.minimum(misfit(values) - misfit(guesses), agrees * MAX_EVIDENCE_PER_ESTIMATE), axis=0
    )
    return rows, np.where(sizes > least[rows], evidence, 0.0), guesses, uncertainties[best]


def likely_value(value: float, guess: float, within: float, step: float) -> float:
    """The likely right value: one typing error from `value` if that is near the guess, else the guess."""
    decimals = round(-np.log10(step))
    best = min(mistypings(value, decimals), key=lambda each: abs(each - guess))
    return float(round(best if abs(best - guess) <= within + step else guess, decimals)) + 0.0


def mistypings(value: float, decimals: int) -> Iterator[float]:
    """Each value that is one typing error from this one.

    That is a wrong sign, a misplaced point, or a digit that is wrong, doubled, left out or swapped with the next.
    """
    yield from (-value, value * 10, value / 10, value * 100, value / 100, value * 1000, value / 1000)
    digits, unit = f"{abs(value):.{decimals}f}".replace(".", ""), float(np.copysign(10.0**-decimals, value))
    for at in range(len(digits)):
        before, after = digits[:at], digits[at + 1 :]
        texts = [before + digit + rest for digit in "0123456789" for rest in (after, digits[at:])]
        texts += [before + after or "0", before + after[:1] + digits[at] + after[1:]]
        yield from (int(text) * unit for text in texts)


def _shifted(values: Array, step: int) -> Array:
    padding = np.full(abs(step), np.nan)
    return np.concatenate([values, padding])[step:] if step >= 0 else np.concatenate([padding, values])[: len(values)]
